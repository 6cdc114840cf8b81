"""Are a basin's interval and verdicts honest?

    python -m tests.benchmarks.basin_coverage [RIVERS OF EACH KIND] [OTHER BASINS OF EACH KIND]

Each basin has a truth in which Bbest does not exceed B0. It is assessed with default settings,
from noisy data and from typed figures that err as the default ranges say. Typed habitats err
independently of one another. Every kind of river has the same seeds, and so the same truths.
"""

import sys
import time
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from eeldesk.core.habitat.equations import limits
from eeldesk.core.monitor import Monitor
from eeldesk.core.obstacles import why_unreliable
from eeldesk.core.result import Result
from eeldesk.core.table import Table
from eeldesk.models.basin.tasks.assembly import assemble
from eeldesk.models.basin.tasks.escapement import Calculator
from eeldesk.models.basin.tasks.judging import judged
from eeldesk.models.demography.kind import KIND as LAGOON
from eeldesk.models.demography.model import life_history
from eeldesk.models.estuary.inputs.fitted_parameters import for_sensitivity
from eeldesk.models.estuary.tasks.chain import Chain
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.models.basin.build import ABSENT, basin, estuary, habitats, lagoon, project
from tests.models.lengths.twin import LENGTHS_CM, Twin
from tests.models.river import cases as rivers

YEARS = np.arange(1992, 2012)
SEASONS = tuple(range(2018, 2023))
SETTINGS = ABSENT | {"draws": 200, "year": None, "horizon": 2025}


class Truth(NamedTuple):
    percent: float
    sum_a: float

    @property
    def within_limit(self):
        return self.sum_a <= -np.log(0.4) * min(self.percent / 40, 1)


def stray(rng, by=1.5):
    return by ** (rng.normal() / 1.96)


def on_the_way(rng, with_estuary=True):
    """Typed figures for the estuary and the turbines, and the share that truly passes both."""
    settled, spared = rng.uniform(0.75, 1) if with_estuary else 1, rng.uniform(0.8, 1)
    typed = {"turbine_percent": 100 - 100 * spared}
    typed |= {"settled_percent": 100 * settled} if with_estuary else {}
    return typed, settled ** stray(rng) * spared ** stray(rng)


def typed_habitats(rng):
    rows, true, level = [], [], rng.uniform(0.3, 1)
    for number in range(rng.integers(1, 4)):
        b0, survival = 10 ** rng.uniform(3, 4), rng.uniform(0.5, 1)
        true.append((b0, survival ** stray(rng)))
        bbest = level * b0 * stray(rng)
        row = {
            "habitat": f"H{number}",
            "b0_kg": b0 * stray(rng),
            "survival_percent": 100 * survival,
        }
        rows += [
            row | {"year": year, "bbest_kg": bbest * rng.lognormal(0, 0.1)}
            for year in (2009, 2010, 2011)
        ]
    (typed, passing), (b0, survival) = on_the_way(rng), np.transpose(true)
    truth = Truth(
        100 * level * np.average(passing * survival, weights=b0),
        np.average(-np.log(passing * survival), weights=b0),
    )
    return basin(tables=habitats(*rows), **typed, **SETTINGS), truth


def length_analysis(rng):
    twin = Twin(trend=-0.0649 + 0.07 * rng.normal() / 1.96, natural=0.138 * stray(rng))
    share, h = rng.uniform(0.4, 0.9), rng.uniform(0.003, 0.035)
    counts = twin.counts(share, h, 800, rng)
    table = Table.of(length=10 * LENGTHS_CM, count=counts, year=[2011] * len(counts))
    stream = Node(kind="lengths", name="River", tables={"lengths": table})
    now, untouched = (np.sum(twin.silver(share, x) * LENGTHS_CM**3) for x in (h, 0))
    level, (typed, passing) = rng.uniform(0.6, 1), on_the_way(rng)
    kept = {stream.id: {"b0_kg": 1e4 * stray(rng), "bbest_kg": 1e4 * level * stray(rng)}}
    survival = passing * now / untouched
    truth = Truth(100 * level * survival, -np.log(survival))
    return basin(stream, settings=kept, **typed, **SETTINGS), truth


