"""The quick projection behind a scenario's sliders."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core import arrays
from eeldesk.core.figures import Axis
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.timeline import Timeline
from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.monitor import Monitor
from eeldesk.core.projection import Outlook
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.models.estuary.tasks.passage import ModelledEstuary

_YEARS = 10


class Projection:
    """%S/R from the first season on. The seasons are those of the run, under the same measures."""

    def __init__(self, inputs: Inputs, seed: int) -> None:
        self._sampler = Sampler(seed=seed)
        alone = Member(id="", name="", kind="estuary", inputs=inputs)
        self._estuary = estuary = ModelledEstuary(alone, self._sampler, seed)
        first, last = min(estuary.covered), max(estuary.covered)
        # The measures that began by the timeline's year are taken to be in the data.
        present = 0 if inputs.values["past_measures"] == "what_if" else last
        self._timeline = Timeline(first, present, last + _YEARS, 1, "nearest", 1.0, True)

    def __call__(self, measures: Sequence[Measure], band: bool, monitor: Monitor) -> Outlook:
        monitor.check()
        timeline, rows = self._timeline, self._sampler.rows if band else CENTRAL
        latest = max([timeline.horizon, *((m.start_year or 0) + 1 for m in measures)])
        years = np.arange(timeline.first, latest + 1)
        plan = Plan.replayed(measure.replace(target="") for measure in measures)
        settled, _, catch = self._estuary.passage(plan, timeline, years, rows)
        # The catch is counted over the seasons, as in the run. If a measure starts after the last
        # season, it is counted in the last year instead.
        seasons = sorted(self._estuary.covered)
        is_late = any((measure.start_year or 0) > seasons[-1] for measure in measures)
        counted = np.isin(years, years[-1] if is_late else seasons)
        before = self._estuary.passage(Plan(), timeline, years, CENTRAL).catch[:, counted].sum()
        after = catch[:, counted].sum()
        drawn = len(settled) > 1
        low, _, high = arrays.interval(100 * settled[1:]) if drawn else (None, None, None)
        return Outlook(
            years=years,
            values=100 * settled[0],
            axis=Axis(label=T("Estuary survival"), unit="%", minimum=0, maximum=100),
            low=low,
            high=high,
            catch_lost_percent=max(100 * (1 - after / before), 0) if before else None,
        )
