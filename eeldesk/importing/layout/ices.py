"""The workbooks of the ICES eel data call, and the working group's own exports.

A data call workbook spreads one table over sheets of existing, new, updated and deleted rows, and
describes each series on a sheet of its own. Here they are put together as one frame.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from eeldesk.core.monitor import Monitor
from eeldesk.core.text import Label, T
from eeldesk.importing.formats.sheet import Book, Raw, as_text
from eeldesk.importing.layout.frame import Field, Frame
from eeldesk.importing.layout.header_rows import body_of
from eeldesk.importing.questions import Interview
from eeldesk.importing.terms.units import split_header, unit_named


@dataclass(frozen=True)
class Family:
    """Sheets that make up one table."""

    name: str
    label: Label
    existing: str
    #: What follows "new_", "updated_" and "deleted_".
    suffix: str
    identifier: str
    #: The sheets that may describe its series.
    described_in: tuple[str, ...] = ()

    @property
    def sheets(self) -> list[str]:
        changes = (f"{change}_{self.suffix}" for change in ("new", "updated", "deleted"))
        return [self.existing, *changes]


_FAMILIES = (
    Family(
        "ices-series", T("ICES time series"), "existing_data", "data", "das_id", ("series_info",)
    ),
    Family("ices-landings", T("ICES landings"), "existing_kept", "data", "eel_id"),
    Family(
        "ices-individuals",
        T("ICES individual measurements"),
        "existing_individual_metrics",
        "individual_metrics",
        "fi_id",
        ("series_info", "sampling_info"),
    ),
)
#: A header, the general names that it stands for and, if rows may be filtered on it, its label.
_MEANINGS: tuple[tuple[str, tuple[str, ...], Label], ...] = (
    ("ser_nameshort|sai_name", ("series", "site"), T("Series")),
    (r"(\w{3}_)?emu_nameshort", ("emu", "zone", "series"), T("Management unit")),
    (r"(\w+_)?lfs_code", ("stage",), T("Stage")),
    (r"(\w{3}_)?hty_code", ("habitat",), T("Habitat")),
    ("ser_uni_code", ("unit",), T("Unit")),
    ("(eel_)?typ_name", ("datatype",), T("Type of data")),
    ("(das|eel)_qal_id", ("quality",), T("ICES quality code")),
    ("(das|eel)_value", ("value",), ""),
    ("(das|dat|eel|fi|gr)_year", ("year",), ""),
    ("fi_date", ("date",), ""),
    ("das_effort", ("effort",), ""),
    (r"is_female.*", ("sex",), ""),
    (r"pectoral_lengthmm|eye_diam_meanmm|method_\w+_\(.*|[fm]_mean_\w+|gr_number", ("",), ""),
)
_SEXES: dict[str, Raw] = {"1": "female", "0": "male", "TRUE": "female", "FALSE": "male"}


def families(book: Book) -> list[Family]:
    return [family for family in _FAMILIES if set(family.sheets[:2]) <= set(book.names)]


def is_reference_sheet(name: str) -> bool:
    return name.startswith(("tr_", "wkeel", "readme", "missing"))


def gathered(book: Book, family: Family, interview: Interview, monitor: Monitor) -> Frame:
    """Existing rows that were neither updated nor deleted, then updated and new ones."""
    existing, new, updated, deleted = (_frame(book, name, monitor) for name in family.sheets)
    gone = {name for part in (updated, deleted) for name in _texts(part, family.identifier)} - {""}
    stale = [n for n, name in enumerate(_texts(existing, family.identifier)) if name in gone]
    parts = [existing.without(stale), updated, new]
    fields = {}
    for title, field in (updated.fields | existing.fields | new.fields).items():
        cells = [cell for part in parts for cell in _cells(part, title)]
        fields[title] = replace(field, cells=cells, letter="")
    frame = Frame(
        fields=fields,
        sheets=[name for part in parts for name in part.sheets],
        rows=[row for part in parts for row in part.rows],
    )
    interview.note(
        T(
            "ICES data call workbook: {existing:,} existing, {updated:,} updated and {new:,} new "
            "rows were read. Existing rows since updated or deleted: {stale:,}.",
            existing=len(parts[0]),
            updated=len(updated),
            new=len(new),
            stale=len(stale),
        )
    )
    for name in family.described_in:
        frame = _joined(frame, _frame(book, name, monitor), family)
    return frame


def _frame(book: Book, name: str, monitor: Monitor) -> Frame:
    if name not in book.names or not (sheet := book.sheet(name, monitor)).rows:
        return Frame(fields={}, sheets=(), rows=())
    header = max(range(min(10, len(sheet.rows))), key=lambda n: _count_known(sheet.rows[n]))
    return body_of(book, sheet, header)


def _count_known(row: Sequence[Raw]) -> int:
    return sum(_meaning(as_text(cell)) is not None for cell in row)


def _cells(frame: Frame, title: str) -> Sequence[Raw]:
    return frame.fields[title].cells if title in frame.fields else [""] * len(frame)


def _texts(frame: Frame, title: str) -> list[str]:
    return list(map(as_text, _cells(frame, title)))


def _joined(frame: Frame, info: Frame, family: Family) -> Frame:
    """With the management unit, habitat, stage and unit of each row's series."""
    link = next((t for t in ("ser_nameshort", "sai_name") if t in info.fields), None)
    if link not in frame.fields:
        return frame
    wanted = "emu_nameshort|hty_code" + ("|lfs_code|uni_code" if family.suffix == "data" else "")
    for title, field in info.fields.items():
        if re.fullmatch(f"(ser|sai)_({wanted})", title):
            by_series = dict(zip(_texts(info, link), field.cells, strict=True))
            cells = [by_series.get(name, "") for name in _texts(frame, link)]
            frame = frame.adding(Field(title=title, header=title, cells=cells))
    return frame


def _meaning(title: str) -> tuple[tuple[str, ...], Label] | None:
    found = (item[1:] for item in _MEANINGS if re.fullmatch(item[0], title.lower()))
    return next(found, None)


def annotated(frame: Frame, book: Book, monitor: Monitor) -> Frame:
    """``frame`` with what is known of the working group's headers, in any file that uses them."""
    units: dict[str, str] = {}
    if "series_description" in book.names:
        described = _frame(book, "series_description", monitor)
        units = dict(zip(_texts(described, "site"), _texts(described, "unit"), strict=True))
    for title, field in list(frame.fields.items()):
        meaning = _meaning(
            "ser_nameshort" if title == "site" and "ser_id" in frame.fields else title
        )
        if meaning:
            field = replace(field, aliases=meaning[0], group_label=meaning[1], unit=None)
            if field.aliases == ("sex",):
                field = replace(field, cells=[_SEXES.get(as_text(c), c) for c in field.cells])
            frame = frame.adding(field)
        elif title in units:
            frame = frame.adding(replace(field, unit=unit_named(units[title])))
    kinds, values = frame.named("datatype"), frame.named("value")
    if kinds and values and kinds.aliases:
        by_kind = {kind: split_header(as_text(kind))[1] for kind in set(kinds.cells)}
        frame = frame.adding(replace(values, units=[by_kind[kind] for kind in kinds.cells]))
    return frame
