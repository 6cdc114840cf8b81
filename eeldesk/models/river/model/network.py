"""Silver eels on their way down a branching network of dams."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Integers

#: The place of the sea, which follows the last dam in every array that has it.
SEA = -1


def in_a_loop(below: Integers) -> list[int]:
    """The dams from which the way down comes back to them."""
    reached = np.r_[below, SEA]
    # Each round doubles the steps taken downstream. In the end only loops and the sea are reached.
    for _ in range(len(below).bit_length()):
        reached = reached[reached]
    return sorted(set(reached.tolist()) - {SEA})


def passing(intake: Floats, bypass: Floats, turbine: Floats, spill: Floats) -> Floats:
    """Equation 13: the share that a dam lets through."""
    return 1 - intake * (1 - bypass) * turbine - (1 - intake) * spill


def scaled_mortality(mortality: Floats, factor: Floats) -> Floats:
    """Equation 28: a mortality whose rate is multiplied by ``factor``, so that it stays under 1."""
    scaled: Floats = 1 - (1 - mortality) ** factor
    return scaled


@dataclass(frozen=True)
class Network:
    """Arrays of dams and of reaches have those on their first axis. There is no loop."""

    #: The next dam below each dam, and the first below each reach.
    below: Integers
    first: Integers

    @cached_property
    def upwards(self) -> list[int]:
        """Every dam, after the one below it."""
        above: dict[int, list[int]] = {}
        for dam, below in enumerate(self.below.tolist()):
            above.setdefault(below, []).append(dam)
        order = list(above.get(SEA, ()))
        for dam in order:
            order += above.get(dam, ())
        return order

    def to_the_sea(self, passes: Floats) -> Floats:
        """The share that reaches the sea from above each dam, then 1 for the sea."""
        survival = np.ones((len(passes) + 1, *passes.shape[1:]))
        for dam in self.upwards:
            survival[dam] = passes[dam] * survival[self.below[dam]]
        return survival

    def within_reach(self, impassable: Flags) -> Flags:
        """Whether young eels can get above each dam, then True for the sea."""
        return self.to_the_sea((~impassable).astype(float)) > 0

    def entering(self, produced: Floats) -> Floats:
        """What the reaches send straight to each dam, then to the sea."""
        entering = np.zeros((len(self.below) + 1, *produced.shape[1:]))
        np.add.at(entering, self.first, produced)
        return entering

    def survival(self, entering: Floats, passes: Floats) -> Floats:
        """Equation 14: the share of the river's silver eels that passes every dam on its way."""
        survival: Floats = np.einsum("d...,d...->...", entering, self.to_the_sea(passes))
        return survival

    def arriving(self, entering: Floats, passes: Floats) -> Floats:
        """What reaches each dam alive, then the sea."""
        arriving = entering.copy()
        for dam in reversed(self.upwards):
            arriving[self.below[dam]] += arriving[dam] * passes[dam]
        return arriving

    def saved(self, entering: Floats, passes: Floats, improved: Floats) -> Floats:
        """What the sea gains if one dam alone lets through ``improved``, for each dam."""
        gain: Floats = self.to_the_sea(passes)[self.below]
        gain *= improved - passes
        gain *= self.arriving(entering, passes)[:-1]
        return gain
