"""A survey exported with a row for each fish, split into operations and eels."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from eeldesk.core.problems import Problem
from eeldesk.core.table import Cell, Table
from eeldesk.core.text import T, at_most
from eeldesk.models.river.inputs.rules import PASS_COLUMNS, in_operations

_IDENTITY = ("operation", "site", "date", "year")
_OF_THE_SITE = (
    "reach",
    "longitude",
    "latitude",
    "area_m2",
    "passes",
    "site_length_m",
    "site_width_m",
)
_OF_THE_FISH = ("length", "count", "pass", "mass")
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


def _catch_as_count(sheet: Table) -> Table:
    """With a row for each pass, a lone column of catches is that of the row's pass."""
    others = ("pass2", "length", "count")
    if not (sheet.has("pass") and sheet.has("pass1")) or any(map(sheet.has, others)):
        return sheet
    columns = {name: list(cells) for name, cells in sheet.columns.items()}
    columns["count"] = columns.pop("pass1")
    return _table(sheet, columns)


def _visits(sheet: Table) -> list[list[int]]:
    """The rows of each operation. One number at two sites or dates makes two operations."""
    rows = defaultdict(list)
    for row, key in enumerate(zip(*(sheet.cells(name) for name in _IDENTITY), strict=True)):
        rows[key].append(row)
    return list(rows.values())


def _filled_rows(sheet: Table, visits: list[list[int]]) -> Iterator[tuple[str, list[list[int]]]]:
    """Each column of the operations, with the rows that fill it for each. Where other species
    share the sheet, catches by pass are those of the eels' rows alone."""
    eel = eel_rows(sheet)
    for name in (*_IDENTITY, *_OF_THE_SITE, *PASS_COLUMNS):
        if cells := sheet.columns.get(name):
            any_row = name not in PASS_COLUMNS
            yield (
                name,
                [
                    [r for r in rows if cells[r] is not None and (any_row or eel[r])]
                    for rows in visits
                ],
            )


def _operations(sheet: Table, visits: list[list[int]]) -> dict[str, list[Cell]]:
    return {
        name: [sheet.columns[name][rows[0]] if rows else None for rows in filled]
        for name, filled in _filled_rows(sheet, visits)
    }


def in_sheet(sheet: Table) -> Iterator[Problem]:
    sheet = _catch_as_count(sheet)
    yield from in_species(sheet)
    visits = _visits(sheet)
    for name, filled in _filled_rows(sheet, visits):
        cells = sheet.columns[name]
        for rows in filled:
            for row in (r for r in rows if cells[r] != cells[rows[0]]):
                text = T("An earlier row of the same operation has {value}.", value=cells[rows[0]])
                yield Problem(text=text, row=row, column=name)
    for problem in in_operations(Table.of(**_operations(sheet, visits))):
        yield problem if problem.row is None else problem.replace(row=visits[problem.row][0])


def _names(operations: dict[str, list[Cell]]) -> list[Cell]:
    """The operations' names: those in the sheet if they are unique, or else site and date."""
    own = operations.get("operation", [None])
    if None not in own and len(set(own)) == len(own):
        return own
    parts = zip(*(operations[name] for name in _IDENTITY if name in operations), strict=True)
    return [" ".join(str(part) for part in key if part is not None) for key in parts]


def split(sheet: Table) -> dict[str, Table]:
    """An operation that caught no eel, or only other fish, is kept with a catch of 0."""
    sheet = _catch_as_count(sheet)
    visits = _visits(sheet)
    operations = _operations(sheet, visits)
    names = operations["operation"] = _names(operations)
    fish = {name: sheet.cells(name) for name in _OF_THE_FISH}
    eel, species = eel_rows(sheet), sheet.cells("species")

    def is_caught(row: int) -> bool:
        if not eel[row] or fish["count"][row] == 0:
            return False
        return any(fish[name][row] for name in ("length", "count", "mass")) or bool(species[row])

    caught = [[row for row in rows if is_caught(row)] for rows in visits]
    if "pass1" in operations:
        for at, rows in enumerate(caught):
            if not rows and operations["pass1"][at] is None:
                operations["pass1"][at] = 0
    elif "passes" not in operations and not all(eel) and sheet.has("pass"):
        # The other fish show a last pass that caught no eel.
        operations["passes"] = [_last([fish["pass"][row] for row in rows]) for rows in visits]
    if not sheet.has("length"):
        # A row for each pass, with its catch: the lengths are in another file.
        if "pass1" not in operations:
            operations |= _by_pass(fish, visits, caught)
        return {"operations": _table(sheet, operations)}
    kept = [(row, name) for name, rows in zip(names, caught, strict=True) for row in rows]
    eels: dict[str, list[Cell]] = {"operation": [name for _, name in kept]}
    for name, cells in fish.items():
        if name == "length" or sheet.has(name):
            eels[name] = [cells[row] for row, _ in kept]
    return {"operations": _table(sheet, operations), "eels": _table(sheet, eels)}


def _table(sheet: Table, columns: dict[str, list[Cell]]) -> Table:
    cells = {name: tuple(column) for name, column in columns.items()}
    return Table.model_construct(columns=cells, origin=sheet.origin)


def _by_pass(
    fish: dict[str, tuple[Cell, ...]], visits: list[list[int]], caught: list[list[int]]
) -> dict[str, list[Cell]]:
    columns: dict[str, list[Cell]] = {name: [] for name in PASS_COLUMNS}
    for rows, eels in zip(visits, caught, strict=True):
        last = int(_last([fish["pass"][row] for row in rows]) or 1)
        for number, name in enumerate(PASS_COLUMNS, 1):
            own = [row for row in eels if (fish["pass"][row] or 1) == number]
            catch = sum(int(fish["count"][row] or 1) for row in own)
            columns[name].append(catch if number <= last else None)
    return {name: cells for name, cells in columns.items() if set(cells) != {None}}


def _last(passes: Sequence[Cell]) -> Cell:
    return max((int(each) for each in passes if each is not None), default=None)
