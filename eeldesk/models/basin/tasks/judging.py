"""The verdicts on a basin, and what would settle them."""

from collections.abc import Iterator, Sequence

from eeldesk.core import obstacles as rules
from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.evidence import Evidence
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import Verdict
from eeldesk.models.basin.records.assessment import Driver, Estimates, Finding
from eeldesk.models.basin.records.basin import Basin
from eeldesk.models.basin.tasks.drivers import to_settle
from eeldesk.models.basin.tasks.obstacles import lacking_b0


def _evidence(basin: Basin, stock: Stock, usual: Stock | None, known_share: Floats) -> Evidence:
    return Evidence(
        stock=stock,
        usual=usual,
        unknown=basin.gaps_in(basin.counted),
        known_share=known_share,
        unknown_mortality=basin.gaps,
        is_lifetime=not basin.estuary_only and (basin.in_kg or len(basin.counted) == 1),
        is_estuary_alone=basin.estuary_only and len(basin.counted) == 1,
        without_b0=lacking_b0(basin),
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


def _what_would_settle(studies: Sequence[Driver], is_barred: bool) -> Label:
    """What these studies would do together, and which comes first.

    ``is_barred`` says that an obstacle would still withhold the verdict to which they lead.
    """
    action, last = studies[0].action, studies[-1]
    if len(studies) == 1:
        if last.settles and not is_barred:
            return T(
                "The data are too imprecise, but one study could settle the verdict. {action}",
                action=action,
            )
        return T(
            "The data are too imprecise, and no single study is likely to settle the verdict. "
            "{action}",
            action=action,
        )
    if last.settles:
        return T(
            "The data are too imprecise: it would take at least {n} studies to settle the verdict. "
            "Start with the most useful study. {action} Measures can begin meanwhile.",
            n=len(studies),
            action=action,
        )
    return T(
        "The data are too imprecise: even after {n} studies, the range would be {least:.0f} to "
        "{most:.0f}%. Start with the most useful study. {action} Measures can begin meanwhile.",
        n=len(studies),
        least=last.narrowed[0],
        most=last.narrowed[1],
        action=action,
    )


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
        studies = to_settle(ranked)
        is_above = stock.percent[0, 0] >= basin.target_percent
        against = rules.barring(verdict.obstacles, "met" if is_above else "not_met")
        verdict = verdict.replace(reason=_what_would_settle(studies, bool(against)))
        if others := [each.action for each in studies[1:]]:
            advice = [T("The other studies follow, the most useful first."), *others]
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
