"""Pairing the models' draws. Row 0 is the central estimate of each, and the rest are draws."""

import zlib

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.recruits import Recruits

Rows = NDArray[np.intp]

CENTRAL: Rows = np.zeros(1, np.intp)


def bootstrap_rows(available: int, wanted: int, seed: int, member_id: str) -> Rows:
    """0, then draws numbered from 1, in an order independent of any other model's."""
    rng = np.random.default_rng([seed, zlib.crc32(member_id.encode())])
    return np.r_[0, np.resize(1 + rng.permutation(available), wanted)]


def recruitment_factors(recruits: Recruits | None, years: Years, wanted: int) -> Floats:
    """[row, year]: each draw over the central estimate, or a single row of ones.

    The order is fixed, so that habitats and basins fed by one model rise and fall together.
    """
    if recruits is None or recruits.draws_kg is None:
        return np.ones((1, len(years)))
    order = np.resize(np.random.default_rng(0).permutation(len(recruits.draws_kg)), wanted)
    nearest = np.abs(years[:, None] - recruits.years).argmin(1)
    factors = recruits.draws_kg[order][:, nearest] / np.maximum(recruits.kg[nearest], 1e-300)
    return np.vstack([np.ones(len(years)), factors])
