"""The estuary's residuals, and the standard errors that they imply."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.models.estuary.inputs import fitted_parameters
from eeldesk.models.estuary.inputs.fitted_parameters import Adjustable
from eeldesk.models.estuary.inputs.observations import Observed
from eeldesk.models.estuary.inputs.simulator import Simulator

#: A table's scatter is measured only if the fit leaves it this many degrees of freedom.
_FEWEST_SPARE = 8


class Objective:
    """The sum over tables of weight × Σ(observed − modelled)² / Σobserved²."""

    def __init__(
        self, simulator: Simulator, observed: Sequence[Observed], varied: Sequence[Adjustable]
    ) -> None:
        self.simulator, self.observed = simulator, observed
        self.varied = {item.name: item for item in varied}
        self._seasons = np.unique(np.concatenate([each.season for each in observed])).tolist()
        self._stages = any(each.spec.name == "stages" for each in observed)
        total = sum(each.weight for each in observed)
        self._scales = [np.sqrt(o.weight / total) / np.linalg.norm(o.values) for o in observed]
        # Changing one season's value leaves the other seasons as they were.
        self._season = lru_cache(16 * len(self._seasons))(self._simulated)

    def settings(self, values: Mapping[str, float]) -> dict[Adjustable, float]:
        return {self.varied[name]: value for name, value in values.items()}

    def _simulated(self, number: int, values: tuple[tuple[str, float], ...]) -> list[Floats]:
        estuary = fitted_parameters.adjusted(self.simulator.estuary, self.settings(dict(values)))
        simulator = self.simulator.on(estuary)
        days = simulator.season(number, stages=self._stages)
        return [each.modelled(simulator, number, days) for each in self.observed]

    def modelled(self, values: Mapping[str, float]) -> list[Floats]:
        """By table, before any index is scaled."""
        modelled = [np.empty_like(each.values) for each in self.observed]
        for number in self._seasons:
            own = tuple(v for v in values.items() if self.varied[v[0]].season in (None, number))
            parts = zip(self.observed, modelled, self._season(number, own), strict=True)
            for each, whole, part in parts:
                whole[each.season == number] = part
        return modelled

    def residuals(self, values: Mapping[str, float]) -> Floats:
        parts = zip(self.observed, self.modelled(values), self._scales, strict=True)
        return np.concatenate([(o.scaled(model) - o.values) * scale for o, model, scale in parts])

    def unexplained_percent(self, values: Mapping[str, float]) -> float:
        """The unexplained variance: a weighted mean over the tables long enough to show it."""
        shares = [
            (np.mean((o.scaled(model) - o.values) ** 2) / o.values.var(), o.weight)
            for o, model in zip(self.observed, self.modelled(values), strict=True)
            if len(o.values) >= _FEWEST_SPARE and np.ptp(o.values)
        ]
        return 100 * sum(s * w for s, w in shares) / sum(w for _, w in shares) if shares else 0.0

    def standard_errors(self, residuals: Floats, jacobian: Floats) -> Floats | None:
        """By linearisation; None if no table is long enough to show its scatter.

        Errors are taken as independent, and proportional to the fitted values within a table.
        A short table is given the largest scatter of the others.
        """
        solver = np.linalg.pinv(jacobian, rcond=1e-7)
        spare = 1 - (jacobian * solver.T).sum(axis=1)
        pairs = zip(self.observed, self._scales, strict=True)
        squares = (residuals + np.concatenate([o.values * scale for o, scale in pairs])) ** 2
        table = np.repeat(np.arange(len(self.observed)), [len(o.values) for o in self.observed])
        expected = np.bincount(table, squares * spare)
        measured = (np.bincount(table, spare) >= _FEWEST_SPARE) & (expected > 0)
        if not measured.any():
            return None
        scatter = np.bincount(table, residuals**2) / np.where(measured, expected, 1)
        scatter[~measured] = scatter[measured].max()
        return np.sqrt(solver**2 @ (scatter[table] * squares))
