"""Public data and the ICES workbooks, read into the models' own tables and checked with pandas."""

import datetime as dt
import io

import openpyxl
import pandas as pd
import pytest

from tests.importing.samples import asked, faults, reading_of, rows_of, said
from tests.importing.samples import spec_of as spec

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning:openpyxl")
OBSERVATIONS, RECRUITS = spec("recruitment.observations"), spec("demography.recruitment")


def valued(reading):
    return {row[:2]: row[2] for row in rows_of(reading) if row[2] is not None}


@pytest.mark.parametrize(
    ("path", "table"),
    [
        *(
            (f"data/{area}/{name}.csv", f"recruitment.{name}")
            for area in ("france", "europe")
            for name in ("catchments", "series", "observations")
        ),
        *(
            (f"examples/camargue/{name}.csv", f"demography.{name}")
            for name in ("recruitment", "effort", "gates", "survey")
        ),
        ("data/somme/silver_eel_length_weight.csv", "demography.fish"),
        ("data/vilaine/water_temperature_2008.csv", "estuary.environment"),
        ("data/vilaine/yellow_eel_lengths_2013.csv", "lengths.lengths"),
    ],
)
def test_tidy_files_import_as_they_are(shared, path, table):
    reading = reading_of(shared(path), spec(table))
    expected = pd.read_csv(shared(path))
    assert len(rows_of(reading)) == len(expected)
    for name, cells in reading.table.columns.items():
        assert list(cells) == [None if pd.isna(c) else c for c in expected[reading.titles[name]]]


def test_the_working_groups_wide_workbook(shared):
    path = shared("data/ices/table_rec2021.xlsx")
    wide = pd.read_excel(path, skiprows=[1], index_col=0, engine="openpyxl").astype(float)
    expected = {(name, int(year)): value for (year, name), value in wide.stack().dropna().items()}
    assert valued(reading_of(path, OBSERVATIONS)) == expected
    assert asked(reading_of(path, RECRUITS)) == ["column:value"]
    one = rows_of(reading_of(path, RECRUITS, {"column:value": "VacG"}))
    assert one[0] == (2004, expected["VacG", 2004], "number")


def test_the_file_written_by_r(shared):
    path = shared("data/ices/glass_eel_yoy.csv")
    long = pd.read_csv(path, sep=";", encoding="latin1", escapechar="\\")
    long = long.dropna(subset="value")
    reading = reading_of(path, OBSERVATIONS)
    assert valued(reading) == {(r.site, r.year): r.value for r in long.itertuples()}
    assert "52 rows have an ICES quality code" in said(reading)
    assert asked(reading_of(path, RECRUITS)) == ["keep:series"]
    one = rows_of(reading_of(path, RECRUITS, {"keep:series": "VacG"}))
    assert dict(one) == {r.year: r.value for r in long[long.site == "VacG"].itertuples()}


def test_the_french_absolute_series(shared):
    path = shared("data/ices/french_serie2.csv")
    wide = pd.read_csv(path, sep=";", index_col=0)
    expected = {(name, year): value for (year, name), value in wide.stack().dropna().items()}
    assert valued(reading_of(path, OBSERVATIONS)) == expected


def test_monthly_landings_by_unit_stage_and_habitat(shared):
    path = shared("data/ices/monthly_landings_france.csv")
    assert asked(reading_of(path, RECRUITS)) == ["keep:emu", "keep:habitat"]
    answers = {"keep:emu": "FR_Loir", "keep:stage": "G", "keep:habitat": "all", "repeats": "sum"}
    rows = rows_of(reading_of(path, RECRUITS, answers))
    loire = pd.read_csv(path).query("emu_nameshort == 'FR_Loir' and lfs_code == 'G'")
    assert {row[0]: row[1] for row in rows} == pytest.approx(
        dict(loire.groupby("year").value.sum())
    )
    assert {row[2] for row in rows} == {"kg"}


