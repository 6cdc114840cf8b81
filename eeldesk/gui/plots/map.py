"""A map that pans and zooms. While it moves, the last picture of it is shifted, not redrawn."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPen,
    QWheelEvent,
)

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Map
from eeldesk.core.text import _
from eeldesk.figures.map_keys import keys_of
from eeldesk.figures.maps import Frame, Scene
from eeldesk.gui.plots import map_legend
from eeldesk.gui.plots.canvas import LEFT, Canvas, Look, Spot

_MOST_SEGMENTS, _MOST_SMOOTHED = 60_000, 15_000
_REACH_PX, _LEAST_DRAG_PX, _REST_MS = 8, 4, 150
_CLOSEST_KM, _FARTHEST = 0.1, 20
_ARROWS = {
    Qt.Key.Key_Left.value: (1, 0),
    Qt.Key.Key_Right.value: (-1, 0),
    Qt.Key.Key_Up.value: (0, 1),
    Qt.Key.Key_Down.value: (0, -1),
}


class MapCanvas(Canvas):
    #: The table and the row of what was clicked.
    row_clicked = Signal(str, int)
    #: The longitude and the latitude that were clicked while `choosing_mouth`.
    mouth_chosen = Signal(float, float)

    def __init__(self, drawing: Map, caveat: str, look: Look) -> None:
        super().__init__(str(drawing.title), caveat, look)
        self.scene, self.keys = Scene(drawing), keys_of(drawing, look.dark)
        self.zoom, self.choosing_mouth = drawing.zoom or self.scene.home, False
        self._legend = map_legend.Legend(self.keys, self.small)
        self.area = QRectF(0, 0, 1, 1)
        self._picture: tuple[QImage, Frame] | None = None
        self._held: QPointF | None = None
        self._dragged = False
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self.redraw)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    @property
    def frame(self) -> Frame:
        return Frame.around(self.zoom, self.area.width(), self.area.height())

    def body_height(self, width: float) -> float:
        return 160.0 if self.look.filling else max(0.7 * width, self._legend.height)

    def arrange(self, body: QRectF) -> None:
        self.area = QRectF(body.adjusted(0, 0, -self._legend.width_in(body), 0).toRect())
        self._legend_room = QRectF(self.area.topRight(), body.bottomRight())
        self._rest.start()

    def redraw(self) -> None:
        self._picture = None
        self.update()

    def _draw(self, painter: QPainter) -> None:
        frame, paper = self.frame, self.look.colour("paper")
        strokes = list(self.scene.strokes(self.keys, frame, _MOST_SEGMENTS))
        smooth = sum(len(ends) for _key, _width, ends in strokes) <= _MOST_SMOOTHED
        for key, width, ends in strokes:
            # Qt draws a line of one pixel many times faster than any other.
            pen = QPen(QColor(key.colour), width if smooth or width > 2 else 0)
            pen.setCapStyle(Qt.PenCapStyle.RoundCap if smooth else Qt.PenCapStyle.SquareCap)
            x, y = ends.reshape(-1, 2).T
            curve = pg.PlotCurveItem(x, y, connect="pairs", pen=pen, antialias=smooth)
            curve.setSegmentedLineMode("on")
            curve.paint(painter, None, None)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(self.look.colour("text"), 1))
        for key, rings in self.scene.lakes(self.keys, frame):
            shores = QPainterPath()
            for ring in rings:
                shores.addPath(pg.arrayToQPath(ring[:, 0], ring[:, 1]))
            painter.setBrush(QColor(key.colour))
            painter.drawPath(shores)
        for key in self.keys:
            if key.layer != "water":
                map_legend.stamp(painter, key, self.scene.spots(key, frame), paper)

    def _drawn(self) -> tuple[QImage, Frame]:
        if self._picture is None:
            sharpness = self.devicePixelRatioF()
            size = (self.area.size() * sharpness).toSize()
            image = QImage(size, QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(sharpness)
            image.fill(self.look.colour("paper"))
            with QPainter(image) as painter:
                self._draw(painter)
            self._picture = (image, self.frame)
        return self._picture

    def paint_body(self, painter: QPainter) -> None:
        frame, ink = self.frame, self.look.colour("ink")
        painter.save()
        painter.setClipRect(self.area)
        painter.translate(self.area.topLeft())
        if self.isVisible():
            image, then = self._drawn()
            start, end = frame.to_px(then.to_km(np.outer((0, 1), then.size_px))).round().tolist()
            painter.drawImage(QRectF(QPointF(*start), QPointF(*end)), image)
        else:
            self._draw(painter)
        length, label = frame.scale_bar()
        y, line = self.area.height() - 10, self.small.line
        under = QRectF(4, y - line - 4, length + 12, line + 10)
        painter.fillRect(under, self.look.colour("paper", 0.8))
        painter.setPen(QPen(ink, 1.5))
        painter.drawLine(QLineF(10, y, 10 + length, y))
        for x in (10, 10 + length):
            painter.drawLine(QLineF(x, y - 4, x, y))
        self.small.write(painter, [label], 15, y - line - 2, ink, LEFT)
        painter.restore()
        painter.setPen(self.look.colour("grid"))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(self.area)
        self._legend.paint(painter, self._legend_room, self.look)

    def _km(self, point: QPointF) -> Floats:
        inside = point - self.area.topLeft()
        return self.frame.to_km((inside.x(), inside.y()))

    def place_of(self, longitude: float, latitude: float) -> QPointF:
        px = self.frame.to_px(self.scene.to_km((longitude, latitude)))
        return QPointF(*px[0]) + self.area.topLeft()

    def _show(self, middle: Floats, factor: float = 1.0) -> None:
        self.zoom = (middle[0], middle[1], self.zoom[2] / factor, self.zoom[3] / factor)
        self._rest.start()
        self.update()

    def pan(self, by: QPointF) -> None:
        self._show(self._km(self.area.center() - by))

    def magnify(self, factor: float, about: QPointF | None = None) -> None:
        size, whole = max(self.zoom[2:]), max(self.scene.whole[2:])
        factor = float(np.clip(factor, size / whole / _FARTHEST, size / _CLOSEST_KM))
        fixed = self._km(self.area.center() if about is None else about)
        self._show(fixed + (self.frame.middle_km - fixed) / factor, factor)

    def show_all(self) -> None:
        """The whole river, and if that is shown already, the stray lines too."""
        self.zoom = self.scene.whole if self.zoom == self.scene.home else self.scene.home
        self.redraw()

    def spot_at(self, point: QPointF) -> Spot | None:
        if not self.area.contains(point):
            return None
        km, reach = self._km(point), _REACH_PX / self.frame.px_a_km
        if self.choosing_mouth:
            is_near = self.scene.mouth_at(km, 2 * reach)
            return Spot(point, _("Click to put the mouth here."), "mouth") if is_near else None
        if not (feature := self.scene.feature_at(km, reach)):
            return None
        lines = [*self.scene.described(feature), _("Click to see its row.")]
        return Spot(point, "\n".join(lines), feature.layer.table)

    def stops(self) -> list[Spot]:
        return []

    def point_out(self, spot: Spot | None) -> None:
        """The read-out is enough."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.magnify(1.3 ** (event.angleDelta().y() / 120), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        holds = event.button() == Qt.MouseButton.LeftButton and self.area.contains(event.position())
        self._held, self._dragged = event.position() if holds else None, False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is None:
            super().mouseMoveEvent(event)
        elif self._dragged or (event.position() - self._held).manhattanLength() > _LEAST_DRAG_PX:
            self.pan(event.position() - self._held)
            self._held, self._dragged = event.position(), True

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, self._held = self._held, None
        if held is None or self._dragged:
            return
        km, reach = self._km(held), _REACH_PX / self.frame.px_a_km
        if self.choosing_mouth:
            if mouth := self.scene.mouth_at(km, 2 * reach):
                self.mouth_chosen.emit(*mouth)
        elif feature := self.scene.feature_at(km, reach):
            self.row_clicked.emit(feature.layer.table, feature.layer.rows[feature.number])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            self.pan(QPointF(*_ARROWS[event.key()]) * 60)
        elif event.text() in ("+", "=", "-"):
            self.magnify(1 / 1.5 if event.text() == "-" else 1.5)
        else:
            super().keyPressEvent(event)
