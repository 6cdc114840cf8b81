"""The days of a season, and which of them a date range or a weekday picks."""

import datetime as dt
from calendar import isleap
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from eeldesk.core import days
from eeldesk.core.arrays import Flags, Integers

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def date_in(year: int, day: days.Day) -> dt.date:
    """29 February stands for the 28th in a year that lacks it."""
    return dt.date(year, day[0], 1) + dt.timedelta(
        day[1] - 1 - (day == (2, 29) and not isleap(year))
    )


@dataclass(frozen=True)
class Calendar:
    first: dt.date
    last: dt.date

    @classmethod
    def ending_in(cls, year: int, start: str, end: str) -> "Calendar":
        """From one ``MM-DD`` to another, which falls in ``year``."""
        first, last = days.parse_day(start), days.parse_day(end)
        return cls(date_in(year - (first > last), first), date_in(year, last))

    def __len__(self) -> int:
        return (self.last - self.first).days + 1

    @cached_property
    def dates(self) -> NDArray[np.datetime64]:
        return np.datetime64(self.first) + np.arange(len(self))

    @cached_property
    def months(self) -> Integers:
        return self.dates.astype("datetime64[M]").astype(np.int64) % 12 + 1

    @cached_property
    def days_of_month(self) -> Integers:
        return (self.dates - self.dates.astype("datetime64[M]")).astype(np.int64) + 1

    @cached_property
    def month_lengths(self) -> Integers:
        month = self.dates.astype("datetime64[M]")
        return ((month + 1).astype("datetime64[D]") - month).astype(np.int64)

    def positions(self, dates: NDArray[np.datetime64]) -> Integers:
        """Days since the first, which may fall outside the season."""
        return (dates - np.datetime64(self.first)).astype(np.int64)

    def holds(self, dates: NDArray[np.datetime64]) -> Flags:
        return (dates >= np.datetime64(self.first)) & (dates <= np.datetime64(self.last))

    def on(self, chosen: Iterable[days.Day]) -> Flags:
        picked = np.zeros(13 * 32, dtype=bool)
        picked[[month * 32 + day for month, day in chosen]] = True
        return picked[self.months * 32 + self.days_of_month]

    def between(self, first: str, last: str) -> Flags:
        return self.on(days.span(days.parse_day(first), days.parse_day(last)))

    def on_weekdays(self, names: Iterable[str]) -> Flags:
        chosen = set(names)
        picked = np.array([weekday in chosen for weekday in _WEEKDAYS])
        return picked[(self.first.weekday() + np.arange(len(self))) % 7]
