import datetime as dt
import io
import tracemalloc
import zipfile

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from eeldesk.core.monitor import Cancelled, Monitor
from eeldesk.importing.formats import sheet
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.reader import read
from eeldesk.importing.reading import Request
from tests.importing.samples import (
    BASINS,
    CATCHES,
    FISH,
    SERIES,
    WRITERS,
    asked,
    faults,
    reading_of,
    rows_of,
    said,
    write_ods,
    write_xlsx,
)

TEXT = "nom;surface\nVaccarès;1,5\nRhône à l’est;20\n"
ROWS = [("Vaccarès", 1.5), ("Rhône à l’est", 20)]
YEARS = [["year", "catch"], [2000, 1], [2001, 2]]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(csv, encoding, line_end):
    reading = csv(TEXT.replace("\n", line_end).encode(encoding), BASINS)
    assert rows_of(reading) == ROWS
    assert ("Accented letters" in said(reading)) == (encoding == "cp1252")


@pytest.mark.parametrize("encoding", ["mac_roman", "cp850"])
def test_older_code_pages_are_recognised(csv, encoding):
    text = "nom;surface\nMéditerranée;1\nRhône;2\n"
    assert rows_of(csv(text.encode(encoding), BASINS)) == [("Méditerranée", 1), ("Rhône", 2)]


def test_a_code_page_can_be_named(csv):
    data = "nom;surface\nWisła;1\n".encode("cp1250")
    assert rows_of(csv(data, BASINS, {"encoding": "cp1250"})) == [("Wisła", 1)]


def test_one_windows_byte_does_not_spoil_a_utf8_file(csv):
    data = "nom;surface\nRhône;1\n".encode() + "Sèvre;2\n".encode("cp1252")
    assert rows_of(csv(data, BASINS)) == [("Rhône", 1), ("Sèvre", 2)]


@pytest.mark.parametrize(
    "text",
    [
        "sep=|\nyear|catch\n2000|1.5\n2001|2\n",
        "year\tcatch\n2000\t1,5\n2001\t2\n",
        "Civelles, Camargue, 2000\nyear;catch;a, b\n2000;1,5;x, y\n2001;2,0;z\n",
        "year,catch,note\n2000,1.5,a;b;c\n2001,2,d;e;f\n",
        'year,catch,note\n2000,1.5,"6 inch\n2001,2,\n',
        'year,note,catch\n2000,"two\nlines",1.5\n2001,5" net,2\n',
        '"year" "catch"\n"1" 2000 1.5\n"2" 2001 2\n',
        '"year";"note";"catch"\n"7";2000;"a \\"b\\"; c";1.5\n"3";2001;NA;2\n',
        '"","year","catch"\n"1",2000,1.5\n"2",2001,2\n',
        "year,catch\n2000,1.5,\n2001,2,\n",
    ],
)
def test_dialects(csv, text):
    assert rows_of(csv(text, CATCHES)) == [(2000, 1.5), (2001, 2)]


def test_a_single_column_keeps_its_decimal_commas(csv):
    assert rows_of(csv("Longueur (cm)\n35,5\n40\n41,2\n", FISH)) == [(355,), (400,), (412,)]


@pytest.mark.parametrize("rows", ["2000,1,5\n2001,2,5\n", "2000,1,5\n2001,2\n"])
def test_a_number_split_by_its_comma_is_not_read_as_its_whole_part(csv, rows):
    assert "row 2: This row has more cells" in faults(csv(f"year,catch\n{rows}", CATCHES))[0]


@pytest.mark.parametrize("suffix", WRITERS)
def test_workbooks_with_an_offset_table(tmp_path, suffix):
    rows = [[], [None, "Date", None, "Longueur (mm)"], [None, dt.date(2020, 3, 4), None, 350.5]]
    path = WRITERS[suffix](tmp_path / f"a.{suffix}", rows)
    assert rows_of(reading_of(path, FISH)) == [(350.5, "2020-03-04")]


