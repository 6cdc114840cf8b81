"""The log posterior density and its gradient, as C functions that the sampler calls directly.

The variances of the walk and of each series are integrated out, which removes the funnels that
short series would make. All compiled code is in this one file because numba's cache notices a
change only in the file of the function that it stores.
"""

import math
from typing import Any, NamedTuple

import numba
import numpy as np
from numba import types
from numba.extending import intrinsic

#: The first places of a position. Efficiencies follow, then `Setup`'s ``first_…`` blocks.
BETA, CONCENTRATION, LOG_LOCAL_SD = 0, 1, 2
#: Shape and rate of the gamma prior on each precision (Table 1).
VAGUE = 0.01
#: The normal prior on the log of the spread of local effects.
LOCAL_LOG_MEDIAN, LOCAL_LOG_SD = math.log(0.5), 0.5
#: How sharply `_confine` turns at a bound.
SHARPNESS = 4.0


def _record(floats: str, integers: str = "") -> np.dtype:
    return np.dtype([(n, "f8") for n in floats.split()] + [(n, "i8") for n in integers.split()])


SETUP = _record("first_low first_high unit_t", "local first_zone first_shock first_wave")
BOUNDED = _record("low high a b")
#: ``value[target] += weight * value[source]``, in order.
SHIFT = _record("weight", "target source")
#: A monitored catchment; ``slot`` holds its local effect, or is -1.
SITE = _record("log_area", "zone slot")
#: ``place`` is a site or, after the sites, a zone. ``slot`` holds a relative series' intercept or
#: an efficiency, or is -1. ``precision`` is 0 where unknown, and then ``curve`` applies.
SERIES = _record("low high precision damping", "place trend slot relative curve start stop")
OBSERVATION = _record("log_value", "year cell")
#: A place and year with an observation, for allocation noise.
CELL = _record("", "place zone year")


class Data(NamedTuple):
    """What the density reads, then (from ``value`` on) where it works and leaves its findings."""

    setup: Any
    bounded: Any
    shifts: Any
    sites: Any
    series: Any
    observations: Any
    cells: Any
    #: Added to a position, so that zero is the first guess.
    centre: Any
    #: Cosines by wave and year, in which a random walk's prior is diagonal; and their transpose.
    waves: Any
    waves_by_year: Any
    #: By zone: 1 / the variance of a yearly step of its share.
    steadiness: Any
    #: Tabulated functions, as (x, value, slope) at even steps: the log sum of the unmonitored
    #: weights of each zone, the Dirichlet's constant, then the series' marginal likelihoods.
    curves: Any
    #: The position in natural terms, then each trend by year.
    value: Any
    slope: Any
    #: See `_evaluate`.
    total: Any
    total_slope: Any
    level: Any
    level_slope: Any
    #: By zone: the log sum of weights, the unmonitored part of it, and that part's slope in β.
    weights: Any
    shares: Any
    #: By series: the log of catchability or efficiency, and the sum of squared residuals.
    fitted: Any
    residual: Any
    #: By zone-year, then by cell: the noise, its slope in part, whole and shock, and its pull.
    noise: Any
    #: The ends of ``value`` and ``slope``, by trend and year.
    trends: Any = None
    pulls: Any = None


# Only `log_density` calls the functions below, and its cache holds them: they need no wrappers
# for Python. Nothing is allocated, so only those that return an array need reference counts.
# With fastmath, fresh and cached code round differently, and a seed gives two results.
_INNER: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_viewing = numba.njit(**_INNER)
_compiled = numba.njit(error_model="numpy", _nrt=False, **_INNER)


@intrinsic
def _pointer(_context: Any, address: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(types.voidptr))

    return types.voidptr(address), emit


@_viewing
def _vector(row: Any) -> Any:
    return numba.carray(_pointer(row[0]), row[1], np.float64)


@_viewing
def _matrix(row: Any) -> Any:
    return numba.carray(_pointer(row[0]), (row[1], row[2]), np.float64)


