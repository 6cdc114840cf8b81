"""The project: its basins side by side, and their total."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from eeldesk.core.arrays import Years
from eeldesk.core.builders import note, year_column
from eeldesk.core.figures import Figure
from eeldesk.core.habitat.impacts import IMPACTS, Impact
from eeldesk.core.habitat.stock import NEGLIGIBLE, Stock, combined
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice, Result, text_column
from eeldesk.core.text import TN, Label, T, english, spans
from eeldesk.core.verdict import RECENT_YEARS, VERDICTS, VerdictState, judge, withheld
from eeldesk.models.basin.outputs import answers, charts, ices, indicators
from eeldesk.models.basin.outputs.answers import Finding, named
from eeldesk.models.basin.outputs.notices import ranked

_TOTAL = T("Total")
_OTHER_YEARS = T("The basins are assessed for different years. Give them the same ones.")


@dataclass(frozen=True)
class _Basin:
    member: Member
    result: Result
    years: Years
    yearly: Stock
    recent: Stock

    @classmethod
    def of(cls, member: Member, result: Result) -> "_Basin":
        stocks = (Stock.unpacked(prefix, result.arrays) for prefix in ("yearly", "recent"))
        return cls(member, result, result.arrays["years"].numpy().astype(np.int64), *stocks)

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

    def impacts(self, which: str) -> set[Impact]:
        """Those that are "unassessed" or "unmeasured", as in `Finding`."""
        return {impact for impact in IMPACTS if impact in self.result.names[which]}

    @property
    def row(self) -> indicators.Row:
        unmeasured = self.impacts("unmeasured")
        return indicators.Row(self.recent, self.target_percent, unmeasured, self.state != "none")


def _unassessed(basins: Sequence[_Basin]) -> list[Impact]:
    return [i for i in IMPACTS if any(i in basin.impacts("unassessed") for basin in basins)]


def _in_common_years(basins: Sequence[_Basin]) -> tuple[Years, Stock]:
    years = reduce(np.intersect1d, (basin.years for basin in basins))
    stocks = [basin.yearly.at(np.searchsorted(basin.years, years)) for basin in basins]
    return years, combined(stocks) if len(years) else stocks[0]


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    members = [member for member in inputs.members if member.kind == "basin"]
    basins = []
    for number, member in enumerate(members):
        monitor.report(number / len(members), member.name)
        if member.result is not None:
            basins.append(_Basin.of(member, member.result))
    if not basins:
        return _without_basins(inputs.members)
    with_biomass = [basin for basin in basins if basin.recent.has_biomass]
    with_mortality = [basin for basin in basins if not np.isnan(basin.recent.sum_a[0, 0])]
    with_b0 = [basin for basin in with_biomass if basin.recent.has_b0]
    counted = with_b0 or with_biomass or with_mortality or basins
    recent = combined([basin.recent for basin in counted])
    years, yearly = _in_common_years(counted)
    left_out = list(_left_out(members, basins, counted))
    finding = _finding(counted, recent, left_out)
    target = finding.target_percent
    total = indicators.Row(recent, target, finding.unmeasured, finding.verdict.state != "none")
    states = [*(basin.state for basin in basins), finding.verdict.state]

    figures: list[Figure] = []
    tables = [
        indicators.side_by_side(
            "basins",
            T("Indicators by basin"),
            [
                text_column("basin", T("Basin"), [*(b.member.name for b in basins), _TOTAL]),
                text_column("verdict", T("Verdict"), [VERDICTS[state] for state in states]),
                text_column("period", T("Years"), [*(b.period for b in basins), finding.period]),
            ],
            [*(basin.row for basin in basins), total],
        )
    ]
    if all(column.kind == "text" for column in tables[0].columns):
        tables.clear()
    # With one basin, the total would only repeat that basin's own pages.
    if len(basins) > 1:
        parts = [(basin.member.name, basin.recent) for basin in basins]
        figures += charts.precautionary(T("Basins"), parts, (_TOTAL, recent), target)
        figures += _projection(counted, recent, target)
        if recent.has_biomass:
            figures.append(charts.losses_chart(recent, finding.losses, target))
            tables.append(charts.losses_table(recent, finding.losses))
        if len(years):
            figures += charts.over_time(years, yearly, target)
            titles = (T("Biomass by year"), T("Mortality by year"))
            rows = [total._replace(stock=yearly)]
            tables += indicators.yearly_tables("", titles, [year_column(years)], rows)
    units, about_units = _units(basins)
    said = basins[0].result
    if len(members) > 1:
        sentences = [*finding.sentences(), *_tally(basins), *(each.text for each in left_out)]
        said = Result(
            answer=answers.joined(dict.fromkeys(sentences)),
            headline=finding.headline,
            verdict=finding.verdict,
            indicators=tuple(indicators.indicators(finding)),
        )
    return Result(
        answer=said.answer,
        headline=said.headline,
        verdict=said.verdict,
        indicators=said.indicators,
        figures=tuple(figures),
        tables=(*tables, *ices.annexes(units)),
        notices=ranked(*left_out, *_from_basins(counted), *_notices(counted, years), *about_units),
        unreliable=_doubt(counted),
        unused=tuple(member.id for member in inputs.members),
    )


def _doubt(counted: Sequence[_Basin]) -> Label | None:
    names = [basin.member.name for basin in counted if basin.result.unreliable]
    return (
        T("It uses a result that is not reliable: {names}.", names=named(names)) if names else None
    )


def _in_other_years(counted: Sequence[_Basin]) -> bool:
    """Figures that have no date hold for any period that ends in their year."""
    periods = {basin.period for basin in counted if basin.result.names["dated"]}
    starts = {basin.member.inputs.values["mean_years"] or RECENT_YEARS for basin in counted}
    return len({basin.years[-1] for basin in counted}) > 1 or (len(periods) > 1 and len(starts) > 1)


def _finding(counted: Sequence[_Basin], recent: Stock, left_out: Sequence[Notice]) -> Finding:
    """The total is held to its basins' targets, and is never surer than they allow."""
    targets = np.array([basin.target_percent for basin in counted])
    weights = [basin.recent.b0[0, 0] for basin in counted] if recent.has_b0 else None
    target = np.average(targets, weights=weights) if np.ptp(targets) else targets[0]
    required = max(basin.member.inputs.values.number("probability_percent") for basin in counted)
    unassessed, states = _unassessed(counted), {basin.state for basin in counted}
    obstacle = _doubt(counted) or next((each.text for each in left_out), None)
    if barred := [basin.member.name for basin in counted if basin.result.names["barred"]]:
        obstacle = obstacle or T("These basins have no verdict: {names}.", names=named(barred))
    if _in_other_years(counted) and states not in ({"met"}, {"not_met"}):
        obstacle = obstacle or _OTHER_YEARS
    verdict = judge(
        recent.percent[:, 0],
        float(target),
        required,
        unreliable=obstacle,
        unassessed=[IMPACTS[impact] for impact in unassessed],
    )
    # What keeps a basin from "met" keeps the total from it.
    held = [b.member.name for b in counted if b.state == "none" or b.result.names["unconfirmed"]]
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
        unmeasured=[i for i in unassessed if all(i in b.impacts("unmeasured") for b in counted)],
        trusted=all(basin.trusted for basin in counted),
        pooled=len(counted) > 1,
    )


