"""The Mann-Kendall test for a steady rise or fall."""

import math
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats

#: Values that agree to so many digits are tied: a simulation's rounding is no trend.
_DIGITS = 4


class Trend(NamedTuple):
    #: Kendall's S: the pairs of years that rise, less those that fall.
    score: int
    #: Two-sided, by the normal approximation, corrected for ties and for continuity.
    p_value: float


def mann_kendall(values: Floats) -> Trend:
    values = (values / float(np.abs(values).max() or 1)).round(_DIGITS)
    score = int(np.triu(np.sign(values - values[:, None])).sum())
    if score == 0:
        return Trend(0, 1.0)
    n, ties = len(values), np.unique(values, return_counts=True)[1]
    variance = (n * (n - 1) * (2 * n + 5) - (ties * (ties - 1) * (2 * ties + 5)).sum()) / 18
    return Trend(score, math.erfc((abs(score) - 1) / math.sqrt(2 * variance)))
