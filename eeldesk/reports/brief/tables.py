"""Choosing the rows and columns of a table that the brief report prints."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from eeldesk.core.result import ResultTable
from eeldesk.core.text import _
from eeldesk.reports.excel.sheet import Row


def without_empty(header: Row, rows: Iterable[Row]) -> tuple[Row, list[Row]]:
    """Less the columns that hold nothing."""
    listed = list(rows)
    kept = [
        n for n in range(len(header)) if any(row[n].content not in (None, "") for row in listed)
    ]
    return [header[n] for n in kept], [[row[n] for n in kept] for row in listed]


def first_rows_only(shown: int, total: int) -> str:
    return _("These are the first {n} of {all} rows.", n=shown, all=total)


def only(table: ResultTable, *names: str) -> ResultTable:
    """Those of the columns that it has, in this order."""
    known = {column.name: column for column in table.columns}
    return table.replace(columns=tuple(known[name] for name in names if name in known))


def without(table: ResultTable, *names: str) -> ResultTable:
    return only(table, *(column.name for column in table.columns if column.name not in names))


def some_rows(table: ResultTable, rows: slice) -> ResultTable:
    return table.replace(columns=tuple(c.replace(cells=c.cells[rows]) for c in table.columns))


def each_name_once(table: ResultTable) -> ResultTable:
    """Less the rows whose first cell is that of an earlier row."""
    names = [str(each) for each in table.columns[0].cells] if table.columns else []
    return rows_at(table, [names.index(name) for name in dict.fromkeys(names)])


def rows_at(table: ResultTable, kept: Sequence[int]) -> ResultTable:
    columns = (each.replace(cells=[each.cells[n] for n in kept]) for each in table.columns)
    return table.replace(columns=tuple(columns))


def repeats_its_names(table: ResultTable) -> bool:
    """Whether its first column would read better as headings, each over several rows."""
    first = table.columns[0]
    return first.kind == "text" and 2 * len(list(groupby(map(str, first.cells)))) <= len(table)


def with_rounding_noted(table: ResultTable) -> ResultTable:
    """For a table whose figures a reader will add up."""
    note = _("The figures are rounded, so they may not add up exactly.")
    return table.replace(caption=f"{table.caption} {note}".strip())


def in_whole_percent(table: ResultTable) -> ResultTable:
    """So that a share reads as it does on the first page."""
    columns = (each.replace(decimals=0) if each.unit == "%" else each for each in table.columns)
    return table.replace(columns=tuple(columns))


def unknown_where_blank(table: ResultTable, *names: str) -> ResultTable:
    """A blank would read as nil, and Excel would take it for nil."""
    columns = (
        column.replace(cells=[_("unknown") if cell is None else cell for cell in column.cells])
        if column.name in names
        else column
        for column in table.columns
    )
    return table.replace(columns=tuple(columns))
