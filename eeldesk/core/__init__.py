"""Numbers only, with no Qt and no files: the shared vocabulary, then one folder a model."""
