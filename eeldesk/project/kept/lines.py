"""Kept assessments in the project file.

They come last, one to a line. If damage among them breaks the JSON, the project before them and
each of the other lines can therefore still be read.
"""

import contextlib
import json
import re
from collections.abc import Sequence
from typing import Any

from pydantic_core import from_json

from eeldesk.core.scenarios import new_id
from eeldesk.core.text import _
from eeldesk.project.kept.record import Kept

_OPENING, _CLOSING = b',"kept":[\n', b"\n]}"
_START = re.compile(rb'\{"id":"(\w+)","name":("(?:[^"\\]|\\.){1,200}")')


def appended(document: bytes, kept: Sequence[Kept]) -> bytes:
    """A JSON object, with the kept assessments as its last member."""
    if not kept:
        return document
    lines = (each.model_dump_json(exclude_none=True).encode() for each in kept)
    return document[:-1] + _OPENING + b",\n".join(lines) + _CLOSING


def parted(data: bytes) -> tuple[Any, tuple[Kept, ...]]:
    """A file's JSON without its kept assessments, and these. Raises `ValueError`."""
    try:
        content = _parsed(data)
    except (ValueError, RecursionError):
        before, opening, rest = data.replace(b"\r\n", b"\n").partition(_OPENING)
        if not opening:
            raise
        # A file that was cut short may have held more, so its end is reported as damage.
        lines = rest.rstrip().removesuffix(_CLOSING).split(b"\n")
        kept = [_of_line(line.removesuffix(b",")) for line in lines]
        if not any(each.is_damaged for each in kept):
            kept.append(_of_line(b""))
        return _parsed(before + b"}"), _with_distinct_ids(kept)
    listed = content.pop("kept", []) if isinstance(content, dict) else []
    entries = listed if isinstance(listed, list) else [listed]
    return content, _with_distinct_ids([_of_json(each) for each in entries])


def _parsed(data: bytes) -> Any:
    return from_json(data.decode(json.detect_encoding(data)), allow_inf_nan=False)


def _of_json(entry: Any) -> Kept:
    try:
        return Kept.model_validate(entry)
    except ValueError:
        return _of_line(json.dumps(entry, separators=(",", ":")).encode())


def _of_line(line: bytes) -> Kept:
    with contextlib.suppress(ValueError):
        return Kept.model_validate_json(line)
    # Latin-1 gives every byte a character, so none is lost.
    unnamed = Kept(name=_("Damaged assessment"), unreadable=line.decode("latin-1"))
    if start := _START.match(line):
        with contextlib.suppress(ValueError):
            return unnamed.replace(id=start[1].decode(), name=from_json(start[2]))
    return unnamed


def _with_distinct_ids(kept: Sequence[Kept]) -> tuple[Kept, ...]:
    by_id: dict[str, Kept] = {}
    for each in kept:
        distinct = each.replace(id=new_id()) if each.id in by_id or not each.id else each
        by_id[distinct.id] = distinct
    return tuple(by_id.values())
