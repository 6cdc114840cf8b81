"""The estuary as a link in a basin's chain: what gets through each year under any measures.

    chain = Chain(inputs)                  # once; the inputs have passed the checks
    passage = chain.passage(measures, years, recruits_kg)

A `Chain` may be used from several threads, and simulates outside the GIL. Each season is simulated
once for each distinct set of measures in force, whatever the years and the recruits; only a quota
that is reached needs a simulation for each level of recruitment. The ``run`` task uses the same
object, so the two agree.
"""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.arrays import Floats, Integers, Years
from eeldesk.core.inputs import Inputs
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.estuary.inputs import fitted_parameters
from eeldesk.models.estuary.inputs import measures as measuring
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.inputs.simulator import Simulator
from eeldesk.models.estuary.records import Fate

CASES_KEPT = 50_000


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


class SeasonCase(NamedTuple):
    """What a season is simulated under."""

    season: int
    rules: tuple[measuring.Rule, ...]
    quota_kg: float
    #: 0 without a quota, since the shares then do not depend on the recruitment.
    recruits_kg: float


class Chain:
    def __init__(self, inputs: Inputs) -> None:
        self.estuary = estuary = prepare(inputs)
        self.simulator = Simulator.of(estuary)
        gears = estuary.gears
        self.fisheries: tuple[Label, ...] = tuple(
            gears.labels[gear] for gear in np.flatnonzero(gears.is_fishery)
        )
        #: The years that have a season of their own. Others follow the ``other_years`` parameter.
        self.season_years: Integers = estuary.season_years
        #: By season; NaN if unknown.
        self.season_kg: Floats = estuary.known_recruits_kg
        source = inputs.recruits
        self._linked_kg = (
            dict(zip(source.years.tolist(), source.delivered_kg, strict=True)) if source else {}
        )
        self._forget()
        for season in range(len(estuary.seasons)):
            self._untouched(season)

    def _forget(self) -> None:
        self._fate = lru_cache(maxsize=CASES_KEPT)(self._simulate)
        self._untouched = cache(self.simulator.untouched_escapement)

    def with_value(self, quantity: fitted_parameters.Adjustable, value: float) -> "Chain":
        other = copy.copy(self)
        other.estuary = fitted_parameters.adjusted(self.estuary, {quantity: value})
        other.simulator = self.simulator.on(other.estuary)
        other._forget()
        return other

    @property
    def untouched(self) -> Floats:
        """By season: escapement with no impact, as a share of the recruits."""
        return np.array([self._untouched(n) for n in range(len(self.season_years))])

    def passage(
        self,
        measures: Sequence[Measure],
        years: ArrayLike,
        recruits_kg: ArrayLike | None = None,
        present: int = 0,
    ) -> Delivery:
        """The estuary's measures, each from its start year, over any years.

        ``recruits_kg`` is one figure or one a year. Without it, a year has the linked recruitment,
        or else that of the seasons which stand for it. Raises `InputError` for a quota on unknown
        recruits. A cut in effort that began by the ``present`` year is not applied again to
        the seasons whose data already show it.
        """
        asked = np.atleast_1d(np.asarray(years, dtype=np.int64))
        if recruits_kg is None:
            own = (self._weights(asked) * self.season_kg).sum(axis=1)
            recruits_kg = [self._linked_kg.get(y, kg) for y, kg in zip(asked, own, strict=True)]
        kg = np.broadcast_to(np.asarray(recruits_kg, dtype=float), asked.shape)
        is_fishery = self.estuary.gears.is_fishery
        both, fishing_alone = np.zeros((2, len(asked)))
        taken = np.zeros((len(asked), len(is_fishery)))
        for case, at, weight in self.cases(measures, asked, kg, present):
            fate = self.fate(case)
            both[at] += weight * fate.survival
            fishing_alone[at] += weight * fate.survival_fishing_alone
            taken[at] += weight[:, None] * fate.taken
        taken_kg = taken * kg[:, None]
        return Delivery(
            years=asked,
            recruits_kg=kg,
            survival=both,
            survival_fishing_alone=fishing_alone,
            catch_kg=taken_kg[:, is_fishery],
            intake_kg=taken[:, ~is_fishery].sum(axis=1) * kg,
        )

    def _weights(self, years: Years) -> Floats:
        return season_weights(self.season_years, years, self.estuary.values.text("other_years"))

    def cases(
        self, measures: Sequence[Measure], years: Years, recruits_kg: Floats, present: int
    ) -> Iterator[tuple[SeasonCase, Integers, Floats]]:
        """The seasons to simulate, each with the positions of its years and its weights there."""
        weights = self._weights(years)
        starts = sorted({m.start_year for m in measures if m.start_year is not None})
        periods = np.searchsorted(starts, years, side="right")
        for season in np.flatnonzero(weights.any(axis=0)).tolist():
            until = min(int(self.season_years[season]), present)
            new = [m for m in measures if not measuring.in_the_data(m, until)]
            for period in np.unique(periods[weights[:, season] > 0]):
                at = np.flatnonzero((periods == period) & (weights[:, season] > 0))
                rules, quota_kg = _in_force(new, years[at[0]])
                if quota_kg == np.inf:
                    yield SeasonCase(season, rules, quota_kg, 0), at, weights[at, season]
                    continue
                for one in at[:, None]:
                    case = SeasonCase(season, rules, quota_kg, float(recruits_kg[one[0]]))
                    yield case, one, weights[one, season]

    def own_cases(self, measures: Sequence[Measure], present: int = 0) -> list[SeasonCase]:
        """Each season with its own recruits, under the measures in force in its year."""
        return [
            case for case, _, _ in self.cases(measures, self.season_years, self.season_kg, present)
        ]

    def fates(self, measures: Sequence[Measure]) -> list[Fate]:
        return [self.fate(case) for case in self.own_cases(measures)]

    def fate(self, case: SeasonCase) -> Fate:
        season, rules, quota_kg, recruits_kg = case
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
            survival=escapement / self._untouched(season),
            survival_fishing_alone=alone / self._untouched(season),
            closing_day=int(closed[0]) if closed.size else None,
        )


def _in_force(measures: Sequence[Measure], year: int) -> tuple[tuple[measuring.Rule, ...], float]:
    """The rules on effort, in a set order, and the quota."""
    begun = [m for m in measures if m.start_year is None or m.start_year <= year]
    rules = sorted((measuring.rule(m) for m in begun if m.kind != measuring.QUOTA), key=repr)
    return tuple(rules), measuring.quota_kg(begun)


def season_weights(season_years: Integers, years: Integers, other_years: str) -> Floats:
    """[year, season]: the weight of each season in each year.

    Of two seasons that are equally near to a year, the later is used.
    """
    distance = np.abs(years[:, None] - season_years - 0.25)
    weights = np.eye(len(season_years))[distance.argmin(axis=1)]
    if other_years == "mean":
        weights[~np.isin(years, season_years)] = 1 / len(season_years)
        recent = season_years >= season_years[-RECENT_YEARS:][0]
        weights[years > season_years[-1]] = recent / recent.sum()
    return weights
