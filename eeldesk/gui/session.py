"""The open project: its workspace, its undo history, and whether it is saved."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from eeldesk.core.kind import RUN
from eeldesk.core.problems import Problem
from eeldesk.models import checks, registry
from eeldesk.project.changes.since import why_out_of_date
from eeldesk.project.document import Node
from eeldesk.project.engine import Failed
from eeldesk.project.kept.record import Kept
from eeldesk.project.stored import StoredResult
from eeldesk.project.workspace import State, Workspace

NodeState = State | Literal["waiting", "running", "failed", "unreliable"]


def lacking(workspace: Workspace, node_id: str, task: str = RUN) -> tuple[Problem, ...]:
    """What stops a task, and the facts of the site, which only a script may leave out."""
    problems, inputs = workspace.problems(node_id, task), workspace.inputs(node_id)
    if not inputs.values.stood_in:
        return problems
    found = checks.wanting(workspace.project.find(node_id).described, inputs, task)
    return (*problems, *(each for each in found if not each.blocking))


class _Edit(QUndoCommand):
    def __init__(self, session: "Session", text: str, after: Node, node_id: str) -> None:
        super().__init__(text.replace("&", "&&"))
        self._session, self._node_id = session, node_id
        self._before, self._after = session.project, after
        self._is_new = True

    def redo(self) -> None:
        self._session._show(self._after, None if self._is_new else self._node_id)
        self._is_new = False

    def undo(self) -> None:
        self._session._show(self._before, self._node_id)


class _EditKept(QUndoCommand):
    def __init__(self, session: "Session", text: str, after: tuple[Kept, ...]) -> None:
        super().__init__(text.replace("&", "&&"))
        self._session, self._before, self._after = session, session.workspace.kept, after

    def redo(self) -> None:
        self._session._show_kept(self._after)

    def undo(self) -> None:
        self._session._show_kept(self._before)


class Session(QObject):
    #: The project or its file changed.
    changed = Signal()
    #: A run began a step, or ended one.
    progressed = Signal()
    #: Another project was opened.
    replaced = Signal()
    #: Undo or redo touched this node.
    revisited = Signal(str)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.history.setUndoLimit(500)
        self.workspace = Workspace(Node.new(registry.PROJECT))
        self.path: Path | None = None
        self._saved: Workspace | None = self.workspace
        self._failures: dict[tuple[str, str], Failed] = {}
        self._running: tuple[str, str] | None = None
        self._awaited: set[tuple[str, str]] = set()
        #: The project as it was when each result came, or when its file was opened.
        self._made_from: dict[tuple[str, str], Node] = {}

    @property
    def project(self) -> Node:
        return self.workspace.project

    @property
    def unsaved(self) -> bool:
        saved = self._saved
        if saved is None or saved.project is not self.project:
            return True
        was, now = ([*each.results, *each.kept] for each in (saved, self.workspace))
        return list(map(id, was)) != list(map(id, now))

    def open(self, workspace: Workspace, path: Path | None, unsaved: bool = False) -> None:
        self.history.clear()
        self.workspace, self.path = workspace, path
        self._saved = None if unsaved or workspace.restored else workspace
        self._failures.clear()
        self._made_from = {(each.node, each.task): self.project for each in workspace.results}
        self._running = None
        self.replaced.emit()
        self.changed.emit()

    def mark_saved(self, workspace: Workspace, path: Path) -> None:
        self._saved, self.path = workspace, path
        self.changed.emit()

    def edit_project(self, text: str, project: Node, node_id: str) -> None:
        """Replace the tree, as one undo step that concerns ``node_id``."""
        if project != self.project:
            self.history.push(_Edit(self, text, project, node_id))

    def edit(self, node_id: str, text: str, change: Callable[[Node], Node]) -> None:
        """Change one node, as one undo step. Does nothing if the node is gone."""
        if self.project.holds(node_id):
            node = change(self.project.find(node_id))
            self.edit_project(text, self.project.updated(node), node_id)

    def edit_kept(self, text: str, kept: Iterable[Kept]) -> None:
        """Replace the list of kept assessments, as one undo step."""
        self.history.push(_EditKept(self, text, tuple(kept)))

    def _show_kept(self, kept: tuple[Kept, ...]) -> None:
        self.workspace = self.workspace.with_kept(kept)
        self.changed.emit()

    def _show(self, project: Node, revisited: str | None) -> None:
        self.workspace = self.workspace.with_project(project)
        self.changed.emit()
        if revisited and project.holds(revisited):
            self.revisited.emit(revisited)

    def set_running(self, step: tuple[str, str] | None) -> None:
        self._running = step
        self.progressed.emit()

    def set_awaited(self, asked: Iterable[tuple[str, str]]) -> None:
        """Note the runs that were asked for and have not ended, with those that they need."""
        steps = {step for step in asked if step[1] and self.project.holds(step[0])}
        used = {(node.id, RUN) for step in steps for node in self.workspace.upstream(step[0])}
        if steps | used != self._awaited:
            self._awaited = steps | used
            self.progressed.emit()

    def is_awaited(self, node_id: str, task: str = RUN) -> bool:
        return (node_id, task) in self._awaited

    def keep(self, outcome: StoredResult | Failed) -> None:
        """Take in the end of a run, which the user may have overtaken with edits."""
        step = (outcome.node, outcome.task)
        if isinstance(outcome, Failed):
            self._failures[step] = outcome
        elif not self._is_overtaken(outcome):
            self._failures.pop(step, None)
            self._made_from[step] = self.project
            self.workspace = self.workspace.with_result(outcome)
        self.set_running(None)

    def _is_overtaken(self, stored: StoredResult) -> bool:
        step = (stored.node, stored.task)
        if not self.project.holds(stored.node) or not self.workspace.is_current(*step):
            return False
        return self.workspace.fingerprint(*step) != stored.fingerprint

    def problems(self, node_id: str, task: str = RUN) -> tuple[Problem, ...]:
        """What stops a task, or else what made it fail on these very inputs."""
        failed = self._failures.get((node_id, task))
        if failed and failed.fingerprint == self.workspace.fingerprint(node_id, task):
            return failed.problems
        return self.lacks(node_id, task)

    def why_out_of_date(self, node_id: str, task: str = RUN) -> str:
        then = self._made_from.get((node_id, task), self.project)
        return why_out_of_date(self.workspace, node_id, task, then)

    def lacks(self, node_id: str, task: str = RUN) -> tuple[Problem, ...]:
        return lacking(self.workspace, node_id, task)

    def state(self, node_id: str, task: str = RUN) -> NodeState:
        """The one word for a node or one of its tasks, wherever it is shown."""
        if self._running and self._running[0] == node_id and task in (RUN, self._running[1]):
            return "running"
        state = self.workspace.state(node_id, task)
        if self.lacks(node_id, task):
            return "needs_data"
        if (node_id, task) in self._failures and self.problems(node_id, task):
            return "failed"
        if state != "done":
            return "waiting" if self.is_awaited(node_id, task) else state
        stored = self.workspace.stored(node_id, task)
        return "unreliable" if stored and stored.unreliable else state
