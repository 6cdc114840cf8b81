"""The silver eels that pass and die at each dam, and what equipping it would save."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.builders import note, number_column, result_table, warning, with_number_drawn
from eeldesk.core.figures import Arrow, Axis, Box, Chart, Diagram, Figure, Series
from eeldesk.core.result import Notice, ResultTable, text_column
from eeldesk.core.text import Label, T, Text, at_most
from eeldesk.models.river.inputs.measures import RACK, RACK_PERCENT
from eeldesk.models.river.inputs.river import River
from eeldesk.models.river.model.network import SEA
from eeldesk.models.river.outputs.answers import with_limits
from eeldesk.models.river.outputs.charts import LINE_CAPTION, MOST_BARS
from eeldesk.models.river.records import Assessment

_MOST_BOXES = 12
_MOST_NAMED = 6


class _Flow:
    """In kg a year over the recent years: central values by dam, and savings by [dam, row]."""

    def __init__(self, assessment: Assessment) -> None:
        left_kg = assessment.river.recent_mean(assessment.estimate.after_fishing_kg)[0]
        self.passes = assessment.estimate.passing[:, 0]
        self.arriving = left_kg * assessment.estimate.arriving[:, 0]
        self.dying = self.arriving[:-1] * (1 - self.passes)
        self.by_rack, self.by_removal = assessment.rack_saves_kg, assessment.removal_saves_kg
        self.ranked = np.lexsort((-self.by_removal[:, 0], -self.by_rack[:, 0]))


def kg_text(kg: float) -> Text:
    return T("{n:,.0f} kg", n=float(f"{kg:.3g}")) if kg >= 9.95 else T("{n:.1f} kg", n=kg)


def figures(assessment: Assessment) -> Iterator[Figure]:
    layout = assessment.river.layout
    if not layout.dams:
        return
    flow = _Flow(assessment)
    yield _network(assessment, flow)
    order = flow.ranked[:MOST_BARS]
    rack, low, high = with_limits(flow.by_rack[order])
    at = np.arange(len(order))
    yield Chart(
        title=T("Silver eels that could be saved at each dam"),
        caption=with_number_drawn(
            T(
                "The extra silver eels that would reach the sea if only that dam were changed. A "
                "rack is taken to divert {n:.0f}% of the eels, a provisional figure. {line}",
                n=RACK_PERCENT,
                line=LINE_CAPTION,
            ),
            len(order),
            len(flow.ranked),
        ),
        x=Axis(label=T("Silver eels saved"), unit=T("kg a year"), minimum=0),
        y=Axis(scale="category", categories=tuple(layout.dams[n] for n in order)),
        series=(
            Series(label=RACK.label, style="bars", x=rack, y=at, low=low, high=high),
            Series(label=T("Removal"), style="bars", x=flow.by_removal[order, 0], y=at),
        ),
    )


def _network(assessment: Assessment, flow: _Flow) -> Diagram:
    layout = assessment.river.layout
    shown = sorted(np.argsort(-flow.dying, kind="stable")[:_MOST_BOXES].tolist())
    boxes, arrows = [], []
    for dam in shown:
        detail = T(
            "{arrive} arrive, {die} die",
            arrive=kg_text(flow.arriving[dam]),
            die=kg_text(flow.dying[dam]),
        )
        boxes.append(Box(key=str(dam), label=layout.dams[dam], detail=detail))
        below = int(layout.network.below[dam])
        while below != SEA and below not in shown:
            below = int(layout.network.below[below])
        arrows.append(
            Arrow(
                source=str(dam),
                target=str(below),
                label=kg_text(flow.arriving[dam] - flow.dying[dam]),
            )
        )
    boxes.append(
        Box(
            key=str(SEA),
            label=T("The sea"),
            detail=T("{arrive} arrive", arrive=kg_text(flow.arriving[SEA])),
        )
    )
    caption = T(
        "Silver eels a year. The arrows show those that survive each dam. The reaches between "
        "dams add their own eels."
    )
    if len(shown) < len(layout.dams):
        caption = T(
            "{first} {second}",
            first=caption,
            second=T("Only the {n} dams that kill most are drawn.", n=len(shown)),
        )
    return Diagram(
        title=T("The way to the sea, {period}", period=assessment.river.period),
        caption=caption,
        boxes=tuple(boxes),
        arrows=tuple(arrows),
    )


def tables(assessment: Assessment) -> Iterator[ResultTable]:
    if not (names := assessment.river.layout.dams):
        return
    flow = _Flow(assessment)
    at = flow.ranked
    yield result_table(
        "dams",
        T("Dams, {period}", period=assessment.river.period),
        text_column("dam", T("Dam"), [names[n] for n in at]),
        number_column("arriving_kg", T("Eels arriving"), flow.arriving[at], "kg", 1),
        number_column("mortality_percent", T("Mortality"), 100 * (1 - flow.passes[at]), "%", 1),
        number_column("dying_kg", T("Eels killed"), flow.dying[at], "kg", 1),
        number_column("passing_kg", T("Eels passing"), flow.arriving[at] - flow.dying[at], "kg", 1),
        number_column("rack_saves_kg", T("A rack would save"), flow.by_rack[at, 0], "kg", 1),
        number_column("removal_saves_kg", T("Removal would save"), flow.by_removal[at, 0], "kg", 1),
        caption=T(
            "A rack is a screen that steers eels away from the turbines. Only eels that then "
            "reach the sea count as saved: some would still die at a dam further down. Removal "
            "can also reopen the water above."
        ),
        role="summary" if len(names) <= MOST_BARS else "detail",
    )


def notices(river: River) -> Iterator[Notice]:
    layout = river.layout
    table = "barriers" if layout.map else "dams"
    if not layout.dams:
        if "turbines" in river.unknown.impacts:
            text = T(
                "No dam is entered. If the river has no turbine or pump, say so in the basin’s "
                "parameters."
            )
            yield note(text, table=table)
        return

    def named(flags: np.ndarray) -> Sequence[Label]:
        names = [layout.dams[n] for n in np.flatnonzero(flags)]
        return at_most(names, _MOST_NAMED)

    if layout.unordered:
        text = T(
            "No dam names the next one downstream, so each eel is taken to pass only one. Give "
            "their order, or write “sea” for those that have none below."
        )
        yield warning(text, table=table, effect=1)
    watered = layout.network.arriving(
        layout.network.entering(layout.area_ha + layout.lost_ha), np.ones(len(layout.dams))
    )
    if not layout.map and (dry := watered[:-1] == 0).any():
        text = T(
            "No reach lies above these dams, so they kill no eel here: {names}.", names=named(dry)
        )
        yield warning(text, table="reaches", effect=0.3)
    if layout.national.any():
        text = T(
            "These dams have no mortality of their own, so a national figure is used: {names}.",
            names=named(layout.national),
        )
        yield warning(text, table=table, effect=0.3 * layout.national.mean())
    if len(killing := layout.turbine[layout.turbine > 0]) and killing.max() < 0.01:
        text = T("Every dam’s mortality is under 1%. If 0.3 stands for 30%, write 30.")
        yield warning(text, table=table, effect=1)
