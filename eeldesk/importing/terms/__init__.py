"""The words, units and headers that import knows, whatever file they come from."""
