"""Rows of a sheet that are not data: totals, notes, repeated headers. Each is reported."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from eeldesk.core.table import Column
from eeldesk.core.text import T, Text
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, Frame, MappedField, spans
from eeldesk.importing.questions import Interview
from eeldesk.importing.terms.headers import is_numeric, mentions
from eeldesk.importing.terms.vocabulary import known, role
from eeldesk.importing.terms.words import choice_named, plain, words
from eeldesk.importing.values.dates import (
    TIME_KINDS,
    read_date,
    read_month,
    read_year,
    read_year_and_month,
)
from eeldesk.importing.values.numbers import (
    is_error,
    is_missing,
    read_number,
    read_open_class,
    read_range,
)

_TOTAL = re.compile(r"(grand |sous.?|sub.?)?tota(l|ls|ux)\b(?!_).*|.* total|(cumul|sum)\W*")
_OF_A_MEAN = re.compile(r"( generale| annuelle| mensuelle| \(?\d.*)?\W*$")
#: These mark a summary only in a column of numbers or dates, since a river may be called Somme.
_SUMMARY = re.compile(
    r"(somme|ensemble|moy|mean|average|median|min|max|ecart.type|sd\b|tou[st]\b)\D*"
)
_WORD = re.compile(r"[^\W\d_]{2}")
_NEARLY_A_NUMBER = re.compile(r"[^\s:]+ ?[\d.,]+( \w+)?")
_FAR_ROWS = 500
#: In this many rows at the bottom, the label of a total may be in any column.
_LAST_ROWS = 3


def is_total(cell: Raw) -> bool:
    if not isinstance(cell, str):
        return False
    said = words(cell)
    is_named = bool(said) and said[0] in known("total") and len(said) < 4 and "_" not in cell
    return is_named or bool(_TOTAL.fullmatch(plain(cell).strip()))


def named_beside_total(cell: Raw) -> tuple[str, ...]:
    """The words that could make a name of a total's label, as in "Total Energies"."""
    common = known("total") | known("whole") | known("filler") | known("of_a_total")
    said = words(as_text(cell)) if is_total(cell) else ()
    return tuple(w for w in said if not (w in common or w.isdecimal() or mentions(w)))


def name_fields(frame: Frame, mapped: Sequence[MappedField]) -> list[Field]:
    """The fields that name sites, dams, gears and the like."""
    kinds = {field.title: column.kind for column, field in mapped}
    return [
        field
        for title, field in frame.fields.items()
        if (kinds[title] == "text" if title in kinds else role(field.subject) == "group")
    ]


def is_mean(cell: Raw) -> bool:
    """Whether a label says "average", as the name of a site may too."""
    return isinstance(cell, str) and _OF_A_MEAN.sub("", plain(cell).strip(), 1) in known("mean")


def without_non_data_rows(
    frame: Frame, mapped: Sequence[MappedField], interview: Interview
) -> Frame:
    mapped = [(column, field) for column, field in mapped if field.letter or field.header != ""]
    if not mapped or not len(frame):
        return frame
    empty = set(range(len(frame)))
    for _column, field in mapped:
        # In a single column, a code for a missing value still stands for a row.
        void = {
            c for c in set(field.cells) if is_missing(c) and (len(mapped) > 1 or not as_text(c))
        }
        empty = {n for n in empty if field.cells[n] in void} if void else set()
        if not empty:
            break
    for field in frame.about("length_min"):  # A batch has no length of its own.
        empty = {n for n in empty if is_missing(field.cells[n])}
    others = [field.cells for field in frame.fields.values()]
    totals = set(_totals(frame, mapped))
    if len(frame.fields) == 1 and len(frame) - 2 in totals:
        totals.add(len(frame) - 1)  # In a single column, the figure stands below its label.
    headers = set(_headers(frame, mapped)) - totals
    notes = set(_notes(frame, mapped, empty | totals | headers))
    totals |= set(_unlabelled_total(frame, mapped, empty | totals | notes))
    unused = {n for n in empty - totals if any(as_text(cells[n]) for cells in others)}

    def rows(indices: set[int]) -> list[str]:
        return spans(frame.rows[n] for n in indices)

    reports: list[tuple[set[int], Text]] = [
        (
            headers,
            T("Left out, because the headers are repeated there: row {rows}.", rows=rows(headers)),
        ),
        (totals, T("Left out as a total or an average: row {rows}.", rows=rows(totals))),
        (notes, T("Left out as a note below the table: row {rows}.", rows=rows(notes))),
        (unused, T("Left out, with nothing in the columns used: row {rows}.", rows=rows(unused))),
    ]
    for indices, text in reports:
        if indices:
            interview.note(text)
    remarks = sorted(notes | headers | unused)[-_FAR_ROWS:]
    texts = (cells[n] for n in remarks for cells in others)
    frame = replace(frame, notes=tuple(text for text in texts if isinstance(text, str) and text))
    return frame.without(empty | totals | headers | notes)


