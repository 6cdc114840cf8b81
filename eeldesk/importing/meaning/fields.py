"""The cells of one field as the values of one column.

A cell that cannot be read keeps its text, so that the table's checks report it where it stands.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Cell, Column
from eeldesk.core.text import T, region
from eeldesk.importing.formats.sheet import Book, Raw, as_text
from eeldesk.importing.layout.frame import Field, Frame, first_few
from eeldesk.importing.questions import NONE, Doubt, Interview
from eeldesk.importing.terms.headers import is_numeric, own_subject
from eeldesk.importing.terms.words import choice_named, tidy
from eeldesk.importing.values import dates
from eeldesk.importing.values.cells import unguarded
from eeldesk.importing.values.days import read_days
from eeldesk.importing.values.numbers import (
    OTHER_MARK,
    ParsedNumber,
    is_error,
    is_missing,
    read_number,
    read_open_class,
    read_range,
)

#: The limits of a class, and its unit.
Class = tuple[float, float, str | None]
#: Some programs write a column of numbered names as 501.0, 502.0.
_WHOLE_WITH_POINT = re.compile(r"\d+\.0")
_MARKS = {"point": ".", "comma": ","}


@dataclass(kw_only=True)
class Values:
    cells: list[Cell]
    #: The unit written beside a number, by the cell as the file has it.
    units: dict[Raw, str] = field(default_factory=dict)


class ValueReader:
    """Reads each distinct cell once, and asks about what the whole file leaves unclear."""

    def __init__(
        self, book: Book, frame: Frame, mapped: Mapping[str, Column], interview: Interview
    ) -> None:
        """``mapped`` has the columns of the table by the titles of their fields."""
        self._used = {t for t, column in mapped.items() if is_numeric(column)}
        self._has_months = any(column.kind == "month" for column in mapped.values())
        self._book, self._frame, self._interview = book, frame, interview
        #: How many cells held each code for a missing value.
        self.missing_codes: Counter[str] = Counter()

    def read(self, source: Field, column: Column) -> Values:
        distinct = dict.fromkeys(source.cells)
        missing = {raw for raw in distinct if _is_blank(raw, column)}
        present = [raw for raw in distinct if raw not in missing]
        for code in missing:
            if as_text(code):
                self.missing_codes[as_text(code)] += source.cells.count(code)
        units: dict[Raw, str] = {}
        found: dict[Raw, Cell]
        if is_numeric(column):
            found = self._numbers(present, source, column, units)
        elif column.kind == "text":
            found = {raw: _text(raw) for raw in present}
            if all(_WHOLE_WITH_POINT.fullmatch(str(text)) for text in found.values()):
                found = {raw: str(text).removesuffix(".0") for raw, text in found.items()}
        elif column.kind == "choice":
            found = {raw: choice_named(as_text(raw), column.choices) for raw in present}
        else:
            found = self._times(present, source, column)
        for raw in present:
            if found.get(raw) is None and column.kind != "text":
                found[raw] = _unread(raw, column)
        return Values(cells=list(map(found.get, source.cells)), units=units)

    def _where(self, raw: Raw, source: Field) -> dict[str, object]:
        place = self._frame.place(source.cells.index(raw), source)
        return {"text": as_text(raw), "row": place.row, "column": place.column}

    @cached_property
    def _marks_of_file(self) -> tuple[set[str], set[str]]:
        """The marks in the imported numbers. Unused columns, such as coordinates, may differ."""
        found = [
            number
            for each in self._frame.fields.values()
            for cell in each.sample
            if isinstance(cell, str) and (number := read_number(cell))
            if each.title in self._used or (number.decimal == "," and self._book.delimiter == ";")
        ]
        return _marks(found)

    def _numbers(
        self, present: list[Raw], source: Field, column: Column, units: dict[Raw, str]
    ) -> dict[Raw, Cell]:
        found: dict[Raw, float] = {raw: raw for raw in present if isinstance(raw, float)}
        written = {raw: n for raw in present if raw not in found and (n := read_number(raw))}
        found |= {raw: number.value for raw, number in written.items()}
        units |= {raw: number.unit for raw, number in written.items() if number.unit}
        for mark in ".,":
            unclear = [raw for raw, number in written.items() if number.unclear == mark]
            if unclear and self._decimal_mark(mark, written, unclear[0], source) != mark:
                found |= {raw: float(round(found[raw] * 1000)) for raw in unclear}
        ranges = {raw: r for raw in present if raw not in found and (r := read_range(raw))}
        point = self._point_of_range(next(iter(ranges)), source) if ranges else 0.0
        if own_subject(column) in ("length", "age"):
            ranges |= self._closed([raw for raw in present if raw not in found], ranges)
        if point is not None:
            found |= {raw: low + point * (high - low) for raw, (low, high, _u) in ranges.items()}
            units |= {raw: unit for raw, (_low, _high, unit) in ranges.items() if unit}
        if column.kind == "integer":
            return {raw: int(v) if v.is_integer() else v for raw, v in found.items()}
        return dict(found)

    def _closed(self, cells: list[Raw], classes: Mapping[Raw, Class]) -> dict[Raw, Class]:
        """A first or last class such as "<10" or "50+" is as wide as the one beside it."""
        limits = sorted((low, high) for low, high, _unit in classes.values())
        widths = [high - low for low, high in limits] or [0.0]
        found: dict[Raw, Class] = {}
        for raw in cells:
            if said := read_open_class(raw):
                limit, is_last, unit = said
                other = limit + widths[-1] if is_last else max(limit - widths[0], 0)
                found[raw] = min(limit, other), max(limit, other), unit
                text = T("“{text}” was read as {value}.", text=raw, value=limit)
                if limits:
                    text = T(
                        "“{text}” was read as the class from {a} to {b}.",
                        text=raw,
                        a=found[raw][0],
                        b=found[raw][1],
                    )
                self._interview.note(text)
        return found

    def _decimal_mark(
        self, mark: str, written: dict[Raw, ParsedNumber], raw: Raw, source: Field
    ) -> str:
        """The decimal mark of a column that holds a number such as "1,234"."""
        other = OTHER_MARK[mark]
        decimals, groupings = _marks(written.values())
        regional = region() if self._book.is_pasted else None
        if regional and mark in regional:
            decimal, thousands = regional
            if decimals <= {decimal} and decimal not in groupings:
                decimals, groupings = {decimal}, {thousands}
        if mark not in decimals | groupings:
            decimals, groupings = self._marks_of_file
            decimals = decimals if other not in decimals else {other}
            if not decimals and self._book.delimiter == "," and mark == ".":
                decimals = {mark}
        is_said = "decimal" in self._interview.options.answers
        if (mark in decimals) != (mark in groupings) and not is_said:
            return mark if mark in decimals else other
        digits = as_text(raw)
        readings = {
            True: T("{text} has decimals", text=digits),
            False: T("{text} is {whole}", text=digits, whole=digits.replace(mark, "")),
        }
        doubt = Doubt(
            "decimal",
            T("Decimal mark"),
            [
                Choice("comma", T("Comma: {reading}", reading=readings[mark == ","]), (",",)),
                Choice("point", T("Point: {reading}", reading=readings[mark == "."]), (".",)),
            ],
            T(
                "“{text}” (row {row}, column “{column}”) may have decimals or be in the "
                "thousands. Which is the decimal mark?",
                **self._where(raw, source),
            ),
        )
        answer = self._interview.settle(doubt)
        return _MARKS.get(answer or "", mark)

    def _point_of_range(self, raw: Raw, source: Field) -> float | None:
        doubt = Doubt(
            "ranges",
            T("Classes such as 30-35"),
            [
                Choice("lower", T("Take the lower limit")),
                Choice("middle", T("Take the middle")),
                Choice(NONE, T("They are mistakes")),
            ],
            T(
                "“{text}” (row {row}, column “{column}”) is a class. Which value stands for it?",
                **self._where(raw, source),
            ),
        )
        answer = self._interview.settle(doubt)
        return {"middle": 0.5, NONE: None}.get(answer or "", 0.0)

    def _times(self, present: list[Raw], source: Field, column: Column) -> dict[Raw, Cell]:
        found: dict[Raw, Cell] = {}
        if column.kind != "date":
            months = {raw: pair for raw in present if (pair := dates.read_year_and_month(raw))}
            seasons = {raw: year for raw in present if (year := dates.read_season(raw))}
            if column.kind == "month" or months.keys() - seasons.keys():
                seasons = {}  # Among 2001-03 and 2001-04, 2001-02 is February.
            read: Callable[[Raw], int | None]
            read = dates.read_year if column.kind == "year" else dates.read_month
            found = {raw: value for raw in present if (value := read(raw))}
            found |= {r: p[column.kind == "month"] for r, p in months.items() if r not in seasons}
            if seasons and column.by_season_start:
                found |= {raw: year - 1 for raw, year in seasons.items()}
                raw = next(iter(seasons))
                text = T(
                    "A season counts as the year in which it starts: {season} is {year}.",
                    season=as_text(raw),
                    year=found[raw],
                )
                self._interview.note(text)
            elif seasons and not self._has_months:
                raw, year = next(iter(seasons.items()))
                text = T(
                    "A season counts as the year in which it ends: {season} is {year}.",
                    season=as_text(raw),
                    year=year,
                )
                self._interview.note(text)
        rest = [raw for raw in present if raw not in found]
        if column.kind != "date" and found:
            rest = [raw for raw in rest if not read_number(raw)]  # 19993 is a mistyped year.
        for raw, day in read_days(
            rest, self._book, partial(self._where, source=source), self._interview
        ).items():
            found[raw] = {"year": day.year, "month": day.month}.get(column.kind) or day.isoformat()
        if column.kind != "month" and (short := next(filter(dates.has_short_year, found), None)):
            text = T(
                "Years have two digits: “{text}” was read as {value}.",
                text=short,
                value=found[short],
            )
            self._interview.note(text)
        return found

    def report_missing(self) -> None:
        if self.missing_codes:
            text = T(
                "Cells read as missing, not as zero: {n:,} ({codes}).",
                n=self.missing_codes.total(),
                codes=first_few(sorted(self.missing_codes)),
            )
            self._interview.note(text)


def _marks(numbers: Iterable[ParsedNumber]) -> tuple[set[str], set[str]]:
    """The decimal marks and the thousands separators that some numbers leave no doubt about."""
    pairs = {(number.decimal, number.grouping) for number in numbers}
    return {pair[0] for pair in pairs} - {""}, {pair[1] for pair in pairs} - {""}


def _is_blank(text: Raw, column: Column) -> bool:
    if not isinstance(text, str):
        return column.kind != "text" and is_missing(text)
    if column.kind == "choice" and choice_named(text, column.choices):
        return False
    if column.kind == "text" and column.required:  # A station may be called NC or NP.
        return text.strip() in ("", "-", "NA", "#N/A")
    return is_missing(text)


def _text(raw: Raw) -> str | None:
    return unguarded(tidy(as_text(raw))) or None


def _unread(raw: Raw, column: Column) -> Cell:
    """A cell that could not be read keeps its content, so that the column's checks report it."""
    number = read_number(raw)
    if column.kind in ("year", "month") and number and not number.unit and not number.unclear:
        return int(number.value) if float(number.value).is_integer() else number.value
    return as_text(raw) if is_error(raw) else tidy(as_text(raw)) or None
