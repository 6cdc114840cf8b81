import doctest
import json
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import eeldesk
from eeldesk import cli
from eeldesk.project import examples, storage
from eeldesk.system.folders import bundled


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "projects").mkdir()
    return shutil.copy(bundled("projects", "river.eeldesk"), tmp_path / "projects/river.eeldesk")


@pytest.fixture
def project(path):
    return eeldesk.open_project(path)


def test_the_examples_of_the_manual_run_as_printed(path):
    page = bundled("docs", "python.md")
    failed, tried = doctest.testfile(
        str(page), module_relative=False, encoding="utf-8", optionflags=doctest.ELLIPSIS
    )
    assert (failed, tried > 20) == (0, True)
    assert (path.parent.parent / "river.xlsx").stat().st_size > 10_000
    assert all(f"`{name}" in page.read_text(encoding="utf-8") for name in eeldesk.__all__)


def test_the_import_loads_no_library_and_the_interface_no_qt():
    code = """
import sys, eeldesk
assert not {"numpy", "pandas", "pydantic", "eeldesk.core"} & set(sys.modules)
from eeldesk import *
assert open_project("projects/river.eeldesk").models and "run" in dir(eeldesk)
assert not {"PySide6", "pyqtgraph", "numba"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True, cwd=bundled())


def test_a_script_gets_the_figures_of_the_command_line(path, project, capsys):
    assert cli.main(["run", str(path), "--only", "River", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)["results"]["Invented basin/River"]
    results = eeldesk.run(project["River"])
    assert (results.answer, results.verdict) == (printed["answer"], printed["verdict"])
    assert list(results.tables) == list(printed["tables"])
    for name, indicator in printed["indicators"].items():
        value = results.indicators.loc[name, "value"]
        assert pd.isna(value) if indicator["value"] is None else value == indicator["value"]
    for name, rows in printed["tables"].items():
        numbers = pd.DataFrame(rows).select_dtypes("number")
        pd.testing.assert_frame_equal(results.tables[name][numbers.columns], numbers)


@pytest.mark.parametrize("example", examples.examples(), ids=lambda each: each.path.stem)
def test_putting_back_every_table_and_parameter_changes_no_input(example, tmp_path):
    before, project = storage.load(example.path).project, eeldesk.open_project(example.path)
    for address, node in zip(project.models, list(before.walk())[1:], strict=True):
        model, parameters = project[address], project[address].parameters
        model.set(**parameters)
        assert model.parameters == parameters
        for name in node.tables:
            model.set_table(name, model.table(name))
    project.save(tmp_path / "again.eeldesk")
    after = storage.load(tmp_path / "again.eeldesk").project
    assert [node.tables for node in after.walk()] == [node.tables for node in before.walk()]


def test_invented_figures_stay_marked_and_those_of_a_file_are_not(path, project, tmp_path):
    river = project["River"]
    river.set_table("dams", pd.DataFrame(river.table("dams").to_dict()).assign(rack_cost=1))
    (tmp_path / "own.csv").write_text("year,stage,kg\n2023,yellow,12\n")
    river.set_table("landings", eeldesk.read_table("own.csv", "river.landings"))
    project.save()
    tables = list(storage.load(path).project.walk())[-1].tables
    assert (tables["dams"].origin.standing, tables["landings"].origin.standing) == (
        "illustrative",
        "user",
    )


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"efficency": 0.5}, "Did you mean “efficiency”"),
        ({"efficiency": 7}, "efficiency: 7 is too large"),
        ({"efficiency": float("nan")}, "not a number"),
        ({"efficiency": {}}, "not a possible value"),
        ({"mean_years": 2.5}, "not a whole number"),
        ({"seed": -1}, "seed: -1 is too small"),
    ],
)
def test_a_bad_value_is_named_and_changes_nothing(project, values, message):
    river = project["River"]
    before = river.parameters
    with pytest.raises(eeldesk.InputError, match=message):
        river.set(b0_kg_ha=np.float64(9), **values)
    assert river.parameters == before


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda p: p["Rivre"], "model: “Rivre” is not one of"),
        (lambda p: p["River"].table("dam"), "Did you mean “dams”"),
        (lambda p: eeldesk.run(p, "fly"), "task: “fly”"),
        (lambda p: eeldesk.write_report(p, "report.pdf"), "must end in .xlsx"),
        (lambda p: p["River"].set_table("dams", pd.DataFrame({"weir": ["A"]})), "“weir”"),
        (lambda p: p["River"].set_table("dams", pd.DataFrame(), sheet="A"), "only to a file"),
        (lambda p: eeldesk.read_table("absent.csv", "river.dams"), "absent.csv"),
        (lambda p: eeldesk.read_table("a.csv", "river.dams", shet=1), "Did you mean “sheet”"),
        (lambda p: eeldesk.read_table("a.csv", "river.eels", unit="cm"), "Write unit={"),
        (lambda p: eeldesk.read_table("a.csv", "river.dams", unit={"x": "cm"}), "unit: “x”"),
    ],
)
def test_a_bad_argument_is_named(project, act, message):
    with pytest.raises(eeldesk.InputError, match=message):
        act(project)


def test_a_model_that_cannot_run_stops_the_script(project):
    project["River"].set_table("operations", pd.DataFrame())
    with pytest.raises(eeldesk.InputError, match="eeldesk, River: "):
        eeldesk.run(project["Invented basin"])


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_answers_about_a_column_apply_and_assumptions_are_warned_of(tmp_path):
    file = tmp_path / "landings.csv"
    file.write_text("Year;Catch\n2022;2\n2023;3\nTotal;5\n")
    with pytest.raises(eeldesk.InputError, match=r"fill={'stage': '…'}"):
        eeldesk.read_table(file, "river.landings", unit={"kg": "t"})
    with pytest.warns(UserWarning, match=r"landings\.csv: .*[Tt]otal"):
        frame = eeldesk.read_table(
            file, "river.landings", unit={"kg": "t"}, fill={"stage": "silver"}
        )
    assert frame["kg"].tolist() == [2000, 3000]


def test_a_colleagues_save_is_not_overwritten(path, project):
    colleague = eeldesk.open_project(path)
    for value in (7, 8):
        colleague["River"].set(b0_kg_ha=value)
        colleague.save()
    with pytest.raises(eeldesk.FileError, match="changed by someone else"):
        project.save()
    assert eeldesk.open_project(path)["River"].parameters["b0_kg_ha"] == 8


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_one_sheet_fills_both_the_operations_and_the_eels(project, tmp_path):
    rows = [f"{site},Lorvane,2023-09-11,200,1,{mm}" for site in "AB" for mm in (250, 310, 420)]
    file = tmp_path / "fish.csv"
    file.write_text("\n".join(["Site,Reach,Date,Area (m2),Pass,Length (mm)", *rows]))
    river = project["River"]
    river.set_table("operations", file)
    assert river.table("operations")["site"].tolist() == ["A", "B"]
    assert river.table("eels")["length"].tolist() == [250, 310, 420] * 2
    pd.testing.assert_frame_equal(eeldesk.read_table(file, "river.eels"), river.table("eels"))


def test_a_column_in_the_index_is_kept(project):
    basin = project["Invented basin"]
    marsh = pd.DataFrame({"habitat": ["Marsh"], "year": [2003], "bbest_kg": [500.0]})
    for frame in (marsh.set_index("year"), marsh.groupby(["habitat", "year"]).sum()):
        basin.set_table("habitats", frame)
        assert basin.table("habitats").to_dict("list") == marsh.to_dict("list")


def test_a_choice_may_be_given_as_errors_list_it(project):
    landings = pd.DataFrame({"year": 2020, "stage": ["Yellow", "glass eel", "silver"], "kg": 5})
    project["River"].set_table("landings", landings)
    assert list(project["River"].table("landings")["stage"]) == ["yellow", "glass", "silver"]


def test_a_project_is_not_saved_over_a_file_of_data(project, tmp_path):
    data = tmp_path / "landings.csv"
    data.write_text("Year,kg\n")
    with pytest.raises(eeldesk.InputError, match="must end in"):
        project.save(data)
    assert data.read_text() == "Year,kg\n"


def test_a_project_holds_every_name_that_finds_a_model(project):
    assert ("River" in project, "Lake" in project) == (True, False)


@pytest.mark.parametrize("years", [range(2022, 2024), np.array([2022, 2023])])
def test_any_list_of_values_can_be_kept(tmp_path, years):
    file = tmp_path / "landings.csv"
    file.write_text("Year,Stage,Catch (kg)\n2021,yellow,1\n2022,yellow,2\n2023,yellow,3\n")
    with pytest.warns(UserWarning, match="Only these"):
        kept = eeldesk.read_table(file, "river.landings", keep={"Year": years})
    assert list(kept["kg"]) == [2, 3]
