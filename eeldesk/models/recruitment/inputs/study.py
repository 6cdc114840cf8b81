"""The tables, read into what the model is fitted to. It is instant, so the checks use it too."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.table import Cell, Table
from eeldesk.models.recruitment.model.monitoring import (
    Catchments,
    Efficiency,
    Monitoring,
    Survey,
)

#: What the ICES working group assumes where nothing is known of the site.
USUAL_EFFICIENCY = {
    "trap": Efficiency(4, 10, 0.01, 0.35),
    "catch": Efficiency(1.01, 1.01, 0.001, 0.99),
}


class Study(Monitoring):
    """The monitoring that a model's tables describe."""

    @classmethod
    def of(cls, inputs: Inputs) -> "Study":
        """From tables whose rows agree with each other."""
        catchments = read_catchments(inputs.tables["catchments"])
        observed = yearly_values(inputs)
        surveys = []
        for row in inputs.tables["series"].rows():
            values = observed.get(str(row["series"]), {})
            if positive := {year: value for year, value in sorted(values.items()) if value > 0}:
                surveys.append(_survey(row, positive, catchments))
        listed = set(inputs.tables["series"].texts("series"))
        zeros = {
            name: years
            for name, values in observed.items()
            if name in listed and (years := sorted(y for y, value in values.items() if value == 0))
        }
        return cls(catchments=catchments, surveys=tuple(surveys), zeros=zeros)


def read_catchments(table: Table) -> Catchments:
    named = table.texts("zone")
    zones = {name: place for place, name in enumerate(dict.fromkeys(named))}
    return Catchments(
        zones=tuple(zones),
        names=tuple(table.texts("catchment")),
        zone=np.array([zones[name] for name in named], dtype=np.int64),
        area_km2=table.numbers("area_km2"),
    )


def seasons(table: Table, values: Values) -> list[int]:
    """The year that each row counts for: that in which its season ends."""
    first, months = values.integer("season_first_month"), table.numbers("month")
    return [int(y) for y in table.numbers("year") + ((months >= first) & (first > 1))]


def yearly_values(inputs: Inputs) -> dict[str, dict[int, float]]:
    """Each series by year, within the years to use: in kg, unless its unit is an index."""
    table, values = inputs.tables["observations"], inputs.values
    first, last = values.optional("first_year") or 0, values.optional("last_year") or math.inf
    listed = inputs.tables.get("series", Table())
    units = dict(zip(listed.texts("series"), listed.texts("unit"), strict=True))
    kg = {"number": values.number("glass_eel_mass_g") / 1000, "g": 0.001, "t": 1000.0}
    found: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    columns = table.texts("series"), table.numbers("value").tolist(), table.texts("unit")
    for year, name, value, unit in zip(seasons(table, values), *columns, strict=True):
        if first <= year <= last and not math.isnan(value):
            found[name][year] += value * kg.get(unit or units.get(name, ""), 1.0)
    return dict(found)


def efficiency(row: Mapping[str, Cell]) -> Efficiency | None:
    """What a row of the table of series assumes of its efficiency."""
    if row["kind"] not in USUAL_EFFICIENCY:
        return None
    if not states_efficiency(row):
        return USUAL_EFFICIENCY[str(row["kind"])]
    low, high = max(float(row.get("prior_min") or 0), 1e-6), float(row.get("prior_max") or 1)
    a, b = float(row.get("prior_a") or 1), float(row.get("prior_b") or 1)
    return Efficiency(a, b, min(low, 1 - 1e-9), min(high, 1 - 1e-9))


def states_efficiency(row: Mapping[str, Cell]) -> bool:
    return any(row.get(f"prior_{part}") is not None for part in ("a", "b", "min", "max"))


def names_to_show(values: Values) -> Iterator[str]:
    return (name.strip() for name in values.text("show_catchments").split(";") if name.strip())


def _survey(row: Mapping[str, Cell], values: dict[int, float], catchments: Catchments) -> Survey:
    catchment = None if row["catchment"] is None else catchments.index[str(row["catchment"])]
    if catchment is None:
        zone = catchments.zones.index(str(row.get("zone") or catchments.zones[0]))
    else:
        zone = int(catchments.zone[catchment])
    amounts, error = np.array(list(values.values())), row.get("error_percent")
    scale = float(amounts.mean()) if row["kind"] == "relative" else 1000.0
    return Survey(
        name=str(row["series"]),
        kind=str(row["kind"]),
        zone=zone,
        catchment=catchment,
        years=np.array(list(values)),
        log_values=np.log(amounts) - math.log(scale),
        known_sd=None if error is None else math.sqrt(math.log1p((float(error) / 100) ** 2)),
        efficiency=efficiency(row),
    )
