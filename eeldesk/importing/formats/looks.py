"""What a cell shows beyond its value: a unit or a scale in its format, and strike-through."""

import io
import re
import warnings
from functools import lru_cache
from xml.etree import ElementTree

from eeldesk.core.monitor import Monitor
from eeldesk.importing.formats.sheet import Sheet
from eeldesk.importing.terms.units import unit_named

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([€$£])')
_BUILT_IN = {"9": "0%", "10": "0.00%", **dict.fromkeys(("5", "6", "7", "8", "42", "44"), "$0")}
_MULTIPLES = {"k": 10**3, "K": 10**3, "M": 10**6}


def _parts(number_format: str) -> tuple[str, str, int]:
    """A format's pattern of digits, its text, and what the commas after its digits divide by."""
    positive = number_format.partition(";")[0]
    pattern = _LITERAL.sub("", positive)
    text = "".join(map("".join, _LITERAL.findall(positive))).strip()
    commas = re.search(r"[0#](,+)(?:\.[0#]*)?\s*$", pattern)
    return pattern, text, 1000 ** len(commas[1] if commas else "")


def is_multiple(text: str, divisor: int) -> bool:
    """Whether ``text`` only makes up for ``divisor``, as in "12 k"."""
    return _MULTIPLES.get(text) == divisor


@lru_cache(maxsize=256)
def hidden_divisor(number_format: str) -> int:
    """1000 for a format such as ``#,##0,``, which shows 12000 as 12 and names no unit."""
    _pattern, text, divisor = _parts(number_format)
    return 1 if _suffix(number_format) or is_multiple(text, divisor) else divisor


@lru_cache(maxsize=256)
def _suffix(number_format: str) -> tuple[str, float] | None:
    """The unit that a format shows, and what it multiplies the value by."""
    pattern, text, divisor = _parts(number_format)
    if "%" in pattern:
        return "%", 100
    if not text or not unit_named(text) or not re.search("[0#]|General", pattern):
        return None
    return None if is_multiple(text, divisor) else (text, 1 / divisor)


def with_unit(value: float, unit: str | None) -> float | str:
    """A number and its unit as a text that has one reading, which "1.125 t" has not."""
    if not unit:
        return value
    digits = f"{value:.14g}"
    return f"{digits}{'0' if re.search(r'[.][0-9]{3}$', digits) else ''} {unit}"


def as_shown(value: float, number_format: str) -> float | str:
    """A number, with the unit that its format adds if there is one."""
    suffix = _suffix(number_format)
    return with_unit(value * suffix[1], suffix[0]) if suffix else value


def meaningful_styles(styles: bytes) -> list[bytes]:
    """The numbers of an xlsx workbook's cell styles that show a unit, scale or strike through."""
    root = ElementTree.fromstring(styles)
    own = root.iterfind("{*}numFmts/{*}numFmt")
    formats = _BUILT_IN | {each.get("numFmtId", ""): each.get("formatCode", "") for each in own}
    meaningful = {n for n, code in formats.items() if _suffix(code) or hidden_divisor(code) > 1}
    struck = {
        str(n)
        for n, font in enumerate(root.iterfind("{*}fonts/{*}font"))
        if any(line.get("val") not in ("0", "false") for line in font.iterfind("{*}strike"))
    }
    return [
        b"%d" % n
        for n, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
        if style.get("fontId") in struck or style.get("numFmtId") in meaningful
    ]


def add_looks(sheet: Sheet, workbook: bytes, monitor: Monitor) -> None:
    """Read an xlsx sheet again with openpyxl, which is slow but sees the styles."""
    import openpyxl

    rows = dict(zip(sheet.row_numbers, sheet.rows, strict=True))
    places = {number: n for n, number in enumerate(sheet.column_numbers[: len(sheet.rows[0])])}
    with warnings.catch_warnings(action="ignore"):  # of features that openpyxl would not save
        book = openpyxl.load_workbook(io.BytesIO(workbook), read_only=True, keep_links=False)
        source = book[sheet.name]
        source.reset_dimensions()
        for number, cells in enumerate(source.iter_rows(max_row=sheet.row_numbers[-1]), 1):
            monitor.check()
            for column, cell in enumerate(cells if number in rows else ()):
                if cell.value is None or column not in places:
                    continue
                if isinstance(value := rows[number][places[column]], int | float):
                    rows[number][places[column]] = as_shown(value, cell.number_format)
                    if (divisor := hidden_divisor(cell.number_format)) > 1:
                        sheet.divisors[number, column] = divisor
                if cell.font.strike:
                    sheet.struck.add((number, column))
