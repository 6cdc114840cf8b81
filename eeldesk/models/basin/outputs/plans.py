"""Plans compared over the projection."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import number_column
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Series
from eeldesk.core.habitat.equations import limits, probability_percent, ratio
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.result import ResultColumn, ResultTable, text_column
from eeldesk.core.scenarios import COST
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import VERDICTS
from eeldesk.models.basin.outputs.answers import joined
from eeldesk.models.basin.outputs.charts import (
    BCURRENT_AXIS,
    PERCENT_AXIS,
    SUM_A_AXIS,
    bounded,
    target,
)
from eeldesk.models.basin.outputs.indicators import HIGH, LOW, PROBABILITY
from eeldesk.models.basin.records.assessment import (
    Estimates,
    Projection,
)
from eeldesk.models.basin.records.basin import Basin

NO_PLAN = T("No new measure")
CATCH_LOST = T("Catch lost")
_PAST_YEARS_DRAWN = 10


def _outlook(projection: Projection, now: Projection, basin: Basin) -> Label:
    percents = projection.stock.percent[0]
    if np.isnan(percents[-1]):
        return T("cannot be told")
    if projection.reached_in is not None and basin.gaps and projection.verdict.state != "met":
        return T("depends on the unknown impacts")
    if projection.reached_in is not None:
        return T("stays above the target from {year}", year=projection.reached_in)
    if len(above := basin.timeline.future[percents >= basin.target_percent]) and not basin.gaps:
        return T("falls below the target in {year}", year=int(above[-1]) + 1)
    if len(above):
        return T("is below the target from {year}, or sooner", year=int(above[-1]) + 1)
    # Plans whose best estimates fall short for the same reason all give it.
    bbest, b0 = projection.stock.bbest[0, -1], projection.stock.b0[0, -1]
    if projection.beyond_reach or (now.beyond_reach and 100 * bbest < basin.target_percent * b0):
        return T("stays below the target: too few glass eels arrive")
    return T("stays below the target")


def _cost(projection: Projection) -> float | Label:
    """The plan's yearly cost. If a measure has no cost, the sum is marked as incomplete."""
    given = sum(cost or 0 for cost in projection.costs)
    if all(projection.costs):
        return given
    return T("more than {n:,.0f}", n=given) if given else T("not entered")


def comparison(basin: Basin, projections: Sequence[Projection]) -> ResultTable:
    def figures(
        name: str, label: Label, unit: str, decimals: int, cells: Iterable[object]
    ) -> ResultColumn:
        return number_column(name, label, list(cells), unit, decimals)

    gaps = basin.gaps

    percents = [projection.stock.percent[:, -1:] for projection in projections]
    low, high = np.hstack([limits(percent) for percent in percents])
    chance = [
        None if p.verdict.state == "none" else probability_percent(percent, basin.target_percent)[0]
        for p, percent in zip(projections, percents, strict=True)
    ]
    horizon, each = basin.timeline.horizon, projections
    columns = (
        text_column("verdict", T("Verdict"), [VERDICTS[p.verdict.state] for p in each]),
        figures(
            "bcurrent_percent",
            gaps.label("bcurrent_percent", T("Share of pristine")),
            "%",
            1,
            (p[0, 0] for p in percents),
        ).replace(target=basin.target_percent),
        figures("bcurrent_percent_low", LOW, "%", 1, low),
        figures("bcurrent_percent_high", HIGH, "%", 1, high),
        figures(
            "half_percent",
            T("With half as many glass eels"),
            "%",
            0,
            (p.half_percent for p in each),
        ),
        figures("twice_percent", T("With twice as many"), "%", 0, (p.twice_percent for p in each)),
        figures("catch_lost_percent", CATCH_LOST, "%", 0, (p.catch_lost_percent for p in each)),
        figures("cost", COST.label, basin.currency, 0, map(_cost, each)),
        figures(
            "target_probability_percent",
            gaps.label("target_probability_percent", PROBABILITY),
            "%",
            0,
            chance,
        ),
        text_column(
            "outlook",
            T("Estimated escapement over the years"),
            [_outlook(p, each[0], basin) for p in each],
        ),
        figures(
            "bcurrent_kg",
            gaps.label("bcurrent_kg", "Bcurrent"),
            "kg",
            0,
            (p.stock.bcurrent[0, -1] for p in each),
        ),
        figures(
            "sum_a",
            gaps.label("sum_a", "ΣA"),
            "",
            2,
            (gaps.rate("sum_a", p.stock.sum_a[:, -1])[0] for p in each),
        ),
    )
    return ResultTable(
        name="plans",
        title=T("Plans compared in {year}", year=horizon),
        caption=joined(list(_about_the_plans(basin, projections))),
        role="summary",
        columns=(
            text_column("plan", T("Plan"), [projection.name for projection in projections]),
            *columns,
        ),
    ).without_empty_columns()


