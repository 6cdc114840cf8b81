"""Filling in a copy of an ICES annex. The small annexes here are invented."""

import datetime as dt
import zipfile

import openpyxl
import pytest
import xlsxwriter

from eeldesk.cli import main
from eeldesk.core.problems import InputError
from eeldesk.project import storage
from eeldesk.project.workspace import Workspace
from eeldesk.reports.ices.checks import faults
from eeldesk.reports.ices.filling import fill_annex
from tests.models.basin.build import ABSENT, EXACT, assessed, basin, habitats, marsh, project

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning:openpyxl")

OURS = ["eel_typ_name", "eel_year", "eel_value", "eel_missvaluequal", "eel_emu_nameshort"]
OURS += ["eel_cou_code", *(f"biom_perc_{each}" for each in ("F", "T", "C", "MO")), "eel_comment"]
THEIRS = ["eel_id", *OURS[:-1], "eel_hty_code", "eel_comment", "eel_datelastupdate"]
UNIT = {"emu_code": "FR_Bret", "covered_f_percent": 100, "absent_habitats": ("T", "C", "MO")}
DAY = dt.datetime(2021, 9, 7)


def brittany(name="=Vilaine", **values):
    """B0 is 1,000 kg, Bbest 600 and Bcurrent 300, in 2010 and 2011."""
    return basin(
        name=name, tables=habitats(marsh()), first_year=2010, **UNIT | ABSENT | EXACT | values
    )


@pytest.fixture(scope="module")
def result():
    return assessed(project(brittany()))


def held(number, name, year, value, unit="FR_Bret"):
    return [
        number,
        name,
        year,
        value,
        None,
        unit,
        unit[:2],
        "100",
        "NP",
        "NP",
        "NP",
        "AL",
        "old",
        DAY,
    ]


def annex(path, kept=(), new=()):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in {
            "existing_kept": [THEIRS, *kept],
            "new_data": [OURS, *new],
            "updated_data": [THEIRS],
            "tr_emu_emu": [["emu_nameshort"], ["FR_Bret"], ["FR_Loir"], ["ES_Astu"]],
        }.items():
            sheet = book.add_worksheet(name)
            sheet.insert_textbox("P2", "The rules")
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def sheet_rows(path, name):
    return [row for row in openpyxl.load_workbook(path)[name].values if any(row)][1:]


def test_rows_are_new_corrected_or_already_held(result, tmp_path):
    kept = [
        held(1, "B0_kg", 0, 1000),
        held(2, "bcurrent_kg", "2010", "300,02"),
        held(3, "bbest_kg", 2010, 650.5),
        held(4, "bbest_kg", 2011, 1, unit="FR_Loir"),
    ]
    kept[0][8:11] = [-1, -1, "-1"]
    theirs, copy = annex(tmp_path / "a.xlsx", kept), tmp_path / "b.xlsx"
    before = theirs.read_bytes()
    assert fill_annex(result, theirs, copy).comparison.same == 2
    assert theirs.read_bytes() == before
    assert [row[:3] for row in sheet_rows(copy, "new_data")] == [
        ("bbest_kg", 2011, 600),
        ("bcurrent_kg", 2011, 300),
        ("b_current_without_stocking_kg", 2010, 300),
        ("b_current_without_stocking_kg", 2011, 300),
    ]
    (corrected,) = sheet_rows(copy, "updated_data")
    assert corrected[:4] == (3, "bbest_kg", 2010, 600) and corrected[-1] == DAY
    assert corrected[-2].startswith("Corrected: eel_value was 650.5.")
    cells = openpyxl.load_workbook(copy)["updated_data"][2]
    assert [cell.column_letter for cell in cells if cell.fill.fgColor.rgb == "FFFFFF00"] == ["D"]


def test_a_colleagues_rows_stay_and_filling_twice_adds_nothing(result, tmp_path):
    typed = [["bbest_kg", 2011, 5, None, "FR_Loir"], ["bbest_kg", 2011, 7, None, "FR_Bret"]]
    theirs = annex(tmp_path / "a.xlsx", new=typed)
    once, twice = tmp_path / "b.xlsx", tmp_path / "c.xlsx"
    assert fill_annex(result, theirs, once).replaced == [("bbest_kg", 2011, "FR_Bret")]
    assert fill_annex(result, once, twice).replaced == []
    rows = sheet_rows(twice, "new_data")
    assert rows == sheet_rows(once, "new_data") and len(rows) == 8
    assert [row[2] for row in rows[:2]] == [5, 600]


