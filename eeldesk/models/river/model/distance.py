"""How the density falls with the distance to the sea, where the reaches were cut from a map."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Integers
from eeldesk.models.river.model.life import LENGTHS_CM, SEXED, YOUNG_CM

#: Lengths are read to the millimetre, so the eels under 15 cm end at 14.95 cm.
_SMALL = np.clip(YOUNG_CM - 0.05 + 0.5 - LENGTHS_CM, 0, 1)
#: [class, length]: the share of each length that is under 15 cm, from 15 to 30 cm, and longer.
CLASSES = np.stack([_SMALL, ~SEXED - _SMALL, SEXED])
_LEAST_SITES = 6
#: The fits leave out one site at a time, or one of this many groups if there are more.
_MOST_GROUPS = 50
#: The fitted density changes by no more than e to this power over the span of the sites.
_STEEPEST = 20
_HALVINGS = 40


class Fall(NamedTuple):
    """The density is in proportion to exp(−``per_km`` × km)."""

    #: 0 unless the fall predicts left-out sites better than a flat mean.
    per_km: float = 0.0
    error: float = 0.0
    #: The deviance of the left-out sites, over that under a flat mean.
    deviance_ratio: float = np.nan

    @property
    def halving_km(self) -> float:
        return float(np.log(2) / self.per_km)


def _fit(km: Floats, density: Floats, used: Flags) -> tuple[Floats, Floats]:
    """The quasi-Poisson fit to each set of sites ``used`` [set, site]: its slope, and the density
    that it gives each site. The slope gives the fit the same mean distance as the eels."""
    km, eels = km - km.mean(), used @ density
    mean_km = used @ (density * km) / np.maximum(eels, 1e-300)
    slope, step = np.zeros(len(used)), _STEEPEST / np.ptp(km)
    for _ in range(_HALVINGS):
        step /= 2
        shape = used * np.exp(-slope[:, None] * km)
        slope += step * np.sign(shape @ km / shape.sum(1) - mean_km)
    shape = np.exp(-slope[:, None] * km)
    return slope, shape * (eels / (used * shape).sum(1))[:, None]


def _deviance(seen: Floats, expected: Floats) -> float:
    expected = np.maximum(expected, 1e-6 * seen.mean())
    return float(2 * (seen * np.log(np.maximum(seen, 1e-300) / expected) - seen + expected).sum())


def fall(km: Floats, density: Floats) -> Fall:
    """Equation 29, from the distance and the mean density of each site."""
    if len(km) < _LEAST_SITES or np.ptp(km) == 0 or np.ptp(density) == 0:
        return Fall()
    group = np.argsort(np.argsort(km, kind="stable")) % _MOST_GROUPS
    others = group != np.arange(group.max() + 1)[:, None]
    curved = _fit(km, density, others)[1][group, np.arange(len(km))]
    flat = (others @ density / others.sum(1))[group]
    ratio = _deviance(density, curved) / _deviance(density, flat)
    (slope,), (fitted,) = _fit(km, density, np.ones((1, len(km)), bool))
    if ratio >= 1 or slope <= 0:
        return Fall(deviance_ratio=ratio)
    from_mean = km - np.average(km, weights=fitted)
    scatter = ((from_mean * (density - fitted)) ** 2).sum() * len(km) / (len(km) - 2)
    return Fall(float(slope), float(np.sqrt(scatter) / (fitted @ from_mean**2)), ratio)


def falls(km: Floats, by_class: Floats) -> list[Fall]:
    """From densities by [site, class]. Sites of unknown distance play no part."""
    known = ~np.isnan(km)
    return [fall(km[known], density[known]) for density in by_class.T]


@dataclass(frozen=True, kw_only=True)
class Mapped:
    """What a map says of the reaches and the sites."""

    #: By site, NaN if unknown.
    site_km: Floats
    #: By piece of water: its reach, its distance to the sea and its area.
    water_reach: Integers
    water_km: Floats
    water_ha: Floats
    #: By reach: whether its sites stay out of the pool, as in lakes and above impassable barriers.
    apart: Flags
    is_lake: Flags
    #: The share of the river's density in a lake that has no site.
    lake_share: float

    def relative(self, fall: Fall, pool: Flags) -> Floats:
        """By reach: its density over the mean of the sites in the ``pool``. Nearer the sea than
        any site, the density rises no further."""
        km = self.site_km[pool & ~np.isnan(self.site_km)]
        if not fall.per_km or not len(km):
            return np.ones(len(self.apart))
        nearest = np.nanmin(self.site_km)
        at_sites = np.exp(-fall.per_km * (km - nearest)).mean()
        curve = np.exp(-fall.per_km * np.maximum(self.water_km - nearest, 0)) / at_sites
        curve = np.maximum(np.nan_to_num(curve, nan=1), 1e-12)
        held, area = (
            np.bincount(self.water_reach, ha, len(self.apart))
            for ha in (self.water_ha * curve, self.water_ha)
        )
        return np.where(area > 0, held / np.maximum(area, 1e-300), 1)
