"""The two verdicts on a stock: on its biomass, and on its mortality.

Habitats, basins, plans and the project's total are all judged here, against one list of obstacles.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from eeldesk.core import obstacles as rules
from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.equations import highest_percent, mortality_limit
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.habitat.unknown import ALL_KNOWN, Unknown
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.text import T
from eeldesk.core.verdict import (
    NEEDS_B0,
    RECENT_YEARS,
    REQUIRED_PERCENT,
    TARGET_PERCENT,
    Verdict,
    left_to_basin,
    weigh,
    whole_interval_percent,
)

_ROUNDING = 1e-9
_ONLY_B0 = rules.NO_B0(T("The pristine escapement (B0) is missing."), parameter="b0_kg")


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """The figures that the verdicts rest on. The arrays are by [row, 1]."""

    stock: Stock
    #: The same over the last three years, with no year filled by a long mean, if that differs.
    usual: Stock | None = None
    #: The impacts that are unknown anywhere, and the share of Bcurrent that meets none of them.
    unknown: Unknown = ALL_KNOWN
    known_share: Floats | float = 0.0
    #: The same impacts, less those of habitats that are too small to move the mortality.
    unknown_mortality: Unknown = ALL_KNOWN
    #: False if the mortality is an estuary's alone, or a mean that no biomass weights.
    is_lifetime: bool = True
    #: True if it is an estuary's alone. The rest of life can only add to it, so it can be over its
    #: limit. It sets no bound on biomass, since crowding might have killed the same glass eels.
    is_estuary_alone: bool = False
    #: What to say, and where to send the user, if it has a biomass but no B0.
    without_b0: Obstacle | None = None
    target_percent: float = TARGET_PERCENT
    required_percent: float = REQUIRED_PERCENT

    def on_biomass(self, standing: Iterable[Obstacle]) -> Verdict:
        """Subject to the obstacles that already stand, and to those that the figures raise."""
        verdict, usual = self.biomass_alone(self.stock), self.biomass_alone(self._usual)
        raised = [
            *self._no_b0(can_fail=self.is_lifetime),
            *self._unknown_impacts(usual),
            *_choice_of_years(verdict, usual),
        ]
        verdict = verdict.subject_to([*standing, *raised])
        if verdict.state == "not_met" and not self._has_b0:
            reason = T(
                "Too few eels survive for the target to be met, whatever the pristine "
                "escapement (B0) is."
            )
            return verdict.replace(reason=reason)
        return verdict

    def on_mortality(self, standing: Iterable[Obstacle]) -> Verdict:
        """Whether ΣA is within its limit. "Met" means that it is."""
        verdict = self._mortality_alone(self.stock)
        raised = list(_choice_of_years(verdict, self._mortality_alone(self._usual)))
        # The limit is unknown without a B0, but a mortality of 0 is within any limit.
        if not (self.is_lifetime and (np.abs(self.stock.sum_a) < _ROUNDING).all()):
            raised += self._no_b0(can_fail=self.is_lifetime or self.is_estuary_alone)
        if self.unknown_mortality:
            obstacle = rules.unknown_impacts(self.unknown_mortality.names)
            raised.append(obstacle.replace(bars=rules.ALL_BUT_NOT_MET))
        verdict = verdict.subject_to([*standing, *raised])
        if verdict.state != "none" and np.isnan(self.stock.sum_a[0, 0]):
            reason = T("There are no eels whose mortality could be measured.")
            return Verdict(state="none", reason=reason, obstacles=verdict.obstacles)
        return verdict

    def biomass_alone(self, stock: Stock, share: Floats | float = 1.0) -> Verdict:
        """What this share of the escapement would show, were there no obstacle."""
        percent = stock.percent
        if not self._has_b0:
            percent = highest_percent(stock.bcurrent, stock.bbest, stock.survival)
        return weigh(share * percent, self.target_percent, self.required_percent)

    def _mortality_alone(self, stock: Stock) -> Verdict:
        margin = mortality_limit(stock.percent, self.target_percent) - stock.sum_a
        return weigh(margin, -_ROUNDING, self.required_percent)

    @property
    def _usual(self) -> Stock:
        return self.stock if self.usual is None else self.usual

    @property
    def _has_b0(self) -> bool:
        return not np.isnan(self.stock.percent[0, 0])

    def _no_b0(self, can_fail: bool) -> Iterator[Obstacle]:
        if not self._has_b0:
            obstacle = rules.NO_B0(NEEDS_B0, table="habitats")
            if self.stock.has_biomass:
                obstacle = self.without_b0 or _ONLY_B0
            yield obstacle if can_fail else obstacle.replace(bars=rules.EVERY_VERDICT)

    def _unknown_impacts(self, usual: Verdict) -> Iterator[Obstacle]:
        """They are no obstacle where the eels that meet none of them reach the target alone."""
        stocks = [self.stock, self._usual] if usual.state == "met" else [self.stock]
        known = (self.biomass_alone(stock, self.known_share) for stock in stocks)
        if self.unknown and not (self._has_b0 and all(each.state == "met" for each in known)):
            yield rules.unknown_impacts(self.unknown.names)


def _choice_of_years(chosen: Verdict, usual: Verdict) -> Iterator[Obstacle]:
    if chosen.state not in ("cannot_tell", usual.state):
        reason = T(
            "The last {n} years alone would give another verdict. Take the mean of those years, "
            "and fill any gap with the nearest year.",
            n=RECENT_YEARS,
        )
        yield rules.CHOICE_OF_YEARS(reason, parameter="mean_years")


def own_page(
    stock: Stock, whole_basin: bool, obstacles: Iterable[Obstacle]
) -> tuple[Verdict, Verdict]:
    """The verdicts on biomass and on mortality for a habitat's own page.

    The basin can only add losses. So the page says "not met" or "over its limit" where the whole
    interval does and the habitat is the whole basin, and leaves the rest to the basin.
    """
    draws = max(map(len, stock)) - 1
    evidence = Evidence(stock=stock, required_percent=whole_interval_percent(draws))
    standing = list(obstacles)

    def own(verdict: Verdict) -> Verdict:
        # Whether a B0 is needed is for the basin to say, since it may have one of its own.
        others = [each for each in verdict.obstacles if each.rule is not rules.NO_B0]
        if verdict.state == "none" and verdict.reason in (NEEDS_B0, _ONLY_B0.reason):
            verdict = Verdict(state="cannot_tell").subject_to(others)
        return left_to_basin(verdict.replace(obstacles=others), whole_basin)

    return own(evidence.on_biomass(standing)), own(evidence.on_mortality(standing))
