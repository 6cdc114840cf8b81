"""Copied text stays text in a spreadsheet, and comes back as it was."""

import csv
import io

import pytest
from PySide6.QtWidgets import QApplication

from eeldesk.core.result import ResultColumn, ResultTable
from eeldesk.gui.pages.result_table import ResultTableView
from eeldesk.importing.values.cells import guarded, unguarded

CASES = {
    "=1+1": "'=1+1",
    "+A1": "'+A1",
    "-A1": "'-A1",
    "@A1": "'@A1",
    "'=1": "''=1",
    "-1.5": "-1.5",
    '"=1+1"': '"=1+1"',
    "'t Zand": "'t Zand",
}


@pytest.mark.parametrize(("text", "written"), CASES.items())
def test_the_guard_comes_off_on_import(text, written):
    assert guarded(text) == written
    assert unguarded(written) == text


def test_a_copied_result_follows_the_same_rule(qtbot):
    column = ResultColumn(name="site", label="=Site", cells=[*CASES, -2.5], kind="text")
    view = ResultTableView(ResultTable(name="sites", title="Sites", columns=(column,)))
    qtbot.addWidget(view)
    view.copy(everything=True)
    rows = csv.reader(io.StringIO(QApplication.clipboard().text()), delimiter="\t")
    assert [cell for (cell,) in rows] == ["'=Site", *CASES.values(), "-2.5"]
