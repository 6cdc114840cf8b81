"""The silver eels that stocked eels become, with no human mortality."""

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.models.river.model.life import SEXED_CM, Life

#: A stocked glass eel. Eels up to `LONGEST_GLASS_EEL_CM` long are taken to be such.
GLASS_EEL_GRAMS, STOCKED_GLASS_EEL_CM, LONGEST_GLASS_EEL_CM = 0.3, 7.0, 8.0
#: The few eels that silver later than this are counted in that year.
LONGEST_WAIT_YEARS = 50
_STEP_CM, _STEPS = 1.0, 100
#: Stocked eels never make up quite all of a production, so that its ratios stay defined.
_MOST_STOCKED = 1 - 1e-6


def years_to_30_cm(length_cm: float, life: Life) -> Floats:
    """By row. All stocked eels grow at the females' rate until then."""
    return max(SEXED_CM - length_cm, 0) / life.female_growth_cm_year


def reaching_30_cm(length_cm: float, life: Life, release_survival: Floats) -> Floats:
    """Equation S1, by row: the share of the stocked eels that lives to 30 cm. Only glass eels
    suffer from their release."""
    released = release_survival if length_cm <= LONGEST_GLASS_EEL_CM else 1.0
    share: Floats = released * np.exp(-life.natural_mortality * years_to_30_cm(length_cm, life))
    return share


def silver_eels(length_cm: float, life: Life) -> tuple[Floats, Floats]:
    """Equation S2: the lengths at which a yellow eel of 30 cm or more may silver, and by
    [row, sex, length] the chance that it does."""
    start = max(length_cm, SEXED_CM)
    edges = start + _STEP_CM * np.arange(_STEPS + 1)
    middles = edges[1:] - _STEP_CM / 2
    silvering = -np.diff(life.still_yellow(edges, start), axis=2)
    alive = np.exp(-life.natural_mortality[:, None, None] * (middles - start) / life.growth)
    return middles, life.sexes(np.array([float(start)])) * silvering * alive


def kg_by_delay(length_cm: float, life: Life, release_survival: Floats) -> Floats:
    """Equation S3, [years since the release, row]: the kg of silver eels from one stocked eel."""
    lengths_cm, eels = silver_eels(length_cm, life)
    kg = eels * life.grams(lengths_cm[None, None]) / 1000
    # The kg that have silvered by each length, read at the length reached at the end of each year.
    so_far = np.concatenate([np.zeros((*kg.shape[:2], 1)), kg.cumsum(2)], 2)
    years = np.arange(LONGEST_WAIT_YEARS) + 0.5 - years_to_30_cm(length_cm, life)[:, None, None]
    steps = np.clip(years * life.growth / _STEP_CM, 0, _STEPS)
    below = np.minimum(steps.astype(np.intp), _STEPS - 1)
    by_year = np.take_along_axis(so_far, below, 2)
    by_year += (steps - below) * np.take_along_axis(kg, below, 2)
    each_year = np.diff(by_year, axis=2, prepend=0, append=so_far[..., -1:]).sum(1)
    found: Floats = each_year.T * reaching_30_cm(length_cm, life, release_survival)
    return found


def silvering(years: Years, released: Years, eels: Floats, by_delay: Floats) -> Floats:
    """[year, row]: the kg of silver eels from releases of so many ``eels`` of one length."""
    delays = years[:, None] - released
    year, release = np.nonzero((delays >= 0) & (delays < len(by_delay)))
    eels_by_delay = np.zeros((len(years), len(by_delay)))
    np.add.at(eels_by_delay, (year, delays[year, release]), eels[release])
    return eels_by_delay @ by_delay


def within(stocked_kg: Floats, room_kg: Floats) -> Floats:
    """Equation S4: the share of the stocked eels' silver kg that there is room for."""
    share: Floats = np.clip(_MOST_STOCKED * room_kg / np.maximum(stocked_kg, 1e-30), 0, 1)
    return share
