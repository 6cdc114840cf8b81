"""Joint draws of recruitment, from which any zone or catchment follows."""

import zlib
from dataclasses import dataclass, fields, replace

import numpy as np

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.result import Array
from eeldesk.models.recruitment.inputs.study import Catchments

#: The lower limit, the median and the upper limit.
LEVELS = (0.025, 0.5, 0.975)


def evenly(length: int, count: int) -> Integers:
    """At most ``count`` places, evenly spread over ``length``."""
    return np.linspace(0, length - 1, min(count, length)).astype(np.int64)


def lognormal_noise(unit_t: float, log_part: Floats, log_whole: Floats, shock: Floats) -> Floats:
    """The log of a factor of mean 1 with the variance of equation 1 or 2, counted in lots."""
    variance = np.log1p(unit_t * np.maximum(np.exp(-log_part) - np.exp(-log_whole), 0))
    return np.asarray(np.sqrt(variance) * shock - variance / 2)


@dataclass(frozen=True, kw_only=True)
class Draws:
    """The first axis of every array but ``years``, ``monitored`` and ``seen`` is the draw."""

    years: Integers
    #: By year, of tonnes.
    log_total: Floats
    #: By year and zone. Shares that do not change have a single year.
    log_share: Floats
    beta: Floats
    #: By zone: the denominator of equation 3.
    log_weight_sum: Floats
    #: The monitored catchments, and the log of the factor on the weight of each.
    monitored: Integers
    log_local: Floats
    #: Zero without local effects.
    local_sd: Floats
    #: Zero without allocation noise, which leaves the next three empty.
    unit_t: float
    #: By year and zone.
    zone_noise: Floats
    #: The catchment and the year's place of each of ``shocks``, which were estimated.
    seen: Integers
    shocks: Floats

    def __len__(self) -> int:
        return len(self.beta)

    def log_zone(self, zone: int, years: slice = slice(None)) -> Floats:
        """Equation 1, by year, in tonnes."""
        shares = np.broadcast_to(self.log_share[:, :, zone], self.log_total.shape)
        expected = self.log_total[:, years] + shares[:, years]
        return expected + self.zone_noise[:, years, zone] if self.unit_t else expected

    def log_weight(self, catchments: Catchments, catchment: int) -> Floats:
        """Equation 3. An unmonitored catchment gets a local effect at random."""
        log_sum = self.log_weight_sum[:, catchments.zone[catchment]]
        plain = self.beta * catchments.log_area[catchment] - log_sum
        if catchment in self.monitored:
            return np.asarray(plain + self.log_local[:, self.monitored == catchment][:, 0])
        if not self.local_sd.any():
            return np.asarray(plain)
        chance = _chance(catchments.names[catchment], 0).standard_normal(len(self))
        factor = np.exp(self.local_sd * chance - self.local_sd**2 / 2)
        others = np.maximum(-np.expm1(plain), 0)
        return np.asarray(plain + np.log(factor / (others + np.exp(plain) * factor)))

    def log_catchment(
        self, catchments: Catchments, catchment: int, years: slice = slice(None)
    ) -> Floats:
        """Equation 2, by year, in tonnes."""
        log_zone = self.log_zone(int(catchments.zone[catchment]), years)
        expected = log_zone + self.log_weight(catchments, catchment)[:, None]
        if not self.unit_t:
            return expected
        shocks = np.empty_like(expected)
        for column, year in enumerate(range(len(self.years))[years]):
            known = self.shocks[:, (self.seen == (catchment, year)).all(axis=1)]
            chance = _chance(catchments.names[catchment], int(self.years[year]))
            shocks[:, column] = known[:, 0] if known.size else chance.standard_normal(len(self))
        return expected + lognormal_noise(self.unit_t, expected, log_zone, shocks)

    def thinned(self, count: int) -> "Draws":
        """At most ``count`` evenly spaced draws."""
        kept = evenly(len(self), count)
        drawn = [f.name for f in fields(self) if f.name not in (*_INDICES, "unit_t")]
        return replace(self, **{name: getattr(self, name)[kept] for name in drawn})

    def packed(self) -> dict[str, Array]:
        return {f.name: Array.of(getattr(self, f.name), "<f4") for f in fields(self)}

    @classmethod
    def unpacked(cls, arrays: dict[str, Array]) -> "Draws":
        stored = {f.name: arrays[f.name].numpy() for f in fields(cls)}
        whole = {name: stored.pop(name).astype(np.int64) for name in _INDICES}
        return cls(unit_t=float(stored.pop("unit_t")), **whole, **stored)  # type: ignore[arg-type]


_INDICES = ("years", "monitored", "seen")


def _chance(catchment: str, year: int) -> np.random.Generator:
    """Seeded by the name, so that a catchment has the same draws wherever it is asked for."""
    return np.random.default_rng([zlib.crc32(catchment.encode()), year])
