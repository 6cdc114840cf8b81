"""One table: what it is for, where it came from, its cells and its problems."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QFileDialog, QPushButton, QWidget

from eeldesk.core.problems import Problem
from eeldesk.core.standing import STANDINGS, UNSURE
from eeldesk.core.table import Cell, Table, TableSpec
from eeldesk.core.text import Label, T, _
from eeldesk.gui import plain, preferences, theme, widgets
from eeldesk.gui.data.dialog import ImportDialog
from eeldesk.gui.data.grid import Grid
from eeldesk.gui.data.model import TableModel
from eeldesk.gui.data.problem_list import ProblemList
from eeldesk.system.files import FileError, safe_file_name, write_safely
from eeldesk.tables import editing, pasting
from eeldesk.tables.importing import Outcome, prepare
from eeldesk.tables.questions import Mode, Options
from eeldesk.tables.reading import Request
from eeldesk.tables.sources import PATTERNS, Source

#: Pasted text up to this length is read at once, and shows no dialog unless it needs one.
_SHORT_TEXT = 50_000


class TableEditor(QWidget):
    #: The table's name, the new table, and the label of the undo step.
    edited = Signal(str, object, str)

    def __init__(self) -> None:
        super().__init__()
        self.spec = TableSpec(name="", label=T(""), help=T(""), columns=())
        self.table = Table()
        self._related: Mapping[str, Table] = {}
        self.dialog: ImportDialog | None = None
        self.title, self.help = widgets.heading(""), plain.label(tone="muted")
        self.origin, self.message = plain.label(), plain.label()
        self.grid = Grid(TableModel(with_new_row=True))
        self.grid.cells.cell_typed.connect(self._type)
        self.grid.cells.refused.connect(partial(self._say, tone="bad"))
        self.grid.paste_asked.connect(self.paste)
        self.grid.erase_asked.connect(self.erase)
        self.problem_list = ProblemList()
        self.problem_list.chosen.connect(self._go_to)
        self._build()

    def _build(self) -> None:
        def button(
            text: str, tip: str, action: Callable[[], object], primary: bool = False
        ) -> QPushButton:
            made = widgets.button(text, action, primary)
            made.setToolTip(plain.tooltip(tip))
            return made

        self.import_button = button(
            _("Import…"),
            _("Read an Excel, LibreOffice or CSV file. You can also drop it here."),
            self.choose_file,
            True,
        )
        self.again_button = button(_("Import again"), "", self.import_again)
        self.paste_button = button(
            _("Paste"), _("Paste cells copied from a spreadsheet."), self.paste
        )
        self.template_button = button(
            _("Template…"), _("Save a blank Excel workbook to fill in."), self.save_template
        )
        self.own_button = button(
            _("These are now my own data"),
            _("Remove the warning, once no made-up figure is left in the table."),
            self.mark_as_own,
        )
        self.add_action = self._action(_("Insert a row"), self.add_row)
        self.delete_action = self._action(_("Delete the selected rows"), self.delete_rows)
        self.copy_action = self._action(_("Copy"), self.grid.copy)
        self.paste_action = self._action(_("Paste"), self.paste)
        self.clear_action = self._action(_("Empty the table"), self.clear)
        self.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.add_button = button(_("Insert a row"), "", self.add_row)
        self.delete_button = button(
            _("Delete rows"), _("Delete the selected rows"), self.delete_rows
        )
        self.clear_button = button(_("Empty the table"), "", self.clear)
        sources = (self.import_button, self.again_button, self.paste_button, self.template_button)
        origin = widgets.row(self.origin, self.own_button)
        origin.setStretch(0, 1)
        layout = widgets.column(
            self.title,
            self.help,
            widgets.row(*sources, None),
            origin,
            self.grid,
            self.message,
            self.problem_list,
            widgets.row(self.add_button, self.delete_button, None, self.clear_button),
            on=self,
        )
        layout.setStretchFactor(self.grid, 1)
        self.message.hide()

    def _action(self, text: str, action: Callable[[], object]) -> QAction:
        made = QAction(plain.caption(text), self)
        made.triggered.connect(lambda: action())
        self.grid.addAction(made)
        return made

    def show_table(
        self, spec: TableSpec, table: Table, related: Mapping[str, Table], is_new: bool
    ) -> None:
        """``is_new`` when this is another table than the one shown, not a change to it."""
        self._related = related
        was_empty = not len(self.table)
        if is_new or table is not self.table:
            self.spec, self.table = spec, table
            self._say("")
            self.title.setText(str(spec.label))
            self.help.setText(str(spec.help))
            self.grid.setAccessibleName(str(spec.label))
            if is_new:
                self.grid.abandon()
            self.grid.cells.show(spec.columns, table)
            self.grid.fit_columns(shrink=is_new or was_empty)
            if is_new or not self.grid.currentIndex().isValid():
                self.grid.go_to(0, None)
            self._show_origin()
        self.grid.suggest(related)

    def show_problems(self, problems: Sequence[Problem]) -> None:
        self.grid.cells.show_problems(problems)
        if problems is not self.problem_list.problems:
            self.problem_list.show_problems(problems, self._where)

    def _where(self, problem: Problem) -> list[Label]:
        if problem.row is None or problem.column is None:
            return []
        label = self.spec.column(problem.column).label
        return [T("row {n}", n=problem.row + 1), T("column “{name}”", name=label)]

    def _show_origin(self) -> None:
        origin, has_rows = self.table.origin, len(self.table) > 0
        is_unsure = has_rows and origin.standing in UNSURE
        if not has_rows:
            text = _("No data yet. Import a file, paste cells, or type in the row marked +.")
        elif str(origin.note):
            text = _(
                "Data: {standing}. {source}",
                standing=STANDINGS[origin.standing],
                source=origin.note,
            )
        else:
            text = _("Data: {standing}.", standing=STANDINGS[origin.standing])
        self.origin.setText(text)
        theme.tint(self.origin, "warning" if is_unsure else "muted")
        self.own_button.setVisible(is_unsure)
        recipe = editing.recipe_of(self.table)
        self.again_button.setEnabled(recipe is not None)
        tip = _("Read “{file}” again in the same way.", file=recipe.path) if recipe else ""
        self.again_button.setToolTip(plain.tooltip(tip))
        for control in (
            self.delete_button,
            self.clear_button,
            self.delete_action,
            self.clear_action,
        ):
            control.setEnabled(has_rows)

    def _say(self, text: Label, tone: theme.Tone = "muted") -> None:
        self.message.setText(str(text))
        self.message.setVisible(bool(str(text)))
        theme.tint(self.message, tone)

    def _go_to(self, problem: Problem) -> None:
        self.grid.go_to(problem.row, problem.column)
        self.grid.setFocus()

    def _emit(self, table: Table, label: str) -> None:
        self.edited.emit(self.spec.name, table, label)

    def _type(self, row: int, name: str, cell: Cell) -> None:
        table = editing.with_cells(self.spec, self.table, {name: {row: cell}})
        self._emit(table, _("Edit “{table}”", table=self.spec.label))

    def erase(self) -> None:
        """Empty the selected cells."""
        cells: dict[str, dict[int, Cell]] = {}
        for rows, positions in self.grid.selected_cells():
            for name in (self.spec.columns[position].name for position in positions):
                old = self.table.cells(name)
                cells.setdefault(name, {}).update({r: None for r in rows if old[r] is not None})
        if any(cells.values()):
            table = editing.with_cells(self.spec, self.table, cells)
            self._emit(table, _("Edit “{table}”", table=self.spec.label))

    def add_row(self) -> None:
        """Below the current row."""
        self.grid.commit()
        at = min(self.grid.currentIndex().row() + 1, len(self.table))
        table = editing.with_new_row(self.spec, self.table, at)
        self._emit(table, _("Insert a row in “{table}”", table=self.spec.label))
        self.grid.go_to(at, None)
        self.grid.setFocus()

    def delete_rows(self) -> None:
        self.grid.commit()
        if rows := self.grid.selected_rows():
            table = editing.without_rows(self.spec, self.table, rows)
            self._emit(table, _("Delete rows of “{table}”", table=self.spec.label))
            self.grid.go_to(min(rows), None)

    def clear(self) -> None:
        self.grid.abandon()
        self._emit(Table(), _("Empty “{table}”", table=self.spec.label))

    def mark_as_own(self) -> None:
        question = _(
            "Results will no longer warn that “{table}” is {standing}. "
            "Is every figure in it now your own?",
            table=self.spec.label,
            standing=STANDINGS[self.table.origin.standing],
        )
        if plain.ask(self, question, [_("Yes, they are my own")]) == 0:
            self._emit(
                editing.as_own(self.table), _("Mark “{table}” as your own", table=self.spec.label)
            )

    def _folder(self) -> Path:
        recipe = editing.recipe_of(self.table)
        return Path(recipe.path).parent if recipe else preferences.start_folder()

    def choose_file(self) -> None:
        kinds = f"{_('Spreadsheets and text tables')} ({PATTERNS});;{_('All files')} (*)"
        title = _("Import “{table}”", table=self.spec.label)
        name, _kind = QFileDialog.getOpenFileName(self, title, str(self._folder()), kinds)
        if name:
            self.import_file(Path(name))

    def import_file(self, path: Path, accept_if_ready: bool = False) -> None:
        """With the answers given for the table's last file, wherever they still apply."""
        self.grid.commit()
        recipe = editing.recipe_of(self.table)
        options = Options(earlier=recipe.answers if recipe else {})
        request = Request(spec=self.spec, related=self._related, options=options)
        mode = recipe.mode if recipe else "replace"
        if outcome := self._ask(Source(path), request, self.table, mode, accept_if_ready):
            self._finish(outcome.table, _("Import “{table}”", table=self.spec.label), outcome)

    def import_again(self) -> None:
        """Asks nothing, unless the file has gone or changed shape, or edits would be lost."""
        self.grid.commit()
        recipe = editing.recipe_of(self.table)
        if recipe is None or not Path(recipe.path).is_file():
            self.choose_file()
            return
        is_safe = (
            recipe.mode == "replace"
            and not recipe.corrected
            and not editing.is_edited(self.table.origin)
        )
        self.import_file(Path(recipe.path), accept_if_ready=is_safe)

    def paste(self) -> None:
        """Cells with their headers are imported; bare cells land at the current cell."""
        self.grid.commit()
        data = QApplication.clipboard().mimeData()
        if data is not None and data.hasUrls() and data.urls()[0].isLocalFile():
            self.import_file(Path(data.urls()[0].toLocalFile()))
        elif not (text := QApplication.clipboard().text()).strip():
            self._say(
                _("There is nothing to paste. Copy some cells in your spreadsheet first."),
                "warning",
            )
        elif pasting.has_headers(text, self.spec):
            request = Request(spec=self.spec, related=self._related)
            if outcome := self._read_pasted(text, request, self.table):
                self._finish(
                    outcome.table, _("Paste into “{table}”", table=self.spec.label), outcome
                )
        else:
            self._paste_cells(text)

    def _paste_cells(self, text: str) -> None:
        parts = self.grid.selectionModel().selection()
        current = self.grid.currentIndex()
        row, position, height = max(current.row(), 0), max(current.column(), 0), 1
        if parts.count() == 1:
            part = parts.at(0)
            row, position, height = part.top(), part.left(), part.height()
        request = pasting.block_request(text, self.spec, self.table, position, self._related)
        if request is None:
            self._say(
                _("The copied cells have too many columns. Copy their headers too."),
                "bad",
            )
        elif outcome := self._read_pasted(text, request, Table()):
            height = min(height, max(len(self.table) - row, 1))
            cells = pasting.placed(outcome.reading, text, row, height)
            table = editing.with_cells(self.spec, self.table, cells)
            self._finish(table, _("Paste into “{table}”", table=self.spec.label), outcome)

    def _read_pasted(self, text: str, request: Request, existing: Table) -> Outcome | None:
        source, is_plain = Source(text), not len(existing)
        if is_plain and len(text) <= _SHORT_TEXT:
            outcome = prepare(source, request, existing, "replace")
            if outcome.is_ready:
                return outcome
        return self._ask(source, request, existing, "replace", is_plain)

    def _ask(
        self, source: Source, request: Request, existing: Table, mode: Mode, accept_if_ready: bool
    ) -> Outcome | None:
        dialog = self.dialog = ImportDialog(self, source, request, existing, mode, accept_if_ready)
        accepted = dialog.exec()
        self.dialog = None
        dialog.deleteLater()
        return dialog.outcome if accepted else None

    def _finish(self, table: Table, label: str, outcome: Outcome) -> None:
        self._emit(table, label)
        notes = [str(note.text) for note in outcome.reading.notes]
        self._say(" ".join([_("Rows read: {n:,}.", n=len(outcome.reading.table)), *notes]))

    def save_template(self) -> None:
        from eeldesk.tables.template import template

        start = self._folder() / f"{safe_file_name(str(self.spec.label))}.xlsx"
        name, _kind = QFileDialog.getSaveFileName(
            self, _("Save a template"), str(start), f"{_('Excel workbook')} (*.xlsx)"
        )
        if not name:
            return
        path = Path(name)
        if path.suffix.lower() != ".xlsx" and not Path(f"{name}.xlsx").exists():
            path = Path(f"{name}.xlsx")
        try:
            write_safely(path, template(self.spec, self._related))
        except FileError as error:
            plain.tell(self, str(error))
        else:
            self._say(
                _("The template was saved as “{file}”. Fill it in, then import it.", file=path)
            )
