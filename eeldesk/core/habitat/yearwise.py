"""Mortality as ICES asks for it: by number of eels, and year-wise.

It is the lifetime loss that a cohort would meet if one year's fishing, gates and turbines lasted
all its life. Arrays are by year, for the central estimate.
"""

from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats

#: ICES takes only finite numbers, so a lower survival, as behind shut gates, is reported as this.
LEAST_SURVIVAL = 0.001


class Yearwise(NamedTuple):
    """The share of a cohort's silver eels that a habitat's own impacts leave."""

    after_fishing: Floats
    after_all: Floats
    #: How it was found, in English, since it is written in the rows sent to ICES.
    method: str


def yearwise_mortalities(after_fishing: Floats, after_all: Floats) -> tuple[Floats, Floats]:
    """Equation 27: ΣF and ΣH by number, from the survivals of fishing and of every impact."""
    after_fishing = np.clip(after_fishing, LEAST_SURVIVAL, 1)
    after_all = np.clip(after_all, LEAST_SURVIVAL, after_fishing)
    return 0 - np.log(after_fishing), np.log(after_fishing / after_all)
