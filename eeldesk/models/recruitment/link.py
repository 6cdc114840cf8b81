"""The glass eels that other models take from this one."""

from dataclasses import fields
from functools import lru_cache

import numpy as np

from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Choice
from eeldesk.core.recruits import Recruits
from eeldesk.core.result import Result
from eeldesk.core.table import Table
from eeldesk.core.text import T
from eeldesk.models.recruitment.inputs.study import Study
from eeldesk.models.recruitment.model.draws import Draws
from eeldesk.models.recruitment.model.quantities import reference_years
from eeldesk.models.recruitment.outputs.coverage import caution

ZONE, CATCHMENT = "zone:", "catchment:"
HANDED_ON = (*(each.name for each in fields(Draws)), "medians_t", "influential", "changes")


def parts(inputs: Inputs) -> tuple[Choice, ...]:
    """Each zone as ``zone:NAME``, then each catchment as ``catchment:NAME``."""
    table = inputs.tables.get("catchments", Table())
    return _parts(table.cells("zone"), table.cells("catchment"))


@lru_cache(maxsize=4)
def _parts(zones: tuple[str | None, ...], names: tuple[str | None, ...]) -> tuple[Choice, ...]:
    whole = [Choice(f"{ZONE}{z}", T("Zone: {name}", name=z)) for z in dict.fromkeys(zones) if z]
    return (*whole, *(Choice(f"{CATCHMENT}{name}", str(name)) for name in names if name))


def supply(inputs: Inputs, result: Result, part: str | None) -> Recruits:
    """The estimated years, without the forecast. ``kg`` is the median that the result shows."""
    draws, study = Draws.unpacked(result.arrays), Study.of(inputs)
    catchments, medians_t = study.catchments, result.arrays["medians_t"].numpy()
    estimated = slice(medians_t.shape[1])
    years = draws.years[estimated]
    if part is None:
        zone, log_t, median_t = None, draws.log_total[:, estimated], medians_t[0]
    elif part.startswith(ZONE):
        zone = catchments.zones.index(part.removeprefix(ZONE))
        log_t, median_t = draws.log_zone(zone, estimated), medians_t[1 + zone]
    else:
        catchment = catchments.index[part.removeprefix(CATCHMENT)]
        zone = int(catchments.zone[catchment])
        log_t = draws.log_catchment(catchments, catchment, estimated)
        median_t = np.median(np.exp(log_t), axis=0)
    kg, reference = 1000 * median_t, reference_years(inputs.values, years)
    return Recruits(
        years=years,
        kg=kg,
        draws_kg=1000 * np.exp(log_t),
        survival=np.ones(len(kg)),
        reference_kg=float(kg[reference].mean()) if reference.any() else None,
        caution=caution(study, zone, inputs.values, result),
    )
