"""The trend in recruitment that shaped a sample, from a linked recruitment result."""

from typing import NamedTuple

import numpy as np

from eeldesk.core.problems import InputError, Problem
from eeldesk.core.recruits import Recruits
from eeldesk.core.text import T
from eeldesk.models.lengths.model.equations import Biology

_GLASS_EEL_CM = 7.5
_LEAST_YEARS = 5


class Trend(NamedTuple):
    rate: float
    first_year: int
    last_year: int
    #: Whether these are the years in which the sampled eels arrived.
    covered: bool


def linked_trend(recruits: Recruits, biology: Biology, sampled_in: int | None) -> Trend:
    """The slope of ln recruitment while the eels arrived, or over the nearest years available.

    Those eels are the females from the minimum length to one spread above the silvering length.
    """
    years, kg = recruits.years[recruits.kg > 0], recruits.kg[recruits.kg > 0]
    if len(years) < 3:
        text = T("The recruitment model covers fewer than three years, so it gives no trend.")
        raise InputError(Problem(text=text, parameter="link"))
    longest_cm = biology.silvering_mean_cm[0] + biology.silvering_sd_cm[0]
    youngest, oldest = (
        round((length_cm - _GLASS_EEL_CM) / biology.growth_cm_year)
        for length_cm in (biology.minimum_cm, longest_cm)
    )
    middle = (sampled_in or years[-1]) - (youngest + oldest) / 2
    span = max(oldest - youngest + 1, _LEAST_YEARS)
    nearest = np.argsort(np.abs(years - middle), kind="stable")[:span]
    rate = np.polyfit(years[nearest] - middle, np.log(kg[nearest]), 1)[0]
    covered = sampled_in is not None and np.abs(years[nearest] - middle).max() <= span / 2 + 1
    return Trend(float(rate), int(years[nearest].min()), int(years[nearest].max()), bool(covered))


def percent_a_year(rate: float) -> float:
    """The change over one year at an instantaneous rate, which is what a reader understands."""
    return 100 * float(np.expm1(rate))
