"""The estuary on the glass eels' way: a model, a typed figure, or none."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.inputs import Member
from eeldesk.core.text import Label, T
from eeldesk.models.basin.inputs.layout import Typed
from eeldesk.models.basin.inputs.measures import SPARE_ESTUARY, Plan
from eeldesk.models.basin.model.draws import Rows, recruitment_factors
from eeldesk.models.basin.tasks.timeline import Timeline, dated
from eeldesk.models.estuary.inputs.measures import QUOTA
from eeldesk.models.estuary.link import Chain

_RECENT_YEARS = 5


@dataclass(frozen=True)
class Fishery:
    name: Label
    glass_eels: bool
    #: If False, only the ratio of two of its catches means anything.
    in_kg: bool


class Passage(NamedTuple):
    #: [row, year]: %S/R as a fraction, and the same with fishing alone.
    settled: Floats
    settled_fishing_alone: Floats
    #: [fishery, year], for the first row.
    catch: Floats


class Estuary:
    """No estuary: every glass eel gets through."""

    name: Label = ""
    fisheries: tuple[Fishery, ...] = ()
    covered: frozenset[int] = frozenset()

    def passage(self, plan: Plan, timeline: Timeline, years: Years, rows: Rows) -> Passage:
        return Passage(
            np.ones((1, len(years))), np.ones((1, len(years))), np.zeros((0, len(years)))
        )


class TypedEstuary(Estuary):
    def __init__(self, settled_percent: Typed, fishing_percent: float) -> None:
        self._settled_percent, self._fishing_share = settled_percent, fishing_percent / 100
        self.name = T("Typed estuary")
        self.fisheries = (Fishery(T("Glass eel fishery"), True, False),)
        self.covered = dated(settled_percent)

    def passage(self, plan: Plan, timeline: Timeline, years: Years, rows: Rows) -> Passage:
        mortality = -np.log(timeline.spread(self._settled_percent, years) / 100)[None]
        fishing = mortality * self._fishing_share * plan.left(SPARE_ESTUARY, years, cause="fishing")
        other = (
            mortality * (1 - self._fishing_share) * plan.left(SPARE_ESTUARY, years, cause="other")
        )
        return Passage(np.exp(-fishing - other), np.exp(-fishing), caught(fishing, other))


def caught(fishing: Floats, other: Floats) -> Floats:
    """The share that fishing takes when two mortalities compete."""
    return -np.expm1(-fishing - other) * fishing / np.maximum(fishing + other, 1e-300)


class ModelledEstuary(Estuary):
    def __init__(self, member: Member, draws: int) -> None:
        self._id, self.name, self._chain = member.id, member.name, Chain(member.inputs)
        self.covered = frozenset(self._chain.season_years.tolist())
        linked = member.inputs.recruits
        self._years = self._chain.season_years if linked is None else linked.years
        kg = self._chain.season_kg if linked is None else linked.kg
        self._in_kg = not np.isnan(kg).any()
        self._kg = kg * recruitment_factors(linked, self._years, draws)
        names = self._chain.fisheries
        self.fisheries = tuple(
            Fishery(
                T(
                    "{name}: {value}",
                    name=self.name,
                    value=T("glass eels") if len(names) == 1 else name,
                ),
                True,
                self._in_kg,
            )
            for name in names
        )

    def passage(self, plan: Plan, timeline: Timeline, years: Years, rows: Rows) -> Passage:
        measures = plan.on(self._id)
        # Only a quota makes the share that gets through depend on how many come.
        quota = any(measure.kind == QUOTA for measure in measures)
        found = []
        for kg in self._kg[rows] if quota and len(self._kg) > 1 else self._kg[:1]:
            recruits_kg = np.interp(years, self._years, kg, right=np.median(kg[-_RECENT_YEARS:]))
            if not (self._in_kg or quota):
                recruits_kg = np.ones(len(years))
            recruits_kg *= timeline.recruitment_factor(years)
            found.append(self._chain.passage(measures, years, recruits_kg))
        return Passage(
            np.array([each.survival for each in found]),
            np.array([each.survival_fishing_alone for each in found]),
            found[0].catch_kg.T,
        )
