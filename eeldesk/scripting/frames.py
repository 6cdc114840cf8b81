"""Tables as pandas frames, and back."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

import pandas as pd

from eeldesk.core.problems import InputError
from eeldesk.core.result import ResultTable
from eeldesk.core.table import Cell, Column, Origin, Table, TableSpec
from eeldesk.core.table_checks import check_table, with_its_cell
from eeldesk.core.text import T, english
from eeldesk.importing import editing
from eeldesk.scripting.names import known
from eeldesk.scripting.plain import rows_of

_DTYPES = {"number": "float64", "date": "datetime64[s]", "text": "str", "choice": "str"}


def input_frame(table: Table, spec: TableSpec) -> pd.DataFrame:
    """The frame carries the table's origin, so that made-up figures stay marked when put back."""
    shown = [c for c in spec.columns if c.name in table.columns or c.required]
    frame = pd.DataFrame(
        {c.name: pd.Series(table.cells(c.name), dtype=_DTYPES.get(c.kind, "Int64")) for c in shown}
    )
    frame.attrs["origin"] = table.origin.model_dump(mode="json")
    return frame


def result_frame(table: ResultTable) -> pd.DataFrame:
    names = [*(column.name for column in table.columns), *table.empty_columns]
    frame = pd.DataFrame(rows_of(table), columns=names)
    for column in (each for each in table.columns if each.kind == "date"):
        frame[column.name] = pd.to_datetime(frame[column.name])
    return frame


def table_from(frame: pd.DataFrame, spec: TableSpec, tables: Mapping[str, Table]) -> Table:
    """A frame in the table's own column names and units, checked as typed cells are."""
    # After groupby or set_index, a column such as the year is in the index.
    if in_index := [n for n in frame.index.names if n is not None and n not in frame.columns]:
        frame = frame.reset_index(level=in_index)
    if frame.columns.has_duplicates:
        repeated = frame.columns[frame.columns.duplicated()][0]
        raise InputError(T("{flag} {text} is given twice.", flag=f"{spec.name}:", text=repeated))
    names = [column.name for column in spec.columns]
    cells = {}
    for name in frame.columns:
        column = spec.column(known(name, names, spec.name))
        cells[name] = [_cell(value, column) for value in frame[name].tolist()]
    present = tables.get(spec.name, Table())
    origin = Origin.model_validate(frame.attrs.get("origin", present.origin))
    # A frame may be in any order, so the marks of the cells edited by hand cannot be carried over.
    origin = editing.edited(origin).replace(edits={})
    table = editing.finished(spec, cells, origin)
    problems = check_table(spec, table, tables) if len(table) else []
    if faults := [with_its_cell(spec, problem) for problem in problems if problem.blocking]:
        raise InputError(faults)
    return present if table.columns == present.columns else table


def _cell(value: Any, column: Column) -> Cell:
    if pd.isna(value) is True:
        return None
    if isinstance(value, dt.date):
        return value.isoformat()[:10]
    if isinstance(value, str) and column.kind == "choice":
        # Errors list the choices by their labels, so a label is as good as its value.
        by_label = {english(choice.label).casefold(): choice.value for choice in column.choices}
        return by_label.get(value.casefold(), value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    # pandas turns whole numbers into floats in a column that has a missing value.
    number = int(value) if column.kind != "number" and float(value).is_integer() else value
    return str(number) if column.kind in ("text", "choice") else number
