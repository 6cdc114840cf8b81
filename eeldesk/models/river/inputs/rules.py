"""What is wrong with a row of one table, though each of its cells is valid."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.problems import Problem
from eeldesk.core.table import Table
from eeldesk.core.text import T, at_most, nearest_name
from eeldesk.models.river.model.network import SEA, in_a_loop

MOST_PASSES = 6
PASS_COLUMNS = tuple(f"pass{n}" for n in range(1, MOST_PASSES + 1))
#: The place of a name that is not in its table.
UNKNOWN = -2
_NO_NAME = ("", "sea", "the sea", "mer", "la mer", "estuary", "estuaire", "none", "aucun", "-")


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def places(names: list[str], among: list[str]) -> Integers:
    """Where each name stands, whatever its case: `SEA` for none, or else `UNKNOWN`."""
    known = dict.fromkeys(_NO_NAME, SEA) | {_folded(name): n for n, name in enumerate(among)}
    exact = {name: n for n, name in enumerate(among)}
    return np.array([exact.get(x, known.get(_folded(x), UNKNOWN)) for x in names], dtype=np.int64)


def unknown_names(table: Table, column: str, among: list[str], dams: bool) -> Iterator[Problem]:
    names = table.texts(column)
    for row in np.flatnonzero(places(names, among) == UNKNOWN).tolist():
        text = (
            T("“{name}” is not in the table of dams.", name=names[row])
            if dams
            else T("“{name}” is not in the table of reaches.", name=names[row])
        )
        if near := nearest_name(names[row], among):
            text = T("{fault} Did you mean “{near}”?", fault=text, near=near)
        yield Problem(text=text, row=row, column=column)


def area_m2(operations: Table) -> Floats:
    given = operations.numbers("area_m2")
    sides = operations.numbers("site_length_m") * operations.numbers("site_width_m")
    return np.where(np.isnan(given), sides, given)


def catches(operations: Table) -> Floats:
    """[operation, pass], NaN where a pass was not fished."""
    return np.stack([operations.numbers(name) for name in PASS_COLUMNS], axis=1)


def in_operations(table: Table) -> Iterator[Problem]:
    area = area_m2(table)
    if np.isnan(area).all():
        text = T("The area fished is needed, or else the length and the width of each site.")
        yield Problem(text=text, column="area_m2")
    else:
        for row in np.flatnonzero(~(area > 0)).tolist():
            text = T("The area fished must be more than zero.")
            if np.isnan(area[row]):
                text = T("The area fished is missing. Give it, or the site’s length and width.")
            yield Problem(text=text, row=row, column="area_m2")
    if not (table.has("date") or table.has("year")):
        yield Problem(text=T("The date or the year of each operation is needed."), column="date")
    else:
        for row, times in enumerate(zip(table.cells("date"), table.cells("year"), strict=True)):
            if times == (None, None):
                column = "date" if table.has("date") else "year"
                yield Problem(text=T("A value is needed."), row=row, column=column)
    fished = ~np.isnan(catches(table))
    for row, at in np.argwhere(~fished[:, :-1] & fished[:, 1:]).tolist():
        text = T("A later pass has a catch, so this one needs one too: 0 if it caught nothing.")
        yield Problem(text=text, row=row, column=PASS_COLUMNS[at])


def in_reaches(table: Table) -> Iterator[Problem]:
    area, pristine = table.numbers("area_ha"), table.numbers("pristine_area_ha")
    for row in np.flatnonzero((area == 0) & ~(pristine > 0)).tolist():
        text = T(
            "The area must be more than zero, unless the reach is lost and has a pristine area."
        )
        yield Problem(text=text, row=row, column="area_ha")
    yield from unknown_names(table, "like", table.texts("reach"), dams=False)


def in_dams(table: Table) -> Iterator[Problem]:
    names = table.texts("dam")
    yield from unknown_names(table, "next_dam", names, dams=True)
    below = np.maximum(places(table.texts("next_dam"), names), SEA)
    for row in in_a_loop(below):
        loop = [row]
        while below[loop[-1]] != row:
            loop.append(int(below[loop[-1]]))
        text = T(
            "These dams make a loop, so their eels never reach the sea: {names}.",
            names=at_most([names[dam] for dam in loop], 8),
        )
        yield Problem(text=text, row=row, column="next_dam")
