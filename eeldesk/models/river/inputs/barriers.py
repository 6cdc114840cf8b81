"""The barriers of a map as a table of dams: named, and completed from their types."""

import re
import unicodedata
from typing import Literal

import numpy as np

from eeldesk.core.arrays import Flags
from eeldesk.core.inputs import Inputs
from eeldesk.core.memo import Memo
from eeldesk.core.table import Cell, Table
from eeldesk.core.table_checks import cell_fault
from eeldesk.models.river.inputs.map_parameters import MAP
from eeldesk.models.river.inputs.map_tables import BY_TYPE
from eeldesk.models.river.inputs.mapped import distinct_names, river_map
from eeldesk.models.river.inputs.tables import BARRIERS, LAKES, NETWORK

#: A "dam" may or may not have a turbine. "other" is a type that says nothing, or none.
Nature = Literal["turbine", "dam", "weir", "other"]

#: The first that matches a type wins, so that a "hydropower weir" has a turbine.
_NATURES: tuple[tuple[Nature, str], ...] = (
    ("weir", r"\b(no|non|not|without|sans|pas de|ohne|sin)\W+(turbin|hydro\b|hydro\W?[pe]|power)"),
    (
        "turbine",
        r"turbin|\bhydro\b|hydro\W?(power|el)|[hi]i?droel|power|pump|\bpomp|centrale|usine|"
        r"kraft|gemaal|\bh[ep]p\b|archimed",
    ),
    (
        "weir",
        r"weir|sluice|culvert|\bford|ramp|\block|\bgate|\bsill|bridge|fall|seuil|vanne|buse|"
        r"radier|\bgue\b|ecluse|\bpont|chute|clapet|deversoir|wehr|stuw|azud|briglia",
    ),
    ("dam", r"\bdams?\b|barrage|presa|\bdiga|talsperre|staudamm"),
)
_YES = ("yes", "y", "oui", "o", "1", "1.0", "true", "vrai", "x", "ja", "si")
_MANY_PERCENT, _NEAR_M = 10, 1000
_DAMS: Memo[Table] = Memo(16)


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold().replace("_", " "))
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def nature_of(kind: str) -> Nature:
    return next((nature for nature, words in _NATURES if re.search(words, _folded(kind))), "other")


def unmatched_types(inputs: Inputs) -> list[str]:
    """The rows of the table of types that no barrier has."""
    known = set(map(_folded, set(inputs.tables.get("barriers", Table()).texts("type"))))
    types = inputs.tables.get("barrier_types", Table()).texts("type")
    return [kind for kind in types if _folded(kind) not in known]


def _has_a_turbine(use: str) -> bool:
    return _folded(use) in _YES or nature_of(use) == "turbine"


def _completed(inputs: Inputs) -> Table:
    """Every barrier, with two more columns: its ``row`` and its ``nature``. A mortality that is
    still empty is for the layout to choose."""
    barriers, types = (inputs.tables.get(name, Table()) for name in ("barriers", "barrier_types"))

    def complete() -> Table:
        kinds, uses = barriers.texts("type"), barriers.texts("turbine")
        by_type = {_folded(str(row.get("type"))): row for row in types.rows()}
        figures, natures = {}, {}
        for pair in set(zip(kinds, uses, strict=True)):
            figures[pair], natures[pair] = by_type.get(_folded(pair[0]), {}), nature_of(pair[0])
            if natures[pair] != "turbine" and _has_a_turbine(pair[1]):
                # The mortality of plain weirs says nothing of one that feeds a turbine.
                figures[pair] = {**figures[pair], "mortality_percent": None}
                natures[pair] = "turbine"
        pairs = list(zip(kinds, uses, strict=True))
        columns: dict[str, tuple[Cell, ...]] = dict(barriers.columns)
        for name in BY_TYPE:
            cells = zip(barriers.cells(name), pairs, strict=True)
            columns[name] = tuple(figures[p].get(name) if own is None else own for own, p in cells)
        columns["dam"] = tuple(distinct_names(barriers, "dam"))
        columns["nature"] = tuple(natures[pair] for pair in pairs)
        columns["row"] = tuple(range(len(barriers)))
        return Table.model_construct(columns=columns)

    return _DAMS.get((barriers.digest, types.digest), complete)


def _as_dams(inputs: Inputs) -> Table:
    """The barriers that are on the river."""
    kept, columns = (
        np.flatnonzero(river_map(inputs).barriers.placed).tolist(),
        _completed(inputs).columns,
    )
    cells = {name: tuple(column[row] for row in kept) for name, column in columns.items()}
    return Table.model_construct(columns=cells)


def kills_many(barriers: Table) -> Flags:
    """By row of completed barriers: whether one mistake about it could change the verdict."""
    percent, is_turbine = (
        barriers.numbers("mortality_percent"),
        np.array(barriers.texts("nature"), str) == "turbine",
    )
    found: Flags = np.where(np.isnan(percent), is_turbine, percent >= _MANY_PERCENT)
    return found


def left_off_the_river(inputs: Inputs) -> list[str]:
    """The barriers that kill many eels or stop them, and have no coordinates or just miss the
    river, as a plant on its leat does. One that is near a line of another river belongs there."""
    barriers, spots = _completed(inputs), river_map(inputs).barriers
    matters = kills_many(barriers) | (np.array(barriers.texts("impassable"), str) == "yes")
    is_elsewhere = (spots.away_m <= inputs.values.number("place_m")) | (spots.away_m > _NEAR_M)
    names = barriers.texts("dam")
    return [names[row] for row in np.flatnonzero(matters & ~is_elsewhere).tolist()]


def can_be_built(inputs: Inputs) -> bool:
    tables = [(spec, inputs.tables.get(spec.name)) for spec in (NETWORK, BARRIERS, LAKES)]
    return not any(
        cell_fault(column, cell)
        for spec, table in tables
        for column in spec.columns
        if table and (column.kind == "number" or column.shape)
        for cell in set(table.cells(column.name))
    )


def dams_of(inputs: Inputs) -> Table:
    """The typed dams, or else those of the map. It bears with tables that have faults."""
    if "network" not in inputs.tables:
        return inputs.tables.get("dams", Table())
    tables = (
        inputs.tables.get(n, Table()) for n in ("network", "barriers", "barrier_types", "lakes")
    )
    settings = (inputs.values[p.name] for p in MAP.parameters)
    return _DAMS.get(
        (*(table.digest for table in tables), *settings),
        lambda: _as_dams(inputs) if can_be_built(inputs) else Table(),
    )
