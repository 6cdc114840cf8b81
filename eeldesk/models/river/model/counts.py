"""Counts of silver eels, set against the estimate from the surveys."""

import numpy as np

from eeldesk.core.arrays import Floats

#: Fewer expected eels or kg than this cannot be scaled to anything.
LEAST_EXPECTED = 1e-6


def count_scale(counted: Floats, produced: Floats, landed: Floats, reaching: Floats) -> Floats:
    """Equation 19: the factor on production that makes the eels at the counters add up to
    ``counted``, by row. The others are [count, row]; ``reaching`` is the share that gets there."""
    expected = np.maximum((produced * reaching).sum(0), LEAST_EXPECTED)
    scale: Floats = np.maximum((counted + (landed * reaching).sum(0)) / expected, 1e-12)
    return scale