def _about_the_plans(basin: Basin, projections: Sequence[Projection]) -> Iterator[Label]:
    now, *plans = projections
    yield T(
        "Nobody knows how many glass eels will arrive, so the share of pristine escapement is "
        "also shown for half and for twice as many."
    )
    if plans and now.catch_lost_percent is not None:
        yield T(
            "The catch lost is a share of what all the fisheries would catch with no new measure, "
            "{how}. It is not part of the cost.",
            how=_how_catches_add_up(basin),
        )
    if any(any(plan.costs) and not all(plan.costs) for plan in plans):
        yield T("Some measures have not been costed, so their plan would cost more than is shown.")
    with_a_pass = [
        each.name
        for each in basin.layout.inputs.scenarios
        if any(measure.kind == "eel_pass" for measure in each.measures)
    ]
    for plan in plans:
        if plan.name in with_a_pass and plan.stock.sum_a[0, -1] > now.stock.sum_a[0, -1] + 0.005:
            yield T(
                "“{name}” raises mortality (ΣA), because the eels that climb the pass must come "
                "back down through the dams.",
                name=plan.name,
            )


def _how_catches_add_up(basin: Basin) -> Label:
    if not basin.catch_by_value:
        return T("each fishery counting the same")
    return T("by value") if any(each.glass_eels for each in basin.fisheries) else T("by weight")


def catch_lost(basin: Basin, projections: Sequence[Projection]) -> Iterator[ResultTable]:
    """The catch that each plan takes from each fishery, compared with no new measure."""
    before = projections[0].catch
    rows = [(p, at) for p in projections[1:] for at in np.flatnonzero((before > 0) | (p.catch > 0))]
    if not rows:
        return
    old, new = np.transpose([(before[at], p.catch[at]) for p, at in rows])
    kg = np.array([1 if basin.fisheries[at].in_kg else np.nan for _, at in rows])
    yield ResultTable(
        name="catch_lost",
        title=T("Catch lost by each fishery"),
        caption=T(
            "Yearly means from {first} to {last}. A negative loss is a gain.",
            first=basin.timeline.year + 1,
            last=basin.timeline.horizon,
        ),
        role="summary",
        columns=(
            text_column("plan", T("Plan"), [p.name for p, _ in rows]),
            text_column("fishery", T("Fishery"), [basin.fisheries[at].name for _, at in rows]),
            number_column("catch_before_kg", T("With no new measure"), old * kg, "kg", 0),
            number_column("catch_kg", T("With the plan"), new * kg, "kg", 0),
            number_column("lost_kg", CATCH_LOST, (old - new) * kg, "kg", 0),
            number_column("lost_percent", CATCH_LOST, 100 * ratio(old - new, old), "%", 0),
        ),
    )


