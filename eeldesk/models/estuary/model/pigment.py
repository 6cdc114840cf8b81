"""Pigmentation time, stages and settlement (Beaulaton and Briand 2007, Appendix)."""

from functools import lru_cache

import numpy as np
from scipy.special import betainc, gammainc, gammaincc

from eeldesk.core.arrays import Floats
from eeldesk.core.parameters import Values
from eeldesk.models.estuary.model.constants import STAGE_SHAPES
from eeldesk.models.estuary.model.kernel import CLASS_WIDTH, LEAD, STEPS

MIDPOINTS = (np.arange(121) + 0.5) * CLASS_WIDTH
#: Pigment classes that less than this share of the eels reach before settling are merged into one
#: last class.
_NEGLIGIBLE = 1e-13


def daily_pigmentation(values: Values, temperature_c: Floats, salinity: Floats) -> Floats:
    """φ′, the pigmentation time gained in a day."""

    def beta(name: str, scaled: Floats) -> Floats:
        distinct, places = np.unique(np.clip(scaled, 0, 1), return_inverse=True)
        shapes = values.number(f"{name}_shape_1"), values.number(f"{name}_shape_2")
        return betainc(*shapes, distinct)[places].reshape(scaled.shape)

    return beta("temperature", temperature_c / 30) * (1 - beta("salinity", (salinity + 5) / 45))


def stage_shares(values: Values) -> Floats:
    """[class, stage]: how the eels of each class divide among the stages VB to VIA3."""
    shapes = np.array([values.number(f"stage_{stage.lower()}") for stage in STAGE_SHAPES])
    reached = np.pad(gammainc(shapes, MIDPOINTS[:, None]), ((0, 0), (1, 1)), constant_values=(1, 0))
    return np.ascontiguousarray(-np.diff(reached))


@lru_cache(maxsize=64)
def log_unsettled(mean: float, variance: float) -> Floats:
    """ln(1 − Γ), the log share not yet settled, on the grid that the kernel reads."""
    shape, scale = mean**2 / variance, variance / mean
    needed = int((gammaincc(shape, MIDPOINTS / scale) > _NEGLIGIBLE).sum()) + 1
    steps = np.arange(min(needed, len(MIDPOINTS)) * STEPS)
    unsettled = gammaincc(shape, steps * (CLASS_WIDTH / STEPS / scale))
    return np.concatenate([np.zeros(LEAD), np.log(unsettled)])
