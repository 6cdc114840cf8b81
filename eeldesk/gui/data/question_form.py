"""The reader's questions and assumptions, each with the control that answers it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QFormLayout,
    QInputDialog,
    QLineEdit,
    QListWidget,
    QPushButton,
    QSizePolicy,
    QWidget,
)

from eeldesk.core.text import Label, T, _
from eeldesk.gui.look import plain, widgets
from eeldesk.importing.questions import ALL, Question, key
from eeldesk.importing.terms.words import plain as unaccented

_SECTIONS: tuple[tuple[Label, tuple[str, ...]], ...] = (
    (T("In the file"), ("sheet", "header-row", "across", "separator", "encoding")),
    (T("Columns"), ("column", "others")),
    (
        T("Values"),
        ("unit", "scaled", "decimal", "dates", "swapped", "epoch", "seasons", "ranges", "blanks"),
    ),
    (T("Coordinates"), ("crs", "axes")),
    (T("Lots and repeats"), ("lots", "batches", "merged", "repeats")),
    (T("Names and codes"), ("spellings", "code", "faulty")),
    (T("Rows to keep"), ("totals", "struck", "catch", "uncounted", "unmatched", "keep")),
)
_FILL = "\0fill"
_LABEL_WIDTH = 140
#: What the margins, the scroll bar and a list's arrow take.
_FRAMES_WIDTH = 58


class QuestionForm(widgets.Scroller):
    """Open questions come first; the rest can be changed below."""

    #: The question's key, and the values chosen.
    answered = Signal(str, object)

    def __init__(self) -> None:
        super().__init__(margin=2)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        #: The control of each question, by its key.
        self.controls: dict[str, QWidget] = {}
        self._questions: Sequence[Question] = ()

    def show_questions(self, questions: Sequence[Question]) -> None:
        if list(questions) == list(self._questions):
            return
        focused = next((name for name, each in self.controls.items() if each.hasFocus()), None)
        widgets.clear(self.body)
        self.controls, self._questions = {}, questions
        asked = [question for question in questions if not question.answer]
        for question in asked:
            card = widgets.Card(plain.label(question.text), self._control(question), tone="warning")
            self.body.addWidget(card)
        for title, topics in _SECTIONS:
            settled = [q for topic in topics for q in questions if q.topic == topic and q.answer]
            if settled:
                self.body.addWidget(plain.label(title, bold=True))
                self.body.addLayout(self._rows(settled))
        if asked:
            self.verticalScrollBar().setValue(0)
        if focused in self.controls:
            self.controls[asked[0].key if asked else focused].setFocus()

    def _rows(self, questions: Sequence[Question]) -> QFormLayout:
        form = QFormLayout()
        form.setVerticalSpacing(4)
        for question in questions:
            label, control = plain.label(question.label), self._control(question)
            if isinstance(control, widgets.ComboBox) and self._is_long(control.currentText()):
                form.addRow(label)
                form.addRow(control)
            else:
                label.setFixedWidth(_LABEL_WIDTH)
                form.addRow(label, control)
        return form

    def _is_long(self, answer: str) -> bool:
        """Whether it needs the whole width, under its label."""
        room = self.width() - _LABEL_WIDTH - _FRAMES_WIDTH
        return self.fontMetrics().horizontalAdvance(answer) > room

    def _control(self, question: Question) -> QWidget:
        control = self._filter(question) if question.topic == "keep" else self._choice(question)
        control.setAccessibleName(str(question.label))
        control.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.controls[question.key] = control
        return control

    def _choice(self, question: Question) -> QWidget:
        box = widgets.ComboBox()
        box.setPlaceholderText(_("Choose…"))
        for choice in question.choices:
            box.addItem(str(choice.label), choice.value)
        if question.topic == "column":
            box.addItem(_("The same value in every row…"), _FILL)
        box.setCurrentIndex(box.findData(question.answer[0]) if question.answer else -1)
        box.setToolTip(plain.tooltip(box.currentText()))
        box.activated.connect(partial(self._chosen, question, box))
        return box

    def _chosen(self, question: Question, box: widgets.ComboBox, position: int) -> None:
        value = box.itemData(position)
        if value != _FILL:
            self.answered.emit(question.key, (value,))
            return
        text, accepted = QInputDialog.getText(self, "EelDesk", str(question.label))
        if accepted and text.strip():
            self.answered.emit(key("fill", question.subject), (text.strip(),))
        else:
            box.setCurrentIndex(box.findData(question.answer[0]) if question.answer else -1)

    def _filter(self, question: Question) -> QPushButton:
        text = ", ".join(question.answer[:5]) or _("Choose…")
        if question.answer == (ALL,):
            text = _("All ({n:,})", n=len(question.choices))
        elif len(text) > 24:
            text = _("{n:,} of {total:,}", n=len(question.answer), total=len(question.choices))
        button = widgets.button(text, partial(self._choose_rows, question))
        button.setAutoDefault(False)
        return button

    def _choose_rows(self, question: Question) -> None:
        dialog = FilterDialog(self, question)
        if dialog.exec():
            self.answered.emit(question.key, dialog.kept())
        dialog.deleteLater()


class FilterDialog(QDialog):
    def __init__(self, parent: QWidget, question: Question) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Rows to keep"))
        self._values = [choice.value for choice in question.choices]
        self.list = QListWidget()
        self.list.addItems([str(choice.label) for choice in question.choices])
        self.search = QLineEdit(placeholderText=_("Search"))
        self.search.textChanged.connect(self._narrow)
        self.ok_button = widgets.button(_("OK"), self.accept, primary=True)
        self.ok_button.setDefault(True)
        for n, value in enumerate(self._values):
            self._tick(n, question.answer == (ALL,) or value in question.answer)
        self.list.itemChanged.connect(self._enable)
        self._enable()
        widgets.column(
            plain.label(question.label, bold=True),
            self.search,
            self.list,
            widgets.row(
                widgets.button(_("Tick all"), partial(self._tick_shown, True)),
                widgets.button(_("Untick all"), partial(self._tick_shown, False)),
                None,
                self.ok_button,
                widgets.button(_("Cancel"), self.reject),
            ),
            on=self,
            margin=12,
        )

    def kept(self) -> tuple[str, ...]:
        states = (self.list.item(n).checkState() for n in range(self.list.count()))
        pairs = zip(self._values, states, strict=True)
        ticked = tuple(value for value, state in pairs if state == Qt.CheckState.Checked)
        return (ALL,) if len(ticked) == len(self._values) else ticked

    def _enable(self) -> None:
        widgets.allow(self.ok_button, bool(self.kept()), _("Tick at least one value."))

    def _tick(self, n: int, ticked: bool) -> None:
        self.list.item(n).setCheckState(
            Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
        )

    def _tick_shown(self, ticked: bool) -> None:
        self.list.blockSignals(True)
        for n in range(self.list.count()):
            if not self.list.isRowHidden(n):
                self._tick(n, ticked)
        self.list.blockSignals(False)
        self._enable()

    def _narrow(self, text: str) -> None:
        for n in range(self.list.count()):
            self.list.setRowHidden(n, unaccented(text) not in unaccented(self.list.item(n).text()))
