"""Combine: a basin's escapement and mortality, from its habitats' and the equations of model/.

`Calculator.assess` gives today's figures. The other methods give only what a projection, the
ranking of inputs or the plan search needs, since these ask thousands of times.
"""

import copy
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import CENTRAL, Rows
from eeldesk.core.habitat.equations import bounded_b0, percent_of_b0
from eeldesk.core.habitat.interface import Habitat, Question
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.stock import Stock, Track
from eeldesk.core.monitor import Monitor
from eeldesk.core.scenarios import Measure
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.basin.model import survival, totals
from eeldesk.models.basin.records.assessment import Estimates
from eeldesk.models.basin.records.basin import Basin
from eeldesk.models.basin.tasks.remembered import Remembered


class Calculator:
    def __init__(self, basin: Basin) -> None:
        self.basin, self._timeline = basin, basin.timeline
        self._tracks: dict[Habitat, Remembered[Track]] = {}
        self._outcomes: dict[Habitat, Remembered[tuple[Floats, Floats]]] = {}
        self._given_b0: dict[Habitat, Remembered[Floats]] = {}
        for habitat in basin.habitats:
            self._given_b0[habitat] = Remembered(habitat.b0, (), False)
            models = _models_of(basin, habitat)
            self._tracks[habitat] = Remembered(habitat.track, models, habitat.has_turbines)
            self._outcomes[habitat] = Remembered(habitat.outcome, models, habitat.has_turbines)

    def with_timeline(self, **changes: Any) -> "Calculator":
        """For the same basin over other years, or under another future recruitment."""
        other = copy.copy(self)
        other._timeline = replace(self._timeline, **changes)
        return other

    def assess(self, monitor: Monitor) -> tuple[Estimates, list[Estimates]]:
        """The indicators of the whole basin, and those of each of its habitats.

        `_track` gives a habitat's Bcurrent (equations 1 and 2), `Track.stock` its ΣA (3 and 4),
        and `totals.combined` adds up the habitats (6 and 7).
        """
        basin, parts = self.basin, []
        question = self._question((), self._timeline.past, basin.rows, monitor)
        for number, habitat in enumerate(basin.habitats):
            monitor.report(number / len(basin.habitats), habitat.name)
            yearly, given = self._track(habitat, question), self._given_b0[habitat](question)
            recent = yearly.mean(self._timeline.mean_years)
            b0 = bounded_b0(given, recent.bbest * recent.in_kg) if habitat.b0_is_estimate else given
            losses = survival.losses(recent) * recent.in_kg
            parts.append(Estimates(yearly.stock(b0), recent.stock(b0), losses, given[0, 0]))
        b0 = self.b0(monitor)
        whole = Estimates(
            totals.combined([part.yearly for part in parts])._replace(b0=b0),
            totals.combined([part.recent for part in parts])._replace(b0=b0),
            np.sum([part.losses for part in parts], axis=0),
            self._b0(question, lambda _: np.zeros((1, 1)))[0, 0],
        )
        return whole, parts

    def b0(self, monitor: Monitor, rows: Rows | None = None) -> Floats:
        """[row, 1]: today's B0."""
        rows = self.basin.rows if rows is None else rows
        question = self._question((), self._timeline.past, rows, monitor)
        return self._b0(question, lambda habitat: self._recent_bbest(habitat, question))

    def future_b0(self, measures: Iterable[Measure], rows: Rows, monitor: Monitor) -> Floats:
        """[row, future year]: today's B0, raised in the years in which Bbest comes to exceed it."""
        today = self._question((), self._timeline.past, rows, monitor)
        ahead = self._question(self.raising_bbest(measures), self._timeline.future, rows, monitor)
        b0 = self._b0(today, lambda habitat: self._tracks[habitat](ahead).bbest)
        return np.maximum(b0, self.b0(monitor, rows))

    def raising_bbest(self, measures: Iterable[Measure]) -> list[Measure]:
        """The few measures that can move B0. Leaving out the others lets plans share one B0."""
        modelled = [habitat for habitat in self.basin.counted if habitat.simulated]
        return [each for each in measures if any(h.raises_bbest(each) for h in modelled)]

    def _recent_bbest(self, habitat: Habitat, question: Question) -> Floats:
        return self._tracks[habitat](question).mean(self._timeline.mean_years).bbest

    def _b0(self, question: Question, bbest_of: Callable[[Habitat], Floats]) -> Floats:
        """The B0 typed for the basin, or else the sum of its habitats', under equation 25."""
        basin, nothing = self.basin, np.zeros((1, 1))

        def bounded(b0: Floats, habitats: Sequence[Habitat]) -> Floats:
            return bounded_b0(b0, sum((bbest_of(h) for h in habitats if h.in_kg), nothing))

        if basin.typed_b0:
            typed = basin.typed_b0.at(question.rows)[:, None]
            return typed if basin.b0_is_fixed else bounded(typed, basin.counted)
        each = (
            bounded(self._given_b0[h](question), [h] if h.b0_is_estimate else [])
            for h in basin.counted
        )
        return sum(each, nothing)

    def recent_percent(self, rows: Rows, monitor: Monitor) -> Floats:
        """[row]: Bcurrent over B0 in the years of the headline figures."""
        question = self._question((), self._timeline.recent, rows, monitor)
        kg = np.zeros((len(rows), 1))
        for habitat in self.basin.counted:
            kg = kg + self._bcurrent_and_catch(habitat, question)[0]
        return percent_of_b0(kg.mean(1), self.b0(monitor, rows)[:, 0])

    def usual(self, monitor: Monitor) -> Stock | None:
        """The stock over the last three years, with no year filled by a long mean.

        None if the headline figures are already those.
        """
        timeline = self._timeline
        years = min(RECENT_YEARS, timeline.year - min([timeline.year, *self.basin.data_years]) + 1)
        if timeline.mean_years == years and timeline.other_years == "nearest":
            return None
        first = min(timeline.first, timeline.year - years + 1)
        usual = self.with_timeline(first=first, mean_years=years, other_years="nearest")
        return usual.assess(monitor)[0].recent

    def known_share(self, monitor: Monitor, plan: Iterable[Measure] | None = None) -> Floats:
        """[row, 1]: equation 13, in the recent years or, under a ``plan``, at the horizon."""
        basin = self.basin
        known = np.array([not basin.unknown[habitat] for habitat in basin.counted])
        if known.all() or not known.any():
            return np.full((1, 1), float(known[0]))
        years = self._timeline.recent if plan is None else self._timeline.future
        question = self._question(plan or (), years, basin.rows, monitor)
        kg = np.zeros((len(known), len(basin.rows), 1))
        for at, habitat in enumerate(basin.counted):
            yearly = self._bcurrent_and_catch(habitat, question)[0]
            kg[at] = yearly.mean(1, keepdims=True) if plan is None else yearly[:, -1:]
        return totals.known_share(kg[known].sum(0), kg.sum(0))

    def future_stock(
        self, measures: Iterable[Measure], monitor: Monitor, rows: Rows = CENTRAL
    ) -> Stock:
        """Every indicator but B0, by future year."""
        question = self._question(measures, self._timeline.future, rows, monitor)
        tracks = [self._track(habitat, question) for habitat in self.basin.counted]
        return totals.combined([track.stock(np.full((1, 1), np.nan)) for track in tracks])

    def future_bcurrent_and_catch(
        self, measures: Iterable[Measure], rows: Rows, monitor: Monitor
    ) -> tuple[Floats, Floats]:
        """Bcurrent by [row, future year], and the mean yearly catch of each fishery."""
        future = self._timeline.future
        question = self._question(measures, future, rows, monitor)
        catches = [
            estuary.passage(question.plan, self._timeline, future, CENTRAL).catch
            for estuary in self.basin.estuaries
        ]
        bcurrent = np.zeros((1, len(future)))
        for habitat in self.basin.counted:
            kg, catch = self._bcurrent_and_catch(habitat, question)
            bcurrent = bcurrent + (kg if habitat.in_kg else np.nan * kg[:1])
            catches.append(catch)
        return bcurrent, np.concatenate(catches).mean(1)

    def _track(self, habitat: Habitat, question: Question) -> Track:
        """The habitat's escapement after each impact (equation 1), and after the turbines (2)."""
        track = self._tracks[habitat](question)
        return survival.past_turbines(track, self.basin.turbines[habitat].survival(question))

    def _bcurrent_and_catch(self, habitat: Habitat, question: Question) -> tuple[Floats, Floats]:
        """Bcurrent (equation 2) and the catch. This is quicker than the habitat's whole track."""
        leaving_kg, catch = self._outcomes[habitat](question)
        return survival.bcurrent(leaving_kg, self.basin.turbines[habitat].survival(question)), catch

    def _question(
        self, measures: Iterable[Measure], years: Years, rows: Rows, monitor: Monitor
    ) -> Question:
        plan = Plan(measures, self._timeline.year + 1)
        return Question(plan, self._timeline, years, rows, monitor)


def _models_of(basin: Basin, habitat: Habitat) -> list[str]:
    """The ids of the models whose measures reach a habitat: its estuary's and its own."""
    estuaries = [key for key, estuary in basin.modelled.items() if estuary is habitat.estuary]
    return [*estuaries, *([habitat.place.member.id] if habitat.place.member else [])]