@_viewing
def _read(at: Any) -> Data:
    """`Data` from the address and shape of each array."""
    return Data(
        numba.carray(_pointer(at[0, 0]), 1, SETUP),
        numba.carray(_pointer(at[1, 0]), at[1, 1], BOUNDED),
        numba.carray(_pointer(at[2, 0]), at[2, 1], SHIFT),
        numba.carray(_pointer(at[3, 0]), at[3, 1], SITE),
        numba.carray(_pointer(at[4, 0]), at[4, 1], SERIES),
        numba.carray(_pointer(at[5, 0]), at[5, 1], OBSERVATION),
        numba.carray(_pointer(at[6, 0]), at[6, 1], CELL),
        _vector(at[7]),
        _matrix(at[8]),
        _matrix(at[9]),
        _vector(at[10]),
        numba.carray(_pointer(at[11, 0]), (at[11, 1], at[11, 2], 3), np.float64),
        _vector(at[12]),
        _vector(at[13]),
        _vector(at[14]),
        _vector(at[15]),
        _vector(at[16]),
        _vector(at[17]),
        _matrix(at[18]),
        _matrix(at[19]),
        _matrix(at[20]),
        _vector(at[21]),
        _matrix(at[22]),
        _matrix(at[23]),
        _matrix(at[24]),
    )


@_compiled
def _look_up(curves: Any, curve: int, x: float) -> tuple[float, float]:
    """A tabulated function and its slope, by cubic Hermite interpolation."""
    step = curves[curve, 1, 0] - curves[curve, 0, 0]
    at = (x - curves[curve, 0, 0]) / step
    if not -1e-6 < at < curves.shape[1] - 1 + 1e-6:
        return math.nan, math.nan
    knot = min(int(at), curves.shape[1] - 2)
    u, rise = at - knot, curves[curve, knot + 1, 1] - curves[curve, knot, 1]
    left, right = step * curves[curve, knot, 2], step * curves[curve, knot + 1, 2]
    square, cube = 3 * rise - 2 * left - right, left + right - 2 * rise
    value = curves[curve, knot, 1] + u * (left + u * (square + u * cube))
    return value, (left + u * (2 * square + 3 * u * cube)) / step


@_compiled
def _confine(x: float, low: float, high: float) -> tuple[float, float, float, float]:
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


@_compiled
def _allocate(noise: Any, row: int, unit: float, part: float, whole: float, shock: float) -> None:
    """Equations 1 and 2 as a lognormal, from the logs of the expected part and of the whole."""
    if part > whole - 1e-9:  # A part that is the whole leaves nothing to chance.
        for column in range(5):
            noise[row, column] = 0.0
        return
    of_part, of_whole = unit * math.exp(-part), unit * math.exp(-whole)
    spread = of_part - of_whole
    sd = math.sqrt(math.log1p(spread))
    per_spread = (shock / sd - 1) / (2 * (1 + spread))
    noise[row, 0], noise[row, 3], noise[row, 4] = sd * shock - sd * sd / 2, sd, 0.0
    noise[row, 1], noise[row, 2] = -per_spread * of_part, per_spread * of_whole


@_compiled
def _to_natural(d: Data, x: Any) -> float:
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
    for i in range(setup.first_shock, setup.first_wave):
        density -= value[i] ** 2 / 2
        slope[i] = -value[i]
    for trend in range(len(d.trends)):
        for wave in range(count):
            height = value[setup.first_wave + trend * count + wave]
            for t in range(years):
                d.trends[trend, t] += height * d.waves[wave, t]
    for shift in d.shifts:
        value[shift.target] += shift.weight * value[shift.source]
    return density


@_compiled
def _to_gradient(d: Data, x: Any, gradient: Any) -> None:
    """Carry ``slope`` back through `_to_natural`."""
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


@_compiled
def _levels(d: Data) -> float:
    """Equation 3: fill ``level`` and ``weights``. Gives the prior of the local effects."""
    setup, value, sites, zones = d.setup[0], d.value, len(d.sites), len(d.weights)
    variance = math.exp(2 * value[LOG_LOCAL_SD]) if setup.local else 0.0
    surprise = (value[LOG_LOCAL_SD] - LOCAL_LOG_MEDIAN) / LOCAL_LOG_SD
    density = -(surprise**2) / 2
    d.slope[LOG_LOCAL_SD] -= surprise / LOCAL_LOG_SD
    for z in range(zones):
        log_sum, d.weights[z, 2] = _look_up(d.curves, z, value[BETA])
        d.weights[z, 0] = d.weights[z, 1] = math.exp(log_sum + variance / 2)
    for c in range(sites):
        site = d.sites[c]
        log_weight = value[BETA] * site.log_area
        if setup.local:
            log_weight += value[site.slot]
            density -= value[site.slot] ** 2 / (2 * variance) + value[LOG_LOCAL_SD]
            d.slope[site.slot] -= value[site.slot] / variance
            d.slope[LOG_LOCAL_SD] += value[site.slot] ** 2 / variance - 1
        d.weights[site.zone, 0] += math.exp(log_weight)
        d.level[c], d.level_slope[c] = value[setup.first_zone + site.zone] + log_weight, 0.0
    for z in range(zones):
        d.weights[z, 1] /= d.weights[z, 0]
        d.weights[z, 0] = math.log(d.weights[z, 0])
        d.level[sites + z] = value[setup.first_zone + z] + d.weights[z, 0]
        d.level_slope[sites + z] = 0.0
    return density


