"""The status bar's view of the runner: what runs, how far it is, the time left, and Cancel."""

import time

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QWidget

from eeldesk.core.text import Label, _
from eeldesk.gui.look import plain
from eeldesk.gui.runner import Job, Runner


def time_left(elapsed_s: float, fraction: float) -> str:
    """Nothing until there is enough to go by."""
    if elapsed_s < 1.5 or fraction < 0.03:
        return ""
    left_s = elapsed_s * (1 - fraction) / fraction
    if left_s < 90:
        return _("about {n} s left", n=max(1, round(left_s)))
    return _("about {n} min left", n=round(left_s / 60))


class ProgressStrip(QWidget):
    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self._runner = runner
        self._job: Job | None = None
        self._began = 0.0
        self.text = plain.label()
        self.text.setWordWrap(False)
        self.text.setMaximumWidth(760)
        self.bar = QProgressBar()
        self.bar.setFixedWidth(180)
        self.cancel_button = QPushButton(_("Cancel the run"))
        self.cancel_button.clicked.connect(runner.cancel)
        row = QHBoxLayout(self)
        row.addStretch(1)
        row.setContentsMargins(0, 0, 4, 0)
        for widget in (self.text, self.bar, self.cancel_button):
            row.addWidget(widget)
        runner.changed.connect(self.refresh)
        runner.progressed.connect(self._show_progress)

    def refresh(self) -> None:
        job = next(iter(self._runner.jobs), None)
        if job is not self._job:
            self._job, self._began = job, time.monotonic()
            self.bar.setRange(0, 0)
        self.setVisible(job is not None)
        self._write()

    def _show_progress(self, fraction: float, step: Label) -> None:
        self.bar.setRange(0, 100 if fraction else 0)
        self.bar.setValue(round(100 * fraction))
        self._write(str(step), time_left(time.monotonic() - self._began, fraction))

    def _write(self, *details: str) -> None:
        if self._job is None:
            return
        stopping, waiting = self._job.monitor.cancelled, len(self._runner.jobs) - 1
        parts = [str(self._job.title), *([_("stopping…")] if stopping else details)]
        parts.append(_("{n} more in the queue", n=waiting) if waiting > 0 else "")
        self.text.setText(" · ".join(dict.fromkeys(filter(None, parts))))
        self.cancel_button.setEnabled(not stopping or waiting > 0)
