"""A basin put together from the models that have a result and the figures that were typed."""

import copy
import datetime as dt
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import CENTRAL, Rows
from eeldesk.core.habitat.equations import ratio
from eeldesk.core.habitat.impacts import IMPACTS, IN_THE_ESTUARY, Impact
from eeldesk.core.habitat.interface import B0_ADVICE, Habitat, Proportional, Question, Site
from eeldesk.core.habitat.passage import Estuary
from eeldesk.core.habitat.place import Place
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.stock import NEGLIGIBLE, Stock, Track
from eeldesk.core.habitat.timeline import Timeline, dated
from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.obstacles import Obstacle, why_unreliable
from eeldesk.core.parameters import Values
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.basin.inputs.checks import horizon_too_soon
from eeldesk.models.basin.inputs.layout import Layout, role
from eeldesk.models.basin.inputs.parameters import USUAL_PROJECTION_YEARS
from eeldesk.models.basin.inputs.typed import Turbines, TypedEstuary, TypedHabitat
from eeldesk.models.basin.model.survival import losses
from eeldesk.models.basin.model.totals import combined
from eeldesk.models.basin.tasks.obstacles import obstacles_of
from eeldesk.models.basin.tasks.remembered import Remembered
from eeldesk.models.estuary.link import ModelledEstuary


@dataclass(frozen=True)
class Assessment:
    """By year, and over the years of the headline figures."""

    yearly: Stock
    recent: Stock
    #: As `model.survival.losses`, over those same years.
    losses: Floats


