"""What a yellow eel of a given length becomes. Arrays are [row, sex, length], females first."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.biology.silvering import still_yellow

#: Shorter eels have no fixed sex, and do not silver.
SEXED_CM = 30
GLASS_EEL_CM = 7.5
#: Young eels are from this length to `SEXED_CM`. Electrofishing misses many that are shorter.
YOUNG_CM = 15
_LONGEST_CM = 130
_FINE_CM = np.arange(0, 400.01, 0.1)

#: The lengths at which the equations are worked. Silvering starts at once at 30 cm, so that
#: length comes twice: as the end of the eels with no sex, then as the start of the others.
LENGTHS_CM = np.r_[np.arange(SEXED_CM + 1.0), np.arange(SEXED_CM, _LONGEST_CM + 1.0)]
SEXED = np.arange(len(LENGTHS_CM)) > SEXED_CM
YOUNG = ~SEXED & (LENGTHS_CM >= YOUNG_CM)


def between_lengths(lengths_cm: Floats) -> tuple[Integers, Floats]:
    """The place in `LENGTHS_CM` below each length, and how far it is towards the next."""
    lengths_cm = np.minimum(lengths_cm, _LONGEST_CM - 1e-9)
    below = np.floor(lengths_cm)
    return below.astype(np.int64) + (lengths_cm >= SEXED_CM), lengths_cm - below


@lru_cache(maxsize=8)
def _log_survivor(mean_cm: float, sd_cm: float) -> Floats:
    """ln S(L) at each of `_FINE_CM`. Where S underflows, it is made to go on falling steeply."""
    tail = still_yellow(_FINE_CM, mean_cm, sd_cm)
    return np.log(np.maximum(tail, 1e-290)) - 5 * np.cumsum(tail < 1e-290)


def sex_shares(at_30_cm: Floats, log_still_yellow: Floats, natural_deaths: Floats) -> Floats:
    """Equation 4: each sex's share at 30 cm, times its chances of neither silvering nor dying on
    the way to this length. It works in logarithms, since both underflow for long males."""
    with np.errstate(divide="ignore"):
        log = log_still_yellow + (np.log(at_30_cm) - natural_deaths)
    weights = np.exp(log - log.max(1, keepdims=True))
    shares: Floats = weights / weights.sum(1, keepdims=True)
    return shares


def silvering_chance(staying: Floats, mortality: Floats) -> Floats:
    """Equation 5: the chance of silvering within the year, and living to its middle."""
    return (1 - staying) * np.exp(-mortality / 2)


def mass_grams(lengths_cm: Floats, a: Floats, b: float) -> Floats:
    """Equation 6."""
    mass: Floats = a * lengths_cm**b
    return mass


def lifetime_yield(this_year: Floats, survival: Floats, growth_cm: Floats) -> Floats:
    """Equation 10, [length, case] at steps of 1 cm: this year's silver kg, plus what the eels
    that stay yellow go on to give. It is worked from the longest eels down."""
    whole, part = np.divmod(np.maximum(growth_cm, 1e-3), 1)
    steps, each = whole.astype(np.intp), np.arange(len(whole))
    total = np.zeros((len(this_year) + steps.max() + 2, len(each)))
    for at in range(len(this_year) - 1, -1, -1):
        onward = (1 - part) * total[at + steps, each] + part * total[at + steps + 1, each]
        # With growth under 1 cm a year, this length is on both sides: the division solves for it.
        total[at] = (this_year[at] + survival[at] * onward) / (
            1 - survival[at] * (1 - part) * (steps == 0)
        )
    return total[: len(this_year)]


class _OneYear(NamedTuple):
    """What a year does to a yellow eel of each of the sexed lengths."""

    sex_share: Floats
    silvering: Floats
    #: The chance of being alive and yellow at its end.
    staying_yellow: Floats
    silver_mass_kg: Floats


@dataclass(frozen=True, kw_only=True)
class Life:
    """The arrays have a value for each row."""

    female_growth_cm_year: Floats
    growth_ratio: Floats
    natural_mortality: Floats
    female_share: Floats
    #: The mean and the standard deviation, for each sex.
    silvering_cm: tuple[tuple[float, float], tuple[float, float]]
    #: [row, sex]: what multiplies both.
    silvering_factor: Floats
    #: Grams are ``mass_a`` × cm ** ``mass_b``.
    mass_a: Floats
    mass_b: float

    @cached_property
    def growth(self) -> Floats:
        female = self.female_growth_cm_year
        return np.stack([female, female / self.growth_ratio], 1)[..., None]

    @cached_property
    def _shares(self) -> Floats:
        return np.stack([self.female_share, 1 - self.female_share], 1)[..., None]

    @cached_property
    def young_growth(self) -> Floats:
        """[row, 1]: growth below 30 cm. It is the mean of the sexes, so that the number of eels
        that grow past 30 cm is the same on both sides of that length."""
        mean: Floats = (self._shares * self.growth).sum(1)
        return mean

    @cached_property
    def _mortality(self) -> Floats:
        return self.natural_mortality[:, None, None]

    def _log_yellow(self, lengths_cm: Floats) -> Floats:
        """ln S(L), read from a table, since the gamma law is slow to work out for every row."""
        steps = lengths_cm / self.silvering_factor[..., None] * 10
        below = np.minimum(steps.astype(np.intp), len(_FINE_CM) - 2)
        found = np.empty(steps.shape)
        for sex, curve in enumerate(self.silvering_cm):
            table, at = _log_survivor(*curve), below[:, sex]
            found[:, sex] = table[at] + (steps[:, sex] - at) * np.diff(table)[at]
        return found

    def still_yellow(self, lengths_cm: Floats, since_cm: float) -> Floats:
        """S(L) / S(since): the chance of not having silvered on the way to each length."""
        return np.exp(self._log_yellow(lengths_cm) - self._log_yellow(np.array([float(since_cm)])))

    def grams(self, lengths_cm: Floats) -> Floats:
        """``lengths_cm`` has the rows on its first axis."""
        a = self.mass_a.reshape(-1, *[1] * (lengths_cm.ndim - 1))
        return mass_grams(lengths_cm, a, self.mass_b)

    def total_grams(self, eels: Floats) -> float:
        """For the first row: the mass of ``eels``, by length."""
        return float(self.grams(LENGTHS_CM[None])[0] @ eels)

    def sexes(self, lengths_cm: Floats) -> Floats:
        """How likely each sex is."""
        lengths_cm = np.maximum(lengths_cm, SEXED_CM)
        log = self._log_yellow(lengths_cm) - self._log_yellow(np.array([float(SEXED_CM)]))
        natural_deaths = self._mortality * (lengths_cm - SEXED_CM) / self.growth
        return sex_shares(self._shares, log, natural_deaths)

    def _staying(self, lengths_cm: Floats) -> Floats:
        """S(L + g) / S(L): the chance of not silvering during a year's growth."""
        return np.exp(self._log_yellow(lengths_cm + self.growth) - self._log_yellow(lengths_cm))

    @cached_property
    def _year(self) -> _OneYear:
        lengths_cm = LENGTHS_CM[SEXED]
        staying = self._staying(lengths_cm)
        return _OneYear(
            sex_share=self.sexes(lengths_cm),
            silvering=silvering_chance(staying, self._mortality),
            staying_yellow=staying * np.exp(-self._mortality),
            silver_mass_kg=self.grams(lengths_cm + self.growth / 2) / 1000,
        )

    @cached_property
    def silver_eels(self) -> Floats:
        """Of each sex within the year, from one yellow eel at each of `LENGTHS_CM`."""
        sexes, silvering, _, _ = self._year
        return _with_zeros_below_30_cm(sexes * silvering)

    @cached_property
    def silver_kg(self) -> Floats:
        """[row, length]: their mass."""
        sexes, silvering, _, kg = self._year
        return _with_zeros_below_30_cm((sexes * silvering * kg).sum(1))

    @cached_property
    def _lifetime_by_sex(self) -> Floats:
        _, silvering, staying, kg = self._year
        now, staying = (
            np.moveaxis(x, 2, 0).reshape(x.shape[2], -1) for x in (silvering * kg, staying)
        )
        total = lifetime_yield(now, staying, self.growth.ravel())
        return np.moveaxis(total.reshape(len(now), -1, 2), 0, 2)

    @cached_property
    def lifetime_kg(self) -> Floats:
        """[row, length]: the silver eels that one yellow eel becomes, with no human mortality."""
        by_sex = self._lifetime_by_sex
        # A young eel is first seen past 30 cm anywhere within one year's growth.
        first_year = np.clip(self.growth + 0.5 - np.arange(by_sex.shape[2]), 0, 1)
        first_year[..., 0] = np.minimum(self.growth[..., 0], 0.5)
        first_year *= np.exp(-self._mortality * np.arange(by_sex.shape[2]) / self.growth)
        at_30_cm = (self._shares * first_year * by_sex).sum((1, 2))[:, None] / self.young_growth
        years = (SEXED_CM - LENGTHS_CM[~SEXED]) / self.young_growth
        young = at_30_cm * np.exp(-self.natural_mortality[:, None] * years)
        return np.hstack([young, (self._year.sex_share * by_sex).sum(1)])

    def fates(self, years: int) -> tuple[Floats, Floats, Floats]:
        """For the first row, [year from now, sex, sexed length]: the silver kg that one yellow eel
        gives in that year, the kg still yellow in its middle, and its length at its start."""
        growth, mortality = self.growth[0], self.natural_mortality[0]
        lengths_cm = LENGTHS_CM[SEXED] + np.arange(years)[:, None, None] * growth
        staying = np.stack([self._staying(each[None])[0] for each in lengths_cm])
        alive = np.cumprod(np.r_[np.ones_like(staying[:1]), staying[:-1] * np.exp(-mortality)], 0)
        kg = alive * np.exp(-mortality / 2) * self.grams((lengths_cm + growth / 2)[None])[0] / 1000
        return kg * (1 - staying), kg * np.sqrt(staying), lengths_cm

    def silver_by_delay(self, eels: Floats, years: int) -> Floats:
        """For the first row: the kg that ``eels``, by length, give 0, 1, 2… years from now."""
        kg: Floats = (self.fates(years)[0] * self._year.sex_share[0] * eels[SEXED]).sum((1, 2))
        return kg

    def silver_by_age(self, eels: Floats) -> Floats:
        """For the first row: the share of this year's silver kg that arrived 0, 1, 2… years ago."""
        sexes, silvering, _, kg = self._year
        ages = (LENGTHS_CM[SEXED] - SEXED_CM) / self.growth[0] + self.age_at(SEXED_CM) + 0.5
        mass = (sexes * silvering * kg)[0] * eels[SEXED]
        if not mass.any():
            mass = (sexes * silvering * kg)[0] * (LENGTHS_CM[SEXED] == SEXED_CM)
        by_age = np.bincount(np.minimum(ages.round().astype(int), 60).ravel(), mass.ravel())
        shares: Floats = by_age / max(by_age.sum(), 1e-300)
        return shares

    def age_at(self, young_cm: float) -> float:
        """For the first row: the years from glass eel to a length of at most 30 cm."""
        return float((young_cm - GLASS_EEL_CM) / self.young_growth[0, 0])


def _with_zeros_below_30_cm(sexed: Floats) -> Floats:
    return np.concatenate([np.zeros((*sexed.shape[:-1], (~SEXED).sum())), sexed], -1)