def _measure(stock: Stock) -> tuple[Floats, Axis]:
    """What to plot: Bcurrent over B0 if it is known, or else Bcurrent, or else ΣA."""
    if not stock.has_biomass:
        return stock.sum_a, SUM_A_AXIS
    return (stock.percent, PERCENT_AXIS) if stock.has_b0 else (stock.bcurrent, BCURRENT_AXIS)


def by_year(basin: Basin, projections: Sequence[Projection]) -> ResultTable:
    unit = bounded(_measure(projections[0].stock)[1], basin.gaps)
    return ResultTable(
        name="projection",
        title=T("Projection by year"),
        caption=unit.label,
        columns=(
            ResultColumn(name="year", label=T("Year"), kind="year", cells=basin.timeline.future),
            *(
                number_column(f"plan_{number}", p.name, _measure(p.stock)[0][0], unit.unit, 2)
                for number, p in enumerate(projections)
            ),
        ),
    )


def charts(basin: Basin, whole: Estimates | None, projections: Sequence[Projection]) -> list[Chart]:
    """The projection, after the years of ``whole``; then any plans side by side."""
    now, future = projections[0].stock, basin.timeline.future
    axis = _measure(now)[1]
    guides = (target(basin.target_percent),) if axis is PERCENT_AXIS else ()
    axis = bounded(axis, basin.gaps)
    series = []
    if whole:
        recent = slice(-_PAST_YEARS_DRAWN, None)
        years, past = basin.timeline.past[recent], _measure(whole.yearly)[0][0, recent]
        series.append(Series(label=T("Past years"), style="points", x=years, y=past, colour="ink"))
    for number, projection in enumerate(projections):
        values = _measure(projection.stock)[0]
        line = Series(label=projection.name, x=future, y=values[0], colour=number)
        # Overlapping bands cannot be read, so one line has a band: the plan if there is only
        # one, or else the projection with no new measure.
        if len(values) > 1 and number == (1 if len(projections) == 2 else 0):
            low, high = limits(values)
            line = line.replace(low=low, high=high)
        series.append(line)
    if now.has_biomass:
        best = _measure(now._replace(bcurrent=now.bbest))[0][0]
        span = future
        # Its past shows how the projection follows on from the Bbest of the assessment. It is
        # left out if single years swing above B0, which would squash the plans' lines.
        if whole and not (whole.yearly.bbest > whole.yearly.b0)[0, recent].any():
            before = _measure(whole.yearly._replace(bcurrent=whole.yearly.bbest))[0][0, recent]
            span, best = np.concatenate([years, future]), np.concatenate([before, best])
        label = basin.gaps.label("bbest_kg", T("With no human impact (Bbest)"))
        series.append(Series(label=label, style="dashed", colour="muted", x=span, y=best))
    title, caption = T("Projection of each plan"), _about_the_band(series)
    found = [
        Chart(
            name="projection",
            title=title,
            caption=caption,
            x=YEAR_AXIS,
            y=axis,
            series=tuple(series),
            guides=guides,
        )
    ]
    if len(projections) > 1:
        last = [_measure(projection.stock)[0][:, -1:] for projection in projections]
        low, high = np.hstack([limits(each) for each in last])
        central = [each[0, 0] for each in last]
        found.append(
            Chart(
                title=T("Plans compared in {year}", year=basin.timeline.horizon),
                x=axis,
                y=Axis(scale="category", categories=tuple(p.name for p in projections)),
                series=(Series(style="bars", x=central, y=range(len(last)), low=low, high=high),),
                guides=tuple(guide.replace(axis="x") for guide in guides),
            )
        )
    return found


def _about_the_band(series: Sequence[Series]) -> Label:
    banded = [each.label for each in series if len(each.low)]
    if not banded:
        return ""
    return T(
        "The shaded band is the 95% interval of “{name}”: its true line very probably lies inside.",
        name=banded[0],
    )


def tables(basin: Basin, projections: Sequence[Projection]) -> list[ResultTable]:
    return [
        comparison(basin, projections),
        *catch_lost(basin, projections),
        by_year(basin, projections),
    ]
