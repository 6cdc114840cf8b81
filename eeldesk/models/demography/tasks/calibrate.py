"""The tasks that fit the simulation to catches: calibration and its bootstrap."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from eeldesk.core.builders import indicator, warning
from eeldesk.core.calibration import Calibration
from eeldesk.core.fitting import Changes, Estimate, with_choices
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Values
from eeldesk.core.problems import InputError
from eeldesk.core.result import Notice, Result
from eeldesk.core.standing import Standing
from eeldesk.core.table import Origin, Table
from eeldesk.core.text import T
from eeldesk.core.verdict import withheld
from eeldesk.models.demography.inputs.fitted_parameters import LEVEL, fittable
from eeldesk.models.demography.inputs.objective import Objective
from eeldesk.models.demography.outputs import fit_charts, notices
from eeldesk.models.demography.records import interval
from eeldesk.models.demography.tasks.run import run
from eeldesk.models.demography.tasks.search import completed, identify, resample

#: The unexplained share of a series' variance from which its fit is called poor.
_POOR = 0.5
_FEW_PERIODS = 20
_Draws = Sequence[dict[str, float]]


def calibrate(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    inputs = _without_draws(inputs)
    objective, calibration = _calibrated(inputs, seed, monitor)
    about = notices.about_inputs(_applied(inputs, calibration), objective.water)
    return _described(objective, calibration, []).with_notices(about)


def bootstrap(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    inputs = _without_draws(inputs)
    objective, calibration = _calibrated(inputs, seed, monitor.part(0, 0.05))
    names = [item.name for item in calibration.search.free]
    if not names:
        raise InputError(
            T(
                "Your catches say nothing about any of the ticked values, so no margin of error "
                "can be worked out."
            )
        )
    samples = inputs.values.integer("samples")
    draws = resample(objective, calibration, samples, seed, monitor.part(0.05, 0.9))
    fit = _described(objective, calibration, draws)
    table = Table.of(
        Origin(standing="fitted", note=T("Worked out by “Margins of error”")),
        draw=range(len(draws) + 1),
        **{name: [values[name] for values in (calibration.fit.values, *draws)] for name in names},
        unexplained_percent=[fit.indicator("unexplained_percent").value] + [None] * len(draws),
    )
    applied = replace(_applied(inputs, calibration), tables={**inputs.tables, "draws": table})
    state = run(applied, seed, monitor.part(0.9, 1))
    return fit.replace(
        answer=T("{state} {fit}", state=state.answer, fit=fit.answer),
        headline=state.headline,
        verdict=withheld(fit.unreliable) if fit.unreliable else state.verdict,
        mortality_verdict=withheld(fit.unreliable) if fit.unreliable else state.mortality_verdict,
        indicators=(*state.indicators, *(each.replace(headline=False) for each in fit.indicators)),
        figures=(*state.figures[:2], *fit.figures, *state.figures[2:]),
        tables=(*state.tables, *fit.tables),
        notices=(*fit.notices, *_about_draws(objective, calibration, draws), *state.notices),
        changes=Changes(values=dict(calibration.fit.values), tables={"draws": table}),
    )


def _without_draws(inputs: Inputs) -> Inputs:
    return replace(inputs, tables={n: table for n, table in inputs.tables.items() if n != "draws"})


def _applied(inputs: Inputs, calibration: Calibration) -> Inputs:
    fitted: dict[str, Standing] = {item.name: "fitted" for item in calibration.search.free}
    values = Values({**inputs.values, **calibration.fit.values})
    return replace(inputs, values=values, standings={**inputs.standings, **fitted})


def _calibrated(inputs: Inputs, seed: int, monitor: Monitor) -> tuple[Objective, Calibration]:
    ticked = [item for item in with_choices(fittable(inputs), inputs.fit) if item.ticked]
    if not ticked:
        raise InputError(T("Tick at least one value to calibrate."))
    objective = Objective(inputs)
    return objective, identify(objective, ticked, inputs.values.integer("starts"), seed, monitor)


def _described(objective: Objective, calibration: Calibration, draws: _Draws) -> Result:
    free = calibration.fit.values
    fitted = completed(objective, free)
    before, after = (objective.unexplained(values) for values in (objective.water.values, fitted))
    answer = T(
        "The catches were enough to calibrate {n} of the {ticked} values ticked. The error in the "
        "modelled catches goes from {before:,.0f}% to {after:,.0f}%, where 0% is a perfect match.",
        n=len(free),
        ticked=len(calibration.estimates),
        after=100 * after.mean(),
        before=100 * before.mean(),
    )
    return Result(
        answer=answer,
        headline=T(
            "Once calibrated, the model reproduces {percent:,.0f}% of the ups and downs of the "
            "catches",
            percent=100 * (1 - after.mean()),
        )
        if after.mean() < 1
        else T("Even once calibrated, the model does not follow the catches"),
        indicators=(
            indicator(
                "unexplained_percent",
                T("Error in the modelled catches"),
                100 * after.mean(),
                "%",
                0,
                headline=True,
                help=T(
                    "A perfect match gives 0%. Simply guessing the mean catch every time "
                    "would give 100%."
                ),
            ),
            indicator(
                "cost",
                T("Mismatch with all the series of catches"),
                after.sum(),
                decimals=3,
                help=T("The lower it is, the better the model follows the catches."),
            ),
        ),
        estimates=tuple(_with_spread(each, draws) for each in calibration.estimates),
        changes=Changes(values=dict(free)) if free else None,
        figures=fit_charts.figures(objective, [completed(objective, v) for v in (free, *draws)]),
        tables=fit_charts.tables(objective, fitted),
        notices=(
            *calibration.notices(),
            *_about_fit(objective, after),
            *objective.observations.notices,
        ),
        unreliable=calibration.unreliable(100 * after.mean()),
    )


def _with_spread(estimate: Estimate, draws: _Draws) -> Estimate:
    if not draws or estimate.status == "held":
        return estimate.replace(level=LEVEL)
    ensemble = np.array([estimate.value, *(values[estimate.name] for values in draws)])
    return estimate.replace(level=LEVEL, median=np.median(ensemble[1:]), **interval(ensemble))


def _about_fit(objective: Objective, unexplained: np.ndarray) -> Iterator[Notice]:
    poor = [
        (objective.series[n].quantity, unexplained[n]) for n in np.flatnonzero(unexplained > _POOR)
    ]
    for table in dict.fromkeys(quantity.table for quantity, _ in poor):
        shares = {quantity.label: share for quantity, share in poor if quantity.table == table}
        names = [T("“{name}”", name=label) for label in shares]
        text = T("The model follows these catches poorly: {names}.", names=names)
        yield warning(text, table=table, effect=min(max(shares.values()), 1))


def _about_draws(objective: Objective, calibration: Calibration, draws: _Draws) -> Iterator[Notice]:
    search = calibration.search
    periods = len({period for each in objective.series for period in each.periods})
    if periods < _FEW_PERIODS:
        text = T(
            "Catches were recorded only {n} times, so the intervals are rough.",
            n=periods,
        )
        yield warning(text, table=objective.series[0].quantity.table, effect=0.3)
    bounded = np.mean([search.on_bound(values) for values in draws], axis=0) > (1 - LEVEL / 100) / 2
    if cut := [item.label for item, is_cut in zip(search.free, bounded, strict=True) if is_cut]:
        text = T(
            "The margins of error of these values are too narrow, because they stop at the "
            "lowest or highest value allowed under “Calculation options”: {names}.",
            names=cut,
        )
        yield warning(
            text, parameter=next(item.name for item in search.free if item.label in cut), effect=0.3
        )
