"""Bringing a table up to date with a file: pairing the rows, merging them, and saying so."""
