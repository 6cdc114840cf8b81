"""The estuary model's speed, and with ``--recovery`` how well calibration finds known values.

python -m tests.benchmarks.estuary [--recovery]
"""

import sys
import time

import numpy as np

from eeldesk.core.threads import pool
from eeldesk.models.checks import perform
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.inputs.simulator import Simulator
from eeldesk.models.estuary.kind import KIND
from eeldesk.models.estuary.model import pigment
from eeldesk.models.estuary.tasks.chain import Chain
from installer.examples import gironde, vilaine
from tests.models.estuary import cases, twin
from tests.models.estuary.tasks import test_calibration


def timed(work, repeats):
    """The elapsed and CPU seconds of the quickest of several runs."""
    times = []
    for _ in range(repeats):
        elapsed, cpu = time.perf_counter(), time.process_time()
        work()
        times.append((time.perf_counter() - elapsed, time.process_time() - cpu))
    return min(times)


def from_scratch(estuary):
    pigment.log_unsettled.cache_clear()
    simulator = Simulator.of(estuary)
    return [simulator.season(number) for number in range(len(estuary.seasons))]


def random_estuary(n_areas, n_seasons=1):
    return prepare(cases.inputs(cases.random_estuary(1, n_areas, n_seasons)))


def cpu_seconds(work, repeats):
    return timed(work, repeats)[1]


def one_season():
    estuary = random_estuary(9)
    simulator = Simulator.of(estuary)
    fast, whole = (
        cpu_seconds(lambda: simulator.season(0), 50),
        cpu_seconds(lambda: from_scratch(estuary), 50),
    )
    slow = cpu_seconds(lambda: twin.season(estuary), 3)
    print(f"Nine areas, 212 days, in CPU time: {1e3 * whole:.2f} ms (aim 3)")
    print(f"The same with known pigmentation times: {1e3 * fast:.2f} ms")
    print(f"The plain twin: {1e3 * slow:.0f} ms, {slow / whole:.0f} times slower (aim 20)")
    for name, larger in (("areas", random_estuary(90)), ("seasons", random_estuary(9, 10))):
        ratio = cpu_seconds(lambda larger=larger: from_scratch(larger), 10) / whole
        print(f"Ten times the {name}: {ratio:.1f} times the time (aim 10)")


def tasks():
    for example in (gironde, vilaine):
        node = example.model()
        inputs = KIND.inputs(node.values, node.tables, scenarios=node.scenarios, fit=node.fit)
        for task, aim in (("run", ""), ("sensitivity", " (500 draws, aim 3 s)"), ("calibrate", "")):
            elapsed, cpu = timed(lambda i=inputs, task=task: perform(KIND, i, task), 2)
            print(f"{node.name}, {task}: {elapsed:.2f} s, on {cpu / elapsed:.1f} cores{aim}")
        chain, years = Chain(inputs), np.arange(1990, 2060)
        plans = [[cases.measure("licences", 2030, reduction_percent=n / 10)] for n in range(1000)]
        with pool() as threads:
            elapsed, _ = timed(
                lambda c=chain, p=plans, y=years: list(threads.map(c.passage, p, [y] * len(p))), 1
            )
        print(f"{node.name}, 1,000 plans over 70 years: {elapsed:.2f} s")


def recovery(samples=100):
    truth, fit = test_calibration.TRUTH, test_calibration.ticks(*test_calibration.TRUTH)
    fits = [
        test_calibration.calibrate(test_calibration.observations(0.1, seed), fit)
        for seed in range(samples)
    ]
    print(f"Calibration on {samples} samples with 10% noise:")
    for name, value in truth.items():
        found = [test_calibration.estimates(result)[name] for result in fits]
        error = np.array([100 * (each.value / value - 1) for each in found])
        covered = [each.low <= value <= each.high for each in found if each.low is not None]
        print(
            f"  {name}: mean error {error.mean():+.1f}%, spread {error.std(ddof=1):.1f}%,", end=" "
        )
        print(f"{sum(covered)} of {len(covered)} intervals hold it (aim 95%)")


if __name__ == "__main__":
    KIND.warm_up()
    one_season()
    tasks()
    if "--recovery" in sys.argv:
        recovery()
