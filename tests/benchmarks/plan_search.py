"""The plan search for one estuary and one lagoon.

python -m tests.benchmarks.plan_search [--brute-force]
"""

import sys
import time

from eeldesk.core.inputs import Link
from eeldesk.core.table import Table
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from installer.examples import recruitment
from installer.examples.whole_chain import estuary_model, lagoon_model


def searched(label, source, estuary, **values):
    lagoon = lagoon_model().replace(link=Link(source=estuary.id, share=0.3))
    basin = Node(kind="basin", name="Basin", children=(estuary, lagoon), values=values)
    project = Node(kind="project", name="Project", children=(*source, basin))
    workspace = engine.run(Workspace(project), lagoon.id)
    began = time.perf_counter(), time.process_time()
    result = engine.run(workspace, basin.id, "search").result(basin.id, "search")
    clock, processor = time.perf_counter() - began[0], time.process_time() - began[1]
    tried, lost = (result.indicator(name).value for name in ("plans_tried", "catch_lost_percent"))
    print(f"{label}: {tried:,.0f} plans in {clock:.1f} s, {processor:.1f} s of processor time")
    print(f"  the plan found loses {lost:.2f}% of the catch")


def main():
    print("Three measures, projected 30 years. Aim: 1,000 plans in about 15 s.")
    seasons = Table.of(season=range(1997, 2014), recruitment_kg=[12000] * 17)
    typed = estuary_model().replace(tables={"seasons": seasons})
    typed = typed.with_values({"recruitment_kg": 12000})
    searched("17 years of typed recruitment", (), typed)
    source = recruitment.model()
    linked = estuary_model().replace(link=Link(source=source.id, part="catchment:Vilaine"))
    searched("54 years of estimated recruitment, with 200 draws", (source,), linked)
    if "--brute-force" in sys.argv:
        searched("The first case, trying every plan", (), typed, plans=21**3)


if __name__ == "__main__":
    main()
