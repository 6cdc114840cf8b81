"""The indicators, tables, columns and notices from which every model builds its results."""

from typing import Any

from eeldesk.core.result import Indicator, Notice, ResultColumn, ResultTable
from eeldesk.core.text import Label, T


def indicator(
    name: str,
    label: Label,
    value: Any,
    unit: Label = "",
    decimals: int | None = None,
    **others: Any,
) -> Indicator:
    return Indicator(name=name, label=label, value=value, unit=unit, decimals=decimals, **others)


def result_table(name: str, title: Label, *columns: ResultColumn, **others: Any) -> ResultTable:
    return ResultTable(name=name, title=title, columns=columns, **others)


def number_column(
    name: str, label: Label, cells: Any, unit: Label = "", decimals: int | None = None
) -> ResultColumn:
    return ResultColumn(name=name, label=label, cells=cells, unit=unit, decimals=decimals)


def year_column(years: Any, name: str = "year", label: Label | None = None) -> ResultColumn:
    return ResultColumn(name=name, label=label or T("Year"), cells=years, kind="year")


def warning(
    text: Label,
    *,
    table: str | None = None,
    parameter: str | None = None,
    effect: float | None = None,
) -> Notice:
    return Notice(text=text, table=table, parameter=parameter, effect=effect)


def note(text: Label, *, table: str | None = None, parameter: str | None = None) -> Notice:
    return Notice(text=text, level="note", table=table, parameter=parameter)


def with_number_drawn(caption: Label, drawn: int, total: int) -> Label:
    """The caption of a chart of ranked items, which admits it if the last are left out."""
    more = T("The {n} largest of {all} are drawn.", n=drawn, all=total)
    return T("{first} {second}", first=caption, second=more) if drawn < total else caption
