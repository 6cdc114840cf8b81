"""Smooth functions that the density looks up, each as (x, value, slope) at even steps."""

import numpy as np
from scipy import special

from eeldesk.core.arrays import Floats
from eeldesk.models.recruitment.model.priors import BETA_BOUNDS, CONCENTRATION_BOUNDS
from eeldesk.models.recruitment.model.terms.data import VAGUE

_KNOTS = 256
_LOG_OF_NOTHING = -700.0
_LARGEST_SQUARES = 1e8


def weight_sum(log_areas: Floats) -> Floats:
    """log Σ area^β against β, so that the cost of the density does not grow with catchments."""
    beta = np.linspace(*BETA_BOUNDS, _KNOTS)
    if not len(log_areas):
        return np.column_stack([beta, np.full(_KNOTS, _LOG_OF_NOTHING), np.zeros(_KNOTS)])
    weights = np.exp(np.outer(beta, log_areas))
    sums = weights.sum(axis=1)
    return np.column_stack([beta, np.log(sums), (weights * log_areas).sum(axis=1) / sums])


def dirichlet_constant(zones: int) -> Floats:
    """The log of the constant of the shares' prior, against its concentration γ (Table 1)."""
    gamma = np.linspace(*CONCENTRATION_BOUNDS, _KNOTS)
    value = special.gammaln(gamma) - zones * special.gammaln(gamma / zones)
    return np.column_stack([gamma, value, special.digamma(gamma) - special.digamma(gamma / zones)])


def series_marginal(count: int, damping: float) -> Floats:
    """The smooth part of the log likelihood of a series whose precision τ is integrated out.

    With n residuals r, a = Σr² + 0.02, b = ``damping`` and p = n/2 + 0.01, equations 5 and 6 and
    the prior give τ^(p-1) exp(-(aτ + b/τ + Σr) / 2): a generalised inverse Gaussian, whose integral
    is a^(-p/2) K_p(√(ab)) exp(-Σr/2) up to a constant. The curve is its log plus √(ab) + Σr/2,
    against log a.
    """
    log_a, order = (
        np.linspace(np.log(2 * VAGUE), np.log(_LARGEST_SQUARES), _KNOTS),
        count / 2 + VAGUE,
    )
    root = np.sqrt(np.exp(log_a) * damping)
    bessel = special.kve(order, root)
    slope = root / 2 * (1 - special.kve(order + 1, root) / bessel)
    return np.column_stack([log_a, np.log(bessel) - order / 2 * log_a, slope])
