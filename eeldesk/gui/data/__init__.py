"""The Data tab: the table editor and the import dialog."""
