"""What the reader is asked, and what it gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from eeldesk.core.problems import Problem
from eeldesk.core.table import Cell, Origin, Table, TableSpec
from eeldesk.core.text import Label, T
from eeldesk.importing.formats.sheet import Book, Sheet
from eeldesk.importing.layout.frame import Field, Frame, MappedField
from eeldesk.importing.layout.plan import Plan
from eeldesk.importing.questions import Interview, Note, Options, Place, Question
from eeldesk.importing.terms.headers import own_subject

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
    #: Whether the rows are the features of a map's layer.
    is_from_a_map: bool = False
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
        if self.is_from_a_map:
            parts = [T("layer “{name}”", name=place.sheet), T("feature {n}", n=place.row)]
        return [*parts, T("column “{name}”", name=place.column)] if place.column else parts


def table_of(columns: Mapping[str, Sequence[Cell]], origin: Origin | None = None) -> Table:
    """A table from cells known to be valid. It skips validation, which is slow on large files."""
    cells = {name: tuple(column) for name, column in columns.items()}
    return Table.model_construct(columns=cells, origin=origin or Origin())


@dataclass
class ReadingState:
    """A reading under way, which each check in turn looks at and takes further."""

    book: Book
    request: Request
    interview: Interview
    reading: Reading
    plan: Plan = field(default_factory=lambda: Plan(frame=Reading().frame))
    #: The values of the table's columns, once they have been read from the frame.
    columns: Columns = field(default_factory=dict)
    #: Fields that filtered rows or gave their unit. They are used, although they feed no column.
    consulted: set[str] = field(default_factory=set)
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

    @property
    def sheet(self) -> Sheet:
        """An empty sheet if the table was gathered from several."""
        return self.reading.sheet or Sheet.of("", ())

    @property
    def frame(self) -> Frame:
        return self.reading.frame

    @frame.setter
    def frame(self, frame: Frame) -> None:
        self.reading.frame = self.plan.frame = frame

    @property
    def mapped(self) -> list[MappedField]:
        """Each column with its field. While a sheet is wide, the value column has several."""
        pairs = list(self.plan.titles.items())
        pairs += [(self.spec.value_column or "", title) for title in self.plan.spread]
        fields = self.frame.fields
        return [(self.spec.column(name), fields[title]) for name, title in pairs if title in fields]

    def source_about(self, subject: str) -> Field | None:
        """The field that feeds the table's column on a subject such as "length" or "count"."""
        names = (column.name for column in self.spec.columns if own_subject(column) == subject)
        return next(filter(None, map(self.reading.source_of, names)), None)
