"""Themes, marks and the small widgets that pages are built from."""
