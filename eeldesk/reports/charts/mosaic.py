"""A heat map as an XY chart of touching squares, in classes of colour."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Heatmap
from eeldesk.core.text import _
from eeldesk.figures import palette
from eeldesk.figures.marks import cell_edges, plot_of_heatmap
from eeldesk.figures.scales import Scale, show
from eeldesk.figures.wording import axis_title
from eeldesk.reports.charts import parts, scatter
from eeldesk.reports.charts.data import Block, serial
from eeldesk.reports.charts.parts import NONE, Draft

_CLASSES, _ACROSS, _DOWN, _SQUARE_PT = 8, 64, 28, 8


def draft(block: Block, heatmap: Heatmap) -> Draft:
    plot, grid, colours = plot_of_heatmap(heatmap)
    xs, ys = (np.sort(np.array(each, dtype=float)) for each in (heatmap.xs, heatmap.ys))
    block.numbers(axis_title(heatmap.y), serial(heatmap.y, ys), heatmap.y)
    for x, column in zip(xs, grid.T, strict=True):
        block.numbers(f"{axis_title(heatmap.x)} = {show(heatmap.x, x)}", column)
    plot = replace(plot, positions=Scale.over(heatmap.x, xs), values=Scale.over(heatmap.y, ys))
    made = scatter.draft(block, plot, ())
    made.left_px, made.height_px = made.left_px or 70, 380
    made.notes.append(_("Colour: {what}", what=axis_title(heatmap.value)))
    if not grid.size:
        return made
    (x, columns), (y, rows) = _tiles(plot.x, xs, _ACROSS), _tiles(plot.y, ys, _DOWN)
    classes = np.floor(colours.share(grid[rows][:, columns]).clip(0, 0.999) * _CLASSES)
    # Programs differ on which series they draw on top, so each mark gets a hole to show through.
    for mark in plot.marks:
        for n in mark.known if parts.is_dotted(mark) else ():
            near_x = abs(plot.x.share(x) - plot.x.share(mark.at[n])) < 1.5 / _ACROSS
            near_y = abs(plot.y.share(y) - plot.y.share(mark.value[n])) < 1.5 / _DOWN
            classes[np.ix_(near_y, near_x)] = np.nan
    if heatmap.y.scale == "category":
        y = plot.y.low + plot.y.high - y
    edges = [show(colours.axis, colours.value(n / _CLASSES)) for n in range(_CLASSES + 1)]
    squares = []
    for number, (low, high) in enumerate(pairwise(edges)):
        down, across = np.nonzero(classes == number)
        if not down.size:
            continue
        name = _("{low} to {high}", low=low, high=high)
        colour = "#" + bytes(palette.ramp(number / (_CLASSES - 1))).hex()
        found = parts.series(
            block.numbers(parts.helper(name), serial(heatmap.x, x[across])),
            block.numbers(name, serial(heatmap.y, y[down])),
            line=NONE,
            marker={
                "type": "square",
                "size": _SQUARE_PT,
                "fill": {"color": colour},
                "border": NONE,
            },
        )
        squares.append((found, name))
    made.layers[0][1][:0] = squares
    return made


def _tiles(scale: Scale, centres: Floats, count: int) -> tuple[Floats, np.ndarray]:
    """Where the squares stand along an axis, and the cell that each one shows."""
    first, last = scale.share(cell_edges(scale.axis, centres)).clip(0, 1)
    shares = first + (last - first) * (np.arange(count) + 0.5) / count
    nearest = abs(shares[:, None] - scale.share(centres)).argmin(axis=1)
    return np.array([scale.value(share) for share in shares]), nearest
