"""From a source and the present table to the table that an import would leave."""

from dataclasses import dataclass

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import Problem
from eeldesk.core.table import Table
from eeldesk.importing import editing
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.questions import Mode, Recipe
from eeldesk.importing.reader import read
from eeldesk.importing.reading import Reading, Request


@dataclass(frozen=True, kw_only=True)
class PreparedImport:
    reading: Reading
    #: The problems of the reading, and those of joining it to the present table.
    problems: list[Problem]
    #: The whole new table; empty until the import can go ahead.
    table: Table

    @property
    def is_ready(self) -> bool:
        return len(self.table) > 0


def prepare(
    source: Source, request: Request, existing: Table, mode: Mode, monitor: Monitor | None = None
) -> PreparedImport:
    reading = read(source, request, monitor)
    clashes = (
        []
        if reading.open_questions
        else editing.clashes(request.spec, existing, reading.table, mode)
    )
    table = Table()
    if reading.is_ready and not clashes:
        table = editing.merged(request.spec, existing, reading.table, mode)
        if source.path:
            options = request.options
            recipe = Recipe(
                path=str(source.path.absolute()),
                answers=options.lasting(),
                mode=mode,
                corrected=bool(options.fixes or options.left_out),
                summed=any(
                    each.topic == "repeats" and each.answer in (("sum",), ("sum-season",))
                    for each in reading.questions
                ),
            )
            table = editing.remembering(table, recipe)
    return PreparedImport(reading=reading, problems=[*clashes, *reading.problems], table=table)
