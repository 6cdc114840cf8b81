"""How escapement responds to growth and to the length at silvering.

The yearly kernel shares one table of ages between its draws. So the central case is simulated again
at each end of a range, and each draw's escapement is multiplied by the effect at its own score.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.equations import END
from eeldesk.core.parameters import Values
from eeldesk.models.demography.model.curves import SEXES
from eeldesk.models.demography.model.ensemble import DrawnValues, Ensemble
from eeldesk.models.demography.model.life import Life
from eeldesk.models.demography.model.simulation import Setting

GROWTH = tuple(f"{sex}_growth_rate" for sex in SEXES)
SILVERING = tuple(f"{sex}_silvering_length_mm" for sex in SEXES)
#: Escapements below this share of the largest count as none when two are compared.
_NEGLIGIBLE = 1e-9


class OtherLife:
    """The same water body, with some parameters of its eels multiplied by ``factor``."""

    def __init__(
        self, values: Values, names: Sequence[str], factor: float, recorded_years: int
    ) -> None:
        changed = Values({**values, **{name: values.number(name) * factor for name in names}})
        self._life, self._values = Life(changed), DrawnValues(changed, {})
        self._ensemble = Ensemble(self._life, recorded_years, with_catch=False)

    def escapement_kg(self, setting: Setting, wild_kg: Floats | None) -> Floats:
        """By year. Other lengths meet the nets differently, so selectivity is found again."""
        first = np.unique(setting.nets[::12], return_index=True)[1]
        mesh_mm, minimum_mm = setting.schedule.mesh_mm.ravel(), setting.schedule.minimum_mm.ravel()
        selectivity = np.array([self._life.selectivity((mesh_mm[n], minimum_mm[n])) for n in first])
        shaped = selectivity.reshape(len(first), *self._life.length_mm.shape)
        other = replace(setting, selectivity=shaped)
        kg: Floats = self._ensemble.yearly(other, self._values, wild_kg).escapement_kg[0]
        return kg


def response(low_kg: Floats, central_kg: Floats, high_kg: Floats, scores: Floats) -> Floats:
    """Eq. 19, [row, year]: the factor at each score. Its log is linear on each side of 0."""
    floor = _NEGLIGIBLE * central_kg.max() + 1e-300
    low, high = ((kg + floor) / (central_kg + floor) for kg in (low_kg, high_kg))
    ends = scores[:, None] / END
    factor: Floats = np.where(ends < 0, low, high) ** np.abs(ends)
    return factor
