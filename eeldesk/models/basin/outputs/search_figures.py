"""The figures, chart and tables of the plan search."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import indicator, number_column
from eeldesk.core.digits import rounded
from eeldesk.core.figures import Axis, Chart, Series
from eeldesk.core.habitat.adjustable import amount
from eeldesk.core.habitat.equations import limits, mortality_limit, probability_percent
from eeldesk.core.result import Indicator, ResultTable, text_column
from eeldesk.core.scenarios import COST
from eeldesk.core.text import Label, T
from eeldesk.models.basin.outputs.answers import joined
from eeldesk.models.basin.outputs.charts import PERCENT_AXIS, SUM_A_AXIS, bounded, target
from eeldesk.models.basin.outputs.indicators import PROBABILITY, meaning
from eeldesk.models.basin.outputs.plans import CATCH_LOST
from eeldesk.models.basin.outputs.search_words import in_words, money
from eeldesk.models.basin.records.search import PlanSearch, TradeOff

_EFFORT = T("Cost, compared with ending every human impact")
_UNPRICED = T("Measures with no cost entered, compared with ending every human impact")
_ESTIMATED = T("Estimated cost a year")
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
        about["help"] = _about_the_mortality(sum_a[0, 0], found.limit[0], basin.timeline.horizon)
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
    yield from _costs(found)
    lost, fished = chosen.catch_lost_percent, found.fished
    meant = T("Compared with what would be caught with no new measure.")
    yield indicator("catch_lost_percent", CATCH_LOST, lost, "%", 0, headline=fished, help=meant)
    yield indicator("plans_tried", T("Plans tried"), found.plans_tried, "", 0)


def _about_the_mortality(sum_a: float, limit: float, year: int) -> Label:
    if not sum_a >= 0:
        return ""
    needed = 100 * float(np.exp(-limit))
    return T(
        "In {year}, {share} of the eels survive; at least {needed:.0f}% must. The limit eases as "
        "escapement rises.",
        share=rounded(100 * np.exp(-sum_a), unit="%", decimals=0, target=needed).text,
        needed=needed,
        year=year,
    )


def _costs(found: PlanSearch) -> Iterator[Indicator]:
    """The headline cost is the one at which the chart places the plan."""
    chosen, in_money = found.chosen, found.costs.in_money
    currency = found.basin.currency
    if in_money and chosen.effort_kg:
        meant = T(
            "The costs entered come to {entered}. EelDesk estimated the rest.",
            entered=money(T("{n:,.0f}", n=chosen.money), currency),
        )
        # A cost that is partly estimated is shown with three digits.
        decimals = min(3 - len(f"{chosen.weight:.0f}"), 0)
        yield indicator(
            "estimated_cost",
            _ESTIMATED,
            chosen.weight,
            currency,
            decimals,
            headline=True,
            help=meant,
        )
    if in_money:
        label = (
            T("Cost a year of the measures whose cost is entered")
            if chosen.effort_kg
            else COST.label
        )
        yield indicator("cost", label, chosen.money, currency, 0, headline=not chosen.effort_kg)
    if chosen.effort_kg or not in_money:
        yield indicator(
            "effort_points",
            _UNPRICED if in_money else _EFFORT,
            chosen.effort_kg / found.costs.point_kg,
            _POINTS,
            0,
            headline=bool(chosen.effort_kg) and not in_money,
            help=T("A rough guide, from the catch given up and the size of the works."),
        )


def _weight_axis(found: PlanSearch) -> Axis:
    costs = found.costs
    if not costs.in_money:
        return Axis(label=_EFFORT, unit=_POINTS, minimum=0)
    label = COST.label if all(each.money for each in costs.measures) else _ESTIMATED
    return Axis(label=label, unit=found.basin.currency, minimum=0)


def _front_sum_a(found: PlanSearch) -> Floats:
    return found.basin.gaps.rate("sum_a", np.array([[plan.sum_a for plan in found.front]]))[0]


def chart(found: PlanSearch) -> Chart:
    goal, chosen, wanted = found.goal, found.chosen, found.basin.target_percent
    gaps, year = found.basin.gaps, found.basin.timeline.horizon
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

    name = _chosen_for(found)
    if low[0] < high[0]:
        name = T("{name}, with its 95% interval", name=name)
    series = [
        points(_TRADE_OFFS, found.front, 0),
        points(name, [chosen], 1).replace(low=low, high=high),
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
        title=T("Mortality in {year}, by the cost of the plan", year=year)
        if is_limit
        else T("Escapement in {year}, by the cost of the plan", year=year),
        caption=_about_the_chart(found),
        x=_weight_axis(found),
        y=bounded(SUM_A_AXIS.replace(minimum=0) if is_limit else PERCENT_AXIS, gaps),
        series=tuple(series),
        guides=() if is_limit else (target(wanted),),
    )


def _chosen_for(found: PlanSearch) -> Label:
    """The chart has cheaper plans too, so the legend says what this one is the cheapest for."""
    if not found.passes:
        return found.chosen.plan.name
    if not found.goal.is_limit and found.probability_percent is not None:
        n = found.basin.required_percent
        return T("Cheapest plan that is {n:.4g}% sure to meet the target", n=n)
    if not found.goal.is_limit:
        return T("Cheapest plan that meets the target")
    if found.goal.unsure:
        return T("Cheapest plan above the target that meets the mortality limit")
    return T("Cheapest plan that meets the mortality limit")


def _about_the_chart(found: PlanSearch) -> Label:
    """Says why a cheaper plan that seems to pass was not chosen, if there is one."""
    said: list[Label] = []
    cheaper = [plan for plan in found.front if plan.weight < found.chosen.weight]
    # Where the goal is the target, the legend gives the reason already.
    if (
        found.passes
        and found.goal.is_limit
        and any(_seems_to_pass(found, plan) for plan in cheaper)
    ):
        why = T(
            "Some cheaper plans seem enough, but their probability of {goal} is under {n:.4g}%.",
            goal=T("meeting the mortality limit"),
            n=found.basin.required_percent,
        )
        said.append(why)
    said.append(T("On screen, a click on a point adds its plan."))
    return joined(said)


def _seems_to_pass(found: PlanSearch, plan: TradeOff) -> bool:
    wanted = found.basin.target_percent
    if found.goal.is_limit and not found.goal.unsure:
        return bool(plan.sum_a <= mortality_limit(np.array([plan.percent]), wanted)[0])
    return plan.percent >= wanted


def measures_table(found: PlanSearch) -> Iterator[ResultTable]:
    """The chosen plan's measures, the dearest first."""
    point_kg, currency = found.costs.point_kg, found.basin.currency
    rows = [(each, value, each.measure.strength(value)) for each, value in found.chosen.settings]
    rows.sort(key=lambda row: -row[0].weight * row[2])
    if not rows:
        return
    costs = [each.money and each.money * share for each, _, share in rows]
    efforts = [None if each.money else each.effort_kg * share / point_kg for each, _, share in rows]
    estimates = [None if each.money else each.weight * share for each, _, share in rows]
    is_mixed = found.costs.in_money and any(efforts)
    yield ResultTable(
        name="measures",
        title=T("{name}, from {year}", name=found.chosen.plan.name, year=found.start),
        role="summary",
        columns=(
            text_column(
                "measure",
                T("Measure"),
                [in_words(found, each.measure, value) for each, value, _ in rows],
            ),
            text_column(
                "setting", T("Extent"), [amount(value, each.offer.unit) for each, value, _ in rows]
            ),
            *([number_column("cost", COST.label, costs, currency, 0)] if any(costs) else ()),
            *([number_column("estimated_cost", _ESTIMATED, estimates, currency, 0)] * is_mixed),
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
