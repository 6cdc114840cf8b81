"""Hands the arrays of an estuary to the model, season by season."""

from dataclasses import dataclass, replace

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.models.estuary.inputs.estuary import Estuary
from eeldesk.models.estuary.model import pigment
from eeldesk.models.estuary.model.simulate import (
    Days,
    filtration_mortality,
    pooled,
    simulate_season,
)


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
        """The simulator of a varied estuary with the same water and pigmentation parameters."""
        return replace(self, estuary=varied)

    def unit_rates(self) -> Floats:
        """[area, gear]: the mortality from one boat or intake."""
        gears = self.estuary.gears
        return filtration_mortality(
            gears.filtration_m3_day, gears.factor, self.estuary.areas.volume_m3
        )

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
        return simulate_season(
            values,
            arrivals=np.outer(season.arrivals, areas.recruit_share),
            gains=self.gains[number],
            rates=rates,
            is_fishery=is_fishery,
            length_km=areas.length_km,
            routes=areas.routes,
            quota_share=quota_share,
            stages=stages,
        )

    def untouched_escapement(self, number: int) -> float:
        """The escapement of a season with no fishing and no intake, as a share of its recruits."""
        days = self.season(number, np.zeros_like(self.estuary.seasons[number].units))
        return max(days.escapement, np.finfo(float).tiny.item())

    def survival(self) -> float:
        """%S/R over all seasons, as a fraction."""
        numbers = range(len(self.estuary.seasons))
        escapement = np.array([self.season(number).escapement for number in numbers])
        untouched = np.array([self.untouched_escapement(number) for number in numbers])
        return pooled(escapement / untouched, untouched * self.estuary.recruits_kg)
