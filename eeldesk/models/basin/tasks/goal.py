"""What a searched plan must meet at the horizon, as a score that passes at 1."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.draws import CENTRAL, Rows
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.models.basin.model.assurance import assured
from eeldesk.models.basin.model.plans import limit_score
from eeldesk.models.basin.tasks.assembly import Basin

_FULL_EFFECT = 0.9


class Goal:
    """The escapement target or, where recruitment puts it out of reach, the mortality limit."""

    def __init__(self, basin: Basin, utmost: Sequence[Measure], monitor: Monitor) -> None:
        """``utmost`` is all that could be done."""
        self._basin, self._monitor = basin, monitor
        self.b0 = basin.b0(monitor)
        if not (basin.counted[0].in_kg and self.b0[0, 0] > 0):
            raise InputError(
                T(
                    "The search needs a biomass and a B0. Add a river or a lagoon model, or type "
                    "Bbest and B0 for each habitat."
                )
            )
        best = self.stock((), basin.rows)
        self.bbest_kg = float(best.bbest[0, -1])
        most = self.percents(utmost, basin.rows)
        #: [row]: the most that can escape, over B0. Stocking may take it above Bbest.
        self.best_percents = np.fmax(100 * best.bbest[:, -1] / self.b0[:, 0], most)
        #: Whether the horizon comes well before the measures have their full effect.
        self.too_soon = bool(most[0] < _FULL_EFFECT * self.best_percents[0])
        scores = np.nan_to_num(self.best_percents) / basin.target_percent
        self.is_limit = assured(scores, basin.required_percent) < 1
        #: Whether only the ranges put the target out of reach. The central estimate must then
        #: reach it too, or else knowing less would excuse a plan from it.
        self.unsure = bool(self.is_limit and scores[0] >= 1)

    def _b0(self, rows: Rows) -> Floats:
        return self.b0[rows] if len(self.b0) > 1 else self.b0

    def stock(self, measures: Sequence[Measure], rows: Rows) -> Stock:
        return self._basin.projected(measures, self._monitor, rows)._replace(b0=self._b0(rows))

    def percents(self, measures: Sequence[Measure], rows: Rows) -> Floats:
        """[row]: Bcurrent over B0."""
        bcurrent = self._basin.outcome(measures, rows, self._monitor)[0]
        return 100 * bcurrent[:, -1] / self._b0(rows)[:, 0]

    def scores(self, measures: Sequence[Measure], rows: Rows) -> Floats:
        """[row]: the escapement, or the lifetime survival, over the least that is allowed."""
        target = self._basin.target_percent
        if self.is_limit:
            stock = self.stock(measures, rows)
            scores = limit_score(stock.sum_a, stock.percent, target)[:, -1]
        else:
            scores = self.percents(measures, rows) / target
        return np.nan_to_num(scores)

    def ceiling(self, measures: Sequence[Measure]) -> float:
        """What the central estimate adds to the goal, as a score."""
        if not self.unsure:
            return np.inf
        return float(self.stock(measures, CENTRAL).percent[0, -1]) / self._basin.target_percent
