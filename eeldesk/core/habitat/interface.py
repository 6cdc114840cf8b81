"""The one interface through which a basin asks its habitats."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import Rows
from eeldesk.core.habitat.equations import proportional_escapement, ratio
from eeldesk.core.habitat.impacts import IN_THE_HABITAT, Impact
from eeldesk.core.habitat.passage import Estuary, Fishery
from eeldesk.core.habitat.place import Place, Typed, latest
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.stock import Track
from eeldesk.core.habitat.timeline import Timeline, dated
from eeldesk.core.habitat.uncertainty import Sampler, Uncertain
from eeldesk.core.habitat.yearwise import Yearwise
from eeldesk.core.monitor import Monitor
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.parameters import Values
from eeldesk.core.result import Notice
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import ShortSeries

B0_ADVICE = T(
    "Have the archives searched for silver eel catches, or densities and wetted areas, from "
    "before 1980."
)


@dataclass(frozen=True)
class Site:
    """What a habitat is built from. A model's `Place.member` has a result."""

    place: Place
    estuary: Estuary
    #: Between the habitat and the sea. The basin takes this loss off; the habitat does not.
    turbine_percent: Typed
    #: From glass eel to silver eel, for a habitat that does not simulate it.
    lag_years: int
    seed: int
    #: The habitat declares its uncertain inputs to it, and reads their values in `Question.rows`.
    sampler: Sampler
    #: The basin's own settings, which hold the ranges that the habitat does not set.
    basin_values: Values
    #: The share of the source's glass eels that all the basin's habitats take together.
    share_taken: float = 1.0

    @property
    def b0_is_fixed(self) -> bool:
        """Whether the B0 typed for this habitat is that of an approved plan."""
        own = self.place.setting("b0_fixed")
        return self.basin_values.flag("b0_fixed") if own is None else own in (True, "true")

    def ranged(
        self, name: str, label: Label, value: float, exact: bool = False, **about: Any
    ) -> Uncertain:
        """A typed figure, with the range of the setting ``NAME_range``."""
        setting, member = f"{name}_range", self.place.member
        own = self.place.setting(setting)
        by = own if isinstance(own, int | float) else self.basin_values.number(setting)
        parameter = f"{member.id}.{setting}" if member and setting in member.settings else setting
        return self.sampler.factor(
            name,
            label,
            value,
            1 if exact else by,
            owner=self.place.name,
            parameter=parameter,
            **about,
        )


@dataclass(frozen=True)
class Question:
    """What a habitat is asked for: its figures under a plan, in some years and some draws."""

    plan: Plan
    timeline: Timeline
    years: Years
    rows: Rows
    monitor: Monitor


class Habitat(ABC):
    fisheries: tuple[Fishery, ...] = ()
    #: The years that it has data for; none if its figures have no date.
    covered: frozenset[int] = frozenset()
    in_kg = True
    #: Whether it follows its eels from their arrival, and so gives its own B0 and projection.
    simulated = False
    #: By fishery, the years with landings, if its mortality comes from those and from its dams.
    landing_years: tuple[frozenset[int], ...] | None = None
    #: Whether it has turbines of its own on which the basin's measure acts.
    has_turbines = False
    #: The impacts that it has data on, or that its own inputs state to be absent.
    assessed: frozenset[Impact] = IN_THE_HABITAT
    #: Whether the fishing that it assesses is that of yellow eels alone.
    misses_silver_fishing = False
    #: The impacts that its Bcurrent reflects, though it cannot say how many eels they cost.
    unquantified: frozenset[Impact] = frozenset()
    #: The impacts that act before its data are taken. Left unknown, they are missing from Bbest.
    already_borne: frozenset[Impact] = frozenset()
    #: The facts of the site that are still another site's. The basin then gives no verdict.
    borrowed: tuple[Label, ...] = ()
    #: The defaults that an old file relied on, and that nobody has confirmed. They bar "met".
    unconfirmed: tuple[Label, ...] = ()
    #: The parameters of its model that give a B0.
    b0_bases: tuple[str, ...] = ()
    #: Losses that count as 0 for lack of a figure. They bar "met" too.
    lacking: tuple[Label, ...] = ()

    def __init__(self, site: Site) -> None:
        self.place, self.name, self.estuary = site.place, site.place.name, site.estuary
        self.turbine_percent = site.turbine_percent
        #: How many years before they leave its silver eels passed the estuary.
        self.lag_years = site.lag_years
        label, b0_kg = latest("B0", site.place.typed("b0_kg"))
        is_typed = bool(site.place.typed("b0_kg"))
        #: Whether its B0 is that of an approved plan, and so exact.
        self.b0_is_fixed = is_typed and site.b0_is_fixed
        #: Whether its B0 is an outside estimate, which no draw leaves below Bbest (equation 25).
        self.b0_is_estimate = is_typed and not self.b0_is_fixed
        self._typed_b0 = site.ranged(
            "b0", label, b0_kg, self.b0_is_fixed, unit="kg", advice=B0_ADVICE
        )

    def b0(self, question: Question) -> Floats:
        """[row, 1], as it is given, or NaN if unknown. The basin applies equation 25."""
        return self._typed_b0.at(question.rows)[:, None]

    @abstractmethod
    def track(self, question: Question) -> Track:
        """Its escapement after each impact, before the turbines that the basin counts."""

    @abstractmethod
    def outcome(self, question: Question) -> tuple[Floats, Floats]:
        """Its `Track.with_stocking` alone, and the first row's catch by [fishery, year]."""

    @abstractmethod
    def series(self, timeline: Timeline) -> Iterable[tuple[Label, frozenset[int]]]:
        """The name and years of each series that the basin's rule for other years completes."""

    def yearwise(self, question: Question) -> Yearwise:
        """Its own survivals by number, year-wise. By default they are those of its track."""
        track = self.track(question)
        after_fishing, after_all = (
            ratio(kg, track.after_estuary)[0] for kg in (track.after_fishing, track.after_turbines)
        )
        method = "A habitat's survival is taken to be the same by number as by mass."
        return Yearwise(after_fishing, after_all, method)

    def raises_bbest(self, measure: Measure) -> bool:
        """Whether the measure may add to its Bbest, as reopening water to eels does."""
        return False

    def arrival_years(self, years: Years) -> Years:
        """When the silver eels of ``years`` passed the estuary."""
        if self.simulated:
            return np.arange(years[0] - self.lag_years, years[-1])
        return years - self.lag_years

    def notices(self, timeline: Timeline) -> Iterable[Notice]:
        return ()

    def reservations(self, timeline: Timeline) -> Iterable[Label]:
        """What a reader must know about its figures. These go in the basin's answer too."""
        return ()

    def obstacles(self, timeline: Timeline) -> Iterable[Obstacle]:
        """What keeps the part of its result that the basin uses from a verdict.

        Each gives the ``node`` of its input, unless that input is the basin's.
        """
        return ()

    def input_for(self, figure: Label) -> dict[str, str]:
        """The ``parameter`` or ``table`` of its model that takes a figure of `borrowed`,
        `unconfirmed` or `lacking`."""
        return {}

    def short_series(self, timeline: Timeline) -> ShortSeries | None:
        return None

    def doubtful(self, timeline: Timeline) -> bool:
        """Whether the part of its result that the basin uses is not reliable."""
        return False

    def behind_estuary(self) -> Label:
        """How the estuary's losses are counted, when the habitat is not linked to it."""
        return T(
            "The glass eels of “{name}” are taken to pass through “{estuary}”, whose losses add to "
            "its own.",
            name=self.name,
            estuary=self.estuary.name,
        )


