"""One scenario's figures by season, and over all seasons."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from eeldesk.core.arrays import Floats, interval
from eeldesk.core.text import Label
from eeldesk.models.estuary.link import Case, Chain, Spread
from eeldesk.models.estuary.model.simulate import pooled


class Outcome:
    """The arrays run over the seasons, and hold shares of each one's recruits."""

    def __init__(self, chain: Chain, name: Label, cases: Sequence[Case], spread: Spread) -> None:
        self.chain, self.name, self._cases, self._spread = chain, name, cases, spread
        self.fates = fates = [chain.fate(case) for case in cases]
        self.caught = np.array([fate.caught for fate in fates])
        self.pumped = np.array([fate.pumped for fate in fates])
        self.escapement = np.array([fate.escapement for fate in fates])
        self.survival = np.array([fate.survival for fate in fates])
        self.theta = np.array([season.theta for season in chain.estuary.seasons])
        self._kg = np.array([season.recruits_kg for season in chain.estuary.seasons])

    def share(self, by_season: Floats) -> float:
        """Of the recruits of all seasons."""
        return pooled(by_season, self._kg)

    def mass(self, by_season: Floats) -> float:
        """Over all seasons: in kg, or in % of the recruits if their mass is unknown."""
        return (
            float(by_season @ self._kg) if self.chain.estuary.in_kg else 100 * self.share(by_season)
        )

    @property
    def settled_percent(self) -> float:
        return 100 * pooled(self.survival, self.chain.untouched * self._kg)

    @cached_property
    def settled_limits(self) -> dict[str, float]:
        """``low`` and ``high`` of its 95% interval, or nothing if every value is exact."""
        if self._spread.exact:
            return {}
        draws = np.arange(1, len(self._spread.relative))
        drawn = np.array([self._spread.survival(case, draws)[0] for case in self._cases])
        weights = self.chain.untouched * self._kg
        low, _, high = interval(100 * np.average(drawn, 0, weights if weights.any() else None))
        return {"low": float(low), "high": float(high)}

    @property
    def pristine_percent(self) -> float:
        """All the escapement, over the same with pristine recruitment and no impact."""
        pristine_kg = np.divide(
            self._kg, self.theta, out=np.zeros_like(self._kg), where=self.theta > 0
        )
        return 100 * pooled(self.survival * self.theta, self.chain.untouched * pristine_kg)

    def catch_change_percent(self, baseline: "Outcome") -> float:
        before = baseline.share(baseline.caught)
        return 100 * (self.share(self.caught) / before - 1) if before else math.nan
