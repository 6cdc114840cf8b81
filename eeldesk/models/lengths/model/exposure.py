"""What dated measures leave of a fitted mortality, year by year."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Floats
from eeldesk.core.scenarios import Measure
from eeldesk.models.lengths.inputs.measures import pressure
from eeldesk.models.lengths.model.equations import Biology, sexes

#: What a past measure leaves at least: the fitted mortality shows that it did not remove all.
_LEAST_LEFT = 1e-6


def borne(
    biology: Biology, measures: Sequence[Measure], years: Floats, fishing_share: float, sampled: int
) -> tuple[Floats, Floats]:
    """What multiplies H* in the survival to each class, and the share of H* that each class
    bears that year. Both are by year, cause (fishing, then the rest), sex and class.

    An eel bears a measure only over the lengths that it grew after the measure began. A measure
    that began by the year ``sampled`` is partly in the fitted mortality, and adds only the rest.
    """
    old = [m for m in measures if m.start_year is not None and m.start_year <= sampled]
    new = [m for m in measures if m not in old]
    exposure_cm, left = _relative(biology, old, new, np.maximum(years, sampled if old else 0))
    if old:
        then_cm = _relative(biology, old, [], np.array([sampled]))[0]
        scale = np.divide(biology.exposure_cm, then_cm, np.ones_like(then_cm), where=then_cm > 0)
        exposure_cm, left = exposure_cm * scale, left * scale
    shares = np.array([fishing_share, 1 - fishing_share])[:, None, None]
    return exposure_cm * shares, left * shares


def _relative(
    biology: Biology, old: Sequence[Measure], new: Sequence[Measure], years: Floats
) -> tuple[Floats, Floats]:
    """As `borne`, were each cause the whole mortality."""
    lengths_cm = biology.lengths_cm
    exposure_cm = np.zeros((len(years), 2, *biology.exposure_cm.shape))
    left, before = np.zeros_like(exposure_cm), np.zeros((2, len(lengths_cm)))
    for start in (0, *sorted({m.start_year for m in (*old, *new) if m.start_year})):
        past, planned = (
            2 * pressure([m for m in some if (m.start_year or 0) <= start], lengths_cm, 0.5)
            for some in (old, new)
        )
        now, begun = np.maximum(past, _LEAST_LEFT) * planned, years >= start
        since = np.where(begun, years + 0.5 - start, 0) if start else np.full(len(years), np.inf)
        then_cm = lengths_cm - (since * biology.growth_cm_year)[:, None, None] / biology.slowness
        for cause, change in enumerate(now - before):
            total = np.cumsum(change) - change
            missed = np.interp(then_cm, lengths_cm, total)
            exposure_cm[:, cause] += biology.slowness * (total - missed)
        left[begun], before = now[:, None], now
    return np.maximum(exposure_cm, 0), left


@dataclass(frozen=True)
class Fitted:
    """One sample. The first value of each array is the best fit, and the rest are draws."""

    biology: Biology
    female_share: Floats
    mortality_per_cm: Floats
    fishing_share: float
    doubtful: bool
    #: As `Analysis.mixed`.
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
        """`course` in one year, by number of eels, for each of ``draws``."""
        spy, fishing_share, catch = self.course(measures, np.array([year]), draws, len(draws))
        return spy[:, 0], fishing_share[:, 0], catch[:, 0]

    def course(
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

        Eels with no date are taken as sampled in the ``present``, after which no measure is past.
        """
        biology, mortality = self.biology, self.mortality_per_cm[draws]
        sampled = min(self.years[-1], present or 9999) if self.years else present or 0
        asked = years.astype(float) if measures else np.zeros(1)
        exposure_cm, pressed = borne(biology, measures, asked, self.fishing_share, sampled)
        silver, yellow = (each[draws].reshape(len(draws), -1) for each in self._pristine)
        causes = exposure_cm.reshape(len(asked), 2, -1)
        counted = silver * np.tile(biology.worth(by_mass), 2)

        # [year, draw, sex and class]
        spared = np.exp(causes.sum(1)[:, None] * -mortality[:, None])
        left = spared * counted
        fishing, other = (left @ causes.transpose(0, 2, 1)).T
        found = np.zeros((3, len(draws), len(asked)))
        found[0] = left.sum(-1).T / counted.sum(-1, keepdims=True)
        found[1] = fishing / np.maximum(fishing + other, 1e-300)

        # Baranov's equation over each centimetre of growth, with mass as the cube of length.
        some, slowness = slice(catches), biology.slowness
        natural = np.ravel(self.drawn.natural_mortality)[draws[some]] if self.drawn else None
        natural = np.reshape(biology.natural_mortality if natural is None else natural, (-1, 1))
        rates = (pressed * slowness).reshape(len(asked), 2, 1, -1) * mortality[some, None]
        fishing_cm, years_cm = rates[:, 0], np.repeat(slowness, pressed.shape[-1])
        total = rates.sum(1) + natural * years_cm / biology.growth_cm_year
        total = np.maximum(total, 1e-12)
        caught = yellow[some] * spared[:, some] * fishing_cm * -np.expm1(-total) / total
        caught_kg = (caught @ np.tile((biology.lengths_cm + 0.5) ** 3, 2)).T
        found[2, some] = caught_kg / (silver[some] @ np.tile(biology.worth(True), 2))[:, None]
        return np.broadcast_to(found, (3, len(draws), len(years)))
