"""The years of an assessment, and the rule for those that a figure does not cover."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.place import Typed
from eeldesk.core.text import spans
from eeldesk.core.verdict import RECENT_YEARS

USUAL_PROJECTION_YEARS = 30


@dataclass(frozen=True)
class Timeline:
    first: int
    #: The year of the assessment.
    year: int
    horizon: int
    #: How many years, ending with ``year``, the headline figures average.
    mean_years: int
    other_years: str
    future_recruitment: float
    #: False if neither the data nor the user gave a year.
    dated: bool

    @property
    def past(self) -> Years:
        return np.arange(self.first, self.year + 1)

    @property
    def recent(self) -> Years:
        """The years that the headline figures average."""
        return self.past[-self.mean_years :]

    @property
    def future(self) -> Years:
        return np.arange(self.year + 1, self.horizon + 1)

    @property
    def period(self) -> str:
        return spans(self.recent.tolist())[0]

    def recruitment_factor(self, years: Years) -> Floats:
        return np.where(years > self.year, self.future_recruitment, 1.0)

    def weights(self, known: Sequence[int | None], years: Years) -> Floats:
        """[year, known]: how much each known figure stands for each year.

        A figure with no year serves every year that has none of its own. The years after the
        last figure never take the mean of a long past, only that of the last three figures; the
        future, only that of the last three years.
        """
        dated = np.array([np.inf if year is None else year for year in known])
        # The quarter of a year breaks a tie between two equally near years in favour of the later.
        weights = np.eye(len(known))[np.abs(years[:, None] + 0.25 - dated).argmin(1)]
        if None in known:
            weights[~np.isin(years, dated)] = np.isinf(dated)
        elif self.other_years == "mean":
            weights[~np.isin(years, dated)] = 1 / len(known)
            recent = dated >= np.sort(dated)[-RECENT_YEARS:][0]
            weights[years > dated.max()] = recent / recent.sum()
            recent = dated > dated.max() - RECENT_YEARS
            weights[years > max(dated.max(), self.year)] = recent / recent.sum()
        return weights

    def spread(self, typed: Typed, years: Years) -> Floats:
        return self.weights(list(typed), years) @ list(typed.values())


def dated(figures: Mapping[int | None, object]) -> frozenset[int]:
    return frozenset(year for year in figures if year is not None)
