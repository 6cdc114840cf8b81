"""LibreOffice workbooks, streamed: calamine would lose their merged cells and their errors."""

import datetime as dt
import zipfile
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, iterparse

from eeldesk.core.monitor import Monitor
from eeldesk.importing.formats.sheet import UNSAVED_FORMULA, Book, Merge, Raw, Sheet, check_cells

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)


@dataclass
class _Growing:
    """A sheet being read: the filled cells of each row, by column."""

    rows: dict[int, dict[int, Raw]] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)
    height: int = 0
    filled: int = 0
    has_hidden_rows: bool = False

    def add(self, row: Element) -> None:
        repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
        cells: dict[int, Raw] = {}
        column = 0
        for cell in row:
            width = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            if (value := _value(cell)) != "":
                self.filled += width * repeats
                check_cells(self.filled)
                cells.update(dict.fromkeys(range(column, column + width), value))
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
        sheet.has_hidden_rows = self.has_hidden_rows
        return sheet


def open_ods(archive: zipfile.ZipFile, monitor: Monitor) -> Book:
    sheets: dict[str, Sheet] = {}
    growing, epoch = _Growing(), 1900
    with archive.open("content.xml") as content:
        for _event, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                monitor.check()
                growing.add(element)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                name = element.get(f"{_TABLE}name", "")
                sheets[name], growing = growing.finished(name), _Growing()
                element.clear()
            elif element.tag == f"{_TABLE}null-date":
                epoch = 1904 if element.get(f"{_TABLE}date-value", "")[:4] == "1904" else 1900
    return Book(names=list(sheets), load=lambda name, _monitor: sheets[name], epoch=epoch)


def _value(cell: Element) -> Raw:
    kind = cell.get(f"{_OFFICE}value-type")
    text = "\n".join(map(_text, cell.iterfind(f"{_TEXT}p")))
    if text.startswith(("#", "Err:")) and text.strip("#"):
        return text
    if kind in ("float", "percentage", "currency") and cell.get(f"{_OFFICE}value"):
        return float(cell.get(f"{_OFFICE}value", ""))
    if kind == "date":
        return dt.date.fromisoformat(cell.get(f"{_OFFICE}date-value", "")[:10])
    if cell.get(f"{_TABLE}formula") and kind != "string" and cell.find(f"{_TEXT}p") is None:
        return UNSAVED_FORMULA
    return text or cell.get(f"{_OFFICE}string-value", "")


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
