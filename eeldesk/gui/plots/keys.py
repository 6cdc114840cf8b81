"""The legend and the colour bar. They stand under the plot, so they never hide data."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter, QTransform

from eeldesk.figures import palette
from eeldesk.figures.marks import Mark
from eeldesk.figures.scales import Scale
from eeldesk.figures.wording import axis_title
from eeldesk.gui.plots import items
from eeldesk.gui.plots.canvas import CENTRE, LEFT, Font, Look

_SAMPLE, _GAP = 22.0, 14.0


class Legend:
    """Entries flow in lines of ``width``."""

    def __init__(self, marks: Sequence[Mark], width: float, small: Font) -> None:
        self._type = small
        self._entries: list[tuple[Mark, list[str], QPointF]] = []
        x = top = self.height = 0.0
        named = {(str(m.series.label), m.colour, m.series.style): m for m in marks if m.known}
        for (label, _colour, _style), mark in named.items():
            if not (lines := small.wrap(label, width - _SAMPLE - 5, 2)):
                continue
            needed = _SAMPLE + 5 + small.widest(lines)
            if x and x + needed > width:
                x, top = 0.0, self.height
            self._entries.append((mark, lines, QPointF(x, top + 3)))
            x += needed + _GAP
            self.height = max(self.height, top + small.line * len(lines) + 3)
        self._indent = (width - x + _GAP) / 2 if top == 0 else 0.0

    def paint(self, painter: QPainter, corner: QPointF, look: Look, piled: bool) -> None:
        for mark, lines, place in self._entries:
            at = corner + place + QPointF(self._indent, 0)
            sample = QRectF(at.x(), at.y() + 2, _SAMPLE, self._type.line - 4)
            middle = sample.center()
            if mark.filled:
                painter.fillRect(sample, look.colour(mark.colour, items.fill_opacity(mark, piled)))
            elif mark.series.style == "points":
                placing = QTransform(9, 0, 0, 9, middle.x(), middle.y())
                painter.fillPath(placing.map(items.symbol_path(mark)), look.colour(mark.colour))
            else:
                if mark.has_interval:
                    painter.fillRect(sample, look.colour(mark.colour, items.BAND_OPACITY))
                pen = items.line_pen(mark, look)
                pen.setCosmetic(False)
                pen.setWidthF(2.0)
                painter.setPen(pen)
                painter.drawLine(QLineF(sample.left(), middle.y(), sample.right(), middle.y()))
            self._type.write(painter, lines, sample.right() + 5, at.y(), look.colour("ink"), LEFT)


def colour_bar_height(small: Font) -> float:
    return 3 * small.line + 8


def paint_colour_bar(
    painter: QPainter, scale: Scale, room: QRectF, small: Font, look: Look
) -> None:
    width = min(0.8 * room.width(), 380)
    bar = QRectF(room.center().x() - width / 2, room.top() + 8, width, small.line - 3)
    gradient = QLinearGradient(bar.topLeft(), bar.topRight())
    for share in np.linspace(0, 1, 11):
        gradient.setColorAt(share, QColor(*palette.ramp(share).tolist()))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.fillRect(bar, gradient)
    for value, text in scale.ticks(5):
        x = bar.left() + float(scale.share(value)) * width
        small.write(painter, [text], x, bar.bottom() + 3, look.colour("text"), CENTRE)
        painter.drawLine(QLineF(x, bar.bottom(), x, bar.bottom() + 3))
    title = small.wrap(axis_title(scale.axis), room.width(), 1)
    top = bar.bottom() + 3 + small.line
    small.write(painter, title, bar.center().x(), top, look.colour("ink"), CENTRE)
