"""A file's cells, whatever its format, and the limits on their number."""

import datetime as dt
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.text import T

MOST_FILE_MB = 200
MOST_UNPACKED_MB = 1000
MOST_CELLS = 20_000_000

#: A cell as the file holds it. An empty one is "", and an error is its text, such as "#REF!".
Raw = str | float | dt.date | dt.time | dt.timedelta
#: Stands for a formula whose result the file does not hold.
UNSAVED_FORMULA = "#=?"
#: First row, last row, first column and last column of merged cells, counted from 0.
Merge = tuple[int, int, int, int]


@dataclass(kw_only=True)
class Sheet:
    """The rows and columns that hold something, each with its place in the file."""

    name: str = ""
    #: Rows of equal length.
    rows: list[list[Raw]]
    #: Counted from 1, as a spreadsheet shows them.
    row_numbers: Sequence[int]
    #: Counted from 0.
    column_numbers: Sequence[int]
    #: For delimited text, how many fields each row had.
    lengths: Sequence[int] = ()
    #: Rows that took a value from a merged cell above.
    merged_rows: set[int] = field(default_factory=set)
    #: The merged cells that gave them.
    merges: list[Merge] = field(default_factory=list)
    #: The row and column numbers of the cells that are struck through.
    struck: set[tuple[int, int]] = field(default_factory=set)
    #: What is left of the text cells that are struck through only in part.
    partly_struck: dict[tuple[int, int], str] = field(default_factory=dict)
    #: What a number format divides a cell by without saying so, by row and column number.
    divisors: dict[tuple[int, int], int] = field(default_factory=dict)
    has_hidden_rows: bool = False

    @classmethod
    def of(
        cls,
        name: str,
        numbered: Iterable[tuple[int, list[Raw]]],
        column_numbers: Sequence[int] | None = None,
        merges: Iterable[Merge] = (),
    ) -> "Sheet":
        """From numbered rows of any length. Empty rows are dropped."""
        numbers, rows = [], []
        for number, row in numbered:
            if row.count("") < len(row):
                numbers.append(number)
                rows.append(row)
        lengths = list(map(len, rows))
        width = max(lengths, default=0)
        check_cells(width * len(rows))
        if min(lengths, default=0) < width:
            for row in rows:
                row.extend([""] * (width - len(row)))
        columns = range(width) if column_numbers is None else column_numbers[:width]
        sheet = cls(
            name=name, rows=rows, row_numbers=numbers, column_numbers=columns, lengths=lengths
        )
        for merge in merges:
            sheet._repeat_down(merge)
        return sheet

    def strike_parts(self, place: tuple[int, int], runs: Iterable[tuple[str, bool | None]]) -> None:
        """Each piece of a cell's text says if it is struck through, or None to follow the cell."""
        pieces = [(text, place in self.struck if own is None else own) for text, own in runs]
        kept = "".join(text for text, is_struck in pieces if not is_struck).strip()
        self.struck.discard(place)
        if any(is_struck and text.strip() for text, is_struck in pieces):
            if kept:
                self.partly_struck[place] = kept
            else:
                self.struck.add(place)

    def _repeat_down(self, merge: Merge) -> None:
        top, bottom, left, _right = merge
        first = bisect_left(self.row_numbers, top + 1)
        column = bisect_left(self.column_numbers, left)
        if top + 1 in self.row_numbers[first : first + 1] and left in self.column_numbers:
            below = range(first + 1, bisect_right(self.row_numbers, bottom + 1))
            if below and self.rows[first][column] != "":
                self.merges.append(merge)
                for index in below:
                    self.rows[index][column] = self.rows[first][column]
                    self.merged_rows.add(self.row_numbers[index])


@dataclass(kw_only=True)
class Book:
    """Sheets that are loaded when first asked for."""

    names: Sequence[str]
    load: Callable[[str, Monitor], Sheet]
    hidden: frozenset[str] = frozenset()
    #: The year from which the workbook counts days; None for text, which does not say.
    epoch: int | None = None
    #: Of delimited text; "" for a single column, and None for a workbook.
    delimiter: str | None = None
    #: Whether delimited text starts with a quoted field, as R writes it.
    starts_quoted: bool = False
    is_pasted: bool = False
    _loaded: dict[str, Sheet] = field(default_factory=dict)

    def sheet(self, name: str, monitor: Monitor) -> Sheet:
        if name not in self._loaded:
            self._loaded[name] = self.load(name, monitor)
        return self._loaded[name]


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise InputError(
            T(
                "A sheet has more than {most:,} cells, which is the limit. "
                "Copy the rows and columns you need into a new file.",
                most=MOST_CELLS,
            )
        )


def letter(column: int) -> str:
    """A column's name in a spreadsheet: 0 is A."""
    return ("" if column < 26 else letter(column // 26 - 1)) + chr(65 + column % 26)


def as_text(raw: Raw) -> str:
    """A cell much as a spreadsheet shows it."""
    if isinstance(raw, str):
        return raw.strip()
    if isinstance(raw, int | float):
        return f"{raw:.15g}"
    return str(raw).removesuffix(" 00:00:00")
