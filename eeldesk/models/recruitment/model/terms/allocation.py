"""The paper's yearly chance in where glass eels go."""

import math
from typing import Any

from eeldesk.models.recruitment.model.terms.data import (
    Data,
    compiled,
)


@compiled
def _kept_positive(ratio: float) -> tuple[float, float]:
    """The share of a normal that is above zero, and the slope of its log, from mean / sd."""
    if ratio > 8:
        return 1.0, 0.0
    kept = 1 - math.erfc(ratio / math.sqrt(2)) / 2
    return kept, math.exp(-ratio * ratio / 2) / (math.sqrt(2 * math.pi) * kept)


@compiled
def allocate(d: Data) -> float:
    """Equations 1 and 2: normals, kept positive. Fills ``noise`` and gives their log density.

    A zone's coordinate is its normal shock, bent near zero by a softplus. A site's is its distance
    from where equation 2 and its observations together would put the log of its tonnes, were both
    normal. It is thus nearly a standard normal whether the noise or the error of observation is the
    larger, which gives the sampler what integrating it out would, at one evaluation a cell.
    """
    unit, sites, drifts = d.setup[0].unit_t, len(d.sites), len(d.shares) > 1
    density, place, weight = 0.0, -1, 1.0
    for row in range(len(d.cells)):
        cell, n = d.cells[row], d.noise[row]
        if cell.parent < 0:
            n.share = d.shares[cell.year if drifts else 0, cell.zone]
            expected = math.exp(d.total[cell.year]) * n.share
        else:
            if cell.place != place:
                place = cell.place
                weight = math.exp(d.level[place] - d.level[sites + cell.zone])
            n.share, expected = weight, d.noise[cell.parent].tonnes * weight
        if cell.slot < 0:
            n.tonnes, n.log = expected, math.log(expected)
            continue
        shock, sd = d.value[cell.slot], math.sqrt(unit * expected * (1 - n.share))
        n.ratio = expected / sd
        kept, n.mills = _kept_positive(n.ratio)
        if cell.parent < 0:
            n.drawn, n.stretch = n.ratio + shock, 1.0
            if n.drawn < 36:
                odds = math.exp(n.drawn)
                n.drawn, n.stretch = math.log1p(odds), odds / (1 + odds)
            n.tonnes = sd * n.drawn
            n.log = math.log(n.tonnes)
            density += math.log(n.stretch / kept)
        else:
            firmness = n.ratio**2 + 2
            n.prior = math.log(expected**2 + sd**2) / 2
            n.mean = (firmness * n.prior + n.weighted) / (firmness + n.precision)
            n.stretch = 1 / math.sqrt(firmness + n.precision)
            n.log = n.mean + n.stretch * shock
            n.tonnes = math.exp(n.log)
            n.drawn = n.tonnes / sd
            density += math.log(n.drawn * n.stretch / kept)
        density -= (n.drawn - n.ratio) ** 2 / 2
    return density


@compiled
def allocate_back(d: Data, pulls: Any) -> None:
    sites, last = len(d.sites), len(pulls) - 1
    for row in range(len(d.cells) - 1, -1, -1):
        cell, n = d.cells[row], d.noise[row]
        by_whole, by_share = n.pull, n.pull
        if cell.slot >= 0:
            excess = n.drawn - n.ratio
            by_ratio = excess - n.mills
            if cell.parent < 0:
                by_shock = (n.pull / n.drawn - excess) * n.stretch + 1 - n.stretch
                by_ratio, by_sd = by_ratio + by_shock, n.pull
            else:
                by_sd, variance = excess * n.drawn - 1, n.stretch**2
                by_log = n.pull - by_sd
                by_shock, n.weighted_pull = by_log * n.stretch, by_log * variance
                n.precision_pull = -n.weighted_pull * (n.mean + n.log) / 2 - variance / 2
                by_prior = n.weighted_pull * (n.ratio**2 + 2)
                by_ratio += 2 * n.ratio * (n.precision_pull + n.weighted_pull * n.prior)
                by_ratio += by_prior * n.ratio / (n.ratio**2 + 1)
                by_sd += by_prior
            d.slope[cell.slot] += by_shock
            by_sd -= by_ratio * n.ratio
            by_whole = by_ratio * n.ratio + by_sd / 2
            by_share = by_whole - by_sd / 2 * n.share / (1 - n.share)
        d.level_slope[cell.place] += by_share
        if cell.parent < 0:
            pulls[min(cell.zone, last), cell.year] += by_share
            d.total_slope[cell.year] += by_whole - by_share
        else:
            d.level_slope[sites + cell.zone] -= by_share
            d.noise[cell.parent].pull += by_whole
