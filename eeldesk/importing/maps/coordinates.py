"""The checks on a spreadsheet whose table holds places or shapes."""

import numpy as np

from eeldesk.core import grids
from eeldesk.core.table import LATITUDE, LONGITUDE, Cell, TableSpec
from eeldesk.core.text import T
from eeldesk.importing.layout.frame import spans
from eeldesk.importing.maps.files import not_a_map
from eeldesk.importing.maps.systems import WGS84, in_degrees, inside
from eeldesk.importing.reading import ReadingState

AXES = (LONGITUDE.name, LATITUDE.name)


def has_points(spec: TableSpec) -> bool:
    return set(AXES) <= {column.name for column in spec.columns}


def is_a_layer(spec: TableSpec) -> bool:
    """Whether each row of the table must have a shape or a place."""
    return any(c.shape or (c.name in AXES and c.required) for c in spec.columns)


def pair_the_columns(state: ReadingState) -> None:
    """“Long” is a longitude only beside a latitude, and a lone “X” is no coordinate at all."""
    titles, spec = state.reading.titles, state.spec
    if state.request.is_block:
        return
    if any(column.shape and column.name not in titles for column in spec.columns):
        raise not_a_map()
    if not has_points(spec) or is_a_layer(spec) or len(titles.keys() & set(AXES)) != 1:
        return
    long = state.frame.named("long")
    if LATITUDE.name in titles and long and long.title not in titles.values():
        titles[LONGITUDE.name] = long.title
    else:
        for name in AXES:
            titles.pop(name, None)


def to_degrees(state: ReadingState) -> None:
    """Where coordinates are optional and there is no map, they never hold up the import. Those
    of a grid are kept as they are, for the map to place."""
    columns, request = state.columns, state.request
    if not set(AXES) <= columns.keys() or request.is_block or state.reading.is_from_a_map:
        return
    cells = [[c if isinstance(c, int | float) else np.nan for c in columns[name]] for name in AXES]
    xy = np.array(cells, float).T
    known = np.flatnonzero(np.isfinite(xy).all(1) & xy.any(1))
    has_a_map = any(table.has("geometry") for table in request.related.values())
    optional = not (is_a_layer(state.spec) or has_a_map)
    found = np.full(xy.shape, np.nan)
    if len(known):
        titles = [state.reading.titles.get(name, name) for name in AXES]
        subject = T("Columns “{x}” and “{y}”", x=titles[0], y=titles[1])
        points = in_degrees(xy[known], WGS84, subject, state.interview, optional)
        if points is None:
            if optional:
                del columns[AXES[0]], columns[AXES[1]]
                if grids.POSITION in state.spec.columns:
                    columns[grids.POSITION.name] = grids.encode(xy)
            return
        found[known] = np.round(points, 7)
    is_place = inside(found)
    unread = [n for n in np.flatnonzero(~is_place).tolist() if any(columns[a][n] for a in AXES)]
    if optional and unread:
        rows = spans(state.frame.rows[n] for n in unread)
        state.interview.note(T("Coordinates that could not be read: row {rows}.", rows=rows))
    for name, values in zip(AXES, found.T.tolist(), strict=True):
        # What is not a place is kept for the user to see and correct.
        kept: list[Cell] = [None] * len(values) if optional else [c or None for c in columns[name]]
        columns[name] = [v if ok else c for v, ok, c in zip(values, is_place, kept, strict=True)]
