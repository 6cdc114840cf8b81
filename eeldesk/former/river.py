"""The removal estimate and the resampling of sites as version 1.1.0 made them."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri, stdtrit

from eeldesk.core.arrays import Flags, Floats
from eeldesk.models.river.model.removal import carle_strub
from eeldesk.models.river.model.sites import SiteSample

LEAST_DEPLETED = 5
_LEAST_RESAMPLED = 4
#: A variance of logarithms: that of a coefficient of variation of 1.
_MOST_CORRECTED = np.log(2)


def _pooled_efficiency(first_pass: Floats, eels: Floats) -> float:
    """The share of the eels present that one pass catches."""
    return float(first_pass.sum() / eels.sum())


def _eels_present(caught: Floats, passes: Floats, efficiency: Floats) -> Floats:
    """[operation, row]: the catch over the share that so many passes take."""
    taken = 1 - (1 - efficiency) ** np.arange(1, passes.max() + 1)[:, None]
    eels: Floats = caught[:, None] / taken[passes.astype(int) - 1]
    return eels


class Removal(NamedTuple):
    """By operation."""

    caught: Floats
    passes: Floats
    #: Whether the last pass caught fewer than the first, so that `estimate` is used.
    depleted: Flags
    estimate: Floats
    #: The share that one pass catches, if enough operations show it.
    efficiency: float | None

    @classmethod
    def of(cls, catches: Floats) -> "Removal":
        passes = (~np.isnan(catches)).sum(1)
        depleted = catches[np.arange(len(catches)), passes - 1] < catches[:, 0]
        estimate = np.full(len(catches), np.nan)
        estimate[depleted] = carle_strub(catches[depleted])
        efficiency = None
        if depleted.sum() >= LEAST_DEPLETED:
            efficiency = _pooled_efficiency(catches[depleted, 0], estimate[depleted])
        return cls(np.nansum(catches, 1), passes.astype(float), depleted, estimate, efficiency)

    def eels(self, efficiency: Floats) -> Floats:
        """[operation, row]: the eels that the site held, at each efficiency."""
        eels = _eels_present(self.caught, self.passes, efficiency)
        eels[self.depleted] = self.estimate[self.depleted, None]
        return eels


class Sample(SiteSample):
    def spread(self, by_site: Floats) -> float:
        """How much sites differ, as the standard deviation of a log-normal. With too few to
        tell, that of a coefficient of variation of 1."""
        values = by_site[self.fished]
        variation = values.std(ddof=1) / values.mean() if len(values) > 2 and values.any() else 1
        return float(np.sqrt(np.log1p(variation**2)))

    def resampled(
        self, rows: int, spread: float, rng: np.random.Generator
    ) -> tuple[Floats, Floats]:
        """Weights of the sites and factors of the reaches, [site or reach, row], of mean 1.

        A reach of n sites redraws n − 1 of them, which gives its mean the right variance (Rao and
        Wu's bootstrap). Fewer than four show their variance badly, and a borrowed density is not
        the reach's own: these vary as much as all the river's sites do.
        """
        weights = np.ones((len(self.fished), rows))
        sites = np.flatnonzero(self.fished)
        sites = sites[np.argsort(self.reach_of_site[sites], kind="stable")]
        for own in np.split(sites, np.cumsum(self.sites)[:-1]):
            if (n := len(own)) >= _LEAST_RESAMPLED:
                drawn = rng.integers(n, size=(n - 1, rows)) * rows + np.arange(rows)
                weights[own] = (
                    np.bincount(drawn.ravel(), minlength=n * rows).reshape(n, rows) * n / (n - 1)
                )
            elif n:
                weights[own] = rng.lognormal(-(spread**2) / 2, spread, (n, rows))
        factors = np.ones((len(self.like), rows))
        borrowers = self.sites == 0
        factors[borrowers] = rng.lognormal(-(spread**2) / 2, spread, (borrowers.sum(), rows))
        return weights, factors

    def turned(self, totals: Floats, rng: np.random.Generator) -> Floats:
        """Factors for the resampled ``totals``, which show how estimates fall around a truth.

        The truth lies around an estimate the other way: most samples miss the few rich sites, so
        it is more often above. It also lies wider, by Student's t, as the variance is estimated.
        That variance comes from the middle of the draws, or one freak draw would move them all.
        """
        low, high = np.log(np.maximum(np.percentile(totals, [15.87, 84.13]), 1e-300))
        variance = min(((high - low) / 2) ** 2, _MOST_CORRECTED)
        freedom = max(self.fished.sum() - (self.sites >= _LEAST_RESAMPLED).sum(), _LEAST_RESAMPLED)
        wider = (stdtrit(freedom, 0.975) / ndtri(0.975)) ** 2 - 1
        return rng.lognormal(variance, np.sqrt(variance * wider), len(totals))
