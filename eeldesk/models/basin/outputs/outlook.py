"""The part of a basin's result that looks ahead."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Chart
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Notice, ResultTable
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import shown
from eeldesk.models.basin.outputs import plans
from eeldesk.models.basin.outputs.article_9 import article_9
from eeldesk.models.basin.outputs.plan_notices import about_the_projection
from eeldesk.models.basin.tasks.assembly import Assessment, Basin
from eeldesk.models.basin.tasks.catches import Catches
from eeldesk.models.basin.tasks.projecting import Projection, project


@dataclass(frozen=True)
class Outlook:
    #: For the result's answer.
    sentences: Sequence[Label]
    #: The first is the projection.
    charts: Sequence[Chart]
    tables: Sequence[ResultTable]
    notices: Sequence[Notice]
    #: [row, future year]: Bcurrent with no new measure, which the project adds up.
    unchanged_kg: Floats


def outlook(basin: Basin, whole: Assessment, inputs: Inputs, monitor: Monitor) -> Outlook:
    compared = [Scenario(name=plans.NO_PLAN), *inputs.scenarios]
    catches, projections = Catches(basin, monitor), []
    for number, plan in enumerate(compared):
        monitor.report(number / len(compared), plan.name)
        projections.append(project(basin, whole.recent.b0, catches, plan, monitor))
    charts, tables = [], []
    if inputs.scenarios or whole.recent.has_biomass:
        charts = plans.charts(basin, whole, projections)
        tables = [
            plans.comparison(basin, projections),
            *plans.catch_lost(basin, projections),
            plans.by_year(basin, projections),
        ]
    return Outlook(
        list(_sentences(projections, basin.timeline.horizon, basin.target_percent)),
        charts,
        [*tables, article_9(basin, whole, catches)],
        list(about_the_projection(basin, inputs.scenarios, monitor)),
        projections[0].stock.bcurrent,
    )


def _sentences(
    projections: Sequence[Projection], horizon: int, target_percent: float
) -> Iterator[Label]:
    """What the projection says, with no new measure and then under the best plan."""
    now, *plans = projections
    if np.isnan(now.stock.percent[0, -1]):
        if plans:
            best = min(plans, key=lambda plan: plan.stock.sum_a[0, -1])
            yield T(
                "The plan that lowers mortality most is “{name}”, with a ΣA of {sum_a:.2f} in "
                "{year}.",
                name=best.name,
                sum_a=best.stock.sum_a[0, -1],
                year=horizon,
            )
        return
    yield T(
        "With no new measure, escapement would be {percent:.1f}% of pristine in {year}.",
        percent=shown(now.stock.percent[0, -1], target_percent),
        year=horizon,
    )
    if meeting := [plan for plan in plans if plan.verdict.state == "met"]:
        best = min(meeting, key=lambda plan: (plan.reached_in, -plan.stock.percent[0, -1]))
        yield T(
            "“{name}” meets the target by then, and its central estimate does from {year}.",
            name=best.name,
            year=best.reached_in,
        )
    elif now.beyond_reach and not any(plan.reached_in for plan in projections):
        yield T("At the recruitment assumed, removing every human impact would not be enough.")
    elif plans:
        best = max(plans, key=lambda plan: plan.stock.percent[0, -1])
        yield T(
            "No plan is shown to meet the target by then; “{name}” gives most, {percent:.1f}%.",
            name=best.name,
            percent=shown(best.stock.percent[0, -1], target_percent),
        )
