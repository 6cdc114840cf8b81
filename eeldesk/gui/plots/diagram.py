"""Boxes and arrows."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF

from eeldesk.core.figures import Diagram
from eeldesk.core.text import _
from eeldesk.figures.flow import Flow, PlacedBox, Point, lay_out
from eeldesk.gui.plots.canvas import CENTRE, Canvas, Font, Look, Spot


class DiagramCanvas(Canvas):
    def __init__(self, diagram: Diagram, caveat: str, look: Look) -> None:
        super().__init__(str(diagram.title), caveat, look)
        self._diagram = diagram
        self._bold = Font(self.small.font, 1.0, bold=True)
        self._flow = Flow([], [], 0.0)
        self._corner = QPointF()
        self._pointed: Spot | None = None
        if any(box.node for box in diagram.boxes):
            self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def _laid_out(self, width: float) -> Flow:
        return lay_out(self._diagram, width, self.small.line, self._bold.width, 200)

    def body_height(self, width: float) -> float:
        return self._laid_out(width).height

    def arrange(self, body: QRectF) -> None:
        self._flow = self._laid_out(body.width())
        self._corner = QPointF(body.left(), body.center().y() - self._flow.height / 2)

    def _frame(self, placed: PlacedBox) -> QRectF:
        return QRectF(placed.left, placed.top, placed.width, placed.height).translated(self._corner)

    def _polygon(self, points: list[Point]) -> QPolygonF:
        return QPolygonF([QPointF(*point) + self._corner for point in points])

    def paint_body(self, painter: QPainter) -> None:
        colour, line = self.look.colour, self.small.line
        painter.setPen(QPen(colour("muted"), 1.4))
        painter.setBrush(colour("muted"))
        for arrow in self._flow.arrows:
            painter.drawPolyline(self._polygon(arrow.path))
            painter.drawPolygon(self._polygon(arrow.head))
        for arrow in self._flow.arrows:
            room = QRectF(0, 0, self.small.widest(arrow.label), line * len(arrow.label))
            room.moveCenter(QPointF(*arrow.label_centre) + self._corner)
            painter.fillRect(room, colour("paper", 0.85))
            x = room.center().x()
            self.small.write(painter, arrow.label, x, room.top(), colour("text"), CENTRE)
        for placed in self._flow.boxes:
            frame, absent = self._frame(placed), placed.box.absent
            pointed = self._pointed is not None and self._pointed.at == frame.center()
            style = Qt.PenStyle.DashLine if absent else Qt.PenStyle.SolidLine
            painter.setPen(QPen(colour("muted" if absent else 0), 2.6 if pointed else 1.4, style))
            painter.setBrush(colour("paper") if absent else colour(0, 0.12))
            painter.drawRoundedRect(frame, 6, 6)
            x, y = frame.center().x(), frame.center().y()
            y -= line * (len(placed.label) + len(placed.detail)) / 2
            self._bold.write(painter, placed.label, x, y, colour("ink"), CENTRE)
            y += line * len(placed.label)
            self.small.write(painter, placed.detail, x, y, colour("text"), CENTRE)

    def _spot(self, placed: PlacedBox) -> Spot:
        box = placed.box
        lines = [str(box.label), str(box.detail), _("Click to open.") if box.node else ""]
        return Spot(self._frame(placed).center(), "\n".join(filter(None, lines)), box.node)

    def spot_at(self, point: QPointF) -> Spot | None:
        hit = (placed for placed in self._flow.boxes if self._frame(placed).contains(point))
        return next(map(self._spot, hit), None)

    def stops(self) -> list[Spot]:
        return [self._spot(placed) for placed in self._flow.boxes if placed.box.node]

    def point_out(self, spot: Spot | None) -> None:
        self._pointed = spot if spot and spot.gives else None
        self.update()
