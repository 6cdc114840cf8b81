"""Formatting that changes what a cell means: strike-through, scaling and merged rows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from eeldesk.core.parameters import Choice
from eeldesk.core.text import T
from eeldesk.importing.formats.looks import with_unit
from eeldesk.importing.formats.sheet import as_text, letter
from eeldesk.importing.layout.frame import Field, MappedField, first_few, spans
from eeldesk.importing.meaning.subtotals import adds_up
from eeldesk.importing.questions import Doubt
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.values.numbers import is_missing, read_number


def struck_cells(state: ReadingState) -> Iterator[Doubt]:
    """Struck cells are emptied, and a row goes if all its needed cells are struck."""
    frame, mapped = state.frame, state.mapped
    struck = {(row, letter(column)) for row, column in state.sheet.struck}
    marked = {
        field.title: {n for n, row in enumerate(frame.rows) if (row, field.letter) in struck}
        for _column, field in mapped
        if struck
    }
    touched = set().union(*marked.values())

    def apply(answer: str | None) -> None:
        if answer == "keep":
            return
        text = T(
            "Left out as struck through: cells of row {rows}.",
            rows=spans(frame.rows[n] for n in touched),
        )
        state.interview.note(text, "struck")
        needed = [field for column, field in mapped if column.required] or [
            field for _c, field in mapped
        ]
        gone = {n for n in touched if all(n in marked[f.title] or f.cells[n] == "" for f in needed)}
        for _column, field in mapped:
            cells = ["" if n in marked[field.title] else cell for n, cell in enumerate(field.cells)]
            state.frame = state.frame.adding(replace(field, cells=cells))
        state.frame = state.frame.without(gone)

    if touched:
        yield _about_struck_cells(apply)


def partly_struck_cells(state: ReadingState) -> Iterator[Doubt]:
    """A figure that was corrected in its cell, such as a struck "1" followed by "25"."""
    frame = state.frame
    left = {(row, letter(n)): text for (row, n), text in state.sheet.partly_struck.items()}
    changed, rows = [], set()
    for field in frame.fields.values() if left else ():
        if own := {row for row in frame.rows if (row, field.letter) in left}:
            pairs = zip(frame.rows, field.cells, strict=True)
            changed.append(replace(field, cells=[left.get((r, field.letter), c) for r, c in pairs]))
            rows |= own

    def apply(answer: str | None) -> None:
        if answer != "keep":
            text = T("The struck part of a cell was left out: row {rows}.", rows=spans(rows))
            state.interview.note(text, "struck")
            state.frame = frame.adding(*changed)

    if rows:
        yield _about_struck_cells(apply)


def _about_struck_cells(apply: Callable[[str | None], None]) -> Doubt:
    choices = [Choice("skip", T("Leave them out")), Choice("keep", T("They are data: keep them"))]
    return Doubt("struck", T("Cells struck through"), choices, guess="skip", apply=apply)


def scaled_figures(state: ReadingState) -> Iterator[Doubt]:
    """A number format can show 12000 as 12, and either may be what the header's unit is for."""
    frame, mapped = state.frame, state.mapped
    divisors = {(row, letter(column)): by for (row, column), by in state.sheet.divisors.items()}
    changed: list[Field] = []
    facts: dict[str, object] = {}
    for _column, field in mapped if divisors else ():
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
        return

    def apply(answer: str | None) -> None:
        if answer == "shown":
            state.frame = frame.adding(*changed)

    yield Doubt(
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
        apply=apply,
    )


def shares(total: float, parts: int, is_whole: bool) -> list[float]:
    """``total`` in parts as equal as can be."""
    if not is_whole or total % 1:
        return [total / parts] * parts
    return [total // parts + (n < total % parts) for n in range(parts)]


def merged_figures(state: ReadingState) -> Iterator[Doubt]:
    """An amount merged over several rows would otherwise be counted once in each."""
    spec = state.spec
    # In a table of visits, a merged area is that of the site, and holds for each visit to it.
    if state.lists_things and any(column.kind == "date" for column in spec.columns):
        return
    summed = [(column, field) for column, field in state.mapped if adds_up(column, spec)]
    # These optional names are emptied if the merged rows become one.
    labels = [field for c, field in state.mapped if c.name in spec.key and not c.required]
    yield from merged_amounts(state, summed, labels)


def merged_amounts(
    state: ReadingState, summed: Sequence[MappedField], labels: Sequence[Field]
) -> Iterator[Doubt]:
    frame, sheet = state.frame, state.sheet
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
        return

    def apply(answer: str | None) -> None:
        if answer in (None, "each"):
            return
        changed = {each.title: list(each.cells) for each in (*labels, *(f for _c, f in summed))}
        for _place, column, field, rows, number in blocks:
            if answer == "share":
                parts = shares(number.value, len(rows), column.kind == "integer")
                for n, part in zip(rows, parts, strict=True):
                    changed[field.title][n] = with_unit(part, number.unit)
            for each in labels if answer == "once" else ():
                if len({each.cells[n] for n in rows}) > 1:
                    changed[each.title][rows[0]] = ""
        shared = frame.adding(
            *(replace(frame.fields[t], cells=cells) for t, cells in changed.items())
        )
        state.frame = shared.without(
            n for block in blocks for n in block[3][1:] if answer == "once"
        )

    choices = [
        Choice("share", T("Share it equally between its rows")),
        Choice("each", T("Give each of its rows that figure")),
    ]
    if labels and len(summed) == 1:
        choices.insert(0, Choice("once", T("Make one row for them all")))
    _place, _column, field, rows, _number = blocks[0]
    yield Doubt(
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
        apply=apply,
    )
