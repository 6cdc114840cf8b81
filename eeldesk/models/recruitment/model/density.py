"""The log posterior density and its gradient, as C functions that the sampler calls directly.

It adds up the functions of `terms`. Each gives its part of the density and adds its own slopes.
The variances of the walk and of each series are integrated out, which removes the funnels that
short series would make; under allocation noise, that of each series is sampled.
"""

import math
from typing import Any

import numba
import numpy as np
from numba import types

from eeldesk.core.kernels import c_function
from eeldesk.models.recruitment.model.terms.catchments import levels, levels_back
from eeldesk.models.recruitment.model.terms.coordinates import confine, to_gradient, to_natural
from eeldesk.models.recruitment.model.terms.data import (
    Data,
    compiled,
    read,
)
from eeldesk.models.recruitment.model.terms.observation import factors, observe, observe_with_noise
from eeldesk.models.recruitment.model.terms.walks import drift, walk
from eeldesk.models.recruitment.model.terms.zones import dirichlet, lean


@compiled
def _evaluate(d: Data, x: Any, gradient: Any) -> float:
    """The log recruitment of a place in a year is its ``level`` plus its zone's trend.

    ``total`` is the log of the sum over zones. There is one trend, or one a zone if shares drift.
    """
    setup, sites, zones, years = d.setup[0], len(d.sites), len(d.weights), len(d.total)
    trends, pulls, drifts = d.trends, d.pulls, len(d.trends) > 1
    density = to_natural(d, x)
    density += levels(d)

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
    first, stretch, log_stretch, push = confine(d.total[0], setup.first_low, setup.first_high)
    for k in range(len(trends)):
        trends[k, 0] += first - d.total[0]
    d.total[0] = first

    density += log_stretch + walk(d.total, d.total_slope) + factors(d)
    if drifts:
        density += drift(d.steadiness, trends, pulls)
    if setup.unit_t > 0:
        density += observe_with_noise(d, pulls)
    else:
        density += observe(d, trends, pulls)

    moved = d.total_slope[0]
    for k in range(len(trends)):
        moved += pulls[k, 0]
    d.total_slope[0] += moved * (stretch - 1) + push
    density += dirichlet(d, pulls) + lean(d)
    for t in range(years):
        for z in range(zones):
            pull = d.total_slope[t] * d.shares[t if drifts else 0, z]
            d.level_slope[sites + z] += pull
            pulls[z if drifts else 0, t] += pull
    levels_back(d)
    to_gradient(d, x, gradient)
    return density


_FLOATS, _FIELDS = types.CPointer(types.double), len(Data._fields)


@c_function(
    types.int64(types.uint64, _FLOATS, _FLOATS, _FLOATS, types.voidptr),
    error_model="numpy",
)
def log_density(size: int, position: Any, slopes: Any, out: Any, addresses: Any) -> int:
    """Gives 0, or 1 where the density is not finite, which the sampler takes as a divergence."""
    data = read(numba.carray(addresses, (_FIELDS, 3), np.int64))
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
