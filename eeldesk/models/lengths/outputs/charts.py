"""The figures of a length analysis."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Axis, Chart, Figure, Gallery, Guide, Heatmap, Series
from eeldesk.core.monitor import Monitor
from eeldesk.core.text import Label, T
from eeldesk.models.lengths.inputs.parameters import FEMALE_SHARE, MORTALITY, PER_YEAR
from eeldesk.models.lengths.model.equations import sexes
from eeldesk.models.lengths.model.fit import Observed, cost_surface
from eeldesk.models.lengths.records.assessment import Assessment, interval

_LENGTH = Axis(label=T("Length"), unit="cm")
_SPY = Axis(label=T("Habitat survival (%SPY)"), minimum=0, maximum=100)


def _target(analysis: Assessment) -> Guide:
    return Guide(value=100 * analysis.target, label=T("Habitat survival to reach"))


def comparison(
    title: Label, names: Sequence[Label], estimates: Sequence[Floats], analysis: Assessment
) -> Chart:
    low, _, high = np.transpose([interval(each) for each in estimates])
    best = [each[0] for each in estimates]
    return Chart(
        title=title,
        caption=T(
            "Best estimates. The true value very probably lies within the 95% interval shown."
        ),
        x=_SPY,
        y=Axis(scale="category", categories=tuple(names)),
        series=(Series(style="bars", x=best, y=range(len(names)), low=low, high=high),),
        guides=(_target(analysis).replace(axis="x"),),
    )


def _classes(analysis: Assessment, stage: Observed) -> tuple[Floats, Floats, Floats]:
    """The limits of the classes worth drawing, with their observed and fitted numbers."""
    expected = analysis.expected(stage)
    last = max(np.flatnonzero(stage.counts[0])[-1], np.searchsorted(expected, 0.999)) + 1
    fitted = np.diff(expected, prepend=0) * stage.counts.sum()
    edges_cm = (stage.edges[: last + 1] + analysis.biology.minimum_cm).astype(float)
    return edges_cm, stage.counts[0, :last], fitted[:last]


def histogram(analysis: Assessment, silver: bool = False) -> Chart:
    edges_cm, observed, fitted = _classes(analysis, analysis.stages[silver])
    middles_cm = (edges_cm[1:] + edges_cm[:-1]) / 2
    return Chart(
        title=T("Observed and fitted lengths of silver eels")
        if silver
        else T("Observed and fitted lengths"),
        x=_LENGTH,
        y=Axis(label=T("Number of eels"), minimum=0),
        series=(
            Series(label=T("Observed"), style="bars", x=middles_cm, y=observed, colour=0),
            Series(label=T("Fitted"), x=middles_cm, y=fitted, colour=1),
        ),
    )


def cumulative(analysis: Assessment) -> Chart:
    edges_cm, observed, fitted = _classes(analysis, analysis.stages[0])
    observed, fitted = (100 * np.cumsum(each) / analysis.eels for each in (observed, fitted))
    return Chart(
        title=T("Cumulative lengths"),
        caption=T("The fit brings these two curves as close as it can."),
        x=_LENGTH,
        y=Axis(label=T("Eels shorter than this"), unit="%", minimum=0, maximum=100),
        series=(
            Series(label=T("Observed"), style="points", x=edges_cm[1:], y=observed, colour=0),
            Series(label=T("Fitted"), x=edges_cm[1:], y=fitted, colour=1),
        ),
    )


def residuals(analysis: Assessment) -> Chart:
    edges_cm, observed, fitted = _classes(analysis, analysis.stages[0])
    return Chart(
        title=T("Gaps between observed and fitted lengths"),
        caption=T("Long runs of bars on one side of zero are the sign of a poor fit."),
        x=_LENGTH,
        y=Axis(label=T("Observed less fitted"), unit=T("eels")),
        series=(Series(style="bars", x=(edges_cm[1:] + edges_cm[:-1]) / 2, y=observed - fitted),),
        guides=(Guide(value=0),),
    )


def silver_structure(analysis: Assessment) -> Chart:
    biology, shares = analysis.biology, sexes(analysis.fitted.female_share[0])
    pristine = shares @ biology.pristine_silver
    now = shares @ biology.silver(analysis.fitted.mortality_per_cm[0])
    scale = 100 / pristine.sum()
    return Chart(
        title=T("Silver eels with and without human-caused mortality"),
        caption=T(
            "Both sexes, from the same young eels. Habitat survival (%SPY) is the smaller "
            "area as a share of the larger."
        ),
        x=_LENGTH,
        y=Axis(
            label=T("Share of the number with no human-caused mortality"),
            unit=T("% per cm"),
            minimum=0,
        ),
        series=(
            Series(label=T("Now"), style="area", x=biology.lengths_cm, y=scale * now),
            Series(
                label=T("No human-caused mortality"),
                style="dashed",
                x=biology.lengths_cm,
                y=scale * pristine,
            ),
        ),
    )


def surface(analysis: Assessment) -> Heatmap:
    share, mortality, _ = analysis.fitted
    shares = np.linspace(0.01, 0.99, 36)
    mortalities = np.linspace(0, max(1.5 * interval(mortality)[2], 1.5 * mortality[0], 0.05), 41)
    cost = cost_surface(analysis.biology, analysis.stages, shares, mortalities)
    return Heatmap(
        title=T("Values that fit the lengths"),
        caption=T(
            "The lower the error, the closer the fit. A long, narrow patch of low error means "
            "that more males and more mortality explain the lengths almost equally well."
        ),
        x=Axis(label=T("Human-caused mortality (H*)"), unit=MORTALITY.unit),
        y=Axis(label=FEMALE_SHARE.label),
        value=Axis(label=T("Error of the fit (log10)")),
        xs=mortalities,
        ys=shares,
        z=tuple(np.round(np.log10(np.maximum(cost, 1e-8)), 2)),
        marks=(Series(label=T("Best estimate"), style="points", x=mortality[:1], y=share[:1]),),
    )


def distribution(analysis: Assessment) -> Chart:
    counts, edges = np.histogram(np.minimum(analysis.spy_percent[1:], 100), 50, (0, 100))
    return Chart(
        title=T("Habitat survival (%SPY) over all the draws"),
        caption=T(
            "The analysis is repeated many times, each with its own random pick of the measured "
            "eels, the trend and natural mortality."
        ),
        x=_SPY,
        y=Axis(label=T("Number of draws"), minimum=0),
        series=(Series(style="bars", x=edges[:-1] + 1, y=counts),),
        guides=(
            _target(analysis).replace(axis="x"),
            Guide(axis="x", value=analysis.spy_percent[0], label=T("Best estimate")),
        ),
    )


def _sensitivity(
    analysis: Assessment, name: str, title: Label, axis: Label, tried: Floats
) -> Chart:
    biology = analysis.biology
    spy = analysis.spy_percent_assuming(name, tried)
    return Chart(
        title=title,
        caption=T("The lengths are fitted again at each value."),
        x=Axis(label=axis, unit=PER_YEAR),
        y=_SPY,
        series=(
            Series(label=T("Habitat survival (%SPY)"), x=tried, y=spy),
            Series(
                label=T("Value assumed"),
                style="points",
                x=[getattr(biology, name)],
                y=[analysis.refitted_spy_percent(biology)],
            ),
        ),
        guides=(_target(analysis),),
    )


def against_trend(analysis: Assessment) -> Chart:
    tried = analysis.biology.trend + np.linspace(-0.1, 0.1, 11)
    title = T("Habitat survival against the assumed trend")
    return _sensitivity(analysis, "trend", title, T("Trend in recruitment"), tried)


def against_natural_mortality(analysis: Assessment) -> Chart:
    tried = np.unique(
        np.maximum(analysis.biology.natural_mortality + np.linspace(-0.1, 0.1, 11), 0)
    )
    title = T("Habitat survival against the assumed natural mortality")
    return _sensitivity(analysis, "natural_mortality", title, T("Natural mortality"), tried)


def of_each(
    draw: Callable[[Assessment], Chart | Heatmap], analyses: Sequence[Assessment], monitor: Monitor
) -> Figure:
    """One sample's drawing, or a gallery that opens on the last."""
    items = []
    for analysis in analyses:
        monitor.check()
        items.append(draw(analysis))
    if len(items) == 1:
        return items[0]
    return Gallery(
        title=items[0].title,
        chooser=T("Sample"),
        names=tuple(analysis.sample.name for analysis in analyses),
        items=tuple(items),
        default=len(items) - 1,
        report_all=draw is histogram,
    )


def of_samples(analyses: Sequence[Assessment], monitor: Monitor) -> list[Figure]:
    drawings: list[Callable[[Assessment], Chart | Heatmap]] = [
        histogram,
        cumulative,
        residuals,
        silver_structure,
        distribution,
        against_trend,
        against_natural_mortality,
        surface,
    ]
    figures = []
    for number, draw in enumerate(drawings):
        monitor.report(number / len(drawings), T("Drawing the figures"))
        figures.append(of_each(draw, analyses, monitor))
    if with_silver := [analysis for analysis in analyses if len(analysis.stages) > 1]:
        figures.insert(3, of_each(partial(histogram, silver=True), with_silver, monitor))
    return figures
