"""The checks of a survey: its gears, its species, its passes and the visits of its eels."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from eeldesk.core.parameters import Choice
from eeldesk.core.problems import InputError
from eeldesk.core.table_checks import check_table
from eeldesk.core.text import TN, T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, Frame, first_few, pick, spans
from eeldesk.importing.meaning.sifting import RowFilter, names_in
from eeldesk.importing.questions import NONE, Doubt
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.terms.headers import mentions
from eeldesk.importing.terms.passes import numbered
from eeldesk.importing.terms.vocabulary import known
from eeldesk.importing.terms.words import fold, words
from eeldesk.importing.values.numbers import is_missing, mostly_numbers

EEL, OTHER = "eel", "other"
_MOST_GEARS = 30
#: Outside the column of species, these may be about anything.
_BARE_NOTHING = {
    "none",
    "nil",
    "nothing",
    "aucun",
    "aucune",
    "neant",
    "ninguna",
    "nenhuma",
    "nessuna",
}


def gear_filters(state: ReadingState) -> dict[str, RowFilter]:
    """Only electrofishing gives a density: a net or a rod that caught no eel is not a zero."""
    frame, export = state.frame, state.plan.export
    if export:
        return {
            rule.title: _of_gears(unwanted={n for n in names if not rule.keeps(n)})
            for rule in export.rows
            if (names := names_in(frame.fields[rule.title]))
        }
    found = {}
    for field in state.plan.spare() if state.spec.of_survey else ():
        if field.subject != "gear" and mostly_numbers(field.sample):
            continue
        names = names_in(field)
        if len(names) > _MOST_GEARS or field.subject in ("species", "stage"):
            continue
        others = {name for name in names if _names_gear(name, "other_gear")}
        is_named = field.subject == "gear" or (
            field.subject in ("", "identifier") and "gear" in mentions(field.name)
        )
        is_shown = field.subject in ("", "name", "variable", "operation") and (
            any(_names_gear(name, "electrofishing") for name in names)
            or 2 * len(others) >= len(names - {""}) > 0
        )
        if (is_named or is_shown) and (len(set(map(fold, names - {""}))) > 1 or others):
            found[field.title] = _of_gears(unclear=names)
    return found


def _names_gear(text: str, kind: str) -> bool:
    stems = tuple(stem for stem in known(kind) if len(stem) > 4)
    return any(word in known(kind) or word.startswith(stems) for word in words(text))


def _of_gears(**values: set[str]) -> RowFilter:
    return RowFilter(
        unwanted=values.get("unwanted", set()),
        unclear=values.get("unclear", set()),
        most_shown=_MOST_GEARS,
        question=lambda title, names: T(
            "“{title}” sorts the rows by method: {values}. Only electrofishing over a known area "
            "gives a density. Which rows do you want?",
            title=title,
            values=names,
        ),
    )


def report_left_out(state: ReadingState, field: Field, rows: Sequence[int]) -> None:
    """Say which rows of a survey went because of their value in ``field``."""
    if rows and state.spec.of_survey:
        names = Counter(as_text(field.cells[n]) for n in rows)
        text = TN(
            "{n:,} row was left out because “{title}” is {values}: row {rows}.",
            "{n:,} rows were left out because “{title}” is {values}: rows {rows}.",
            len(rows),
            title=field.title,
            values=first_few([name or "-" for name, _size in names.most_common()], 5),
            rows=spans(state.frame.rows[n] for n in rows),
        )
        state.interview.note(text, "keep")


def with_eels_only(
    state: ReadingState, frame: Frame, species: Field, rows: Sequence[int], others: Sequence[int]
) -> tuple[Frame, Sequence[int]]:
    """Of the other species, keep only the proof that a visit or a pass was fished.

    Their lengths and numbers then play no part in any question or fault.
    """
    spec, titles = state.spec, state.reading.titles
    if listed := [n for n in others if species.cells[n] != ""]:
        names = Counter(as_text(species.cells[n]) for n in listed)
        text = TN(
            "{n:,} row of another species ({values}) is used only to show that a site was fished.",
            "{n:,} rows of other species ({values}) are used only to show that a site was fished.",
            len(listed),
            values=first_few([name for name, _size in names.most_common()], 5),
        )
        state.interview.note(text, "keep")
    figures = [frame.fields[titles[name]] for name in _of_fish(state)]
    figures += frame.about("length_min", "length_max", "lot")
    catches = [frame.fields[titles[name]] for name in spec.catch_columns if name in titles]
    changed = {field.title: list(field.cells) for field in (species, *figures, *catches)}
    for n in rows:
        changed[species.title][n] = EEL
    for n in listed:
        changed[species.title][n] = OTHER
    for field in figures:
        for n in listed:
            changed[field.title][n] = ""
    for field in catches:
        zeros: dict[Raw, Raw] = {c: "" if is_missing(c) else 0.0 for c in set(field.cells)}
        for n in listed:
            changed[field.title][n] = zeros[field.cells[n]]
    frame = frame.adding(*(replace(frame.fields[t], cells=cells) for t, cells in changed.items()))
    keys = zip(*(pick(frame.fields[title].cells, listed) for title in titles.values()), strict=True)
    firsts = dict(zip(reversed(list(keys)), reversed(listed), strict=True))
    return frame, sorted({*rows, *others}.difference(listed).union(firsts.values()))


def _of_fish(state: ReadingState) -> list[str]:
    return [name for name in ("length", "count", "mass") if name in state.reading.titles]


def numbers_of_passes(state: ReadingState) -> None:
    """Cells such as "Pass 1", "2e passage" or "III" become numbers."""
    field = state.reading.source_of("pass") if state.spec.of_survey else None
    if field:
        found = {cell: numbered(as_text(cell)) for cell in set(field.cells)}
        changes: dict[Raw, Raw] = {cell: float(said[0]) for cell, said in found.items() if said}
        if state.plan.export:  # A survey by points numbers its only pass 0.
            changes |= {"0": 1.0, 0.0: 1.0}
        field = field.recoded(changes)
        visits = state.reading.source_of("operation")
        if state.plan.export and visits and "passes" not in state.reading.titles:
            # Or it gives that pass no number at all.
            void = set(filter(is_missing, set(field.cells)))
            pairs = list(zip(visits.cells, field.cells, strict=True))
            told = {visit for visit, cell in pairs if cell not in void}
            field = replace(field, cells=[cell if v in told else 1.0 for v, cell in pairs])
        state.frame = state.frame.adding(field)


def _visit_of_rows(state: ReadingState) -> list[tuple[Raw, ...]]:
    identity = state.spec.visits.identity if state.spec.visits else ()
    fields = filter(None, map(state.reading.source_of, identity))
    return list(zip(*(field.cells for field in fields), strict=True))


def _rows_with_figures(state: ReadingState, names: Sequence[str]) -> set[int]:
    found: set[int] = set()
    for field in filter(None, map(state.reading.source_of, names)):
        void = set(filter(is_missing, set(field.cells)))
        found.update(n for n, cell in enumerate(field.cells) if cell not in void)
    return found


def _is_by_species_or_pass(state: ReadingState) -> bool:
    titles = state.reading.titles
    counts = titles.keys() & {"count", *state.spec.catch_columns}
    return bool(state.spec.visits and counts) and "length" not in titles


def visits_without_area(state: ReadingState) -> None:
    """A national export holds surveys whose area was never recorded, which give no density."""
    if not (state.plan.export and state.spec.catch_columns and "area_m2" in state.reading.titles):
        return
    sides = (_rows_with_figures(state, [name]) for name in ("site_length_m", "site_width_m"))
    measured = _rows_with_figures(state, ["area_m2"]) | set.intersection(*sides)
    cells = state.frame.fields[state.reading.titles["area_m2"]].cells
    rows = [n for n, cell in enumerate(cells) if n not in measured or as_text(cell) == "0"]
    if 0 < len(rows) < len(cells):
        numbers = spans(state.frame.rows[n] for n in rows)
        state.interview.note(T("Left out, with no area fished: row {rows}.", rows=numbers))
        state.frame = state.frame.without(rows)


def eels_without_catch(state: ReadingState) -> Iterator[Doubt]:
    """A visit that names the eel and gives no figure may have seen eels, or none."""
    species, frame = state.reading.source_of("species"), state.frame
    if not species or state.interview.is_open or not _is_by_species_or_pass(state):
        return
    visits = _visit_of_rows(state)
    figures = _rows_with_figures(state, ["count", *state.spec.catch_columns])
    eels = [n for n, name in enumerate(species.cells) if name == EEL]
    counted = {visits[n] for n in eels if n in figures}
    if selective := frame.first_about("selective"):
        pairs = zip(visits, selective.cells, strict=True)
        partial = {visit for visit, cell in pairs if fold(as_text(cell)) == "yes"} - counted
        if rows := [n for n, visit in enumerate(visits) if visit in partial]:
            text = T(
                "Left out, as only some species were recorded and the eel is not among them: "
                "row {rows}.",
                rows=spans(frame.rows[n] for n in rows),
            )
            state.interview.note(text)
            state.frame = frame.without(rows)
    unknown = [n for n in eels if visits[n] not in counted]
    if not unknown:
        return
    numbers, gone = spans(frame.rows[n] for n in unknown), {visits[n] for n in unknown}

    def apply(answer: str | None) -> None:
        if answer == "skip":
            text = T(
                "Visits left out because their eels were not counted: row {rows}.", rows=numbers
            )
            state.interview.note(text, "uncounted")
            state.frame = state.frame.without(
                n for n, visit in enumerate(_visit_of_rows(state)) if visit in gone
            )

    yield Doubt(
        "uncounted",
        T("Eel rows with no number caught"),
        [Choice("zero", T("No eel was caught")), Choice("skip", T("Leave out these visits"))],
        T("Row {rows} names the eel, but gives no catch. What does that mean?", rows=numbers),
        apply=apply,
    )


def copied_rows(state: ReadingState) -> Iterator[Doubt]:
    """The eel rows of a visit add up, so a row that was pasted twice would count twice."""
    frame = state.frame
    if state.interview.is_open or not _is_by_species_or_pass(state):
        return
    species = state.reading.source_of("species")
    figures = _rows_with_figures(state, ["count", *state.spec.catch_columns])
    rows = sorted(n for n in figures if not species or species.cells[n] == EEL)
    whole = dict(zip(state.sheet.row_numbers, state.sheet.rows, strict=True))
    visits = _visit_of_rows(state)
    firsts: dict[tuple[Raw, ...], int] = {}
    copies = [n for n in rows if firsts.setdefault((*visits[n], *whole[frame.rows[n]]), n) != n]
    if not copies:
        seen: dict[tuple[Raw, ...], int] = {}
        again = [n for n in rows if seen.setdefault(visits[n], n) != n]
        if again and "pass" not in state.reading.titles:
            yield _several_eel_rows(state, again, bool(species or frame.about("stage")))
        return
    numbers = spans(frame.rows[n] for n in copies)

    def apply(answer: str | None) -> None:
        if answer == "once":
            state.interview.note(
                T("Left out as a copy of an earlier row: row {rows}.", rows=numbers)
            )
            state.frame = frame.without(copies)

    yield Doubt(
        "repeats",
        T("Repeated rows"),
        [Choice("sum", T("Add them up")), Choice("once", T("Count each only once"))],
        T("Row {rows} is the same as an earlier row. What should be done?", rows=numbers),
        guess="sum" if state.plan.export else None,
        apply=apply,
    )


def _several_eel_rows(state: ReadingState, rows: Sequence[int], is_explained: bool) -> Doubt:
    numbers = spans(state.frame.rows[n] for n in rows)

    def apply(answer: str | None) -> None:
        if answer == NONE:
            text = T("Row {rows}: name each operation, or keep one row for each.", rows=numbers)
            raise InputError(text)
        if answer:
            state.interview.note(T("Several rows of eels in one visit were added up."))

    return Doubt(
        "repeats",
        T("Repeated rows"),
        [Choice("sum", T("Add them up")), Choice(NONE, T("They are mistakes"))],
        T("Row {rows} is for the same visit as an earlier row. What should be done?", rows=numbers),
        guess="sum" if is_explained else None,
        apply=apply,
    )


def marked_as_empty(state: ReadingState) -> None:
    """An empty catch is 0 where a remark, or a column such as "Zero catch", says so."""
    first = state.reading.source_of(next(iter(state.spec.catch_columns), None))
    if first is None or state.spec.visits or "" not in first.cells:
        return
    cells, yes = list(first.cells), (known("yes_or_no") | {"1", "x"}) - known("no")
    for field in state.plan.spare():
        signs = yes if fold(field.name) in known("no_fish") else known("no_fish") - _BARE_NOTHING
        for n, cell in enumerate(field.cells):
            if cells[n] == "" and fold(as_text(cell)) in signs:
                cells[n] = 0.0
                state.consulted.add(field.title)
    state.frame = state.frame.adding(replace(first, cells=cells))


def eels_of_other_visits(state: ReadingState) -> Iterator[Doubt]:
    """Measured eels whose visit is not in the table of visits, as when its gear was left out."""
    joint, columns = state.spec.joint, state.columns
    if not joint or state.spec.name != joint.tables[1].name or state.interview.is_open:
        return
    visits = state.request.related.get(joint.tables[0].name)
    keys = (joint.repeated[:1], joint.repeated[1:3])
    key = next((k for k in keys if visits and all(visits.has(n) and n in columns for n in k)), None)
    if not visits or not key:
        return
    fished = set(zip(*map(visits.cells, key), strict=True))
    own = zip(*(columns[name] for name in key), strict=True)
    rows = [n for n, cells in enumerate(own) if cells not in fished and None not in cells]
    if not rows or len(rows) == len(state.frame):
        return
    numbers = spans(state.frame.rows[n] for n in rows)

    def apply(answer: str | None) -> None:
        if answer == "skip":
            text = T(
                "Left out, as their visit is not among the operations: row {rows}.", rows=numbers
            )
            state.interview.note(text, "unmatched")
            kept = sorted(set(range(len(state.frame))).difference(rows))
            state.frame = state.frame.take(kept)
            state.columns = {name: pick(cells, kept) for name, cells in columns.items()}

    yield Doubt(
        "unmatched",
        T("Fish of other visits"),
        [Choice("skip", T("Leave them out")), Choice("keep", T("Keep them"))],
        T(
            "The visit of row {rows} is not among the operations. What should be done?",
            rows=numbers,
        ),
        # An operation's name that is not known is already shown as a problem in its cell.
        guess="keep" if key == keys[0] else None,
        apply=apply,
    )


def whole_sheet(state: ReadingState) -> None:
    """The faults that are in no single row, such as a survey with no area."""
    reading = state.reading
    if state.spec.visits and not (state.interview.is_open or reading.problems):
        reading.problems = check_table(state.spec, reading.table)
