"""Adding up, or averaging, the rows that are for the same thing."""

from collections import Counter
from collections.abc import Iterator

from eeldesk.core.parameters import Choice
from eeldesk.core.table import TableSpec
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import Raw
from eeldesk.importing.layout.frame import Field, Frame
from eeldesk.importing.meaning.filters import keys_of
from eeldesk.importing.meaning.seasons import SEASON_START, holds_seasons
from eeldesk.importing.questions import NONE, Doubt, Interview
from eeldesk.importing.reading import Columns, ReadingState, table_of
from eeldesk.importing.terms.units import own_unit
from eeldesk.importing.values.dates import Order, read_date, read_month, read_year_and_month


def _months(frame: Frame, year: Field | None, interview: Interview) -> list[int | None]:
    """The month of each row, if the file gives one that the table has no place for."""
    orders: list[Order] = ["day-first", "month-first"]
    if interview.answer_to("dates") == "month-first":
        orders.reverse()
    dated = [year] if year and not holds_seasons(year) else []
    for field in (*frame.about("month"), *dated, *frame.about("date")):
        for order in orders:
            months = {cell: _month(cell, field is year, order) for cell in set(field.cells)}
            if all(months.values()):
                return [months[cell] for cell in field.cells]
    return []


def _month(cell: Raw, is_year: bool, order: Order) -> int | None:
    if day := read_date(cell, order):
        return day.month
    if pair := read_year_and_month(cell):
        return pair[1]
    return None if is_year else read_month(cell)


def _is_hourly(state: ReadingState, columns: Columns) -> bool:
    """Whether a table by day was given readings at several hours."""
    for name in (n for n in state.spec.key if state.spec.column(n).kind == "date"):
        if days := state.reading.source_of(name):
            hours = (field.cells for field in state.frame.about("hour"))
            return len(set(zip(days.cells, *hours, strict=True))) > len(set(columns.get(name, ())))
    return False


def rows_to_combine(state: ReadingState, columns: Columns, is_expected: bool) -> Iterator[Doubt]:
    """``is_expected`` says that the file explains the repeated keys, so they are no mistake."""
    spec, reading, interview = state.spec, state.reading, state.interview
    keys = keys_of(spec, columns)
    counts = Counter(keys)
    if len(counts) == len(keys) or spec.value_column not in columns:
        return
    year = next((n for n in spec.key if n in columns and spec.column(n).kind == "year"), None)
    years = reading.source_of(year)
    has_month = any(spec.column(name).kind in ("month", "date") for name in columns)
    months = [] if has_month else _months(state.frame, years, interview)
    is_monthly = bool(months) and len(set(zip(keys, months, strict=True))) > len(counts)
    by_season = years is not None and (holds_seasons(years) or years.subject == "season")
    choices = [
        Choice("sum", T("Add them up"), ("sum-season",) * by_season),
        Choice("mean", T("Take their average")),
    ]
    if is_monthly and year and not by_season:
        choices.insert(1, Choice("sum-season", T("Add them up by season, September to August")))
    is_hourly = _is_hourly(state, columns)
    parts = [field.cells for field in state.frame.about("part_of_year", "day")]
    is_expected |= is_monthly or is_hourly or len(set(zip(keys, *parts, strict=True))) > len(counts)
    is_logger = is_hourly and own_unit(spec.column(spec.value_column)) == "c"

    def apply(answer: str | None) -> None:
        # Faulty cells must be corrected before they are added up.
        if answer in (None, NONE) or reading.problems:
            return
        if is_logger and answer == "mean":
            interview.note(T("Readings at several hours were averaged by day."), "repeats")
        if answer == "sum-season" and year:
            columns[year] = [
                y + ((m or 0) >= SEASON_START) if isinstance(y, int) else y
                for y, m in zip(columns[year], months, strict=True)
            ]
        combined, first_rows = _merged(spec, columns, answer == "mean", interview)
        reading.table, state.frame = table_of(combined), state.frame.take(first_rows)
        reading.is_combined = True

    yield Doubt(
        "repeats",
        T("Repeated rows"),
        [*choices, Choice(NONE, T("They are mistakes"))],
        T(
            "Several rows are for {key}. What should be done with such rows?",
            key=[cell for cell in counts.most_common(1)[0][0] if cell is not None],
        ),
        guess="mean" if is_logger else None if is_expected else NONE,
        remember=is_expected,
        apply=apply,
    )


def _merged(
    spec: TableSpec, columns: Columns, is_mean: bool, interview: Interview
) -> tuple[Columns, list[int]]:
    """One row for each key, and the first source row of each."""
    import pandas as pd

    value = spec.column(spec.value_column or "")
    table = pd.DataFrame(columns, dtype=object)
    by = [name for name in (*spec.key, value.unit_column) if name in columns]
    groups = table.groupby(by, sort=False, dropna=False).ngroup()
    firsts = groups.drop_duplicates().index.tolist()
    result: Columns = {}
    for name, cells in columns.items():
        if name == value.name or (is_mean and spec.column(name).kind == "number"):
            numbers = table[name].astype(float).groupby(groups, sort=False)
            totals = (
                numbers.mean()
                if is_mean
                else numbers.sum().where(numbers.count() == numbers.size())
            )
            result[name] = [None if pd.isna(n) else float(f"{n:.14g}") for n in totals]
        else:
            kinds = table[name].groupby(groups, sort=False).nunique(dropna=False)
            result[name] = [
                cells[n] if k == 1 else None for n, k in zip(firsts, kinds, strict=True)
            ]
    sizes = groups.value_counts()
    interview.note(
        T(
            "{n:,} rows were combined into {left:,}. Each new row is made from {least} to {most} "
            "of them.",
            n=len(table),
            left=len(sizes),
            least=sizes.min(),
            most=sizes.max(),
        )
    )
    if unknown := result[value.name].count(None):
        interview.note(T("Totals left missing because a part is missing: {n:,}.", n=unknown))
    return result, firsts