def test_no_figure_is_erased_and_no_row_is_guessed(tmp_path):
    no_b0 = brittany().with_tables(habitats(marsh(b0_kg=None)))
    kept = [held(1, "b0_kg", 0, 900), held(2, "bbest_kg", 2010, 1), held(3, "bbest_kg", 2010, 2)]
    filled = fill_annex(assessed(no_b0), annex(tmp_path / "a.xlsx", kept), tmp_path / "b.xlsx")
    assert sheet_rows(tmp_path / "b.xlsx", "updated_data") == []
    said = " ".join(map(str, filled.sentences))
    assert "no figure for b0_kg 0 FR_Bret" in said and "several rows for bbest_kg 2010" in said


def test_not_knowing_a_figure_corrects_no_code(tmp_path):
    no_b0 = assessed(brittany().with_tables(habitats(marsh(b0_kg=None))))
    for code in ("NP", "NC"):
        row = held(1, "b0_kg", 0, None)
        row[4] = code
        filled = fill_annex(no_b0, annex(tmp_path / "a.xlsx", [row]), tmp_path / "b.xlsx")
        assert filled.comparison.corrections == []


def test_the_account_says_when_a_unit_lacks_one_of_its_basins(result, tmp_path):
    def said(result):
        filled = fill_annex(result, annex(tmp_path / "a.xlsx"), tmp_path / "b.xlsx")
        return " ".join(map(str, filled.sentences))

    lacking = assessed(project(brittany(), basin(name="Aulne", **UNIT)))
    assert "for FR_Bret leave out a basin" in said(lacking)
    assert "leave out" not in said(result)


@pytest.mark.parametrize(
    ("basins", "message"),
    [
        ([brittany(emu_code="FR_Brett")], "“FR_Brett” is not among"),
        ([brittany(emu_code="")], "unit code and country"),
        ([brittany(absent_habitats=())], "four habitat types"),
        ([brittany(), brittany("Nalón", emu_code="ES_Astu")], "for one country"),
    ],
)
def test_what_the_working_group_would_refuse_is_not_written(basins, message, tmp_path):
    with pytest.raises(InputError, match=message):
        fill_annex(assessed(project(*basins)), annex(tmp_path / "a.xlsx"), tmp_path / "b.xlsx")
    assert not (tmp_path / "b.xlsx").exists()


@pytest.mark.parametrize(
    "spoil",
    [
        {"eel_value": -1.05},
        {"eel_missvaluequal": "NC"},
        {"eel_value": None},
        {"eel_value": None, "eel_missvaluequal": "NC"},
        {"eel_typ_name": "b0"},
    ],
)
def test_the_checks_refuse_what_the_working_groups_do(spoil):
    row = dict(
        zip(OURS, ["b0_kg", 0, 5.0, None, "FR_Bret", "FR", 100, 0, "NP", "NP", ""], strict=True)
    )
    assert not faults([row]) and faults([row | spoil]) and faults([row, row])


def test_another_file_or_the_annex_itself_is_refused(result, tmp_path):
    theirs, other = annex(tmp_path / "a.xlsx"), tmp_path / "landings.csv"
    other.write_text("year,kg\n2020,5\n")
    with pytest.raises(InputError, match="not Annex 10 or 11"):
        fill_annex(result, other, tmp_path / "b.xlsx")
    with pytest.raises(InputError, match="never changed"):
        fill_annex(result, theirs, theirs)


@pytest.mark.parametrize(
    ("name", "rows"), [("Annex10_Biomass_Indicators", 7), ("Annex11_Mortality_rates", 6)]
)
def test_the_official_annex_keeps_every_other_part(name, rows, shared, tmp_path, capsys):
    theirs, copy = shared(f"data/ices/Eel_Data_Call_{name}.xlsx"), tmp_path / "filled.xlsx"
    storage.save(Workspace(project(brittany())), tmp_path / "p.eeldesk")
    assert main(["run", str(tmp_path / "p.eeldesk"), "--annex", str(theirs), str(copy)]) == 0
    assert f"“new_data”: {rows}." in capsys.readouterr().err
    before, after = zipfile.ZipFile(theirs), zipfile.ZipFile(copy)
    assert before.namelist() == after.namelist()
    (edited,) = (part for part in before.namelist() if before.read(part) != after.read(part))
    assert b"<drawing r:id" in after.read(edited)
    assert len(sheet_rows(copy, "new_data")) == rows
