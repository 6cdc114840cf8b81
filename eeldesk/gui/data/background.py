"""Work off the window's thread, of which only the latest request matters."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer

from eeldesk.core.monitor import Monitor

_Value = TypeVar("_Value")
_POLL_MS = 15


class Background(QObject):
    """The thread touches no Qt object, so this may be deleted while a cancelled job winds down."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread: ThreadPoolExecutor | None = None
        self._job: tuple[Future[Any], Monitor, Callable[[Any], object]] | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(self, work: Callable[[Monitor], _Value], done: Callable[[_Value], object]) -> None:
        """Cancel what is under way. ``done`` is called on the window's thread."""
        self.cancel()
        self._thread = self._thread or ThreadPoolExecutor(1, "tables")
        monitor = Monitor()
        self._job = (self._thread.submit(work, monitor), monitor, done)
        self._timer.start()

    def cancel(self) -> None:
        if self._job:
            future, monitor, _done = self._job
            future.cancel()
            monitor.cancel()
        self._job = None
        self._timer.stop()

    def shutdown(self) -> None:
        self.cancel()
        if self._thread:
            self._thread.shutdown(wait=False)
        self._thread = None

    def _poll(self) -> None:
        if self._job and self._job[0].done():
            future, _monitor, done = self._job
            self.cancel()
            done(future.result())
