"""Which rows of the file become rows of the table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate

from eeldesk.core.parameters import Choice
from eeldesk.core.problems import InputError
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, Frame, spans
from eeldesk.importing.layout.pruning import without_non_data_rows
from eeldesk.importing.layout.wide import to_long_form
from eeldesk.importing.meaning import filters
from eeldesk.importing.meaning.counting import day_filters
from eeldesk.importing.meaning.lots import (
    fish_in,
)
from eeldesk.importing.meaning.sifting import apply_flags, row_filters, species_field
from eeldesk.importing.meaning.visits import gear_filters, report_left_out, with_eels_only
from eeldesk.importing.questions import NONE, Doubt
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.values.eels import holds_stages, stage_named
from eeldesk.importing.values.numbers import is_missing, mostly_numbers


def drop_non_data(state: ReadingState) -> None:
    sources = [(column, state.frame.fields[t]) for t, column in state.plan.sources.items()]
    state.frame = without_non_data_rows(state.frame, [*state.mapped, *sources], state.interview)


def make_long(state: ReadingState) -> None:
    state.frame = to_long_form(state.plan, state.spec, state.interview)


def drop_rows_left_out(state: ReadingState) -> None:
    if left_out := state.request.options.left_out:
        rows = {place.row for place in left_out}
        near = (n for n, row in enumerate(state.frame.rows) if row in rows)
        state.frame = state.frame.without(
            n for n in near if state.reading.place_of_row(n) in left_out
        )
        state.interview.note(T("Left out by you: row {rows}.", rows=spans(rows)))


def require_rows(state: ReadingState) -> None:
    if not len(state.frame) and not state.interview.is_open:
        raise InputError(T("No row of data is left to import."))


def add_stages_of_species(state: ReadingState) -> None:
    """Names such as "Glass eel" or "Blankaal" give the stage, in a file with no column for it."""
    reading = state.reading
    species = species_field(state.frame, reading.titles)
    if species is None or state.frame.about("stage") or state.spec.visits:
        return
    names = {cell: as_text(cell) for cell in set(species.cells)}
    staged = {c for c, n in names.items() if len(n) > 3 and stage_named(n)}
    if staged:
        cells = [cell if cell in staged else "" for cell in species.cells]
        made = Field(title=f"{species.title} *", header="", cells=cells, subject="stage")
        state.frame = state.frame.adding(made)
        state.consulted.add(made.title)  # It is not in the file, so is never reported as unused.
        for column in filter(holds_stages, state.spec.columns):
            if not state.interview.given("column", column.name):
                reading.titles.setdefault(column.name, made.title)


def filter_rows(state: ReadingState) -> None:
    """Keep the rows that the user chose, and among those, the rows that the table is for."""
    spec, reading, interview = state.spec, state.reading, state.interview
    gears = gear_filters(state) | day_filters(state)
    rules = apply_flags(state) | row_filters(state) | gears
    frame, titles = state.frame, reading.titles
    kinds = ("text", "choice", "year")
    groupings = [title for name, title in titles.items() if spec.column(name).kind in kinds]
    rows = filters.filtered(frame, groupings, rules, interview, partial(report_left_out, state))
    species = species_field(frame, titles)
    count = state.source_about("count")
    order = sorted(
        rules, key=lambda title: (title not in gears, frame.fields[title] is not species)
    )
    for title in order:
        field, before = frame.fields[title], rows
        is_listed = field is species and "species" in titles
        rows = filters.offer(frame, field, rows, interview, rules[title], is_quiet=is_listed)
        others = sorted(set(before).difference(rows)) if len(rows) < len(before) else []
        if field is not species:
            report_left_out(state, field, others)
            continue
        if others and not spec.key:
            named = [n for n in others if field.cells[n] != ""]
            state.other_fish = fish_in(frame.take(named), count)
        if is_listed and (spec.visits or _gives_the_passes(state)):
            if not interview.is_open:
                frame, rows = with_eels_only(state, frame, field, rows, others)
        elif is_listed and state.plan.export:
            frame = frame.adding(field.recoded({field.cells[n]: "eel" for n in rows}))
            report_left_out(state, field, others)
        elif is_listed:  # The table keeps every species, and has one name for the eel.
            eels = {field.cells[n] for n in rows} - {""}
            frame, rows = frame.adding(field.recoded(dict.fromkeys(eels, "eel"))), before
        elif others and spec.catch_columns:
            frame, rows = _with_empty_catches(state, frame, rows, others)
    state.consulted |= rules.keys()
    state.frame = frame if len(rows) == len(frame) else frame.take(rows)


def _gives_the_passes(state: ReadingState) -> bool:
    """Whether only an export's fish tell the passes, because its operations have no catches."""
    joint = state.spec.joint
    visits = state.request.related.get(joint.tables[0].name) if joint else None
    if not (joint and visits and state.plan.export and "pass" in state.reading.titles):
        return False
    return not visits.has(joint.tables[0].catch_columns[0])


