"""The project: its basins side by side, and their total."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from eeldesk.core.arrays import Years
from eeldesk.core.builders import note, warning, year_column
from eeldesk.core.figures import Figure
from eeldesk.core.habitat.stock import Stock, combined
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice, Result, text_column
from eeldesk.core.target import TARGET_PERCENT
from eeldesk.core.text import TN, Label, T, english, spans
from eeldesk.models.basin.outputs import answers, charts, ices, indicators
from eeldesk.models.basin.outputs.answers import named

_TOTAL = T("Total")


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
    losses = np.sum([basin.result.arrays["losses"].numpy() for basin in counted], axis=0)
    ends = [int(end) for basin in counted for end in basin.period.split("–")]
    period = spans(range(min(ends), max(ends) + 1))[0]
    left_out = list(_left_out(members, basins, counted))

    figures: list[Figure] = []
    tables = [
        indicators.side_by_side(
            "basins",
            T("Indicators by basin"),
            [
                text_column("basin", T("Basin"), [*(b.member.name for b in basins), _TOTAL]),
                text_column("period", T("Years"), [*(basin.period for basin in basins), period]),
            ],
            [*((basin.recent, basin.target_percent) for basin in basins), (recent, TARGET_PERCENT)],
        )
    ]
    if all(column.kind == "text" for column in tables[0].columns):
        tables.clear()
    # With one basin, the total would only repeat that basin's own pages.
    if len(basins) > 1:
        parts = [(basin.member.name, basin.recent) for basin in basins]
        figures += charts.precautionary(T("Basins"), parts, (_TOTAL, recent), TARGET_PERCENT)
        if recent.has_biomass:
            figures.append(charts.losses_chart(recent, losses, TARGET_PERCENT))
            tables.append(charts.losses_table(recent, losses))
        if len(years):
            figures += charts.over_time(years, yearly, TARGET_PERCENT)
            year = year_column(years)
            titles = (T("Biomass by year"), T("Mortality by year"))
            tables += indicators.yearly_tables("", titles, [year], [(yearly, TARGET_PERCENT)])
    units, about_units = _units(basins)
    answer, headline = basins[0].result.answer, basins[0].result.indicators
    if len(members) > 1:
        headline = tuple(indicators.indicators(recent, TARGET_PERCENT))
        state = answers.state(recent, losses, period, TARGET_PERCENT, None)
        answer = answers.joined([*_tally(basins), *state, *left_out])
    return Result(
        answer=answer,
        indicators=headline,
        figures=tuple(figures),
        tables=(*tables, *ices.annexes(units)),
        notices=(
            *(warning(text) for text in left_out),
            *_notices(counted, years),
            *about_units,
        ),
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
    judged = [basin for basin in basins if not np.isnan(basin.recent.percent[0, 0])]
    if judged:
        met = sum(basin.recent.percent[0, 0] >= basin.target_percent for basin in judged)
        yield TN(
            "On the central estimate, {n} basin out of {all} judged meets its target.",
            "On the central estimate, {n} basins out of {all} judged meet their target.",
            met,
            all=len(judged),
        )
        yield T("The figures that follow are the total.")


def _left_out(
    members: Sequence[Member], basins: Sequence[_Basin], counted: Sequence[_Basin]
) -> Iterator[Label]:
    ids = {basin.member.id for basin in counted}
    others = [basin for basin in basins if basin.member.id not in ids]
    if names := [member.name for member in members if member.result is None]:
        yield T("Left out for lack of a result: {names}.", names=named(names))
    if names := [basin.member.name for basin in others if not basin.recent.has_biomass]:
        yield T("Left out of the total for lack of a biomass: {names}.", names=named(names))
    if names := [basin.member.name for basin in others if basin.recent.has_biomass]:
        yield T("Left out of the total for lack of a B0: {names}.", names=named(names))
    if names := [basin.member.name for basin in counted if basin.result.names["reservations"]]:
        yield T(
            "These come with reservations, which their own results explain: {names}.",
            names=named(names),
        )


def _notices(counted: Sequence[_Basin], years: Years) -> Iterator[Notice]:
    if len(counted) == 1:
        return
    if len({basin.period for basin in counted}) > 1:
        yield warning(
            T(
                "The basins were assessed for different years, and the total adds the "
                "latest figures of each."
            )
        )
    if any(len(basin.years) > len(years) for basin in counted):
        yield note(T("Yearly totals are given only for the years that every basin covers."))
    if not counted[0].recent.has_biomass:
        yield warning(T("With no Bbest to weight them, the mortalities are simply averaged."))
    exact = [b.member.name for b in counted if all(len(x) == 1 for x in b.recent)]
    if 0 < len(exact) < len(counted):
        yield note(
            T("The total’s intervals treat these basins as exact: {names}.", names=named(exact))
        )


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
            notices.append(Notice(text=text, level="note" if whole else "warning"))
        comments = dict.fromkeys(
            [
                f"Covers {', '.join(english(basin.member.name) for basin in counted)}.",
                *(comment for basin in counted for comment in basin.result.names["ices_comments"]),
            ]
        )
        if len(years):
            units.append(
                ices.Unit([b.member.inputs.values for b in counted], years, stock, list(comments))
            )
    return units, notices
