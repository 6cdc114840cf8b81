"""Seeded random use of the real window ends with no exception and a project that reopens equal."""

import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from eeldesk.gui.forms.editors import ChoiceEditor, TextEditor
from eeldesk.project import storage
from tests.gui.driving import finish, type_into
from tests.samples import linked

TYPED = ("0", "1", "0,5", "12", "-3", "2005", "1e9", "1e-9", "", "abc", "=1+1")
ACTIONS = (
    *("undo", "undo", "redo", "run", "run", "run_all", "cancel", "save", "duplicate", "remove"),
    *("rename", "add_scenario", "add_basin", "add_demography", "add_lengths", "add_estuary"),
)


class Walk:
    def __init__(self, window, user, qtbot, seed):
        self.window, self.user, self.qtbot, self.random = window, user, qtbot, random.Random(seed)

    def visible(self, kind):
        found = [w for w in self.window.page.findChildren(kind) if w.isVisible() and w.isEnabled()]
        return self.random.choice(found) if found else None

    def menu(self):
        self.user.texts = [self.random.choice(("A", "<i>b", "=c", "d/e"))]
        self.window.menus.actions[self.random.choice(ACTIONS)].trigger()

    def move(self):
        node = self.random.choice(list(self.window.session.project.walk()))
        self.window.tree.go_to(node.id)
        self.window.page.show_tab(self.random.choice(self.window.page.tab_names))

    def type(self):
        self.window.page.show_tab(self.random.choice(("parameters", "scenarios")))
        if editor := self.visible(TextEditor):
            type_into(editor.line, self.random.choice(TYPED), enter=self.random.random() < 0.8)

    def pick(self):
        if editor := self.visible(ChoiceEditor):
            QTest.keyClick(editor.combo, self.random.choice((Qt.Key.Key_Down, Qt.Key.Key_Up)))

    def add_measure(self):
        if "scenarios" in self.window.page.tab_names:
            self.window.page.show_tab("scenarios")
            tab = self.window.page.scenarios
            tab.fill_measure_menu()
            action = self.random.choice(tab.measure_menu.actions())
            (self.random.choice(action.menu().actions()) if action.menu() else action).trigger()

    def edit_cell(self):
        self.window.page.show_tab("data")
        view = self.window.page.data.grid if self.window.page.tab == "data" else None
        if view and (model := view.model()).rowCount():
            place = [self.random.randrange(n) for n in (model.rowCount(), model.columnCount())]
            model.setData(model.index(*place), self.random.choice(TYPED))

    def wait(self):
        finish(self.qtbot, self.window)

    def step(self):
        moves = (
            self.menu,
            self.move,
            self.type,
            self.pick,
            self.add_measure,
            self.edit_cell,
            self.wait,
        )
        self.random.choices(moves, weights=(8, 3, 4, 1, 2, 2, 1))[0]()
        QApplication.processEvents()


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_random_walk(window, user, qtbot, tmp_path, seed):
    path = tmp_path / "walk.eeldesk"
    storage.save(start := linked(), path)
    window.filing.open(path)
    walk = Walk(window, user, qtbot, seed)
    for _ in range(120):
        walk.step()
    walk.wait()
    assert window.filing.save()
    ended, reopened = window.session.workspace, storage.load(path)
    assert reopened.project == ended.project != start.project
    assert reopened.results == ended.results
    assert all(reopened.state(n.id) == ended.state(n.id) for n in ended.project.walk())
    window.session.history.setIndex(0)
    assert window.session.project == start.project
