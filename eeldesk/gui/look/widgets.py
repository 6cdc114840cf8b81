"""Small building blocks of the pages."""

import html
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QAction, QColor, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from eeldesk.core.text import Label
from eeldesk.gui.look import plain, theme

#: A link of up to so many letters is never split over two lines.
_SHORT_LINK = 25


def column(
    *items: QWidget | QLayout | None, on: QWidget | None = None, margin: int = 0
) -> QVBoxLayout:
    """Items from top to bottom. None is stretchable space."""
    layout = QVBoxLayout(on) if on else QVBoxLayout()
    _fill(layout, items, margin)
    return layout


def row(
    *items: QWidget | QLayout | None, on: QWidget | None = None, margin: int = 0
) -> QHBoxLayout:
    layout = QHBoxLayout(on) if on else QHBoxLayout()
    _fill(layout, items, margin)
    return layout


def _fill(layout: QBoxLayout, items: tuple[QWidget | QLayout | None, ...], margin: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item)
        else:
            layout.addLayout(item)


def clear(layout: QLayout) -> None:
    """Empty a layout. Its widgets die later, since one of them may be emitting a signal."""
    while layout.count() and (item := layout.takeAt(0)):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
        elif inner := item.layout():
            clear(inner)


def one_line(text: Label, tone: theme.Tone | None = None, bold: bool = False) -> QLabel:
    widget = plain.label(text, tone, bold=bold)
    widget.setWordWrap(False)
    return widget


def heading(text: Label) -> QLabel:
    return plain.label(text, scale=1.15, bold=True)


def button(text: Label, action: Callable[[], object], primary: bool = False) -> QPushButton:
    widget = QPushButton(plain.caption(text))
    widget.clicked.connect(lambda: action())
    if primary:
        widget.setStyleSheet(
            "QPushButton { background: palette(highlight); color: palette(highlighted-text);"
            " border: 1px solid palette(highlight); border-radius: 3px; padding: 5px 18px;"
            " font-weight: bold; } QPushButton:focus { border-color: palette(text); }"
            " QPushButton:disabled { background: palette(mid); border-color: palette(mid);"
            " color: palette(placeholder-text); }"
        )
    return widget


def allow(control: QWidget | QAction, possible: bool, why_not: Label) -> None:
    """Grey a control out, with the reason in its tooltip, or bring it back with its own tooltip."""
    if control.property("usual_tip") is None:
        control.setProperty("usual_tip", control.toolTip())
    control.setEnabled(possible)
    control.setToolTip(control.property("usual_tip") if possible else plain.tooltip(why_not))
    control.setStatusTip("" if possible else str(why_not))


def anchor(text: Label) -> str:
    return f'<a href="#">{html.escape(str(text))}</a>'


def link(text: Label, action: Callable[[], object], after: Label = "") -> QLabel:
    """Wrapping text that acts when clicked, or on Enter. It may come ``after`` plain words."""
    words = str(text).replace(" ", "\u00a0") if after and len(str(text)) <= _SHORT_LINK else text
    widget = QLabel(f"{html.escape(str(after))} {anchor(words)}".lstrip())
    widget.setTextFormat(Qt.TextFormat.RichText)
    widget.setWordWrap(True)
    flags = Qt.TextInteractionFlag
    widget.setTextInteractionFlags(flags.LinksAccessibleByMouse | flags.LinksAccessibleByKeyboard)
    widget.linkActivated.connect(lambda _target: action())
    return widget


class ComboBox(QComboBox):
    """One that the wheel does not change while the page is being scrolled."""

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(16)

    def make_searchable(self) -> None:
        """Let the user type any part of an entry. Text that matches none is put back."""
        if self.isEditable():
            return
        self.setEditable(True)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        if (completer := self.completer()) and (line := self.lineEdit()):
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
            line.editingFinished.connect(self._restore_text)

    def _restore_text(self) -> None:
        self.setEditText(self.itemText(self.currentIndex()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        """An entry that is too long ends in “…”, where Qt would cut it in the middle of a word."""
        if self.isEditable() or self.currentIndex() < 0:
            super().paintEvent(event)
            return
        painter, option = QStylePainter(self), QStyleOptionComboBox()
        self.initStyleOption(option)
        box = QStyle.ComplexControl.CC_ComboBox
        field = self.style().subControlRect(
            box, option, QStyle.SubControl.SC_ComboBoxEditField, self
        )
        right = Qt.TextElideMode.ElideRight
        option.currentText = self.fontMetrics().elidedText(self.currentText(), right, field.width())
        painter.drawComplexControl(box, option)
        painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 700))
        super().showPopup()


class Card(QFrame):
    """A bordered panel, tinted if it carries a message."""

    def __init__(self, *items: QWidget | QLayout | None, tone: theme.Tone | None = None) -> None:
        super().__init__()
        self.setObjectName("card")
        fill = theme.wash(tone).name(QColor.NameFormat.HexArgb) if tone else "palette(base)"
        edge = theme.colour(tone).name() if tone else "palette(mid)"
        self.setStyleSheet(
            f"QFrame#card {{ background: {fill}; border: 1px solid {edge}; border-radius: 4px; }}"
        )
        self.body = column(*items, on=self, margin=10)


class Fold(QWidget):
    """A title that shows or hides its content, which is built when first shown."""

    def __init__(self, title: Label, build: Callable[[], QWidget], opened: bool = False) -> None:
        super().__init__()
        self._build = build
        self.content: QWidget | None = None
        self.toggle = QToolButton()
        self.toggle.setText(plain.caption(title))
        self.toggle.setCheckable(True)
        self.toggle.setStyleSheet(
            "QToolButton { border: none; font-weight: bold; padding: 3px; }"
            " QToolButton:focus { color: palette(link); }"
        )
        self.toggle.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggle.setArrowType(Qt.ArrowType.RightArrow)
        self.toggle.toggled.connect(self._show)
        self._layout = column(self.toggle, on=self)
        self.toggle.setChecked(opened)

    def _show(self, opened: bool) -> None:
        self.toggle.setArrowType(Qt.ArrowType.DownArrow if opened else Qt.ArrowType.RightArrow)
        if self.content is None:
            self.content = self._build()
            self._layout.addWidget(self.content)
        self.content.setVisible(opened)


class Scroller(QScrollArea):
    """A page that scrolls up and down, with its content at the top of ``body``.

    If ``filled``, the content takes all the height.
    """

    def __init__(self, margin: int = 12, filled: bool = False) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.body = column()
        self.body.setSpacing(10)
        content = QWidget()
        column(self.body, *([] if filled else [None]), on=content, margin=margin)
        self.setWidget(content)

    def scroll_to_end(self) -> None:
        bar = self.verticalScrollBar()
        QTimer.singleShot(50, self, lambda: bar.setValue(bar.maximum()))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # Wrapped labels make the layout's height depend on its width: keep it from being squeezed.
        content = self.widget()
        if watched is content and event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize):
            content.setMinimumHeight(max(content.heightForWidth(content.width()), 0))
        return super().eventFilter(watched, event)
