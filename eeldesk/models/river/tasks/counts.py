"""The level that the silver eel counts give to the estimate."""

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.text import T
from eeldesk.models.river.inputs.river import River
from eeldesk.models.river.model.counts import LEAST_EXPECTED, count_scale
from eeldesk.models.river.model.escapement import NOTHING_KG
from eeldesk.models.river.records import Draws


def scale_to_counts(
    river: River, draws: Draws, kg: Floats, eels: Floats, landed_kg: Floats, arriving: Floats
) -> Floats:
    """By row: the factor on the surveys' production, which is ``kg`` and ``eels`` by year.
    The counts are matched in kg if any has a mass, or else in number."""
    if not river.scaled_to_counts:
        return np.ones(len(draws.counts))
    counts = river.counts.within(river.years)
    counted, produced = (counts.number, eels) if np.isnan(counts.kg).all() else (counts.kg, kg)
    known = ~np.isnan(counted)
    year, reaching = counts.years[known] - river.years[0], arriving[counts.dam[known]]
    if (produced[year] * reaching).sum(0).max() < LEAST_EXPECTED:
        text = T(
            "The surveys send no silver eel to where they were counted, so nothing can be scaled."
        )
        raise InputError(Problem(text=text, parameter="scale_to_counts"))
    landed = landed_kg[year] * produced[year] / np.maximum(kg[year], NOTHING_KG)
    return count_scale(counted[known].sum() * draws.counts, produced[year], landed, reaching)
