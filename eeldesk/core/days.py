"""Days of the year: one is written ``MM-DD``, a set ``07-15..08-31,10-15..12-31``.

A range may run over the new year, as in ``11-15..03-31``.
"""

import datetime as dt
from collections.abc import Iterable
from itertools import groupby

from eeldesk.core.text import T, format_date

Day = tuple[int, int]

#: Every (month, day) of a leap year, in order.
YEAR: tuple[Day, ...] = tuple(
    (date.month, date.day) for date in (dt.date(2000, 1, 1) + dt.timedelta(n) for n in range(366))
)
MONTHS = (
    T("January"),
    T("February"),
    T("March"),
    T("April"),
    T("May"),
    T("June"),
    T("July"),
    T("August"),
    T("September"),
    T("October"),
    T("November"),
    T("December"),
)
_POSITION = {day: position for position, day in enumerate(YEAR)}


def parse_day(text: str) -> Day:
    month, day = (int(part) for part in text.strip().split("-"))
    if (month, day) not in _POSITION:
        raise ValueError(text)
    return month, day


def write_day(day: Day) -> str:
    return f"{day[0]:02}-{day[1]:02}"


def span(first: Day, last: Day) -> tuple[Day, ...]:
    """The days from ``first`` to ``last``, both included."""
    start, end = _POSITION[first], _POSITION[last] + 1
    return YEAR[start:end] if start < end else YEAR[start:] + YEAR[:end]


def parse_days(text: str) -> frozenset[Day]:
    days: set[Day] = set()
    for part in filter(str.strip, text.split(",")):
        first, _, last = part.partition("..")
        days.update(span(parse_day(first), parse_day(last or first)))
    return frozenset(days)


def ranges(days: Iterable[Day]) -> list[tuple[Day, Day]]:
    """The first and last day of each unbroken run, joined over the new year."""
    chosen = set(days)
    runs = [list(run) for inside, run in groupby(YEAR, chosen.__contains__) if inside]
    if len(runs) > 1 and runs[0][0] == YEAR[0] and runs[-1][-1] == YEAR[-1]:
        runs = [*runs[1:-1], runs[-1] + runs[0]]
    return [(run[0], run[-1]) for run in runs]


def write_days(days: Iterable[Day]) -> str:
    return ",".join(
        write_day(first) if first == last else f"{write_day(first)}..{write_day(last)}"
        for first, last in ranges(days)
    )


def show_day(day: Day) -> str:
    return format_date(dt.date(2000, *day), "d MMM")


def show_days(text: str) -> str:
    return ", ".join(
        show_day(first) if first == last else f"{show_day(first)} – {show_day(last)}"
        for first, last in ranges(parse_days(text))
    )
