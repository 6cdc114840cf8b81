"""Text cells of an xlsx sheet of which only a part is struck through."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree

from eeldesk.importing.formats.sheet import Sheet

#: A piece of a cell's text, and whether it is struck through. None follows the cell's own style.
Run = tuple[str, bool | None]


def _runs(text: ElementTree.Element) -> Iterator[Run]:
    for run in text.iterfind("{*}r"):
        lines = [line.get("val") not in ("0", "false") for line in run.iterfind("{*}rPr/{*}strike")]
        yield run.findtext("{*}t", ""), None if run.find("{*}rPr") is None else any(lines)


def add_struck_parts(sheet: Sheet, xml: bytes, shared: bytes) -> None:
    """``shared`` is the workbook's list of texts."""
    if not (sheet.struck or b"strike" in shared or b"strike" in xml):
        return
    if b"rPr" not in shared and b"rPr" not in xml:
        return
    texts = [list(_runs(text)) for text in ElementTree.fromstring(shared or b"<sst/>")]
    for cell in ElementTree.fromstring(xml).iterfind("{*}sheetData/{*}row/{*}c"):
        if cell.get("t") == "s" and (index := cell.findtext("{*}v")):
            runs = texts[int(index)]
        else:
            runs = [run for text in cell.iterfind("{*}is") for run in _runs(text)]
        if runs and (place := re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r", ""))):
            column = sum((ord(sign) - 64) * 26**n for n, sign in enumerate(reversed(place[1]))) - 1
            sheet.strike_parts((int(place[2]), column), runs)
