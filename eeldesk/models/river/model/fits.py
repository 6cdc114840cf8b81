"""Growth and mass from the river's own eels."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats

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


def growth(gained_cm: Floats, years: Floats, pace: Callable[[float], Floats]) -> Growth:
    """The length gained over the time taken. ``pace`` is each eel's expected growth over a
    female's, which depends on how likely each sex is, and so on the growth of females itself."""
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
    """A regression of logarithms, corrected to give the mean mass. None with too few eels."""
    weighed = (lengths_cm >= _WEIGHED_FROM_CM) & (grams > 0)
    x, y = np.log(lengths_cm[weighed]), np.log(grams[weighed])
    if len(x) < _LEAST_WEIGHED:
        return None
    # A slip of the pen or the mass of a whole batch: over twice or under half the usual build.
    build = y - 3 * x
    kept = np.abs(build - np.median(build)) < np.log(2)
    if kept.sum() < _LEAST_WEIGHED or x[kept].std() < 0.1:
        return None
    b = np.polyfit(x[kept], y[kept], 1)[0]
    a = np.exp(y[kept] - b * x[kept]).mean()
    return Mass(float(a), float(b), int(kept.sum()), int((~kept).sum()))
