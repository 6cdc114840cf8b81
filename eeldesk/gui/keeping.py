"""The action that keeps an assessment."""

import datetime as dt

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QInputDialog, QLineEdit, QWidget

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.text import _
from eeldesk.gui.look import plain
from eeldesk.gui.runner import Job, Runner
from eeldesk.gui.session import Session
from eeldesk.project.document import distinct_name
from eeldesk.project.kept.freezing import as_opened, needs_a_run, reported_earlier
from eeldesk.project.kept.record import Kept
from eeldesk.project.workspace import Workspace


class Keeping(QObject):
    kept = Signal()

    def __init__(self, session: Session, runner: Runner, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._runner, self._window = session, runner, window

    def keep(self) -> None:
        workspace = self._session.workspace
        year, run_first = (
            dt.date.today().year,
            needs_a_run(workspace) or bool(reported_earlier(workspace)),
        )
        if opened := as_opened(workspace):
            earlier = opened.results
            question = _(
                "This project was opened with results of EelDesk {versions}. If they are those "
                "that you reported, archive them as they were, with the inputs that gave them.",
                versions=sorted({stored.program_version for stored in earlier}),
            )
            answer = plain.ask(
                self._window, question, [_("Archive the earlier results"), _("Archive new results")]
            )
            if answer is None:
                return
            if answer == 0:
                workspace, run_first = opened, False
                year = int(max(stored.made for stored in earlier)[:4])
        elif run_first:
            question = _("Some results are missing or out of date.")
            if plain.ask(self._window, question, [_("Run, then archive")]) is None:
                return
        proposed = self._distinct(_("Assessment {year}", year=str(year)))
        prompt = _(
            "A dated copy of the inputs, results and reports will stay in the project, under this "
            "name:"
        )
        typed, accepted = QInputDialog.getText(
            self._window, _("Archive this assessment"), prompt, QLineEdit.EchoMode.Normal, proposed
        )
        if accepted:
            if run_first:
                self._runner.run(self._session.project.id)
            self._freeze(" ".join(typed.split()) or proposed, None if run_first else workspace)

    def _distinct(self, name: str) -> str:
        return str(distinct_name(name, [each.name for each in self._session.workspace.kept]))

    def _freeze(self, name: str, shown: Workspace | None) -> None:
        """It keeps what was ``shown`` when the user asked, or else what the run leaves."""
        made: list[Kept] = []

        def work(current: Workspace, monitor: Monitor) -> None:
            from eeldesk.reports.keeping import keep

            if shown is None and current.project is not asked:
                raise InputError(
                    _("The inputs were changed during the run, so nothing was archived.")
                )
            free = str(distinct_name(name, [each.name for each in current.kept]))
            made.append(keep((shown or current).with_kept(current.kept), free, monitor))

        def then(error: Exception | None) -> None:
            if isinstance(error, InputError):
                plain.tell(self._window, str(error))
            elif error:
                self._runner.crashed.emit(error)
            else:
                listed = (*self._session.workspace.kept, *made)
                self._session.edit_kept(_("Archive “{name}”", name=made[0].name), listed)
                self.kept.emit()

        asked = self._session.project
        self._runner.submit(Job(_("Archiving “{name}”", name=name), work, then=then))
