"""The symbols of a map, and the legend that stands beside it."""

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QTransform

from eeldesk.core.arrays import Floats
from eeldesk.figures.map_keys import Key
from eeldesk.gui.plots.canvas import LEFT, Font, Look

_SYMBOLS = {"circle": "o", "square": "s", "triangle": "t1", "diamond": "d", "x": "x"}
_WIDTH, _INDENT, _SAMPLE = 215.0, 12.0, 22.0


def _lake() -> QPainterPath:
    """An uneven shore, which cannot be taken for the circle of a barrier."""
    angle = np.linspace(0, 2 * np.pi, 40)
    radius = 0.45 + 0.08 * np.sin(3 * angle) + 0.05 * np.cos(5 * angle)
    shore: QPainterPath = pg.arrayToQPath(
        1.3 * radius * np.cos(angle), 0.8 * radius * np.sin(angle)
    )
    return shore


def stamp(painter: QPainter, key: Key, places: Floats, paper: QColor) -> None:
    """Each has a rim of the paper's colour, which parts it from its neighbours."""
    size = key.size + 1.5
    colour, is_lake = QColor(key.colour), key.symbol == "lake"
    outline = _lake() if is_lake else Symbols[_SYMBOLS[key.symbol]]
    shape = QTransform.fromScale(size, size).map(outline)
    painter.setPen(QPen(colour if is_lake else paper, 0.2 if key.symbol == "x" else 1))
    painter.setBrush(QColor(key.fill) if is_lake else colour)
    for x, y in np.unique(places.round(), axis=0).tolist():
        painter.drawPath(shape.translated(x, y))


class Legend:
    """It runs on in another column where it is taller than its room."""

    def __init__(self, keys: list[Key], small: Font) -> None:
        self._small, self._bold = small, Font(small.font, 1.0, bold=True)
        #: Groups of lines: a heading or a key, its words and its height.
        self._groups: list[list[tuple[Key | None, list[str], float]]] = []
        heading = None
        for key in keys:
            if key.heading != heading or not key.heading:
                words = self._bold.wrap(key.heading, _WIDTH - _INDENT)
                gap = 8 * (key.heading != heading and heading is not None)
                self._groups.append([(None, words, len(words) * small.line + gap)])
            heading, words = key.heading, small.wrap(key.label, _WIDTH - _INDENT - _SAMPLE - 6)
            self._groups[-1].append((key, words, max(len(words) * small.line, key.size) + 2))
        self.height = sum(height for group in self._groups for _key, _words, height in group)

    def _places(self, room_height: float) -> list[tuple[float, float]]:
        places, x, y = [], 0.0, 0.0
        for group in self._groups:
            height = sum(line[2] for line in group)
            if y and y + height > room_height:
                x, y = x + _WIDTH, 0.0
            places.append((x, y))
            y += height
        return places

    def width_in(self, body: QRectF) -> float:
        return min(self._places(body.height())[-1][0] + _WIDTH, 0.65 * body.width())

    def paint(self, painter: QPainter, room: QRectF, look: Look) -> None:
        ink = look.colour("ink")
        for group, (x, y) in zip(self._groups, self._places(room.height()), strict=True):
            left, top = room.left() + _INDENT + x, room.top() + y
            for key, words, height in group:
                spare, middle = height - len(words) * self._small.line, top + height / 2
                if key is None:
                    self._bold.write(painter, words, left, top + spare, ink, LEFT)
                else:
                    self._small.write(
                        painter, words, left + _SAMPLE + 6, top + spare / 2, ink, LEFT
                    )
                    if key.symbol == "line":
                        painter.setPen(QPen(QColor(key.colour), 4))
                        painter.drawLine(QLineF(left + 2, middle, left + _SAMPLE - 2, middle))
                    else:
                        place = np.array([[left + _SAMPLE / 2, middle]])
                        stamp(painter, key, place, look.colour("paper"))
                top += height
