"""A plan or a scenario, edited beside its projection."""
