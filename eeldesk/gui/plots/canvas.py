"""What every drawing has: paper, a title, a caveat, a read-out, and things to click.

All words are painted as plain text, so that no name is ever taken for HTML.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontInfo,
    QFontMetricsF,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import _, at_most
from eeldesk.figures import palette, wording
from eeldesk.gui.look import plain

MARGIN = 10.0
_MOST_MEASURES = 20
LEFT, RIGHT, CENTRE = 0.0, 1.0, 0.5
#: A function that describes a scenario's measures, one to a line.
Describe = Callable[[Scenario], list[str]]


@dataclass(frozen=True)
class Look:
    dark: bool = False
    compact: bool = False
    #: The device pixel ratio, needed because pyqtgraph measures its pens in device pixels.
    sharpness: float = 1.0
    #: Whether the drawing takes the height left on the page, rather than a height of its own.
    filling: bool = False

    def colour(self, which: palette.Colour, opacity: float = 1.0) -> QColor:
        colour = QColor(palette.colour(which, self.dark))
        colour.setAlphaF(opacity)
        return colour


@dataclass(frozen=True)
class Spot:
    """A point with a hover text, and perhaps a scenario or a model's id that a click opens."""

    at: QPointF
    text: str
    gives: Scenario | str | None = None


class Font:
    """A font sized in pixels, so that it measures the same on screen and in any export."""

    def __init__(self, base: QFont, scale: float, bold: bool = False) -> None:
        self.font = QFont(base)
        self.font.setPixelSize(max(round(QFontInfo(base).pixelSize() * scale), 10))
        self.font.setBold(bold)
        self._metrics = QFontMetricsF(self.font)
        self.line = math.ceil(self._metrics.height())

    def width(self, text: str) -> float:
        return self._metrics.horizontalAdvance(text)

    def widest(self, lines: list[str]) -> float:
        return max(map(self.width, lines), default=0.0)

    def wrap(self, text: object, width: float, most_lines: int | None = None) -> list[str]:
        return wording.wrap(str(text), width, self.width, most_lines)

    def write(
        self, painter: QPainter, lines: list[str], x: float, top: float, colour: QColor, side: float
    ) -> None:
        """``side`` is the part of each line that falls at ``x``: `LEFT`, `CENTRE` or `RIGHT`."""
        painter.setFont(self.font)
        painter.setPen(colour)
        for number, text in enumerate(lines):
            y = top + number * self.line + self._metrics.ascent()
            painter.drawText(QPointF(x - side * self.width(text), y), wording.printable(text))


class Canvas(QWidget):
    #: Sent with the scenario or the model's id of the `Spot` that was clicked.
    activated = Signal(object)
    #: The stretch of the x axis that the user dragged over, or None after a double click.
    zoomed = Signal(object)

    def __init__(self, title: str, caveat: str, look: Look) -> None:
        super().__init__()
        self.look, self.title, self.caveat = look, title, caveat
        self.heading = Font(self.font(), 0.95 if look.compact else 1.1, bold=True)
        self.small = Font(self.font(), 0.85 if look.compact else 0.95)
        self.describe: Describe = lambda scenario: []
        self._pressed: Spot | None = None
        self._stop = -1
        self.setMouseTracking(True)
        self.setAccessibleName(title)
        self.setAccessibleDescription(caveat)
        self.setMinimumWidth(220)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

    def body_height(self, width: float) -> float:
        raise NotImplementedError

    def arrange(self, body: QRectF) -> None:
        raise NotImplementedError

    def paint_body(self, painter: QPainter) -> None:
        raise NotImplementedError

    def spot_at(self, point: QPointF) -> Spot | None:
        raise NotImplementedError

    def stops(self) -> list[Spot]:
        """The spots that give something, in the order in which the arrow keys visit them."""
        raise NotImplementedError

    def point_out(self, spot: Spot | None) -> None:
        raise NotImplementedError

    def _words(self, width: float) -> tuple[list[str], list[str]]:
        room = width - 2 * MARGIN
        return self.heading.wrap(self.title, room, 3), self.small.wrap(self.caveat, room)

    def _body(self, width: float, height: float) -> QRectF:
        title, caveat = self._words(width)
        top = MARGIN + len(title) * self.heading.line + len(caveat) * self.small.line + 4
        return QRectF(MARGIN, top, width - 2 * MARGIN, height - top - MARGIN / 2)

    def height_for(self, width: float) -> int:
        body = self._body(width, 0)
        return math.ceil(self.body_height(body.width()) - body.height())

    def sizeHint(self) -> QSize:
        width = 320 if self.look.compact else 440
        return QSize(width, self.minimumHeight() or self.height_for(width))

    def fit(self) -> None:
        """Lay the drawing out for the present size."""
        self.setMinimumHeight(self.height_for(self.width()))
        self.arrange(self._body(self.width(), self.height()))

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(self.rect(), self.look.colour("paper"))
        title, caveat = self._words(self.width())
        self.heading.write(painter, title, MARGIN, MARGIN, self.look.colour("ink"), LEFT)
        top = MARGIN + len(title) * self.heading.line
        self.small.write(painter, caveat, MARGIN, top, self.look.colour("caveat"), LEFT)
        self.paint_body(painter)

    def export(self, painter: QPainter) -> None:
        """Paint all that the widget and its children show."""
        self.paint(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.paint(painter)

    def _read_out(self, spot: Spot | None) -> None:
        self.point_out(spot)
        if spot and spot.gives:
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        else:
            self.unsetCursor()
        if spot and spot.text:
            lines = [spot.text]
            if isinstance(spot.gives, Scenario):
                lines += [
                    f"• {line}" for line in at_most(self.describe(spot.gives), _MOST_MEASURES)
                ]
                lines.append(_("Click to add “{name}”.", name=spot.gives.name))
            words = plain.tooltip("\n".join(lines))
            QToolTip.showText(self.mapToGlobal(spot.at.toPoint()), words, self)
        else:
            QToolTip.hideText()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Leave, QEvent.Type.FocusOut):
            self._read_out(None)
        return super().event(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._read_out(self.spot_at(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        left = event.button() == Qt.MouseButton.LeftButton
        self._pressed = self.spot_at(event.position()) if left else None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Its first click has already acted."""

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, None
        released = self.spot_at(event.position())
        if pressed and pressed.gives and released and released.gives is pressed.gives:
            self.activated.emit(pressed.gives)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        stops = self.stops()
        step = {Qt.Key.Key_Right.value: 1, Qt.Key.Key_Left.value: -1}.get(event.key())
        enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)
        if stops and step:
            self._stop = (self._stop + step) % len(stops)
            self._read_out(stops[self._stop])
        elif enter and 0 <= self._stop < len(stops):
            self.activated.emit(stops[self._stop].gives)
        else:
            super().keyPressEvent(event)
