"""A basin's result, from its assessment."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.builders import year_column
from eeldesk.core.figures import Figure, Gallery
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.obstacles import NO_B0, UNKNOWN_IMPACT, barring, can_be_quoted, why_unreliable
from eeldesk.core.result import ARRAYS_KEPT, Array, Result, ResultColumn, ResultTable, text_column
from eeldesk.core.standing import caveat
from eeldesk.core.text import Label, T, english, spans
from eeldesk.models.basin.outputs import (
    answers,
    charts,
    consistency,
    diagram,
    drivers,
    ices,
    indicators,
    notices,
    outlook,
    plans,
)
from eeldesk.models.basin.outputs.article_9 import article_9
from eeldesk.models.basin.outputs.plan_notices import about_the_projection
from eeldesk.models.basin.records.assessment import Assessment, Estimates
from eeldesk.models.basin.records.basin import Basin
from eeldesk.models.basin.records.project import BARS_ALL, BARS_MET

_WHOLE = T("Whole basin")


def describe(found: Assessment) -> Result:
    basin, finding = found.basin, found.finding
    checks = consistency.checks(basin, found.whole, found.parts)
    unit = ices.Unit(
        values=[basin.values],
        years=basin.timeline.past,
        stock=_exported(basin, found.for_ices.stock),
        comments=_ices_comments(basin),
        methods=found.for_ices.methods,
        capped_years=found.for_ices.capped_years,
        unassessed=basin.unassessed,
        trusted=finding.trusted,
    )
    ahead = outlook.sentences(
        found.projections, basin.timeline.horizon, basin.target_percent, basin.gaps
    )
    more = [*(ahead if finding.trusted else ()), *notices.reservations(basin)]
    return (
        answers.result(finding, more)
        .replace(
            figures=_figures(found),
            tables=(
                _by_habitat(found),
                *(plans.tables(basin, found.projections) if _looks_ahead(found) else ()),
                article_9(basin, found.whole, found.baseline),
                *([drivers.table(found.drivers)] if found.drivers else []),
                consistency.table(checks, finding.period),
                *_details(found),
                *ices.annexes([unit]),
            ),
            notices=notices.ranked(
                *notices.about_the_basin(basin),
                *(check.notice for check in checks if check.notice),
                *notices.about_the_figures(basin, found.parts),
                *about_the_projection(basin, found.idle_measures),
                *ices.gaps(unit),
            ),
            unreliable=why_unreliable(basin.obstacles),
            unused=notices.unused(basin),
            arrays=(arrays := _arrays_for_the_project(found)),
            names=_names_for_the_project(found) | {ARRAYS_KEPT: tuple(arrays)},
        )
        .without_blank_tables()
    )


def _looks_ahead(found: Assessment) -> bool:
    return len(found.projections) > 1 or found.whole.recent.has_biomass


def _habitats_shown(found: Assessment) -> list[tuple[Label, Estimates, indicators.Row]]:
    """The habitats that are shown beside the whole basin: none if there is only one."""
    basin, target = found.basin, found.basin.target_percent
    return [
        (
            habitat.name,
            part,
            indicators.Row.with_gaps(part.recent, target, basin.gaps_in([habitat]), False),
        )
        for habitat, part in zip(basin.habitats, found.parts, strict=True)
        if len(found.parts) > 1
    ]


def _figures(found: Assessment) -> tuple[Figure, ...]:
    basin = found.basin
    figures = [*_stock_figures(found), diagram.of_layout(basin.layout)]
    if _looks_ahead(found):
        figures[1:1] = plans.charts(basin, found.whole, found.projections)
    if found.drivers:
        # Where the verdict is "cannot tell", the chart of what would settle it comes first.
        at = 0 if found.finding.verdict.state == "cannot_tell" else 1
        figures.insert(at, drivers.chart(found.drivers, basin.target_percent))
    return tuple(figures)


def _stock_figures(found: Assessment) -> Iterator[Figure]:
    whole, years, target = found.whole, found.basin.timeline.past, found.basin.target_percent
    apart = [(name, part, row.unknown) for name, part, row in _habitats_shown(found)]
    gaps = found.basin.gaps
    if whole.recent.has_biomass:
        yield charts.losses_chart(whole.recent, whole.losses, target, gaps)
    habitats = [(name, part.recent) for name, part, _ in apart]
    each_unknown = [*(unknown for _, _, unknown in apart), gaps]
    yield from charts.precautionary(
        T("Habitats"), habitats, (_WHOLE, whole.recent), target, each_unknown
    )
    by_year = [
        (name, chart)
        for name, part, unknown in ((_WHOLE, whole, gaps), *apart)
        for chart in charts.over_time(years, part.yearly, target, unknown)
    ]
    for title in dict.fromkeys(chart.title for _, chart in by_year):
        names, items = zip(*(pair for pair in by_year if pair[1].title == title), strict=True)
        if apart:
            yield Gallery(title=title, chooser=T("Habitat"), names=names, items=items)
        else:
            yield items[0]


def _by_habitat(found: Assessment) -> ResultTable:
    apart = _habitats_shown(found)
    return indicators.side_by_side(
        "habitats",
        T("Indicators by habitat, {period}", period=found.finding.period),
        [text_column("habitat", T("Habitat"), [*(name for name, _, _ in apart), _WHOLE])],
        [*(row for _, _, row in apart), indicators.Row.of(found.finding)],
    )


def _details(found: Assessment) -> Iterator[ResultTable]:
    whole, years = found.whole, found.basin.timeline.past
    if whole.recent.has_biomass:
        yield charts.losses_table(whole.recent, whole.losses, found.basin.gaps)
    year, total = year_column(years), indicators.Row.of(found.finding)
    titles = (T("Biomass by year"), T("Mortality by year"))
    for table in indicators.yearly_tables("", titles, [year], [total._replace(stock=whole.yearly)]):
        yield table.replace(columns=(*table.columns, *_filled_column(found.basin)))
    if apart := _habitats_shown(found):
        names = [name for name, _, _ in apart for _year in years]
        yield from indicators.yearly_tables(
            "habitat_",
            (T("Biomass by habitat and year"), T("Mortality by habitat and year")),
            [
                text_column("habitat", T("Habitat"), names),
                year.replace(cells=np.tile(years, len(apart))),
            ],
            [row._replace(stock=part.yearly) for _, part, row in apart],
        )


def _filled_column(basin: Basin) -> Iterator[ResultColumn]:
    filled = [basin.filled_in(year) for year in basin.timeline.past.tolist()]
    if any(filled):
        cells = [T("{names}", names=answers.named(names)) if names else None for names in filled]
        yield text_column("filled_for", T("Copied from other years"), cells)


def _ices_comments(basin: Basin) -> list[Label]:
    """What the working group should know, since the rows travel without the report."""
    inputs, comments = basin.layout.inputs, list(notices.reservations(basin))
    if not can_be_quoted(basin.obstacles):
        comments.append(basin.obstacles[0].reason)
    past = set(basin.timeline.past.tolist())
    if filled := {y for h in basin.counted if h.covered for y in past - h.covered}:
        comments.append(f"Partly filled from other years: {', '.join(spans(filled))}.")
    own = {*inputs.standings.values(), *(t.origin.standing for t in inputs.tables.values())}
    standings = own & {"illustrative", "simulated"}
    standings.update(*(member.result.rests_on for member in inputs.members if member.result))
    if standings:
        comments.append(f"{english(caveat(standings))}.")
    return comments


def _exported(basin: Basin, stock: Stock) -> Stock:
    """An estuary's mortality alone is no lifetime mortality, so it goes to no total or annex."""
    return Stock(*(np.nan * x for x in stock)) if basin.estuary_only else stock


