"""The silver eels that a cohort would give if one year's conditions lasted all its life."""

import numpy as np

from eeldesk.core.arrays import Floats, Integers
from eeldesk.models.demography.model import curves, kernel
from eeldesk.models.demography.model.life import Life
from eeldesk.models.demography.model.simulation import Setting


def survival_by_number(life: Life, setting: Setting) -> Floats:
    """Eq. 20, [2, year]: the share of silver eels left by fishing, then by gates and turbines too.

    The kernel starts from the yellow eels that endless years like its first would leave. It
    therefore runs only until the silver eels that wait have built up as well.
    """
    schedule, values = setting.schedule, setting.values
    years = 2 + -(-life.tables.longest_wait // 12)
    known: dict[bytes, Floats] = {}

    def silver_by_sex(fishing: Floats, nets: Integers, leaving: Floats) -> Floats:
        """From one settler of each sex, so that years with the same conditions share the result."""
        key = leaving.tobytes() + (fishing.tobytes() + nets.tobytes() if fishing.any() else b"")
        if key not in known:
            drivers = kernel.Drivers(
                settlers=np.ones((years, 2)),
                silvering=life.silvering_months,
                fishing=np.tile(fishing, (years, 1, 1)),
                nets=np.tile(nets, (years, 1)),
                selectivity=setting.selectivity,
                leaving=np.tile(leaving, years),
            )
            left = kernel.simulate(life.tables, drivers).left
            known[key] = left[-12:, kernel.SF :, kernel.NUMBER].sum(axis=0)
        return known[key]

    males = curves.male_share(values, curves.settlers_ha(values, setting.arriving_ha(values)))
    catchability, no_gates, shares = curves.catchability(values), np.ones(12), []
    for at in range(setting.lead_years, len(males)):
        fishing, nets = schedule.net_days[at] * catchability, setting.nets[12 * at : 12 * at + 12]
        gates = curves.leaving_share(values, schedule.gates[at])
        untouched, after_fishing, after_gates = (
            silver_by_sex(rates, nets, leaving) @ [1 - males[at], males[at]]
            for rates, leaving in ((0 * fishing, no_gates), (fishing, no_gates), (fishing, gates))
        )
        after_all = after_gates * schedule.turbine_survival[at]
        shares.append((after_fishing / untouched, after_all / untouched))
    return np.transpose(shares)
