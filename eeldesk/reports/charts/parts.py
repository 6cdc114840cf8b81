"""The options of XlsxWriter that every kind of chart shares."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.text import _
from eeldesk.figures import palette
from eeldesk.figures.marks import Mark
from eeldesk.figures.scales import Scale, decimals
from eeldesk.figures.wording import axis_title
from eeldesk.reports.charts.data import Block, Range, serial
from eeldesk.reports.excel import text
from eeldesk.reports.excel.cells import YEAR, date_format, fixed
from eeldesk.reports.excel.sheet import PAGE_WIDTH_PX

Options = dict[str, Any]

WIDTH_PX, HEIGHT_PX = PAGE_WIDTH_PX - 4, 340
NONE = {"none": True}
SMALL = {"size": 9, "color": palette.colour("text")}
MOST_TICKS = 8
#: Excel refuses a smaller marker.
LEAST_MARKER_PT = 2
_MARKERS = ("circle", "square", "triangle", "diamond")
_GUIDE_DASHES = ("dash", "square_dot", "long_dash_dot")
#: Excel refuses a workbook in which a chart has more series than this.
MOST_SERIES = 255


@dataclass
class Draft:
    """A chart short of its title and legend. Series are listed in the legend's order."""

    #: XlsxWriter's type for each layer, with its series and their entries in the legend.
    layers: list[tuple[Options, list[tuple[Options, str]]]]
    bottom: Options
    left: Options
    height_px: int = HEIGHT_PX
    #: The margin to the left of the plot. Without one, Excel chooses where the plot goes.
    left_px: int | None = None
    foot_px: int = 42
    notes: list[str] = field(default_factory=list)


def helper(name: str) -> str:
    """The header of a column that is there only to draw something."""
    return _("{name} (for drawing)", name=name).strip()


def name_of(mark: Mark, values: Scale) -> str:
    return str(mark.series.label) or axis_title(values.axis)


def bounds_of(block: Block, name: str, low: Floats, high: Floats) -> tuple[Range, Range]:
    return (
        block.numbers(_("{name}, low", name=name), low),
        block.numbers(_("{name}, high", name=name), high),
    )


def series(x: Range, y: Range, **looks: Any) -> Options:
    return {"name": y.header, "categories": x.cells, "values": y.cells, **looks}


def stroke(mark: Mark) -> Options:
    line = {"color": palette.colour(mark.colour), "width": 1.0 if len(mark.at) > 400 else 1.75}
    if mark.series.style == "line" and str(mark.series.label) == _("No new measure"):
        line["width"] = 4.0  # It still shows under the plans that change little.
    return line | ({"dash_type": "dash"} if mark.series.style == "dashed" else {})


def behind_whiskers(mark: Mark) -> Options:
    """Makes a bar pale if it has whiskers, which would not show against a dark one."""
    return {"transparency": 55} if mark.has_interval else {}


def band_edge(mark: Mark) -> Options:
    return {"color": palette.colour(mark.colour), "width": 0.75, "dash_type": "square_dot"}


def guide_line(number: int) -> Options:
    return {"color": palette.colour("ink"), "width": 1.0, "dash_type": _GUIDE_DASHES[number % 3]}


def marker(mark: Mark, size: int | None = None) -> Options:
    """A ``size`` makes it a bubble."""
    colour = palette.colour(mark.colour)
    shape = mark.colour if isinstance(mark.colour, int) and not size else 0
    return {
        "type": _MARKERS[shape % len(_MARKERS)],
        "size": size or (3 if len(mark.known) > 100 else 5 if len(mark.known) > 30 else 6),
        "fill": {"color": colour, "transparency": 35 if size else 0},
        "border": {"color": colour},
    }


def is_dotted(mark: Mark) -> bool:
    """Whether a mark needs markers to be seen."""
    return mark.series.style == "points" or len(mark.known) == 1


def whiskers(block: Block, name: str, below: Floats, above: Floats, line: Options) -> Options:
    """Error bars of these lengths."""
    known = np.isfinite(below + above)
    minus, plus = (
        block.numbers(helper(f"{name} {sign}"), np.where(known, lengths, 0))
        for sign, lengths in (("−", below), ("+", above))
    )
    return {
        "type": "custom",
        "minus_values": minus.cells,
        "minus_data": minus.contents,
        "plus_values": plus.cells,
        "plus_data": plus.contents,
        "end_style": 0,
        "line": line,
    }


def labels(names: Sequence[str], position: str, font: Options = SMALL) -> Options:
    custom = [{"value": text.for_chart(n), "font": font} if n else {"delete": True} for n in names]
    return {"value": True, "custom": custom, "position": position, "font": font}


def plain_axis(title: str) -> Options:
    return {
        "name": title,
        "num_font": SMALL,
        "line": {"color": palette.colour("muted")},
        "label_position": "low",
        "major_gridlines": {"visible": False},
    }


def hidden_axis(low: float, high: float) -> Options:
    bare = {"label_position": "none", "line": NONE, "major_tick_mark": "none", "crossing": "min"}
    return plain_axis("") | bare | {"min": low, "max": high}


def value_axis(scale: Scale) -> Options:
    """An axis of numbers, years or dates, from the low to the high of ``scale``."""
    low, high = serial(scale.axis, [scale.low, scale.high]).tolist()
    step = scale.step(MOST_TICKS + 2)
    grid = {"visible": True, "line": {"color": palette.colour("grid"), "width": 0.5}}
    axis = plain_axis(axis_title(scale.axis)) | {"min": low, "max": high, "major_gridlines": grid}
    if scale.log:
        shown_as = "0E+0" if low < 1e-4 or high > 1e9 else "General" if low < 1 else fixed(0)
        return axis | {"log_base": 10, "num_format": shown_as, "crossing": "min"}
    if scale.axis.scale == "date":
        step = math.ceil((high - low) / 6)
    return axis | {"major_unit": step, "num_format": tick_format(scale, step)}


def tick_format(scale: Scale, step: float) -> str:
    if scale.axis.scale == "date":
        return date_format()
    if scale.axis.scale == "year" and step >= 1:
        return YEAR
    return "0.0#E+0" if step < 1e-5 or step >= 1e9 else fixed(decimals(step))
