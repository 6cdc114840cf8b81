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


class MapValues(Record):
    """A figure for each feature of a layer."""

    #: The name of its column in a GeoPackage.
    name: str
    label: Label
    unit: Label = ""
    values: Numbers
    #: Whether pointing at a feature shows it.
    hovered: bool = True


class MapLayer(Record):
    """Every tuple is by feature, or is empty."""

    names: tuple[Label, ...] = ()
    #: The input table, and the row of it that a click selects.
    table: str = ""
    rows: tuple[int, ...] = ()
    #: Its place among the map's reaches (for a barrier, the reach above), or -1 if off the river.
    reaches: tuple[int, ...] = ()
    #: Lines or polygons, as `core.shapes` writes them.
    shapes: tuple[str, ...] = ()
    #: Longitude and latitude, or None if they are not known.
    points: tuple[tuple[float, float] | None, ...] = ()
    #: For a barrier, whether it stops young eels. For a reach, whether it lies above such a one.
    blocked: tuple[bool, ...] = ()
    values: tuple[MapValues, ...] = ()

    def named(self, name: str) -> MapValues | None:
        return next((each for each in self.values if each.name == name), None)


class Map(Record):
    """A river seen from above. A result holds it apart from its other figures."""

    title: Label
    caption: Label = ""
    #: These have no shape of their own: the lines and lakes point to them.
    reaches: MapLayer
    lines: MapLayer
    lakes: MapLayer
    barriers: MapLayer
    sites: MapLayer
    mouth: tuple[float, float]
    mouth_is_confirmed: bool
    #: Why its figures are only a limit, if they are.
    limit: Label = ""
    #: The values of the reaches that may colour the water. The first is the one that does.
    colourings: tuple[str, ...] = ()
    #: The values of the barriers that set their size, and those of the lines that set their width.
    sized_by: str = ""
    widened_by: str = ""
    #: The part shown, in the km of `figures.maps.Scene`: its middle, then its width and height.
    zoom: tuple[float, float, float, float] | None = None
