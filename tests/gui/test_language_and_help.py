import re

from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtTest import QTest

from eeldesk.core.text import Text
from eeldesk.gui.dialogs import manual
from eeldesk.gui.look import theme
from eeldesk.models import registry
from eeldesk.project import engine
from tests.gui.driving import choose, form_row, open_tab
from tests.samples import one_lagoon


def test_changing_language_and_theme_keeps_the_work_and_translates_its_results(window):
    window.session.open(engine.run(one_lagoon(), "Lagoon"), None)
    window.session.edit("project", "", lambda node: node.replace(name="Renamed"))
    choose(window, "language_fr")
    choose(window, "theme_dark")
    assert theme.is_dark()
    assert window.page.run_button.text() == "Calculer"
    assert re.search(r"\d,\d+\s% de son échappement", window.page.results.page.view.answer.text())
    assert form_row(window, "rho").editor.line.text() == "0,00205"
    choose(window, "undo")
    assert window.session.project.name == "Project"


def test_f1_opens_the_page_about_what_is_on_screen(window, qtbot):
    window.session.open(one_lagoon(), None)
    open_tab(window, "parameters")
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    QTest.keyClick(window.tree, Qt.Key.Key_F1)
    assert window.manual.browser.source().fileName() == "lagoon.md"
    assert "Camargue" in window.manual.browser.toPlainText()


def test_a_link_opens_its_page_at_its_heading(window):
    window.show_help()
    dialog, browser = window.manual, window.manual.browser
    assert browser.source().fileName() == "README.md"
    browser.anchorClicked.emit(QUrl("models/river.md"))
    assert browser.source().path().endswith("models/river.md")
    browser.anchorClicked.emit(QUrl("../reading-the-verdicts.md#how-sure-is-the-figure"))
    assert dialog.contents.currentItem().text() == "Reading the verdicts"
    assert browser.cursorForPosition(QPoint(30, 8)).block().text() == "How sure is the figure?"


def test_every_model_has_a_page_in_each_part_of_the_manual():
    for kind in (*registry.MODELS, registry.BASIN):
        assert manual.page_about(kind, "parameters") in manual.GUIDE
        assert f"models/{kind}" in manual.METHODS


def test_a_message_saved_by_a_released_version_keeps_its_french(window):
    choose(window, "language_fr")
    assert str(Text(id="Lifetime human mortality (ΣA)")) == "Mortalité anthropique cumulée (ΣA)"
