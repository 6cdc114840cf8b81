"""The silver eels that pass and die at each dam, and what equipping it would save."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import number_column, result_table
from eeldesk.core.figures import Arrow, Axis, Box, Chart, Diagram, Figure, Series
from eeldesk.core.result import ResultTable, text_column
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T, Text
from eeldesk.models.river.inputs.measures import RACK, RACK_PERCENT, REMOVAL
from eeldesk.models.river.model.network import SEA
from eeldesk.models.river.outputs.answers import with_limits
from eeldesk.models.river.outputs.charts import MOST_BARS
from eeldesk.models.river.tasks.page import Page

_MOST_BOXES = 12


class _Flow:
    """In kg a year over the recent years: central values by dam, and savings by [dam, row]."""

    def __init__(self, page: Page) -> None:
        river, state = page.river, page.state
        left, passes = river.mean(river.after_fishing_kg(state)), river.passes(state)
        self.passes, self.arriving = passes[:, 0], left[0] * river.arriving(state)[:, 0]
        self.dying = self.arriving[:-1] * (1 - self.passes)

        def saved(kind: str) -> Floats:
            improved = page.course.effects.passes([Measure(kind=kind)], state)
            return left * river.layout.network.saved(state.entering, passes, improved)

        self.by_rack, self.by_removal = saved(RACK.name), saved(REMOVAL.name)
        self.ranked = np.lexsort((-self.by_removal[:, 0], -self.by_rack[:, 0]))


def _kg(kg: float) -> Text:
    return T("{n:,.0f} kg", n=float(f"{kg:.3g}")) if kg >= 9.95 else T("{n:.1f} kg", n=kg)


def figures(page: Page) -> Iterator[Figure]:
    layout = page.river.layout
    if not layout.dams:
        return
    flow = _Flow(page)
    yield _network(page, flow)
    order = flow.ranked[:MOST_BARS]
    rack, low, high = with_limits(flow.by_rack[order])
    at = np.arange(len(order))
    yield Chart(
        title=T("What each dam could save"),
        caption=T(
            "More silver eels at the sea if that dam alone were changed. The rack diverts {n:.0f}% "
            "of the eels, a provisional figure.",
            n=RACK_PERCENT,
        ),
        x=Axis(label=T("Silver eels saved"), unit=T("kg a year"), minimum=0),
        y=Axis(scale="category", categories=tuple(layout.dams[n] for n in order)),
        series=(
            Series(label=RACK.label, style="bars", x=rack, y=at, low=low, high=high),
            Series(label=T("Removal"), style="bars", x=flow.by_removal[order, 0], y=at),
        ),
    )


def _network(page: Page, flow: _Flow) -> Diagram:
    layout = page.river.layout
    shown = sorted(np.argsort(-flow.dying, kind="stable")[:_MOST_BOXES].tolist())
    boxes, arrows = [], []
    for dam in shown:
        detail = T(
            "{arrive} arrive, {die} die", arrive=_kg(flow.arriving[dam]), die=_kg(flow.dying[dam])
        )
        boxes.append(Box(key=str(dam), label=layout.dams[dam], detail=detail))
        below = int(layout.network.below[dam])
        while below != SEA and below not in shown:
            below = int(layout.network.below[below])
        arrows.append(
            Arrow(
                source=str(dam), target=str(below), label=_kg(flow.arriving[dam] - flow.dying[dam])
            )
        )
    boxes.append(
        Box(
            key=str(SEA),
            label=T("The sea"),
            detail=T("{arrive} arrive", arrive=_kg(flow.arriving[SEA])),
        )
    )
    caption = T(
        "Silver eels a year. The arrows show what passes; the reaches between add their own."
    )
    if len(shown) < len(layout.dams):
        caption = T(
            "{first} {second}",
            first=caption,
            second=T("Only the {n} dams that kill most are drawn.", n=len(shown)),
        )
    return Diagram(
        title=T("The way to the sea, {period}", period=page.river.period),
        caption=caption,
        boxes=tuple(boxes),
        arrows=tuple(arrows),
    )


def tables(page: Page) -> Iterator[ResultTable]:
    if not (names := page.river.layout.dams):
        return
    flow = _Flow(page)
    at = flow.ranked
    yield result_table(
        "dams",
        T("Dams, {period}", period=page.river.period),
        text_column("dam", T("Dam"), [names[n] for n in at]),
        number_column("arriving_kg", T("Arrive"), flow.arriving[at], "kg", 1),
        number_column("mortality_percent", T("Mortality"), 100 * (1 - flow.passes[at]), "%", 1),
        number_column("dying_kg", T("Die"), flow.dying[at], "kg", 1),
        number_column("passing_kg", T("Pass"), flow.arriving[at] - flow.dying[at], "kg", 1),
        number_column("rack_saves_kg", T("A rack would save"), flow.by_rack[at, 0], "kg", 1),
        number_column("removal_saves_kg", T("Removal would save"), flow.by_removal[at, 0], "kg", 1),
        role="summary" if len(names) <= MOST_BARS else "detail",
    )
