"""A water body under many draws at once, remembering what it has already simulated."""

from collections.abc import Mapping
from hashlib import sha1
from typing import Any, NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.memo import Memo
from eeldesk.core.parameters import Values
from eeldesk.models.demography.model import curves, yearly_kernel
from eeldesk.models.demography.model.life import Life
from eeldesk.models.demography.model.simulation import (
    MORTALITY_FACTOR,
    STOCKING_FACTOR,
    TURBINE_FACTOR,
    Setting,
)
from eeldesk.models.demography.model.yearly_kernel import Pressure, Stock

_PASTS_KEPT, _SIMULATIONS_KEPT = 8, 128


class DrawnValues(Values):
    """Parameter values of which some differ by draw. Those read as [row, 1], and broadcast."""

    def __init__(self, values: Values, drawn: Mapping[str, Floats]) -> None:
        super().__init__(
            {MORTALITY_FACTOR: 1.0, TURBINE_FACTOR: 1.0, STOCKING_FACTOR: 1.0, **values}
        )
        self._drawn = drawn
        self.count = max((len(column) for column in drawn.values()), default=1)

    def number(self, name: str) -> Any:
        return self._drawn[name][:, None] if name in self._drawn else super().number(name)

    def row(self, at: int) -> Values:
        return Values({**self, **{name: float(x[at]) for name, x in self._drawn.items()}})


class Yearly(NamedTuple):
    """For the whole water body."""

    #: By row and year, past the turbines.
    escapement_kg: Floats
    #: By year, gear and stage, in the first row.
    catch_kg: Floats


class Ensemble:
    """Safe to share between threads. Without ``with_catch`` it is quicker, and gives no catch."""

    def __init__(self, life: Life, recorded_years: int, with_catch: bool = True) -> None:
        self._with_catch = with_catch
        self._life, self._ages, self._recorded_years = life, life.tables, recorded_years
        self._pasts = Memo[Stock](_PASTS_KEPT)
        self._simulations = Memo[Yearly](_SIMULATIONS_KEPT)

    def yearly(
        self, setting: Setting, values: DrawnValues, wild_kg: Floats | None = None
    ) -> Yearly:
        """``wild_kg``, by row and year with the lead years, replaces the setting's."""
        schedule = setting.schedule
        recruits_ha = setting.arriving_ha(values, wild_kg)
        settled = np.atleast_2d(curves.settlers_ha(values, recruits_ha))
        count = max(len(settled), values.count)
        males = curves.male_share(values, settled)
        settlers = np.empty((settled.shape[1], 2, count))
        settlers[:, 0], settlers[:, 1] = (settled * (1 - males)).T, (settled * males).T

        openings, gates = np.unique(schedule.gates.ravel(), return_inverse=True)
        leaving, rates = np.empty((len(openings), count)), np.empty((3, count))
        leaving[:] = np.atleast_2d(curves.leaving_share(values, openings)).T
        rates[0] = np.ravel(values.number(MORTALITY_FACTOR))
        rates[1:] = curves.catchability(values).reshape(2, -1)
        pressure = Pressure(
            self._life.silvering_months,
            schedule.net_days.reshape(*setting.nets.shape, 2),
            setting.nets,
            setting.selectivity,
            gates,
            leaving,
            rates,
        )
        left_kg, catch_kg = self._per_hectare(setting, pressure, settlers)
        shown, area_ha = slice(setting.lead_years, len(settlers)), values.number("area_ha")
        spared = schedule.turbine_survival[shown] ** values.number(TURBINE_FACTOR)
        return Yearly(left_kg[:, shown] * spared * area_ha, catch_kg[shown] * np.ravel(area_ha)[0])

    def _per_hectare(self, setting: Setting, pressure: Pressure, settlers: Floats) -> Yearly:
        schedule, ages, end = setting.schedule, self._ages, len(settlers)
        recorded = min(setting.lead_years + self._recorded_years, end)
        digest = sha1(pressure.rates.tobytes(), usedforsecurity=False)

        def key(years: slice) -> bytes:
            """A digest of everything that affects these years and those digested before."""
            for yearly in (settlers, schedule.net_days, schedule.mesh_mm, schedule.minimum_mm):
                digest.update(yearly[years].tobytes())
            used, gates = np.unique(pressure.gates.reshape(-1, 12)[years], return_inverse=True)
            digest.update(gates.tobytes() + pressure.leaving[used].tobytes())
            return digest.digest()

        past_key, whole_key = key(slice(recorded)), key(slice(recorded, end))
        # Eels that turn silver from this year on may still be waiting when the future begins.
        resume = max(recorded - yearly_kernel.reach_years(ages) + 1, 0)

        def simulate_past() -> Stock:
            stock = yearly_kernel.empty(ages, pressure)
            yearly_kernel.advance(ages, pressure, settlers, stock, range(resume), self._with_catch)
            return Stock(stock.yellow, stock.left_kg[:recorded], stock.catch_kg[:recorded])

        def simulate() -> Yearly:
            stock = yearly_kernel.empty(ages, pressure)
            for now, then in zip(stock, self._pasts.get(past_key, simulate_past), strict=True):
                now[: len(then)] = then
            yearly_kernel.advance(
                ages, pressure, settlers, stock, range(resume, end), self._with_catch
            )
            return Yearly(stock.left_kg.T, stock.catch_kg)

        return self._simulations.get(whole_key, simulate)
