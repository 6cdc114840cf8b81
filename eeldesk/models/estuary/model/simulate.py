"""Seasons simulated for one kilogram of recruits: without a quota, everything scales with them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.models.estuary.inputs.estuary import Estuary
from eeldesk.models.estuary.model import pigment
from eeldesk.models.estuary.model.kernel import run_season

_ONE_GROUP = np.ones((len(pigment.MIDPOINTS), 1))


@dataclass(frozen=True, kw_only=True)
class Days:
    """One season as shares of its recruits, [day, area] unless said otherwise."""

    #: The stock averaged over each day. A rate times this is the day's loss to that cause.
    mean_stock: Floats
    settled: Floats
    #: [day, area, stage] at the end of the day; a single group unless stages were asked for.
    stages: Floats
    #: [day, area, gear]: the mortality from each gear, after any quota.
    rates: Floats
    #: [day]: the share of the fishing that the quota left.
    open_share: Floats

    @cached_property
    def stock(self) -> Floats:
        return self.stages.sum(axis=2)

    @cached_property
    def taken(self) -> Floats:
        """[day, area, gear]: caught by a fishery, or killed by an intake."""
        return self.rates * self.mean_stock[:, :, None]

    @property
    def escapement(self) -> float:
        """Settled, plus alive on the last day."""
        return float(self.settled.sum() + self.stages[-1].sum())


@dataclass(frozen=True)
class Simulator:
    estuary: Estuary
    #: By season: the pigmentation time gained, [day, area].
    gains: tuple[Floats, ...]

    @classmethod
    def of(cls, estuary: Estuary) -> "Simulator":
        gains = (
            pigment.daily_pigmentation(estuary.values, season.temperature_c, season.salinity)
            for season in estuary.seasons
        )
        return cls(estuary, tuple(gains))

    def on(self, varied: Estuary) -> "Simulator":
        """For an estuary with the same water and pigmentation parameters."""
        return replace(self, estuary=varied)

    def unit_rates(self) -> Floats:
        """[area, gear]: the mortality from one boat or intake, ψΨ/V."""
        gears = self.estuary.gears
        return gears.filtration_m3_day * gears.factor / self.estuary.areas.volume_m3[:, None]

    def season(
        self,
        number: int,
        units: Floats | None = None,
        quota_share: float = np.inf,
        stages: bool = False,
    ) -> Days:
        """A season with its own effort, or with ``units``. The quota is a share of the recruits."""
        areas, values = self.estuary.areas, self.estuary.values
        season, is_fishery = self.estuary.seasons[number], self.estuary.gears.is_fishery
        rates = (season.units if units is None else units) * self.unit_rates()
        mean_stock, settled, stock, open_share = run_season(
            np.outer(season.arrivals, areas.recruit_share),
            self.gains[number],
            rates[:, :, is_fishery].sum(axis=2).copy(),
            (rates[:, :, ~is_fishery].sum(axis=2) + values.number("natural_mortality")).copy(),
            pigment.log_unsettled(
                values.number("settlement_mean"), values.number("settlement_variance")
            ),
            np.minimum(values.number("speed_km_day") / areas.length_km, 1.0),
            np.argwhere(areas.routes).copy(),
            areas.routes[areas.routes > 0],
            float(quota_share),
            pigment.stage_shares(values) if stages else _ONE_GROUP,
        )
        if quota_share < np.inf:
            rates[:, :, is_fishery] *= open_share[:, None, None]
        return Days(
            mean_stock=mean_stock, settled=settled, stages=stock, rates=rates, open_share=open_share
        )

    def untouched_escapement(self, number: int) -> float:
        """With no fishing and no intake."""
        days = self.season(number, np.zeros_like(self.estuary.seasons[number].units))
        return max(days.escapement, np.finfo(float).tiny.item())

    def survival(self) -> float:
        """%S/R over all seasons, as a fraction."""
        numbers = range(len(self.estuary.seasons))
        escapement = np.array([self.season(number).escapement for number in numbers])
        untouched = np.array([self.untouched_escapement(number) for number in numbers])
        kg = np.array([season.recruits_kg for season in self.estuary.seasons])
        return pooled(escapement / untouched, untouched * kg)


def pooled(shares: Floats, untouched_kg: Floats) -> float:
    """%S/R over several seasons: all their escapement, over the same with no impact."""
    return float(np.average(shares, weights=untouched_kg if untouched_kg.any() else None))


def warm_up() -> None:
    one, links = np.ones((1, 1)), np.zeros((0, 2), dtype=np.int64)
    table = pigment.log_unsettled(1.0, 1.0)
    run_season(one, one, one, one, table, np.zeros(1), links, np.zeros(0), 1.0, _ONE_GROUP)
