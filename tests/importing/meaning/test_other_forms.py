"""Figures that a note, a mark or a neighbouring column changes."""

import struct
import zipfile

import pytest
import xlsxwriter
import xlwt

from tests.importing.samples import asked, faults, reading_of, rows_of, said, spec_of, write_ods

LANDINGS, REACHES, DAMS = (spec_of(f"river.{name}") for name in ("landings", "reaches", "dams"))
LENGTHS = spec_of("lengths.lengths")
YEARS = "Year;Stage;Catch (kg)\n2019;yellow;900\n{}2020;yellow;1,2\n2021;yellow;2\n{}"


@pytest.mark.parametrize(
    "text",
    [
        YEARS.format("", "\nFrom 2020, in tonnes\n"),
        YEARS.format("From 2020, in tonnes\n", ""),
        "À partir de 2020 en tonnes\n\n" + YEARS.format("", ""),
        YEARS.format("", "").replace("(kg)", "(kg);Note").replace("1,2", "1,2;ab 2020 in Tonnen"),
    ],
)
def test_a_note_that_contradicts_the_header(csv, text):
    assert asked(csv(text, LANDINGS)) == ["unit:kg/note"]
    for answer, kg in (("t-from-2020", (900, 1200, 2000)), ("kg", (900, 1.2, 2))):
        assert tuple(row[2] for row in rows_of(csv(text, LANDINGS, {"unit:kg/note": answer}))) == kg


def test_a_note_that_agrees_with_the_header(csv):
    assert len(rows_of(csv(YEARS.format("", "\nAll figures in kg\n"), LANDINGS))) == 3


@pytest.mark.parametrize("sites", [("north", "south"), ("AB", "CD"), ("1", "2")])
def test_two_sites_that_alternate_under_an_unknown_header(csv, sites):
    rows = (f"{2010 + n};{sites[n % 2]};yellow;{100 + n}" for n in range(8))
    assert asked(csv("\n".join(["Year;Xyz;Stage;Catch (kg)", *rows]), LANDINGS)) == ["others"]


def test_reaches_as_length_and_width(csv):
    text = "Reach;Length (km);Mean width (m)\nUpper;12,5;8\nLower;3;40\n"
    assert rows_of(csv(text, REACHES)) == [("Upper", 10), ("Lower", 12)]
    text = "Tronçon;Longueur;Largeur\nAmont;12500;8\n"
    assert asked(csv(text, REACHES)) == ["unit:area_ha/length"]
    assert rows_of(csv(text, REACHES, {"unit:area_ha/length": "m"})) == [("Amont", 10)]
    text = "Reach;Area (ha);Length (m);Width (m)\nLake;70;;\nBrook;;1000;5\nBad;;wide;5\n"
    reading = csv(text, REACHES)
    assert reading.table.cells("area_ha")[:2] == (70, 0.5)
    assert [fault[:5] for fault in faults(reading)] == ["row 4"]


@pytest.mark.parametrize("header", ["Turbine survival (%)", "Taux de survie", "Överlevnad %"])
def test_survival_gives_the_mortality(csv, header):
    assert rows_of(csv(f"Dam;{header}\nA;70\nB;92,5\n", DAMS)) == [("A", 30), ("B", 7.5)]


def test_a_percentage_that_may_be_the_mortality_is_asked_about(csv):
    assert asked(csv("Dam;Loss (%)\nA;30\n", DAMS)) == ["column:mortality_percent"]


@pytest.mark.parametrize("last", ["50+", ">50", "≥ 50 cm", "50 et plus", "50 cm+", "50+ cm"])
def test_an_open_last_class(csv, last):
    text = f"Length (cm);Number\n<30;2\n30-40;9\n40-50;5\n{last};1\n"
    rows = rows_of(csv(text, LENGTHS, {"ranges": "middle"}))
    assert rows == [(250, 2), (350, 9), (450, 5), (550, 1)]
    assert rows_of(csv(f"Length (cm);Number\n30;9\n40;5\n{last};1\n", LENGTHS))[-1] == (500, 1)


