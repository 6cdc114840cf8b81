"""Import's steps as version 1.1.0 called them. Each runs a check and settles its doubts."""

from collections.abc import Sequence
from dataclasses import replace

from eeldesk.core.table import Cell, Column, TableSpec
from eeldesk.core.text import T
from eeldesk.importing.checks import CHECKS, FIRST_FOR_BLOCKS, settle_each
from eeldesk.importing.formats.sheet import Book, Sheet
from eeldesk.importing.layout.frame import Field, Frame, MappedField
from eeldesk.importing.layout.plan import Plan
from eeldesk.importing.meaning import (
    codes,
    combining,
    faults,
    leftovers,
    lots,
    marks,
    scaling,
    seasons,
    subtotals,
)
from eeldesk.importing.questions import Interview
from eeldesk.importing.reading import Columns, Reading, ReadingState, Request


def _state(
    frame: Frame, interview: Interview, fed: Sequence[MappedField] = (), sheet: Sheet | None = None
) -> ReadingState:
    """The reading of a table that has only the columns that are fed."""
    spec = TableSpec(
        name="", label=T("Table"), help=T("Table"), columns=tuple(column for column, _field in fed)
    )
    titles = {column.name: field.title for column, field in fed}
    reading = Reading(frame=frame, sheet=sheet, titles=titles)
    plan = Plan(frame=frame, titles=titles)
    book = Book(names=(), load=lambda name, monitor: Sheet.of(name, ()))
    return ReadingState(book, Request(spec=spec), interview, reading, plan)


def without_struck(
    frame: Frame, sheet: Sheet, fed: Sequence[MappedField], interview: Interview
) -> Frame:
    state = _state(frame, interview, fed, sheet)
    settle_each(marks.struck_cells(state), interview)
    return state.frame


def shown_or_stored(
    frame: Frame, sheet: Sheet, fed: Sequence[MappedField], interview: Interview
) -> Frame:
    state = _state(frame, interview, fed, sheet)
    settle_each(marks.scaled_figures(state), interview)
    return state.frame


def merged_once(
    frame: Frame,
    sheet: Sheet,
    summed: Sequence[MappedField],
    labels: Sequence[Field],
    interview: Interview,
) -> Frame:
    state = _state(frame, interview, sheet=sheet)
    settle_each(marks.merged_amounts(state, summed, labels), interview)
    return state.frame


def without_subtotals(
    frame: Frame, fed: Sequence[MappedField], summed: Field | None, interview: Interview
) -> Frame:
    state = _state(frame, interview)
    settle_each(subtotals.totals_among(state, fed, summed), interview)
    return state.frame


def lots_counted_once(frame: Frame, count: Field, interview: Interview) -> Frame:
    state = _state(frame, interview)
    settle_each(lots.repeated_counts(state, count), interview)
    return state.frame


def without_lots(frame: Frame, count: Field, interview: Interview) -> Frame:
    state = _state(frame, interview)
    settle_each(lots.rows_of_several_eels(state, count), interview)
    return state.frame


def batches_measured(
    frame: Frame, length: Field, count: Field | None, interview: Interview
) -> Frame:
    state = _state(frame, interview)
    settle_each(lots.batches_without_length(state, length, count), interview)
    return state.frame


def warn_of_quality(frame: Frame, interview: Interview) -> None:
    leftovers.report_ices_quality(_state(frame, interview))


def evened(
    cells: list[Cell], groups: Field, apart: Sequence[bool], column: Column, interview: Interview
) -> list[Cell]:
    cells = list(cells)
    settle_each(scaling.groups_in_another_unit(cells, groups, apart, column, interview), interview)
    return cells


def select_rows(work: ReadingState, plan: Plan) -> None:
    work.plan, work.reading.frame = plan, plan.frame
    first = FIRST_FOR_BLOCKS if work.request.is_block else 0
    for check in CHECKS[first : CHECKS.index(codes.unknown_codes) + 1]:
        settle_each(check(work), work.interview)


def recode(work: ReadingState) -> None:
    settle_each(codes.unknown_codes(work), work.interview)


def to_calendar_years(work: ReadingState, columns: Columns) -> None:
    work.columns = columns
    settle_each(seasons.months_of_seasons(work), work.interview)


def check_cells_of(work: ReadingState, columns: Columns) -> None:
    work.columns = columns
    settle_each(faults.faulty_cells(work), work.interview)


def resolve_repeats(work: ReadingState, plan: Plan) -> None:
    work.plan, plan.frame = plan, work.frame
    settle_each(faults.repeated_keys(work), work.interview)


def combined(
    work: ReadingState, columns: Columns, is_expected: bool
) -> tuple[Columns, list[int]] | None:
    """Numbering a copy's rows from zero tells which rows the combined ones began on."""
    frame = replace(work.frame, rows=range(len(work.frame)))
    copy = replace(work, reading=replace(work.reading, frame=frame), plan=replace(work.plan))
    settle_each(combining.rows_to_combine(copy, columns, is_expected), work.interview)
    if not copy.reading.is_combined:
        return None
    cells = {name: list(column) for name, column in copy.reading.table.columns.items()}
    return cells, list(copy.frame.rows)


def account_for(work: ReadingState, spare: Sequence[Field]) -> None:
    titles = {field.title for field in spare}
    used = [title for title in work.frame.fields if title not in titles]
    work.plan = Plan(frame=work.frame, spread=used)
    settle_each(leftovers.unknown_columns(work), work.interview)
    leftovers.report_unused_columns(work)
