"""What happens to an eel at each age, tabulated once for a set of parameters."""

import math
from functools import cached_property
from statistics import NormalDist

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.memo import Memo
from eeldesk.core.parameters import Values
from eeldesk.models.demography.model import curves
from eeldesk.models.demography.model.curves import SEXES
from eeldesk.models.demography.model.kernel import AgeTables

#: A mesh and a minimum landing size, in millimetres.
Net = tuple[float, float]

#: Cohorts this close to their final length are pooled, which keeps the cost linear in years.
_GROWN = 1e-3
_OLDEST_YEARS = 80
_LONGEST_LIFE_YEARS = 100
_MOST = 0.95
_ENDLESS = np.array([np.inf])
_MOST_NETS_KEPT = 64
#: Rounding makes selectivity exactly 0 or 1 for most eels, which saves the kernel many
#: exponentials.
_SELECTIVITY_DECIMALS = 7


class Life:
    """Arrays run over sex, age in months and growth class. Safe to share between threads."""

    def __init__(self, values: Values) -> None:
        self._values = values
        self._selectivities = Memo[Floats](_MOST_NETS_KEPT)
        count, normal = values.integer("growth_classes"), NormalDist()
        quantiles = np.array([normal.inv_cdf((i + 0.5) / count) for i in range(count)])
        factors = np.exp(values.number("growth_sd") * quantiles)
        oldest = np.array([_years_to_grow(values, sex) for sex in SEXES])
        ages = np.arange(12.0 * oldest.max() + 1)
        medians = np.array([curves.median_length_mm(values, sex, ages) for sex in SEXES])
        self.length_mm: Floats = medians[:, :, None] * factors
        mass_g = curves.mass_g(values, self.length_mm)
        by_sex = np.array([values.number(f"{sex}_mortality_factor") for sex in SEXES])
        if values["sexes_part_by"] == "length":
            sexed = self.length_mm >= values.number("differentiation_length_mm")
        else:
            grown = ages[:, None] >= values.number("differentiation_age_months")
            sexed = np.broadcast_to(grown, self.length_mm.shape)
        mortality = curves.natural_mortality_per_year(values, mass_g) / 12
        mortality *= np.where(sexed, by_sex[:, None, None], 1)
        silvering = [
            curves.silvering_share(values, sex, lengths)
            for sex, lengths in zip(SEXES, self.length_mm, strict=True)
        ]
        self.tables = AgeTables(
            mass_kg=mass_g / 1000,
            mortality=mortality,
            survival=np.exp(-mortality),
            silvering=np.array(silvering) * sexed,
            oldest_years=oldest,
            unsexed=(~sexed).sum(axis=2),
            settlement_month=int(values.text("settlement_month")) - 1,
            longest_wait=values.integer("longest_wait_months"),
        )

    @cached_property
    def _share_escaped(self) -> Floats:
        """The share of a cohort's pristine escapement, in kg, that has left after each year."""
        tables, months = self.tables, np.arange(12 * _LONGEST_LIFE_YEARS)
        ages = np.minimum(months, 12 * tables.oldest_years[:, None])
        at = (np.arange(2)[:, None], ages)
        silvers = self.silvering_months[(months + tables.settlement_month) % 12, None]
        silvering = tables.silvering[at] * silvers
        kept = (1 - silvering) * tables.survival[at]
        yellow = np.cumprod(np.concatenate([np.ones_like(kept[:, :1]), kept[:, :-1]], 1), axis=1)
        males = float(
            curves.male_share(self._values, curves.settlers_ha(self._values, _ENDLESS))[0]
        )
        left = [1 - males, males] @ (yellow * silvering * tables.mass_kg[at]).sum(axis=2)
        years = (months + tables.settlement_month) // 12
        return np.cumsum(np.bincount(years, left)) / max(left.sum(), 1e-300)

    def older_share(self, years: Years) -> Floats:
        """Of a year's pristine escapement, the part that settled more than ``years`` before."""
        return 1 - self._share_escaped[np.minimum(years, len(self._share_escaped) - 1)]

    @property
    def stay_years(self) -> int:
        """The years in which most of a cohort leaves, and hence that a measure takes to act."""
        return 1 + int(np.searchsorted(self._share_escaped, _MOST))

    @cached_property
    def silvering_months(self) -> np.ndarray:
        return np.isin(np.arange(1, 13), [int(m) for m in self._values.several("silvering_months")])

    def selectivity(self, net: Net) -> Floats:
        def compute() -> Floats:
            retained = curves.selectivity(self._values, self.length_mm, *net)
            return retained.round(_SELECTIVITY_DECIMALS)

        return self._selectivities.get(net, compute)


def _years_to_grow(values: Values, sex: str) -> int:
    gap = 1 - values.number("differentiation_length_mm") / values.number(f"{sex}_max_length_mm")
    years = max(math.log(gap / _GROWN), 0) / values.number(f"{sex}_growth_rate")
    return min(math.ceil(values.number("differentiation_age_months") / 12 + years), _OLDEST_YEARS)
