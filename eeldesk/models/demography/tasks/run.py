"""The main task: the present state of the stock, and what each scenario would change."""

from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import indicator
from eeldesk.core.calibration import distrust
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Indicator, Result
from eeldesk.core.target import TARGET_PERCENT
from eeldesk.core.text import Label, T, Text, spans
from eeldesk.models.demography.inputs.fitted_parameters import LEVEL
from eeldesk.models.demography.inputs.labels import EELS_HA, KG_YEAR
from eeldesk.models.demography.inputs.mean_years import starts_too_late
from eeldesk.models.demography.model import curves
from eeldesk.models.demography.model.kernel import NUMBER
from eeldesk.models.demography.model.water_body import WaterBody, by_year
from eeldesk.models.demography.outputs import charts, notices, tables
from eeldesk.models.demography.tasks.assessment import Assessment, chance_of_target, interval


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    water = WaterBody(inputs)
    assessed = Assessment(water, inputs.scenarios, monitor.part(0, 0.9))
    return Result(
        answer=_answer(assessed),
        indicators=_indicators(assessed),
        figures=charts.figures(assessed),
        tables=tables.tables(assessed),
        notices=(*notices.about_inputs(inputs, water), *notices.about_years(assessed)),
        unused=notices.unread_tables(inputs),
        unreliable=distrust(inputs.tables["draws"].numbers("unexplained_percent"))
        if water.draws
        else None,
    )


def _answer(assessed: Assessment) -> Text:
    recorded, compared = assessed.recorded, assessed.compared
    percent = assessed.percent(assessed.baseline, recorded)
    verdict = (
        T("the 40% target is met")
        if percent[0] >= TARGET_PERCENT
        else T("the 40% target is not met")
    )
    if (chance := chance_of_target(percent)) is not None:
        verdict = T("{verdict} (probability of meeting it: {p:.0f}%)", verdict=verdict, p=chance)
    state = T(
        "From {first} to {last}, an estimated {kg_ha} kg of silver eels a hectare left each year, "
        "{percent:.1f}% of the pristine escapement: {verdict}.",
        first=recorded.first,
        last=recorded.last,
        kg_ha=recorded.mean(assessed.baseline.escapement_kg_ha)[0],
        percent=percent[0],
        verdict=verdict,
    )
    tried = [
        case
        for scenario, case in zip(assessed.scenarios, assessed.cases, strict=True)
        if (scenario.measures or compared.last > recorded.last)
        and not starts_too_late(scenario, compared.last)
        # Pristine recruitment is a yardstick, not something that a plan can bring about.
        and np.isfinite(case.course.recruits_ha).all()
    ]
    if not tried:
        return state
    years = {"state": state, "first": compared.first, "last": compared.last}
    if meeting := [
        case.name for case in tried if assessed.percent(case, compared)[0] >= TARGET_PERCENT
    ]:
        quoted = [T("“{name}”", name=name) for name in meeting]
        return T(
            "{state} Scenarios that meet it over {first} to {last}: {names}.", names=quoted, **years
        )
    return T("{state} Over {first} to {last}, no scenario meets it.", **years)


def _indicators(assessed: Assessment) -> tuple[Indicator, ...]:
    window, case = assessed.recorded, assessed.baseline
    percent = assessed.percent(case, window)
    escapement, pristine = (window.mean(c.escapement_kg_ha) for c in (case, assessed.pristine))
    stock_eels = by_year(case.stock[..., NUMBER].sum(axis=2).T).T / 12
    caps = [curves.settlement_cap_ha(v) for v in (assessed.water.values, *assessed.water.draws)]

    def of(name: str, label: Label, rows: Floats, unit: Label = "kg/ha", **more: Any) -> Indicator:
        more = {"decimals": 2, "help": window.label, **interval(rows), **more}
        return indicator(name, label, rows[0], unit, level=LEVEL, **more)

    chance = chance_of_target(percent)
    probability = indicator(
        "probability_of_target",
        T("Probability of meeting the target"),
        chance,
        "%",
        0,
        headline=True,
        help=T("The share of the bootstrap draws in which escapement reaches 40% of pristine."),
    )
    return (
        of(
            "percent_of_pristine",
            T(
                "{name} ({years})",
                name=T("Share of the pristine escapement"),
                years=spans(range(window.first, window.last + 1)),
            ),
            percent,
            "%",
            decimals=1,
            target=TARGET_PERCENT,
            headline=True,
        ),
        *([] if chance is None else [probability]),
        of("escapement_kg_ha", T("Escapement"), escapement, headline=True),
        of("pristine_kg_ha", T("Pristine escapement"), pristine, headline=True),
        of("yield_kg_ha", T("Catch"), window.mean(case.yield_kg_ha), headline=True),
        of(
            "best_kg_ha",
            T("Best achievable escapement"),
            window.mean(assessed.best.escapement_kg_ha),
        ),
        of("stock_kg_ha", T("Stock"), window.mean(case.stock_kg_ha)),
        of(
            "escapement_kg",
            T("Total escapement"),
            escapement * assessed.area_ha,
            KG_YEAR,
            decimals=0,
        ),
        of("stock_eels_ha", T("Eels in the stock"), window.mean(stock_eels), EELS_HA, decimals=0),
        of(
            "escapement_eels_ha",
            T("Silver eels leaving"),
            window.mean(case.escaped[..., NUMBER].sum(axis=2)),
            EELS_HA,
            decimals=1,
        ),
        of(
            "settlement_cap_ha",
            T("Upper limit of settlement"),
            np.array(caps),
            EELS_HA,
            decimals=0,
            help=T("The most young eels that a hectare can take in a year."),
        ),
    )
