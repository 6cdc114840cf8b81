"""How far the sites that were fished may be from the water that they stand for.

Sites scatter around their reach's mean, and reaches around the river's, each with one coefficient
of variation. The production's logarithm errs by Student's t, so its draws lie evenly around it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import chdtri, stdtrit

from eeldesk.core.arrays import Floats, Integers
from eeldesk.models.river.model.sites import ALL_SITES, SiteSample, means

#: Until they show otherwise, sites are taken to have a coefficient of variation of 1. That
#: assumption weighs as much as this many sites.
_ASSUMED_SITES = 4
_LEAST_FREEDOM = 3
#: Log-normal weights of this spread have a variance of 1, as those of a bootstrap do.
_BOOTSTRAP = np.sqrt(np.log(2))


def squared_variation(values: Floats, group: Integers, assumed: float) -> float:
    """The squared coefficient of variation within groups.

    In n values of a gamma law it shows on average as c² / (1 + c² / n), since small samples miss
    the rare rich sites. This solves for c², with the ``assumed`` value as a few more sites.
    """
    _, group, sizes = np.unique(group, return_inverse=True, return_counts=True)
    mean = np.bincount(group, values) / sizes
    squares = np.bincount(group, (values / np.maximum(mean, 1e-300)[group] - 1) ** 2) * (mean > 0)
    freedom = ((sizes - 1) * (mean > 0)).sum() + _ASSUMED_SITES
    shown = squares.sum() + _ASSUMED_SITES * assumed
    return float(shown / (freedom - (squares / sizes).sum()))


def log_error(variance: float, freedom: float, scores: Floats) -> Floats:
    """Equation 30: the error in the logarithm of a production of this relative ``variance``.
    The draws take evenly spaced values of Student's t, in the order of their ``scores``."""
    ranks = np.argsort(np.argsort(scores))
    error: Floats = np.sqrt(np.log1p(variance)) * stdtrit(freedom, (ranks + 0.5) / len(ranks))
    return error


def trend_scores(eels: Floats, rows: int, rng: np.random.Generator) -> Floats:
    """[site, row]: the weight of each site's departures from the yearly index. They follow
    Student's t, which is wider where a few sites hold most of the ``eels``."""
    sites = eels.sum() ** 2 / max(eels @ eels, 1e-300)
    freedom = max(sites - 1, _LEAST_FREEDOM)
    surety = chdtri(freedom, (rng.permutation(rows) + 0.5) / rows) / freedom
    scores: Floats = rng.standard_normal((len(eels), rows)) / np.sqrt(surety)
    return scores


@dataclass(frozen=True)
class SiteErrors:
    sample: SiteSample
    #: By site: its recent silver kg a square metre, or what it would give if it were still fished.
    density: Floats
    reach_m2: Floats

    @cached_property
    def _group(self) -> Integers:
        """By site, from 0: the sites of a reach are one group, as are all those of a map's pool."""
        reach, apart = self.sample.reach_of_site, self.sample.apart
        named = reach if apart is None else np.where(apart[reach], reach, ALL_SITES)
        return np.unique(named, return_inverse=True)[1]

    @cached_property
    def _sizes(self) -> Floats:
        """By group: its recent sites."""
        return np.bincount(self._group, self.sample.fished).astype(float)

    @cached_property
    def _shares(self) -> tuple[Floats, Floats]:
        """The share of the production that rests on each group, and that lies in each reach."""
        stands_for = self.sample.standing_for(self.reach_m2)
        density = self.density if stands_for @ self.density > 0 else np.ones_like(self.density)
        total = max(float(stands_for @ density), 1e-300)
        by_reach = self.reach_m2 * self.sample.by_reach(density)
        return np.bincount(self._group, stands_for * density) / total, by_reach / total

    @cached_property
    def _variation(self) -> tuple[float, float, float]:
        """c² between the sites of a reach, b² between reaches, and the degrees of freedom."""
        overall = squared_variation(self.density, np.zeros_like(self._group), 1)
        within = squared_variation(self.density, self._group, overall)
        group_means = means(self._group, len(self._sizes)) @ self.density
        between = squared_variation(group_means, np.zeros(len(group_means), np.int64), overall)
        # The more unequal the sites, the less each of them says of how unequal they are.
        return within, between, (len(self.density) - 1) / (1 + within) + _ASSUMED_SITES

    def _site_scores(self, rows: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Weights of the sites, which vary the lengths and leave each group's production as it
        is. Then a normal score for each group, high when its rich sites weigh most."""
        scores = rng.standard_normal((len(self._group), rows))
        mean = means(self._group, len(self._sizes), self.sample.fished)
        weights, central = np.exp(_BOOTSTRAP * scores), mean @ self.density
        density = np.where(central[self._group] > 0, self.density, 1)
        kept = (mean @ density)[:, None] / np.maximum(mean @ (density[:, None] * weights), 1e-300)
        departures = density / np.maximum(mean @ density, 1e-300)[self._group] - 1
        # Where the sites of a group are all alike, any of them may give its score.
        departures = np.where((mean @ departures**2)[self._group] > 1e-12, departures, 1)
        scale = np.sqrt(self._sizes / np.maximum(mean @ departures**2, 1e-300))
        return weights * kept[self._group], scale[:, None] * (mean @ (departures[:, None] * scores))

    def drawn(self, rows: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Factors on the density of each site and of each reach, [site or reach, row]."""
        sample, (within, between, freedom) = self.sample, self._variation
        group_share, reach_share = self._shares
        sites, group_scores = self._site_scores(rows, rng)
        of_mean = within / np.maximum(self._sizes, 1)
        sites *= np.exp(np.sqrt(np.log1p(of_mean))[:, None] * group_scores)[self._group]
        parts, scores = group_share * np.sqrt(of_mean), group_scores

        # A reach that borrows its density differs from its lender as reaches do from each other.
        # In a map's pool the sites are a sample of all the water, so that leaves the total alone.
        borrows = sample.lender != np.arange(len(sample.lender))
        reach_scores = rng.standard_normal((borrows.sum(), rows))
        reaches = np.ones((len(borrows), rows))
        reaches[borrows] = np.exp(np.sqrt(np.log1p(between)) * reach_scores)
        if sample.apart is None:
            # The reaches that have sites are themselves a sample, of those that borrow from all.
            few = between * ((sample.sites[:-1] / sample.fished.sum()) ** 2).sum()
            from_all, shared = sample.lender == ALL_SITES, rng.standard_normal(rows)
            reaches[from_all] *= np.exp(np.sqrt(np.log1p(few)) * shared)
            own = reach_share[borrows] * np.sqrt(between)
            parts = np.r_[parts, own, reach_share[from_all].sum() * np.sqrt(few)]
            scores = np.vstack([scores, reach_scores, shared])

        # So far the factors share out the production. Its total is then given its own error.
        variance = float(parts @ parts)
        error = log_error(variance, freedom, parts @ scores)
        central = self.reach_m2 @ sample.by_reach(self.density)
        total = self.reach_m2 @ (sample.by_reach(self.density[:, None] * sites) * reaches)
        return sites, reaches * (np.exp(error) * central / total if central > 0 else 1)
