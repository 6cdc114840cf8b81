"""Bounded least squares, and the rules that say which of its values the data support."""

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.arrays import Flags, Floats
from eeldesk.core.fitting import Estimate, EstimateStatus, Fittable
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Notice
from eeldesk.core.text import Label, T, Text
from eeldesk.core.threads import in_parallel

_TRIES_PER_START, _MOST_STEPS = 10, 100
#: The share of its range within which a value is on a bound.
_NEAR_BOUND = 1e-3
#: The noise is taken to be at least this share of the data's sum of squares, so that a near-perfect
#: fit does not give falsely narrow errors.
_LEAST_NOISE = 1e-3
#: The rise in cost, in residual variances, at which the data reject a value (χ² at 95%).
_REJECTED = 3.84
#: A value is not separable if less than this share of its effect is its own, the rest being
#: reproduced by changes in the other values.
_OWN_EFFECT = 0.05
#: Slopes below this are rounding errors.
_NO_EFFECT = 1e-6
FACTOR_OF_THREE = float(np.log(3)) / 1.96

#: By status: the note beside a value, and the notice that names all such values.
_DOUBTS: dict[EstimateStatus, tuple[Text, Callable[[list[Text]], Text]]] = {
    "not_separable": (
        T("Other values would fit the data as well."),
        lambda names: T(
            "The data are not enough to estimate: {names}. Untick those that you know best, or "
            "add another kind of observation.",
            names=names,
        ),
    ),
    "on_bound": (
        T("This value stopped at the edge of the range allowed, so the data did not set it."),
        lambda names: T(
            "These values stopped at the edge of the range allowed: {names}. Widen the range if "
            "that is plausible, or check the data.",
            names=names,
        ),
    ),
    "held": (
        T("These data say too little about it, so it keeps its present value."),
        lambda names: T(
            "These data say too little about: {names}. They keep their present values, and the "
            "fitted values depend on them.",
            names=names,
        ),
    ),
}


@dataclass(frozen=True)
class Unknown:
    item: Fittable
    logarithmic: bool = True
    #: The standard error, on the scale of the search, above which the value counts as not
    #: identified by the data.
    vague: float = FACTOR_OF_THREE


@dataclass(frozen=True)
class Fit:
    values: dict[str, float]
    residuals: Floats
    #: The derivatives of the residuals, with each free value measured in units of its
    #: `Unknown.vague`.
    slopes: Floats
    converged: bool = True

    @property
    def cost(self) -> float:
        return float(self.residuals @ self.residuals)


