"""Weighted least squares with L-BFGS-B, and which of the fitted values the data pin down."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize

from eeldesk.core.arrays import Flags, Floats
from eeldesk.models.estuary.inputs import fitted_parameters
from eeldesk.models.estuary.inputs.fitted_parameters import Knob
from eeldesk.models.estuary.inputs.observations import Observed
from eeldesk.models.estuary.model.simulate import Simulator

_STEP = 1e-6
_ROUNDS, _ITERATIONS = 8, 60
#: A value has no effect if crossing its range moves the residuals less than this.
_NO_EFFECT = 1e-5
#: A value is not separable if the others can mimic all but this share of its effect.
_OWN_EFFECT = 0.05
_ON_BOUND = 1e-4
#: A table's scatter is measured only if the fit leaves it this many degrees of freedom.
_FEWEST_SPARE = 8


@dataclass(frozen=True)
class Solution:
    #: Each value's place between its bounds, from 0 to 1.
    position: Floats
    cost: float
    converged: bool

    @property
    def on_bound(self) -> Flags:
        return (self.position < _ON_BOUND) | (self.position > 1 - _ON_BOUND)


class Objective:
    """The sum over tables of weight × Σ(observed − modelled)² / Σobserved²."""

    def __init__(
        self,
        simulator: Simulator,
        observed: Sequence[Observed],
        varied: Sequence[Knob],
        pool: Executor,
    ) -> None:
        self.simulator, self.observed, self.varied, self._pool = simulator, observed, varied, pool
        self._seasons = np.unique(np.concatenate([each.season for each in observed])).tolist()
        self._stages = any(each.spec.name == "stages" for each in observed)
        total = sum(each.weight for each in observed)
        self._scales = [np.sqrt(o.weight / total) / np.linalg.norm(o.values) for o in observed]
        self._logged = np.array([knob.family not in ("late", "entry") for knob in varied])
        self._low = self._transformed(np.array([knob.low for knob in varied], dtype=float))
        self._span = (
            self._transformed(np.array([knob.high for knob in varied], dtype=float)) - self._low
        )

    def _transformed(self, values: Floats) -> Floats:
        return np.log(values, out=values.copy(), where=self._logged)

    def position(self, values: Floats) -> Floats:
        inside = np.clip(values, [k.low for k in self.varied], [k.high for k in self.varied])
        return (self._transformed(inside) - self._low) / self._span

    def settings(self, position: Floats) -> dict[Knob, float]:
        values = self._low + position * self._span
        return dict(
            zip(self.varied, np.exp(values, out=values, where=self._logged).tolist(), strict=True)
        )

    def modelled(
        self, position: Floats, season: int | None = None, others: Sequence[Floats] = ()
    ) -> list[Floats]:
        """By table, before any index is scaled. With ``season``, the rest comes from ``others``."""
        simulator = self.simulator.on(
            fitted_parameters.turned(self.simulator.estuary, self.settings(position))
        )
        modelled = (
            [np.empty_like(each.values) for each in self.observed]
            if season is None
            else [values.copy() for values in others]
        )
        for number in self._seasons:
            if season in (None, number):
                days = simulator.season(number, stages=self._stages)
                for each, values in zip(self.observed, modelled, strict=True):
                    values[each.season == number] = each.modelled(simulator, number, days)
        return modelled

    def residuals(self, modelled: Sequence[Floats]) -> Floats:
        parts = zip(self.observed, modelled, self._scales, strict=True)
        return np.concatenate([(o.scaled(values) - o.values) * scale for o, values, scale in parts])

    def standard_errors(self, residuals: Floats, jacobian: Floats) -> Floats | None:
        """Of the positions, by linearisation; None if no table is long enough to show its scatter.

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

    def linearised(self, position: Floats) -> tuple[Floats, Floats]:
        """The residuals, and their derivatives as [residual, value]."""
        modelled = self.modelled(position)
        residuals = self.residuals(modelled)

        def derivative(n: int) -> Floats:
            moved = position.copy()
            moved[n] += _STEP
            return (
                self.residuals(self.modelled(moved, self.varied[n].season, modelled)) - residuals
            ) / _STEP

        return residuals, np.column_stack(list(self._pool.map(derivative, range(len(position)))))


def descend(objective: Objective, position: Floats, progress: Callable[[float], None]) -> Solution:
    """L-BFGS-B in rounds, each of which first rescales the values by their present effect."""
    evaluations = 0

    def cost_and_gradient(scaled: Floats, scale: Floats) -> tuple[float, Floats]:
        nonlocal evaluations
        evaluations += 1
        progress(evaluations / (evaluations + _ITERATIONS))
        residuals, jacobian = objective.linearised(scaled / scale)
        return float(residuals @ residuals), 2 * residuals @ jacobian / scale

    for _ in range(_ROUNDS):
        residuals, jacobian = objective.linearised(position)
        scale = np.maximum(np.linalg.norm(jacobian, axis=0), 1e-2)
        found = minimize(
            cost_and_gradient,
            position * scale,
            args=(scale,),
            jac=True,
            method="L-BFGS-B",
            bounds=[(0, end) for end in scale],
            options={"maxiter": _ITERATIONS, "maxcor": 30, "ftol": 1e-11, "gtol": 2e-6},
        )
        position = np.clip(found.x / scale, 0, 1)
        if (
            converged := found.success
            or residuals @ residuals - found.fun < 1e-6 * found.fun + 1e-10
        ):
            break
    return Solution(position, float(found.fun), bool(converged))


def without_effect(jacobian: Floats) -> Flags:
    return np.linalg.norm(jacobian, axis=0) < _NO_EFFECT


def mimics(jacobian: Floats) -> dict[int, int]:
    """For each value that is not separable, the other one that does most to mimic it."""
    active = np.flatnonzero(~without_effect(jacobian))
    columns = jacobian[:, active] / np.linalg.norm(jacobian[:, active], axis=0)
    found = {}
    for n in range(len(active)):
        others = np.delete(columns, n, axis=1)
        weights = np.linalg.lstsq(others, columns[:, n], rcond=1e-5)[0]
        if np.linalg.norm(columns[:, n] - others @ weights) < _OWN_EFFECT:
            found[int(active[n])] = int(np.delete(active, n)[np.argmax(np.abs(weights))])
    return found
