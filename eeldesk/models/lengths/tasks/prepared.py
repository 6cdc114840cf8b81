"""A sample ready to be fitted, under any resample of its eels and any draw of what is assumed."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.fitting import with_choices
from eeldesk.core.habitat.draws import Rows
from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.text import Label, T
from eeldesk.models.lengths.inputs.parameters import PER_YEAR, fittable
from eeldesk.models.lengths.inputs.samples import LengthTable, Sample
from eeldesk.models.lengths.inputs.trend import Trend, linked_trend, percent_a_year
from eeldesk.models.lengths.model.equations import Biology
from eeldesk.models.lengths.model.fit import Bounds, Fit, Observed, fit, resampled

_BATCH = 250
_STEEPEST_TREND = 0.5
_HIGHEST_NATURAL_MORTALITY = 2.0


@dataclass(frozen=True, kw_only=True, eq=False)
class PreparedSample:
    sample: Sample
    #: The first and last year of sampling, or 0 and 0.
    sampled: tuple[int, int]
    biology: Biology
    trend: Trend | None
    bounds: Bounds
    #: By stage: the eels of each site, and the weight of one eel of that site.
    sites: list[list[tuple[Observed, float]]]
    resamples: int
    seed: int

    @property
    def sampled_years(self) -> range:
        first, last = self.sampled
        return range(first, last + 1) if last else range(0)

    @cached_property
    def stages(self) -> list[Observed]:
        return self._joined(lambda eels: eels.counts)

    @property
    def evidence(self) -> float:
        """Kish's effective size of the weighted sample, over its number of eels."""
        eels, weights = np.transpose([(each.counts.sum(), by) for each, by in self.sites[0]])
        return float((eels @ weights) ** 2 / (eels @ weights**2) / eels.sum())

    @cached_property
    def best(self) -> Fit:
        return fit(self.biology, self.stages, self.bounds)

    def _joined(self, counts: Callable[[Observed], Floats]) -> list[Observed]:
        return [
            replace(stage[0][0], counts=np.sum([by * counts(each) for each, by in stage], axis=0))
            for stage in self.sites
        ]

    def refitted(self, draws: Rows, drawn: Biology, monitor: Monitor) -> Fit:
        """Resample 0 is the eels as measured. ``drawn`` has a draw for each of ``draws``."""
        # Seeded by its own identity, a sample keeps its interval when others join the table.
        identity = zlib.crc32(repr((self.sample.site, self.sample.year)).encode())
        rng = np.random.default_rng([self.seed, identity])
        trend, natural = np.ravel(drawn.trend), np.ravel(drawn.natural_mortality)
        central = (trend == self.biology.trend) & (natural == self.biology.natural_mortality)
        moved = np.flatnonzero((draws > 0) | ~central)
        times = self.resamples if draws.any() else 0
        stages = self._joined(
            lambda eels: np.vstack([eels.counts, resampled([eels], times, rng)[0].counts])
        )
        found = np.repeat(self.best, len(draws), axis=1)
        for done in range(0, len(moved), _BATCH):
            monitor.check()
            at = moved[done : done + _BATCH]
            some = [replace(stage, counts=stage.counts[draws[at]]) for stage in stages]
            found[:, at] = fit(self.biology.drawn(trend[at], natural[at]), some, self.bounds)
        return Fit(*found)


