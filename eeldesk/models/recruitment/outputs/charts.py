"""The figures of a run."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.arrays import Floats, Integers, interval
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Figure, Gallery, Guide, Series
from eeldesk.core.text import Label, T, Text
from eeldesk.models.recruitment.model.draws import evenly
from eeldesk.models.recruitment.records.assessment import KEPT_DRAWS, Assessment, Region
from eeldesk.models.recruitment.records.fit import CHAINS

TONNES = Axis(label=T("Recruitment"), unit="t", minimum=0)
LOG_TONNES = Axis(label=T("Recruitment"), unit="t", scale="log")
KILOGRAMS = TONNES.replace(unit="kg")
_BAND = T("The line is the best estimate, and the band is its 95% interval.")
_TRACE_POINTS = 250
_RECENT_YEARS = 10
#: A value under this share of the top of a chart cannot be read on it.
_FLATTENED = 0.1
#: The report draws every chart of a gallery up to this many.
_MOST_REPORTED = 20


def figures(assessed: Assessment) -> Iterator[Figure]:
    yield _whole_area(assessed)
    if assessed.left_out:
        yield _left_out(assessed)
    if assessed.reference.any():
        yield _against_reference(assessed)
    if len(assessed.zones) > 1:
        charts = [_yearly(assessed, zone.name, zone.tonnes, TONNES) for zone in assessed.zones]
        yield gallery(
            T("Recruitment of each zone"), T("Zone"), charts, len(charts) <= _MOST_REPORTED
        )
        yield from _shares(assessed)
    if shown := assessed.shown_catchments:
        charts = [_yearly(assessed, name, kg, KILOGRAMS) for name, kg in shown.items()]
        yield gallery(T("Recruitment of a catchment"), T("Catchment"), charts)
    if fished := [
        _exploitation(assessed, region) for region in assessed.regions if region.catch_kg
    ]:
        yield gallery(T("Share of the arrivals caught"), T("Zone"), fished)
    charts = [_fitted(assessed, number) for number in range(len(assessed.study.surveys))]
    yield gallery(
        T("Each series against the model"), T("Series"), charts, len(charts) <= _MOST_REPORTED
    )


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


def _yearly(assessed: Assessment, title: Label, levels: Floats, axis: Axis) -> Chart:
    return yearly(assessed.years, assessed.last, title, levels, axis)


def yearly(years: Integers, last: int, title: Label, levels: Floats, axis: Axis) -> Chart:
    """``last`` is the place of the last year that is not a forecast."""
    series, caption = [_banded(T("Estimate"), years[: last + 1], levels[:, : last + 1])], _BAND
    if len(years) > last + 1:
        flat = T("The forecast stays near the last year’s level, and does not extend the trend.")
        caption = T("{first} {second}", first=_BAND, second=flat)
        series.append(
            _banded(T("Forecast"), years[last:], levels[:, last:], 1).replace(style="dashed")
        )
    return Chart(title=title, caption=caption, x=YEAR_AXIS, y=axis, series=tuple(series))


def _whole_area(assessed: Assessment) -> Gallery:
    """It opens on the recent years if the whole series would flatten them against zero."""
    years, tonnes, last = assessed.years, assessed.whole.tonnes, assessed.last

    def since(first: int, title: Label, axis: Axis) -> Chart:
        chart = yearly(years[first:], last - first, title, tonnes[:, first:], axis)
        overlaid = [
            Series(
                label=T("{name} (not used in the estimate)", name=index.name),
                style="points",
                x=index.years[shown],
                y=index.tonnes[shown],
                colour=2 + number,
            )
            for number, index in enumerate(assessed.outside_indices)
            if (shown := index.years >= years[first]).any()
        ]
        return chart.replace(series=(*chart.series, *overlaid))

    charts = [
        since(0, T("all years"), TONNES),
        since(0, T("all years, low values enlarged (log scale)"), LOG_TONNES),
    ]
    if last >= _RECENT_YEARS and tonnes[1, last] < _FLATTENED * tonnes[2, :last].max():
        charts.insert(0, since(last + 1 - _RECENT_YEARS, T("recent years"), TONNES))
    return gallery(T("Recruitment of the whole area"), T("Years shown"), charts, report_all=True)


def _left_out(assessed: Assessment) -> Chart:
    base = assessed.whole.tonnes[:, assessed.last]
    low, median, high = np.transpose([base, *(interval(c.tonnes) for c in assessed.left_out)])
    names = [T("Without {name}", name=case.survey.name) for case in assessed.left_out]
    return Chart(
        name="left_out",
        title=T("Recruitment in {year} if one series is left out", year=assessed.last_year),
        caption=T(
            "Each point is the best estimate and each line its 95% interval. A point far from that "
            "of “With every series” means that the total depends heavily on that series."
        ),
        x=LOG_TONNES,
        y=Axis(scale="category", categories=(T("With every series"), *names)),
        series=(Series(style="points", x=median, y=np.arange(len(median)), low=low, high=high),),
        guides=(Guide(axis="x", value=base[1]),),
    )


def share_of_reference(assessed: Assessment) -> Text:
    first, last = assessed.reference_span
    return T("Share of the {first}–{last} level", first=first, last=last)


def _against_reference(assessed: Assessment) -> Chart:
    first, last = assessed.reference_span
    axis = Axis(label=share_of_reference(assessed), unit="%", minimum=0)
    title = T("Recruitment compared with the past")
    chart = _yearly(assessed, title, assessed.whole.percent_of_reference, axis)
    return chart.replace(
        guides=(Guide(value=100, label=T("Mean of {first}–{last}", first=first, last=last)),)
    )


def _shares(assessed: Assessment) -> Iterator[Chart]:
    names, drifts = assessed.study.catchments.zones, assessed.priors.drift_variance is not None
    low, median, high = assessed.share_percent[:, assessed.last]
    axis = Axis(label=T("Share of the whole area’s glass eels"), unit="%", minimum=0)
    yield Chart(
        title=T("Each zone’s share of the glass eels in {year}", year=assessed.last_year)
        if drifts
        else T("Each zone’s share of the glass eels"),
        caption=T(
            "Best estimates, with their 95% intervals. Each is estimated separately, so they "
            "may not add up to 100%."
        ),
        x=axis,
        y=Axis(scale="category", categories=names),
        series=(Series(style="bars", x=median, y=np.arange(len(names)), low=low, high=high),),
    )
    if drifts:
        shares = assessed.share_percent[1, : assessed.last + 1]
        yield Chart(
            title=T("Each zone’s share of the glass eels, by year"),
            caption=T("Best estimates. Their intervals are in the table of zones by year."),
            x=YEAR_AXIS,
            y=axis,
            series=tuple(
                Series(label=name, x=assessed.study.years, y=shares[:, zone])
                for zone, name in enumerate(names)
            ),
        )


def _exploitation(assessed: Assessment, region: Region) -> Chart:
    levels, rate = (
        assessed.exploitation_percent(region),
        assessed.values.optional("target_rate_percent"),
    )
    return Chart(
        title=region.name,
        caption=T(
            "The share of the arriving glass eels that is caught, with its 95% interval. The "
            "catch is taken as exact."
        ),
        x=YEAR_AXIS,
        y=Axis(label=T("Share of the arrivals caught"), unit="%", minimum=0),
        series=(_banded("", np.array(list(region.catch_kg)), levels).replace(style="points"),),
        guides=()
        if rate is None
        else (Guide(value=rate, label=T("Largest share that may be caught")),),
    )


def _fitted(assessed: Assessment, number: int) -> Chart:
    """Equations 5 and 6."""
    survey, years, sd = (
        assessed.study.surveys[number],
        assessed.study.years,
        assessed.series_sd[number],
    )
    start, stop = survey.years[[0, -1]] - years[0]
    span = slice(max(start - 1, 0), min(stop + 2, len(years)))
    if survey.catchment is None:
        log_place = assessed.kept.log_zone(survey.zone, span)
    else:
        log_place = assessed.kept.log_catchment(assessed.study.catchments, survey.catchment, span)
    factor = assessed.posterior.log_factor[evenly(len(assessed.draws), KEPT_DRAWS), number]
    error = sd * np.random.default_rng(number).standard_normal(len(sd)) - sd**2 / 2
    scale = 1000 if survey.gives_scale else 1
    expected = scale * np.exp(interval(log_place + (factor + error)[:, None]))
    observed = scale * np.exp(survey.log_values)
    return Chart(
        title=survey.name,
        caption=T(
            "The band is where the model expects 19 observations in 20. If many lie outside it, "
            "the model follows this series poorly."
        ),
        x=YEAR_AXIS,
        y=Axis(label=T("Glass eels"), unit="kg", scale="log")
        if survey.gives_scale
        else Axis(label=T("Index (1 is a usual year for this series)"), scale="log"),
        series=(
            _banded(T("Calculated by the model"), years[span], expected),
            Series(label=T("Observed"), style="points", x=survey.years, y=observed, colour="ink"),
        ),
    )


def traces(assessed: Assessment) -> Gallery:
    draws = assessed.posterior.draws
    followed: list[tuple[Label, Label, Floats]] = [
        (T("Recruitment in {year}", year=draws.years[at]), "t", np.exp(draws.log_total[:, at]))
        for at in (-1, 0)
    ]
    followed += [
        (T("Effect of catchment area (β)"), "", draws.beta),
        (T("Usual change from one year to the next"), "", assessed.walk_sd),
        (T("Differences between catchments of the same size"), "", draws.local_sd),
    ]
    followed += [
        (T("Share of {name}", name=name), "%", 100 * np.exp(draws.log_share[:, -1, zone]))
        for zone, name in enumerate(assessed.study.catchments.zones)
    ]
    shown = evenly(len(draws) // CHAINS, _TRACE_POINTS)
    charts = [
        Chart(
            title=label,
            caption=T(
                "The calculation is made four times over. If it is reliable, the four lines "
                "overlap and do not drift."
            ),
            x=Axis(label=T("Trial")),
            y=Axis(label=label, unit=unit),
            series=tuple(
                Series(label=T("Calculation {n}", n=number + 1), x=shown + 1, y=chain[shown])
                for number, chain in enumerate(values.reshape(CHAINS, -1))
            ),
        )
        for label, unit, values in followed
        if np.ptp(values) > 1e-9
    ]
    return gallery(T("Agreement of the four calculations"), T("Figure shown"), charts)