class Proportional(Habitat):
    """Escapement is Bbest times each survival: there is no density dependence."""

    def __init__(self, site: Site) -> None:
        super().__init__(site)
        self.bbest_kg = site.place.typed("bbest_kg")
        self.in_kg = bool(self.bbest_kg)
        advice = T("Count the silver eels that leave for three seasons.")
        self._bbest = site.ranged(
            "bbest", *latest("Bbest", self.bbest_kg), unit="kg", advice=advice
        )
        # The delay matters to the past only if the estuary's losses change from year to year.
        self._delay = site.sampler.factor(
            "years_to_silver",
            T("Years from glass eel to silver eel"),
            self.lag_years,
            site.basin_values.number("years_range") if len(self.estuary.covered) > 1 else 1,
            owner=self.name,
            unit=T("years"),
            parameter="years_range",
            advice=T("Age 30 silver eels from their otoliths."),
        )

    def _date(self, mortality_years: Iterable[int]) -> None:
        self._series = (
            (self.name, frozenset(mortality_years)),
            (T("{name}: {value}", name=self.name, value="Bbest"), dated(self.bbest_kg)),
        )
        self.covered = self._series[0][1] | self._series[1][1]

    def series(self, timeline: Timeline) -> Iterable[tuple[Label, frozenset[int]]]:
        return self._series

    @abstractmethod
    def _mortality(self, question: Question) -> tuple[Floats, Floats, Floats]:
        """[row, year]: lifetime fishing and other mortality, and the catch over the escapement
        that there would be without them."""

    def _track_and_catch(self, question: Question) -> tuple[Track, Floats]:
        plan, timeline, years = question.plan, question.timeline, question.years
        lags = np.rint(self._delay.at(question.rows)).astype(np.int64)
        arrived = years - (lags if np.ptp(lags) else lags[:1])[:, None]
        bbest = timeline.spread(self.bbest_kg or {None: 1.0}, years)
        bbest = bbest * self._bbest.factor(question.rows) * timeline.recruitment_factor(arrived)
        # One passage serves both the years of arrival and those asked for.
        span = np.arange(arrived.min(), years.max() + 1)
        passage = self.estuary.passage(plan, timeline, span, question.rows)
        now = years - span[0]
        each_row = np.arange(len(passage.settled))[:, None]
        settled_on_arrival = passage.settled[each_row, arrived - span[0]]
        fishing, other, catch = self._mortality(question)
        after_estuary, after_fishing, after_barriers = proportional_escapement(
            bbest, settled_on_arrival, fishing, other
        )
        track = Track(
            in_kg=self.in_kg,
            bbest=bbest,
            after_estuary=after_estuary,
            after_fishing=after_fishing,
            after_barriers=after_barriers,
            after_turbines=after_barriers,
            with_stocking=after_barriers,
            settled=passage.settled[:, now],
            settled_fishing_alone=passage.settled_fishing_alone[:, now],
        )
        return track, (after_estuary * catch)[: len(self.fisheries)]

    def track(self, question: Question) -> Track:
        return self._track_and_catch(question)[0]

    def outcome(self, question: Question) -> tuple[Floats, Floats]:
        track, catch = self._track_and_catch(question)
        return track.with_stocking, catch
