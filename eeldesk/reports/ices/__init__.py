"""Filling in a copy of an agency's own Annex 10 or 11 of the ICES eel data call."""
