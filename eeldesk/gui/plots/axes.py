"""The two axes around a plot: the room they take, their grid, labels and titles."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QPen

from eeldesk.core.arrays import Floats
from eeldesk.figures.scales import Scale, Tick
from eeldesk.figures.wording import axis_title
from eeldesk.gui.plots.canvas import CENTRE, RIGHT, Font, Look

_GAP = 6.0
_SLANT_DEGREES = 45
_SLANT = math.sin(math.radians(_SLANT_DEGREES))


class Axes:
    """Laid out within ``room``, they leave `area` to the data. Categories read downwards."""

    def __init__(self, x: Scale, y: Scale, room: QRectF, small: Font, look: Look) -> None:
        self.x, self.y, self._room, self._type, self._look = x, y, room, small, look
        line, name_room = small.line, _name_room(y, room.width(), small)
        title, tallest = axis_title(y.axis), room.height() - 2 * line
        # A title that needs two lines is split near its middle, so that its unit is not left alone.
        if small.width(title) > tallest:
            tallest = min(tallest, 0.75 * small.width(title))
        self._y_title = small.wrap(title, tallest, 2)
        self._x_title = small.wrap(axis_title(x.axis), room.width() - 4 * line, 2)
        self._y_labels = [
            (value, small.wrap(text, name_room, 3))
            for value, text in y.ticks(max(int(room.height() / (2.8 * line)), 3))
        ]
        widest = max((small.widest(lines) for _value, lines in self._y_labels), default=0.0)
        left = room.left() + line * len(self._y_title) + widest + 3 * _GAP
        self.area = QRectF(room)
        self.area.setLeft(round(left))
        self.area.setTop(round(room.top() + line / 2))
        self.area.setRight(round(room.right() - line))
        self._slanted = False
        self._x_labels = self._names() if x.axis.scale == "category" else self._numbers()
        if self._slanted:
            depth = _SLANT * (line + max(small.widest(each) for _value, each in self._x_labels))
        else:
            depth = line * max((len(lines) for _value, lines in self._x_labels), default=0)
        self.depth = depth + line * len(self._x_title) + 1.5 * _GAP
        self.area.setBottom(round(max(room.bottom() - self.depth, self.area.top() + 10)))

    @staticmethod
    def height_of_names(y: Scale, width: float, small: Font) -> float:
        """The least height at which every category of a y axis can be read."""
        room = _name_room(y, width, small)
        names = [small.wrap(name, room, 3) for name in y.axis.categories]
        # A name is centred on its row, so it may use the room that a shorter neighbour leaves.
        lines = [len(name) for name in names]
        pitch = max(((a + b) / 2 for a, b in pairwise(lines)), default=max(lines, default=1))
        return len(names) * (small.line * pitch + 2)

    def _numbers(self) -> list[tuple[float, list[str]]]:
        ticks: list[Tick] = []
        for most in range(max(int(self.area.width() / (3 * self._type.line)), 5), 1, -1):
            ticks = self.x.ticks(most)
            gaps = np.diff(self.across([value for value, _text in ticks]))
            if (gaps > self._type.widest([text for _value, text in ticks]) + 2 * _GAP).all():
                break
        return [(value, [text]) for value, text in ticks]

    def _names(self) -> list[tuple[float, list[str]]]:
        """Wrapped if no word has to be cut; otherwise slanted, and thinned if they still touch."""
        ticks, small = self.x.ticks(0), self._type
        slot = self.area.width() / max(len(ticks), 1) - 4
        wrapped = [(value, small.wrap(text, max(slot, 1))) for value, text in ticks]
        words = [word for _value, text in ticks for word in text.split(" ")]
        if small.widest(words) <= slot and all(len(lines) <= 4 for _value, lines in wrapped):
            return wrapped
        self._slanted = True
        longest, most_lines = 11 * small.line, 2 if slot * _SLANT > 2 * small.line else 1
        names = [(value, small.wrap(text, longest, most_lines)) for value, text in ticks]
        overhang = max(_SLANT * small.widest(lines) - slot * (n + 0.5) for n, lines in names)
        self.area.setLeft(max(self.area.left(), round(self._room.left() + overhang)))
        return names[:: math.ceil(small.line * len(names) / _SLANT / max(self.area.width(), 1))]

    def across(self, values: ArrayLike) -> Floats:
        """Pixels from the left of the canvas."""
        return self.area.left() + self.x.share(values) * self.area.width()

    def down(self, values: ArrayLike) -> Floats:
        """Pixels from the top of the canvas."""
        return self.area.top() + depth_share(self.y, values) * self.area.height()

    def paint(self, painter: QPainter) -> None:
        area, small, text = self.area, self._type, self._look.colour("text")
        self._paint_lines(painter)
        for value, lines in self._y_labels:
            top = float(self.down(value)) - small.line * len(lines) / 2
            small.write(painter, lines, area.left() - _GAP, top, text, RIGHT)
        for value, lines in self._x_labels:
            x, top = float(self.across(value)), area.bottom() + _GAP
            if self._slanted:
                turned(painter, small, lines, (x, top), -_SLANT_DEGREES, text, RIGHT)
            else:
                x = min(x, self._room.right() + _GAP - small.widest(lines) / 2)
                small.write(painter, lines, x, top - 2, text, CENTRE)
        ink = self._look.colour("ink")
        top = self._room.bottom() - small.line * len(self._x_title)
        half = small.widest(self._x_title) / 2
        x = min(area.center().x(), self._room.right() - half)
        small.write(painter, self._x_title, x, top, ink, CENTRE)
        x = self._room.left() + small.line * len(self._y_title) / 2
        y = max(area.center().y(), self._room.top() + _GAP + small.widest(self._y_title) / 2)
        turned(painter, small, self._y_title, (x, y), -90, ink, CENTRE)

    def _paint_lines(self, painter: QPainter) -> None:
        area = self.area
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for which, rule in (("x", self.x), ("y", self.y)):
            for value, _lines in self._x_labels if which == "x" else self._y_labels:
                zero = value == 0 and rule.axis.scale == "linear"
                painter.setPen(QPen(self._look.colour("muted" if zero else "grid"), 1))
                if rule.axis.scale != "category":
                    painter.drawLine(self.rule(which, value))
        painter.setPen(QPen(self._look.colour("muted"), 1))
        painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))
        painter.drawLine(QLineF(area.bottomLeft(), area.topLeft()))
        painter.restore()

    def rule(self, axis: str, value: float) -> QLineF:
        """A line across the plot at a value of an axis."""
        if axis == "x":
            x = float(self.across(value))
            return QLineF(x, self.area.top(), x, self.area.bottom())
        y = float(self.down(value))
        return QLineF(self.area.left(), y, self.area.right(), y)


def depth_share(y: Scale, values: ArrayLike) -> Floats:
    """Where values fall, from 0 at the top of the plot to 1 at its foot."""
    return y.share(values) if y.axis.scale == "category" else 1 - y.share(values)


def turned(
    painter: QPainter,
    small: Font,
    lines: list[str],
    at: tuple[float, float],
    angle: float,
    *how: Any,
) -> None:
    """Write lines turned about a point half-way down them, in a colour and to a side."""
    painter.save()
    painter.translate(*at)
    painter.rotate(angle)
    small.write(painter, lines, 0, -small.line * len(lines) / 2, *how)
    painter.restore()


def _name_room(y: Scale, width: float, small: Font) -> float:
    """Names get a little more room if that saves the longest a line, and keeps the chart short."""

    def most_lines(room: float) -> int:
        return max((len(small.wrap(name, room)) for name in y.axis.categories), default=0)

    return min((share * width for share in (0.46, 0.58, 0.64)), key=most_lines)
