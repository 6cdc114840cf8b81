"""What every habitat gives the basin, and the habitats whose Bbest is typed."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.inputs import Member
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.text import Label, T
from eeldesk.models.basin.inputs.layout import Layout, Place
from eeldesk.models.basin.inputs.measures import SPARE_HABITAT, SPARE_TURBINES, Plan
from eeldesk.models.basin.model.draws import Rows, bootstrap_rows
from eeldesk.models.basin.model.stock import Track
from eeldesk.models.basin.tasks.estuaries import Estuary, Fishery, caught
from eeldesk.models.basin.tasks.timeline import Timeline, dated
from eeldesk.models.lengths.link import fitted_by_year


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
    #: The name and years of each series that the basin's rule for other years completes.
    series: tuple[tuple[Label, frozenset[int]], ...] = ()
    in_kg = True
    uncertain = False

    def __init__(self, layout: Layout, place: Place, estuary: Estuary) -> None:
        self.place, self.name, self.estuary = place, place.name, estuary
        self.turbine_percent = layout.turbines(place)

    def b0(self, question: Question) -> Floats:
        """[row, 1], NaN if unknown."""
        return np.array([[next(iter(self.place.typed("b0_kg").values()), np.nan)]])

    @abstractmethod
    def track(self, question: Question) -> Track: ...

    @abstractmethod
    def outcome(self, question: Question) -> tuple[Floats, Floats]:
        """Bcurrent by [row, year] and the first row's catch by [fishery, year], and no more."""

    def _turbine_survival(self, question: Question) -> Floats:
        left = question.plan.left(SPARE_TURBINES, question.years, habitat=self.name)
        return 1 - left * question.timeline.spread(self.turbine_percent, question.years) / 100


class _Proportional(Habitat):
    """Escapement is Bbest times each survival: there is no density dependence."""

    def __init__(self, layout: Layout, place: Place, estuary: Estuary) -> None:
        super().__init__(layout, place, estuary)
        self.bbest_kg = place.typed("bbest_kg")
        self.in_kg = bool(self.bbest_kg)
        self._lag_years = layout.inputs.values.integer("years_to_silver")

    def _date(self, mortality_years: Iterable[int]) -> None:
        self.series = (
            (self.name, frozenset(mortality_years)),
            (T("{name}: {value}", name=self.name, value="Bbest"), dated(self.bbest_kg)),
        )
        self.covered = self.series[0][1] | self.series[1][1]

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
        after_turbines = after_barriers * self._turbine_survival(question)
        track = Track(
            in_kg=self.in_kg,
            bbest=bbest,
            after_estuary=after_estuary,
            after_fishing=after_estuary * np.exp(-fishing),
            after_barriers=after_barriers,
            after_turbines=after_turbines,
            with_stocking=after_turbines,
            settled=now.settled,
            settled_fishing_alone=now.settled_fishing_alone,
        )
        return track, (after_estuary * catch)[: len(self.fisheries)]

    def track(self, question: Question) -> Track:
        return self._course(question)[0]

    def outcome(self, question: Question) -> tuple[Floats, Floats]:
        track, catch = self._course(question)
        return track.with_stocking, catch


class TypedHabitat(_Proportional):
    """With no survival typed, it stands for habitats that are not assessed."""

    def __init__(self, layout: Layout, place: Place, estuary: Estuary) -> None:
        super().__init__(layout, place, estuary)
        self._survival_percent = place.typed("survival_percent") or {None: 100.0}
        self._fishing_percent = place.typed("fishing_percent") or {None: 100.0}
        self._date(dated(self._survival_percent))
        self.fisheries = (Fishery(self.name, False, False),)

    def _mortality(self, question: Question) -> tuple[Floats, Floats, Floats]:
        timeline, years = question.timeline, question.years
        mortality = -np.log(timeline.spread(self._survival_percent, years) / 100)[None]
        share = timeline.spread(self._fishing_percent, years) / 100
        fishing, other = (
            mortality
            * part
            * question.plan.left(
                SPARE_HABITAT,
                years,
                cause=cause,
                habitat=self.name,
                build_up_years=max(self._lag_years, 1),
            )
            for cause, part in (("fishing", share), ("other", 1 - share))
        )
        return fishing, other, caught(fishing, other)


class MeasuredHabitat(_Proportional):
    """Its mortality comes from a length analysis."""

    uncertain = True

    def __init__(
        self, layout: Layout, place: Place, estuary: Estuary, member: Member, draws: int, seed: int
    ) -> None:
        super().__init__(layout, place, estuary)
        assert member.result is not None
        self._id, site = member.id, member.settings.text("site").strip() or None
        self.fits = fitted_by_year(member.inputs, member.result, site)
        if not self.fits:
            text = T(
                "“{name}” has no separate fit for the site “{site}”.", name=self.name, site=site
            )
            raise InputError(Problem(text=text, parameter=f"{member.id}.site"))
        self._date(dated(self.fits) or self.fits[None].years)
        available = member.inputs.values.integer("bootstrap_samples")
        self._draws = bootstrap_rows(available, draws, seed, member.id)
        self.fisheries = (Fishery(self.name, False, self.in_kg),)

    def _mortality(self, question: Question) -> tuple[Floats, Floats, Floats]:
        measures, draws = question.plan.on(self._id), self._draws[question.rows]
        fits = list(self.fits.values())
        weights = question.timeline.weights(list(self.fits), question.years)
        untouched = min((m.start_year or 0 for m in measures), default=question.years[-1] + 1) - 1
        found = np.zeros((3, len(draws), len(question.years)))
        known: dict[tuple[int, int], Floats] = {}
        for at, fit in np.argwhere(weights).tolist():
            question.monitor.check()
            key = (fit, max(int(question.years[at]), untouched))
            if key not in known:
                spy, fishing_share, catch = fits[fit].outcome(measures, key[1], draws)
                mortality = -np.log(spy)
                known[key] = np.array(
                    [mortality * fishing_share, mortality * (1 - fishing_share), catch]
                )
            found[:, :, at] += weights[at, fit] * known[key]
        return found[0], found[1], found[2]