def _timeline(values: Values, covered: Iterable[int]) -> Timeline:
    known = sorted(covered)
    stated = values.optional("year")
    year = int(stated or (known[-1] if known else dt.date.today().year))
    earliest = min([year, *known])
    mean_years = min(int(values.optional("mean_years") or RECENT_YEARS), year - earliest + 1)
    first = min(int(values.optional("first_year") or earliest), year - mean_years + 1)
    horizon = int(values.optional("horizon") or year + USUAL_PROJECTION_YEARS)
    if horizon <= year:
        raise InputError(horizon_too_soon(year))
    return Timeline(
        first,
        year,
        horizon,
        mean_years,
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
        self.modelled = {
            e.id: ModelledEstuary(e, self.sampler, seed) for e in layout.estuaries if e.result
        }
        #: What stands in for an estuary model that is absent or has no result.
        self.stand_in = Estuary()
        if settled := layout.typed("settled_percent"):
            self.stand_in = TypedEstuary(settled, self.values, self.sampler)

        self._turbines: dict[Habitat, Turbines] = {}
        self._tracks: dict[Habitat, Remembered[Track]] = {}
        self._outcomes: dict[Habitat, Remembered[tuple[Floats, Floats]]] = {}

        def add(build: Callable[[Site], Habitat], place: Place, estuary: Estuary) -> None:
            turbines, lag_years = layout.turbines(place), self.values.integer("years_to_silver")
            taken = layout.share_taken(place)
            site = Site(place, estuary, turbines, lag_years, seed, self.sampler, self.values, taken)
            self.habitats.append(habitat := build(site))
            self._turbines[habitat] = Turbines(site)
            models = [key for key, each in self.modelled.items() if each is estuary]
            models += [place.member.id] if place.member else []
            self._tracks[habitat] = Remembered(habitat.track, models, habitat.has_turbines)
            self._outcomes[habitat] = Remembered(habitat.outcome, models, habitat.has_turbines)

        self.habitats: list[Habitat] = []
        for place in layout.places:
            model = layout.estuary(place)
            estuary = self.modelled.get(model.id if model else "", self.stand_in)
            estuary = estuary if layout.passes(place) else Estuary()
            if place.member is None:
                add(TypedHabitat, place, estuary)
            elif place.member.result is not None and (model_role := role(place.member)):
                add(model_role.build, place, estuary)
        #: If so, `habitats` holds one with no mortality behind each estuary.
        self.estuary_only = not self.habitats
        if self.estuary_only:
            for estuary in self.modelled.values() or ([self.stand_in] if settled else []):
                add(TypedHabitat, Place(estuary.name, None, {}), estuary)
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
        self._typed_b0 = self.sampler.factor(
            "b0",
            "B0",
            self.values.optional("b0_kg") or np.nan,
            self.values.number("b0_range"),
            unit="kg",
            parameter="b0_range",
            advice=B0_ADVICE,
        )
        #: The years that the basin has data for.
        self.data_years = self._years_of(self.counted)
        self.timeline = _timeline(self.values, self.data_years)
        if len({habitat.covered for habitat in self.counted}) > 1:
            self.data_years = self._years_of(self.material) or self.data_years
            self.timeline = _timeline(self.values, self.data_years)
        self.rows: Rows = self.sampler.rows if self.sampler.inputs else CENTRAL

    def _years_of(self, habitats: Sequence[Habitat]) -> set[int]:
        own = {year for habitat in habitats for year in habitat.covered}
        turbines = {year for habitat in habitats for year in dated(habitat.turbine_percent)}
        if not own:
            return turbines.union(*(habitat.estuary.covered for habitat in habitats))
        # A habitat assessed once must not hide the turbines' losses of the two years before.
        return own | {year for year in turbines if 0 < max(own) - year < RECENT_YEARS}

    @cached_property
    def shares(self) -> dict[Habitat, float]:
        """Of each counted habitat: the largest of its shares of B0, Bbest and Bcurrent."""
        if len(self.counted) == 1 or not self.counted[0].in_kg:
            return dict.fromkeys(self.counted, 1 / len(self.counted))
        question = self._question((), self.timeline.recent, CENTRAL, Monitor())
        tracks = [self._track(habitat, question) for habitat in self.counted]
        kg = np.nan_to_num(
            [
                (habitat.b0(question)[0, 0], track.bbest[0].mean(), track.with_stocking[0].mean())
                for habitat, track in zip(self.counted, tracks, strict=True)
            ]
        )
        return dict(zip(self.counted, (kg / np.maximum(kg.sum(0), 1e-300)).max(1), strict=True))

    @cached_property
    def material(self) -> list[Habitat]:
        """The counted habitats, but for the smallest so long as these are negligible together."""
        rising = sorted(self.counted, key=self.shares.__getitem__)
        totals = np.cumsum([self.shares[habitat] for habitat in rising])
        small = set(compress(rising, totals < NEGLIGIBLE)) if totals[-1] else set()
        return [habitat for habitat in self.counted if habitat not in small]

    def unknown(self, habitat: Habitat) -> frozenset[Impact]:
        """The impacts on its eels that are neither assessed nor stated to be absent."""
        known = {
            *habitat.assessed,
            *habitat.estuary.assessed,
            *self.values.several("absent_impacts"),
        }
        if not self.layout.passes(habitat.place):
            known |= IN_THE_ESTUARY
        if habitat.turbine_percent:
            known.add("turbines")
        if not habitat.misses_silver_fishing or "fishing" in self.values.several("absent_impacts"):
            known.add("silver_fishing")
        return frozenset(impact for impact in IMPACTS if impact not in known)

    @cached_property
    def unassessed(self) -> list[Impact]:
        """The impacts that are unknown in a habitat that is not negligible."""
        return self.unknown_in(self.material)

    def unknown_in(self, habitats: Sequence[Habitat]) -> list[Impact]:
        return [i for i in IMPACTS if any(i in self.unknown(h) for h in habitats)]

    def known_share(self, monitor: Monitor, plan: Iterable[Measure] | None = None) -> Floats:
        """[row, 1]: the part of Bcurrent that meets no unknown impact, lately or at the horizon."""
        known = np.array([not self.unknown(habitat) for habitat in self.counted])
        if known.all() or not known.any():
            return np.full((1, 1), float(known[0]))
        years = self.timeline.recent if plan is None else self.timeline.future
        question = self._question(plan or (), years, self.rows, monitor)
        kg = np.zeros((len(known), len(self.rows), 1))
        for at, habitat in enumerate(self.counted):
            yearly = habitat.outcome(question)[0] * self._turbines[habitat].survival(question)
            kg[at] = yearly.mean(1, keepdims=True) if plan is None else yearly[:, -1:]
        return np.nan_to_num(ratio(kg[known].sum(0), kg.sum(0)))

    @cached_property
    def obstacles(self) -> tuple[Obstacle, ...]:
        return obstacles_of(self)

    @cached_property
    def relied_on(self) -> list[Habitat]:
        """Those whose doubts are the basin's. A small one is spared only if its size is typed."""
        return [h for h in self.counted if h in self.material or not isinstance(h, Proportional)]

    @property
    def unreliable(self) -> Label | None:
        return why_unreliable(self.obstacles)

    @property
    def unused(self) -> tuple[str, ...]:
        """The ranges of figures that it lacks, and the models whose doubts are not its own."""
        drawn = {(u.parameter or "").rpartition(".")[2] for u in self.sampler.inputs if not u.node}
        idle = [name for name in self.values if name.endswith("_range") and name not in drawn]
        spared = (h.place.member for h in self.habitats if h not in self.relied_on)
        glass = any(fishery.glass_eels and fishery.in_kg for fishery in self.fisheries)
        idle += [] if glass else ["glass_eel_value"]
        return (*idle, *(member.id for member in (*self.layout.uncounted, *spared) if member))

    def has_b0(self, habitat: Habitat) -> bool:
        question = self._question((), self.timeline.past, CENTRAL, Monitor())
        return not np.isnan(habitat.b0(question)[0, 0])

    def at_recruitment(self, factor: float) -> "Basin":
        """The same basin, with future recruitment at ``factor`` times the level assumed."""
        return self.with_timeline(future_recruitment=factor * self.timeline.future_recruitment)

    def with_timeline(self, **changes: Any) -> "Basin":
        other = copy.copy(self)
        other.timeline = replace(self.timeline, **changes)
        return other

    def _question(
        self, measures: Iterable[Measure], years: Years, rows: Rows, monitor: Monitor
    ) -> Question:
        return Question(Plan(measures, self.timeline.year + 1), self.timeline, years, rows, monitor)

    def _track(self, habitat: Habitat, question: Question) -> Track:
        track, survival = (
            self._tracks[habitat](question),
            self._turbines[habitat].survival(question),
        )
        return replace(
            track,
            after_turbines=track.after_turbines * survival,
            with_stocking=track.with_stocking * survival,
        )

    def _total(self, stocks: list[Stock]) -> Stock:
        total = combined(stocks)
        if self.values["b0_kg"] is None:
            return total
        return total._replace(b0=self._typed_b0.at(self.rows)[:, None])

    def assess(self, monitor: Monitor) -> tuple[Assessment, list[Assessment]]:
        """The basin, then each of `habitats`."""
        question = self._question((), self.timeline.past, self.rows, monitor)
        parts = []
        for number, habitat in enumerate(self.habitats):
            monitor.report(number / len(self.habitats), habitat.name)
            track, b0 = self._track(habitat, question), habitat.b0(question)
            recent = track.mean(self.timeline.mean_years)
            parts.append(
                Assessment(track.stock(b0), recent.stock(b0), losses(recent) * track.in_kg)
            )
        whole = Assessment(
            self._total([part.yearly for part in parts]),
            self._total([part.recent for part in parts]),
            np.sum([part.losses for part in parts], axis=0),
        )
        return whole, parts

    def recent_percent(self, rows: Rows, monitor: Monitor) -> Floats:
        """[row]: Bcurrent over B0 in the years of the headline figures."""
        question = self._question((), self.timeline.recent, rows, monitor)
        kg = np.zeros((len(rows), 1))
        for habitat in self.counted:
            kg = kg + habitat.outcome(question)[0] * self._turbines[habitat].survival(question)
        return 100 * ratio(kg.mean(1), self.b0(monitor, rows)[:, 0])

    def b0(self, monitor: Monitor, rows: Rows | None = None) -> Floats:
        rows = self.rows if rows is None else rows
        if self.values["b0_kg"] is not None:
            return self._typed_b0.at(rows)[:, None]
        question = self._question((), self.timeline.past, rows, monitor)
        return sum((habitat.b0(question) for habitat in self.counted), np.zeros((1, 1)))

    def projected(
        self, measures: Iterable[Measure], monitor: Monitor, rows: Rows = CENTRAL
    ) -> Stock:
        """Every indicator but B0, over the future."""
        question = self._question(measures, self.timeline.future, rows, monitor)
        tracks = [self._track(habitat, question) for habitat in self.counted]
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
            escapement, catch = self._outcomes[habitat](question)
            escapement = escapement * self._turbines[habitat].survival(question)
            bcurrent = bcurrent + (escapement if habitat.in_kg else np.nan * escapement[:1])
            catches.append(catch)
        return bcurrent, np.concatenate(catches).mean(1)
