"""The survey table as hauls: what was caught at one site in one period, and with what effort."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.table import Table
from eeldesk.core.text import T, Text
from eeldesk.models.demography.inputs.labels import CLASSES

#: The positions, after the five classes, of eels whose sex or stage is not known.
UNSEXED_YELLOW, UNSEXED_SILVER, UNKNOWN = 5, 6, 7

_PLACES = {code: place for place, code in enumerate(CLASSES)}
_MOST_PROBLEMS = 20

Row = Mapping[str, Any]


@dataclass
class Haul:
    year: int
    #: Counted from 0.
    months: range
    #: Its first row in the table.
    row: int
    net_days: float | None = None
    #: Eels by class, then those partly known. NaN, here and in the mass, where a figure is missing.
    counts: Floats = field(default_factory=lambda: np.zeros(UNKNOWN + 1))
    mass_kg: float = 0.0
    #: Lengths in millimetres, each with its number of eels.
    lengths: list[tuple[float, float]] = field(default_factory=list)


def read_hauls(table: Table, sexing_length_mm: float) -> list[Haul]:
    """Raises `InputError`, naming the rows, where effort or dates are missing or unclear."""
    hauls: dict[tuple[Any, ...], Haul] = {}
    counted: set[tuple[int, int]] = set()
    faults: dict[int, tuple[str, Text]] = {}
    is_tally = table.has("number") or table.has("biomass_kg")
    is_measured = table.has("length_mm")
    rows: Iterable[Row] = table.rows()
    for position, row in enumerate(rows):
        when = _when(row)
        if when is None:
            faults[position] = "year", T("A year or a date is needed.")
            continue
        haul = hauls.setdefault((*when, row.get("date"), row.get("site")), Haul(*when, position))
        if row["net_days"] is not None:
            if haul.net_days not in (None, row["net_days"]):
                faults[position] = (
                    "net_days",
                    T(
                        "Row {row} has a different number of net-days for the same site and "
                        "period. Enter one figure, or tell the rows apart by their site.",
                        row=haul.row + 1,
                    ),
                )
            haul.net_days = row["net_days"]
        length_mm, number, mass_kg = (row.get(n) for n in ("length_mm", "number", "biomass_kg"))
        group = _group(row, sexing_length_mm)
        if number is None:
            if length_mm is not None or (group != UNKNOWN and not is_tally):
                number = 1
            elif group == UNKNOWN and mass_kg is None and is_measured:
                number = 0  # Among individual fish, a row that only carries the effort.
        elif length_mm is None and number > 1:
            if (haul.row, group) in counted:
                faults[position] = (
                    "number",
                    T(
                        "An earlier row counts the same class, site and period. Add them up with "
                        "their net-days, or tell the rows apart by their site."
                    ),
                )
            counted.add((haul.row, group))
        haul.counts[group] += np.nan if number is None else number
        haul.mass_kg += mass_kg if mass_kg is not None else 0 if number == 0 else np.nan
        if length_mm is not None:
            haul.lengths.append((length_mm, number or 0))
    for haul in hauls.values():
        if not haul.net_days and (np.nansum(haul.counts) > 0 or haul.mass_kg > 0):
            faults[haul.row] = "net_days", T("The net-days of this site and period are needed.")
    if faults:
        raise InputError(
            Problem(
                text=T("Survey catches, row {row}: {fault}", row=position + 1, fault=fault),
                table="survey",
                row=position,
                column=column,
            )
            for position, (column, fault) in sorted(faults.items())[:_MOST_PROBLEMS]
        )
    return [haul for haul in hauls.values() if haul.net_days]


def _when(row: Row) -> tuple[int, range] | None:
    year, month, trimester = (row.get(name) for name in ("year", "month", "trimester"))
    if row.get("date"):
        year, month = row["date"].split("-")[:2]
    if year is None:
        return None
    if month is not None:
        return int(year), range(int(month) - 1, int(month))
    if trimester is not None:
        return int(year), range(3 * int(trimester) - 3, 3 * int(trimester))
    return int(year), range(12)


def _group(row: Row, sexing_length_mm: float) -> int:
    if (row.get("length_mm") or np.inf) < sexing_length_mm:
        return _PLACES["YU"]
    if row.get("class"):
        return _PLACES[row["class"]]
    stage, sex = row.get("stage"), row.get("sex")
    if sex == "undifferentiated" and stage != "silver":
        return _PLACES["YU"]
    if stage not in ("yellow", "silver"):
        return UNKNOWN
    if sex in ("female", "male"):
        return _PLACES[(stage[0] + sex[0]).upper()]
    return UNSEXED_YELLOW if stage == "yellow" else UNSEXED_SILVER
