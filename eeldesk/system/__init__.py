"""What depends on the machine: folders, language, safe writing of files."""
