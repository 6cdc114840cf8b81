"""Filling in a copy of the agency's ICES annex from the project's result."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.text import Label, T, _
from eeldesk.gui import preferences
from eeldesk.gui.filing import choose_target
from eeldesk.gui.look import plain
from eeldesk.gui.runner import Job, Runner
from eeldesk.gui.session import Session
from eeldesk.project.workspace import Workspace
from eeldesk.system.files import FileError


def fill_in_annex(
    window: QWidget, session: Session, runner: Runner, written: Callable[[Path], None]
) -> None:
    """What is out of date is run first, since stale figures must not reach ICES."""
    workbooks = _("Excel workbooks") + " (*.xlsx)"
    folder = session.path.parent if session.path else preferences.start_folder()
    title = _("Choose Annex 10 or 11, as ICES sent it")
    name, _filter = QFileDialog.getOpenFileName(window, title, str(folder), workbooks)
    if not name:
        return
    annex = Path(name)
    proposed = annex.with_name(_("{name} (filled in)", name=annex.stem) + ".xlsx")
    copy = choose_target(window, _("Save the filled-in copy"), proposed, workbooks)
    if copy is None:
        return
    account: list[Label] = []

    def work(workspace: Workspace, _monitor: Monitor) -> None:
        from eeldesk.reports.ices.filling import fill_annex

        result = workspace.result(workspace.project.id)
        if result is None:
            raise InputError(T("The project has no result yet. Give its models what they lack."))
        account.extend(fill_annex(result, annex, copy).sentences)

    def then(error: Exception | None) -> None:
        if isinstance(error, InputError | FileError):
            plain.tell(window, str(error))
        elif error:
            runner.crashed.emit(error)
        else:
            lines = [_("“{file}” is ready to be checked and sent.", file=copy.name), "", *account]
            plain.tell(window, "\n".join(map(str, lines)), warning=False)
            written(copy)

    if not session.workspace.is_current(session.project.id):
        runner.run(session.project.id)
    runner.submit(Job(_("Writing “{file}”", file=copy.name), work, None, then))
