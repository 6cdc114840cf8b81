"""A basin put together from the models that have a result and the figures that were typed."""

import copy
import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import CENTRAL, Rows
from eeldesk.core.habitat.interface import Habitat, Question, Site
from eeldesk.core.habitat.passage import Estuary
from eeldesk.core.habitat.place import Place
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.stock import Stock, Track, combined
from eeldesk.core.habitat.timeline import Timeline
from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Values
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.core.verdict import RECENT_YEARS, Verdict, judge
from eeldesk.models.basin.inputs.checks import horizon_too_soon
from eeldesk.models.basin.inputs.layout import Layout, role
from eeldesk.models.basin.inputs.measures import SPARE_TURBINES
from eeldesk.models.basin.inputs.parameters import USUAL_PROJECTION_YEARS
from eeldesk.models.basin.tasks.typed import TypedEstuary, TypedHabitat
from eeldesk.models.estuary.link import ModelledEstuary


@dataclass(frozen=True)
class Assessment:
    """By year, and over the years of the headline figures."""

    yearly: Stock
    recent: Stock
    #: As `Track.losses`, over those same years.
    losses: Floats


def _timeline(values: Values, covered: Iterable[int]) -> Timeline:
    known = sorted(covered)
    stated = values.optional("year")
    year = int(stated or (known[-1] if known else dt.date.today().year))
    first = min(int(values.optional("first_year") or (known[0] if known else year)), year)
    horizon = int(values.optional("horizon") or year + USUAL_PROJECTION_YEARS)
    if horizon <= year:
        raise InputError(horizon_too_soon(year))
    return Timeline(
        first,
        year,
        horizon,
        min(
            int(values.optional("mean_years") or RECENT_YEARS),
            year - first + 1,
        ),
        values.text("other_years"),
        values.number("future_recruitment_percent") / 100,
        bool(known or stated),
    )


