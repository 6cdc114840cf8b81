"""How a zone's glass eels are shared among its catchments."""

import math

from eeldesk.models.recruitment.model.terms.data import (
    BETA,
    LOCAL_LOG_SD,
    LOG_LOCAL_SD,
    Data,
    compiled,
    look_up,
)


@compiled
def levels(d: Data) -> float:
    """Equations 3 and 7: fill ``level`` and ``weights``. Gives the prior of the local effects."""
    setup, value, sites, zones = d.setup[0], d.value, len(d.sites), len(d.weights)
    variance = math.exp(2 * value[LOG_LOCAL_SD]) if setup.local else 0.0
    surprise = (value[LOG_LOCAL_SD] - setup.local_log_median) / LOCAL_LOG_SD
    density = -(surprise**2) / 2
    d.slope[LOG_LOCAL_SD] -= surprise / LOCAL_LOG_SD
    for z in range(zones):
        log_sum, d.weights[z, 2] = look_up(d.curves, z, value[BETA])
        d.weights[z, 0] = d.weights[z, 1] = math.exp(log_sum + variance / 2)
    for c in range(sites):
        site = d.sites[c]
        log_weight = value[BETA] * site.log_area
        if site.slot >= 0:
            effect, spread = value[site.slot], variance + site.variance
            log_weight += effect
            density -= (effect**2 / spread + math.log(spread)) / 2
            d.slope[site.slot] -= effect / spread
            d.slope[LOG_LOCAL_SD] += (effect**2 / spread - 1) * variance / spread
        d.weights[site.zone, 0] += math.exp(log_weight)
        d.level[c], d.level_slope[c] = value[setup.first_zone + site.zone] + log_weight, 0.0
    for z in range(zones):
        d.weights[z, 1] /= d.weights[z, 0]
        d.weights[z, 0] = math.log(d.weights[z, 0])
        d.level[sites + z] = value[setup.first_zone + z] + d.weights[z, 0]
        d.level_slope[sites + z] = 0.0
    return density


@compiled
def levels_back(d: Data) -> None:
    setup, slope, sites = d.setup[0], d.slope, len(d.sites)
    variance = math.exp(2 * d.value[LOG_LOCAL_SD]) if setup.local else 0.0
    for z in range(len(d.weights)):
        pull = d.level_slope[sites + z]
        slope[setup.first_zone + z] += pull
        slope[BETA] += pull * d.weights[z, 1] * d.weights[z, 2]
        slope[LOG_LOCAL_SD] += pull * d.weights[z, 1] * variance
    for c in range(sites):
        site = d.sites[c]
        zone = sites + site.zone
        pull = d.level_slope[c] + d.level_slope[zone] * math.exp(d.level[c] - d.level[zone])
        slope[setup.first_zone + site.zone] += d.level_slope[c]
        slope[BETA] += pull * site.log_area
        if site.slot >= 0:
            slope[site.slot] += pull