def is_value(column: Column, cell: Raw) -> bool:
    """Whether a cell of a column that is not free text reads as one of its values."""
    if column.kind == "choice":
        return choice_named(as_text(cell), column.choices) is not None
    if is_numeric(column):
        return any(read(cell) for read in (read_number, read_range, read_open_class, is_error))
    readers = (read_number, read_year, read_month, read_date, read_year_and_month)
    return column.kind != "text" and any(read(cell) for read in readers)


def _words_in(cells: Sequence[Raw]) -> set[str]:
    return {c for c in set(cells) if isinstance(c, str) and _WORD.search(c)}


def _totals(frame: Frame, mapped: Sequence[MappedField]) -> Iterator[int]:
    fields = list(frame.fields.values())
    typed = {field.title for column, field in mapped if column.kind != "text"}
    used = {field.title for _column, field in mapped}
    names = name_fields(frame, mapped)
    for position, field in enumerate(fields):
        if field.aliases:
            continue
        is_label = field.title in used or position < 2
        start = 0 if is_label else max(len(frame) - _LAST_ROWS, 0)
        labels = {
            word
            for word in _words_in(field.cells[start:])
            if is_total(word)
            or is_mean(word)
            or (field.title in typed and _SUMMARY.fullmatch(plain(word).strip()))
        }
        if field in names:  # Labels that may be names are judged later, by their sums.
            labels = {label for label in labels if not _may_be_name(frame, mapped, field, label)}
        found = [n for n in range(start, len(frame)) if field.cells[n] in labels] if labels else []
        if field.title not in used:  # It may be a comment, such as "total catch is doubtful".
            found = [n for n in found if _is_summary_row(frame, mapped, field, n)]
        if field.title not in typed:
            means = [n for n in found if is_mean(field.cells[n])]
            if means and not _are_means(mapped, means, found):
                found = sorted(set(found).difference(means))
        if len(found) < len(frame):
            yield from found


def _may_be_name(frame: Frame, mapped: Sequence[MappedField], labels: Field, label: str) -> bool:
    """Whether a label names nothing else in the file, and heads a whole row of data."""
    if not (rest := set(named_beside_total(label))):
        return False
    names = {cell for field in name_fields(frame, mapped) for cell in set(field.cells)}
    if any(rest <= set(words(as_text(name))) for name in names if not is_total(name)):
        return False
    needed = [field for column, field in mapped if column.required]
    rows = (n for n, cell in enumerate(labels.cells) if cell == label)
    return any(all(field.cells[n] != "" for field in needed) for n in rows)


def _are_means(
    mapped: Sequence[MappedField], rows: Sequence[int], summaries: Sequence[int]
) -> bool:
    """Whether ``rows`` lack what a row of data needs, or average the rows above them."""
    needed = [f for column, f in mapped if column.required and column.kind in TIME_KINDS]
    if any(field.cells[n] == "" for field in needed for n in rows):
        return True
    for column, field in mapped:
        if not is_numeric(column):
            continue
        whole: list[float] = []
        right: set[int] = set()
        start, apart = 0, set(summaries)
        for n, cell in enumerate(field.cells[: rows[-1] + 1]):
            if not (number := read_number(cell)):
                continue
            if n not in apart:
                start = len(whole) if n - 1 in apart else start
                whole.append(number.value)
                continue
            decimals = len(f"{number.value:.6f}".rstrip("0").partition(".")[2])
            for part in (whole[start:], whole) if len(right) + 3 > n - len(whole) else ():
                if len(part) > 1 and abs(fmean(part) - number.value) <= 0.51 * 10**-decimals:
                    right.add(n)
        if right.issuperset(rows):
            return True
    return False


