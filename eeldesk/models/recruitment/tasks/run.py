"""The task that estimates recruitment."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats, interval
from eeldesk.core.builders import indicator
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Array, Indicator, Result
from eeldesk.core.text import T, Text
from eeldesk.models.recruitment.model.layout import Model
from eeldesk.models.recruitment.outputs import answer, charts, prior_charts, tables
from eeldesk.models.recruitment.outputs.coverage import coverage
from eeldesk.models.recruitment.outputs.fit_notices import of_the_fit
from eeldesk.models.recruitment.outputs.notices import of_the_data
from eeldesk.models.recruitment.tasks.assessment import Summary
from eeldesk.models.recruitment.tasks.fit import LEAST_ESS, MOST_RHAT, fit
from eeldesk.models.recruitment.tasks.leave_out import leave_each_out


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    found = fit(Model.of(inputs), inputs.values, seed, monitor.part(0, 0.5))
    left_out = leave_each_out(found, inputs.values, seed, monitor.part(0.5, 0.9))
    monitor.report(0.9, T("Summing up"))
    # A long forecast of wild series overflows, and shows as dashes.
    with np.errstate(all="ignore"):
        return _result(Summary(inputs, found, seed, left_out), monitor)


def _result(summary: Summary, monitor: Monitor) -> Result:
    inputs = summary.inputs
    medians_t = [region.tonnes[1, : summary.last + 1] for region in (summary.whole, *summary.zones)]
    return Result(
        answer=answer.answer(summary),
        headline=answer.headline(summary),
        indicators=(*_of_recruitment(summary), *_of_fishing(summary), *_of_the_fit(summary)),
        tables=tuple(tables.tables(summary, monitor)),
        figures=(
            *charts.figures(summary),
            prior_charts.before_and_after(summary),
            coverage(inputs),
        ),
        diagnostics=(charts.traces(summary),),
        notices=(*of_the_fit(summary), *of_the_data(inputs, summary.study)),
        unreliable=summary.fit.doubt,
        arrays=summary.kept.packed() | {"medians_t": Array.of(medians_t)},
    )


def _ranged(name: str, label: Text, levels: Floats, **others: Any) -> Indicator:
    return indicator(name, label, levels[1], low=levels[0], high=levels[2], **others)


def _of_recruitment(summary: Summary) -> Iterator[Indicator]:
    whole, last, year = summary.whole, summary.last, summary.last_year
    label = T("Recruitment in {year}", year=year)
    yield _ranged("recruitment_t", label, whole.tonnes[:, last], unit="t", headline=True)
    if summary.reference.any():
        first, final = summary.study.years[summary.reference][[0, -1]]
        label = T("Compared with {first}–{last}", first=first, last=final)
        levels = whole.percent_of_reference[:, last]
        yield _ranged("reference_percent", label, levels, unit="%", decimals=1, headline=True)
    yield _ranged(
        "trend_percent",
        T("Trend, {first}–{last}", first=year - summary.trend_years + 1, last=year),
        whole.trend_percent,
        unit=T("% a year"),
        decimals=1,
        headline=True,
    )
    if len(summary.years) > last + 1:
        label = T("Forecast for {year}", year=year + 1)
        yield _ranged("forecast_t", label, whole.tonnes[:, last + 1], unit="t")
    if summary.left_out:
        case = (summary.influential or summary.left_out)[0]
        label = T("Recruitment in {year} without “{name}”", year=year, name=case.survey.name)
        yield _ranged("recruitment_without_t", label, interval(case.tonnes), unit="t")


def _of_fishing(summary: Summary) -> Iterator[Indicator]:
    has_limit = summary.values["target_rate_percent"] is not None
    if summary.whole.catch_kg:
        label = T("Exploitation rate in {year}", year=max(summary.whole.catch_kg))
        levels = summary.exploitation_percent(summary.whole)[:, -1]
        yield _ranged(
            "exploitation_percent", label, levels, unit="%", decimals=1, headline=not has_limit
        )
    if has_limit:
        yield indicator(
            "catch_limit_kg",
            T("Catch limit for {year}", year=summary.limit_year),
            summary.catch_limit_kg(summary.whole)[summary.limit_year - summary.last_year],
            "kg",
            headline=True,
            help=tables.limit_caption(summary),
        )


def _of_the_fit(summary: Summary) -> Iterator[Indicator]:
    draws, found = summary.posterior.draws, summary.fit
    yield _ranged("beta", T("Effect of catchment area (β)"), interval(draws.beta), decimals=2)
    spread = T("A standard deviation on the logarithmic scale: 0.2 is about 20%.")
    levels = interval(summary.walk_sd)
    yield _ranged("walk_sd", T("Size of yearly changes"), levels, decimals=2, help=spread)
    if np.any(draws.local_sd):
        levels = interval(draws.local_sd)
        yield _ranged("local_sd", T("Spread between catchments"), levels, decimals=2, help=spread)
    yield indicator(
        "max_rhat",
        T("Disagreement between searches (largest R-hat)"),
        found.max_rhat,
        decimals=3,
        help=T("It must be under {value:.2f}.", value=MOST_RHAT),
    )
    yield indicator(
        "min_ess",
        T("Fewest effective draws (ESS)"),
        found.min_ess,
        decimals=0,
        help=T("It must be over {value}.", value=LEAST_ESS),
    )
    label = T("Steps gone astray (divergences)")
    yield indicator("divergences", label, found.divergences, decimals=0)
    yield indicator("draws", T("Draws made"), len(draws), decimals=0)
