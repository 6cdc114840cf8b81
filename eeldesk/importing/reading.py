"""What the reader is asked, and what it gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from eeldesk.core.problems import Problem
from eeldesk.core.table import Cell, Origin, Table, TableSpec
from eeldesk.core.text import Label, T
from eeldesk.importing.formats.sheet import Book, Sheet
from eeldesk.importing.layout.frame import Field, Frame
from eeldesk.importing.questions import Interview, Note, Options, Place, Question

Columns = dict[str, list[Cell]]


@dataclass(frozen=True, kw_only=True)
class Request:
    spec: TableSpec
    related: Mapping[str, Table] = field(default_factory=dict)
    options: Options = field(default_factory=Options)
    #: Whether these are bare cells for part of a table, of which no row or column may be dropped.
    is_block: bool = False


@dataclass(kw_only=True)
class Reading:
    """What was understood. The table, its problems and ``frame`` number their rows alike."""

    table: Table = field(default_factory=Table)
    problems: list[Problem] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    sheet: Sheet | None = None
    frame: Frame = field(default_factory=lambda: Frame(fields={}, sheets=(), rows=()))
    #: The title of the field behind each column.
    titles: dict[str, str] = field(default_factory=dict)
    #: Whether rows were added up, so that a cell no longer stands for one cell of the file.
    is_combined: bool = False
    #: What was understood, in one line; empty until the table is ready.
    summary: Label = ""

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if not question.answer]

    @property
    def is_ready(self) -> bool:
        stopped = self.open_questions or any(problem.blocking for problem in self.problems)
        return not stopped and len(self.table) > 0

    def source_of(self, column: str | None) -> Field | None:
        return self.frame.fields.get(self.titles.get(column or "", ""))

    def place(self, row: int, column: str | None) -> Place:
        return self.frame.place(row, self.source_of(column))

    def place_of_row(self, row: int) -> Place:
        """Tells apart the rows that one row of a wide sheet gave."""
        return self.frame.place(
            row, next((f for f in self.frame.fields.values() if f.titles), None)
        )

    def where(self, problem: Problem) -> list[Label]:
        """A problem's sheet, row and column in the file."""
        if problem.row is None:
            return []
        place = self.place(problem.row, problem.column)
        parts: list[Label] = [T("sheet “{name}”", name=place.sheet)] if place.sheet else []
        parts.append(T("row {n}", n=place.row))
        return [*parts, T("column “{name}”", name=place.column)] if place.column else parts


def table_of(columns: Mapping[str, Sequence[Cell]], origin: Origin | None = None) -> Table:
    """A table from cells that are known to be of the right types and number, at no cost."""
    cells = {name: tuple(column) for name, column in columns.items()}
    return Table.model_construct(columns=cells, origin=origin or Origin())


@dataclass
class Work:
    """A reading under way."""

    book: Book
    request: Request
    interview: Interview
    reading: Reading
    #: The titles of the fields that chose the rows or gave their unit, without feeding a column.
    sifted: set[str] = field(default_factory=set)
    #: How many fish of other species the file holds.
    other_fish: int = 0

    @property
    def lists_things(self) -> bool:
        """Whether each row is one named thing, such as a dam, and not a point of a series."""
        kinds = {self.spec.column(name).kind for name in self.spec.key}
        return bool(kinds) and kinds <= {"text", "integer"}

    @property
    def spec(self) -> TableSpec:
        return self.request.spec
