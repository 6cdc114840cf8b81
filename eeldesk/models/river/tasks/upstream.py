"""The silver eels of the water that eel passes and removals reopen."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Years
from eeldesk.core.scenarios import Measure
from eeldesk.models.river.inputs.measures import EEL_PASS, REMOVAL
from eeldesk.models.river.inputs.river import River
from eeldesk.models.river.inputs.schedule import steps
from eeldesk.models.river.model import upstream
from eeldesk.models.river.records import Estimate
from eeldesk.models.river.tasks import dams


def lost_share(river: River, estimate: Estimate) -> Floats:
    """[dam, row], then 0 for the sea: what the lost water above each dam, up to the next, would
    produce, as a share of today's production."""
    layout, network = river.layout, river.layout.network
    found = np.zeros(estimate.entering.shape)
    in_lakes = np.where(layout.is_lake, river.values.number("lake_density_percent") / 100, 1)
    lost_ha = network.entering(layout.lost_ha * in_lakes)[:-1]
    if not len(lost := np.flatnonzero(lost_ha)):
        return found
    # The density is the river's and not a lake's, unless the only water left is in lakes.
    lends = ~layout.is_lake if layout.area_ha[~layout.is_lake].any() else layout.is_lake
    area_ha = network.entering(layout.area_ha * lends)
    kg = network.entering(estimate.kg_by_reach * lends[:, None])
    if area_ha[-1] == 0:  # A dam at the mouth has no reach below, so all the others stand for one.
        area_ha[-1], kg[-1] = area_ha.sum(), kg.sum(0)
    below = upstream.nearest_water_below(network, area_ha)[lost]
    found[lost] = upstream.reopened_production(lost_ha[lost], kg[below], area_ha[below])
    found /= estimate.kg_by_reach.sum(0)
    return found


def still_closed(river: River, measures: Sequence[Measure]) -> Flags:
    """By dam: whether it stops young eels once these measures are in force."""
    closed = river.layout.impassable.copy()
    for measure in measures:
        if measure.kind in (EEL_PASS.name, REMOVAL.name):
            closed[dams.named_by(river, measure)] = False
    return closed


def growth_and_survival(
    river: River, estimate: Estimate, measures: Sequence[Measure], years: Years, by_age: Floats
) -> tuple[Floats, Floats]:
    """[year, row]: the production over that of today's water, and the share of it that passes
    the dams."""
    layout, escaping = river.layout, dams.survival(river, estimate, measures, years)
    growth = np.ones(escaping.shape)
    openings = list(steps(river, measures, EEL_PASS, REMOVAL)) if layout.lost_ha.any() else []
    if not openings:
        return growth, escaping
    lost, reached = lost_share(river, estimate), layout.network.within_reach(layout.impassable)
    for start, begun in openings:
        now = layout.network.within_reach(still_closed(river, begun))
        gained = lost * (now & ~reached)[:, None]
        matured = upstream.matured(by_age, years - start)[:, None]
        growth += matured * gained.sum(0)
        escaping += matured * dams.survival(river, estimate, measures, years, gained)
        reached = now
    return growth, escaping / growth
