"""Counts by day or by month, added up into seasons, with the share of each that was counted."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from math import fsum
from statistics import median_high, median_low

from eeldesk.core.parameters import Choice
from eeldesk.core.problems import InputError
from eeldesk.core.table import Cell, TableSpec
from eeldesk.core.text import T, month_name
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, figures, first_few, spans
from eeldesk.importing.layout.plan import Plan
from eeldesk.importing.meaning.filters import is_determined_by, is_words
from eeldesk.importing.meaning.seasons import SEASON_START, holds_seasons
from eeldesk.importing.meaning.sifting import RowFilter, names_in
from eeldesk.importing.questions import NONE, Doubt
from eeldesk.importing.reading import Columns, ReadingState, table_of
from eeldesk.importing.terms.vocabulary import known, role
from eeldesk.importing.terms.words import fold, words
from eeldesk.importing.values.dates import read_dated, read_month, read_year_and_month
from eeldesk.importing.values.days import read_days
from eeldesk.importing.values.numbers import mostly_numbers

_LONGEST_STEP_DAYS = 16
_MOST_CODES = 6


def stack_months(plan: Plan, spec: TableSpec) -> None:
    """A sheet with a column for each month becomes a row for each month."""
    if not spec.by_season:
        return
    frame, amounts = plan.frame, spec.by_season[0]
    months = [f for f in plan.spare() if read_month(f.header) and mostly_numbers(f.sample)]
    if len(months) < 3 or not plan.titles.keys().isdisjoint(amounts):
        return
    pairs = [(row, field) for row in range(len(frame)) for field in months]
    rest = {title: field for title, field in frame.fields.items() if field not in months}
    made = partial(Field, header="", titles=[field.title for _row, field in pairs])
    name = amounts[0] if months[0].unit in (None, "number") else amounts[-1]
    values = made(title=f"↔ {name}", cells=[f.cells[row] for row, f in pairs], unit=months[0].unit)
    names = made(title="↔ month", cells=[f.header for _row, f in pairs], subject="month")
    plan.frame = replace(frame, fields=rest).take([row for row, _f in pairs]).adding(names, values)
    plan.titles[name] = values.title


def days_off(state: ReadingState) -> None:
    """A day on which the counter was off has no count, even if the file writes 0."""
    if not state.spec.by_season:
        return
    counts = list(filter(None, map(state.reading.source_of, state.spec.by_season[0])))
    off: set[int] = set()
    for field in state.plan.spare():
        says_if_on = not known("counter_on").isdisjoint(words(field.name))
        says_if_off = _says_off(field.name)
        codes = {
            cell
            for cell in set(field.cells)
            if _says_off(cell)
            or (says_if_on and not says_if_off and fold(as_text(cell)) in known("no"))
            or (
                says_if_off
                and fold(as_text(cell)) in (known("yes_or_no") | {"1", "x"}) - known("no")
            )
            or (field.subject in ("flag", "remark", "") and fold(as_text(cell)) in known("missing"))
        }
        if codes:
            state.consulted.add(field.title)
            off.update(n for n, cell in enumerate(field.cells) if cell in codes)
    _blank(state, counts, off)
    for title in state.consulted:  # Such a column is not also a flag that the user must judge.
        state.frame = state.frame.adding(state.frame.fields[title].about("identifier"))


def marked_zeros(state: ReadingState) -> Iterator[Doubt]:
    """A remark or a code that only stands beside zeros may say, in any words, that it was off."""
    count = state.reading.source_of(state.spec.by_season[0][0]) if state.spec.by_season else None
    if count is None or not state.frame.about("date", "day", "month", "part_of_year"):
        return
    numbers = figures(count)
    marks: dict[int, str] = {}
    for field in state.plan.spare():
        is_code = field.subject == "" and len(set(field.cells)) <= _MOST_CODES
        is_worded = field.sample and (is_words(field) or set(figures(field)) <= {0, 1, None})
        if is_worded and (is_code or field.subject in ("flag", "remark")):
            usual = {"", *(cell for cell, n in zip(field.cells, numbers, strict=True) if n)}
            for row, (cell, n) in enumerate(zip(field.cells, numbers, strict=True)):
                if n == 0 and cell not in usual and fold(as_text(cell)) not in known("no_fish"):
                    marks[row] = f"{field.title} = {as_text(cell)}"
    if not marks or not any(numbers):
        return

    def apply(answer: str | None) -> None:
        if answer == "skip":
            _blank(state, [count], set(marks))

    yield Doubt(
        "uncounted",
        T("Zeros that may not be counts"),
        [Choice("zero", T("No eel passed")), Choice("skip", T("Nothing was counted"))],
        T(
            "Only rows with no eel say {marks}: row {rows}. Did no eel pass, or was nothing "
            "counted?",
            marks=first_few(sorted(set(marks.values())), 5),
            rows=spans(state.frame.rows[n] for n in marks),
        ),
        apply=apply,
    )


def _blank(state: ReadingState, counts: Sequence[Field], off: set[int]) -> None:
    """Empty the zeros of the rows that were ``off``, and the cells that say so themselves."""
    blanked = set()
    for field in counts:
        worded = set(filter(_says_off, set(field.cells)))
        rows = {n for n in off if as_text(field.cells[n]) == "0"}
        rows.update(n for n, cell in enumerate(field.cells) if cell in worded)
        cells = ["" if n in rows else cell for n, cell in enumerate(field.cells)]
        state.frame = state.frame.adding(replace(field, cells=cells))
        blanked |= rows
    if blanked:
        numbers = spans(state.frame.rows[n] for n in blanked)
        state.interview.note(
            T("The counter was off, so there is no count: row {rows}.", rows=numbers)
        )


def day_filters(state: ReadingState) -> dict[str, RowFilter]:
    """Several rows for one day may be traps that add up, or directions that do not."""
    return {
        field.title: RowFilter(
            unclear=names_in(field),
            question=lambda title, names: T(
                "“{title}” splits the count of a day: {values}. Which rows count the silver eels "
                "that leave? Those that you keep are added up.",
                title=title,
                values=names,
            ),
        )
        for field in _splitting_days(state)
    }


def _splitting_days(state: ReadingState) -> list[Field]:
    if not state.spec.by_season or not state.frame.about("date", "day", "month"):
        return []
    moments = [
        *filter(None, map(state.reading.source_of, state.spec.key)),
        *state.frame.about("date", "day", "month", "hour", "stage", "sex", "species"),
    ]
    found = [
        field
        for field in state.plan.spare()
        if (not field.subject or role(field.subject) == "group" or field.subject == "identifier")
        and 1 < len(set(field.cells)) <= _MOST_CODES
        and is_words(field)
        and not is_determined_by(field, moments)
    ]
    return found[:1]


def _says_off(cell: Raw) -> bool:
    if not isinstance(cell, str):
        return False
    said = words(cell)[:12]
    phrases = {"".join(said[a:b]) for a in range(len(said)) for b in range(a + 2, a + 5)}
    phrases |= {word for word in said if len(word) > 4 or len(said) < 3}
    return fold(cell) in known("counter_off") or any(
        len(phrase) > 2 and phrase in known("counter_off") for phrase in phrases
    )


@dataclass(frozen=True)
class _Calendar:
    """When each row was counted."""

    #: The year in which each row's season began.
    seasons: list[int]
    #: Days, or months, since the start of the season.
    times: list[int]
    first_month: int
    is_monthly: bool


def _days(state: ReadingState, field: Field) -> list[dt.date] | None:
    def where(raw: Raw) -> dict[str, object]:
        place = state.frame.place(field.cells.index(raw), field)
        return {"text": as_text(raw), "row": place.row, "column": place.column}

    distinct = list(dict.fromkeys(field.cells))
    if all(map(read_year_and_month, distinct)) or not (
        field.subject == "date" or all(map(read_dated, distinct))
    ):
        return None
    days = read_days(distinct, state.book, where, state.interview)
    return [days[cell] for cell in field.cells] if len(days) == len(distinct) else None


def _calendar(state: ReadingState, year: str, has_eels: Sequence[bool]) -> _Calendar | None:
    frame, source, years = (
        state.frame,
        state.reading.source_of(year),
        state.reading.table.cells(year),
    )
    if source is None:
        return None
    dates = next(
        filter(None, (_days(state, f) for f in (source, *frame.about("date", "day")))), None
    )
    is_season = holds_seasons(source) or source.subject == "season"
    dates = dates or (None if is_season else _weeks(state, years))
    if dates:
        months, days = [day.month for day in dates], [day.day for day in dates]
    else:
        months, days = _months_and_days(state, source)
    if not months or not all(isinstance(each, int) for each in years):
        return None
    first = _first_month({month for month, has in zip(months, has_eels, strict=True) if has})
    if dates and not is_season:
        years = tuple(day.year for day in dates)
    seasons = [
        int(each or 0) - (not is_season and month < first)
        for each, month in zip(years, months, strict=True)
    ]
    is_monthly = len(set(days)) == 1 or min(days) >= 28
    times = [(month - first) % 12 for month in months]
    if not is_monthly:
        times = [
            (dt.date(season + (month < first), month, 1) - dt.date(season, first, 1)).days + day
            for season, month, day in zip(seasons, months, days, strict=True)
        ]
    return _Calendar(seasons, times, first, is_monthly)


def _weeks(state: ReadingState, years: Sequence[Cell]) -> list[dt.date] | None:
    """The middle of each numbered week."""
    for field in state.frame.about("part_of_year"):
        weeks = [int(week or 0) for week in figures(field)]
        if 12 < max(weeks) <= 53 and min(weeks) > 0:
            starts = (dt.date.fromisocalendar(int(year or 1), 1, 4) for year in years)
            return [day + dt.timedelta(weeks=n - 1) for day, n in zip(starts, weeks, strict=True)]
    return None


def _months_and_days(state: ReadingState, years: Field) -> tuple[list[int], list[int]]:
    for field in (*state.frame.about("month", "date"), *([] if holds_seasons(years) else [years])):
        found = {cell: read_year_and_month(cell) for cell in set(field.cells)}
        months = {
            cell: pair[1] if pair else 0 if field is years else read_month(cell) or 0
            for cell, pair in found.items()
        }
        if all(months.values()):
            day = state.frame.first_about("day")
            texts = list(map(as_text, day.cells)) if day else []
            days = (
                list(map(int, texts))
                if texts and all(map(str.isdecimal, texts))
                else [1] * len(field.cells)
            )
            return [months[cell] for cell in field.cells], days
    return [], []


def _first_month(months: set[int]) -> int:
    """September, unless that would cut a run in two: then the end of the longest lull."""
    if not {SEASON_START - 1, SEASON_START} <= months or len(months) == 12:
        return SEASON_START
    return max(sorted(months), key=lambda m: min((m - other - 1) % 12 for other in months))


def add_up_seasons(state: ReadingState, columns: Columns) -> Iterator[Doubt]:
    """For a table of whole seasons whose file has a row for each day, week or month."""
    spec, reading = state.spec, state.reading
    year = next(name for name in spec.key if spec.column(name).kind == "year")
    amounts = [name for name in (spec.by_season or ((),))[0] if name in columns]
    if not amounts or reading.problems:
        return
    has_eels = [any(cells) for cells in zip(*(columns[name] for name in amounts), strict=True)]
    places = list(zip(*(reading.table.cells(n) for n in spec.key if n != year), strict=True))
    places = places or [()] * len(has_eels)
    calendar = _calendar(state, year, has_eels)
    is_repeated = len(set(zip(places, columns[year], strict=True))) < len(places)
    source = reading.source_of(year)
    is_dated = source is not None and source.subject in ("date", "day", "month")
    if not (is_repeated or (calendar and is_dated)):
        return
    seasons = calendar.seasons if calendar else columns[year]
    groups: dict[tuple[Cell, ...], list[int]] = defaultdict(list)
    for row, (place, season) in enumerate(zip(places, seasons, strict=True)):
        groups[season, *place].append(row)
    # Several rows for one day may be two traps or a copy, unless the file gives their hours.
    moments = [f.cells for f in (*state.frame.about("hour", "date", "stage", "sex"), source) if f]
    moments += [field.cells for field in _splitting_days(state)]
    times = calendar.times if calendar else seasons
    firsts: dict[tuple[object, ...], int] = {}
    keys = zip(state.frame.rows, zip(places, seasons, times, *moments, strict=True), strict=True)
    again = [row for n, (row, key) in enumerate(keys) if firsts.setdefault(key, n) != n]
    text = T(
        "Several rows are for {key}. What should be done with such rows?",
        key=[cell for cell in max(groups, key=lambda k: len(groups[k])) if cell is not None],
    )
    if calendar and again:
        text = T(
            "Row {rows} is for the same day or month as an earlier row. What should be done?",
            rows=spans(again),
        )

    def apply(answer: str | None) -> None:
        if answer == "sum-season":
            _replace_by_totals(state, columns, year, amounts, groups, calendar)

    choices = [Choice("sum-season", T("Add them up by season"), ("sum",))]
    yield Doubt(
        "repeats",
        T("Repeated rows"),
        [*choices, Choice(NONE, T("They are mistakes"))],
        text,
        guess="sum-season" if calendar and not again else None,
        apply=apply,
    )


def _replace_by_totals(
    state: ReadingState,
    columns: Columns,
    year: str,
    amounts: Sequence[str],
    groups: dict[tuple[Cell, ...], list[int]],
    calendar: _Calendar | None,
) -> None:
    covered = state.spec.by_season[1] if state.spec.by_season else ""
    parts = list(groups.values())
    totals: Columns = {name: [cells[rows[0]] for rows in parts] for name, cells in columns.items()}
    totals[year] = [key[0] for key in groups]
    main = columns[amounts[0]]
    for name in amounts:
        source = state.reading.source_of(name)
        said = words(source.name) if source and len(parts) < len(main) else ()
        if source and any(word.startswith(tuple(known("running"))) for word in said):
            raise InputError(
                T(
                    "“{title}” is a running total, which cannot be added up. Choose a column with "
                    "each row’s own count, or keep only the last row of each season.",
                    title=source.title,
                )
            )
        totals[name] = [_total(columns[name], main, rows) for rows in parts]
    # A file may itself say what part of each day or month was counted.
    own = columns.get(covered) or _shares_of_hours(state) or [None] * len(main)
    weights = [
        0.0 if cell is None else 1.0 if share is None else float(share) / 100
        for cell, share in zip(main, own, strict=True)
    ]
    shares = _of_periods(state, year, parts, weights) or _coverage(parts, weights, calendar)
    totals[covered] = [None if share is None else round(100 * share, 1) for share in shares]
    interview = state.interview
    text = T("{n:,} rows were added up by season.", n=len(main))
    if calendar:
        text = T(
            "{n:,} rows were added up by season. A season starts in {month}, and takes the year "
            "in which it starts.",
            n=len(main),
            month=month_name(calendar.first_month),
        )
        state.consulted.update(field.title for field in state.frame.about("date", "month", "day"))
    interview.note(text, "repeats")
    if None in shares:
        interview.note(
            T(
                "The file does not show when the counter was off, so each total is taken as the "
                "whole run. If it is not, fill in “{name}”.",
                name=state.spec.column(covered).label,
            )
        )
    listed = [
        T("{share:.0f}% in {year}", share=share, year=season)
        for season, share in zip(totals[year], totals[covered], strict=True)
        if share is not None
    ]
    if listed:
        text = T("Share of the season that was counted: {shares}.", shares=listed)
        interview.note(text)
    state.reading.table = table_of({n: c for n, c in totals.items() if set(c) != {None}})
    state.frame = state.frame.take([rows[0] for rows in parts])
    state.reading.is_combined = True


def _shares_of_hours(state: ReadingState) -> list[Cell]:
    """From the hours that the counter ran, each row's percentage of the file's usual hours."""
    for field in state.plan.spare():
        said = set(words(field.name))
        if said & known("counter_on") and said & known("hours") and not _says_off(field.name):
            hours = figures(field)
            if usual := median_high([each for each in hours if each] or [0]):
                state.consulted.add(field.title)
                return [None if each is None else min(100, 100 * each / usual) for each in hours]
    return []


def _total(cells: Sequence[Cell], main: Sequence[Cell], rows: Sequence[int]) -> Cell:
    """Missing if nothing was counted, or if some eels that were counted were not weighed."""
    found = [cell for row in rows if isinstance(cell := cells[row], int | float)]
    is_partial = any(cells[row] is None and main[row] for row in rows)
    return round(fsum(found), 9) if found and not is_partial else None


def _of_periods(
    state: ReadingState, year: str, parts: Sequence[list[int]], weights: Sequence[float]
) -> list[float | None]:
    """The share of each season that was counted, where each row has a first and a last day."""
    first = state.reading.source_of(year)
    dated = (field for field in state.plan.spare() if field.subject == "date")
    last = next((f for f in dated if not known("most").isdisjoint(words(f.name))), None)
    starts, ends = (_days(state, first), _days(state, last)) if first and last else (None, None)
    if not starts or not ends or any(b < a for a, b in zip(starts, ends, strict=True)):
        return []
    shares: list[float | None] = []
    for rows in parts:
        days = {
            day: weights[row]
            for row in rows
            for day in range(starts[row].toordinal(), ends[row].toordinal() + 1)
        }
        shares.append(fsum(days.values()) / (max(days) - min(days) + 1))
    return shares


def _coverage(
    parts: Sequence[list[int]], weights: Sequence[float], calendar: _Calendar | None
) -> list[float | None]:
    """The share of each season that has a count, or None where the file cannot tell.

    In a regular log, a day with no row was not counted, and a season lasts at least as long as the
    file's usual one. In a list of scattered days, only the rows with no count are known to be off.
    """
    times = [sorted({calendar.times[row] for row in rows}) for rows in parts] if calendar else []
    steps = Counter(b - a for each in times for a, b in pairwise(each))
    step, usual = steps.most_common(1)[0] if steps else (0, 0)
    if calendar and calendar.is_monthly and steps:
        step, usual = 1, steps.total()
    if not (calendar and 0 < step <= _LONGEST_STEP_DAYS and 2 * usual >= steps.total()):
        means = [fsum(weights[row] for row in rows) / len(rows) for rows in parts]
        return [None if all(mean == 1 for mean in means) else mean for mean in means]
    start, end = median_low(each[0] for each in times), median_high(each[-1] for each in times)
    shares: list[float | None] = []
    for rows, own in zip(parts, times, strict=True):
        by_time = defaultdict(list)
        for row in rows:
            by_time[calendar.times[row]].append(weights[row])
        length = (max(end, own[-1]) - min(start, own[0])) // step + 1
        shares.append(min(1.0, fsum(fsum(each) / len(each) for each in by_time.values()) / length))
    return shares
