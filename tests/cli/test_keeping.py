"""``keep`` and ``compare``, and the same from Python."""

import json

import openpyxl
import pytest

import eeldesk
from eeldesk.cli import main
from eeldesk.project import storage
from eeldesk.project.workspace import Workspace
from tests.project.assessments import BBEST, basin, project


def test_keep_then_compare(tmp_path, capsys):
    def printed(*arguments):
        assert main([str(each) for each in arguments]) == 0
        return capsys.readouterr().out

    path, first, again, page = (tmp_path / n for n in ("p.eeldesk", "1.xlsx", "2.xlsx", "3.xlsx"))
    storage.save(Workspace(project()), path)
    assert main(["compare", str(path)]) == 2
    printed("keep", path, "--name", "=2022", "--report", first, "--brief")
    assert main(["keep", str(path), "--name", "=2022"]) == 2
    edited = project(basin(bbest=BBEST | {2021: 460, 2023: 200}))
    storage.save(storage.load(path).with_project(edited), path)

    (listed,) = json.loads(printed("keep", path, "--list", "--json"))["kept"]
    assert listed["results"]["Basin"]["indicators"]["bcurrent_percent"]["value"] == pytest.approx(
        20
    )
    printed("keep", path, "--show", "=2022", "--report", again, "--brief")
    assert again.read_bytes() == first.read_bytes()

    assert "Corrected data" in printed("compare", path)
    change = json.loads(printed("compare", path, "--json", "--report", page))["changes"]["Basin"]
    assert [step["change"] for step in change["steps"]] == pytest.approx([0, 1, -5, 0])
    sheet = openpyxl.load_workbook(page)["What changed"]
    rows = {row[0].value: row for row in list(sheet.iter_rows())[::-1]}
    assert [cell.value for cell in rows["New data"][1:]] == [-5, 16, "2021–2023"]
    assert rows["=2022"][0].data_type == "s"
    assert [cell.value for cell in rows[2021][1:]] == [20, 23, 3]
    assert len(sheet._charts) == 2

    opened = eeldesk.open_project(path)
    changes = eeldesk.compare(opened["Basin"], "=2022")
    assert changes.steps.loc["new_data", "change"] == pytest.approx(-5)
    assert changes.series.loc[2021].tolist() == pytest.approx([20, 23])
    eeldesk.kept(opened)["=2022"].write_report(again)
    assert "Contents" in openpyxl.load_workbook(again).sheetnames
