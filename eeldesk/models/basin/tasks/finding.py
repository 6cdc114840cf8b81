"""What the plan search found, as its outputs read it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.equations import mortality_limit
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.scenarios import Scenario
from eeldesk.models.basin.tasks.costing import Costed
from eeldesk.models.basin.tasks.planner import Planner
from eeldesk.models.basin.tasks.projecting import Projection


@dataclass(frozen=True, kw_only=True)
class TradeOff:
    """A plan at the horizon, on the central estimates."""

    plan: Scenario
    settings: Sequence[tuple[Costed, float]]
    #: As `Costed.weight`.
    weight: float
    percent: float
    #: NaN unless the goal is the mortality limit.
    sum_a: float
    catch_lost_percent: float

    @property
    def money(self) -> float:
        """Of the measures that have a cost."""
        return sum(measure.cost or 0 for measure in self.plan.measures)

    @property
    def effort_kg(self) -> float:
        """Of the others."""
        return sum(c.effort_kg * c.measure.strength(v) for c, v in self.settings if not c.money)


@dataclass(frozen=True, kw_only=True)
class Finding:
    planner: Planner
    chosen: TradeOff
    #: Whether `chosen` meets the goal. If not, it comes nearest.
    passes: bool
    projection: Projection
    #: Under `chosen`. ΣA has draws if the goal is its limit.
    stock: Stock
    front: Sequence[TradeOff]

    @property
    def limit(self) -> Floats:
        """[row]: of ΣA at the horizon."""
        return mortality_limit(self.stock.percent[:, -1], self.planner.basin.target_percent)

    @property
    def probability_percent(self) -> float | None:
        """Of meeting the goal. None if nothing is drawn."""
        meets = self.stock.percent[:, -1] >= self.planner.basin.target_percent
        if self.planner.goal.is_limit:
            meets = self.stock.sum_a[:, -1] <= self.limit + 1e-9
        return float(100 * np.mean(meets[1:])) if len(meets) > 1 else None
