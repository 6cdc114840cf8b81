"""Excel 97-2003 workbooks, read by xlrd, which tells an error cell from an empty one."""

import io
from typing import Any

import xlrd

from eeldesk.core.monitor import Monitor
from eeldesk.importing.formats.looks import as_shown, hidden_divisor
from eeldesk.importing.formats.sheet import Book, Raw, Sheet


def open_xls(data: bytes) -> Book:
    workbook = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )

    codes = {key: each.format_str or "" for key, each in workbook.format_map.items()}
    formats = [codes.get(style.format_key, "") for style in workbook.xf_list]
    divisors = {n: by for n, by in enumerate(map(hidden_divisor, formats)) if by > 1}

    def value(cell: Any) -> Raw:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 2e6:
            return xlrd.xldate_as_datetime(cell.value, workbook.datemode)
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return as_shown(cell.value, formats[cell.xf_index])
        return cell.value

    def load(name: str, monitor: Monitor) -> Sheet:
        sheet = workbook.sheet_by_name(name)
        rows = ((n + 1, [value(cell) for cell in sheet.row(n)]) for n in range(sheet.nrows))
        merges = ((top, end - 1, left, stop - 1) for top, end, left, stop in sheet.merged_cells)
        made = Sheet.of(name, rows, merges=merges)
        fonts = {n for n, font in enumerate(workbook.font_list) if font.struck_out}
        styles = {n for n, style in enumerate(workbook.xf_list) if style.font_index in fonts}
        made.struck = {
            (n + 1, column)
            for n in range(sheet.nrows if styles else 0)
            for column, cell in enumerate(sheet.row(n))
            if cell.xf_index in styles and cell.value != ""
        }
        for (n, column), changes in sheet.rich_text_runlist_map.items() if fonts else ():
            text = str(sheet.cell_value(n, column))
            starts = [(0, None), *((start, font in fonts) for start, font in changes)]
            ends = [*(start for start, _font in changes), len(text)]
            runs = ((text[a:b], own) for (a, own), b in zip(starts, ends, strict=True))
            made.strike_parts((n + 1, column), runs)
        made.divisors = {
            (n + 1, column): divisors[cell.xf_index]
            for n in range(sheet.nrows if divisors else 0)
            for column, cell in enumerate(sheet.row(n))
            if cell.xf_index in divisors
        }
        hidden = {n + 1 for n, row in sheet.rowinfo_map.items() if row.hidden}
        made.has_hidden_rows = not hidden.isdisjoint(made.row_numbers)
        return made

    return Book(
        names=workbook.sheet_names(),
        load=load,
        hidden=frozenset(sheet.name for sheet in workbook.sheets() if sheet.visibility),
        epoch=1904 if workbook.datemode else 1900,
    )
