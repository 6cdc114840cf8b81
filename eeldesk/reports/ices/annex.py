"""An annex as ICES sends it: the rows that the working group holds, and the sheets to fill in."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import Book, as_text
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.questions import Interview, Options

KEPT, NEW, UPDATED = "existing_kept", "new_data", "updated_data"
TYPE, YEAR, VALUE, MISSING = "eel_typ_name", "eel_year", "eel_value", "eel_missvaluequal"
UNIT, COUNTRY, COMMENT = "eel_emu_nameshort", "eel_cou_code", "eel_comment"

#: Cells by header. An empty one is None.
Row = Mapping[str, Any]
#: The working group holds one figure for each type, year and management unit.
Key = tuple[str, int | None, str]


@dataclass(frozen=True)
class AnnexSheet:
    #: The place of each header, counted from 0.
    columns: Mapping[str, int]
    #: By the row number that a spreadsheet shows.
    rows: Mapping[int, Row]
    last_row: int


@dataclass(frozen=True)
class Annex:
    kept: AnnexSheet
    new: AnnexSheet
    updated: AnnexSheet
    #: The codes of the management units, if the workbook lists them.
    units: frozenset[str]


def number(cell: Any) -> float | None:
    """A cell as a number, even if it was stored as text."""
    try:
        return float(cell.replace(",", ".") if isinstance(cell, str) else cell)
    except (TypeError, ValueError):
        return None


def key_of(row: Row) -> Key:
    name, year = str(row.get(TYPE) or "").lower(), number(row.get(YEAR))
    if year is None and name == "b0_kg":
        year = 0
    return name, None if year is None else round(year), str(row.get(UNIT) or "")


def read_annex(path: Path) -> Annex:
    """Raises `InputError`."""
    book = Source(path).open(Interview(Options()), Monitor())
    if lacking := [name for name in (KEPT, NEW, UPDATED) if name not in book.names]:
        text = T(
            "This is not Annex 10 or 11 of the ICES data call: it has no sheet “{name}”.",
            name=lacking[0],
        )
        raise InputError(text)
    lists = (_sheet(book, name) for name in book.names if name.startswith("tr_emu"))
    units = {row.get("emu_nameshort") for sheet in lists for row in sheet.rows.values()}
    kept, new, updated = (_with_headers(book, name) for name in (KEPT, NEW, UPDATED))
    return Annex(kept, new, updated, frozenset(filter(None, units)))


def _with_headers(book: Book, name: str) -> AnnexSheet:
    sheet = _sheet(book, name)
    needed = (TYPE, YEAR, VALUE, UNIT, *(() if name == NEW else ("eel_id",)))
    if lacking := [header for header in needed if header not in sheet.columns]:
        text = T(
            "The sheet “{name}” has no column “{header}” in its first row. Use the annex as ICES "
            "sent it.",
            name=name,
            header=lacking[0],
        )
        raise InputError(text)
    return sheet


def _sheet(book: Book, name: str) -> AnnexSheet:
    sheet = book.load(name, Monitor())
    if not sheet.rows:
        return AnnexSheet({}, {}, 0)
    # Some editions of the annexes leave the prefix off this one header.
    titles = (as_text(cell).strip() for cell in sheet.rows[0])
    headers = [TYPE if title == "typ_name" else title for title in titles]
    rows = {
        row_number: {header: _cell(cell) for header, cell in zip(headers, cells, strict=True)}
        for row_number, cells in zip(sheet.row_numbers[1:], sheet.rows[1:], strict=True)
    }
    columns = {h: n for h, n in zip(headers, sheet.column_numbers, strict=True) if h}
    return AnnexSheet(columns, rows, sheet.row_numbers[-1])


def _cell(raw: Any) -> Any:
    return (raw.strip() or None) if isinstance(raw, str) else raw
