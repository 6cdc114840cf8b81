"""One editor for each kind of parameter."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from eeldesk.core import days
from eeldesk.core.parameters import Choice, Parameter, Value
from eeldesk.core.text import _, month_name
from eeldesk.gui.forms.calendar import YearCalendar
from eeldesk.gui.look import layouts, plain, reach, widgets

_MOST_WITHOUT_SEARCH = 30


class Editor(QWidget):
    #: The user settled on a value.
    edited = Signal(object)
    #: Sent while the user types, whenever the text so far is a valid value.
    tried = Signal(object)
    #: Sent with the reason why the typed text is invalid, or "" once it is valid.
    faulted = Signal(str)
    #: Whether it needs a line of its own.
    wide = False

    def __init__(self, parameter: Parameter) -> None:
        super().__init__()
        self.parameter = parameter

    def show_value(self, value: Value, options: Sequence[Choice]) -> None:
        raise NotImplementedError

    def commit(self) -> bool:
        """Settle what is being typed. False if it will not do."""
        return True

    def _hold(self, widget: QWidget) -> None:
        widget.setAccessibleName(str(self.parameter.label))
        widgets.row(widget, on=self)
        self.setFocusProxy(widget)


class TextEditor(Editor):
    def __init__(self, parameter: Parameter) -> None:
        super().__init__(parameter)
        self.line = QLineEdit()
        self.line.setPlaceholderText(str(parameter.blank or ""))
        self.line.textEdited.connect(self._check)
        self.line.editingFinished.connect(self.commit)
        self._hold(self.line)
        self._shown: str | None = None

    def show_value(self, value: Value, options: Sequence[Choice]) -> None:
        text = self.parameter.as_typed(value)
        if text != self._shown:  # Otherwise leave alone what is being typed.
            self._shown = text
            self.line.setText(text)
            self.line.setCursorPosition(0)
            self.faulted.emit("")

    def read(self, text: str) -> Value:
        """Raises `ValueError` with the reason."""
        if self.parameter.as_percent and text.strip() and "%" not in text:
            text += "%"  # The field shows a percentage, so a bare number is one.
        return self.parameter.parse(text)

    def _check(self) -> tuple[bool, Value]:
        try:
            value = self.read(self.line.text())
        except ValueError as error:
            self.faulted.emit(str(error))
            return False, None
        self.faulted.emit("")
        self.tried.emit(value)
        return True, value

    def commit(self) -> bool:
        if self._shown in (None, self.line.text()):
            return True
        good, value = self._check()
        if good:
            self._shown = self.line.text()
            self.edited.emit(value)
        return good

    def revert(self) -> None:
        """Give up what is being typed."""
        if self._shown is not None and self.line.text() != self._shown:
            self.line.setText(self._shown)
            self._check()
            self.faulted.emit("")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.line.text() != self._shown:
            self.revert()
        else:
            super().keyPressEvent(event)


class FlagEditor(Editor):
    def __init__(self, parameter: Parameter) -> None:
        super().__init__(parameter)
        self.box = QCheckBox()
        self.box.clicked.connect(lambda: self.edited.emit(self.box.isChecked()))
        self._hold(self.box)

    def show_value(self, value: Value, options: Sequence[Choice]) -> None:
        self.box.setChecked(bool(value))


class ChoiceEditor(Editor):
    def __init__(self, parameter: Parameter) -> None:
        super().__init__(parameter)
        self.combo = widgets.ComboBox()
        self.combo.activated.connect(lambda position: self.edited.emit(self._values[position]))
        self._hold(self.combo)
        self._values: list[Value] = []

    def _entries(self, options: Sequence[Choice]) -> dict[Value, str]:
        return {choice.value: str(choice.label) for choice in options}

    def show_value(self, value: Value, options: Sequence[Choice]) -> None:
        entries: dict[Value, str] = (
            {None: str(self.parameter.blank)} if self.parameter.blank else {}
        )
        entries |= self._entries(options)
        entries.setdefault(value, self.parameter.show(value))
        if list(entries) != self._values:
            self._values = list(entries)
            self.combo.clear()
            self.combo.addItems(list(entries.values()))
            if len(entries) > _MOST_WITHOUT_SEARCH:
                self.combo.make_searchable()
        self.combo.setCurrentIndex(self._values.index(value))
        self.combo.setToolTip(plain.tooltip(entries[value]))


class ThreeStateEditor(ChoiceEditor):
    def _entries(self, options: Sequence[Choice]) -> dict[Value, str]:
        return {value: self.parameter.show(value) for value in (True, False)}


class DayEditor(ChoiceEditor):
    def _entries(self, options: Sequence[Choice]) -> dict[Value, str]:
        months = {month: month_name(month) for month in range(1, 13)}
        return {days.write_day(day): f"{day[1]} {months[day[0]]}" for day in days.YEAR}


class ChoicesEditor(Editor):
    wide = True

    def __init__(self, parameter: Parameter) -> None:
        super().__init__(parameter)
        self._grid = layouts.Flow()
        self.boxes: dict[str, QCheckBox] = {}
        self._none = plain.label(_("Your data offer nothing to choose here."), "muted")
        widgets.column(self._grid, self._none, on=self)

    def show_value(self, value: Value, options: Sequence[Choice]) -> None:
        chosen = value if isinstance(value, tuple) else ()
        labels = {choice.value: str(choice.label) for choice in options}
        labels |= {item: item for item in chosen if item not in labels}
        if list(labels) != list(self.boxes):
            widgets.clear(self._grid)
            self.boxes = {item: QCheckBox(plain.caption(text)) for item, text in labels.items()}
            for box in self.boxes.values():
                self._grid.addWidget(box)
                box.clicked.connect(self._emit)
        self._none.setVisible(not labels)
        for item, box in self.boxes.items():
            box.setChecked(item in chosen)

    def _emit(self) -> None:
        self.edited.emit(tuple(item for item, box in self.boxes.items() if box.isChecked()))


class DaysEditor(Editor):
    wide = True

    def __init__(self, parameter: Parameter) -> None:
        super().__init__(parameter)
        self.calendar = YearCalendar()
        self.calendar.setAccessibleName(str(parameter.label))
        self.calendar.setToolTip(
            plain.tooltip(
                _("Drag over days to mark or clear them. Keyboard: Shift and arrows, then Space.")
            )
        )
        self.calendar.edited.connect(self.edited)
        self._summary = plain.label()
        widgets.column(self.calendar, self._summary, on=self)
        self.setFocusProxy(self.calendar)

    def show_value(self, value: Value, options: Sequence[Choice]) -> None:
        text = "" if self.parameter.fault(value) else str(value or "")
        self.calendar.set_days(text)
        self._summary.setText(
            days.show_days(text) or _("No day is marked: drag over the calendar.")
        )


_EDITORS: dict[str, type[Editor]] = {
    "flag": FlagEditor,
    "choice": ChoiceEditor,
    "choices": ChoicesEditor,
    "day": DayEditor,
    "days": DaysEditor,
}


def editor_for(parameter: Parameter) -> Editor:
    if parameter.kind == "flag" and parameter.blank:
        return ThreeStateEditor(parameter)
    return _EDITORS.get(parameter.kind, TextEditor)(parameter)


def commit_all(page: QWidget) -> bool:
    """Settle every editor of a page, on whichever tab. One that will not do is brought to view."""
    for editor in page.findChildren(TextEditor):
        if reach.is_reachable(editor) and not editor.commit():
            reach.reveal(editor)
            return False
    return True
