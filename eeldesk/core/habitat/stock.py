"""The stock indicators of a habitat, and how those of several add up.

Arrays are [row, year], as in `draws`. One that is exact may have a single row.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.result import Array
from eeldesk.core.verdict import least_probability

#: The share of a basin's biomass below which a part of it cannot hold back its verdict.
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
        return self.sum_f + self.sum_h

    @property
    def percent(self) -> Floats:
        """Bcurrent as a percentage of B0."""
        return 100 * ratio(self.bcurrent, self.b0)

    @property
    def has_biomass(self) -> bool:
        return not np.isnan(self.bbest[0]).all()

    @property
    def has_b0(self) -> bool:
        return not np.isnan(self.b0[0]).all()

    def at(self, positions: np.ndarray) -> "Stock":
        """In some of its years."""
        return Stock(*(x if x.shape[1] == 1 else x[:, positions] for x in self))

    def packed(self, prefix: str) -> dict[str, Array]:
        return {f"{prefix}_{name}": Array.of(x, "<f4") for name, x in self._asdict().items()}

    @classmethod
    def unpacked(cls, prefix: str, arrays: dict[str, Array]) -> "Stock":
        return cls(*(arrays[f"{prefix}_{name}"].numpy() for name in cls._fields))


@dataclass(frozen=True, kw_only=True)
class Track:
    """A habitat's escapement as each impact is added in turn."""

    #: If False, Bbest is unknown and the escapements are only relative to one another.
    in_kg: bool
    bbest: Floats
    after_estuary: Floats
    after_fishing: Floats
    after_barriers: Floats
    after_turbines: Floats
    with_stocking: Floats
    #: The year's %S/R as a fraction, and the same with fishing alone.
    settled: Floats
    settled_fishing_alone: Floats

    def mean(self, years: int) -> "Track":
        """Over its last years."""
        arrays = (field.name for field in fields(self) if field.name != "in_kg")
        return replace(self, **{n: getattr(self, n)[:, -years:].mean(1)[:, None] for n in arrays})

    def stock(self, b0: Floats) -> Stock:
        """ΣA = −ln %S/R − ln continental survival − ln turbine survival."""
        fishing = self.settled_fishing_alone * ratio(self.after_fishing, self.after_estuary)
        in_all = self.settled * ratio(self.after_turbines, self.after_estuary)
        with np.errstate(divide="ignore"):
            sum_f = 0 - np.log(fishing)
            sum_h = np.where(fishing == 0, 0, 0 - np.log(ratio(in_all, fishing)))
        scale = 1 if self.in_kg else np.nan
        return Stock(
            b0,
            scale * self.bbest,
            scale * self.with_stocking,
            scale * self.after_turbines,
            sum_f,
            sum_h,
            in_all,
        )

    def losses(self) -> Floats:
        """From Bbest to Bcurrent in the last year of row 0: glass eel fishing, intakes, fishing
        in the habitat, barriers and other causes, turbines, and stocking as a negative loss."""
        chain = (
            self.bbest,
            self.after_estuary,
            self.after_fishing,
            self.after_barriers,
            self.after_turbines,
            self.with_stocking,
        )
        estuary, *others = -np.diff([x[0, -1] for x in chain])
        alone, both = np.log(
            np.maximum([self.settled_fishing_alone[0, -1], self.settled[0, -1]], 1e-300)
        )
        fished = alone / both if both < 0 else 1.0
        return np.array([estuary * fished, estuary * (1 - fished), *others])


def ratio(part: Floats, whole: Floats) -> Floats:
    """NaN where the whole is 0."""
    return part / np.where(whole == 0, np.nan, whole)


def combined(stocks: Sequence[Stock]) -> Stock:
    """Biomasses add up, and mortalities are weighted by Bbest, as the ICES working group does.

    So are survivals, which unlike mortalities do not depend on how the stock is divided.
    Stocks with no biomass are left out, unless none has one: then they count the same.
    """
    counted = [stock for stock in stocks if stock.has_biomass] or list(stocks)
    if len(counted) == 1:
        return counted[0]
    b0, bbest, bcurrent, without, *rates = (
        np.stack(np.broadcast_arrays(*field)) for field in zip(*counted, strict=True)
    )
    weights = bbest if counted[0].has_biomass else np.ones_like(bbest)
    whole = weights.sum(0)
    # A pond that lets no eel out must not make the mortality of a whole basin infinite.
    least = NEGLIGIBLE * whole
    means = (
        ratio((weights * np.where(weights > np.where(np.isinf(x), least, 0), x, 0)).sum(0), whole)
        for x in rates
    )
    return Stock(b0.sum(0), bbest.sum(0), bcurrent.sum(0), without.sum(0), *means)


def limits(estimates: Floats) -> tuple[Floats, Floats]:
    """The 95% interval by year, or NaN if there are no draws."""
    if len(estimates) == 1:
        return (np.full(estimates.shape[1], np.nan),) * 2
    ordered = np.sort(estimates[1:], axis=0)
    outside = round(0.025 * (len(ordered) - 1))
    return ordered[outside], ordered[-1 - outside]


def probability_percent(percent: Floats, target_percent: float) -> Floats:
    """Of reaching the target, by year, and no nearer to 0 or 100 than the draws can show.

    NaN if there are no draws.
    """
    if len(percent) == 1:
        return np.full(percent.shape[1], np.nan)
    least = least_probability(len(percent) - 1)
    found = np.clip(100 * (percent[1:] >= target_percent).mean(0), least, 100 - least)
    return np.where(np.isnan(percent[0]), np.nan, found)


def mortality_limit(percent: Floats, target_percent: float) -> Floats:
    """−ln(target), falling in proportion to the biomass below the target, if that is known."""
    return -np.log(target_percent / 100) * np.fmin(percent / target_percent, 1)
