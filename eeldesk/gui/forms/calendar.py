"""A year as twelve rows of days, on which the user marks days by dragging or with the keyboard."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from eeldesk.core import days
from eeldesk.core.days import Day
from eeldesk.core.text import month_name

_ROW_PX, _LEFT_PX = 16, 46
_STEPS = {
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
}


def _nearest(month: int, day: int) -> Day:
    month = min(max(month, 1), 12)
    return month, min(max(day, 1), max(d for m, d in days.YEAR if m == month))


class YearCalendar(QWidget):
    edited = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._marked: frozenset[Day] = frozenset()
        self._cursor: Day = (1, 1)
        #: Where the drag, or the run of Shift and arrows, began.
        self._anchor: Day | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setFixedHeight(13 * _ROW_PX + 2)
        self.setMinimumWidth(_LEFT_PX + 31 * 8)
        self.setMaximumWidth(_LEFT_PX + 31 * 20)

    def sizeHint(self) -> QSize:
        return self.maximumSize()

    def set_days(self, text: str) -> None:
        self._marked = days.parse_days(text)
        self.update()

    def cell(self, day: Day) -> QRectF:
        width = (self.width() - _LEFT_PX - 1) / 31
        return QRectF(_LEFT_PX + (day[1] - 1) * width, day[0] * _ROW_PX, width, _ROW_PX)

    def _day_at(self, point: QPointF) -> Day:
        width = self.cell((1, 1)).width()
        return _nearest(int(point.y() // _ROW_PX), int((point.x() - _LEFT_PX) // width) + 1)

    def _with_drag(self) -> frozenset[Day]:
        if self._anchor is None:
            return self._marked
        swept = frozenset(days.span(*sorted((self._anchor, self._cursor))))
        return self._marked - swept if self._anchor in self._marked else self._marked | swept

    def _commit(self) -> None:
        self._marked, self._anchor = self._with_drag(), None
        self.update()
        self.edited.emit(days.write_days(self._marked))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and event.position().y() >= _ROW_PX:
            self._anchor = self._cursor = self._day_at(event.position())
            if event.position().x() < _LEFT_PX:
                self._cursor = _nearest(self._anchor[0], 31)
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._anchor and event.position().x() >= _LEFT_PX:
            self._cursor = self._day_at(event.position())
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._anchor:
            self._commit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _STEPS.get(Qt.Key(event.key())):
            extends = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self._anchor = (self._anchor or self._cursor) if extends else None
            self._cursor = _nearest(self._cursor[0] + step[0], self._cursor[1] + step[1])
            self.update()
        elif event.key() == Qt.Key.Key_Space:
            self._anchor = self._anchor or self._cursor
            self._commit()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, palette, marked = QPainter(self), self.palette(), self._with_drag()
        painter.setPen(palette.mid().color())
        for day in days.YEAR:
            painter.setBrush(palette.highlight() if day in marked else palette.base())
            painter.drawRect(self.cell(day))
        painter.setPen(palette.text().color())
        for month in range(1, 13):
            place = QRectF(0, month * _ROW_PX, _LEFT_PX, _ROW_PX)
            painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, month_name(month, short=True))
        for number in (1, 5, 10, 15, 20, 25, 30):
            place = self.cell((0, number)).adjusted(-6, 0, 6, 0)
            painter.drawText(place, Qt.AlignmentFlag.AlignCenter, str(number))
        if self.hasFocus():
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(QPen(palette.text().color(), 2))
            painter.drawRect(self.cell(self._cursor))
