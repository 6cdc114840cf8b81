"""The project: its basins side by side, and their total."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import reduce

import numpy as np

from eeldesk.core.arrays import Years
from eeldesk.core.builders import note, year_column
from eeldesk.core.figures import Figure
from eeldesk.core.habitat.stock import NEGLIGIBLE, Stock
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice, Result, text_column
from eeldesk.core.text import TN, Label, T, english
from eeldesk.core.verdict import VERDICTS
from eeldesk.models.basin.model.totals import combined
from eeldesk.models.basin.outputs import answers, charts, ices, indicators
from eeldesk.models.basin.outputs.answers import named
from eeldesk.models.basin.outputs.notices import ranked
from eeldesk.models.basin.tasks.project_total import (
    OTHER_YEARS,
    Assessed,
    doubt,
    in_common_years,
    in_other_years,
    judged_total,
    located,
    paired,
    unassessed_in,
)

_TOTAL = T("Total")


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    members = [member for member in inputs.members if member.kind == "basin"]
    basins = []
    for number, member in enumerate(members):
        monitor.report(number / len(members), member.name)
        if member.result is not None:
            basins.append(Assessed.of(member, member.result))
    if not basins:
        return _without_basins(inputs.members)
    with_biomass = [basin for basin in basins if basin.recent.has_biomass]
    with_mortality = [basin for basin in basins if not np.isnan(basin.recent.sum_a[0, 0])]
    with_b0 = [basin for basin in with_biomass if basin.recent.has_b0]
    counted = paired(with_b0 or with_biomass or with_mortality or basins)
    recent = combined([basin.recent for basin in counted])
    years, yearly = in_common_years(counted)
    left_out = list(_left_out(members, basins, counted))
    finding = judged_total(counted, recent, left_out)
    target = finding.target_percent
    total = indicators.Row(recent, target, finding.unassessed, finding.verdict.state != "none")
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
    units, about_units = _units(members, basins)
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
        verdict=said.verdict and located(said.verdict, counted),
        indicators=said.indicators,
        figures=tuple(figures),
        tables=(*tables, *ices.annexes(units)),
        notices=ranked(*left_out, *_from_basins(counted), *_notices(counted, years), *about_units),
        unreliable=doubt(counted),
        unused=tuple(member.id for member in inputs.members),
    )


def _projection(counted: Sequence[Assessed], recent: Stock, target: float) -> Iterator[Figure]:
    """With no new measure, over the future years that the basins share."""
    each_kg = [basin.unchanged_kg for basin in counted]
    futures = [
        b.years[-1] + 1 + np.arange(kg.shape[1]) for b, kg in zip(counted, each_kg, strict=True)
    ]
    years = reduce(np.intersect1d, futures)
    if recent.has_b0 and len(years):
        total_kg = sum(kg[:, years - f[0]] for kg, f in zip(each_kg, futures, strict=True))
        yield charts.total_projection(years, 100 * total_kg / recent.b0, target)


def _from_basins(counted: Sequence[Assessed]) -> Iterator[Notice]:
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
    return Result(answer=answers.joined([*said, text]), headline=T("No basin is assessed yet"))


def _tally(basins: Sequence[Assessed]) -> Iterator[Label]:
    yield TN(
        "{n} basin out of {all} is shown to meet its own target.",
        "{n} basins out of {all} are shown to meet their own target.",
        sum(basin.state == "met" for basin in basins),
        all=len(basins),
    )


def _left_out(
    members: Sequence[Member], basins: Sequence[Assessed], counted: Sequence[Assessed]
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


def _notices(counted: Sequence[Assessed], years: Years) -> Iterator[Notice]:
    if len(counted) == 1:
        return
    if in_other_years(counted):
        oldest = min(counted, key=lambda basin: basin.years[-1])
        yield Notice(text=OTHER_YEARS, node=oldest.member.id, parameter="year", effect=1)
    if any(len(basin.years) > len(years) for basin in counted):
        yield note(T("Yearly totals are given only for the years that every basin covers."))
    if not counted[0].recent.has_biomass:
        text = T("With no Bbest to weight them, the mortalities are simply averaged.")
        yield Notice(text=text, node=counted[0].member.id, effect=0.5)


def _units(
    members: Sequence[Member], basins: Sequence[Assessed]
) -> tuple[list[ices.Unit], list[Notice]]:
    """ICES takes one set of rows for each management unit."""
    by_code: dict[str, list[Assessed]] = defaultdict(list)
    for basin in basins:
        by_code[ices.unit_code(basin.member.inputs.values) or basin.member.id].append(basin)
    units, notices = [], []
    for code, sharing in by_code.items():
        counted = [basin for basin in sharing if basin.recent.has_biomass] or sharing
        years, stock = in_common_years(paired(counted))
        if len(sharing) > 1:
            text = T(
                "The ICES rows of {code} add up, over the years that they share: {names}.",
                code=code,
                names=named([basin.member.name for basin in counted]),
            )
            whole = len(years) and len(counted) == len(sharing)
            notice = Notice(text=text, node=sharing[0].member.id, parameter="emu_code")
            notices.append(notice.replace(level="note") if whole else notice)
        ids = {basin.member.id for basin in counted}
        lacking = [
            m for m in members if ices.unit_code(m.inputs.values) == code and m.id not in ids
        ]
        comments = dict.fromkeys(
            [
                f"Covers {', '.join(english(basin.member.name) for basin in counted)}.",
                *(f"Leaves out {english(member.name)}." for member in lacking),
                *(comment for basin in counted for comment in basin.result.names["ices_comments"]),
            ]
        )
        if len(years):
            values = [basin.member.inputs.values for basin in counted]
            trusted = all(basin.trusted for basin in counted)
            units.append(
                ices.Unit(values, years, stock, list(comments), unassessed_in(counted), trusted)
            )
    return units, notices
