"""What a result read from a file must satisfy, beyond its types, to be shown and used."""

import datetime as dt
from collections.abc import Iterable

from eeldesk.core.figures import Chart, Diagram, Figure, Gallery, Heatmap, Map
from eeldesk.core.result import ARRAYS_KEPT, Result


def check_shapes(result: Result) -> None:
    """Raises `ValueError` if its parts do not fit one another."""
    for array in result.arrays.values():
        array.numpy()
    for table in result.tables:
        _require(len({len(column.cells) for column in table.columns}) <= 1)
        for column in table.columns:
            for cell in set(column.cells) if column.kind == "date" else ():
                if isinstance(cell, str):
                    dt.date.fromisoformat(cell)
    for figure in (*result.figures, *result.diagnostics):
        _check_figure(figure)
    if result.map:
        _check_map(result.map)


def lacks_any(result: Result, keys: Iterable[str]) -> bool:
    """Whether it lacks one of these arrays or names, or an array that it lists itself."""
    needed = (*keys, *result.names.get(ARRAYS_KEPT, ()))
    return any(key not in result.arrays and key not in result.names for key in needed)


def _check_figure(figure: Figure) -> None:
    if isinstance(figure, Gallery):
        _require(0 <= figure.default < len(figure.items) == len(figure.names))
        for item in figure.items:
            _check_figure(item)
    elif isinstance(figure, Diagram):
        keys = {box.key for box in figure.boxes}
        _require(all({arrow.source, arrow.target} <= keys for arrow in figure.arrows))
    else:
        if isinstance(figure, Heatmap):
            _require([len(row) for row in figure.z] == [len(figure.xs)] * len(figure.ys))
        for each in figure.series if isinstance(figure, Chart) else figure.marks:
            others = (each.low, each.high, each.base, each.sizes, each.names, each.picks)
            _require(len(each.y) == len(each.x) and {*map(len, others)} <= {0, len(each.x)})


def _check_map(drawing: Map) -> None:
    reaches = drawing.reaches
    _require(bool(drawing.lines.shapes) and len(reaches.blocked) == len(reaches.names))
    for layer in (reaches, drawing.lines, drawing.lakes, drawing.barriers, drawing.sites):
        sizes = {len(each.values) for each in layer.values}
        if layer is not reaches:
            sizes |= {len(layer.rows), len(layer.reaches), len(layer.shapes or layer.points)}
        _require(sizes <= {len(layer.names)} and len(layer.blocked) in (0, len(layer.names)))
        _require(all(-1 <= reach < len(reaches.names) for reach in layer.reaches))


def _require(holds: bool) -> None:
    if not holds:
        raise ValueError("the parts of a result differ in length")
