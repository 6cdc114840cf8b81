"""The dialog for an error that nobody foresaw."""

import contextlib
import datetime as dt
import platform
import traceback

from PySide6.QtWidgets import QApplication, QDialog, QPlainTextEdit, QWidget

from eeldesk import __version__
from eeldesk.core.text import _
from eeldesk.gui.look import plain, widgets
from eeldesk.system.folders import user_folder

_LOG_BYTES = 1_000_000


def write_log(error: BaseException) -> str:
    """Add the error to ``errors.log`` in the user's folder, and return the entry."""
    when = dt.datetime.now().isoformat(timespec="seconds")
    entry = f"{when} EelDesk {__version__}, {platform.platform()}\n"
    entry += "".join(traceback.format_exception(error))
    with contextlib.suppress(OSError):
        log = user_folder() / "errors.log"
        mode = "w" if log.exists() and log.stat().st_size > _LOG_BYTES else "a"
        with log.open(mode, encoding="utf-8", errors="replace") as file:
            file.write(entry + "\n")
    return entry


class UnexpectedDialog(QDialog):
    def __init__(self, parent: QWidget, log: str, work_is_on_disk: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle("EelDesk")
        message = _("Your project is still open. Please save it.")
        if work_is_on_disk:
            message = _("Your project is still open, and a safety copy of it is on this computer.")
        details = QPlainTextEdit(log)
        details.setReadOnly(True)
        self.copy_button = widgets.button(
            _("Copy the log"), lambda: QApplication.clipboard().setText(log)
        )
        carry_on = widgets.button(_("Continue"), self.accept, primary=True)
        carry_on.setDefault(True)
        widgets.column(
            widgets.heading(_("EelDesk could not finish the last action")),
            plain.label(message),
            plain.label(
                _("If it happens again, send the log to whoever supports EelDesk for you.")
            ),
            widgets.Fold(_("Log"), lambda: details),
            None,
            widgets.row(self.copy_button, None, carry_on),
            on=self,
            margin=16,
        )
        self.setMinimumWidth(560)
