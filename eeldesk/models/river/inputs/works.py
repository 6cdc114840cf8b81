"""What could be done at each dam."""

from collections.abc import Iterator, Mapping

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.scenarios import MeasureSpec
from eeldesk.models.river.inputs.layout import Layout
from eeldesk.models.river.inputs.measures import EEL_PASS, RACK, RACK_PERCENT, REMOVAL
from eeldesk.models.river.model.network import passing
from eeldesk.models.river.model.ranking import Work

COST_COLUMNS = {EEL_PASS.name: "pass_cost", RACK.name: "rack_cost", REMOVAL.name: "removal_cost"}


def passing_today(layout: Layout, bypass: Floats | None = None) -> Floats:
    """By dam, with the central figures."""
    bypass = layout.bypass if bypass is None else bypass
    return passing(layout.intake, bypass, np.nan_to_num(layout.turbine), layout.spill)


def possible_works(
    layout: Layout, usual_costs: Mapping[str, float | None]
) -> Iterator[tuple[Work, tuple[MeasureSpec, ...]]]:
    """Each work that would change a dam, with its measures. A cost that is not known is NaN.

    ``usual_costs`` has an entry for each kind of measure to consider.
    """
    today = passing_today(layout)
    racked = passing_today(layout, np.maximum(layout.bypass, RACK_PERCENT / 100))
    costs = {}
    for kind, usual in usual_costs.items():
        own = layout.dam_table.numbers(COST_COLUMNS[kind])
        costs[kind] = np.where(np.isnan(own), np.nan if usual is None else usual, own)
    for dam, closed in enumerate(layout.impassable.tolist()):
        opening = (EEL_PASS,) if closed else ()
        options: list[tuple[tuple[MeasureSpec, ...], float]] = []
        if closed:
            options.append((opening, today[dam]))
        if layout.has_turbine[dam] and racked[dam] > today[dam]:
            options.append(((*opening, RACK), racked[dam]))
        if closed or today[dam] < 1:
            options.append(((REMOVAL,), 1.0))
        for specs, share in options:
            if all(spec.name in costs for spec in specs):
                cost = float(sum(costs[spec.name][dam] for spec in specs))
                yield Work(dam, cost, float(share), closed), specs
