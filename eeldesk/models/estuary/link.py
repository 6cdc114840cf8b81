"""The estuary as a link in a basin's chain: what gets through each year under any measures.

    chain = Chain(inputs)                  # once; the inputs have passed the checks
    passage = chain.passage(measures, years, recruits_kg)

A `Chain` may be used from several threads, and simulates outside the GIL. Each season is simulated
once for each distinct set of measures in force, whatever the years and the recruits; only a quota
that is reached needs a simulation for each level of recruitment. The ``run`` task uses the same
object, so the two agree.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.arrays import Floats, Integers, Years
from eeldesk.core.habitat.draws import Rows, recruitment_factors
from eeldesk.core.habitat.passage import Estuary, Fishery, Passage
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.timeline import Timeline
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.recruits import Recruits
from eeldesk.core.result import Result
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T
from eeldesk.models.estuary.inputs import measures as measuring
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.model.simulate import Simulator

_MOST_REMEMBERED = 50_000
_RECENT_YEARS = 5


@dataclass(frozen=True, kw_only=True)
class Fate:
    """What becomes of a season's recruits, as shares of them."""

    #: By gear, intakes included.
    taken: Floats
    caught: float
    pumped: float
    escapement: float
    #: %S/R as a fraction, and the same if the intakes were stopped and the fishing unchanged.
    survival: float
    survival_fishing_alone: float
    #: The position in the season of the day on which the quota was reached.
    closing_day: int | None


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """One value for each year asked for. Masses are NaN where the recruitment is unknown."""

    years: Integers
    recruits_kg: Floats
    #: %S/R as a fraction. The next model receives ``recruits_kg * survival``.
    survival: Floats
    #: The same with fishing alone, so that ΣF is minus its logarithm.
    survival_fishing_alone: Floats
    #: [year, fishery], in the order of `Chain.fisheries`.
    catch_kg: Floats
    intake_kg: Floats


