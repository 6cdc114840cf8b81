"""Small projects for the tests of the frame."""

from eeldesk.core.inputs import Link
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.models.demography.inputs import camargue
from eeldesk.project import storage
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.system.folders import bundled


def lagoon(name="Lagoon", **fields):
    return Node(id=name, kind="demography", name=name, tables=dict(camargue.TABLES)).replace(
        **fields
    )


def project_of(*models, **basin_fields):
    basin = Node(id="basin", kind="basin", name="Basin", children=models, **basin_fields)
    return Node(id="project", kind="project", name="Project", children=(basin,))


def one_lagoon():
    return Workspace(project_of(lagoon()))


def linked():
    """The Vilaine estuary feeding a lagoon, beside a lagoon with its own series."""
    vilaine = storage.load(bundled("projects", "vilaine.eeldesk")).project
    estuary = next(node for node in vilaine.walk() if node.kind == "estuary")
    estuary = estuary.replace(id="estuary", scenarios=())
    values = {"warm_up_years": 0, "area_ha": 9200.0}
    fed = lagoon("Fed", link=Link(source="estuary", share=0.5), values=values)
    plan = Scenario(name="Plan", measures=(Measure(kind="effort", target="Fed"),))
    return Workspace(project_of(estuary, fed, lagoon("Apart"), scenarios=(plan,)))


def edited(workspace, node_id, **values):
    node = workspace.project.find(node_id).with_values(values)
    return workspace.with_project(workspace.project.updated(node))
