"""Is a basin's interval honest? ``python -m tests.benchmarks.basin_coverage [BASINS OF EACH KIND]``

Each basin has a truth, drawn from the default ranges with random numbers of its own, and is
assessed from noisy data and default settings. Typed habitats err independently of one another.
"""

import sys
import time
from collections import Counter

import numpy as np

from eeldesk.core.table import Table
from eeldesk.models.demography.kind import KIND as LAGOON
from eeldesk.models.estuary.inputs.fitted_parameters import for_sensitivity
from eeldesk.models.estuary.tasks.chain import Chain
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.models.basin.build import ABSENT, assessed, basin, estuary, habitats, lagoon, project
from tests.models.lengths.twin import LENGTHS_CM, Twin
from tests.models.river import cases as rivers

YEARS = np.arange(1992, 2012)
SETTINGS = ABSENT | {"draws": 200, "year": None, "horizon": 2025}


def stray(rng, by=1.5):
    return by ** (rng.normal() / 1.96)


def on_the_way(rng, with_estuary=True):
    """Typed figures for the estuary and the turbines, and the share that truly passes both."""
    settled, spared = rng.uniform(0.75, 1) if with_estuary else 1, rng.uniform(0.8, 1)
    typed = {"turbine_percent": 100 - 100 * spared}
    typed |= {"settled_percent": 100 * settled} if with_estuary else {}
    return typed, settled ** stray(rng) * spared ** stray(rng)


def typed_habitats(rng):
    rows, b0, bcurrent, level = [], 0, 0, rng.uniform(0.3, 1)
    for number in range(rng.integers(1, 4)):
        kg, survival = 10 ** rng.uniform(3, 4), rng.uniform(0.5, 1)
        b0 += kg * stray(rng)
        bcurrent += level * kg * stray(rng) * survival ** stray(rng)
        rows += [
            {"habitat": f"H{number}", "year": year, "b0_kg": kg, "survival_percent": 100 * survival}
            | {"bbest_kg": level * kg * rng.lognormal(0, 0.1)}
            for year in (2009, 2010, 2011)
        ]
    typed, passing = on_the_way(rng)
    return basin(tables=habitats(*rows), **typed, **SETTINGS), 100 * passing * bcurrent / b0


def length_analysis(rng):
    twin = Twin(trend=-0.0649 + 0.07 * rng.normal() / 1.96, natural=0.138 * stray(rng))
    share, h = rng.uniform(0.4, 0.9), rng.uniform(0.003, 0.035)
    counts = twin.counts(share, h, 800, rng)
    table = Table.of(length=10 * LENGTHS_CM, count=counts, year=[2011] * len(counts))
    stream = Node(kind="lengths", name="River", tables={"lengths": table})
    now, untouched = (np.sum(twin.silver(share, x) * LENGTHS_CM**3) for x in (h, 0))
    level, (typed, passing) = rng.uniform(0.6, 1), on_the_way(rng)
    kept = {stream.id: {"b0_kg": 1e4, "bbest_kg": 1e4 * level}}
    truth = 100 * passing * level * stray(rng) / stray(rng) * now / untouched
    return basin(stream, settings=kept, **typed, **SETTINGS), truth


def true_lagoon_percent(rng, kg, nets, area_ha):
    def drawn(name, span):
        return LAGOON.parameter(name).default * stray(rng, LAGOON.parameter(span).default)

    q = stray(rng, LAGOON.parameter("catchability_range").default)
    values = {name: q * LAGOON.parameter(name).default for name in ("q_yellow", "q_silver")}
    values["rho"] = drawn("rho", "rho_range")
    values["natural_mortality_1g"] = drawn("natural_mortality_1g", "natural_mortality_range")
    kg = kg * stray(rng, LAGOON.parameter("recruitment_range").default)
    water = lagoon(nets=nets, tables=arrivals(kg), area_ha=area_ha * stray(rng), **values)
    node = basin(water, year=None)

    return engine.run(Workspace(project(node)), water.id).result(water.id).indicators[0].value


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
    return basin(water, **typed, **SETTINGS), passing * true_lagoon_percent(rng, kg, nets, area_ha)


def estuary_and_lagoon(rng):
    (area_ha, nets, kg), (typed, passing) = lagoon_site(rng), on_the_way(rng, False)
    mouth = estuary(licences=int(rng.integers(2, 15)))
    chain = Chain(Workspace(project(basin(mouth))).inputs(mouth.id))
    for quantity in for_sensitivity(chain.estuary):
        if quantity.family != "recruitment":
            chain = chain.with_value(quantity, quantity.value * rng.uniform(0.85, 1.15))
    settled = chain.passage((), [2011]).survival[0]
    # The simple set-up has one season, which stands for every year.
    mouth = mouth.with_values({"recruitment_kg": kg[0] * rng.lognormal(0, 0.2)})
    water = lagoon(source=mouth, nets=nets * rng.lognormal(0, 0.1), area_ha=area_ha)
    truth = passing * true_lagoon_percent(rng, np.full(len(YEARS), settled * kg[0]), nets, area_ha)
    return basin(mouth, water, **typed, **SETTINGS), truth


def river_survey(rng):
    tables, _, escapement_kg = rivers.simulated(rng, dams=2, drawn=True)
    truth = 10 ** rng.uniform(1.1, 2.1)
    stream = Node(kind="river", name="River", tables=tables)
    return basin(stream, b0_kg=100 * escapement_kg / truth * stray(rng), **SETTINGS), truth


def outcome(make, seed):
    node, truth = make(np.random.default_rng([seed, *make.__name__.encode()]))
    result = assessed(node.replace(seed=seed))
    found, state = result.indicator("bcurrent_percent"), result.verdict.state
    counts = Counter({"basins": 1, state: 1, "truly_met": int(truth >= 40)})
    counts["central_falsely_met"] = int(found.value >= 40 > truth)
    if not result.unreliable:
        counts.update(judged=1, below=int(truth < found.low), above=int(truth > found.high))
    if state in ("met", "not_met") and (state == "met") != (truth >= 40):
        counts[f"false_{state}"] = 1
    return counts


def report(name, n):
    print(
        f"{name}: {n['basins']} basins, {n['truly_met']} truly at 40% or more. Interval holds the "
        f"truth in {n['judged'] - n['below'] - n['above']} of {n['judged']} (below {n['below']}, "
        f"above {n['above']}). Met {n['met']} ({n['false_met']} false), not met {n['not_met']} "
        f"({n['false_not_met']} false), cannot tell {n['cannot_tell']}, none {n['none']}. The "
        f"central estimate alone would be falsely met in {n['central_falsely_met']}.",
        flush=True,
    )


def main():
    each, total = int(sys.argv[1]) if sys.argv[1:] else 60, Counter()
    for make in (typed_habitats, length_analysis, lagoon_alone, estuary_and_lagoon, river_survey):
        counts = sum((outcome(make, seed) for seed in range(each)), Counter())
        report(make.__name__, counts)
        total += counts
    report("all", total)
    print(f"{time.process_time():.0f} s of processor time")


if __name__ == "__main__":
    main()
