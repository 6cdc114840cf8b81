"""A water body ready to simulate, and the course that its stock takes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.scenarios import Measure
from eeldesk.models import registry
from eeldesk.models.demography.inputs import camargue
from eeldesk.models.demography.inputs.arrivals import preceded, projected, read_arrivals
from eeldesk.models.demography.inputs.fitted_parameters import read_draws
from eeldesk.models.demography.inputs.history import read_history
from eeldesk.models.demography.model import curves, kernel, yearly_kernel
from eeldesk.models.demography.model.kernel import MASS, Drivers, Lens, Tallies
from eeldesk.models.demography.model.life import Life, Net
from eeldesk.models.demography.model.schedule import Schedule, in_the_data

#: The width of the length bins of a size structure.
BIN_MM = 25
#: Values that only a draw has: they multiply the rates of natural and of turbine mortality.
MORTALITY_FACTOR, TURBINE_FACTOR = "mortality_factor", "turbine_factor"


@dataclass(frozen=True)
class Setting:
    """Everything that a simulation needs but the values that are fitted or drawn.

    Its arrays start `WaterBody.lead_years` before the first of ``years``.
    """

    years: Years
    values: Values
    #: The glass eels that come from the sea, before any measure.
    wild_kg: Floats
    schedule: Schedule
    #: By month and gear.
    nets: kernel.Integers
    selectivity: Floats

    @property
    def recruits_ha(self) -> Floats:
        """Over ``years`` alone, under the water body's own values."""
        return self.arriving_ha(self.values)[-len(self.years) :]

    def arriving_ha(self, values: Values, wild_kg: Floats | None = None) -> Floats:
        """Infinite where settlement is at its upper limit."""
        schedule, wild_kg = self.schedule, self.wild_kg if wild_kg is None else wild_kg
        kg = wild_kg * schedule.recruitment_factor + schedule.stocked_kg
        recruits_ha = 1000 * kg / values.number("glass_eel_mass_g") / values.number("area_ha")
        return np.where(schedule.saturated, np.inf, recruits_ha)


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
        dated = np.concatenate([[first, self.last_recorded], *(t.numbers("year") for t in tables)])
        waiting = math.ceil(self.values.number("longest_wait_months") / 12) + 1
        #: Simulated before the series and never shown: the years that other tables tell of, and
        #: those in which silver eels gather. The kernel starts full of yellow eels.
        self.lead_years = first - int(np.nanmin(dated)) + waiting
        told = np.arange(first - self.lead_years, int(np.nanmax(dated)) + 2)
        self.history = read_history(inputs, told, self.arrivals.years)
        self.life = Life(self.values)
        self.draws, draw_notices = read_draws(inputs)
        self.notices = (*self.arrivals.notices, *self.history.notices, *draw_notices)

    def years(self, last_year: int | None = None) -> Years:
        return np.arange(self.arrivals.years[0], (last_year or self.last_year) + 1)

    def natural_kg(self, last_year: int | None = None) -> Floats:
        """The glass eels of each year, were none lost in a linked estuary."""
        return projected(self.arrivals.natural_kg, len(self.years(last_year)), self.values)

    def survival(self, last_year: int | None = None) -> Floats:
        """The share of them that a linked estuary lets through."""
        return np.interp(self.years(last_year), self.arrivals.years, self.arrivals.survival)

    def delivered_kg(self, last_year: int | None = None) -> Floats:
        return self.natural_kg(last_year) * self.survival(last_year)

    def not_in_the_data(
        self, measures: Sequence[Measure], present: int | None = None
    ) -> list[Measure]:
        """Those that the tables do not hold yet. A basin gives its year, and has no "what if"."""
        if present is None and self.values["past_measures"] == "what_if":
            return list(measures)
        year = present or self.last_recorded
        return [each for each in measures if not in_the_data(each, self.history, year)]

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
        schedule = Schedule(
            self.history,
            self.values,
            np.arange(years[0] - self.lead_years, years[-1] + 1),
            measures,
        )
        if not fishing:
            schedule.net_days[:] = 0
        if not other_impacts:
            schedule.gates[:], schedule.turbine_survival[:] = np.inf, 1
        if not stocking:
            schedule.stocked_kg[:] = 0
        schedule.saturated |= pristine
        wild_kg = self.delivered_kg(last_year) if glass_eels_kg is None else glass_eels_kg
        used: dict[Net, int] = {}
        pairs = zip(
            schedule.mesh_mm.ravel().tolist(), schedule.minimum_mm.ravel().tolist(), strict=True
        )
        nets = np.array([used.setdefault(net, len(used)) for net in pairs], dtype=np.int64)
        selectivity = np.array([self.life.selectivity(net) for net in used])
        return Setting(
            years=years,
            values=self.values,
            wild_kg=self.led(wild_kg),
            schedule=schedule,
            nets=np.repeat(nets.reshape(schedule.mesh_mm.shape), 12, axis=0),
            selectivity=selectivity.reshape(len(used), *self.life.length_mm.shape),
        )

    def led(self, wild_kg: Floats) -> Floats:
        """Glass eels by year, with the lead years in front. A projection never sets their level."""
        recorded = len(self.arrivals.years)
        before = preceded(wild_kg[..., :recorded], self.lead_years)
        return np.concatenate([before, wild_kg[..., recorded:]], axis=-1)

    def untouched(self, last_year: int | None = None, measures: Sequence[Measure] = ()) -> Setting:
        """The actual recruitment, with no human impact and no stocking."""
        return self.setting(
            measures,
            last_year,
            glass_eels_kg=self.natural_kg(last_year),
            fishing=False,
            other_impacts=False,
            stocking=False,
        )

    def best(self) -> Setting:
        return self.untouched()

    def pristine(self, last_year: int | None = None) -> Setting:
        return self.setting((), last_year, fishing=False, other_impacts=False, pristine=True)

    def simulate(
        self,
        setting: Setting,
        values: Values | None = None,
        lens: Lens | None = None,
        wild_kg: Floats | None = None,
    ) -> Course:
        """``values`` may differ from the water body's own only in those fitted or drawn.

        ``wild_kg`` replaces the setting's, over its years.
        """
        values, schedule, ages = values or self.values, setting.schedule, self.life.tables
        if (deadlier := values.get(MORTALITY_FACTOR, 1)) != 1:
            mortality = ages.mortality * np.array(deadlier)
            ages = ages._replace(mortality=mortality, survival=np.exp(-mortality))
        recruits_ha = setting.arriving_ha(values, None if wild_kg is None else self.led(wild_kg))
        settlers_ha = curves.settlers_ha(values, recruits_ha)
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
        shown = slice(self.lead_years, None)
        tallies = Tallies(*(x[12 * shown.start :] for x in kernel.simulate(ages, drivers, lens)))
        spared = schedule.turbine_survival[shown] ** np.array(values.get(TURBINE_FACTOR, 1))
        escaped = tallies.left * np.repeat(spared, 12)[:, None, None]
        return Course(
            setting.years, recruits_ha[shown], settlers_ha[shown], males[shown], tallies, escaped
        )

    def stock_lens(self) -> Lens:
        """The whole stock by length, at each month's end."""
        length_mm = self.life.length_mm
        bins = (length_mm // BIN_MM).astype(np.int64)
        return Lens(int(bins.max()) + 1, bins, np.ones_like(length_mm), mean=False)


def warm_up() -> None:
    water = WaterBody(registry.kind("demography").inputs(tables=camargue.TABLES))
    water.simulate(water.setting())
    yearly_kernel.warm_up(water.life.tables)
