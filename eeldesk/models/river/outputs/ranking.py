"""The barriers to work on first, in words, a chart and a table."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import indicator, note, number_column, result_table, warning
from eeldesk.core.digits import rounded_indicator
from eeldesk.core.figures import Axis, Chart, Series
from eeldesk.core.result import Indicator, Notice, Result, ResultTable, text_column
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import TN, Label, T
from eeldesk.models.river.inputs.measures import MEASURES, REMOVAL
from eeldesk.models.river.outputs import map_notices
from eeldesk.models.river.outputs.answers import MISSING, with_limits
from eeldesk.models.river.outputs.dams import kg_text
from eeldesk.models.river.records import Ranking

_LABELS = {spec.name: spec.label for spec in MEASURES} | {REMOVAL.name: T("Removal")}


def describe(ranking: Ranking) -> Result:
    measures = tuple(measure for own in ranking.measures for measure in own)
    indicators = tuple(_indicators(ranking))
    return Result(
        answer=_answer(ranking, indicators[0]),
        indicators=indicators,
        figures=(_chart(ranking),) if measures else (),
        tables=(*([_table(ranking)] if measures else []), *map_notices.tables(ranking.river)),
        notices=(*_notices(ranking), *map_notices.notices(ranking.river)),
        winner=Scenario(name=T("Barriers to work on first"), measures=measures)
        if measures
        else None,
        unreliable=ranking.unreliable,
    )


def _answer(ranking: Ranking, gained: Indicator) -> Label:
    if not len(ranking.dams):
        return T(
            "No works within these limits would bring more silver eels to the sea. Only barriers "
            "that kill eels or stop young ones can gain any."
        )
    gain = TN(
        "Works at {n} barrier, {first}, would in the long run bring {gain} more silver eels a year "
        "to the sea, on top of today’s {today}.",
        "Works at {n} barriers, starting with {first}, would in the long run bring {gain} more "
        "silver eels a year to the sea, on top of today’s {today}.",
        len(ranking.dams),
        first=ranking.river.layout.dams[ranking.dams[0]],
        gain=rounded_indicator(gained).text,
        today=kg_text(ranking.today_kg[0]),
    )
    best = T("No other choice of works gains more within the limits that you set.")
    if ranking.shortfall_kg:
        best = T(
            "Within the limits that you set, another choice of works could gain at most "
            "{percent:.2g}% more.",
            percent=100 * ranking.shortfall_kg / ranking.added_kg.sum(),
        )
    return T("{first} {second}", first=gain, second=best)


def _indicators(ranking: Ranking) -> Iterator[Indicator]:
    ranged: list[tuple[str, Label, Floats, str]] = [
        ("gain_kg", T("Silver eels gained each year"), ranking.planned_kg - ranking.today_kg, "kg")
    ]
    if not (np.isnan(ranking.b0_kg[0]) or ranking.river.unknown.impacts):
        label = T("Escapement after the works, as a share of pristine")
        ranged.append(("planned_percent", label, 100 * ranking.planned_kg / ranking.b0_kg, "%"))
    for name, text, by_row, unit in ranged:
        value, low, high = (x[0] for x in with_limits(by_row[None]))
        yield indicator(name, text, value, unit, 1, low=low, high=high, headline=True)
    cost = ranking.cost.sum()
    yield indicator("cost", T("Cost"), cost, T("a year"), 0, headline=not np.isnan(cost))
    yield indicator("barriers_chosen", T("Barriers chosen"), len(ranking.dams), "", 0)
    yield indicator("reopened_ha", T("Water reopened"), ranking.reopened_ha.sum(), "ha", 1)
    label = T("Most that another choice of works could add")
    yield indicator("shortfall_kg", label, ranking.shortfall_kg, "kg", 1)


def _works(ranking: Ranking) -> list[Label]:
    return [T("{parts}", parts=[_LABELS[m.kind] for m in own]) for own in ranking.measures]


def _order(ranking: Ranking) -> Label:
    if (ranking.cost > 0).all():
        return T("Each next barrier in the list is the one that then gains most for its cost.")
    return T("Each next barrier in the list is the one that then gains most.")


def _chart(ranking: Ranking) -> Chart:
    at = np.arange(len(ranking.dams))
    names = tuple(
        T("{name}: {value}", name=ranking.river.layout.dams[n], value=works)
        for n, works in zip(ranking.dams, _works(ranking), strict=True)
    )
    return Chart(
        title=T("Barriers to work on first"),
        caption=T(
            "{order} Eels pass several barriers in a row, so works at one may gain more once "
            "another has been treated.",
            order=_order(ranking),
        ),
        x=Axis(label=T("Silver eels gained"), unit=T("kg a year"), minimum=0),
        y=Axis(scale="category", categories=names),
        series=(
            Series(
                label=T("Gain once the works above are done"),
                style="bars",
                x=ranking.added_kg,
                y=at,
            ),
            Series(label=T("Gain if done alone"), style="bars", x=ranking.alone_kg, y=at),
        ),
    )


def _table(ranking: Ranking) -> ResultTable:
    layout, at = ranking.river.layout, ranking.dams
    distance_km = np.full(len(layout.dams), np.nan)
    if layout.map:
        distance_km = layout.map.barriers.distance_km[layout.map.barriers.placed]
    return result_table(
        "ranking",
        T("Barriers to work on first"),
        number_column("rank", T("Order"), np.arange(len(at)) + 1, "", 0),
        text_column("dam", T("Barrier"), [layout.dams[n] for n in at]),
        text_column("works", T("Works"), _works(ranking)),
        number_column("distance_km", T("Distance to the sea"), distance_km[at], "km", 1),
        number_column("cost", T("Cost"), ranking.cost, T("a year"), 0),
        number_column("reopened_ha", T("Water reopened"), ranking.reopened_ha, "ha", 1),
        number_column(
            "gain_kg", T("Gain once the works above are done"), ranking.added_kg, "kg", 1
        ),
        number_column("alone_kg", T("Gain if done alone"), ranking.alone_kg, "kg", 1),
        number_column(
            "total_kg", T("Running total of the gains"), np.cumsum(ranking.added_kg), "kg", 1
        ),
        caption=T(
            "The gains are silver eels that reach the sea each year, if the density of eels stays "
            "as it is today. {order} With a smaller budget, the best choice may not be the top of "
            "this list: run it again.",
            order=_order(ranking),
        ),
        role="summary",
    )


def _notices(ranking: Ranking) -> Iterator[Notice]:
    if unknown := ranking.river.unknown.impacts:
        text = T(
            "{missing} The gains leave those losses out, and may differ.", missing=MISSING[unknown]
        )
        yield warning(text, effect=0.3)
    if ranking.uncosted:
        text = TN(
            "At {n:,} barrier, works were left out because their cost is not known.",
            "At {n:,} barriers, works were left out because their cost is not known.",
            ranking.uncosted,
        )
        yield warning(text, parameter="removal_cost", effect=0.5)
    if np.isnan(ranking.cost).any():
        text = T(
            "Some of these works have no cost entered, so they were chosen on their gain alone. "
            "Enter the costs and a budget to compare them."
        )
        yield warning(text, parameter="removal_cost", effect=0.3)
    if ranking.reopened_ha.any():
        yield note(
            T(
                "Reopened water is taken to reach the density of the reach below, which is "
                "provisional. Its silver eels come only after the years that they need to grow."
            )
        )
