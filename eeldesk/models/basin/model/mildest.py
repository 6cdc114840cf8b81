"""The search for the cheapest point of a grid whose score reaches 1.

Costs add up over levers; scores do not, since dams in a row multiply and habitats add. So each
step measures what every lever does alone around the present point, solves the knapsack problem
that those effects define, and tries its best answers on the real score. Nothing is random.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.models.basin.model.pareto import Point

_TINY = 1e-9
_BEAM = 200
_MOST_STEPS = 12
_MOST_PAIRED = 150
_NEAR_MISSES = 12


class Lever(NamedTuple):
    #: For each option. The first is the cheapest.
    costs: Floats
    #: About how much of the lever's whole gain each option gives.
    effects: Floats
    #: Whether the score is a straight line of `effects`, so that its two ends tell all.
    straight: bool = False


class Mildest:
    """``score`` is asked again for the same points: it should remember them."""

    def __init__(self, levers: Sequence[Lever], score: Callable[[Point], float]) -> None:
        self._levers, self._score = levers, score
        self._costs = np.full((len(levers), max(len(x.costs) for x in levers)), np.inf)
        for costs, lever in zip(self._costs, levers, strict=True):
            costs[: len(lever.costs)] = lever.costs
        self.weakest: Point = (0,) * len(levers)
        self.strongest: Point = tuple(int(lever.effects.argmax()) for lever in levers)

    def cost(self, point: Point) -> float:
        return float(self._costs[np.arange(len(point)), point].sum())

    def passes(self, point: Point) -> bool:
        return self._score(point) >= 1

    def _rank(self, point: Point) -> tuple[bool, float]:
        passes = self.passes(point)
        return not passes, self.cost(point) if passes else -self._score(point)

    def descend(self, start: Point, held: int | None = None, steps: int = _MOST_STEPS) -> Point:
        """A point that no step improves, leaving the lever ``held`` as it is."""
        best = start
        for _ in range(steps):
            found = min(self._proposals(best, held), key=self._rank, default=best)
            if self._rank(found) >= self._rank(best):
                break
            best = found
        return best

    def best_of(self, starts: Sequence[Point]) -> Point:
        return min(map(self.descend, dict.fromkeys(starts)), key=self._rank)

    def shake(self, best: Point, go_on: Callable[[], bool]) -> Point:
        """Do without each lever in use, then take each other in full, and let the rest adapt."""
        improved = True
        while improved:
            improved = False
            spent = self._costs[np.arange(len(best)), best] - self._costs[:, 0]
            for at in np.argsort(-spent, kind="stable").tolist():
                for option in (0, self.strongest[at]):
                    if not go_on():
                        return best
                    if option == best[at] or self._costs[at, option] >= self.cost(best):
                        continue
                    found = self.descend(_moved(best, at, option), held=at)
                    if self._rank(found) < self._rank(best):
                        best, improved = self.descend(found), True
        return best

    def trade_offs(self, around: Point, count: int) -> list[Point]:
        """Efficient points from the weakest to the strongest, as seen from ``around``."""
        gains = self._scores_alone(around, None)
        path = _path(self._costs, gains - self._score(around))[0]
        return [path[at] for at in np.unique(np.linspace(0, len(path) - 1, count).astype(int))]

    def _scores_alone(self, point: Point, fixed_lever: int | None) -> Floats:
        """[lever, option]: the score if that lever alone moved. NaN where it may not."""
        scores = np.full(self._costs.shape, np.nan)
        for at, (lever, now) in enumerate(zip(self._levers, point, strict=True)):
            if at == fixed_lever:
                scores[at, now] = self._score(point)
                continue
            top = self.strongest[at]
            probed = {0, now, top}
            if not lever.straight:
                probed |= {max(now - 1, 0), min(now + 1, top), top // 2}
            options = sorted(probed, key=lambda option: lever.effects[option])
            known = [self._score(_moved(point, at, option)) for option in options]
            scores[at, : len(lever.costs)] = np.interp(lever.effects, lever.effects[options], known)
        return scores

    def _proposals(self, point: Point, fixed_lever: int | None) -> Iterator[Point]:
        scores, now = self._scores_alone(point, fixed_lever), max(self._score(point), _TINY)
        ceiling = self.cost(point) if now >= 1 else np.inf
        # Once as if the levers' effects multiplied, and once as if they added up.
        for gains, needed in (
            (np.log(np.maximum(scores, _TINY) / now), -np.log(now)),
            (scores - now, 1 - now),
        ):
            path, gained, prices = _path(self._costs, gains)
            at = min(int(np.searchsorted(gained, needed)), len(path) - 1)
            regrets = np.nan_to_num(self._costs - prices[at] * gains, nan=np.inf, posinf=np.inf)
            regrets -= regrets.min(1, keepdims=True)
            for points, reached in ((path, gained), _knapsack(self._costs, gains, regrets)):
                cheaper = int(np.searchsorted([self.cost(p) for p in points], ceiling))
                guess = int(np.searchsorted(reached, needed))
                if found := self._first_passing(points[:cheaper], guess):
                    yield found
            if now >= 1:
                swaps = _swaps(point, self._costs, gains, regrets, needed)
                yield from (swap for swap in swaps if self.passes(swap))

    def _first_passing(self, points: Sequence[Point], guess: int) -> Point | None:
        """Of points of rising score, striding out from ``guess``. Failing that, the last."""
        failed, passed, stride = -1, len(points), 1
        while passed - failed > 1:
            at = guess if failed < guess < passed else (failed + passed) // 2
            at = min(guess, passed - 1) if stride == 1 else at
            if self.passes(points[at]):
                passed, guess = at, at - stride
            else:
                failed, guess = at, at + stride
            stride *= 2
        return points[min(passed, len(points) - 1)] if points else None


def _moved(point: Point, at: int, option: int) -> Point:
    return (*point[:at], option, *point[at + 1 :])


def _path(costs: Floats, gains: Floats) -> tuple[list[Point], Floats, Floats]:
    """Taking the best gain for the money each time: the points, their gains and the price paid."""
    start = np.where(np.isnan(gains), np.inf, costs).argmin(1).tolist()
    steps = []
    for at, now in enumerate(start):
        price = 0.0
        while (better := np.flatnonzero(gains[at] > gains[at, now] + _TINY)).size:
            more = gains[at, better] - gains[at, now]
            prices = (costs[at, better] - costs[at, now]) / more
            best = int(prices.argmin())
            now, price = int(better[best]), max(price, float(prices[best]))
            steps.append((price, at, now, float(more[best])))
    steps.sort(key=lambda step: step[0])
    points = [tuple(start)]
    for _, at, option, _ in steps:
        points.append(_moved(points[-1], at, option))
    first = gains[np.arange(len(start)), start].sum()
    gained = first + np.cumsum([0, *(step[3] for step in steps)])
    return points, gained, np.array([0, *(step[0] for step in steps)])


def _knapsack(costs: Floats, gains: Floats, regrets: Floats) -> tuple[list[Point], Floats]:
    """The unbeaten mixes of least regret, by rising cost, and their gains.

    An option's regret is what it costs over its lever's best, once its gain is sold at one price.
    """
    totals, chosen = np.zeros((3, 1)), np.zeros((1, len(costs)), int)
    # The levers that leave most room for choice come last, so that the beam keeps their options.
    for at in np.argsort(-np.sort(regrets, axis=1)[:, min(1, costs.shape[1] - 1)], kind="stable"):
        options = _unbeaten(costs[at], np.nan_to_num(gains[at], nan=-np.inf))
        own = np.array([costs[at], gains[at], regrets[at]])[:, options]
        totals = (totals[:, :, None] + own[:, None]).reshape(3, -1)
        kept = _unbeaten(totals[0], totals[1])
        kept = kept[np.sort(np.argsort(totals[2, kept], kind="stable")[:_BEAM])]
        totals, chosen = totals[:, kept], chosen[kept // len(options)]
        chosen[:, at] = options[kept % len(options)]
    return list(map(tuple, chosen.tolist())), totals[1]


def _unbeaten(costs: Floats, gains: Floats) -> np.ndarray:
    order = np.lexsort((-gains, costs))
    before = np.r_[-np.inf, np.maximum.accumulate(gains[order])[:-1]]
    return order[gains[order] > before]


def _swaps(
    point: Point, costs: Floats, gains: Floats, regrets: Floats, needed: float
) -> Iterator[Point]:
    """The cheaper points, one or two levers away, that come nearest to passing."""
    levers = np.arange(len(point))
    likely = np.argsort(regrets, axis=None, kind="stable")[:_MOST_PAIRED]
    at, option = np.unravel_index(likely[np.isfinite(regrets.flat[likely])], regrets.shape)
    # Two moves that change nothing let any lever move alone.
    at, option = np.r_[at, levers[:2]], np.r_[option, point[:2]]
    extra, gain = costs[at, option] - costs[levers, point][at], gains[at, option]
    idle = option == np.array(point)[at]
    first, second = np.nonzero(
        (at[:, None] != at) & (extra[:, None] + extra < 0) | ((extra < 0)[:, None] & idle)
    )
    order = np.argsort(-(gain[first] + gain[second]), kind="stable")
    found: dict[Point, None] = {}
    for a, b in zip(first[order], second[order], strict=True):
        if len(found) == _NEAR_MISSES or gain[a] + gain[b] < needed - 0.03:
            break
        swap = _moved(_moved(point, int(at[b]), int(option[b])), int(at[a]), int(option[a]))
        found[swap] = None
    yield from found
