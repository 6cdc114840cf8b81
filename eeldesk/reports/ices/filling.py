"""From a result and the agency's annex to a filled-in copy, with an account of what was written."""

import zipfile
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from xml.parsers.expat import ExpatError

from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Result, ResultTable
from eeldesk.core.text import Label, T, at_most
from eeldesk.reports.ices import checks
from eeldesk.reports.ices.annex import (
    COMMENT,
    COUNTRY,
    MISSING,
    NEW,
    UNIT,
    UPDATED,
    VALUE,
    Annex,
    AnnexSheet,
    Key,
    Row,
    key_of,
    read_annex,
)
from eeldesk.reports.ices.comparing import Comparison, compare, rows_by_key
from eeldesk.reports.ices.patching import WorkbookCopy
from eeldesk.system.files import read_patiently, write_safely

_MOST_NAMED = 5
#: How a row's comment names a basin of the unit that its figure lacks.
_LEAVES_OUT = " Leaves out "


@dataclass(frozen=True)
class FilledAnnex:
    comparison: Comparison
    #: The rows of the two sheets that were already filled in, and that ours replaced.
    replaced: Sequence[Key]
    #: What the officer must know before sending it.
    cautions: Sequence[Label] = ()

    @property
    def sentences(self) -> list[Label]:
        found = self.comparison
        said: list[Label] = [
            T("New rows, in the sheet “new_data”: {n}.", n=len(found.new)),
            T("Corrections, in the sheet “updated_data”: {n}.", n=len(found.corrections)),
            T("Rows that ICES already holds with the same figures: {n}.", n=found.same),
        ]
        for text, keys in (
            (T("The copy replaces what was already typed for {rows}."), self.replaced),
            (
                T("EelDesk has no figure for {rows}, so the annex’s own figure is left as it is."),
                found.not_erased,
            ),
            (
                T("ICES holds several rows for {rows}. Correct those by hand: none was written."),
                found.ambiguous,
            ),
        ):
            names = [" ".join(map(str, key)) for key in keys]
            said += [text.replace(args={"rows": at_most(names, _MOST_NAMED)})] if keys else []
        return [*said, *self.cautions]


def fill_annex(result: Result, annex_path: Path, copy_path: Path) -> FilledAnnex:
    """The annex itself is never changed. Raises `InputError` or `FileError`, and writes nothing."""
    if copy_path.exists() and annex_path.exists() and copy_path.samefile(annex_path):
        raise InputError(T("The annex itself is never changed. Give the copy another name."))
    try:
        annex = read_annex(annex_path)
        ours = _our_rows(result, annex)
        if faults := checks.faults(ours, annex.units):
            raise InputError([Problem(text=fault) for fault in faults])
        found = compare(ours, annex)
        content, replaced = _written(read_patiently(annex_path) or b"", annex, found)
    except InputError as error:
        named = T("“{file}” was not filled in.", file=annex_path.name)
        raise InputError([Problem(text=named), *error.problems]) from error
    write_safely(copy_path, content)
    return FilledAnnex(found, replaced, list(_cautions(result, ours, found)))


def _cautions(result: Result, ours: Sequence[Row], found: Comparison) -> Iterator[Label]:
    """The comments say these things too, but nobody reads them all before sending."""
    if empty := sum(row[MISSING] == "NC" for row in found.new):
        yield T(
            "New rows with no figure, marked NC: {n}. The column “eel_comment” says why.", n=empty
        )
    if units := sorted({row[UNIT] for row in ours if _LEAVES_OUT in row[COMMENT]}):
        yield T(
            "The figures for {units} leave out a basin that has no result or no biomass. The "
            "column “eel_comment” names it.",
            units=units,
        )
    if {"illustrative", "simulated"} & set(result.rests_on):
        yield T("Some figures rest on illustrative or simulated data. Do not send those to ICES.")


def _our_rows(result: Result, annex: Annex) -> list[Row]:
    """Those of the table that has this annex's columns, and of its country if it names one."""
    tables = [table for table in result.tables if table.export_sheet == NEW]
    if not tables:
        raise InputError(T("Only a basin or the project has rows for ICES."))
    table = next((t for t in tables if {c.name for c in t.columns} <= set(annex.new.columns)), None)
    if table is None:
        raise InputError(
            T("Its sheet “new_data” has the columns of neither Annex 10 nor Annex 11.")
        )
    rows, countries = _rows(table), {row.get(COUNTRY) for row in annex.kept.rows.values()} - {None}
    if countries and not (rows := [row for row in rows if row[COUNTRY] in {*countries, None}]):
        text = T(
            "This annex is for {names}, and no basin is there.", names=sorted(map(str, countries))
        )
        raise InputError(text)
    return rows


def _rows(table: ResultTable) -> list[Row]:
    names = [column.name for column in table.columns]
    cells = zip(*(column.cells for column in table.columns), strict=True)
    return [dict(zip(names, row, strict=True)) for row in cells]


def _written(data: bytes, annex: Annex, found: Comparison) -> tuple[bytes, list[Key]]:
    corrections = [(each.row, each.changed) for each in found.corrections]
    try:
        copy = WorkbookCopy(data)
        replaced = [
            *_write_rows(copy, NEW, annex.new, [(row, ()) for row in found.new]),
            *_write_rows(copy, UPDATED, annex.updated, corrections),
        ]
        return copy.content(), replaced
    except (zipfile.BadZipFile, ExpatError, LookupError, ValueError, RuntimeError, StopIteration):
        text = T("Only an Excel workbook (.xlsx) can be filled in. Use the annex as ICES sent it.")
        raise InputError(text) from None


def _write_rows(
    copy: WorkbookCopy, name: str, sheet: AnnexSheet, rows: Sequence[tuple[Row, Collection[str]]]
) -> Iterator[Key]:
    """Each goes where the sheet has a row for it, or else below. Yields the figures replaced."""
    places, free = rows_by_key(sheet), count(sheet.last_row + 1)
    for row, changed in rows:
        place = places[key_of(row)][0] if key_of(row) in places else next(free)
        before = [sheet.rows.get(place, {}).get(header) for header in (VALUE, MISSING)]
        if before not in ([None, None], [row[VALUE], row.get(MISSING)]):
            yield key_of(row)
        cells = {at: row[header] for header, at in sheet.columns.items() if header in row}
        copy.write_row(name, place, cells, [sheet.columns.get(header, -1) for header in changed])