def _projection(counted: Sequence[_Basin], recent: Stock, target: float) -> Iterator[Figure]:
    """With no new measure, over the future years that the basins share."""
    each_kg = [basin.result.arrays["unchanged_kg"].numpy() for basin in counted]
    futures = [
        b.years[-1] + 1 + np.arange(kg.shape[1]) for b, kg in zip(counted, each_kg, strict=True)
    ]
    years = reduce(np.intersect1d, futures)
    if recent.has_b0 and len(years):
        rows = min((len(x) for x in (*each_kg, recent.b0) if len(x) > 1), default=1)
        total_kg = sum(kg[:rows, years - f[0]] for kg, f in zip(each_kg, futures, strict=True))
        yield charts.total_projection(years, 100 * total_kg / recent.b0[:rows], target)


def _from_basins(counted: Sequence[_Basin]) -> Iterator[Notice]:
    """The first warning of each basin, which weighs as much as the basin does."""
    sizes = np.array([basin.recent.bbest[0, 0] for basin in counted])
    sizes = sizes if sizes.sum() > 0 else np.ones(len(counted))
    for basin, share in zip(counted, sizes / sizes.sum(), strict=True):
        notice = next((n for n in basin.result.notices if n.level == "warning"), None)
        if notice and not notice.disclosure and share >= NEGLIGIBLE:
            yield notice.replace(
                text=T("{name}: {value}", name=basin.member.name, value=notice.text),
                node=notice.node or basin.member.id,
                effect=notice.effect and share * notice.effect,
            )


