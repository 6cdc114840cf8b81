"""Cut, Copy, Paste, Delete and Fill down. Each acts on what has the focus, and on nothing else."""

from collections.abc import Callable, Mapping
from typing import Protocol, runtime_checkable

from PySide6.QtWidgets import QApplication, QComboBox, QLabel, QLineEdit, QWidget

Edits = Mapping[str, Callable[[], object]]


@runtime_checkable
class Editable(Protocol):
    def edits(self) -> Edits:
        """What can be done now, among ``cut``, ``copy``, ``paste``, ``delete`` and ``fill``."""


def edits_of(widget: QWidget | None) -> Edits:
    if isinstance(widget, QComboBox):
        widget = widget.lineEdit()
    if widget is None or not widget.isVisible():
        return {}
    if isinstance(widget, Editable):
        return widget.edits()
    if isinstance(widget, QLineEdit):
        selected = {"cut": widget.cut, "copy": widget.copy} if widget.hasSelectedText() else {}
        return {"paste": widget.paste, "delete": widget.del_, **selected}
    if isinstance(widget, QLabel) and (text := widget.selectedText()):
        return {"copy": lambda: QApplication.clipboard().setText(text)}
    return {}
