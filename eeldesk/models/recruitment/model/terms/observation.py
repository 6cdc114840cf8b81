"""How likely the series are, given the recruitment."""

import math
from typing import Any

from eeldesk.models.recruitment.model.terms.allocation import allocate, allocate_back
from eeldesk.models.recruitment.model.terms.coordinates import confine
from eeldesk.models.recruitment.model.terms.data import (
    VAGUE,
    Data,
    compiled,
    look_up,
)


@compiled
def factors(d: Data) -> float:
    """Fill ``fitted`` with each catchability or efficiency. Gives the prior on catchability."""
    density = 0.0
    for s in range(len(d.series)):
        series = d.series[s]
        factor, stretch, push = 0.0, 1.0, 0.0
        if series.relative:
            free = d.value[series.slot] - d.level[series.place]
            factor, stretch, log_stretch, push = confine(free, series.low, series.high)
            density += log_stretch
        elif series.slot >= 0:
            factor = d.value[series.slot]
        d.fitted[s, 0], d.fitted[s, 2], d.fitted[s, 3] = factor, stretch, push
    return density


@compiled
def _factor_back(d: Data, s: int, pull: float) -> None:
    series, carried = d.series[s], pull * d.fitted[s, 2] + d.fitted[s, 3]
    if series.relative:
        d.level_slope[series.place] -= carried
    if series.slot >= 0:
        d.slope[series.slot] += carried


@compiled
def observe(d: Data, trends: Any, pulls: Any) -> float:
    """Equations 5 and 6, without allocation noise."""
    density = 0.0
    for s in range(len(d.series)):
        series = d.series[s]
        level, factor = d.level[series.place], d.fitted[s, 0]
        squares = total = 0.0
        for o in range(series.start, series.stop):
            seen = d.observations[o]
            residual = seen.log_value - factor - level - trends[series.trend, seen.year]
            d.residual[o] = residual
            squares += residual * residual
            total += residual
        precision = series.precision
        if precision > 0:
            density -= (precision * squares + total) / 2
        else:
            spread = squares + 2 * VAGUE
            smooth, rate = look_up(d.curves, series.curve, math.log(spread))
            root = math.sqrt(spread * series.damping)
            density += smooth - root - total / 2
            precision = (root - 2 * rate) / spread
        for o in range(series.start, series.stop):
            pulls[series.trend, d.observations[o].year] += precision * d.residual[o] + 0.5
        pull = precision * total + (series.stop - series.start) / 2
        d.level_slope[series.place] += pull
        _factor_back(d, s, pull)
        d.fitted[s, 1] = squares
    return density


@compiled
def observe_with_noise(d: Data, pulls: Any) -> float:
    """Equations 1, 2, 5 and 6, with the prior on each series' variance."""
    for row in range(len(d.noise)):
        n = d.noise[row]
        n.precision = n.weighted = n.pull = n.precision_pull = n.weighted_pull = 0.0
    for s in range(len(d.series)):
        series = d.series[s]
        precision = math.exp(-d.value[series.error]) if series.error >= 0 else series.precision
        d.fitted[s, 4] = precision
        for o in range(series.start, series.stop):
            n = d.noise[d.observations[o].cell]
            n.precision += precision
            n.weighted += precision * (d.observations[o].log_value - d.fitted[s, 0]) + 0.5
    density = allocate(d)
    for s in range(len(d.series)):
        series, precision = d.series[s], d.fitted[s, 4]
        squares = total = 0.0
        for o in range(series.start, series.stop):
            n = d.noise[d.observations[o].cell]
            residual = d.observations[o].log_value - d.fitted[s, 0] - n.log
            d.residual[o] = precision * residual + 0.5
            n.pull += d.residual[o]
            squares += residual * residual
            total += residual
        d.fitted[s, 1] = squares
        density -= (precision * squares + total) / 2
        if series.error >= 0:
            order, damped = (series.stop - series.start) / 2 + VAGUE, series.damping / precision
            density -= order * d.value[series.error] + VAGUE * precision + damped / 2
            d.slope[series.error] += precision * (squares / 2 + VAGUE) - order - damped / 2
    allocate_back(d, pulls)
    for s in range(len(d.series)):
        series, precision = d.series[s], d.fitted[s, 4]
        by_factor = by_precision = 0.0
        for o in range(series.start, series.stop):
            n, seen = d.noise[d.observations[o].cell], d.observations[o].log_value - d.fitted[s, 0]
            by_factor += d.residual[o] - precision * n.weighted_pull
            by_precision += n.precision_pull + seen * n.weighted_pull
        _factor_back(d, s, by_factor)
        if series.error >= 0:
            d.slope[series.error] -= precision * by_precision
    return density
