"""The import dialog: the file as understood, what must be asked, and what is wrong."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QProgressBar, QTabWidget, QWidget

from eeldesk.core.problems import Problem
from eeldesk.core.table import Cell, Table
from eeldesk.core.text import TN, Label, T, _
from eeldesk.gui.data.background import Background
from eeldesk.gui.data.grid import Grid, PlainGrid
from eeldesk.gui.data.model import SheetModel, TableModel
from eeldesk.gui.data.problem_list import ProblemList
from eeldesk.gui.data.question_form import QuestionForm
from eeldesk.gui.look import plain, theme, widgets
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.preparing import PreparedImport, prepare
from eeldesk.importing.questions import Mode, Options
from eeldesk.importing.reading import Request

_MODES: dict[Mode, Label] = {
    "replace": T("Replace the present rows"),
    "append": T("Add to the present rows"),
    "update": T("Update matching rows, add the others"),
}


class ImportDialog(QDialog):
    """Changes nothing: once accepted, ``outcome`` holds the table to use."""

    def __init__(
        self,
        parent: QWidget | None,
        source: Source,
        request: Request,
        existing: Table,
        mode: Mode = "replace",
        accept_if_ready: bool = False,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(
            _("Import “{table}” from {file}", table=request.spec.label, file=source.name)
        )
        self._source, self._request, self._existing = source, request, existing
        self._accept_if_ready = accept_if_ready
        self._first_answers = request.options.answers
        self._background = Background(self)
        self.outcome: PreparedImport | None = None
        self._build(mode)
        room = self.screen().availableGeometry().size()
        self.resize(min(1120, room.width() - 20), min(640, room.height() - 50))
        self._read()

    def _build(self, mode: Mode) -> None:
        self.form = QuestionForm()
        self.form.setFixedWidth(350)
        self.form.answered.connect(self.answer)
        self.preview = Grid(TableModel(with_new_row=False))
        self.preview.setAccessibleName(_("As understood"))
        self.preview.cells.cell_typed.connect(self._fix)
        self.preview.cells.refused.connect(partial(self._say, tone="bad"))
        self.preview.erase_asked.connect(self._erase)
        self._sheet = SheetModel()
        self.file_view = PlainGrid(self._sheet)
        self.file_view.setTabKeyNavigation(False)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.preview, _("As understood"))
        self.tabs.addTab(self.file_view, _("As in the file"))
        self.leave_out_button = widgets.button(_("Leave out the selected rows"), self.leave_out)
        self.reset_button = widgets.button(_("Start again"), self.start_again)
        self.problem_list = ProblemList()
        self.problem_list.chosen.connect(self._go_to)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName(_("What was assumed or left out"))
        self.mode_box = widgets.ComboBox()
        self.mode_box.setSizeAdjustPolicy(widgets.ComboBox.SizeAdjustPolicy.AdjustToContents)
        self.mode_box.setAccessibleName(_("What to do with the present rows"))
        for name, label in _MODES.items():
            if name != "update" or self._request.spec.key:
                self.mode_box.addItem(str(label), name)
        self.mode_box.setCurrentIndex(max(self.mode_box.findData(mode), 0))
        self.mode_box.currentIndexChanged.connect(self._read)
        self.summary = plain.label(bold=True)
        self.summary.setAccessibleName(_("What was understood"))
        self.status = plain.label()
        self.progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.progress.setFixedWidth(90)
        self.import_button = widgets.button(_("Import"), self.accept, primary=True)
        self.cancel_button = widgets.button(_("Cancel"), self.reject)
        for button in (self.leave_out_button, self.reset_button, self.cancel_button):
            button.setAutoDefault(False)
        self.import_button.setDefault(True)
        tools = widgets.row(self.leave_out_button, self.reset_button, None)
        right = widgets.column(self.summary, self.tabs, self.problem_list, self.notes, tools)
        right.setStretch(1, 1)
        bottom = widgets.row(
            self.progress, self.status, self.mode_box, self.import_button, self.cancel_button
        )
        bottom.setStretch(1, 1)
        widgets.column(widgets.row(self.form, right), bottom, on=self, margin=10).setStretch(0, 1)
        self.mode_box.setVisible(len(self._existing) > 0)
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
        work = partial(
            prepare, self._source, self._request, self._existing, self.mode_box.currentData()
        )
        self._background.start(work, self._show)

    def _show(self, outcome: PreparedImport) -> None:
        self.outcome, reading = outcome, outcome.reading
        is_hurried, self._accept_if_ready = self._accept_if_ready, False
        if is_hurried and outcome.is_ready:
            self.accept()
            return
        self.progress.hide()
        self.form.show_questions(reading.questions)
        columns = [c for c in self._request.spec.columns if c.name in reading.table.columns]
        cells = self.preview.cells
        cells.is_editable = not reading.is_combined and not reading.open_questions
        cells.show(columns, reading.table, reading.frame.rows)
        cells.show_problems(outcome.problems)
        self.preview.suggest(self._request.related)
        self._sheet.show(reading.sheet, reading.frame.header_row, reading.frame.rows)
        for view in (self.preview, self.file_view):
            view.fit_columns()
        self.tabs.setTabEnabled(1, reading.sheet is not None)
        is_mapping = any(q.topic in ("column", "across") for q in reading.open_questions)
        self.tabs.setCurrentIndex(int(reading.sheet is not None and (is_mapping or not columns)))
        self.leave_out_button.setEnabled(cells.is_editable and bool(columns))
        self.problem_list.show_problems(
            [p for p in outcome.problems if p.row is not None], reading.where
        )
        self.notes.setPlainText("\n".join(str(note.text) for note in reading.notes))
        lines = sum(1 + len(str(note.text)) // 100 for note in reading.notes)
        most = 7 if self.height() > 560 else 3
        self.notes.setFixedHeight(min(lines, most) * (self.fontMetrics().lineSpacing() + 1) + 14)
        self.notes.setVisible(bool(reading.notes))
        self.summary.setText(str(reading.summary))
        self.summary.setVisible(bool(reading.summary))
        self.import_button.setEnabled(outcome.is_ready)
        self._say(*_verdict(outcome))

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
        if self.outcome and self.outcome.is_ready and not self.busy:
            super().accept()

    def done(self, result: int) -> None:
        self._background.shutdown()
        super().done(result)


def _verdict(outcome: PreparedImport) -> tuple[Label, theme.Tone]:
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
