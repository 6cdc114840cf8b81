"""The data that an assessment used: their files, years, sites and operations."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from eeldesk.core.standing import STAMPS, STANDINGS, UNSURE, Standing
from eeldesk.core.table import Cell as Datum
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import TN, Label, Text, _, at_most, english, format_exact, spans
from eeldesk.project.disclosure import PROVISIONAL_DEFAULTS, unsure_inputs
from eeldesk.reports.brief import tables
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.impersonal import for_the_reader
from eeldesk.reports.brief.numbers import head
from eeldesk.reports.brief.subjects import Subject, notes_about, projection_notes
from eeldesk.reports.excel.cells import YEAR, Cell, fixed
from eeldesk.reports.excel.sheet import Line, Row
from eeldesk.reports.sections.report import Part

_MOST_EDITS = 10
#: The English words of a note that the page of the years gives in its own way.
_HELD_BACK = "blank or negative"
_FUTURE = "future_recruitment_percent"


def write(page: Chapter, subject: Subject) -> None:
    page.section(subject.part)
    parts = (subject.part, *subject.models)
    page.say(*next((part.changed for part in parts if part.changed), []))
    rows: list[Row] = []
    said: list[Line] = []
    is_alone = len(subject.models) <= 1
    unsure = {part.number: _unsure(page, part) for part in parts}
    for part in parts:
        used = list(_used(page, part))
        rows += [[Cell(part.node.name, "group")]] if used and not is_alone else []
        rows += [_row(spec, table) for spec, table in used]
        found = [words for each in used for words in (*_extent(*each), *_edits(*each))]
        found = [*filter(None, [" ".join(found)])]
        if is_alone:
            said += _bullets(found)
        elif found := found + _unsure_values([unsure[part.number]]):
            said += [(part.node.name, "label"), *_bullets(found)]
    if is_alone:
        said += _bullets(_unsure_values(unsure.values()))
    names = (_("Number of records"), _("First year"), _("Last year"), _("Cells corrected"))
    header = [head(_("Data"), False), *map(head, names), head(_("Source"), False)]
    page.rows(*_without_empty(header, rows))
    page.heading(_("Fieldwork, corrections and defaults"))
    page.say(*said)
    page.heading(_("What the calculation assumed"))
    for words in _assumptions(subject):
        page.say((f"•  {words}", "fine"))


def _bullets(said: Iterable[Label]) -> list[Line]:
    return [(f"•  {words}", "fine") for words in said]


def _without_empty(header: Row, rows: list[Row]) -> tuple[Row, list[Row]]:
    """The rows of one cell, which name the models, stay as they are."""
    kept, bodies = tables.without_empty(header, (row for row in rows if len(row) > 1))
    return kept, [row if len(row) == 1 else bodies.pop(0) for row in rows]


def _used(page: Chapter, part: Part) -> Iterator[tuple[TableSpec, Table]]:
    unused = part.main.result.unused if part.main else ()
    given = page.report.workspace.inputs(part.node.id).tables
    for spec in part.node.described.tables:
        if spec.name in given and spec.name not in unused:
            yield spec, given[spec.name]


def years_of(spec: TableSpec, table: Table) -> set[int]:
    return {
        int(str(cell)[:4])
        for column in spec.columns
        if column.kind in ("year", "date")
        for cell in table.cells(column.name)
        if cell is not None and str(cell)[:4].isdigit()
    }


def _row(spec: TableSpec, table: Table) -> Row:
    origin, years = table.origin, years_of(spec, table)
    sources = [
        _("{name}, read on {day:date}", name=file.name, day=file.day)
        if file.day
        else str(file.name)
        for file in origin.files
    ]
    words = "\n".join(filter(None, sources)) or str(origin.note) or _("Entered by hand")
    if origin.standing != "user":
        words, standing = words.removesuffix("."), str(STANDINGS[origin.standing])
        is_said = origin.standing == "simulated" and standing in words.casefold()
        words = words if is_said else f"{words} ({standing})"
    return [
        Cell(spec.label),
        Cell(len(table), shown_as=fixed(0)),
        *(Cell(end(years, default=None), shown_as=YEAR) for end in (min, max)),
        Cell(sum(map(len, origin.edits.values())) or None, shown_as=fixed(0)),
        Cell(words, "unsure" if origin.standing in UNSURE else "cell"),
    ]


def _extent(spec: TableSpec, table: Table) -> Iterator[str]:
    """How much fieldwork a table stands for."""
    if spec.catch_columns and table.has("site"):
        sites = TN("{n:,} site", "{n:,} sites", len(set(table.texts("site")) - {""}))
        operations = TN("{n:,} fishing operation", "{n:,} fishing operations", len(table))
        yield _("The surveys hold {operations} at {sites}.", operations=operations, sites=sites)
        if years := years_of(spec, table):
            yield _("Years surveyed: {years}.", years=spans(years))
    elif spec.of_survey and table.has("length"):
        counts = [1 if n is None else int(float(n)) for n in table.cells("count")]
        measured, weighed = (
            sum(n for n, cell in zip(counts, table.cells(name), strict=True) if cell is not None)
            for name in ("length", "mass")
        )
        yield _("Eels measured: {n:,}.", n=measured)
        if weighed:
            yield _("Eels weighed: {n:,}.", n=weighed)


def _edits(spec: TableSpec, table: Table) -> Iterator[str]:
    edits = [
        _(
            "row {row}, {column}: {new} in place of {old}",
            row=row + 1,
            column=spec.column(name).label,
            new=_shown(table.cells(name)[row]),
            old=_shown(old),
        )
        for name, by_row in table.origin.edits.items()
        for row, old in sorted(by_row.items())
        if row < len(table)
    ]
    if edits:
        listed = " · ".join(at_most(edits, _MOST_EDITS))
        yield _("Edited by hand in “{table}”: {edits}.", table=spec.label, edits=listed)


def _shown(datum: Datum) -> str:
    if datum is None:
        return _("a blank")
    return format_exact(datum) if isinstance(datum, float) else str(datum)


class _Unsure(NamedTuple):
    #: The names of the unsure values, by standing, and of the provisional ranges.
    values: dict[Standing, list[str]]
    ranges: list[str]


def _unsure(page: Chapter, part: Part) -> _Unsure:
    workspace, node = page.report.workspace, part.node
    unsure = unsure_inputs(workspace, node.id, result=part.main.result if part.main else None)
    spreads = [each.label for each in node.described.parameters if each.spread]
    ranges = [each for each in unsure.get("provisional", ()) if each in spreads]
    # The tables have their standing beside their source.
    left_out = [*(spec.label for spec in node.described.tables), *ranges]
    values = {
        standing: [str(each) for each in labels if each not in left_out]
        for standing, labels in unsure.items()
    }
    return _Unsure(values, [_subject_of(each) for each in ranges])


def _subject_of(label: Label) -> str:
    """The name of the input that a range is about."""
    return str(label.args.get("name", label) if isinstance(label, Text) else label)


def _unsure_values(found: Iterable[_Unsure]) -> list[str]:
    merged: dict[str, list[str]] = {}
    ranges: list[str] = []
    for each in found:
        ranges += each.ranges
        for standing, names in each.values.items():
            merged.setdefault(str(STAMPS[standing]).capitalize(), []).extend(names)
    merged[_("Plausible ranges that EelDesk supplied")] = ranges
    return [
        _("{name}: {value}", name=heading, value=" · ".join(names))
        for heading, names in merged.items()
        if names
    ]


def _assumptions(subject: Subject) -> list[str]:
    """The notes of the subject, then those of its models that it does not repeat."""
    found: list[str] = []
    # What the projection assumes stands beside the plans, if there is one.
    ahead = [] if subject.part.is_model else notes_about(subject.part.main, _FUTURE)
    elsewhere = [*(str(words) for words, _style in ahead), *projection_notes(subject)]
    for part in (subject.part, *subject.members):
        for notice in part.main.result.notices if part.main and part.main.quotable else ():
            is_listing = isinstance(notice.text, Text) and notice.text.id == PROVISIONAL_DEFAULTS.id
            if notice.level != "note" or is_listing or _HELD_BACK in english(notice.text):
                continue
            facts, words = for_the_reader(notice.text), subject.told(part, notice.text)
            if words and not any(
                it in known for known in (*found, *elsewhere) for it in (facts, words)
            ):
                found.append(words)
    return found
