"""A workbook in memory, written to its file in one safe step."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import Any

import xlsxwriter

from eeldesk import __version__
from eeldesk.core.monitor import Monitor
from eeldesk.reports.excel import text
from eeldesk.reports.excel.cells import STYLES, Style
from eeldesk.system.files import write_safely


class Book:
    def __init__(self, title: str) -> None:
        self.title = title
        self._file = io.BytesIO()
        self.workbook = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self.workbook.set_properties(
            {"title": text.for_chart(title), "comments": f"EelDesk {__version__}"}
        )
        #: What writes the sheets that wait for all their rows before they set their columns.
        self.unfinished: list[Callable[[], None]] = []
        self._names: list[str] = []
        self._formats: dict[tuple[object, ...], Any] = {}

    def reserve(self, wanted: object) -> str:
        """The name of a sheet to come, as near to ``wanted`` as Excel allows."""
        self._names.append(text.sheet_name(wanted, self._names))
        return self._names[-1]

    def format(self, style: Style, **changes: Any) -> Any:
        """A style, with other properties as XlsxWriter names them."""
        key = (style, *changes.items())
        if key not in self._formats:
            usual = {"font_size": 10, "valign": "vcenter"}
            self._formats[key] = self.workbook.add_format(usual | STYLES[style] | changes)
        return self._formats[key]

    def written(self) -> list[str]:
        """The texts in its cells so far."""
        return list(self.workbook.str_table.string_table)

    def save(self, path: Path, monitor: Monitor | None = None) -> None:
        """Raises `FileError`, and leaves any earlier file as it was."""
        for finish in self.unfinished:
            finish()
        self.workbook.close()
        if monitor:
            monitor.report(1.0)
        write_safely(path, self._file.getvalue())
