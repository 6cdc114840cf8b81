"""How the whole area's glass eels are shared among its zones."""

import math
from typing import Any

from eeldesk.models.recruitment.model.terms.data import (
    CONCENTRATION,
    ZONE_LOG_SD,
    Data,
    compiled,
    look_up,
)


@compiled
def dirichlet(d: Data, pulls: Any) -> float:
    """Table 1's prior on the first shares, among the zones that do not lean on the others."""
    zones, count, whole, log_shares = len(d.leans), 0, 0.0, 0.0
    for z in range(zones):
        if not d.leans[z]:
            count, whole = count + 1, whole + d.shares[0, z]
    if not count:
        return 0.0
    constant, rate = look_up(d.curves, zones, d.value[CONCENTRATION])
    alpha = d.value[CONCENTRATION] / count
    for z in range(zones):
        if not d.leans[z]:
            share = d.shares[0, z] / whole
            log_shares += math.log(share)
            d.level_slope[len(d.sites) + z] += alpha * (1 - count * share)
            pulls[min(z, len(pulls) - 1), 0] += alpha * (1 - count * share)
    d.slope[CONCENTRATION] += rate + log_shares / count
    return constant + alpha * log_shares


@compiled
def lean(d: Data) -> float:
    """Equation 8: the zones resemble one another.

    The log recruitment of a leaning zone, for each unit of weight, is normal around the mean of the
    zones that do not lean. If all lean, it is normal around a common mean with an unknown spread.
    """
    zones, first, leaning = len(d.leans), d.setup[0].first_zone, 0.0
    for z in range(zones):
        leaning += d.leans[z]
    everyone = leaning == zones
    sd = d.value[CONCENTRATION] if everyone else math.exp(d.setup[0].zone_log_median)
    anchors, mean, squares, total = zones if everyone else zones - leaning, 0.0, 0.0, 0.0
    for z in range(zones):
        if everyone or not d.leans[z]:
            mean += d.value[first + z] / anchors
    for z in range(zones):
        apart = d.leans[z] * (d.value[first + z] - mean) / sd
        d.slope[first + z] -= apart / sd
        squares, total = squares + apart * apart, total + apart
    if not everyone:
        for z in range(zones):
            d.slope[first + z] += (1 - d.leans[z]) * total / (sd * anchors)
        return -squares / 2
    surprise = (math.log(sd) - d.setup[0].zone_log_median) / ZONE_LOG_SD
    d.slope[CONCENTRATION] += (squares - zones - surprise / ZONE_LOG_SD) / sd
    return -(squares + surprise**2) / 2 - zones * math.log(sd)
