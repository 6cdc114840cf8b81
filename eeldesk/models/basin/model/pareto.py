"""The search for a trade-off front over a grid: a Pareto local search."""

import itertools
import math
from collections.abc import Callable, Sequence

import numpy as np

#: A step of each lever.
Point = tuple[int, ...]
#: The loss, to keep low, and the gain, to keep high.
Score = tuple[float, float]

_BATCH = 25
_SCATTERED_SHARE = 0.15
_MOST_MISSES = 3000


class Search:
    def __init__(
        self, levels: Sequence[int], score: Callable[[list[Point]], list[Score]], seed: int
    ) -> None:
        self._top, self._score = np.array(levels) - 1, score
        self._rng = np.random.default_rng(seed)
        self.size = math.prod(levels)
        self.scores: dict[Point, Score] = {}

    def _try(self, points: Sequence[Point]) -> None:
        new = [point for point in dict.fromkeys(points) if point not in self.scores]
        for start in range(0, len(new), _BATCH):
            batch = new[start : start + _BATCH]
            self.scores.update(zip(batch, self._score(batch), strict=True))

    def front(self) -> list[Point]:
        """The points that no other beats on both counts, by rising loss. Ties go to the mildest."""
        found: list[Point] = []
        for point in sorted(
            self.scores, key=lambda p: (self.scores[p][0], -self.scores[p][1], sum(p))
        ):
            if not found or self.scores[point][1] > self.scores[found[-1]][1]:
                found.append(point)
        return found

    def try_all(self) -> None:
        self._try(list(itertools.product(*(range(top + 1) for top in self._top))))

    def explore(self, budget: int) -> None:
        """Try the ends of the ranges and some points anywhere, then work along the front."""
        count = max(int(_SCATTERED_SHARE * budget) // 2, 1)
        shape = (count, len(self._top))
        ends = self._top * self._rng.integers(0, 2, shape)
        anywhere = self._rng.integers(0, self._top + 1, shape)
        self._try(list(map(tuple, np.vstack([0 * self._top, self._top, ends, anywhere]).tolist())))
        self.improve(budget, self.spread_along_front)

    def spread_along_front(self) -> list[Point]:
        """Even in gain, so that gaps in the front get as much care as its crowded parts."""
        front = self.front()
        gains = np.array([self.scores[point][1] for point in front])
        wanted = np.linspace(gains[0], gains[-1], 4 * len(front))
        return [*front, *(front[at] for at in np.abs(gains - wanted[:, None]).argmin(1))]

    def near_gain(self, gain: float, count: int = 6) -> list[Point]:
        return sorted(self.front(), key=lambda point: abs(self.scores[point][1] - gain))[:count]

    def improve(self, budget: int, parents: Callable[[], list[Point]]) -> None:
        """Move one or two levers of a parent, until ``budget`` points have been tried in all."""
        while len(self.scores) < budget:
            chosen, batch = parents(), set[Point]()
            for misses in range(_MOST_MISSES):
                child = np.array(chosen[self._rng.integers(len(chosen))])
                moved = self._rng.permutation(len(child))[: self._rng.integers(1, 3)]
                # Steps lengthen as the neighbourhood runs out.
                steps = self._rng.geometric(0.5 / (1 + misses / 200), len(moved))
                child[moved] += steps * self._rng.choice((-1, 1), len(moved))
                if (point := tuple(np.clip(child, 0, self._top).tolist())) not in self.scores:
                    batch.add(point)
                if len(batch) == min(_BATCH, budget - len(self.scores)):
                    break
            if not batch:
                return
            self._try(sorted(batch))
