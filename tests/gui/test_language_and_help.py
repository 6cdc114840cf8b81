import re

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from eeldesk.gui.dialogs import manual
from eeldesk.gui.look import theme
from eeldesk.project import engine
from eeldesk.system.folders import bundled
from tests.gui.driving import choose, form_row, open_tab
from tests.samples import one_lagoon

PAGES = sorted(bundled("docs").rglob("*.md"))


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
    assert window.manual.browser.source().fileName() == "demography.md"
    assert "Camargue" in window.manual.browser.toPlainText()


def test_the_help_lists_every_page_and_users_pages_exist_in_french():
    docs = bundled("docs")
    listed = {docs / f"{name}.md" for name in manual.PAGES}
    assert {page for page in PAGES if "fr" not in page.relative_to(docs).parts} == listed
    for name in set(manual.PAGES) - set(manual.TECHNICAL_PAGES):
        assert (docs / "fr" / f"{name}.md").exists(), name


@pytest.mark.parametrize("page", [*PAGES, bundled("README.md")], ids=lambda page: page.name)
def test_links_and_images_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
