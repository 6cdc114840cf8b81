"""The arrays that the terms of the density read and fill, and how compiled code reaches them."""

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
#: The standard deviations of the normal priors on the logs of the spread between catchments and of
#: the spread between zones. Their medians are in `SETUP`.
LOCAL_LOG_SD, ZONE_LOG_SD = 0.5, 0.5


def _record(floats: str, integers: str = "") -> np.dtype:
    return np.dtype([(n, "f8") for n in floats.split()] + [(n, "i8") for n in integers.split()])


SETUP = _record(
    "first_low first_high unit_t local_log_median zone_log_median", "local first_zone first_wave"
)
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
    #: See `density._evaluate`.
    total: Any
    total_slope: Any
    level: Any
    level_slope: Any
    #: By zone: the log sum of weights, the unmonitored part of it, and that part's slope in β.
    weights: Any
    shares: Any
    #: By series: the log of catchability or efficiency, the sum of squared residuals, the stretch
    #: and push of `confine`, and the precision where it is sampled.
    fitted: Any
    residual: Any
    #: By cell.
    noise: Any
    #: The ends of ``value`` and ``slope``, by trend and year.
    trends: Any = None
    pulls: Any = None


# Only `density.log_density` calls the terms, and its cache holds them, so they need no wrappers
# for Python. Nothing is allocated, so only those that return an array need reference counts.
# With fastmath, fresh and cached code round differently, and a seed gives two results.
_INNER: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_viewing = numba.njit(**_INNER)
compiled = numba.njit(error_model="numpy", _nrt=False, **_INNER)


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
def read(at: Any) -> Data:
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


@compiled
def look_up(curves: Any, curve: int, x: float) -> tuple[float, float]:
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
