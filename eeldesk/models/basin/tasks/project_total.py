"""The verdict on the total of a project's basins, and the obstacles to it."""

from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np

from eeldesk.core import obstacles as rules
from eeldesk.core.habitat.evidence import Evidence
from eeldesk.core.habitat.impacts import IMPACTS
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.habitat.unknown import Unknown
from eeldesk.core.inputs import Member
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.text import Label, T, spans
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.basin.model.totals import combined, known_share, total_target
from eeldesk.models.basin.outputs.answers import named
from eeldesk.models.basin.records.assessment import Finding
from eeldesk.models.basin.records.project import BARS_ALL, BARS_MET, BasinResult

DIFFERENT_YEARS = T("The basins are assessed for different years. Give them the same ones.")


def left_out(
    members: Sequence[Member], basins: Sequence[BasinResult], counted: Sequence[BasinResult]
) -> Iterator[Obstacle]:
    ids = {basin.member.id for basin in counted}
    others = [basin for basin in basins if basin.member.id not in ids]
    failing = {basin.member.id for basin in others if basin.state == "not_met"}
    for text, lacking in (
        (T("Left out for lack of a result: {names}."), [m for m in members if m.result is None]),
        (
            T("Left out of the total for lack of a biomass: {names}."),
            [basin.member for basin in others if not basin.recent.has_biomass],
        ),
        (
            T("Left out of the total for lack of a pristine escapement (B0): {names}."),
            [basin.member for basin in others if basin.recent.has_biomass],
        ),
    ):
        if lacking:
            names = named([member.name for member in lacking])
            found = rules.LEFT_OUT(text.replace(args={"names": names}), node=lacking[0].id)
            # A basin that falls short itself cannot rescue the others.
            all_fail = all(member.id in failing for member in lacking)
            yield found.replace(bars=rules.ALL_BUT_NOT_MET) if all_fail else found


def different_years(counted: Sequence[BasinResult]) -> Obstacle | None:
    """The obstacle if the periods differ. Undated figures fit any period with the same end."""
    periods = {basin.period for basin in counted if basin.result.names["dated"]}
    lengths = {basin.member.inputs.values["mean_years"] or RECENT_YEARS for basin in counted}
    ends = {basin.years[-1] for basin in counted}
    if len(ends) > 1 or (len(periods) > 1 and len(lengths) > 1):
        oldest = min(counted, key=lambda basin: basin.years[-1])
        return rules.DIFFERENT_YEARS(DIFFERENT_YEARS, node=oldest.member.id, parameter="year")
    return None


def obstacles(counted: Sequence[BasinResult]) -> Iterator[Obstacle]:
    """The obstacles that the basins pass on to their total."""

    def names(members: Sequence[Member]) -> list[Label]:
        return named([member.name for member in members])

    if doubted := [b.member for b in counted if b.result.unreliable]:
        yield rules.uses_unreliable(names(doubted), doubted[0].id)
    if without := [b.member for b in counted if b.result.names[BARS_ALL]]:
        reason = T("These basins have no verdict: {names}.", names=names(without))
        yield rules.BASIN_WITHOUT_VERDICT(reason, node=without[0].id)
    unanimous = {basin.state for basin in counted} in ({"met"}, {"not_met"})
    if not unanimous and (obstacle := different_years(counted)):
        yield obstacle
    others = [b for b in counted if not b.result.names[BARS_ALL]]
    if cannot_meet := [b.member for b in others if b.result.names[BARS_MET]]:
        reason = T(
            "The target cannot be declared met in these basins: {names}.", names=names(cannot_meet)
        )
        yield rules.BASIN_CANNOT_MEET(reason, node=cannot_meet[0].id)


def _for_mortality(counted: Sequence[BasinResult], standing: Sequence[Obstacle]) -> list[Obstacle]:
    """The same obstacles, except that different years matter where the mortalities disagree."""
    found = [each for each in standing if each.rule is not rules.DIFFERENT_YEARS]
    unanimous = {basin.mortality_state for basin in counted} in ({"met"}, {"not_met"})
    if not unanimous and (obstacle := different_years(counted)):
        found.append(obstacle)
    return found


def judged_total(
    counted: Sequence[BasinResult], recent: Stock, standing: Sequence[Obstacle]
) -> Finding:
    """The verdict on the total, given the obstacles that stand whatever its figures are."""
    targets = np.array([basin.target_percent for basin in counted])
    target = total_target(targets, np.array([basin.recent.b0[0, 0] for basin in counted]))
    required = max(basin.member.inputs.values.number("probability_percent") for basin in counted)
    unknown = {impact for basin in counted for impact in basin.result.names["unknown"]}
    known_kg = reduce(np.add, (basin.known_share * basin.recent.bcurrent for basin in counted))
    gaps = Unknown.of_all(basin.gaps for basin in counted)
    evidence = Evidence(
        stock=recent,
        usual=combined([basin.usual for basin in counted]),
        unknown=Unknown(tuple(impact for impact in IMPACTS if impact in unknown)),
        known_share=known_share(known_kg, recent.bcurrent),
        unknown_mortality=gaps,
        is_lifetime=recent.has_biomass,
        target_percent=target,
        required_percent=required,
    )
    verdict = evidence.on_biomass(standing)
    if verdict.state == "cannot_tell" and not verdict.reason:
        widest = max(counted, key=lambda b: np.ptp(b.recent.bcurrent - target / 100 * b.recent.b0))
        reason = T(
            "To settle it, get better data for “{name}” first. Its own results say what to "
            "measure.",
            name=widest.member.name,
        )
        verdict = verdict.replace(reason=reason)
    ends = [int(end) for basin in counted for end in basin.period.split("–")]
    return Finding(
        stock=recent,
        losses=np.sum([basin.result.arrays["losses"].numpy() for basin in counted], axis=0),
        period=spans(range(min(ends), max(ends) + 1))[0],
        target_percent=target,
        verdict=verdict,
        mortality_verdict=evidence.on_mortality(_for_mortality(counted, standing)),
        unknown=gaps,
        trusted=all(basin.trusted for basin in counted),
        pooled=len(counted) > 1,
    )