class Search:
    """Least squares over positions: each value's place between its bounds, from 0 to 1.

    ``residuals`` is given the free values by name, and keeps the others at their present values.
    """

    def __init__(
        self,
        residuals: Callable[[dict[str, float]], Floats],
        free: Sequence[Unknown],
        monitor: Monitor,
    ) -> None:
        self._function, self._unknowns, self._monitor = residuals, free, monitor
        self.free = [each.item for each in free]
        self._logarithmic = np.array([each.logarithmic for each in free], bool)
        self._low = self._scaled([item.low for item in self.free])
        self._span = self._scaled([item.high for item in self.free]) - self._low
        #: Each `Unknown.vague` as a share of the distance between the value's bounds.
        self.vague = np.array([each.vague for each in free]) / self._span

    def without(self, name: str) -> "Search":
        kept = [each for each in self._unknowns if each.item.name != name]
        return Search(self._function, kept, self._monitor)

    def _scaled(self, numbers: Sequence[float]) -> Floats:
        return np.where(self._logarithmic, np.log(np.maximum(numbers, 1e-300)), numbers)

    def position(self, values: Mapping[str, float]) -> Floats:
        scaled = self._scaled([values[item.name] for item in self.free])
        return np.clip((scaled - self._low) / self._span, 0, 1)

    def values(self, position: Floats) -> dict[str, float]:
        numbers = self._low + np.clip(position, 0, 1) * self._span
        np.exp(numbers, out=numbers, where=self._logarithmic)
        return dict(zip((item.name for item in self.free), numbers.tolist(), strict=True))

    def on_bound(self, values: Mapping[str, float]) -> Flags:
        return np.abs(self.position(values) - 0.5) > 0.5 - _NEAR_BOUND

    def _residuals(self, position: Floats, weights: Floats | float = 1.0) -> Floats:
        self._monitor.check()
        return self._function(self.values(position)) * np.sqrt(weights)

    def _cost(self, position: Floats, weights: Floats | float = 1.0) -> float:
        return float(np.sum(self._residuals(position, weights) ** 2))

    def promising(
        self, count: int, rng: np.random.Generator, weights: Floats | float = 1.0
    ) -> list[Floats]:
        """The random positions with the lowest cost, to start descents from."""
        tried = rng.random((_TRIES_PER_START * count, len(self.free)))
        return sorted(tried, key=partial(self._cost, weights=weights))[:count]

    def descend(self, start: Floats, weights: Floats | float = 1.0) -> Fit:
        """The local optimum near ``start``, to five digits so that a form can show it in full."""
        from scipy.optimize import least_squares

        if not self.free:
            residuals = self._residuals(start, weights)
            return Fit({}, residuals, np.zeros((len(residuals), 0)))
        found = least_squares(
            partial(self._residuals, weights=weights),
            np.clip(start, 0.01, 0.99),  # From a bound, the first steps are too short to go on.
            bounds=(0, 1),
            ftol=1e-4,
            max_nfev=_MOST_STEPS,
        )
        # The method nears a bound without ever reaching it.
        ends = np.where(self.on_bound(self.values(found.x)), found.x.round(), found.x)
        at_ends = (ends != found.x).any() and self._cost(ends, weights) <= 2 * found.cost
        values = self.values(ends if at_ends else found.x)
        rounded = {name: float(f"{value:.5g}") for name, value in values.items()}
        return Fit(rounded, found.fun, found.jac * self.vague, bool(found.success))

    def fits(self, starts: Sequence[Floats], monitor: Monitor) -> list[Fit]:
        return in_parallel(self.descend, starts, monitor, T("Searching for the best fit"))

    def best(self, starts: Sequence[Floats], monitor: Monitor) -> Fit:
        return _best(self.fits(starts, monitor))

    def rivalled(self, fit: Fit, others: Sequence[Fit], noise: float) -> Flags:
        """The values that differ greatly in another local optimum that fits the data about as well.

        ``others`` may have varied values that are now held, so each is fitted again without them.
        """
        centre, found = self.position(fit.values), np.zeros(len(self.free), bool)

        def far(other: Fit) -> Flags:
            apart = np.abs(self.position(other.values) - centre) > np.sqrt(_REJECTED) * self.vague
            return apart & (other.cost - fit.cost < _REJECTED * noise)

        for other in others:
            if (far(other) & ~found).any():
                found |= far(self.descend(self.position(other.values)))
        return found

    def distant_errors(self, fit: Fit, noise: float) -> Floats:
        """Standard errors, in units of `Unknown.vague`, from the cost far to each side of the fit.

        The slopes at the optimum would miss a narrow minimum that lies beside a plateau.
        """
        centre, errors = self.position(fit.values), []
        for step in np.diag(np.sqrt(_REJECTED) * self.vague):
            sides = [s for s in (centre - step, centre + step) if 0 <= min(s) <= max(s) <= 1]
            rise = max(min(map(self._cost, sides), default=np.inf) - fit.cost, 1e-12)
            errors.append(np.sqrt(_REJECTED * noise / rise))
        return np.array(errors)


@dataclass(frozen=True)
class Calibration:
    #: The search over the values that were not held fixed.
    search: Search
    fit: Fit
    #: The estimate of every ticked value, without intervals.
    estimates: tuple[Estimate, ...]

    def _named(self, status: EstimateStatus) -> list[Text]:
        return [T("“{name}”", name=each.label) for each in self.estimates if each.status == status]

    def notices(self) -> Iterator[Notice]:
        for status, (_, about) in _DOUBTS.items():
            if names := self._named(status):
                yield Notice(text=about(names))

    def unreliable(self, unexplained_percent: ArrayLike) -> Label | None:
        """Why the fit must not be trusted, if so.

        A value on a lower bound of zero is no reason, since its true value may be zero.
        """
        if poor := distrust(unexplained_percent):
            return poor
        if not self.fit.converged:
            return T(
                "The search stopped before it had finished. Apply the values and calibrate "
                "again, or tick fewer."
            )
        if self._named("not_separable"):
            return T("Other values would fit the data as well, and may give another result.")
        ends = self.search.position(self.fit.values)
        for item, end in zip(self.search.free, ends, strict=True):
            is_nil = end < 0.5 and item.low == item.minimum == 0
            if min(end, 1 - end) < _NEAR_BOUND and not is_nil:
                return T(
                    "“{name}” stopped at the edge of the range allowed, so the data did not set "
                    "it.",
                    name=item.label,
                )
        return None


