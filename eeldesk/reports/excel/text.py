"""Any text, made safe for a cell, a chart, a page header or the name of a sheet."""

import re
import unicodedata
from collections.abc import Collection

from xlsxwriter.utility import xl_pixel_width

from eeldesk.figures.wording import printable

_LONGEST_CELL, _LONGEST_NAME, _LONGEST_TITLE = 32_000, 31, 250
#: Leaves room for the sheet's name and the page number, even if every character is doubled.
_LONGEST_EDGE = 70
#: The start of what Excel would read as the code of a character, such as ``_x000A_``.
_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_INVISIBLE = "\u200b"
#: What XlsxWriter would take for a reference to a cell, or for NaN or infinity.
_REFERENCE = re.compile(r"!(?=\$?[A-Z]+\$?\d)|^\s*[+-]?(?i:nan|inf|infinity)\s*$")


def shortened(text: str, most: int) -> str:
    """At most ``most`` characters as Excel counts them: some take two."""
    if len(text.encode("utf-16-le")) <= 2 * most:
        return text
    return text.encode("utf-16-le")[: 2 * most - 2].decode("utf-16-le", "ignore").rstrip() + "…"


def for_cell(label: object) -> str:
    text = shortened(printable(str(label)), _LONGEST_CELL)
    # XlsxWriter takes text between these tags for rich text, and would copy it as raw XML.
    return text + _INVISIBLE if text.startswith("<r>") and text.endswith("</r>") else text


def for_chart(label: object) -> str:
    text = shortened(for_cell(label), _LONGEST_TITLE - 10)
    return _REFERENCE.sub(lambda match: match[0] + _INVISIBLE, text)


def for_page_edge(label: object) -> str:
    """For a header or footer, in which "&" starts a code and Excel allows 255 characters."""
    words = shortened(" ".join(for_cell(label).split()), _LONGEST_EDGE).replace("&", "&&")
    return _ESCAPE.sub(f"_{_INVISIBLE}", words)


def sheet_name(wanted: object, taken: Collection[str]) -> str:
    """A name that Excel accepts, and that differs from those ``taken`` whatever the case."""
    text = re.sub(r"[\[\]*?/\\:!\"]", " ", for_cell(wanted)).replace("'", "’")
    text = " ".join(text.split()) or "_"
    used = {name.casefold() for name in taken} | {"history", "historique"}
    name, number = shortened(text, _LONGEST_NAME), 1
    while name.casefold() in used:
        number += 1
        suffix = f" ({number})"
        name = shortened(text, _LONGEST_NAME - len(suffix)) + suffix
    return name


def width_px(text: str, points: float = 10, bold: bool = False) -> float:
    """In Calibri, erring on the wide side so that a row is never too low for its text."""
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c)
        )
    return float(xl_pixel_width(text)) * points / 11 * (1.06 if bold else 1.0)
