"""Table descriptions, and ways to write and read small files."""

import datetime as dt

import openpyxl
import xlwt
from odf import opendocument, table, text

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, TableSpec
from eeldesk.core.text import T
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.questions import Options
from eeldesk.importing.reader import read
from eeldesk.importing.reading import Request
from eeldesk.models import registry


def column(name, *synonyms, **details):
    label = T(name.capitalize())
    return Column(name=name, label=label, help=T("Some help."), synonyms=synonyms, **details)


def spec(name, *columns, **details):
    return TableSpec(name=name, label=T(name.title()), help=T("Help."), columns=columns, **details)


YEAR = column("year", "année", "saison", kind="year")
MONTH = column("month", "mois", kind="month")
STAGES = (
    Choice("yellow", T("yellow"), ("Y", "jaune")),
    Choice("silver", T("silver"), ("S", "argentée")),
)
FISH = spec(
    "fish",
    column("length", "longueur", unit="mm", may_be_missing=True, minimum=0, plausible=(70, 1000)),
    column("weight", "poids", unit="g", required=False, minimum=0),
    column("count", "nombre", "nb", "n", "effectif", kind="integer", required=False),
    column("site", "station", kind="text", required=False),
    column("date", kind="date", required=False),
    column("stage", "stade", kind="choice", choices=STAGES, required=False),
    across=("site",),
    value_column="count",
)
CATCHES = spec(
    "catches",
    YEAR,
    column(
        "catch", "captures", "value", unit="kg", glass_eels=True, may_be_missing=True, minimum=0
    ),
    key=("year",),
    across=("year",),
    value_column="catch",
    continuous="year",
)
SERIES = spec(
    "observations",
    column("series", "série", kind="text", refers_to=("stations", "name")),
    YEAR,
    column("value", "valeur", unit_column="unit", may_be_missing=True, minimum=0),
    column(
        "unit",
        kind="choice",
        choices=tuple(Choice(code, code) for code in ("index", "number", "kg", "t")),
        required=False,
    ),
    key=("series", "year"),
    across=("series", "year"),
    value_column="value",
)
EFFORT = spec(
    "effort",
    column("year", "année", kind="year", required=False),
    MONTH,
    column("nets", "filets", may_be_missing=True),
    key=("year", "month"),
    across=("month", "year"),
    value_column="nets",
)
BASINS = spec(
    "basins",
    column("name", "nom", kind="text"),
    column("area_km2", "surface", unit="km2"),
    column("share", "part", required=False, minimum=0, maximum=1),
    column("error", unit="%", required=False),
    key=("name",),
)


def spec_of(name):
    """A model's own table, such as "lengths.lengths"."""
    kind, table_name = name.split(".")
    return registry.kind(kind).table(table_name)


def write_xlsx(path, rows, **more_sheets):
    book = openpyxl.Workbook()
    book.active.title = "Data"
    for name, each in {"Data": rows, **more_sheets}.items():
        sheet = book[name] if name in book else book.create_sheet(name)
        for row in each:
            sheet.append(row)
    book.save(path)
    return path


def write_xls(path, rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    day = xlwt.easyxf(num_format_str="dd/mm/yyyy")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell == "#DIV/0!":
                sheet.row(r).set_cell_error(c, 7)
            elif cell is not None:
                sheet.write(r, c, cell, *([day] if isinstance(cell, dt.date) else []))
    book.save(path)
    return path


def write_ods(path, rows):
    """A row may be a number of empty rows, and a cell a dictionary of attributes."""
    book = opendocument.OpenDocumentSpreadsheet()
    sheet = table.Table(name="Data")
    for row in rows:
        line = table.TableRow(numberrowsrepeated=row if isinstance(row, int) else 1)
        for cell in [None] if isinstance(row, int) else row:
            if isinstance(cell, str):
                made = table.TableCell(valuetype="string")
                made.addElement(text.P(text=cell))
            elif isinstance(cell, dt.date):
                made = table.TableCell(valuetype="date", datevalue=cell.isoformat())
            elif isinstance(cell, int | float):
                made = table.TableCell(valuetype="float", value=cell)
            else:
                made = table.TableCell(**(cell or {}))
            line.addElement(made)
        sheet.addElement(line)
    book.spreadsheet.addElement(sheet)
    book.save(str(path))
    return path


WRITERS = {"xlsx": write_xlsx, "xlsm": write_xlsx, "xls": write_xls, "ods": write_ods}


def reading_of(path, described, answers=None, related=None, **options):
    given = {k: v if isinstance(v, tuple) else (v,) for k, v in (answers or {}).items()}
    request = Request(
        spec=described, related=related or {}, options=Options(answers=given, **options)
    )
    return read(Source(path), request)


def asked(reading):
    return [question.key for question in reading.open_questions]


def said(reading):
    return " ".join(str(note.text) for note in reading.notes)


def faults(reading):
    """Each problem as the command line would place it."""
    return [
        f"{', '.join(map(str, reading.where(problem)))}: {problem.text}"
        for problem in reading.problems
    ]


def rows_of(reading):
    assert reading.is_ready, (asked(reading), faults(reading))
    return list(zip(*reading.table.columns.values(), strict=True))
