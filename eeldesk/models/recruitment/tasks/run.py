"""The task that estimates recruitment."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats, interval
from eeldesk.core.builders import indicator
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Array, Indicator, Result
from eeldesk.core.text import T, Text
from eeldesk.models.recruitment.inputs.model import Model
from eeldesk.models.recruitment.model.posterior import with_forecast
from eeldesk.models.recruitment.outputs import answer, charts, prior_charts, tables
from eeldesk.models.recruitment.outputs.coverage import coverage
from eeldesk.models.recruitment.outputs.fit_notices import of_the_fit
from eeldesk.models.recruitment.outputs.notices import of_the_data
from eeldesk.models.recruitment.records.assessment import KEPT_DRAWS, Assessment
from eeldesk.models.recruitment.records.fit import LEAST_ESS, MOST_RHAT, Fit, LeftOut
from eeldesk.models.recruitment.tasks.fit import fit
from eeldesk.models.recruitment.tasks.leave_out import leave_each_out


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    found = fit(Model.of(inputs), inputs.values, seed, monitor.part(0, 0.5))
    left_out = leave_each_out(found, inputs.values, seed, monitor.part(0.5, 0.9))
    monitor.report(0.9, T("Summing up"))
    # A long forecast of very variable series overflows. Those figures are shown as dashes.
    with np.errstate(all="ignore"):
        return _result(assess(inputs, found, seed, left_out), monitor)


def assess(inputs: Inputs, found: Fit, seed: int, left_out: Sequence[LeftOut] = ()) -> Assessment:
    """Draws what the sampler does not: the variances that it integrates out, and the forecast."""
    posterior, rng = found.posterior, np.random.default_rng(seed)
    model, ahead = posterior.model, inputs.values.integer("forecast_years")
    walk_sd = posterior.walk_sd(rng)
    series_sd = [posterior.series_sd(n, KEPT_DRAWS, rng) for n in range(len(model.study.surveys))]
    return Assessment(
        inputs=inputs,
        fit=found,
        left_out=left_out,
        draws=with_forecast(posterior.draws, model.priors, walk_sd, ahead, rng),
        walk_sd=walk_sd,
        series_sd=series_sd,
    )


def _result(assessed: Assessment, monitor: Monitor) -> Result:
    inputs = assessed.inputs
    medians_t = [
        region.tonnes[1, : assessed.last + 1] for region in (assessed.whole, *assessed.zones)
    ]
    changes = [assessed.changes_without(case) for case in assessed.influential]
    return Result(
        answer=answer.answer(assessed),
        headline=answer.headline(assessed),
        indicators=(*_of_recruitment(assessed), *_of_fishing(assessed), *_of_the_fit(assessed)),
        tables=tuple(tables.tables(assessed, monitor)),
        figures=(
            *charts.figures(assessed),
            prior_charts.before_and_after(assessed),
            coverage(inputs),
        ),
        diagnostics=(charts.traces(assessed),),
        notices=(*of_the_fit(assessed), *of_the_data(inputs, assessed.study)),
        unreliable=assessed.fit.doubt,
        arrays=assessed.kept.packed()
        | {"medians_t": Array.of(medians_t), "changes": Array.of(changes)},
        names={"influential": tuple(case.survey.name for case in assessed.influential)},
    )


def _ranged(name: str, label: Text, levels: Floats, **others: Any) -> Indicator:
    return indicator(name, label, levels[1], low=levels[0], high=levels[2], **others)


def _of_recruitment(assessed: Assessment) -> Iterator[Indicator]:
    whole, last, year = assessed.whole, assessed.last, assessed.last_year
    label = T("Recruitment in {year}", year=year)
    yield _ranged("recruitment_t", label, whole.tonnes[:, last], unit="t", headline=True)
    if assessed.reference.any():
        label = charts.share_of_reference(assessed)
        levels = whole.percent_of_reference[:, last]
        yield _ranged("reference_percent", label, levels, unit="%", decimals=1, headline=True)
    yield _ranged(
        "trend_percent",
        T("Mean yearly change, {first}–{last}", first=year - assessed.trend_years + 1, last=year),
        whole.trend_percent,
        unit=T("% a year"),
        decimals=1,
        headline=True,
    )
    if len(assessed.years) > last + 1:
        label = T("Forecast for {year}", year=year + 1)
        yield _ranged("forecast_t", label, whole.tonnes[:, last + 1], unit="t")
    if assessed.left_out:
        case = (assessed.influential or assessed.left_out)[0]
        label = T("Recruitment in {year} without “{name}”", year=year, name=case.survey.name)
        yield _ranged("recruitment_without_t", label, interval(case.tonnes), unit="t")


def _of_fishing(assessed: Assessment) -> Iterator[Indicator]:
    has_limit = assessed.values["target_rate_percent"] is not None
    if assessed.whole.catch_kg:
        label = T("Share of the arrivals caught in {year}", year=max(assessed.whole.catch_kg))
        levels = assessed.exploitation_percent(assessed.whole)[:, -1]
        yield _ranged(
            "exploitation_percent", label, levels, unit="%", decimals=1, headline=not has_limit
        )
    if has_limit:
        yield indicator(
            "catch_limit_kg",
            T("Catch limit for {year}", year=assessed.limit_year),
            assessed.catch_limit_kg(assessed.whole)[assessed.limit_year - assessed.last_year],
            "kg",
            headline=True,
            help=T(
                "There is a {probability}% chance that this catch is at most {rate}% "
                "of the arrivals.",
                rate=assessed.values.number("target_rate_percent"),
                probability=assessed.values.number("target_probability_percent"),
            ),
        )


def _of_the_fit(assessed: Assessment) -> Iterator[Indicator]:
    draws, found = assessed.posterior.draws, assessed.fit
    levels = interval(draws.beta)
    meaning = T(
        "A catchment twice as large gets {times:.1f} times as many glass eels.",
        times=2 ** levels[1],
    )
    yield _ranged("beta", T("Effect of catchment area (β)"), levels, decimals=2, help=meaning)
    levels = interval(assessed.walk_sd)
    meaning = T(
        "Recruitment usually changes by about {percent:.0f}% from one year to the next.",
        percent=100 * levels[1],
    )
    yield _ranged(
        "walk_sd", T("Usual change from one year to the next"), levels, decimals=2, help=meaning
    )
    if np.any(draws.local_sd):
        levels = interval(draws.local_sd)
        meaning = T(
            "A catchment usually gets about {percent:.0f}% more or fewer glass eels than others of "
            "its size.",
            percent=100 * levels[1],
        )
        yield _ranged(
            "local_sd",
            T("Differences between catchments of the same size"),
            levels,
            decimals=2,
            help=meaning,
        )
    yield indicator(
        "max_rhat",
        T("Disagreement between four repeats of the calculation (R-hat)"),
        found.max_rhat,
        decimals=3,
        help=T("It is 1 if they agree exactly, and must be under {value:.2f}.", value=MOST_RHAT),
    )
    yield indicator(
        "min_ess",
        T("Useful trials (ESS)"),
        found.min_ess,
        decimals=0,
        help=T(
            "Those that do not merely repeat the one before. There must be over {value}.",
            value=LEAST_ESS,
        ),
    )
    label = T("Failed trials")
    yield indicator("divergences", label, found.divergences, decimals=0)
    yield indicator("draws", T("Trials made"), len(draws), decimals=0)
