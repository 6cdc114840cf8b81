"""Observations placed in the seasons, and the model's value for each of them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Flags, Floats, Integers
from eeldesk.core.builders import warning
from eeldesk.core.inputs import Inputs
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import TN, T
from eeldesk.models.estuary.inputs.daily import BLANK, indices
from eeldesk.models.estuary.inputs.defaults import STAGES
from eeldesk.models.estuary.inputs.estuary import Estuary
from eeldesk.models.estuary.inputs.observed_tables import OBSERVED

if TYPE_CHECKING:
    from eeldesk.models.estuary.inputs.simulator import Simulator
    from eeldesk.models.estuary.model.simulate import Days

_G_PER_100_M3 = 1e5
_TINY = 1e-300


@dataclass(frozen=True, kw_only=True)
class Observed:
    """One table's usable values. Stages are percentages, five to a sample."""

    spec: TableSpec
    weight: float
    #: Whether the model's values are scaled to these, gear by gear, before they are compared.
    is_index: bool
    values: Floats
    season: Integers
    day: Integers
    dates: NDArray[np.datetime64]
    #: `BLANK` for an observation of all the areas together.
    area: Integers
    gear: Integers
    stage: Integers

    @property
    def in_kg(self) -> bool:
        """Whether the values depend on the amount of recruits, and not only on their timing."""
        return not self.is_index and self.spec.name != "stages"

    def modelled(self, simulator: "Simulator", season: int, days: "Days") -> Floats:
        """The model's values for the rows of one season."""
        estuary, rows, name = simulator.estuary, self.season == season, self.spec.name
        day, area, gear = self.day[rows], self.area[rows], self.gear[rows]
        kg, is_fishery = estuary.seasons[season].recruits_kg, estuary.gears.is_fishery
        if name == "stages":
            eels = _with_total(days.stages, 1)[day, area]
            return 100 * eels[np.arange(len(day)), self.stage[rows]] / (eels.sum(axis=1) + _TINY)
        if name in ("stocks", "densities"):
            stock_kg = kg * _with_total(days.stock, 1)[day, area]
            volume_m3 = _with_total(estuary.areas.volume_m3, 0)[area]
            return stock_kg if name == "stocks" else _G_PER_100_M3 * stock_kg / volume_m3
        if name == "cpue":
            # On a day without boats, the catch per effort is what one boat would land in the areas
            # where the gear is used.
            units = estuary.seasons[season].units * is_fishery
            usual = units.sum(axis=0) + 1e-9 * is_fishery
            boats = units + 1e-12 * usual
            catch = boats * simulator.unit_rates() * days.mean_stock[:, :, None]
            return kg * _totalled(catch)[day, area, gear] / _totalled(boats)[day, area, gear]
        catch = _totalled(days.taken * is_fishery)
        return kg * (
            catch[day, area, gear] if name == "daily_catches" else catch.sum(axis=0)[area, gear]
        )

    def scaled(self, modelled: Floats) -> Floats:
        """The model's values for all rows, brought to the scale of an index."""
        if not self.is_index:
            return modelled
        group = self.gear - BLANK
        products, squares = (np.bincount(group, modelled * v) for v in (self.values, modelled))
        return modelled * (products / (squares + _TINY))[group]


def _with_total(array: Floats, axis: int) -> Floats:
    """The array with its sum appended along an axis, so that the index `BLANK` picks the total."""
    return np.concatenate([array, array.sum(axis=axis, keepdims=True)], axis=axis)


def _totalled(by_day_area_gear: Floats) -> Floats:
    return _with_total(_with_total(by_day_area_gear, 1), 2)


def read(inputs: Inputs, estuary: Estuary, notices: list[Notice]) -> list[Observed]:
    """The tables that take part in a calibration. Raises `InputError` if there is none."""
    found = []
    for spec in OBSERVED:
        if spec.name in inputs.tables and inputs.values.number(f"weight_{spec.name}") > 0:
            observed = _read(inputs, estuary, spec, notices)
            if observed.values.any():
                found.append(observed)
            else:
                text = T(
                    "“{name}” was left out: it has no value above 0 within the seasons.",
                    name=spec.label,
                )
                notices.append(warning(text, table=spec.name, effect=0.2))
    if not found:
        text = T(
            "Calibration needs observations within the seasons: catches, catch per effort, "
            "densities, stock or pigment stages."
        )
        raise InputError(Problem(text=text, table="season_catches"))
    return found


def _read(inputs: Inputs, estuary: Estuary, spec: TableSpec, notices: list[Notice]) -> Observed:
    table = inputs.tables[spec.name]
    values = table.numbers(spec.columns[-1].name)
    area, gear = (
        indices(table, "area", estuary.areas.names),
        indices(table, "gear", estuary.gears.names),
    )
    _refuse_names(spec, table, "area", area != BLANK)
    _refuse_names(spec, table, "gear", (gear != BLANK) & estuary.gears.is_fishery[gear])
    season, day = np.full(len(table), BLANK), np.zeros(len(table), dtype=np.int64)
    dates = table.dates("date")
    for n, each in enumerate(estuary.seasons):
        if spec.name == "season_catches":
            dates[table.numbers("season") == each.year] = each.calendar.last
        inside = each.calendar.holds(dates)
        season[inside], day[inside] = n, each.calendar.positions(dates[inside])
    if outside := int(((season == BLANK) & ~np.isnan(values)).sum()):
        text = TN(
            "{n} row of “{name}” is outside the seasons and was left out.",
            "{n} rows of “{name}” are outside the seasons and were left out.",
            outside,
            name=spec.label,
        )
        notices.append(warning(text, table=spec.name, effect=0.2))
    rows = np.flatnonzero((season != BLANK) & ~np.isnan(values))
    values, stage = values[rows], indices(table, "stage", STAGES)[rows]
    if spec.name == "stages":
        rows, stage, values = _as_percentages(rows, np.c_[season, day, area][rows], stage, values)
    is_index = {"cpue": "cpue_is_index", "densities": "density_is_index"}.get(spec.name)
    return Observed(
        spec=spec,
        weight=inputs.values.number(f"weight_{spec.name}"),
        is_index=bool(is_index and inputs.values.flag(is_index)),
        values=values,
        season=season[rows],
        day=day[rows],
        dates=dates[rows],
        area=area[rows],
        gear=gear[rows],
        stage=stage,
    )


def _refuse_names(spec: TableSpec, table: Table, column: str, usable: Flags) -> None:
    for row, name in enumerate(table.texts(column)):
        if name and not usable[row]:
            where = {"table": spec.label, "row": row + 1, "name": name}
            text = (
                T("{table}, row {row}: “{name}” is not an area of this estuary.", **where)
                if column == "area"
                else T("{table}, row {row}: “{name}” is not a fishery of this estuary.", **where)
            )
            raise InputError(Problem(text=text, table=spec.name, row=row, column=column))


def _as_percentages(
    rows: Integers, samples: Integers, stage: Integers, counts: Floats
) -> tuple[Integers, Integers, Floats]:
    """A row of its sample, the stage and the percentage, for every stage of every sample."""
    _, first, sample = np.unique(samples, axis=0, return_index=True, return_inverse=True)
    grid = np.zeros((len(first), len(STAGES)))
    grid[sample.ravel(), stage] = counts
    filled = grid.any(axis=1)
    percent = 100 * grid[filled] / grid[filled].sum(axis=1, keepdims=True)
    stages = np.tile(np.arange(len(STAGES)), len(percent))
    return np.repeat(rows[first[filled]], len(STAGES)), stages, percent.ravel()
