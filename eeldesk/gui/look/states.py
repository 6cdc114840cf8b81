"""How each state of a model is shown: a word, and a mark whose shape and colour both differ."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPen, QPixmap

from eeldesk.core.text import T, Text
from eeldesk.gui.look import theme
from eeldesk.gui.session import NodeState

STATES: dict[NodeState, tuple[Text, theme.Tone]] = {
    "needs_data": (T("needs data"), "warning"),
    "ready": (T("ready"), "muted"),
    "waiting": (T("waiting"), "accent"),
    "running": (T("running"), "accent"),
    "done": (T("done"), "good"),
    "out_of_date": (T("out of date"), "warning"),
    "failed": (T("failed"), "bad"),
    "unreliable": (T("not reliable"), "bad"),
}
_STROKES: dict[NodeState, tuple[tuple[int, int, int, int], ...]] = {
    "needs_data": ((16, 10, 16, 17), (16, 22, 16, 22)),
    "ready": (),
    "waiting": ((10, 16, 10, 16), (16, 16, 16, 16), (22, 16, 22, 16)),
    "unreliable": ((10, 16, 22, 16),),
    "running": ((13, 11, 20, 16), (20, 16, 13, 21)),
    "done": ((10, 17, 14, 21), (14, 21, 22, 12)),
    "out_of_date": ((16, 10, 16, 17), (16, 17, 21, 19)),
    "failed": ((12, 12, 20, 20), (20, 12, 12, 20)),
}
_DIAMOND = ((16, 7, 25, 16), (25, 16, 16, 25), (16, 25, 7, 16), (7, 16, 16, 7))


def icon(state: NodeState | None) -> QIcon:
    """A scenario has no state, and gets a diamond."""
    made = QIcon(_mark(state, theme.colour(STATES[state][1] if state else "muted")))
    made.addPixmap(_mark(state, QColor("white")), QIcon.Mode.Selected)
    return made


def _mark(state: NodeState | None, colour: QColor) -> QPixmap:
    pixmap = QPixmap(64, 64)
    pixmap.fill(Qt.GlobalColor.transparent)
    painter = QPainter(pixmap)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.scale(2, 2)
    painter.setPen(QPen(colour, 3, c=Qt.PenCapStyle.RoundCap))
    if state:
        painter.drawEllipse(QRectF(3, 3, 26, 26))
    for x0, y0, x1, y1 in _STROKES[state] if state else _DIAMOND:
        painter.drawLine(QPointF(x0, y0), QPointF(x1, y1 + 0.01))
    painter.end()
    return pixmap
