"""The reports of a real basin, from the window's menu."""

import openpyxl

from eeldesk.core.table import Origin, Table
from eeldesk.gui.pages.parameters import ParametersTab
from eeldesk.project import engine
from eeldesk.project.workspace import Workspace
from tests import samples
from tests.gui.driving import choose, finish
from tests.reports.test_workbook import words


def test_the_default_is_the_brief_report_with_the_search_run_again(window, user, qtbot, tmp_path):
    columns = {"b0_kg": [4000], "bbest_kg": [3800], "survival_percent": [20], "route": ["through"]}
    habitats = Table.of(Origin(standing="user"), habitat=["Marsh"], year=[2020], **columns)
    project = samples.project_of(tables={"habitats": habitats})
    workspace = engine.run(Workspace(project), "basin", "search")
    window.session.open(samples.edited(workspace, "basin", turbine_percent=5.0), None, False)

    user.buttons, user.files = ["Run, then export"], [tmp_path / "a.xlsx", tmp_path / "b.xlsx"]
    for action in ("report", "full"):
        choose(window, action)
        finish(qtbot, window)
    brief, full = (openpyxl.load_workbook(tmp_path / name) for name in ("a.xlsx", "b.xlsx"))
    assert ("Parameters" in brief, "Parameters" in full) == (False, True)

    result = window.session.workspace.result("basin")
    assert result.verdict.state == "not_met"
    assert str(result.headline) in words(brief["Summary"])
    assert str(result.headline) in words(full["Summary"])
    assert [len(brief[name]._charts) for name in ("Summary", "Losses", "Evidence")] == [1, 1, 1]
    assert str(window.session.workspace.result("basin", "search").winner.name) in words(
        brief["Plans"]
    )
    assert all(f"\n({item}) " in words(brief["Article 9"]) for item in "abcd")
    assert "What to measure next" in words(brief["Evidence"])


def test_a_basin_that_is_done_is_exported_with_no_question(window, user, qtbot, tmp_path):
    habitats = Table.of(habitat=["Marsh"], b0_kg=[4000], bbest_kg=[3800], survival_percent=[20])
    project = samples.project_of(tables={"habitats": habitats})
    window.session.open(engine.run(Workspace(project), "basin"), None, False)
    user.buttons, user.files = [], [tmp_path / "a.xlsx"]
    choose(window, "report")
    finish(qtbot, window)
    assert window.session.workspace.is_current(project.id)
    assert "NO RESULT" not in words(openpyxl.load_workbook(tmp_path / "a.xlsx")["Summary"])


def test_the_project_is_signed_under_its_parameters(window, qtbot):
    window.session.open(samples.one_lagoon(), None, False)
    qtbot.addWidget(tab := ParametersTab(window.session, window.session.project))
    tab.refresh()
    tab.general.edited.emit("prepared_by", "Eel unit")
    assert window.session.project.prepared_by == "Eel unit"
    tab.shutdown()
