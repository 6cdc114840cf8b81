"""The length at which eels silver: a gamma distribution for each sex (Lambert et al. 2006)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.arrays import Floats


def still_yellow(lengths_cm: ArrayLike, mean_cm: ArrayLike, sd_cm: ArrayLike) -> Floats:
    """The share of eels whose length at silvering exceeds ``lengths_cm``. Arguments broadcast."""
    from scipy.special import gammaincc

    mean, sd = np.asarray(mean_cm, dtype=float), np.asarray(sd_cm, dtype=float)
    tail: Floats = gammaincc((mean / sd) ** 2, np.asarray(lengths_cm) * mean / sd**2)
    return tail


def silvering_per_cm(lengths_cm: Floats, mean_cm: float, sd_cm: float) -> Floats:
    """The density of the length at silvering. It needs no SciPy, so that a form can draw it."""
    shape, scale = (mean_cm / sd_cm) ** 2, sd_cm**2 / mean_cm
    scaled = lengths_cm / scale
    return np.exp(shape * np.log(scaled) - scaled - math.lgamma(shape)) / lengths_cm
