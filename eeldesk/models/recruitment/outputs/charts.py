"""The figures of a run."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.arrays import Floats, Integers, interval
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Figure, Gallery, Guide, Series
from eeldesk.core.text import Label, T
from eeldesk.models.recruitment.model.draws import evenly
from eeldesk.models.recruitment.tasks.assessment import KEPT_DRAWS, Region, Summary
from eeldesk.models.recruitment.tasks.sampler import CHAINS

TONNES = Axis(label=T("Recruitment"), unit="t", minimum=0)
LOG_TONNES = Axis(label=T("Recruitment"), unit="t", scale="log")
KILOGRAMS = TONNES.replace(unit="kg")
_BAND = T("The line is the median, and the band holds the true value with 95% probability.")
_TRACE_POINTS = 250
#: The report draws every chart of a gallery up to this many.
_MOST_REPORTED = 20


def figures(summary: Summary) -> Iterator[Figure]:
    yield _whole_area(summary)
    if summary.left_out:
        yield _left_out(summary)
    if summary.reference.any():
        yield _against_reference(summary)
    if len(summary.zones) > 1:
        charts = [_yearly(summary, zone.name, zone.tonnes, TONNES) for zone in summary.zones]
        yield gallery(
            T("Recruitment of each zone"), T("Zone"), charts, len(charts) <= _MOST_REPORTED
        )
        yield from _shares(summary)
    if shown := summary.shown_catchments:
        charts = [_yearly(summary, name, kg, KILOGRAMS) for name, kg in shown.items()]
        yield gallery(T("Recruitment of a catchment"), T("Catchment"), charts)
    if fished := [_exploitation(summary, region) for region in summary.regions if region.catch_kg]:
        yield gallery(T("Exploitation rate"), T("Zone"), fished)
    charts = [_fitted(summary, number) for number in range(len(summary.study.surveys))]
    yield gallery(T("Fit to each series"), T("Series"), charts, len(charts) <= _MOST_REPORTED)


def gallery(
    title: Label, chooser: Label, charts: Sequence[Chart], report_all: bool = False
) -> Gallery:
    """From charts whose titles are their bare names."""
    return Gallery(
        title=title,
        chooser=chooser,
        report_all=report_all,
        names=tuple(chart.title for chart in charts),
        items=tuple(
            c.replace(title=T("{name}: {value}", name=title, value=c.title)) for c in charts
        ),
    )


def _banded(label: Label, years: Integers, levels: Floats, colour: int | None = 0) -> Series:
    return Series(label=label, x=years, y=levels[1], low=levels[0], high=levels[2], colour=colour)


def _yearly(summary: Summary, title: Label, levels: Floats, axis: Axis) -> Chart:
    return yearly(summary.years, summary.last, title, levels, axis)


def yearly(years: Integers, last: int, title: Label, levels: Floats, axis: Axis) -> Chart:
    """``last`` is the place of the last year that is not a forecast."""
    series = [_banded(T("Estimate"), years[: last + 1], levels[:, : last + 1])]
    if len(years) > last + 1:
        series.append(
            _banded(T("Forecast"), years[last:], levels[:, last:], 1).replace(style="dashed")
        )
    return Chart(title=title, caption=_BAND, x=YEAR_AXIS, y=axis, series=tuple(series))


def _whole_area(summary: Summary) -> Gallery:
    overlaid = [
        Series(
            label=T("{name}, rescaled (τ = {tau:.2f})", name=index.name, tau=index.kendall_tau),
            style="points",
            x=index.years,
            y=index.tonnes,
            colour=2 + number,
        )
        for number, index in enumerate(summary.outside_indices)
    ]
    charts = [
        _yearly(summary, title, summary.whole.tonnes, axis)
        for title, axis in ((T("linear scale"), TONNES), (T("logarithmic scale"), LOG_TONNES))
    ]
    charts = [chart.replace(series=(*chart.series, *overlaid)) for chart in charts]
    return gallery(T("Recruitment of the whole area"), T("Scale"), charts, report_all=True)


def _left_out(summary: Summary) -> Chart:
    base = summary.whole.tonnes[:, summary.last]
    low, median, high = np.transpose([base, *(interval(c.tonnes) for c in summary.left_out)])
    names = [T("Without {name}", name=case.survey.name) for case in summary.left_out]
    return Chart(
        name="left_out",
        title=T("Recruitment in {year}, leaving out each series in turn", year=summary.last_year),
        caption=T("Medians with 95% intervals."),
        x=LOG_TONNES,
        y=Axis(scale="category", categories=(T("With every series"), *names)),
        series=(Series(style="points", x=median, y=np.arange(len(median)), low=low, high=high),),
        guides=(Guide(axis="x", value=base[1]),),
    )


def _against_reference(summary: Summary) -> Chart:
    axis = Axis(label=T("Share of the reference level"), unit="%", minimum=0)
    title = T("Compared with the reference period")
    chart = _yearly(summary, title, summary.whole.percent_of_reference, axis)
    return chart.replace(guides=(Guide(value=100, label=T("Reference level")),))


def _shares(summary: Summary) -> Iterator[Chart]:
    names, drifts = summary.study.catchments.zones, summary.priors.drift_variance is not None
    low, median, high = summary.share_percent[:, summary.last]
    axis = Axis(label=T("Share of recruitment"), unit="%", minimum=0)
    yield Chart(
        title=T("Zone shares in {year}", year=summary.last_year) if drifts else T("Zone shares"),
        caption=T("Medians with 95% intervals. Medians need not add up to 100%."),
        x=axis,
        y=Axis(scale="category", categories=names),
        series=(Series(style="bars", x=median, y=np.arange(len(names)), low=low, high=high),),
    )
    if drifts:
        shares = summary.share_percent[1, : summary.last + 1]
        yield Chart(
            title=T("Zone shares over time"),
            caption=T("Medians. Their intervals are in the table of zones by year."),
            x=YEAR_AXIS,
            y=axis,
            series=tuple(
                Series(label=name, x=summary.study.years, y=shares[:, zone])
                for zone, name in enumerate(names)
            ),
        )


def _exploitation(summary: Summary, region: Region) -> Chart:
    levels, rate = (
        summary.exploitation_percent(region),
        summary.values.optional("target_rate_percent"),
    )
    return Chart(
        title=region.name,
        caption=T("The catch, taken as exact, over recruitment, with 95% intervals."),
        x=YEAR_AXIS,
        y=Axis(label=T("Exploitation rate"), unit="%", minimum=0),
        series=(_banded("", np.array(list(region.catch_kg)), levels).replace(style="points"),),
        guides=() if rate is None else (Guide(value=rate, label=T("Highest rate wanted")),),
    )


def _fitted(summary: Summary, number: int) -> Chart:
    """Equations 5 and 6."""
    survey, years, sd = (
        summary.study.surveys[number],
        summary.study.years,
        summary.series_sd[number],
    )
    start, stop = survey.years[[0, -1]] - years[0]
    span = slice(max(start - 1, 0), min(stop + 2, len(years)))
    if survey.catchment is None:
        log_place = summary.kept.log_zone(survey.zone, span)
    else:
        log_place = summary.kept.log_catchment(summary.study.catchments, survey.catchment, span)
    factor = summary.posterior.log_factor[evenly(len(summary.draws), KEPT_DRAWS), number]
    error = sd * np.random.default_rng(number).standard_normal(len(sd)) - sd**2 / 2
    scale = 1000 if survey.gives_scale else 1
    expected = scale * np.exp(interval(log_place + (factor + error)[:, None]))
    observed = scale * np.exp(survey.log_values)
    return Chart(
        title=survey.name,
        caption=T("About 19 observations in 20 should lie in the band."),
        x=YEAR_AXIS,
        y=Axis(label=T("Glass eels"), unit="kg", scale="log")
        if survey.gives_scale
        else Axis(label=T("Index, over its mean"), scale="log"),
        series=(
            _banded(T("Fitted"), years[span], expected),
            Series(label=T("Observed"), style="points", x=survey.years, y=observed, colour="ink"),
        ),
    )


def traces(summary: Summary) -> Gallery:
    draws = summary.posterior.draws
    followed: list[tuple[Label, Label, Floats]] = [
        (T("Recruitment in {year}", year=draws.years[at]), "t", np.exp(draws.log_total[:, at]))
        for at in (-1, 0)
    ]
    followed += [
        (T("Effect of catchment area (β)"), "", draws.beta),
        (T("Size of yearly changes"), "", summary.walk_sd),
        (T("Spread between catchments"), "", draws.local_sd),
    ]
    followed += [
        (T("Share of {name}", name=name), "%", 100 * np.exp(draws.log_share[:, -1, zone]))
        for zone, name in enumerate(summary.study.catchments.zones)
    ]
    shown = evenly(len(draws) // CHAINS, _TRACE_POINTS)
    charts = [
        Chart(
            title=label,
            caption=T("The four searches (chains) should overlap, with no drift."),
            x=Axis(label=T("Draw")),
            y=Axis(label=label, unit=unit),
            series=tuple(
                Series(label=T("Search {n}", n=number + 1), x=shown + 1, y=chain[shown])
                for number, chain in enumerate(values.reshape(CHAINS, -1))
            ),
        )
        for label, unit, values in followed
        if np.ptp(values) > 1e-9
    ]
    return gallery(T("Traces"), T("Quantity"), charts)
