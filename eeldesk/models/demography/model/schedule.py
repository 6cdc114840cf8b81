"""The human impacts of each month, once a scenario's measures are laid over the history."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from eeldesk.core import days
from eeldesk.core.arrays import Years
from eeldesk.core.parameters import Values
from eeldesk.core.scenarios import Measure
from eeldesk.models.demography.inputs.history import History
from eeldesk.models.demography.inputs.measures import BY_NAME

_DAYS_FISHED = 30.5
_DAYS = [day for day in days.YEAR if day != (2, 29)]
_MONTH_LENGTHS = np.bincount([month - 1 for month, _ in _DAYS])
_MONTH_STARTS = np.cumsum(_MONTH_LENGTHS) - _MONTH_LENGTHS
_STAGES = {"yellow": slice(0, 1), "silver": slice(1, 2), "both": slice(0, 2)}


class Schedule:
    """Arrays by year first. A measure that sets a value replaces one that started earlier."""

    def __init__(
        self, history: History, values: Values, years: Years, measures: Sequence[Measure]
    ) -> None:
        count, gears = len(years), len(history.gears)
        # The history ends on a year that stands for all later ones.
        rows = np.minimum(np.arange(count), len(history.nets) - 1)
        self._gears = history.gears
        #: Standard net-days by year, month, gear and stage.
        self.net_days = _DAYS_FISHED * history.nets[rows][..., None] * history.efficiency
        self.mesh_mm = np.tile(history.mesh_mm, (count, 1))
        self.minimum_mm = np.full((count, gears), values.number("minimum_size_mm"))
        self.gates = history.gates[rows]
        self.turbine_survival = np.full(count, 1 - values.number("turbine_mortality") / 100)
        self.stocked_kg = history.stocked_kg[rows]
        self._added_kg = np.zeros(count)
        self.recruitment_factor = np.ones(count)
        #: The years in which settlement is at its upper limit.
        self.saturated = np.zeros(count, bool)
        self._open = np.ones((gears, 2, len(_DAYS)), bool)
        self._open_share = np.ones(self.net_days.shape)
        for measure in sorted(measures, key=lambda m: m.start_year or 0):
            since = slice(max((measure.start_year or 0) - int(years[0]), 0), None)
            self._apply(measure.kind, BY_NAME[measure.kind].values(measure), since)
        self.net_days *= self._open_share
        self.stocked_kg += self._added_kg

    def _apply(self, kind: str, values: Values, since: slice) -> None:
        named = values.get("gear")
        gear = slice(None) if named is None else self._gears.index(str(named))
        stage = _STAGES[str(values.get("stage", "both"))]
        match kind:
            case "effort":
                self.net_days[since, :, gear, stage] *= 1 + values.number("change") / 100
            case "closure":
                self._open[gear, stage] &= _open_days(values.text("days"))
                open_days = np.add.reduceat(self._open, _MONTH_STARTS, axis=2, dtype=float)
                self._open_share[since] = np.moveaxis(open_days / _MONTH_LENGTHS, 2, 0)
            case "mesh":
                self.mesh_mm[since, gear] = values.number("mesh_mm")
            case "minimum_size":
                self.minimum_mm[since, gear] = values.number("length_mm")
            case "gates":
                months = [int(month) - 1 for month in values.several("months")]
                opened = values.optional("gates")
                self.gates[since, months] = np.inf if opened is None else opened
            case "turbines":
                self.turbine_survival[since] = 1 - values.number("mortality") / 100
            case "stocking":
                self._added_kg[since] += values.number("kg")
            case "less_stocking":
                self.stocked_kg[since] *= 1 - values.number("percent") / 100
            case "recruitment":
                level = values.optional("level")
                self.saturated[since] = level is None
                self.recruitment_factor[since] = 1 if level is None else level / 100


def in_the_data(measure: Measure, history: History, present: int) -> bool:
    """Whether the tables already show a measure that would count twice if laid over them.

    One that sets a value, such as a mesh, cannot count twice. Nor can a table of nets show that
    eels of one stage are released.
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
