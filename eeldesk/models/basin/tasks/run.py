"""The assessment of a basin, in one pass: read, draw, combine, judge, describe."""

from collections.abc import Sequence
from dataclasses import replace

from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Result
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label, T
from eeldesk.models.basin.outputs.assessment import describe
from eeldesk.models.basin.outputs.plans import NO_PLAN
from eeldesk.models.basin.records.assessment import (
    REFERENCE_YEARS,
    Assessment,
    Baseline,
    Estimates,
    Projection,
)
from eeldesk.models.basin.tasks.assembly import assemble
from eeldesk.models.basin.tasks.catches import Catches
from eeldesk.models.basin.tasks.drivers import drivers, with_gains
from eeldesk.models.basin.tasks.escapement import Calculator
from eeldesk.models.basin.tasks.judging import judged
from eeldesk.models.basin.tasks.projecting import project, without_effect
from eeldesk.models.basin.tasks.yearwise import for_ices


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    return describe(assess(inputs, seed, monitor))


def assess(inputs: Inputs, seed: int, monitor: Monitor) -> Assessment:
    # Read the inputs, and draw those that are uncertain.
    basin = assemble(inputs, seed)

    # Combine the habitats into the basin's biomasses and mortalities.
    calculator = Calculator(basin)
    whole, parts = calculator.assess(monitor.part(0, 0.4))
    usual = calculator.usual(monitor)
    known_share = calculator.known_share(monitor)
    monitor.report(0.4, T("What moves the verdict"))
    percent = whole.recent.percent[:, 0]
    ranked = with_gains(calculator, drivers(calculator, percent[0], monitor), percent, monitor)

    # Judge today's stock, then the stock under each plan.
    finding = judged(basin, whole, usual, known_share, ranked)
    projections, idle_measures, baseline = look_ahead(
        calculator, whole, inputs.scenarios, monitor.part(0.5, 1)
    )
    return Assessment(
        basin=basin,
        seed=seed,
        whole=whole,
        parts=parts,
        usual=usual,
        known_share=known_share,
        finding=finding,
        drivers=ranked,
        projections=projections,
        idle_measures=idle_measures,
        baseline=baseline,
        for_ices=for_ices(basin, whole, parts, monitor),
    )


def look_ahead(
    calculator: Calculator, whole: Estimates, scenarios: Sequence[Scenario], monitor: Monitor
) -> tuple[list[Projection], list[tuple[Scenario, list[Label]]], Baseline]:
    """The projections, each plan's measures that have no effect, and Article 9's baseline."""
    plans = [Scenario(name=NO_PLAN), *scenarios]
    catches, projections = Catches(calculator, monitor), []
    for number, plan in enumerate(plans):
        monitor.report(number / len(plans), plan.name)
        projections.append(project(calculator, catches, plan, monitor))
    idle_measures = [(plan, without_effect(calculator, plan, monitor)) for plan in scenarios]
    return projections, idle_measures, _baseline(calculator, whole, catches)


def _baseline(calculator: Calculator, whole: Estimates, catches: Catches) -> Baseline:
    basin, timeline = calculator.basin, calculator.basin.timeline
    # The user may have chosen to show only later years than those of the reference.
    with_data = set(REFERENCE_YEARS).intersection(*(h.covered for h in basin.material))
    first = min([timeline.first, *with_data])
    if first < timeline.first:
        whole = calculator.with_timeline(first=first).assess(Monitor())[0]
    glass_eel_catch_kg = None
    fisheries = [fishery for fishery in basin.fisheries if fishery.glass_eels]
    if fisheries and all(fishery.in_kg for fishery in fisheries):
        passages = (e.passage(Plan(), timeline, timeline.recent, CENTRAL) for e in basin.estuaries)
        glass_eel_catch_kg = sum(passage.catch.sum(0).mean() for passage in passages)
    return Baseline(
        years=replace(timeline, first=first).past,
        stock=whole.yearly,
        catch=catches.before,
        glass_eel_catch_kg=glass_eel_catch_kg,
    )


def warm_up() -> None:
    """The models warm their own kernels: the basin only has modules to import."""
