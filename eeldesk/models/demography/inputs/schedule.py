"""The human impacts of each month, once a scenario's measures are laid over the history."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from eeldesk.core import days
from eeldesk.core.arrays import Years
from eeldesk.core.habitat.role import FEWER_DEATHS
from eeldesk.core.parameters import Values
from eeldesk.core.scenarios import Measure
from eeldesk.models.demography.inputs.history import History
from eeldesk.models.demography.inputs.measures import BY_NAME
from eeldesk.models.demography.model.simulation import Schedule

#: A basin's measure on turbines reaches the water body's own too.
_SPECS = {**BY_NAME, FEWER_DEATHS.name: FEWER_DEATHS}
_DAYS_FISHED = 30.5
_DAYS = [day for day in days.YEAR if day != (2, 29)]
_MONTH_LENGTHS = np.bincount([month - 1 for month, _ in _DAYS])
_MONTH_STARTS = np.cumsum(_MONTH_LENGTHS) - _MONTH_LENGTHS
_STAGES = {"yellow": slice(0, 1), "silver": slice(1, 2), "both": slice(0, 2)}


def read_schedule(
    history: History, values: Values, years: Years, measures: Sequence[Measure]
) -> Schedule:
    """A measure that sets a value replaces one that started earlier."""
    count, gears = len(years), len(history.gears)
    # The last year of the history stands for all later ones.
    rows = np.minimum(np.arange(count), len(history.nets) - 1)
    schedule = Schedule(
        net_days=_DAYS_FISHED * history.nets[rows][..., None] * history.efficiency,
        mesh_mm=np.tile(history.mesh_mm, (count, 1)),
        minimum_mm=np.full((count, gears), values.number("minimum_size_mm")),
        gates=history.gates[rows],
        turbine_survival=np.full(count, 1 - values.number("turbine_mortality") / 100),
        stocked_kg=history.stocked_kg[rows],
        recruitment_factor=np.ones(count),
        saturated=np.zeros(count, bool),
    )
    # These are applied last: overlapping closures count once, and a cut spares new stocking.
    is_open, open_share = np.ones((gears, 2, len(_DAYS)), bool), np.ones(schedule.net_days.shape)
    added_kg, turbine_deaths_left = np.zeros(count), np.ones(count)
    for measure in sorted(measures, key=lambda m: m.start_year or 0):
        since = slice(max((measure.start_year or 0) - int(years[0]), 0), None)
        given = _SPECS[measure.kind].values(measure)
        named = given.get("gear")
        gear = slice(None) if named is None else history.gears.index(str(named))
        stage = _STAGES[str(given.get("stage", "both"))]
        match measure.kind:
            case "effort":
                schedule.net_days[since, :, gear, stage] *= 1 + given.number("change") / 100
            case "closure":
                is_open[gear, stage] &= _open_days(given.text("days"))
                open_days = np.add.reduceat(is_open, _MONTH_STARTS, axis=2, dtype=float)
                open_share[since] = np.moveaxis(open_days / _MONTH_LENGTHS, 2, 0)
            case "mesh":
                schedule.mesh_mm[since, gear] = given.number("mesh_mm")
            case "minimum_size":
                schedule.minimum_mm[since, gear] = given.number("length_mm")
            case "gates":
                months = [int(month) - 1 for month in given.several("months")]
                opened = given.optional("gates")
                schedule.gates[since, months] = np.inf if opened is None else opened
            case "turbines":
                schedule.turbine_survival[since] = 1 - given.number("mortality") / 100
            case FEWER_DEATHS.name:
                turbine_deaths_left[since] *= 1 - given.number("percent") / 100
            case "stocking":
                added_kg[since] += given.number("kg")
            case "less_stocking":
                schedule.stocked_kg[since] *= 1 - given.number("percent") / 100
            case "recruitment":
                level = given.optional("level")
                schedule.saturated[since] = level is None
                schedule.recruitment_factor[since] = 1 if level is None else level / 100
    schedule.net_days *= open_share
    schedule.stocked_kg += added_kg
    schedule.turbine_survival = 1 - (1 - schedule.turbine_survival) * turbine_deaths_left
    return schedule


def in_the_data(measure: Measure, history: History, present: int) -> bool:
    """Whether the tables already show a measure that would count twice if laid over them.

    A measure that sets a value, such as a mesh, cannot count twice. A closure for one stage is
    never in the tables, since a count of nets cannot show that some eels are released.
    """
    if measure.start_year is None or measure.start_year > present:
        return False
    values = BY_NAME[measure.kind].values(measure)
    match measure.kind:
        case "effort" if values["change"] != -100:
            table = "effort"
        case "closure" if values["stage"] == "both":
            table = "effort"
        case "stocking":
            table = "stocking"
        case "less_stocking" if values["percent"] != 100:
            table = "stocking"
        case _:
            return False
    return measure.start_year <= history.until.get(table, 0)


@lru_cache(maxsize=256)
def _open_days(closed: str) -> np.ndarray:
    shut = days.parse_days(closed)
    return np.array([day not in shut for day in _DAYS])