def rewritten(path, *changes):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    for old, new in changes:
        assert old in members["content.xml"]
        members["content.xml"] = members["content.xml"].replace(old, new)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def styled(path, style, *changes):
    namespace = b'xmlns:style="urn:oasis:names:tc:opendocument:xmlns:style:1.0"'
    opening = b'<style:style %s style:name="X">' % namespace
    return rewritten(
        path, (b"<office:body>", opening + style + b"</style:style><office:body>"), *changes
    )


@pytest.mark.parametrize("kind", ["xlsx", "xlsx by the cell's style", "xls", "ods"])
def test_a_cell_struck_through_in_part(tmp_path, kind):
    path = tmp_path / "dams"
    if kind == "ods":
        write_ods(path, [["Dam", "Mortality (%)"], ["A", "125"]])
        style = b'<style:text-properties style:text-line-through-style="solid"/>'
        styled(path, style, (b">125<", b'><text:span text:style-name="X">1</text:span>25<'))
    elif kind == "xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("Data")
        for place, text in (((0, 0), "Dam"), ((0, 1), "Mortality (%)"), ((1, 0), "A")):
            sheet.write(*place, text)
        sheet.write_rich_text(1, 1, [("1", xlwt.easyfont("struck_out on")), ("25", xlwt.Font())])
        book.save(path)
    else:
        with xlsxwriter.Workbook(path) as book:
            sheet, struck = book.add_worksheet(), book.add_format({"font_strikeout": True})
            sheet.write_row(0, 0, ["Dam", "Mortality (%)"])
            sheet.write(1, 0, "A")
            parts = (
                (struck, "1", "25") if kind == "xlsx" else ("1", book.add_format(), "25", struck)
            )
            sheet.write_rich_string(1, 1, *parts)
    reading = reading_of(path, DAMS)
    assert rows_of(reading) == [("A", 25)]
    assert "struck part" in said(reading)
    assert reading_of(path, DAMS, {"struck": "keep"}).table.cells("mortality_percent") == (125,)


def test_a_hidden_sheet_of_an_ods_file_is_not_preferred(tmp_path):
    path = write_ods(tmp_path / "dams.ods", [["Dam", "Mortality (%)"], ["New", 25]])
    cell = b"<table:table-cell><text:p>%s</text:p></table:table-cell>"
    rows = b"".join(b"<table:table-row>%s</table:table-row>" % cell % t for t in (b"Dam", b"Old"))
    hidden = b'<table:table table:name="Dams" table:style-name="X">%s</table:table>' % rows
    style = b'<style:table-properties table:display="false"/>'
    styled(path, style, (b"</office:spreadsheet>", hidden + b"</office:spreadsheet>"))
    assert rows_of(reading_of(path, DAMS)) == [("New", 25)]


def test_a_dbf_file(csv):
    fields = [(b"SITE", b"C", 8), (b"DATE", b"D", 8), (b"AREA", b"N", 8), (b"PASS1", b"N", 3)]
    records = [
        " Gué     20230814 120.125 12".encode("cp1252"),
        b"*Deleted 20230814 100.000  9",
        b" Pont    20230815  80.000  0",
    ]
    head = struct.pack("<4BIHH20x", 3, 123, 8, 14, 3, 32 * 5 + 1, 28)
    head += b"".join(struct.pack("<11sc4xB15x", *field) for field in fields) + b"\r"
    content, operations = head + b"".join(records) + b"\x1a", spec_of("river.operations")
    assert rows_of(csv(content, operations)) == [
        ("Gué", "2023-08-14", 120.125, 12),
        ("Pont", "2023-08-15", 80, 0),
    ]
    assert "damaged" in faults(csv(content[:-20], operations))[0]
