"""The search for the best parameters, and for those that the data cannot identify."""

from collections.abc import Container, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from eeldesk.core.arrays import Floats
from eeldesk.core.fitting import EstimateStatus, Fittable
from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Values
from eeldesk.core.text import T
from eeldesk.core.threads import in_parallel
from eeldesk.models.demography.inputs.fitted_parameters import SEARCHED
from eeldesk.models.demography.model.objective import Objective

_TRIES_PER_START = 10
_NEAR_BOUND = 1e-3
#: No series is trusted to leave less than this share of its variance as noise.
_LEAST_NOISE = 1e-3
#: The rise in cost, in residual variances, at which the data reject a value (χ² at 95%).
_REJECTED = 3.84


@dataclass(frozen=True)
class Fit:
    values: Values
    cost: float
    #: The residuals' derivatives, per `Searched.vague` of each free parameter.
    slopes: Floats


class Search:
    """Least squares within bounds, which are mapped to 0 and 1."""

    def __init__(self, objective: Objective, free: Sequence[Fittable], monitor: Monitor) -> None:
        self.objective, self.free, self._monitor = objective, list(free), monitor
        self._logarithmic = np.array([SEARCHED[item.name].logarithmic for item in free], bool)
        self._low = self._scaled([item.low for item in free])
        self._span = self._scaled([item.high for item in free]) - self._low
        # A tenth of the range searched is precise enough, should flow be in units other than gates.
        vague = np.array([SEARCHED[item.name].vague for item in free])
        self._vague = np.where(self._logarithmic, vague, np.maximum(vague, self._span / 10))

    def _scaled(self, numbers: Sequence[float]) -> Floats:
        return np.where(self._logarithmic, np.log(np.maximum(numbers, 1e-300)), numbers)

    def position(self, values: Values) -> Floats:
        scaled = self._scaled([values.number(item.name) for item in self.free])
        return np.clip((scaled - self._low) / self._span, 0, 1)

    def on_bound(self, values: Values) -> np.ndarray:
        return np.abs(self.position(values) - 0.5) > 0.5 - _NEAR_BOUND

    def values(self, position: Floats) -> Values:
        numbers = self._low + position * self._span
        np.exp(numbers, out=numbers, where=self._logarithmic)
        named = zip((item.name for item in self.free), numbers.tolist(), strict=True)
        return Values({**self.objective.water.values, **dict(named)})

    def _residuals(self, position: Floats, times_drawn: Floats | float) -> Floats:
        self._monitor.check()
        return self.objective.residuals(self.values(position)) * np.sqrt(times_drawn)

    def promising(
        self, count: int, rng: np.random.Generator, times_drawn: Floats | float = 1.0
    ) -> list[Floats]:
        """The best of many random positions."""
        tried = rng.random((_TRIES_PER_START * count, len(self.free)))
        costs = [np.linalg.norm(self._residuals(position, times_drawn)) for position in tried]
        return list(tried[np.argsort(costs)[:count]])

    def descend(self, start: Floats, times_drawn: Floats | float = 1.0) -> Fit:
        if not self.free:
            residuals = self._residuals(start, times_drawn)
            return Fit(
                self.values(start), float(residuals @ residuals), np.zeros((len(residuals), 0))
            )
        found = least_squares(
            self._residuals, start, bounds=(0, 1), args=(times_drawn,), ftol=1e-4, max_nfev=40
        )
        return Fit(self.values(found.x), 2 * found.cost, found.jac * self._vague / self._span)

    def distant_errors(self, fit: Fit, noise: float) -> Floats:
        """Standard errors implied by the cost far to each side, per `Searched.vague`.

        They expose a narrow dip beside a plateau, which the slopes at the best fit cannot see.
        """
        centre, errors = self.position(fit.values), []
        for step in np.diag(np.sqrt(_REJECTED) * self._vague / self._span):
            sides = [
                side for side in (centre - step, centre + step) if 0 <= min(side) <= max(side) <= 1
            ]
            costs = [np.sum(self._residuals(side, 1.0) ** 2) for side in sides]
            rise = max(min(costs, default=np.inf) - fit.cost, 1e-12)
            errors.append(np.sqrt(_REJECTED * noise / rise))
        return np.array(errors)

    def best(self, starts: Sequence[Floats], monitor: Monitor) -> Fit:
        fits = in_parallel(self.descend, starts, monitor, T("Searching for the best fit"))
        return min(fits, key=lambda fit: fit.cost)


