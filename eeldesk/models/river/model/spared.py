"""What becomes of the yellow eels that a measure spares, for the central values.

A stock under new fishing differs from today's by the eels that today's fishing would have taken
and the new one did not. Following these, under the new fishing, gives the change exactly.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.models.river.model.fishing import LEAST_SURVIVAL, landed_share
from eeldesk.models.river.model.life import LENGTHS_CM, SEXED, SEXED_CM, Life

_LONGEST_WAIT_YEARS = 60


class Fishing(NamedTuple):
    """In one year."""

    #: As a multiple of today's mortality.
    effort: float
    size_cm: float


class SparedEels:
    """Arrays are [years since it was spared, sex and length at which it was]."""

    def __init__(self, life: Life, landed: Floats, size_cm: float, mortality: float) -> None:
        """Today's fishery takes the eels ``landed`` (by length) from ``size_cm``, at this yearly
        ``mortality``."""
        self._size_cm, self._mortality = size_cm, mortality
        # Males grow more slowly, so at a given length they have been fished for longer.
        fished_years = np.maximum(LENGTHS_CM[SEXED] - max(size_cm, SEXED_CM), 0) / life.growth[0]
        longer = fished_years - fished_years.min(0)
        sexes = life.sexes(LENGTHS_CM[SEXED])[0] * np.exp(-np.minimum(mortality * longer, 50))
        eels = (sexes / sexes.sum(0) * landed[SEXED]).ravel()
        self._kept = np.flatnonzero(eels > 1e-9 * eels.max())
        silver_kg, yellow_kg, lengths_cm = (
            each.reshape(_LONGEST_WAIT_YEARS, -1)[:, self._kept]
            for each in life.fates(_LONGEST_WAIT_YEARS)
        )
        eels = eels[self._kept]
        # Eels are spared all through the year, so they are half a year older on average.
        silver_kg = (silver_kg + np.r_[silver_kg[1:], 0 * silver_kg[:1]]) / 2
        self._lengths_cm, self._growth_cm = lengths_cm, lengths_cm[1] - lengths_cm[0]
        self._landed_kg = eels * life.grams(lengths_cm[:1])[0] / 1000
        #: As shares of all that the landings would have become, and of the fished stock.
        self._silver = eels * silver_kg / max((eels * silver_kg).sum(), 1e-300)
        self._yellow = eels * yellow_kg / max(self._landed_kg.sum(), 1e-300)

    def _landable(self, size_cm: float) -> tuple[Floats, Floats, Floats]:
        """Under a landing size: the share of today's landings that may still be taken, the years
        of fishing that a spared eel meets in each year, and whether it may be taken at its end."""
        size_cm = max(size_cm, self._size_cm, SEXED_CM)
        share = landed_share(size_cm) / np.maximum(landed_share(self._size_cm), 1e-9)
        years_above = (self._lengths_cm - size_cm) / self._growth_cm + 0.5
        exposed = np.clip(years_above, 0, 1)
        # On average an eel is spared in the middle of its first year.
        exposed[0] = np.clip(years_above[0], 0, 0.5)
        at_the_end = np.clip(years_above * self._growth_cm + 0.5, 0, 1)
        return np.tile(share[SEXED], 2)[self._kept], exposed, at_the_end

    def followed(self, years: Sequence[Fishing]) -> tuple[Floats, Floats]:
        """Equation 24, for each of these successive years: the share of the forgone silver kg that
        is won back, and the catch over today's. Heavier fishing spares a negative number."""
        landable = {size: self._landable(size) for size in {year.size_cm for year in years}}
        spared = np.zeros_like(self._silver[: len(years)])
        won, catch, surviving = np.zeros(len(years)), np.zeros(len(years)), np.ones(1)
        delays = len(spared)
        for n, year in enumerate(years):
            share, exposed, at_the_end = landable[year.size_cm]
            if n == 0 or year != years[n - 1]:
                surviving = np.exp(-self._mortality * year.effort * exposed[:delays])
            spared[1:], spared[0] = spared[:-1], 1 - year.effort * share
            spared *= surviving
            won[n] = np.vdot(spared, self._silver[:delays])
            gained = np.vdot(spared * at_the_end[:delays], self._yellow[:delays])
            today = self._landed_kg @ share / max(self._landed_kg.sum(), 1e-300)
            catch[n] = year.effort * max(today + self._mortality * gained, 0)
        return won, catch


def exposure(won: Floats, survival: float, most: Floats) -> Floats:
    """Equation 25: the power of today's ``survival`` that wins back this share of its losses.
    It is never above the ``most`` effort so far, as no eel has met heavier fishing than that."""
    if survival >= 1:
        return 1 - won
    left = np.maximum(survival + (1 - survival) * won, LEAST_SURVIVAL * survival)
    power: Floats = np.clip(np.log(left) / np.log(survival), 0, most)
    return power
