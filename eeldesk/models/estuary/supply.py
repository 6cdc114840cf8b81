"""The glass eels that an estuary passes on, and the rule for years that no season covers."""

from dataclasses import replace

import numpy as np

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.inputs import Inputs
from eeldesk.core.problems import InputError
from eeldesk.core.recruits import Recruits
from eeldesk.core.result import Result
from eeldesk.core.text import T


def season_weights(season_years: Integers, years: Integers, other_years: str) -> Floats:
    """[year, season]: how much each season stands for each year. Of two as near, the later."""
    distance = np.abs(years[:, None] - season_years - 0.25)
    weights = np.eye(len(season_years))[distance.argmin(axis=1)]
    if other_years == "mean":
        weights[~np.isin(years, season_years)] = 1 / len(season_years)
    return weights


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
                "The linked estuary has no recruitment in kilograms to pass on. Give it one, or "
                "link it to a recruitment model."
            )
        )
    return Recruits(years=season_years, kg=kg, survival=survival, reference_kg=reference_kg)
