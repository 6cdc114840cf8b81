"""What a user does with the mouse and the keyboard."""

from itertools import combinations

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QBoxLayout, QWidget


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


def follow(label):
    """Click the link that a label holds."""
    assert label.isVisible()
    label.linkActivated.emit("#")
    QApplication.processEvents()


def click_in_tree(window, node_id, scenario_id=""):
    place = window.tree.visualItemRect(window.tree._items[node_id, scenario_id]).center()
    QTest.mouseClick(window.tree.viewport(), Qt.MouseButton.LeftButton, pos=place)
    QApplication.processEvents()


def edit_menu(window, name):
    """Open the Edit menu and choose an item. Whether it was offered."""
    window.menus.edit_menu.aboutToShow.emit()
    action = window.menus.actions[name]
    if offered := action.isEnabled():
        action.trigger()
    return offered


def is_in_view(widget):
    return widget.isVisible() and widget.visibleRegion().boundingRect() == widget.rect()


def squeezed(page):
    """The widgets of a page that lie on a neighbour, or spill out of their parent."""
    found = []
    for parent in page.findChildren(QWidget):
        if parent.isVisible() and isinstance(parent.layout(), QBoxLayout):
            shown = [c for c in parent.children() if isinstance(c, QWidget) and c.isVisible()]
            found += [c for c in shown if not parent.rect().contains(c.geometry())]
            found += [a for a, b in combinations(shown, 2) if a.geometry().intersects(b.geometry())]
    return found
