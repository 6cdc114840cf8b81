"""Bcurrent, Bbest and B0, in kg of silver eels a year. Arrays are [year, row] or [row]."""

from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats

#: Stands for no production at all, so that its ratios stay defined.
NOTHING_KG = 1e-9


class Escapement(NamedTuple):
    """The silver eels left after each loss in turn."""

    production: Floats
    after_fishing: Floats
    bcurrent: Floats


def escapement(
    unfished: Floats, yellow_survival: Floats, silver_survival: Floats, dam_survival: Floats
) -> Escapement:
    """Equation 15: the unfished production times the share that survives each impact."""
    production = unfished * yellow_survival
    after_fishing = production * silver_survival
    return Escapement(production, after_fishing, after_fishing * dam_survival)


def survival_under(today: Floats, exposure: Floats) -> Floats:
    """Equation 23: a fishery's survival when each year bears ``exposure`` times its mortality."""
    survival: Floats = today ** exposure[:, None]
    return survival


def without_estuary_losses(unfished: Floats, settled: Floats) -> Floats:
    """Equation 16: the unfished production if every glass eel had settled."""
    return unfished / settled


def bbest(without_losses: Floats, unfished: Floats, b0: Floats) -> Floats:
    """The bounds of equation 16: the estuary raises Bbest to B0 at most. B0 may be NaN."""
    bounded: Floats = np.maximum(np.fmin(without_losses, b0), unfished)
    return bounded


def b0_from_area(kg_ha: Floats, pristine_ha: float, area_factor: Floats) -> Floats:
    """Equation 17. The pristine area errs with the wetted area, by ``area_factor``."""
    return kg_ha * pristine_ha * area_factor


def b0_from_recruitment(bbest_kg: Floats, recruitment_percent: Floats) -> Floats:
    """Equation 18."""
    b0: Floats = bbest_kg / np.clip(recruitment_percent / 100, 1e-6, 1)
    return b0
