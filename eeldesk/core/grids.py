"""Europe's usual coordinate systems, and places whose system has not been named."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.table import Cell, Column
from eeldesk.core.text import T

if TYPE_CHECKING:
    import pyproj

#: By EPSG code.
USUAL = {
    4326: "WGS 84",
    2154: "RGF93 / Lambert-93",
    27572: "NTF / Lambert II étendu",
    27700: "British National Grid",
    2157: "Irish Transverse Mercator",
    29903: "Irish Grid",
    31370: "Belgian Lambert 72",
    3812: "Belgian Lambert 2008",
    28992: "Amersfoort / RD New",
    3006: "SWEREF99 TM",
    3067: "ETRS89 / TM35FIN",
    2180: "Poland CS92",
    3346: "Lithuania TM",
    3059: "Latvia TM",
    3301: "Estonia 1997",
    3763: "Portugal TM06",
    2100: "Greek Grid",
    31467: "Gauss-Krüger 3",
    **{25800 + zone: f"ETRS89 / UTM {zone}N" for zone in range(28, 38)},
    3035: "ETRS89 / LAEA Europe",
    3857: "Web Mercator",
}
#: Grids are often used some way beyond the area for which they were made.
_MARGIN_DEGREES = 3

POSITION = Column(
    name="grid_xy",
    label=T("X and Y in a grid"),
    help=T("Coordinates that are not in degrees are kept here until there is a map."),
    kind="text",
    required=False,
)


def encode(xy: Floats) -> list[Cell]:
    return [f"{x:.0f} {y:.0f}" if x and y and np.isfinite(x + y) else None for x, y in xy.tolist()]


def decode(texts: Sequence[str]) -> Floats:
    """[row, 2], NaN where a cell is not two numbers."""
    xy = np.full((len(texts), 2), np.nan)
    for row, text in enumerate(texts):
        if len(pair := text.split()) == 2 and all(n.removeprefix("-").isdecimal() for n in pair):
            xy[row] = float(pair[0]), float(pair[1])
    return xy


@cache
def _box(code: int) -> Floats:
    """West and south, then east and north."""
    import pyproj

    area = pyproj.CRS(code).area_of_use
    assert area is not None
    return np.reshape(area.bounds, (2, 2)) + _MARGIN_DEGREES * np.array([[-1.0], [1.0]])


@cache
def _to_degrees(code: int) -> "pyproj.Transformer":
    import pyproj

    pyproj.network.set_network_enabled(False)
    return pyproj.Transformer.from_crs(code, 4326, always_xy=True)


def readings(xy: Floats, near: tuple[float, float]) -> Iterator[Floats]:
    """Their longitudes and latitudes in each usual grid that is used ``near`` that place."""
    for code in USUAL:
        low, high = _box(code)
        if code != 4326 and ((low <= near) & (near <= high)).all():
            points = np.column_stack(_to_degrees(code).transform(xy[:, 0], xy[:, 1]))
            yield np.where(np.isfinite(points), points, np.nan)
