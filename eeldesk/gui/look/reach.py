"""Finding a widget again, on whichever tab or in whichever fold it is."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QScrollArea, QStackedWidget, QTabWidget, QWidget

from eeldesk.gui.look import theme
from eeldesk.gui.look.widgets import Fold

HIGHLIGHT = "highlight"
_HIGHLIGHT_MS = 5000


def _nesting(widget: QWidget) -> Iterator[tuple[QWidget, QWidget]]:
    """The widget and each of its ancestors, with the parent of each."""
    while parent := widget.parentWidget():
        yield widget, parent
        widget = parent


def is_reachable(widget: QWidget) -> bool:
    """Whether it is on show, or merely on another tab or folded away."""
    return widget.isEnabled() and all(
        isinstance(parent, QStackedWidget | Fold) or not each.isHidden()
        for each, parent in _nesting(widget)
    )


def reveal(widget: QWidget) -> None:
    """Turn to its tabs, open its folds, scroll to it and give it the focus."""
    for each, parent in _nesting(widget):
        if isinstance(parent, Fold):
            parent.toggle.setChecked(True)
        elif isinstance(tabs := parent.parentWidget(), QTabWidget) and tabs.indexOf(each) >= 0:
            tabs.setCurrentWidget(each)
        elif isinstance(parent, QScrollArea):
            QTimer.singleShot(50, widget, partial(parent.ensureWidgetVisible, widget, 0, 120))
    widget.setFocus()


def highlight(widget: QWidget) -> None:
    """Tint a widget for a few seconds, so that the eye finds it on a long page."""
    for earlier in widget.window().findChildren(QFrame, HIGHLIGHT):
        earlier.hide()
    tint = QFrame(widget)
    tint.setObjectName(HIGHLIGHT)
    tint.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
    fill = theme.wash("accent").name(QColor.NameFormat.HexArgb)
    tint.setStyleSheet(f"background: {fill};")
    # Its parent clips it, so it covers the widget whatever size a layout gives it later.
    tint.resize(widget.screen().virtualSize().expandedTo(widget.window().size()))
    tint.lower()
    tint.show()
    QTimer.singleShot(_HIGHLIGHT_MS, tint, tint.deleteLater)
