"""The log posterior density and its gradient, as C functions that the sampler calls directly.

The variances of the walk and of each series are integrated out, which removes the funnels that
short series would make; under allocation noise, that of each series is sampled.
"""

import math
from typing import Any, NamedTuple

import numba
import numpy as np
from numba import types
from numba.extending import intrinsic

from eeldesk.core.kernels import c_function

#: The first places of a position. Efficiencies follow, then `Setup`'s ``first_…`` blocks.
BETA, CONCENTRATION, LOG_LOCAL_SD = 0, 1, 2
#: Shape and rate of the gamma prior on each precision (Table 1).
VAGUE = 0.01
#: The normal prior on the log of the spread of local effects.
LOCAL_LOG_MEDIAN, LOCAL_LOG_SD = math.log(0.5), 0.5
#: The same for the spread between zones, which takes the place of the Dirichlet's concentration
#: when every zone leans on the others. A zone that leans alone has the median.
ZONE_LOG_MEDIAN, ZONE_LOG_SD = 0.0, 0.5
#: How sharply `_confine` turns at a bound.
SHARPNESS = 4.0


def _record(floats: str, integers: str = "") -> np.dtype:
    return np.dtype([(n, "f8") for n in floats.split()] + [(n, "i8") for n in integers.split()])


SETUP = _record("first_low first_high unit_t", "local first_zone first_wave")
BOUNDED = _record("low high a b")
#: ``value[target] += weight * value[source]``, in order.
SHIFT = _record("weight", "target source")
#: A monitored catchment; ``slot`` holds its local effect, or is -1. ``variance`` is the part of
#: that effect's variance that comes from being small.
SITE = _record("log_area variance", "zone slot")
#: ``place`` is a site or, after the sites, a zone. ``slot`` holds a relative series' intercept or
#: an efficiency, or is -1. ``precision`` is 0 where unknown, and then ``curve`` applies or, under
#: allocation noise, ``error`` holds the log of the variance.
SERIES = _record("low high precision damping", "place trend slot error relative curve start stop")
OBSERVATION = _record("log_value", "year cell")
#: A place and year with an observation, for allocation noise. Zones come first, and a site's
#: ``parent`` is its zone's cell. ``slot`` holds its noise, or is -1 for a part that is the whole.
CELL = _record("", "place zone year parent slot")
#: A cell's tonnes and their log; its share of the whole; the expected tonnes over their standard
#: deviation, and the tonnes over it; the Mills ratio; the precision of its observations, and their
#: sum weighted by it; what the way back needs; and the slopes in the log, precision and sum.
NOISE = _record(
    "tonnes log share ratio drawn mills precision weighted prior mean stretch "
    "pull precision_pull weighted_pull"
)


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
    #: By zone: 1 if its prior is to resemble the other zones, 0 if it is the paper's Dirichlet.
    leans: Any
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
    #: By series: the log of catchability or efficiency, the sum of squared residuals, the stretch
    #: and push of `_confine`, and the precision where it is sampled.
    fitted: Any
    residual: Any
    #: By cell.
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
        _vector(at[11]),
        numba.carray(_pointer(at[12, 0]), (at[12, 1], at[12, 2], 3), np.float64),
        _vector(at[13]),
        _vector(at[14]),
        _vector(at[15]),
        _vector(at[16]),
        _vector(at[17]),
        _vector(at[18]),
        _matrix(at[19]),
        _matrix(at[20]),
        _matrix(at[21]),
        _vector(at[22]),
        numba.carray(_pointer(at[23, 0]), at[23, 1], NOISE),
        _matrix(at[24]),
        _matrix(at[25]),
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
        if site.slot >= 0:
            slope[site.slot] += pull


@_compiled
def _factors(d: Data) -> float:
    """Fill ``fitted`` with each catchability or efficiency. Gives the prior on catchability."""
    density = 0.0
    for s in range(len(d.series)):
        series = d.series[s]
        factor, stretch, push = 0.0, 1.0, 0.0
        if series.relative:
            free = d.value[series.slot] - d.level[series.place]
            factor, stretch, log_stretch, push = _confine(free, series.low, series.high)
            density += log_stretch
        elif series.slot >= 0:
            factor = d.value[series.slot]
        d.fitted[s, 0], d.fitted[s, 2], d.fitted[s, 3] = factor, stretch, push
    return density


