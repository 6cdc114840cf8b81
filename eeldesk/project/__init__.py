"""The project document: its tree, its results, and its file."""
