"""Finding the header of a sheet, and the body below it."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from eeldesk.core.parameters import Choice
from eeldesk.core.table import TableSpec
from eeldesk.core.text import TN, T
from eeldesk.importing.formats.sheet import Book, Raw, Sheet, as_text, letter
from eeldesk.importing.layout.frame import Field, Frame, first_few, spans
from eeldesk.importing.layout.levels import has_figures, spanning, upper_row
from eeldesk.importing.questions import NONE, Doubt, Interview
from eeldesk.importing.terms.headers import rank_of
from eeldesk.importing.terms.units import split_header, unit_named
from eeldesk.importing.terms.words import fold, tidy
from eeldesk.importing.values.dates import read_date, read_month, read_year
from eeldesk.importing.values.numbers import is_missing, read_number

_ROWS_SEARCHED, _ROWS_OFFERED = 100, 30
_LONGEST_HEADER = 120
#: A row of units may also hold the word "unit" or a date format.
_FORMAT = re.compile(r"unit[ée]?s?\W*|[djmay]{2,4}([/.-][djmay]{2,4})+|aaaa|yyyy", re.IGNORECASE)


def frame_of(book: Book, sheet: Sheet, spec: TableSpec, interview: Interview) -> Frame:
    found = find_header(sheet, spec, interview)
    numbers = sheet.row_numbers
    said = interview.given("header-row") or ""
    offered = {*range(min(_ROWS_OFFERED, len(numbers))), *([] if found is None else [found])}
    if said.isdecimal() and int(said) in numbers:
        offered.add(numbers.index(int(said)))
    choices = [Choice(str(numbers[n]), _preview(sheet, n)) for n in sorted(offered)]
    choices.append(Choice(NONE, T("No header"), ("0",)))
    guess = NONE if found is None else str(numbers[found])
    doubt = Doubt("header-row", T("Row of the headers"), choices, guess=guess)
    answer = interview.settle(doubt) or guess
    header = None if answer == NONE else numbers.index(int(answer))
    top = header if header is None or (upper := upper_row(sheet, header)) is None else upper
    if above := [n for n in range(top or 0) if numbers[n + 1] not in sheet.merged_rows]:
        text = T(
            "The table starts at row {row}. What stands above it was left out.",
            row=str(numbers[above[-1] + 1]),
        )
        interview.tell("header-row", text)
    frame = body_of(book, sheet, header)
    if sheet.has_hidden_rows:
        interview.note(T("The sheet has hidden or filtered rows. They were read like the others."))
    if merged := sheet.merged_rows.intersection(frame.rows):
        interview.note(
            TN(
                "A merged cell was repeated in row {rows}.",
                "Merged cells were repeated in rows {rows}.",
                len(merged),
                rows=spans(merged),
            )
        )
    return frame


def _preview(sheet: Sheet, index: int) -> str:
    cells = [tidy(as_text(cell)) for cell in sheet.rows[index] if cell != ""]
    return f"{sheet.row_numbers[index]}: {' | '.join(first_few(cells, 4))}"


def find_header(sheet: Sheet, spec: TableSpec, interview: Interview) -> int | None:
    """The position of the row that names most columns, else of the first wide row of words."""
    head = sheet.rows[:_ROWS_SEARCHED]
    widths = [len(row) - row.count("") for row in head]
    chosen = {fold(interview.given("column", column.name) or "") for column in spec.columns}
    named: dict[str, set[str]] = {}
    scores = [header_score(row, spec, chosen - {"", NONE}, named) for row in head]
    usual = Counter(reversed(widths)).most_common(1)[0][0] if head else 0
    # A title or a line such as "Year: 2020" may name a column too.
    first = next((n for n in range(len(head)) if widths[n] >= usual - (usual > 2)), None)
    able = [
        n
        for n, row in enumerate(head)
        if scores[n] > 3
        or (scores[n] and widths[n] > usual / 2 and (not has_figures(row) or n == first))
    ]
    if able:
        best = max(able, key=lambda n: (scores[n], widths[n], -n))
        while best + 1 in able and scores[best + 1] == scores[best]:
            best += 1
        return best
    if first is None or has_figures(head[first]):
        return first - 1 if first and widths[first - 1] > 1 else None
    while first + 2 < len(head) and usual == 1 and not has_figures(head[first + 1]):
        first += 1
    return first


def header_score(
    row: Sequence[Raw], spec: TableSpec, chosen: set[str], known: dict[str, set[str]] | None = None
) -> int:
    """``known`` remembers the columns that each text names, since rows of data repeat theirs."""
    known = {} if known is None else known
    texts = [c for c in row if isinstance(c, str) and 0 < len(c) < _LONGEST_HEADER]
    texts = [text for text in texts if not text[0].isdecimal()]
    for text in set(texts) - known.keys():
        known[text] = {c.name for c in spec.columns if rank_of(text, c) is not None}
    named = [c for c in spec.columns if any(c.name in known[text] for text in texts)]
    score = sum(3 if column.required else 1 for column in named)
    score += 3 * len(chosen.intersection(map(fold, texts))) if chosen else 0
    return score + (4 if spec.value_column and _runs_through_time(row) else 0)


def _runs_through_time(row: Sequence[Raw]) -> bool:
    filled = [cell for cell in row if cell != ""]
    figures = [cell for cell in filled if read_number(cell)]
    if filled and "\\time" in as_text(filled[0]).lower():  # Eurostat starts its headers so.
        return True
    years = [year for cell in filled if (year := read_year(cell))]
    if len(years) >= max(2, len(figures)) and all(0 < abs(b - a) <= 5 for a, b in pairwise(years)):
        return len(row) > 2
    months = [month for cell in filled if (month := read_month(cell))]
    if len(months) >= max(3, len(figures)):
        return not figures or all((b - a) % 12 == 1 for a, b in pairwise(months))
    return not figures and len({read_date(cell) for cell in filled} - {None}) >= 3


def body_of(book: Book, sheet: Sheet, header: int | None) -> Frame:
    start = 0 if header is None else header + 1
    names: list[Raw] = [""] * len(sheet.column_numbers)
    overlong: frozenset[int] = frozenset()
    groups = [""] * len(names)
    top = None if header is None else upper_row(sheet, header)
    if top is not None:
        upper, lower = sheet.rows[top : top + 2]
        groups, start = spanning(upper, lower), top + 2
        names = [above if own == "" else own for above, own in zip(upper, lower, strict=True)]
        for n, (above, own) in enumerate(zip(upper, lower, strict=True)):
            if top == header and own not in ("", above):  # such as a unit below one name
                groups[n] = groups[n] or as_text(above)
    elif header is not None:
        names = list(sheet.rows[header])
        if book.delimiter is not None and _has_row_names(book, sheet, header):
            names = ["", *names[:-1]]
        elif book.delimiter is not None and (size := sheet.lengths[header]) < len(names):
            lines = zip(sheet.row_numbers[start:], sheet.rows[start:], strict=True)
            overlong = frozenset(n for n, row in lines if any(map(as_text, row[size:])))
        if header and sheet.row_numbers[header - 1] + 1 == sheet.row_numbers[header]:
            names = _completed_from_above(names, sheet.rows[header - 1])
    units = [
        split_header(as_text(name))[1]
        or (group and (split_header(group)[1] or unit_named(as_text(name))))
        or None
        for name, group in zip(names, groups, strict=True)
    ]
    if 0 < start < len(sheet.rows) - 1 and _is_units_row(sheet.rows[start], names):
        below = (
            split_header(f"x ({as_text(cell).strip('()[]')})")[1] for cell in sheet.rows[start]
        )
        units = [unit or own for unit, own in zip(below, units, strict=True)]
        start += 1
    texts = [tidy(as_text(name)) for name in names]
    counts = Counter(texts)
    texts = [
        tidy(f"{group} {text}") if counts[text] > 1 or unit_named(text) else text
        for text, group in zip(texts, groups, strict=True)
    ]
    counts = Counter(texts)
    columns = list(zip(*sheet.rows[start:], strict=True)) or [()] * len(names)
    fields = []
    for n, (text, cells) in enumerate(zip(texts, columns, strict=True)):
        at = letter(sheet.column_numbers[n])
        if text or cells.count("") < len(cells) or (header is None and book.delimiter):
            title = text if text and counts[text] == 1 else f"{text} [{at}]".strip()
            fields.append(
                Field(
                    title=title,
                    header=names[n],
                    cells=cells,
                    letter=at,
                    unit=units[n],
                    above=tidy(groups[n]),
                )
            )
    return Frame(
        fields={field.title: field for field in fields},
        sheets=[sheet.name] * (len(sheet.rows) - start),
        rows=sheet.row_numbers[start:],
        header_row=0 if header is None else sheet.row_numbers[header],
        title=" ".join(as_text(c) for row in sheet.rows[: header or 0] for c in row if c != ""),
        overlong=overlong,
    )


def _has_row_names(book: Book, sheet: Sheet, header: int) -> bool:
    """R writes a name before each row, but none before the header."""
    size, rows = sheet.lengths[header], sheet.rows[header + 1 :]
    if set(sheet.lengths[header + 1 :]) != {size + 1} or all(row[size] == "" for row in rows):
        return False
    names = [as_text(row[0]) for row in rows]
    counted = names == [str(n) for n in range(1, len(rows) + 1)]
    return len(set(names)) == len(names) and (book.starts_quoted or counted)


def _completed_from_above(names: list[Raw], above: Sequence[Raw]) -> list[Raw]:
    """A header of two rows leaves some names, or all but the units, in the upper one."""
    if len(above) - above.count("") < 2 or has_figures(above):
        return names
    return [name if name != "" else upper for name, upper in zip(names, above, strict=True)]


def _is_units_row(row: Sequence[Raw], names: Sequence[Raw]) -> bool:
    cells = [as_text(c) for c, name in zip(row, names, strict=True) if c != name]
    cells = [cell for cell in cells if not is_missing(cell) and not _FORMAT.fullmatch(cell)]
    is_unit = (unit_named(cell) or re.fullmatch(r"[(\[].*[)\]]", cell) for cell in cells)
    return bool(cells) and all(is_unit) and not has_figures(row)
