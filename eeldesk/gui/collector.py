"""Collect Python's garbage on the window's thread only.

Left to itself, the collector runs on whichever thread allocates, and would destroy discarded
widgets from the runner's thread, which Qt does not survive.
"""

import gc

from PySide6.QtCore import QObject, QTimer

_INTERVAL_MS = 1000
_TICKS_BETWEEN_FULL = 120


class Collector(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        self._ticks = 0
        timer = QTimer(self)
        timer.timeout.connect(self._collect)
        timer.start(_INTERVAL_MS)

    def _collect(self) -> None:
        if gc.get_count()[0] > gc.get_threshold()[0]:
            self._ticks += 1
            gc.collect(1 if self._ticks % _TICKS_BETWEEN_FULL else 2)
