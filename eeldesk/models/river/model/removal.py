"""How many eels a site held, from the catches of its passes."""

from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Flags, Floats

#: The efficiency comes from the data if this many operations have a removal estimate.
LEAST_DEPLETED = 5


def carle_strub(catches: Floats) -> Floats:
    """Equation 1, Carle and Strub's (1978), from [operation, pass] with NaN after the last pass.

    It is the smallest whole N at which the weighted likelihood falls. That likelihood has one
    peak, so the search doubles and then halves. Where two values of N tie, either is right, and
    rounding chooses.
    """
    fished = ~np.isnan(catches)
    later = np.where(fished, fished.sum(1)[:, None] - 1 - np.arange(catches.shape[1]), 0)
    passes, total, x = fished.sum(1), np.nansum(catches, 1), np.nansum(later * catches, 1)

    def falls(n: Floats) -> Flags:
        missed = (passes * n - x)[:, None] + later
        terms = np.where(fished, (missed - total[:, None] + 1) / (missed + 2), 1)
        ratio: Floats = (n + 1) / (n - total + 1) * terms.prod(1)
        return ratio < 1

    low, high = total - 1, total.copy()
    while (short := ~falls(high) & (total > 0)).any():
        low, high = np.where(short, high, low), np.where(short, 2 * high + 1, high)
    while (wide := high - low > 1).any():
        middle = np.where(wide, (low + high) // 2, high)
        enough = falls(middle) | ~wide
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return high


def pooled_efficiency(first_pass: Floats, eels: Floats) -> float:
    """Equation 2: the share of the eels present that one pass catches."""
    return float(first_pass.sum() / eels.sum())


def eels_present(caught: Floats, passes: Floats, efficiency: Floats) -> Floats:
    """Equation 3, [operation, row]: the catch over the share that so many passes take."""
    taken = 1 - (1 - efficiency) ** np.arange(1, passes.max() + 1)[:, None]
    eels: Floats = caught[:, None] / taken[passes.astype(int) - 1]
    return eels


class Removal(NamedTuple):
    """By operation."""

    caught: Floats
    passes: Floats
    #: Whether the last pass caught fewer than the first, so that `estimate` is used.
    depleted: Flags
    estimate: Floats
    #: The share that one pass catches, if enough operations show it.
    efficiency: float | None

    @classmethod
    def of(cls, catches: Floats) -> "Removal":
        passes = (~np.isnan(catches)).sum(1)
        depleted = catches[np.arange(len(catches)), passes - 1] < catches[:, 0]
        estimate = np.full(len(catches), np.nan)
        estimate[depleted] = carle_strub(catches[depleted])
        efficiency = None
        if depleted.sum() >= LEAST_DEPLETED:
            efficiency = pooled_efficiency(catches[depleted, 0], estimate[depleted])
        return cls(np.nansum(catches, 1), passes.astype(float), depleted, estimate, efficiency)

    def eels(self, efficiency: Floats) -> Floats:
        """[operation, row]: the eels that the site held, at each efficiency."""
        eels = eels_present(self.caught, self.passes, efficiency)
        eels[self.depleted] = self.estimate[self.depleted, None]
        return eels
