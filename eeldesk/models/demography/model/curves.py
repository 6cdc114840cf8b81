"""The model's curves. Equation numbers are those of Bevacqua et al. 2019."""

import math

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.arrays import Floats
from eeldesk.core.parameters import Values

SEXES = ("female", "male")
#: Mortality at low and high density, from the range in Bevacqua et al. 2011.
DENSITY_FACTORS = {"low": 0.51, "medium": 1.0, "high": 2.2}

_ACTIVATION_EV = 1.2
_BOLTZMANN_EV_K = 8.62e-5
_REFERENCE_K = 287.15
_MORTALITY_EXPONENT = -0.46


def logistic(x: ArrayLike) -> Floats:
    """Exactly 0 or 1 far from the middle, which lets the kernel skip work."""
    return 0.5 + 0.5 * np.tanh(0.5 * np.asarray(x, dtype=float))


def settlement_cap_ha(values: Values) -> float:
    return values.number("settlement_survival") / values.number("rho")


def settlers_ha(values: Values, recruits_ha: Floats) -> Floats:
    """Eq. 9, written so that infinite recruitment gives the upper limit."""
    with np.errstate(divide="ignore", over="ignore"):
        return values.number("settlement_survival") / (1 / recruits_ha + values.number("rho"))


def male_share(values: Values, settled_ha: Floats) -> Floats:
    """Eq. 10."""
    return logistic(values.number("sex_slope") * (settled_ha - values.number("sex_balance_ha")))


def median_length_mm(values: Values, sex: str, age_months: Floats) -> Floats:
    """A straight line until the sexes differ, then a von Bertalanffy curve for each."""
    first, split = values.number("settler_length_mm"), values.number("differentiation_length_mm")
    split_age = values.number("differentiation_age_months")
    limit, rate = values.number(f"{sex}_max_length_mm"), values.number(f"{sex}_growth_rate")
    years_since = np.maximum(age_months - split_age, 0) / 12
    return np.where(
        age_months < split_age,
        first + (split - first) * age_months / split_age,
        limit - (limit - split) * np.exp(-rate * years_since),
    )


def mass_g(values: Values, length_mm: Floats) -> Floats:
    return values.number("mass_coefficient") * length_mm ** values.number("mass_exponent")


def natural_mortality_per_year(values: Values, mass: Floats) -> Floats:
    """Eq. 11, with the Boltzmann-Arrhenius factor taken relative to 14 °C."""
    kelvin = values.number("temperature_c") + 273.15
    warmth = math.exp(-_ACTIVATION_EV / _BOLTZMANN_EV_K * (1 / kelvin - 1 / _REFERENCE_K))
    at_1g = values.number("natural_mortality_1g") * warmth * DENSITY_FACTORS[values.text("density")]
    return at_1g * mass**_MORTALITY_EXPONENT


def selectivity(values: Values, length_mm: Floats, mesh_mm: float, minimum_mm: float) -> Floats:
    """The share that a net holds and the fisher keeps: φ in eq. 12."""
    half, most = (values.number(f"selectivity_{p}") * mesh_mm for p in (50, 95))
    return logistic(math.log(19) * (length_mm - half) / (most - half)) * (length_mm >= minimum_mm)


def silvering_share(values: Values, sex: str, length_mm: Floats) -> Floats:
    """Eq. 13, for one month."""
    middle, spread = (values.number(f"{sex}_silvering_{p}_mm") for p in ("length", "spread"))
    return values.number(f"{sex}_silvering_max") * logistic((length_mm - middle) / spread)


def leaving_share(values: Values, gates: Floats) -> Floats:
    """Eq. 14, for one month."""
    return logistic(values.number("gate_slope") * (gates - values.number("gate_threshold")))


def catchability(values: Values) -> Floats:
    """Per net-day, for yellow then silver eels. A net sweeps more of a smaller water body."""
    stated = (values.number("q_yellow"), values.number("q_silver"))
    rescaled = values.number("q_area_ha") / values.number("area_ha")
    return np.array(np.broadcast_arrays(*(q * rescaled for q in stated)))
