"""The records of a stock: its escapement after each impact, and its indicators.

Arrays are [row, year], as in `equations`. One that is exact may have a single row.
"""

from dataclasses import dataclass, fields, replace
from typing import Literal, NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.equations import lifetime_mortalities, lifetime_survival, percent_of_b0
from eeldesk.core.habitat.equations import limits as limits
from eeldesk.core.habitat.equations import mortality_limit as mortality_limit
from eeldesk.core.habitat.equations import probability_percent as probability_percent
from eeldesk.core.habitat.equations import ratio as ratio
from eeldesk.core.result import Array

#: The share of a basin's biomass below which a habitat is too small to bar the verdict.
NEGLIGIBLE = 0.01


class Stock(NamedTuple):
    """Biomasses are silver eels a year, in kg, and NaN if unknown."""

    b0: Floats
    bbest: Floats
    bcurrent: Floats
    without_stocking: Floats
    sum_f: Floats
    sum_h: Floats
    #: The share that survives every human impact: exp(−ΣA), but only for a single habitat.
    survival: Floats

    @property
    def sum_a(self) -> Floats:
        """Equation 4: ΣA, the lifetime mortality from all human causes."""
        return self.sum_f + self.sum_h

    @property
    def percent(self) -> Floats:
        """Bcurrent as a percentage of B0."""
        return percent_of_b0(self.bcurrent, self.b0)

    @property
    def has_biomass(self) -> bool:
        return not np.isnan(self.bbest[0]).all()

    @property
    def has_b0(self) -> bool:
        return not np.isnan(self.b0[0]).all()

    def at(self, positions: np.ndarray) -> "Stock":
        """The same stock in the years at these positions."""
        return Stock(*(x if x.shape[1] == 1 else x[:, positions] for x in self))

    def packed(self, prefix: str, dtype: Literal["<f4", "<f8"] = "<f4") -> dict[str, Array]:
        return {f"{prefix}_{name}": Array.of(x, dtype) for name, x in self._asdict().items()}

    @classmethod
    def unpacked(cls, prefix: str, arrays: dict[str, Array]) -> "Stock":
        return cls(*(arrays[f"{prefix}_{name}"].numpy() for name in cls._fields))


@dataclass(frozen=True, kw_only=True)
class Track:
    """A habitat's escapement as each impact is added in turn."""

    #: If False, Bbest is unknown and the escapements are only relative to one another.
    in_kg: bool
    bbest: Floats
    #: B_E, B_F and B_H of docs/models/basin.md.
    after_estuary: Floats
    after_fishing: Floats
    after_barriers: Floats
    #: Bcurrent without stocking, then with it. A habitat counts its own turbines, if it has any;
    #: the basin then takes off those below it (equation 2).
    after_turbines: Floats
    with_stocking: Floats
    #: S and S_F: the year's %S/R as a fraction, and the same with fishing alone.
    settled: Floats
    settled_fishing_alone: Floats

    def mean(self, years: int) -> "Track":
        """The mean of its last ``years``, as a track of one year."""
        arrays = (field.name for field in fields(self) if field.name != "in_kg")
        return replace(self, **{n: getattr(self, n)[:, -years:].mean(1)[:, None] for n in arrays})

    def stock(self, b0: Floats) -> Stock:
        """Its indicators, by equations 3 and 4."""
        survival = lifetime_survival(self.settled, self.after_estuary, self.after_turbines)
        of_fishing = lifetime_survival(
            self.settled_fishing_alone, self.after_estuary, self.after_fishing
        )
        sum_f, sum_h = lifetime_mortalities(survival, of_fishing)
        scale = 1 if self.in_kg else np.nan
        return Stock(
            b0=b0,
            bbest=scale * self.bbest,
            bcurrent=scale * self.with_stocking,
            without_stocking=scale * self.after_turbines,
            sum_f=sum_f,
            sum_h=sum_h,
            survival=survival,
        )
