"""The plan search: its speed, and how near it comes to trying every plan.

python -m tests.benchmarks.plan_search [--exhaustive]
"""

import sys
import time

import numpy as np

from eeldesk.project import engine
from eeldesk.project.workspace import Workspace
from installer.examples import whole_chain
from tests.models.basin.build import project
from tests.models.basin.model.test_mildest import cuts, dams, excess_cost
from tests.models.basin.tasks.test_search_dams import dammed

_PROBLEMS = 50


def timed(label, root, basin):
    workspace = engine.run(Workspace(root), basin.id)
    began = time.perf_counter(), time.process_time()
    result = engine.run(workspace, basin.id, "search").result(basin.id, "search")
    clock, processor = time.perf_counter() - began[0], time.process_time() - began[1]
    tried = result.indicator("plans_tried").value
    print(f"{label}: {tried:,.0f} plans in {clock:.1f} s, {processor:.1f} s of processor time")
    print(f"  {result.headline}")


def against_every_plan():
    for label, make, count in (("9 dams", dams, 9), ("4 cuts in 20 steps", cuts, 4)):
        excess, tried = np.transpose([excess_cost(make, count, seed) for seed in range(_PROBLEMS)])
        print(
            f"{label}: the cheapest plan in {(excess < 1e-9).sum()} of {_PROBLEMS} problems, "
            f"at worst {excess.max():.2%} dearer, after {tried.mean():.0f} plans on average"
        )


def main():
    if "--exhaustive" in sys.argv:
        return against_every_plan()
    root = whole_chain.build()
    timed("Northern basin of the example (aim: 5 s)", root, root.children[1])
    for count in (12, 40):
        basin = dammed(count, 1, draws=200, probability_percent=60)
        timed(f"A river with {count} dams", project(basin), basin)


if __name__ == "__main__":
    main()
