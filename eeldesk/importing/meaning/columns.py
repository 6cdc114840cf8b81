"""The table's columns, from the fields that feed them."""

from collections import Counter
from dataclasses import replace

from eeldesk.core.parameters import Choice
from eeldesk.core.table import Cell, Column
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import as_text
from eeldesk.importing.layout.frame import first_few, spans
from eeldesk.importing.meaning import scaling
from eeldesk.importing.meaning.headers import own_subject
from eeldesk.importing.meaning.lots import figures
from eeldesk.importing.meaning.seasons import to_calendar_years
from eeldesk.importing.meaning.unit_columns import unit_fields, units_mentioned
from eeldesk.importing.meaning.units import dimension_of, scaled, unit_in_title
from eeldesk.importing.reading import Columns, Work
from eeldesk.importing.values.eels import stage_named
from eeldesk.importing.values.fields import ValueReader
from eeldesk.importing.values.words import plain


def read_columns(work: Work) -> Columns:
    spec, reading, interview = work.spec, work.reading, work.interview
    fed = {title: spec.column(name) for name, title in reading.titles.items()}
    reader = ValueReader(work.book, reading.frame, fed, interview)
    beside = unit_fields(spec, reading.frame, reading.titles)
    mentioned = units_mentioned(reading.frame, reading.titles)
    holders = {c.unit_column for c in spec.columns if c.name in reading.titles}
    columns: Columns = {}
    for column in spec.columns:
        source = reading.source_of(column.name)
        if source is None or column.name in holders:
            continue
        values = reader.read(source, column)
        columns[column.name] = _respelt(work, values.cells, column)
        if column.kind not in ("number", "integer"):
            continue
        if source.unit is None and column.name == spec.value_column:
            source = replace(source, unit=unit_in_title(reading.frame.title, column))
        elif source.unit in (None, "number") and own_subject(column) == "count":
            said = unit_in_title(reading.frame.title, column)
            source = replace(source, unit=said) if dimension_of(said) == "count" else source
        by_row = scaling.row_units(source, values, beside.get(column.name))
        if column.name == spec.value_column:
            values.cells = _raised(work, values.cells)
        if column.unit_column:
            holder = spec.column(column.unit_column)
            columns[column.name], units = scaling.with_units(
                values.cells, source, by_row, holder, interview, column.name, mentioned
            )
            # An index is what a value with no unit is: such a header adds nothing.
            if holder.name in reading.titles or set(units) - {None, "index"}:
                columns[holder.name] = units
        else:
            columns[column.name] = scaling.converted(
                values.cells, source, by_row, column, interview, mentioned
            )
            if not spec.key and not any(by_row) and not interview.is_open:
                columns[column.name] = _alike_by_site(work, columns[column.name], column)
    reader.report_missing()
    to_calendar_years(work, columns)
    _apply_fixes(work, columns)
    return {
        column.name: columns[column.name]
        for column in spec.columns
        if column.name in columns
        and (column.required or work.request.is_block or set(columns[column.name]) != {None})
    }


def _raised(work: Work, cells: list[Cell]) -> list[Cell]:
    """Statistical offices give thousands as a power of ten, in a column of its own."""
    for field in work.reading.frame.about("power_of_ten")[:1]:
        powers = [power if power and abs(power) < 10 else 0 for power in figures(field)]
        if any(powers):
            work.sifted.add(field.title)
            text = T("Figures were multiplied by the power of ten in “{title}”.", title=field.title)
            work.interview.note(text)
            pairs = zip(cells, powers, strict=True)
            return [scaled(c, 10**power) if isinstance(c, int | float) else c for c, power in pairs]
    return cells


def _alike_by_site(work: Work, cells: list[Cell], column: Column) -> list[Cell]:
    """``cells`` once the user has said the unit of any site or year that stands far apart."""
    frame = work.reading.frame
    apart = [False] * len(frame)
    for stages in frame.about("stage")[:1]:
        glass = {cell for cell in set(stages.cells) if stage_named(as_text(cell)) == "glass"}
        apart = [cell in glass for cell in stages.cells]
    if species := work.reading.source_of("species"):
        apart = [a or name not in ("eel", "") for a, name in zip(apart, species.cells, strict=True)]
    for groups in frame.about("site", "river", "year") if column.plausible else ():
        cells = scaling.evened(cells, groups, apart, column, work.interview)
        if work.interview.is_open:
            break
    return cells


def _spelling(name: str) -> str:
    return plain(name).rstrip(". ")


def _respelt(work: Work, cells: list[Cell], column: Column) -> list[Cell]:
    """Names that differ only by case, accents or a full stop, spelt in one way.

    The related table's spelling wins, else the commonest.
    """
    table, name = column.refers_to or ("", "")
    known = set(work.request.related[table].texts(name)) if table in work.request.related else set()
    if column.kind != "text" or (work.spec.key == (column.name,) and not known):
        return cells
    counts = Counter(cell for cell in cells if isinstance(cell, str))
    found = sorted(counts, key=lambda text: (-counts[text], text.isupper(), len(text)))
    usual = {_spelling(text): text for text in [*reversed(found), *sorted(known)]}
    changes: dict[Cell, Cell] = {
        text: usual[_spelling(text)]
        for text in found
        if text not in known and usual[_spelling(text)] != text
    }
    choices = [Choice("same", T("They are the same name")), Choice("apart", T("Keep them apart"))]
    label = T("Names spelt in several ways")
    if not changes or work.interview.assume("spellings", label, choices, "same") == "apart":
        return cells
    pairs = first_few([f"{old} → {new}" for old, new in changes.items()])
    work.interview.note(T("Read as the same name: {pairs}.", pairs=pairs), "spellings")
    return [changes.get(cell, cell) for cell in cells]


def _apply_fixes(work: Work, columns: Columns) -> None:
    fixes, reading = work.request.options.fixes, work.reading
    rows = {place.row for place, _name in fixes}
    for n, row in enumerate(reading.frame.rows if fixes else ()):
        for name, cells in columns.items() if row in rows else ():
            cells[n] = fixes.get((reading.place(n, name), name), cells[n])
    if fixes:
        work.interview.note(T("Corrected by you: row {rows}.", rows=spans(rows)))