@_compiled
def _factor_back(d: Data, s: int, pull: float) -> None:
    series, carried = d.series[s], pull * d.fitted[s, 2] + d.fitted[s, 3]
    if series.relative:
        d.level_slope[series.place] -= carried
    if series.slot >= 0:
        d.slope[series.slot] += carried


@_compiled
def _observe(d: Data, trends: Any, pulls: Any) -> float:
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
            smooth, rate = _look_up(d.curves, series.curve, math.log(spread))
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


@_compiled
def _kept_positive(ratio: float) -> tuple[float, float]:
    """The share of a normal that is above zero, and the slope of its log, from mean / sd."""
    if ratio > 8:
        return 1.0, 0.0
    kept = 1 - math.erfc(ratio / math.sqrt(2)) / 2
    return kept, math.exp(-ratio * ratio / 2) / (math.sqrt(2 * math.pi) * kept)


@_compiled
def _allocate(d: Data) -> float:
    """Equations 1 and 2: normals, kept positive. Fills ``noise`` and gives their log density.

    A zone's coordinate is its normal shock, bent near zero by a softplus. A site's is its distance
    from where equation 2 and its observations together would put the log of its tonnes, were both
    normal. It is thus nearly a standard normal whether the noise or the error of observation is the
    larger, which gives the sampler what integrating it out would, at one evaluation a cell.
    """
    unit, sites, drifts = d.setup[0].unit_t, len(d.sites), len(d.shares) > 1
    density, place, weight = 0.0, -1, 1.0
    for row in range(len(d.cells)):
        cell, n = d.cells[row], d.noise[row]
        if cell.parent < 0:
            n.share = d.shares[cell.year if drifts else 0, cell.zone]
            expected = math.exp(d.total[cell.year]) * n.share
        else:
            if cell.place != place:
                place = cell.place
                weight = math.exp(d.level[place] - d.level[sites + cell.zone])
            n.share, expected = weight, d.noise[cell.parent].tonnes * weight
        if cell.slot < 0:
            n.tonnes, n.log = expected, math.log(expected)
            continue
        shock, sd = d.value[cell.slot], math.sqrt(unit * expected * (1 - n.share))
        n.ratio = expected / sd
        kept, n.mills = _kept_positive(n.ratio)
        if cell.parent < 0:
            n.drawn, n.stretch = n.ratio + shock, 1.0
            if n.drawn < 36:
                odds = math.exp(n.drawn)
                n.drawn, n.stretch = math.log1p(odds), odds / (1 + odds)
            n.tonnes = sd * n.drawn
            n.log = math.log(n.tonnes)
            density += math.log(n.stretch / kept)
        else:
            firmness = n.ratio**2 + 2
            n.prior = math.log(expected**2 + sd**2) / 2
            n.mean = (firmness * n.prior + n.weighted) / (firmness + n.precision)
            n.stretch = 1 / math.sqrt(firmness + n.precision)
            n.log = n.mean + n.stretch * shock
            n.tonnes = math.exp(n.log)
            n.drawn = n.tonnes / sd
            density += math.log(n.drawn * n.stretch / kept)
        density -= (n.drawn - n.ratio) ** 2 / 2
    return density


@_compiled
def _allocate_back(d: Data, pulls: Any) -> None:
    sites, last = len(d.sites), len(pulls) - 1
    for row in range(len(d.cells) - 1, -1, -1):
        cell, n = d.cells[row], d.noise[row]
        by_whole, by_share = n.pull, n.pull
        if cell.slot >= 0:
            excess = n.drawn - n.ratio
            by_ratio = excess - n.mills
            if cell.parent < 0:
                by_shock = (n.pull / n.drawn - excess) * n.stretch + 1 - n.stretch
                by_ratio, by_sd = by_ratio + by_shock, n.pull
            else:
                by_sd, variance = excess * n.drawn - 1, n.stretch**2
                by_log = n.pull - by_sd
                by_shock, n.weighted_pull = by_log * n.stretch, by_log * variance
                n.precision_pull = -n.weighted_pull * (n.mean + n.log) / 2 - variance / 2
                by_prior = n.weighted_pull * (n.ratio**2 + 2)
                by_ratio += 2 * n.ratio * (n.precision_pull + n.weighted_pull * n.prior)
                by_ratio += by_prior * n.ratio / (n.ratio**2 + 1)
                by_sd += by_prior
            d.slope[cell.slot] += by_shock
            by_sd -= by_ratio * n.ratio
            by_whole = by_ratio * n.ratio + by_sd / 2
            by_share = by_whole - by_sd / 2 * n.share / (1 - n.share)
        d.level_slope[cell.place] += by_share
        if cell.parent < 0:
            pulls[min(cell.zone, last), cell.year] += by_share
            d.total_slope[cell.year] += by_whole - by_share
        else:
            d.level_slope[sites + cell.zone] -= by_share
            d.noise[cell.parent].pull += by_whole


