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
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.arrays import Floats, Integers, Years
from eeldesk.core.habitat.draws import Rows
from eeldesk.core.habitat.impacts import Impact
from eeldesk.core.habitat.passage import Estuary, Fishery, Passage
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.timeline import Timeline
from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.recruits import Recruits
from eeldesk.core.result import Result
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.estuary.inputs import fitted_parameters
from eeldesk.models.estuary.inputs import measures as measuring
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.model.simulate import Simulator

_MOST_REMEMBERED = 50_000
_PASSAGES_KEPT = 256
#: The years whose median recruitment goes on in the future.
_LEVEL_YEARS = 5
#: The relative change in a value from which its effect is measured.
_STEP = 0.03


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


class Case(NamedTuple):
    """What a season is simulated under."""

    season: int
    rules: tuple[measuring.Rule, ...]
    quota_kg: float
    #: 0 where there is no quota, since they then change nothing.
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
        self.season_years: Integers = np.array([season.year for season in estuary.seasons])
        #: By season; NaN if unknown.
        self.season_kg: Floats = np.array(
            [season.recruits_kg if estuary.in_kg else np.nan for season in estuary.seasons]
        )
        source = inputs.recruits
        self._linked_kg = (
            dict(zip(source.years.tolist(), source.delivered_kg, strict=True)) if source else {}
        )
        self._forget()
        for season in range(len(estuary.seasons)):
            self._untouched(season)

    def _forget(self) -> None:
        self._fate = lru_cache(maxsize=_MOST_REMEMBERED)(self._simulate)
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
        recruits. A cut that began by the ``present`` is left out of the seasons that show it.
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
    ) -> Iterator[tuple[Case, Integers, Floats]]:
        """Each with the positions of the years that it stands for, and its weight in them."""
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
                    yield Case(season, rules, quota_kg, 0), at, weights[at, season]
                    continue
                for one in at[:, None]:
                    case = Case(season, rules, quota_kg, float(recruits_kg[one[0]]))
                    yield case, one, weights[one, season]

    def own_cases(self, measures: Sequence[Measure], present: int = 0) -> list[Case]:
        """Each season with its own recruits, under the measures in force in its year."""
        return [
            case for case, _, _ in self.cases(measures, self.season_years, self.season_kg, present)
        ]

    def fates(self, measures: Sequence[Measure]) -> list[Fate]:
        return [self.fate(case) for case in self.own_cases(measures)]

    def fate(self, case: Case) -> Fate:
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


class Spread:
    """%S/R when every value is drawn evenly within its range, as in the sensitivity task.

    Over such a range mortality is all but a power of each value. So one simulation for each value
    gives its exponent, and stands for any number of draws.
    """

    def __init__(self, chain: Chain, draws: int, seed: int) -> None:
        self._chain, span = chain, chain.estuary.values.number("range_percent") / 100
        varied = fitted_parameters.for_sensitivity(chain.estuary) if span else []
        self._varied = [quantity for quantity in varied if quantity.family != "recruitment"]
        rng = np.random.default_rng(seed)
        slices = rng.permuted(np.tile(np.arange(draws) + 0.5, (len(self._varied), 1)), axis=1)
        #: [draw, quantity]: each over its present value. Draw 0 changes nothing.
        self.relative = np.vstack([np.ones(len(slices)), 1 + span * (2 * slices.T / draws - 1)])
        self.exact = not self._varied
        self._exponents = lru_cache(maxsize=_MOST_REMEMBERED)(self._measure)

    @cached_property
    def _stepped(self) -> list[Chain]:
        return [self._chain.with_value(q, (q.value or 0) * (1 + _STEP)) for q in self._varied]

    def _measure(self, case: Case) -> Floats:
        """[quantity, 2]."""
        central = _mortalities(self._chain.fate(case))
        exponents = np.zeros((len(self._varied), 2))
        for n, quantity in enumerate(self._varied):
            if quantity.season in (None, case.season) and central.max() > 1e-9:
                stepped = _mortalities(self._stepped[n].fate(case))
                exponents[n] = np.log(stepped / central) / np.log1p(_STEP)
        return exponents

    def survival(self, case: Case, draws: Rows) -> Floats:
        """[2, draw]: %S/R as a fraction, then the same with fishing alone."""
        fate = self._chain.fate(case)
        survival = np.array([[fate.survival], [fate.survival_fishing_alone]])
        if not draws.any():
            return survival.repeat(len(draws), axis=1)
        drawn = survival ** np.exp(np.log(self.relative[draws]) @ self._exponents(case)).T
        return np.array([drawn[0], drawn.max(axis=0)])


