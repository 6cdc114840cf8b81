"""From sites to reaches, and from the sites fished in each year to a trend."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.special import ndtri, stdtrit

from eeldesk.core.arrays import Flags, Floats, Integers

ALL_SITES = -1
_LEAST_RESAMPLED = 4
#: A variance of logarithms: that of a coefficient of variation of 1.
_MOST_CORRECTED = np.log(2)
_MOST_ROUNDS = 2000
_ROUNDS_A_DRAW = 12
_LEAST_SHARED = 5
#: Groups of years are not joined at less than this share of their mean, which may be chance.
_LEAST_INDEX = 0.2


def means(group: Integers, groups: int, counted: Flags | None = None) -> sparse.csr_array:
    """[group, item]: multiplies items into the mean of each group."""
    items = np.arange(len(group)) if counted is None else np.flatnonzero(counted)
    sizes = np.bincount(group[items], minlength=groups)
    return sparse.csr_array(
        (1 / sizes[group[items]], (group[items], items)), shape=(groups, len(group))
    )


@dataclass(frozen=True)
class Sample:
    """The sites fished in a period, and the reaches for which they stand."""

    reach_of_site: Integers
    fished: Flags
    #: The reach that each would borrow from, or `ALL_SITES`.
    like: Integers

    @cached_property
    def sites(self) -> Integers:
        """How many each reach has."""
        return np.bincount(self.reach_of_site[self.fished], minlength=len(self.like))

    @cached_property
    def lender(self) -> Integers:
        """The reach whose sites stand for each: itself, the one that it is like, or all."""
        lender = np.arange(len(self.like))
        for _ in range(len(self.like)):
            onward = (lender != ALL_SITES) & (self.sites[lender] == 0)
            if not onward.any():
                break
            lender[onward] = self.like[lender[onward]]
        return np.where(self.sites[lender] > 0, lender, ALL_SITES)

    @cached_property
    def _means(self) -> sparse.csr_array:
        """Of each reach, then of all the sites."""
        own = means(self.reach_of_site, len(self.like), self.fished)
        return sparse.vstack([own, sparse.csr_array(self.fished[None] / self.fished.sum())]).tocsr()

    def by_reach(self, by_site: Floats) -> Floats:
        found: Floats = (self._means @ by_site)[self.lender]
        return found

    def standing_for(self, area: Floats) -> Floats:
        """The area that each site stands for. ``area`` has the reaches on its first axis."""
        lent = np.zeros((len(self.like) + 1, *area.shape[1:]))
        np.add.at(lent, self.lender, area)
        found: Floats = self._means.T @ lent
        return found

    def spread(self, by_site: Floats) -> float:
        """How much sites differ, as the standard deviation of a log-normal. With too few to
        tell, that of a coefficient of variation of 1."""
        values = by_site[self.fished]
        variation = values.std(ddof=1) / values.mean() if len(values) > 2 and values.any() else 1
        return float(np.sqrt(np.log1p(variation**2)))

    def resampled(
        self, rows: int, spread: float, rng: np.random.Generator
    ) -> tuple[Floats, Floats]:
        """Weights of the sites and factors of the reaches, [site or reach, row], of mean 1.

        A reach of n sites redraws n − 1 of them, which gives its mean the right variance (Rao and
        Wu's bootstrap). Fewer than four show their variance badly, and a borrowed density is not
        the reach's own: these vary as much as all the river's sites do.
        """
        weights = np.ones((len(self.fished), rows))
        sites = np.flatnonzero(self.fished)
        sites = sites[np.argsort(self.reach_of_site[sites], kind="stable")]
        for own in np.split(sites, np.cumsum(self.sites)[:-1]):
            if (n := len(own)) >= _LEAST_RESAMPLED:
                drawn = rng.integers(n, size=(n - 1, rows)) * rows + np.arange(rows)
                weights[own] = (
                    np.bincount(drawn.ravel(), minlength=n * rows).reshape(n, rows) * n / (n - 1)
                )
            elif n:
                weights[own] = rng.lognormal(-(spread**2) / 2, spread, (n, rows))
        factors = np.ones((len(self.like), rows))
        borrowers = self.sites == 0
        factors[borrowers] = rng.lognormal(-(spread**2) / 2, spread, (borrowers.sum(), rows))
        return weights, factors

    def bias_correction(self, totals: Floats, rng: np.random.Generator) -> Floats:
        """Factors for the resampled ``totals``, which show how estimates fall around a truth.

        The truth lies around an estimate the other way: most samples miss the few rich sites, so
        it is more often above. It also lies wider, by Student's t, as the variance is estimated.
        That variance comes from the middle of the draws, or one freak draw would move them all.
        """
        low, high = np.log(np.maximum(np.percentile(totals, [15.87, 84.13]), 1e-300))
        variance = min(((high - low) / 2) ** 2, _MOST_CORRECTED)
        freedom = max(self.fished.sum() - (self.sites >= _LEAST_RESAMPLED).sum(), _LEAST_RESAMPLED)
        wider = (stdtrit(freedom, 0.975) / ndtri(0.975)) ** 2 - 1
        return rng.lognormal(variance, np.sqrt(variance * wider), len(totals))

    #: Its name in version 1.1.0.
    turned = bias_correction


@dataclass(frozen=True)
class Visits:
    """Which site was fished in which year. A density is a site's level times a year's index, so
    only changes at a site make a trend, and a change of sites makes none."""

    site: Integers
    #: Counted from 0 over the years that have an operation.
    year: Integers
    #: By operation: the eels of the lengths on which the index rests.
    caught: Floats

    @cached_property
    def _fished(self) -> Floats:
        fished = np.zeros((self.site.max() + 1, self.year.max() + 1))
        fished[self.site, self.year] = 1
        return fished

    @cached_property
    def chains(self) -> Integers:
        """For each year, its group. Two years are joined if the sites that they share caught, in
        each, five eels or half of that year's. A ratio to fewer could be any number at all."""
        caught = np.zeros_like(self._fished)
        np.add.at(caught, (self.site, self.year), self.caught)
        enough = caught.T @ self._fished >= np.minimum(caught.sum(0) / 2, _LEAST_SHARED)[:, None]
        joined = enough & enough.T & (self._fished.T @ self._fished > 0)
        groups: Integers = connected_components(joined, directed=False)[1]
        return groups

    @cached_property
    def _cells(self) -> tuple[Integers, Floats, sparse.csr_array, sparse.csr_array]:
        """Groups of years cannot be compared, so a site gets a separate level in each group.

        Returns each level's site, the years in which it was fished, and the two matrices that
        sum the yearly mean densities by level and by year.
        """
        years = len(self.chains)
        split, site = np.unique(self.site * years + self.chains[self.year], return_inverse=True)
        visits = np.zeros((len(split), years))
        np.add.at(visits, (site, self.year), 1)
        share, each = 1 / visits[site, self.year], np.arange(len(site))
        by_site, by_year = (sparse.csr_array((share, (group, each))) for group in (site, self.year))
        return split // years, np.minimum(visits, 1), by_site, by_year

    @cached_property
    def _joining(self) -> Floats:
        """[year, year]: from the logarithm of the index, the shift of each group that leaves the
        least change from one year to the next."""
        member = np.eye(self.chains.max() + 1)[self.chains]
        change = np.diff(np.eye(len(self.chains)), axis=0)
        shift: Floats = -member @ np.linalg.pinv(change @ member, 1e-9) @ change
        return shift

    def index(self, density: Floats, weights: Floats, start: Floats | None = None) -> Floats:
        """Equation 9, [year, row], from densities [operation, row] and the sites' weights: the
        quasi-Poisson fit, by proportional fitting. ``start`` is the index of a similar fit."""
        site, fished, site_sums, year_sums = self._cells
        by_site, by_year = site_sums @ density, year_sums @ (density * weights[self.site])
        index = np.ones_like(by_year) if start is None else np.maximum(start, 1e-6)
        weights, chain_means = weights[site], means(self.chains, self.chains.max() + 1)
        for _ in range(_MOST_ROUNDS if start is None else _ROUNDS_A_DRAW):
            levels = by_site / np.maximum(fished @ index, 1e-300)
            expected = fished.T @ (weights * levels)
            # Sites that never hold an eel say nothing of their years.
            before, index = index, np.where(expected > 0, by_year / np.maximum(expected, 1e-300), 1)
            index /= np.maximum(chain_means @ index, 1e-300)[self.chains]
            if np.abs(index - before).max() < 1e-7:
                break
        joined: Floats = index * np.exp(self._joining @ np.log(np.maximum(index, _LEAST_INDEX)))
        return joined

    def levels(self, density: Floats, index: Floats) -> Floats:
        """[site, row]: each one's density at an index of 1."""
        site, _, site_sums, _ = self._cells
        total = np.zeros((len(self._fished), density.shape[1]))
        np.add.at(total, site, site_sums @ density)
        levels: Floats = total / np.maximum(self._fished @ index, 1e-300)
        return levels
