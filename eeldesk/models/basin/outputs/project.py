"""The project's result: its basins side by side, and their total."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.builders import note, year_column
from eeldesk.core.figures import Figure
from eeldesk.core.habitat.stock import NEGLIGIBLE
from eeldesk.core.inputs import Member
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.result import Notice, Result, ResultTable, text_column
from eeldesk.core.text import TN, Label, T, english
from eeldesk.core.verdict import VERDICTS, Verdict
from eeldesk.models.basin.outputs import answers, charts, ices, indicators
from eeldesk.models.basin.outputs.notices import ranked
from eeldesk.models.basin.records.project import (
    BasinResult,
    ManagementUnit,
    ProjectAssessment,
    unassessed_in,
)

_TOTAL = T("Total")
_IN_A_CELL = VERDICTS | {"met": T("Within its limit"), "not_met": T("Over its limit")}


def describe(found: ProjectAssessment) -> Result:
    said = _answer(found) if len(found.members) > 1 else found.basins[0].result
    units = [_ices_unit(unit, found.members) for unit in found.units if len(unit.years)]
    # With one basin, the total would only repeat that basin's own pages.
    several = len(found.basins) > 1
    return Result(
        answer=said.answer,
        headline=said.headline,
        verdict=said.verdict and _located(said.verdict, found.counted),
        mortality_verdict=said.mortality_verdict
        and _located(said.mortality_verdict, found.counted),
        indicators=said.indicators,
        figures=tuple(_figures(found)) if several else (),
        tables=(*_by_basin(found), *(_details(found) if several else ()), *ices.annexes(units)),
        notices=ranked(
            *(Notice(text=each.reason, effect=2, **each.place) for each in found.left_out),
            *_from_basins(found.counted),
            *_about_the_total(found),
            *(_about_a_unit(unit) for unit in found.units if len(unit.basins) > 1),
        ),
        unreliable=found.unreliable,
    ).without_blank_tables()


def without_basins(regional_answers: Sequence[Label]) -> Result:
    text = T("No basin is assessed yet, so nothing can be said about silver eels.")
    return Result(
        answer=answers.joined([*regional_answers, text]), headline=T("No basin is assessed yet")
    )


def _answer(found: ProjectAssessment) -> Result:
    tally = TN(
        "{n} basin out of {all} is shown to meet its own target.",
        "{n} basins out of {all} are shown to meet their own target.",
        sum(basin.state == "met" for basin in found.basins),
        all=len(found.basins),
    )
    return answers.result(found.finding, [tally, *(each.reason for each in found.left_out)])


def _located(verdict: Verdict, basins: Sequence[BasinResult]) -> Verdict:
    """The project has no inputs: each obstacle leads to the first basin that has it too."""

    def node(obstacle: Obstacle) -> str:
        sharing = (
            basin
            for basin in basins
            for own in (basin.result.verdict, basin.result.mortality_verdict)
            if own and any(each.code == obstacle.code for each in own.obstacles)
        )
        return obstacle.node or next(sharing, basins[0]).member.id

    return verdict.replace(obstacles=[each.replace(node=node(each)) for each in verdict.obstacles])


def _figures(found: ProjectAssessment) -> Iterator[Figure]:
    recent, target = found.finding.stock, found.finding.target_percent
    parts = [(basin.member.name, basin.recent) for basin in found.basins]
    gaps = found.finding.unknown
    each_unknown = [*(basin.gaps for basin in found.basins), gaps]
    yield from charts.precautionary(T("Basins"), parts, (_TOTAL, recent), target, each_unknown)
    if recent.has_b0 and len(found.future):
        yield charts.total_projection(found.future, found.future_percent, target, gaps)
    if recent.has_biomass:
        yield charts.losses_chart(recent, found.finding.losses, target, gaps)
    yield from charts.over_time(found.years, found.yearly, target, gaps)


def _by_basin(found: ProjectAssessment) -> Iterator[ResultTable]:
    basins, total = found.basins, found.finding
    states = [*(basin.state for basin in basins), total.verdict.state]
    limits = [*(basin.mortality_state for basin in basins), total.mortality_verdict.state]
    rows = [
        indicators.Row.with_gaps(b.recent, b.target_percent, b.gaps, b.state != "none")
        for b in basins
    ]
    table = indicators.side_by_side(
        "basins",
        T("Indicators by basin"),
        [
            text_column("basin", T("Basin"), [*(b.member.name for b in basins), _TOTAL]),
            text_column("verdict", T("Verdict"), [VERDICTS[state] for state in states]),
            text_column("mortality_verdict", T("Mortality"), [_IN_A_CELL[each] for each in limits]),
            text_column("period", T("Years"), [*(b.period for b in basins), total.period]),
        ],
        [*rows, indicators.Row.of(total)],
    )
    if any(column.kind != "text" for column in table.columns):
        yield table


def _details(found: ProjectAssessment) -> Iterator[ResultTable]:
    total = found.finding
    if total.stock.has_biomass:
        yield charts.losses_table(total.stock, total.losses, total.unknown)
    if len(found.years):
        titles = (T("Biomass by year"), T("Mortality by year"))
        rows = [indicators.Row.of(total)._replace(stock=found.yearly)]
        yield from indicators.yearly_tables("", titles, [year_column(found.years)], rows)


def _from_basins(counted: Sequence[BasinResult]) -> Iterator[Notice]:
    """The first warning of each basin, weighted by that basin's share of Bbest."""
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


def _about_the_total(found: ProjectAssessment) -> Iterator[Notice]:
    counted = found.counted
    if len(counted) == 1:
        return
    if years := found.different_years:
        yield Notice(text=years.reason, effect=1, **years.place)
    if any(len(basin.years) > len(found.years) for basin in counted):
        yield note(T("Yearly totals are given only for the years that every basin covers."))
    if not counted[0].recent.has_biomass:
        text = T(
            "The habitats have no biomass (Bbest), so each counts the same in the basin’s "
            "mortality."
        )
        yield Notice(text=text, node=counted[0].member.id, effect=0.5)


def _about_a_unit(unit: ManagementUnit) -> Notice:
    text = T(
        "The ICES rows of {code} add up, over the years that they share: {names}.",
        code=unit.code,
        names=answers.named([basin.member.name for basin in unit.counted]),
    )
    complete = len(unit.years) and len(unit.counted) == len(unit.basins)
    return Notice(
        text=text,
        level="note" if complete else "warning",
        node=unit.basins[0].member.id,
        parameter="emu_code",
    )


def _ices_unit(unit: ManagementUnit, members: Sequence[Member]) -> ices.Unit:
    counted = unit.counted
    ids = {basin.member.id for basin in counted}
    sharing = [member for member in members if ices.unit_code(member.inputs.values) == unit.code]
    comments = [
        f"Covers {', '.join(english(basin.member.name) for basin in counted)}.",
        *(f"Leaves out {english(member.name)}." for member in sharing if member.id not in ids),
        *(comment for basin in counted for comment in basin.result.names["ices_comments"]),
    ]
    return ices.Unit(
        values=[basin.member.inputs.values for basin in counted],
        years=unit.years,
        stock=unit.stock,
        comments=list(dict.fromkeys(comments)),
        methods=list(dict.fromkeys(m for b in counted for m in b.result.names["ices_methods"])),
        capped_years={int(y) for b in counted for y in b.result.names["ices_capped_years"]},
        unassessed=unassessed_in(counted),
        trusted=all(basin.trusted for basin in counted),
    )
