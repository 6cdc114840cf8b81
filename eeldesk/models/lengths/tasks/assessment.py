"""One sample, fitted and bootstrapped, and the quantities that follow."""

import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from eeldesk.core import arrays
from eeldesk.core.arrays import Floats
from eeldesk.core.inputs import Inputs
from eeldesk.core.kind import RUN
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.models.lengths.inputs.measures import pressure
from eeldesk.models.lengths.inputs.samples import Measured, Sample
from eeldesk.models.lengths.inputs.trend import Trend, linked_trend
from eeldesk.models.lengths.kind import KIND
from eeldesk.models.lengths.model.equations import Biology, sexes
from eeldesk.models.lengths.model.fit import Bounds, Fit, Observed, fit, resampled

_BATCH = 250
#: The Kolmogorov-Smirnov limit at 5%, times the root of the number of eels.
_CHANCE_GAP = 1.36
#: A gap between the cumulative curves that does not matter, however many eels show it.
_HARMLESS_GAP = 0.05
_STEEPEST_TREND = 0.5
_VAGUE_RANGE = 0.6
_WIDE_SPREAD_POINTS = 20


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """In every array of estimates the first value is the best fit, and the rest the bootstrap."""

    sample: Sample
    #: The first and last year of sampling, or 0 and 0.
    sampled: tuple[int, int]
    biology: Biology
    trend: Trend | None
    stages: list[Observed]
    bounds: Bounds
    fitted: Fit
    target: float
    fishing_share: float
    #: Whether it pools sites whose own fits differ widely, so that it describes none of them.
    mixed: bool = False

    @property
    def eels(self) -> int:
        return int(self.stages[0].counts.sum())

    @cached_property
    def spy_percent(self) -> Floats:
        return 100 * self.biology.spy(self.fitted.female_share, self.fitted.mortality_per_cm)

    @property
    def mortality_per_year(self) -> Floats:
        return self.fitted.mortality_per_cm * self.biology.growth_cm_year

    @cached_property
    def reduction_percent(self) -> Floats:
        """The cut in human mortality that reaches the target."""
        shares, at = np.unique(self.fitted.female_share, return_inverse=True)
        tolerable = self.biology.tolerable_mortality(shares, self.target)[at]
        mortality = self.fitted.mortality_per_cm
        return 100 * np.maximum(mortality - tolerable, 0) / np.maximum(mortality, 1e-300)

    def spy_percent_under(self, measures: Sequence[Measure]) -> Floats:
        left = pressure(measures, self.biology.lengths_cm, self.fishing_share).sum(0)
        exposure_cm = self.biology.exposure_under(left)
        return 100 * self.biology.spy(*self.fitted[:2], exposure_cm)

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
            self.gap(stage) > max(_HARMLESS_GAP, _CHANCE_GAP / stage.counts.sum() ** 0.5)
            for stage in self.stages
        )

    @property
    def confounded(self) -> bool:
        """Whether males that silver early and females that die explain the lengths alike."""
        (few, _, many), (low, _, high) = map(interval, (self.fitted.female_share, self.spy_percent))
        return many - few > _VAGUE_RANGE and high - low > 100 * _VAGUE_RANGE

    def on_bound(self, name: str) -> bool:
        low, high = getattr(self.bounds, name)
        return low < high and getattr(self.fitted, name)[0] in (low, high)

    def refitted_spy_percent(self, biology: Biology) -> float:
        return float(100 * biology.spy(*fit(biology, self.stages, self.bounds)[:2])[0])


def interval(estimates: Floats) -> tuple[float, float, float]:
    """The bootstrap's 2.5%, median and 97.5% points."""
    low, median, high = arrays.interval(estimates[1:])
    return float(low), float(median), float(high)


