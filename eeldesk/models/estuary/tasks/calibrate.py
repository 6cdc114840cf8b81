"""Calibration: the values that best reproduce the observations, and how far to trust them."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from eeldesk.core import threads
from eeldesk.core.arrays import Floats
from eeldesk.core.fitting import Estimate
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Indicator, Notice, Result
from eeldesk.core.text import T, Text
from eeldesk.models.estuary.inputs import fitted_parameters, observations
from eeldesk.models.estuary.inputs.fitted_parameters import Knob
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.kind import CALIBRATE
from eeldesk.models.estuary.model.simulate import Simulator
from eeldesk.models.estuary.outputs import fit_charts
from eeldesk.models.estuary.tasks import least_squares
from eeldesk.models.estuary.tasks.least_squares import Objective, Solution


def calibrate(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    monitor.report(0, T("Searching for the best fit"))
    estuary = prepare(inputs)
    notices = list(estuary.notices)
    observed = observations.read(inputs, estuary, notices)
    varied = [knob for knob in CALIBRATE.ticked(inputs) if isinstance(knob, Knob)]
    simulator = Simulator.of(estuary)
    with threads.pool() as pool:
        objective = Objective(simulator, observed, varied, pool)
        solution = _best(objective, inputs.values.integer("starts"), seed, monitor)
        estimates = list(_estimates(objective, solution))
    fitted = {k: e.value for k, e in zip(varied, estimates, strict=True) if e.status != "held"}
    _require_masses(objective, fitted)
    after = simulator.on(fitted_parameters.turned(estuary, fitted))
    compared = fit_charts.compare(after, observed)
    notices += [*_on_estimates(estimates), *fit_charts.notices(compared)]
    if not solution.converged:
        notices.append(
            Notice(
                text=T(
                    "The search stopped before it had finished. Apply the values and calibrate "
                    "again, or tick fewer."
                )
            )
        )
    before_percent, after_percent = 100 * simulator.survival(), 100 * after.survival()
    tangled = any(estimate.status == "not_separable" for estimate in estimates)
    return Result(
        answer=T(
            "With the fitted values, %S/R is {after:.1f}%, against {before:.1f}% with the values "
            "used before.",
            after=after_percent,
            before=before_percent,
        )
        if fitted
        else T("The observations say nothing about the values ticked."),
        indicators=(
            Indicator(
                name="settled_percent",
                label=T("%S/R with the fitted values"),
                value=after_percent,
                unit="%",
                decimals=1,
                headline=True,
            ),
            Indicator(
                name="settled_before_percent",
                label=T("%S/R before calibration"),
                value=before_percent,
                unit="%",
                decimals=1,
                headline=True,
            ),
            Indicator(
                name="error_percent",
                label=T("Typical error of the fit"),
                value=100 * solution.cost**0.5,
                unit="%",
                decimals=1,
                headline=True,
                help=T("The root mean square error, relative to the size of the observations."),
            ),
        ),
        figures=tuple(fit_charts.figures(estuary, compared)),
        tables=tuple(fit_charts.tables(estuary, compared)),
        notices=tuple(notices),
        estimates=tuple(estimates),
        changes=fitted_parameters.changes(inputs, estuary, fitted) if fitted else None,
        unreliable=T("Other values would fit the observations as well, and may give another %S/R.")
        if tangled
        else None,
        unused=estuary.unused,
    )


def _require_masses(objective: Objective, fitted: Mapping[Knob, float]) -> None:
    """Observed masses cannot be compared with recruits of unknown mass."""
    estuary = objective.simulator.estuary
    totals = sum(knob.family == "recruitment" for knob in fitted)
    if (
        not estuary.in_kg
        and totals < len(estuary.seasons)
        and any(each.in_kg for each in objective.observed)
    ):
        text = T(
            "To fit masses, each season needs a recruitment. Give a rough one, or tick it for "
            "every season and give observations for each."
        )
        raise InputError(Problem(text=text, parameter="recruitment_kg"))


def _start(objective: Objective) -> Floats:
    """The present values. An unknown recruitment starts at the level of the observations."""
    position = objective.position(
        np.array([k.high if k.value is None else k.value for k in objective.varied])
    )
    values = np.array(list(objective.settings(position).values()))
    modelled = objective.modelled(position)
    for n, knob in enumerate(objective.varied):
        for each, model in zip(objective.observed, modelled, strict=True):
            rows = each.season == knob.season
            if knob.value is None and each.in_kg and model[rows].any():
                values[n] = knob.high * each.values[rows].sum() / model[rows].sum()
    return objective.position(values)


def _best(objective: Objective, starts: int, seed: int, monitor: Monitor) -> Solution:
    random, first = np.random.default_rng(seed), _start(objective)
    best: Solution | None = None
    for number in range(starts):
        part = monitor.part(number / starts, (number + 1) / starts)
        position = (first + random.uniform(size=len(first))) / 2 if number else first
        found = least_squares.descend(
            objective, position, partial(part.report, step=T("Searching for the best fit"))
        )
        # Among fits that are as good, the one reached from the present values is kept.
        if best is None or found.cost < 0.999 * best.cost - 1e-8:
            best = found
    assert best is not None
    return best


def _interval(
    objective: Objective, position: Floats, errors: Floats | None
) -> tuple[dict[Knob, float], dict[Knob, float]]:
    """The ends of each 95% interval, kept within the bounds."""
    if errors is None:
        return {}, {}
    low, high = (np.clip(position + z * errors, 0, 1) for z in (-1.96, 1.96))
    return objective.settings(low), objective.settings(high)


def _estimates(objective: Objective, solution: Solution) -> Iterator[Estimate]:
    residuals, jacobian = objective.linearised(solution.position)
    low, high = _interval(
        objective, solution.position, objective.standard_errors(residuals, jacobian)
    )
    idle, mimics = least_squares.without_effect(jacobian), least_squares.mimics(jacobian)
    # A value may have no effect only because the search took it so far: that one is not held.
    idle &= least_squares.without_effect(objective.linearised(_start(objective))[1])
    for n, (knob, value) in enumerate(objective.settings(solution.position).items()):
        estimate = Estimate(
            name=knob.name,
            label=knob.label,
            unit=knob.unit,
            start=knob.value,
            value=float(f"{value:.5g}"),
        )
        if idle[n]:
            yield estimate.replace(
                status="held",
                value=knob.value or 0.0,
                note=T("The observations do not depend on it."),
            )
        elif n in mimics:
            yield estimate.replace(
                status="not_separable",
                note=T("Trades off against “{name}”.", name=objective.varied[mimics[n]].label),
            )
        elif solution.on_bound[n] or least_squares.without_effect(jacobian)[n]:
            yield estimate.replace(
                status="on_bound", note=T("The best fit may lie beyond the bound.")
            )
        else:
            yield estimate.replace(low=low.get(knob), high=high.get(knob))


def _on_estimates(estimates: list[Estimate]) -> Iterator[Notice]:
    def named(status: str) -> list[Text]:
        return [T("“{name}”", name=each.label) for each in estimates if each.status == status]

    if any(estimate.low is not None for estimate in estimates):
        yield Notice(
            level="note",
            text=T(
                "The intervals are approximate. They take the model to be right and the errors to "
                "be independent from day to day, so the real uncertainty is greater."
            ),
        )
    if names := named("not_separable"):
        yield Notice(
            text=T(
                "The observations cannot tell these values apart: {names}. Untick those that you "
                "know best, or add another kind of observation.",
                names=names,
            )
        )
    if names := named("on_bound"):
        yield Notice(
            text=T(
                "These values ended on a bound: {names}. Widen the bounds if that is plausible, "
                "or check the data.",
                names=names,
            )
        )
    if names := named("held"):
        yield Notice(
            text=T(
                "These values were left as they were, since the observations do not depend on "
                "them: {names}.",
                names=names,
            )
        )
