"""Tables of several shapes on one sheet, with one cell to a value and no merged cell."""

import datetime as dt
import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest

from eeldesk.core.text import Label
from eeldesk.reports.excel import text
from eeldesk.reports.excel.cells import Cell, rounded
from eeldesk.reports.excel.sheet import INDENT_PX, PAGE_WIDTH_PX, PRINTED_WIDTH_PX, Row, Sheet

#: A header and the rows under it. A row of one cell heads the rows that follow.
Table = tuple[Row, Sequence[Row]]

_POINTS, _TWO_LINES_PT = 9, 27
#: The widths of a sheet that is laid out before it has any table.
_USUAL_PX = (184, *[68] * 7)
#: The greatest width kept for one word, for a long text, and for the long name of a row.
_WORD_PX, _TEXT_PX, _NAME_PX = 120, 140, 190
#: A shorter text is never wrapped.
_UNBROKEN_PX = 95
#: A wider table would print too small, so it is split.
_WIDEST_PX, _STEP_PX = 760, 10
#: Spare width goes first to making the columns of figures this wide.
_EASY_PX = 72

_width_px = partial(text.width_px, points=_POINTS)


def split(table: Table, widest_px: int = _WIDEST_PX) -> Iterator[Table]:
    """As many tables as its columns need, all led by the first."""
    least = [need for need, _most in _needs(table)]
    runs: list[list[int]] = []
    for number, head in enumerate(table[0][1:], 1):
        if runs and head.follows:
            runs[-1].append(number)
        else:
            runs.append([number])

    def packed(room_px: int) -> list[list[int]]:
        groups: list[list[int]] = [[]]
        for run in runs:
            if groups[-1] and sum(least[n] for n in (*groups[-1], *run)) > room_px:
                groups.append([])
            groups[-1] += run
        return groups

    # The first column is shared with the other tables of the sheet, whose names may be longer.
    room_px = widest_px - max(least[0], _TEXT_PX)
    groups = packed(room_px)
    # The least room that needs no more pieces makes them about as wide as each other.
    for less_px in range(room_px, 0, -_STEP_PX):
        if len(even := packed(less_px)) > len(groups):
            break
        groups = even
    return (_of_columns(table, [0, *group]) for group in groups)


