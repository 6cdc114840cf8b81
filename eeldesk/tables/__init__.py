"""Spreadsheets and pasted text into checked tables."""
