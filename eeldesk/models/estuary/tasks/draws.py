"""The uncertainty of %S/R that comes from the ranges of the parameters."""

from functools import cached_property, lru_cache

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.draws import Rows
from eeldesk.models.estuary.inputs import fitted_parameters
from eeldesk.models.estuary.records import Fate
from eeldesk.models.estuary.tasks.chain import CASES_KEPT, Chain, SeasonCase

#: The relative change in a value from which its effect is measured.
_STEP = 0.03


class SurvivalDraws:
    """%S/R when every value is drawn evenly within its range, as in the sensitivity task.

    Over such a range mortality is very nearly a power of each value. So one simulation for each
    value gives its exponent, and stands for any number of draws.
    """

    def __init__(self, chain: Chain, draws: int, seed: int) -> None:
        self._chain, span = chain, chain.estuary.values.number("range_percent") / 100
        varied = fitted_parameters.for_sensitivity(chain.estuary) if span else []
        self._varied = [quantity for quantity in varied if quantity.family != "recruitment"]
        rng = np.random.default_rng(seed)
        slices = rng.permuted(np.tile(np.arange(draws) + 0.5, (len(self._varied), 1)), axis=1)
        #: [draw, quantity]: each over its present value. Draw 0 changes nothing.
        self.relative = np.vstack([np.ones(len(slices)), 1 + span * (2 * slices.T / draws - 1)])
        self.exact = not self._varied
        self._exponents = lru_cache(maxsize=CASES_KEPT)(self._measure)

    @cached_property
    def _stepped(self) -> list[Chain]:
        return [self._chain.with_value(q, (q.value or 0) * (1 + _STEP)) for q in self._varied]

    def _measure(self, case: SeasonCase) -> Floats:
        """[quantity, 2]: its exponent in total mortality, then in fishing mortality."""
        central = _mortalities(self._chain.fate(case))
        exponents = np.zeros((len(self._varied), 2))
        for n, quantity in enumerate(self._varied):
            if quantity.season in (None, case.season) and central.max() > 1e-9:
                stepped = _mortalities(self._stepped[n].fate(case))
                exponents[n] = np.log(stepped / central) / np.log1p(_STEP)
        return exponents

    def survival(self, case: SeasonCase, draws: Rows) -> Floats:
        """[2, draw]: %S/R as a fraction, then the same with fishing alone."""
        fate = self._chain.fate(case)
        survival = np.array([[fate.survival], [fate.survival_fishing_alone]])
        if not draws.any():
            return survival.repeat(len(draws), axis=1)
        drawn = survival ** np.exp(np.log(self.relative[draws]) @ self._exponents(case)).T
        return np.array([drawn[0], drawn.max(axis=0)])


def _mortalities(fate: Fate) -> Floats:
    survival = np.maximum([fate.survival, fate.survival_fishing_alone], 1e-300)
    return np.maximum(-np.log(survival), 1e-9)
