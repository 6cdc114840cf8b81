"""What changed since a kept assessment, and why."""
