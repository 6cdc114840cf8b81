"""The water that impassable dams keep young eels from, and what reopening it would give."""

import numpy as np

from eeldesk.core.arrays import Floats, Integers, Years
from eeldesk.models.river.model.network import SEA, Network


def nearest_water_below(network: Network, area_ha: Floats) -> Integers:
    """For each dam, the nearest one at or below it with water that eels reach today, or the sea.

    ``area_ha`` is that for which each dam is the first, then that with no dam.
    """
    found = np.full(len(area_ha), SEA)
    for dam in network.upwards:
        found[dam] = dam if area_ha[dam] > 0 else found[network.below[dam]]
    return found[:-1]


def reopened_production(lost_ha: Floats, below_kg: Floats, below_ha: Floats) -> Floats:
    """Equation M5, [dam, row]: lost water takes the density of the reach below."""
    return below_kg * (lost_ha / below_ha)[:, None]


def matured(by_age: Floats, years_since: Years) -> Floats:
    """Equation M6: the share of its full production that reopened water gives.

    ``by_age`` is the share of the silver eels that arrived 0, 1, 2… years before.
    """
    found: Floats = np.r_[0, np.cumsum(by_age)][np.clip(years_since + 1, 0, len(by_age))]
    return found
