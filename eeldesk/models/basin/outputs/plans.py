"""Plans compared over the projection."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import number_column
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Series
from eeldesk.core.habitat.stock import Stock, limits, probability_percent, ratio
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import ResultColumn, ResultTable, text_column
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label, T
from eeldesk.models.basin.outputs.charts import BCURRENT_AXIS, PERCENT_AXIS, SUM_A_AXIS, target
from eeldesk.models.basin.outputs.indicators import HIGH, LOW, PROBABILITY
from eeldesk.models.basin.tasks.assembly import Assessment, Basin

NO_PLAN = T("No new measure")
_PAST_YEARS_DRAWN = 10


@dataclass(frozen=True)
class Projection:
    name: Label
    #: Over the future. Only B0 and Bcurrent have draws.
    stock: Stock
    #: The mean yearly catch of each fishery.
    catch: Floats
    #: The year from which the central estimate stays at or above the target.
    reached_in: int | None
    #: Whether Bbest itself falls short at the horizon.
    beyond_reach: bool


def project(basin: Basin, b0: Floats, plan: Scenario, monitor: Monitor) -> Projection:
    bcurrent, catch = basin.outcome(plan.measures, basin.rows, monitor)
    stock = basin.projected(plan.measures, monitor)._replace(b0=b0, bcurrent=bcurrent)
    stays = np.minimum.accumulate(stock.percent[0, ::-1])[::-1] >= basin.target_percent
    return Projection(
        plan.name,
        stock,
        catch,
        int(basin.timeline.future[stays][0]) if stays.any() else None,
        bool(100 * stock.bbest[0, -1] < basin.target_percent * b0[0, 0]),
    )


def _outlook(projection: Projection, horizon: int) -> Label:
    if np.isnan(projection.stock.percent[0, -1]):
        return T("cannot be told")
    if projection.reached_in is not None:
        return T("reached in {year}", year=projection.reached_in)
    if projection.beyond_reach:
        return T("cannot be reached at this recruitment")
    return T("not reached by {year}", year=horizon)


def comparison(basin: Basin, projections: Sequence[Projection]) -> ResultTable:
    percents = [projection.stock.percent[:, -1:] for projection in projections]
    low, high = np.hstack([limits(percent) for percent in percents])
    chance = [probability_percent(percent, basin.target_percent)[0] for percent in percents]
    columns = (
        text_column(
            "outlook", T("Target"), [_outlook(p, basin.timeline.horizon) for p in projections]
        ),
        number_column(
            "bcurrent_kg", "Bcurrent", [p.stock.bcurrent[0, -1] for p in projections], "kg", 0
        ),
        number_column(
            "bcurrent_percent", T("Bcurrent over B0"), [p[0, 0] for p in percents], "%", 1
        ),
        number_column("bcurrent_percent_low", LOW, low, "%", 1),
        number_column("bcurrent_percent_high", HIGH, high, "%", 1),
        number_column("target_probability_percent", PROBABILITY, chance, "%", 0),
        number_column("sum_a", "ΣA", [p.stock.sum_a[0, -1] for p in projections], "", 2),
    )
    return ResultTable(
        name="plans",
        title=T("Plans compared in {year}", year=basin.timeline.horizon),
        caption=T("The year is that from which the central estimate stays at or above the target."),
        role="summary",
        columns=(
            text_column("plan", T("Plan"), [projection.name for projection in projections]),
            *(column for column in columns if any(cell is not None for cell in column.cells)),
        ),
    )


def catch_lost(basin: Basin, projections: Sequence[Projection]) -> Iterator[ResultTable]:
    """Against the first projection."""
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
            number_column("lost_kg", T("Catch lost"), (old - new) * kg, "kg", 0),
            number_column("lost_percent", T("Catch lost"), 100 * ratio(old - new, old), "%", 0),
        ),
    )


def _measure(stock: Stock) -> tuple[Floats, Axis]:
    """The most telling indicator that is known."""
    if not stock.has_biomass:
        return stock.sum_a, SUM_A_AXIS
    return (stock.percent, PERCENT_AXIS) if stock.has_b0 else (stock.bcurrent, BCURRENT_AXIS)


def by_year(basin: Basin, projections: Sequence[Projection]) -> ResultTable:
    unit = _measure(projections[0].stock)[1]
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


def charts(basin: Basin, whole: Assessment, projections: Sequence[Projection]) -> Iterator[Chart]:
    past, axis = _measure(whole.yearly)
    guides = (target(basin.target_percent),) if axis is PERCENT_AXIS else ()
    future, recent = basin.timeline.future, slice(-_PAST_YEARS_DRAWN, None)
    series = [
        Series(
            label=T("Assessed"),
            style="points",
            x=basin.timeline.past[recent],
            y=past[0, recent],
            colour="ink",
        ),
        *(
            Series(label=p.name, x=future, y=_measure(p.stock)[0][0], colour=number)
            for number, p in enumerate(projections)
        ),
    ]
    if whole.yearly.has_biomass:
        best = projections[0].stock
        series.append(
            Series(
                label=T("Best achievable (Bbest)"),
                style="dashed",
                colour="muted",
                x=future,
                y=_measure(best._replace(bcurrent=best.bbest))[0][0],
            )
        )
    yield Chart(
        title=T("Projection of each plan"), x=YEAR_AXIS, y=axis, series=tuple(series), guides=guides
    )
    if len(projections) > 1:
        last = [_measure(projection.stock)[0][:, -1:] for projection in projections]
        low, high = np.hstack([limits(each) for each in last])
        yield Chart(
            title=T("Plans compared in {year}", year=basin.timeline.horizon),
            x=axis,
            y=Axis(scale="category", categories=tuple(p.name for p in projections)),
            series=(
                Series(
                    style="bars",
                    x=[each[0, 0] for each in last],
                    y=range(len(last)),
                    low=low,
                    high=high,
                ),
            ),
            guides=tuple(guide.replace(axis="x") for guide in guides),
        )
