"""Columns and remarks of a file that give the unit of another column."""

from collections.abc import Mapping

from eeldesk.core.table import TableSpec
from eeldesk.importing.formats.sheet import as_text
from eeldesk.importing.layout.frame import Field, Frame
from eeldesk.importing.terms.headers import mentions, subjects_of
from eeldesk.importing.terms.units import (
    currency_in,
    factor,
    own_unit,
    unit_in_cell,
    units_in_prose,
)
from eeldesk.importing.terms.vocabulary import role
from eeldesk.importing.values.numbers import mostly_numbers


def units_mentioned(frame: Frame, titles: Mapping[str, str]) -> dict[str, str]:
    """The units named in a title, a note, a remark or a sheet's name, with the text of each."""
    texts = [frame.title, *frame.notes, *frame.sheets[:1]]
    # A remark typed in the row of headers appears as the header of an empty column.
    texts += [field.name for field in frame.about("", "remark", "unit") if not field.sample]
    if any(field.titles for field in frame.fields.values()):
        # The corner of a wide sheet often names its figures.
        texts += [field.name for field in frame.fields.values() if field.letter][:1]
    for field in frame.about("", "remark", "variable"):
        if field.title not in titles.values() and not field.aliases:
            texts += [cell for cell in dict.fromkeys(field.sample) if isinstance(cell, str)]
    found = {
        unit: text for text in reversed(texts) if len(text) > 2 for unit in units_in_prose(text)
    }
    if currency := currency_in(" ".join([frame.title, *frame.notes])):
        found["money"] = currency
    return found


def unit_fields(spec: TableSpec, frame: Frame, titles: Mapping[str, str]) -> dict[str, Field]:
    """The field that gives each row's unit, by the name of the column that it is for."""
    mapped = [column for column in spec.columns if column.name in titles]
    found = {c.name: frame.fields[t] for c in mapped if (t := titles.get(c.unit_column or ""))}
    order = list(frame.fields)
    for field in frame.about("unit"):
        if field.title in titles.values() or not field.sample:
            continue
        measured = [column for column in mapped if own_unit(column) and column.name not in found]
        units = set(filter(None, (unit_in_cell(as_text(cell)) for cell in set(field.cells))))
        at = order.index(field.title)
        if about := {subject for subject in mentions(field.name) if role(subject) == "figure"}:
            able = [
                column
                for column in measured
                if about & {*subjects_of(column), *mentions(titles[column.name])}
            ]
        else:
            able = [c for c in measured if any(factor(unit, c) for unit in units)]
            able = able or [c for c in measured if c.name == spec.value_column or not units]
            before = frame.fields[order[at - 1]]
            if at and before.title not in titles.values() and mostly_numbers(before.sample):
                # It may be the unit of the unused column to its left, so a header's unit wins.
                able = [c for c in able if not frame.fields[titles[c.name]].unit]
        if able:
            places = {column.name: order.index(titles[column.name]) for column in able}
            nearest = min(places, key=lambda name: (places[name] > at, abs(places[name] - at)))
            found[nearest] = field
    return found
