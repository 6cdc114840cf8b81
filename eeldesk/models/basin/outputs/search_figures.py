"""The figures, chart and tables of the plan search."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import indicator, number_column
from eeldesk.core.figures import Axis, Chart, Series
from eeldesk.core.habitat.adjustable import amount
from eeldesk.core.habitat.equations import limits, mortality_limit, probability_percent
from eeldesk.core.result import Indicator, ResultTable, text_column
from eeldesk.core.scenarios import COST
from eeldesk.core.text import Label, T
from eeldesk.models.basin.outputs.charts import PERCENT_AXIS, SUM_A_AXIS, bounded, target
from eeldesk.models.basin.outputs.indicators import PROBABILITY, meaning
from eeldesk.models.basin.outputs.plans import CATCH_LOST
from eeldesk.models.basin.records.search import PlanSearch, TradeOff

_EFFORT = T("Burden of the measures with no cost")
_POINTS = "%"
_TRADE_OFFS = T("Best plan at each cost")


def indicators(found: PlanSearch) -> Iterator[Indicator]:
    chosen, stock = found.chosen, found.stock
    basin, percents = found.basin, stock.percent[:, -1:]
    # The probability of a plan with measures is what it was chosen on, so it is given as a bound.
    gaps, is_judged = basin.gaps, found.probability_percent is not None or bool(chosen.settings)
    if found.goal.is_limit:
        sum_a = gaps.rate("sum_a", stock.sum_a[:, -1:])
        (low,), (high,) = limits(sum_a)
        about = {"low": low, "high": high, "target": found.limit[0], "lower_is_better": True}
        about["help"] = meaning("sum_a", sum_a[0, 0])
        label, is_known = bounded(SUM_A_AXIS, gaps).label, not np.isnan(sum_a[0, 0])
        yield indicator("sum_a", label, sum_a[0, 0], "", 2, headline=is_known, **about)
        label = gaps.label("probability", T("Probability of meeting the mortality limit"))
        chance = probability_percent(found.limit[:, None] - stock.sum_a[:, -1:], -1e-9)[0]
        yield indicator("limit_probability_percent", label, chance if is_judged else None, "%", 0)
    (low,), (high,) = limits(percents)
    about = {"low": low, "high": high, "target": basin.target_percent, "headline": True}
    about["help"] = meaning("bcurrent_percent", chosen.percent)
    label = bounded(PERCENT_AXIS, gaps).label
    yield indicator("bcurrent_percent", label, chosen.percent, "%", 1, **about)
    if len(percents) > 1:
        chance = probability_percent(percents, basin.target_percent)[0] if is_judged else None
        label, required = gaps.label("probability", PROBABILITY), basin.required_percent
        yield indicator("target_probability_percent", label, chance, "%", 0, target=required)
    if found.costs.in_money:
        label = T("Cost a year, where entered") if chosen.effort_kg else COST.label
        meant = T("In your currency.")
        if chosen.effort_kg:
            meant = T("In your currency. The chart adds an estimate for the other measures.")
        yield indicator("cost", label, chosen.money, "", 0, headline=True, help=meant)
    if chosen.effort_kg or not found.costs.in_money:
        yield indicator(
            "effort_points",
            _EFFORT,
            chosen.effort_kg / found.costs.point_kg,
            _POINTS,
            0,
            headline=bool(chosen.effort_kg),
            help=T(
                "What they ask of fishers and dam owners, as a provisional guide. Ending every "
                "human impact would be 100%."
            ),
        )
    lost, fished = chosen.catch_lost_percent, found.fished
    yield indicator("catch_lost_percent", CATCH_LOST, lost, "%", 0, headline=fished)
    yield indicator("plans_tried", T("Plans tried"), found.plans_tried, "", 0)


def _weight_axis(found: PlanSearch) -> Axis:
    costs = found.costs
    if not costs.in_money:
        return Axis(label=_EFFORT, unit=_POINTS, minimum=0)
    if all(each.money for each in costs.measures):
        return Axis(label=COST.label, minimum=0)
    return Axis(label=T("Cost a year, partly estimated"), minimum=0)


def _front_sum_a(found: PlanSearch) -> Floats:
    return found.basin.gaps.rate("sum_a", np.array([[plan.sum_a for plan in found.front]]))[0]


def chart(found: PlanSearch) -> Chart:
    goal, chosen, wanted = found.goal, found.chosen, found.basin.target_percent
    gaps = found.basin.gaps
    is_limit = goal.is_limit and not goal.unsure and not np.isnan(_front_sum_a(found)).all()
    low, high = limits((found.stock.sum_a if is_limit else found.stock.percent)[:, -1:])

    def points(label: Label, some: Sequence[TradeOff], colour: int) -> Series:
        return Series(
            label=label,
            style="points",
            x=[each.weight for each in some],
            y=[each.sum_a if is_limit else each.percent for each in some],
            picks=tuple(each.plan for each in some),
            colour=colour,
        )

    series = [
        points(_TRADE_OFFS, found.front, 0),
        points(chosen.plan.name, [chosen], 1).replace(low=low, high=high),
    ]
    if is_limit:
        x, percents = np.transpose([(each.weight, each.percent) for each in found.front])
        label, limit = (
            T("Mortality limit, which rises with escapement"),
            mortality_limit(percents, wanted),
        )
        series.append(Series(label=label, style="dashed", x=x, y=limit, colour="ink"))
    return Chart(
        name="trade_offs",
        title=T("Mortality against cost") if is_limit else T("Escapement against cost"),
        caption=T(
            "Each point is a plan, at its best estimate in {year}. To be sure enough, a plan "
            "must pass the line with room to spare. In EelDesk, click a point to add that plan "
            "to the basin.",
            year=found.basin.timeline.horizon,
        ),
        x=_weight_axis(found),
        y=bounded(SUM_A_AXIS.replace(minimum=0) if is_limit else PERCENT_AXIS, gaps),
        series=tuple(series),
        guides=() if is_limit else (target(wanted),),
    )


def measures_table(found: PlanSearch) -> Iterator[ResultTable]:
    """The chosen plan's measures, the dearest first."""
    point_kg = found.costs.point_kg
    rows = [(each, value, each.measure.strength(value)) for each, value in found.chosen.settings]
    rows.sort(key=lambda row: -row[0].weight * row[2])
    if not rows:
        return
    costs = [each.money and each.money * share for each, _, share in rows]
    efforts = [None if each.money else each.effort_kg * share / point_kg for each, _, share in rows]
    yield ResultTable(
        name="measures",
        title=T("{name}, from {year}", name=found.chosen.plan.name, year=found.start),
        role="summary",
        columns=(
            text_column("measure", T("Measure"), [each.offer.label for each, _, _ in rows]),
            text_column(
                "setting", T("Setting"), [amount(value, each.offer.unit) for each, value, _ in rows]
            ),
            *([number_column("cost", COST.label, costs, "", 0)] if any(costs) else ()),
            *([number_column("effort_points", _EFFORT, efforts, _POINTS, 1)] * any(efforts)),
        ),
    )


def front_table(found: PlanSearch) -> ResultTable:
    front, axis = found.front, _weight_axis(found)
    values = [{each.offer.name: value for each, value in plan.settings} for plan in front]
    columns = [
        number_column(
            "bcurrent_percent", T("Share of pristine"), [p.percent for p in front], "%", 1
        ),
        number_column(
            "catch_lost_percent", CATCH_LOST, [p.catch_lost_percent for p in front], "%", 1
        ),
        number_column(
            "cost" if found.costs.in_money else "effort_points",
            axis.label,
            [plan.weight for plan in front],
            axis.unit,
            0 if found.costs.in_money else 1,
        ),
    ]
    if found.goal.is_limit:
        label = found.basin.gaps.label("sum_a", "ΣA")
        columns.append(number_column("sum_a", label, _front_sum_a(found), "", 2))
    for each in found.costs.measures:
        offer = each.offer
        cells = [row.get(offer.name, each.measure.idle) for row in values]
        decimals = int(any(cell and cell % 1 for cell in cells))
        columns.append(number_column(offer.name, offer.label, cells, offer.unit, decimals))
    return ResultTable(name="front", title=_TRADE_OFFS, columns=tuple(columns))
