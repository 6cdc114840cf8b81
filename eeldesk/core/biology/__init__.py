"""The biology that several models share."""
