"""What dated measures leave of a fitted mortality, year by year."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.models.lengths.model.equations import Biology
from eeldesk.models.lengths.model.restrictions import Restriction, mortality_left

#: A past measure never leaves less than this, since the fit found some mortality after it.
_LEAST_LEFT = 1e-6


def exposure_under(
    biology: Biology,
    measures: Sequence[Restriction],
    years: Floats,
    fishing_share: float,
    sampled: int,
) -> tuple[Floats, Floats]:
    """The exposure to human mortality H* under the measures, and the share of H* that remains.

    Survival to a length class is exp(−H* × exposure). Both arrays are by year, cause (fishing,
    then the rest), sex and class.

    A measure protects an eel only over the lengths that it grew after the measure began. If the
    measure began by the year ``sampled``, the fitted mortality already shows part of its effect,
    so only the remaining part is added.
    """
    old = [m for m in measures if m.start_year is not None and m.start_year <= sampled]
    new = [m for m in measures if m not in old]
    exposure_cm, left = _exposure_by_cause(
        biology, old, new, np.maximum(years, sampled if old else 0)
    )
    if old:
        then_cm = _exposure_by_cause(biology, old, [], np.array([sampled]))[0]
        scale = np.divide(biology.exposure_cm, then_cm, np.ones_like(then_cm), where=then_cm > 0)
        exposure_cm, left = exposure_cm * scale, left * scale
    shares = np.array([fishing_share, 1 - fishing_share])[:, None, None]
    return exposure_cm * shares, left * shares


def _exposure_by_cause(
    biology: Biology, old: Sequence[Restriction], new: Sequence[Restriction], years: Floats
) -> tuple[Floats, Floats]:
    """As `exposure_under`, before mortality is shared between the two causes."""
    lengths_cm = biology.lengths_cm
    exposure_cm = np.zeros((len(years), 2, *biology.exposure_cm.shape))
    left, before = np.zeros_like(exposure_cm), np.zeros((2, len(lengths_cm)))
    for start in (0, *sorted({m.start_year for m in (*old, *new) if m.start_year})):
        past, planned = (
            mortality_left([m for m in some if (m.start_year or 0) <= start], lengths_cm)
            for some in (old, new)
        )
        now, begun = np.maximum(past, _LEAST_LEFT) * planned, years >= start
        since = np.where(begun, years + 0.5 - start, 0) if start else np.full(len(years), np.inf)
        then_cm = lengths_cm - (since * biology.growth_cm_year)[:, None, None] / biology.slowness
        for cause, change in enumerate(now - before):
            total = np.cumsum(change) - change
            missed = np.interp(then_cm, lengths_cm, total)
            exposure_cm[:, cause] += biology.slowness * (total - missed)
        left[begun], before = now[:, None], now
    return np.maximum(exposure_cm, 0), left


def spy_and_fishing_share(
    pristine_silver: Floats, survival: Floats, exposure_cm: Floats
) -> tuple[Floats, Floats]:
    """%SPY as a fraction, and the share of human mortality that is fishing, by draw and year.

    The last axis of each argument runs over sex and class. Before it, ``pristine_silver`` is by
    draw, ``survival`` by year and draw, and ``exposure_cm`` by year and cause.
    """
    silver = survival * pristine_silver
    fishing, other = (silver @ exposure_cm.transpose(0, 2, 1)).T
    spy = silver.sum(-1).T / pristine_silver.sum(-1, keepdims=True)
    return spy, fishing / np.maximum(fishing + other, 1e-300)


def catch_mass(biology: Biology, yellow: Floats, human: Floats, natural: Floats) -> Floats:
    """Baranov's catch equation over each centimetre of growth, with mass as the cube of length.

    ``yellow`` eels are by year, draw, and sex and class. ``human`` mortality, per centimetre, also
    has the cause as its second axis. ``natural`` mortality is per year, by draw. The result is by
    draw and year.
    """
    slowness = np.repeat(biology.slowness, len(biology.lengths_cm))
    total = np.maximum(human.sum(1) + natural * slowness / biology.growth_cm_year, 1e-12)
    caught = yellow * human[:, 0] * -np.expm1(-total) / total
    return (caught @ np.tile((biology.lengths_cm + 0.5) ** 3, 2)).T
