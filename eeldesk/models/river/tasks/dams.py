"""What the dams let through under measures, and what changing each one would save."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.role import FEWER_DEATHS
from eeldesk.core.scenarios import Measure, MeasureSpec
from eeldesk.models.river.inputs.measures import RACK, REMOVAL, STOP
from eeldesk.models.river.inputs.river import River
from eeldesk.models.river.inputs.schedule import setting, share_left, steps
from eeldesk.models.river.model.network import passing
from eeldesk.models.river.records import Estimate


def passing_under(river: River, estimate: Estimate, measures: Sequence[Measure]) -> Floats:
    """[dam, row]: what each lets through once all these measures are in force."""
    layout = river.layout
    intake, bypass = layout.intake.copy(), layout.bypass.copy()
    removed = np.zeros(len(intake), bool)
    turbine = estimate.turbine_mortality * share_left(FEWER_DEATHS, measures)
    for measure in measures:
        named = measure.values.get("dam")
        at = slice(None) if named is None else layout.dam_numbers[str(named)]
        if measure.kind == RACK.name:
            bypass[at] = np.maximum(bypass[at], setting(RACK, measure, "percent") / 100)
        elif measure.kind == STOP.name:
            intake[at] *= 1 - setting(STOP, measure, "percent") / 100
        elif measure.kind == REMOVAL.name:
            removed[at] = True
    running, stopped = (
        passing(share[:, None], bypass[:, None], turbine, estimate.spill_mortality)
        for share in (layout.intake, intake)
    )
    # No one stops a turbine to send the eels down a spillway that kills more.
    return np.where(removed[:, None], 1, np.maximum(running, stopped))


def survival(river: River, estimate: Estimate, measures: Sequence[Measure], years: Years) -> Floats:
    """[year, row]: the share of the silver eels that passes all the dams on its way."""
    found = np.empty((len(years), estimate.entering.shape[1]))
    changes = list(steps(river, measures, RACK, STOP, REMOVAL, FEWER_DEATHS))
    if not changes or changes[0][0] > years.min():
        changes.insert(0, (0, []))
    for start, begun in changes:
        passes = passing_under(river, estimate, begun)
        found[years >= start] = river.layout.network.survival(estimate.entering, passes)
    return found


def saved_kg(river: River, estimate: Estimate, kind: MeasureSpec) -> Floats:
    """[dam, row]: what the sea gains each year from this measure at that dam alone."""
    improved = passing_under(river, estimate, [Measure(kind=kind.name)])
    share = river.layout.network.saved(estimate.entering, estimate.passing, improved)
    return river.recent_mean(estimate.after_fishing_kg) * share
