"""Fishing effort, gate openings and stocking as the tables give them, with every gap filled."""

from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.builders import warning
from eeldesk.core.inputs import Inputs
from eeldesk.core.result import Notice
from eeldesk.core.table import Table
from eeldesk.core.text import Label, T, spans
from eeldesk.models.demography.inputs.labels import MONTHS
from eeldesk.models.demography.inputs.measures import gear_names


@dataclass(frozen=True)
class History:
    gears: tuple[str, ...]
    #: By year, month and gear.
    nets: Floats
    #: By gear.
    mesh_mm: Floats
    #: Relative to the standard net, by gear and stage.
    efficiency: Floats
    #: By year and month. Infinite where nothing holds the eels back.
    gates: Floats
    stocked_kg: Floats
    notices: tuple[Notice, ...]


def read_history(inputs: Inputs, years: Years, last_recorded: int) -> History:
    """The tables over ``years``. Those after ``last_recorded`` are expected to lack data."""
    tables, gears = inputs.tables, gear_names(inputs)
    notices: list[Notice] = []
    nets = np.zeros((len(years), 12, len(gears)))
    for position, gear in enumerate(gears):
        mine = np.array(tables["effort"].texts("gear")) == gear
        nets[:, :, position], borrowed = _monthly(tables["effort"], "nets", mine, years)
        name: list[Label] = [T("Fishing effort"), *([gear] if gear else [])]
        notices += _gap_notices("effort", name, nets[:, :, position], borrowed, last_recorded)
    gates = np.full((len(years), 12), np.inf)
    if table := tables.get("gates"):
        gates, borrowed = _monthly(table, "gates", np.ones(len(table), bool), years)
        notices += _gap_notices("gates", [T("Gate openings")], gates, borrowed, last_recorded)

    described = {row["gear"]: row for row in tables.get("gears", Table()).rows()}

    def by_gear(column: str, default: float) -> Floats:
        cells = np.array([described.get(gear, {}).get(column) for gear in gears], dtype=float)
        return np.where(np.isnan(cells), default, cells)

    if idle := [str(gear) for gear in described if gear not in gears]:
        text = T(
            "These gears are not in the effort table, so they do not fish: {names}.", names=idle
        )
        notices.append(warning(text, table="gears"))
    stocking = tables.get("stocking", Table())
    stocked = dict(zip(stocking.numbers("year"), stocking.numbers("stocked_kg"), strict=True))
    if early := sorted(int(year) for year in stocked if year < years[0]):
        text = T("Stocking before the first simulated year is left out: {years}.", years=early)
        notices.append(warning(text, table="stocking"))
    return History(
        gears=gears,
        nets=np.nan_to_num(nets),
        mesh_mm=by_gear("mesh_mm", inputs.values.number("mesh_mm")),
        efficiency=np.stack([by_gear(f"{s}_efficiency", 1) for s in ("yellow", "silver")], axis=1),
        gates=np.where(np.isnan(gates), 0, gates),
        stocked_kg=np.array([stocked.get(year, 0.0) for year in years]),
        notices=tuple(notices),
    )


def _monthly(table: Table, column: str, rows: np.ndarray, years: Years) -> tuple[Floats, list[int]]:
    """Values by year and month, and the years that borrowed one from the nearest year.

    A row without a year serves the years that have none. A month never given is NaN.
    """
    given, months, values = (table.numbers(name) for name in ("year", "month", column))
    filled, borrowed = np.full((len(years), 12), np.nan), np.zeros(len(years), bool)
    for month in range(12):
        usable = rows & (months == month + 1) & np.isfinite(values)
        dated = np.flatnonzero(usable & np.isfinite(given))
        dated = dated[np.argsort(given[dated])]
        own = np.isin(years, given[dated])
        if len(dated):
            middles = (given[dated][1:] + given[dated][:-1]) / 2
            filled[:, month] = values[dated][np.searchsorted(middles, years)]
        if len(every_year := values[usable & np.isnan(given)]):
            filled[~own, month] = every_year[0]
        elif len(dated):
            borrowed |= ~own
    return filled, years[borrowed].tolist()


def _gap_notices(
    table: str, name: list[Label], filled: Floats, borrowed: list[int], last_recorded: int
) -> list[Notice]:
    notices = []
    if never := [MONTHS[month].label for month in np.flatnonzero(np.isnan(filled[0]))]:
        text = T("{name}: no figure for {months}, which count as 0.", name=name, months=never)
        notices.append(warning(text, table=table))
    if past := [year for year in borrowed if year <= last_recorded]:
        text = T(
            "{name}: months without a figure in {years} take that of the nearest year. "
            "Enter 0 where there was none.",
            name=name,
            years=spans(past),
        )
        notices.append(warning(text, table=table))
    return notices
