"""The quick projection behind a scenario's sliders."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core import arrays
from eeldesk.core.figures import Axis
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.uncertainty import USUAL_DRAWS, Sampler
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.projection import Outlook
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.core.verdict import TARGET_PERCENT
from eeldesk.models.demography.inputs.water_body import WaterBody
from eeldesk.models.demography.tasks.uncertain import UncertainWater

_USUAL_YEARS = 30


class Projection:
    """To the year set among the parameters, or else thirty years past the data."""

    def __init__(self, inputs: Inputs, seed: int) -> None:
        self._water = water = WaterBody(inputs)
        self._sampler = Sampler(inputs.basin_draws or USUAL_DRAWS, seed)
        self._uncertain = UncertainWater(inputs, water, self._sampler)
        projected = water.last_year > water.last_recorded
        self._last_year = water.last_year if projected else water.last_recorded + _USUAL_YEARS
        self._catch_kg = self._uncertain.yearly(water.setting((), self._last_year), CENTRAL)[1]

    def __call__(self, measures: Sequence[Measure], band: bool, monitor: Monitor) -> Outlook:
        water, uncertain = self._water, self._uncertain
        rows = self._sampler.rows if band else CENTRAL
        monitor.check()
        setting = water.setting(water.not_in_the_data(measures), self._last_year)
        escapement_kg, catch_kg = uncertain.yearly(setting, rows)
        shown, future = slice(water.arrivals.left_out, None), slice(len(water.arrivals.years), None)
        percent = 100 * escapement_kg[:, shown] / np.maximum(uncertain.pristine_kg(rows), 1e-300)
        before = self._catch_kg[future].sum()
        low = high = probability = None
        if len(percent) > 1:
            low, _, high = arrays.interval(percent[1:])
            probability = 100 * float(np.mean(percent[1:, -1] >= TARGET_PERCENT))
        return Outlook(
            years=setting.years[shown],
            values=percent[0],
            axis=Axis(label=T("Share of the pristine escapement"), unit="%", minimum=0),
            target=TARGET_PERCENT,
            low=low,
            high=high,
            probability_percent=probability,
            catch_lost_percent=max(100 * (1 - catch_kg[future].sum() / before), 0)
            if before
            else None,
            catch_years=(water.last_recorded + 1, self._last_year),
        )
