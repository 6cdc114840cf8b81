"""Which rows of the file become rows of the table."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Column, TableSpec
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, Frame, spans
from eeldesk.importing.layout.marks import merged_once, shown_or_stored, without_struck
from eeldesk.importing.layout.pruning import Fed, pruned
from eeldesk.importing.layout.subtotals import without_subtotals
from eeldesk.importing.layout.wide import lengthened
from eeldesk.importing.meaning import filters
from eeldesk.importing.meaning.codes import recode
from eeldesk.importing.meaning.headers import own_subject
from eeldesk.importing.meaning.lots import (
    batches_measured,
    fish_in,
    lots_counted_once,
    without_lots,
)
from eeldesk.importing.meaning.plan import Plan
from eeldesk.importing.meaning.sifting import apply_flags, sifts, species_field
from eeldesk.importing.meaning.units import dimension_of, own_unit
from eeldesk.importing.questions import NONE
from eeldesk.importing.reading import Work
from eeldesk.importing.values.eels import holds_stages, stage_named
from eeldesk.importing.values.numbers import is_missing, mostly_numbers


def select_rows(work: Work, plan: Plan) -> None:
    spec, reading, interview = work.spec, work.reading, work.interview
    if not work.request.is_block:
        _heed_marks(work, plan)
        plan.frame = pruned(plan.frame, _fed(spec, plan, plan.spread), interview)
        _repeat_down(work, plan)
        _drop_gaps_of_one_series(work, plan)
    reading.frame = plan.frame = lengthened(plan, spec, interview)
    if not work.request.is_block:
        fed = _fed(spec, plan)
        summed = next((field for column, field in fed if _adds_up(column, spec)), None)
        reading.frame = without_subtotals(reading.frame, fed, summed, interview)
        _add_stages_of_species(work)
        _filter(work)
        if not spec.key and not plan.across and not interview.is_open:
            _count_lots(work)
    if left_out := work.request.options.left_out:
        rows = {place.row for place in left_out}
        near = (n for n, row in enumerate(reading.frame.rows) if row in rows)
        reading.frame = reading.frame.without(
            [n for n in near if reading.place_of_row(n) in left_out]
        )
        interview.note(T("Left out by you: row {rows}.", rows=spans(rows)))
    recode(work)
    plan.frame = reading.frame


def _fed(spec: TableSpec, plan: Plan, spread: Sequence[str] = ()) -> list[Fed]:
    fed = [(spec.column(name), plan.frame.fields[title]) for name, title in plan.titles.items()]
    return fed + [(spec.column(spec.value_column or ""), plan.frame.fields[t]) for t in spread]


def _adds_up(column: Column, spec: TableSpec) -> bool:
    """Whether a column holds amounts, as opposed to rates or measurements of one eel."""
    dimension = dimension_of(own_unit(column))
    if column.name == spec.value_column:
        return dimension != "celsius"
    if spec.key:
        return dimension in ("mass", "area", "volume")
    return own_subject(column) == "count"


def _heed_marks(work: Work, plan: Plan) -> None:
    spec, sheet = work.spec, work.reading.sheet
    if sheet is None:
        return
    plan.frame = shown_or_stored(plan.frame, sheet, _fed(spec, plan, plan.spread), work.interview)
    fed = _fed(spec, plan, plan.spread)
    # The area of a site holds for each visit to it, but that of two reaches is not each one's.
    is_visits = work.lists_things and any(column.kind == "date" for column in spec.columns)
    summed = [(c, f) for c, f in fed if _adds_up(c, spec) and not is_visits]
    labels = [f for c, f in fed if c.name in spec.key and not c.required]
    plan.frame = merged_once(plan.frame, sheet, summed, labels, work.interview)
    plan.frame = without_struck(plan.frame, sheet, _fed(spec, plan, plan.spread), work.interview)


def _source_about(work: Work, subject: str) -> Field | None:
    names = (column.name for column in work.spec.columns if own_subject(column) == subject)
    return next(filter(None, map(work.reading.source_of, names)), None)


def _add_stages_of_species(work: Work) -> None:
    """Names such as "Glass eel" or "Blankaal" give the stage, in a file with no column for it."""
    reading = work.reading
    species = species_field(reading.frame, reading.titles)
    if species is None or reading.frame.about("stage"):
        return
    names = {cell: as_text(cell) for cell in set(species.cells)}
    staged = {c for c, n in names.items() if len(n) > 3 and stage_named(n)}
    if staged:
        cells = [cell if cell in staged else "" for cell in species.cells]
        made = Field(title=f"{species.title} *", header="", cells=cells, subject="stage")
        reading.frame = reading.frame.adding(made)
        work.sifted.add(made.title)  # It is no column of the file, to be reported as unused.
        for column in filter(holds_stages, work.spec.columns):
            if not work.interview.given("column", column.name):
                reading.titles.setdefault(column.name, made.title)


def _filter(work: Work) -> None:
    """Keep the rows that the user chose, and among those, the rows that the table is for."""
    spec, reading, interview = work.spec, work.reading, work.interview
    rules = apply_flags(work) | sifts(work)
    frame, titles = reading.frame, reading.titles
    kinds = ("text", "choice", "year")
    groupings = [title for name, title in titles.items() if spec.column(name).kind in kinds]
    rows = filters.filtered(frame, groupings, rules, interview)
    species = species_field(frame, titles)
    count = _source_about(work, "count")
    for title in sorted(rules, key=lambda title: frame.fields[title] is not species):
        field, before = frame.fields[title], rows
        is_listed = field is species and "species" in titles
        rows = filters.offer(frame, field, rows, interview, rules[title], is_quiet=is_listed)
        if field is not species:
            continue
        others = sorted(set(before).difference(rows))
        if others and not spec.key:
            named = [n for n in others if field.cells[n] != ""]
            work.other_fish = fish_in(frame.take(named), count)
        if is_listed:  # The table keeps every species, and has one name for the eel.
            eels = {field.cells[n] for n in rows} - {""}
            frame, rows = frame.adding(field.recoded(dict.fromkeys(eels, "eel"))), before
        elif others and spec.catch_columns:
            frame, rows = _with_empty_catches(work, frame, rows, others)
    work.sifted |= rules.keys()
    reading.frame = frame if len(rows) == len(frame) else frame.take(rows)


def _with_empty_catches(
    work: Work, frame: Frame, eels: Sequence[int], others: Sequence[int]
) -> tuple[Frame, Sequence[int]]:
    """An operation that caught only other species caught no eel, and is kept."""
    spec, titles = work.spec, work.reading.titles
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


def _count_lots(work: Work) -> None:
    reading, interview = work.reading, work.interview
    if _source_about(work, "length") is None:
        return
    if count := _source_about(work, "count"):
        reading.frame = lots_counted_once(reading.frame, count, interview)
    elif not any(own_subject(column) == "count" for column in work.spec.columns):
        for each in reading.frame.about("count")[:1]:
            reading.frame = without_lots(reading.frame, each, interview)
    if length := _source_about(work, "length"):
        count = _source_about(work, "count")
        reading.frame = batches_measured(reading.frame, length, count, interview)


def _repeat_down(work: Work, plan: Plan) -> None:
    """A name or a year written only on the first row of its group, as pivot tables do."""
    spec = work.spec
    sources = []
    for name, title in plan.titles.items():
        column, source = spec.column(name), plan.frame.fields[title]
        is_label = column.kind in ("text", "year", "date") and not column.may_be_missing
        blanks = source.cells.count("")
        if not is_label or not blanks or source.cells[0] == "" or source.aliases:
            continue
        # Where a blank is allowed, only groups of like size, each named once, are a sign.
        filled = len(source.cells) - blanks
        is_pattern = blanks >= filled == len(set(source.cells)) - 1 > 1
        if column.required or is_pattern:
            sources.append((source, is_pattern))
    species = species_field(plan.frame, plan.titles)
    if species and 2 * species.cells.count("") >= len(species.cells) and species.cells[0] != "":
        sources += [(species, True)] * (len(set(species.cells)) > 2)
    for source, is_pattern in sorted(sources, key=lambda each: each[1]):
        answer = work.interview.ask(
            "blanks",
            T("Empty cells below a name or a date"),
            [Choice("above", T("Repeat the cell above")), Choice(NONE, T("Leave them empty"))],
            T(
                "“{title}” is filled only on some rows. Does each hold for the rows below?",
                title=source.title,
            ),
            guess=None if is_pattern else NONE,
        )
        if answer == "above":
            cells = list(accumulate(source.cells, _own_or_above))
            plan.frame = plan.frame.adding(replace(source, cells=cells))


def _own_or_above(above: Raw, own: Raw) -> Raw:
    return above if own == "" else own


def _drop_gaps_of_one_series(work: Work, plan: Plan) -> None:
    """One series picked from a wide sheet has no value in the years of the others alone."""
    name = work.spec.value_column or ""
    others = [f for f in plan.spare() if f.header != "" and mostly_numbers(f.sample)]
    if name not in plan.titles or not work.interview.given("column", name) or not others:
        return
    cells = plan.frame.fields[plan.titles[name]].cells
    valued = [n for n, cell in enumerate(cells) if not is_missing(cell)]
    if valued and (ends := len(cells) - (valued[-1] - valued[0] + 1)):
        plan.frame = plan.frame.take(range(valued[0], valued[-1] + 1))
        work.interview.note(
            T("Rows left out before the first value and after the last: {n:,}.", n=ends)
        )