def true_lagoon(rng, kg, nets, area_ha, passing, settled=1.0):
    def drawn(name, span):
        return LAGOON.parameter(name).default * stray(rng, LAGOON.parameter(span).default)

    q = stray(rng, LAGOON.parameter("catchability_range").default)
    values = {name: q * LAGOON.parameter(name).default for name in ("q_yellow", "q_silver")}
    values["rho"] = drawn("rho", "rho_range")
    values["natural_mortality_1g"] = drawn("natural_mortality_1g", "natural_mortality_range")
    for names, by in ((life_history.GROWTH, 1.5), (life_history.SILVERING, 1.1)):
        factor = stray(rng, by)
        values |= {name: factor * LAGOON.parameter(name).default for name in names}
    kg = kg * stray(rng, LAGOON.parameter("recruitment_range").default)
    water = lagoon(nets=nets, tables=arrivals(kg), area_ha=area_ha * stray(rng), **values)
    node = basin(water, year=None)
    result = engine.run(Workspace(project(node)), water.id).result(water.id)
    percent, sum_a = (result.indicator(name).value for name in ("percent_of_pristine", "sum_a"))
    return Truth(passing * percent, (sum_a or 0) - np.log(passing * settled))


def arrivals(kg):
    return {"recruitment": Table.of(year=YEARS, value=kg, unit=["kg"] * len(YEARS))}


def lagoon_site(rng):
    """Area, nets, and glass eels by year."""
    area_ha = rng.uniform(1e3, 9e3)
    kg = area_ha * 10 ** rng.uniform(-1.3, 0.2) * rng.lognormal(0, 0.3, len(YEARS))
    return area_ha, area_ha * rng.uniform(0, 0.012), kg


def lagoon_alone(rng):
    (area_ha, nets, kg), (typed, passing) = lagoon_site(rng), on_the_way(rng, False)
    counted = arrivals(kg * rng.lognormal(0, 0.2, len(YEARS)))
    water = lagoon(nets=nets * rng.lognormal(0, 0.1), tables=counted, area_ha=area_ha)
    return basin(water, **typed, **SETTINGS), true_lagoon(rng, kg, nets, area_ha, passing)


def estuary_and_lagoon(rng):
    (area_ha, nets, kg), (typed, passing) = lagoon_site(rng), on_the_way(rng, False)
    mouth = estuary(licences=int(rng.integers(2, 15)))
    chain = Chain(Workspace(project(basin(mouth))).inputs(mouth.id))
    for quantity in for_sensitivity(chain.estuary):
        if quantity.family != "recruitment":
            chain = chain.with_value(quantity, quantity.value * rng.uniform(0.85, 1.15))
    settled = chain.passage((), [2011]).survival[0]
    # The simple set-up has one season. The years before it had other glass eels and losses.
    arriving = np.full(len(YEARS), kg[0] * stray(rng, 3) * settled ** stray(rng, 3))
    arriving[-1] = kg[0] * settled
    mouth = mouth.with_values({"recruitment_kg": kg[0] * rng.lognormal(0, 0.2)})
    water = lagoon(source=mouth, nets=nets * rng.lognormal(0, 0.1), area_ha=area_ha)
    truth = true_lagoon(rng, arriving, nets, area_ha, passing, settled)
    return basin(mouth, water, **typed, **SETTINGS), truth


def few_large_eels(cm):
    """Sites that hold all the eels of up to 40 cm, and 30% of those of 60 cm or more."""
    return np.interp(cm, [40, 60], [1, 0.3])


def river(rng, counted=(), seen=np.ones_like, counter=1.0, fixed=False):
    """Five seasons of the ``counted`` columns vary as the Vilaine's do, by 0.4 in logarithm.

    ``counter`` is a lasting bias, on top of the one that the counts' default range allows.
    """
    tables, production_kg, escapement_kg, grams = rivers.simulated_with_mass(
        rng, years=SEASONS, dams=2, drawn=True, seen=seen
    )
    b0_kg = production_kg / 10 ** rng.uniform(-0.8, 0)
    truth = Truth(100 * escapement_kg / b0_kg, np.log(production_kg / escapement_kg))
    b0_error = stray(rng)
    eels = 1000 * escapement_kg / grams * counter * stray(rng) * rng.lognormal(-0.08, 0.4, 5)
    counts = {"number": eels.round(), "kg": eels * grams * rng.lognormal(0, 0.1, 5) / 1000}
    if counted:
        tables["counts"] = Table.of(year=SEASONS, **{name: counts[name] for name in counted})
    values = {"b0_kg": b0_kg, "b0_fixed": True} if fixed else {"b0_kg": b0_kg * b0_error}
    stream = Node(kind="river", name="River", tables=tables, values=values)
    return basin(stream, **SETTINGS), truth


