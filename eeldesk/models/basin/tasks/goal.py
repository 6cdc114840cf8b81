"""What a searched plan must meet at the horizon, as a score that passes at 1."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.draws import CENTRAL, Rows
from eeldesk.core.habitat.equations import percent_of_b0
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.models.basin.model.assurance import assured, sure_to_fail
from eeldesk.models.basin.model.plans import limit_score
from eeldesk.models.basin.records.search import Goal
from eeldesk.models.basin.tasks.escapement import Calculator

_FULL_EFFECT = 0.9


class Scorer:
    """Chooses the goal of the search, then scores plans against it."""

    def __init__(self, calculator: Calculator, utmost: Sequence[Measure], monitor: Monitor) -> None:
        """``utmost`` is the plan that does all that could be done."""
        self._basin = basin = calculator.basin
        self._calculator, self._monitor = calculator, monitor
        #: [row, 1]: at the horizon.
        self.b0 = calculator.future_b0((), basin.rows, monitor)[:, -1:]
        if not (basin.in_kg and self.b0[0, 0] > 0):
            raise InputError(
                T(
                    "The search needs a biomass and a pristine escapement (B0). Add a river or a "
                    "lagoon model, or enter Bbest and B0 for each habitat."
                )
            )
        best = self.stock((), basin.rows)
        self.bbest_kg = float(best.bbest[0, -1])
        most = self.percents(utmost, basin.rows)
        best_percents = np.fmax(percent_of_b0(best.bbest[:, -1], self.b0[:, 0]), most)
        scores = np.nan_to_num(best_percents) / basin.target_percent
        is_limit = assured(scores, basin.required_percent) < 1
        self.goal = Goal(
            is_limit=is_limit,
            unsure=bool(is_limit and scores[0] >= 1),
            out_of_reach=sure_to_fail(scores, basin.required_percent),
            too_soon=bool(most[0] < _FULL_EFFECT * best_percents[0]),
            best_percents=best_percents,
        )

    def _b0(self, measures: Sequence[Measure], rows: Rows) -> Floats:
        if self._calculator.raising_bbest(measures):
            return self._calculator.future_b0(measures, rows, self._monitor)[:, -1:]
        return self.b0[rows] if len(self.b0) > 1 else self.b0

    def stock(self, measures: Sequence[Measure], rows: Rows) -> Stock:
        return self._calculator.future_stock(measures, self._monitor, rows)._replace(
            b0=self._b0(measures, rows)
        )

    def percents(self, measures: Sequence[Measure], rows: Rows) -> Floats:
        """[row]: Bcurrent over B0."""
        bcurrent = self._calculator.future_bcurrent_and_catch(measures, rows, self._monitor)[0]
        return percent_of_b0(bcurrent[:, -1], self._b0(measures, rows)[:, 0])

    def scores(self, measures: Sequence[Measure], rows: Rows) -> Floats:
        """[row]: the escapement, or the lifetime survival, over the least that is allowed."""
        target = self._basin.target_percent
        if self.goal.is_limit:
            stock = self.stock(measures, rows)
            scores = limit_score(stock.sum_a, stock.percent, target)[:, -1]
        else:
            scores = self.percents(measures, rows) / target
        return np.nan_to_num(scores)

    def ceiling(self, measures: Sequence[Measure]) -> float:
        """The central estimate over the target, where the goal requires that too."""
        if not self.goal.unsure:
            return np.inf
        return float(self.stock(measures, CENTRAL).percent[0, -1]) / self._basin.target_percent
