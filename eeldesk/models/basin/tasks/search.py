"""The plan search: which mix of measures reaches the target at the least loss of catch."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.builders import note, number_column
from eeldesk.core.figures import Axis, Chart, Series
from eeldesk.core.habitat.stock import limits, probability_percent
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Indicator, Notice, Result, ResultTable
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label, T
from eeldesk.core.threads import in_parallel
from eeldesk.models.basin.model.pareto import Point, Score, Search
from eeldesk.models.basin.outputs import answers, notices, plans
from eeldesk.models.basin.outputs.charts import PERCENT_AXIS, target
from eeldesk.models.basin.outputs.indicators import PROBABILITY
from eeldesk.models.basin.outputs.plan_notices import about_the_projection
from eeldesk.models.basin.tasks.planner import Planner

_EXPLORED_SHARE = 0.75
_MOST_SHOWN = 60
_LOSS = T("Catch lost")


def search(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    planner, budget = Planner(inputs, seed, monitor), inputs.values.integer("plans")

    def score(points: list[Point]) -> list[Score]:
        monitor.report(0.85 * len(found.scores) / min(budget, found.size), T("Trying plans"))
        return in_parallel(planner.score, points)

    found = Search([len(settings) for settings in planner.settings], score, seed)
    if found.size <= budget:
        found.try_all()
    else:
        found.explore(int(_EXPLORED_SHARE * budget))
        level = found.scores[planner.cheapest(found) or found.front()[-1]][1]
        found.improve(budget, lambda: found.near_gain(level))
    monitor.report(0.85, T("Checking the probability"))
    return _result(planner, found, planner.cheapest(found), monitor)


def _result(planner: Planner, found: Search, cheapest: Point | None, monitor: Monitor) -> Result:
    basin, front = planner.basin, found.front()
    chosen = cheapest or front[-1]
    gains = np.array([found.scores[point][1] for point in front])
    kept = np.abs(gains - np.linspace(gains[0], gains[-1], _MOST_SHOWN)[:, None]).argmin(1)
    shown = [
        p for at, p in enumerate(front) if at in kept or p == chosen or len(front) <= _MOST_SHOWN
    ]

    def plan(point: Point) -> Scenario:
        loss, percent = found.scores[point]
        name = T("Escapement {percent:.1f}%, catch lost {loss:.0f}%", percent=percent, loss=loss)
        return Scenario(name=name, measures=tuple(planner.measures(point)))

    def points(label: Label, some: list[Point], colour: int) -> Series:
        picks = tuple(map(plan, some))
        loss, percent = np.transpose([found.scores[point] for point in some])
        return Series(label=label, style="points", x=loss, y=percent, picks=picks, colour=colour)

    chart = Chart(
        title=T("Escapement against catch"),
        caption=T(
            "No plan tried gives more escapement for less loss. In EelDesk, click a point "
            "to make it a plan of the basin."
        ),
        x=Axis(label=_LOSS, unit="%"),
        y=PERCENT_AXIS,
        series=(
            points(T("Best trade-offs"), shown, 0),
            points(
                T("Least loss that reaches the target") if cheapest else T("Nearest to the target"),
                [chosen],
                1,
            ),
        ),
        guides=(target(basin.target_percent),),
    )
    compared = [Scenario(name=plans.NO_PLAN), plan(chosen)]
    projections = [plans.project(basin, planner.b0, each, monitor) for each in compared]
    return Result(
        answer=answers.joined(
            [
                *_answer(planner, found, chosen, cheapest is not None, projections[0]),
                *notices.reservations(basin),
            ]
        ),
        indicators=tuple(_indicators(planner, found, chosen)),
        figures=(chart,),
        tables=(
            plans.comparison(basin, projections),
            *plans.catch_lost(basin, projections),
            _front_table(planner, found, shown),
        ),
        notices=(
            *notices.about_the_basin(basin),
            *about_the_projection(basin, compared),
            *_notices(planner, found),
        ),
        unreliable=notices.doubt(basin),
    )


def _answer(
    planner: Planner, found: Search, chosen: Point, reaches: bool, now: plans.Projection
) -> Iterator[Label]:
    basin, (loss, percent) = planner.basin, found.scores[chosen]
    chance = probability_percent(planner.percents(chosen), basin.target_percent)[0]
    facts = {
        "n": len(found.scores),
        "year": basin.timeline.horizon,
        "loss": T("{n:.0f}% of the value of the catch", n=loss)
        if planner.by_value
        else T("the fisheries {n:.0f}% of their catch on average", n=loss),
        "percent": answers.shown(percent, basin.target_percent),
    }
    if reaches:
        yield T(
            "Of {n:,} plans tried, the one that reaches the target in {year} at the least loss "
            "gives {percent:.1f}% of the pristine escapement and costs {loss}.",
            **facts,
        )
    else:
        yield T(
            "None of the {n:,} plans tried reaches the target in {year} with the probability "
            "required. The best gives {percent:.1f}% of the pristine escapement and costs "
            "{loss}.",
            **facts,
        )
    if not np.isnan(chance):
        yield T(
            "Its probability of meeting the target in {year} is {chance:.0f}%.",
            year=basin.timeline.horizon,
            chance=chance,
        )
    elif reaches:
        yield T("Every input is treated as exact, so this plan keeps no margin for error.")
    used = [
        T(
            "{name} ({value:.12g} {unit})",
            name=varied.offer.label,
            value=settings[step],
            unit=varied.offer.unit,
        )
        if varied.offer.unit
        else varied.offer.label
        for varied, settings, step in zip(planner.adjustable, planner.settings, chosen, strict=True)
        if settings[step] != varied.idle
    ]
    yield (
        T("It starts in {year}, with {names}.", year=planner.start, names=used)
        if used
        else T("It needs no new measure.")
    )
    if not reaches and now.beyond_reach:
        yield T("At the recruitment assumed, removing every human impact would not be enough.")


def _indicators(planner: Planner, found: Search, chosen: Point) -> Iterator[Indicator]:
    basin, percents = planner.basin, planner.percents(chosen)
    low, high = limits(percents)
    yield Indicator(
        name="bcurrent_percent",
        label=PERCENT_AXIS.label,
        value=percents[0, 0],
        low=low[0],
        high=high[0],
        unit="%",
        decimals=1,
        target=basin.target_percent,
        headline=True,
    )
    if len(percents) > 1:
        yield Indicator(
            name="target_probability_percent",
            label=PROBABILITY,
            unit="%",
            decimals=0,
            value=probability_percent(percents, basin.target_percent)[0],
            target=basin.values.number("probability_percent"),
            headline=True,
        )
    yield Indicator(
        name="catch_lost_percent",
        label=_LOSS,
        value=found.scores[chosen][0],
        unit="%",
        decimals=0,
        headline=True,
    )
    yield Indicator(name="plans_tried", label=T("Plans tried"), value=len(found.scores), decimals=0)


def _front_table(planner: Planner, found: Search, shown: list[Point]) -> ResultTable:
    loss, percent = np.transpose([found.scores[point] for point in shown])
    return ResultTable(
        name="front",
        title=T("Best trade-offs"),
        columns=(
            number_column("bcurrent_percent", T("Bcurrent over B0"), percent, "%", 1),
            number_column("catch_lost_percent", _LOSS, loss, "%", 1),
            *(
                number_column(
                    varied.offer.name,
                    varied.offer.label,
                    settings[list(steps)],
                    varied.offer.unit,
                    int(bool((settings % 1).any())),
                )
                for varied, settings, steps in zip(
                    planner.adjustable, planner.settings, zip(*shown, strict=True), strict=True
                )
            ),
        ),
    )


def _notices(planner: Planner, found: Search) -> Iterator[Notice]:
    values = planner.basin.values
    if planner.by_value:
        text = T(
            "The catch lost is a yearly mean over the projection, in which a kilogram of "
            "glass eels counts as {n:.4g} kg of larger eels.",
            n=values.number("glass_eel_value"),
        )
        yield note(text, parameter="glass_eel_value")
    else:
        text = T("The catch lost is the mean of the shares that each fishery loses.")
        if values["loss_rule"] == "value":
            text = T(
                "{first} {second}",
                first=text,
                second=T("It cannot go by value, as some catches are not known in kilograms."),
            )
        yield note(text, parameter="loss_rule")
    yield note(
        T(
            "Only lost catch counts as a cost: work on turbines, gates and intakes, and "
            "stocking, are taken as free within the ranges that you allow."
        )
    )
    if len(found.scores) < found.size:
        text = T(
            "The ranges allow {all:,} plans, of which {n:,} were tried: a slightly better one "
            "may exist.",
            all=min(found.size, 10**18),
            n=len(found.scores),
        )
        yield note(text, parameter="plans")
