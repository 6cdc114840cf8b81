"""What other models take from an estuary: its glass eels, and their passage through it."""

from dataclasses import replace

import numpy as np

from eeldesk.core.inputs import Inputs
from eeldesk.core.problems import InputError
from eeldesk.core.recruits import Recruits
from eeldesk.core.result import Result
from eeldesk.core.text import T
from eeldesk.models.estuary.tasks.chain import Chain, season_weights
from eeldesk.models.estuary.tasks.passage import ModelledEstuary

__all__ = ["Chain", "ModelledEstuary", "supply"]


def supply(inputs: Inputs, result: Result, part: str | None) -> Recruits:
    season_years = result.arrays["years"].numpy().astype(np.int64)
    survival = result.arrays["survival"].numpy()
    kg, theta = result.arrays["recruits_kg"].numpy(), result.arrays["theta"].numpy()
    known = theta > 0
    reference_kg = float(np.mean(kg[known] / theta[known])) if known.any() else None
    if (source := inputs.recruits) is not None:
        weights = season_weights(season_years, source.years, inputs.values.text("other_years"))
        return replace(
            source,
            survival=source.survival * (weights * survival).sum(axis=1),
            reference_kg=source.reference_kg or reference_kg,
        )
    if np.isnan(kg).any():
        raise InputError(
            T(
                "The estuary cannot say how many kilograms of glass eels reach this habitat. Enter "
                "its recruitment, or have it use a recruitment model."
            )
        )
    return Recruits(
        years=season_years, kg=kg, survival=survival, reference_kg=reference_kg, from_seasons=True
    )
