"""How the catches of a basin's fisheries add up, and how much of them a plan takes away."""

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.monitor import Monitor
from eeldesk.models.basin.model.plans import catch_lost
from eeldesk.models.basin.tasks.escapement import Calculator


class Catches:
    """Values are in kilograms of yellow or silver eels a year.

    A glass eel catch known only as a share of the recruits counts as that share of Bbest.
    """

    def __init__(self, calculator: Calculator, monitor: Monitor) -> None:
        basin = calculator.basin
        #: By fishery, with no new measure.
        self.before = calculator.future_bcurrent_and_catch((), CENTRAL, monitor)[1]
        glass = basin.values.number("glass_eel_value")
        bbest = 1.0
        if any(f.glass_eels and not f.in_kg for f in basin.fisheries):
            bbest = float(
                np.nan_to_num(calculator.future_stock((), monitor).bbest[0].mean(), nan=1.0)
            )
        self._worth = np.array(
            [(glass if f.in_kg else bbest) if f.glass_eels else 1.0 for f in basin.fisheries]
        )
        self.value = float(self._worth @ self.before)
        self.by_value = basin.catch_by_value
        # A negligible habitat's fishery does not count as much as the others.
        small = [f for h in basin.counted if h not in basin.material for f in h.fisheries]
        fished = (self.before > 0) & np.array([f not in small for f in basin.fisheries], bool)
        if not self.by_value and fished.any():
            self.value = self.value or 1.0
            self._worth = fished / np.where(fished, self.before, 1) * self.value / fished.sum()

    def lost(self, catch: Floats) -> float:
        return catch_lost(self._worth, self.before, catch)

    def lost_percent(self, catch: Floats) -> float | None:
        return 100 * self.lost(catch) / self.value if self.value > 0 else None
