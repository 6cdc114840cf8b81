"""How the total and the shares of the zones change from year to year."""

import math
from typing import Any

from eeldesk.models.recruitment.model.terms.data import (
    VAGUE,
    compiled,
)


@compiled
def walk(total: Any, slope: Any) -> float:
    """Equation 4, with its variance integrated out."""
    rate, shape = VAGUE, VAGUE + (len(total) - 1) / 2
    for t in range(1, len(total)):
        rate += (total[t] - total[t - 1]) ** 2 / 2
    for t in range(1, len(total)):
        pull = shape / rate * (total[t] - total[t - 1])
        slope[t] -= pull
        slope[t - 1] += pull
    return -shape * math.log(rate)


@compiled
def drift(steadiness: Any, trends: Any, pulls: Any) -> float:
    """Equation 9, the walk of the shares. Only steps apart from the common one count."""
    density, zones, total = 0.0, len(trends), 0.0
    for z in range(zones):
        total += steadiness[z]
    for t in range(1, trends.shape[1]):
        common = 0.0
        for z in range(zones):
            common += steadiness[z] * (trends[z, t] - trends[z, t - 1]) / total
        for z in range(zones):
            step = trends[z, t] - trends[z, t - 1] - common
            density -= steadiness[z] * step * step / 2
            pulls[z, t] -= steadiness[z] * step
            pulls[z, t - 1] += steadiness[z] * step
    return density
