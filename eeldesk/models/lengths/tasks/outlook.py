"""The quick projection behind a scenario's sliders."""

import datetime as dt
from collections.abc import Sequence

import numpy as np

from eeldesk.core import arrays
from eeldesk.core.figures import Axis
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.projection import Outlook
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.models.lengths.tasks.survey import Survey

_YEARS = 30


class Projection:
    """%SPY from the latest sample on. A measure with no start year begins the year after."""

    def __init__(self, inputs: Inputs, seed: int) -> None:
        self._sampler = Sampler(seed=seed)
        self._survey = survey = Survey(inputs, self._sampler, seed)
        self._latest = list(survey.by_year)[-1]
        first = max(survey.sampled_years, default=dt.date.today().year)
        self._years = np.arange(first, first + _YEARS + 1)
        self._catch = survey.outcome(self._latest, (), self._years)[2, 0, 1:].sum()

    def __call__(self, measures: Sequence[Measure], band: bool, monitor: Monitor) -> Outlook:
        monitor.check()
        dated = Plan(measures, int(self._years[1])).measures
        rows = self._sampler.rows if band else CENTRAL
        spared, _, catch = self._survey.outcome(self._latest, dated, self._years, rows)
        low, _, high = arrays.interval(100 * spared[1:]) if band else (None, None, None)
        lost = max(100 * (1 - catch[0, 1:].sum() / self._catch), 0) if self._catch else None
        return Outlook(
            years=self._years,
            values=100 * spared[0],
            axis=Axis(
                label=T("Yellow eels that survive human impacts"), unit="%", minimum=0, maximum=100
            ),
            low=low,
            high=high,
            catch_lost_percent=lost,
            catch_years=(int(self._years[1]), int(self._years[-1])),
        )
