"""What the run finds for an estuary, as the outputs read it."""

import math
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.text import Label
from eeldesk.models.estuary.inputs.estuary import Estuary
from eeldesk.models.estuary.model.simulate import pooled


@dataclass(frozen=True, kw_only=True)
class Fate:
    """What becomes of a season's recruits, as shares of them."""

    #: By gear, intakes included.
    taken: Floats
    caught: float
    pumped: float
    escapement: float
    #: %S/R as a fraction, and the same if the intakes were stopped and the fishing unchanged.
    survival: float
    survival_fishing_alone: float
    #: The position in the season of the day on which the quota was reached.
    closing_day: int | None


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """One scenario. The arrays run over the seasons, and hold shares of each one's recruits."""

    name: Label
    estuary: Estuary
    fates: list[Fate]
    #: Escapement with no fishing and no intake.
    untouched: Floats
    #: ``low`` and ``high`` of the 95% interval of %S/R, or nothing if every value is exact.
    settled_limits: dict[str, float]

    @property
    def caught(self) -> Floats:
        return np.array([fate.caught for fate in self.fates])

    @property
    def pumped(self) -> Floats:
        return np.array([fate.pumped for fate in self.fates])

    @property
    def escapement(self) -> Floats:
        return np.array([fate.escapement for fate in self.fates])

    @property
    def survival(self) -> Floats:
        return np.array([fate.survival for fate in self.fates])

    @property
    def theta(self) -> Floats:
        return np.array([season.theta for season in self.estuary.seasons])

    @property
    def _kg(self) -> Floats:
        return self.estuary.recruits_kg

    def share(self, by_season: Floats) -> float:
        """As a share of the recruits of all seasons together."""
        return pooled(by_season, self._kg)

    def mass(self, by_season: Floats) -> float:
        """Over all seasons: in kg, or in % of the recruits if their mass is unknown."""
        return float(by_season @ self._kg) if self.estuary.in_kg else 100 * self.share(by_season)

    @property
    def settled_percent(self) -> float:
        return 100 * pooled(self.survival, self.untouched * self._kg)

    @property
    def pristine_percent(self) -> float:
        """All the escapement, over the same with pristine recruitment and no impact."""
        pristine_kg = np.divide(
            self._kg, self.theta, out=np.zeros_like(self._kg), where=self.theta > 0
        )
        return 100 * pooled(self.survival * self.theta, self.untouched * pristine_kg)

    def catch_change_percent(self, baseline: "Assessment") -> float:
        before = baseline.share(baseline.caught)
        return 100 * (self.share(self.caught) / before - 1) if before else math.nan
