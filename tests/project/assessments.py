"""A basin of typed figures, whose headline can be worked out by hand."""

from eeldesk.core.table import Table
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.kept.freezing import freeze
from eeldesk.project.workspace import Workspace

#: With a B0 of 1,000 kg and a survival of 50%, the last three years give 20% of pristine.
BBEST = {2019: 800, 2020: 500, 2021: 400, 2022: 300}


def habitats(bbest=BBEST, b0_kg=1000):
    count = len(bbest)
    return Table.of(
        habitat=["Marsh"] * count,
        year=bbest,
        b0_kg=[b0_kg] * count,
        bbest_kg=bbest.values(),
        survival_percent=[50] * count,
        route=["through"] * count,
    )


def basin(name="Basin", bbest=BBEST, b0_kg=1000, **values):
    values = {"absent_impacts": ("turbines",), "settled_percent": 100.0} | values
    tables = {"habitats": habitats(bbest, b0_kg)}
    return Node(id=name, kind="basin", name=name, tables=tables, values=values)


def project(*basins):
    return Node(id="project", kind="project", name="Project", children=basins or (basin(),))


def kept_once(root=None, name="2022"):
    """With stand-ins for the workbooks, which are slow to write."""
    done = engine.run(Workspace(root or project()), "project")
    return done.with_kept([freeze(done, name, lambda _shown, part: part.encode())])
