"""Glass eels handed from one model to the next."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.text import Text

GLASS_EEL_MASS_G = 0.3


@dataclass(frozen=True, kw_only=True)
class Recruits:
    """Yearly arrivals. A season such as 1998/1999 belongs to the year in which it ends."""

    #: Increasing, but not always consecutive: the receiver needs a visible rule for other years.
    years: NDArray[np.int64]
    #: The central estimate of what arrives from the sea, before any human impact.
    kg: NDArray[np.float64]
    #: Joint draws of ``kg``, one a row. None when it is treated as exact.
    draws_kg: NDArray[np.float64] | None = None
    #: The share that fishing and intakes on the way let through (%S/R as a fraction), by year.
    survival: NDArray[np.float64]
    #: The mean of ``kg`` over the source's reference period, if it has one.
    reference_kg: float | None = None
    #: A warning about these figures, which the result of the model that takes them repeats.
    caution: Text | None = None
    #: Whether the years are only the seasons that an estuary was given, often a single one.
    from_seasons: bool = False

    @property
    def delivered_kg(self) -> NDArray[np.float64]:
        return self.kg * self.survival

    def scaled(self, share: float) -> "Recruits":
        return replace(
            self,
            kg=self.kg * share,
            draws_kg=None if self.draws_kg is None else self.draws_kg * share,
            reference_kg=None if self.reference_kg is None else self.reference_kg * share,
        )
