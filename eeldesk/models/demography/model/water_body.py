"""A water body ready to simulate, and the course that its stock takes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.scenarios import Measure
from eeldesk.models import registry
from eeldesk.models.demography.inputs import camargue
from eeldesk.models.demography.inputs.arrivals import projected, read_arrivals
from eeldesk.models.demography.inputs.fitted_parameters import read_draws
from eeldesk.models.demography.inputs.history import read_history
from eeldesk.models.demography.model import curves, kernel
from eeldesk.models.demography.model.kernel import MASS, Drivers, Lens, Tallies
from eeldesk.models.demography.model.life import Life, Net
from eeldesk.models.demography.model.schedule import Schedule

#: The width of the length bins of a size structure.
BIN_MM = 25


@dataclass(frozen=True)
class Setting:
    """Everything that a simulation needs but the seven parameters that calibration can fit."""

    years: Years
    #: Infinite where settlement is at its upper limit.
    recruits_ha: Floats
    schedule: Schedule
    nets: kernel.Integers
    selectivity: Floats


@dataclass(frozen=True)
class Course:
    """One simulation, per hectare."""

    years: Years
    recruits_ha: Floats
    settlers_ha: Floats
    male_share: Floats
    tallies: Tallies
    #: What gets past the turbines: by month and class, number then kilograms.
    escaped: Floats

    @property
    def escapement_kg_ha(self) -> Floats:
        return by_year(self.escaped[..., MASS]).sum(axis=1)


def by_year(monthly: Floats) -> Floats:
    return monthly.reshape(len(monthly) // 12, 12, *monthly.shape[1:]).sum(axis=1)


class WaterBody:
    """Read once from checked inputs; may raise `InputError`. Safe to share between threads."""

    def __init__(self, inputs: Inputs) -> None:
        self.values = inputs.values
        self.arrivals = read_arrivals(inputs)
        first, self.last_recorded = (int(year) for year in self.arrivals.years[[0, -1]])
        self.last_year = max(self.last_recorded, int(self.values.optional("project_to_year") or 0))
        tables = [inputs.tables[n] for n in ("effort", "gates", "stocking") if n in inputs.tables]
        latest = np.nanmax(
            np.concatenate([[self.last_recorded], *(t.numbers("year") for t in tables)])
        )
        self.history = read_history(inputs, np.arange(first, int(latest) + 2), self.last_recorded)
        self.life = Life(self.values)
        self.draws, draw_notices = read_draws(inputs)
        self.notices = (*self.arrivals.notices, *self.history.notices, *draw_notices)

    def years(self, last_year: int | None = None) -> Years:
        return np.arange(self.arrivals.years[0], (last_year or self.last_year) + 1)

    def natural_kg(self, last_year: int | None = None) -> Floats:
        """The glass eels of each year, were none lost in a linked estuary."""
        return projected(self.arrivals.natural_kg, len(self.years(last_year)), self.values)

    def delivered_kg(self, last_year: int | None = None) -> Floats:
        survival = np.interp(self.years(last_year), self.arrivals.years, self.arrivals.survival)
        return self.natural_kg(last_year) * survival

    def setting(
        self,
        measures: Sequence[Measure] = (),
        last_year: int | None = None,
        *,
        glass_eels_kg: Floats | None = None,
        fishing: bool = True,
        other_impacts: bool = True,
        stocking: bool = True,
        pristine: bool = False,
    ) -> Setting:
        """The arguments are those of `link.Chain.outcome`."""
        years = self.years(last_year)
        schedule = Schedule(self.history, self.values, years, measures)
        if not fishing:
            schedule.net_days[:] = 0
        if not other_impacts:
            schedule.gates[:], schedule.turbine_survival[:] = np.inf, 1
        wild_kg = self.delivered_kg(last_year) if glass_eels_kg is None else glass_eels_kg
        kg = wild_kg * schedule.recruitment_factor + schedule.stocked_kg * stocking
        recruits_ha = (
            1000 * kg / self.values.number("glass_eel_mass_g") / self.values.number("area_ha")
        )
        recruits_ha[schedule.saturated | pristine] = np.inf

        used: dict[Net, int] = {}
        pairs = zip(
            schedule.mesh_mm.ravel().tolist(), schedule.minimum_mm.ravel().tolist(), strict=True
        )
        nets = np.array([used.setdefault(net, len(used)) for net in pairs], dtype=np.int64)
        selectivity = np.array([self.life.selectivity(net) for net in used])
        return Setting(
            years=years,
            recruits_ha=recruits_ha,
            schedule=schedule,
            nets=np.repeat(nets.reshape(schedule.mesh_mm.shape), 12, axis=0),
            selectivity=selectivity.reshape(len(used), *self.life.length_mm.shape),
        )

    def best(self) -> Setting:
        """The actual recruitment, with no human impact and no stocking."""
        return self.setting(
            glass_eels_kg=self.natural_kg(), fishing=False, other_impacts=False, stocking=False
        )

    def pristine(self, last_year: int | None = None) -> Setting:
        return self.setting((), last_year, fishing=False, other_impacts=False, pristine=True)

    def simulate(
        self, setting: Setting, values: Values | None = None, lens: Lens | None = None
    ) -> Course:
        """``values`` may differ from the water body's own in the seven fittable parameters only."""
        values, schedule = values or self.values, setting.schedule
        settlers_ha = curves.settlers_ha(values, setting.recruits_ha)
        males = curves.male_share(values, settlers_ha)
        drivers = Drivers(
            settlers=np.stack([settlers_ha * (1 - males), settlers_ha * males], axis=1),
            silvering=self.life.silvering_months,
            fishing=(schedule.net_days * curves.catchability(values)).reshape(
                *setting.nets.shape, 2
            ),
            nets=setting.nets,
            selectivity=setting.selectivity,
            leaving=curves.leaving_share(values, schedule.gates.ravel()),
        )
        tallies = kernel.simulate(self.life.tables, drivers, lens)
        escaped = tallies.left * np.repeat(schedule.turbine_survival, 12)[:, None, None]
        return Course(setting.years, setting.recruits_ha, settlers_ha, males, tallies, escaped)

    def stock_lens(self) -> Lens:
        """The whole stock by length, at each month's end."""
        length_mm = self.life.length_mm
        bins = (length_mm // BIN_MM).astype(np.int64)
        return Lens(int(bins.max()) + 1, bins, np.ones_like(length_mm), mean=False)


def warm_up() -> None:
    water = WaterBody(registry.kind("demography").inputs(tables=camargue.TABLES))
    water.simulate(water.setting())
