"""How %S/R responds to random changes in every value (Beaulaton and Briand 2007, Figures 2, 3)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import expit, logit, stdtr

from eeldesk.core import threads
from eeldesk.core.arrays import Flags, Floats
from eeldesk.core.builders import indicator, note, number_column, result_table, warning
from eeldesk.core.figures import Axis, Chart, Guide, Series
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Result, text_column
from eeldesk.core.text import Label, T
from eeldesk.models.estuary.inputs import fitted_parameters
from eeldesk.models.estuary.inputs.observed_tables import OBSERVED
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.inputs.simulator import Simulator

_SPARE_DRAWS = 20
_MOST_BARS = 20
_EDGE = 1e-12
_SIGNIFICANT = 0.05
_GOOD_CORRELATION = 0.95


@dataclass(frozen=True)
class Regression:
    #: The relative change in the response, in %, when each predictor grows by 1%.
    effects_percent: Floats
    p_values: Floats
    fitted: Floats


def regress(relative: Floats, response: Floats) -> Regression:
    """The quasi-likelihood GLM with a logit link and variance μ²(1 − μ)².

    That variance gives every point the same weight, so each scoring step is a plain regression.
    ``relative`` is [draw, predictor], with 1 for no change.
    """
    design = np.column_stack([np.ones(len(response)), relative - 1])
    solver = np.linalg.pinv(design)
    coefficients = solver @ logit(response)
    for _ in range(200):
        fitted = np.clip(expit(design @ coefficients), _EDGE, 1 - _EDGE)
        residuals = (response - fitted) / (fitted * (1 - fitted))
        step = solver @ residuals
        coefficients = coefficients + step / max(1, np.abs(design @ step).max())
        if np.abs(step).max() < 1e-10:
            break
    freedom = len(response) - len(coefficients)
    errors = np.sqrt(residuals @ residuals / freedom * (solver**2).sum(axis=1))
    p_values = 2 * stdtr(freedom, -np.abs(coefficients) / np.maximum(errors, 1e-300))
    change = expit(coefficients[0] + 0.01 * coefficients[1:]) / expit(coefficients[0]) - 1
    return Regression(100 * change, p_values[1:], fitted)


def sensitivity(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    monitor.report(0, T("Trying different figures"))
    estuary = prepare(inputs)
    simulator, varied = Simulator.of(estuary), fitted_parameters.for_sensitivity(estuary)
    draws, spread = inputs.values.integer("draws"), inputs.values.number("range_percent")
    if draws < len(varied) + _SPARE_DRAWS:
        text = T("This estuary needs at least {n} trials.", n=len(varied) + _SPARE_DRAWS)
        raise InputError(Problem(text=text, parameter="draws"))
    central = simulator.survival()
    if not 1e-6 < central < 1 - 1e-6:
        raise InputError(
            T(
                "Estuary survival is {percent:.0f}%, and small changes in the values do not move "
                "it.",
                percent=100 * central,
            )
        )
    relative = 1 + spread / 100 * np.random.default_rng(seed).uniform(-1, 1, (draws, len(varied)))
    present = np.array([quantity.value for quantity in varied])

    def draw(number: int) -> float:
        monitor.report(number / draws, T("Trying different figures"))
        settings = dict(zip(varied, present * relative[number], strict=True))
        return simulator.on(fitted_parameters.adjusted(estuary, settings)).survival()

    with threads.pool() as pool:
        survival = np.array(list(pool.map(draw, range(draws))))
    regression = regress(relative, np.clip(survival, _EDGE, 1 - _EDGE))
    result = _result(
        [quantity.label for quantity in varied], 100 * central, 100 * survival, regression, spread
    )
    return result.replace(
        notices=(*estuary.notices, *result.notices),
        unused=(*estuary.unused, *(spec.name for spec in OBSERVED)),
    )


def _result(
    labels: Sequence[Label], central: float, percents: Floats, regression: Regression, spread: float
) -> Result:
    order = np.argsort(-np.abs(regression.effects_percent), kind="stable")
    ranked = [labels[n] for n in order]
    effects, p_values = regression.effects_percent[order], regression.p_values[order]
    correlation = np.corrcoef(percents, regression.fitted)[0, 1]
    notices = [
        note(
            T(
                "Some of the estuary’s figures may be further out than was tried here, so the real "
                "uncertainty may be greater."
            )
        )
    ]
    if not correlation > _GOOD_CORRELATION:
        notices.append(
            warning(
                T(
                    "With so large a possible error, the effect of each figure is only roughly "
                    "measured. Try a smaller one."
                ),
                parameter="range_percent",
            )
        )
    return Result(
        answer=T(
            "If each figure may be wrong by up to {spread:g}%, estuary survival lies between "
            "{low:.1f}% and {high:.1f}%, around {central:.1f}%. The figure that matters most is "
            "“{name}”.",
            spread=spread,
            low=percents.min(),
            high=percents.max(),
            central=central,
            name=ranked[0],
        ),
        indicators=(
            indicator(
                "settled_percent",
                T("Estuary survival"),
                central,
                "%",
                1,
                headline=True,
            ),
            indicator(
                "lowest_percent",
                T("Lowest estuary survival found"),
                percents.min(),
                "%",
                1,
                headline=True,
            ),
            indicator(
                "highest_percent",
                T("Highest estuary survival found"),
                percents.max(),
                "%",
                1,
                headline=True,
            ),
            indicator(
                "variation_percent",
                T("Usual change in survival between trials"),
                100 * percents.std(ddof=1) / percents.mean(),
                "%",
                1,
                headline=True,
                help=T("As a share of that survival (its coefficient of variation)."),
            ),
            indicator(
                "regression_correlation",
                T("How well the listed effects explain the trials (1 is perfect)"),
                correlation,
                decimals=3,
            ),
        ),
        figures=(_ranking(ranked, effects, p_values), _distribution(central, percents)),
        tables=(
            result_table(
                "effects",
                T("Effect on survival of raising each figure by 1%"),
                text_column("parameter", T("Parameter"), ranked),
                number_column("effect_percent", T("Change in estuary survival"), effects, "%", 4),
                number_column(
                    "p_value", T("May be chance if over 0.05 (p value)"), p_values, decimals=3
                ),
                caption=T("A change of +1% takes an estuary survival of 50% to 50.5%."),
            ),
        ),
        notices=tuple(notices),
    )


def _ranking(labels: Sequence[Label], effects: Floats, p_values: Floats) -> Chart:
    effects, clear = effects[:_MOST_BARS], p_values[:_MOST_BARS] < _SIGNIFICANT
    bars = (
        Series(
            label=T("Raises survival"),
            style="bars",
            colour=0,
            **_bars(effects, clear & (effects > 0)),
        ),
        Series(
            label=T("Lowers survival"),
            style="bars",
            colour=1,
            **_bars(effects, clear & (effects <= 0)),
        ),
        Series(label=T("No clear effect"), style="bars", colour="muted", **_bars(effects, ~clear)),
    )
    return Chart(
        title=T("Effect on survival of raising each figure by 1%"),
        caption=T("The {n} largest. The table lists them all.", n=_MOST_BARS)
        if len(labels) > _MOST_BARS
        else "",
        x=Axis(label=T("Change in estuary survival"), unit=T("% of its value")),
        y=Axis(scale="category", categories=tuple(labels[:_MOST_BARS])),
        series=tuple(series for series in bars if series.x),
    )


def _bars(effects: Floats, chosen: Flags) -> dict[str, Any]:
    return {"x": effects[chosen], "y": np.flatnonzero(chosen)}


def _distribution(central: float, percents: Floats) -> Chart:
    counts, edges = np.histogram(percents, bins=25)
    return Chart(
        title=T("Estuary survival found in the trials"),
        x=Axis(label=T("Estuary survival"), unit="%"),
        y=Axis(label=T("Number of trials"), minimum=0),
        series=(Series(style="bars", x=(edges[1:] + edges[:-1]) / 2, y=counts),),
        guides=(Guide(axis="x", value=central, label=T("With your figures")),),
    )
