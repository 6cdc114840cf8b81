"""The eels' way to the sea: typed mortalities, turbines, and the loss to each cause.

Arrays are [row, year]. Survivals and shares are fractions, and mortalities are lifetime rates.
"""

from dataclasses import replace

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.stock import Track

_TINY = 1e-300


def bcurrent(leaving_kg: Floats, turbine_survival: Floats) -> Floats:
    """Equation 2: the silver eels that leave a habitat and pass the turbines below it."""
    return leaving_kg * turbine_survival


def past_turbines(track: Track, turbine_survival: Floats) -> Track:
    """The track with equation 2 applied, without and with stocking."""
    return replace(
        track,
        after_turbines=bcurrent(track.after_turbines, turbine_survival),
        with_stocking=bcurrent(track.with_stocking, turbine_survival),
    )


def losses(track: Track) -> Floats:
    """Equation 5: the kilograms between Bbest and Bcurrent, in the last year of row 0.

    They are lost to glass eel fishing, intakes, fishing in the habitat, barriers and other causes,
    and turbines. Stocking comes last, as a negative loss.
    """
    steps = (
        track.bbest,
        track.after_estuary,
        track.after_fishing,
        track.after_barriers,
        track.after_turbines,
        track.with_stocking,
    )
    in_estuary, *others = -np.diff([kg[0, -1] for kg in steps])
    settled = [track.settled_fishing_alone[0, -1], track.settled[0, -1]]
    fishing, all_causes = -np.log(np.maximum(settled, _TINY))
    fished = fishing / all_causes if all_causes > 0 else 1.0
    return np.array([in_estuary * fished, in_estuary * (1 - fished), *others])


def typed_mortalities(
    survival: Floats, factor: Floats, fishing_share: Floats | float
) -> tuple[Floats, Floats]:
    """Equation 14: the fishing and other mortality of a typed survival, drawn by ``factor``."""
    mortality = -np.log(survival) * factor
    return mortality * fishing_share, mortality * (1 - fishing_share)


def turbine_survival(killed: Floats, factor: Floats, left: Floats) -> Floats:
    """Equation 15: ``factor`` multiplies the rate, and measures leave ``left`` of the deaths."""
    drawn_killed = 1 - np.maximum(1 - killed, 0) ** factor
    return 1 - drawn_killed * left


def caught(fishing: Floats, other: Floats) -> Floats:
    """Equation 17: the share that fishing takes when two mortalities compete (Baranov)."""
    return -np.expm1(-fishing - other) * fishing / np.maximum(fishing + other, _TINY)


def estuary_survivals(fishing: Floats, other: Floats) -> tuple[Floats, Floats]:
    """Equation 20: a typed estuary's %S/R as a fraction, and the same with fishing alone."""
    return np.exp(-fishing - other), np.exp(-fishing)


def caught_this_year(fishing: Floats, other: Floats, fishing_this_year: Floats) -> Floats:
    """Equation 21: a cut in fishing lowers the catch at once, but the stock builds up slowly."""
    return caught(fishing, other) * fishing_this_year / np.maximum(fishing, _TINY)
