"""From the operations to the whole river: the stock of the recent years, and each year's index."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from eeldesk.core.arrays import Flags, Floats, Integers, Years
from eeldesk.models.river.model.distance import CLASSES, Fall, Mapped, falls
from eeldesk.models.river.model.life import SEXED, YOUNG, Life
from eeldesk.models.river.model.removal import Passes
from eeldesk.models.river.model.site_errors import SiteErrors, trend_scores
from eeldesk.models.river.model.sites import ALL_SITES, SiteSample, Visits, means

M2_A_HA = 1e4


class Weights(NamedTuple):
    """A draw of the errors of sites and years: [item, draw]."""

    #: What multiplies the density of each site, and of each reach.
    sites: Floats
    reaches: Floats
    #: The weight of each site's departures from the yearly index.
    trend: Floats


class Quantities(NamedTuple):
    """The four things that have a density at each operation and an index in each year."""

    silver_kg: Floats
    silver_eels: Floats
    young_eels: Floats
    yellow_eels: Floats


class Surveyed(NamedTuple):
    """The river as the surveys alone show it. The row is on the last axis."""

    eels_by_length: Floats
    eels_by_reach: Floats
    #: The silver eels that each reach gives in a year.
    kg_by_reach: Floats
    #: By year, with a mean of 1 over the recent years.
    yearly_index: Quantities


def densities(per_m2: Floats, structure: Floats, life: Life) -> Quantities:
    """Equation 7, [operation, row]: what a square metre holds, and gives within the year."""
    return Quantities(
        silver_kg=per_m2 * (structure @ life.silver_kg.T),
        silver_eels=per_m2 * (structure @ life.silver_eels.sum(1).T),
        young_eels=per_m2 * structure[:, YOUNG].sum(1)[:, None],
        yellow_eels=per_m2,
    )


def reach_totals(by_site: Floats, sample: SiteSample, reach_m2: Floats) -> Floats:
    """Equation 8, [reach, row]: its area times the mean density of its sites."""
    return reach_m2 * sample.by_reach(by_site)


def relative_to_recent(index: Floats, recent: Flags) -> Floats:
    """Equation 9, [year, row]: the index over its recent mean, or 1 if that mean is 0."""
    mean = index[recent].mean(0)
    return np.where(mean > 1e-9, index / np.maximum(mean, 1e-9), 1)


@dataclass(frozen=True, kw_only=True)
class Extrapolation:
    """The operations that are used, their sites, and the reaches for which these stand."""

    #: By operation.
    removal: Passes
    area_m2: Floats
    year: Years
    site: Integers
    #: [operation, length]: the share of its eels at each length.
    structure: Floats
    #: By site.
    reach_of_site: Integers
    #: By reach. The last is not a real one: it has no water, and holds the sites of no reach.
    reach_m2: Floats
    like: Integers
    #: How many of the last years are "recent".
    mean_years: int
    #: The central values.
    life: Life
    #: For reaches that were cut from a map.
    mapped: Mapped | None = None

    @property
    def efficiency(self) -> float:
        return self.removal.efficiency

    @cached_property
    def years(self) -> Years:
        return np.arange(self.year.min(), self.year.max() + 1)

    @cached_property
    def surveyed_years(self) -> Years:
        return np.unique(self.year)

    @cached_property
    def recent(self) -> Flags:
        """By year."""
        recent: Flags = self.years > self.years[-1] - self.mean_years
        return recent

    @cached_property
    def in_period(self) -> Flags:
        """By operation: whether it is of the recent years."""
        return np.isin(self.year, self.years[self.recent])

    def _sample_of(self, operations: Flags) -> SiteSample:
        fished = np.isin(np.arange(len(self.reach_of_site)), self.site[operations])
        apart = self.mapped.apart if self.mapped else None
        return SiteSample(self.reach_of_site, fished, self.like, apart)

    @cached_property
    def sample(self) -> SiteSample:
        """The sites fished in the recent years."""
        return self._sample_of(self.in_period)

    @cached_property
    def _every_site(self) -> SiteSample:
        return self._sample_of(np.ones(len(self.site), bool))

    @cached_property
    def site_means(self) -> sparse.csr_array:
        """[site, operation]: multiplies operations into each site's recent mean."""
        return means(self.site, len(self.reach_of_site), self.in_period)

    @cached_property
    def eels(self) -> Floats:
        """By operation: the central estimate of the eels that its site held."""
        return self.removal.eels(np.array([self.efficiency]))[:, 0]

    @cached_property
    def densities(self) -> Quantities:
        """The central ones, [operation, 1]."""
        return densities((self.eels / self.area_m2)[:, None], self.structure, self.life)

    @cached_property
    def falls(self) -> list[Fall]:
        """For each of the length `CLASSES` of a mapped river: its fall with distance to the sea."""
        if not self.mapped:
            return []
        per_m2 = self.densities.yellow_eels * (self.structure @ CLASSES.T)
        by_site = means(self.site, len(self.reach_of_site)) @ per_m2
        pool = self._every_site.pool
        return falls(self.mapped.site_km[pool], by_site[pool])

    @cached_property
    def lakes_with_no_site(self) -> Flags:
        """By reach: those that take a share of the river's density."""
        is_lake = self.mapped.is_lake if self.mapped else False
        found: Flags = is_lake & (self.sample.lender == ALL_SITES)
        return found

    @cached_property
    def _classes(self) -> list[tuple[Floats, Floats]]:
        """The lengths of each class, and by reach the area that would hold its eels at the density
        of the sites. The last class gives the silver eels."""
        if not self.mapped:
            return [(np.ones(len(SEXED)), self.reach_m2)]
        m2 = self.reach_m2 * np.where(self.lakes_with_no_site, self.mapped.lake_share, 1)
        is_pooled = self.sample.lender == ALL_SITES
        return [
            (lengths, m2 * np.where(is_pooled, self.mapped.relative(fall, self.sample.pool), 1))
            for lengths, fall in zip(CLASSES, self.falls, strict=True)
        ]

    @property
    def silver_m2(self) -> Floats:
        """By reach: the area that would give its silver eels at the density of the sites."""
        return self._classes[-1][1]

    def surveyed(self, life: Life, efficiency: Floats, weights: Weights) -> Surveyed:
        """Equations 3 to 9, for each row."""
        recent = np.flatnonzero(self.in_period)
        per_m2 = self.removal.eels(efficiency)[recent] / self.area_m2[recent, None]
        structure, site_means = self.structure[recent], self.site_means[:, recent]

        def by_reach(by_operation: Floats, m2: Floats) -> Floats:
            by_site = site_means @ by_operation * weights.sites
            return reach_totals(by_site, self.sample, m2)[:-1]

        eels_by_length = np.zeros((len(SEXED), weights.sites.shape[1]))
        eels_by_reach = np.zeros_like(weights.reaches[:-1])
        for lengths, central_m2 in self._classes:
            m2 = central_m2[:, None] * weights.reaches
            operation_m2 = site_means.T @ (self.sample.standing_for(m2) * weights.sites)
            eels_by_length += (structure * lengths).T @ (operation_m2 * per_m2)
            eels_by_reach += by_reach(per_m2 * (structure @ lengths)[:, None], m2)
        return Surveyed(
            eels_by_length=eels_by_length,
            eels_by_reach=eels_by_reach,
            kg_by_reach=by_reach(densities(per_m2, structure, life).silver_kg, m2),
            yearly_index=self._yearly_index(weights.trend),
        )

    def _yearly_index(self, scores: Floats) -> Quantities:
        fits = (
            self._between @ (fit * np.exp(errors @ scores))
            for fit, errors in zip(self._central_fits, self._index_errors, strict=True)
        )
        return Quantities(*(relative_to_recent(fit, self.recent) for fit in fits))

    @cached_property
    def visits(self) -> tuple[Visits, ...]:
        """One for each of the `Quantities`, with the catch of the lengths on which it rests."""
        when = np.searchsorted(self.surveyed_years, self.year)
        sexed, young, every = (
            Visits(self.site, when, self.removal.caught * self.structure[:, lengths].sum(1))
            for lengths in (SEXED, YOUNG, slice(None))
        )
        return sexed, sexed, young, every

    @cached_property
    def _all_sites_m2(self) -> Floats:
        """The area that each site stands for if every site ever fished counts."""
        return self._every_site.standing_for(self.silver_m2)

    @cached_property
    def _central_fits(self) -> list[Floats]:
        pairs = zip(self.visits, self.densities, strict=True)
        return [visits.index(density, self._all_sites_m2[:, None]) for visits, density in pairs]

    @cached_property
    def _between(self) -> Floats:
        """[year, surveyed year]. A recent year with no operation takes the mean of those that have
        one, since the recent stock is theirs alone. An earlier one lies between its neighbours."""
        own = self.years[:, None] == self.surveyed_years
        known = own.any(1) | self.recent
        lately = own[self.recent].any(0)
        weights = np.where(own.any(1)[:, None], own, lately / lately.sum())[known]
        return np.array([np.interp(self.years, self.years[known], one) for one in weights.T]).T

    @cached_property
    def _index_errors(self) -> list[Floats]:
        return [
            visits.index_errors(density, self._all_sites_m2[:, None], fit)
            for visits, density, fit in zip(
                self.visits, self.densities, self._central_fits, strict=True
            )
        ]

    @cached_property
    def _levels(self) -> Floats:
        """By site: the silver kg a square metre that the fit gives it in the recent years."""
        fit = self._central_fits[0]
        levels = self.visits[0].levels(self.densities.silver_kg, fit)[:, 0]
        recent: Floats = levels * (self._between @ fit)[self.recent].mean()
        return recent

    @cached_property
    def dropped_ratio(self) -> float:
        """The production with every site ever fished, over that with the recent ones alone."""
        recent = self.sample.standing_for(self.silver_m2) @ self._levels
        return float(self._all_sites_m2 @ self._levels / recent) if recent > 0 else 1.0

    def as_fished(self, density: Floats, reach_m2: Floats | None = None) -> Floats:
        """By surveyed year: the river's total, from that year's sites alone. The areas are
        `silver_m2` unless given."""
        totals, reach_m2 = [], self.silver_m2 if reach_m2 is None else reach_m2
        for year in self.surveyed_years:
            operations = self.year == year
            by_site = means(self.site, len(self.reach_of_site), operations) @ density
            totals.append(reach_m2 @ self._sample_of(operations).by_reach(by_site))
        return np.array(totals)

    def yellow_eels_as_fished(self) -> Floats:
        per_m2 = self.densities.yellow_eels[:, 0]
        by_class = [
            self.as_fished(per_m2 * (self.structure @ lengths), m2) for lengths, m2 in self._classes
        ]
        total: Floats = np.sum(by_class, 0)
        return total

    def drawn(self, draws: int, rng: np.random.Generator) -> tuple[Weights, Floats]:
        """The errors of sites and years, central first, and the production in kg of each draw."""
        by_site = (self.site_means @ self.densities.silver_kg)[:, 0]
        # A site that is no longer fished still shows how much sites differ.
        shown = np.where(self.sample.fished, by_site, self._levels)
        sites, reaches = SiteErrors(self.sample, shown, self.silver_m2).drawn(draws + 1, rng)
        if self.mapped and self.falls[-1].per_km:
            reaches *= self._drawn_fall(self.mapped, draws + 1, rng)
        trend = trend_scores(self._all_sites_m2 * self._levels, draws + 1, rng)
        sites[:, 0], reaches[:, 0], trend[:, 0] = 1, 1, 0
        kg = self.silver_m2 @ (self.sample.by_reach(by_site[:, None] * sites) * reaches)
        return Weights(sites, reaches, trend), kg

    def _drawn_fall(self, mapped: Mapped, rows: int, rng: np.random.Generator) -> Floats:
        """[reach, row]: what the error in the fall of the long eels does to each reach."""
        fall, pool = self.falls[-1], self.sample.pool
        steeper = mapped.relative(fall._replace(per_km=fall.per_km + fall.error), pool)
        moved = np.log(steeper / mapped.relative(fall, pool)) * (self.sample.lender == ALL_SITES)
        factors: Floats = np.exp(moved[:, None] * rng.standard_normal(rows))
        return factors
