from eeldesk.project import storage
from eeldesk.project.workspace import Workspace
from tests.models.basin.build import project
from tests.reports.test_ices_annex import annex, brittany, held, sheet_rows


def test_the_annex_is_filled_in_after_a_run_and_the_user_is_told_what_it_holds(
    window, user, qtbot, tmp_path
):
    storage.save(Workspace(project(brittany())), tmp_path / "p.eeldesk")
    window.filing.open(tmp_path / "p.eeldesk")
    theirs = annex(tmp_path / "a.xlsx", [held(3, "bbest_kg", 2010, 650)])
    user.files += [theirs, tmp_path / "b.xlsx"]
    window.menus.actions["annex"].trigger()
    qtbot.waitUntil(lambda: bool(user.messages), timeout=30_000)
    assert "“new_data”: 6." in user.messages[0] and "“updated_data”: 1." in user.messages[0]
    assert sheet_rows(tmp_path / "b.xlsx", "updated_data")[0][3] == 600
