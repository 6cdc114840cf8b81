"""What the dams let through under measures, and what changing each one would save."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.role import FEWER_DEATHS
from eeldesk.core.scenarios import Measure, MeasureSpec
from eeldesk.models.river.inputs.measures import RACK, REMOVAL, STOP
from eeldesk.models.river.inputs.river import River
from eeldesk.models.river.inputs.schedule import setting, share_left, steps
from eeldesk.models.river.model.network import passing, scaled_mortality
from eeldesk.models.river.records import Estimate

#: This bounds the memory that a large map needs.
_DAMS_AT_ONCE = 1000


def named_by(river: River, measure: Measure) -> int | slice:
    """The dam that a measure acts on, or all of them."""
    named = measure.values.get("dam")
    return slice(None) if named is None else river.layout.dam_numbers[str(named)]


def passing_under(river: River, estimate: Estimate, measures: Sequence[Measure]) -> Floats:
    """[dam, row]: what each lets through once all these measures are in force."""
    layout = river.layout
    intake, bypass = layout.intake.copy(), layout.bypass.copy()
    removed = np.zeros(len(intake), bool)
    for measure in measures:
        if measure.kind == RACK.name:
            dam = named_by(river, measure)
            bypass[dam] = np.maximum(bypass[dam], setting(RACK, measure, "percent") / 100)
        elif measure.kind == STOP.name:
            intake[named_by(river, measure)] *= 1 - setting(STOP, measure, "percent") / 100
        elif measure.kind == REMOVAL.name:
            removed[named_by(river, measure)] = True
    # Only a removal changes a weir.
    left = share_left(FEWER_DEATHS, measures)
    changed = layout.has_turbine & (
        (intake < layout.intake) | (bypass > layout.bypass) | (left != 1)
    )
    passes = estimate.passing.copy()
    for at in np.array_split(np.flatnonzero(changed), changed.sum() // _DAMS_AT_ONCE + 1):
        turbine = left * scaled_mortality(layout.turbine[at, None], estimate.dam_mortality)
        spill = scaled_mortality(layout.spill[at, None], estimate.dam_mortality)
        running, stopped = (
            passing(share[at, None], bypass[at, None], turbine, spill)
            for share in (layout.intake, intake)
        )
        # No one stops a turbine to send the eels down a spillway that kills more.
        passes[at] = np.maximum(running, stopped)
    passes[removed] = 1
    return passes


def survival(
    river: River,
    estimate: Estimate,
    measures: Sequence[Measure],
    years: Years,
    entering: Floats | None = None,
) -> Floats:
    """[year, row]: the share of the silver eels that passes all the dams on its way. They start
    as in ``entering``, or else as they do today."""
    entering = estimate.entering if entering is None else entering
    found = np.empty((len(years), entering.shape[1]))
    changes = list(steps(river, measures, RACK, STOP, REMOVAL, FEWER_DEATHS))
    if not changes or changes[0][0] > years.min():
        changes.insert(0, (0, []))
    for start, begun in changes:
        passes = passing_under(river, estimate, begun) if begun else estimate.passing
        found[years >= start] = river.layout.network.survival(entering, passes)
    return found


def saved_kg(
    river: River, estimate: Estimate, kind: MeasureSpec, lost: Floats | None = None
) -> Floats:
    """[dam, row]: what the sea gains each year from this measure at that dam alone. For one that
    reopens water, ``lost`` is the share of today's production that the lost water would add."""
    improved = passing_under(river, estimate, [Measure(kind=kind.name)])
    entering, passes = estimate.entering, estimate.passing
    if lost is not None:
        entering, passes = entering + lost, passes * ~river.layout.impassable[:, None]
    share = river.layout.network.saved(entering, passes, improved)
    share *= river.recent_mean(estimate.after_fishing_kg)
    return share
