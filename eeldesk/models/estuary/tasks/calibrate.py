"""Calibration: the values that best reproduce the observations, and how far to trust them."""

from collections.abc import Iterator, Mapping

from eeldesk.core.builders import indicator, note
from eeldesk.core.calibration import Calibration, Search, Unknown, identify
from eeldesk.core.fitting import Estimate, with_choices
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice, Result
from eeldesk.core.text import T
from eeldesk.models.estuary.inputs import fitted_parameters, observations
from eeldesk.models.estuary.inputs.fitted_parameters import Adjustable
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.inputs.simulator import Simulator
from eeldesk.models.estuary.outputs import fit_charts
from eeldesk.models.estuary.tasks.least_squares import Objective


def calibrate(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    monitor.report(0, T("Searching for the best fit"))
    estuary = prepare(inputs)
    notices = list(estuary.notices)
    observed = observations.read(inputs, estuary, notices)
    offered = with_choices(fitted_parameters.fittable(inputs), inputs.fit)
    varied = [each for each in offered if each.ticked and isinstance(each, Adjustable)]
    simulator = Simulator.of(estuary)
    objective = Objective(simulator, observed, varied)
    search = Search(objective.residuals, [_unknown(item) for item in varied], monitor)
    found = identify(search, _start(objective), inputs.values.integer("starts"), seed, monitor)
    estimates, fitted = list(_estimates(objective, found)), objective.settings(found.fit.values)
    _require_masses(objective, fitted)
    after = simulator.on(fitted_parameters.adjusted(estuary, fitted))
    compared = fit_charts.compare(after, observed)
    notices += [*_on_intervals(estimates), *found.notices(), *fit_charts.notices(compared)]
    before_percent, after_percent = 100 * simulator.survival(), 100 * after.survival()
    return Result(
        answer=T(
            "With the calibrated values, estuary survival is {after:.1f}%. It was {before:.1f}% "
            "with the values used before.",
            after=after_percent,
            before=before_percent,
        )
        if fitted
        else T("None of the ticked values can be estimated from these data."),
        indicators=(
            indicator(
                "settled_percent",
                T("Estuary survival after calibration"),
                after_percent,
                "%",
                1,
                headline=True,
            ),
            indicator(
                "settled_before_percent",
                T("Estuary survival before calibration"),
                before_percent,
                "%",
                1,
                headline=True,
            ),
            indicator(
                "error_percent",
                T("Usual gap between model and observations"),
                100 * found.fit.cost**0.5,
                "%",
                1,
                headline=True,
                help=T("As a share of the size of the observations."),
            ),
        ),
        figures=tuple(fit_charts.figures(estuary, compared)),
        tables=tuple(fit_charts.tables(estuary, compared)),
        notices=tuple(notices),
        estimates=tuple(estimates),
        changes=fitted_parameters.changes(inputs, estuary, fitted) if fitted else None,
        unreliable=found.unreliable(objective.unexplained_percent(found.fit.values)),
        unused=estuary.unused,
    )


def _require_masses(objective: Objective, fitted: Mapping[Adjustable, float]) -> None:
    """Refuses to compare observed masses with recruits whose mass is unknown."""
    estuary = objective.simulator.estuary
    totals = sum(quantity.family == "recruitment" for quantity in fitted)
    if (
        not estuary.in_kg
        and totals < len(estuary.seasons)
        and any(each.in_kg for each in objective.observed)
    ):
        text = T(
            "To compare the model with observed kilograms, each season needs a recruitment. Enter "
            "a rough one, or tick it for every season and enter observations for each."
        )
        raise InputError(Problem(text=text, parameter="recruitment_kg"))


def _unknown(item: Adjustable) -> Unknown:
    """A share counts as not identified when its 95% interval spans 25 points to each side."""
    return Unknown(item, False, 25 / 1.96) if item.family in ("late", "entry") else Unknown(item)


def _start(objective: Objective) -> dict[str, float]:
    """The present values. An unknown recruitment starts at the level of the observations."""
    values = {n: k.high if k.value is None else k.value for n, k in objective.varied.items()}
    modelled = objective.modelled(values)
    for name, item in objective.varied.items():
        for each, model in zip(objective.observed, modelled, strict=True):
            rows = each.season == item.season
            if item.value is None and each.in_kg and model[rows].any():
                values[name] = item.high * each.values[rows].sum() / model[rows].sum()
    return values


def _estimates(objective: Objective, found: Calibration) -> Iterator[Estimate]:
    """With a 95% interval, kept within the bounds, for each value that the data identify."""
    search, fit = found.search, found.fit
    errors = objective.standard_errors(fit.residuals, fit.slopes) if fit.values else None
    for estimate in found.estimates:
        if errors is None or estimate.status != "fitted":
            yield estimate
            continue
        ends = (search.position(fit.values) + z * errors * search.vague for z in (-1.96, 1.96))
        low, high = (search.values(end)[estimate.name] for end in ends)
        yield estimate.replace(low=low, high=high)


def _on_intervals(estimates: list[Estimate]) -> Iterator[Notice]:
    if any(estimate.low is not None for estimate in estimates):
        yield note(
            T(
                "The real uncertainty is greater than these intervals, which do not cover a "
                "mistake in the model or an error that lasts for days."
            )
        )
