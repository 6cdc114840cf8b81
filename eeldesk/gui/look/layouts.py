"""Layouts that adapt to a narrow window, as at 150% on a small screen."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QRect, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QApplication, QBoxLayout, QLayout, QLayoutItem, QWidget

#: A window lower than this gives up its tool bar and its title line.
SHORT_WINDOW_PX = 500
_DEEPEST = 20
_FRAME = QSize(16, 40)


class Flow(QLayout):
    """Widgets from left to right, on as many lines as the width demands."""

    _GAP = 6

    def __init__(self, *members: QWidget) -> None:
        super().__init__()
        self.setContentsMargins(0, 0, 0, 0)
        self._items: list[QLayoutItem] = []
        for member in members:
            self.addWidget(member)

    def addItem(self, item: QLayoutItem) -> None:
        self._items.append(item)

    def count(self) -> int:
        return len(self._items)

    def itemAt(self, index: int) -> QLayoutItem | None:
        return self._items[index] if 0 <= index < len(self._items) else None

    def takeAt(self, index: int) -> QLayoutItem | None:
        return self._items.pop(index) if 0 <= index < len(self._items) else None

    def expandingDirections(self) -> Qt.Orientation:
        return Qt.Orientation(0)

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        return max((place.bottom() + 1 for _item, place in self._places(width)), default=0)

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def minimumSize(self) -> QSize:
        size = QSize(0, 0)
        for item in self._items:
            size = size.expandedTo(item.sizeHint())
        return size

    def setGeometry(self, rect: QRect) -> None:
        super().setGeometry(rect)
        for item, place in self._places(rect.width()):
            item.setGeometry(place.translated(rect.topLeft()))

    def _places(self, width: int) -> Iterator[tuple[QLayoutItem, QRect]]:
        x, y, height = 0, 0, self.minimumSize().height()
        for item in self._items:
            if not item.isEmpty():
                if x and x + item.sizeHint().width() > width:
                    x, y = 0, y + height + self._GAP
                yield item, QRect(x, y, item.sizeHint().width(), height)
                x += item.sizeHint().width() + self._GAP


class SideBySide(QWidget):
    """Two widgets side by side, or one above the other in less than ``least_width``."""

    def __init__(
        self, first: QWidget, second: QWidget, shares: tuple[int, int], least_width: int
    ) -> None:
        super().__init__()
        self._members, self._least_width = (first, second), least_width
        self._box = QBoxLayout(QBoxLayout.Direction.LeftToRight, self)
        self._box.setContentsMargins(0, 0, 0, 0)
        self._box.setSpacing(10)
        for member, share in zip(self._members, shares, strict=True):
            self._box.addWidget(member, share)

    def minimumSizeHint(self) -> QSize:
        widest = max(max(m.minimumSizeHint().width(), m.minimumWidth()) for m in self._members)
        return QSize(widest, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_wide, ways = self.width() >= self._least_width, QBoxLayout.Direction
        self._box.setDirection(ways.LeftToRight if is_wide else ways.TopToBottom)


def settle() -> None:
    """Lay out what was just shown, before it is painted.

    Qt otherwise passes a new size up one level at each turn of its loop. A run makes those turns
    slow, and the half-arranged page would be seen.
    """
    for _level in range(_DEEPEST):
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)


def open_at(window: QWidget, width: int, height: int) -> None:
    """Give a window this size, or as much of it as the screen has room for with a title bar."""
    window.resize((window.screen().availableSize() - _FRAME).boundedTo(QSize(width, height)))