def _with_empty_catches(
    state: ReadingState, frame: Frame, eels: Sequence[int], others: Sequence[int]
) -> tuple[Frame, Sequence[int]]:
    """An operation that caught only other species caught no eel, and is kept."""
    spec, titles = state.spec, state.reading.titles
    labels = [name for name in titles if spec.column(name).kind in ("text", "date", "year")]
    names = [name for name in spec.key if name in titles] or labels
    named = [frame.fields[titles[name]].cells for name in names]
    keys = list(zip(*named, strict=True)) or [()] * len(frame)
    fished = {keys[n] for n in eels}
    empty = set({keys[n]: n for n in reversed(others) if keys[n] not in fished}.values())
    for field in (frame.fields[titles[name]] for name in spec.catch_columns if name in titles):
        cells = [0.0 if n in empty and not is_missing(c) else c for n, c in enumerate(field.cells)]
        frame = frame.adding(replace(field, cells=cells))
    return frame, sorted({*eels, *empty})


def blanks_below_labels(state: ReadingState) -> Iterator[Doubt]:
    """A name or a year written only on the first row of its group, as pivot tables do."""
    sources = []
    for column, source in state.mapped:
        is_label = column.kind in ("text", "year", "date") and not column.may_be_missing
        blanks = source.cells.count("")
        if not is_label or not blanks or source.cells[0] == "" or source.aliases:
            continue
        # In an optional column, blanks are suspect only if they are many and no name repeats.
        filled = len(source.cells) - blanks
        is_pattern = blanks >= filled == len(set(source.cells)) - 1 > 1
        if column.required or is_pattern:
            sources.append((source, is_pattern))
    species = species_field(state.frame, state.plan.titles)
    if species and 2 * species.cells.count("") >= len(species.cells) and species.cells[0] != "":
        sources += [(species, True)] * (len(set(species.cells)) > 2)
    for source, is_pattern in sorted(sources, key=lambda each: each[1]):
        yield Doubt(
            "blanks",
            T("Empty cells below a name or a date"),
            [Choice("above", T("Repeat the cell above")), Choice(NONE, T("Leave them empty"))],
            T(
                "“{title}” is filled only on some rows. Does each value also apply to the empty "
                "rows below it?",
                title=source.title,
            ),
            guess=None if is_pattern else NONE,
            apply=partial(_fill_down, state, source),
        )


def _fill_down(state: ReadingState, source: Field, answer: str | None) -> None:
    if answer == "above":
        cells = list(accumulate(source.cells, _own_or_above))
        state.frame = state.frame.adding(replace(source, cells=cells))
    if answer == "above" and state.spec.visits and source.title == state.plan.titles.get("site"):
        # The rest of a visit's identity is written once too.
        for field in filter(None, map(state.reading.source_of, state.spec.visits.identity)):
            cells = list(field.cells)
            for n in range(1, len(cells)):
                cells[n] = cells[n - 1] if cells[n] == source.cells[n] == "" else cells[n]
            state.frame = state.frame.adding(replace(field, cells=cells))


def _own_or_above(above: Raw, own: Raw) -> Raw:
    return above if own == "" else own


def drop_gaps_of_one_series(state: ReadingState) -> None:
    """A series picked from a wide sheet may start later, or end earlier, than the others."""
    name = state.spec.value_column or ""
    others = [f for f in state.plan.spare() if f.header != "" and mostly_numbers(f.sample)]
    if name not in state.plan.titles or not state.interview.given("column", name) or not others:
        return
    cells = state.frame.fields[state.plan.titles[name]].cells
    valued = [n for n, cell in enumerate(cells) if not is_missing(cell)]
    if valued and (ends := len(cells) - (valued[-1] - valued[0] + 1)):
        state.frame = state.frame.take(range(valued[0], valued[-1] + 1))
        state.interview.note(
            T("Rows left out before the first value and after the last: {n:,}.", n=ends)
        )
