"""What the plan search finds."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.fitting import Fittable
from eeldesk.core.habitat.adjustable import Adjustable
from eeldesk.core.habitat.equations import mortality_limit
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label
from eeldesk.models.basin.records.assessment import Projection
from eeldesk.models.basin.records.basin import Basin

#: The smallest losses are left alone while together they take less than this share of the eels.
NEGLIGIBLE = 0.005


@dataclass(frozen=True, kw_only=True)
class Goal:
    """The escapement target or, where recruitment puts it out of reach, the mortality limit."""

    is_limit: bool
    #: Whether only the uncertainty puts the target out of reach. The central estimate must then
    #: still reach it, since otherwise wider ranges would let a weaker plan pass.
    unsure: bool
    #: Whether even the most that can escape falls short, with the probability required.
    out_of_reach: bool
    #: Whether the horizon comes well before the measures have their full effect.
    too_soon: bool
    #: [row]: the most that can escape, over B0. Stocking may take it above Bbest.
    best_percents: Floats


@dataclass(frozen=True)
class Costed:
    """A measure that the search may take, and what it costs in full."""

    measure: Adjustable
    #: With the user's bounds and cost.
    offer: Fittable
    effort_kg: float
    #: How much of its loss it removes in full.
    effect: float = 1.0
    #: What the search counts for it in full: money if any measure has a cost, or else points.
    weight: float = 0.0

    @property
    def money(self) -> float | None:
        """No measure is free: a cost of 0 is one that was not given."""
        return self.offer.cost or None

    @property
    def forced(self) -> bool:
        return self.measure.forced_by(self.offer)


@dataclass(frozen=True, kw_only=True)
class Costs:
    measures: Sequence[Costed]
    #: Whether any of them has a cost in money.
    in_money: bool
    #: The effort of one point. Removing every human loss is 100.
    point_kg: float
    #: The ticked measures that would gain a little, but too little to be tried.
    left_out: Sequence[Fittable]
    #: The unticked measures on losses that no ticked one addresses.
    unticked: Sequence[Fittable]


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
        """The yearly cost of the measures that have one."""
        return sum(measure.cost or 0 for measure in self.plan.measures)

    @property
    def effort_kg(self) -> float:
        """The provisional effort of the measures that have no cost."""
        return sum(c.effort_kg * c.measure.strength(v) for c, v in self.settings if not c.money)


@dataclass(frozen=True, kw_only=True)
class PlanSearch:
    basin: Basin
    goal: Goal
    costs: Costs
    #: The year in which the measures start.
    start: int
    plans_tried: int
    plans_allowed: int
    #: Whether any eel is caught, and whether catches add up by value rather than by share.
    fished: bool
    catch_by_value: bool
    chosen: TradeOff
    #: Whether `chosen` meets the goal. If not, it comes nearest.
    passes: bool
    #: Why even a plan whose figures pass would have no verdict. Empty if nothing stands in the way.
    no_verdict_reason: Label
    #: With no new measure, then under `chosen`.
    projections: Sequence[Projection]
    #: Under `chosen`. ΣA has draws if the goal is its limit.
    stock: Stock
    #: The plans that no other beats on both cost and result.
    front: Sequence[TradeOff]

    @property
    def is_shown_to_pass(self) -> bool:
        """Whether `chosen` has the probability required, and no obstacle stands in its way."""
        return self.passes and not self.no_verdict_reason

    @property
    def limit(self) -> Floats:
        """[row]: the limit of ΣA at the horizon."""
        return mortality_limit(self.stock.percent[:, -1], self.basin.target_percent)

    @property
    def probability_percent(self) -> float | None:
        """The probability of meeting the goal. None if nothing is drawn, or if it is withheld."""
        if self.passes and not self.is_shown_to_pass:
            return None
        meets = self.stock.percent[:, -1] >= self.basin.target_percent
        if self.goal.is_limit:
            meets = self.stock.sum_a[:, -1] <= self.limit + 1e-9
        return float(100 * np.mean(meets[1:])) if len(meets) > 1 else None