def _is_summary_row(frame: Frame, mapped: Sequence[MappedField], labels: Field, n: int) -> bool:
    """Whether the word in a column that is not imported labels its whole row."""
    if any(f.cells[n] == "" for column, f in mapped if column.required and column.kind != "number"):
        return True
    is_short = len(as_text(labels.cells[n]).split()) < 3
    is_first = next(iter(frame.fields.values())) is labels
    stands_alone = not any(map(as_text, labels.cells[: len(frame) - _LAST_ROWS]))
    is_timed = any(column.kind in TIME_KINDS for column, _field in mapped)
    return is_short and (is_first or (stands_alone and not is_timed))


def _headers(frame: Frame, mapped: Sequence[MappedField]) -> Iterator[int]:
    """The header again further down, or lines of remarks right below it."""
    first = mapped[0][1]
    if isinstance(first.header, str) and first.header and first.header in first.cells:
        for n, cell in enumerate(first.cells):
            if cell == first.header and all(field.cells[n] == field.header for _c, field in mapped):
                yield n
    times = [(column, field) for column, field in mapped if column.kind in ("year", "date")]
    typed = [(column, field) for column, field in mapped if column.kind not in ("text", "choice")]

    def is_remark(column: Column, cell: Raw) -> bool:
        text = as_text(cell)
        wordy = _WORD.search(text) and not re.search(r"\d", text)
        return bool(wordy) and not is_missing(cell) and not is_value(column, cell)

    for n in range(min(3, len(frame) - 1)):
        filled = [(column, field.cells[n]) for column, field in typed if field.cells[n] != ""]
        all_words = len(filled) > 1 and all(is_remark(*each) for each in filled)
        if not all_words and not any(is_remark(column, f.cells[n]) for column, f in times[:1]):
            return
        yield n


def _notes(frame: Frame, mapped: Sequence[MappedField], dropped: set[int]) -> Iterator[int]:
    """From the bottom up: what follows the last row of data."""
    required = {field.title for column, field in mapped if column.required}
    for n in range(len(frame) - 1, 0, -1):
        if n in dropped:
            continue
        filled = [(c, f, f.cells[n]) for c, f in mapped if as_text(f.cells[n])]
        values = sum(is_value(column, cell) for column, _field, cell in filled)
        names = [field for column, field, _cell in filled if column.kind == "text"]
        texts = [as_text(cell) for column, _field, cell in filled if not is_value(column, cell)]
        prose = [t for t in texts if _WORD.search(t) and not is_missing(t) and not t[0].isdecimal()]
        gap = frame.rows[n] - frame.rows[n - 1] if frame.sheets[n] == frame.sheets[n - 1] else 1
        is_whole = required <= {field.title for field in names}
        is_stray = gap > _FAR_ROWS and len(filled) == 1
        is_labelled = len(filled) == 2 and any(text.endswith(":") for text in prose)
        is_prose = prose and not values and len(names) <= 1 and not is_whole
        if len(mapped) == 1 and gap == 1 and _NEARLY_A_NUMBER.fullmatch(texts[0] if texts else ""):
            return
        if not (is_stray or is_labelled or is_prose):
            return
        yield n


def _unlabelled_total(
    frame: Frame, mapped: Sequence[MappedField], dropped: set[int]
) -> Iterator[int]:
    """A last row that holds nothing but the sums of the rows above."""
    last = next((n for n in range(len(frame) - 1, 2, -1) if n not in dropped), None)
    if last is None:
        return
    filled = [(column, field) for column, field in mapped if as_text(field.cells[last])]
    # A few values may add up by chance.
    if len(filled) == len(mapped) and (len(mapped) > 1 or last < 8):
        return
    for column, field in filled:
        total = read_number(field.cells[last])
        if not is_numeric(column) or total is None or total.value <= 0:
            return
        running = 0.0
        for n in range(last):
            if n not in dropped and (number := read_number(field.cells[n])):
                running += number.value
                if running > 1.01 * total.value:
                    return
        if not math.isclose(running, total.value, rel_tol=1e-6):
            return
    yield last
