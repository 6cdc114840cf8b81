"""Finding a widget again, on whichever tab or in whichever fold it is."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QScrollArea, QStackedWidget, QTabWidget, QWidget

from eeldesk.gui.look.widgets import Fold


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
