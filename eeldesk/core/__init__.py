"""Numbers only, with no Qt and no files: the vocabulary and tools that all models share."""
