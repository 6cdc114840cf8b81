"""The one interface through which a basin asks its habitats."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import Rows
from eeldesk.core.habitat.impacts import IN_THE_HABITAT, Impact
from eeldesk.core.habitat.passage import Estuary, Fishery
from eeldesk.core.habitat.place import Place, Typed
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.stock import Track
from eeldesk.core.habitat.timeline import Timeline, dated
from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Notice
from eeldesk.core.text import Label, T


@dataclass(frozen=True)
class Site:
    """What a habitat is built from. A model's `Place.member` has a result."""

    place: Place
    estuary: Estuary
    #: Between the habitat and the sea. The basin takes this loss off; the habitat does not.
    turbine_percent: Typed
    #: From glass eel to silver eel, for a habitat that does not simulate it.
    lag_years: int
    draws: int
    seed: int
    #: With which it declares its uncertain inputs, and gets their values for `Question.rows`.
    sampler: Sampler


@dataclass(frozen=True)
class Question:
    """What a habitat is asked."""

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
    uncertain = False
    #: Whether it follows its eels from their arrival, and so gives its own B0 and projection.
    simulated = False
    #: The impacts that it has data on, or that its own inputs state to be absent.
    assessed: frozenset[Impact] = IN_THE_HABITAT
    #: The facts of the site that are still another site's. The basin then gives no verdict.
    borrowed: tuple[Label, ...] = ()
    #: What its intervals draw, and what they treat as exact.
    drawn: tuple[Label, ...] = ()
    exact: tuple[Label, ...] = ()

    def __init__(self, site: Site) -> None:
        self.place, self.name, self.estuary = site.place, site.place.name, site.estuary
        self.turbine_percent = site.turbine_percent

    def b0(self, question: Question) -> Floats:
        """[row, 1], NaN if unknown."""
        return np.array([[next(iter(self.place.typed("b0_kg").values()), np.nan)]])

    @abstractmethod
    def track(self, question: Question) -> Track: ...

    @abstractmethod
    def outcome(self, question: Question) -> tuple[Floats, Floats]:
        """Bcurrent by [row, year] and the first row's catch by [fishery, year], and no more."""

    @abstractmethod
    def series(self, timeline: Timeline) -> Iterable[tuple[Label, frozenset[int]]]:
        """The name and years of each series that the basin's rule for other years completes."""

    def notices(self, timeline: Timeline) -> Iterable[Notice]:
        return ()

    def reservations(self, timeline: Timeline) -> Iterable[Label]:
        """What its figures blur. These go in the basin's answer too."""
        return ()

    def doubtful(self, timeline: Timeline) -> bool:
        """Whether the part of its result that the basin uses is not reliable."""
        return False

    def behind_estuary(self) -> Label:
        """How the estuary's losses are counted, when the habitat is not linked to it."""
        return T(
            "“{name}” is taken to lie behind “{estuary}”, whose losses add to its own.",
            name=self.name,
            estuary=self.estuary.name,
        )


class Proportional(Habitat):
    """Escapement is Bbest times each survival: there is no density dependence."""

    def __init__(self, site: Site) -> None:
        super().__init__(site)
        self.bbest_kg = site.place.typed("bbest_kg")
        self.in_kg = bool(self.bbest_kg)
        self._lag_years = site.lag_years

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

    def _course(self, question: Question) -> tuple[Track, Floats]:
        plan, timeline, years = question.plan, question.timeline, question.years
        arrived = years - self._lag_years
        bbest = timeline.spread(self.bbest_kg or {None: 1.0}, years)[None]
        bbest = bbest * timeline.recruitment_factor(arrived)
        now, then = (
            self.estuary.passage(plan, timeline, y, question.rows) for y in (years, arrived)
        )
        fishing, other, catch = self._mortality(question)
        after_estuary = bbest * then.settled
        after_barriers = after_estuary * np.exp(-fishing - other)
        track = Track(
            in_kg=self.in_kg,
            bbest=bbest,
            after_estuary=after_estuary,
            after_fishing=after_estuary * np.exp(-fishing),
            after_barriers=after_barriers,
            after_turbines=after_barriers,
            with_stocking=after_barriers,
            settled=now.settled,
            settled_fishing_alone=now.settled_fishing_alone,
        )
        return track, (after_estuary * catch)[: len(self.fisheries)]

    def track(self, question: Question) -> Track:
        return self._course(question)[0]

    def outcome(self, question: Question) -> tuple[Floats, Floats]:
        track, catch = self._course(question)
        return track.with_stocking, catch