@_compiled
def _levels_back(d: Data) -> None:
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
        if setup.local:
            slope[site.slot] += pull


@_compiled
def _observe(d: Data, trends: Any, pulls: Any) -> float:
    """Equations 5 and 6, with the prior on catchability. Leaves each pull in ``residual``."""
    density, noisy, first_cell = 0.0, d.setup[0].unit_t > 0, len(d.noise) - len(d.cells)
    for s in range(len(d.series)):
        series = d.series[s]
        level, factor, stretch, push = d.level[series.place], 0.0, 1.0, 0.0
        if series.relative:
            free = d.value[series.slot] - level
            factor, stretch, log_stretch, push = _confine(free, series.low, series.high)
            density += log_stretch
        elif series.slot >= 0:
            factor = d.value[series.slot]
        squares = total = 0.0
        for o in range(series.start, series.stop):
            seen = d.observations[o]
            residual = seen.log_value - factor - level - trends[series.trend, seen.year]
            if noisy:
                zone_row = seen.year * len(d.weights) + d.cells[seen.cell].zone
                residual -= d.noise[zone_row, 0] + d.noise[first_cell + seen.cell, 0]
            d.residual[o] = residual
            squares += residual * residual
            total += residual
        precision = series.precision
        if precision > 0:
            density -= (precision * squares + total) / 2
        else:
            spread = squares + 2 * VAGUE
            smooth, rate = _look_up(d.curves, series.curve, math.log(spread))
            root = math.sqrt(spread * series.damping)
            density += smooth - root - total / 2
            precision = (root - 2 * rate) / spread
        for o in range(series.start, series.stop):
            d.residual[o] = precision * d.residual[o] + 0.5
            pulls[series.trend, d.observations[o].year] += d.residual[o]
        pull = precision * total + (series.stop - series.start) / 2
        d.level_slope[series.place] += pull - (pull * stretch + push if series.relative else 0.0)
        if series.slot >= 0:
            d.slope[series.slot] += pull * stretch + push
        d.fitted[s, 0], d.fitted[s, 1] = factor, squares
    return density


@_compiled
def _add_noise(d: Data, trends: Any) -> None:
    setup, sites, zones, last = d.setup[0], len(d.sites), len(d.weights), len(trends) - 1
    first_cell, shocks = len(d.noise) - len(d.cells), d.value[setup.first_shock :]
    for row in range(first_cell):
        t, z = divmod(row, zones)
        part = d.level[sites + z] + trends[min(z, last), t]
        _allocate(d.noise, row, setup.unit_t, part, d.total[t], shocks[row])
    for row in range(first_cell, len(d.noise)):
        cell = d.cells[row - first_cell]
        now = trends[min(cell.zone, last), cell.year] + d.noise[cell.year * zones + cell.zone, 0]
        part, whole = d.level[cell.place] + now, d.level[sites + cell.zone] + now
        _allocate(d.noise, row, setup.unit_t, part, whole, shocks[row])


@_compiled
def _noise_back(d: Data, pulls: Any) -> None:
    sites, zones, last, noise = len(d.sites), len(d.weights), len(pulls) - 1, d.noise
    first_cell = len(noise) - len(d.cells)
    for o in range(len(d.observations)):
        noise[first_cell + d.observations[o].cell, 4] += d.residual[o]
    for row in range(len(noise) - 1, -1, -1):
        part, whole = noise[row, 4] * noise[row, 1], noise[row, 4] * noise[row, 2]
        d.slope[d.setup[0].first_shock + row] += noise[row, 4] * noise[row, 3]
        if row >= first_cell:
            cell = d.cells[row - first_cell]
            d.level_slope[cell.place] += part
            d.level_slope[sites + cell.zone] += whole
            pulls[min(cell.zone, last), cell.year] += part + whole
            noise[cell.year * zones + cell.zone, 4] += noise[row, 4] + part + whole
        else:
            t, z = divmod(row, zones)
            d.level_slope[sites + z] += part
            pulls[min(z, last), t] += part
            d.total_slope[t] += whole


