"""The least-squares fit of Lambert et al. 2006, section 2.3, for many samples at once.

At a given mortality the cumulative structure is a mixture of the female and male structures, so
the cost is a parabola in the females' weight and the best female share has a closed form. That
leaves one dimension, where a grid finds every valley and a golden-section search descends each.

The trend, natural mortality and human mortality shape the lengths only through their sum. So
samples with their own trend and natural mortality share one grid, and differ in their bounds.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Floats
from eeldesk.models.lengths.model.equations import Biology

_GRID_POINTS = 120
#: The grid is evenly spaced in ln(H* + this), because the length structure changes at about that
#: pace.
_GRID_KNEE_PER_CM = 0.03
_GOLDEN_STEPS = 16
_MOST_VALLEYS = 3
_SHARE_STARTS = 7
_TINY = 1e-300


@dataclass(frozen=True)
class Bounds:
    """The range searched for each value. A value whose two bounds are equal is held fixed."""

    female_share: tuple[float, float] = (0.01, 0.99)
    mortality_per_cm: tuple[float, float] = (0.0, 1.0)


@dataclass(frozen=True)
class Observed:
    """The eels of one stage."""

    #: One sample a row, one length class a column.
    counts: Floats
    #: The position in `Biology.lengths_cm` where each class starts, and where the last one ends.
    edges: NDArray[np.int64]
    silver: bool = False

    @property
    def cumulative(self) -> Floats:
        return np.cumsum(self.counts, axis=-1) / self.counts.sum(-1, keepdims=True)

    def expected(self, biology: Biology, mortality_per_cm: Floats) -> Floats:
        """The cumulative number at the end of each class, by sex."""
        pristine = biology.pristine_silver if self.silver else biology.pristine_yellow
        first = self.edges[0]
        survival = biology.survival(mortality_per_cm, biology.exposure_cm[:, first:])
        cumulative = np.cumsum(pristine[:, first:] * survival, axis=-1) + _TINY
        if len(self.edges) - 1 == cumulative.shape[-1]:
            return cumulative
        return cumulative[..., self.edges[1:] - first - 1]


class Fit(NamedTuple):
    """One value for each sample."""

    female_share: Floats
    mortality_per_cm: Floats
    cost: Floats


class _Parabola(NamedTuple):
    """The cost of a stage as ``c − 2 b w + a w²``, where w is the females' part of the sample."""

    a: Floats
    b: Floats
    c: Floats
    males_per_female: Floats

    def cost(self, share: Floats) -> Floats:
        weight = share / (share + (1 - share) * self.males_per_female)
        return self.c + weight * (weight * self.a - 2 * self.b)

    def best_share(self, bounds: Bounds) -> Floats:
        weight = np.clip(self.b, 0, self.a) / (self.a + _TINY)
        females = weight * self.males_per_female
        return np.clip(females / (females + (1 - weight) + _TINY), *bounds.female_share)


class _Cost:
    """The sum of squares. Each stage is weighted by its number of eels over that of the first."""

    def __init__(self, biology: Biology, stages: Sequence[Observed]) -> None:
        trends, natural = np.ravel(biology.trend), np.ravel(biology.natural_mortality)
        if np.ndim(biology.trend):
            biology = replace(biology, trend=trends.min(), natural_mortality=natural.min())
        self.biology, self.stages = biology, stages
        rise = np.broadcast_to(trends - trends.min(), len(stages[0].counts))
        #: By sample: the mortality that its own trend and natural mortality add to `biology`'s.
        self.shift = (rise + natural - natural.min()) / biology.growth_cm_year
        # A silver eel bears natural mortality, but not the trend, over its last centimetre.
        self._silver_males = np.exp((biology.growth_ratio - 1) * rise / biology.growth_cm_year)
        self.observed = [stage.cumulative for stage in stages]
        self.weights = [stage.counts[0].sum() / stages[0].counts[0].sum() for stage in stages]

    def parabolas(self, mortality: Floats, rows: NDArray[np.intp] | None) -> list[_Parabola]:
        """The cost of every sample at every mortality, or of each of ``rows`` at its own."""
        found = []
        for stage, observed, weight in zip(self.stages, self.observed, self.weights, strict=True):
            expected = stage.expected(self.biology, mortality)
            totals = expected[..., -1:]
            females, males = np.moveaxis(expected / totals, -2, 0)
            gap = females - males
            if rows is None:
                b = observed @ gap.T - _dot(males, gap)
                c = _dot(observed, observed)[:, None] - 2 * observed @ males.T + _dot(males, males)
            else:
                residual = observed[rows] - males
                b, c = _dot(residual, gap), _dot(residual, residual)
            ratio = totals[:, 1, 0] / totals[:, 0, 0]
            if stage.silver:
                ratio = ratio * self._silver_males[np.s_[:, None] if rows is None else rows]
            found.append(_Parabola(weight * _dot(gap, gap), weight * b, weight * c, ratio))
        return found


