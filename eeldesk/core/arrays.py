"""The types of array that the models pass around, and the interval of an array of draws."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]
Years = Integers


def interval(draws: ArrayLike, level: float = 95) -> Floats:
    """The low end, median and high end of draws along the first axis. ``level`` is in percent."""
    return np.percentile(np.asarray(draws), [50 - level / 2, 50, 50 + level / 2], axis=0)
