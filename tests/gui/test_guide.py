"""The New assessment guide, and a river officer's way from four spreadsheets to the report."""

import itertools

import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from eeldesk.core.table import Table
from eeldesk.gui.data.dialog import ImportDialog
from eeldesk.gui.dialogs.guide import GuideDialog
from eeldesk.models import guidance
from eeldesk.project import engine
from eeldesk.project.workspace import Workspace
from installer.examples import river
from tests.gui.driving import choose, click, finish, open_tab

#: In the system's dialog: the file, then Open or Save.
CLICKS_A_FILE = 2


def spreadsheets(folder):
    """The example as an agency might keep it. The survey is one sheet, with a row for each fish."""
    tables = river.tables()
    eels = {
        name: [eel["length"] for eel in rows]
        for name, rows in itertools.groupby(tables["eels"].rows(), lambda eel: eel["operation"])
    }
    survey = [["Station", "Reach", "Date", "Area fished (m²)", "Pass", "Species", "Length (mm)"]]
    for op in tables["operations"].rows():
        visit = [op[name] for name in ("site", "reach", "date", "area_m2")]
        for n, mm in enumerate(eels.get(op["operation"], ())):
            survey.append([*visit, 1 + (n >= op["pass1"]), "Eel", mm])
        survey.append([*visit, 2, "Brown trout", 150])
    kg = tables["landings"].cells("kg")
    sheets = {
        "operations": survey,
        "reaches": [
            ["Reach", "Wetted area (ha)", "Dam below", "Same as"],
            *(list(row.values()) for row in tables["reaches"].rows()),
        ],
        "dams": [
            ["Dam", "Next dam", "Mortality (%)", "Intake (%)"],
            *(row[:4] for row in river.DAMS),
        ],
        "landings": [
            ["Year", "Yellow (kg)", "Silver (kg)"],
            *zip(river.YEARS, kg[::2], kg[1::2], strict=True),
        ],
    }
    for name, rows in sheets.items():
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(folder / f"{name}.xlsx")
    return {name: folder / f"{name}.xlsx" for name in sheets}


