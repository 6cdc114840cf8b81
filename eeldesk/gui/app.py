"""``eeldesk [PROJECT]``: start the window."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from eeldesk.system import startup, windows

_WARM_UP_MS = 1500


def main(arguments: Sequence[str] | None = None) -> int:
    startup.prepare()
    windows.refuse_old_version()
    parser = argparse.ArgumentParser(prog="eeldesk")
    parser.add_argument("project", nargs="?", type=Path, metavar="PROJECT")
    parser.add_argument("--smoke-test", type=Path, metavar="OUT.xlsx")
    options = parser.parse_args(arguments)

    from PySide6.QtCore import QTimer
    from PySide6.QtWidgets import QApplication

    from eeldesk.gui.look import appearance
    from eeldesk.gui.window import MainWindow

    application = QApplication.instance() or QApplication(sys.argv[:1])
    application.setApplicationName("EelDesk")
    appearance.apply_preferences()
    window = MainWindow()
    window.show()
    if options.smoke_test:
        from eeldesk.gui.smoke import smoke_test

        return smoke_test(window, options.project, options.smoke_test)
    sys.excepthook = lambda _kind, error, _traceback: window.show_error(error)

    def begin() -> None:
        if not window.filing.offer_recovery() and options.project:
            window.filing.open(options.project)

    QTimer.singleShot(0, window, begin)
    warming = QTimer(window)
    warming.timeout.connect(window.runner.warm_up)
    warming.start(_WARM_UP_MS)
    return application.exec()
