"""From sites to reaches, and from the sites fished in each year to a trend."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from eeldesk.core.arrays import Flags, Floats, Integers

ALL_SITES = -1
_MOST_ROUNDS = 2000
_ROUNDS_A_DRAW = 12
_LEAST_SHARED = 5
#: Groups of years are not joined at less than this share of their mean, which may be chance.
_LEAST_INDEX = 0.2
_LEAST_SEEN = 0.25


def means(group: Integers, groups: int, counted: Flags | None = None) -> sparse.csr_array:
    """[group, item]: multiplies items into the mean of each group."""
    items = np.arange(len(group)) if counted is None else np.flatnonzero(counted)
    sizes = np.bincount(group[items], minlength=groups)
    return sparse.csr_array(
        (1 / sizes[group[items]], (group[items], items)), shape=(groups, len(group))
    )


@dataclass(frozen=True)
class SiteSample:
    """The sites fished in a period, and the reaches for which they stand."""

    reach_of_site: Integers
    fished: Flags
    #: The reach that each would borrow from, or `ALL_SITES`.
    like: Integers
    #: By reach, for a map: whether it stands apart with its own sites. The others pool theirs.
    apart: Flags | None = None

    @cached_property
    def sites(self) -> Integers:
        """How many each reach has."""
        return np.bincount(self.reach_of_site[self.fished], minlength=len(self.like))

    @cached_property
    def lender(self) -> Integers:
        """The reach whose sites stand for each: itself, the one that it is like, or all."""
        lender = np.arange(len(self.like))
        if self.apart is not None:
            return np.where(self.apart & (self.sites > 0), lender, ALL_SITES)
        for _ in range(len(self.like)):
            onward = (lender != ALL_SITES) & (self.sites[lender] == 0)
            if not onward.any():
                break
            lender[onward] = self.like[lender[onward]]
        return np.where(self.sites[lender] > 0, lender, ALL_SITES)

    @cached_property
    def pool(self) -> Flags:
        """By site: whether it is among those that `ALL_SITES` stands for."""
        if self.apart is None:
            return self.fished
        pooled = self.fished & ~self.apart[self.reach_of_site]
        return pooled if pooled.any() else self.fished

    @cached_property
    def _lent(self) -> tuple[sparse.csr_array, sparse.csr_array]:
        """[lender, site], which gives each lender's mean, and [reach, lender], which picks it."""
        own = means(self.reach_of_site, len(self.like), self.fished)
        every = sparse.vstack([own, sparse.csr_array(self.pool[None] / self.pool.sum())]).tocsr()
        lenders, place = np.unique(self.lender % every.shape[0], return_inverse=True)
        picks = sparse.csr_array((np.ones(len(place)), (np.arange(len(place)), place)))
        return every[lenders], picks

    def by_reach(self, by_site: Floats) -> Floats:
        lender_means, picks = self._lent
        found: Floats = picks @ (lender_means @ by_site)
        return found

    def standing_for(self, area: Floats) -> Floats:
        """The area that each site stands for. ``area`` has the reaches on its first axis."""
        lender_means, picks = self._lent
        found: Floats = lender_means.T @ (picks.T @ area)
        return found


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

    def index_errors(self, density: Floats, weights: Floats, index: Floats) -> Floats:
        """[year, site]: how far each site's departures from the fit move the logarithm of the
        ``index``. Times a standard normal score for each site, they give a draw of its error.
        The arguments have one row."""
        site, fished, site_sums, _ = self._cells
        seen = site_sums @ (density * (self.year[:, None] == np.arange(len(index))))
        shares = fished * index.T / np.maximum(fished @ index, 1e-300)
        fit = weights[site] * seen.sum(1, keepdims=True) * shares
        information = np.diag(fit.sum(0)) - fit.T @ shares
        moves = np.linalg.pinv(information, 1e-7, hermitian=True) @ (weights[site] * seen - fit).T
        # A site pulls the fit towards itself, which hides part of its departure.
        own_share = fit.sum(1) / np.maximum(fished @ fit.sum(0), 1e-300)
        moves = (moves + self._joining @ moves) / np.sqrt(np.maximum(1 - own_share, _LEAST_SEEN))
        errors = np.zeros((len(self._fished), len(index)))
        np.add.at(errors, site, moves.T)
        return errors.T

    def levels(self, density: Floats, index: Floats) -> Floats:
        """[site, row]: each one's density at an index of 1."""
        site, _, site_sums, _ = self._cells
        total = np.zeros((len(self._fished), density.shape[1]))
        np.add.at(total, site, site_sums @ density)
        levels: Floats = total / np.maximum(self._fished @ index, 1e-300)
        return levels
