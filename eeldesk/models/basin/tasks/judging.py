"""The verdicts on a basin, and what would settle them."""

from collections.abc import Iterator, Sequence

from eeldesk.core import obstacles as rules
from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.equations import limits
from eeldesk.core.habitat.evidence import Evidence
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import Verdict
from eeldesk.models.basin.records.assessment import Driver, Estimates, Finding
from eeldesk.models.basin.records.basin import Basin
from eeldesk.models.basin.tasks.drivers import to_settle


def _evidence(basin: Basin, stock: Stock, usual: Stock | None, known_share: Floats) -> Evidence:
    return Evidence(
        stock=stock,
        usual=usual,
        unknown=basin.gaps_in(basin.counted),
        known_share=known_share,
        unknown_mortality=basin.gaps,
        is_lifetime=not basin.estuary_only and (basin.in_kg or len(basin.counted) == 1),
        target_percent=basin.target_percent,
        required_percent=basin.required_percent,
    )


def _reference_is_not_pristine(basin: Basin, evidence: Evidence) -> Iterator[Obstacle]:
    """A simulated B0 is not bounded, so one from a poor reference period can be below Bbest."""
    stock = evidence.stock
    b0, bbest, bcurrent = (x[0, 0] for x in (stock.b0, stock.bbest, stock.bcurrent))
    owed_to_b0 = bbest > b0 and 100 * bcurrent < basin.target_percent * bbest
    if owed_to_b0 and not basin.b0_is_fixed and evidence.biomass_alone(stock).state == "met":
        reason = T(
            "The target is met only because the pristine escapement (B0) is lower than what "
            "today’s glass eels could give (Bbest). Check both."
        )
        yield rules.ASSUMED_FIGURE(reason, parameter="b0_kg")


def basin_verdict(basin: Basin, stock: Stock, usual: Stock | None, known_share: Floats) -> Verdict:
    """On biomass, over the recent years or at the horizon of a plan."""
    evidence = _evidence(basin, stock, usual, known_share)
    return evidence.on_biomass([*basin.obstacles, *_reference_is_not_pristine(basin, evidence)])


def _with_gains(settling: Sequence[Driver], percent: Floats) -> Iterator[Label]:
    """Each action, and what it would do to the interval that those before it leave."""
    (low,), (high,) = limits(percent)
    for driver in settling:
        least, most = driver.narrowed
        about = {"action": driver.action, "least": least, "most": most}
        if (round(low), round(high)) == (round(least), round(most)):
            yield T("{action} Alone, that would hardly narrow the interval.", action=driver.action)
        elif driver is settling[0]:
            yield T(
                "{action} At best, that would narrow the 95% interval from {low:.0f}–{high:.0f}% "
                "to {least:.0f}–{most:.0f}%.",
                low=low,
                high=high,
                **about,
            )
        else:
            yield T("{action} That could narrow it further, to {least:.0f}–{most:.0f}%.", **about)
        low, high = least, most


def judged(
    basin: Basin,
    whole: Estimates,
    usual: Stock | None,
    known_share: Floats,
    ranked: Sequence[Driver],
) -> Finding:
    stock = whole.recent
    verdict = basin_verdict(basin, stock, usual, known_share)
    advice: list[Label] = []
    if verdict.state == "cannot_tell" and ranked and not verdict.reason:
        settling = to_settle(ranked)
        first, *advice = _with_gains(settling, stock.percent)
        reason = T(
            "The data are too imprecise to place it above or below the target. {action}",
            action=first,
        )
        if not settling[0].settles:
            reason = T(
                "The data are too imprecise, and no single study is likely to settle the verdict. "
                "Start with the largest source of doubt. {action}",
                action=first,
            )
        verdict = verdict.replace(reason=reason)
    return Finding(
        stock=stock,
        losses=whole.losses,
        period=basin.timeline.period,
        target_percent=basin.target_percent,
        verdict=verdict,
        mortality_verdict=_evidence(basin, stock, usual, known_share).on_mortality(basin.obstacles),
        unknown=basin.gaps,
        trusted=rules.can_be_quoted(basin.obstacles),
        pooled=len(basin.counted) > 1,
        advice=advice,
    )


def no_verdict_reason(basin: Basin, verdict: Verdict) -> Label:
    """Why even a plan whose figures pass would have no verdict. ``verdict`` is that of the plan."""
    if verdict.state == "met":
        return ""
    standing = list(basin.obstacles)
    if basin.gaps:
        standing.append(rules.unknown_impacts(basin.gaps.names))
    if against := rules.barring(standing, "met"):
        return against[0].reason
    return verdict.reason if verdict.state == "none" else ""
