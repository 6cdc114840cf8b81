"""What import needs to know to gather a survey's sheet into operations and eels."""

from collections.abc import Iterator, Mapping

from eeldesk.core.problems import Problem
from eeldesk.core.table import Cell, Table
from eeldesk.core.text import T, at_most
from eeldesk.core.visits import Visits
from eeldesk.models.river.inputs.rules import PASS_COLUMNS, in_operations

_EEL = ("ang", "agj", "agg", "ele", "eel", "eels", "aal", "ål", "anguila", "enguia", "paling")
_NOT_THE_EEL = {"conger", "sand", "lamprey", "american", "rostrata", "misgurnus"}


def is_eel(species: Cell) -> bool:
    """A row that names no species is taken to be an eel."""
    words = str(species or "eel").casefold().replace(".", " ").replace("(", " ").split()
    if _NOT_THE_EEL.intersection(words):
        return False
    return any(word in _EEL or word.startswith("anguill") for word in words)


def eel_rows(table: Table) -> list[bool]:
    species = table.cells("species")
    eels = {name: is_eel(name) for name in set(species)}
    return [eels[name] for name in species]


def in_species(table: Table) -> Iterator[Problem]:
    named = sorted({str(name) for name in table.cells("species") if name is not None})
    if named and not any(map(is_eel, named)):
        text = T(
            "No species is the eel, among: {names}. Write “eel” or “ANG”, or leave the column out.",
            names=at_most(named, 8),
        )
        yield Problem(text=text, column="species")


VISITS = Visits(
    tables=("operations", "eels"),
    identity=("operation", "site", "date", "year"),
    catches=PASS_COLUMNS,
    eel_rows=eel_rows,
    rule=in_operations,
)


def in_sheet(sheet: Table) -> Iterator[Problem]:
    return VISITS.faults(sheet)


def split(sheet: Table) -> dict[str, Table]:
    """An operation that caught no eel, or only other fish, is kept with a catch of 0."""
    return VISITS.split(sheet)


def caught_no_eel(tables: Mapping[str, Table]) -> bool:
    """Whether every operation says that it caught none, so that there is no eel to measure."""
    operations = tables.get("operations", Table())
    is_counted = len(operations) > 0 and None not in operations.cells(PASS_COLUMNS[0])
    return is_counted and not any(any(operations.cells(name)) for name in PASS_COLUMNS)
