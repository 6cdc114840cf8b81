"""Figures described as data, for the window and the Excel report to draw."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

import numpy as np
from pydantic import BeforeValidator, Field, ValidationInfo

from eeldesk.core.record import Record
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label, T


def _numbers(values: Any, info: ValidationInfo) -> list[float | None]:
    """Plain floats of seven digits, from a list or an array. Dates count days from 1970."""
    if info.mode == "json":  # They were rounded before they were stored.
        return [v if v is None or abs(v) < np.inf else None for v in values]
    array = np.asarray(values)
    if array.dtype.kind == "M":
        array = array.astype("datetime64[D]").astype(np.int64)
    return [float(f"{v:.7g}") if abs(v) < np.inf else None for v in array.astype(float).tolist()]


#: Given as any list or array, and held as a list of floats with None for a gap or NaN.
if TYPE_CHECKING:
    Numbers = Any
else:
    Numbers = Annotated[list[float | None], BeforeValidator(_numbers)]


class Axis(Record):
    label: Label = ""
    unit: Label = ""
    #: On a ``date`` axis values are days from 1970; on a ``category`` axis, 0, 1, 2…
    scale: Literal["linear", "log", "year", "date", "category"] = "linear"
    categories: tuple[Label, ...] = ()
    minimum: float | None = None
    maximum: float | None = None


YEAR_AXIS = Axis(label=T("Year"), scale="year")


class Series(Record):
    #: An empty label keeps the series out of the legend.
    label: Label = ""
    #: ``bars`` stand on x, or lie along y when y is the category axis. ``area`` is filled to 0.
    style: Literal["line", "dashed", "points", "bars", "area"] = "line"
    x: Numbers
    y: Numbers
    #: The interval of the value: a band around a line, whiskers on points and bars.
    low: Numbers = []
    high: Numbers = []
    #: Where each bar starts, if not at 0, as in a waterfall.
    base: Numbers = []
    #: Relative areas, which turn points into bubbles.
    sizes: Numbers = []
    #: A name for each point.
    names: tuple[Label, ...] = ()
    #: A scenario for each point, which a click adds to the model.
    picks: tuple[Scenario, ...] = ()
    #: A place in the palette, or a role. None takes the next place.
    colour: int | Literal["ink", "muted", "good", "bad"] | None = None


class Guide(Record):
    """A target or reference line across a chart, at ``value`` on ``axis``."""

    axis: Literal["x", "y"] = "y"
    value: float
    label: Label = ""


class Chart(Record):
    type: Literal["chart"] = "chart"
    #: The name by which a page or the brief report finds the chart, such as ``projection``.
    name: str = ""
    title: Label
    caption: Label = ""
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    guides: tuple[Guide, ...] = ()
    #: Whether bars and areas pile up. Bars that do not, stand side by side.
    stacked: bool = False


class Heatmap(Record):
    """``z[row][column]`` over evenly spaced ``ys`` and ``xs``."""

    type: Literal["heatmap"] = "heatmap"
    title: Label
    caption: Label = ""
    x: Axis
    y: Axis
    value: Axis
    xs: Numbers
    ys: Numbers
    z: tuple[Numbers, ...]
    #: Points drawn on top, such as the best fit.
    marks: tuple[Series, ...] = ()


class Box(Record):
    key: str
    label: Label
    detail: Label = ""
    #: Drawn dashed: a part that is missing or replaced by a typed figure.
    absent: bool = False
    #: The id of the model that a click opens.
    node: str | None = None


class Arrow(Record):
    source: str
    target: str
    label: Label = ""


class Diagram(Record):
    """Boxes and arrows, laid out from left to right."""

    type: Literal["diagram"] = "diagram"
    title: Label
    caption: Label = ""
    boxes: tuple[Box, ...]
    arrows: tuple[Arrow, ...] = ()


Drawing = Annotated[Chart | Heatmap | Diagram, Field(discriminator="type")]


class Gallery(Record):
    """Drawings that share a place, of which the user picks one: a date, a site, a series."""

    type: Literal["gallery"] = "gallery"
    title: Label
    #: What is being chosen, such as "Date".
    chooser: Label
    names: tuple[Label, ...]
    items: tuple[Drawing, ...]
    default: int = 0
    #: Whether the report draws every item, or only the default.
    report_all: bool = False


Figure = Annotated[Chart | Heatmap | Diagram | Gallery, Field(discriminator="type")]
