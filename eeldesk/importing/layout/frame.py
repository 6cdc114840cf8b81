"""The body of a sheet, as named columns whose cells remember where they came from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from eeldesk.core.table import Column
from eeldesk.core.text import Label
from eeldesk.core.text import spans as all_spans
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.questions import Place
from eeldesk.importing.terms.words import fold, tidy
from eeldesk.importing.values.numbers import read_number

Item = TypeVar("Item")
_SAMPLE = 300


@dataclass(frozen=True, kw_only=True, eq=False)
class Field:
    """A column of the file."""

    #: Its header, made unique.
    title: str
    #: As the file has it; "" if there is none.
    header: Raw
    cells: Sequence[Raw]
    letter: str = ""
    #: From the header, or from a row of units below it.
    unit: str | None = None
    #: What it stands for in a known kind of file, best first.
    aliases: tuple[str, ...] = ()
    #: Set when it is known to sort rows into groups, which the user may filter.
    group_label: Label = ""
    #: A subject of the vocabulary; "" if neither its header nor its cells tell.
    subject: str = ""
    #: In a header of two levels, the upper one.
    above: str = ""
    #: For the values of a wide sheet: the title of the column that each came from.
    titles: Sequence[str] = ()
    #: For the values of a wide sheet: the unit of each.
    units: Sequence[str | None] = ()

    @cached_property
    def sample(self) -> list[Raw]:
        """Some cells that are not empty, spread over the column."""
        filled = [cell for cell in self.cells if cell != ""]
        return filled[:: len(filled) // _SAMPLE + 1]

    @property
    def name(self) -> str:
        """Its whole header."""
        return tidy(f"{self.above} {as_text(self.header)}")

    @property
    def runs_from_one(self) -> bool:
        """Whether it runs 1, 2, 3… like a row number."""
        first = list(map(as_text, self.cells[:50]))
        return len(first) > 3 and first == [str(n + 1) for n in range(len(first))]

    def about(self, subject: str) -> "Field":
        copy = replace(self, subject=subject)
        copy.__dict__["sample"] = self.sample  # This saves a second pass over the cells.
        return copy

    def recoded(self, changes: Mapping[Raw, Raw]) -> "Field":
        return replace(self, cells=list(map(changes.get, self.cells, self.cells)))

    def take(self, indices: Sequence[int]) -> "Field":
        return replace(
            self,
            cells=pick(self.cells, indices),
            titles=self.titles and pick(self.titles, indices),
            units=self.units and pick(self.units, indices),
        )


@dataclass(frozen=True, kw_only=True)
class Frame:
    fields: dict[str, Field]
    sheets: Sequence[str]
    rows: Sequence[int]
    #: The row of the header; 0 if there is none.
    header_row: int = 0
    #: The text above the header.
    title: str = ""
    #: The text of the rows that were left out as notes.
    notes: tuple[str, ...] = ()
    #: Rows of delimited text with more fields than the header.
    overlong: frozenset[int] = frozenset()

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, indices: Sequence[int]) -> "Frame":
        return replace(
            self,
            fields={title: field.take(indices) for title, field in self.fields.items()},
            sheets=pick(self.sheets, indices),
            rows=pick(self.rows, indices),
        )

    def without(self, indices: Iterable[int]) -> "Frame":
        dropped = set(indices)
        return self.take([i for i in range(len(self)) if i not in dropped]) if dropped else self

    def adding(self, *fields: Field) -> "Frame":
        return replace(self, fields=self.fields | {field.title: field for field in fields})

    def place(self, index: int, field: Field | None) -> Place:
        title = "" if field is None else field.titles[index] if field.titles else field.title
        return Place(self.sheets[index], self.rows[index], title)

    def about(self, *subjects: str) -> list[Field]:
        return [field for field in self.fields.values() if field.subject in subjects]

    def first_about(self, *subjects: str) -> Field | None:
        return next(iter(self.about(*subjects)), None)

    def named(self, *names: str) -> Field | None:
        """The field that has one of ``names`` as its title, or else as an alias."""
        wanted = set(map(fold, names))
        fields = self.fields.values()
        by_title = (field for field in fields if fold(field.title) in wanted)
        by_alias = (field for field in fields if wanted & set(field.aliases[:1]))
        return self.fields.get(names[0]) or next(by_title, None) or next(by_alias, None)


#: A column of the table, and a field that feeds it.
MappedField = tuple[Column, Field]


def figures(field: Field) -> list[float | None]:
    """The number in each cell, or None where it holds none."""
    found = {cell: (n := read_number(cell)) and n.value for cell in set(field.cells)}
    return [found[cell] for cell in field.cells]


def pick(items: Sequence[Item], indices: Sequence[int]) -> list[Item]:
    return list(map(items.__getitem__, indices))


def spans(numbers: Iterable[int], most: int = 8) -> list[str]:
    """Row numbers for a message, such as "3", "7–9"."""
    return first_few(all_spans(numbers), most)


def first_few(names: Sequence[str], most: int = 8) -> list[str]:
    shown = [name if len(name) <= 60 else f"{name[:59]}…" for name in names[:most]]
    return shown if len(names) <= most else [*shown, "…"]
