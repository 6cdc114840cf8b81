"""The import dialog: the file as understood, what must be asked, and what would change."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QProgressBar, QTabWidget, QWidget

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import Problem
from eeldesk.core.table import Cell, Table, TableSpec
from eeldesk.core.text import TN, Label, _
from eeldesk.gui.data.background import Background
from eeldesk.gui.data.changes_view import DecisionPanel, DifferenceGrid
from eeldesk.gui.data.grid import Grid, PlainGrid
from eeldesk.gui.data.model import SheetModel, TableModel
from eeldesk.gui.data.problem_list import ProblemList
from eeldesk.gui.data.question_form import QuestionForm
from eeldesk.gui.look import plain, theme, widgets
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.preparing import PreparedImport, prepare
from eeldesk.importing.questions import Mode, Options
from eeldesk.importing.reading import Request
from eeldesk.importing.updating import account
from eeldesk.importing.updating.changes import Decisions, Update
from eeldesk.importing.updating.files import update_with


@dataclass(frozen=True)
class Target:
    """The table to update, among the present tables of its model."""

    spec: TableSpec
    present: Mapping[str, Table]


class ImportDialog(QDialog):
    """Changes nothing: once accepted, ``outcome`` holds the table as read.

    With a ``target``, ``planned`` holds the tables to use.
    """

    def __init__(
        self,
        parent: QWidget | None,
        source: Source,
        request: Request,
        existing: Table,
        mode: Mode = "replace",
        accept_if_ready: bool = False,
        target: Target | None = None,
    ) -> None:
        super().__init__(parent)
        self._target, self._mode = target, mode
        linked = (
            (target.spec.joint.tables if target.spec.joint else [target.spec]) if target else ()
        )
        self._is_update = any(target and target.present.get(each.name) for each in linked)
        names = {"table": request.spec.label, "file": source.name}
        self.setWindowTitle(
            _("Update “{table}” from {file}", **names)
            if self._is_update
            else _("Import “{table}” from {file}", **names)
        )
        self._source, self._request, self._existing = source, request, existing
        self._accept_if_ready = accept_if_ready
        self._first_answers = request.options.answers
        self._background = Background(self)
        self.outcome: PreparedImport | None = None
        self.planned: Update | None = None
        self._build()
        room = self.screen().availableGeometry().size()
        self.form.setFixedWidth(350 if room.width() >= 1000 else 310)
        self.resize(min(1120, room.width() - 20), min(640, room.height() - 50))
        self._read()

    def _build(self) -> None:
        self.form = QuestionForm()
        self.form.answered.connect(self.answer)
        self.preview = Grid(TableModel(with_new_row=False))
        self.preview.setAccessibleName(_("Rows to import"))
        self.preview.name_row_numbers(_("Row in the file"))
        self.preview.cells.cell_typed.connect(self._fix)
        self.preview.cells.refused.connect(partial(self._say, tone="bad"))
        self.preview.erase_asked.connect(self._erase)
        self._sheet = SheetModel()
        self.file_view = PlainGrid(self._sheet)
        self.file_view.setTabKeyNavigation(False)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.preview, _("Rows to import"))
        self.tabs.addTab(self.file_view, _("Original file"))
        self.differences, self.panel = DifferenceGrid(), DecisionPanel()
        self.panel.decided.connect(self._decide)
        self.tabs.addTab(self.differences, _("What changes"))
        self.tabs.setTabVisible(2, False)
        self.tabs.currentChanged.connect(self._offer_leaving_out)
        self.leave_out_button = widgets.button(_("Leave out the selected rows"), self.leave_out)
        self.reset_button = widgets.button(_("Start again"), self.start_again)
        self.problem_list = ProblemList()
        self.problem_list.chosen.connect(self._go_to)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName(_("What was assumed or left out"))
        self.summary = plain.label(bold=True)
        self.summary.setAccessibleName(_("What was understood"))
        self.status = plain.label()
        self.progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.progress.setFixedWidth(90)
        self.import_button = widgets.button(
            _("Update") if self._is_update else _("Import"), self.accept, primary=True
        )
        self.cancel_button = widgets.button(_("Cancel"), self.reject)
        for button in (self.leave_out_button, self.reset_button, self.cancel_button):
            button.setAutoDefault(False)
        self.import_button.setDefault(True)
        left = widgets.column(self.form, widgets.row(self.reset_button, None))
        right = widgets.column(self.summary, self.tabs, self.problem_list, self.notes, self.panel)
        right.setStretch(1, 1)
        bottom = widgets.row(
            self.progress,
            self.status,
            self.leave_out_button,
            self.import_button,
            self.cancel_button,
        )
        bottom.setStretch(1, 1)
        middle = widgets.row(left, right)
        middle.setStretch(1, 1)
        widgets.column(middle, bottom, on=self, margin=10).setStretch(0, 1)
        self.leave_out_button.setVisible(not self._request.is_block)
        self.notes.hide()
        self.summary.hide()

    @property
    def busy(self) -> bool:
        return self._background.busy

    def answer(self, name: str, values: tuple[str, ...]) -> None:
        """Answer the question whose key is ``name``."""
        options = self._request.options
        topic, _colon, subject = name.partition(":")
        stale: tuple[str, ...] = ()
        if topic in ("column", "fill"):
            stale = (f"column:{subject}", f"fill:{subject}", f"unit:{subject}", "others")
        elif topic in ("sheet", "separator", "header-row"):
            stale = ("column:", "unit:", "keep:", "across", "header-row", "others")

        def fresh(answers: dict[str, tuple[str, ...]]) -> dict[str, tuple[str, ...]]:
            return {
                old: answer
                for old, answer in answers.items()
                if old not in stale and f"{old.partition(':')[0]}:" not in stale
            }

        earlier = fresh(options.earlier) if subject else options.earlier
        self._change(
            replace(options, answers=fresh(options.answers) | {name: values}, earlier=earlier)
        )

    def leave_out(self) -> None:
        if self.outcome and (rows := self.preview.selected_rows()):
            places = set(map(self.outcome.reading.place_of_row, rows))
            self.preview.clearSelection()
            options = self._request.options
            self._change(replace(options, left_out=options.left_out | places))

    def start_again(self) -> None:
        """Forget every answer and correction, those remembered from the last import too."""
        self._change(Options(answers=self._first_answers))

    def _fix(self, row: int, name: str, cell: Cell) -> None:
        """An unknown name that is corrected once is corrected wherever it stands."""
        if not self.outcome:
            return
        column, cells = self._request.spec.column(name), self.outcome.reading.table.cells(name)
        known = [choice.value for choice in column.choices] or self.preview.suggestions.get(name)
        rows = [row]
        if known and cells[row] is not None and cells[row] not in known:
            rows = [other for other, each in enumerate(cells) if each == cells[row]]
        self._set_cells([(each, name) for each in rows], cell)

    def _erase(self) -> None:
        if self.preview.cells.is_editable:
            columns = self.preview.cells.columns
            parts = self.preview.selected_cells()
            self._set_cells(
                [(r, columns[n].name) for rows, ns in parts for r in rows for n in ns], None
            )

    def _set_cells(self, places: list[tuple[int, str]], cell: Cell) -> None:
        if self.outcome:
            reading, options = self.outcome.reading, self._request.options
            fixes = {(reading.place(row, name), name): cell for row, name in places}
            self._change(replace(options, fixes=options.fixes | fixes))

    def _change(self, options: Options) -> None:
        self._request = replace(self._request, options=options)
        self._read()

    def _read(self) -> None:
        self.import_button.setEnabled(False)
        self.progress.show()
        self.summary.clear()
        self._say(_("Reading…"))
        self.panel.forget()
        self.panel.setEnabled(False)
        self._background.start(
            partial(_read, self._source, self._request, self._existing, self._mode, self._plan()),
            lambda both: self._show(*both),
        )

    def _plan(self) -> "_Plan":
        is_joint = self._target is not None and self._target.spec.name != self._request.spec.name
        return partial(_planned, self._target, is_joint, self.panel.decisions)

    def _decide(self) -> None:
        if outcome := self.outcome:
            self.import_button.setEnabled(False)
            plan = self._plan()
            self._background.start(lambda _monitor: plan(outcome), self._show_update)

    def _show_update(self, update: Update | None) -> None:
        assert self.outcome is not None
        self.planned = update
        shown = update if update and any(len(each.old) for each in update.changes) else None
        self.panel.setEnabled(True)
        self.panel.show_update(shown)
        self.differences.show_update(shown)
        self.tabs.setTabVisible(2, shown is not None)
        problems = [*self.outcome.problems, *(update.problems if update else ())]
        self.preview.cells.show_problems(problems)
        self.problem_list.show_problems(
            [p for p in problems if p.row is not None], self.outcome.reading.where
        )
        why = _("Answer the questions and correct the problems first.")
        widgets.allow(self.import_button, self._can_accept, why)
        self._say(*_verdict(replace(self.outcome, problems=problems), shown))

    @property
    def _can_accept(self) -> bool:
        if self._target:
            return bool(self.planned and self.planned.tables)
        return bool(self.outcome and self.outcome.is_ready)

    def _offer_leaving_out(self) -> None:
        cells = self.preview.cells
        is_shown = self.tabs.currentWidget() is self.preview
        can_choose = is_shown and cells.is_editable and bool(cells.columns)
        why = _("Answer the questions, then select rows under “Rows to import”.")
        widgets.allow(self.leave_out_button, can_choose, why)

    def _show(self, outcome: PreparedImport, update: Update | None = None) -> None:
        is_first = self.outcome is None
        self.outcome, self.planned, reading = outcome, update, outcome.reading
        if is_first and self._accept_if_ready and self._can_accept:
            self.accept()
            return
        self.progress.hide()
        self.form.show_questions(reading.questions)
        columns = [c for c in self._request.spec.columns if c.name in reading.table.columns]
        cells = self.preview.cells
        cells.is_editable = not reading.is_combined and not reading.open_questions
        cells.show(columns, reading.table, reading.frame.rows)
        self.preview.suggest(self._request.related)
        self._sheet.show(reading.sheet, reading.frame.header_row, reading.frame.rows)
        for view in (self.preview, self.file_view):
            view.fit_columns()
        self.tabs.setTabEnabled(1, reading.sheet is not None)
        is_mapping = any(q.topic in ("column", "across") for q in reading.open_questions)
        self.tabs.setCurrentIndex(int(reading.sheet is not None and (is_mapping or not columns)))
        self._show_notes([str(note.text) for note in reading.notes])
        table = self._request.spec.label
        said = _("{table} in this file: {summary}", table=table, summary=reading.summary)
        self.summary.setText(said)
        self.summary.setVisible(bool(reading.summary))
        self._show_update(update)
        if is_first and self.differences.differences.lines and not self.problem_list.problems:
            self.tabs.setCurrentWidget(self.differences)
        self._offer_leaving_out()

    def _show_notes(self, notes: list[str]) -> None:
        """The box is as high as its text, up to a quarter of the dialog. Then it scrolls."""
        self.notes.setPlainText("\n".join(notes))
        self.notes.setVisible(bool(notes))
        metrics = self.notes.fontMetrics()
        room = QRect(0, 0, self.width() - self.form.width() - 60, 0)
        needed = metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, "\n".join(notes)).height()
        line = metrics.lineSpacing() + 1
        most = self.height() // (5 if self._is_update else 4) // line
        self.notes.setFixedHeight(min(math.ceil(needed / line), most) * line + 14)

    def _say(self, text: Label, tone: theme.Tone | None = None) -> None:
        self.status.setText(str(text))
        theme.tint(self.status, tone)

    def _go_to(self, problem: Problem) -> None:
        self.tabs.setCurrentIndex(0)
        self.preview.go_to(problem.row, problem.column)
        self.preview.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Enter in the preview ends an edit or follows a problem: it must not start the import.
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        focus = self.focusWidget()
        in_table = focus is self.problem_list or (focus and self.preview.isAncestorOf(focus))
        if not (is_enter and in_table):
            super().keyPressEvent(event)

    def accept(self) -> None:
        self.preview.commit()
        if self._can_accept and not self.busy:
            super().accept()

    def done(self, result: int) -> None:
        self._background.shutdown()
        super().done(result)


_Plan = Callable[[PreparedImport], Update | None]


def _planned(
    target: Target | None, is_joint: bool, decisions: Decisions, outcome: PreparedImport
) -> Update | None:
    if target is None or not outcome.is_ready:
        return None
    return update_with(target.spec, target.present, outcome.table, is_joint, decisions)


def _read(
    source: Source, request: Request, existing: Table, mode: Mode, plan: _Plan, monitor: Monitor
) -> tuple[PreparedImport, Update | None]:
    outcome = prepare(source, request, existing, mode, monitor)
    return outcome, plan(outcome)


def _verdict(outcome: PreparedImport, update: Update | None) -> tuple[Label, theme.Tone]:
    blocking = [problem for problem in outcome.problems if problem.blocking]
    if whole := next((problem for problem in blocking if problem.row is None), None):
        return whole.text, "bad"
    if asked := len(outcome.reading.open_questions):
        return TN(
            "Answer the question to go on.", "Answer the {n} questions to go on.", asked
        ), "warning"
    if blocking:
        text = TN(
            "{n:,} problem. Correct it in the preview, or leave its row out.",
            "{n:,} problems. Correct them in the preview, or leave their rows out.",
            len(blocking),
        )
        return text, "bad"
    if update:
        return _about(update)
    rows = len(outcome.reading.table)
    if len(outcome.table) == rows:
        return TN("{n:,} row is ready.", "{n:,} rows are ready.", rows), "good"
    text = TN(
        "{n:,} row is ready. The table will have {total:,}.",
        "{n:,} rows are ready. The table will have {total:,}.",
        rows,
        total=len(outcome.table),
    )
    return text, "good"


def _about(update: Update) -> tuple[Label, theme.Tone]:
    if reason := update.needs_removal:
        return _("{reason} Tick “Remove” to go on.", reason=reason), "warning"
    if update.needs_overlap:
        return TN(
            "Answer the question to go on.", "Answer the {n} questions to go on.", 1
        ), "warning"
    if not update.tables:
        return account.NOTHING, "muted"
    if removed := sum(len(each.removed) for each in update.changes):
        return TN("{n:,} row will be removed.", "{n:,} rows will be removed.", removed), "warning"
    return _("No row will be removed."), "good"
