"""Which rows of a survey make one visit, and whether that visit took place."""

import datetime as dt
from collections import defaultdict

from eeldesk.core.table import Cell, TableSpec
from eeldesk.core.text import Label, T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, figures, spans
from eeldesk.importing.layout.plan import Plan
from eeldesk.importing.meaning.filters import is_determined_by
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.terms.vocabulary import known
from eeldesk.importing.terms.words import fold, words

_MOST_DAYS_BETWEEN_PASSES = 2


def doubt_of_operation(plan: Plan, spec: TableSpec) -> Label | None:
    """A "Sample" may number each pass, species or fish, which would each become a visit."""
    fields = {name: plan.frame.fields[title] for name, title in plan.titles.items()}
    if not spec.visits or not fields.keys() >= {"operation", "site", "date"}:
        return None
    operation, day = fields["operation"], [fields["site"], fields["date"]]
    if is_determined_by(operation, day):
        return None
    for part in filter(None, map(fields.get, ("pass", "species", "length"))):
        if is_determined_by(part, [operation, *day]) and not is_determined_by(part, day):
            return T(
                "“{title}” changes with “{part}” within one site and day. Choose it only if each "
                "of its values is a separate operation. If not, choose none.",
                title=operation.title,
                part=part.title,
            )
    return None


def counts_up_within_visits(plan: Plan, field: Field) -> bool:
    """Whether a column headed "Passes" runs 1, 2, 3 down the rows of each site and day."""
    day = [*plan.frame.about("site")[:1], *plan.frame.about("date")[:1]]
    if len(day) < 2:
        return False
    found: dict[tuple[Raw, ...], set[float | None]] = defaultdict(set)
    for number, *key in zip(figures(field), *(each.cells for each in day), strict=True):
        found[tuple(key)].add(number)
    runs = [each for each in found.values() if len(each) > 1 and 1 in each and None not in each]
    return 2 * len(runs) > len(found)


def _says_not_fished(cell: Raw) -> bool:
    """Only the start of a remark counts, since "left bank not fished" is about a part of it."""
    said = words(cell)[:4] if isinstance(cell, str) else ()
    return any("".join(said[:n]) in known("not_fished") for n in range(1, len(said) + 1))


def visits_not_fished(state: ReadingState) -> None:
    """A site that was not fished did not catch 0 eels, even if the file writes 0."""
    if not state.spec.catch_columns or state.plan.export:
        return
    rows: set[int] = set()
    for field in filter(None, (*state.plan.spare(), state.reading.source_of("species"))):
        if field.subject in ("", "remark", "flag", "species"):
            asks_if_fished = fold(field.name) in known("fished")
            signs = {
                cell
                for cell in set(field.cells)
                if _says_not_fished(cell) or (asks_if_fished and fold(as_text(cell)) in known("no"))
            }
            rows.update(n for n, cell in enumerate(field.cells if signs else ()) if cell in signs)
    names = (*state.spec.catch_columns, "count", "length") if rows else ()
    for field in filter(None, map(state.reading.source_of, names)):
        rows.difference_update(n for n, figure in enumerate(figures(field)) if figure)
    if rows:
        numbers = spans(state.frame.rows[n] for n in rows)
        state.interview.note(T("Left out, as not fished: row {rows}.", rows=numbers))
        state.frame = state.frame.without(rows)


def passes_on_later_days(state: ReadingState) -> None:
    """A pass that goes on from the day before belongs to that day's visit."""
    columns = state.columns
    if not (state.spec.visits and columns.keys() >= {"site", "date", "pass"}):
        return
    unnamed: list[Cell] = [None] * len(columns["site"])
    keys = list(
        zip(columns.get("operation", unnamed), columns["site"], columns["date"], strict=True)
    )
    passes: dict[tuple[Cell, Cell, Cell], set[float]] = defaultdict(set)
    for key, number in set(zip(keys, columns["pass"], strict=True)):
        if isinstance(number, int | float):
            passes[key].add(number)
    starts: dict[tuple[Cell, Cell, Cell], Cell] = {}
    for key in sorted((key for key in passes if min(passes[key]) > 1), key=lambda k: str(k[2])):
        try:
            day = dt.date.fromisoformat(str(key[2]))
        except ValueError:
            continue  # The cell is reported as a problem.
        for days in range(1, _MOST_DAYS_BETWEEN_PASSES + 1):
            before = (*key[:2], (day - dt.timedelta(days)).isoformat())
            if before in passes and max(passes[before]) < min(passes[key]):
                starts[key] = starts.get(before, before[2])
                break
    if starts:
        columns["date"] = [starts.get(key, key[2]) for key in keys]
        rows = spans(row for row, key in zip(state.frame.rows, keys, strict=True) if key in starts)
        text = T("Passes on a later day were joined to the visit’s first: row {rows}.", rows=rows)
        state.interview.note(text)