def layout(tables: Sequence[Table]) -> tuple[int, list[int]]:
    """The width at which to split the tables of a sheet, and the columns that they then share.

    Tables that each fit may not fit together, if their wide columns are not the same ones.
    """
    found = []
    for widest_px in range(_WIDEST_PX, _WIDEST_PX // 2, -4 * _STEP_PX):
        widths = widths_for([piece for table in tables for piece in split(table, widest_px)])
        if sum(widths) <= _WIDEST_PX:
            return widest_px, widths
        found.append((widest_px, widths))
    return min(found, key=lambda each: sum(each[1]))


def _of_columns(table: Table, kept: Sequence[int]) -> Table:
    header, rows = table
    cut = [[row[n] for n in kept] if len(row) == len(header) else row for row in rows]
    return [header[n] for n in kept], cut


def widths_for(tables: Sequence[Table]) -> list[int]:
    """Columns that suit every table, and together fill the page."""
    if not tables:
        return list(_USUAL_PX)
    # Long texts take a third line sooner than the whole sheet is printed smaller.
    for text_px in (_TEXT_PX, _UNBROKEN_PX):
        shared = list(zip_longest(*(_needs(each, text_px) for each in tables), fillvalue=(0, 0)))
        widths = [max(least for least, _most in column) for column in shared]
        if sum(widths) <= PRINTED_WIDTH_PX:
            break
    wanted = [max(_EASY_PX, *(most for _least, most in column)) for column in shared]
    # The names come first, since a name that wraps doubles the height of its row.
    widths[0] += max(min(min(wanted[0], _NAME_PX) - widths[0], PAGE_WIDTH_PX - sum(widths)), 0)
    while (spare := PAGE_WIDTH_PX - sum(widths)) > 0:
        crowding = [most / width for most, width in zip(wanted, widths, strict=True)]
        widths[crowding.index(max(crowding))] += min(spare, 4)
    # The margins leave some room, which spares the longest texts a second line.
    while (spare := PRINTED_WIDTH_PX - sum(widths)) > 0:
        lacking = [most - width for most, width in zip(wanted, widths, strict=True)]
        if max(lacking) <= 0:
            break
        widths[lacking.index(max(lacking))] += min(spare, 4)
    return widths


def _needs(table: Table, text_px: int = _TEXT_PX) -> list[tuple[int, int]]:
    """By column: the least width that cuts no word and no number, and one that wraps nothing."""
    header, rows = table
    needs = []
    for number, head in enumerate(header):
        words = str(head.content or "")
        least = max(_longest_word(words, True), _width_px(words, bold=True) / 3.5)
        most = _width_px(words, bold=True) / 2.5
        for cell in (row[number] for row in rows if number < len(row)):
            words, bold = _as_shown(cell), cell.style in ("strong", "good", "bad", "group")
            width = _width_px(words, bold=bold)
            least = max(
                least,
                _longest_word(words, bold),
                min(_on_two_lines(words, bold), text_px if number else _NAME_PX),
            )
            least = max(least, width if width < _UNBROKEN_PX else 0)
            most = max(most, width)
        margin = INDENT_PX + 7
        needs.append((math.ceil(least) + margin, math.ceil(max(least, most)) + margin))
    return needs


def _as_shown(cell: Cell) -> str:
    """Text as wide as what the cell shows."""
    content = cell.content
    if isinstance(content, dt.date):
        return "00_mmm_0000"
    if not isinstance(content, int | float):
        return "" if content is None else str(content)
    shown_as = cell.shown_as or rounded(content)
    decimals = shown_as.partition(".")[2].partition(";")[0].count("0")
    number = 100 * content if "%" in shown_as else content
    return f"{number:,.{decimals}f}" + "0" * (2 * ("%" in shown_as) + 2 * ('"' in shown_as))


def _on_two_lines(words: str, bold: bool) -> float:
    """The least width at which they take no more than two lines."""
    width = _width_px(words, bold=bold)
    if width > 2 * _NAME_PX:
        return width / 2
    halves = ((words[:n], words[n + 1 :]) for n, char in enumerate(words) if char == " ")
    return min((max(_width_px(half, bold=bold) for half in pair) for pair in halves), default=width)


def _longest_word(words: str, bold: bool) -> float:
    return min(max(_width_px(word, bold=bold) for word in words.split(" ")), _WORD_PX)


def add_table(sheet: Sheet, table: Table, above: Sequence[Row] = (), caption: Label = "") -> None:
    """On one page if a page can hold it, so that no repeated header breaks its columns."""
    count = len(table[0])
    header, *rows = (
        [replace(cell, points=_POINTS) for cell in (*row, *[Cell(None, "group")] * count)[:count]]
        for row in (table[0], *table[1])
    )
    below = sheet.paragraph(caption, "fine")
    # Where most rows need a second line, the others are made as high.
    heights = [sheet.height_pt(row) for row in rows]
    usual_pt = min(statistics.median_high(heights or [0]), _TWO_LINES_PT)
    whole_pt = sum(map(sheet.height_pt, (*above, header, *below)))
    whole_pt += sum(max(height, usual_pt) for height in heights)
    sheet.gap()
    sheet.keep(whole_pt if whole_pt < sheet.page_pt else sheet.page_pt / 3)
    sheet.add(*above, header)
    for row in rows:
        # A row that heads others never ends a page.
        ahead_pt = _TWO_LINES_PT if row[0].style == "group" else 0
        if not sheet.fits(max(sheet.height_pt(row), usual_pt) + ahead_pt):
            sheet.new_page()
            sheet.add(header)
        sheet.add(row, least_pt=usual_pt)
    sheet.add(*below)
