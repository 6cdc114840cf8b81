"""Management measures as numbers, and the share of human mortality that they leave by length."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats


class Restriction(NamedTuple):
    #: None for a measure that has always been in force.
    start_year: int | None
    #: The shares of fishing mortality and of other human mortality that remain.
    fishing_left: float = 1.0
    other_left: float = 1.0
    landing_size_cm: float = 0.0


def mortality_left(restrictions: Iterable[Restriction], lengths_cm: Floats) -> Floats:
    """The share of mortality that remains, by cause (fishing, then the rest) and length class."""
    left = np.ones((2, len(lengths_cm)))
    landed = np.ones_like(lengths_cm)
    for each in restrictions:
        left[0] *= each.fishing_left
        left[1] *= each.other_left
        landed = np.minimum(landed, np.clip(lengths_cm + 1 - each.landing_size_cm, 0, 1))
    left[0] *= landed
    return left
