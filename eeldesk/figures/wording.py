"""The words of a figure."""

import re
from collections.abc import Callable

from eeldesk.core.figures import Axis, Chart, Diagram, Gallery, Heatmap
from eeldesk.core.text import _, with_unit

#: A function that measures the width of a line of text.
Ruler = Callable[[str], float]


_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """With a space for each character that a font cannot show or an XML file cannot hold."""
    return _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n"))


def axis_title(axis: Axis) -> str:
    return with_unit(axis.label, axis.unit) if str(axis.label) else str(axis.unit)


def chosen(gallery: Gallery, index: int) -> Chart | Heatmap | Diagram:
    """An item of a gallery, with a title that says which one it is."""
    item = gallery.items[min(max(index, 0), len(gallery.items) - 1)]
    title = str(item.title) or str(gallery.title)
    name = str(gallery.names[index]) if 0 <= index < len(gallery.names) else ""
    if name.casefold() not in title.casefold():
        title = _("{name}: {value}", name=title, value=name)
    return item.model_copy(update={"title": title})


def wrap(text: str, width: float, ruler: Ruler, most_lines: int | None = None) -> list[str]:
    """Lines no wider than ``width``. Text beyond ``most_lines`` gives way to an ellipsis."""
    lines: list[str] = []
    for paragraph in printable(text).splitlines():
        line = ""
        for word in paragraph.split(" "):
            if line and ruler(f"{line} {word}") <= width:
                line = f"{line} {word}"
                continue
            if line:
                lines.append(line)
            line = word
            while (fitting := _fitting(line, width, ruler)) < len(line):
                lines.append(line[:fitting])
                line = line[fitting:]
        lines.append(line)
    if most_lines is not None and len(lines) > most_lines:
        rest = " ".join(lines[most_lines - 1 :])
        lines[most_lines - 1 :] = [rest[: _fitting(rest, width - ruler("…"), ruler)] + "…"]
    return lines


def _fitting(text: str, width: float, ruler: Ruler) -> int:
    """How many of the first characters fit; at least one."""
    if len(text) < 200 and ruler(text) <= width:
        return len(text)
    count = 1
    while count < len(text) and ruler(text[: count + 1]) <= width:
        count += 1
    return count
