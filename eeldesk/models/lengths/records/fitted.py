"""The fit of one sample, ready to be projected under management measures."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Floats
from eeldesk.core.scenarios import Measure
from eeldesk.models.lengths.inputs.measures import restrictions
from eeldesk.models.lengths.model.equations import Biology, sexes
from eeldesk.models.lengths.model.exposure import catch_mass, exposure_under, spy_and_fishing_share


@dataclass(frozen=True)
class Fitted:
    """One sample. The first value of each array is the best fit, and the rest are draws."""

    biology: Biology
    female_share: Floats
    mortality_per_cm: Floats
    fishing_share: float
    doubtful: bool
    #: Whether it joins sites whose own fits differ widely.
    mixed: bool
    #: The years over which the eels were sampled, if they have dates.
    years: range
    #: The biology of each draw, if they differ.
    drawn: Biology | None = None

    @cached_property
    def _pristine(self) -> tuple[Floats, Floats]:
        """Silver eels, then yellow, by draw, sex and class."""
        drawn, shares = self.drawn or self.biology, sexes(self.female_share)[..., None]
        return shares * drawn.pristine_silver, shares * drawn.pristine_yellow

    def outcome(
        self, measures: Sequence[Measure], year: int, draws: NDArray[np.intp]
    ) -> tuple[Floats, Floats, Floats]:
        """`by_year` in one year, by number of eels, for each of ``draws``."""
        spy, fishing_share, catch = self.by_year(measures, np.array([year]), draws, len(draws))
        return spy[:, 0], fishing_share[:, 0], catch[:, 0]

    def by_year(
        self,
        measures: Sequence[Measure],
        years: NDArray[np.int64],
        draws: NDArray[np.intp],
        catches: int = 1,
        present: int | None = None,
        by_mass: bool = False,
    ) -> Floats:
        """By draw and year: %SPY as a fraction; the part of the mortality that is fishing; and,
        for the first ``catches`` draws, the mass caught over that of the pristine silver eels.

        Eels with no date count as sampled in the ``present`` year. A measure that starts after
        that year is never taken to be in the sample.
        """
        biology, mortality = self.biology, self.mortality_per_cm[draws]
        sampled = min(self.years[-1], present or 9999) if self.years else present or 0
        asked = years.astype(float) if measures else np.zeros(1)
        exposure_cm, left = exposure_under(
            biology, restrictions(measures), asked, self.fishing_share, sampled
        )
        silver, yellow = (each[draws].reshape(len(draws), -1) for each in self._pristine)
        exposure_cm = exposure_cm.reshape(len(asked), 2, -1)
        survival = np.exp(exposure_cm.sum(1)[:, None] * -mortality[:, None])
        found = np.zeros((3, len(draws), len(asked)))
        counted = silver * np.tile(biology.worth(by_mass), 2)
        found[:2] = spy_and_fishing_share(counted, survival, exposure_cm)

        some = slice(catches)
        natural = np.ravel(self.drawn.natural_mortality)[draws[some]] if self.drawn else None
        natural = np.reshape(biology.natural_mortality if natural is None else natural, (-1, 1))
        human = (left * biology.slowness).reshape(len(asked), 2, 1, -1) * mortality[some, None]
        caught = catch_mass(biology, yellow[some] * survival[:, some], human, natural)
        found[2, some] = caught / (silver[some] @ np.tile(biology.worth(True), 2))[:, None]
        return np.broadcast_to(found, (3, len(draws), len(years)))

    #: Its name in version 1.1.0.
    course = by_year
