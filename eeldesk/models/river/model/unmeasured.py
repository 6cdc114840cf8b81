"""Whether the measured eels can stand for those that were caught and not measured.

``measured`` is the number of eels measured in each operation.
"""

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.models.river.model.extrapolation import Extrapolation
from eeldesk.models.river.model.life import LENGTHS_CM, SEXED, YOUNG_CM

#: An operation that left more than this share of its catch unmeasured is "partly measured".
_FEW_UNMEASURED = 0.1
_HARDLY_ANY_SMALL = 0.02
_LEAST_COMPARED = 30


def _left_unmeasured(caught: Floats, measured: Floats) -> Floats:
    share: Floats = (caught - measured) / np.maximum(caught, 1)
    return share


def share_of_production(sites: Extrapolation, measured: Floats) -> float:
    """What the unmeasured eels give by taking the lengths of the others."""
    operation_m2 = sites.site_means.T @ sites.sample.standing_for(sites.silver_m2)
    kg = operation_m2 * sites.densities.silver_kg[:, 0]
    return float(kg @ _left_unmeasured(sites.removal.caught, measured) / max(kg.sum(), 1e-300))


def seem_picked(sites: Extrapolation, measured: Floats) -> bool:
    """Whether the recent, partly measured operations measured hardly a small eel, or twice the
    share of long ones that the other operations did."""
    eels = sites.structure * (measured * sites.in_period)[:, None]
    partly = _left_unmeasured(sites.removal.caught, measured) > _FEW_UNMEASURED
    some, whole = eels[partly].sum(0), eels[~partly].sum(0)
    if some[LENGTHS_CM < YOUNG_CM].sum() < _HARDLY_ANY_SMALL * some.sum():
        return True
    longer = some[SEXED].sum() * whole.sum() > 2 * whole[SEXED].sum() * some.sum()
    return bool(longer and whole.sum() >= _LEAST_COMPARED)
