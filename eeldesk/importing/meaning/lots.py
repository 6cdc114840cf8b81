"""Surveys that count fish by lots, of which only a few, or only the extremes, are measured."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from eeldesk.core.parameters import Choice
from eeldesk.core.text import T
from eeldesk.importing.formats.looks import with_unit
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, Frame, figures, spans
from eeldesk.importing.meaning.marks import shares
from eeldesk.importing.questions import NONE, Doubt
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.terms.headers import own_subject
from eeldesk.importing.terms.units import UNITS
from eeldesk.importing.values.numbers import is_missing

#: The most lengths over which one batch is spread.
_MOST_STEPS = 50


def _lots(frame: Frame, counts: Sequence[float | None]) -> list[list[int]]:
    """The rows of each lot whose one count seems to be written for several measured fish."""
    if not any(count and count > 1 for count in set(counts)):
        return []
    context = [f.cells for f in frame.about("site", "date", "operation", "pass", "species")]
    named = max(frame.about("lot"), key=lambda field: len(set(field.cells)), default=None)
    if named:
        groups: dict[tuple[Raw, ...], list[int]] = defaultdict(list)
        for n, group in enumerate(zip(named.cells, *context, strict=True)):
            if group[0] != "":
                groups[group].append(n)
        several = [rows for rows in groups.values() if len(rows) > 1]
        lots = [r for r in several if {counts[n] for n in r[1:]} in ({counts[r[0]]}, {None})]
        if lots := [rows for rows in lots if (counts[rows[0]] or 0) >= len(rows)]:
            return lots
    alike = groupby(enumerate(zip(counts, *context, strict=True)), key=lambda row: row[1])
    runs = [[n for n, _cells in rows] for cells, rows in alike if (cells[0] or 0) > 1]
    lots = [rows for rows in runs if (counts[rows[0]] or 0) >= len(rows) > 1]
    is_rule = sum(map(len, lots)) >= 0.7 * sum(map(len, runs))
    return lots if is_rule and any(len(rows) > 2 for rows in lots) else []


def fish_in(frame: Frame, count: Field | None) -> int:
    """How many fish the rows stand for, with each lot counted once."""
    if count is None:
        return len(frame)
    counts = figures(frame.fields[count.title])
    repeats = {n for rows in _lots(frame, counts) for n in rows[1:]}
    return round(sum(1 if c is None else c for n, c in enumerate(counts) if n not in repeats))


def lots_and_batches(state: ReadingState) -> Iterator[Doubt]:
    """For a table of measured eels, whose file may have rows that stand for several."""
    if state.spec.key or state.plan.across or state.interview.is_open:
        return
    if state.source_about("length") is None:
        return
    takes_counts = any(own_subject(column) == "count" for column in state.spec.columns)
    if count := state.source_about("count"):
        yield from repeated_counts(state, count)
    elif not takes_counts and (count := state.frame.first_about("count")):
        yield from rows_of_several_eels(state, count)
    if length := state.source_about("length"):
        yield from batches_without_length(state, length, state.source_about("count"))


def repeated_counts(state: ReadingState, count: Field) -> Iterator[Doubt]:
    frame, counts = state.frame, figures(count)
    if not (lots := _lots(frame, counts)):
        return

    def apply(answer: str | None) -> None:
        if answer in (None, "each"):
            return
        cells = list(count.cells)
        for rows in lots:
            eels = counts[rows[0]] or 0 if answer == "share" else len(rows)
            for n, part in zip(rows, shares(eels, len(rows), True), strict=True):
                cells[n] = float(part)
        text = T("Lots whose count was on several rows, and was taken once: {n:,}.", n=len(lots))
        state.interview.note(text, "lots")
        state.frame = frame.adding(replace(count, cells=cells))

    shown = next((rows for rows in lots if counts[rows[0]] != len(rows)), lots[0])
    total = int(counts[shown[0]] or 0)
    yield Doubt(
        "lots",
        T("Lots with several measured eels"),
        [
            Choice("share", T("The measured eels stand for the whole lot")),
            Choice("measured", T("Count only the measured eels")),
            Choice("each", T("Each row has that many eels")),
        ],
        T(
            "Rows {rows} seem to be one lot of {total:,} eels (“{title}”), of which {n:,} were "
            "measured. How should such lots be counted?",
            rows=spans(frame.rows[n] for n in shown),
            total=total,
            title=count.title,
            n=len(shown),
        ),
        # Where every eel of every lot has its row, the first two answers agree.
        guess="share" if total == len(shown) and (frame.about("lot") or len(lots) > 2) else None,
        apply=apply,
    )


def rows_of_several_eels(state: ReadingState, count: Field) -> Iterator[Doubt]:
    """For a table of single eels, whose file has rows for several."""
    frame = state.frame
    rows = [n for n, each in enumerate(figures(count)) if each is not None and each != 1]
    if not rows:
        return

    def apply(answer: str | None) -> None:
        if answer == "skip":
            numbers = spans(frame.rows[n] for n in rows)
            state.interview.note(
                T("Left out, because the row is not for a single eel: row {rows}.", rows=numbers),
                "lots",
            )
            state.frame = frame.without(rows)

    yield Doubt(
        "lots",
        T("Rows for several eels"),
        [Choice("skip", T("Leave them out")), Choice("measured", T("Each is one measured eel"))],
        T(
            "This table takes one eel a row, but “{title}” is {text} in row {row}. "
            "A mass there may be that of a whole lot. What should be done with such rows?",
            title=count.title,
            text=as_text(count.cells[rows[0]]),
            row=frame.rows[rows[0]],
        ),
        apply=apply,
    )


def batches_without_length(
    state: ReadingState, length: Field, count: Field | None
) -> Iterator[Doubt]:
    """Batches that have a smallest and a largest length, but no length of their own."""
    frame = state.frame
    least, most = (frame.first_about(name) for name in ("length_min", "length_max"))
    if not least or not most or length in (least, most):
        return
    by = 1.0
    if least.unit in UNITS and length.unit in UNITS:
        by = UNITS[least.unit].size / UNITS[length.unit].size
    unit = None if length.unit else least.unit
    batches = {
        n: (low * by, high * by)
        for n, (low, high) in enumerate(zip(figures(least), figures(most), strict=True))
        if low is not None and high is not None and is_missing(length.cells[n])
    }
    if not batches:
        return
    state.consulted |= {least.title, most.title}
    counts = figures(count) if count else [None] * len(frame)
    facts = {
        "n": round(sum(1 if (eels := counts[n]) is None else eels for n in batches)),
        "least": least.title,
        "most": most.title,
        "rows": spans(frame.rows[n] for n in batches),
    }

    def apply(answer: str | None) -> None:
        if answer not in (None, NONE):
            text = T("Eels given lengths between “{least}” and “{most}”: {n:,}.", **facts)
            state.interview.note(text)
            state.frame = _with_batch_lengths(
                frame, length, count, batches, unit, answer == "spread"
            )

    choices = [Choice("middle", T("Take the middle")), Choice(NONE, T("Leave them unmeasured"))]
    if count:
        choices.insert(0, Choice("spread", T("Spread them evenly between the two")))
    yield Doubt(
        "batches",
        T("Batches with a smallest and a largest length"),
        choices,
        T(
            "Eels with only “{least}” and “{most}”: {n:,} (row {rows}). Which lengths do they get?",
            **facts,
        ),
        apply=apply,
    )


def _with_batch_lengths(
    frame: Frame,
    length: Field,
    count: Field | None,
    batches: dict[int, tuple[float, float]],
    unit: str | None,
    is_spread: bool,
) -> Frame:
    """Each batch becomes one row at its middle length, or several rows evenly spread."""
    counts = figures(count) if count else [None] * len(frame)
    rows: list[int] = []
    lengths: list[Raw] = []
    numbers: list[Raw] = []
    for n, cell in enumerate(length.cells):
        eels = counts[n] or 0
        steps = min(int(eels), _MOST_STEPS) if n in batches and is_spread else 1
        steps = max(steps, 1)
        rows += [n] * steps
        numbers += shares(eels, steps, True) if steps > 1 else [count.cells[n] if count else ""]
        for step in range(steps):
            if n in batches:
                low, high = batches[n]
                at = step / (steps - 1) if steps > 1 else 0.5
                cell = with_unit(round(low + at * (high - low), 2), unit)
            lengths.append(cell)
    frame = frame.take(rows)
    frame = frame.adding(replace(frame.fields[length.title], cells=lengths))
    return frame.adding(replace(frame.fields[count.title], cells=numbers)) if count else frame
