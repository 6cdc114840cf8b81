"""Seasons simulated for one kilogram of recruits: without a quota, everything scales with them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eeldesk.core.arrays import Flags, Floats
from eeldesk.core.parameters import Values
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


def filtration_mortality(filtration_m3_day: Floats, factor: Floats, volume_m3: Floats) -> Floats:
    """[area, gear]: the daily mortality from one boat or intake, ψΨ/V."""
    return filtration_m3_day * factor / volume_m3[:, None]


def simulate_season(
    values: Values,
    *,
    arrivals: Floats,
    gains: Floats,
    rates: Floats,
    is_fishery: Flags,
    length_km: Floats,
    routes: Floats,
    quota_share: float,
    stages: bool,
) -> Days:
    """``arrivals`` and pigmentation ``gains`` are [day, area]; ``rates`` is [day, area, gear]."""
    mean_stock, settled, stock, open_share = run_season(
        arrivals,
        gains,
        rates[:, :, is_fishery].sum(axis=2).copy(),
        (rates[:, :, ~is_fishery].sum(axis=2) + values.number("natural_mortality")).copy(),
        pigment.log_unsettled(
            values.number("settlement_mean"), values.number("settlement_variance")
        ),
        np.minimum(values.number("speed_km_day") / length_km, 1.0),
        np.argwhere(routes).copy(),
        routes[routes > 0],
        float(quota_share),
        pigment.stage_shares(values) if stages else _ONE_GROUP,
    )
    if quota_share < np.inf:
        rates = np.where(is_fishery, rates * open_share[:, None, None], rates)
    return Days(
        mean_stock=mean_stock, settled=settled, stages=stock, rates=rates, open_share=open_share
    )


def pooled(shares: Floats, untouched_kg: Floats) -> float:
    """%S/R over several seasons: all their escapement, over the same with no impact."""
    return float(np.average(shares, weights=untouched_kg if untouched_kg.any() else None))


def warm_up() -> None:
    one, links = np.ones((1, 1)), np.zeros((0, 2), dtype=np.int64)
    table = pigment.log_unsettled(1.0, 1.0)
    run_season(one, one, one, one, table, np.zeros(1), links, np.zeros(0), 1.0, _ONE_GROUP)
