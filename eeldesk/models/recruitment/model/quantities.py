"""What is worked out from yearly recruitment, draw by draw."""

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.parameters import Values


def reference_years(values: Values, years: Integers) -> NDArray[np.bool_]:
    """Which of the years lie in the reference period."""
    return (years >= values.integer("reference_start")) & (years <= values.integer("reference_end"))


def percent_of_reference(log_t: Floats, reference: NDArray[np.bool_]) -> Floats:
    """Each year against the mean of the reference years. NaN if there are none."""
    if not reference.any():
        return np.full(log_t.shape, np.nan)
    tonnes = np.exp(log_t)
    return np.asarray(100 * tonnes / tonnes[:, np.flatnonzero(reference)].mean(axis=1)[:, None])


def trend_percent(log_t: Floats, years: int) -> Floats:
    """The yearly change along the straight line that best fits the log of the last years."""
    recent = log_t[:, -years:]
    time = np.arange(recent.shape[1]) - (recent.shape[1] - 1) / 2
    return np.asarray(100 * np.expm1((recent * time).sum(axis=1) / (time**2).sum()))


def catch_limit_kg(log_t: Floats, rate_percent: float, probability_percent: float) -> Floats:
    """Equation 10, by year: the largest catch that keeps under a rate with a probability."""
    recruitment_kg = 1000 * np.quantile(np.exp(log_t), 1 - probability_percent / 100, axis=0)
    return np.asarray(recruitment_kg * rate_percent / 100)


def kendall_tau(first: Floats, second: Floats) -> float:
    """Kendall's τ-b. NaN if either does not vary."""
    a, b = (np.sign(values[:, None] - values) for values in (first, second))
    pairs = np.sqrt(np.abs(a).sum() * np.abs(b).sum())
    return float((a * b).sum() / pairs) if pairs else float("nan")
