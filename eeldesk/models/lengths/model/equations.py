"""The equations of Lambert et al. 2006, section 2.2.

Structures have the shape (…, sex, class), females first, and count eels per recruit of that sex.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.arrays import Floats
from eeldesk.core.biology.silvering import still_yellow
from eeldesk.core.parameters import Values

_USUAL_LONGEST_CM = 120


@dataclass(frozen=True, kw_only=True)
class Biology:
    """The life history, which the fit holds fixed. Rates are per year."""

    minimum_cm: int
    maximum_cm: int
    growth_cm_year: float
    growth_ratio: float
    #: Each a number or, after `drawn`, one for each draw.
    trend: Any
    natural_mortality: Any
    silvering_mean_cm: tuple[float, float]
    silvering_sd_cm: tuple[float, float]

    @classmethod
    def of(cls, values: Values, longest_cm: int = 0) -> "Biology":
        mean, sd = (
            (values.number(f"female_silvering_{x}_cm"), values.number(f"male_silvering_{x}_cm"))
            for x in ("mean", "sd")
        )
        return cls(
            minimum_cm=values.integer("minimum_length_cm"),
            maximum_cm=max(_USUAL_LONGEST_CM, longest_cm, int(max(mean) + 4 * max(sd))),
            growth_cm_year=values.number("female_growth_cm_year"),
            growth_ratio=values.number("growth_ratio"),
            trend=values.number("recruitment_trend"),
            natural_mortality=values.number("natural_mortality"),
            silvering_mean_cm=mean,
            silvering_sd_cm=sd,
        )

    def drawn(self, trend: Floats, natural_mortality: Floats) -> "Biology":
        """The biology with one trend and natural mortality for each draw.

        Its length structures gain a first axis of draws.
        """
        return replace(
            self, trend=trend[:, None, None], natural_mortality=natural_mortality[:, None, None]
        )

    @cached_property
    def lengths_cm(self) -> Floats:
        return np.arange(self.minimum_cm, self.maximum_cm + 1.0)

    @cached_property
    def slowness(self) -> Floats:
        """The time that each sex takes to grow a centimetre, relative to a female."""
        return np.array([[1.0], [self.growth_ratio]])

    @cached_property
    def exposure_cm(self) -> Floats:
        """The exposure to human mortality H*: survival to a class is exp(−H* × exposure)."""
        return self.slowness * (self.lengths_cm - self.minimum_cm)

    @cached_property
    def _still_yellow(self) -> Floats:
        mean, sd = np.c_[list(self.silvering_mean_cm)], np.c_[list(self.silvering_sd_cm)]
        tail = still_yellow(self.lengths_cm, mean, sd)
        return tail / tail[:, :1]

    @cached_property
    def _decline(self) -> Floats:
        rate_per_cm = (self.trend + self.natural_mortality) / self.growth_cm_year
        return np.exp(-rate_per_cm * self.exposure_cm)

    @cached_property
    def pristine_yellow(self) -> Floats:
        """Y(L) without human mortality."""
        return self._decline * self._still_yellow

    @cached_property
    def pristine_silver(self) -> Floats:
        """S(L) without human mortality."""
        survival = np.exp(-self.slowness * self.natural_mortality / self.growth_cm_year)
        silver = np.zeros_like(self._decline)
        silver[..., 1:] = self._decline[..., :-1] * survival * -np.diff(self._still_yellow)
        return silver

    def survival(self, mortality_per_cm: ArrayLike, exposure_cm: Floats | None = None) -> Floats:
        """The share that human mortality spares, up to each class."""
        exposure_cm = self.exposure_cm if exposure_cm is None else exposure_cm
        return np.exp(np.multiply.outer(np.negative(mortality_per_cm), exposure_cm))

    def exposure_under(self, pressure: Floats) -> Floats:
        """`exposure_cm` when each class bears only ``pressure`` times the human mortality."""
        return self.slowness * (np.cumsum(pressure) - pressure)

    def silver(self, mortality_per_cm: ArrayLike, exposure_cm: Floats | None = None) -> Floats:
        return self.pristine_silver * self.survival(mortality_per_cm, exposure_cm)

    def spy_by_sex(self, mortality_per_cm: ArrayLike) -> Floats:
        """%SPY of females and of males, as fractions, on the last axis."""
        return self.silver(mortality_per_cm).sum(-1) / self.pristine_silver.sum(-1)

    def spy(
        self,
        female_share: ArrayLike,
        mortality_per_cm: ArrayLike,
        exposure_cm: Floats | None = None,
        by_mass: bool = False,
    ) -> Floats:
        """%SPY of both sexes, as a fraction: of the silver eels' number, or of their mass."""
        shares, worth = sexes(female_share), self.worth(by_mass)
        now = self.silver(mortality_per_cm, exposure_cm) @ worth
        return (shares * now).sum(-1) / (shares * (self.pristine_silver @ worth)).sum(-1)

    def worth(self, by_mass: bool) -> Floats:
        """The weight of a silver eel of each class: 1 by number, or its length cubed by mass."""
        return self.lengths_cm**3 if by_mass else np.ones_like(self.lengths_cm)

    def mean_silver_cm(self, mortality_per_cm: ArrayLike) -> Floats:
        silver = self.silver(mortality_per_cm)
        return silver @ self.lengths_cm / silver.sum(-1)

    def tolerable_mortality(self, female_share: ArrayLike, target: float) -> Floats:
        """The H* at which `spy` equals ``target``.

        ln SPY is convex and falls with H*, so Newton's method rises to the root from 0.
        """
        pristine = sexes(female_share)[..., None] * self.pristine_silver
        pristine /= pristine.sum((-1, -2), keepdims=True)
        mortality = np.zeros(np.shape(female_share))
        for _ in range(50):
            silver = pristine * self.survival(mortality)
            spy = silver.sum((-1, -2))
            step = np.log(spy / target) * spy / (silver * self.exposure_cm).sum((-1, -2))
            mortality = mortality + step
            if np.abs(step).max() < 1e-9:
                break
        return np.maximum(mortality, 0)


def sexes(female_share: ArrayLike) -> Floats:
    """The shares of females and of males, on a new last axis."""
    share = np.asarray(female_share, dtype=float)
    return np.stack([share, 1 - share], axis=-1)
