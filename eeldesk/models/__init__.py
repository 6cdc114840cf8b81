"""The models, one folder each, all with the same roles under the same names."""
