"""The score that a plan reaches with a required probability, from few runs of all the draws.

The ratio of each draw's score to the central score changes slowly with a plan's measures. So the
ratios are regressed on the plans that were run with all their draws, and guessed for the others.
A plan is never chosen on a guess: it is first run with all its draws.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.models.basin.model.pareto import Point

_TINY = 1e-9
_RIDGE = 1e-4
#: Plans run in full count less beyond this distance, in shares of the levers' ranges.
_NEAR = 0.15


def assured(scores: Floats, probability_percent: float) -> float:
    """The highest score that both the central estimate (row 0) and that share of draws reach."""
    if len(scores) == 1:
        return float(scores[0])
    needed = int(np.ceil(probability_percent / 100 * (len(scores) - 1) - _TINY))
    return float(min(np.sort(scores[1:])[-needed], scores[0]))


def sure_to_fail(scores: Floats, probability_percent: float) -> bool:
    """Whether the central estimate (row 0) and that share of draws are under 1."""
    return assured(-scores, probability_percent) > -1


class Assurance:
    def __init__(
        self,
        central: Callable[[Point], float],
        drawn: Callable[[Point], Floats],
        features: Callable[[Point], Floats],
        probability_percent: float,
        ceiling: Callable[[Point], float] = lambda point: np.inf,
    ) -> None:
        """``ceiling`` is a further score, which has no draws."""
        self._ceiling = cache(ceiling)
        self._central, self._drawn, self._features = central, drawn, features
        self._probability_percent = probability_percent
        #: The assured score of each plan that was run with all its draws.
        self.known: dict[Point, float] = {}
        self._ratios: dict[Point, Floats] = {}
        self._guessed: dict[Point, float] = {}
        self._fit: tuple[Floats, Floats] | None = None

    def exact(self, point: Point) -> float:
        if point not in self.known:
            scores = self._drawn(point)
            self.known[point] = min(
                assured(scores, self._probability_percent), self._ceiling(point)
            )
            if scores[0] > _TINY:
                self._ratios[point] = np.log(np.maximum(scores, _TINY) / scores[0])
        return self.known[point]

    def focus(self, point: Point) -> None:
        """Fit the guesses to the plans run in full, and most closely to those near ``point``."""
        if not self._ratios:
            return
        centre = self._features(point)
        offsets = np.array([self._features(each) - centre for each in self._ratios])
        design = np.c_[np.ones(len(offsets)), offsets]
        weighted = design.T / (1 + (offsets**2).sum(1) / _NEAR**2) ** 1.5
        ridge = np.diag(np.r_[0, np.full(len(centre), _RIDGE)])
        ratios = np.array(list(self._ratios.values()))
        self._fit = centre, np.linalg.solve(weighted @ design + ridge, weighted @ ratios)
        self._guessed = {}

    def guess(self, point: Point) -> float:
        if point in self.known:
            return self.known[point]
        if self._fit is None:
            return min(self._central(point), self._ceiling(point))
        if point not in self._guessed:
            centre, slopes = self._fit
            ratios = slopes[0] + (self._features(point) - centre) @ slopes[1:]
            ratio = np.exp(assured(ratios, self._probability_percent))
            self._guessed[point] = min(self._central(point) * ratio, self._ceiling(point))
        return self._guessed[point]
