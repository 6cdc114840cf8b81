"""From the sampler's position to the model's parameters and back, with the bounded priors."""

import math
from typing import Any

from eeldesk.models.recruitment.model.terms.data import (
    BETA,
    LOG_LOCAL_SD,
    Data,
    compiled,
)

#: How sharply `confine` turns at a bound.
SHARPNESS = 4.0


@compiled
def confine(x: float, low: float, high: float) -> tuple[float, float, float, float]:
    """A map of the real line into (low, high) that leaves the inside almost unmoved.

    Gives the value, its slope, the log of that slope up to a constant, and the slope of that log.
    A derived quantity thus keeps its exact uniform prior, with no wall for the sampler to hit.
    """
    above, below = SHARPNESS * (x - high), SHARPNESS * (low - x)
    over, under = math.exp(-abs(above)), math.exp(-abs(below))
    excess, lack = max(above, 0.0) + math.log1p(over), max(below, 0.0) + math.log1p(under)
    out_high = (1.0 if above > 0 else over) / (1 + over)
    out_low = (1.0 if below > 0 else under) / (1 + under)
    value = x + (lack - excess) / SHARPNESS
    return value, 1 - out_high - out_low, -excess - lack, SHARPNESS * (out_low - out_high)


@compiled
def _prior_of_beta(d: Data) -> float:
    """A beta distribution between the bounds of β. With both shapes at 1 it is uniform."""
    limits = d.bounded[BETA]
    if limits.a == 1 and limits.b == 1:
        return 0.0
    above, below = d.value[BETA] - limits.low, limits.high - d.value[BETA]
    d.slope[BETA] += (limits.a - 1) / above - (limits.b - 1) / below
    return (limits.a - 1) * math.log(above) + (limits.b - 1) * math.log(below)


@compiled
def to_natural(d: Data, x: Any) -> float:
    """Fill ``value`` from a position. Gives the priors that bear on one coordinate alone."""
    setup, value, slope, size = d.setup[0], d.value, d.slope, len(x)
    count, years = d.waves.shape
    density = 0.0
    for i in range(len(value)):
        value[i], slope[i] = (x[i] + d.centre[i] if i < size else 0.0), 0.0
    for i in range(len(d.bounded)):
        limits, odds = d.bounded[i], math.exp(-abs(value[i]))
        density -= abs(value[i]) + 2 * math.log1p(odds)
        share = (1.0 if value[i] > 0 else odds) / (1 + odds)
        value[i] = limits.low + (limits.high - limits.low) * share
        if i > LOG_LOCAL_SD:
            caught, value[i] = value[i], math.log(value[i])
            density += (limits.a - 1) * value[i] + (limits.b - 1) * math.log1p(-caught)
            slope[i] = limits.a - 1 - (limits.b - 1) * caught / (1 - caught)
    if d.bounded[BETA].high > d.bounded[BETA].low:
        density += _prior_of_beta(d)
    for trend in range(len(d.trends)):
        for wave in range(count):
            height = value[setup.first_wave + trend * count + wave]
            for t in range(years):
                d.trends[trend, t] += height * d.waves[wave, t]
    for shift in d.shifts:
        value[shift.target] += shift.weight * value[shift.source]
    return density


@compiled
def to_gradient(d: Data, x: Any, gradient: Any) -> None:
    """Carry ``slope`` back through `to_natural`."""
    slope, size = d.slope, len(x)
    count, years = d.waves.shape
    for i in range(len(d.shifts) - 1, -1, -1):
        shift = d.shifts[i]
        slope[shift.source] += shift.weight * slope[shift.target]
    for trend in range(len(d.trends)):
        by_wave = slope[d.setup[0].first_wave + trend * count :]
        for t in range(years):
            pull = d.pulls[trend, t]
            for wave in range(count):
                by_wave[wave] += pull * d.waves_by_year[t, wave]
    for i in range(size):
        gradient[i] = slope[i]
    for i in range(len(d.bounded)):
        limits, share = d.bounded[i], 1 / (1 + math.exp(-x[i] - d.centre[i]))
        stretch = (limits.high - limits.low) * share * (1 - share)
        if i > LOG_LOCAL_SD:
            stretch /= limits.low + (limits.high - limits.low) * share
        gradient[i] = slope[i] * stretch + 1 - 2 * share
