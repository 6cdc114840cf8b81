"""Rank-normalised split R-hat and effective sample sizes, after Vehtari et al. 2021.

These are ArviZ's estimators, computed for many quantities at once: ArviZ takes longer over the
hundreds of yearly figures than the sampler takes to draw them.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from eeldesk.core.arrays import Floats

_CELLS_AT_ONCE = 200_000


class Mixing(NamedTuple):
    """By quantity."""

    rhat: Floats
    bulk_ess: Floats
    tail_ess: Floats


def mixing(draws: Floats, check: Callable[[], None] = lambda: None) -> Mixing:
    """From draws by chain, draw and quantity. ``check`` is called often, and may raise."""
    chains, count, quantities = draws.shape
    half = count // 2
    size = 2 * chains * half
    scores = special.ndtri((np.arange(2, 2 * size + 1) / 2 - 3 / 8) / (size + 1 / 4))
    step, found = max(_CELLS_AT_ONCE // size, 1), []
    for start in range(0, quantities, step):
        check()
        block = draws[:, :, start : start + step].transpose(2, 0, 1)
        halves = np.concatenate([block[:, :, :half], block[:, :, -half:]], axis=1)
        bulk, ordered = _normal_scores(halves, scores)
        low, median, high = np.quantile(ordered, (0.05, 0.5, 0.95), axis=1)[:, :, None, None]
        folded, _ = _normal_scores(np.abs(halves - median), scores)
        with np.errstate(divide="ignore", invalid="ignore"):
            rhat = np.maximum(_rhat(bulk), _rhat(folded))
            found.append((rhat, _ess(bulk), np.minimum(_ess(halves <= low), _ess(halves <= high))))
    rhat, bulk_ess, tail_ess = np.concatenate(found, axis=1)
    # Chains that never moved give no figure at all, which must not pass for a good one.
    return Mixing(np.nan_to_num(rhat, nan=np.inf), np.nan_to_num(bulk_ess), np.nan_to_num(tail_ess))


def _normal_scores(draws: Floats, scores: Floats) -> tuple[Floats, Floats]:
    """Each quantity's draws replaced by the score of their rank; and the draws in order.

    ``scores`` goes by half ranks, since tied draws share their mean rank.
    """
    flat = draws.reshape(len(draws), -1)
    order = np.argsort(flat, axis=1) + flat.shape[1] * np.arange(len(flat))[:, None]
    ordered, scored = flat.take(order), np.empty(flat.size)
    starts = np.flatnonzero(np.diff(ordered, axis=1, prepend=-np.inf))
    ties = np.diff(starts, append=flat.size)
    scored[order.ravel()] = scores[2 * (starts % flat.shape[1]) + ties - 1].repeat(ties)
    return scored.reshape(draws.shape), ordered


def _rhat(draws: Floats) -> Floats:
    count, within = draws.shape[2], draws.var(axis=2, ddof=1).mean(axis=1)
    return np.asarray(
        np.sqrt((count - 1) / count + draws.mean(axis=2).var(axis=1, ddof=1) / within)
    )


def _ess(draws: np.ndarray) -> Floats:
    """With Geyer's initial monotone sequence."""
    _, chains, count = draws.shape
    means = draws.mean(axis=2)
    spectrum = np.fft.rfft((draws - means[:, :, None]).astype(np.float32), 2 * count)
    power = (spectrum.real**2 + spectrum.imag**2).mean(axis=1)
    covariance = np.fft.irfft(power)[:, :count] / count
    pooled = covariance[:, :1] + means.var(axis=1, ddof=1)[:, None]
    correlation = 1 - (covariance[:, :1] * count / (count - 1) - covariance) / pooled
    correlation[:, 0] = 1
    even = correlation[:, : count - 2 : 2]
    pairs = np.minimum.accumulate(even + correlation[:, 1 : count - 1 : 2], axis=1)
    kept = pairs > 0
    kept[:, -1] = False
    next_even = np.maximum(even[np.arange(len(even)), kept.sum(axis=1)], 0)
    time = 2 * (pairs * kept).sum(axis=1) - 1 + next_even
    return np.asarray(chains * count / np.maximum(time, 1 / np.log10(chains * count)))
