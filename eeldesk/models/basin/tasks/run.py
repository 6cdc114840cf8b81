"""The assessment of a basin: its indicators, its losses and its plans."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.builders import year_column
from eeldesk.core.figures import Figure, Gallery
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Array, Result, ResultTable, text_column
from eeldesk.core.standing import caveat
from eeldesk.core.target import met_only_in_the_past
from eeldesk.core.text import Label, T, english, spans
from eeldesk.models.basin.outputs import answers, charts, ices, indicators, notices
from eeldesk.models.basin.outputs.diagram import links
from eeldesk.models.basin.outputs.outlook import outlook
from eeldesk.models.basin.tasks.assembly import Assessment, Basin

_WHOLE = T("Whole basin")


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    basin = Basin(inputs, seed)
    timeline, target = basin.timeline, basin.target_percent
    whole, parts = basin.assess(monitor.part(0, 0.4))
    ahead = outlook(basin, whole, inputs, monitor.part(0.4, 1))

    apart = (
        [] if len(parts) == 1 else list(zip((h.name for h in basin.habitats), parts, strict=True))
    )
    figures = list(_figures(basin, whole, apart))
    tables = [
        indicators.side_by_side(
            "habitats",
            T("Indicators by habitat, {period}", period=timeline.period),
            [text_column("habitat", T("Habitat"), [*(name for name, _ in apart), _WHOLE])],
            [(part.recent, target) for part in (*(part for _, part in apart), whole)],
        )
    ]
    figures += ahead.charts
    tables += ahead.tables
    comments = _ices_comments(basin, inputs)
    # The estuary's mortality alone is no lifetime mortality: it is neither exported nor added up.
    yearly, recent = whole.yearly, whole.recent
    if basin.estuary_only:
        yearly, recent = (Stock(*(np.nan * x for x in stock)) for stock in (yearly, recent))
    unit = ices.Unit([inputs.values], timeline.past, yearly, comments)
    required = inputs.values.number("probability_percent")
    return Result(
        answer=answers.joined(
            [
                *answers.state(whole.recent, whole.losses, timeline.period, target, required),
                *ahead.sentences,
                *notices.reservations(basin),
            ]
        ),
        indicators=tuple(indicators.indicators(whole.recent, target)),
        figures=(*figures, links(inputs)),
        tables=(*tables, *_details(basin, whole, apart), *ices.annexes([unit])),
        notices=(
            *met_only_in_the_past(whole.yearly.percent[0, -timeline.mean_years :], target),
            *notices.about_the_basin(basin),
            *notices.about_the_figures(basin, parts),
            *ahead.notices,
            *ices.gaps(unit),
        ),
        unreliable=notices.doubt(basin),
        arrays={
            "years": Array.of(timeline.past),
            "losses": Array.of(whole.losses),
            **yearly.packed("yearly"),
            **recent.packed("recent"),
        },
        names={
            "period": (timeline.period,),
            "ices_comments": tuple(map(english, comments)),
            "reservations": tuple(map(english, notices.reservations(basin))),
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
    basin: Basin, whole: Assessment, apart: Sequence[tuple[Label, Assessment]]
) -> Iterator[ResultTable]:
    years, target = basin.timeline.past, basin.target_percent
    if whole.recent.has_biomass:
        yield charts.losses_table(whole.recent, whole.losses)
    year = year_column(years)
    titles = (T("Biomass by year"), T("Mortality by year"))
    yield from indicators.yearly_tables("", titles, [year], [(whole.yearly, target)])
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
            [(part.yearly, target) for _, part in apart],
        )


def _ices_comments(basin: Basin, inputs: Inputs) -> list[Label]:
    """What the working group should know, since the rows travel without the report."""
    comments = list(notices.reservations(basin))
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
