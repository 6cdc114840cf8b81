"""The works at dams that bring most silver eels to the sea, within a number and a budget.

What leaves a dam depends only on the works at it and above it, and more is always better further
down. So it is enough to keep, for the water above each dam, the plans that no other beats on all
of number, cost and silver eels. These lists are joined from the sources to the sea.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Integers
from eeldesk.models.river.model.network import Network

#: A longer list of plans is thinned, and what that may lose is added up.
MOST_PLANS = 1000
_COST_STEPS = 512
#: Differences smaller than this share are rounding.
_ROUNDING = 1e-12


class Work(NamedTuple):
    """One thing that could be done at one dam."""

    dam: int
    cost: float
    #: The share of the silver eels that the dam then lets through.
    passing: float
    opens: bool


@dataclass(frozen=True)
class Dams:
    """A river as it is today. Arrays are by dam."""

    network: Network
    #: The silver eels that its own reach gives if young eels get there; then those with no dam.
    produced: Floats
    passing: Floats
    impassable: Flags

    def escapement(self, works: Sequence[Work] = ()) -> float:
        """Equation M7."""
        passing, closed = self.passing.copy(), self.impassable.copy()
        for work in works:
            passing[work.dam] = work.passing
            closed[work.dam] &= not work.opens
        return float(self.produced @ self.network.to_the_sea(passing * ~closed))


class Best(NamedTuple):
    #: Places in the list of works.
    chosen: list[int]
    #: No other choice brings more than this many more silver eels to the sea. 0 if it is exact.
    shortfall: float


class _Plans(NamedTuple):
    """Arrays are by plan."""

    dams: Integers
    cost: Floats
    eels: Floats
    #: [plan, slot]: its works, then -1.
    works: Integers

    def take(self, kept: Integers) -> "_Plans":
        return _Plans(self.dams[kept], self.cost[kept], self.eels[kept], self.works[kept])


def _unbeaten(dams: Integers, cost: Floats, eels: Floats) -> Integers:
    """Of plans that are alike, the first is kept."""
    order = np.lexsort((dams, -eels, cost))
    dams, eels = dams[order], eels[order]
    as_few = np.where(dams <= np.arange(dams.max() + 1)[:, None], eels, -1.0)
    best_before = np.maximum.accumulate(as_few, axis=1)[dams[1:], np.arange(len(eels) - 1)]
    return order[np.r_[True, eels[1:] > best_before * (1 + _ROUNDING)]]


def _not_clearly_beaten(dams: Integers, cost: Floats, eels: Floats) -> Integers:
    """A quick first pass, with no sort: it drops what a plan of a cheaper step of cost beats."""
    step = (cost * (_COST_STEPS / max(cost.max(), 1e-300))).astype(np.int64)
    best = np.full((dams.max() + 1, _COST_STEPS + 2), -1.0)
    np.maximum.at(best.reshape(-1), dams * best.shape[1] + step + 1, eels)
    best = np.maximum.accumulate(np.maximum.accumulate(best, axis=0), axis=1)
    return np.flatnonzero(eels > best[dams, step])


class _Search:
    def __init__(self, most: int, budget: float, most_plans: int) -> None:
        self._most, self._budget, self._most_plans = most, budget * (1 + _ROUNDING), most_plans
        self.shortfall = 0.0

    def nothing(self, eels: float) -> _Plans:
        works = np.full((1, self._most), -1, np.int64)
        return _Plans(np.zeros(1, np.int64), np.zeros(1), np.array([eels]), works)

    def joined(self, one: _Plans, other: _Plans) -> _Plans:
        """The plans for two branches together."""
        for plans, idle in ((one, other), (other, one)):
            if len(idle.dams) == 1 and not idle.dams[0]:
                return plans._replace(eels=plans.eels + idle.eels[0])
        allowed = one.dams[:, None] + other.dams <= self._most
        a, b = np.nonzero(allowed & (one.cost[:, None] + other.cost <= self._budget))
        dams, cost = one.dams[a] + other.dams[b], one.cost[a] + other.cost[b]
        eels = one.eels[a] + other.eels[b]
        kept = _not_clearly_beaten(dams, cost, eels) if len(a) > _COST_STEPS else np.arange(len(a))
        kept = kept[_unbeaten(dams[kept], cost[kept], eels[kept])]
        works = -np.sort(-np.hstack([one.works[a[kept]], other.works[b[kept]]]), axis=1)
        return self._thinned(_Plans(dams[kept], cost[kept], eels[kept], works[:, : self._most]))

    def through(
        self, above: _Plans, passing: float, closed: bool, works: Sequence[tuple[int, Work]]
    ) -> _Plans:
        """Equation M8: the plans below a dam, from those above it."""
        found = [self.nothing(0) if closed else above._replace(eels=above.eels * passing)]
        for number, work in works:
            if work.opens or not closed:
                fits = (above.dams < self._most) & (above.cost + work.cost <= self._budget)
                dams, cost, eels, chosen = above.take(np.flatnonzero(fits))
                chosen[np.arange(len(dams)), dams] = number
                found.append(_Plans(dams + 1, cost + work.cost, eels * work.passing, chosen))
        if len(found) == 1:
            return found[0]
        plans = _Plans(*map(np.concatenate, zip(*found, strict=True)))
        return self._thinned(plans.take(_unbeaten(*plans[:3])))

    def _thinned(self, plans: _Plans) -> _Plans:
        """Of the plans with as many dams and nearly as many eels, keeps the cheapest. A dam only
        ever lowers a difference, so the sea loses no more than is lost here."""
        if len(plans.dams) <= self._most_plans:
            return plans
        steps = max(self._most_plans // (2 * self._most), 1)
        # Among the unbeaten plans of one number, cost rises with the eels.
        plans = plans.take(np.lexsort((plans.eels, plans.dams)))
        step = ((plans.eels - plans.eels.min()) / np.ptp(plans.eels) * 2 * steps).astype(np.int64)
        is_first = np.r_[True, (np.diff(step) != 0) | (np.diff(plans.dams) != 0)]
        self.shortfall += float((plans.eels - plans.eels[is_first][np.cumsum(is_first) - 1]).max())
        return plans.take(np.flatnonzero(is_first))


def best_works(
    dams: Dams,
    works: Sequence[Work],
    most: int,
    budget: float = np.inf,
    report: Callable[[float], None] = lambda share: None,
    most_plans: int = MOST_PLANS,
) -> Best:
    """At most one work a dam, at ``most`` dams. With no budget, cost only decides between two
    works at one dam that do equally well."""
    network, search = dams.network, _Search(most, budget, most_plans)
    at_dam: dict[int, list[tuple[int, Work]]] = {}
    for number, work in sorted(enumerate(works), key=lambda pair: pair[1].cost):
        counted = work if np.isfinite(budget) else work._replace(cost=0.0)
        at_dam.setdefault(work.dam, []).append((number, counted))
    above = [search.nothing(eels) for eels in dams.produced.tolist()]
    for done, dam in enumerate(reversed(network.upwards)):
        report(done / len(dams.passing))
        below, closed = network.below[dam], bool(dams.impassable[dam])
        plans = search.through(above[dam], dams.passing[dam], closed, at_dam.get(dam, ()))
        above[below], above[dam] = search.joined(above[below], plans), search.nothing(0)
    at_sea = above[-1]
    best = np.flatnonzero(at_sea.eels >= at_sea.eels.max() * (1 - _ROUNDING))
    chosen = at_sea.works[best[np.lexsort((at_sea.dams[best], at_sea.cost[best]))[0]]]
    return Best(sorted(chosen[chosen >= 0].tolist()), search.shortfall)


def in_order(dams: Dams, works: Sequence[Work]) -> list[int]:
    """Each work in turn is the one that adds most for its cost, or that adds most if a cost is
    not known. Of those that add nothing yet, the lowest comes first."""
    depth = {dam: place for place, dam in enumerate(dams.network.upwards)}
    by_cost = all(work.cost > 0 for work in works)
    left, order = sorted(range(len(works)), key=lambda n: depth[works[n].dam]), list[int]()
    while left:
        done = [works[n] for n in order]
        gains = np.array([dams.escapement([*done, works[n]]) for n in left]) - dams.escapement(done)
        order.append(
            left.pop(int(np.argmax(gains / [works[n].cost if by_cost else 1 for n in left])))
        )
    return order