def _without_basins(members: Sequence[Member]) -> Result:
    said = [member.result.answer for member in members if member.result is not None]
    if not said:
        raise InputError(
            Problem(text=T("“{name}” gave no result.", name=m.name), node=m.id) for m in members
        )
    text = T("No basin is assessed yet, so nothing can be said about silver eels.")
    return Result(answer=answers.joined([*said, text]))


def _tally(basins: Sequence[_Basin]) -> Iterator[Label]:
    yield TN(
        "{n} basin out of {all} is shown to meet its own target.",
        "{n} basins out of {all} are shown to meet their own target.",
        sum(basin.state == "met" for basin in basins),
        all=len(basins),
    )


def _left_out(
    members: Sequence[Member], basins: Sequence[_Basin], counted: Sequence[_Basin]
) -> Iterator[Notice]:
    ids = {basin.member.id for basin in counted}
    others = [basin for basin in basins if basin.member.id not in ids]
    for text, lacking in (
        (T("Left out for lack of a result: {names}."), [m for m in members if m.result is None]),
        (
            T("Left out of the total for lack of a biomass: {names}."),
            [basin.member for basin in others if not basin.recent.has_biomass],
        ),
        (
            T("Left out of the total for lack of a B0: {names}."),
            [basin.member for basin in others if basin.recent.has_biomass],
        ),
    ):
        if lacking:
            names = named([member.name for member in lacking])
            yield Notice(text=text.replace(args={"names": names}), node=lacking[0].id, effect=2)


def _notices(counted: Sequence[_Basin], years: Years) -> Iterator[Notice]:
    if len(counted) == 1:
        return
    if _in_other_years(counted):
        oldest = min(counted, key=lambda basin: basin.years[-1])
        yield Notice(text=_OTHER_YEARS, node=oldest.member.id, parameter="year", effect=1)
    if any(len(basin.years) > len(years) for basin in counted):
        yield note(T("Yearly totals are given only for the years that every basin covers."))
    if not counted[0].recent.has_biomass:
        text = T("With no Bbest to weight them, the mortalities are simply averaged.")
        yield Notice(text=text, node=counted[0].member.id, effect=0.5)


def _units(basins: Sequence[_Basin]) -> tuple[list[ices.Unit], list[Notice]]:
    """ICES takes one set of rows for each management unit."""
    by_code: dict[str, list[_Basin]] = defaultdict(list)
    for basin in basins:
        by_code[ices.unit_code(basin.member.inputs.values) or basin.member.id].append(basin)
    units, notices = [], []
    for code, sharing in by_code.items():
        counted = [basin for basin in sharing if basin.recent.has_biomass] or sharing
        years, stock = _in_common_years(counted)
        if len(sharing) > 1:
            text = T(
                "The ICES rows of {code} add up, over the years that they share: {names}.",
                code=code,
                names=named([basin.member.name for basin in counted]),
            )
            whole = len(years) and len(counted) == len(sharing)
            notice = Notice(text=text, node=sharing[0].member.id, parameter="emu_code")
            notices.append(notice.replace(level="note") if whole else notice)
        comments = dict.fromkeys(
            [
                f"Covers {', '.join(english(basin.member.name) for basin in counted)}.",
                *(comment for basin in counted for comment in basin.result.names["ices_comments"]),
            ]
        )
        if len(years):
            values = [basin.member.inputs.values for basin in counted]
            trusted = all(basin.trusted for basin in counted)
            units.append(
                ices.Unit(values, years, stock, list(comments), _unassessed(counted), trusted)
            )
    return units, notices
