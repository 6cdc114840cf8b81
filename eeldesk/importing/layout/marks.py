"""What a workbook says with its looks: cells struck through, scaled, or merged over rows."""

from collections.abc import Sequence
from dataclasses import replace

from eeldesk.core.parameters import Choice
from eeldesk.core.text import T
from eeldesk.importing.formats.looks import with_unit
from eeldesk.importing.formats.sheet import Sheet, as_text, letter
from eeldesk.importing.layout.frame import Field, Frame, first_few, spans
from eeldesk.importing.layout.pruning import Fed
from eeldesk.importing.questions import Interview
from eeldesk.importing.values.numbers import is_missing, read_number


def without_struck(frame: Frame, sheet: Sheet, fed: Sequence[Fed], interview: Interview) -> Frame:
    """Struck cells are emptied, and a row goes if all its needed cells are struck."""
    struck = {(row, letter(column)) for row, column in sheet.struck}
    marked = {
        field.title: {n for n, row in enumerate(frame.rows) if (row, field.letter) in struck}
        for _column, field in fed
        if struck
    }
    touched = set().union(*marked.values())
    choices = [Choice("skip", T("Leave them out")), Choice("keep", T("They are data: keep them"))]
    label = T("Cells struck through")
    if not touched or interview.assume("struck", label, choices, "skip") == "keep":
        return frame
    text = T(
        "Left out as struck through: cells of row {rows}.",
        rows=spans(frame.rows[n] for n in touched),
    )
    interview.note(text, "struck")
    needed = [field for column, field in fed if column.required] or [field for _c, field in fed]
    gone = {n for n in touched if all(n in marked[f.title] or f.cells[n] == "" for f in needed)}
    for _column, field in fed:
        cells = ["" if n in marked[field.title] else cell for n, cell in enumerate(field.cells)]
        frame = frame.adding(replace(field, cells=cells))
    return frame.without(gone)


def shown_or_stored(frame: Frame, sheet: Sheet, fed: Sequence[Fed], interview: Interview) -> Frame:
    """With the figures that a number format scales taken as the user says."""
    divisors = {(row, letter(column)): by for (row, column), by in sheet.divisors.items()}
    changed: list[Field] = []
    facts: dict[str, object] = {}
    for _column, field in fed if divisors else ():
        cells = list(field.cells)
        for n, (row, cell) in enumerate(zip(frame.rows, field.cells, strict=True)):
            by = divisors.get((row, field.letter))
            if by and isinstance(cell, int | float) and cell and not is_missing(cell):
                cells[n] = cell / by
                facts = facts or {
                    "title": field.title,
                    "row": row,
                    "stored": as_text(cell),
                    "shown": as_text(cells[n]),
                }
        changed.append(replace(field, cells=cells))
    if not facts:
        return frame
    answer = interview.ask(
        "scaled",
        T("Figures scaled by their format"),
        [
            Choice("shown", T("As shown: {shown}", **facts)),
            Choice("stored", T("As stored: {stored}", **facts)),
        ],
        T(
            "Row {row} of “{title}” holds {stored}, which its number format shows as {shown}. "
            "Which is in the column’s unit?",
            **facts,
        ),
    )
    return frame.adding(*changed) if answer == "shown" else frame


def shares(total: float, parts: int, is_whole: bool) -> list[float]:
    """``total`` in parts as equal as can be."""
    if not is_whole or total % 1:
        return [total / parts] * parts
    return [total // parts + (n < total % parts) for n in range(parts)]


def merged_once(
    frame: Frame, sheet: Sheet, summed: Sequence[Fed], labels: Sequence[Field], interview: Interview
) -> Frame:
    """With each merged figure of ``summed`` counted as the user says.

    ``labels`` are the optional names that one row for a whole merged cell would do without.
    """
    by_letter = {field.letter: (column, field) for column, field in summed}
    index = {row: n for n, row in enumerate(frame.rows)} if sheet.merges else {}
    blocks = []
    for top, bottom, left, _right in sheet.merges:
        if letter(left) in by_letter and top + 1 in index:
            column, field = by_letter[letter(left)]
            last = min(bottom + 1, frame.rows[-1])
            rows = [index[row] for row in range(top + 1, last + 1) if row in index]
            if len(rows) > 1 and (number := read_number(field.cells[rows[0]])) and number.value:
                place = f"{field.letter}{top + 1}:{field.letter}{bottom + 1}"
                blocks.append((place, column, field, rows, number))
    if not blocks:
        return frame
    choices = [
        Choice("share", T("Share it equally between its rows")),
        Choice("each", T("It holds for each of its rows")),
    ]
    if labels and len(summed) == 1:
        choices.insert(0, Choice("once", T("Make one row for them all")))
    _place, _column, field, rows, _number = blocks[0]
    answer = interview.ask(
        "merged",
        T("A figure merged over several rows"),
        choices,
        T(
            "One figure is merged over several rows in {places}: {text} in “{title}”. "
            "How should it be counted?",
            places=first_few([block[0] for block in blocks], 4),
            text=as_text(field.cells[rows[0]]),
            title=field.title,
        ),
    )
    if answer in (None, "each"):
        return frame
    changed = {each.title: list(each.cells) for each in (*labels, *(f for _c, f in summed))}
    for _place, column, field, rows, number in blocks:
        if answer == "share":
            parts = shares(number.value, len(rows), column.kind == "integer")
            for n, part in zip(rows, parts, strict=True):
                changed[field.title][n] = with_unit(part, number.unit)
        for each in labels if answer == "once" else ():
            if len({each.cells[n] for n in rows}) > 1:
                changed[each.title][rows[0]] = ""
    frame = frame.adding(*(replace(frame.fields[t], cells=cells) for t, cells in changed.items()))
    return frame.without(n for block in blocks for n in block[3][1:] if answer == "once")