def _arrays_for_the_project(found: Assessment) -> dict[str, Array]:
    basin, whole, future_b0 = found.basin, found.whole, found.projections[0].stock.b0
    is_steady = np.allclose(future_b0, whole.recent.b0, equal_nan=True)
    return {
        "years": Array.of(basin.timeline.past),
        "losses": Array.of(whole.losses),
        "unchanged_kg": Array.of(found.projections[0].stock.bcurrent, "<f4"),
        **({} if is_steady else {"future_b0": Array.of(future_b0, "<f4")}),
        **(_exported(basin, found.usual).packed("usual") if found.usual else {}),
        "known_share": Array.of(found.known_share, "<f4"),
        **_exported(basin, whole.yearly).packed("yearly"),
        **_exported(basin, found.for_ices.stock).packed("ices", "<f8"),
        **_exported(basin, whole.recent).packed("recent"),
    }


def _names_for_the_project(found: Assessment) -> dict[str, tuple[str, ...]]:
    def flag(value: object) -> tuple[str, ...]:
        return ("yes",) if value else ()

    basin, finding = found.basin, found.finding
    return {
        "period": (finding.period,),
        "dated": flag(basin.data_years),
        "seed": (str(found.seed),),
        "reservations": tuple(map(english, notices.reservations(basin))),
        "ices_comments": tuple(map(english, _ices_comments(basin))),
        "ices_methods": tuple(found.for_ices.methods),
        "ices_capped_years": tuple(map(str, found.for_ices.capped_years)),
        "unassessed": tuple(finding.unassessed),
        "hides_bbest": flag(finding.unknown.hides_bbest),
        "unknown": tuple(basin.unknown_in(basin.counted)),
        # The total weighs unknown impacts and a missing B0 anew, so they are not passed on.
        BARS_MET: flag({each.rule for each in finding.verdict.obstacles} - {UNKNOWN_IMPACT, NO_B0}),
        BARS_ALL: flag(barring(basin.obstacles, "not_met")),
        "untrusted": flag(not finding.trusted),
    }
