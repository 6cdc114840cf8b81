"""How data get into a table: a file, the clipboard, a template."""

import os
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QWidget

from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import Label, T, _
from eeldesk.gui import preferences
from eeldesk.gui.data.bringing import FileImporter, chosen_file, what_was_read
from eeldesk.gui.data.dialog import ImportDialog
from eeldesk.gui.data.grid import Grid
from eeldesk.gui.data.model import TableModel
from eeldesk.gui.filing import choose_target
from eeldesk.gui.look import plain, theme
from eeldesk.importing import editing, pasting
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.preparing import PreparedImport, prepare
from eeldesk.importing.questions import Options
from eeldesk.importing.reading import Request
from eeldesk.importing.updating.files import earlier_answers
from eeldesk.system.files import FileError, safe_file_name, write_safely

#: Pasted text up to this length is read at once, and shows no dialog unless it needs one.
_SHORT_TEXT = 50_000


class TablePane(QWidget):
    """A table on show, to which data can be proposed."""

    #: The new tables by name, and the label of the undo step.
    edited = Signal(object, str)

    def __init__(self) -> None:
        super().__init__()
        self.spec = TableSpec(name="", label=T("Data"), help=T("Data"), columns=())
        self.table = Table()
        self.related: Mapping[str, Table] = {}
        self.grid = Grid(TableModel(with_new_row=True))
        self.message = plain.label()

    def say(self, text: Label, tone: theme.Tone = "muted") -> None:
        self.message.setText(str(text))
        self.message.setVisible(bool(str(text)))
        theme.tint(self.message, tone)

    def refuses_changes(self) -> bool:
        """Whether the table follows another model. If so, it says where to change it."""
        if not self.grid.cells.is_editable:
            self.say(_("These eels come from another model. Change them there."), "warning")
        return not self.grid.cells.is_editable

    def propose(self, table: Table, label: str) -> None:
        if not self.refuses_changes():
            self.edited.emit({self.spec.name: table}, label)


class Intake:
    def __init__(self, editor: TablePane) -> None:
        self._editor = editor
        self._importer = FileImporter(editor)

    @property
    def dialog(self) -> ImportDialog | None:
        """The import dialog, while it is open."""
        return self._importer.dialog

    def _folder(self) -> Path:
        recipe = editing.recipe_of(self._editor.table)
        return Path(recipe.path).parent if recipe else preferences.import_folder()

    def choose_file(self) -> None:
        if path := chosen_file(self._editor, self._editor.spec, self._folder()):
            self.import_file(path)

    def import_file(self, path: Path, accept_if_ready: bool = False) -> None:
        """With the answers given for the table's last file, wherever they still apply."""
        if self._editor.refuses_changes():
            return
        self._editor.grid.commit()
        preferences.remember_import(path)
        options = Options(earlier=earlier_answers(self._editor.table, path))
        request = Request(spec=self._editor.spec, related=self._editor.related, options=options)
        table = self._editor.spec.label
        label = _("Update “{table}”", table=table)
        if not len(self._editor.table):
            label = _("Import “{table}”", table=table)
        self._bring(Source(path), request, accept_if_ready, label)

    def _bring(self, source: Source, request: Request, accept_if_ready: bool, label: str) -> None:
        table = self._editor.table
        is_hurried = accept_if_ready and not len(table)
        if brought := self._importer.bring(source, request, table, "update", is_hurried):
            self._editor.edited.emit(brought.tables, label)
            self._editor.say(" ".join(brought.said))

    def import_again(self) -> None:
        """Update from the table's last file, or ask for one if it has gone."""
        recipe = editing.recipe_of(self._editor.table)
        if recipe and os.path.isfile(recipe.path):
            self.import_file(Path(recipe.path))
        else:
            self.choose_file()

    def paste(self) -> None:
        """Cells with their headers are imported; bare cells land at the current cell."""
        if self._editor.refuses_changes():
            return
        self._editor.grid.commit()
        data = QApplication.clipboard().mimeData()
        if data is not None and data.hasUrls() and data.urls()[0].isLocalFile():
            self.import_file(Path(data.urls()[0].toLocalFile()))
        elif not (text := QApplication.clipboard().text()).strip():
            self._editor.say(
                _("There is nothing to paste. Copy some cells in your spreadsheet first."),
                "warning",
            )
        elif pasting.has_headers(text, self._editor.spec):
            request = Request(spec=self._editor.spec, related=self._editor.related)
            label = _("Paste into “{table}”", table=self._editor.spec.label)
            if request.spec.joint or len(self._editor.table):
                self._bring(Source(text), request, False, label)
            elif outcome := self._read_pasted(text, request):
                self._finish(outcome.table, label, outcome)
        else:
            self._paste_cells(text)

    def _paste_cells(self, text: str) -> None:
        parts = self._editor.grid.selectionModel().selection()
        current = self._editor.grid.currentIndex()
        row, position, height = max(current.row(), 0), max(current.column(), 0), 1
        if parts.count() == 1:
            part = parts.at(0)
            row, position, height = part.top(), part.left(), part.height()
        request = pasting.block_request(
            text, self._editor.spec, self._editor.table, position, self._editor.related
        )
        if request is None:
            self._editor.say(
                _("The copied cells have too many columns. Copy their headers too."),
                "bad",
            )
        elif outcome := self._read_pasted(text, request):
            shown = self._editor.grid.cells
            height = min(height, max(len(shown.rows) - row, 1))
            cells = {
                name: {shown.row_on(line): cell for line, cell in lines.items()}
                for name, lines in pasting.placed(outcome.reading, text, row, height).items()
            }
            table = editing.with_cells(self._editor.spec, self._editor.table, cells)
            with shown.held_still():
                label = _("Paste into “{table}”", table=self._editor.spec.label)
                self._finish(table, label, outcome)

    def _read_pasted(self, text: str, request: Request) -> PreparedImport | None:
        source = Source(text)
        if len(text) <= _SHORT_TEXT:
            outcome = prepare(source, request, Table(), "replace")
            if outcome.is_ready:
                return outcome
        dialog = self._importer.ask(source, request, Table(), "replace", True)
        return dialog.outcome if dialog else None

    def _finish(self, table: Table, label: str, outcome: PreparedImport) -> None:
        self._editor.propose(table, label)
        notes = [str(note.text) for note in outcome.reading.notes]
        self._editor.say(" ".join([str(what_was_read(outcome.reading)), *notes]))

    def save_template(self) -> None:
        from eeldesk.importing.template import template

        start = self._folder() / f"{safe_file_name(str(self._editor.spec.label))}.xlsx"
        kinds = _("Excel workbook") + " (*.xlsx)"
        if not (path := choose_target(self._editor, _("Save a template"), start, kinds)):
            return
        try:
            write_safely(path, template(self._editor.spec, self._editor.related))
        except FileError as error:
            plain.tell(self._editor, str(error))
        else:
            self._editor.say(
                _("The template was saved as “{file}”. Fill it in, then import it.", file=path)
            )
