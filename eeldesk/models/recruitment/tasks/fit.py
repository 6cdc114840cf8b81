"""Sampling until the result is reliable or the budget of draws ends."""

import math
import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Values
from eeldesk.core.text import Label, T
from eeldesk.models.recruitment.model.diagnostics import mixing
from eeldesk.models.recruitment.model.layout import StateSpace
from eeldesk.models.recruitment.model.posterior import Posterior
from eeldesk.models.recruitment.model.quantities import (
    percent_of_reference,
    reference_years,
    trend_percent,
)
from eeldesk.models.recruitment.records.fit import (
    CHAINS,
    Convergence,
    Fit,
)
from eeldesk.models.recruitment.tasks.sampler import Chains

#: Above this share of divergent draws, sampling starts again with smaller steps.
_FEW_DIVERGENCES = 0.001
_TARGET_ACCEPTANCES = (0.9, 0.99)
_FIRST_DRAWS = 1500
#: Of the progress left, the share given to the next stretch of sampling and to its checks.
_SAMPLING, _CHECKING = 0.55, 0.2
_MOST_THREADS = 4


def fit(model: StateSpace, values: Values, seed: int, monitor: Monitor) -> Fit:
    """Every decision is taken at a set number of draws, so the seed fixes the result."""
    most = values.integer("max_draws") // CHAINS
    for attempt, acceptance in enumerate(_TARGET_ACCEPTANCES):
        may_restart = acceptance != _TARGET_ACCEPTANCES[-1]
        with Chains(model, (seed, attempt), most, acceptance) as chains:
            for count in _stages(most):
                step = T("Making {n:,} trials", n=count * CHAINS)
                progress = partial(monitor.part(0, _SAMPLING).report, step=step)
                positions, diverged = chains.draw(count, progress)
                monitor.report(_SAMPLING, T("Checking reliability"))
                found = _with_convergence(model, positions, int(diverged.sum()), values, monitor)
                monitor = monitor.part(_SAMPLING + _CHECKING, 1)
                restart = may_restart and found.divergent_share > _FEW_DIVERGENCES
                if restart or found.has_mixed:
                    break
        if not restart:
            break
    return found


def _stages(most: int) -> list[int]:
    """The numbers of draws per chain at which to check, doubling up to the budget."""
    doublings = max(math.ceil(math.log2(most / _FIRST_DRAWS)), 0)
    return [min(_FIRST_DRAWS * 2**stage, most) for stage in range(doublings + 1)]


def _with_convergence(
    model: StateSpace, by_chain: Floats, divergences: int, values: Values, monitor: Monitor
) -> Fit:
    positions = by_chain.reshape(-1, model.size)
    posterior = Posterior.at(model, positions, monitor.check)
    threads = min(os.cpu_count() or 1, _MOST_THREADS)
    groups = []
    with ThreadPoolExecutor(threads) as pool:
        for label, draws in _reported(posterior, values):
            columns = draws.reshape(CHAINS, by_chain.shape[1], -1)
            # What is constant by construction, such as a fixed β, has nothing to converge to.
            columns = columns[:, :, np.ptp(columns, axis=(0, 1)) > 1e-9]
            if count := columns.shape[2]:
                parts = np.array_split(columns, min(threads, count), axis=2)
                found = pool.map(lambda part: mixing(part, monitor.check), parts)
                rhat, bulk, tail = np.concatenate(list(found), axis=1)
                groups.append(Convergence(label, count, rhat.max(), bulk.min(), tail.min()))
    return Fit(
        positions=positions, posterior=posterior, groups=tuple(groups), divergences=divergences
    )


def _reported(posterior: Posterior, values: Values) -> Iterator[tuple[Label, Floats]]:
    """The quantities checked, in groups.

    Unmonitored catchments differ only by their area, so each zone's extremes stand for the rest.
    """
    draws, catchments = posterior.draws, posterior.model.study.catchments
    reference, recent = reference_years(values, draws.years), values.integer("trend_years")
    yield T("Recruitment of the whole area"), draws.log_total
    yield T("Recruitment compared with the past"), percent_of_reference(draws.log_total, reference)
    yield T("Recent trend"), trend_percent(draws.log_total, recent)
    yield T("Each zone’s share of the glass eels"), draws.log_share
    yield T("Effect of catchment area (β)"), draws.beta
    yield T("Differences between catchments of the same size"), draws.local_sd
    yield T("Usual change from one year to the next"), (np.diff(draws.log_total) ** 2).sum(axis=1)
    yield T("Share of the arrivals that each series sees"), posterior.log_factor
    yield T("Gaps between the series and the model"), posterior.squares
    for zone, name in enumerate(catchments.zones):
        log_t, inside = draws.log_zone(zone), np.flatnonzero(catchments.zone == zone)
        by_area = inside[np.argsort(catchments.area_km2[inside])]
        columns = [
            log_t,
            percent_of_reference(log_t, reference)[:, -1],
            trend_percent(log_t, recent),
        ]
        columns += [draws.log_catchment(catchments, c, slice(-1, None)) for c in by_area[[0, -1]]]
        yield T("Zone: {name}", name=name), np.column_stack(columns)
    for catchment in draws.monitored:
        yield catchments.names[catchment], draws.log_catchment(catchments, catchment)
