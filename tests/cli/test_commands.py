import csv
import json

import openpyxl
import pytest

from eeldesk.cli import main
from eeldesk.models.demography.inputs import camargue
from eeldesk.project import storage
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.system.folders import bundled
from tests.samples import lagoon, project_of

CAMARGUE = str(bundled("projects", "camargue.eeldesk"))


@pytest.fixture
def quick(tmp_path):
    arguments = ["quick", "demography"]
    for name in ("recruitment", "effort", "gates"):
        columns, path = camargue.TABLES[name].columns, tmp_path / f"{name} é.csv"
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows([list(columns), *zip(*columns.values(), strict=True)])
        arguments += ["--table", f"{name}={path}"]
    return arguments


def test_quick_prints_one_json_object_and_warns_on_standard_error(quick, capsys):
    assert main([*quick, "--json"]) == 0
    output = capsys.readouterr()
    printed = json.loads(output.out)
    found = printed["indicators"]["escapement_kg_ha"]
    assert found.pop("low") < found["value"] < found.pop("high")
    assert found == {"value": pytest.approx(4.93, rel=0.03), "unit": "kg/ha"}
    assert printed["tables"]
    assert printed["warnings"]
    assert all(warning in output.err for warning in printed["warnings"])


def test_quick_saves_what_it_ran(quick, tmp_path, capsys):
    project, report = tmp_path / "p.eeldesk", tmp_path / "r.xlsx"
    flags = ["--set", "q_yellow=0", "--set", "q_silver=0,0", "--seed", "7", "--json"]
    assert main([*quick, *flags, "--save", str(project), "--report", str(report)]) == 0
    assert json.loads(capsys.readouterr().out)["indicators"]["yield_kg_ha"]["value"] == 0
    workspace = storage.load(project)
    model = workspace.project.children[0].children[0]
    assert (model.seed, workspace.state(model.id)) == (7, "done")
    assert len(openpyxl.load_workbook(report).sheetnames) > 3


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--set", "roh=1"], "Did you mean “rho”?"),
        (["--set", "rho=-1"], "--set rho: -1 is too small"),
        (["--set", "rho"], "NAME=VALUE"),
        (["--task", "fly"], "--task"),
        (["--seed", "-3"], "--seed"),
        (["--table", "survey=absent.csv"], "absent.csv"),
        (["--report", "report.txt"], ".xlsx"),
    ],
)
def test_bad_input_exits_2_and_says_why(quick, capsys, flags, message):
    assert main([*quick, *flags]) == 2
    assert message in capsys.readouterr().err


def test_a_bad_cell_is_named_by_file_row_and_column(tmp_path, capsys):
    path = tmp_path / "series.csv"
    path.write_text("year,value\n2000,1\n2001,-4\n2002,3\n")
    assert main(["read", str(path), "--as", "demography.recruitment"]) == 2
    error = capsys.readouterr().err
    assert all(part in error for part in ("series.csv", "row 3", "value"))


def test_run_reports_each_model_and_leaves_the_project_alone(capsys):
    before = bundled("projects", "camargue.eeldesk").read_bytes()
    assert main(["run", CAMARGUE, "--json"]) == 0
    results = json.loads(capsys.readouterr().out)["results"]
    assert [each["kind"] for each in results.values()] == ["project", "basin", "demography"]
    assert bundled("projects", "camargue.eeldesk").read_bytes() == before


def test_run_exports_the_ices_rows(tmp_path):
    assert main(["run", CAMARGUE, "--export", f"ices_annex_10={tmp_path / 'a.xlsx'}"]) == 0
    rows = list(openpyxl.load_workbook(tmp_path / "a.xlsx")["new_data"].values)
    assert {row[0] for row in rows} >= {"eel_typ_name", "b0_kg", "bbest_kg", "bcurrent_kg"}


def test_run_only_one_model_of_a_project_that_cannot_run_whole(tmp_path, capsys):
    path = tmp_path / "p.eeldesk"
    storage.save(Workspace(project_of(lagoon(), Node.new("lengths", "River"))), path)
    assert main(["run", str(path), "--only", "Lagoon", "--json"]) == 0
    assert list(json.loads(capsys.readouterr().out)["results"]) == ["Basin/Lagoon"]
    assert main(["run", str(path)]) == 2
    assert "River" in capsys.readouterr().err
