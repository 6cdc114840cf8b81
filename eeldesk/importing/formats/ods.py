"""LibreOffice workbooks, streamed: calamine would lose their merged cells and their errors."""

import datetime as dt
import re
import zipfile
from dataclasses import dataclass, field
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from eeldesk.core.monitor import Monitor
from eeldesk.importing.formats.looks import is_multiple, with_unit
from eeldesk.importing.formats.sheet import UNSAVED_FORMULA, Book, Merge, Raw, Sheet, check_cells
from eeldesk.importing.formats.struck import Run
from eeldesk.importing.terms.units import unit_named

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_FIGURES = re.compile(r"[-−(]?(\d[\d\s.,'’]{0,30})(?<=\d)\D*")
_AFTER_FIGURES = re.compile(r"\d\s*([^\d]+\d?)$")


@dataclass
class _SheetBuilder:
    """A sheet being read: the filled cells of each row, by column."""

    rows: dict[int, dict[int, Raw]] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    height: int = 0
    filled: int = 0
    has_hidden_rows: bool = False
    struck: set[tuple[int, int]] = field(default_factory=set)
    divisors: dict[tuple[int, int], int] = field(default_factory=dict)
    #: The pieces of the cells whose text has several styles.
    runs: dict[tuple[int, int], list[Run]] = field(default_factory=dict)

    def add(self, row: Element, struck_styles: dict[str | None, bool]) -> None:
        repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        cells: dict[int, Raw] = {}
        column = 0
        for cell in row:
            width = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            if (value := _value(cell)) != "":
                self.filled += width * repeats
                check_cells(self.filled)
                cells.update(dict.fromkeys(range(column, column + width), value))
                lines = range(self.height + 1, self.height + 1 + repeats)
                columns = range(column, column + width)
                if struck_styles.get(cell.get(f"{_TABLE}style-name")):
                    self.struck.update(product(lines, columns))
                if struck_styles and cell.find(f"{_TEXT}p/{_TEXT}span") is not None:
                    paragraphs = cell.iterfind(f"{_TEXT}p")
                    runs = [run for each in paragraphs for run in _runs(each, struck_styles)]
                    self.runs.update(dict.fromkeys(product(lines, columns), runs))
                if isinstance(value, float) and (by := _hidden_divisor(value, _shown(cell))) > 1:
                    self.divisors.update(dict.fromkeys(product(lines, columns), by))
                if (span := int(cell.get(f"{_TABLE}number-rows-spanned", 1))) > 1:
                    self.merges.append((self.height, self.height + span - 1, column, column))
            column += width
        if cells:
            self.has_hidden_rows |= row.get(f"{_TABLE}visibility", "visible") != "visible"
            self.rows.update(dict.fromkeys(range(self.height, self.height + repeats), cells))
        self.height += repeats

    def finished(self, name: str) -> Sheet:
        columns = sorted({column for cells in self.rows.values() for column in cells})
        check_cells(len(columns) * len(self.rows))
        rows = ((n + 1, [cells.get(c, "") for c in columns]) for n, cells in self.rows.items())
        sheet = Sheet.of(name, rows, columns, self.merges)
        sheet.has_hidden_rows, sheet.struck = self.has_hidden_rows, self.struck
        sheet.divisors = self.divisors
        for place, runs in self.runs.items():
            sheet.strike_parts(place, runs)
        return sheet


def open_ods(archive: zipfile.ZipFile, monitor: Monitor) -> Book:
    sheets: dict[str, Sheet] = {}
    builder, epoch = _SheetBuilder(), 1900
    # Whether each style that speaks of it strikes through.
    struck_styles: dict[str | None, bool] = {}
    hidden_styles: set[str | None] = set()
    hidden = set()
    with archive.open("content.xml") as content:
        for _event, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                monitor.check()
                builder.add(element, struck_styles)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                name = element.get(f"{_TABLE}name", "")
                sheets[name], builder = builder.finished(name), _SheetBuilder()
                if element.get(f"{_TABLE}style-name") in hidden_styles:
                    hidden.add(name)
                element.clear()
            elif element.tag == f"{_STYLE}style":
                style = element.get(f"{_STYLE}name", "")
                for part in element:
                    if line := part.get(f"{_STYLE}text-line-through-style"):
                        struck_styles[style] = line != "none"
                    if part.get(f"{_TABLE}display") == "false":
                        hidden_styles.add(style)
            elif element.tag == f"{_TABLE}null-date":
                epoch = 1904 if element.get(f"{_TABLE}date-value", "")[:4] == "1904" else 1900
    return Book(
        names=list(sheets),
        load=lambda name, _monitor: sheets[name],
        epoch=epoch,
        hidden=frozenset(hidden),
    )


def _runs(element: Element, styles: dict[str | None, bool], outer: bool | None = None) -> list[Run]:
    own = styles.get(element.get(f"{_TEXT}style-name"), outer)
    runs: list[Run] = [(element.text or "" if len(element) else _text(element), own)]
    for child in element:
        runs += [*_runs(child, styles, own), (child.tail or "", own)]
    return runs


def _shown(cell: Element) -> str:
    return "\n".join(map(_text, cell.iterfind(f"{_TEXT}p")))


def _divisor(number: float, text: str) -> int:
    """What the format divides ``number`` by, to judge by the figures that it shows."""
    figures = _FIGURES.fullmatch(text) if abs(number) >= 10 else None
    if not figures:
        return 1
    digits = float(re.sub(r"\D", "", figures[1]))
    decimals = re.search(r"[.,](\d+)$", figures[1])
    steps = (1.0, 10.0 ** -len(decimals[1] if decimals else ""))
    for by in (1, 10**3, 10**6):
        if any(abs(abs(number) / by - digits * step) <= 0.51 * step for step in steps):
            return by
    return 1


def _hidden_divisor(number: float, text: str) -> int:
    by = _divisor(number, text)
    suffix = _AFTER_FIGURES.search(text) if by > 1 else None
    return 1 if suffix and is_multiple(suffix[1], by) else by


def _value(cell: Element) -> Raw:
    kind = cell.get(f"{_OFFICE}value-type")
    text = _shown(cell)
    if text.startswith(("#", "Err:")) and text.strip("#"):
        return text
    if kind in ("float", "percentage", "currency") and cell.get(f"{_OFFICE}value"):
        number = float(cell.get(f"{_OFFICE}value", ""))
        if kind != "float":
            return with_unit(100 * number, "%") if kind == "percentage" else with_unit(number, "€")
        suffix = _AFTER_FIGURES.search(text)
        if not suffix or not unit_named(suffix[1]):
            return number
        by = _divisor(number, text)
        return number if is_multiple(suffix[1], by) else with_unit(number / by, suffix[1])
    if kind == "date":
        written = cell.get(f"{_OFFICE}date-value", "")
        has_time = re.fullmatch(r".{10}T([01]\d|2[0-3]):[0-5]\d:[0-5]\d", written[:19])
        return (dt.datetime if has_time else dt.date).fromisoformat(
            written[: 19 if has_time else 10]
        )
    if cell.get(f"{_TABLE}formula") and kind != "string" and cell.find(f"{_TEXT}p") is None:
        return UNSAVED_FORMULA
    return text or cell.get(f"{_OFFICE}string-value", "")


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
