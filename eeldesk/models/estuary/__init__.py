"""Glass eels in an estuary: GEMAC, after Beaulaton and Briand (2007)."""
