"""A diagram laid out from left to right, folded onto further rows when it is too long."""

import math
from dataclasses import dataclass
from itertools import pairwise

from eeldesk.core.figures import Arrow, Box, Diagram
from eeldesk.figures.wording import Ruler, wrap

Point = tuple[float, float]
#: A box's key, or the number of an arrow that passes through a column.
_Item = str | tuple[int, int]

_MARGIN, _PADDING, _ROW_GAP, _LANE = 22.0, 7.0, 14.0, 8.0


@dataclass(frozen=True)
class PlacedBox:
    box: Box
    left: float
    top: float
    width: float
    height: float
    label: list[str]
    detail: list[str]


@dataclass(frozen=True)
class PlacedArrow:
    path: list[Point]
    label: list[str]
    label_centre: Point

    @property
    def head(self) -> list[Point]:
        """Arrows always arrive from the left."""
        x, y = self.path[-1]
        return [(x - 7, y - 4), (x, y), (x - 7, y + 4)]


@dataclass(frozen=True)
class Flow:
    boxes: list[PlacedBox]
    arrows: list[PlacedArrow]
    height: float


def lay_out(diagram: Diagram, width: float, line: float, ruler: Ruler, widest: float) -> Flow:
    """In pixels, for lines of text ``line`` high and boxes no wider than ``widest``."""
    boxes = {box.key: box for box in diagram.boxes}
    arrows = [a for a in diagram.arrows if a.source in boxes and a.target in boxes]
    ranks = _ranks(list(boxes), arrows)
    routes: list[list[_Item]] = [
        [a.source, *((n, r) for r in range(ranks[a.source] + 1, ranks[a.target])), a.target]
        for n, a in enumerate(arrows)
    ]
    columns = _columns(ranks, routes)
    if not columns:
        return Flow([], [], 0.0)
    abreast, box_width, gap = _spread(diagram, len(columns), width, line, ruler, widest)
    left = (width - abreast * (box_width + gap) + gap) / 2

    inner = box_width - 2 * _PADDING
    texts = {
        key: (wrap(str(box.label), inner, ruler, 4), wrap(str(box.detail), inner, ruler, 5))
        for key, box in boxes.items()
    }

    def height(item: _Item) -> float:
        return line * sum(map(len, texts[item])) + 2 * _PADDING if isinstance(item, str) else _LANE

    centres: dict[_Item, Point] = {}
    bottoms: dict[_Item, float] = {}
    top = _LANE
    for first in range(0, len(columns), abreast):
        row = columns[first : first + abreast]
        heights = [sum(height(item) + _ROW_GAP for item in column) - _ROW_GAP for column in row]
        for number, column in enumerate(row):
            y = top + (max(heights) - heights[number]) / 2
            for item in column:
                x = left + number * (box_width + gap) + box_width / 2
                centres[item], bottoms[item] = (x, y + height(item) / 2), top + max(heights)
                y += height(item) + _ROW_GAP
        top += max(heights) + 2 * _ROW_GAP + _LANE * len(row[-1])

    placed = []
    for arrow, route in zip(arrows, routes, strict=True):
        path: list[Point] = []
        for source, target in pairwise(route):
            (x0, y0), (x1, y1) = centres[source], centres[target]
            start, end = (x0 + box_width / 2, y0), (x1 - box_width / 2, y1)
            if x1 > x0:
                bends = [(start[0] + 6, y0), (end[0] - 12, y1)]
            else:
                lane = next(c.index(source) for c in columns if source in c)
                out, y = start[0] + max(18 - 5 * lane, 4), bottoms[source] + _ROW_GAP + _LANE * lane
                back = end[0] - max(22 - 5 * lane, 10)
                bends = [(out, y0), (out, y), (back, y), (back, y1)]
            path += [start, *bends, end]
        a, b = path[2:4] if path[2][0] == path[1][0] else path[1:3]
        label = wrap(str(arrow.label), max(abs(a[0] - b[0]), gap - 8), ruler, 3)
        above = line * len(label) / 2 + 1 if a[1] == b[1] else 0.0
        placed.append(PlacedArrow(path, label, ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2 - above)))
    framed = [
        PlacedBox(box, x - box_width / 2, y - height(k) / 2, box_width, height(k), *texts[k])
        for k, box in boxes.items()
        for x, y in [centres[k]]
    ]
    lowest = max([*bottoms.values(), *(y for arrow in placed for _x, y in arrow.path)])
    return Flow(framed, placed, lowest + _LANE)


def _spread(
    diagram: Diagram, count: int, width: float, line: float, ruler: Ruler, widest: float
) -> tuple[int, float, float]:
    """How many of ``count`` columns stand abreast, their width and the gap: no word is cut."""
    labels = [str(arrow.label) for arrow in diagram.arrows]
    words = [word for box in diagram.boxes for word in f"{box.label} {box.detail}".split()]
    narrowest = min(max([5 * line, *map(ruler, words)]) + 2 * _PADDING + 1, widest)
    least_gap = min(
        max([18.0, *(ruler(w) for text in labels for w in text.split())]) + 12, 6 * line
    )
    room = width - 2 * _MARGIN
    fitting = max(int((room + least_gap) // (narrowest + least_gap)), 1)
    abreast = math.ceil(count / math.ceil(count / fitting))
    spare = (room - abreast * narrowest) / max(abreast - 1, 1)
    wanted = max([2 * line, *map(ruler, labels)]) + 26
    gap = max(min(wanted, 6.5 * line, spare), least_gap)
    return abreast, min((room + gap) / abreast - gap, widest), gap


def _ranks(keys: list[str], arrows: list[Arrow]) -> dict[str, int]:
    """Each box's column: one past the last that feeds it. A loop is cut where it closes."""
    ranks: dict[str, int] = {}
    feeders = {key: [a.source for a in arrows if a.target == key] for key in keys}
    waiting = list(keys)
    while waiting:
        ready = [key for key in waiting if all(f in ranks for f in feeders[key])] or waiting[:1]
        for key in ready:
            ranks[key] = 1 + max((ranks.get(feeder, -1) for feeder in feeders[key]), default=-1)
        waiting = [key for key in waiting if key not in ranks]
    for key in keys:
        fed = [ranks[a.target] for a in arrows if a.source == key]
        if fed and not feeders[key]:
            ranks[key] = max(min(fed) - 1, 0)
    return ranks


def _columns(ranks: dict[str, int], routes: list[list[_Item]]) -> list[list[_Item]]:
    """Each column in the order of what feeds it, so that few arrows cross."""
    columns: list[list[_Item]] = [[] for _rank in range(max(ranks.values(), default=-1) + 1)]
    for key, rank in ranks.items():
        columns[rank].append(key)
    for route in routes:
        for item in route[1:-1]:
            columns[int(item[1])].append(item)
    hops = [hop for route in routes for hop in pairwise(route)]
    for before, column in pairwise(columns):
        places = {}
        for item in column:
            fed_by = [before.index(a) for a, b in hops if b == item and a in before]
            places[item] = sum(fed_by) / len(fed_by) if fed_by else len(before)
        column.sort(key=places.__getitem__)
    return [column for column in columns if column]
