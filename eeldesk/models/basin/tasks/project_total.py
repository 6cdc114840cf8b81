"""The basins of a project as their results give them, and the verdict on their total."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from eeldesk.core import obstacles as rules
from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.equations import ratio
from eeldesk.core.habitat.impacts import IMPACTS, Impact
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.inputs import Member
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.result import Notice, Result
from eeldesk.core.text import Label, T, spans
from eeldesk.core.verdict import RECENT_YEARS, Verdict, VerdictState
from eeldesk.models.basin.model.totals import combined
from eeldesk.models.basin.outputs import indicators
from eeldesk.models.basin.outputs.answers import Finding, named
from eeldesk.models.basin.tasks.judging import Evidence

OTHER_YEARS = T("The basins are assessed for different years. Give them the same ones.")
#: Keys of `Result.names`. Results stored by version 1.1.0 have them, and no list of obstacles.
_BARS_MET, _BARS_ALL = "held", "barred"


@dataclass(frozen=True)
class Assessed:
    member: Member
    result: Result
    years: Years
    yearly: Stock
    recent: Stock
    #: Bcurrent as `usual_bcurrent` gives it, and by future year with no new measure.
    usual_kg: Floats
    unchanged_kg: Floats
    #: As `Basin.known_share`.
    known_share: Floats

    @classmethod
    def of(cls, member: Member, result: Result) -> "Assessed":
        stocks = (Stock.unpacked(prefix, result.arrays) for prefix in ("yearly", "recent"))
        yearly, recent = stocks
        years, *by_row = (
            result.arrays[name].numpy()
            for name in ("years", "usual_kg", "unchanged_kg", "known_share")
        )
        return cls(member, result, years.astype(np.int64), yearly, recent, *by_row)

    @property
    def draws(self) -> int:
        return max(map(len, self.recent)) - 1

    def ranked(self, count: int) -> "Assessed":
        """With so many of its draws, some repeated if need be, from the worst to the best."""
        stock = self.recent
        known = (x for x in (stock.percent, stock.bcurrent) if not np.isnan(x[0, 0]))
        score = np.broadcast_to(next(known, -stock.sum_a)[:, 0], self.draws + 1)
        ranks = ((np.arange(count) + 0.5) * self.draws / count).astype(np.intp)
        rows = np.r_[0, 1 + np.argsort(score[1:])[ranks]]

        def taken(x: Floats) -> Floats:
            return x[rows] if len(x) > 1 else x

        return replace(
            self,
            yearly=Stock(*map(taken, self.yearly)),
            recent=Stock(*map(taken, stock)),
            usual_kg=taken(self.usual_kg),
            unchanged_kg=taken(self.unchanged_kg),
            known_share=taken(self.known_share),
        )

    @property
    def target_percent(self) -> float:
        return self.member.inputs.values.number("target_percent")

    @property
    def period(self) -> str:
        return self.result.names["period"][0]

    @property
    def state(self) -> VerdictState:
        return self.result.verdict.state if self.result.verdict else "none"

    @property
    def trusted(self) -> bool:
        return not (self.result.names["untrusted"] or self.result.unreliable)

    @property
    def row(self) -> indicators.Row:
        unassessed = unassessed_in([self])
        return indicators.Row(self.recent, self.target_percent, unassessed, self.state != "none")


def paired(basins: Sequence[Assessed]) -> list[Assessed]:
    """Basins of one seed and number of draws err together. Others are made to, rank by rank."""
    drawn = {(basin.draws, basin.result.names["seed"]) for basin in basins if basin.draws}
    if len(drawn) < 2:
        return list(basins)
    return [basin.ranked(max(drawn)[0]) if basin.draws else basin for basin in basins]


def unassessed_in(basins: Sequence[Assessed]) -> list[Impact]:
    return [i for i in IMPACTS if any(i in basin.result.names["unassessed"] for basin in basins)]


def in_common_years(basins: Sequence[Assessed]) -> tuple[Years, Stock]:
    years = reduce(np.intersect1d, (basin.years for basin in basins))
    stocks = [basin.yearly.at(np.searchsorted(basin.years, years)) for basin in basins]
    return years, combined(stocks) if len(years) else stocks[0]


def doubt(counted: Sequence[Assessed]) -> Label | None:
    return rules.why_unreliable(_obstacles(counted, ()))


def in_other_years(counted: Sequence[Assessed]) -> bool:
    """Figures that have no date hold for any period that ends in their year."""
    periods = {basin.period for basin in counted if basin.result.names["dated"]}
    starts = {basin.member.inputs.values["mean_years"] or RECENT_YEARS for basin in counted}
    return len({basin.years[-1] for basin in counted}) > 1 or (len(periods) > 1 and len(starts) > 1)


def bars_for_the_total(
    standing: Sequence[Obstacle], verdict: Verdict
) -> dict[str, tuple[str, ...]]:
    """What a basin stores in `Result.names`, given the obstacles that do not depend on its figures.

    The total weighs the unknown impacts anew, so they are not passed on.
    """
    bars_met = any(each.rule is not rules.UNKNOWN_IMPACT for each in verdict.obstacles)
    bars_all = bool(rules.barring(standing, "not_met"))
    return {_BARS_MET: ("yes",) if bars_met else (), _BARS_ALL: ("yes",) if bars_all else ()}


def _obstacles(counted: Sequence[Assessed], left_out: Sequence[Notice]) -> Iterator[Obstacle]:
    """A total is never surer than its basins allow."""

    def names(members: Sequence[Member]) -> list[Label]:
        return named([member.name for member in members])

    if doubted := [b.member for b in counted if b.result.unreliable]:
        yield rules.uses_unreliable(names(doubted), doubted[0].id)
    for notice in left_out:
        yield rules.LEFT_OUT(notice.text, node=notice.node)
    if without := [b.member for b in counted if b.result.names[_BARS_ALL]]:
        reason = T("These basins have no verdict: {names}.", names=names(without))
        yield rules.BASIN_WITHOUT_VERDICT(reason, node=without[0].id)
    if in_other_years(counted) and {b.state for b in counted} not in ({"met"}, {"not_met"}):
        oldest = min(counted, key=lambda basin: basin.years[-1])
        yield rules.DIFFERENT_YEARS(OTHER_YEARS, node=oldest.member.id, parameter="year")
    others = [b for b in counted if not b.result.names[_BARS_ALL]]
    if cannot_meet := [b.member for b in others if b.result.names[_BARS_MET]]:
        reason = T("These basins cannot be declared to meet it: {names}.", names=names(cannot_meet))
        yield rules.BASIN_CANNOT_MEET(reason, node=cannot_meet[0].id)


def located(verdict: Verdict, basins: Sequence[Assessed]) -> Verdict:
    """The project has no inputs: each obstacle leads to the first basin that has it too."""

    def node(obstacle: Obstacle) -> str:
        sharing = (
            basin
            for basin in basins
            if basin.result.verdict
            and any(each.code == obstacle.code for each in basin.result.verdict.obstacles)
        )
        return obstacle.node or next(sharing, basins[0]).member.id

    return verdict.replace(obstacles=[each.replace(node=node(each)) for each in verdict.obstacles])


def judged_total(counted: Sequence[Assessed], recent: Stock, left_out: Sequence[Notice]) -> Finding:
    """The total's target is the mean of its basins' targets, weighted by B0."""
    targets = np.array([basin.target_percent for basin in counted])
    weights = [basin.recent.b0[0, 0] for basin in counted] if recent.has_b0 else None
    target = np.average(targets, weights=weights) if np.ptp(targets) else targets[0]
    required = max(basin.member.inputs.values.number("probability_percent") for basin in counted)
    unknown = {impact for basin in counted for impact in basin.result.names["unknown"]}
    known_kg = reduce(np.add, (basin.known_share * basin.recent.bcurrent for basin in counted))
    evidence = Evidence(
        stock=recent,
        usual_kg=reduce(np.add, (basin.usual_kg for basin in counted)),
        unknown=[impact for impact in IMPACTS if impact in unknown],
        known_share=np.nan_to_num(ratio(known_kg, recent.bcurrent)),
        target_percent=float(target),
        required_percent=required,
    )
    verdict = located(evidence.verdict(_obstacles(counted, left_out)), counted)
    if verdict.state == "cannot_tell" and not verdict.reason:
        widest = max(counted, key=lambda b: np.ptp(b.recent.bcurrent - target / 100 * b.recent.b0))
        reason = T("To settle it, narrow the ranges of “{name}” first.", name=widest.member.name)
        verdict = verdict.replace(reason=reason)
    ends = [int(end) for basin in counted for end in basin.period.split("–")]
    return Finding(
        stock=recent,
        losses=np.sum([basin.result.arrays["losses"].numpy() for basin in counted], axis=0),
        period=spans(range(min(ends), max(ends) + 1))[0],
        target_percent=float(target),
        verdict=verdict,
        unassessed=unassessed_in(counted),
        trusted=all(basin.trusted for basin in counted),
        pooled=len(counted) > 1,
    )
