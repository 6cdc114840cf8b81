"""The silver eels that a cohort would give if one year's conditions lasted all its life."""

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.parameters import Values
from eeldesk.models.demography.model import curves, kernel
from eeldesk.models.demography.model.life import Life
from eeldesk.models.demography.model.simulation import Setting


def survival_by_number(life: Life, setting: Setting, year: int) -> tuple[float, float]:
    """The share of the silver eels left by fishing alone, then by gates and turbines too.

    The kernel starts from the yellow eels that endless years like its first would leave. It
    therefore runs only until the silver eels that wait have built up as well.
    """
    at = setting.lead_years + year - int(setting.years[0])
    schedule, values = setting.schedule, setting.values
    years = 2 + -(-life.tables.longest_wait // 12)
    fishing = schedule.net_days[at] * curves.catchability(values)
    males = _male_share(setting, values, at)
    fished = kernel.Drivers(
        settlers=np.tile([1 - males, males], (years, 1)),
        silvering=life.silvering_months,
        fishing=np.tile(fishing, (years, 1, 1)),
        nets=np.tile(setting.nets[12 * at : 12 * at + 12], (years, 1)),
        selectivity=setting.selectivity,
        leaving=np.ones(12 * years),
    )
    gated: Floats = np.tile(curves.leaving_share(values, schedule.gates[at]), years)

    def leaving(drivers: kernel.Drivers) -> float:
        return float(kernel.simulate(life.tables, drivers).left[-12:, :, kernel.NUMBER].sum())

    untouched = leaving(fished._replace(fishing=0 * fished.fishing))
    after_fishing = leaving(fished) if fishing.any() else untouched
    after_gates = leaving(fished._replace(leaving=gated)) if (gated < 1).any() else after_fishing
    return after_fishing / untouched, after_gates * schedule.turbine_survival[at] / untouched


def _male_share(setting: Setting, values: Values, at: int) -> float:
    """Among the eels that settle in that year."""
    settlers_ha = curves.settlers_ha(values, setting.arriving_ha(values)[at : at + 1])
    return float(curves.male_share(values, settlers_ha)[0])
