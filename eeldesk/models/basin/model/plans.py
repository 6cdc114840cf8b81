"""What a plan costs the fisheries, and how near it comes to its goal."""

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.equations import mortality_limit


def catch_lost(worth: Floats, before: Floats, after: Floats) -> float:
    """Equation 18, from arrays by fishery. What one fishery gains makes up for no other's loss."""
    return float(worth @ np.maximum(before - after, 0))


def limit_score(sum_a: Floats, percent: Floats, target_percent: float) -> Floats:
    """Equation 19: the lifetime survival over the least that the mortality limit allows."""
    return np.exp(mortality_limit(percent, target_percent) - sum_a)
