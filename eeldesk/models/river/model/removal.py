"""How many eels a site held, from the catches of its passes."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, log_expit, logit

from eeldesk.core.arrays import Flags, Floats
from eeldesk.core.habitat.equations import END

#: The efficiency is fitted if this many operations caught eels and had several passes.
LEAST_SPLIT = 5
_ASSUMED_SPREAD = 0.7
#: The bounds of the law's mean and of its standard deviation.
_MEANS, _SPREADS = (-5.0, 12.0), (0.2, 1.5)
_MEAN_STEP = 0.1
#: With a larger standard error of the mean, the passes alone cannot tell the efficiency.
_MOST_ERROR = 0.35
#: The mean then departs from the assumed one by Student's t, of this scale and degrees of freedom.
_ASSUMED_ERROR, _ASSUMED_FREEDOM = 0.7, 4
#: The values of logit e over which it is integrated out.
_LOGITS = np.arange(-9, 16, 0.025)
#: Keeps a product of two chances above the smallest number that a float holds.
_LEAST_LOG = -340
_ALL = slice(None)


def carle_strub(catches: Floats) -> Floats:
    """Carle and Strub's (1978) estimate, from [operation, pass] with NaN after the last pass.

    It is the smallest whole N at which the weighted likelihood falls. That likelihood has one
    peak, so the search doubles and then halves. Where two values of N tie, either is right, and
    rounding chooses.
    """
    fished = ~np.isnan(catches)
    later = np.where(fished, fished.sum(1)[:, None] - 1 - np.arange(catches.shape[1]), 0)
    passes, total, x = fished.sum(1), np.nansum(catches, 1), np.nansum(later * catches, 1)

    def falls(n: Floats) -> Flags:
        missed = (passes * n - x)[:, None] + later
        terms = np.where(fished, (missed - total[:, None] + 1) / (missed + 2), 1)
        ratio: Floats = (n + 1) / (n - total + 1) * terms.prod(1)
        return ratio < 1

    low, high = total - 1, total.copy()
    while (short := ~falls(high) & (total > 0)).any():
        low, high = np.where(short, high, low), np.where(short, 2 * high + 1, high)
    while (wide := high - low > 1).any():
        middle = np.where(wide, (low + high) // 2, high)
        enough = falls(middle) | ~wide
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return high


def _splits(catches: Floats, lumped: Flags) -> Floats:
    """[operation, 3]: all that its likelihood depends on. These are its passes, its catch, and the
    passes that its eels escaped before they were caught. A catch of unknown split counts as 0."""
    known = np.nan_to_num(catches) * ~lumped[:, None]
    escaped = known @ np.arange(catches.shape[1])
    return np.stack([(~np.isnan(catches)).sum(1), known.sum(1), escaped], 1)


def _share_caught(passes: Floats) -> Floats:
    """[operation, efficiency]: P = 1 − (1 − e)^k."""
    table = -np.expm1(np.arange(1, passes.max() + 1)[:, None] * log_expit(-_LOGITS))
    shares: Floats = table[passes.astype(int) - 1]
    return shares


def split_likelihood(splits: Floats) -> Floats:
    """Equation 1, [operation, efficiency]: the chance of a catch's split among its passes, over
    that at the likeliest efficiency."""
    passes, caught, escaped = splits.T
    log = caught[:, None] * (log_expit(_LOGITS) - np.log(_share_caught(passes)))
    log += escaped[:, None] * log_expit(-_LOGITS)
    likelihood: Floats = np.exp(np.maximum(log - log.max(1, keepdims=True), _LEAST_LOG))
    return likelihood


def _law(mean: Floats | float, spread: float) -> Floats:
    """[efficiency, mean]: how common each efficiency is among operations."""
    log = -(((_LOGITS[:, None] - mean) / spread) ** 2) / 2
    weights = np.exp(np.maximum(log, _LEAST_LOG))
    law: Floats = weights / weights.sum(0)
    return law


class Efficiency(NamedTuple):
    """The normal law of logit e over operations."""

    mean: float
    spread: float
    #: The standard error of the mean, or None if it is assumed.
    error: float | None = None


def fitted_efficiency(likelihood: Floats, operations: Floats, assumed_mean: float) -> Efficiency:
    """Equation 2: the law under which the splits are likeliest. Each is that of so many
    ``operations``.

    A few catches that do not fall are likeliest at an efficiency of 0, and a few that end with the
    first pass at one of 100%. Where the splits say so little, the ``assumed_mean`` has a say too.
    """

    def deviance(law: Floats) -> float:
        return float(-2 * operations @ np.log(likelihood @ _law(law[0], law[1])[:, 0]))

    def with_the_assumed(law: Floats) -> float:
        apart = ((law[0] - assumed_mean) / _ASSUMED_ERROR) ** 2 / _ASSUMED_FREEDOM
        return deviance(law) + (_ASSUMED_FREEDOM + 1) * float(np.log1p(apart))

    alone = _likeliest(deviance)
    return alone if (alone.error or 0) <= _MOST_ERROR else _likeliest(with_the_assumed)


def _likeliest(deviance: Callable[[Floats], float]) -> Efficiency:
    # A coarse look first, since large catches make the likelihood flat far from its peak.
    start = min((np.array([mean, _ASSUMED_SPREAD]) for mean in range(-3, 11)), key=deviance)
    best = minimize(deviance, start, method="L-BFGS-B", bounds=(_MEANS, _SPREADS)).x
    step = np.array([0.05, 0])
    curvature = (deviance(best + step) + deviance(best - step) - 2 * deviance(best)) / step[0] ** 2
    return Efficiency(float(best[0]), float(best[1]), float(np.sqrt(2 / max(curvature, 2))))


def eels_per_eel_caught(likelihood: Floats, passes: Floats, law: Floats) -> Floats:
    """Equation 3, [operation, mean]: 1 / E[P], given each operation's own split."""
    ratio: Floats = (likelihood @ law) / ((likelihood * _share_caught(passes)) @ law)
    return ratio


