"""The demography's calibration and bootstrap, on the shared search."""

from collections.abc import Mapping, Sequence

import numpy as np

from eeldesk.core import calibration
from eeldesk.core.calibration import Calibration, Search, Unknown
from eeldesk.core.fitting import Fittable
from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Values
from eeldesk.core.text import T
from eeldesk.core.threads import in_parallel
from eeldesk.models.demography.inputs.fitted_parameters import SEARCHED
from eeldesk.models.demography.inputs.objective import Objective


def completed(objective: Objective, free: Mapping[str, float]) -> Values:
    return Values({**objective.water.values, **free})


def _unknown(item: Fittable) -> Unknown:
    searched = SEARCHED[item.name]
    # The gates may be given as a flow in any unit, so the precision needed is a tenth of the range
    # searched.
    least = 0 if searched.logarithmic else (item.high - item.low) / 10
    return Unknown(item, searched.logarithmic, max(searched.vague, least))


def identify(
    objective: Objective, ticked: Sequence[Fittable], starts: int, seed: int, monitor: Monitor
) -> Calibration:
    unknowns = [_unknown(item) for item in ticked]
    search = Search(lambda free: objective.residuals(completed(objective, free)), unknowns, monitor)
    present = {item.name: objective.water.values.number(item.name) for item in ticked}
    return calibration.identify(search, present, starts, seed, monitor, len(objective.series))


def resample(
    objective: Objective, found: Calibration, count: int, seed: int, monitor: Monitor
) -> list[dict[str, float]]:
    """Bootstrap fits. Each has its own stream of random numbers, so threads change nothing."""
    search = found.search

    def refit(number: int) -> dict[str, float]:
        rng = np.random.default_rng((seed, number))
        times_drawn = objective.resampled(rng)
        starts = [search.position(found.fit.values), *search.promising(1, rng, times_drawn)]
        fits = [search.descend(start, times_drawn) for start in starts]
        return min(fits, key=lambda fit: fit.cost).values

    return in_parallel(refit, range(1, count + 1), monitor, T("Repeating the calibration"))