def test_the_content_tells_the_format(tmp_path):
    (tmp_path / "text.xls").write_text("year\tcatch\n2000\t1\n2001\t2\n")
    for path in (tmp_path / "text.xls", write_xlsx(tmp_path / "book.csv", YEARS)):
        assert rows_of(reading_of(path, CATCHES)) == [(2000, 1), (2001, 2)]


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_an_error_cell_is_named(tmp_path, suffix):
    path = WRITERS[suffix](tmp_path / f"a.{suffix}", [*YEARS, [2002, "#DIV/0!"]])
    assert faults(reading_of(path, CATCHES)) == [
        "sheet “Data”, row 4, column “catch”: The cell shows the spreadsheet error #DIV/0!."
    ]
    assert rows_of(reading_of(path, CATCHES, {"faulty": "empty"}))[-1] == (2002, None)


def test_a_truth_value_is_not_a_number(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", [*YEARS, [2002, True]])
    assert "is not a number" in faults(reading_of(path, CATCHES))[0]


def with_formulas(path, *results):
    with xlsxwriter.Workbook(path) as book:
        data = book.add_worksheet()
        data.write_row(0, 0, ["year", "catch"])
        for n, result in enumerate(results, 1):
            data.write(n, 0, 1999 + n)
            data.write_formula(n, 1, "=3*2", None, result)
    return path


def test_a_formula_gives_its_saved_result(tmp_path):
    path = with_formulas(tmp_path / "a.xlsx", 6, 0)
    assert rows_of(reading_of(path, CATCHES)) == [(2000, 6), (2001, 0)]


def test_a_formula_without_a_saved_result_is_named(tmp_path):
    for path in (
        write_xlsx(tmp_path / "a.xlsx", [YEARS[0], [2000, "=1+1"]]),
        write_ods(tmp_path / "a.ods", [YEARS[0], [2000, {"formula": "of:=1+1"}]]),
        with_formulas(tmp_path / "zeros.xlsx", 0),
    ):
        (fault,) = faults(reading_of(path, CATCHES))
        assert "row 2, column “catch”: This formula has no saved result" in fault


@pytest.mark.parametrize("is_mac", [False, True])
def test_dates_and_bare_serials_follow_the_workbooks_epoch(tmp_path, is_mac):
    book = openpyxl.Workbook()
    if is_mac:
        book.epoch = CALENDAR_MAC_1904
    for row in (["length", "date"], [300, dt.date(2020, 1, 1)], [310, 42369 if is_mac else 43831]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert reading_of(tmp_path / "a.xlsx", FISH).table.cells("date") == ("2020-01-01",) * 2


def test_merged_cells_hold_for_each_of_their_rows(tmp_path):
    rows = [["Suivi"], ["year", "series", "value"], [2000, "A", 1], [None, "B", 2], [2001, "A", 3]]
    book = openpyxl.load_workbook(write_xlsx(tmp_path / "a.xlsx", rows))
    book.active.merge_cells("A1:C1")
    book.active.merge_cells("A3:A4")
    book.save(tmp_path / "a.xlsx")
    rows[2][0] = {"valuetype": "float", "value": 2000, "numberrowsspanned": 2}
    for path in (tmp_path / "a.xlsx", write_ods(tmp_path / "a.ods", rows)):
        reading = reading_of(path, SERIES)
        assert rows_of(reading) == [("A", 2000, 1), ("B", 2000, 2), ("A", 2001, 3)]
        assert "merged cell was repeated in row 4" in said(reading)


@pytest.mark.parametrize("place", ["A1048576", "B1048576", "XFD1048576", "XFD2"])
@pytest.mark.parametrize("stray", ["x", 7, " "])
def test_a_stray_far_cell_is_ordinary(tmp_path, place, stray):
    book = openpyxl.load_workbook(write_xlsx(tmp_path / "a.xlsx", YEARS))
    book.active[place] = stray
    book.save(tmp_path / "a.xlsx")
    reading_of(tmp_path / "a.xlsx", CATCHES)  # Imports are not part of the measure.
    tracemalloc.start()
    reading = reading_of(tmp_path / "a.xlsx", CATCHES)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert rows_of(reading) == [(2000, 1), (2001, 2)]
    assert peak < 5e6
    assert ("1048576" in said(reading)) == (place != "XFD2" and stray != " ")


def test_a_stray_far_cell_in_an_ods_file(tmp_path):
    far = [{"numbercolumnsrepeated": 16000}, "x"]
    reading = reading_of(write_ods(tmp_path / "a.ods", [*YEARS, 1_048_572, far]), CATCHES)
    assert rows_of(reading) == [(2000, 1), (2001, 2)]
    assert "1048576" in said(reading)


def test_the_sheet_that_fits_is_read_and_a_tie_is_asked(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", [["Notes on the year"], ["None"]], Second=YEARS)
    assert "“Second” was read" in said(reading_of(path, CATCHES))
    path = write_xlsx(tmp_path / "a.xlsx", YEARS, Second=[YEARS[0], [1990, 9]])
    assert asked(reading_of(path, CATCHES)) == ["sheet"]
    assert asked(reading_of(path, CATCHES, {"sheet": "Third"})) == ["sheet"]
    assert rows_of(reading_of(path, CATCHES, {"sheet": "second"})) == [(1990, 9)]


@pytest.mark.parametrize("suffix", ["csv", *WRITERS])
def test_the_limit_on_cells(tmp_path, monkeypatch, suffix):
    path = tmp_path / f"a.{suffix}"
    WRITERS.get(suffix, lambda path, _rows: path.write_text(TEXT))(path, YEARS)
    monkeypatch.setattr(sheet, "MOST_CELLS", 5)
    assert "more than 5 cells" in faults(reading_of(path, CATCHES))[0]


@pytest.mark.parametrize(
    ("limit", "words"), [("MOST_FILE_MB", "file is larger"), ("MOST_UNPACKED_MB", "Once unpacked")]
)
def test_the_limits_on_size(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(sheet, limit, 0.001)
    assert words in faults(reading_of(write_xlsx(tmp_path / "a.xlsx", YEARS), CATCHES))[0]


def test_files_that_cannot_be_read_say_why(tmp_path, csv):
    whole = write_xlsx(tmp_path / "a.xlsx", YEARS).read_bytes()
    other = io.BytesIO()
    with zipfile.ZipFile(other, "w") as archive:
        archive.writestr("word/document.xml", "<a/>")
    locked = b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")
    for content, words in [
        (b"", "is empty"),
        (b"year,catch\n", "no rows of data"),
        (whole[: len(whole) // 2], "damaged"),
        (other.getvalue(), "cannot be read"),
        (locked, "password"),
        (b"<html><table>", "web page"),
        (bytes(range(256)), "neither a workbook"),
    ]:
        assert words in faults(csv(content, CATCHES))[0]
    assert "does not exist" in faults(reading_of(tmp_path / "none.csv", CATCHES))[0]
    assert "folder" in faults(reading_of(tmp_path, CATCHES))[0]


def test_a_reading_can_be_cancelled(tmp_path):
    monitor = Monitor()
    monitor.cancel()
    with pytest.raises(Cancelled):
        read(Source(write_xlsx(tmp_path / "a.xlsx", YEARS)), Request(spec=CATCHES), monitor)


PIECES = [
    "year", "catch", "series", "value", "Longueur (cm)", "date", "mois", "unit", "Total", "NA", "",
    "2000", "2001", "1998/99", "janv", "1,234", "1e999", "-3", "30-35", "01/02/2020", "12 kg", '"',
    "#REF!", "٣", "²", "43831",
]  # fmt: skip


@pytest.mark.parametrize("spec", [FISH, CATCHES, SERIES, BASINS], ids=lambda spec: spec.name)
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=5), max_size=6), st.sampled_from(",;\t"))
def test_any_text_gives_a_table_a_question_or_a_problem(csv, spec, rows, separator):
    reading = csv("\n".join(separator.join(row) for row in rows), spec)
    assert reading.is_ready or asked(reading) or faults(reading)


def test_hidden_rows_are_read_and_reported(tmp_path):
    book = openpyxl.load_workbook(write_xlsx(tmp_path / "a.xlsx", YEARS))
    assert "hidden" not in said(reading_of(tmp_path / "a.xlsx", CATCHES))
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "a.xlsx")
    reading = reading_of(tmp_path / "a.xlsx", CATCHES)
    assert len(rows_of(reading)) == 2
    assert "hidden or filtered rows" in said(reading)
