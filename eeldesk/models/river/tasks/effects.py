"""What measures leave of today's mortalities, year by year."""

from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.role import LANDING_SIZE
from eeldesk.core.scenarios import Measure
from eeldesk.models.river.inputs.measures import LESS_SILVER, LESS_YELLOW
from eeldesk.models.river.inputs.schedule import setting, share_left, steps
from eeldesk.models.river.model import fishing, spared
from eeldesk.models.river.tasks.estimate import Estimator

#: A fishery that lands more than the surveyed stock is taken to have this yearly mortality.
_MOST_MORTALITY = 3


class Effects:
    """Of the measures on fishing. Those at dams are in `dams`."""

    def __init__(self, estimator: Estimator) -> None:
        self._river = river = estimator.river
        central, yellow = estimator.central, river.landings["yellow"]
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

        life, size_cm = river.biology.life, river.values.number("landed_from_cm")
        landed = fishing.landed_eels(central.eels_by_length, size_cm)[:, 0]
        mortality = min(1000 * float(today) / life.total_grams(landed), _MOST_MORTALITY)
        self._spared = lru_cache(maxsize=1)(
            partial(spared.SparedEels, life, landed, size_cm, mortality)
        )
        production = river.recent_mean(central.production_kg)[0]
        self._survival = production / (production + today * central.forgone_per_kg[0])
        self._under = lru_cache(maxsize=256)(self._work_out_under)

    def _work_out_under(self, years: tuple[spared.Fishing, ...]) -> tuple[Floats, Floats]:
        won, catch = self._spared().followed(years)
        most = np.maximum.accumulate([max(year.effort, 1) for year in years])
        return np.r_[1, spared.exposure(won, self._survival, most)], np.r_[1, catch]

    def yellow(self, measures: Sequence[Measure], years: Years) -> tuple[Floats, Floats]:
        """By year, as shares of today's: the fishing that its silver eels were exposed to while
        yellow, and the yellow eel catch."""
        changes, trend = {}, 1.0
        kinds = (LESS_YELLOW, LANDING_SIZE)
        for start, begun in steps(self._river, measures, *kinds, also=self._later):
            sizes = [
                setting(LANDING_SIZE, m, "length_cm") for m in begun if m.kind == LANDING_SIZE.name
            ]
            trend = self._later.get(start, trend)
            effort = trend * share_left(LESS_YELLOW, begun)
            changes[start] = spared.Fishing(effort, max(sizes, default=0.0))
        if not changes or (first := min(changes)) > years.max():
            return np.ones(len(years)), np.ones(len(years))
        each_year = [changes[first]]
        for year in range(first + 1, years.max() + 1):
            each_year.append(changes.get(year, each_year[-1]))
        exposure, catch = self._under(tuple(each_year))
        since = np.maximum(years - first + 1, 0)
        return exposure[since], catch[since]

    def silver(self, measures: Sequence[Measure], years: Years) -> Floats:
        """By year: the share of today's mortality in the silver eel fishery."""
        exposure = np.ones(len(years))
        for start, begun in steps(self._river, measures, LESS_SILVER):
            exposure[years >= start] = share_left(LESS_SILVER, begun)
        return exposure
