"""Labels, tooltips and messages that show any text as text, never as markup."""

import html
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget

from eeldesk.core.text import Label, _
from eeldesk.gui.look import theme


def label(
    text: Label = "", tone: theme.Tone | None = None, scale: float = 1.0, bold: bool = False
) -> QLabel:
    """A wrapping label."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(str(text))
    widget.setWordWrap(True)
    if scale != 1.0 or bold:
        font = widget.font()
        font.setPointSizeF(font.pointSizeF() * scale)
        font.setBold(bold)
        widget.setFont(font)
    if tone:
        theme.tint(widget, tone)
    return widget


def tooltip(text: Label) -> str:
    """``text`` for ``setToolTip``, which would otherwise guess that it is HTML."""
    escaped = html.escape(str(text)).replace("\n", "<br>")
    return f"<qt>{escaped}</qt>" if escaped else ""


def caption(text: Label) -> str:
    """``text`` for a button, tab, group or menu, where "&" would mark a shortcut."""
    return str(text).replace("&", "&&")


def _box(parent: QWidget | None, icon: QMessageBox.Icon, text: Label) -> QMessageBox:
    box = QMessageBox(icon, "EelDesk", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(str(text))
    return box


def tell(parent: QWidget | None, text: Label, warning: bool = True) -> None:
    box = _box(parent, QMessageBox.Icon.Warning if warning else QMessageBox.Icon.NoIcon, text)
    box.addButton(_("OK"), QMessageBox.ButtonRole.AcceptRole)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget | None, text: Label, answers: Sequence[str]) -> int | None:
    """The position of the chosen answer, or None for Cancel. The first is the default."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    buttons = [box.addButton(caption(a), QMessageBox.ButtonRole.AcceptRole) for a in answers]
    box.setEscapeButton(box.addButton(_("Cancel"), QMessageBox.ButtonRole.RejectRole))
    box.setDefaultButton(buttons[0])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((number for number, button in enumerate(buttons) if button is clicked), None)
