"""What was counted or measured on the silver eels, weighed against the estimate from the surveys.

The same steps serve the number of eels and their mean mass. The row is on the last axis.
"""

from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.habitat.equations import END

#: Fewer expected eels or kg than this cannot be scaled to anything.
LEAST_EXPECTED = 1e-6
#: Stands for a run of no eel, whose logarithm would be infinite.
_HALF_AN_EEL = 0.5
#: A few seasons may agree by luck, so their scatter is taken to be at least this.
_LEAST_SCATTER, _SCATTER_OF_FEW, _FEW_SEASONS = 0.3, 0.45, 3
#: The two disagree beyond so many standard deviations.
_MOST_APART = 2.5
#: No season counts as more than so many times the middle one, or as less than that part of it.
_ODDEST_SEASON = 10


def count_scale(counted: Floats, produced: Floats, landed: Floats, reaching: Floats) -> Floats:
    """Equation 19: the factor on production that makes the eels at the counters add up to
    ``counted``, by row. The others are [count, row]; ``reaching`` is the share that gets there."""
    expected = np.maximum((produced * reaching).sum(0), LEAST_EXPECTED)
    scale: Floats = np.maximum((counted + (landed * reaching).sum(0)) / expected, 1e-12)
    return scale


def count_ratios(counted: Floats, produced: Floats, landed: Floats, reaching: Floats) -> Floats:
    """Equation C1, [count, row]: the logarithm of the eels counted over those expected there.

    The landed eels are added back to the count, so that the ratio is one of productions.
    """
    found, expected = counted + landed * reaching, produced * reaching
    return np.log(np.maximum(found, _HALF_AN_EEL) / np.maximum(expected, _HALF_AN_EEL))


def by_season(ratios: Floats, season: Integers, sizes: Floats | None = None) -> Floats:
    """[season, row]. Several observations of one season share its luck, so they count as one,
    each by its size."""
    weights = np.ones(len(season)) if sizes is None else np.maximum(sizes, LEAST_EXPECTED)
    of_each = (season == each for each in np.unique(season))
    return np.stack([np.average(ratios[at], 0, weights[at]) for at in of_each])


def excess(ratios: Floats) -> Floats:
    """By season: the part of its ratio that is set aside for being too far from the middle one.
    In logarithms, one season of next to no eel would otherwise outweigh all the others."""
    middle, most = np.sort(ratios, 0)[len(ratios) // 2], np.log(_ODDEST_SEASON)
    beyond: Floats = ratios - np.clip(ratios, middle - most, middle + most)
    return beyond


def carried_variances(
    model_variance: float, uncounted_share: float, years_away: float, ten_years_range: float
) -> tuple[float, float]:
    """Equation C7: the errors of carrying a count to the whole river, and to the surveys' years.

    The surveys' error in the water that is not counted differs from that above the counter by
    as much as they err. Beyond the surveys, the production drifts as it does in a projection.
    """
    drift = (np.log(ten_years_range) / END) ** 2 * years_away / 10
    return uncounted_share**2 * model_variance, float(drift)


@dataclass(frozen=True, kw_only=True)
class Weighing:
    """Variances are of logarithms."""

    seasons: int
    #: The mean and the standard deviation, over the seasons, of ln(observed / model).
    mean: float
    scatter: float
    #: The 95% range of the lasting bias of the observations.
    bias_range: float
    model_variance: float
    #: The part of the observed production that was counted. The rest was landed.
    counted_share: float = 1.0
    #: Of carrying the observations to other water, and to other years.
    place_variance: float = 0.0
    years_variance: float = 0.0

    @property
    def season_range(self) -> float:
        """The 95% range that is left by observing only so many seasons."""
        return float(np.exp(END * self.scatter / np.sqrt(self.seasons)))

    @property
    def variance(self) -> float:
        """Equation C2: that of the observations."""
        own = (np.log(self.bias_range) / END) ** 2 + self.scatter**2 / self.seasons
        return float(self.counted_share**2 * own + self.place_variance + self.years_variance)

    @property
    def weight(self) -> float:
        """Equation C3: what the observations weigh against the surveys, from 0 to 1."""
        return self.model_variance / (self.model_variance + self.variance)

    @property
    def disagrees(self) -> bool:
        """Equation C5."""
        return bool(abs(self.mean) > _MOST_APART * np.sqrt(self.model_variance + self.variance))


def weighing(
    ratios: Floats, bias_range: float, counted_share: float = 1.0, sampling_error: float = 0.0
) -> Weighing:
    """From ln(observed / model) by [season, row], with the observations held exact. A season's
    scatter is no less than the ``sampling_error`` of the few eels on which it may rest."""
    central, seasons = ratios[:, 0], len(ratios)
    least = _LEAST_SCATTER if seasons >= _FEW_SEASONS else _SCATTER_OF_FEW
    scatter = central.std(ddof=1) / counted_share if seasons > 1 else 0.0
    return Weighing(
        seasons=seasons,
        mean=float(central.mean()),
        scatter=float(max(scatter, least, sampling_error)),
        bias_range=bias_range,
        model_variance=float(ratios[:, 1:].mean(0).var()),
        counted_share=counted_share,
    )


def weighed_factor(ratios: Floats, weight: float) -> Floats:
    """Equation C4, by row: what multiplies the estimate. Each row's ``ratios``, by season, hold
    its own errors, both of the model and of the observations."""
    factor: Floats = np.exp(weight * ratios.mean(0))
    return factor


def range_left(drawn: Floats, whole_range: float) -> float:
    """Equation C6: the 95% range that, added to that of these draws, makes ``whole_range``."""
    left = (np.log(whole_range) / END) ** 2 - np.log(drawn).var()
    return float(np.exp(END * np.sqrt(max(left, 0))))
