"""Figures as native Excel charts, whose numbers stand on a sheet."""
