"""Pasted cells: a table with its headers, or bare cells that land at the current cell."""

from collections.abc import Mapping
from dataclasses import replace

from eeldesk.core.monitor import Monitor
from eeldesk.core.table import Cell, Table, TableSpec
from eeldesk.importing.formats.delimited import open_text, separator_of
from eeldesk.importing.formats.sheet import Sheet, letter
from eeldesk.importing.layout.header_rows import find_header, header_score
from eeldesk.importing.layout.levels import has_figures
from eeldesk.importing.questions import NONE, Interview, Options, key
from eeldesk.importing.reading import Reading, Request

_SAMPLE_SIGNS = 50_000


def _start_of(text: str, interview: Interview) -> Sheet:
    sample = text[:_SAMPLE_SIGNS]
    return open_text(sample, separator_of(sample, interview, pasted=True)).sheet("", Monitor())


def has_headers(text: str, spec: TableSpec) -> bool:
    interview = Interview(Options())
    sheet = _start_of(text, interview)
    header = find_header(sheet, spec, interview)
    if header is None or header + 1 >= len(sheet.rows):
        return False
    row, below = sheet.rows[header : header + 2]
    # One matching name is not enough, because it may be a value, such as a zone called "Zone".
    return header_score(row, spec, set()) > 3 or (has_figures(below) and not has_figures(row))


def block_request(
    text: str, spec: TableSpec, table: Table, position: int, related: Mapping[str, Table]
) -> Request | None:
    """How to read cells pasted at a column. None if they are wider than the room left.

    In an empty table, cells as wide as the required columns go to those.
    """
    width = len(_start_of(text, Interview(Options())).column_numbers)
    columns = spec.columns[position : position + width]
    required = tuple(column for column in spec.columns if column.required)
    if not len(table) and position == 0 and width == len(required):
        columns = required
    if len(columns) < width:
        return None
    answers: dict[str, tuple[str, ...]] = {"header-row": (NONE,)}
    answers |= {key("column", c.name): (f"[{letter(n)}]",) for n, c in enumerate(columns)}
    lenient = tuple(replace(c, may_be_missing=True, unit_column=None) for c in columns)
    part = TableSpec(name=spec.name, label=spec.label, help=spec.help, columns=lenient)
    return Request(spec=part, related=related, options=Options(answers=answers), is_block=True)


def placed(reading: Reading, text: str, row: int, height: int) -> dict[str, dict[int, Cell]]:
    """The cells by column and row. Blank lines empty their rows; one line fills ``height`` rows."""
    lines = reading.frame.rows
    blanks_after = max(text[len(text.rstrip()) :].count("\n") - 1, 0)
    size = lines[-1] + blanks_after
    cells: dict[str, dict[int, Cell]] = {}
    for name, values in reading.table.columns.items():
        cells[name] = dict.fromkeys(range(row, row + size))
        cells[name].update(zip((row + line - 1 for line in lines), values, strict=True))
        if size == 1:
            cells[name] = dict.fromkeys(range(row, row + height), values[0])
    return cells
