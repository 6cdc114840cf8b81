"""From the operations to the whole river: the stock of the recent years, and each year's index."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from eeldesk.core.arrays import Flags, Floats, Integers, Years
from eeldesk.models.river.model.life import SEXED, YOUNG, Life
from eeldesk.models.river.model.removal import Removal
from eeldesk.models.river.model.sites import Sample, Visits, means

M2_A_HA = 1e4


class Weights(NamedTuple):
    """Of sites in the stock, of reaches, and of sites in the yearly index: [item, draw]."""

    sites: Floats
    reaches: Floats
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


def reach_totals(by_site: Floats, sample: Sample, reach_m2: Floats) -> Floats:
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
    removal: Removal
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
    efficiency: float
    life: Life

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

    def _sample_of(self, operations: Flags) -> Sample:
        fished = np.isin(np.arange(len(self.reach_of_site)), self.site[operations])
        return Sample(self.reach_of_site, fished, self.like)

    @cached_property
    def sample(self) -> Sample:
        """The sites fished in the recent years."""
        return self._sample_of(self.in_period)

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

    def surveyed(self, life: Life, efficiency: Floats, weights: Weights) -> Surveyed:
        """Equations 3 to 9, for each row."""
        per_m2 = self.removal.eels(efficiency) / self.area_m2[:, None]
        density = densities(per_m2, self.structure, life)
        reach_m2 = self.reach_m2[:, None] * weights.reaches
        operation_m2 = self.site_means.T @ (self.sample.standing_for(reach_m2) * weights.sites)

        def by_reach(by_operation: Floats) -> Floats:
            by_site = self.site_means @ by_operation * weights.sites
            return reach_totals(by_site, self.sample, reach_m2)[:-1]

        return Surveyed(
            eels_by_length=self.structure.T @ (operation_m2 * per_m2),
            eels_by_reach=by_reach(density.yellow_eels),
            kg_by_reach=by_reach(density.silver_kg),
            yearly_index=self._yearly_index(density, weights.trend),
        )

    def _yearly_index(self, density: Quantities, weights: Floats) -> Quantities:
        site_m2 = self._all_sites_m2[:, None] * weights
        fits = (
            self._between @ visits.index(each, site_m2, start)
            for visits, each, start in zip(self.visits, density, self._central_fits, strict=True)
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
        return self._sample_of(np.ones(len(self.site), bool)).standing_for(self.reach_m2)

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
    def dropped_ratio(self) -> float:
        """The production with every site ever fished, over that with the recent ones alone."""
        levels = self.visits[0].levels(self.densities.silver_kg, self._central_fits[0])[:, 0]
        recent = self.sample.standing_for(self.reach_m2) @ levels
        return float(self._all_sites_m2 @ levels / recent) if recent > 0 else 1.0

    def as_fished(self, density: Floats) -> Floats:
        """By surveyed year: the river's total, from that year's sites alone."""
        totals = []
        for year in self.surveyed_years:
            operations = self.year == year
            by_site = means(self.site, len(self.reach_of_site), operations) @ density
            totals.append(self.reach_m2 @ self._sample_of(operations).by_reach(by_site))
        return np.array(totals)

    def resampled(self, draws: int, rng: np.random.Generator) -> tuple[Weights, Floats]:
        """The weights, central first, and the production in kg that each draw gives."""
        by_site = self.site_means @ self.densities.silver_kg
        sites, reaches = self.sample.resampled(draws + 1, self.sample.spread(by_site[:, 0]), rng)
        totals = self.reach_m2 @ (self.sample.by_reach(by_site * sites) * reaches)
        reaches = reaches * self.sample.bias_correction(totals, rng)
        weights = Weights(sites, reaches, rng.standard_exponential(sites.shape))
        for each in weights:
            each[:, 0] = 1
        return weights, self.reach_m2 @ (self.sample.by_reach(by_site * sites) * reaches)