def _mortalities(fate: Fate) -> Floats:
    survival = np.maximum([fate.survival, fate.survival_fishing_alone], 1e-300)
    return np.maximum(-np.log(survival), 1e-9)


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
        recent = season_years >= season_years[-RECENT_YEARS:][0]
        weights[years > season_years[-1]] = recent / recent.sum()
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
    def __init__(self, member: Member, sampler: Sampler, seed: int = 1) -> None:
        self._id, self.name, self._chain = member.id, member.name, Chain(member.inputs)
        self.covered = frozenset(self._chain.season_years.tolist())
        linked = member.inputs.recruits
        self._years = self._chain.season_years if linked is None else linked.years
        kg = self._chain.season_kg if linked is None else linked.kg
        self._in_kg = not np.isnan(kg).any()
        self._kg, self._recruitment = kg, sampler.recruitment(linked, self._years, self.name)
        self._passages: dict[tuple[object, ...], tuple[tuple[int, int], Passage]] = {}
        self._span = (max(self.covered), max(self.covered))
        is_fishery = self._chain.estuary.gears.is_fishery
        shown: dict[Impact, bool] = {
            "glass_eel_fishing": bool(is_fishery.any()),
            "intakes": not is_fishery.all(),
        }
        self.assessed = frozenset(impact for impact, given in shown.items() if given)
        self._spread, self._drawn = Spread(self._chain, sampler.count, seed), None
        if not self._spread.exact:
            self._drawn = sampler.sample(
                "estuary",
                T("Parameters of the estuary"),
                100 * self._spread.survival(self._chain.own_cases(())[-1], sampler.rows)[0],
                owner=self.name,
                node=member.id,
                parameter="range_percent",
                unit="%S/R",
                advice=T("Record the daily catch and effort, then calibrate the estuary."),
            )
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
        asked = repr([(m.kind, m.values, m.start_year) for m in measures])
        key = (asked, timeline, rows.tobytes())
        # Habitats ask for different years, and one passage over all of them serves each.
        first, last = self._span = (
            min(self._span[0], int(years.min())),
            max(self._span[1], int(years.max())),
        )
        span, found = self._passages.get(key, (None, None))
        if found is None or span != (first, last):
            if len(self._passages) > _PASSAGES_KEPT:
                self._passages.clear()
            found = self._passage(measures, timeline, np.arange(first, last + 1), rows)
            self._passages[key] = ((first, last), found)
        return Passage(*(by_year[:, years - first] for by_year in found))

    def _passage(
        self, measures: Sequence[Measure], timeline: Timeline, years: Years, rows: Rows
    ) -> Passage:
        # Only a quota makes the share that gets through depend on how many come.
        quota = any(measure.kind == measuring.QUOTA for measure in measures)

        def recruits_kg(kg: Floats) -> Floats:
            if not (self._in_kg or quota):
                return timeline.recruitment_factor(years)
            future = np.median(kg[-_LEVEL_YEARS:])
            return np.interp(years, self._years, kg, right=future) * timeline.recruitment_factor(
                years
            )

        chain, central_kg = self._chain, recruits_kg(self._kg)
        central = chain.passage(measures, years, central_kg, timeline.year)
        draws = self._drawn.draw(rows) if self._drawn else np.zeros(1, np.intp)
        survival = usual = np.array([central.survival, central.survival_fishing_alone])[:, None]
        if draws.any():
            survival = np.zeros((2, len(draws), len(years)))
            for case, at, weight in chain.cases(measures, years, central_kg, timeline.year):
                survival[:, :, at] += self._spread.survival(case, draws)[..., None] * weight
        if quota and ((factors := self._recruitment(rows)) != 1).any():
            each = [
                chain.passage(measures, years, recruits_kg(self._kg * f), timeline.year)
                for f in factors
            ]
            drawn = np.array([[d.survival, d.survival_fishing_alone] for d in each]).swapaxes(0, 1)
            survival = np.minimum(survival * drawn / np.maximum(usual, 1e-300), 1)
        return Passage(survival[0], survival[1], central.catch_kg.T)
