"""Writing cells into a copy of an xlsx file, and leaving every other part of it as it is.

The libraries that write workbooks drop text boxes and some drop-down lists, which hold the annexes'
rules. So this edits the XML of the sheets concerned, and copies the rest byte for byte.
"""

import datetime as dt
import io
import posixpath
import re
import zipfile
from collections.abc import Collection, Iterator, Mapping
from typing import Any
from xml.dom import minidom
from xml.dom.minidom import Element

from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name

from eeldesk.figures.wording import printable

_WORKBOOK, _RELATIONS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
_YELLOW, _DATE_FORMAT = "FFFFFF00", "14"
_LONGEST_TEXT = 32_000


class WorkbookCopy:
    def __init__(self, data: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._edited: dict[str, Element] = {}
        relations = self._read(_RELATIONS).getElementsByTagNameNS("*", "Relationship")
        targets = {each.getAttribute("Id"): each.getAttribute("Target") for each in relations}
        parts = {key: posixpath.join("/xl", target)[1:] for key, target in targets.items()}
        workbook = self._read(_WORKBOOK)
        in_1904 = any(
            each.getAttribute("date1904") in ("1", "true")
            for each in _children(workbook, "workbookPr")
        )
        self._day_zero = dt.date(1904, 1, 1) if in_1904 else dt.date(1899, 12, 30)
        self._sheets = {
            sheet.getAttribute("name"): parts[_relation_id(sheet)]
            for sheet in workbook.getElementsByTagNameNS("*", "sheet")
        }
        self._styles = next(part for part in parts.values() if part.endswith("styles.xml"))
        self._added_styles: dict[str, str] = {}

    def write_row(
        self, sheet: str, row_number: int, cells: Mapping[int, Any], marked: Collection[int] = ()
    ) -> None:
        """``cells`` are by column, from 0. None empties one, and ``marked`` ones turn yellow."""
        root = self._edit(self._sheets[sheet])
        row = _placed(_child(root, "sheetData"), "row", row_number)
        if row.hasAttribute("spans"):
            row.removeAttribute("spans")
        for column, value in cells.items():
            cell = _placed(row, "c", column + 1, f"{xl_col_to_name(column)}{row_number}")
            if column in marked or isinstance(value, dt.date):
                cell.setAttribute("s", self._style("marked" if column in marked else "date"))
            _set_value(cell, value, self._day_zero)
        for dimension in _children(root, "dimension"):
            last_row, last_column = xl_cell_to_rowcol(dimension.getAttribute("ref").split(":")[-1])
            corner = xl_col_to_name(max(last_column, *cells)), max(last_row + 1, row_number)
            dimension.setAttribute("ref", "A1:{}{}".format(*corner))

    def content(self) -> bytes:
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as copy:
            for name in self._archive.namelist():
                root = self._edited.get(name)
                document = root.ownerDocument if root else None
                data = document.toxml("UTF-8", True) if document else self._archive.read(name)
                copy.writestr(name, data)
        return file.getvalue()

    def _read(self, part: str) -> Element:
        root = minidom.parseString(self._archive.read(part)).documentElement
        assert root is not None
        return root

    def _edit(self, part: str) -> Element:
        if part not in self._edited:
            self._edited[part] = self._read(part)
        return self._edited[part]

    def _style(self, name: str) -> str:
        """The number of a cell style, which is added to the workbook when first needed."""
        if name not in self._added_styles:
            root = self._edit(self._styles)
            style = {"numFmtId": _DATE_FORMAT, "fillId": "0", "applyNumberFormat": "1"}
            if name == "marked":
                fill, number = _appended(_child(root, "fills"), "fill")
                pattern = fill.appendChild(_element(fill, "patternFill", patternType="solid"))
                pattern.appendChild(_element(fill, "fgColor", rgb=_YELLOW))
                style = {"numFmtId": "0", "fillId": number, "applyFill": "1"}
            formats = _child(root, "cellXfs")
            _format, number = _appended(formats, "xf", fontId="0", borderId="0", xfId="0", **style)
            self._added_styles[name] = number
        return self._added_styles[name]


def _relation_id(sheet: Element) -> str:
    return next(value for name, value in sheet.attributes.items() if name.endswith(":id"))


def _children(parent: Element, name: str) -> Iterator[Element]:
    return (n for n in parent.childNodes if isinstance(n, Element) and n.localName == name)


def _child(parent: Element, name: str) -> Element:
    return next(_children(parent, name))


def _element(like: Element, name: str, text: str = "", **attributes: str) -> Element:
    """A new element in the namespace of ``like``."""
    document = like.ownerDocument
    assert document is not None
    tag = f"{like.prefix}:{name}" if like.prefix else name
    element = document.createElementNS(like.namespaceURI or "", tag)
    for attribute, value in attributes.items():
        element.setAttribute(attribute, value)
    if text:
        element.appendChild(document.createTextNode(text))
    return element


def _appended(parent: Element, name: str, **attributes: str) -> tuple[Element, str]:
    """A new last entry of a counted list, and its number."""
    number = len(list(_children(parent, name)))
    parent.setAttribute("count", str(number + 1))
    return parent.appendChild(_element(parent, name, **attributes)), str(number)


def _placed(parent: Element, name: str, place: int, reference: str = "") -> Element:
    """The row or cell at a place counted from 1. If it is absent, it is made, in order."""
    at, following = 0, None
    for each in _children(parent, name):
        # One that does not state its place comes just after the one before.
        stated = each.getAttribute("r")
        at = at + 1 if not stated else int(stated) if name == "row" else _column(stated)
        if at == place:
            return each
        if at > place:
            following = each
            break
    element = _element(parent, name, r=reference or str(place))
    parent.insertBefore(element, following)
    return element


def _column(reference: str) -> int:
    return int(xl_cell_to_rowcol(reference)[1]) + 1


def _set_value(cell: Element, value: Any, day_zero: dt.date) -> None:
    for child in list(cell.childNodes):
        cell.removeChild(child)
    if cell.hasAttribute("t"):
        cell.removeAttribute("t")
    if isinstance(value, dt.date):
        value = value.toordinal() - day_zero.toordinal()
    if isinstance(value, int | float):
        cell.appendChild(_element(cell, "v", f"{value:.15g}"))
    elif value is not None:
        # An inline string is never read as a formula.
        cell.setAttribute("t", "inlineStr")
        text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(str(value))[:_LONGEST_TEXT])
        cell.appendChild(_element(cell, "is")).appendChild(_element(cell, "t", text))
