"""Exporting the Excel report and single tables, off the window's thread."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from eeldesk.core.kind import SEARCH
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.result import ResultTable
from eeldesk.core.text import Label, _, at_most
from eeldesk.gui import preferences
from eeldesk.gui.filing import choose_target
from eeldesk.gui.look import plain
from eeldesk.gui.runner import Job, Runner
from eeldesk.gui.session import Session
from eeldesk.project.kept.record import Kept
from eeldesk.project.workspace import Workspace
from eeldesk.reports.keeping import write_kept_report
from eeldesk.system.files import FileError, safe_file_name

_TO_RUN = ("ready", "out_of_date")
_MOST_NAMED = 5


class Exporting(QObject):
    written = Signal(object)

    def __init__(self, session: Session, runner: Runner, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._runner, self._window = session, runner, window

    def report(self, node_id: str, brief: bool = True) -> None:
        workspace = self._session.workspace
        node = workspace.project.find(node_id)
        scope = None if node is workspace.project else node_id
        searches = [
            each.id
            for each in node.walk()
            if workspace.stored(each.id, SEARCH)
            and workspace.state(each.id, SEARCH) == "out_of_date"
        ]
        # A basin that is done has run all that it can. The project only adds up such results.
        assessed = node.children if scope is None else (node,)
        pending = [each.id for each in assessed if workspace.state(each.id) in _TO_RUN]
        answer = None
        if pending or searches:
            names = [node.find(each).name for each in dict.fromkeys(pending + searches)]
            question = _(
                "Results are missing or out of date for: {names}.",
                names=at_most(names, _MOST_NAMED),
            )
            choices = [_("Run, then export"), _("Export, marked as out of date")]
            if (answer := plain.ask(self._window, question, choices)) is None:
                return
        path = self._choose(node.name if brief else _("{name} (full)", name=node.name))
        if path is None:
            return

        def work(current: Workspace, monitor: Monitor) -> None:
            from eeldesk.reports.brief.workbook import write_brief
            from eeldesk.reports.workbook import write_report

            (write_brief if brief else write_report)(current, path, scope, monitor)

        if answer == 0 or (answer is None and workspace.state(node_id) in _TO_RUN):
            self._runner.run(node_id)
            for basin_id in searches:
                self._runner.run(basin_id, SEARCH)
        self._submit(work, path, (node_id, ""))

    def kept_report(self, kept: Kept, brief: bool = True) -> None:
        path = self._choose(kept.name if brief else _("{name} (full)", name=kept.name))
        if path is not None:
            self._submit(lambda _now, _monitor: write_kept_report(kept, path, brief), path, None)

    def table(self, table: ResultTable) -> None:
        path = self._choose(table.title)
        if path is None:
            return

        def work(_current: Workspace, _monitor: Monitor) -> None:
            from eeldesk.reports.export import write_export

            write_export(table, path)

        self._submit(work, path, None)

    def geopackage(self, node_id: str) -> None:
        from eeldesk.reports.geopackage import SUFFIX, maps_of, write_geopackage

        workspace = self._session.workspace
        node = workspace.project.find(node_id)
        try:
            maps_of(workspace, node)
        except InputError as error:
            plain.tell(self._window, str(error))
            return
        if path := self._choose(node.name, SUFFIX, "GeoPackage"):
            self._submit(lambda _now, _monitor: write_geopackage(workspace, node, path), path, None)

    def _choose(self, name: Label, suffix: str = ".xlsx", kind: str = "") -> Path | None:
        saved = self._session.path
        folder = saved.parent if saved else preferences.start_folder()
        proposed = folder / f"{safe_file_name(str(name))}{suffix}"
        return choose_target(
            self._window, _("Export"), proposed, (kind or _("Excel workbooks")) + f" (*{suffix})"
        )

    def _submit(
        self, work: Callable[[Workspace, Monitor], None], path: Path, step: tuple[str, str] | None
    ) -> None:
        def then(error: Exception | None) -> None:
            if error is None:
                self.written.emit(path)
            elif isinstance(error, InputError):
                plain.tell(self._window, str(error))
            elif not isinstance(error, FileError):
                self._runner.crashed.emit(error)
            elif plain.ask(self._window, str(error), [_("Try again")]) == 0:
                self._submit(work, path, step)

        self._runner.submit(Job(_("Writing “{file}”", file=path.name), work, step, then))


def open_outside(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))
