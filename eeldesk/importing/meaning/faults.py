"""What is wrong with a table just read, and what the user wants done about it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from eeldesk.core.parameters import Choice
from eeldesk.core.problems import Problem
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.table_checks import check_table
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import UNSAVED_FORMULA
from eeldesk.importing.layout.frame import Frame, pick, spans
from eeldesk.importing.meaning import filters
from eeldesk.importing.meaning.combining import rows_to_combine
from eeldesk.importing.meaning.counting import add_up_seasons
from eeldesk.importing.questions import NONE, Doubt, Options
from eeldesk.importing.reading import Columns, ReadingState, table_of
from eeldesk.importing.values.numbers import is_error


def faulty_cells(state: ReadingState) -> Iterator[Doubt]:
    """Make the table, find the faults of its single cells, and offer ways to deal with them."""
    faults = _cell_faults(state, state.request.related)
    faults = [problem for problem in faults if problem.row is not None]
    state.reading.problems = faults
    if not faults or state.interview.is_open:
        return
    choices = [
        Choice("stop", T("I will correct them")),
        Choice("skip", T("Leave out their rows")),
        Choice("empty", T("Read them as missing")),
    ]
    if any(state.spec.column(p.column).refers_to for p in faults if p.column):
        choices.append(
            Choice("keep-names", T("Keep the names that are missing from the other table"))
        )
    apply = partial(_deal_with_faults, state, faults)
    yield Doubt("faulty", T("Cells with a problem"), choices, guess="stop", apply=apply)


def _cell_faults(state: ReadingState, related: Mapping[str, Table]) -> list[Problem]:
    """Makes the table from the present columns. Its key is checked after rows are combined."""
    spec = replace(state.spec, key=(), continuous=None)
    state.reading.table = table_of(state.columns)
    faults = [_explained(p, state.columns) for p in check_table(spec, state.reading.table, related)]
    faults += _other_faults(spec, state.columns, state.frame, state.request.options)
    return sorted(faults, key=lambda problem: problem.row or 0)


def _deal_with_faults(state: ReadingState, faults: list[Problem], answer: str | None) -> None:
    reading, columns = state.reading, state.columns
    rows = spans(state.frame.rows[p.row or 0] for p in faults)
    if answer == "skip":
        dropped = {problem.row for problem in faults}
        kept = [n for n in range(len(state.frame)) if n not in dropped]
        if not kept:
            return
        state.frame, reading.problems = state.frame.take(kept), []
        reading.table = table_of({name: pick(cells, kept) for name, cells in columns.items()})
        state.interview.note(T("Left out, because a cell has a problem: row {rows}.", rows=rows))
    elif answer in ("empty", "keep-names"):
        if answer == "empty":
            for problem in (p for p in faults if p.column):
                columns[problem.column or ""][problem.row or 0] = None
            state.interview.note(T("Faulty cells read as missing: row {rows}.", rows=rows))
        reading.problems = _cell_faults(state, {})


def repeated_keys(state: ReadingState) -> Iterator[Doubt]:
    """Rows that share a key are groups to choose from, parts to combine, or mistakes."""
    spec, reading, interview = state.spec, state.reading, state.interview
    if not spec.key or state.plan.lacking(spec):
        return
    columns = {name: list(cells) for name, cells in reading.table.columns.items()}
    is_expected = filters.reopen_mixed_groups(state, state.plan.spare(), columns)
    if interview.is_open:
        return
    if spec.by_season:
        yield from add_up_seasons(state, columns)
    else:
        yield from rows_to_combine(state, columns, is_expected)
    if reading.problems and (spec.by_season or interview.answer_to("repeats") not in (None, NONE)):
        return  # The rows will be combined once their cells are corrected.
    placed = {(problem.row, problem.column) for problem in reading.problems}
    more = check_table(spec, reading.table)
    reading.problems += [p for p in more if (p.row, p.column) not in placed]
    reading.problems.sort(key=lambda problem: (not problem.blocking, problem.row or 0))


def _explained(problem: Problem, columns: Columns) -> Problem:
    """A better reason than "not a number" for a cell that a spreadsheet failed to compute."""
    if problem.column is None or problem.row is None:
        return problem
    cell = columns[problem.column][problem.row]
    if cell == UNSAVED_FORMULA:
        text = T(
            "This formula has no saved result. Open the file in Excel or LibreOffice, "
            "save it, and import it again."
        )
    elif isinstance(cell, str) and is_error(cell):
        text = T("The cell shows the spreadsheet error {text}.", text=cell)
    else:
        return problem
    return problem.replace(text=text)


def _other_faults(
    spec: TableSpec, columns: Columns, frame: Frame, options: Options
) -> list[Problem]:
    """Errors among names, which pass as text, and rows with more fields than the header."""
    faults = []
    for name, cells in columns.items():
        if spec.column(name).kind == "text":
            errors = {cell for cell in set(cells) if isinstance(cell, str) and is_error(cell)}
            rows = [n for n, cell in enumerate(cells) if cell in errors] if errors else []
            blank = Problem(text="", table=spec.name, column=name)
            faults += [_explained(blank.replace(row=row), columns) for row in rows]
    if overlong := frame.overlong - {place.row for place, _name in options.fixes}:
        text = T(
            "This row has more cells than the header. "
            "A decimal comma or a comma in a name may have split one in two."
        )
        rows = [n for n, row in enumerate(frame.rows) if row in overlong]
        faults += [Problem(text=text, table=spec.name, row=row) for row in rows]
    return faults
