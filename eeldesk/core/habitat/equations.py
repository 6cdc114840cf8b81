"""The equations that a basin shares with its habitats.

The numbers are those of docs/models/basin.md. The basin's other equations are in
``models/basin/model``. Arrays are [row, year]: row 0 is the central estimate, and the others are
draws. An array that is exact may have a single row.
"""

from statistics import NormalDist

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.verdict import least_probability

#: The normal score of the upper end of a 95% range.
END = NormalDist().inv_cdf(0.975)


def ratio(part: Floats, whole: Floats) -> Floats:
    """NaN where the whole is 0."""
    return part / np.where(whole == 0, np.nan, whole)


def proportional_escapement(
    bbest: Floats, settled: Floats, fishing: Floats, other: Floats
) -> tuple[Floats, Floats, Floats]:
    """Equation 1: what is left of Bbest after the estuary, after fishing, and after other causes.

    ``settled`` is the %S/R, as a fraction, of the year in which these eels passed the estuary.
    """
    after_estuary = bbest * settled
    return after_estuary, after_estuary * np.exp(-fishing), after_estuary * np.exp(-fishing - other)


def lifetime_survival(settled: Floats, after_estuary: Floats, escaping: Floats) -> Floats:
    """Equation 3: the year's survival in the estuary, times the survival by mass beyond it."""
    return settled * ratio(escaping, after_estuary)


def lifetime_mortalities(survival: Floats, survival_of_fishing: Floats) -> tuple[Floats, Floats]:
    """Equation 4: ΣF and ΣH. Their sum is ΣA = −ln(survival)."""
    # Subtracting from 0 gives 0 where nothing dies; a minus sign alone would print as "-0".
    with np.errstate(divide="ignore"):
        sum_f = 0 - np.log(survival_of_fishing)
        sum_h = 0 - np.log(ratio(survival, survival_of_fishing))
    return sum_f, np.where(survival_of_fishing == 0, 0, sum_h)


def percent_of_b0(kg: Floats, b0: Floats) -> Floats:
    """Equation 8: an escapement as a percentage of the pristine one."""
    return 100 * ratio(kg, b0)


def mortality_limit(percent: Floats, target_percent: float) -> Floats:
    """Equation 9: the limit of ΣA. Where Bcurrent over B0 is unknown, it is the highest limit."""
    return -np.log(target_percent / 100) * np.fmin(percent / target_percent, 1)


def drawn_factor(range_factor: float, scores: Floats) -> Floats:
    """Equation 10: what multiplies an input at each normal score, given its 95% range."""
    return range_factor ** (scores / END)


def limits(estimates: Floats) -> tuple[Floats, Floats]:
    """The 95% interval by year, or NaN if there are no draws."""
    if len(estimates) == 1:
        return (np.full(estimates.shape[1], np.nan),) * 2
    ordered = np.sort(estimates[1:], axis=0)
    outside = round(0.025 * (len(ordered) - 1))
    return ordered[outside], ordered[-1 - outside]


def probability_percent(percent: Floats, target_percent: float) -> Floats:
    """Equation 11: the share of the draws that reach the target, by year. NaN if there are none.

    It is no nearer to 0 or 100 than so many draws can show.
    """
    if len(percent) == 1:
        return np.full(percent.shape[1], np.nan)
    least = least_probability(len(percent) - 1)
    found = np.clip(100 * (percent[1:] >= target_percent).mean(0), least, 100 - least)
    return np.where(np.isnan(percent[0]), np.nan, found)


def left_by_measure(cut: float, progress: Floats, progress_in_data: Floats) -> Floats:
    """Equation 16: the share of a typed mortality that a measure leaves.

    Progress runs from 0 to 1 as the measure takes effect. What the data already show of it is
    not counted again.
    """
    now, in_data = 1 - cut * progress, 1 - cut * progress_in_data
    return np.divide(now, in_data, out=np.ones(len(now)), where=in_data > 0)


def bounded_b0(b0: Floats, bbest: Floats) -> Floats:
    """Equation 25: pristine water gave at least what today's recruits could. NaN stays NaN."""
    return np.maximum(b0, np.nan_to_num(bbest))


def highest_percent(bcurrent: Floats, bbest: Floats, survival: Floats) -> Floats:
    """Equation 26: the most that Bcurrent can be of B0, whatever B0 is."""
    return 100 * (survival if np.isnan(bbest[0]).all() else ratio(bcurrent, bbest))