@_compiled
def _observe_with_noise(d: Data, pulls: Any) -> float:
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
    density = _allocate(d)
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
    _allocate_back(d, pulls)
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


@_compiled
def _dirichlet(d: Data, pulls: Any) -> float:
    """Table 1's prior on the first shares, among the zones that do not lean on the others."""
    zones, count, whole, log_shares = len(d.leans), 0, 0.0, 0.0
    for z in range(zones):
        if not d.leans[z]:
            count, whole = count + 1, whole + d.shares[0, z]
    if not count:
        return 0.0
    constant, rate = _look_up(d.curves, zones, d.value[CONCENTRATION])
    alpha = d.value[CONCENTRATION] / count
    for z in range(zones):
        if not d.leans[z]:
            share = d.shares[0, z] / whole
            log_shares += math.log(share)
            d.level_slope[len(d.sites) + z] += alpha * (1 - count * share)
            pulls[min(z, len(pulls) - 1), 0] += alpha * (1 - count * share)
    d.slope[CONCENTRATION] += rate + log_shares / count
    return constant + alpha * log_shares


@_compiled
def _lean(d: Data) -> float:
    """The log recruitment of a leaning zone, for each unit of weight, is normal around the mean of
    the zones that do not lean; or, if all do, around a common mean with an unknown spread.
    """
    zones, first, leaning = len(d.leans), d.setup[0].first_zone, 0.0
    for z in range(zones):
        leaning += d.leans[z]
    everyone = leaning == zones
    sd = d.value[CONCENTRATION] if everyone else math.exp(ZONE_LOG_MEDIAN)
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
    surprise = (math.log(sd) - ZONE_LOG_MEDIAN) / ZONE_LOG_SD
    d.slope[CONCENTRATION] += (squares - zones - surprise / ZONE_LOG_SD) / sd
    return -(squares + surprise**2) / 2 - zones * math.log(sd)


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

    density += log_stretch + _walk(d.total, d.total_slope) + _factors(d)
    if drifts:
        density += _drift(d.steadiness, trends, pulls)
    if setup.unit_t > 0:
        density += _observe_with_noise(d, pulls)
    else:
        density += _observe(d, trends, pulls)

    moved = d.total_slope[0]
    for k in range(len(trends)):
        moved += pulls[k, 0]
    d.total_slope[0] += moved * (stretch - 1) + push
    density += _dirichlet(d, pulls) + _lean(d)
    for t in range(years):
        for z in range(zones):
            pull = d.total_slope[t] * d.shares[t if drifts else 0, z]
            d.level_slope[sites + z] += pull
            pulls[z if drifts else 0, t] += pull
    _levels_back(d)
    _to_gradient(d, x, gradient)
    return density


_FLOATS, _FIELDS = types.CPointer(types.double), len(Data._fields)


@c_function(
    types.int64(types.uint64, _FLOATS, _FLOATS, _FLOATS, types.voidptr),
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


@c_function(types.int64(types.uint64, types.uint64, _FLOATS, _FLOATS, types.voidptr))
def keep_draw(size: int, _same_size: int, position: Any, out: Any, counter: Any) -> int:
    """Hands a draw to the sampler's trace unchanged, and counts it."""
    for i in range(np.int64(size)):
        out[i] = position[i]
    numba.carray(counter, 1, np.int64)[0] += 1
    return 0
