"""The basins of a project as their results give them, and the verdict on their total."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.equations import ratio
from eeldesk.core.habitat.impacts import IMPACTS, Impact
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.inputs import Member
from eeldesk.core.result import Notice, Result
from eeldesk.core.text import Label, T, spans
from eeldesk.core.verdict import RECENT_YEARS, VerdictState, judge, withheld
from eeldesk.models.basin.model.totals import combined
from eeldesk.models.basin.outputs import indicators
from eeldesk.models.basin.outputs.answers import Finding, named
from eeldesk.models.basin.tasks.judging import borne_out

OTHER_YEARS = T("The basins are assessed for different years. Give them the same ones.")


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
    names = [basin.member.name for basin in counted if basin.result.unreliable]
    return (
        T("It uses a result that is not reliable: {names}.", names=named(names)) if names else None
    )


def in_other_years(counted: Sequence[Assessed]) -> bool:
    """Figures that have no date hold for any period that ends in their year."""
    periods = {basin.period for basin in counted if basin.result.names["dated"]}
    starts = {basin.member.inputs.values["mean_years"] or RECENT_YEARS for basin in counted}
    return len({basin.years[-1] for basin in counted}) > 1 or (len(periods) > 1 and len(starts) > 1)


def judged_total(counted: Sequence[Assessed], recent: Stock, left_out: Sequence[Notice]) -> Finding:
    """The total is held to its basins' targets, and is never surer than they allow."""
    targets = np.array([basin.target_percent for basin in counted])
    weights = [basin.recent.b0[0, 0] for basin in counted] if recent.has_b0 else None
    target = np.average(targets, weights=weights) if np.ptp(targets) else targets[0]
    required = max(basin.member.inputs.values.number("probability_percent") for basin in counted)
    unassessed, states = unassessed_in(counted), {basin.state for basin in counted}
    obstacle = doubt(counted) or next((each.text for each in left_out), None)
    if barred := [basin.member.name for basin in counted if basin.result.names["barred"]]:
        obstacle = obstacle or T("These basins have no verdict: {names}.", names=named(barred))
    if in_other_years(counted) and states not in ({"met"}, {"not_met"}):
        obstacle = obstacle or OTHER_YEARS
    unknown = {impact for basin in counted for impact in basin.result.names["unknown"]}
    known_kg = reduce(np.add, (basin.known_share * basin.recent.bcurrent for basin in counted))
    judged = partial(
        judge,
        target_percent=float(target),
        required_percent=required,
        unreliable=obstacle,
        unassessed=[label for impact, label in IMPACTS.items() if impact in unknown],
        known_share=np.nan_to_num(ratio(known_kg, recent.bcurrent)),
    )
    usual_kg = reduce(np.add, (basin.usual_kg for basin in counted))
    verdict = borne_out(judged, recent, usual_kg, float(target))
    # Whatever else keeps a basin from "met" keeps the total from it.
    held = [b.member.name for b in counted if b.result.names["held"]]
    if verdict.state == "met" and held:
        verdict = withheld(
            T("These basins cannot be declared to meet it: {names}.", names=named(held))
        )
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
        unassessed=unassessed,
        trusted=all(basin.trusted for basin in counted),
        pooled=len(counted) > 1,
    )
