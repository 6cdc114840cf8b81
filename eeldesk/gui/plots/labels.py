"""Words set among the data, each where it covers least."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF

from eeldesk.core.arrays import Floats
from eeldesk.gui.plots.canvas import Font

_CLEAR = 3.0


class Labels:
    def __init__(self, area: QRectF, inked: tuple[Floats, Floats], small: Font) -> None:
        """``inked`` are pixels that the data covers."""
        self._area, (self._x, self._y), self._type = area, inked, small
        self._kept_clear: list[QRectF] = []
        self.placed: list[tuple[QRectF, list[str]]] = []

    def keep_clear(self, x: float, y: float) -> None:
        """A point that no name may hide."""
        self._kept_clear.append(QRectF(x - 3, y - 3, 6, 6))

    def _size(self, lines: list[str]) -> QSizeF:
        return QSizeF(self._type.widest(lines) + 4, self._type.line * len(lines))

    def along(self, rule: QLineF, text: str) -> None:
        """A guide's label, which is always shown."""
        lines = self._type.wrap(text, 0.7 * self._area.width(), 3)
        size, area = self._size(lines), self._area
        if rule.dy() == 0:
            xs = np.linspace(area.right() - size.width(), area.left() + _CLEAR, 41)
            corners = [(x, y) for y in (rule.y1() - size.height() - 1, rule.y1() + 2) for x in xs]
        else:
            ys = np.linspace(area.top(), area.bottom() - size.height() - 1, 9)
            corners = [(x, y) for x in (rule.x1() + 2, rule.x1() - size.width() - 2) for y in ys]
            x = min(rule.x1() - size.width() / 2, area.right() - size.width())
            above = QRectF(QPointF(x, area.top() - size.height() - 1), size)
            if len(lines) == 1 and x > 0 and not self._is_taken(above):
                self.placed.append((above, lines))
                return
        self.placed.append((self._best(corners, size), lines))

    def beside(self, x: float, y: float, radius: float, text: str) -> None:
        """A point's name, left to the read-out if there is no room for it."""
        size = self._size([text])
        width, height, gap = size.width(), size.height(), radius + _CLEAR
        corners = [
            (x - width / 2, y - gap - height),
            (x + gap, y - height / 2),
            (x - gap - width, y - height / 2),
            (x - width / 2, y + gap),
            (x + gap / 2, y - gap - height),
            (x - gap / 2 - width, y - gap - height),
        ]
        best = self._best(corners, size)
        if self._is_free(best):
            self.placed.append((best, [text]))

    def _is_free(self, frame: QRectF) -> bool:
        inside = self._area.adjusted(0, -self._type.line / 2, self._type.line, 0).contains(frame)
        return inside and not self._is_taken(frame)

    def _is_taken(self, frame: QRectF) -> bool:
        taken = [*self._kept_clear, *(other for other, _lines in self.placed)]
        return any(frame.intersects(other) for other in taken)

    def _best(self, corners: list[tuple[float, float]], size: QSizeF) -> QRectF:
        def cost(frame: QRectF) -> tuple[bool, int]:
            covered = (abs(self._x - frame.center().x()) < size.width() / 2 + 2) & (
                abs(self._y - frame.center().y()) < size.height() / 2 + 2
            )
            return not self._is_free(frame), int(covered.sum())

        return min((QRectF(QPointF(*corner), size) for corner in corners), key=cost)
