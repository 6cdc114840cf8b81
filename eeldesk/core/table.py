"""Input tables: how a model declares one, and the data that fills it."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Literal, Protocol, Self

import numpy as np
import pydantic_core
from numpy.typing import NDArray
from pydantic import JsonValue, model_validator

from eeldesk.core.parameters import Choice, Condition
from eeldesk.core.problems import Problem
from eeldesk.core.record import Record
from eeldesk.core.standing import Standing
from eeldesk.core.text import Label, T, Text

#: None is a missing value. A date is an ISO string; a year and a month are integers.
Cell = int | float | str | None
ColumnKind = Literal["number", "integer", "year", "month", "date", "text", "choice"]


@dataclass(frozen=True, kw_only=True)
class Column:
    name: str
    label: Text
    help: Text
    kind: ColumnKind = "number"
    #: The unit of stored values. Import converts to it if it is one of the codes mm, cm, m, km,
    #: g, kg, t, ha, km2, m3.
    unit: Label = ""
    #: For values whose unit varies: the ``choice`` column that holds each row's unit (among
    #: index, number, g, kg, t). Import fills it from the header, and converts nothing.
    unit_column: str | None = None
    #: Whether the values are glass eels, so that a count of them converts to a mass.
    glass_eels: bool = False
    #: Other headers. Case, accents, spacing and units do not matter. If the column's name or one
    #: of these is a subject of ``resources/vocabulary.toml``, its headers in every language count.
    synonyms: tuple[str, ...] = ()
    #: Whether a season such as 2012/13 is the year in which it starts, and not that of its end.
    by_season_start: bool = False
    #: Whether the table must have this column.
    required: bool = True
    #: Whether a required column may have missing values. Others always may.
    may_be_missing: bool = False
    minimum: float | None = None
    maximum: float | None = None
    #: Where the median usually lies. Outside it, import asks about the unit.
    plausible: tuple[float, float] | None = None
    choices: tuple[Choice, ...] = ()
    #: The (table, column) that must hold each name used here.
    refers_to: tuple[str, str] | None = None
    #: For a ``text`` column that holds a map's shapes, written as in `core.shapes`.
    shape: Literal["line", "polygon"] | None = None


#: A required column that is never negative, and may have missing values.
amount_with_gaps = partial(Column, minimum=0, may_be_missing=True)
#: A column that is never negative, and that a table may lack.
optional_amount = partial(Column, minimum=0, required=False)

#: A table with these two can be filled from the points of a map, or from a grid's coordinates.
LONGITUDE = Column(
    name="longitude",
    label=T("Longitude"),
    help=T("In degrees east (WGS 84). Import converts the coordinates of a national grid."),
    # A table of lengths leaves out the first, which is also short for the French “longueur”.
    synonyms=("long", "lon", "lng", "x", "easting", "coord x", "x l93", "longitude wgs84"),
    may_be_missing=True,
    minimum=-180,
    maximum=180,
)
LATITUDE = Column(
    name="latitude",
    label=T("Latitude"),
    help=T("In degrees north (WGS 84). Import converts the coordinates of a national grid."),
    synonyms=("lat", "y", "northing", "coord y", "y l93", "latitude wgs84"),
    may_be_missing=True,
    minimum=-90,
    maximum=90,
)


@dataclass(frozen=True, kw_only=True)
class TableSpec:
    name: str
    label: Text
    help: Text
    columns: tuple[Column, ...]
    #: Columns that identify a row. Those that the table lacks are ignored.
    key: tuple[str, ...] = ()
    #: Columns whose values may run across the header of a wide sheet, filling ``value_column``.
    across: tuple[str, ...] = ()
    value_column: str | None = None
    #: A year, month or date column that should have no gaps within the rest of the key.
    continuous: str | None = None
    shown_if: Condition | None = None
    #: For a table with no ``stage`` column: the life stages whose rows import keeps, among glass,
    #: yellow and silver. A column of ``glass_eels`` implies the first.
    stages: tuple[str, ...] = ()
    #: For a table of fishing operations, the columns of their catch. Import keeps an operation
    #: that caught only other species, with 0 in these.
    catch_columns: tuple[str, ...] = ()
    #: The faults of rows whose cells are each valid, such as a loop. It names row and column.
    rule: "Callable[[Table], Iterable[Problem]] | None" = None
    #: How one sheet may hold both this table and another.
    joint: "Joint | None" = None
    #: For the sheet of a `Joint` that is a survey: how its rows are gathered into visits.
    visits: "SurveyLayout | None" = None
    #: Groups of optional columns of which a table needs one. If a file seems to have none of a
    #: group, import asks whether an unused column holds the first.
    one_of: tuple[tuple[str, ...], ...] = ()
    #: Given the model's other tables: whether a task that needs this one can do without it.
    needless_if: "Callable[[Mapping[str, Table]], bool] | None" = None
    #: For a table of whole seasons, which a file may give by day or by month: the columns that add
    #: up, then the column that takes the percentage of the season that was counted.
    by_season: tuple[tuple[str, ...], str] | None = None
    #: The tables that a task no longer needs once this one has rows.
    replaces: tuple[str, ...] = ()

    @property
    def of_survey(self) -> bool:
        """Whether it holds the visits of a survey, their fish, or both."""
        return bool(self.visits or (self.joint and self.joint.spec.visits))

    def column(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]


class SurveyLayout(Protocol):
    """What import uses of `core.visits.Visits`."""

    @property
    def identity(self) -> tuple[str, ...]: ...

    def split(self, sheet: "Table") -> "dict[str, Table]": ...

    def alone(self, sheet: "Table") -> "tuple[Table, list[int]]": ...

    def sources(self, sheet: "Table") -> dict[str, list[int]]: ...


@dataclass(frozen=True, kw_only=True)
class Joint:
    """One sheet that fills two tables, such as a survey exported with a row for each fish."""

    #: What the sheet is read as.
    spec: TableSpec
    #: A table keyed by one column, then a table whose rows name that key.
    tables: tuple[TableSpec, TableSpec]
    #: A sheet that is imported for the second table fills the first too, if it has a column from
    #: each of these groups.
    signs: tuple[tuple[str, ...], ...]
    #: The columns in which the rows of one visit agree: its name, its site, its date and others.
    repeated: tuple[str, ...]
    #: The tables by name, from the sheet as read and checked.
    split: "Callable[[Table], Mapping[str, Table]]"


class SourceFile(Record):
    """A file that gave rows to a table, or the source that the table had before any file."""

    name: Label
    #: The day on which it was read, as an ISO string.
    day: str = ""
    #: The `Table.digest` of what it held.
    digest: str = ""


class Origin(Record):
    """Where a table came from."""

    standing: Standing = "user"
    #: A reference, a file name, or how the figures were made up.
    note: Label = ""
    #: The importer's own record of the file and the mapping, to repeat the import.
    recipe: dict[str, JsonValue] | None = None
    #: From the first to the latest.
    files: tuple[SourceFile, ...] = ()
    #: The cells edited by hand, by column and row, each with the value that its source gave.
    edits: dict[str, dict[int, Cell]] = {}


class Table(Record):
    """Named columns of equal length. Optional columns may be absent."""

    columns: dict[str, tuple[Cell, ...]] = {}
    origin: Origin = Origin()

    @model_validator(mode="after")
    def _is_rectangular(self) -> Self:
        if len({len(cells) for cells in self.columns.values()}) > 1:
            raise ValueError("columns differ in length")
        return self

    @classmethod
    def of(cls, origin: Origin | None = None, /, **columns: Iterable[Any]) -> "Table":
        """A table from lists or arrays. NaN becomes missing, and a date its ISO string."""
        cells = {name: tuple(map(_cell, values)) for name, values in columns.items()}
        return cls(columns=cells, origin=origin or Origin())

    @classmethod
    def from_rows(
        cls, names: Sequence[str], rows: Iterable[Sequence[Any]], origin: Origin | None = None
    ) -> "Table":
        columns = list(zip(*rows, strict=True)) or [()] * len(names)
        return cls.of(origin, **dict(zip(names, columns, strict=True)))

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def has(self, name: str) -> bool:
        """Whether the column exists and holds at least one value."""
        return any(cell is not None for cell in self.columns.get(name, ()))

    def cells(self, name: str) -> tuple[Cell, ...]:
        """A column; all missing if it is absent."""
        return self.columns.get(name) or (None,) * len(self)

    def numbers(self, name: str) -> NDArray[np.float64]:
        """A column with NaN for missing values."""
        return np.array(self.cells(name), dtype=float)

    def texts(self, name: str) -> list[str]:
        """A column with "" for missing values."""
        return ["" if cell is None else str(cell) for cell in self.cells(name)]

    def dates(self, name: str) -> NDArray[np.datetime64]:
        """A column with NaT for missing values."""
        return np.array(self.cells(name), dtype="datetime64[D]")

    def rows(self) -> Iterator[Mapping[str, Cell]]:
        for cells in zip(*self.columns.values(), strict=True):
            yield dict(zip(self.columns, cells, strict=True))

    @cached_property
    def digest(self) -> str:
        """A fingerprint of the cells."""
        return hashlib.sha256(pydantic_core.to_json(sorted(self.columns.items()))).hexdigest()


def _cell(value: Any) -> Cell:
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[D]")
    if isinstance(value, np.generic):
        value = value.item()
    if hasattr(value, "isoformat"):
        return str(value.isoformat())
    return None if value != value else value
