"""The handle through which a task reports progress and learns that it was cancelled."""

import threading
from collections.abc import Callable

from eeldesk.core.text import Label

Listener = Callable[[float, Label], None]


class Cancelled(Exception):
    """The user stopped the work."""


class Monitor:
    """Carries progress and cancellation, from any thread. ``Monitor()`` reports to nobody."""

    def __init__(self, listener: Listener | None = None) -> None:
        self._listener = listener
        self._stop = threading.Event()

    def cancel(self) -> None:
        self._stop.set()

    @property
    def cancelled(self) -> bool:
        return self._stop.is_set()

    def check(self) -> None:
        if self.cancelled:
            raise Cancelled

    def report(self, fraction: float, step: Label = "") -> None:
        """Say how much is done, from 0 to 1. Raises `Cancelled` once the user has cancelled."""
        self.check()
        if self._listener:
            self._listener(min(max(fraction, 0.0), 1.0), step)

    def part(self, start: float, end: float) -> "Monitor":
        """A monitor whose 0 to 1 is this one's ``start`` to ``end``."""
        part = Monitor(lambda fraction, step: self.report(start + fraction * (end - start), step))
        part._stop = self._stop
        return part
