"""The posterior that the sampler found, whether it is reliable, and the fits without a series."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.text import Label, T, Text
from eeldesk.models.recruitment.model.monitoring import Survey
from eeldesk.models.recruitment.model.posterior import Posterior

CHAINS = 4

MOST_RHAT, LEAST_ESS = 1.01, 400
#: Above this share of divergent draws, the result is not reliable.
_MOST_DIVERGENCES = 0.005
#: With fewer lots than this in the whole area, the paper's noise outweighs the data.
_FEWEST_LOTS = 30


class Convergence(NamedTuple):
    """The worst figures of a group of quantities."""

    label: Label
    quantities: int
    rhat: float
    bulk_ess: float
    tail_ess: float


@dataclass(frozen=True, kw_only=True)
class Fit:
    #: The draws of all the chains, one chain after the other.
    positions: Floats
    posterior: Posterior
    groups: tuple[Convergence, ...]
    divergences: int

    @property
    def max_rhat(self) -> float:
        return max(group.rhat for group in self.groups)

    @property
    def min_ess(self) -> float:
        return min(min(group.bulk_ess, group.tail_ess) for group in self.groups)

    @property
    def has_mixed(self) -> bool:
        return self.max_rhat < MOST_RHAT and self.min_ess > LEAST_ESS

    @property
    def divergent_share(self) -> float:
        return self.divergences / len(self.positions)

    @property
    def has_few_lots(self) -> bool:
        draws = self.posterior.draws
        return bool(np.exp(np.median(draws.log_total[:, -1])) < _FEWEST_LOTS * draws.unit_t)

    @property
    def doubt(self) -> Text | None:
        """Why the result is not reliable, or None."""
        if self.has_few_lots:
            reason = T(
                "the published model shares glass eels out {kg} kg at a time, which is too much "
                "for an area that gets so few",
                kg=1000 * self.posterior.draws.unit_t,
            )
        elif self.divergent_share > _MOST_DIVERGENCES:
            reason = T(
                "{share:.1f}% of its trials failed",
                share=100 * self.divergent_share,
            )
        elif self.max_rhat >= MOST_RHAT:
            worst = max(self.groups, key=lambda group: group.rhat)
            reason = T(
                "it was made four times and gave different figures for “{name}”",
                name=worst.label,
            )
        elif self.min_ess <= LEAST_ESS:
            worst = min(self.groups, key=lambda group: min(group.bulk_ess, group.tail_ess))
            reason = T(
                "it did not run for long enough to estimate “{name}”",
                name=worst.label,
            )
        else:
            return None
        return T("The calculation is not reliable, because {reason}.", reason=reason)


#: A series matters if the larger of the totals with and without it is this many times the smaller.
LARGE_RATIO = 1.25


@dataclass(frozen=True, kw_only=True)
class LeftOut:
    survey: Survey
    #: Whether it is the only scale of its zone, which then takes its level from the others.
    alone: bool
    #: By region (the whole area, then each zone), draw and year, from the last estimated year on.
    log_t: Floats
    #: The relative change in the median total of the last year.
    change: float
    has_mixed: bool
    #: As the first of ``log_t``, with each poor zone held to what its own catchments give. None if
    #: there is no such zone.
    held_log_t: Floats | None = None

    @property
    def tonnes(self) -> Floats:
        """The draws of the last year's total."""
        return np.asarray(np.exp(self.log_t[0, :, 0]))

    @property
    def ratio(self) -> float:
        """The larger of the totals with and without the series, over the smaller."""
        return max(1 + self.change, 1 / (1 + self.change))

    @property
    def matters(self) -> bool:
        return self.ratio > LARGE_RATIO
