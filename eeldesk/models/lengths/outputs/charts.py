"""The figures of a length analysis."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal

import numpy as np

from eeldesk.core.arrays import Flags, Floats
from eeldesk.core.figures import Axis, Chart, Figure, Gallery, Guide, Heatmap, Series
from eeldesk.core.monitor import Monitor
from eeldesk.core.text import Label, T
from eeldesk.models.lengths.inputs.parameters import FEMALE_FRACTION, MORTALITY, PER_YEAR
from eeldesk.models.lengths.model.equations import sexes
from eeldesk.models.lengths.model.fit import Observed, cost_surface
from eeldesk.models.lengths.records.assessment import Assessment, interval

_LENGTH = Axis(label=T("Length"), unit="cm")
_SPY = Axis(label=T("Yellow eels that survive human impacts"), unit="%", minimum=0, maximum=100)


def _target(analysis: Assessment) -> Guide:
    percent = 100 * analysis.target
    return Guide(value=percent, label=T("Survival aimed for ({percent:.3g}%)", percent=percent))


def comparison(
    title: Label,
    names: Sequence[Label],
    estimates: Sequence[Floats],
    analysis: Assessment,
    doubted: Sequence[bool] = (),
) -> Chart:
    """The bars that are ``doubted`` are grey."""
    low, _, high = np.transpose([interval(each) for each in estimates])
    best = np.array([each[0] for each in estimates])
    grey = np.array(doubted or [False] * len(names))
    kinds: list[tuple[Flags, Label, int | Literal["muted"]]] = [
        (~grey, T("Best estimate"), 0),
        (grey, T("Estimate that is not reliable"), "muted"),
    ]
    bars = [
        Series(
            label=label if grey.any() else "",
            style="bars",
            x=best[rows],
            y=np.flatnonzero(rows),
            low=low[rows],
            high=high[rows],
            colour=colour,
        )
        for rows, label, colour in kinds
        if rows.any()
    ]
    return Chart(
        title=title,
        caption=T(
            "The true value very probably lies on the thin line (95% interval). The longer the "
            "line, the less sure the figure."
        ),
        x=_SPY,
        y=Axis(scale="category", categories=tuple(names)),
        series=tuple(bars),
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
        title=T("Lengths of silver eels, measured and modelled")
        if silver
        else T("Lengths of yellow eels, measured and modelled"),
        x=_LENGTH,
        y=Axis(label=T("Number of eels"), minimum=0),
        series=(
            Series(label=T("Your eels"), style="bars", x=middles_cm, y=observed, colour=0),
            Series(label=T("Modelled"), x=middles_cm, y=fitted, colour=1),
        ),
    )


def cumulative(analysis: Assessment) -> Chart:
    edges_cm, observed, fitted = _classes(analysis, analysis.stages[0])
    observed, fitted = (100 * np.cumsum(each) / analysis.eels for each in (observed, fitted))
    return Chart(
        title=T("Share of the eels below each length"),
        caption=T("The closer the line is to the points, the better the model matches your eels."),
        x=_LENGTH,
        y=Axis(label=T("Eels shorter than this length"), unit="%", minimum=0, maximum=100),
        series=(
            Series(label=T("Your eels"), style="points", x=edges_cm[1:], y=observed, colour=0),
            Series(label=T("Modelled"), x=edges_cm[1:], y=fitted, colour=1),
        ),
    )


def residuals(analysis: Assessment) -> Chart:
    edges_cm, observed, fitted = _classes(analysis, analysis.stages[0])
    return Chart(
        title=T("Gaps between measured and modelled lengths"),
        caption=T(
            "Many bars in a row on the same side of zero mean that the model does not match your "
            "eels."
        ),
        x=_LENGTH,
        y=Axis(label=T("Number measured minus number modelled"), unit=T("eels")),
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
        caption=T("The gap between the two curves is the silver eels lost to human impacts."),
        x=_LENGTH,
        y=Axis(
            label=T("Silver eels, for 100 with no human impact"),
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
        title=T("Mortalities and shares of females that match the lengths"),
        caption=T(
            "A long, narrow patch of low values means that the lengths cannot tell many males "
            "from a high mortality."
        ),
        x=Axis(label=MORTALITY.label, unit=MORTALITY.unit),
        y=Axis(label=FEMALE_FRACTION),
        value=Axis(label=T("Mismatch with the lengths (lower is better)")),
        xs=mortalities,
        ys=shares,
        z=tuple(np.round(np.log10(np.maximum(cost, 1e-8)), 2)),
        marks=(Series(label=T("Best estimate"), style="points", x=mortality[:1], y=share[:1]),),
    )


def distribution(analysis: Assessment) -> Chart:
    counts, edges = np.histogram(np.minimum(analysis.spy_percent[1:], 100), 50, (0, 100))
    return Chart(
        title=T("How sure the habitat survival is"),
        caption=T(
            "The analysis was repeated many times, with figures that are all plausible. The more "
            "its results bunch together, the surer the survival."
        ),
        x=_SPY,
        y=Axis(label=T("Number of results"), minimum=0),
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
        caption=T("The steeper the line, the more the result depends on this assumption."),
        x=Axis(label=axis, unit=PER_YEAR),
        y=_SPY,
        series=(
            Series(label=T("Habitat survival"), x=tried, y=spy),
            Series(
                label=T("Value used"),
                style="points",
                x=[getattr(biology, name)],
                y=[analysis.refitted_spy_percent(biology)],
            ),
        ),
        guides=(_target(analysis),),
    )


def against_trend(analysis: Assessment) -> Chart:
    tried = analysis.biology.trend + np.linspace(-0.1, 0.1, 11)
    title = T("Habitat survival if the trend in recruitment were different")
    return _sensitivity(analysis, "trend", title, T("Trend in recruitment"), tried)


def against_natural_mortality(analysis: Assessment) -> Chart:
    tried = np.unique(
        np.maximum(analysis.biology.natural_mortality + np.linspace(-0.1, 0.1, 11), 0)
    )
    title = T("Habitat survival if natural mortality were different")
    return _sensitivity(analysis, "natural_mortality", title, T("Natural mortality"), tried)


def of_each(
    draw: Callable[[Assessment], Chart | Heatmap], analyses: Sequence[Assessment], monitor: Monitor
) -> Figure:
    """One sample's drawing, or a gallery that opens on the last, unless that is a doubtful site."""
    items = []
    for analysis in analyses:
        monitor.check()
        items.append(draw(analysis))
    if len(items) == 1:
        return items[0]
    usable = [n for n, a in enumerate(analyses) if a.sample.site is None or not a.doubt]
    return Gallery(
        title=items[0].title,
        chooser=T("Sample"),
        names=tuple(analysis.sample.name for analysis in analyses),
        items=tuple(items),
        default=max(usable, default=len(items) - 1),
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
        monitor.report(number / len(drawings), T("Drawing the charts"))
        figures.append(of_each(draw, analyses, monitor))
    if with_silver := [analysis for analysis in analyses if len(analysis.stages) > 1]:
        figures.insert(3, of_each(partial(histogram, silver=True), with_silver, monitor))
    return figures
