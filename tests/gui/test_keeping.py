"""Keeping an assessment in the window, and reading it again."""

from eeldesk.gui.pages.changes import ChangeView
from eeldesk.gui.pages.result import ResultView
from eeldesk.project import storage
from tests.project.assessments import BBEST, basin, project


def test_keep_compare_rename_delete_and_undo(window, user, qtbot, tmp_path):
    def names():
        return [each.name for each in session.workspace.kept]

    session, actions = window.session, window.menus.actions
    window.filing.start(project())
    user.buttons.append("Run, then archive")
    user.texts.append("2022")
    actions["keep"].trigger()
    qtbot.waitUntil(lambda: names() == ["2022"], timeout=60_000)
    assert session.unsaved
    assert window.filing.autosave.write()
    assert storage.load(window.filing.autosave._copy.path).kept[0].name == "2022"

    session.edit_project("Edit", project(basin(bbest=BBEST | {2023: 200})), "Basin")
    kept = session.workspace.kept[0]
    window.tree.go_to(kept.id)
    page = window.kept_page
    assert isinstance(page.view, ResultView)
    assert "20" in page.view.glance.line.text()
    page.show_tab("inputs")
    actions["changes"].trigger()
    qtbot.waitUntil(lambda: isinstance(page.view, ChangeView), timeout=60_000)
    steps = page.view.tables[0].model()
    assert [steps.index(3, n).data() for n in (0, 2)] == ["New data", "15"]

    user.files.append(tmp_path / "again.xlsx")
    with qtbot.waitSignal(window.exporting.written, timeout=60_000):
        actions["report"].trigger()
    assert (tmp_path / "again.xlsx").read_bytes() == kept.content("brief")

    user.texts.append("As reported")
    actions["rename"].trigger()
    assert (names(), session.project.name) == (["As reported"], "Project")
    actions["remove"].trigger()
    assert (names(), window.kept_page) == ([], None)
    for expected in (["As reported"], ["2022"], ["2022"], []):
        actions["undo"].trigger()
        assert names() == expected
