"""The manual's pictures, taken from the real window in both languages."""
