"""Small projects for the tests of the basin."""

import numpy as np

from eeldesk.core.habitat.impacts import IMPACTS
from eeldesk.core.inputs import Link
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Table
from eeldesk.models.basin.kind import KIND
from eeldesk.models.demography.kind import KIND as LAGOON
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.models.lengths.twin import LENGTHS_CM, Twin

YEARS = range(2000, 2012)
#: A basin's values that make every typed figure exact, and that state every impact to be absent.
EXACT = {p.name: 1.0 for p in KIND.parameters if p.name.endswith("_range")}
EXACT_LAGOON = {p.name: 1.0 for p in LAGOON.parameters if p.name.endswith("_range")}
ABSENT = {"absent_impacts": tuple(IMPACTS)}


def estuary(name="Estuary", **values):
    simple = {"setup": "simple", "volume_m3": 3.5e7, "licences": 10, "intake_m3_day": 1e6}
    return Node(
        kind="estuary",
        name=name,
        values=simple | {"recruitment_kg": 4000.0, "season_year": 2011} | values,
    )


def lagoon(name="Lagoon", source=None, share=1.0, nets=150, tables=None, **values):
    own = {"effort": Table.of(month=range(1, 13), nets=[nets] * 12)}
    if source is None:
        own["recruitment"] = Table.of(
            year=YEARS, value=np.linspace(5000, 2000, 12), unit=["kg"] * 12
        )
    link = source and Link(source=source.id, share=share)
    return Node(kind="demography", name=name, tables=own | (tables or {}), link=link, values=values)


def river(name="River", h=0.03, eels=10**6, year=2011, **values):
    counts = np.round(eels * Twin().proportions(0.7, h))
    table = Table.of(length=LENGTHS_CM * 10, count=counts, year=[year] * len(counts))
    return Node(
        kind="lengths",
        name=name,
        tables={"lengths": table},
        values={"bootstrap_samples": 100} | values,
    )


def habitats(*rows):
    names = {name for row in rows for name in row}
    return {"habitats": Table.of(**{name: [row.get(name) for row in rows] for name in names})}


def marsh(**figures):
    return {"habitat": "Marsh", "b0_kg": 1000, "bbest_kg": 600, "survival_percent": 50} | figures


def plan(name, *measures):
    return Scenario(name=name, measures=measures)


def measure(target, kind, start=None, **values):
    return Measure(kind=kind, values=values, start_year=start, target=target and target.id)


def basin(*children, name="Basin", settings=None, tables=None, plans=(), fit=None, **values):
    return Node(
        kind="basin",
        name=name,
        children=children,
        tables=tables or {},
        scenarios=plans,
        member_values=settings or {},
        fit=fit or {},
        values={"draws": 20, "year": 2011} | values,
    )


def project(*children):
    return Node(kind="project", name="Project", children=children)


def ran(node, task="run"):
    return engine.run(Workspace(node if node.kind == "project" else project(node)), node.id, task)


def assessed(node, task="run"):
    return ran(node, task).result(node.id, task)


def values(result, *names):
    return [result.indicator(name).value for name in names]


def said(result, level=None):
    return " ".join(str(n.text) for n in result.notices if level in (None, n.level))