@_compiled
def _drift(steadiness: Any, trends: Any, pulls: Any) -> float:
    """The logistic-normal walk of the shares: only steps apart from the common one count."""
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


@_compiled
def _walk(total: Any, slope: Any) -> float:
    """Equation 4, with its variance integrated out."""
    rate, shape = VAGUE, VAGUE + (len(total) - 1) / 2
    for t in range(1, len(total)):
        rate += (total[t] - total[t - 1]) ** 2 / 2
    for t in range(1, len(total)):
        pull = shape / rate * (total[t] - total[t - 1])
        slope[t] -= pull
        slope[t - 1] += pull
    return -shape * math.log(rate)


@_compiled
def _evaluate(d: Data, x: Any, gradient: Any) -> float:
    """The log recruitment of a place in a year is its ``level`` plus its zone's trend.

    ``total`` is the log of the sum over zones. There is one trend, or one a zone if shares drift.
    """
    setup, sites, zones, years = d.setup[0], len(d.sites), len(d.weights), len(d.total)
    trends, pulls, drifts = d.trends, d.pulls, len(d.trends) > 1
    density = _to_natural(d, x)
    density += _levels(d)

    for t in range(len(d.shares)):
        whole = 0.0
        for z in range(zones):
            d.shares[t, z] = math.exp(d.level[sites + z] + trends[z if drifts else 0, t])
            whole += d.shares[t, z]
        for z in range(zones):
            d.shares[t, z] /= whole
        d.total[t] = math.log(whole)
    for t in range(years):
        d.total_slope[t] = 0.0
        if not drifts:
            d.total[t] = d.total[0] + trends[0, t] - trends[0, 0]
    first, stretch, log_stretch, push = _confine(d.total[0], setup.first_low, setup.first_high)
    for k in range(len(trends)):
        trends[k, 0] += first - d.total[0]
    d.total[0] = first

    constant, rate = _look_up(d.curves, zones, d.value[CONCENTRATION])
    alpha, log_shares = d.value[CONCENTRATION] / zones, 0.0
    for z in range(zones):
        log_shares += math.log(d.shares[0, z])
    density += log_stretch + constant + alpha * log_shares + _walk(d.total, d.total_slope)
    d.slope[CONCENTRATION] += rate + log_shares / zones
    if drifts:
        density += _drift(d.steadiness, trends, pulls)
    if setup.unit_t > 0:
        _add_noise(d, trends)
    density += _observe(d, trends, pulls)
    if setup.unit_t > 0:
        _noise_back(d, pulls)

    moved = d.total_slope[0]
    for k in range(len(trends)):
        moved += pulls[k, 0]
    d.total_slope[0] += moved * (stretch - 1) + push
    for t in range(years):
        for z in range(zones):
            share = d.shares[t if drifts else 0, z]
            pull = d.total_slope[t] * share + (alpha * (1 - zones * share) if t == 0 else 0.0)
            d.level_slope[sites + z] += pull
            pulls[z if drifts else 0, t] += pull
    _levels_back(d)
    _to_gradient(d, x, gradient)
    return density


_FLOATS, _FIELDS = types.CPointer(types.double), len(Data._fields)


@numba.cfunc(
    types.int64(types.uint64, _FLOATS, _FLOATS, _FLOATS, types.voidptr),
    cache=True,
    error_model="numpy",
)
def log_density(size: int, position: Any, slopes: Any, out: Any, addresses: Any) -> int:
    """Gives 0, or 1 where the density is not finite, which the sampler takes as a divergence."""
    data = _read(numba.carray(addresses, (_FIELDS, 3), np.int64))
    gradient = numba.carray(slopes, size)
    out[0] = check = _evaluate(data, numba.carray(position, size), gradient)
    for slope in gradient:
        check += slope
    return 0 if math.isfinite(check) else 1


@numba.cfunc(types.int64(types.uint64, types.uint64, _FLOATS, _FLOATS, types.voidptr), cache=True)
def keep_draw(size: int, _same_size: int, position: Any, out: Any, counter: Any) -> int:
    """Hands a draw to the sampler's trace unchanged, and counts it."""
    for i in range(np.int64(size)):
        out[i] = position[i]
    numba.carray(counter, 1, np.int64)[0] += 1
    return 0
