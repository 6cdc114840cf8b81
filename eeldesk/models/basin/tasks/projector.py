"""A basin's escapement under a plan that is being edited."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.equations import limits, percent_of_b0, probability_percent
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.projection import Outlook
from eeldesk.core.scenarios import Measure
from eeldesk.models.basin.outputs.charts import BCURRENT_AXIS, PERCENT_AXIS, SUM_A_AXIS, bounded
from eeldesk.models.basin.tasks.assembly import assemble
from eeldesk.models.basin.tasks.catches import Catches
from eeldesk.models.basin.tasks.escapement import Calculator


class BasinProjector:
    def __init__(self, inputs: Inputs, seed: int) -> None:
        self._calculator = calculator = Calculator(assemble(inputs, seed))
        self._catches = Catches(calculator, Monitor())

    def __call__(self, measures: Sequence[Measure], band: bool, monitor: Monitor) -> Outlook:
        calculator, basin, target = self._calculator, self._calculator.basin, None
        rows = basin.rows if band else CENTRAL
        values, catch = calculator.future_bcurrent_and_catch(measures, rows, monitor)
        axis = BCURRENT_AXIS
        if np.isnan(values[0]).all():
            values, axis = calculator.future_stock(measures, monitor, rows).sum_a, SUM_A_AXIS
        elif (b0 := calculator.future_b0(measures, rows, monitor))[0, 0] > 0:
            values = percent_of_b0(values, b0)
            axis, target = PERCENT_AXIS, basin.target_percent
        drawn = len(values) > 1
        low, high = limits(values) if drawn else (None, None)
        chance = np.nan
        if drawn and target:
            chance = basin.gaps.probability(probability_percent(values, target))[-1]
        return Outlook(
            years=basin.timeline.future,
            values=values[0],
            axis=bounded(axis, basin.gaps),
            target=target,
            low=low,
            high=high,
            probability_percent=None if np.isnan(chance) else float(chance),
            catch_lost_percent=self._catches.lost_percent(catch),
            catch_years=(basin.timeline.year + 1, basin.timeline.horizon),
        )
