"""The assessment of one sample: its fit, its bootstrap and the quantities that follow."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from eeldesk.core import arrays
from eeldesk.core.arrays import Floats
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T
from eeldesk.models.lengths.inputs.measures import restrictions
from eeldesk.models.lengths.inputs.samples import Sample
from eeldesk.models.lengths.inputs.trend import Trend
from eeldesk.models.lengths.model.equations import Biology, sexes
from eeldesk.models.lengths.model.exposure import exposure_under
from eeldesk.models.lengths.model.fit import Bounds, Fit, Observed, fit

#: The Kolmogorov-Smirnov limit at 5%, times the root of the number of eels.
_CHANCE_GAP = 1.36
#: A smaller gap between the cumulative curves is no poor fit, even if it is significant.
_HARMLESS_GAP = 0.05
_VAGUE_RANGE = 0.6
_WIDE_SPREAD_POINTS = 20
_TOO_SMALL = 20
#: The weight of doubtful sites beyond which the whole is doubtful.
_MOST_DOUBTED = 0.25


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """In every array of estimates the first value is the best fit, and the rest the bootstrap."""

    sample: Sample
    #: The first and last year of sampling, or 0 and 0.
    sampled: tuple[int, int]
    biology: Biology
    #: The same, with the trend and natural mortality under which each estimate was fitted.
    drawn: Biology
    trend: Trend | None
    stages: list[Observed]
    #: The effective sample size over the number of eels. It is under 1 where sites are weighted.
    evidence: float
    bounds: Bounds
    fitted: Fit
    target: float
    fishing_share: float
    #: As `Sample.parts`. %SPY is then their weighted mean, and its own fit is of the pooled eels.
    parts: "tuple[tuple[Assessment, float], ...]" = ()

    @property
    def eels(self) -> int:
        return round(self.stages[0].counts.sum())

    @property
    def mixed(self) -> bool:
        """Whether it joins sites whose own fits differ widely."""
        spy = [part.spy_percent[0] for part, _ in self.parts]
        return bool(np.ptp(spy or [0]) > _WIDE_SPREAD_POINTS)

    def mean(self, of: "Callable[[Assessment], Floats]") -> Floats:
        """The weighted mean of a quantity over the sample's parts, or its own if it has none."""
        return np.sum([weight * of(part) for part, weight in self.parts or [(self, 1)]], axis=0)

    @cached_property
    def spy_percent(self) -> Floats:
        if self.parts:
            return self.mean(lambda part: part.spy_percent)
        return 100 * self.drawn.spy(*self.fitted[:2])

    @cached_property
    def spy_mass_percent(self) -> Floats:
        if self.parts:
            return self.mean(lambda part: part.spy_mass_percent)
        return 100 * self.drawn.spy(*self.fitted[:2], by_mass=True)

    @property
    def mortality_per_year(self) -> Floats:
        return self.mean(lambda part: part.fitted.mortality_per_cm * part.biology.growth_cm_year)

    @cached_property
    def reduction_percent(self) -> Floats:
        """The cut in human-caused mortality that reaches the target.

        ln %SPY is convex in the share of mortality left, so Newton's method rises to the root.
        """
        left = np.zeros_like(self.spy_percent)
        for _ in range(50):
            spy, slope = self.mean(lambda part: part._spy_and_slope(left))  # noqa: B023
            step = np.log(spy / self.target) * spy / np.maximum(slope, 1e-12)
            left, before = np.clip(left + step, 0, 1), left
            if np.abs(left - before).max() < 1e-7:
                break
        return np.where(self.spy_percent >= 100 * self.target - 1e-9, 0, 100 * (1 - left))

    def _spy_and_slope(self, left: Floats) -> Floats:
        """%SPY as a fraction when a share of the mortality is left, and how fast it then falls."""
        (share, mortality, _), drawn = self.fitted, self.drawn
        silver = drawn.silver(left * mortality)
        pristine, now, exposed = (
            (sexes(share) * by_class.sum(-1)).sum(-1)
            for by_class in (drawn.pristine_silver, silver, silver * drawn.exposure_cm)
        )
        return np.array([now, exposed * mortality]) / pristine

    def spy_percent_under(self, measures: Sequence[Measure]) -> Floats:
        """%SPY once the measures have had their full effect."""
        if self.parts:
            return self.mean(lambda part: part.spy_percent_under(measures))
        lasting = np.array([np.inf])
        exposure_cm = exposure_under(
            self.biology, restrictions(measures), lasting, self.fishing_share, self.sampled[1]
        )[0]
        return 100 * self.drawn.spy(*self.fitted[:2], exposure_cm[0].sum(0))

    @cached_property
    def doubt(self) -> Label | None:
        """Why its %SPY should not be used, if so."""
        if self.parts:
            if sum(weight for part, weight in self.parts if part.doubt) > _MOST_DOUBTED:
                return T(
                    "The lengths give no reliable survival at sites that make up over a quarter "
                    "of the habitat."
                )
        elif self.fits_poorly:
            return T("The model cannot reproduce these lengths.")
        elif self.eels < _TOO_SMALL:
            return T("Fewer than {n} eels are long enough to be analysed.", n=_TOO_SMALL)
        elif self.shows_no_mortality:
            return T("There are more long eels than expected even with no human impact.")
        elif self.on_bound("mortality_per_cm"):
            return T("The lengths point to a human-caused mortality outside the values allowed.")
        return None

    def probability_percent(self, spy_percent: Floats) -> float:
        return 100 * float(np.mean(spy_percent[1:] >= 100 * self.target - 1e-9))

    def expected(self, stage: Observed) -> Floats:
        """The fitted cumulative proportions."""
        by_sex = stage.expected(self.biology, self.fitted.mortality_per_cm[0])
        cumulative = sexes(self.fitted.female_share[0]) @ by_sex
        return cumulative / cumulative[-1]

    def gap(self, stage: Observed) -> float:
        """The widest gap between the observed and fitted cumulative proportions."""
        return float(np.abs(stage.cumulative[0] - self.expected(stage)).max())

    @cached_property
    def fits_poorly(self) -> bool:
        return any(
            self.gap(stage)
            > max(_HARMLESS_GAP, _CHANCE_GAP / (self.evidence * stage.counts.sum()) ** 0.5)
            for stage in self.stages
        )

    @property
    def confounded(self) -> bool:
        """Whether males that silver early and females that die explain the lengths alike."""
        (few, _, many), (low, _, high) = map(interval, (self.fitted.female_share, self.spy_percent))
        return many - few > _VAGUE_RANGE and high - low > 100 * _VAGUE_RANGE

    @property
    def shows_no_mortality(self) -> bool:
        return self.on_bound("mortality_per_cm") and bool(self.fitted.mortality_per_cm[0] == 0)

    def on_bound(self, name: str) -> bool:
        low, high = getattr(self.bounds, name)
        return low < high and getattr(self.fitted, name)[0] in (low, high)

    def refitted_spy_percent(self, biology: Biology) -> float:
        return float(100 * biology.spy(*fit(biology, self.stages, self.bounds)[:2])[0])

    def spy_percent_assuming(self, name: str, tried: Floats) -> Floats:
        """%SPY fitted again at each of these values of the trend or of natural mortality."""
        assumed = {
            key: tried if key == name else np.full(len(tried), getattr(self.biology, key))
            for key in ("trend", "natural_mortality")
        }
        drawn = self.biology.drawn(**assumed)
        stages = [replace(s, counts=s.counts[:1].repeat(len(tried), axis=0)) for s in self.stages]
        return 100 * drawn.spy(*fit(drawn, stages, self.bounds)[:2])


def interval(estimates: Floats) -> tuple[float, float, float]:
    """The bootstrap's 2.5%, median and 97.5% points."""
    low, median, high = arrays.interval(estimates[1:])
    return float(low), float(median), float(high)
