"""The plan search: the mildest mix of measures that meets the target, or the mortality limit."""

import numpy as np

from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Result
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import T
from eeldesk.models.basin.model.pareto import Point
from eeldesk.models.basin.outputs import answers, notices, plans, search_figures, search_words
from eeldesk.models.basin.outputs.plan_notices import about_the_projection
from eeldesk.models.basin.tasks.finding import Finding, TradeOff
from eeldesk.models.basin.tasks.planner import Planner
from eeldesk.models.basin.tasks.projecting import project

_MOST_SHOWN = 40


def search(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    planner = Planner(inputs, seed, monitor)
    if planner.needs_the_small_losses(chosen := planner.choose()):
        planner = Planner(inputs, seed, monitor, negligible=0)
        chosen = planner.choose()
    basin, goal = planner.basin, planner.goal
    monitor.report(0.9, T("Checking the probability"))
    passes = planner.passes(chosen)
    name = T("Mildest plan") if passes else T("Strongest plan")
    plan = Scenario(name=name, measures=tuple(planner.measures(chosen)))
    compared = [Scenario(name=plans.NO_PLAN), plan]
    projections = [project(basin, goal.b0, planner.catches, each, monitor) for each in compared]
    found = Finding(
        planner=planner,
        chosen=_trade_off(planner, chosen, plan, monitor),
        passes=passes,
        projection=projections[1],
        stock=goal.stock(plan.measures, basin.rows) if goal.is_limit else projections[1].stock,
        front=[_trade_off(planner, point, None, monitor) for point in _thinned(planner)],
    )
    return Result(
        answer=answers.joined([*search_words.answer(found), *notices.reservations(basin)]),
        headline=search_words.headline(found),
        indicators=tuple(search_figures.indicators(found)),
        figures=(search_figures.chart(found), *plans.charts(basin, None, projections)[:1]),
        tables=(
            *search_figures.measures_table(found),
            plans.comparison(basin, projections),
            *plans.catch_lost(basin, projections),
            search_figures.front_table(found),
        ),
        notices=(
            *search_words.notices(found),
            *notices.about_the_basin(basin),
            *about_the_projection(basin, (), monitor),
        ),
        winner=plan if passes else None,
        unreliable=basin.unreliable,
        unused=search_words.unused(planner),
    )


def _thinned(planner: Planner) -> list[Point]:
    """The front, spread evenly in score."""
    front = planner.front()
    if len(front) <= _MOST_SHOWN:
        return front
    scores = np.array([planner.tried[point] for point in front])
    kept = np.abs(scores - np.linspace(scores[0], scores[-1], _MOST_SHOWN)[:, None]).argmin(1)
    return [front[at] for at in np.unique(kept)]


def _trade_off(planner: Planner, point: Point, plan: Scenario | None, monitor: Monitor) -> TradeOff:
    goal, measures = planner.goal, tuple(planner.measures(point))
    bcurrent, catch = planner.basin.outcome(measures, CENTRAL, monitor)
    return TradeOff(
        plan=plan or Scenario(name=T("Plan from the search"), measures=measures),
        settings=[setting for option in planner.options(point) for setting in option.settings],
        weight=planner.weight(point),
        percent=100 * bcurrent[0, -1] / goal.b0[0, 0],
        sum_a=goal.stock(measures, CENTRAL).sum_a[0, -1] if goal.is_limit else np.nan,
        catch_lost_percent=planner.catches.lost_percent(catch) or 0.0,
    )
