"""What is wrong with a table just read, and what the user wants done about it."""

from dataclasses import replace

from eeldesk.core.parameters import Choice
from eeldesk.core.problems import Problem
from eeldesk.core.table import TableSpec
from eeldesk.core.table_checks import check_table
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import UNSAVED_FORMULA
from eeldesk.importing.layout.frame import Frame, pick, spans
from eeldesk.importing.meaning import filters
from eeldesk.importing.meaning.combining import combined
from eeldesk.importing.meaning.plan import Plan
from eeldesk.importing.questions import Options
from eeldesk.importing.reading import Columns, Work, table_of
from eeldesk.importing.values.numbers import is_error


def check_cells_of(work: Work, columns: Columns) -> None:
    """Find the faults of single cells, and deal with them as the user wishes."""
    reading, related = work.reading, work.request.related
    spec = replace(work.spec, key=(), continuous=None)
    reading.table = table_of(columns)
    faults = [p for p in check_table(spec, reading.table, related) if p.row is not None]
    faults = [_explained(problem, columns) for problem in faults]
    faults += _other_faults(spec, columns, reading.frame, work.request.options)
    reading.problems = sorted(faults, key=lambda problem: problem.row or 0)
    if not faults or work.interview.is_open:
        return
    choices = [
        Choice("stop", T("I will correct them")),
        Choice("skip", T("Leave out their rows")),
        Choice("empty", T("Read them as missing")),
    ]
    if any(spec.column(p.column).refers_to for p in faults if p.column):
        choices.append(Choice("keep-names", T("Keep names that the related table lacks")))
    answer = work.interview.assume("faulty", T("Cells with a problem"), choices, "stop")
    rows = spans(reading.frame.rows[p.row or 0] for p in faults)
    if answer == "skip":
        dropped = {problem.row for problem in faults}
        kept = [n for n in range(len(reading.frame)) if n not in dropped]
        if not kept:
            return
        reading.frame, reading.problems = reading.frame.take(kept), []
        reading.table = table_of({name: pick(cells, kept) for name, cells in columns.items()})
        work.interview.note(T("Left out for a problem: row {rows}.", rows=rows))
    elif answer != "stop":
        if answer == "empty":
            for problem in (p for p in faults if p.column):
                columns[problem.column or ""][problem.row or 0] = None
            work.interview.note(T("Faulty cells read as missing: row {rows}.", rows=rows))
        reading.table = table_of(columns)
        left = [_explained(p, columns) for p in check_table(spec, reading.table)]
        left += _other_faults(spec, columns, reading.frame, work.request.options)
        reading.problems = sorted(left, key=lambda problem: problem.row or 0)


def resolve_repeats(work: Work, plan: Plan) -> None:
    spec, reading, interview = work.spec, work.reading, work.interview
    plan.frame = reading.frame
    columns = {name: list(cells) for name, cells in reading.table.columns.items()}
    is_expected = filters.ask_which(work, plan.spare(), columns)
    if interview.is_open:
        return
    if merged := combined(work, columns, is_expected):
        if reading.problems:
            return
        reading.table, reading.frame = table_of(merged[0]), reading.frame.take(merged[1])
        reading.is_combined = True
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
