import gc

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QInputDialog, QMessageBox

from eeldesk.gui.look import appearance
from eeldesk.gui.window import MainWindow
from eeldesk.system.language import set_language


class User:
    """Answers the modal dialogs, from lists that a test fills beforehand."""

    def __init__(self, monkeypatch):
        self.buttons, self.files, self.texts, self.messages = [], [], [], []
        monkeypatch.setattr(QMessageBox, "exec", lambda box: self.answer(box))
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, name, lambda *a, **k: (str(self.files.pop(0)), ""))
        monkeypatch.setattr(QInputDialog, "getText", lambda *a: (self.texts.pop(0), True))

    def answer(self, box):
        self.messages.append(box.text())
        buttons = {button.text(): button for button in box.buttons()}
        buttons[self.buttons.pop(0) if len(buttons) > 1 else next(iter(buttons))].click()


@pytest.fixture
def user(monkeypatch):
    return User(monkeypatch)


@pytest.fixture
def open_window(qtbot, user):
    windows, crashes = [], []
    # What exists by now is mostly libraries. Freezing it spares each collection a walk through it.
    gc.collect()
    gc.freeze()
    # The window collects by this threshold, and should do so as often as it does for a user.
    threshold = gc.get_threshold()
    gc.set_threshold(700)

    def open_one():
        appearance.apply_preferences()
        window = MainWindow()
        window.crashes = crashes
        window.runner.crashed.connect(crashes.append)
        window.resize(1366, 700)
        window.show()
        window.activateWindow()
        windows.append(window)
        return window

    yield open_one
    for window in windows:
        window.filing.may_leave = lambda: True
        window.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect()
    gc.set_threshold(*threshold)
    gc.enable()
    set_language("en")
    assert crashes == []


@pytest.fixture
def window(open_window):
    return open_window()
