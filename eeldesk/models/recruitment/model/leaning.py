"""What recruitment would be if the zones that lean on the others were as their catchments say."""

from collections.abc import Iterable, Mapping

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.models.recruitment.model.draws import Draws
from eeldesk.models.recruitment.model.monitoring import Monitoring


def own_data_only(study: Monitoring, draws: Draws, zones: Iterable[int]) -> dict[int, Floats]:
    """For each of these zones that is measured: its log tonnes by its own catchments alone."""
    found = {}
    for zone in zones:
        if measured := {s.catchment for s in study.scaling(zone) if s.catchment is not None}:
            found[zone] = draws.log_zone_from(study.catchments, sorted(measured))
    return found


def poorer(draws: Draws, own: Mapping[int, Floats]) -> dict[int, Floats]:
    """Those of `own_data_only` that their own catchments put lower than the estimate does."""
    return {
        zone: log_t
        for zone, log_t in own.items()
        if np.median(log_t[:, -1]) < np.median(draws.log_zone(zone)[:, -1])
    }


def total_with(draws: Draws, own: Mapping[int, Floats]) -> Floats:
    """The log tonnes of the whole area, by draw and year, with some zones' figures replaced."""
    zones = range(draws.log_share.shape[2])
    parts = [own[zone] if zone in own else draws.log_zone(zone) for zone in zones]
    return np.asarray(np.logaddexp.reduce(parts))