WEIGHED = ("number", "kg")
OTHERS = {
    make.__name__: make
    for make in (typed_habitats, length_analysis, lagoon_alone, estuary_and_lagoon)
}
RIVERS = {
    "river, surveys alone": river,
    "river, counted": partial(river, counted=("number",)),
    "river, counted and weighed": partial(river, counted=WEIGHED),
    "river, counted and weighed, B0 fixed": partial(river, counted=WEIGHED, fixed=True),
    "large eels missed, surveys alone": partial(river, seen=few_large_eels),
    "large eels missed, counted and weighed": partial(river, counted=WEIGHED, seen=few_large_eels),
    "counter sees half": partial(river, counted=WEIGHED, counter=0.5),
    "counter sees double": partial(river, counted=WEIGHED, counter=2.0),
}


def finding_on(node, seed):
    """Today's figures and verdicts, without the projections and charts that take most of a run."""
    workspace = Workspace(project(node))
    # A basin reads a river's inputs, and needs nothing of its page.
    for child in (each for each in node.children if each.kind != "river"):
        workspace = engine.run(workspace, child.id)
    inputs = workspace.supplied_inputs(node.id)
    members = [
        replace(each, load=lambda: Result(answer="")) if each.kind == "river" else each
        for each in inputs.members
    ]
    calculator, monitor = Calculator(assemble(replace(inputs, members=members), seed)), Monitor()
    whole, known_share = calculator.assess(monitor)[0], calculator.known_share(monitor)
    return judged(calculator.basin, whole, calculator.usual(monitor), known_share, ())


def outcome(name, make, seed):
    stream = b"river" if name in RIVERS else name.encode()
    node, truth = make(np.random.default_rng([seed, *stream]))
    result = finding_on(node, seed)
    percent, state = result.stock.percent, result.verdict.state
    (low,), (high,) = limits(percent)
    is_met, is_clear = truth.percent >= 40, not 25 <= truth.percent <= 60
    counts = Counter(basins=1, truly_met=int(is_met), clear=int(is_clear))
    counts["central_falsely_met"] = int(percent[0, 0] >= 40 and not is_met)
    counts["clear_decided"] = int(is_clear and state in ("met", "not_met"))
    if not why_unreliable(result.verdict.obstacles):
        counts.update(judged=1, below=int(truth.percent < low), above=int(truth.percent > high))
    for on, verdict, is_true in (
        ("biomass", result.verdict, is_met),
        ("mortality", result.mortality_verdict, truth.within_limit),
    ):
        counts[on, verdict.state] = 1
        counts[on, verdict.state, "false"] = int((verdict.state == "met") != is_true)
    return counts


def report(name, n):
    def verdicts(on):
        return (
            f"met {n[on, 'met']} ({n[on, 'met', 'false']} false), not met {n[on, 'not_met']} "
            f"({n[on, 'not_met', 'false']} false), cannot tell {n[on, 'cannot_tell']}, "
            f"none {n[on, 'none']}"
        )

    print(
        f"{name}: {n['basins']} basins, {n['truly_met']} truly at 40% or more. Interval holds the "
        f"truth in {n['judged'] - n['below'] - n['above']} of {n['judged']} (below {n['below']}, "
        f"above {n['above']}). Biomass: {verdicts('biomass')}. Decided {n['clear_decided']} of the "
        f"{n['clear']} under 25% or over 60%. Mortality: {verdicts('mortality')}. The central "
        f"estimate alone would be falsely met in {n['central_falsely_met']}. "
        f"[{time.process_time():.0f} s]",
        flush=True,
    )


def main():
    sizes = [*map(int, sys.argv[1:]), *(200, 60)[len(sys.argv) - 1 :]]
    for kinds, each in zip((RIVERS, OTHERS), sizes, strict=True):
        for name, make in kinds.items() if each else ():
            report(name, sum((outcome(name, make, seed) for seed in range(each)), Counter()))


if __name__ == "__main__":
    main()
