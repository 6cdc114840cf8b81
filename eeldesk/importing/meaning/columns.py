"""The table's columns, from the fields that feed them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Cell, Column
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import as_text
from eeldesk.importing.layout.frame import figures, first_few, spans
from eeldesk.importing.meaning import scaling
from eeldesk.importing.meaning.fields import ValueReader
from eeldesk.importing.meaning.unit_columns import unit_fields, units_mentioned
from eeldesk.importing.questions import Doubt
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.terms.headers import is_numeric, own_subject
from eeldesk.importing.terms.units import dimension_of, scaled, unit_in_title
from eeldesk.importing.terms.words import plain
from eeldesk.importing.values.eels import stage_named


def read_columns(state: ReadingState) -> Iterator[Doubt]:
    """Fill ``state.columns``, each in the unit that the table stores."""
    spec, reading, interview = state.spec, state.reading, state.interview
    mapped = {title: spec.column(name) for name, title in reading.titles.items()}
    reader = ValueReader(state.book, state.frame, mapped, interview)
    unit_sources = unit_fields(spec, state.frame, reading.titles)
    mentioned = units_mentioned(state.frame, reading.titles)
    holders = {c.unit_column for c in spec.columns if c.name in reading.titles}
    columns = state.columns
    for column in spec.columns:
        source = reading.source_of(column.name)
        if source is None or column.name in holders:
            continue
        values = reader.read(source, column)
        columns[column.name] = values.cells
        yield from _spellings(state, column)
        if not is_numeric(column):
            continue
        if source.unit is None and column.name == spec.value_column:
            source = replace(source, unit=unit_in_title(state.frame.title, column))
        elif source.unit in (None, "number") and own_subject(column) == "count":
            said = unit_in_title(state.frame.title, column)
            source = replace(source, unit=said) if dimension_of(said) == "count" else source
        by_row = scaling.row_units(source, values, unit_sources.get(column.name))
        if column.name == spec.value_column:
            values.cells = _times_power_of_ten(state, values.cells)
        if column.unit_column:
            holder = spec.column(column.unit_column)
            columns[column.name], units = scaling.with_units(
                values.cells, source, by_row, holder, interview, column.name, mentioned
            )
            # A value with no unit already counts as an index, so "index" needs no unit column.
            if holder.name in reading.titles or set(units) - {None, "index"}:
                columns[holder.name] = units
        else:
            columns[column.name] = scaling.converted(
                values.cells, source, by_row, column, interview, mentioned
            )
            if not spec.key and not any(by_row) and not interview.is_open:
                yield from _units_by_site(state, column)
    reader.report_missing()


def drop_empty_columns(state: ReadingState) -> None:
    columns = state.columns
    state.columns = {
        column.name: columns[column.name]
        for column in state.spec.columns
        if column.name in columns
        and (column.required or state.request.is_block or set(columns[column.name]) != {None})
    }


def _times_power_of_ten(state: ReadingState, cells: list[Cell]) -> list[Cell]:
    """Statistical offices give thousands as a power of ten, in a column of its own."""
    if field := state.frame.first_about("power_of_ten"):
        powers = [power if power and abs(power) < 10 else 0 for power in figures(field)]
        if any(powers):
            state.consulted.add(field.title)
            text = T("Figures were multiplied by the power of ten in “{title}”.", title=field.title)
            state.interview.note(text)
            pairs = zip(cells, powers, strict=True)
            return [scaled(c, 10**power) if isinstance(c, int | float) else c for c, power in pairs]
    return cells


def _units_by_site(state: ReadingState, column: Column) -> Iterator[Doubt]:
    """A site or a year whose values are far from the others may be in another unit."""
    frame = state.frame
    apart = [False] * len(frame)
    if stages := frame.first_about("stage"):
        glass = {cell for cell in set(stages.cells) if stage_named(as_text(cell)) == "glass"}
        apart = [cell in glass for cell in stages.cells]
    if species := state.reading.source_of("species"):
        apart = [a or name not in ("eel", "") for a, name in zip(apart, species.cells, strict=True)]
    for groups in frame.about("site", "river", "year") if column.plausible else ():
        yield from scaling.groups_in_another_unit(
            state.columns[column.name], groups, apart, column, state.interview
        )
        if state.interview.is_open:
            break


def _spelling(name: str) -> str:
    return plain(name).rstrip(". ")


def _spellings(state: ReadingState, column: Column) -> Iterator[Doubt]:
    """Names that differ only by case, accents or a full stop, spelt in one way.

    The related table's spelling wins, else the commonest.
    """
    table, name = column.refers_to or ("", "")
    known = (
        set(state.request.related[table].texts(name)) if table in state.request.related else set()
    )
    if column.kind != "text" or (state.spec.key == (column.name,) and not known):
        return
    cells = state.columns[column.name]
    counts = Counter(cell for cell in cells if isinstance(cell, str))
    found = sorted(counts, key=lambda text: (-counts[text], text.isupper(), len(text)))
    usual = {_spelling(text): text for text in [*reversed(found), *sorted(known)]}
    changes: dict[Cell, Cell] = {
        text: usual[_spelling(text)]
        for text in found
        if text not in known and usual[_spelling(text)] != text
    }

    def apply(answer: str | None) -> None:
        if answer != "apart":
            pairs = first_few([f"{old} → {new}" for old, new in changes.items()])
            state.interview.note(T("Read as the same name: {pairs}.", pairs=pairs), "spellings")
            state.columns[column.name] = [changes.get(cell, cell) for cell in cells]

    choices = [Choice("same", T("They are the same name")), Choice("apart", T("Keep them apart"))]
    if changes:
        label = T("Names spelt in several ways")
        yield Doubt("spellings", label, choices, guess="same", apply=apply)


def apply_corrections(state: ReadingState) -> None:
    """Put in the values that the user typed in the preview."""
    fixes, reading, columns = state.request.options.fixes, state.reading, state.columns
    rows = {place.row for place, _name in fixes}
    for n, row in enumerate(state.frame.rows if fixes else ()):
        for name, cells in columns.items() if row in rows else ():
            cells[n] = fixes.get((reading.place(n, name), name), cells[n])
    if fixes:
        state.interview.note(T("Corrected by you: row {rows}.", rows=spans(rows)))
