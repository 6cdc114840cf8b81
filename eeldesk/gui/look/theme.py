"""Light and dark themes, and the colours that carry a meaning in each."""

from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

Tone = Literal["muted", "good", "warning", "bad", "accent"]

# Each pair gives the colour on a light background, then on a dark one.
_TONES: dict[Tone, tuple[str, str]] = {
    "muted": ("#5b6570", "#a4adb8"),
    "good": ("#00714f", "#5fd3a8"),
    "warning": ("#8f5a00", "#f0b84e"),
    "bad": ("#b3310b", "#ff9273"),
    "accent": ("#0b62a4", "#6cb8f0"),
}
_Role = QPalette.ColorRole
_ROLES = {
    (_Role.Window,): ("#f3f4f6", "#25282d"),
    (_Role.Base, _Role.ToolTipBase): ("#ffffff", "#1b1d21"),
    (_Role.AlternateBase,): ("#f5f7f9", "#23262b"),
    (_Role.Button,): ("#f3f4f6", "#363a41"),
    (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText): ("#1b1f24", "#e6e8eb"),
    (_Role.PlaceholderText,): ("#737c87", "#8d96a1"),
    (_Role.Highlight, _Role.Accent): ("#0b62a4", "#2a6fa8"),
    (_Role.HighlightedText,): ("#ffffff", "#ffffff"),
    (_Role.Link, _Role.LinkVisited): _TONES["accent"],
    (_Role.Mid,): ("#c9ced6", "#4a4f58"),
}
# Fusion outlines fields in a darker shade, which cannot be seen on a dark background.
_DARK_OUTLINES = """
QLineEdit { border: 1px solid #69717d; border-radius: 2px; padding: 2px; }
QLineEdit:focus { border-color: #6cb8f0; }
QLineEdit:disabled { border-color: #3a3f47; }
QCheckBox::indicator:unchecked, QAbstractItemView::indicator:unchecked {
    border: 1px solid #8d96a1; width: 12px; height: 12px;
}
QRadioButton::indicator:unchecked {
    border: 1px solid #8d96a1; border-radius: 7px; width: 12px; height: 12px;
}
"""


def apply(choice: str = "system") -> None:
    """Use the ``light`` or ``dark`` theme, or the one of the ``system``, for new widgets."""
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = choice == "dark" or (choice != "light" and system_is_dark)
    palette = QPalette(QColor("#363a41" if dark else "#f3f4f6"))
    for roles, colours in _ROLES.items():
        for role in roles:
            palette.setColor(role, QColor(colours[dark]))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#858c95"))
    QApplication.setStyle("Fusion")
    QApplication.setPalette(palette)
    application = QApplication.instance()
    if isinstance(application, QApplication) and dark != bool(application.styleSheet()):
        application.setStyleSheet(_DARK_OUTLINES if dark else "")


def is_dark() -> bool:
    return QApplication.palette().color(_Role.Window).lightness() < 128


def colour(tone: Tone) -> QColor:
    """For text and strokes."""
    return QColor(_TONES[tone][is_dark()])


def wash(tone: Tone) -> QColor:
    """For backgrounds."""
    pale = QColor(_TONES[tone][1])
    pale.setAlpha(44 if is_dark() else 56)
    return pale


def tint(widget: QWidget, tone: Tone | None) -> None:
    """Colour a widget's text; None restores it."""
    palette = widget.palette()
    for role in (_Role.WindowText, _Role.Text):
        palette.setColor(role, colour(tone) if tone else QApplication.palette().color(role))
    widget.setPalette(palette)
