"""What a basin takes from a river: its biomasses and survivals by year, under dated measures."""

from collections.abc import Iterable, Iterator

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.builders import note, warning
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.impacts import IN_THE_ESTUARY
from eeldesk.core.habitat.interface import Habitat, Question, Site
from eeldesk.core.habitat.passage import Fishery
from eeldesk.core.habitat.role import turbine_measures
from eeldesk.core.habitat.stock import Track
from eeldesk.core.habitat.timeline import Timeline
from eeldesk.core.habitat.yearwise import Yearwise
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.result import Notice
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T
from eeldesk.models.river.inputs.landings import STAGES
from eeldesk.models.river.inputs.parameters import BASES
from eeldesk.models.river.outputs.projection import driver
from eeldesk.models.river.outputs.sources import basin_note
from eeldesk.models.river.tasks import obstacles
from eeldesk.models.river.tasks.by_number import survivals_by_number
from eeldesk.models.river.tasks.estimate import Estimator
from eeldesk.models.river.tasks.projection import Projection


class RiverHabitat(Habitat):
    simulated = True
    unquantified = frozenset({"barriers"})
    already_borne = IN_THE_ESTUARY | {"fishing"}
    b0_bases = tuple(basis.name for basis in BASES.values())

    def __init__(self, site: Site) -> None:
        super().__init__(site)
        member = site.place.member
        assert member is not None
        self._id = member.id
        typed_b0 = super().b0 if site.place.typed("b0_kg") else None
        estimator = Estimator(
            member.inputs, site.sampler, site.seed, self.name, member.id, own_b0=not typed_b0
        )
        self._projection = Projection(estimator, self.estuary, typed_b0)
        if not typed_b0:
            pristine = self._projection.pristine
            self.b0_is_fixed, self.b0_is_estimate = pristine.is_fixed, pristine.is_estimate
        self._river = river = estimator.river
        self._estimator = estimator
        self.covered = frozenset(river.years.tolist())
        self.has_turbines = bool(river.layout.turbine.any())
        self.assessed, self.lag_years = river.assessed, 0
        self.lacking = river.missing_landings
        names = (T("{name}: yellow eels", name=self.name), T("{name}: silver eels", name=self.name))
        self._fished = [n for n, stage in enumerate(STAGES) if river.landings[stage].any_landed]
        self.landing_years = tuple(frozenset(river.landings[STAGES[n]].kg) for n in self._fished)
        self.fisheries = tuple(Fishery(names[n], False, True) for n in self._fished)

    def b0(self, question: Question) -> Floats:
        return self._projection.pristine.kg(question)[:, None]

    def _measures(self, question: Question) -> list[Measure]:
        return question.plan.on(self._id) + turbine_measures(question, self.name)

    def track(self, question: Question) -> Track:
        return self._projection.track(question, self._measures(question))[0]

    def outcome(self, question: Question) -> tuple[Floats, Floats]:
        track, catch = self._projection.track(question, self._measures(question))
        return track.with_stocking, catch[self._fished]

    def yearwise(self, question: Question) -> Yearwise:
        after_fishing, after_all = survivals_by_number(self._estimator, question.years)
        method = (
            "In a river, that year's landings are set against the silver eels that the surveys "
            "give, and the dams are as listed today."
        )
        return Yearwise(after_fishing, after_all, method)

    def series(self, timeline: Timeline) -> Iterable[tuple[Label, frozenset[int]]]:
        """The river projects the years after its surveys, and repeats its first before them."""
        return ((self.name, frozenset(range(min(self.covered), timeline.horizon + 1))),)

    def raises_bbest(self, measure: Measure) -> bool:
        return measure.target == self._id and bool(self._river.layout.lost_ha.any())

    def arrival_years(self, years: Years) -> Years:
        """The years in which the middle 80% of these silver eels, by mass, arrived."""
        youngest, oldest = np.searchsorted(np.cumsum(self._projection.cohorts.by_age), (0.1, 0.9))
        return np.arange(years[0] - oldest, years[-1] - youngest + 1)

    def obstacles(self, timeline: Timeline) -> Iterable[Obstacle]:
        return obstacles.in_a_basin(self._estimator, timeline.year, self._id)

    def input_for(self, figure: Label) -> dict[str, str]:
        return {"table": "landings"}

    def notices(self, timeline: Timeline) -> Iterator[Notice]:
        last = self._river.last_year
        young_percent = self._projection.cohorts.young_percent(timeline)
        drives = driver(self._river, young_percent, in_a_basin=True)
        yield note(T("{name}: {value}", name=self.name, value=drives))
        if not obstacles.counts_disagree(estimator := self._estimator):
            by_source = estimator.evidence.by_source(estimator.central.surveyed_run, CENTRAL)
            yield from basin_note(self.name, self._river, by_source)
        if timeline.year > last:
            text = T(
                "“{name}” was last surveyed in {year}: its later years are projected.",
                name=self.name,
                year=last,
            )
            effect = min(0.1 * (timeline.year - last), 1)
            yield warning(text, table="operations", effect=effect).replace(node=self._id)
        if self._river.layout.dams and any(self.turbine_percent.values()):
            text = T(
                "The basin’s turbine mortality is taken off “{name}” after its own dams. Set it to "
                "0 for this habitat if it stands for the same turbines.",
                name=self.name,
            )
            effect = max(self.turbine_percent.values()) / 100
            yield warning(text, parameter=f"{self._id}.turbine_percent", effect=effect)
        if self.estuary.name:
            text = T(
                "The eels surveyed in “{name}” have already been through the estuary, so its "
                "losses are not taken off them again. Those losses are added back in the best "
                "achievable escapement (Bbest).",
                name=self.name,
            )
            yield note(text)
