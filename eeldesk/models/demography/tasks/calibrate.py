"""The tasks that fit the simulation to catches: calibration and its bootstrap."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from eeldesk.core.fitting import Changes, Estimate, EstimateStatus
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Values
from eeldesk.core.problems import InputError
from eeldesk.core.result import Indicator, Notice, Result
from eeldesk.core.standing import Standing
from eeldesk.core.table import Origin, Table
from eeldesk.core.text import T, Text
from eeldesk.models import registry
from eeldesk.models.demography.inputs.fitted_parameters import LEVEL, PARAMETERS, distrust
from eeldesk.models.demography.model.objective import Objective
from eeldesk.models.demography.outputs import fit_charts, notices
from eeldesk.models.demography.tasks.assessment import interval
from eeldesk.models.demography.tasks.run import run
from eeldesk.models.demography.tasks.search import Calibration, identify, resample

#: The unexplained share of a series' variance from which its fit is called poor.
_POOR = 0.5
_FEW_PERIODS = 20
_DOUBTS: dict[EstimateStatus, Text] = {
    "held": T("These data cannot identify it, so it keeps its present value."),
    "on_bound": T("The search stopped at a bound, so the bound set this value, not the data."),
    "not_separable": T("The data rule out its present value, but do not pin down a new one."),
}


def calibrate(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    inputs = _without_draws(inputs)
    calibration = _calibrated(inputs, seed, monitor)
    result, water = _described(calibration, []), calibration.search.objective.water
    return result.with_notices(notices.about_inputs(_applied(inputs, calibration), water))


def bootstrap(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    inputs = _without_draws(inputs)
    calibration = _calibrated(inputs, seed, monitor.part(0, 0.05))
    names = [item.name for item in calibration.search.free]
    if not names:
        raise InputError(
            T("These data identify none of the ticked parameters: nothing can be drawn.")
        )
    draws = resample(calibration, inputs.values.integer("samples"), seed, monitor.part(0.05, 0.9))
    fit = _described(calibration, draws)
    table = Table.of(
        Origin(standing="fitted", note=T("Bootstrap with seed {seed}", seed=seed)),
        draw=range(len(draws) + 1),
        **{name: [values[name] for values in (calibration.values, *draws)] for name in names},
        unexplained_percent=[fit.indicator("unexplained_percent").value] + [None] * len(draws),
    )
    applied = replace(_applied(inputs, calibration), tables={**inputs.tables, "draws": table})
    state = run(applied, seed, monitor.part(0.9, 1))
    return fit.replace(
        answer=T("{state} {fit}", state=state.answer, fit=fit.answer),
        indicators=(*state.indicators, *(each.replace(headline=False) for each in fit.indicators)),
        figures=(*state.figures[:2], *fit.figures, *state.figures[2:]),
        tables=(*state.tables, *fit.tables),
        notices=(*fit.notices, *_about_draws(calibration, draws), *state.notices),
        changes=Changes(values={n: calibration.values[n] for n in names}, tables={"draws": table}),
    )


def _without_draws(inputs: Inputs) -> Inputs:
    return replace(inputs, tables={n: table for n, table in inputs.tables.items() if n != "draws"})


def _applied(inputs: Inputs, calibration: Calibration) -> Inputs:
    fitted: dict[str, Standing] = {item.name: "fitted" for item in calibration.search.free}
    return replace(inputs, values=calibration.values, standings={**inputs.standings, **fitted})


def _calibrated(inputs: Inputs, seed: int, monitor: Monitor) -> Calibration:
    ticked = registry.kind("demography").task("calibrate").ticked(inputs)
    if not ticked:
        raise InputError(T("Tick at least one parameter to fit."))
    return identify(Objective(inputs), ticked, inputs.values.integer("starts"), seed, monitor)


def _described(calibration: Calibration, draws: Sequence[Values]) -> Result:
    objective, fitted, free = (
        calibration.search.objective,
        calibration.values,
        calibration.search.free,
    )
    before, after = (objective.unexplained(values) for values in (objective.water.values, fitted))
    answer = T(
        "Parameters fitted: {n} of {ticked}. The model leaves {after:,.0f}% of the variance of the "
        "catches unexplained, against {before:,.0f}% before.",
        n=len(free),
        ticked=len(calibration.statuses),
        after=100 * after.mean(),
        before=100 * before.mean(),
    )
    return Result(
        answer=answer,
        indicators=(
            Indicator(
                name="unexplained_percent",
                label=T("Variance unexplained"),
                value=100 * after.mean(),
                unit="%",
                decimals=0,
                headline=True,
                help=T("0% unexplained is a perfect fit; 100% is no better than the series’ mean."),
            ),
            Indicator(
                name="cost",
                label=T("Summed unexplained variance"),
                value=after.sum(),
                decimals=3,
                help=T("What the calibration makes as small as it can."),
            ),
        ),
        estimates=tuple(
            _estimate(name, calibration, draws)
            for name in PARAMETERS
            if name in calibration.statuses
        ),
        changes=Changes(values={item.name: fitted[item.name] for item in free}) if free else None,
        figures=fit_charts.figures(objective, [fitted, *draws]),
        tables=fit_charts.tables(objective, fitted),
        notices=(*_about_fit(calibration, after), *objective.observations.notices),
        unreliable=distrust(100 * after.mean()),
    )


def _estimate(name: str, calibration: Calibration, draws: Sequence[Values]) -> Estimate:
    status = calibration.statuses[name]
    ensemble = np.array([v.number(name) for v in (calibration.values, *draws)])
    spread = {"median": np.median(ensemble[1:]), **interval(ensemble)} if draws else {}
    return Estimate(
        name=name,
        label=PARAMETERS[name].label,
        unit=PARAMETERS[name].unit,
        start=calibration.search.objective.water.values.number(name),
        value=ensemble[0],
        level=LEVEL,
        status=status,
        note=_DOUBTS.get(status, ""),
        **({} if status == "held" else spread),
    )


def _about_fit(calibration: Calibration, unexplained: np.ndarray) -> Iterator[Notice]:
    def having(*statuses: EstimateStatus) -> list[Text]:
        return [p.label for n, p in PARAMETERS.items() if calibration.statuses.get(n) in statuses]

    if held := having("held"):
        text = T(
            "These data cannot identify: {names}. They are held at their present values, which "
            "are not estimates, and the fitted values depend on them.",
            names=held,
        )
        yield Notice(text=text)
    if doubtful := having("on_bound", "not_separable"):
        text = T(
            "The data do not pin down: {names}. Check the bounds, the area and the net-days "
            "before you apply these values.",
            names=doubtful,
        )
        yield Notice(text=text)
    for each, share in zip(calibration.search.objective.series, unexplained, strict=True):
        if share > _POOR:
            text = T(
                "The model follows “{name}” poorly: it leaves {percent:,.0f}% unexplained.",
                name=each.quantity.label,
                percent=100 * share,
            )
            yield Notice(text=text, table=each.quantity.table)


def _about_draws(calibration: Calibration, draws: Sequence[Values]) -> Iterator[Notice]:
    search = calibration.search
    periods = len({period for each in search.objective.series for period in each.periods})
    if periods < _FEW_PERIODS:
        yield Notice(
            text=T("With only {n} periods to draw from, the intervals are rough.", n=periods)
        )
    bounded = np.mean([search.on_bound(values) for values in draws], axis=0) > (1 - LEVEL / 100) / 2
    if cut := [item.label for item, is_cut in zip(search.free, bounded, strict=True) if is_cut]:
        text = T("A bound of the search cuts short the interval of: {names}.", names=cut)
        yield Notice(text=text)