class Officer:
    """Counts clicks, and presses Import in each dialog that asks nothing."""

    def __init__(self, window, user):
        self.clicks, self.asked, self._user = 0, [], user
        self._timer = QTimer(window, interval=20)
        self._timer.timeout.connect(self._import)
        self._timer.start()

    def click(self, widget):
        self.clicks += 1
        click(widget)

    def tick(self, box):
        self.clicks += 1
        assert box.isVisible()
        QTest.mouseClick(box, Qt.MouseButton.LeftButton, pos=QPoint(8, box.height() // 2))
        assert box.isChecked()

    def pick(self, path):
        self.clicks += CLICKS_A_FILE
        self._user.files.append(path)

    def _import(self):
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ImportDialog) and not dialog.busy:
            if dialog.import_button.isEnabled():
                self.click(dialog.import_button)
            else:
                self.asked += [str(q.text) for q in dialog.outcome.reading.open_questions]
                self.asked += [str(problem.text) for problem in dialog.outcome.problems]
                dialog.reject()


def test_four_spreadsheets_to_the_report_in_20_clicks(
    window, user, qtbot, tmp_path, monkeypatch, example
):
    officer, files = Officer(window, user), spreadsheets(tmp_path)

    def fill_in(guide):
        guide.show()
        officer.tick(guide.waters["river"])
        assert "once you give the pristine escapement (B0)" in guide.outlook.text()
        panel = guide.panels["river"]
        for name, path in files.items():
            officer.pick(path)
            officer.click(panel.buttons[name])
        assert officer.asked == []
        officer.click(panel.b0)
        QTest.keyClicks(panel.b0, "40")
        assert "ticked as absent: Glass eel fishing, Water intakes." in guide.outlook.text()
        officer.click(guide.create_button)
        return guide.result()

    monkeypatch.setattr(GuideDialog, "exec", fill_in)
    officer.click(window.welcome.guide_button)
    finish(qtbot, window)
    basin = window.page.node
    result = window.session.workspace.result(basin.id)
    assert (basin.kind, window.page.tab, result.verdict.state) == ("basin", "results", "not_met")
    officer.pick(tmp_path / "report.xlsx")
    officer.click(window.menus.tools.widgetForAction(window.menus.actions["report"]))
    finish(qtbot, window)
    assert officer.clicks <= 20
    first_page = openpyxl.load_workbook(tmp_path / "report.xlsx").worksheets[0]
    assert any("Target not met" in str(cell.value) for row in first_page.rows for cell in row)

    shipped = example("river")
    # The example has tables that the guide was not given.
    others = dict.fromkeys(("counts", "silver_eels", "stocking"), Table())
    same_data = shipped.project.children[0].children[0].with_tables(others)
    shipped = shipped.with_project(shipped.project.updated(same_data))
    same = engine.run(shipped, shipped.project.children[0].id).result(
        shipped.project.children[0].id
    )
    assert result.indicator("bcurrent_kg").value == pytest.approx(
        same.indicator("bcurrent_kg").value
    )


def test_one_import_fills_both_tables_and_feeds_the_length_analysis(window, user, tmp_path):
    officer = Officer(window, user)
    click(window.welcome.empty_button)
    window.structure.add("river")
    open_tab(window, "data").import_file(spreadsheets(tmp_path)["operations"])
    assert officer.asked == []
    expected = {name: len(river.tables()[name]) for name in ("operations", "eels")}
    assert {name: len(table) for name, table in window.page.node.tables.items()} == expected
    choose(window, "undo")
    assert window.page.node.tables == {}
    choose(window, "redo")
    window.structure.add("lengths")
    click(open_tab(window, "data").loan_buttons[0])
    data = window.page.data
    assert (len(data.editor.table), window.page.node.tables) == (expected["eels"], {})
    data.editor.clear()
    assert window.page.node.follows
    assert not window.session.workspace.problems(window.page.node_id)
    click(open_tab(window, "data").loan_buttons[0])
    assert (len(window.page.node.tables["lengths"]), window.page.node.follows) == (
        expected["eels"],
        {},
    )
    assert not window.session.workspace.problems(window.page.node_id)


def test_every_choice_says_what_it_gives_and_opens_on_what_it_lacks(window):
    guide = GuideDialog(window)
    for name, water in guidance.WATERS.items():
        guide.waters[name].click()
        for held in (c for n in (1, 2) for c in itertools.combinations(water.holdings, n)):
            for kind, tick in guide.ticks.items():
                tick.setChecked(kind in held)
            weighed = bool({"river", "demography", "basin"} & set(held))
            assert ("No verdict" in guide.outlook.text()) != weighed
            assert guide.create_button.isEnabled()
            project = guide.project()
            waiting = guide.first_to_fill(project)
            assert Workspace(project).problems(waiting.id), held


def test_a_typed_area_will_do_and_the_lengths_are_not_a_second_habitat(window):
    guide = GuideDialog(window)
    guide.waters["river"].click()
    guide.ticks["lengths"].click()
    guide.absent["turbines"].click()
    guide.panels["river"].figure.setText("many")
    assert not guide.create_button.isEnabled()
    guide.panels["river"].figure.setText("3116,5")
    (basin,) = guide.project().children
    lengths, stock = basin.children
    assert stock.tables["reaches"].cells("area_ha") == (3116.5,)
    assert basin.member_values == {lengths.id: {"counted": False}}
    assert basin.values == {"absent_impacts": ("turbines",)}


def test_an_impact_that_the_data_cover_is_not_offered(window):
    guide = GuideDialog(window)
    guide.waters["river"].click()
    assert guide.absent["barriers"].isHidden() and not guide.absent["turbines"].isHidden()
    assert guide.absent["turbines"].text() == "No turbine"
    assert not guide.only_a_check.isHidden()
    guide.ticks["river"].setChecked(False)
    assert guide.only_a_check.isHidden()