class Passes:
    """The catches of every operation, and the eels that they stand for."""

    def __init__(
        self,
        catches: Floats,
        assumed: float,
        lumped: Flags | None = None,
        used: Flags | slice = _ALL,
    ) -> None:
        """``catches`` is [operation, pass], with NaN after the last pass. Of the ``lumped``
        operations only the total is known. All show the efficiency, which is ``assumed`` if too
        few do, but only the ``used`` ones are kept."""
        splits = _splits(catches, np.zeros(len(catches), bool) if lumped is None else lumped)
        is_split = (splits[:, 0] > 1) & (splits[:, 1] > 0)
        # Many operations have the same catches, and are worked once.
        distinct, kind = np.unique(splits, axis=0, return_inverse=True)
        self._passes, self._likelihood = distinct[:, 0], split_likelihood(distinct)
        self.law = Efficiency(float(np.clip(logit(assumed), *_MEANS)), _ASSUMED_SPREAD)
        if is_split.sum() >= LEAST_SPLIT:
            operations = np.bincount(kind, is_split).astype(float)
            self.law = fitted_efficiency(self._likelihood, operations, self.law.mean)
        self._catches, self._kind = catches[used], kind[used]
        #: By operation.
        self.passes, self.caught = splits[used, 0], np.nansum(self._catches, 1)
        #: Whether its catch says anything of the efficiency.
        self.is_split: Flags = is_split[used]

    @property
    def is_fitted(self) -> bool:
        return self.law.error is not None

    @property
    def efficiency(self) -> float:
        """That of the median operation."""
        return float(expit(self.law.mean))

    @cached_property
    def _by_mean(self) -> tuple[Floats, Floats]:
        """Equation 3 at a ladder of means, between which the draws are interpolated."""
        steps = np.arange(*((np.array(_MEANS) - self.law.mean) // _MEAN_STEP + (0, 2)))
        means = self.law.mean + _MEAN_STEP * steps
        law = _law(means, self.law.spread)
        return means, eels_per_eel_caught(self._likelihood, self._passes, law)

    def eels(self, efficiency: Floats) -> Floats:
        """[operation, row]: the eels that the site held, at each median efficiency."""
        means, ratios = self._by_mean
        place = np.interp(logit(efficiency), means, np.arange(len(means)))
        below = np.minimum(place.astype(int), len(means) - 2)
        part = place - below
        ratio = ratios[:, below] * (1 - part) + ratios[:, below + 1] * part
        eels: Floats = self.caught[:, None] * ratio[self._kind]
        return eels

    def limits(self) -> tuple[Floats, Floats]:
        """By operation: the 95% interval of its eels, or NaN if it caught none.

        At a known efficiency, the eels missed are negative binomial. Over the efficiencies that
        the split allows, they are taken to be log-normal, with the same mean and variance.
        """
        weights = self._likelihood * _law(self.law.mean, self.law.spread)[:, 0]
        weights /= weights.sum(1, keepdims=True)
        odds = 1 / _share_caught(self._passes) - 1
        first, second = ((weights * odds**n).sum(1)[self._kind] for n in (1, 2))
        caught = np.where(self.caught > 0, self.caught, np.nan)
        mean = np.maximum(caught * first, 1e-12)
        variance = caught * (first + second) + caught**2 * np.maximum(second - first**2, 0)
        spread = np.sqrt(np.log1p(variance / mean**2))
        low, high = (mean * np.exp(end * spread - spread**2 / 2) for end in (-END, END))
        return caught + np.floor(low), caught + np.ceil(high)

    def carle_strub(self) -> Floats:
        """By operation, for comparison. NaN where the catch is not split among passes."""
        estimates = np.full(len(self.caught), np.nan)
        estimates[self.is_split] = carle_strub(self._catches[self.is_split])
        return estimates
