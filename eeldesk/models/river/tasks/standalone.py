"""A river on its own page, with no estuary: its stock indicators and its projection."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.figures import Axis
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.equations import bounded_b0
from eeldesk.core.habitat.interface import Question
from eeldesk.core.habitat.passage import Estuary
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.stock import Stock, Track, limits, probability_percent
from eeldesk.core.habitat.timeline import USUAL_PROJECTION_YEARS, Timeline
from eeldesk.core.habitat.uncertainty import USUAL_DRAWS, Rows, Sampler
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.projection import Outlook
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.core.verdict import TARGET_PERCENT
from eeldesk.models.river.tasks.estimate import Estimator
from eeldesk.models.river.tasks.projection import Projection


def _horizon(inputs: Inputs, last_year: int) -> int:
    if years := inputs.values.optional("projection_years"):
        return last_year + int(years)
    return max(inputs.basin_horizon or last_year + USUAL_PROJECTION_YEARS, last_year + 1)


class StandaloneRiver:
    """Calling it projects some measures, which makes it the `Projector` behind the sliders."""

    def __init__(self, inputs: Inputs, seed: int) -> None:
        draws = inputs.values.optional("resamples") or inputs.basin_draws or USUAL_DRAWS
        self.sampler = Sampler(int(draws), seed)
        self.estimator = Estimator(inputs, self.sampler, seed)
        self.river, self.rows = self.estimator.river, self.sampler.rows
        self._projection = Projection(self.estimator, Estuary())
        self.pristine, self.stocking = self._projection.pristine, self._projection.stocking
        self.cohorts = self._projection.cohorts
        self.has_b0 = self.pristine.basis is not None
        self.timeline = Timeline(
            first=int(self.river.years[0]),
            year=self.river.last_year,
            horizon=_horizon(inputs, self.river.last_year),
            mean_years=len(self.river.recent_years),
            other_years="nearest",
            future_recruitment=1.0,
            dated=True,
        )

    def question(self, years: Years, rows: Rows, monitor: Monitor | None = None) -> Question:
        return Question(Plan(), self.timeline, years, rows, monitor or Monitor())

    @cached_property
    def b0(self) -> Floats:
        """[row, 1]."""
        given = self.pristine.kg(self.question(self.river.years, self.rows))[:, None]
        return self._bounded(given, self.track.mean(self.timeline.mean_years).bbest)

    def _bounded(self, b0: Floats, bbest: Floats) -> Floats:
        return bounded_b0(b0, bbest) if self.pristine.is_estimate else b0

    def b0_kg_by_basis(self) -> dict[str, float]:
        question = self.question(self.river.years, CENTRAL)
        return {basis: self.pristine.kg(question, basis)[0] for basis in self.pristine.bases}

    @cached_property
    def track(self) -> Track:
        return self._projection.track(self.question(self.river.years, self.rows), ())[0]

    @cached_property
    def yearly(self) -> Stock:
        return self.track.stock(self.b0)

    @cached_property
    def recent(self) -> Stock:
        return self.track.mean(self.timeline.mean_years).stock(self.b0)

    def __call__(self, measures: Sequence[Measure], band: bool, monitor: Monitor) -> Outlook:
        years = self.timeline.future
        question = self.question(years, self.rows if band else CENTRAL, monitor)
        track, catch = self._projection.track(question, measures)
        unchanged = self._projection.track(self.question(years, CENTRAL), ())[1].sum()
        values, axis = track.with_stocking, Axis(label=T("Escapement"), unit="kg", minimum=0)
        if self.has_b0:
            values = 100 * values / self._bounded(self.b0[: len(values)], track.bbest)
            axis = axis.replace(label=T("Share of the pristine escapement"), unit="%")
        low, high = limits(values) if band else (None, None)
        chance = probability_percent(values, TARGET_PERCENT)[-1] if band and self.has_b0 else None
        # An unknown impact would lower every figure, so none may read as "met".
        unknown = self.river.unknown
        axis = axis.replace(label=unknown.label("escapement_kg", axis.label))
        if chance is not None and np.isnan(unknown.probability(np.array(chance))):
            chance = None
        return Outlook(
            years=years,
            values=values[0],
            axis=axis,
            target=TARGET_PERCENT if self.has_b0 else None,
            low=low,
            high=high,
            probability_percent=chance,
            catch_lost_percent=float(np.clip(100 - 100 * catch.sum() / unchanged, 0, 100))
            if unchanged > 1e-6
            else None,
            catch_years=(int(years[0]), int(years[-1])),
        )
