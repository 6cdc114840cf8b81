"""Excel workbooks (xlsx, xlsm), read by calamine.

Calamine shows error cells and formulas with no saved result as empty, and allocates the whole
rectangle that holds a sheet's cells. A sheet for which either matters is rewritten in memory first.
That is done on its XML, since openpyxl takes several times as long to go through a sheet.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator, Sequence
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from eeldesk.core.monitor import Monitor
from eeldesk.importing.formats.looks import add_looks, meaningful_styles
from eeldesk.importing.formats.sheet import (
    UNSAVED_FORMULA,
    Book,
    Merge,
    Raw,
    Sheet,
    check_cells,
    letter,
)
from eeldesk.importing.formats.struck import add_struck_parts

#: A rectangle of fewer cells than this costs little, however empty it is.
_SMALL_BOX = 500_000
_CHUNK_BYTES = 1 << 21

_COLUMN = re.compile(rb"""r=["']([A-Z]+)\d""")
_ROW = re.compile(rb"""r=["'][A-Z]*(\d+)["']""")
_EMPTY_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=[^>]*/>""")
_EMPTY_ROW = re.compile(rb"""<(?:\w+:)?row\s[^>]*?\br=[^>]*(?:/>|>\s*</(?:\w+:)?row>)""")
_PLACE = re.compile(rb"""(<(?:\w+:)?(?:c|row)\s[^>]*?\br=["'])([A-Z]*)(\d+)""")
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)""")
_HIDDEN_ROW = re.compile(rb'row r="(\d+)"[^>]* hidden="(?:1|true)"')
_ERROR_TYPE = re.compile(rb"""t=["']e["'](?=[^<>]*>)""")
_BOOLEAN_TYPE = re.compile(rb"""t=["']b["'](?=[^<>]*>)""")
_FORMULA = re.compile(rb"[<:]f[\s>/]")
_NO_RESULT = re.compile(
    rb"<((?:\w+:)?)c(\s[^>]*|)(?<!/)>\s*<\1f\b[^>]*?(?:/>|>[^<]*</\1f>)\s*"
    rb"(<\1v\s*/>|<\1v></\1v>)?\s*</\1c>"
)
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_AWAITS_CALCULATION = b'fullCalcOnLoad="1"'
_ZERO_RESULT = re.compile(rb"(<f\b[^>]*?(?:/>|>[^<]*</f>))<v>0</v>")
_OTHER_RESULT = re.compile(rb"(?:</f>|<f\b[^>]*/>)<v>(?!0?</v>)")


def open_xlsx(data: bytes) -> Book:
    archive = zipfile.ZipFile(io.BytesIO(data))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    main = archive.read(members["xl/workbook.xml"])
    paths = _sheet_paths(main, archive.read(members["xl/_rels/workbook.xml.rels"]))
    styles = members.get("xl/styles.xml")
    meaningful = meaningful_styles(archive.read(styles)) if styles else []
    listed = [s for s in workbook.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]

    def load(name: str, monitor: Monitor) -> Sheet:
        member = members[paths[name]]
        original = archive.read(member)
        filled = original.count(b"v>") // 2 + original.count(b"is>") // 2
        check_cells(filled)
        xml = _with_faults_as_text(original, _AWAITS_CALCULATION in main)
        rows, columns = _extent(xml, monitor)
        if not columns or rows[-1] * (columns[-1] + 1) <= max(_SMALL_BOX, 4 * filled):
            rows, columns = range(1, 1 << 31), range(1 << 31)
        else:
            xml = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", xml))
            rows, columns = _extent(xml, monitor)
            check_cells(len(rows) * len(columns))
            xml = _closed_up(xml, rows, columns)
        source = workbook if xml is original else _with_sheet(archive, member, xml)
        cells = source.get_sheet_by_name(name)
        if cells.start is None:
            return Sheet.of(name, ())
        monitor.check()
        found: Iterator[list[Raw]] = cells.iter_rows()
        if _BOOLEAN_TYPE.search(xml):
            found = ([str(c).upper() if isinstance(c, bool) else c for c in row] for row in found)
        numbered = zip(rows, found, strict=False)
        sheet = Sheet.of(name, numbered, columns[cells.start[1] :], _merges(original))
        if b" hidden=" in original:
            hidden = set(map(int, _HIDDEN_ROW.findall(original)))
            sheet.has_hidden_rows = not hidden.isdisjoint(sheet.row_numbers)
        if sheet.rows and any(b' s="%s"' % style in original for style in meaningful):
            add_looks(sheet, data, monitor)
        texts = members.get("xl/sharedstrings.xml")
        add_struck_parts(sheet, original, archive.read(texts) if texts else b"")
        return sheet

    return Book(
        names=[sheet.name for sheet in listed],
        load=load,
        hidden=frozenset(s.name for s in listed if s.visible != SheetVisibleEnum.Visible),
        epoch=1904 if re.search(rb"""date1904=["'](1|true)""", main) else 1900,
    )


def _sheet_paths(workbook: bytes, relations: bytes) -> dict[str, str]:
    targets = {r.get("Id"): r.get("Target", "") for r in ElementTree.fromstring(relations)}
    return {
        sheet.get("name", ""): posixpath.normpath(posixpath.join("/xl", targets[value]))[1:].lower()
        for sheet in ElementTree.fromstring(workbook).iterfind("{*}sheets/{*}sheet")
        for attribute, value in sheet.items()
        if attribute.endswith("}id") and value in targets
    }


def _with_faults_as_text(xml: bytes, awaits_calculation: bool) -> bytes:
    """``xml`` itself, unless it has errors or formulas with no result."""
    if _ERROR_TYPE.search(xml):
        xml = _ERROR_TYPE.sub(b't="str"', xml)
    if not (b"<f" in xml or b":f" in xml) or not _FORMULA.search(xml):
        return xml
    if awaits_calculation and not _OTHER_RESULT.search(xml):
        # Some programs write 0 for every formula, and leave the calculation to Excel.
        xml = _ZERO_RESULT.sub(rb"\1", xml)

    def mark(cell: re.Match[bytes]) -> bytes:
        prefix, attributes, empty_result = cell.groups()
        if empty_result and _TYPE.findall(attributes) == [b"str"]:
            return cell[0]
        opening = b'<%sc%s t="str">' % (prefix, _TYPE.sub(b"", attributes))
        return b"%s<%sv>%s</%sv></%sc>" % (opening, prefix, UNSAVED_FORMULA.encode(), *[prefix] * 2)

    return _NO_RESULT.sub(mark, xml)


def _extent(xml: bytes, monitor: Monitor) -> tuple[Sequence[int], Sequence[int]]:
    """The row and column numbers in use. A sheet's own ``dimension`` cannot be trusted."""
    rows: set[bytes] = set()
    columns: set[bytes] = set()
    for start in range(0, len(xml), _CHUNK_BYTES):
        monitor.check()
        rows.update(_ROW.findall(xml, start, start + _CHUNK_BYTES + 32))
        columns.update(_COLUMN.findall(xml, start, start + _CHUNK_BYTES + 32))
    return sorted(map(int, rows)), sorted(map(_column_number, columns))


def _closed_up(xml: bytes, rows: Sequence[int], columns: Sequence[int]) -> bytes:
    """``xml`` renumbered without the empty rows and columns."""
    new_rows = {old: b"%d" % new for new, old in enumerate(rows, 1)}
    new_columns = {letter(old).encode(): letter(new).encode() for new, old in enumerate(columns)}
    new_columns[b""] = b""
    return _PLACE.sub(lambda at: at[1] + new_columns[at[2]] + new_rows[int(at[3])], xml)


def _with_sheet(archive: zipfile.ZipFile, member: str, xml: bytes) -> CalamineWorkbook:
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as out:
        out.writestr(member, xml)
        for name in set(archive.namelist()) - {member}:
            if name.lower().endswith((".xml", ".rels")) and "worksheets" not in name.lower():
                out.writestr(name, archive.read(name))
    copy.seek(0)
    return CalamineWorkbook.from_filelike(copy)


def _merges(xml: bytes) -> Iterator[Merge]:
    for left, top, right, bottom in _MERGE.findall(xml, max(0, xml.rfind(b"sheetData"))):
        yield int(top) - 1, int(bottom) - 1, _column_number(left), _column_number(right)


def _column_number(letters: bytes) -> int:
    number = 0
    for code in letters:
        number = number * 26 + code - 64
    return number - 1
