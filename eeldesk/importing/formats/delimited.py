"""CSV, TSV and pasted cells."""

import contextlib
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import cast

from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Choice
from eeldesk.core.problems import InputError
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import Book, Raw, Sheet, check_cells
from eeldesk.importing.questions import Doubt, Interview

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " ", "none": ""}
_CHOICES = (
    Choice("comma", T("comma"), (",",)),
    Choice("semicolon", T("semicolon"), (";",)),
    Choice("tab", T("tab")),
    Choice("bar", T("vertical bar"), ("|",)),
    Choice("space", T("space")),
    Choice("none", T("none: a single column")),
)
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_FIGURE = re.compile(r"\s*[-+]?\d[\d\s.,/-]*")
_ONE_NUMBER = re.compile(r"\s*[-+]?(\d+|\d{1,3}([\s.,]\d{3})+)([.,]\d+)?\s*[a-z]{0,2}\s*")
_ESCAPED_QUOTE = re.compile(r'\\"[^,;\t\r\n]')
_NO_MARK = "\x1f"
_SAMPLE_LINES = 500


def separator_of(text: str, interview: Interview, pasted: bool) -> str:
    if re.match(r"\s*<(\?xml|!doctype|html|table|head|meta)", text[:200], re.IGNORECASE):
        raise InputError(
            T("This is a web page or an XML file. Open it in Excel and save it as a workbook.")
        )
    lines = [line for line in islice(_lines(text[: 1 << 20]), _SAMPLE_LINES) if line.strip()]
    declared = _DECLARED.match(text)
    names = {mark: name for name, mark in SEPARATORS.items()}
    if declared and declared[1] in names:
        guess = declared[1]
    elif pasted and any("\t" in line for line in lines):
        guess = "\t"
    elif pasted and len(lines) == 1:
        guess = ""
    else:
        guess = _likeliest(lines, pasted)
    doubt = Doubt("separator", T("Column separator"), _CHOICES, guess=names[guess])
    return SEPARATORS[interview.settle(doubt) or names[guess]]


def open_text(text: str, delimiter: str) -> Book:
    def load(name: str, monitor: Monitor) -> Sheet:
        breaks = max(text.count("\n"), text.count("\r"))
        check_cells(breaks + (text.count(delimiter) if delimiter.strip(" ") else 0))
        rows = _rows(text, delimiter)
        if _DECLARED.match(text):
            rows[0] = []
        monitor.check()
        filled = (
            (number, cast(list[Raw], row))
            for number, row in enumerate(rows, 1)
            if (joined := "".join(row).strip()) and not joined.startswith("```")
        )
        return Sheet.of(name, filled)

    return Book(names=[""], load=load, delimiter=delimiter, starts_quoted=text.startswith('"'))


def _lines(text: str) -> Iterator[str]:
    return iter(io.StringIO(text, newline=None))


def _split(line: str, delimiter: str) -> list[str]:
    """One line alone. A quote that is never closed is an ordinary character."""
    line = line.strip() if delimiter == " " else line.rstrip("\n")
    mark = delimiter or _NO_MARK
    if line.count('"') % 2 == 0:
        with contextlib.suppress(csv.Error):
            return next(csv.reader([line], delimiter=mark, skipinitialspace=True), [])
    return line.split(mark)


def _rows(text: str, delimiter: str) -> list[list[str]]:
    if text.startswith('"') and _ESCAPED_QUOTE.search(text):
        text = text.replace('\\"', '""')  # As R writes a quote within a text.
    lines = list(_lines(text))
    if delimiter == " ":
        return [_split(line, delimiter) for line in lines]
    rows: list[list[str]] = []
    start = 0
    while start < len(lines):
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(
            rest, delimiter=delimiter or _NO_MARK, skipinitialspace=True, strict=True
        )
        taken = 0
        try:
            for row in reader:
                rows.append(row)
                taken = reader.line_num
        except csv.Error:  # A stray quote must not swallow the lines after it.
            rows.append(_split(lines[start + taken], delimiter))
        start += taken + 1
    return rows


def _likeliest(lines: list[str], pasted: bool) -> str:
    split = {
        mark: [row for row in _rows("".join(lines), mark) if len(row) > 1] for mark in "\t;|, "
    }
    commas = split[","]
    for mark in "\t;|":
        with_figures = sum(any(map(_FIGURE.fullmatch, row)) for row in split[mark])
        most = max(len(commas), len(lines) / 4, *(len(split[other]) for other in "\t;"))
        if split[mark] and (len(split[mark]) >= most or with_figures >= max(most / 2, 1)):
            return mark
    figures = [n for n, line in enumerate(lines) if _ONE_NUMBER.fullmatch(line.replace('"', ""))]
    if figures and len(figures) >= 0.8 * (len(lines) - figures[0] - 1):
        # One column with decimal commas, unless the line above names two columns.
        above = lines[figures[0] - 1] if figures[0] else ""
        broken = sum(len(_split(lines[n], ",")) > 1 for n in figures)
        return "," if len(_split(above, ",")) > 1 and broken > len(figures) / 2 else ""
    widths = {len(row) for row in split[" "][1:]}
    spaced = len(split[" "]) == len(lines) > 2 and len(widths) == 1
    if spaced and not pasted and len(commas) < len(lines):
        return " "
    return "," if len(commas) >= (len(lines) if pasted else 1) else ""
