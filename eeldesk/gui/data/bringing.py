"""Bringing a file into one table, or into two when its sheet holds both."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import Label, _
from eeldesk.gui.data.background import Background
from eeldesk.gui.data.dialog import ImportDialog, Target
from eeldesk.importing import together
from eeldesk.importing.formats.sources import PATTERNS, Source
from eeldesk.importing.maps.coordinates import has_points, is_a_layer
from eeldesk.importing.maps.files import PATTERNS as MAP_PATTERNS
from eeldesk.importing.questions import Mode
from eeldesk.importing.reading import Reading, Request
from eeldesk.importing.updating import account
from eeldesk.importing.updating.files import for_update

_POLL_MS = 10


class ImportedTables(NamedTuple):
    #: Every table that changes, by name.
    tables: dict[str, Table]
    #: What was read, then what was assumed or left out.
    said: list[str]


def chosen_file(parent: QWidget, spec: TableSpec, folder: Path) -> Path | None:
    kinds = _("Spreadsheets and text tables") + f" ({PATTERNS});;" + _("All files") + " (*)"
    if is_a_layer(spec):
        patterns = MAP_PATTERNS + (f" {PATTERNS}" if has_points(spec) else "")
        kinds = _("Map layers") + f" ({patterns});;" + _("All files") + " (*)"
    title = _("Import “{table}”", table=spec.label)
    name, _kind = QFileDialog.getOpenFileName(parent, title, str(folder), kinds)
    return Path(name) if name else None


def what_was_read(reading: Reading) -> Label:
    summary = str(reading.summary).rstrip(".")
    return f"{summary}." if summary else _("Rows read: {n:,}.", n=len(reading.table))


class FileImporter:
    def __init__(self, parent: QWidget) -> None:
        self._parent = parent
        #: The import dialog, while it is open.
        self.dialog: ImportDialog | None = None

    def ask(
        self,
        source: Source,
        request: Request,
        existing: Table,
        mode: Mode,
        accept_if_ready: bool,
        target: Target | None = None,
    ) -> ImportDialog | None:
        """The dialog, if it was accepted."""
        dialog = self.dialog = ImportDialog(
            self._parent, source, request, existing, mode, accept_if_ready, target
        )
        accepted = dialog.exec()
        self.dialog = None
        dialog.deleteLater()
        return dialog if accepted else None

    def bring(
        self, source: Source, request: Request, existing: Table, mode: Mode, accept_if_ready: bool
    ) -> ImportedTables | None:
        """``existing`` is updated, with the table linked to it, unless ``mode`` is "replace"."""
        spec, joint = request.spec, request.spec.joint
        whole = self._as_joint(source, request) if joint else None
        present = {**request.related, spec.name: existing}
        if mode == "replace":
            present |= {
                each.name: Table() for each in (joint.tables if joint and whole else [spec])
            }
        # A survey can be misread in too many ways to be taken unseen.
        is_hurried = accept_if_ready and not joint
        request = whole or for_update(request)
        dialog = self.ask(source, request, Table(), "update", is_hurried, Target(spec, present))
        if dialog is None or dialog.outcome is None or (update := dialog.planned) is None:
            return None
        reading = dialog.outcome.reading
        said = [what_was_read(reading)]
        if any(len(each.old) for each in update.changes):
            said = [*map(account.counts_of, update.changes), *account.remarks(update)]
        return ImportedTables(
            update.tables, [*map(str, said), *(str(n.text) for n in reading.notes)]
        )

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
