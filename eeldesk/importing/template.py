"""A blank Excel workbook for a table, with units, help and drop-down lists."""

import datetime as dt
import io
import re
from collections.abc import Mapping
from typing import Any

import xlsxwriter

from eeldesk.core.table import Column, Table, TableSpec
from eeldesk.core.text import _, format_exact
from eeldesk.importing.formats.sheet import letter
from eeldesk.importing.values.cells import heading_of

_LAST_ROW = 1_048_575
#: Excel's limits on the title and the text of a cell's prompt.
_TITLE_SIGNS, _PROMPT_SIGNS = 32, 255


def template(spec: TableSpec, related: Mapping[str, Table]) -> bytes:
    """Names that a column refers to are listed from ``related``."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        names = [_("Help"), _("Lists")]
        title = re.sub(r"[\[\]:*?/\\']", " ", str(spec.label))[:31].strip()
        sheet = book.add_worksheet(title if title not in names else spec.name)
        _write_help(book, book.add_worksheet(names[0]), spec)
        lists = book.add_worksheet(names[1])
        lists.hide()
        look = {"bold": True, "bottom": 1}
        required = book.add_format(look | {"bg_color": "#0b62a4", "font_color": "#ffffff"})
        optional = book.add_format(look | {"bg_color": "#dde7f0"})
        formats = {
            "date": book.add_format({"num_format": "dd/mm/yyyy"}),
            "text": book.add_format({"num_format": "@"}),
        }
        for n, column in enumerate(spec.columns):
            heading = heading_of(column)
            sheet.set_column(n, n, max(len(heading) + 4, 14), formats.get(column.kind))
            sheet.write_string(0, n, heading, required if column.required else optional)
            rule = _rule(column)
            if values := _listed(column, related):
                for row, value in enumerate(values):
                    lists.write_string(row, n, value)
                source = f"='{lists.name}'!${letter(n)}$1:${letter(n)}${len(values)}"
                rule = {"validate": "list", "source": source}
            help_text = str(column.help)
            if len(help_text) > _PROMPT_SIGNS:
                help_text = f"{help_text[: _PROMPT_SIGNS - 1]}…"
            prompt = {"input_title": str(column.label)[:_TITLE_SIGNS], "input_message": help_text}
            # A warning, not a refusal: NA, or a season in place of a year, is fine.
            sheet.data_validation(1, n, _LAST_ROW, n, rule | prompt | {"error_type": "warning"})
        sheet.freeze_panes(1, 0)
        _fit_page(sheet)
    return file.getvalue()


def _listed(column: Column, related: Mapping[str, Table]) -> list[str]:
    if column.refers_to and column.refers_to[0] in related:
        return sorted(set(related[column.refers_to[0]].texts(column.refers_to[1])) - {""})
    return [str(choice.label) for choice in column.choices]


def _rule(column: Column) -> dict[str, Any]:
    if column.kind in ("text", "choice"):
        return {"validate": "any"}
    if column.kind == "date":
        return {"validate": "date", "criteria": ">=", "value": dt.date(1900, 3, 1)}
    low, high = {"year": (1800, 2300), "month": (1, 12)}.get(column.kind, (-1e15, 1e15))
    return {
        "validate": "decimal" if column.kind == "number" else "integer",
        "criteria": "between",
        "minimum": low if column.minimum is None else column.minimum,
        "maximum": high if column.maximum is None else column.maximum,
    }


def _allowed(column: Column) -> str:
    if column.choices:
        return ", ".join(str(choice.label) for choice in column.choices)
    words = {
        "text": _("A name"),
        "date": _("A date"),
        "year": _("A year, or a season such as 1998/1999"),
        "month": _("1 to 12, or a month’s name"),
    }
    if column.kind in words or column.minimum is None:
        return words.get(column.kind, _("A number"))
    if column.maximum is None or column.maximum >= 1e6:
        return _("At least {low}", low=format_exact(column.minimum))
    return _(
        "From {low} to {high}", low=format_exact(column.minimum), high=format_exact(column.maximum)
    )


def _write_help(book: Any, sheet: Any, spec: TableSpec) -> None:
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    bold = book.add_format({"bold": True, "bottom": 1})
    widths = (30, 13, 32, 70)
    for n, width in enumerate(widths):
        sheet.set_column(n, n, width)
    sheet.write_string(0, 0, str(spec.label), book.add_format({"bold": True, "font_size": 14}))
    advice = _(
        "Fill in the first sheet. Leave a cell empty, or write NA, where a value is unknown."
    )
    for row, text in enumerate((str(spec.help), advice), 1):
        sheet.merge_range(row, 0, row, 3, "", wrapped)
        sheet.write_string(row, 0, text, wrapped)
        sheet.set_row(row, 15 * (len(text) // 140 + 1) + 4)
    lines = [(_("Column"), _("Required"), _("What to write"), _("Meaning"))]
    lines += [
        (heading_of(c), _("yes") if c.required else _("no"), _allowed(c), str(c.help))
        for c in spec.columns
    ]
    for row, line in enumerate(lines, 4):
        for n, text in enumerate(line):
            sheet.write_string(row, n, text, bold if row == 4 else wrapped)
    _fit_page(sheet)


def _fit_page(sheet: Any) -> None:
    sheet.set_paper(9)  # A4
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
