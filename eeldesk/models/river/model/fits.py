"""Growth and mass from the river's own eels."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.models.river.model.life import SEXED_CM, Life

LEAST_EELS = 10
_LEAST_WEIGHED = 30
#: Shorter eels weigh too little for field scales, and are far from those that silver.
_WEIGHED_FROM_CM = 20


class Growth(NamedTuple):
    female_cm_year: float
    #: Of the eels as they are, of both sexes.
    mean_cm_year: float
    #: The standard error of both, over their value.
    error: float
    eels: int


def relative_growth(
    start_cm: Floats, end_cm: Floats, is_female: Floats, life: Life, female_cm_year: float
) -> Floats:
    """The ``r`` of equation 26: each eel's expected growth over a female's.

    Below 30 cm all eels grow at one pace, and above it at that of their sex. Where ``is_female``
    is NaN, the eel's length tells how likely each sex is.
    """
    young_part = np.clip((SEXED_CM - start_cm) / np.maximum(end_cm - start_cm, 1e-9), 0, 1)
    young_part = np.where(end_cm > start_cm, young_part, start_cm < SEXED_CM)
    life = replace(life, female_growth_cm_year=np.array([female_cm_year]))
    female = np.where(np.isnan(is_female), life.sexes(start_cm)[0, 0], is_female)
    sexed = female + (1 - female) / life.growth_ratio[0]
    return 1 / (young_part * female_cm_year / life.young_growth[0, 0] + (1 - young_part) / sexed)


def growth(gained_cm: Floats, years: Floats, pace: Callable[[float], Floats]) -> Growth:
    """Equation 26: the length gained over the time taken. ``pace`` is `relative_growth`, which
    depends on the growth of females itself, so the two are solved by iteration."""
    mean = female = float(gained_cm.sum() / years.sum())
    residuals = gained_cm
    for _ in range(30 if mean > 0 else 0):
        female_years = years * pace(female)
        female = float(gained_cm.sum() / female_years.sum())
        residuals = gained_cm - female * female_years
    error = residuals.std(ddof=1) * np.sqrt(len(years)) / max(gained_cm.sum(), 1e-300)
    return Growth(female, mean, float(error), len(years))


class Mass(NamedTuple):
    """Grams are a × cm ** b."""

    a: float
    b: float
    eels: int
    #: Weighed eels that lie too far from the line, and were left out.
    odd: int


def mass(lengths_cm: Floats, grams: Floats) -> Mass | None:
    """Equation 27: a regression of logarithms, corrected to the mean. None with too few eels."""
    weighed = (lengths_cm >= _WEIGHED_FROM_CM) & (grams > 0)
    x, y = np.log(lengths_cm[weighed]), np.log(grams[weighed])
    if len(x) < _LEAST_WEIGHED:
        return None
    # Over twice or under half the usual condition factor is a typing error, or a whole batch.
    condition = y - 3 * x
    kept = np.abs(condition - np.median(condition)) < np.log(2)
    if kept.sum() < _LEAST_WEIGHED or x[kept].std() < 0.1:
        return None
    b = np.polyfit(x[kept], y[kept], 1)[0]
    a = np.exp(y[kept] - b * x[kept]).mean()
    return Mass(float(a), float(b), int(kept.sum()), int((~kept).sum()))