def bootstrap(
    biology: Biology,
    stages: Sequence[Observed],
    bounds: Bounds,
    times: int,
    rng: np.random.Generator,
    monitor: Monitor,
) -> Fit:
    """The best fit, followed by those of ``times`` resamples."""
    fits = [fit(biology, stages, bounds)]
    for done in range(0, times, _BATCH):
        monitor.check()
        fits.append(fit(biology, resampled(stages, min(_BATCH, times - done), rng), bounds))
    return Fit(*np.concatenate(fits, axis=1))


def analyse(
    inputs: Inputs, measured: Measured, samples: Sequence[Sample], seed: int, monitor: Monitor
) -> Iterator[Analysis]:
    values, bounds = inputs.values, _bounds(inputs)
    growth_cm_year, years = _growth_of_rows(inputs, measured), measured.years
    spy_of_sites: dict[int | None, list[float]] = defaultdict(list)
    for number, sample in enumerate(samples):
        monitor.report(number / len(samples), sample.name)
        yellow = sample.rows[measured.yellow[sample.rows]]
        silver = sample.rows[measured.silver[sample.rows] & values.flag("use_silver")]
        longest_cm = measured.length_cm[np.r_[yellow, silver]].max() + measured.width_cm - 1
        biology = replace(
            Biology.of(values, int(longest_cm)),
            growth_cm_year=float(np.average(growth_cm_year[yellow], 0, measured.counts[yellow])),
        )
        trend, dated = None, years[yellow][years[yellow] > 0]
        if inputs.recruits is not None:
            trend = linked_trend(
                inputs.recruits, biology, round(dated.mean()) if len(dated) else None
            )
            if abs(trend.rate) > _STEEPEST_TREND:
                text = T(
                    "The linked recruitment changes too fast ({rate:.2f} a year) for this "
                    "analysis. Remove the link and type a trend.",
                    rate=trend.rate,
                )
                raise InputError(Problem(text=text, parameter="link"))
            biology = replace(biology, trend=trend.rate)
        edges_cm = np.r_[measured.first_cm : biology.maximum_cm + 1 : measured.width_cm]
        edges_cm = np.r_[edges_cm, biology.maximum_cm + 1]
        stages = [
            Observed(
                np.histogram(measured.length_cm[rows], edges_cm, weights=measured.counts[rows])[0][
                    None
                ],
                edges_cm - biology.minimum_cm,
                rows is silver,
            )
            for rows in (yellow, silver)
            if len(rows)
        ]
        # Seeded by its own identity, a sample keeps its interval when others join the table.
        rng = np.random.default_rng([seed, zlib.crc32(repr((sample.site, sample.year)).encode())])
        times = values.integer("bootstrap_samples")
        analysis = Analysis(
            sample=sample,
            sampled=(int(dated.min()), int(dated.max())) if len(dated) else (0, 0),
            biology=biology,
            trend=trend,
            stages=stages,
            bounds=bounds,
            fitted=bootstrap(biology, stages, bounds, times, rng, monitor),
            target=values.number("target_spy_percent") / 100,
            fishing_share=values.number("fishing_percent") / 100,
            mixed=sample.site is None
            and bool(np.ptp(spy_of_sites[sample.year] or [0]) > _WIDE_SPREAD_POINTS),
        )
        spy_of_sites[sample.year].append(analysis.spy_percent[0])
        yield analysis


def _bounds(inputs: Inputs) -> Bounds:
    ends = {}
    for item in KIND.task(RUN).offered(inputs):
        held = inputs.values.number(item.name)
        ends[item.name] = (item.low, item.high) if item.ticked else (held, held)
    return Bounds(**ends)


def _growth_of_rows(inputs: Inputs, measured: Measured) -> Floats:
    usual, own = inputs.values.number("female_growth_cm_year"), {}
    if table := inputs.tables.get("sites"):
        names = [site.strip() for site in table.texts("site")]
        own = dict(zip(names, table.numbers("female_growth_cm_year"), strict=True))
    return np.array([own.get(site, usual) for site in measured.sites])
