"""Which of our rows are new to ICES, which correct what it holds, and which it already has."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from eeldesk.reports.ices.annex import (
    COMMENT,
    MISSING,
    VALUE,
    Annex,
    AnnexSheet,
    Key,
    Row,
    key_of,
    number,
)
from eeldesk.reports.ices.checks import habitat_columns


@dataclass(frozen=True)
class Correction:
    #: The row of ``existing_kept``, with our figures and comment in it.
    row: Row
    changed: Sequence[str]


@dataclass
class Comparison:
    new: list[Row] = field(default_factory=list)
    corrections: list[Correction] = field(default_factory=list)
    same: int = 0
    #: We have no figure for these, and the annex has one. Ours does not erase it.
    not_erased: list[Key] = field(default_factory=list)
    #: ICES holds several rows for these, so only the agency can say which to correct.
    ambiguous: list[Key] = field(default_factory=list)


def rows_by_key(sheet: AnnexSheet) -> dict[Key, list[int]]:
    found = defaultdict(list)
    for row_number, row in sheet.rows.items():
        found[key_of(row)].append(row_number)
    return dict(found)


def compare(ours: Sequence[Row], annex: Annex) -> Comparison:
    found = Comparison()
    kept, typed = rows_by_key(annex.kept), rows_by_key(annex.new)
    for row in ours:
        key = key_of(row)
        held = [annex.kept.rows[n] for n in kept.get(key, ())]
        in_annex = (*held, *(annex.new.rows[n] for n in typed.get(key, ())))
        if row[MISSING] == "NC" and any(map(_says_more_than_nc, in_annex)):
            found.not_erased.append(key)
        elif row[MISSING] == "NC" and held:
            found.same += 1
        elif not held:
            found.new.append(row)
        elif len(held) > 1:
            found.ambiguous.append(key)
        elif changed := _differences(row, held[0]):
            found.corrections.append(_correction(row, held[0], changed))
        else:
            found.same += 1
    return found


def _says_more_than_nc(row: Row) -> bool:
    """NP says that a mortality does not exist, which our not knowing it must not undo."""
    return row.get(VALUE) is not None or row.get(MISSING) == "NP"


def _differences(ours: Row, held: Row) -> list[str]:
    headers = (VALUE, MISSING, *habitat_columns(ours))
    return [h for h in headers if h in held and not _is_same(ours[h], held[h], _half_digit(ours))]


def _half_digit(row: Row) -> float:
    """Our biomasses are rounded to one decimal, and our mortalities to four."""
    return 0.05 if key_of(row)[0].endswith("_kg") else 0.00005


def _is_same(ours: Any, held: Any, tolerance: float) -> bool:
    if isinstance(ours, int | float) and (figure := number(held)) is not None:
        return abs(ours - figure) <= tolerance * (1 + 1e-6)
    # The working group's database stores a habitat's NP as -1.
    return bool(ours == held) or (ours == "NP" and number(held) == -1)


def _correction(ours: Row, held: Row, changed: Sequence[str]) -> Correction:
    """The comment goes to ICES, so it is in English."""
    before = ", ".join(f"{header} was {_written(held[header])}" for header in changed)
    comment = f"Corrected: {before}. {ours[COMMENT]}"
    return Correction({**held, **{h: ours[h] for h in changed}, COMMENT: comment}, changed)


def _written(cell: Any) -> str:
    return "empty" if cell is None else f"{cell:.10g}" if isinstance(cell, float) else str(cell)
