"""Rivers whose truth is known."""

import numpy as np
from scipy.stats import gamma

from eeldesk.core.table import Table
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.preparing import prepare
from eeldesk.importing.questions import Options
from eeldesk.importing.reading import Request
from eeldesk.models import checks
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.model.distance import Mapped
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.models.river import twin

EXACT = {
    p.name: 0.0 if p.spread == "margin" else 1.0
    for p in KIND.parameters
    if p.name.endswith("_range")
}
YEARS = (2020, 2021, 2022)
#: The first pass of `surveys` catches every eel.
USUAL = {"resamples": 100, "efficiency": 1.0}


def run(tables, scenarios=(), recruits=None, **values):
    inputs = KIND.inputs(USUAL | values, tables, scenarios=scenarios, recruits=recruits)
    return checks.perform(KIND, inputs)


def value(result, name):
    return result.indicator(name).value


def in_a_basin(tables, task="run", values=None, plans=(), basin_tables=None, **river_values):
    """The results of the basin and of its river."""
    river = Node(
        id="river",
        kind="river",
        name="River",
        tables=tables,
        values=USUAL | river_values,
    )
    basin = Node(
        kind="basin",
        name="Basin",
        children=(river,),
        tables=basin_tables or {},
        values=values or {},
        scenarios=plans,
    )
    done = engine.run(Workspace(Node(kind="project", name="P", children=(basin,))), basin.id, task)
    return done.result(basin.id, task), done.result(river.id)


def surveys(visits, area_ha=100):
    """From (site, year, {length in cm: eels}) on 100 m², where the first of two passes gets all."""
    operations = [
        (str(n), site, year, 100, sum(eels.values()), 0)
        for n, (site, year, eels) in enumerate(visits)
    ]
    fish = [
        (str(n), 10 * cm, count)
        for n, (*_, eels) in enumerate(visits)
        for cm, count in eels.items()
    ]
    return {
        "operations": Table.from_rows(
            ("operation", "site", "year", "area_m2", "pass1", "pass2"), operations
        ),
        "eels": Table.from_rows(("operation", "length", "count"), fish),
        "reaches": Table.of(reach=["all"], area_ha=[area_ha]),
    }


def one_reach_map(site_km, water_km):
    """A river in pieces of equal area, at these distances to the sea."""
    return Mapped(
        site_km=np.array(site_km, float),
        water_reach=np.zeros(len(water_km), int),
        water_km=np.array(water_km, float),
        water_ha=np.ones(len(water_km)),
        apart=np.array([False, True]),
        is_lake=np.zeros(2, bool),
        lake_share=1,
    )


def steady_eels(fishing=0.0, young=1.0):
    """The stock that constant recruitment leaves, by half centimetre, fished from 30 cm."""
    growths, eels = (4.7, 4.7 / 1.8), {}
    for cm in np.arange(15.25, 100, 0.5):
        if cm < 30:
            eels[cm] = young * np.exp(0.138 * (30 - cm) / np.mean(growths))
        else:
            eels[cm] = sum(
                0.5
                * twin.survivor(cm, sex)
                / twin.survivor(30, sex)
                * np.exp(-(0.138 + fishing) * (cm - 30) / g)
                for sex, g in enumerate(growths)
            )
    return {float(cm): round(10_000 * n) for cm, n in eels.items() if round(10_000 * n)}


def landings(yellow=0.0, silver=0.0, years=YEARS):
    rows = [(y, stage, kg) for y in years for stage, kg in (("yellow", yellow), ("silver", silver))]
    return Table.from_rows(("year", "stage", "kg"), rows)


def simulated(rng, *sizes, **options):
    """Tables, and the true production and escapement in kg."""
    return simulated_with_mass(rng, *sizes, **options)[:3]


def simulated_with_mass(
    rng, reaches=3, sites=8, years=YEARS, per_m2=0.3, dams=0, drawn=False, seen=np.ones_like
):
    """As `simulated`, then the true grams of a silver eel. Sites differ as a log-normal of spread
    0.6. With ``drawn``, the truth strays from the parameters as their ranges say. ``seen`` gives
    the density at the sites over that in the river, by length in cm."""

    def stray(by):
        return by ** (rng.normal() / 1.96) if drawn else 1.0

    life = {
        "growth": 4.7 * stray(1.5),
        "share": np.clip(0.5 + 0.3 * np.log(stray(np.e)), 0.001, 0.999),
        "m": 0.138 * stray(1.5),
        "ratio": 1.8 * stray(1.2),
        "factor": stray(1.1),
    }
    cm = np.arange(30.05, 130, 0.1)
    by_length = gamma.pdf(cm - 8, 2, scale=7.5) * 0.1 / seen(cm)
    females, males, grams_an_eel = np.array(twin.silver(cm, **life)) @ by_length
    area_ha, level = rng.uniform(50, 300, reaches), per_m2 * rng.uniform(0.5, 1.5, reaches)
    kg = 10 * area_ha * level * grams_an_eel * stray(1.5) * stray(1.5) * (mass := stray(1.15))

    site = np.repeat(np.arange(reaches * sites), len(years))
    density = level[site // sites] * rng.lognormal(-0.18, 0.6, reaches * sites)[site]
    present = rng.poisson(200 * density * rng.lognormal(-0.02, 0.2, len(site)))
    catches = np.array([rng.multinomial(n, [0.6, 0.24, 0.096, 0.064])[:3] for n in present])
    names = [str(n) for n in range(len(site))]
    caught = np.repeat(np.arange(len(site)), catches.sum(1))
    below = [int(rng.integers(-1, n)) if n else -1 for n in range(dams)]
    first, mortality = np.arange(reaches) % (dams + 1) - 1, rng.uniform(5, 40, dams).round()

    def dam_names(places):
        return [f"D{n}" if n >= 0 else "sea" for n in places]

    tables = {
        "operations": Table.of(
            operation=names,
            site=[f"S{n}" for n in site],
            reach=[f"R{n}" for n in site // sites],
            year=list(years) * (reaches * sites),
            area_m2=[200] * len(site),
            **{f"pass{n + 1}": catches[:, n].tolist() for n in range(3)},
        ),
        "eels": Table.of(
            operation=[names[n] for n in caught.tolist()],
            length=np.minimum(80 + rng.gamma(2, 75, len(caught)), 1290).round().tolist(),
        ),
        "reaches": Table.of(
            reach=[f"R{n}" for n in range(reaches)], area_ha=area_ha, dam=dam_names(first)
        ),
        "dams": Table.of(
            dam=dam_names(range(dams)), next_dam=dam_names(below), mortality_percent=mortality
        ),
    }
    passes = (1 - mortality / 100) ** stray(1.5)
    escapement_kg = twin.escapement(kg, first, below, passes)
    return tables, kg.sum(), escapement_kg, mass * grams_an_eel / (females + males)


def imported(path, name, related=None, **answers):
    request = Request(
        spec=KIND.table(name), related=related or {}, options=Options(answers=answers)
    )
    outcome = prepare(Source(path), request, Table(), "replace")
    assert outcome.is_ready, [
        str(x.text) for x in (*outcome.reading.open_questions, *outcome.problems)
    ]
    return outcome.table


def vilaine(folder):
    operations = imported(folder / "electrofishing_operations.csv", "operations")
    return {
        "operations": operations,
        "eels": imported(folder / "electrofishing_eels.csv", "eels", {"operations": operations}),
        "reaches": Table.of(reach=["Vilaine"], area_ha=[3116]),
    }
