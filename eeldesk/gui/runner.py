"""Work off the window's thread: one job at a time, with a queue, progress and cancel."""

import contextlib
import time
from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from PySide6.QtCore import QObject, QThread, Signal

from eeldesk.core.kind import RUN
from eeldesk.core.monitor import Cancelled, Monitor
from eeldesk.core.problems import Problem
from eeldesk.core.text import Label, T
from eeldesk.gui.session import Session
from eeldesk.models import registry
from eeldesk.project import engine
from eeldesk.project.workspace import Workspace

_REPORT_SECONDS = 0.1


@dataclass(eq=False)
class Job:
    #: It is empty for background work, which shows no progress.
    title: Label
    #: It is called with the workspace as it stands when the job's turn comes.
    work: Callable[[Workspace, Monitor], Iterable[engine.Event] | None]
    #: The node and task that the job is for. Deleting the node cancels it.
    step: tuple[str, str] | None = None
    #: Called on the window's thread with the error, or None. Not called after a cancel.
    then: Callable[[Exception | None], None] | None = None
    monitor: Monitor = field(default_factory=Monitor)


class _Worker(QThread):
    happened = Signal(object)
    progressed = Signal(float, object)

    def __init__(self, job: Job, workspace: Workspace, parent: QObject) -> None:
        super().__init__(parent)
        self.job, self.workspace = job, workspace
        self.error: Exception | None = None
        self.started_step: engine.Started | None = None
        self._reported = 0.0
        job.monitor = Monitor(self._report)
        self.setStackSize(16 << 20)  # Compiling recurses deeper than Windows' default allows.

    def _report(self, fraction: float, step: Label) -> None:
        if time.monotonic() - self._reported > _REPORT_SECONDS:
            self._reported = time.monotonic()
            self.progressed.emit(fraction, step)

    def run(self) -> None:
        try:
            for event in self.job.work(self.workspace, self.job.monitor) or ():
                self.happened.emit(event)
        except Cancelled:
            self.job.monitor.cancel()
        except Exception as error:
            self.error = error


class Runner(QObject):
    #: A job began, ended or joined the queue.
    changed = Signal()
    progressed = Signal(float, object)
    #: One of the user's jobs finished, failed or was cancelled.
    finished = Signal()
    crashed = Signal(object)

    def __init__(self, session: Session, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._session = session
        self._queue: deque[Job] = deque()
        self._worker: _Worker | None = None
        self._abandoned = False
        self._warmed: set[str] = set()
        session.replaced.connect(self._abandon)
        session.changed.connect(self._drop_orphans)
        self.changed.connect(self._tell_awaited)

    @property
    def jobs(self) -> list[Job]:
        """The user's jobs that are under way or waiting."""
        running = [self._worker.job] if self._worker else []
        return [job for job in (*running, *self._queue) if job.title]

    @property
    def idle(self) -> bool:
        return self._worker is None

    def run(self, node_id: str, task: str = RUN, again: bool = False) -> None:
        def work(workspace: Workspace, monitor: Monitor) -> Iterable[engine.Event]:
            return engine.run_steps(workspace, node_id, task, monitor, again)

        if all(job.step != (node_id, task) for job in self._queue):
            self.submit(Job(self._session.project.find(node_id).name, work, (node_id, task)))

    def warm_up(self) -> None:
        """Load and compile what the project's models need, before the user asks for a run."""
        kinds = [node.kind for node in self._session.project.walk()]
        cold = next((name for name in kinds if name not in self._warmed), None)
        if cold is None or not self.idle:
            return
        self._warmed.add(cold)

        def work(_workspace: Workspace, _monitor: Monitor) -> None:
            with contextlib.suppress(Exception):  # A real run will meet the error, and report it.
                (registry.kind(cold).warm_up or bool)()

        self.submit(Job("", work, then=lambda _error: self.warm_up()))

    def submit(self, job: Job) -> None:
        self._queue.append(job)
        self._start_next()

    def withdraw(self, job: Job) -> None:
        """Cancel one job, and leave the others."""
        job.monitor.cancel()
        if job in self._queue:
            self._queue.remove(job)
        self.changed.emit()

    def cancel(self) -> None:
        """Stop the job under way and forget those waiting. Finished steps are kept."""
        self._queue.clear()
        if self._worker:
            self._worker.job.monitor.cancel()
        self.changed.emit()

    def shutdown(self) -> None:
        self._abandon()
        if self._worker:
            self._worker.wait()

    def _tell_awaited(self) -> None:
        live = [job for job in self.jobs if not job.monitor.cancelled]
        self._session.set_awaited(job.step for job in live if job.step)

    def _abandon(self) -> None:
        self._abandoned = self._worker is not None
        self.cancel()

    def _drop_orphans(self) -> None:
        for job in self.jobs:
            if job.step and not self._session.project.holds(job.step[0]):
                self.withdraw(job)

    def _start_next(self) -> None:
        if self._worker is None and self._queue:
            self._worker = _Worker(self._queue.popleft(), self._session.workspace, self)
            self._worker.happened.connect(self._take)
            self._worker.progressed.connect(self.progressed)
            self._worker.finished.connect(self._finish)
            self._worker.start()
        self.changed.emit()

    def _take(self, event: engine.Event) -> None:
        if self._abandoned or self._worker is None:
            return
        if isinstance(event, engine.Started):
            self._worker.started_step = event
            self._session.set_running((event.node, event.task))
        else:
            self._session.keep(event)

    def _finish(self) -> None:
        worker, abandoned = self._worker, self._abandoned
        assert worker is not None
        worker.wait()
        worker.deleteLater()
        self._worker, self._abandoned = None, False
        if worker.error and worker.started_step and not abandoned:
            self._mark_failed(worker.started_step)
        if worker.job.title:
            self._session.set_running(None)
            self._tell_awaited()
            self.finished.emit()
        self._start_next()
        if worker.job.then is None:
            if worker.error:
                self.crashed.emit(worker.error)
        elif not worker.job.monitor.cancelled:
            worker.job.then(worker.error)

    def _mark_failed(self, step: engine.Started) -> None:
        if self._session.project.holds(step.node):
            problem = Problem(text=T("The calculation stopped on an unexpected error."))
            fingerprint = self._session.workspace.fingerprint(step.node, step.task)
            self._session.keep(engine.Failed(step.node, step.task, fingerprint, (problem,)))
