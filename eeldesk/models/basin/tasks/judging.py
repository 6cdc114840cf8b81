"""The verdict on a basin or a total, and what would settle it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core import obstacles as rules
from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.equations import percent_of_b0
from eeldesk.core.habitat.impacts import IMPACTS, Impact
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import NEEDS_B0, RECENT_YEARS, Verdict, weigh
from eeldesk.models.basin.records.assessment import Driver, Estimates, Finding
from eeldesk.models.basin.records.basin import Basin
from eeldesk.models.basin.tasks.drivers import to_settle

#: Stored biomasses have seven digits.
_ROUNDING = 1 + 1e-6


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """The figures that a verdict rests on. The arrays are by [row, 1]."""

    stock: Stock
    #: Bcurrent over the last three years, with no year filled by a long mean.
    usual_kg: Floats
    #: The impacts that are unknown somewhere, and the share of Bcurrent that meets none of them.
    unknown: Sequence[Impact]
    known_share: Floats
    target_percent: float
    required_percent: float

    def weighed(self, bcurrent_kg: Floats) -> Verdict:
        """What this escapement would show, were there no obstacle."""
        percent = percent_of_b0(bcurrent_kg, self.stock.b0)[:, 0]
        return weigh(percent, self.target_percent, self.required_percent)

    def verdict(self, standing: Iterable[Obstacle]) -> Verdict:
        """Subject to the obstacles that already stand, and to those that the figures raise."""
        raised = [obstacle for check in _CHECKS for obstacle in check(self)]
        return self.weighed(self.stock.bcurrent).subject_to([*standing, *raised])


def _no_b0(evidence: Evidence) -> Iterator[Obstacle]:
    if np.isnan(evidence.stock.percent[0, 0]):
        place = {"parameter": "b0_kg"} if evidence.stock.has_biomass else {"table": "habitats"}
        yield rules.NO_B0(NEEDS_B0, **place)


def _unknown_impacts(evidence: Evidence) -> Iterator[Obstacle]:
    """They are no obstacle where the eels that meet none of them reach the target alone."""
    enough = [evidence.stock.bcurrent]
    if evidence.weighed(evidence.usual_kg).state == "met":
        enough.append(evidence.usual_kg)
    if evidence.unknown and any(
        evidence.weighed(evidence.known_share * kg).state != "met" for kg in enough
    ):
        yield rules.unknown_impacts([IMPACTS[impact] for impact in evidence.unknown])


def _choice_of_years(evidence: Evidence) -> Iterator[Obstacle]:
    chosen = evidence.weighed(evidence.stock.bcurrent).state
    if chosen != "cannot_tell" and evidence.weighed(evidence.usual_kg).state != chosen:
        reason = T(
            "The last {n} years alone do not bear it out. Average those years, and fill none "
            "with a long mean.",
            n=RECENT_YEARS,
        )
        yield rules.CHOICE_OF_YEARS(reason, parameter="mean_years")


def _b0_below_bbest(evidence: Evidence) -> Iterator[Obstacle]:
    stock = evidence.stock
    b0, bbest, bcurrent = (x[0, 0] for x in (stock.b0, stock.bbest, stock.bcurrent))
    owed_to_b0 = bbest > _ROUNDING * b0 and 100 * bcurrent < evidence.target_percent * bbest
    if owed_to_b0 and evidence.weighed(stock.bcurrent).state == "met":
        reason = T("The target is met only because B0 is below Bbest. Check both.")
        yield rules.B0_BELOW_BBEST(reason, parameter="b0_kg")


_CHECKS = (_no_b0, _unknown_impacts, _choice_of_years, _b0_below_bbest)


def basin_verdict(basin: Basin, stock: Stock, usual_kg: Floats, known_share: Floats) -> Verdict:
    """Over the recent years, or at the horizon of a plan."""
    evidence = Evidence(
        stock=stock,
        usual_kg=usual_kg,
        unknown=basin.unknown_in(basin.counted),
        known_share=known_share,
        target_percent=basin.target_percent,
        required_percent=basin.required_percent,
    )
    return evidence.verdict(basin.obstacles)


def judged(
    basin: Basin, whole: Estimates, usual_kg: Floats, known_share: Floats, ranked: Sequence[Driver]
) -> Finding:
    percent = whole.recent.percent[:, 0]
    verdict = basin_verdict(basin, whole.recent, usual_kg, known_share)
    if verdict.state == "cannot_tell" and ranked and not verdict.reason:
        names = [T("“{name}”", name=each.label) for each in to_settle(basin, ranked, percent)]
        names += [T("the unknown impacts")] if basin.unassessed else []
        verdict = verdict.replace(reason=T("To settle it, measure: {names}.", names=names))
    return Finding(
        stock=whole.recent,
        losses=whole.losses,
        period=basin.timeline.period,
        target_percent=basin.target_percent,
        verdict=verdict,
        unassessed=basin.unassessed,
        trusted=rules.can_be_quoted(basin.obstacles),
        pooled=len(basin.counted) > 1,
    )


def no_verdict_reason(basin: Basin, verdict: Verdict) -> Label:
    """Why even a plan whose figures pass would have no verdict. ``verdict`` is that of the plan."""
    if verdict.state == "met":
        return ""
    standing = list(basin.obstacles)
    if basin.unassessed:
        standing.append(rules.unknown_impacts([IMPACTS[impact] for impact in basin.unassessed]))
    if against := rules.barring(standing, "met"):
        return against[0].reason
    return verdict.reason if verdict.state == "none" else ""
