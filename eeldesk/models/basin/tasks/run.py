"""The assessment of a basin: its indicators, its losses and its plans."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from eeldesk.core.builders import year_column
from eeldesk.core.figures import Figure, Gallery
from eeldesk.core.habitat.interface import Habitat
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.obstacles import can_be_quoted
from eeldesk.core.result import Array, Result, ResultTable, text_column
from eeldesk.core.standing import caveat
from eeldesk.core.text import Label, T, english, spans
from eeldesk.models.basin.outputs import answers, charts, consistency, ices, indicators, notices
from eeldesk.models.basin.outputs import drivers as ranking
from eeldesk.models.basin.outputs.diagram import links
from eeldesk.models.basin.outputs.outlook import outlook
from eeldesk.models.basin.tasks.assembly import Assessment, Basin
from eeldesk.models.basin.tasks.drivers import drivers
from eeldesk.models.basin.tasks.judging import judged, usual_bcurrent
from eeldesk.models.basin.tasks.project_total import bars_for_the_total

_WHOLE = T("Whole basin")


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    basin = Basin(inputs, seed)
    timeline, target = basin.timeline, basin.target_percent
    whole, parts = basin.assess(monitor.part(0, 0.4))
    monitor.report(0.4, T("What moves the verdict"))
    ranked = drivers(basin, whole.recent.percent[0, 0], monitor)
    ahead = outlook(basin, whole, inputs, monitor.part(0.5, 1))
    checks = consistency.checks(basin, whole, parts)
    usual_kg = usual_bcurrent(basin, whole, monitor)
    known_share = basin.known_share(monitor)
    finding = judged(basin, whole, usual_kg, known_share, ranked)

    rows = {
        habitat: indicators.Row(part.recent, target, basin.unknown(habitat), judged=False)
        for habitat, part in zip(basin.habitats, parts, strict=True)
        if len(parts) > 1
    }
    total = indicators.Row(
        whole.recent, target, finding.unassessed, finding.verdict.state != "none"
    )
    summary = indicators.side_by_side(
        "habitats",
        T("Indicators by habitat, {period}", period=timeline.period),
        [text_column("habitat", T("Habitat"), [*(habitat.name for habitat in rows), _WHOLE])],
        [*rows.values(), total],
    )
    apart = [(habitat.name, part) for habitat, part in zip(rows, parts, strict=False)]
    figures = [*_figures(basin, whole, apart), links(inputs)]
    figures[1:1] = ahead.charts
    if ranked:
        # Where it cannot be told, what would tell matters most.
        at = 0 if finding.verdict.state == "cannot_tell" else 1
        figures.insert(at, ranking.chart(ranked, target))

    comments = _ices_comments(basin, inputs)
    # The estuary's mortality alone is no lifetime mortality: it is neither exported nor added up.
    yearly, recent = whole.yearly, whole.recent
    if basin.estuary_only:
        yearly, recent = (Stock(*(np.nan * x for x in stock)) for stock in (yearly, recent))
    unit = ices.Unit(
        [inputs.values], timeline.past, yearly, comments, basin.unassessed, finding.trusted
    )
    return Result(
        answer=answers.joined(
            dict.fromkeys(
                [
                    *finding.sentences(),
                    *(ahead.sentences if finding.trusted else ()),
                    *notices.reservations(basin),
                ]
            )
        ),
        headline=finding.headline,
        verdict=finding.verdict,
        indicators=tuple(indicators.indicators(finding)),
        figures=tuple(figures),
        tables=(
            summary,
            *ahead.tables,
            *([ranking.table(ranked)] if ranked else []),
            consistency.table(checks),
            *_details(basin, whole, total, rows, apart),
            *ices.annexes([unit]),
        ),
        notices=notices.ranked(
            *notices.about_the_basin(basin),
            *(check.notice for check in checks if check.notice),
            *notices.about_the_figures(basin, parts),
            *ahead.notices,
            *ices.gaps(unit),
        ),
        unreliable=basin.unreliable,
        unused=basin.unused,
        arrays={
            "years": Array.of(timeline.past),
            "losses": Array.of(whole.losses),
            "unchanged_kg": Array.of(ahead.unchanged_kg, "<f4"),
            "usual_kg": Array.of(usual_kg, "<f4"),
            "known_share": Array.of(known_share, "<f4"),
            **yearly.packed("yearly"),
            **recent.packed("recent"),
        },
        names={
            "period": (timeline.period,),
            "dated": ("yes",) if basin.data_years else (),
            "seed": (str(seed),),
            "reservations": tuple(map(english, notices.reservations(basin))),
            "ices_comments": tuple(map(english, comments)),
            "unassessed": tuple(finding.unassessed),
            "unknown": tuple(basin.unknown_in(basin.counted)),
            **bars_for_the_total(basin.obstacles, finding.verdict),
            "untrusted": () if finding.trusted else ("yes",),
        },
    )


def _figures(
    basin: Basin, whole: Assessment, apart: Sequence[tuple[Label, Assessment]]
) -> Iterator[Figure]:
    years, target = basin.timeline.past, basin.target_percent
    if whole.recent.has_biomass:
        yield charts.losses_chart(whole.recent, whole.losses, target)
    habitats = [(name, part.recent) for name, part in apart]
    yield from charts.precautionary(T("Habitats"), habitats, (_WHOLE, whole.recent), target)
    drawn = [
        (name, chart)
        for name, part in ((_WHOLE, whole), *apart)
        for chart in charts.over_time(years, part.yearly, target)
    ]
    for title in dict.fromkeys(chart.title for _, chart in drawn):
        names, items = zip(*(pair for pair in drawn if pair[1].title == title), strict=True)
        yield (
            Gallery(title=title, chooser=T("Habitat"), names=names, items=items)
            if apart
            else items[0]
        )


def _details(
    basin: Basin,
    whole: Assessment,
    total: indicators.Row,
    rows: Mapping[Habitat, indicators.Row],
    apart: Sequence[tuple[Label, Assessment]],
) -> Iterator[ResultTable]:
    years = basin.timeline.past
    if whole.recent.has_biomass:
        yield charts.losses_table(whole.recent, whole.losses)
    year = year_column(years)
    titles = (T("Biomass by year"), T("Mortality by year"))
    yield from indicators.yearly_tables("", titles, [year], [total._replace(stock=whole.yearly)])
    if apart:
        yield from indicators.yearly_tables(
            "habitat_",
            (T("Biomass by habitat and year"), T("Mortality by habitat and year")),
            [
                text_column(
                    "habitat", T("Habitat"), [name for name, _ in apart for _year in years]
                ),
                year.replace(cells=np.tile(years, len(apart))),
            ],
            [
                row._replace(stock=part.yearly)
                for row, (_, part) in zip(rows.values(), apart, strict=True)
            ],
        )


def _ices_comments(basin: Basin, inputs: Inputs) -> list[Label]:
    """What the working group should know, since the rows travel without the report."""
    comments = list(notices.reservations(basin))
    if not can_be_quoted(basin.obstacles):
        comments.append(basin.obstacles[0].reason)
    past = set(basin.timeline.past.tolist())
    if filled := {y for h in basin.counted if h.covered for y in past - h.covered}:
        comments.append(f"Partly filled from other years: {', '.join(spans(filled))}.")
    own = {*inputs.standings.values(), *(t.origin.standing for t in inputs.tables.values())}
    grounds = own & {"illustrative", "simulated"}
    grounds.update(*(member.result.rests_on for member in inputs.members if member.result))
    if grounds:
        comments.append(f"{english(caveat(grounds))}.")
    return comments


def warm_up() -> None:
    """The models warm their own kernels: the basin only has modules to import."""
