"""The plan search: the mildest mix of measures that meets the target, or the mortality limit."""

import numpy as np

from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Result
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import T
from eeldesk.models.basin.model.pareto import Point
from eeldesk.models.basin.outputs.plans import NO_PLAN
from eeldesk.models.basin.outputs.search import describe
from eeldesk.models.basin.records.search import PlanSearch, TradeOff
from eeldesk.models.basin.tasks.judging import no_verdict_reason
from eeldesk.models.basin.tasks.planner import Planner
from eeldesk.models.basin.tasks.projecting import project

_MOST_SHOWN = 40


def search(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    planner = Planner(inputs, seed, monitor)
    if planner.needs_the_small_losses(chosen := planner.choose()):
        planner = Planner(inputs, seed, monitor, negligible=0)
        chosen = planner.choose()
    monitor.report(0.9, T("Checking the probability"))
    return describe(_checked(planner, chosen, monitor))


def _checked(planner: Planner, chosen: Point, monitor: Monitor) -> PlanSearch:
    """The chosen plan is projected with all its draws, and judged like any other."""
    basin, scorer, catches = planner.basin, planner.scorer, planner.catches
    passes = planner.passes(chosen)
    name = T("Cheapest plan") if passes else T("Strongest plan")
    plan = Scenario(name=name, measures=tuple(planner.measures(chosen)))
    unchanged, planned = (
        project(planner.calculator, catches, each, monitor)
        for each in (Scenario(name=NO_PLAN), plan)
    )
    return PlanSearch(
        basin=basin,
        goal=scorer.goal,
        costs=planner.costs,
        start=planner.start,
        plans_tried=len(planner.tried),
        plans_allowed=planner.size,
        fished=catches.value > 0,
        catch_by_value=catches.by_value,
        chosen=_trade_off(planner, chosen, plan, monitor),
        passes=passes,
        no_verdict_reason=no_verdict_reason(basin, planned.verdict),
        projections=(unchanged, planned),
        stock=scorer.stock(plan.measures, basin.rows) if scorer.goal.is_limit else planned.stock,
        front=[_trade_off(planner, point, None, monitor) for point in _thinned(planner)],
    )


def _thinned(planner: Planner) -> list[Point]:
    """As many plans of the front as can be shown, spread evenly in score."""
    front = planner.front()
    if len(front) <= _MOST_SHOWN:
        return front
    scores = np.array([planner.tried[point] for point in front])
    kept = np.abs(scores - np.linspace(scores[0], scores[-1], _MOST_SHOWN)[:, None]).argmin(1)
    return [front[at] for at in np.unique(kept)]


def _trade_off(planner: Planner, point: Point, plan: Scenario | None, monitor: Monitor) -> TradeOff:
    scorer, measures = planner.scorer, tuple(planner.measures(point))
    catch = planner.calculator.future_bcurrent_and_catch(measures, CENTRAL, monitor)[1]
    return TradeOff(
        plan=plan or Scenario(name=T("Plan from the search"), measures=measures),
        settings=[setting for option in planner.options(point) for setting in option.settings],
        weight=planner.weight(point),
        percent=scorer.percents(measures, CENTRAL)[0],
        sum_a=scorer.stock(measures, CENTRAL).sum_a[0, -1] if scorer.goal.is_limit else np.nan,
        catch_lost_percent=planner.catches.lost_percent(catch) or 0.0,
    )
