"""Bringing a file into one table, or into two when its sheet holds both."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import TN, _
from eeldesk.gui.data.background import Background
from eeldesk.gui.data.dialog import ImportDialog
from eeldesk.importing import together
from eeldesk.importing.formats.sources import PATTERNS, Source
from eeldesk.importing.questions import Mode
from eeldesk.importing.reading import Request

_POLL_MS = 10


class ImportedTables(NamedTuple):
    #: Every table that changes, by name.
    tables: dict[str, Table]
    #: What was read, then what was assumed or left out.
    said: list[str]


def chosen_file(parent: QWidget, spec: TableSpec, folder: Path) -> Path | None:
    kinds = _("Spreadsheets and text tables") + f" ({PATTERNS});;" + _("All files") + " (*)"
    title = _("Import “{table}”", table=spec.label)
    name, _kind = QFileDialog.getOpenFileName(parent, title, str(folder), kinds)
    return Path(name) if name else None


class FileImporter:
    def __init__(self, parent: QWidget) -> None:
        self._parent = parent
        #: The import dialog, while it is open.
        self.dialog: ImportDialog | None = None

    def ask(
        self, source: Source, request: Request, existing: Table, mode: Mode, accept_if_ready: bool
    ) -> ImportDialog | None:
        """The dialog, if it was accepted."""
        dialog = self.dialog = ImportDialog(
            self._parent, source, request, existing, mode, accept_if_ready
        )
        accepted = dialog.exec()
        self.dialog = None
        dialog.deleteLater()
        return dialog if accepted else None

    def bring(
        self, source: Source, request: Request, existing: Table, mode: Mode, accept_if_ready: bool
    ) -> ImportedTables | None:
        joint = request.spec.joint
        whole = self._as_joint(source, request) if joint else None
        if joint and whole:
            existing = request.related.get(joint.tables[1].name) or request.related.get(
                joint.tables[0].name, existing
            )
        dialog = self.ask(source, whole or request, existing, mode, accept_if_ready)
        if dialog is None or (outcome := dialog.outcome) is None:
            return None
        notes = [str(note.text) for note in outcome.reading.notes]
        if not (joint and whole):
            read = _("Rows read: {n:,}.", n=len(outcome.reading.table))
            return ImportedTables({request.spec.name: outcome.table}, [read, *notes])
        origin = outcome.reading.table.origin.replace(recipe=outcome.table.origin.recipe)
        sheet = outcome.reading.table.model_copy(update={"origin": origin})
        tables = together.split_into_tables(
            joint, sheet, request.related, dialog.mode_box.currentData()
        )
        sizes = [
            _(
                "{name}: {value}",
                name=spec.label,
                value=TN("{n:,} row", "{n:,} rows", len(tables[spec.name])),
            )
            + "."
            for spec in joint.tables
            if spec.name in tables
        ]
        return ImportedTables(tables, [" ".join(sizes), *notes])

    def _as_joint(self, source: Source, request: Request) -> Request | None:
        """The window goes on being drawn while a large file is looked at."""
        found: list[Request | None] = []
        loop = QEventLoop()
        background, timer = Background(loop), QTimer(loop, interval=_POLL_MS)
        timer.timeout.connect(lambda: None if background.busy else loop.quit())
        background.start(partial(together.as_joint, source, request), found.append)
        timer.start()
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        finally:
            QApplication.restoreOverrideCursor()
            timer.stop()
            background.shutdown()
        return found[0] if found else None