class Preparer:
    def __init__(self, inputs: Inputs, measured: LengthTable, resamples: int, seed: int) -> None:
        self._inputs, self._measured = inputs, measured
        self._resamples, self._seed = resamples, seed
        self._growth = measured.growth_cm_year(inputs.values.number("female_growth_cm_year"))
        ends = {}
        for item in with_choices(fittable(inputs), inputs.fit):
            fixed = inputs.values.number(item.name)
            ends[item.name] = (item.low, item.high) if item.ticked else (fixed, fixed)
        self._bounds = Bounds(**ends)

    def __call__(self, sample: Sample) -> PreparedSample:
        values, measured = self._inputs.values, self._measured
        used = (measured.yellow, measured.silver & values.flag("use_silver"))
        yellow, silver = (sample.rows[stage[sample.rows]] for stage in used)
        # Eels are weighted so that each site has its own weight and the total number is unchanged.
        sites = [
            (
                site.rows,
                weight * measured.eels(yellow) / measured.eels(site.rows[used[0][site.rows]]),
            )
            for site, weight in sample.joined or [(sample, 1.0)]
        ]
        counts = measured.counts.copy()
        for rows, by in sites:
            counts[rows] *= by
        longest_cm = measured.length_cm[np.r_[yellow, silver]].max() + measured.width_cm - 1
        biology = replace(
            Biology.of(values, int(longest_cm)),
            growth_cm_year=float(np.average(self._growth[yellow], 0, counts[yellow])),
        )
        dated = measured.years[yellow][measured.years[yellow] > 0]
        trend = self._trend(biology, round(dated.mean()) if len(dated) else None)
        edges_cm = np.r_[measured.first_cm : biology.maximum_cm + 1 : measured.width_cm]
        edges_cm = np.r_[edges_cm, biology.maximum_cm + 1]

        def observed(rows: Rows, is_silver: bool) -> Observed:
            eels = np.histogram(measured.length_cm[rows], edges_cm, weights=measured.counts[rows])
            return Observed(eels[0][None], edges_cm - biology.minimum_cm, is_silver)

        stages = [
            [
                (observed(rows[stage[rows]], stage is used[1]), by)
                for rows, by in sites
                if stage[rows].any()
            ]
            for stage in used
        ]
        return PreparedSample(
            sample=sample,
            sampled=(int(dated.min()), int(dated.max())) if len(dated) else (0, 0),
            biology=replace(biology, trend=trend.rate) if trend else biology,
            trend=trend,
            bounds=self._bounds,
            sites=[stage for stage in stages if stage],
            resamples=self._resamples,
            seed=self._seed,
        )

    def _trend(self, biology: Biology, sampled_in: int | None) -> Trend | None:
        if self._inputs.recruits is None:
            return None
        trend = linked_trend(self._inputs.recruits, biology, sampled_in)
        if abs(trend.rate) > _STEEPEST_TREND:
            text = T(
                "The recruitment model changes too fast ({rate:+.0f}% a year) for this analysis. "
                "Remove the link to it, and enter a trend.",
                rate=percent_a_year(trend.rate),
            )
            raise InputError(Problem(text=text, parameter="link"))
        return trend


class Assumptions:
    """The trend and natural mortality, drawn. ``owner`` and ``node`` name the model in a basin."""

    def __init__(
        self, inputs: Inputs, sampler: Sampler, owner: Label = "", node: str | None = None
    ) -> None:
        values, self._linked = inputs.values, inputs.recruits
        self._natural = sampler.factor(
            "natural_mortality",
            T("Natural mortality"),
            values.number("natural_mortality"),
            values.number("natural_mortality_range"),
            owner=owner,
            node=node,
            unit=PER_YEAR,
            parameter="natural_mortality_range",
            advice=T(
                "Tag 500 yellow eels, and fish for them again in each of the next three years."
            ),
        )
        # A linked trend differs from sample to sample, and only its error is drawn here.
        self._typed = values.number("recruitment_trend") if self._linked is None else 0.0
        self._recruitment = None
        if self._linked is not None and self._linked.draws_kg is not None:
            self._recruitment = sampler.recruitment(self._linked, self._linked.years, owner)
        self._trend = sampler.margin(
            "recruitment_trend",
            T("Trend in recruitment"),
            self._typed,
            0 if self._recruitment else values.number("trend_range"),
            owner=owner,
            node=node,
            unit=PER_YEAR,
            parameter="trend_range",
            advice=T("Link a recruitment model that covers the years when these eels arrived."),
        )

    def biology(self, prepared: PreparedSample, rows: Rows) -> Biology:
        error = self._trend.at(rows) - self._typed
        if self._recruitment and self._linked and (trend := prepared.trend):
            years = self._linked.years
            used = (years >= trend.first_year) & (years <= trend.last_year) & (self._linked.kg > 0)
            centred = years[used] - years[used].mean()
            logs = np.log(np.maximum(self._recruitment(rows)[:, used], 1e-300))
            error = np.clip(logs @ centred / (centred @ centred), -_STEEPEST_TREND, _STEEPEST_TREND)
        natural = np.minimum(self._natural.at(rows), _HIGHEST_NATURAL_MORTALITY)
        return prepared.biology.drawn(prepared.biology.trend + error, natural)