class Chain:
    def __init__(self, inputs: Inputs) -> None:
        self.estuary = estuary = prepare(inputs)
        self.simulator = Simulator.of(estuary)
        gears = estuary.gears
        self.fisheries: tuple[Label, ...] = tuple(
            gears.labels[gear] for gear in np.flatnonzero(gears.is_fishery)
        )
        #: The years that have a season of their own. Others follow the ``other_years`` parameter.
        self.season_years: Integers = np.array([season.year for season in estuary.seasons])
        #: By season: escapement with no impact, as a share of the recruits.
        self.untouched: Floats = np.array(
            [self.simulator.untouched_escapement(n) for n in range(len(estuary.seasons))]
        )
        #: By season; NaN if unknown.
        self.season_kg: Floats = np.array(
            [season.recruits_kg if estuary.in_kg else np.nan for season in estuary.seasons]
        )
        source = inputs.recruits
        self._linked_kg = (
            dict(zip(source.years.tolist(), source.delivered_kg, strict=True)) if source else {}
        )
        self._fate = lru_cache(maxsize=_MOST_REMEMBERED)(self._simulate)

    def passage(
        self, measures: Sequence[Measure], years: ArrayLike, recruits_kg: ArrayLike | None = None
    ) -> Delivery:
        """The estuary's measures, each from its start year, over any years.

        ``recruits_kg`` is one figure or one a year. Without it, a year has the linked recruitment,
        or else that of the seasons which stand for it. Raises `InputError` for a quota on unknown
        recruits.
        """
        asked = np.atleast_1d(np.asarray(years, dtype=np.int64))
        weights = season_weights(self.season_years, asked, self.estuary.values.text("other_years"))
        if recruits_kg is None:
            own = (weights * self.season_kg).sum(axis=1)
            recruits_kg = [self._linked_kg.get(y, kg) for y, kg in zip(asked, own, strict=True)]
        kg = np.broadcast_to(np.asarray(recruits_kg, dtype=float), asked.shape)
        is_fishery = self.estuary.gears.is_fishery
        survival = np.zeros((2, *weights.shape))
        taken = np.zeros((len(asked), len(is_fishery)))
        starts = np.unique([m.start_year for m in measures if m.start_year is not None])
        periods = np.searchsorted(starts, asked, side="right")
        in_force = {
            periods[n]: _in_force(measures, asked[n])
            for n in np.unique(periods, return_index=True)[1]
        }
        for n, season in np.argwhere(weights).tolist():
            fate = self._under(season, *in_force[periods[n]], kg[n])
            survival[:, n, season] = fate.survival, fate.survival_fishing_alone
            taken[n] += weights[n, season] * fate.taken
        both, fishing_alone = (weights * survival).sum(axis=2)
        taken_kg = taken * kg[:, None]
        return Delivery(
            years=asked,
            recruits_kg=kg,
            survival=both,
            survival_fishing_alone=fishing_alone,
            catch_kg=taken_kg[:, is_fishery],
            intake_kg=taken[:, ~is_fishery].sum(axis=1) * kg,
        )

    def fates(self, measures: Sequence[Measure]) -> list[Fate]:
        """Each season with its own recruits, under the measures in force in its year."""
        return [
            self._under(n, *_in_force(measures, year), self.season_kg[n])
            for n, year in enumerate(self.season_years)
        ]

    def _under(
        self, season: int, rules: tuple[measuring.Rule, ...], quota_kg: float, recruits_kg: float
    ) -> Fate:
        free = self._fate(season, rules, np.inf)
        if quota_kg == np.inf or free.caught * recruits_kg <= quota_kg:
            return free
        if np.isnan(recruits_kg):
            raise InputError(Problem(text=measuring.QUOTA_NEEDS_KG, parameter="recruitment_kg"))
        return self._fate(season, rules, quota_kg / recruits_kg)

    def _simulate(self, season: int, rules: tuple[measuring.Rule, ...], quota_share: float) -> Fate:
        is_fishery = self.estuary.gears.is_fishery
        units = measuring.units_under(self.estuary, self.estuary.seasons[season], rules)
        days = self.simulator.season(season, units, quota_share)
        taken = days.taken.sum(axis=(0, 1))
        alone = escapement = days.escapement
        if taken[~is_fishery].any():
            fishing = units * is_fishery * days.open_share[:, None, None]
            alone = self.simulator.season(season, fishing).escapement
        closed = np.flatnonzero(days.open_share < 1)
        return Fate(
            taken=taken,
            caught=float(taken[is_fishery].sum()),
            pumped=float(taken[~is_fishery].sum()),
            escapement=escapement,
            survival=escapement / self.untouched[season],
            survival_fishing_alone=alone / self.untouched[season],
            closing_day=int(closed[0]) if closed.size else None,
        )


def _in_force(measures: Sequence[Measure], year: int) -> tuple[tuple[measuring.Rule, ...], float]:
    """The rules on effort, in a set order, and the quota."""
    begun = [m for m in measures if m.start_year is None or m.start_year <= year]
    rules = sorted((measuring.rule(m) for m in begun if m.kind != measuring.QUOTA), key=repr)
    return tuple(rules), measuring.quota_kg(begun)


def season_weights(season_years: Integers, years: Integers, other_years: str) -> Floats:
    """[year, season]: how much each season stands for each year. Of two as near, the later."""
    distance = np.abs(years[:, None] - season_years - 0.25)
    weights = np.eye(len(season_years))[distance.argmin(axis=1)]
    if other_years == "mean":
        weights[~np.isin(years, season_years)] = 1 / len(season_years)
    return weights


def supply(inputs: Inputs, result: Result, part: str | None) -> Recruits:
    season_years = result.arrays["years"].numpy().astype(np.int64)
    survival = result.arrays["survival"].numpy()
    kg, theta = result.arrays["recruits_kg"].numpy(), result.arrays["theta"].numpy()
    known = theta > 0
    reference_kg = float(np.mean(kg[known] / theta[known])) if known.any() else None
    if (source := inputs.recruits) is not None:
        weights = season_weights(season_years, source.years, inputs.values.text("other_years"))
        return replace(
            source,
            survival=source.survival * (weights * survival).sum(axis=1),
            reference_kg=source.reference_kg or reference_kg,
        )
    if np.isnan(kg).any():
        raise InputError(
            T(
                "The linked estuary has no recruitment in kilograms to pass on. Give it one, or "
                "link it to a recruitment model."
            )
        )
    return Recruits(years=season_years, kg=kg, survival=survival, reference_kg=reference_kg)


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
        quota = any(measure.kind == measuring.QUOTA for measure in measures)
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