def distrust(unexplained_percent: ArrayLike) -> Text | None:
    """Why a calibration that leaves so much variance unexplained must not be trusted, if so."""
    if np.any(np.greater_equal(unexplained_percent, 100)):
        return T(
            "The calibrated model follows the observations no better than a flat line at their "
            "average would."
        )
    return None


def identify(
    search: Search,
    present: Mapping[str, float],
    starts: int,
    seed: int,
    monitor: Monitor,
    total: float = 1.0,
) -> Calibration:
    """Fit, hold the least identified value at its present one, and repeat until all are identified.

    A poorly identified value stays free if the data reject its present value, or if it has a real
    effect that other values can reproduce: holding it would bias the others. ``total`` is the cost
    of a model that explains nothing.
    """
    ticked, others = search.free, search.promising(starts - 1, np.random.default_rng(seed))
    fits = search.fits([search.position(present), *others], monitor.part(0, 0.5))
    fit = _best(fits)
    statuses: dict[str, EstimateStatus] = {}
    for turn in range(len(ticked)):
        noise = _noise(fit, total)
        effects = np.linalg.norm(fit.slopes, axis=0)
        tangled = _collinear(fit.slopes) & (effects**2 > _REJECTED * noise)
        errors = np.where(tangled, 0, _standard_errors(fit.slopes, noise))
        item = _vaguest(search, errors, statuses) or _vaguest(
            search, search.distant_errors(fit, noise), statuses
        )
        if item is None:
            break
        fewer = search.without(item.name)
        part = monitor.part(0.5 + 0.5 * turn / len(ticked), 0.5 + 0.5 * (turn + 1) / len(ticked))
        held = fewer.best([fewer.position(fit.values), fewer.position(present)], part)
        can_stay = item.value is not None or effects[search.free.index(item)] < _NO_EFFECT
        if can_stay and held.cost - fit.cost < _REJECTED * noise:
            search, fit, statuses[item.name] = fewer, held, "held"
        else:
            statuses[item.name] = "not_separable"
    unsure = _collinear(fit.slopes) | search.rivalled(fit, fits, _noise(fit, total))
    flags = zip(search.free, unsure, search.on_bound(fit.values), strict=True)
    for item, collinear, on_bound in flags:
        if collinear or on_bound:
            statuses.setdefault(item.name, "not_separable" if collinear else "on_bound")
    return Calibration(search, fit, tuple(_estimate(item, fit, statuses) for item in ticked))


def _best(fits: Sequence[Fit]) -> Fit:
    """The fit with the lowest cost. Among fits that are equally good, the first wins."""
    least = min(fit.cost for fit in fits)
    return next(fit for fit in fits if fit.cost <= 1.0001 * least + 1e-10)


def _noise(fit: Fit, total: float) -> float:
    rows, columns = fit.slopes.shape
    return max(fit.cost, _LEAST_NOISE * total) / max(rows - columns, 1)


def _estimate(item: Fittable, fit: Fit, statuses: Mapping[str, EstimateStatus]) -> Estimate:
    status = statuses.get(item.name, "fitted")
    return Estimate(
        name=item.name,
        label=item.label,
        unit=item.unit,
        start=item.value,
        value=fit.values.get(item.name, item.value or 0.0),
        status=status,
        note=_DOUBTS[status][0] if status in _DOUBTS else "",
    )


def _vaguest(search: Search, errors: Floats, settled: Container[str]) -> Fittable | None:
    ranked = (search.free[n] for n in np.argsort(-errors, kind="stable") if errors[n] > 1)
    return next((item for item in ranked if item.name not in settled), None)


def _standard_errors(slopes: Floats, noise: float) -> Floats:
    """Linearised standard errors.

    A small ridge keeps the error finite, though huge, for a value that has no effect.
    """
    _, strengths, directions = np.linalg.svd(np.linalg.qr(slopes / np.sqrt(noise), mode="r"))
    information = np.zeros(slopes.shape[1])
    information[: len(strengths)] = strengths**2
    return np.sqrt((directions.T**2 / (information + 1e-12)).sum(axis=1))


def _collinear(slopes: Floats) -> Flags:
    """Which values have an effect that the other values can nearly reproduce.

    Once a column of slopes has length 1, its standard error is one over the share of its effect
    that is its own.
    """
    effects = np.linalg.norm(slopes, axis=0)
    collinear = effects >= _NO_EFFECT
    if collinear.any():
        errors = _standard_errors(slopes[:, collinear] / effects[collinear], 1.0)
        collinear[collinear.copy()] = errors > 1 / _OWN_EFFECT
    return collinear
