"""The task that finds which barriers to work on first, for a budget."""

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Result
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.models.river.inputs.works import COST_COLUMNS, passing_today, possible_works
from eeldesk.models.river.model.ranking import Dams, best_works, in_order
from eeldesk.models.river.outputs.ranking import describe
from eeldesk.models.river.records import Ranking
from eeldesk.models.river.tasks import dams, obstacles, upstream
from eeldesk.models.river.tasks.standalone import StandaloneRiver


def rank(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    alone = StandaloneRiver(inputs, seed)
    river, values, central = alone.river, inputs.values, alone.estimator.central
    layout, network, budget = river.layout, river.layout.network, values.optional("budget")
    if not layout.dams:
        raise InputError(Problem(text=T("The river has no barrier to rank."), table="dams"))
    kinds = values["works"]
    assert isinstance(kinds, tuple)
    every = list(possible_works(layout, {k: values.optional(COST_COLUMNS[k]) for k in kinds}))
    offered = [pair for pair in every if budget is None or not np.isnan(pair[0].cost)]
    if every and not offered:
        text = T("A budget needs costs. Give them for each barrier, or one for all.")
        raise InputError(Problem(text=text, parameter="budget"))

    left_kg = river.recent_mean(central.after_fishing_kg)[0]
    shares = central.entering + upstream.lost_share(river, central)
    today = Dams(network, left_kg * shares[:, 0], passing_today(layout), layout.impassable)
    best = best_works(
        today,
        [work._replace(cost=np.nan_to_num(work.cost, nan=np.inf)) for work, _ in offered],
        values.integer("most_barriers"),
        np.inf if budget is None else budget,
        monitor.part(0.1, 0.7).report,
    )
    order = in_order(today, [offered[n][0] for n in best.chosen])
    chosen = [offered[best.chosen[n]] for n in order]
    works = [work for work, _ in chosen]
    measures = [
        [Measure(kind=spec.name, values={"dam": layout.dams[work.dam]}) for spec in specs]
        for work, specs in chosen
    ]

    def reached_ha(count: int) -> float:
        closed = upstream.still_closed(river, [m for own in measures[:count] for m in own])
        return float(layout.lost_ha @ network.within_reach(closed)[network.first])

    estimate = alone.estimator.at(alone.rows, monitor.part(0.7, 0.95))
    drawn = estimate.entering + upstream.lost_share(river, estimate)

    def escapement_kg(done: list[Measure]) -> Floats:
        passes = dams.passing_under(river, estimate, done)
        passes *= ~upstream.still_closed(river, done)[:, None]
        return river.recent_mean(estimate.after_fishing_kg) * network.survival(drawn, passes)

    steps = range(len(works) + 1)
    return describe(
        Ranking(
            river=river,
            measures=measures,
            dams=np.array([work.dam for work in works], np.int64),
            cost=np.array([work.cost for work in works]),
            added_kg=np.diff([today.escapement(works[:n]) for n in steps]),
            alone_kg=np.array([today.escapement([work]) for work in works]) - today.escapement(),
            reopened_ha=np.diff([reached_ha(n) for n in steps]),
            today_kg=escapement_kg([]),
            planned_kg=escapement_kg([measure for own in measures for measure in own]),
            b0_kg=alone.b0[:, 0],
            shortfall_kg=best.shortfall,
            uncosted=len({work.dam for work, _ in every if np.isnan(work.cost)})
            * (budget is not None),
            unreliable=obstacles.reason_unreliable(alone.estimator),
        )
    )
