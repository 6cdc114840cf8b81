import openpyxl
import pytest
import xlwt
from odf import opendocument, style, table, text

from tests.importing.samples import CATCHES, FISH, asked, reading_of, rows_of, spec_of


def xlsx(path, rows, number_format="General", struck=(), merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell in book.active["B"][1:]:
        cell.number_format = number_format
    for place in struck:
        book.active[place].font = openpyxl.styles.Font(strike=True)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(path / "a.xlsx")
    return path / "a.xlsx"


@pytest.mark.parametrize(
    ("number_format", "kg"),
    [('0.0" t"', 1125), ("0\\ \\g", 0.001125), ('#,##0.0,"tonnes"', 1.125), ('0" ok"', 1.125)],
)
def test_a_unit_in_a_number_format(tmp_path, number_format, kg):
    path = xlsx(tmp_path, [["year", "catch"], [2001, 1.125]], number_format)
    assert rows_of(reading_of(path, CATCHES)) == [(2001, kg)]


@pytest.mark.parametrize("number_format", ['#,##0 "€"', "#,##0 [$€-40C]", "[$£-809]#,##0"])
def test_a_currency_in_a_number_format(tmp_path, number_format):
    path = xlsx(tmp_path, [["year", "value"], [2001, 96000]], number_format)
    assert asked(reading_of(path, CATCHES)) == ["column:catch"]


def scaled_xls(path, rows, number_format):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for n, (year, catch) in enumerate(rows):
        sheet.write(n, 0, year)
        sheet.write(n, 1, catch, xlwt.easyxf(num_format_str=number_format))
    book.save(path / "a.xls")
    return path / "a.xls"


def scaled_ods(path, rows, shown):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    for cells in rows:
        row = table.TableRow()
        for each in cells:
            figure = {} if isinstance(each, str) else {"valuetype": "float", "value": each}
            cell = table.TableCell(**figure)
            cell.addElement(text.P(text=shown if each == rows[-1][-1] else str(each)))
            row.addElement(cell)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(str(path / "a.ods"))
    return path / "a.ods"


@pytest.mark.parametrize(
    ("write", "scaling", "saying"),
    [(xlsx, "#,##0,", '0.0,"k"'), (scaled_xls, "0.0,", '0,"k"'), (scaled_ods, "12,4", "12 k")],
)
def test_a_number_format_that_only_scales(tmp_path, write, scaling, saying):
    rows = [["year", "catch (t)"], [2001, 12_400]]
    path = write(tmp_path, rows, scaling)
    assert asked(reading_of(path, CATCHES)) == ["scaled"]
    assert rows_of(reading_of(path, CATCHES, {"scaled": "shown"})) == [(2001, 12_400)]
    assert rows_of(reading_of(path, CATCHES, {"scaled": "stored"})) == [(2001, 12.4e6)]
    assert rows_of(reading_of(write(tmp_path, rows, saying), CATCHES)) == [(2001, 12.4e6)]


@pytest.mark.parametrize("shown", ["12,4 t", "12.400", "12 400,00", "1,24E+04"])
def test_the_figures_that_an_ods_cell_shows(tmp_path, shown):
    path = scaled_ods(tmp_path, [["year", "catch"], [2001, 12_400]], shown)
    assert rows_of(reading_of(path, CATCHES)) == [(2001, 12_400)]


def test_struck_cells(tmp_path):
    rows = [["length", "weight"], [300, 50], [400, 999], [500, 200]]
    path = xlsx(tmp_path, rows, struck=["B3", "A4"])
    assert rows_of(reading_of(path, FISH)) == [(300, 50), (400, None)]
    assert len(rows_of(reading_of(path, FISH, {"struck": "keep"}))) == 3


def test_a_count_merged_over_the_eels_of_a_lot(tmp_path):
    path = xlsx(tmp_path, [["length", "n"], [300, 7], [310, None], [500, 1]], merged=["B2:B3"])
    lengths = spec_of("lengths.lengths")
    assert asked(reading_of(path, lengths)) == ["merged"]
    assert rows_of(reading_of(path, lengths, {"merged": "share"})) == [(300, 4), (310, 3), (500, 1)]


def test_the_looks_of_an_xls_file(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for row, cells in enumerate([("year", "catch"), (2001, 2), (2002, 3)]):
        look = xlwt.easyxf("font: struck_out on" if row == 2 else "", num_format_str='0" t"')
        sheet.write(row, 0, cells[0])
        sheet.write(row, 1, cells[1], look)
    book.save(tmp_path / "a.xls")
    assert rows_of(reading_of(tmp_path / "a.xls", CATCHES)) == [(2001, 2000), (2002, None)]


def test_the_looks_of_an_ods_file(tmp_path):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    struck = style.Style(name="ce1", family="table-cell")
    struck.addElement(style.TextProperties(textlinethroughstyle="solid"))
    book.automaticstyles.addElement(struck)
    for shown, look in (
        ("year catch", {}),
        ("2001 2,0\u00a0t", {}),
        ("2002 3", {"stylename": "ce1"}),
    ):
        row = table.TableRow()
        for each in shown.split(" "):
            figure = {"valuetype": "float", "value": each.partition(",")[0]}
            cell = table.TableCell(**look, **(figure if each[0].isdecimal() else {}))
            cell.addElement(text.P(text=each))
            row.addElement(cell)
        sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(str(tmp_path / "a.ods"))
    assert rows_of(reading_of(tmp_path / "a.ods", CATCHES)) == [(2001, 2000)]
