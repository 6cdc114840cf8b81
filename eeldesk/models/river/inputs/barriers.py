"""The barriers of a map as a table of dams: named, and completed from their types."""

import re
import unicodedata
from typing import Literal

import numpy as np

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
        r"kraft|gemaal|\bhpp\b",
    ),
    (
        "weir",
        r"weir|sluice|culvert|\bford|ramp|\block|\bgate|\bsill|bridge|fall|seuil|vanne|buse|"
        r"radier|\bgue\b|ecluse|\bpont|chute|clapet|deversoir|wehr|stuw|azud|briglia",
    ),
    ("dam", r"\bdams?\b|barrage|presa|\bdiga|talsperre|staudamm"),
)
_DAMS: Memo[Table] = Memo(8)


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


def _as_dams(inputs: Inputs) -> Table:
    """The barriers that are on the river, with two more columns: their ``row`` in their own
    table, and their ``nature``. A mortality that is still empty is for the layout to choose."""
    barriers, types = (inputs.tables.get(name, Table()) for name in ("barriers", "barrier_types"))
    kinds, by_type = barriers.texts("type"), {_folded(str(r.get("type"))): r for r in types.rows()}
    figures = {kind: by_type.get(_folded(kind), {}) for kind in set(kinds)}
    natures = {kind: nature_of(kind) for kind in figures}
    columns: dict[str, list[Cell]] = {name: list(c) for name, c in barriers.columns.items()}
    for name in BY_TYPE:
        pairs = zip(barriers.cells(name), kinds, strict=True)
        columns[name] = [figures[kind].get(name) if own is None else own for own, kind in pairs]
    columns["dam"] = [*distinct_names(barriers, "dam")]
    columns["nature"] = [natures[kind] for kind in kinds]
    columns["row"] = [*range(len(barriers))]
    kept = np.flatnonzero(river_map(inputs).barriers.placed).tolist()
    cells = {name: tuple(column[row] for row in kept) for name, column in columns.items()}
    return Table.model_construct(columns=cells)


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
