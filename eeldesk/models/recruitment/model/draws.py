"""Joint draws of recruitment, from which any zone or catchment follows."""

import zlib
from dataclasses import dataclass, fields, replace

import numpy as np

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.result import Array
from eeldesk.models.recruitment.model.monitoring import Catchments

#: The lower limit, the median and the upper limit.
LEVELS = (0.025, 0.5, 0.975)


def evenly(length: int, count: int) -> Integers:
    """At most ``count`` places, evenly spread over ``length``."""
    return np.linspace(0, length - 1, min(count, length)).astype(np.int64)


def normal_noise(unit_t: float, log_part: Floats, log_whole: Floats, chance: Floats) -> Floats:
    """Equation 1 or 2, kept positive: the log of the tonnes over those expected.

    ``chance``, from 0 to 1, is the quantile. The variance is counted in lots of ``unit_t``.
    """
    from scipy import special

    spread = np.sqrt(unit_t * np.maximum(np.exp(-log_part) - np.exp(-log_whole), 0))
    with np.errstate(divide="ignore"):
        bent = -special.ndtri(special.ndtr(1 / spread) * (1 - chance))
    return np.asarray(np.log(np.maximum(1 + spread * bent, 1e-300)))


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
    #: The catchment and the year's place of each of ``shocks``: the noise that was estimated.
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
        steps = np.arange(len(self.years))[years]
        # Year after year, so that a forecast leaves the draws of the earlier years as they were.
        chance = _chance(catchments.names[catchment], 1).random((steps[-1] + 1, len(self)))
        noise = normal_noise(self.unit_t, expected, log_zone, chance[steps].T)
        known = (self.seen[:, 0] == catchment) & np.isin(self.seen[:, 1], steps)
        noise[:, np.searchsorted(steps, self.seen[known, 1])] = self.shocks[:, known]
        return expected + noise

    def log_zone_from(self, catchments: Catchments, measured: list[int]) -> Floats:
        """By year: the tonnes of a zone if these catchments of it are typical of their size."""
        zone, powers = int(catchments.zone[measured[0]]), self.beta[:, None]
        share = sum(np.exp(self.log_weight(catchments, each)) for each in measured)
        due = (catchments.area_km2[measured] ** powers).sum(axis=1)
        due /= (catchments.area_km2[catchments.zone == zone] ** powers).sum(axis=1)
        return np.asarray(self.log_zone(zone) + np.log(share / due)[:, None])

    def catchment_kg(self, catchments: Catchments, catchment: int) -> Floats:
        """The interval of each year. Sorting is quicker than `np.quantile`."""
        ordered = np.sort(np.ascontiguousarray(self.log_catchment(catchments, catchment).T))
        places = np.array(LEVELS) * (len(self) - 1)
        below, above = (np.exp(ordered[:, f(places).astype(int)]) for f in (np.floor, np.ceil))
        return np.asarray(1000 * (below + (above - below) * (places % 1)).T)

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


def _chance(catchment: str, stream: int) -> np.random.Generator:
    """Seeded by the name, so that a catchment has the same draws wherever it is asked for."""
    return np.random.default_rng([zlib.crc32(catchment.encode()), stream])
