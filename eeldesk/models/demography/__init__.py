"""Demography of the eels of a lagoon or lake, after Bevacqua et al. 2019."""
