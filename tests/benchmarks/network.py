"""Speed and memory of a river given by its map.

    python -m tests.benchmarks.network [severn | LINES]

Each case runs in a process of its own. Times are processor times with 1,000 resamples, and the
first includes loading the libraries of maps.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import shapely

from eeldesk.core.table import Table
from eeldesk.models import checks
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.tasks import run as task
from tests.conftest import SHARED
from tests.models.river import cases

_STEP_M = 500


def generate(folder: Path, lines: int) -> None:
    """A random tree on a square grid, with ten points to a line and a barrier to ten lines."""
    from tests.map_files import on_earth, write

    rng, side = np.random.default_rng(1), int(np.sqrt(lines)) + 1
    x, y = np.divmod(np.arange(lines), side)
    west = (y == 0) | ((x > 0) & (rng.random(lines) < 0.5))
    top, foot = _STEP_M * np.c_[x, y], _STEP_M * np.c_[x - west, y - ~west]
    points = top[:, None] + (foot - top)[:, None] * np.linspace(0, 1, 10)[:, None]
    points[:, 1:-1] += rng.normal(0, 10, (lines, 8, 2))
    drained = np.ones(lines)
    for line in range(lines - 1, 0, -1):
        drained[line - (side if west[line] else 1)] += drained[line]
    write(folder / "rivers.shp", on_earth(shapely.linestrings(points)), discharge=drained / 300)
    barriers = points[rng.choice(lines, lines // 10, replace=False), 5]
    write(folder / "barriers.shp", on_earth(shapely.points(barriers)))


def with_figures(barriers: Table) -> Table:
    """Invented ones: every barrier kills and has its own costs, which is the hardest case."""
    rng, count = np.random.default_rng(1), len(barriers)
    turbine, closed = rng.random(count) < 0.05, rng.random(count) < 0.02
    return Table.of(
        **barriers.columns,
        type=np.where(turbine, "hydropower", "weir"),
        mortality_percent=np.where(turbine, rng.uniform(5, 40, count), 2),
        impassable=np.where(closed, "yes", "no"),
        pass_cost=rng.uniform(1e3, 1e4, count),
        rack_cost=rng.uniform(5e3, 5e4, count),
        removal_cost=rng.uniform(2e3, 3e4, count) * np.where(turbine, 10, 1),
    )


def measure(name: str, folder: Path) -> None:
    task.warm_up()
    tables = cases.simulated(np.random.default_rng(1), 8, 5, range(2013, 2023))[0]
    del tables["reaches"], tables["dams"]
    tables["landings"] = cases.landings(years=range(2013, 2023))
    start = time.process_time()
    tables["network"] = cases.imported(folder / "rivers.shp", "network")
    tables["barriers"] = with_figures(cases.imported(folder / "barriers.shp", "barriers"))
    read = time.process_time()
    inputs = KIND.inputs({"b0_kg_ha": 10.0, "budget": 1e5}, tables)
    result = checks.perform(KIND, inputs)
    assessed, peak = time.process_time(), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    ranking = checks.perform(KIND, inputs, "rank_barriers")
    short = ranking.indicator("shortfall_kg").value / ranking.indicator("gain_kg").value
    print(
        f"{name}: {len(tables['network']):,} lines, {result.indicator('dams_placed').value:,.0f} "
        f"barriers; files to a verdict ({result.verdict.state}) {assessed - start:.1f} s, of which "
        f"reading {read - start:.1f} s, {peak / 1e6:.2f} GB; ranking "
        f"{time.process_time() - assessed:.1f} s, within {100 * short:.2g}% of the best, "
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f} GB"
    )


def main(*arguments: str) -> None:
    if arguments[:1] == ("measure",):
        return measure(arguments[1], Path(arguments[2]))
    for name in arguments or ("severn", "10000", "100000"):
        with tempfile.TemporaryDirectory() as scratch:
            folder = SHARED / "data" / name if name == "severn" else Path(scratch)
            if name != "severn":
                generate(folder, int(name))
            command = [sys.executable, "-m", "tests.benchmarks.network", "measure", name, folder]
            subprocess.run(command, check=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
