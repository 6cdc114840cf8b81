"""What measures leave of today's mortalities, year by year."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.role import LANDING_SIZE
from eeldesk.core.scenarios import Measure
from eeldesk.models.river.inputs.measures import LESS_SILVER, LESS_YELLOW
from eeldesk.models.river.inputs.schedule import setting, share_left, steps
from eeldesk.models.river.model import fishing
from eeldesk.models.river.tasks.estimate import Estimator

_LONGEST_WAIT_YEARS = 60


class Effects:
    """Of the measures on fishing. Those at dams are in `dams`."""

    def __init__(self, estimator: Estimator) -> None:
        self._river = river = estimator.river
        central, yellow = estimator.central, river.landings["yellow"]
        self._size_cm = river.values.number("landed_from_cm")
        self._landed = fishing.landed_eels(central.eels_by_length, self._size_cm)[:, 0]
        later = np.arange(river.last_year + 1, max(yellow.kg, default=0) + 2)
        today = river.recent_mean(yellow.over(river.years))
        #: Later landings count as multiples of today's. A fishery that opens after the surveys
        #: has none today, so it is given these, which are too small to show.
        self.token_landings_kg = 0.0
        if today == 0 and any(yellow.kg.get(year) for year in later.tolist()):
            today = self.token_landings_kg = 1e-6 * river.recent_mean(central.production_kg)[0]
        #: By year after the surveys: its yellow eel landings over today's. The last then holds.
        self._later: dict[int, float] = {}
        if len(later) > 1 and today > 0:
            shares = yellow.after(river.last_year, later) / today
            self._later = dict(zip(later.tolist(), shares.tolist(), strict=True))
        self._landed_above = lru_cache(maxsize=256)(self._work_out_landed_above)

    def _work_out_landed_above(self, size_cm: float) -> tuple[Floats, float]:
        """Of the landed eels this long or more: their silver kg by delay, and their own grams."""
        life, today = self._river.biology.life, fishing.landed_share(self._size_cm)
        eels = self._landed * np.minimum(fishing.landed_share(size_cm) / np.maximum(today, 1e-9), 1)
        return life.silver_by_delay(eels, _LONGEST_WAIT_YEARS), life.total_grams(eels)

    def yellow(self, measures: Sequence[Measure], years: Years) -> tuple[Floats, Floats]:
        """By year, as shares of today's: the fishing that its silver eels were exposed to while
        yellow, and its fishing effort on the sizes that may still be landed."""
        exposure, effort = np.ones(len(years)), np.ones(len(years))
        before, all_grams = self._landed_above(0.0)
        total, trend = max(before.sum(), 1e-300), 1.0
        kinds = (LESS_YELLOW, LANDING_SIZE)
        for start, begun in steps(self._river, measures, *kinds, also=self._later):
            sizes = [
                setting(LANDING_SIZE, m, "length_cm") for m in begun if m.kind == LANDING_SIZE.name
            ]
            trend = self._later.get(start, trend)
            left = trend * share_left(LESS_YELLOW, begun)
            by_delay, grams = self._landed_above(max(sizes, default=0.0))
            exposure += fishing.phased_in(left * by_delay - before, years - start) / total
            effort[years >= start] = left * grams / all_grams
            before = left * by_delay
        return np.maximum(exposure, 0), effort

    def silver(self, measures: Sequence[Measure], years: Years) -> Floats:
        """By year: the share of today's mortality in the silver eel fishery."""
        exposure = np.ones(len(years))
        for start, begun in steps(self._river, measures, LESS_SILVER):
            exposure[years >= start] = share_left(LESS_SILVER, begun)
        return exposure
