"""The rules that a `TableSpec` declares, applied to a table, imported or typed."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

from eeldesk.core.parameters import out_of_range
from eeldesk.core.problems import Problem
from eeldesk.core.shapes import is_shape
from eeldesk.core.table import Cell, Column, Table, TableSpec
from eeldesk.core.text import Label, T, Text, nearest_name

_NATURAL_BOUNDS = {"year": (1800, 2300), "month": (1, 12)}
_MOST_SUGGESTIONS = 200


def check_table(
    spec: TableSpec, table: Table, related: Mapping[str, Table] | None = None
) -> list[Problem]:
    """Every problem of the table, in no set order.

    The row and column are in each `Problem`'s fields and not in its text.
    """
    problems: list[Problem] = []
    for column in spec.columns:
        if column.name not in table.columns:
            if column.required:
                text = T("The column “{name}” is missing.", name=column.label)
                problems.append(Problem(text=text, table=spec.name, column=column.name))
            continue
        cells = table.columns[column.name]
        distinct = set(cells)
        faults = {cell: fault for cell in distinct if (fault := cell_fault(column, cell))}
        faults |= _unknown_names(column, distinct, related or {})
        if faults:
            problems += [
                Problem(text=faults[cell], table=spec.name, row=row, column=column.name)
                for row, cell in enumerate(cells)
                if cell in faults
            ]
    if problems:
        return [*problems, *_duplicates(spec, table)]
    ruled = [p.replace(table=spec.name) for p in spec.rule(table)] if spec.rule else []
    return [*_duplicates(spec, table), *_gaps(spec, table), *ruled]


def cell_fault(column: Column, cell: Cell) -> Text | None:
    if cell is None:
        needed = column.required and not column.may_be_missing
        return T("A value is needed.") if needed else None
    if column.shape and not is_shape(str(cell)):
        return T("This is not a shape. Import the layer from a Shapefile, GeoPackage or GeoJSON.")
    if column.kind == "text":
        return None
    if column.kind == "choice":
        if any(cell == choice.value for choice in column.choices):
            return None
        known = [choice.label for choice in column.choices]
        return T("“{text}” is not one of: {known}.", text=cell, known=known)
    if column.kind == "date":
        try:
            date = dt.date.fromisoformat(str(cell))
        except ValueError:
            date = None
        if date is None or date.isoformat() != cell:
            return T("“{text}” is not a date.", text=cell)
        return out_of_range(date.year, *_NATURAL_BOUNDS["year"])
    if isinstance(cell, str) or not math.isfinite(cell):
        return T("“{text}” is not a number.", text=cell)
    if column.kind != "number" and cell != int(cell):
        return T("{value:.12g} is not a whole number.", value=cell)
    return out_of_range(cell, column.minimum, column.maximum) or out_of_range(
        cell, *_NATURAL_BOUNDS.get(column.kind, (None, None))
    )


def _unknown_names(
    column: Column, names: set[Cell], related: Mapping[str, Table]
) -> dict[Cell, Text]:
    if not column.refers_to or not related.get(column.refers_to[0]):
        return {}
    known = set(related[column.refers_to[0]].cells(column.refers_to[1]))
    spellings = [str(name) for name in known if name is not None]
    faults: dict[Cell, Text] = {}
    for name in sorted(names - known - {None}, key=str):
        near = nearest_name(str(name), spellings) if len(faults) < _MOST_SUGGESTIONS else None
        faults[name] = (
            T(
                "“{name}” is not in the related table. Did you mean “{near}”?",
                name=name,
                near=near,
            )
            if near
            else T("“{name}” is not in the related table.", name=name)
        )
    return faults


def _duplicates(spec: TableSpec, table: Table) -> Iterator[Problem]:
    key = [name for name in spec.key if name in table.columns]
    if not key:
        return
    seen: set[tuple[Cell, ...]] = set()
    for row, cells in enumerate(zip(*(table.columns[name] for name in key), strict=True)):
        if cells in seen and (shown := [cell for cell in cells if cell is not None]):
            text = T("An earlier row is also for {key}. Keep only one.", key=shown)
            yield Problem(text=text, table=spec.name, row=row, column=key[0])
        seen.add(cells)


def _gaps(spec: TableSpec, table: Table) -> Iterator[Problem]:
    if spec.continuous is None or spec.continuous not in table.columns:
        return
    is_date = spec.column(spec.continuous).kind == "date"
    others = [table.cells(name) for name in spec.key if name != spec.continuous]
    groups: dict[tuple[Cell, ...], dict[int, int]] = defaultdict(dict)
    cells = table.columns[spec.continuous]
    for row, cell in enumerate(cells):
        if cell is not None:
            step = dt.date.fromisoformat(str(cell)).toordinal() if is_date else int(cell)
            groups[tuple(column[row] for column in others)][step] = row
    for rows in groups.values():
        for before, after in pairwise(sorted(rows)):
            if after - before > 1:
                ends = {"a": cells[rows[before]], "b": cells[rows[after]]}
                yield Problem(
                    text=T("There is a gap between {a:date} and {b:date}.", **ends)
                    if is_date
                    else T("There is a gap between {a} and {b}.", **ends),
                    table=spec.name,
                    row=rows[after],
                    column=spec.continuous,
                    blocking=False,
                )


def with_its_cell(spec: TableSpec, problem: Problem) -> Problem:
    """The problem with its table, row and column in its text, if it concerns one cell."""
    if problem.row is None or problem.column is None:
        return problem
    text = T(
        "{table}, row {row}, column “{column}”: {fault}",
        table=spec.label,
        row=problem.row + 1,
        column=spec.column(problem.column).label,
        fault=problem.text,
    )
    return problem.replace(text=text)


def without_its_cell(problem: Problem) -> Label | None:
    """The fault alone, if `with_its_cell` wrote the problem's text."""
    args = problem.text.args if isinstance(problem.text, Text) else {}
    fault = args.get("fault") if {"table", "row", "column"} <= args.keys() else None
    return fault if isinstance(fault, Text | str) else None
