"""One simulation month by month: glass eels settle, grow, are fished, silver and leave."""

from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Years
from eeldesk.core.parameters import Values
from eeldesk.models.demography.model import curves, kernel
from eeldesk.models.demography.model.kernel import MASS, Drivers, Lens, Tallies
from eeldesk.models.demography.model.life import Life

#: The width of the length bins of a size structure.
BIN_MM = 25
#: The names of the factors by which a draw multiplies natural and turbine mortality.
MORTALITY_FACTOR, TURBINE_FACTOR = "mortality_factor", "turbine_factor"
#: The same, for the mass of glass eels stocked.
STOCKING_FACTOR = "stocking_factor"


@dataclass(kw_only=True)
class Schedule:
    """The human impacts on a water body. The first axis of every array is the year."""

    #: Standard net-days by year, month, gear and stage.
    net_days: Floats
    #: By year and gear.
    mesh_mm: Floats
    minimum_mm: Floats
    #: By year and month. Infinite where nothing holds the eels back.
    gates: Floats
    turbine_survival: Floats
    stocked_kg: Floats
    recruitment_factor: Floats
    #: The years in which settlement is at its upper limit.
    saturated: Flags


@dataclass(frozen=True)
class Setting:
    """Everything that a simulation needs but the values that are fitted or drawn.

    Its arrays start `lead_years` before the first of ``years``.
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
    def lead_years(self) -> int:
        return len(self.schedule.stocked_kg) - len(self.years)

    @property
    def recruits_ha(self) -> Floats:
        """Over ``years`` alone, under the water body's own values."""
        return self.arriving_ha(self.values)[-len(self.years) :]

    def arriving_ha(self, values: Values, wild_kg: Floats | None = None) -> Floats:
        """The glass eels per hectare: infinite where settlement is at its upper limit."""
        schedule, wild_kg = self.schedule, self.wild_kg if wild_kg is None else wild_kg
        stocking = values.number(STOCKING_FACTOR) if STOCKING_FACTOR in values else 1.0
        kg = wild_kg * schedule.recruitment_factor + schedule.stocked_kg * stocking
        recruits_ha = 1000 * kg / values.number("glass_eel_mass_g") / values.number("area_ha")
        return np.where(schedule.saturated, np.inf, recruits_ha)


@dataclass(frozen=True)
class Simulation:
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


def simulate(
    life: Life,
    setting: Setting,
    values: Values,
    lens: Lens | None,
    wild_kg: Floats | None,
) -> Simulation:
    """``wild_kg``, lead years included, replaces the glass eels of the setting."""
    schedule, ages = setting.schedule, life.tables
    if (factor := values.get(MORTALITY_FACTOR, 1)) != 1:
        mortality = ages.mortality * np.array(factor)
        ages = ages._replace(mortality=mortality, survival=np.exp(-mortality))
    recruits_ha = setting.arriving_ha(values, wild_kg)
    settlers_ha = curves.settlers_ha(values, recruits_ha)
    males = curves.male_share(values, settlers_ha)
    drivers = Drivers(
        settlers=np.stack([settlers_ha * (1 - males), settlers_ha * males], axis=1),
        silvering=life.silvering_months,
        fishing=(schedule.net_days * curves.catchability(values)).reshape(*setting.nets.shape, 2),
        nets=setting.nets,
        selectivity=setting.selectivity,
        leaving=curves.leaving_share(values, schedule.gates.ravel()),
    )
    shown = slice(setting.lead_years, None)
    tallies = Tallies(*(x[12 * shown.start :] for x in kernel.simulate(ages, drivers, lens)))
    spared = schedule.turbine_survival[shown] ** np.array(values.get(TURBINE_FACTOR, 1))
    escaped = tallies.left * np.repeat(spared, 12)[:, None, None]
    return Simulation(
        setting.years, recruits_ha[shown], settlers_ha[shown], males[shown], tallies, escaped
    )