def _dot(left: Floats, right: Floats) -> Floats:
    return np.einsum("ij,ij->i", left, right)


def _golden_section(cost: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """The minimum of each of many functions between its own limits, by golden-section search."""
    part = (3 - 5**0.5) / 2
    # The bracket runs from `near` to `far` in either direction, with the best point nearer `near`.
    near, far = low, high
    best = near + part * (far - near)
    least = cost(best)
    for _ in range(_GOLDEN_STEPS):
        trial = best + part * (far - best)
        value = cost(trial)
        better = value < least
        near, far = np.where(better, best, trial), np.where(better, far, near)
        best, least = np.where(better, trial, best), np.where(better, value, least)
    return best


def _profile(parabolas: list[_Parabola], bounds: Bounds) -> tuple[Floats, Floats]:
    """The best female share and its cost."""
    own = [parabola.best_share(bounds) for parabola in parabolas]
    if len(parabolas) == 1:
        return own[0], parabolas[0].cost(own[0])

    def cost(share: Floats) -> Floats:
        return parabolas[0].cost(share) + parabolas[1].cost(share)

    # The joint optimum lies between those of the two stages.
    low, high = np.minimum(*own), np.maximum(*own)
    starts = np.linspace(low, high, _SHARE_STARTS)
    start = np.take_along_axis(starts, cost(starts).argmin(0)[None], 0)[0]
    step = starts[1] - starts[0]
    refined = _golden_section(cost, np.maximum(start - step, low), np.minimum(start + step, high))
    share = np.where(cost(refined) < cost(start), refined, start)
    return share, cost(share)


def fit(biology: Biology, stages: Sequence[Observed], bounds: Bounds) -> Fit:
    """The global minimum of each sample: yellow eels, then perhaps silver.

    A `Biology.drawn` has one draw for each sample.
    """
    cost = _Cost(biology, stages)
    least_cm, most_cm = bounds.mortality_per_cm
    low, high = least_cm, most_cm + cost.shift.max()
    grid = np.geomspace(low + _GRID_KNEE_PER_CM, high + _GRID_KNEE_PER_CM, _GRID_POINTS)
    grid = np.r_[low, np.clip(grid[1:-1] - _GRID_KNEE_PER_CM, low, high), high]
    profile = _profile(cost.parabolas(grid, None), bounds)[1]

    walled = np.pad(profile, ((0, 0), (1, 1)), constant_values=np.inf)
    depth = np.where((profile < walled[:, :-2]) & (profile <= walled[:, 2:]), profile, np.inf)
    deepest = np.argpartition(depth, _MOST_VALLEYS, axis=1)[:, :_MOST_VALLEYS]
    rows, rank = np.nonzero(np.isfinite(np.take_along_axis(depth, deepest, 1)))
    at = deepest[rows, rank]

    refined = _golden_section(
        lambda mortality: _profile(cost.parabolas(mortality, rows), bounds)[1],
        grid[np.maximum(at - 1, 0)],
        grid[np.minimum(at + 1, len(grid) - 1)],
    )
    rows, mortality = np.r_[rows, rows], np.r_[grid[at], refined]
    mortality = np.clip(mortality - cost.shift[rows], least_cm, most_cm)
    # The bounds are candidates too, since the search would never reach them exactly.
    every = np.arange(len(cost.shift))
    rows = np.r_[every, every, rows]
    mortality = np.r_[np.repeat(bounds.mortality_per_cm, len(every)), mortality]
    share, least = _profile(cost.parabolas(mortality + cost.shift[rows], rows), bounds)
    order = np.lexsort((least, rows))
    best = order[np.unique(rows[order], return_index=True)[1]]
    return Fit(share[best], mortality[best], np.maximum(least[best], 0))


def cost_surface(
    biology: Biology, stages: Sequence[Observed], shares: Floats, mortalities: Floats
) -> Floats:
    """The first sample's cost, with a row for each female share."""
    parabolas = _Cost(biology, stages).parabolas(mortalities, np.zeros(len(mortalities), np.intp))
    return np.sum([parabola.cost(shares[:, None]) for parabola in parabolas], axis=0)


def resampled(stages: Sequence[Observed], times: int, rng: np.random.Generator) -> list[Observed]:
    """The first sample's eels, drawn again with replacement within each stage."""
    drawn = []
    for stage in stages:
        eels = stage.counts[0].sum()
        filled = np.flatnonzero(stage.counts[0])
        counts = np.zeros((times, stage.counts.shape[1]))
        counts[:, filled] = rng.multinomial(int(eels), stage.counts[0, filled] / eels, times)
        drawn.append(Observed(counts, stage.edges, stage.silver))
    return drawn
