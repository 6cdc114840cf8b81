"""The dates of one column, whose order of day, month and year may need asking."""

import datetime as dt
import re
from collections.abc import Callable, Iterable, Mapping, Sequence

from eeldesk.core.parameters import Choice
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import Book, Raw, as_text
from eeldesk.importing.questions import Doubt, Interview
from eeldesk.importing.values import dates
from eeldesk.importing.values.dates import Order

Days = dict[Raw, dt.date]
#: A cell's text, row and column, for a message.
Where = Callable[[Raw], Mapping[str, object]]
_THREE_PAIRS = re.compile(r"\d\d([-/.])\d\d\1\d\d(\D.*)?")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.]\d{2,4}\b.*")


def read_days(present: Sequence[Raw], book: Book, where: Where, interview: Interview) -> Days:
    epoch = _epoch(present, book, interview)

    def in_order(order: Order) -> Days:
        return {raw: day for raw in present if (day := dates.read_date(raw, order, epoch))}

    readings = {"day-first": in_order("day-first"), "month-first": in_order("month-first")}
    if present and all(isinstance(raw, str) and _THREE_PAIRS.fullmatch(raw) for raw in present):
        year_first = in_order("year-first")
        is_said = interview.given("dates") == "year-first"
        if year_first and (is_said or _may_start_with_year(present, year_first, readings)):
            return _in_chosen_order({"year-first": year_first, **readings}, None, where, interview)
    first, second = readings.values()
    unclear = [raw for raw in first if raw in second and first[raw] != second[raw]]
    proofs = (first.keys() - second.keys(), second.keys() - first.keys())
    if proofs[1] and not proofs[0] and len(proofs[1]) > len(unclear) / 10:
        interview.note(T("The dates have the month before the day."))
        days = second
    elif not unclear or (proofs[0] and not proofs[1]):
        days = first
    else:
        # Semicolons and dotted dates belong to countries that put the day first.
        is_european = book.delimiter == ";" or "." in as_text(unclear[0])
        guess = "day-first" if is_european and not proofs[1] else None
        return _in_chosen_order(readings, guess, where, interview)
    return _unswapped(days, where, interview)


def _span(days: Iterable[dt.date]) -> int:
    ordered = sorted(days)
    return (ordered[-1] - ordered[0]).days


def _may_start_with_year(present: Sequence[Raw], own: Days, others: Mapping[str, Days]) -> bool:
    """Whether 20-05-15 could be 15 May 2020, judged by the period that each order would span."""
    other_orders = [days for days in others.values() if len(days) == len(present)]
    if len(own) < len(present) or own in other_orders:
        return False
    least = min((_span(days.values()) for days in other_orders), default=10**6)
    if "-" in as_text(present[0]):
        return _span(own.values()) <= 3 * least
    return 3 * _span(own.values()) < least


def _in_chosen_order(
    readings: Mapping[str, Days], guess: str | None, where: Where, interview: Interview
) -> Days:
    def ways(raw: Raw) -> int:
        return len({days[raw] for days in readings.values() if raw in days})

    raw = max(next(iter(readings.values())), key=ways)
    shown = {order: days[raw].isoformat() for order, days in readings.items() if raw in days}
    labels = {
        "day-first": (T("Day first: {day:date}", day=shown.get("day-first")), "dmy"),
        "month-first": (T("Month first: {day:date}", day=shown.get("month-first")), "mdy"),
        "year-first": (T("Year first: {day:date}", day=shown.get("year-first")), "ymd"),
    }
    both = list(shown.values())
    facts = {**where(raw), "a": both[0], "b": both[min(1, len(both) - 1)]}
    doubt = Doubt(
        "dates",
        T("Order in dates"),
        [Choice(order, labels[order][0], labels[order][1:]) for order in shown],
        T("Is “{text}” (row {row}, column “{column}”) {a:date} or {b:date}?", **facts),
        guess=guess if len(shown) > 1 else next(iter(shown)),
    )
    answer = interview.settle(doubt)
    if answer == guess == "day-first":
        interview.tell("dates", T("Dates were read day first: “{text}” is {a:date}.", **facts))
    return readings[answer or "day-first"]


def _unswapped(days: Days, where: Where, interview: Interview) -> Days:
    """Excel set for another country swaps day and month if it can, and keeps the rest as text."""
    texts = [_YEAR_LAST.fullmatch(raw.strip()) for raw in days if isinstance(raw, str)]
    cells = {raw: day for raw, day in days.items() if isinstance(raw, dt.date)}
    if not texts or not all(text and max(int(text[1]), int(text[2])) > 12 for text in texts):
        return days
    example = next((raw for raw, day in cells.items() if day.day != day.month), None)
    if example is None or any(day.day > 12 for day in cells.values()):
        return days
    swapped = {raw: dt.date(day.year, day.day, day.month) for raw, day in cells.items()}
    a, b = swapped[example].isoformat(), cells[example].isoformat()
    doubt = Doubt(
        "swapped",
        T("Dates that Excel may have swapped"),
        [
            Choice("restore", T("Swap them back: {day:date}", day=a)),
            Choice("keep", T("They are right: {day:date}", day=b)),
        ],
        T(
            "“{column}” mixes date cells, all with a day up to 12, and dates as text. Excel does "
            "that when it swaps day and month. Is row {row} {a:date} or {b:date}?",
            **where(example),
            a=a,
            b=b,
        ),
    )
    answer = interview.settle(doubt)
    return days | swapped if answer == "restore" else days


def _epoch(present: Sequence[Raw], book: Book, interview: Interview) -> int:
    raw = next((raw for raw in present if dates.serial(raw) is not None), None)
    if raw is None:
        return 1900
    days = {year: str(dates.read_date(raw, epoch=year)) for year in (1900, 1904)}
    choices = [
        Choice(str(year), T("{text} is {day:date}", text=as_text(raw), day=day))
        for year, day in days.items()
    ]
    label = T("Dates written as numbers")
    guess = str(book.epoch or 1900)
    epoch = int(interview.settle(Doubt("epoch", label, choices, guess=guess)) or guess)
    text = T(
        "Some dates are numbers of days: {text} was read as {day:date}.",
        text=as_text(raw),
        day=days[epoch],
    )
    interview.tell("epoch", text)
    return epoch
