"""Running a task to its end, and writing what it gave."""

import os
from pathlib import Path

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.text import T, _
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.stored import StoredResult
from eeldesk.project.workspace import Workspace
from eeldesk.system.sharing import Seen, held_elsewhere


def run_task(
    workspace: Workspace, node: Node, task: str, file: Path, monitor: Monitor | None = None
) -> tuple[Workspace, list[Problem]]:
    """The results of all that could run, and the problems of the rest, under ``file``'s name."""
    failures: list[Problem] = []
    for event in engine.run_steps(workspace, node.id, task, monitor):
        if isinstance(event, StoredResult):
            workspace = workspace.with_result(event)
        elif isinstance(event, engine.Failed):
            place = f"{file}, {workspace.project.find(event.node).name}"
            failures += [
                Problem(text=T("{name}: {value}", name=place, value=problem.text))
                for problem in event.problems
            ]
    return workspace, failures


def why_not_to_save(target: Seen) -> str | None:
    """Why saving over a file could lose a colleague's work, or None."""
    path = target.path
    reason = held_elsewhere(path) or held_elsewhere(Path(os.path.realpath(path)))
    if not reason and target.changed():
        reason = _("“{file}” was changed by someone else during the run.", file=path.name)
    return reason


def workbook_path(path: Path) -> Path:
    if path.suffix.lower() != ".xlsx":
        raise InputError(T("The report’s name must end in .xlsx: {file}", file=path))
    return path


def write_workbook(workspace: Workspace, node: Node, path: Path, brief: bool) -> None:
    # These are slow to import, and most scripts write no report.
    from eeldesk.reports.brief.workbook import write_brief
    from eeldesk.reports.workbook import write_report

    write = write_brief if brief else write_report
    write(workspace, path, None if node is workspace.project else node.id)
