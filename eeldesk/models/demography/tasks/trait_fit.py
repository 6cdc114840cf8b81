"""What the fits to measured eels have in common."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import least_squares

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Chart
from eeldesk.core.fitting import Estimate
from eeldesk.core.parameters import Values
from eeldesk.core.result import Notice
from eeldesk.core.text import T, Text
from eeldesk.models import registry

_MOST_POINTS = 2000


class Unsupported(Exception):
    """The data cannot support a fit."""

    def __init__(self, reason: Text) -> None:
        self.reason = reason


@dataclass
class TraitFit:
    estimates: list[Estimate]
    chart: Chart
    notices: list[Notice] = field(default_factory=list)


def estimate(name: str, present: Values, value: float, log_error: float | None = None) -> Estimate:
    """With a 95% interval from the standard error of its logarithm."""
    parameter = registry.kind("demography").parameter(name)
    value = float(f"{value:.5g}")
    if fault := parameter.fault(value):
        reason = T(
            "The fit gives “{name}” an impossible value. {fault}", name=parameter.label, fault=fault
        )
        raise Unsupported(reason)
    factor = float(np.exp(1.96 * log_error)) if log_error is not None and log_error < 5 else None
    return Estimate(
        name=name,
        label=parameter.label,
        unit=parameter.unit,
        start=present.number(name),
        value=value,
        low=factor and value / factor,
        high=factor and value * factor,
    )


def with_estimates(values: Values, estimates: list[Estimate]) -> Values:
    return Values({**values, **{each.name: each.value for each in estimates}})


def bounded_fit(
    residuals: Callable[[Values], Floats],
    present: Values,
    bounds: Mapping[str, tuple[float, float]],
) -> tuple[list[Estimate], float]:
    """Least squares on the logarithms of some parameters, and the residuals' variance."""
    low, high = np.log(list(bounds.values())).T

    def at(logarithms: Floats) -> Floats:
        return residuals(Values({**present, **dict(zip(bounds, np.exp(logarithms), strict=True))}))

    starts = (
        np.clip(np.log([present.number(name) for name in bounds]), low, high),
        (low + high) / 2,
    )
    found = min((least_squares(at, x, bounds=(low, high)) for x in starts), key=lambda f: f.cost)
    variance = 2 * found.cost / (len(found.fun) - len(bounds))
    information = found.jac.T @ found.jac + 1e-10 * np.eye(len(bounds))
    errors = np.sqrt(np.abs(np.diag(np.linalg.inv(information))) * variance)
    on_bound = np.minimum(found.x - low, high - found.x) < 1e-3
    return [
        estimate(name, present, value).replace(status="on_bound")
        if is_on_bound
        else estimate(name, present, value, error)
        for name, value, error, is_on_bound in zip(
            bounds, np.exp(found.x), errors, on_bound, strict=True
        )
    ], variance


def thinned(count: int) -> slice:
    """The positions of an evenly spaced subset of the points, small enough to draw."""
    return slice(None, None, -(-count // _MOST_POINTS) or 1)
