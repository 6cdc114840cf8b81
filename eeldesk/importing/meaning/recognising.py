"""What each column of a file is about, from its header and from its cells."""

import re
from dataclasses import replace

from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, Frame
from eeldesk.importing.terms.headers import subject_of
from eeldesk.importing.terms.units import dimension_of, unit_in_cell
from eeldesk.importing.terms.vocabulary import known, role
from eeldesk.importing.terms.words import fold
from eeldesk.importing.values.dates import is_hour, read_dated
from eeldesk.importing.values.eels import durif_stage, species_named, stage_named
from eeldesk.importing.values.numbers import (
    is_missing,
    mostly_numbers,
    read_number,
    read_open_class,
    read_range,
)

_OF_ALIAS = {"series": "series", "emu": "zone", "quality": "", "datatype": "variable"}
_MOST_NAMES, _MOST_FLAGS = 2000, 6
#: These subjects are so general that the cells are examined for a better one.
_VAGUE = ("", "name", "identifier", "variable", "flag", "series")
_MISSING_CODE = re.compile(r"n[cdprm]|:|\.{2,}")


def recognised(frame: Frame) -> Frame:
    fields = frame.fields.values()
    end = len(frame)
    while len(fields) > 1 and end > 1 and sum(f.cells[end - 1] != "" for f in fields) < 2:
        end -= 1  # Notes below the table would distort the sample of each column.
    return replace(frame, fields={field.title: _with_subject(field, end) for field in fields})


def _with_subject(field: Field, end: int) -> Field:
    if field.aliases:
        return field.about(_OF_ALIAS.get(field.aliases[0], field.aliases[0]) or "remark")
    body = field if end == len(field.cells) else replace(field, cells=field.cells[:end])
    sample = body.sample
    numeric = mostly_numbers(sample) or all(read_range(c) or read_open_class(c) for c in sample)
    subject = subject_of(field.name, numeric)
    if field.above and subject != "cost":
        subject = subject or subject_of(as_text(field.header), numeric)
    if numeric and subject == "flag" and len(set(sample)) > _MOST_FLAGS:
        subject = ""
    if numeric and field.unit is None:
        units = {n.unit for cell in sample[:20] if (n := read_number(cell))}
        if units and all(dimension_of(unit) == "money" for unit in units):
            return replace(field, unit="money", subject="cost")
    if not numeric and (subject in _VAGUE or role(subject) == "time" or subject == "unit"):
        subject = _by_content(body, subject)
    elif not numeric and subject == "remark" and _names_other_fish(sample):
        subject = "species"
    return field.about(subject)


def _names_other_fish(remarks: list[Raw]) -> bool:
    """Whether most remarks are no more than the name of a fish, and not all of the eel."""
    kinds = [species_named(text) if text.count(" ") < 2 else "" for text in map(as_text, remarks)]
    return "other" in kinds and 2 * (kinds.count("other") + kinds.count("eel")) > len(kinds)


def _by_content(field: Field, subject: str) -> str:
    sample = [cell for cell in field.sample if not is_missing(cell)]
    if subject == "hour" and any(map(read_dated, sample[:5])):
        return "date"
    if subject == "date" and sample and all(map(is_hour, sample)):
        return "hour"
    if role(subject) == "time" or not sample:
        return subject
    if all(map(is_hour, sample)):
        return "hour"
    if sum(read_dated(cell) is not None for cell in sample) > 0.8 * len(sample):
        return subject or "date"
    distinct = set(field.cells)
    if len(distinct) > _MOST_NAMES:
        return subject
    texts = {as_text(cell) for cell in distinct if not is_missing(cell)}
    if subject == "unit":  # It may be a management unit.
        return "unit" if len(texts) < 3 or any(map(unit_in_cell, texts)) else "zone"
    stages = {text for text in texts if stage_named(text) or durif_stage(text)}
    is_plain = any(len(t) > 2 or t == "YS" for t in stages) or {"Y", "S"} <= stages
    if is_plain and len(stages) > 0.6 * len(texts):
        return "stage"
    kinds = [species_named(text) for text in texts]
    is_filled = 2 * field.cells.count("") < len(field.cells)
    if is_filled and ("eel" in kinds or 2 * kinds.count("other") > len(kinds)):
        return "species"
    units = [text for text in map(as_text, sample) if unit_in_cell(text)]
    if len(units) > 0.6 * len(sample) and any(len(text) > 1 or text in "t€" for text in units):
        return "unit"
    if not known("doubtful_flag").isdisjoint(map(fold, texts)):
        return "flag"
    return subject


def holds_missing_codes(field: Field) -> bool:
    """Whether an unknown column holds nothing but codes such as NC, which flag another column."""
    codes = {as_text(cell).casefold() for cell in field.sample}
    return not field.subject and bool(codes) and all(map(_MISSING_CODE.fullmatch, codes))
