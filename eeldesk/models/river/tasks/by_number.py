"""The river's survivals counted in eels, as ICES asks, where its other figures are in kilograms."""

from dataclasses import replace

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.models.river.model import fishing
from eeldesk.models.river.model.escapement import NOTHING_KG
from eeldesk.models.river.tasks.estimate import Estimator


def survivals_by_number(estimator: Estimator, years: Years) -> tuple[Floats, Floats]:
    """Equation 31, by year: the share left by that year's landings, then by the dams as well.

    A year outside the surveys takes the stock of the nearest one. The silver eels landed are taken
    to be of the river's mean mass.
    """
    river, estimate, draws = estimator.river, estimator.central, estimator.uncertain.at(CENTRAL)
    # Where every eel weighs one kilogram, the equations of biomass count eels.
    counting = replace(draws.life, mass_a=np.full(1, 1000.0), mass_b=0.0)

    landed = fishing.landed_eels(estimate.eels_by_length, river.values.number("landed_from_cm"))
    forgone_per_kg = fishing.forgone_per_kg(landed, draws.life)
    forgone_eels_per_kg = (
        forgone_per_kg * (counting.lifetime_kg @ landed / (draws.life.lifetime_kg @ landed))[0]
    )
    nearest = np.clip(years - river.years[0], 0, len(river.years) - 1)
    yellow_kg, silver_kg = (river.landings[stage].over(years) for stage in ("yellow", "silver"))
    produced = np.maximum(estimate.production_eels[nearest, 0], NOTHING_KG)
    unfished = fishing.unfished_production(produced, yellow_kg * forgone_eels_per_kg)
    after_fishing = fishing.yellow_fishing_survival(produced, unfished)
    after_fishing *= fishing.silver_fishing_survival(estimate.production_kg[nearest, 0], silver_kg)

    by_reach = river.sites.surveyed(counting, draws.efficiency, draws.site_weights).kg_by_reach
    network = river.layout.network
    entering = network.entering(by_reach / by_reach.sum()) if by_reach.any() else estimate.entering
    return after_fishing, after_fishing * network.survival(entering, estimate.passing)
