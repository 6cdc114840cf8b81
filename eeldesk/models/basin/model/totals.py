"""How habitats add up to a basin, and basins to a project. Arrays are [part, row, year]."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import Flags, Floats
from eeldesk.core.habitat.draws import Rows
from eeldesk.core.habitat.equations import ratio
from eeldesk.core.habitat.stock import NEGLIGIBLE, Stock


def combined(stocks: Sequence[Stock]) -> Stock:
    """Equations 6 and 7: biomasses add up, and rates are weighted by Bbest, as ICES does.

    Stocks with no biomass are left out, unless none has one: then they count the same.
    """
    counted = [stock for stock in stocks if stock.has_biomass] or list(stocks)
    if len(counted) == 1:
        return counted[0]
    parts = Stock(*(np.stack(np.broadcast_arrays(*field)) for field in zip(*counted, strict=True)))
    weights = parts.bbest if counted[0].has_biomass else np.ones_like(parts.bbest)
    return Stock(
        b0=parts.b0.sum(0),
        bbest=parts.bbest.sum(0),
        bcurrent=parts.bcurrent.sum(0),
        without_stocking=parts.without_stocking.sum(0),
        sum_f=weighted_mean(parts.sum_f, weights),
        sum_h=weighted_mean(parts.sum_h, weights),
        survival=weighted_mean(parts.survival, weights),
    )


def weighted_mean(rates: Floats, bbest: Floats) -> Floats:
    """Equation 7: the mean of the parts' rates, weighted by their Bbest."""
    total = bbest.sum(0)
    # A pond that lets no eel out must not make the mortality of a whole basin infinite.
    counts = bbest > np.where(np.isinf(rates), NEGLIGIBLE * total, 0)
    return ratio((bbest * np.where(counts, rates, 0)).sum(0), total)


def habitat_shares(kg: Floats) -> Floats:
    """Equation 12: each habitat's largest share, from its B0, Bbest and Bcurrent in a row."""
    kg = np.nan_to_num(kg)
    return (kg / np.maximum(kg.sum(0), 1e-300)).max(1)


def negligible(shares: Floats, together: float = NEGLIGIBLE) -> Flags:
    """Which parts are the smallest, so long as their shares add up to less than ``together``."""
    rising = np.argsort(shares, kind="stable")
    small = np.zeros(len(shares), bool)
    small[rising] = np.cumsum(shares[rising]) < together
    return small


def known_share(known_kg: Floats, bcurrent: Floats) -> Floats:
    """Equation 13: the share of Bcurrent that comes from habitats with no unknown impact."""
    return np.nan_to_num(ratio(known_kg, bcurrent))


def rows_by_rank(scores: Floats, count: int) -> Rows:
    """Row 0, then ``count`` draws from the lowest score to the highest, repeated if need be."""
    ranks = ((np.arange(count) + 0.5) * (len(scores) - 1) / count).astype(np.intp)
    return np.r_[0, 1 + np.argsort(scores[1:])[ranks]]


def surviving_share(without_stocking: Floats, bbest: Floats) -> Floats:
    """Equation 22: the share of Bbest that reaches the sea."""
    return np.minimum(ratio(without_stocking, bbest), 1)


def expected_escapement(bbest: Floats, sum_a: Floats) -> Floats:
    """Equation 23: the Bcurrent without stocking that ICES's reviewers expect from ΣA."""
    return bbest * np.exp(-sum_a)


def total_target(targets: Floats, b0: Floats) -> float:
    """Equation 24: the basins' targets, weighted by their B0 if all of these are known."""
    if not np.ptp(targets):
        return float(targets[0])
    return float(np.average(targets, weights=None if np.isnan(b0).any() else b0))
