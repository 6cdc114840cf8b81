"""Effort, temperature and salinity for every day of every season, from their tables."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.builders import note, warning
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice
from eeldesk.core.table import Table
from eeldesk.core.text import TN, T
from eeldesk.models.estuary.inputs.estuary import Areas, Gears
from eeldesk.models.estuary.model.dates import Calendar

#: The index of a blank name.
BLANK = -1


def indices(table: Table, column: str, names: Sequence[str]) -> Integers:
    position = {name: index for index, name in enumerate(names)}
    return np.array([position.get(name, BLANK) for name in table.texts(column)], dtype=np.int64)


def read_effort(
    table: Table, areas: Areas, gears: Gears, calendars: Sequence[Calendar], notices: list[Notice]
) -> list[Floats]:
    """Units at work, by season, as [day, area, gear]."""
    area, gear = _named(table, "area", areas.names), _named(table, "gear", gears.names)
    rows, dates = _repeated(table)
    area, gear, units = area[rows], gear[rows], table.numbers("units")[rows]
    cells = (dates.astype(np.int64) * len(areas.names) + area) * len(gears.names) + gear
    order = np.argsort(cells, kind="stable")
    if (twice := order[1:][np.diff(cells[order]) == 0]).size:
        row = int(rows[twice[0]])
        text = T(
            "Row {row} of the effort gives {day:date} a second time for the same area and gear.",
            row=row + 1,
            day=str(dates[twice[0]]),
        )
        raise InputError(Problem(text=text, table="effort", row=row, column="date"))
    seasons, outside = [], units > 0
    for calendar in calendars:
        inside = calendar.holds(dates)
        season = np.zeros((len(calendar), len(areas.names), len(gears.names)))
        season[calendar.positions(dates[inside]), area[inside], gear[inside]] = units[inside]
        seasons.append(season)
        outside &= ~inside
        if not inside.any():
            text = T(
                "No boat or intake is at work from {a:date} to {b:date}, so that season has no "
                "losses.",
                a=str(calendar.first),
                b=str(calendar.last),
            )
            notices.append(warning(text, table="effort", effect=0.8))
    if (left_out := np.unique(dates[outside & gears.is_fishery[gear]])).size:
        text = TN(
            "{n} day of fishing is outside the seasons and was left out: {day:date}.",
            "{n} days of fishing are outside the seasons and were left out, from {day:date}.",
            len(left_out),
            day=str(left_out[0]),
        )
        notices.append(warning(text, table="effort", effect=0.3))
    if idle := [name for index, name in enumerate(gears.names) if index not in gear]:
        text = T(
            "The effort table has no row for {names}, which therefore takes no glass eels.",
            names=idle,
        )
        notices.append(warning(text, table="effort", effect=0.5))
    return seasons


def _named(table: Table, column: str, names: Sequence[str]) -> Integers:
    found = indices(table, column, names)
    if len(names) > 1 and (found == BLANK).any():
        row = int(np.argmax(found == BLANK))
        text = T(
            "Row {row} of the effort must say which of these it is for: {names}.",
            row=row + 1,
            names=names,
        )
        raise InputError(Problem(text=text, table="effort", row=row, column=column))
    return np.maximum(found, 0)


def _repeated(table: Table) -> tuple[Integers, NDArray[np.datetime64]]:
    """The row and date of each day that the table covers."""
    first, until = table.dates("date"), table.dates("until")
    counts = (np.where(np.isnat(until), first, until) - first).astype(np.int64) + 1
    if (counts < 1).any():
        row = int(np.argmax(counts < 1))
        text = T("Row {row} of the effort ends before it starts.", row=row + 1)
        raise InputError(Problem(text=text, table="effort", row=row, column="until"))
    rows = np.repeat(np.arange(len(table)), counts)
    return rows, first[rows] + (np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows])


class _Readings:
    """One column of the environment. An area's own reading comes before the whole estuary's."""

    def __init__(self, table: Table, column: str, areas: Areas) -> None:
        values, days = table.numbers(column), table.dates("date").astype(np.int64)
        where, known = indices(table, "area", areas.names), ~np.isnan(values)
        shared = np.flatnonzero(known & (where == BLANK))
        self.by_area: list[tuple[Integers, Floats]] = []
        for area in range(len(areas.names)):
            rows = np.concatenate([np.flatnonzero(known & (where == area)), shared])
            measured, first = np.unique(days[rows], return_index=True)
            self.by_area.append((measured, values[rows[first]]))
        self.filled: set[int] = set()

    def daily(self, area: int, calendar: Calendar) -> Floats:
        measured, values = self.by_area[area]
        days = calendar.dates.astype(np.int64)
        self.filled.update(days[~np.isin(days, measured)].tolist())
        return np.interp(days, measured, values)

    def longest_gap(self, area: int, calendar: Calendar) -> tuple[int, int]:
        """The first and last day of the longest gap in the readings that overlaps a season."""
        measured = self.by_area[area][0]
        first, last = calendar.dates[[0, -1]].astype(np.int64)
        before = measured[measured <= first][-1:].tolist() or [first - 1]
        after = measured[measured >= last][:1].tolist() or [last + 1]
        edges = np.array([*before, *measured[(measured > first) & (measured < last)], *after])
        widest = int(np.argmax(np.diff(edges)))
        return int(edges[widest]) + 1, int(edges[widest + 1]) - 1


def _iso(day: int) -> str:
    return str(np.datetime64(day, "D"))


def read_temperature(
    table: Table,
    areas: Areas,
    calendars: Sequence[Calendar],
    longest_gap_days: int,
    notices: list[Notice],
) -> list[Floats]:
    """By season, as [day, area]."""
    readings, each_area = _Readings(table, "temperature_c", areas), range(len(areas.names))
    for calendar in calendars:
        for area in each_area:
            first, last = readings.longest_gap(area, calendar)
            if last - first + 1 > longest_gap_days or not readings.by_area[area][0].size:
                text = T(
                    "“{name}” has no temperature from {a:date} to {b:date}. Add readings, "
                    "shorten the season, or raise “Longest gap filled in temperatures” ({n} "
                    "days).",
                    name=areas.names[area],
                    a=_iso(first),
                    b=_iso(last),
                    n=longest_gap_days,
                )
                raise InputError(Problem(text=text, table="environment", column="temperature_c"))
    seasons = [np.column_stack([readings.daily(a, c) for a in each_area]) for c in calendars]
    if readings.filled:
        text = TN(
            "{n} day without a temperature was filled from the days around it: {day:date}.",
            "{n} days without a temperature were filled from the days around them, the first on "
            "{day:date}.",
            len(readings.filled),
            day=_iso(min(readings.filled)),
        )
        notices.append(note(text, table="environment"))
    return seasons


def read_salinity(
    table: Table, areas: Areas, calendars: Sequence[Calendar], notices: list[Notice]
) -> list[Floats]:
    """By season, as [day, area], with NaN for an area that has no reading at all."""
    readings = _Readings(table, "salinity", areas)
    seasons = [np.full((len(calendar), len(areas.names)), np.nan) for calendar in calendars]
    for season, calendar in zip(seasons, calendars, strict=True):
        for area, (measured, _) in enumerate(readings.by_area):
            if measured.size:
                season[:, area] = readings.daily(area, calendar)
    if readings.filled:
        text = TN(
            "{n} day without a salinity was filled from the nearest readings.",
            "{n} days without a salinity were filled from the nearest readings.",
            len(readings.filled),
        )
        notices.append(note(text, table="environment"))
    return seasons
