"""Eurostat's bulk files: several codes in the first column, and flags after the figures."""

import re
from dataclasses import replace

from eeldesk.importing.formats.sheet import as_text
from eeldesk.importing.layout.frame import Field, Frame

_CORNER = re.compile(r"(\w+(?:,\w+)*)\\time(?:_period)?", re.IGNORECASE)
_FLAGS = re.compile(r"(?<=\d) +[a-z]{1,3}$")


def unpacked(frame: Frame) -> Frame:
    first = next(iter(frame.fields.values()), None)
    if first is None or not (corner := _CORNER.fullmatch(first.title)):
        return frame
    names = corner[1].split(",")
    codes = [as_text(cell).split(",") + [""] * len(names) for cell in first.cells]
    fields = [
        Field(title=name, header=name, cells=[row[n] for row in codes], letter=first.letter)
        for n, name in enumerate(names)
    ]
    for field in list(frame.fields.values())[1:]:
        fields.append(replace(field, cells=[_FLAGS.sub("", as_text(c)) for c in field.cells]))
    return replace(frame, fields={field.title: field for field in fields})
