"""Rows that hold the sum of other rows, whatever they are called."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, TableSpec
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, Frame, MappedField, first_few, spans
from eeldesk.importing.layout.pruning import is_mean, is_value, name_fields, named_beside_total
from eeldesk.importing.questions import Doubt
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.terms.headers import own_subject
from eeldesk.importing.terms.units import dimension_of, own_unit
from eeldesk.importing.terms.vocabulary import known, role
from eeldesk.importing.terms.words import words
from eeldesk.importing.values.numbers import mostly_numbers, read_number

_MOST_LABELS, _MOST_ROWS = 1000, 200_000
#: A single sum below this is no evidence, because small whole numbers often add up by chance.
_LEAST_CONVINCING_SUM = 20
#: How far a row that calls itself a total may be from the sum of its rounded parts.
_ROUNDING = 0.02


@dataclass
class _Evidence:
    """How the rows of one label compare with the other rows of their groups."""

    #: Rows that equal the sum of several others, and of a single one.
    sums: list[int] = field(default_factory=list)
    copies: list[int] = field(default_factory=list)
    #: Rows that are no sum, and those among them that exceed all the others together.
    others: int = 0
    greater: list[int] = field(default_factory=list)


def adds_up(column: Column, spec: TableSpec) -> bool:
    """Whether a column holds amounts, as opposed to rates or measurements of one eel."""
    dimension = dimension_of(own_unit(column))
    if column.name == spec.value_column:
        return dimension != "celsius"
    if spec.key:
        return dimension in ("mass", "area", "volume")
    return own_subject(column) == "count"


def total_rows(state: ReadingState) -> Iterator[Doubt]:
    """Rows that are surely totals are left out. The user is asked about those that may be."""
    summed = next((each for column, each in state.mapped if adds_up(column, state.spec)), None)
    return iter(()) if state.plan.export else totals_among(state, state.mapped, summed)


def totals_among(
    state: ReadingState, mapped: Sequence[MappedField], summed: Field | None
) -> Iterator[Doubt]:
    """``summed`` holds the figures that add up, if the table has any."""
    frame = state.frame
    sure: dict[int, Raw] = {}
    unsure: dict[int, Raw] = {}
    if len(frame) > 2:
        last = len(frame) - 1
        for column, each in mapped:
            label = each.cells[last]
            if column.kind == "text" and is_mean(label) and each.cells.count(label) == 1:
                unsure[last] = label
        if summed and len(frame) <= _MOST_ROWS:
            _search(frame, mapped, summed, sure, unsure)
    called = _called_totals(frame, mapped)
    unsure |= called
    if summed:
        sure |= {n: label for n, label in called.items() if _ends_a_sum(summed, n, called)}
    unsure = {n: label for n, label in unsure.items() if n not in sure}
    if not sure and not unsure:
        return

    def apply(answer: str | None) -> None:
        dropped = sure | unsure if answer == "skip" else sure if unsure else {}
        if dropped:
            text = T(
                "Left out as a total of other rows: {labels} (row {rows}).",
                labels=_names(dropped.values()),
                rows=spans(frame.rows[n] for n in dropped),
            )
            state.interview.note(text, "totals")
        state.frame = frame.without(dropped)

    asked = unsure or sure
    yield Doubt(
        "totals",
        T("Rows that look like totals"),
        [Choice("skip", T("Leave them out")), Choice("keep", T("They are data: keep them"))],
        T(
            "Is this a total or an average of other rows: {labels} (row {rows})?",
            labels=_names(asked.values()),
            rows=spans(frame.rows[n] for n in asked),
        ),
        guess=None if unsure else "skip",
        apply=apply,
    )


def _called_totals(frame: Frame, mapped: Sequence[MappedField]) -> dict[int, Raw]:
    """Rows with a label such as "Total Energies", unless it heads a run of measured eels."""
    is_measured = any(c.required and own_subject(c) == "length" for c, _field in mapped)
    found: dict[int, Raw] = {}
    for each in name_fields(frame, mapped):
        names = set(each.cells)
        labels = set(filter(named_beside_total, names))
        if labels and is_measured:
            labels -= {a for a, b in pairwise(each.cells) if a == b}
        if labels and labels != names and not (each.aliases and each.header != ""):
            found |= {n: cell for n, cell in enumerate(each.cells) if cell in labels}
    return found


def _ends_a_sum(summed: Field, row: int, totals: Mapping[int, Raw]) -> bool:
    """Whether a row adds up some of those just above it, even a single one."""
    total, running = read_number(summed.cells[row]), 0.0
    for n in range(row - 1, -1, -1):
        if total is None or n in totals or running > total.value:
            break
        running += part.value if (part := read_number(summed.cells[n])) else 0
        if running and math.isclose(running, total.value):
            return True
    return False


def _names(labels: Iterable[Raw]) -> list[str]:
    return first_few(list(dict.fromkeys(as_text(label) or "–" for label in labels)))


def _search(
    frame: Frame,
    mapped: Sequence[MappedField],
    summed: Field,
    sure: dict[int, Raw],
    unsure: dict[int, Raw],
) -> None:
    columns: dict[str, Column] = {each.title: column for column, each in mapped}
    labels = [
        each
        for each in frame.fields.values()
        if each is not summed
        and len(set(each.cells)) > 1
        and (
            columns[each.title].kind != "number" or columns[each.title].required
            if each.title in columns
            else role(each.subject) in ("group", "time")
            or (each.subject in ("", "species", "stage") and not mostly_numbers(each.sample))
        )
    ]
    times = [f for f in labels if f.title in columns and columns[f.title].kind != "text"]
    written = {cell: read_number(cell) for cell in set(summed.cells)}
    scales = (1, 1000) if any(n and n.unclear for n in written.values()) else (1,)
    for each in labels:
        column, names = columns.get(each.title), set(each.cells)
        if column and column.kind not in ("text", "choice"):
            names = {name for name in names if not is_value(column, name)}
        elif column is None and role(each.subject) == "time":
            names = {name for name in names if not read_number(name)}
        if not names or len(names) > _MOST_LABELS:
            continue
        size = len(set(each.cells))
        apart = [f for f in labels if len(set(zip(each.cells, f.cells, strict=True))) > size]
        groupings = {tuple(apart), tuple(f for f in times if f in apart)}
        for scale in scales:
            by_cell = {c: n and n.value * (scale if n.unclear else 1) for c, n in written.items()}
            values = [by_cell[cell] or 0.0 for cell in summed.cells]
            for grouping in groupings:
                for name, evidence in _evidence_by_label(each, grouping, values).items():
                    if name in names:
                        _judge(name, evidence, values, sure, unsure)


def _says_whole(label: Raw) -> bool:
    # To ICES, NL_total is a management unit like any other.
    said = set() if "_total" in as_text(label) else set(words(as_text(label)))
    return not (said.isdisjoint(known("whole")) and said.isdisjoint(known("total")))


def _judge(
    label: Raw,
    evidence: _Evidence,
    values: Sequence[float],
    sure: dict[int, Raw],
    unsure: dict[int, Raw],
) -> None:
    figures = {values[n] for n in evidence.sums}
    rows = dict.fromkeys(evidence.sums + evidence.copies, label)
    if figures and not evidence.others:
        if _says_whole(label) or len(figures) > 2:
            sure |= rows
        elif len(figures) > 1 or any(
            value >= _LEAST_CONVINCING_SUM or value % 1 for value in figures
        ):
            unsure |= rows
    elif _says_whole(label):
        unsure |= rows | dict.fromkeys(evidence.greater, label)


def _evidence_by_label(
    labels: Field, grouping: Sequence[Field], values: Sequence[float]
) -> dict[Raw, _Evidence]:
    groups: dict[tuple[Raw, ...], list[int]] = defaultdict(list)
    for n, (value, *group) in enumerate(zip(values, *(f.cells for f in grouping), strict=True)):
        if value > 0:
            groups[tuple(group)].append(n)
    slack = {name: _ROUNDING if _says_whole(name) else 1e-9 for name in set(labels.cells)}
    found: dict[Raw, _Evidence] = defaultdict(_Evidence)
    for rows in groups.values():
        figures = [values[n] for n in rows]
        margins = [values[n] * slack[labels.cells[n]] for n in rows]
        below, above = _sums_of_earlier(figures, margins), set()
        if not below:
            above = {len(rows) - 1 - n for n in _sums_of_earlier(figures[::-1], margins[::-1])}
        whole = sum(figures)
        for at, n in enumerate(rows):
            evidence, is_rest = found[labels.cells[n]], abs(whole - 2 * values[n]) <= margins[at]
            if at in below or at in above or (is_rest and len(rows) > 2):
                evidence.sums.append(n)
            elif is_rest:
                evidence.copies.append(n)
            elif len(rows) > 1:
                evidence.others += 1
                evidence.greater += [n] * (2 * values[n] > whole and len(rows) > 2)
    return found


def _sums_of_earlier(figures: Sequence[float], margins: Sequence[float]) -> set[int]:
    """Figures that add up those since the last such sum, or all before them."""
    found: set[int] = set()
    recent = whole = 0.0
    parts = 0
    for n, (figure, margin) in enumerate(zip(figures, margins, strict=True)):
        if (parts > 1 and abs(recent - figure) <= margin) or (
            found and abs(whole - figure) <= margin
        ):
            found.add(n)
            recent, parts = 0.0, 0
        else:
            recent, whole, parts = recent + figure, whole + figure, parts + 1
    return found