@pytest.fixture
def filled(shared, tmp_path):
    """A copy of a blank data call workbook, with rows added under its own headers."""

    def fill(annex, **sheets):
        blank = shared(f"data/ices/Eel_Data_Call_{annex}.xlsx").read_bytes()
        book = openpyxl.load_workbook(io.BytesIO(blank))
        for name, (headers, *rows) in sheets.items():
            places = {cell.value: cell.column for cell in book[name][1]}
            for number, row in enumerate(rows, 2):
                for header, value in zip(headers, row, strict=True):
                    book[name].cell(number, places[header], value)
        book.save(tmp_path / "filled.xlsx")
        return tmp_path / "filled.xlsx"

    return fill


def test_time_series_workbook(filled):
    data = ("das_id", "ser_nameshort", "das_year", "das_value")
    path = filled(
        "Annex_Time_Series",
        series_info=[
            ("ser_nameshort", "ser_uni_code", "ser_lfs_code", "ser_hty_code", "ser_emu_nameshort"),
            ("VilG", "t", "G", "T", "FR_Bret"),
            ("FreY", "nr", "Y", "F", "FR_Bret"),
        ],
        existing_data=[data, (1, "VilG", 2018, 5), (2, "VilG", 2019, 6), (3, "VilG", 2020, 7)],
        updated_data=[data, (2, "VilG", 2019, 6.5)],
        deleted_data=[data, (3, "VilG", 2020, 7)],
        new_data=[data[1:], ("VilG", 2021, 8), ("FreY", 2022, -1)],
    )
    assert "1 row of another life stage was left out: Y" in said(reading_of(path, OBSERVATIONS))
    (fault,) = faults(reading_of(path, OBSERVATIONS, {"keep:stage": "all"}))
    assert fault.startswith("sheet “new_data”, row 3, column “das_value”")
    assert "keep:series" in asked(reading_of(path, RECRUITS, {"keep:stage": "all"}))
    expected = [(2018, 5, "t"), (2019, 6.5, "t"), (2021, 8, "t")]
    for name, value in {"series": "VilG", "stage": "G", "habitat": "T", "unit": "t"}.items():
        assert rows_of(reading_of(path, RECRUITS, {f"keep:{name}": value})) == expected


def test_landings_workbook(filled):
    headers = ("eel_typ_name", "eel_year", "eel_value", "eel_missvaluequal", "eel_emu_nameshort")
    path = filled(
        "Annex4_Landings_Commercial",
        new_data=[
            (*headers, "eel_lfs_code", "eel_hty_code"),
            ("com_landings_kg", 2020, 120.5, None, "FR_Loir", "G", "T"),
            ("com_landings_kg", 2021, None, "NC", "FR_Loir", "G", "T"),
            ("com_landings_kg", 2022, 900, None, "FR_Loir", "Y", "T"),
        ],
    )
    catches = spec("recruitment.catches")
    for answers in ({}, {"keep:stage": "G"}):
        rows = rows_of(reading_of(path, catches, answers))
        assert rows == [(2020, 120.5, "FR_Loir"), (2021, None, "FR_Loir")]


@pytest.mark.parametrize(
    ("annex", "site"),
    [("Annex9_Other_Sampling_Data", "sai_name"), ("Annex_Time_Series", "ser_nameshort")],
)
def test_individual_measurements_workbook(filled, annex, site):
    headers = (site, "fi_date", "fi_lfs_code", "lengthmm", "weightg", "pectoral_lengthmm")
    path = filled(
        annex,
        new_individual_metrics=[
            (*headers, "is_female_(1=female,0=male)"),
            ("Frémur", dt.date(2020, 9, 3), "Y", 420, 130, 18, 1),
            ("Frémur", dt.date(2020, 9, 4), "S", 380, 95, 20, 0),
        ],
    )
    lengths = reading_of(path, spec("lengths.lengths"), {"keep:stage": "Y"})
    assert rows_of(lengths) == [(420, "Frémur", "2020-09-03", "yellow")]
    fish = reading_of(path, spec("demography.fish"))
    assert fish.is_ready
    assert (fish.table.cells("weight_g"), fish.table.cells("sex")) == (
        (130, 95),
        ("female", "male"),
    )
