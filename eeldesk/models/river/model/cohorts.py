"""The strength of each year's glass eels, and the silver eels that it leads to.

Cohorts are counted by their year of arrival, on the first axis. The row is on the last.
"""

import numpy as np

from eeldesk.core.arrays import Floats, Years

_SMOOTHED_YEARS = 3


def strength(cohorts: Years, seen: Years, young_index: Floats, recruits: Floats) -> Floats:
    """The young eels of the surveys stand for the cohorts that were ``seen``, averaged over three
    years since they hold several ages. Earlier and later cohorts follow ``recruits`` from there."""
    near = np.abs(seen[:, None] - seen) <= _SMOOTHED_YEARS // 2
    near[[0, -1]] = np.abs(seen[[0, -1], None] - seen) < _SMOOTHED_YEARS
    means = near / near.sum(1)[:, None]
    at = np.clip(cohorts - seen[0], 0, len(seen) - 1)
    then = (means @ recruits[seen - cohorts[0]])[at]
    beyond = ((cohorts < seen[0]) | (cohorts > seen[-1]))[:, None]
    found: Floats = (means @ young_index)[at] * np.where(
        beyond, recruits / np.maximum(then, 1e-300), 1
    )
    return found


def silvering(years: Years, cohorts: Years, by_age: Floats) -> Floats:
    """[year, cohort]: the share of a year's silver eels that each cohort gives, all else equal."""
    ages = years[:, None] - cohorts
    return np.where(
        (ages >= 0) & (ages < len(by_age)), by_age[np.clip(ages, 0, len(by_age) - 1)], 0
    )
