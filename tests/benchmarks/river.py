"""Speed and memory of the river.

    python -m tests.benchmarks.river

Each size runs in a process of its own, so that its peak memory is its own. The time is that of the
checks and the task, with 1,000 resamples, once the libraries are loaded.
"""

import resource
import subprocess
import sys
import time

import numpy as np

from eeldesk.core.monitor import Monitor
from eeldesk.core.scenarios import Measure
from eeldesk.core.table import Table
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.tasks import run as task
from eeldesk.models.river.tasks.standalone import StandaloneRiver
from tests.conftest import SHARED
from tests.models.river import cases


def measure(size: str) -> None:
    task.warm_up()
    if size == "vilaine":
        tables = cases.vilaine(SHARED / "data" / "vilaine")
    elif size == "reaches":
        tables = cases.simulated(np.random.default_rng(1), 8, 5, range(2013, 2023))[0]
        tables["reaches"] = Table.of(reach=[f"R{n}" for n in range(5000)], area_ha=[1.0] * 5000)
    else:
        tenths = int(size)
        tables = cases.simulated(
            np.random.default_rng(1),
            50 * tenths,
            5,
            range(2013, 2023),
            per_m2=0.215,
            dams=50 * tenths,
        )[0]
    tables["landings"] = cases.landings(500, 500)
    wall, cpu = time.perf_counter(), time.process_time()
    cases.run(tables, resamples=1000, b0_kg_ha=20)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    sizes = ", ".join(
        f"{len(tables.get(name, ())):,} {name}"
        for name in ("operations", "eels", "reaches", "dams")
    )
    print(f"{sizes}: {wall:.2f} s ({cpu:.2f} s of processor), {peak_mb:.0f} MB")
    print(f"  a slider, with its band: {slider(tables):.3f} s of processor")


def slider(tables) -> float:
    """The slowest of five moves, once the first has been drawn."""
    page, seconds = StandaloneRiver(KIND.inputs({"b0_kg_ha": 20}, tables), 1), []
    for percent in range(10, 70, 10):
        start = time.process_time()
        page((Measure(kind="less_yellow_fishing", values={"percent": percent}),), True, Monitor())
        seconds.append(time.process_time() - start)
    return max(seconds[1:])


if __name__ == "__main__":
    if sys.argv[1:]:
        measure(sys.argv[1])
    else:
        for each in ("vilaine", "reaches", "1", "10")[not (SHARED / "data" / "vilaine").exists() :]:
            subprocess.run([sys.executable, "-m", "tests.benchmarks.river", each], check=True)