class Basin:
    def __init__(self, inputs: Inputs, seed: int) -> None:
        self.values, self.layout = inputs.values, Layout(inputs)
        layout, draws = self.layout, inputs.values.integer("draws")
        self.target_percent = inputs.values.number("target_percent")
        self.required_percent = inputs.values.number("probability_percent")
        self.sampler = Sampler(draws, seed)
        members = [*layout.estuaries, *(place.member for place in layout.places if place.member)]
        #: The models that lack data or failed.
        self.missing = [member for member in members if member.result is None]
        self.modelled = {e.id: ModelledEstuary(e, draws) for e in layout.estuaries if e.result}
        #: What stands in for an estuary model that is absent or has no result.
        self.stand_in = Estuary()
        if settled := layout.typed("settled_percent"):
            self.stand_in = TypedEstuary(settled, self.values.number("estuary_fishing_percent"))

        def site(place: Place, estuary: Estuary) -> Site:
            lag_years = self.values.integer("years_to_silver")
            return Site(
                place, estuary, layout.turbines(place), lag_years, draws, seed, self.sampler
            )

        self.habitats: list[Habitat] = []
        for place in layout.places:
            model = layout.estuary(place)
            estuary = self.modelled.get(model.id if model else "", self.stand_in)
            estuary = estuary if layout.passes(place) else Estuary()
            if place.member is None:
                self.habitats.append(TypedHabitat(site(place, estuary)))
            elif place.member.result is not None and (model_role := role(place.member)):
                self.habitats.append(model_role.build(site(place, estuary)))
        #: If so, `habitats` holds one with no mortality behind each estuary.
        self.estuary_only = not self.habitats
        if self.estuary_only:
            for estuary in self.modelled.values() or ([self.stand_in] if settled else []):
                self.habitats.append(TypedHabitat(site(Place(estuary.name, None, {}), estuary)))
        if not self.habitats:
            raise InputError(
                Problem(text=T("“{name}” gave no result.", name=member.name), node=member.id)
                for member in self.missing
            )

        #: The habitats that are in the basin's totals, and the estuaries in front of them.
        self.counted = [habitat for habitat in self.habitats if habitat.in_kg] or self.habitats
        self.estuaries = [e for e in dict.fromkeys(h.estuary for h in self.counted) if e.name]
        self.fisheries = [f for estuary in self.estuaries for f in estuary.fisheries]
        self.fisheries += [f for habitat in self.counted for f in habitat.fisheries]
        covered = [year for habitat in self.counted for year in habitat.covered]
        self.timeline = _timeline(
            self.values,
            covered or [year for estuary in self.estuaries for year in estuary.covered],
        )
        uncertain = self.sampler.inputs or any(habitat.uncertain for habitat in self.habitats)
        self.rows: Rows = np.arange(draws + 1) if uncertain else CENTRAL

    def at_recruitment(self, factor: float) -> "Basin":
        """The same basin, with future recruitment at ``factor`` times the level assumed."""
        other = copy.copy(self)
        level = factor * self.timeline.future_recruitment
        other.timeline = replace(self.timeline, future_recruitment=level)
        return other

    def judge(self, percent: Floats) -> Verdict:
        """From Bcurrent over B0 by row, today or under a plan."""
        return judge(percent, self.target_percent, self.required_percent)

    def _question(
        self, measures: Iterable[Measure], years: Years, rows: Rows, monitor: Monitor
    ) -> Question:
        return Question(Plan(measures, self.timeline.year + 1), self.timeline, years, rows, monitor)

    def _total(self, stocks: list[Stock]) -> Stock:
        total, typed = combined(stocks), self.values.optional("b0_kg")
        return total if typed is None else total._replace(b0=np.array([[typed]]))

    def assess(self, monitor: Monitor) -> tuple[Assessment, list[Assessment]]:
        """The basin, then each of `habitats`."""
        question = self._question((), self.timeline.past, self.rows, monitor)
        parts = []
        for number, habitat in enumerate(self.habitats):
            monitor.report(number / len(self.habitats), habitat.name)
            track, b0 = _track(habitat, question), habitat.b0(question)
            recent = track.mean(self.timeline.mean_years)
            parts.append(
                Assessment(track.stock(b0), recent.stock(b0), recent.losses() * track.in_kg)
            )
        whole = Assessment(
            self._total([part.yearly for part in parts]),
            self._total([part.recent for part in parts]),
            np.sum([part.losses for part in parts], axis=0),
        )
        return whole, parts

    def b0(self, monitor: Monitor) -> Floats:
        if typed := self.values.optional("b0_kg"):
            return np.array([[typed]])
        question = self._question((), self.timeline.past, self.rows, monitor)
        return sum((habitat.b0(question) for habitat in self.counted), np.zeros((1, 1)))

    def projected(self, measures: Iterable[Measure], monitor: Monitor) -> Stock:
        """The central estimate of every indicator but B0, over the future."""
        question = self._question(measures, self.timeline.future, CENTRAL, monitor)
        tracks = [_track(habitat, question) for habitat in self.counted]
        return combined([track.stock(np.full((1, 1), np.nan)) for track in tracks])

    def outcome(
        self, measures: Iterable[Measure], rows: Rows, monitor: Monitor
    ) -> tuple[Floats, Floats]:
        """Over the future: Bcurrent by [row, year], and each of `fisheries`' mean yearly catch."""
        future = self.timeline.future
        question = self._question(measures, future, rows, monitor)
        catches = [
            estuary.passage(question.plan, self.timeline, future, CENTRAL).catch
            for estuary in self.estuaries
        ]
        bcurrent = np.zeros((1, len(future)))
        for habitat in self.counted:
            escapement, catch = habitat.outcome(question)
            escapement = escapement * _turbine_survival(habitat, question)
            bcurrent = bcurrent + (escapement if habitat.in_kg else np.nan * escapement[:1])
            catches.append(catch)
        return bcurrent, np.concatenate(catches).mean(1)


def _turbine_survival(habitat: Habitat, question: Question) -> Floats:
    left = question.plan.left(SPARE_TURBINES, question.years, habitat=habitat.name)
    return 1 - left * question.timeline.spread(habitat.turbine_percent, question.years) / 100


def _track(habitat: Habitat, question: Question) -> Track:
    track, survival = habitat.track(question), _turbine_survival(habitat, question)
    return replace(
        track,
        after_turbines=track.after_turbines * survival,
        with_stocking=track.with_stocking * survival,
    )
