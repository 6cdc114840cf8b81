"""A river's map, built from its tables and kept while they stay the same."""

from collections import Counter
from typing import TYPE_CHECKING

import numpy as np

from eeldesk.core import grids, shapes
from eeldesk.core.arrays import Floats
from eeldesk.core.inputs import Inputs
from eeldesk.core.memo import Memo
from eeldesk.core.table import Table
from eeldesk.models.river.model.river_map import RiverMap, Spots, width_from_discharge

if TYPE_CHECKING:
    from eeldesk.models.river.model.mapping import Mapping, Waters

#: Both are bounded by the number of lines that they hold.
_WATERS: "Memo[Waters]" = Memo(150_000)
_MAPPINGS: "Memo[Mapping]" = Memo(150_000)
_LEAST_SIZE = 5000


def points_of(table: Table) -> Floats:
    """[row, 2]: longitude and latitude."""
    return np.c_[table.numbers("longitude"), table.numbers("latitude")]


def own_width_m(network: Table) -> Floats:
    """By row: the layer's width, else that from its discharge, else NaN. A Shapefile often has
    0 where nobody measured the width."""
    width = network.numbers("width_m")
    return np.where(width > 0, width, width_from_discharge(network.numbers("discharge_m3_s")))


def distinct_names(table: Table, column: str) -> list[str]:
    """By row. A name that is missing or repeated gets the number of its row, as in “Mill #12”."""
    names = table.texts(column)
    times = Counter(names)
    return [
        name if name and times[name] == 1 else f"{name} #{row + 1}".strip()
        for row, name in enumerate(names)
    ]


def _mapping(inputs: Inputs) -> "Mapping":
    from eeldesk.models.river.model.mapping import Mapping, Waters

    values, network = inputs.values, inputs.tables["network"]
    lakes = inputs.tables.get("lakes", Table())
    barriers = points_of(inputs.tables.get("barriers", Table()))
    longitude, latitude = values.optional("mouth_longitude"), values.optional("mouth_latitude")
    mouth = None if longitude is None or latitude is None else (longitude, latitude)
    join_m, place_m = values.number("join_m"), values.number("place_m")
    key, size = (network.digest, lakes.digest, join_m), max(len(network), _LEAST_SIZE)

    def join() -> Waters:
        lines, rings = (shapes.decode(table.texts("geometry")) for table in (network, lakes))
        return Waters(lines, rings, join_m)

    def build() -> Mapping:
        return Mapping(_WATERS.get(key, join, size), barriers, mouth, own_width_m(network), place_m)

    return _MAPPINGS.get((*key, barriers.tobytes(), mouth, place_m), build, size)


def river_map(inputs: Inputs) -> RiverMap:
    """It needs only the table of rivers. The cells of the map's tables must be valid."""
    return _mapping(inputs).map


def placed(inputs: Inputs, points: Floats) -> Spots:
    """Where these longitudes and latitudes fall on the river."""
    return _mapping(inputs).place(points)


def with_those_in_a_grid(inputs: Inputs, table: Table, given: Floats) -> Floats:
    """The ``given`` longitudes and latitudes, completed by the places kept in an unnamed grid.

    The map tells which grid it is: the one that puts most of them on the river, and at least half.
    """
    xy = grids.decode(table.texts(grids.POSITION.name))
    best = np.full(xy.shape, np.nan)
    distinct, first = np.unique(xy[known := ~np.isnan(xy).any(1)], axis=0, return_index=True)
    most = (len(distinct) - 1) // 2
    for points in grids.readings(xy, river_map(inputs).mouth) if len(distinct) else ():
        if (count := int(placed(inputs, points[known][first]).placed.sum())) > most:
            best, most = points, count
    return np.where(np.isnan(given).any(1, keepdims=True), best, given)
