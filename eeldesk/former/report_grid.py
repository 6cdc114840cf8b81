"""Tables laid over a grid of narrow columns, as in the brief report of version 1.1.0."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from eeldesk.core.text import Label
from eeldesk.figures.wording import wrap
from eeldesk.reports.excel import text
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.excel.sheet import INDENT_PX, PAGE_HEIGHT_PT, PAGE_WIDTH_PX, Row, Sheet

_STEP_PX, _POINTS = 15, 9
STEPS = PAGE_WIDTH_PX // _STEP_PX
WIDTHS_PX = (_STEP_PX,) * STEPS
#: The greatest width kept for one word or interval, and the widest text that is never wrapped.
_SHORT_PX, _UNBROKEN_PX = 120, 100

_width_px = partial(text.width_px, points=_POINTS)


def add_table(
    sheet: Sheet, header: Row, rows: Sequence[Row], above: Sequence[Row] = (), caption: Label = ""
) -> None:
    """A table of text across the page, whole if it is short, and with its header on every page.

    A row of one cell heads the rows that follow. Columns that do not fit go in a table below.
    """
    body = [row for row in rows if len(row) == len(header)]
    columns = [[head, *(row[n] for row in body)] for n, head in enumerate(header)]
    needs = [_need(column) for column in columns]
    for group in _groups([least for least, _most in needs]):
        spans = dict(zip(group, _spans([needs[n] for n in group]), strict=True))
        top, *laid = (
            [replace(row[n], span=span, points=_POINTS) for n, span in spans.items()]
            if len(row) == len(header)
            else [replace(row[0], span=STEPS, points=_POINTS)]
            for row in (header, *rows)
        )
        below = sheet.paragraph(caption, "small") if group[-1] == len(header) - 1 else []
        _add(sheet, above, [_broken(cell) for cell in top], laid, below)
        above = ()


def _broken(header: Cell) -> Cell:
    """With its line breaks written, so that it keeps clear of the header to its left."""
    room, ruler = header.span * _STEP_PX - INDENT_PX - 6, partial(_width_px, bold=True)
    return replace(header, content="\n".join(wrap(str(header.content or ""), room, ruler)))


def _add(
    sheet: Sheet, above: Sequence[Row], header: Row, rows: Sequence[Row], below: Sequence[Row]
) -> None:
    heights = [sheet.height_pt(row) for row in rows] or [0.0]
    heights[-1] += sum(map(sheet.height_pt, below))
    sheet.gap()
    sheet.add(*above, header, ahead_pt=min(sum(heights), PAGE_HEIGHT_PT / 3))
    heads = [number for number, row in enumerate(rows) if row[0].style == "group"]
    for number, row in enumerate(rows):
        needed = heights[number]
        if number in heads:
            end = next((each for each in heads if each > number), len(rows))
            needed = min(sum(heights[number:end]), PAGE_HEIGHT_PT / 3)
        if not sheet.fits(needed):
            sheet.new_page()
            sheet.add(header)
        sheet.add(row)
    sheet.add(*below)


def _need(column: Sequence[Cell]) -> tuple[int, int]:
    """The fewest steps that cut no word and no number, and those that would wrap nothing."""
    header = str(column[0].content or "")
    least = max(_longest_word(header, True), _width_px(header, bold=True) / 3.5)
    most = _width_px(header, bold=True) / 1.5
    for cell in column[1:]:
        if cell.content is not None:
            words, bold = str(cell.content), cell.style in ("strong", "good", "bad")
            width = _width_px(words, bold=bold)
            least = max(least, _longest_word(words, bold), min(width / 3, _SHORT_PX))
            least = max(least, min(width, _SHORT_PX) if cell.right or width < _UNBROKEN_PX else 0)
            most = max(most, width)
    return _steps(least), _steps(max(least, most))


def _longest_word(words: str, bold: bool) -> float:
    return min(max(_width_px(word, bold=bold) for word in words.split(" ")), _SHORT_PX)


def _steps(width_px: float) -> int:
    return min(math.ceil((width_px + INDENT_PX + 7) / _STEP_PX), STEPS)


def _groups(least: Sequence[int]) -> Iterator[list[int]]:
    """The columns of each table, all led by the first."""
    group = [0]
    for number in range(1, len(least)):
        if len(group) > 1 and sum(least[n] for n in (*group, number)) > STEPS:
            yield group
            group = [0]
        group.append(number)
    yield group


def _spans(needs: Sequence[tuple[int, int]]) -> list[int]:
    """Spare steps go to the column that wraps most, then evenly."""
    spans = [least for least, _most in needs]
    while sum(spans) > STEPS:
        spans[spans.index(max(spans))] -= 1
    while sum(spans) < STEPS:
        crowding = [most / span for (_least, most), span in zip(needs, spans, strict=True)]
        spans[crowding.index(max(crowding))] += 1
    return spans
