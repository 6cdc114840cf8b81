"""The main job, from an empty project to the report and back, through the real widgets."""

import openpyxl
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from eeldesk.gui.data.dialog import ImportDialog
from eeldesk.models.demography.inputs import camargue
from tests.gui.driving import choose, click, finish, form_row, open_tab, type_into


def agency_workbook(path):
    """The Camargue glass eel series as an agency might keep it."""
    book, series = openpyxl.Workbook(), camargue.TABLES["recruitment"].columns
    book.active.append(["Suivi des civelles, étang du Vaccarès"])
    book.active.append([])
    book.active.append(["Année", "Observateur", "CPUE"])
    for year, value in zip(series["year"], series["value"], strict=True):
        book.active.append([year, "station", str(value).replace(".", ",")])
    book.save(path)
    return path


def accept_import_when_ready(window):
    def poll():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ImportDialog) and not dialog.busy:
            timer.stop()
            if dialog.import_button.isEnabled():
                click(dialog.import_button)
            else:
                dialog.reject()

    timer = QTimer(window)
    timer.timeout.connect(poll)
    timer.start(20)
    return timer


def paste(window, qtbot, name):
    columns = camargue.TABLES[name].columns
    rows = [columns, *zip(*columns.values(), strict=True)]
    QApplication.clipboard().setText("".join("\t".join(map(str, row)) + "\r\n" for row in rows))
    window.page.data.reveal(name)
    timer = accept_import_when_ready(window)
    QTest.keyClick(window.page.data.grid, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    qtbot.waitUntil(lambda: name in window.page.node.tables, timeout=30_000)
    timer.stop()


def test_from_an_empty_project_to_the_report_and_back(open_window, user, qtbot, tmp_path):
    window = open_window()
    click(window.welcome.empty_button)
    click(window.page.overview.add_buttons["basin"])
    user.texts = ["=1+1"]
    choose(window, "rename")
    click(window.page.overview.add_buttons["demography"])
    lagoon = window.page.node_id
    assert window.session.state(lagoon) == "needs_data"

    user.files = [agency_workbook(tmp_path / "civelles été.xlsx")]
    accept_import_when_ready(window)
    click(open_tab(window, "data").editor.import_button)
    imported = window.page.node.tables["recruitment"]
    assert imported.cells("value") == camargue.TABLES["recruitment"].cells("value")
    paste(window, qtbot, "effort")
    paste(window, qtbot, "gates")
    assert window.session.state(lagoon) == "ready"

    type_into(form_row(window, "turbine_mortality").editor.line, "10,0")
    scenarios = open_tab(window, "scenarios")
    click(scenarios.set_buttons[0])
    click(scenarios.add_button)
    scenarios.fill_measure_menu()
    scenarios.measure_menu.actions()[0].trigger()
    type_into(scenarios.cards[0].form.rows["change"].editor.line, "50")

    click(window.page.run_button)
    finish(qtbot, window)
    view = window.page.results.page.view
    result = view.result
    view.show_sheet("charts")
    qtbot.waitUntil(lambda: len(view.figures) == len(result.figures) > 3, timeout=30_000)
    # The independent value is 4.93 kg/ha, of which the turbines now take a tenth.
    assert result.indicator("escapement_kg_ha").value == pytest.approx(0.9 * 4.93, rel=0.03)
    assert result.verdict.state == "not_met"
    shares = result.table("scenarios").cells("percent_of_pristine")
    historical, unfished, french_plan, pristine, halved = shares
    assert historical < french_plan < 40 < unfished < pristine == pytest.approx(100)
    assert historical < halved < unfished

    report, saved = tmp_path / "plan.xlsx", tmp_path / "Camargue.eeldesk"
    user.buttons, user.files = ["Run, then export"], [report, saved]
    choose(window, "full")
    finish(qtbot, window)
    cells = [c for sheet in openpyxl.load_workbook(report) for row in sheet.rows for c in row]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}
    numbers = [cell.value for cell in cells if cell.data_type == "n"]
    assert pytest.approx(result.indicator("escapement_kg_ha").value) in numbers

    choose(window, "save")
    project = window.session.project
    assert window.close()

    window = open_window()
    window.menus.fill_recent()
    window.menus.recent.actions()[0].trigger()
    assert window.session.project == project
    assert {window.session.state(node.id) for node in project.walk()} == {"done"}
    assert window.page.results.page.view.result == result
