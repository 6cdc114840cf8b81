"""From the operations to the whole river: the stock of the recent years, and each year's index."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.parameters import Values
from eeldesk.models.river.inputs.layout import Layout
from eeldesk.models.river.inputs.rules import places
from eeldesk.models.river.inputs.survey import Survey
from eeldesk.models.river.model.life import LENGTHS_CM, SEXED, YOUNG, YOUNG_CM, Life
from eeldesk.models.river.model.removal import Removal
from eeldesk.models.river.model.sites import ALL_SITES, Sample, Visits, means

M2_A_HA = 1e4
#: Shares of an operation's catch, and of the measured eels.
_FEW_UNMEASURED, _HARDLY_ANY = 0.1, 0.02
_LEAST_COMPARED = 30


class Weights(NamedTuple):
    """Of sites in the stock, of reaches, and of sites in the yearly index: [item, draw]."""

    sites: Floats
    reaches: Floats
    trend: Floats


class Surveyed(NamedTuple):
    """The row is on the last axis."""

    #: Yellow eels in the river, by length.
    eels: Floats
    #: By reach: its yellow eels, and the silver eels that it gives in a year.
    eels_by_reach: Floats
    kg_by_reach: Floats
    #: By year of `Extrapolation.years`, with a mean of 1 over the recent years: silver kg, silver
    #: eels, young eels and all yellow eels.
    indices: Floats


class Extrapolation:
    def __init__(self, survey: Survey, layout: Layout, values: Values, life: Life) -> None:
        self.survey, self._life = survey, life
        #: The operations that are used. Arrays by operation cover these alone.
        self.used = used = survey.year <= (values.optional("year") or np.inf)
        self.removal = Removal.of(survey.catches[used])
        self.efficiency = self.removal.efficiency or values.number("efficiency")
        self.area_m2, self._structure = survey.area_m2[used], survey.structure[used]
        self.year = survey.year[used]
        self.surveyed_years, when = np.unique(self.year, return_inverse=True)
        self.years = np.arange(self.year.min(), self.year.max() + 1)
        self.recent = self.years > self.years[-1] - values.integer("mean_years")
        self._in_period = in_period = self.year >= self.years[self.recent][0]

        site, names, reaches = survey.sites
        kept, self.site = np.unique(site[used], return_inverse=True)
        self.site_names = [names[n] for n in kept]
        named = places([reaches[n] or names[n] for n in kept], layout.reaches)
        # Sites of no reach stand in one more, which has no water.
        nowhere = len(layout.reaches)
        self.reach_of_site = np.where(named >= 0, named, 0 if nowhere == 1 else nowhere)
        self._area_m2 = M2_A_HA * np.r_[layout.area_ha, 0]
        like = np.r_[layout.like, ALL_SITES]
        self.sample = Sample(
            self.reach_of_site, np.isin(np.arange(len(kept)), self.site[in_period]), like
        )
        self._site_means = means(self.site, len(kept), in_period)
        long, young, every = (
            Visits(self.site, when, self.removal.caught * self._structure[:, lengths].sum(1))
            for lengths in (SEXED, YOUNG, slice(None))
        )
        #: In the order of `Surveyed.indices`.
        self.visits = (long, long, young, every)
        ever = Sample(self.reach_of_site, np.ones(len(kept), bool), like)
        self._ever_m2 = ever.standing_for(self._area_m2)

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
    def eels(self) -> Floats:
        """By operation: those that its site held."""
        return self.removal.eels(np.array([self.efficiency]))[:, 0]

    def _densities(self, life: Life, per_m2: Floats) -> list[Floats]:
        """[operation, row], in the order of `Surveyed.indices`."""
        return [
            per_m2 * (self._structure @ life.silver_kg.T),
            per_m2 * (self._structure @ life.silver_eels.sum(1).T),
            per_m2 * self._structure[:, YOUNG].sum(1)[:, None],
            per_m2,
        ]

    @cached_property
    def densities(self) -> list[Floats]:
        return self._densities(self._life, (self.eels / self.area_m2)[:, None])

    @cached_property
    def _fits(self) -> list[Floats]:
        pairs = zip(self.visits, self.densities, strict=True)
        return [visits.index(density, self._ever_m2[:, None]) for visits, density in pairs]

    @cached_property
    def dropped_ratio(self) -> float:
        """The production with every site ever fished, over that with the recent ones alone."""
        levels = self.visits[0].levels(self.densities[0], self._fits[0])[:, 0]
        recent = self.sample.standing_for(self._area_m2) @ levels
        return float(self._ever_m2 @ levels / recent) if recent > 0 else 1.0

    @cached_property
    def _left_unmeasured(self) -> Floats:
        """By operation: the share of its catch that was not measured."""
        caught = self.removal.caught
        share: Floats = (caught - self.survey.eels_measured[self.used]) / np.maximum(caught, 1)
        return share

    @cached_property
    def unmeasured_share(self) -> float:
        """Of the production: what those eels give by taking the lengths of the others."""
        stands_for = self._site_means.T @ self.sample.standing_for(self._area_m2)
        kg = stands_for * self.densities[0][:, 0]
        return float(kg @ self._left_unmeasured / max(kg.sum(), 1e-300))

    @cached_property
    def seem_picked(self) -> bool:
        """Whether the recent operations that left eels unmeasured measured hardly a small one, or
        twice the share of long ones that the other operations did."""
        eels = self._structure * (self.survey.eels_measured[self.used] * self._in_period)[:, None]
        partly = self._left_unmeasured > _FEW_UNMEASURED
        some, whole = eels[partly].sum(0), eels[~partly].sum(0)
        if some[LENGTHS_CM < YOUNG_CM].sum() < _HARDLY_ANY * some.sum():
            return True
        longer = some[SEXED].sum() * whole.sum() > 2 * whole[SEXED].sum() * some.sum()
        return bool(longer and whole.sum() >= _LEAST_COMPARED)

    def as_fished(self, density: Floats) -> Floats:
        """By surveyed year: the river's total, from that year's sites alone."""
        totals = []
        for year in self.surveyed_years:
            rows = self.year == year
            sample = Sample(
                self.reach_of_site,
                np.isin(np.arange(len(self.site_names)), self.site[rows]),
                self.sample.like,
            )
            totals.append(
                self._area_m2
                @ sample.by_reach(means(self.site, len(self.site_names), rows) @ density)
            )
        return np.array(totals)

    def resampled(self, draws: int, rng: np.random.Generator) -> tuple[Weights, Floats]:
        """The weights, central first, and the production in kg that each draw gives."""
        by_site = self._site_means @ self.densities[0]
        sites, reaches = self.sample.resampled(draws + 1, self.sample.spread(by_site[:, 0]), rng)
        by_reach = self.sample.by_reach(by_site * sites)
        reaches = reaches * self.sample.turned(self._area_m2 @ (by_reach * reaches), rng)
        weights = Weights(sites, reaches, rng.standard_exponential(sites.shape))
        for each in weights:
            each[:, 0] = 1
        return weights, self._area_m2 @ (self.sample.by_reach(by_site * sites) * reaches)

    def surveyed(self, life: Life, efficiency: Floats, weights: Weights) -> Surveyed:
        per_m2 = self.removal.eels(efficiency) / self.area_m2[:, None]
        densities, area_m2 = self._densities(life, per_m2), self._area_m2[:, None] * weights.reaches
        stands_for = self._site_means.T @ (self.sample.standing_for(area_m2) * weights.sites)
        eels, kg = (
            (area_m2 * self.sample.by_reach(self._site_means @ density * weights.sites))[:-1]
            for density in (per_m2, densities[0])
        )
        indices = []
        for visits, density, start in zip(self.visits, densities, self._fits, strict=True):
            trend = self._ever_m2[:, None] * weights.trend
            index = self._between @ visits.index(density, trend, start)
            recent = index[self.recent].mean(0)
            indices.append(np.where(recent > 1e-9, index / np.maximum(recent, 1e-9), 1))
        return Surveyed(self._structure.T @ (stands_for * per_m2), eels, kg, np.array(indices))
