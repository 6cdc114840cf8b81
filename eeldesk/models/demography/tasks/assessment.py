"""The baseline and every scenario, simulated with the parameters and with each of their draws."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.calibration import distrust
from eeldesk.core.habitat.draws import Rows
from eeldesk.core.habitat.uncertainty import USUAL_DRAWS, Sampler
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.obstacles import ANOTHER_SITE, UNRELIABLE, Obstacle, own_figures_needed
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import T
from eeldesk.core.threads import in_parallel
from eeldesk.models.demography.inputs.checks import borrowed
from eeldesk.models.demography.inputs.mean_years import (
    comparison_window,
    recent_window,
    recorded_window,
    short_series,
)
from eeldesk.models.demography.inputs.water_body import WaterBody
from eeldesk.models.demography.model.simulation import Simulation, by_year
from eeldesk.models.demography.records import Assessment, ScenarioRun
from eeldesk.models.demography.tasks.uncertain import UncertainWater


def assess(inputs: Inputs, seed: int, monitor: Monitor) -> Assessment:
    water, sampler = WaterBody(inputs), Sampler(inputs.basin_draws or USUAL_DRAWS, seed)
    rows, uncertain = sampler.rows, UncertainWater(inputs, water, sampler)
    variants = uncertain.variants(rows)
    area_ha = variants.number("area_ha")
    # A scenario without measures is the baseline itself, so the baseline takes its name.
    unchanged = next((scenario for scenario in inputs.scenarios if not scenario.measures), None)
    scenarios = [
        unchanged or Scenario(name=T("No new measure")),
        *(scenario for scenario in inputs.scenarios if scenario is not unchanged),
    ]
    acting = [s.replace(measures=water.not_in_the_data(s.measures)) for s in scenarios]
    compared, window_notices = comparison_window(water, acting)
    pristine_kg_ha = uncertain.pristine_kg(rows) / area_ha * np.ones(len(water.years()))
    if not pristine_kg_ha[0, 0] > 1e-9:
        text = T(
            "No silver eel would leave, even with no human impact. Check growth, silvering "
            "and natural mortality."
        )
        raise InputError(Problem(text=text, parameter="female_silvering_length_mm"))
    best = uncertain.yearly(water.best(), rows, uncertain.natural_kg(rows))
    cases = [
        _run(each, water, uncertain, rows, monitor.part(i / len(acting), (i + 1) / len(acting)))
        for i, each in enumerate(acting)
    ]
    wild = uncertain.yearly(water.setting(stocking=False), rows)
    return Assessment(
        water=water,
        variants=variants,
        whole_basin=inputs.whole_basin,
        scenarios=scenarios,
        cases=cases,
        already_in_data=[s.name for s, new in zip(scenarios, acting, strict=True) if s != new],
        recorded=recorded_window(water),
        recent=recent_window(water),
        compared=compared,
        judged=recent_window(water, water.last_year),
        window_notices=window_notices,
        pristine_kg_ha=pristine_kg_ha,
        best_kg_ha=best.escapement_kg / area_ha,
        wild_kg_ha=wild.escapement_kg / area_ha,
        obstacles=list(_obstacles(inputs, water)),
    )


def _obstacles(inputs: Inputs, water: WaterBody) -> Iterator[Obstacle]:
    if water.draws and (reason := distrust(inputs.tables["draws"].numbers("unexplained_percent"))):
        yield UNRELIABLE(reason, table="draws")
    if facts := borrowed(inputs):
        needed = own_figures_needed([fact.label for fact in facts])
        yield ANOTHER_SITE(needed, parameter=facts[0].name)
    if short := short_series(water, water.last_recorded):
        yield short.obstacle()


def _run(
    scenario: Scenario, water: WaterBody, uncertain: UncertainWater, rows: Rows, monitor: Monitor
) -> ScenarioRun:
    def by_class(simulation: Simulation) -> tuple[Floats, Floats, Floats]:
        tallies = simulation.tallies
        return tallies.stock, by_year(tallies.catch.sum(axis=1)), by_year(simulation.escaped)

    name, variants = scenario.name, uncertain.variants(rows)
    monitor.report(0, name)
    setting, wild_kg = water.setting(scenario.measures), uncertain.delivered_kg(rows)
    simulation = water.simulate(setting)
    drawn = in_parallel(
        lambda at: by_class(water.simulate(setting, variants.row(at), None, wild_kg[at])),
        rows[1:].tolist() if water.draws else (),
        monitor,
        name,
    )
    kg = uncertain.yearly(setting, rows, wild_kg).escapement_kg
    classes = map(np.array, zip(by_class(simulation), *drawn, strict=True))
    return ScenarioRun(name, simulation, kg, kg / variants.number("area_ha"), *classes)
