"""The strength of each year's glass eels, and the silver eels that it leads to.

Cohorts are counted by their year of arrival, on the first axis. The row is on the last.
"""

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Years
from eeldesk.models.river.model.life import LENGTHS_CM, SEXED_CM, YOUNG, YOUNG_CM, Life

_SMOOTHED_YEARS = 3
#: The years ahead for which the error of a projection is given, and up to which it was measured.
_STATED_YEARS, _TESTED_YEARS = 10, 20


def strength(cohorts: Years, seen: Years, young_index: Floats, recruits: Floats) -> Floats:
    """Equation 21. The young eels of each survey year stand for one of the cohorts ``seen``.

    They hold several ages, so their index is averaged over three years. Earlier and later cohorts
    follow ``recruits`` from the nearest one that was seen.
    """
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
    """Equation 20, [year, cohort]: the share of a year's silver eels that each cohort gives."""
    ages = years[:, None] - cohorts
    return np.where(
        (ages >= 0) & (ages < len(by_age)), by_age[np.clip(ages, 0, len(by_age) - 1)], 0
    )


def mean_young_cm(eels_by_length: Floats) -> float:
    young = eels_by_length[YOUNG]
    return float(np.average(LENGTHS_CM[YOUNG], weights=young)) if young.any() else YOUNG_CM


def relative_strength(strength: Floats, recent_share: Floats) -> Floats:
    """Equation 21: over the strength of the cohorts that gave the recent silver eels."""
    recent = recent_share @ strength
    return np.where(recent > 1e-9, strength / np.maximum(recent, 1e-9), 1)


def young_potential(eels_by_length: Floats, life: Life, level: Floats) -> Floats:
    """The kg of silver eels a year that ``level`` times these young eels could give: all that they
    become under natural mortality alone, over the years that they take to grow from 15 to 30 cm."""
    lifetime_kg = (life.lifetime_kg.T * eels_by_length)[YOUNG].sum(0)
    kg: Floats = level * lifetime_kg * life.young_growth[:, 0] / (SEXED_CM - YOUNG_CM)
    return kg


def capped(strength: Floats, is_young: Flags, latest: Floats, ceiling: Floats) -> Floats:
    """The bound of equation 21: the cohorts under 30 cm are scaled down together, until the
    ``latest`` that was surveyed promises no more than its `young_potential`."""
    cut = np.minimum(ceiling / np.maximum(latest, 1e-300), 1)
    return np.where(is_young[:, None], cut * strength, strength)


def projected(recent_kg: Floats, shares: Floats, strength: Floats) -> Floats:
    """Equation 22, [year, row]: the recent production times the strength of each year's cohorts."""
    return recent_kg * (shares @ strength)


def projection_error(in_ten_years: Floats, years_ahead: Years) -> Floats:
    """The error of equation 22, [year, row]. Its logarithm grows as that of a random walk."""
    power = np.sqrt(np.clip(years_ahead, 0, _TESTED_YEARS) / _STATED_YEARS)
    error: Floats = in_ten_years ** power[:, None]
    return error


def below_pristine(projected_kg: Floats, recent_kg: Floats, b0: Floats) -> Floats:
    """The bound of equation 22. With no density dependence, B0 is the only ceiling."""
    bounded: Floats = np.fmin(projected_kg, np.maximum(b0, recent_kg))
    return bounded
