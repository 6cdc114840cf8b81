"""dBase tables (dbf), in which a Shapefile keeps its attributes."""

import datetime as dt
import struct
from itertools import accumulate, pairwise

from eeldesk.core.problems import InputError
from eeldesk.core.text import T
from eeldesk.importing.formats.decoding import decode
from eeldesk.importing.formats.sheet import Book, Raw, Sheet, check_cells
from eeldesk.importing.questions import Interview

_VERSIONS = b"\x02\x03\x04\x05\x30\x31\x32\x43\x63\x83\x8b\xcb\xf5"
_BLOCK, _END_OF_FIELDS = 32, 0x0D
#: The DOS character sets that a header can name. Others are told from the text itself.
_DOS_PAGES = {0x01: "cp437", 0x02: "cp850", 0x64: "cp852"}


def is_dbf(data: bytes) -> bool:
    """The format has no signature, but no text starts with a version, a date and a field."""
    if len(data) <= 2 * _BLOCK or data[0] not in _VERSIONS:
        return False
    return data[2] <= 12 and data[3] <= 31 and data[_BLOCK + 11] in b"CNFDLIBM"


def open_dbf(data: bytes, interview: Interview) -> Book:
    """The field names are row 1, as a spreadsheet shows them. Deleted records are left out."""
    count, start, width = struct.unpack_from("<IHH", data, 4)
    fields = []
    for at in range(_BLOCK, min(start, len(data)) - _BLOCK + 1, _BLOCK):
        if data[at] == _END_OF_FIELDS:
            break
        fields.append((data[at : at + 11].partition(b"\0")[0], chr(data[at + 11]), data[at + 16]))
    ends = list(accumulate((size for _name, _kind, size in fields), initial=1))
    if not fields or ends[-1] > width or start + count * width > len(data):
        raise InputError(T("The dbf file is damaged or incomplete. Export it again."))
    check_cells(count * len(fields))
    records = (data[start + n * width : start + (n + 1) * width] for n in range(count))
    cells = [[record[a:b] for a, b in pairwise(ends)] for record in records if record[:1] != b"*"]
    texts = {name for name, _kind, _size in fields}
    for n in (n for n, field in enumerate(fields) if field[1] == "C"):
        texts.update(row[n] for row in cells)
    spelt = _decoded(sorted(texts), _DOS_PAGES.get(data[29]), interview)
    rows: list[list[Raw]] = [[spelt[name] for name, _kind, _size in fields]]
    rows += [
        [
            spelt[cell] if kind == "C" else _value(cell, kind)
            for cell, (_name, kind, _size) in zip(row, fields, strict=True)
        ]
        for row in cells
    ]
    sheet = Sheet.of("", enumerate(rows, 1))
    return Book(names=[""], load=lambda _name, _monitor: sheet)


def _decoded(texts: list[bytes], page: str | None, interview: Interview) -> dict[bytes, str]:
    """All the texts are decoded together, so that they show their character set."""
    joined = b"\n".join(b" ".join(text.replace(b"\0", b" ").split()) for text in texts)
    whole = joined.decode(page) if page else decode(joined, interview)
    return dict(zip(texts, whole.split("\n"), strict=True))


def _value(cell: bytes, kind: str) -> Raw:
    if kind in "IB" and len(cell) in (4, 8):
        return float(struct.unpack("<i" if len(cell) == 4 else "<d", cell)[0])
    text = cell.decode("latin-1").strip(" \0")
    if kind == "M" or not text.strip("*?") or (kind == "D" and not text.strip("0")):
        return ""
    try:
        return dt.date.fromisoformat(text) if kind == "D" else float(text)
    except ValueError:
        return text