@dataclass(frozen=True)
class Calibration:
    #: Over the parameters that were not held.
    search: Search
    values: Values
    statuses: dict[str, EstimateStatus]


def identify(
    objective: Objective, ticked: Sequence[Fittable], starts: int, seed: int, monitor: Monitor
) -> Calibration:
    """Fit, then hold the vaguest parameter at its present value and fit again, until none is vague.

    A vague parameter is not held if the data reject its present value: that would bend the others.
    """
    present, search = objective.water.values, Search(objective, ticked, monitor)
    others = search.promising(starts - 1, np.random.default_rng(seed))
    fit = search.best([search.position(present), *others], monitor.part(0, 0.5))
    statuses: dict[str, EstimateStatus] = {}
    for turn in range(len(ticked)):
        rows, columns = fit.slopes.shape
        noise = max(fit.cost, _LEAST_NOISE * len(objective.series)) / max(rows - columns, 1)
        vague = _vague(search, _standard_errors(fit.slopes, noise), statuses) or _vague(
            search, search.distant_errors(fit, noise), statuses
        )
        if not vague:
            break
        worst = max(vague, key=vague.__getitem__)
        fewer = Search(objective, [item for item in search.free if item.name != worst], monitor)
        part = monitor.part(0.5 + 0.5 * turn / len(ticked), 0.5 + 0.5 * (turn + 1) / len(ticked))
        held = fewer.best([fewer.position(fit.values), fewer.position(present)], part)
        if held.cost - fit.cost < _REJECTED * noise or rows <= columns:
            search, fit, statuses[worst] = fewer, held, "held"
        else:
            statuses[worst] = "not_separable"
    for item, on_bound in zip(search.free, search.on_bound(fit.values), strict=True):
        statuses[item.name] = "on_bound" if on_bound else statuses.get(item.name, "fitted")
    return Calibration(search, _rounded(fit.values, search.free), statuses)


def resample(calibration: Calibration, count: int, seed: int, monitor: Monitor) -> list[Values]:
    """Bootstrap fits. Each has its own stream of random numbers, so threads change nothing."""
    search = calibration.search

    def refit(number: int) -> Values:
        rng = np.random.default_rng((seed, number))
        times_drawn = search.objective.resampled(rng)
        starts = [search.position(calibration.values), *search.promising(1, rng, times_drawn)]
        fits = [search.descend(start, times_drawn) for start in starts]
        return _rounded(min(fits, key=lambda fit: fit.cost).values, search.free)

    return in_parallel(refit, range(1, count + 1), monitor, T("Fitting the bootstrap draws"))


def _rounded(values: Values, free: Sequence[Fittable]) -> Values:
    """To five digits, which a form can show in full."""
    return Values({**values, **{item.name: float(f"{values[item.name]:.5g}") for item in free}})


def _vague(search: Search, errors: Floats, settled: Container[str]) -> dict[str, float]:
    named = zip((item.name for item in search.free), errors.tolist(), strict=True)
    return {name: error for name, error in named if error > 1 and name not in settled}


def _standard_errors(slopes: Floats, noise: float) -> Floats:
    """Linearised. The small ridge makes that of a parameter without effect huge, not infinite."""
    _, strengths, directions = np.linalg.svd(np.linalg.qr(slopes / np.sqrt(noise), mode="r"))
    information = np.zeros(slopes.shape[1])
    information[: len(strengths)] = strengths**2
    return np.sqrt((directions.T**2 / (information + 1e-12)).sum(axis=1))
