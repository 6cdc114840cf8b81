"""Fishing effort, gate openings and stocking as the tables give them, with every gap filled."""

from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.builders import warning
from eeldesk.core.inputs import Inputs
from eeldesk.core.result import Notice
from eeldesk.core.table import Table
from eeldesk.core.text import Label, T, spans
from eeldesk.core.verdict import RECENT_YEARS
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
    #: For "effort" and "stocking", if given: the last year that the table covers.
    until: dict[str, int]
    notices: tuple[Notice, ...]


def read_history(inputs: Inputs, years: Years, recorded: Years) -> History:
    """The tables over ``years``. Missing data are reported only for the ``recorded`` years."""
    tables, gears = inputs.tables, gear_names(inputs)
    notices: list[Notice] = []
    nets = np.zeros((len(years), 12, len(gears)))
    for position, gear in enumerate(gears):
        mine = np.array(tables["effort"].texts("gear")) == gear
        nets[:, :, position], borrowed = _monthly(tables["effort"], "nets", mine, years)
        name: list[Label] = [T("Fishing effort"), *([gear] if gear else [])]
        notices += _gap_notices("effort", name, nets[:, :, position], borrowed, recorded)
    gates = np.full((len(years), 12), np.inf)
    if table := tables.get("gates"):
        gates, borrowed = _monthly(table, "gates", np.ones(len(table), bool), years)
        notices += _gap_notices("gates", [T("Gate openings")], gates, borrowed, recorded)

    described = {row["gear"]: row for row in tables.get("gears", Table()).rows()}

    def by_gear(column: str, default: float) -> Floats:
        cells = np.array([described.get(gear, {}).get(column) for gear in gears], dtype=float)
        return np.where(np.isnan(cells), default, cells)

    if idle := [str(gear) for gear in described if gear not in gears]:
        text = T(
            "These gears are not in the effort table, so they do not fish: {names}.", names=idle
        )
        notices.append(warning(text, table="gears", effect=0.2))
    stocking = tables.get("stocking", Table())
    stocked = dict(zip(stocking.numbers("year"), stocking.numbers("stocked_kg"), strict=True))
    until = {}
    if effort := tables.get("effort"):
        given = effort.numbers("year")[np.isfinite(effort.numbers("nets"))]
        until["effort"] = int(np.nan_to_num(given, nan=recorded[-1]).max(initial=0))
    today = int(max([recorded[-1], *stocked]))
    if stocked:
        until["stocking"] = today
    going_on = np.mean([stocked.get(today - back, 0.0) for back in range(RECENT_YEARS)])
    return History(
        gears=gears,
        nets=np.nan_to_num(nets),
        mesh_mm=by_gear("mesh_mm", inputs.values.number("mesh_mm")),
        efficiency=np.stack([by_gear(f"{s}_efficiency", 1) for s in ("yellow", "silver")], axis=1),
        gates=np.where(np.isnan(gates), 0, gates),
        stocked_kg=np.array(
            [stocked.get(year, 0.0) if year <= today else going_on for year in years]
        ),
        until=until,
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
        own = (years[:, None] == given[dated]).any(axis=1)
        if len(dated):
            middles = (given[dated][1:] + given[dated][:-1]) / 2
            filled[:, month] = values[dated][np.searchsorted(middles, years)]
        if len(every_year := values[usable & np.isnan(given)]):
            filled[~own, month] = every_year[0]
        elif len(dated):
            borrowed |= ~own
    return filled, years[borrowed].tolist()


def _gap_notices(
    table: str, name: list[Label], filled: Floats, borrowed: list[int], recorded: Years
) -> list[Notice]:
    notices = []
    if never := [MONTHS[month].label for month in np.flatnonzero(np.isnan(filled[0]))]:
        text = T("{name}: no figure for {months}, which count as 0.", name=name, months=never)
        notices.append(warning(text, table=table, effect=len(never) / 12))
    if past := [year for year in borrowed if recorded[0] <= year <= recorded[-1]]:
        text = T(
            "{name}: months without a figure in {years} take that of the nearest year. "
            "Enter 0 where there was none.",
            name=name,
            years=spans(past),
        )
        notices.append(warning(text, table=table, effect=0.3 * len(past) / len(recorded)))
    return notices
