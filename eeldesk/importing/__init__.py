"""Spreadsheets and pasted text into checked tables.

`formats.sources` opens a file as a `Book`. `reader.read` turns one of its sheets into a `Reading`:
the table, what was assumed, what must be asked and what is wrong.
"""
