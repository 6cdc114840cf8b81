"""A water body as read from its inputs, which sets up its simulations."""

import math
from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.scenarios import Measure
from eeldesk.models.demography.inputs.arrivals import preceded, projected, read_arrivals
from eeldesk.models.demography.inputs.fitted_parameters import read_draws
from eeldesk.models.demography.inputs.history import read_history
from eeldesk.models.demography.inputs.schedule import in_the_data, read_schedule
from eeldesk.models.demography.model.kernel import Lens
from eeldesk.models.demography.model.life import Life, Net
from eeldesk.models.demography.model.simulation import (
    BIN_MM,
    Setting,
    Simulation,
    simulate,
)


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
        #: The years simulated before the recruitment series, and never shown. They cover
        #: earlier years in the other tables, and give silver eels time to gather, since the kernel
        #: starts with yellow eels only.
        self.lead_years = first - int(np.nanmin(dated)) + waiting
        simulated_years = np.arange(first - self.lead_years, int(np.nanmax(dated)) + 2)
        self.history = read_history(inputs, simulated_years, self.arrivals.years)
        self.life = Life(self.values)
        self.draws, draw_notices = read_draws(inputs)
        self.notices = (*self.arrivals.notices, *self.history.notices, *draw_notices)

    def years(self, last_year: int | None = None) -> Years:
        return np.arange(self.arrivals.years[0], (last_year or self.last_year) + 1)

    def natural_kg(self, last_year: int | None = None) -> Floats:
        """The glass eels of each year, before any loss in a linked estuary."""
        return projected(self.arrivals.natural_kg, len(self.years(last_year)), self.values)

    def survival(self, last_year: int | None = None) -> Floats:
        """The share of the glass eels that a linked estuary lets through."""
        return np.interp(self.years(last_year), self.arrivals.years, self.arrivals.survival)

    def delivered_kg(self, last_year: int | None = None) -> Floats:
        return self.natural_kg(last_year) * self.survival(last_year)

    def not_in_the_data(
        self, measures: Sequence[Measure], present: int | None = None
    ) -> list[Measure]:
        """The measures whose effect the tables do not show yet.

        A basin passes its own year as ``present``, which overrides the "what if" setting.
        """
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
        turbines: bool = True,
    ) -> Setting:
        """The arguments are those of `link.Chain.outcome`. ``turbines=False`` keeps the gates."""
        years = self.years(last_year)
        schedule = read_schedule(
            self.history,
            self.values,
            np.arange(years[0] - self.lead_years, years[-1] + 1),
            measures,
        )
        if not fishing:
            schedule.net_days[:] = 0
        if not other_impacts:
            schedule.gates[:] = np.inf
        if not (other_impacts and turbines):
            schedule.turbine_survival[:] = 1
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
            wild_kg=self.with_lead_years(wild_kg),
            schedule=schedule,
            nets=np.repeat(nets.reshape(schedule.mesh_mm.shape), 12, axis=0),
            selectivity=selectivity.reshape(len(used), *self.life.length_mm.shape),
        )

    def with_lead_years(self, wild_kg: Floats) -> Floats:
        """Glass eels by year, preceded by lead years whose level comes from the recorded years."""
        recorded = len(self.arrivals.years)
        before = preceded(wild_kg[..., :recorded], self.lead_years)
        return np.concatenate([before, wild_kg[..., recorded:]], axis=-1)

    #: Its name in version 1.1.0.
    led = with_lead_years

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
    ) -> Simulation:
        """``values`` may differ from the water body's own only in those fitted or drawn.

        ``wild_kg`` replaces the setting's, over its years.
        """
        if wild_kg is not None:
            wild_kg = self.with_lead_years(wild_kg)
        return simulate(self.life, setting, values or self.values, lens, wild_kg)

    def stock_lens(self) -> Lens:
        """The lens that tallies the whole stock by length, at each month's end."""
        length_mm = self.life.length_mm
        bins = (length_mm // BIN_MM).astype(np.int64)
        return Lens(int(bins.max()) + 1, bins, np.ones_like(length_mm), mean=False)
