"""What the yellow and silver eel fisheries take. The row is on the last axis."""

import numpy as np

from eeldesk.core.arrays import Flags, Floats
from eeldesk.models.river.model.life import LENGTHS_CM, SEXED, SEXED_CM, Life

#: The share left where the landings exceed the production, so that mortality stays finite.
LEAST_SURVIVAL = 0.001


def landed_share(size_cm: float) -> Floats:
    """Of the eels at each of `LENGTHS_CM`, those that reach a landing size."""
    return SEXED * (np.clip(LENGTHS_CM - size_cm + 0.5, 0, 1) if size_cm > SEXED_CM else 1.0)


def landed_eels(eels_by_length: Floats, size_cm: float) -> Floats:
    """[length, row]: the stock above the landing size, which gives the landings their lengths.
    If the surveys found no eel so long, all are taken to be of that size."""
    share = landed_share(size_cm)
    eels = eels_by_length * share[:, None]
    shortest = np.arange(len(eels)) == np.argmax(share > 0)
    return np.where(eels.any(0), eels, shortest[:, None])


def forgone_per_kg(landed: Floats, life: Life) -> Floats:
    """Equation 11: the kg of silver eels that one kg of ``landed`` eels would have become."""
    eels = landed.T
    kg = life.grams(np.broadcast_to(LENGTHS_CM, eels.shape)) / 1000
    ratio: Floats = (eels * life.lifetime_kg).sum(1) / (eels * kg).sum(1)
    return ratio


def unfished_production(production: Floats, forgone: Floats) -> Floats:
    """The U of equation 11: the production if no yellow eel had been landed."""
    return production + forgone


def yellow_fishing_survival(production: Floats, unfished: Floats) -> Floats:
    """The s_Y of equation 11: the share of that production which the yellow eel fishery leaves."""
    return production / unfished


def after_silver_fishing(production: Floats, landed: Floats, recent: Flags) -> Floats:
    """Equation 12, [year, row]: production less landings.

    One year's landings may exceed that year's uncertain production. The recent years are
    therefore rescaled, so that their mean is still the mean production less the mean landings.
    """

    def mean(by_year: Floats) -> Floats:
        found: Floats = by_year[recent].mean(0)
        return found

    left: Floats = np.maximum(production - landed, LEAST_SURVIVAL * production)
    mean_left = np.maximum(mean(production - landed), LEAST_SURVIVAL * mean(production))
    left[recent] *= mean_left / mean(left)
    return left


def silver_fishing_survival(production: Floats, landed: Floats) -> Floats:
    """Equation 12 as a share, for landings later than the surveys."""
    survival: Floats = np.maximum(1 - landed / production, LEAST_SURVIVAL)
    return survival
