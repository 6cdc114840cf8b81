"""What a user does with the mouse and the keyboard."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication


def click(widget):
    QApplication.processEvents()
    assert widget.isVisible()
    assert widget.isEnabled()
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton)


def type_into(line, text, enter=True):
    line.selectAll()
    QTest.keyClick(line, Qt.Key.Key_Delete)
    QTest.keyClicks(line, text)
    if enter:
        QTest.keyClick(line, Qt.Key.Key_Return)


def choose(window, name):
    action = window.menus.actions[name]
    assert action.isEnabled()
    action.trigger()


def open_tab(window, name):
    QApplication.processEvents()
    bar = window.page.tabs.tabBar()
    place = bar.tabRect(window.page.tab_names.index(name)).center()
    QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=place)
    assert window.page.tab == name
    QApplication.processEvents()
    return getattr(window.page, name)


def form_row(window, name):
    tab = open_tab(window, "parameters")
    return next(card.form.reveal(name) for card in tab.cards if name in card.form.rows)


def finish(qtbot, window):
    qtbot.waitUntil(lambda: window.runner.idle, timeout=180_000)
