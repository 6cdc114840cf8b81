"""Fits and bootstraps each sample."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.models.lengths.inputs.samples import LengthTable, Sample
from eeldesk.models.lengths.model.equations import Biology
from eeldesk.models.lengths.model.fit import Bounds, Fit, Observed, fit, resampled
from eeldesk.models.lengths.records.assessment import Assessment
from eeldesk.models.lengths.tasks.prepared import Assumptions, PreparedSample, Preparer

_BATCH = 250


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


def analysis_of(
    inputs: Inputs,
    prepared: PreparedSample,
    drawn: Biology,
    fitted: Fit,
    parts: Sequence[tuple[Assessment, float]] = (),
) -> Assessment:
    return Assessment(
        sample=prepared.sample,
        sampled=prepared.sampled,
        biology=prepared.biology,
        drawn=drawn,
        trend=prepared.trend,
        stages=prepared.stages,
        evidence=prepared.evidence,
        bounds=prepared.bounds,
        fitted=fitted,
        target=inputs.values.number("target_spy_percent") / 100,
        fishing_share=inputs.values.number("fishing_percent") / 100,
        parts=tuple(parts),
    )


def analyse(
    inputs: Inputs, measured: LengthTable, samples: Sequence[Sample], seed: int, monitor: Monitor
) -> Iterator[Assessment]:
    sampler = Sampler(inputs.values.integer("bootstrap_samples"), seed)
    prepare, assumed = Preparer(inputs, measured, sampler.count, seed), Assumptions(inputs, sampler)

    @cache
    def analysed(sample: Sample) -> Assessment:
        prepared = prepare(sample)
        drawn = assumed.biology(prepared, sampler.rows)
        fitted = prepared.refitted(sampler.rows, drawn, monitor)
        parts = [(analysed(part), weight) for part, weight in sample.parts]
        return analysis_of(inputs, prepared, drawn, fitted, parts)

    for number, sample in enumerate(samples):
        monitor.report(number / len(samples), sample.name)
        yield analysed(sample)
