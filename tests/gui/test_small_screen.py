"""A 1366×768 screen at 150%, in French, whose words are the longer."""

import pytest
from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QScreen
from PySide6.QtWidgets import QApplication, QPushButton, QScrollArea

from eeldesk.gui import smoke
from eeldesk.gui.data.dialog import ImportDialog
from eeldesk.gui.dialogs.guide import GuideDialog
from eeldesk.project import engine
from tests.gui.driving import choose, is_in_view, open_tab, squeezed
from tests.samples import one_lagoon

#: Without the task bar; and then without a title bar too.
SCREEN, ROOM = QSize(910, 472), QSize(910, 442)


@pytest.fixture
def small(window, monkeypatch):
    monkeypatch.setattr(QScreen, "availableSize", lambda _screen: SCREEN)
    monkeypatch.setattr(QScreen, "availableGeometry", lambda _screen: QRect(0, 0, 910, 472))
    choose(window, "language_fr")
    window.resize(ROOM)
    return window


def fits(window):
    QApplication.processEvents()
    return window.size().boundedTo(ROOM) == window.size()


def cut_buttons(widget):
    """Those that are narrower than their words, or partly hidden where nothing scrolls."""
    scrolled = {
        b for area in widget.findChildren(QScrollArea) for b in area.findChildren(QPushButton)
    }
    return [
        button.text()
        for button in widget.findChildren(QPushButton)
        if button.isVisible()
        and (
            button.width() < button.sizeHint().width()
            or not (button in scrolled or is_in_view(button))
        )
    ]


def test_every_page_fits(small, example, qtbot):
    river = example("river")
    small.session.open(engine.run(river, river.project.id), None)
    for page in smoke.visit_pages(small):
        place = (page.node.kind, page.tab)

        def is_whole(page=page, place=place):
            assert fits(small), place
            assert (cut_buttons(page), squeezed(page)) == ([], []), place

        qtbot.waitUntil(is_whole)  # A plan's projection comes from another thread.


@pytest.mark.parametrize("b0_kg", [None, 1e6], ids=["cannot tell", "not met"])
def test_the_verdict_and_its_chart_need_no_scroll(small, example, qtbot, b0_kg):
    river = example("river")
    small.session.open(river, None)
    basin = river.project.children[0]
    small.session.edit(basin.id, "", lambda node: node.with_values({"b0_kg": b0_kg}))
    small.session.open(engine.run(small.session.workspace, basin.id), None)
    small.tree.go_to(basin.id)
    view = open_tab(small, "results").page.view
    seen = (view.glance.line, view.glance.mortality, view.figures[0].canvas)
    qtbot.waitUntil(lambda: all(map(is_in_view, seen)))
    assert fits(small)


def test_the_import_buttons_are_on_screen(small, monkeypatch, qtbot, tmp_path):
    seen = []

    def look(dialog):
        dialog.show()
        qtbot.waitUntil(lambda: not dialog.busy, timeout=30_000)
        seen.append((fits(dialog), cut_buttons(dialog)))
        dialog.reject()

    monkeypatch.setattr(ImportDialog, "exec", look)
    (path := tmp_path / "glass.csv").write_text("year,value\n2000,1\n2001,many\n")
    small.session.open(one_lagoon(), None)
    page = open_tab(small, "data")
    assert (fits(small), cut_buttons(page)) == (True, [])
    page.import_file(path)
    assert seen == [(True, [])]


def test_the_guide_and_the_help_fit(small):
    guide = GuideDialog(small)
    guide.show()
    for water in guide.waters.values():
        water.click()
        assert (fits(guide), cut_buttons(guide)) == (True, [])
    small.show_help()
    assert fits(small.manual)
