"""Speed of the demography's simulation: ``python -m tests.benchmarks.demography``."""

import time
import tracemalloc

import numpy as np

from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.table import Table
from eeldesk.models.demography.inputs import camargue
from eeldesk.models.demography.inputs.water_body import WaterBody
from eeldesk.models.demography.link import Chain
from eeldesk.models.demography.tasks.uncertain import UncertainWater
from tests.models.demography.cases import inputs, measure, run, twin_of


def seconds(work, repeats):
    """The median CPU time, after one call to warm up."""
    work()
    times = []
    for _ in range(repeats):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return float(np.median(times))


def peak_bytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def repeated(times):
    """The Camargue's 17 years of recruitment and gates, over and over."""
    years = np.arange(1800, 1800 + 17 * times)
    index = np.tile(camargue.TABLES["recruitment"].numbers("value"), times)
    gates = np.tile(camargue.TABLES["gates"].numbers("gates"), times)
    months = np.tile(np.arange(1, 13), len(years))
    return inputs(
        recruitment=Table.of(year=years, value=index),
        gates=Table.of(year=np.repeat(years, 12), month=months, gates=gates),
    )


def main():
    short, long = repeated(1), repeated(10)
    twin = seconds(lambda: twin_of(short), 3)
    whole = seconds(lambda: Chain(short).outcome(), 100)
    again = seconds(Chain(short).outcome, 200)
    print(f"17 years, plain twin: {twin * 1e3:.0f} ms")
    print(f"17 years, from the tables: {whole * 1e3:.2f} ms (aim: 5 ms)")
    print(f"  {twin / whole:.0f} times faster than the twin (aim: 20)")
    print(f"17 years, tables already read: {again * 1e3:.2f} ms")
    longer = seconds(lambda: Chain(long).outcome(), 30)
    memory = [peak_bytes(lambda given=given: Chain(given).outcome()) for given in (short, long)]
    print(f"170 years, from the tables: {longer / whole:.1f} times the time (aim: about 10)")
    print(f"  tables already read: {seconds(Chain(long).outcome, 30) / again:.1f} times the time")
    print(
        f"  {memory[1] / memory[0]:.1f} times the memory: {memory[1] / 1e6:.1f} MB (aim: about 10)"
    )
    # Three lead years come before any series, which makes a short run dearer.
    steady = seconds(Chain(repeated(100)).outcome, 5) / seconds(Chain(long).outcome, 30)
    print(f"1,700 years against 170, tables already read: {steady:.1f} times the time (aim: 10)")
    water, sampler = WaterBody(short), Sampler()
    uncertain, cuts = UncertainWater(short, water, sampler), iter(range(1, 100))

    def plan(rows):
        cut = measure("effort", 1817, change=-next(cuts))
        uncertain.yearly(water.setting([cut], 1846), rows)

    for rows in (sampler.rows[:1], sampler.rows):
        spent = seconds(lambda rows=rows: plan(rows), 20)
        print(f"A new plan over 30 years, {len(rows)} rows: {spent * 1e3:.1f} ms")
    task = seconds(lambda: run(scenarios=camargue.SCENARIOS.scenarios), 5)
    print(f"The whole task, with four scenarios and every figure: {task * 1e3:.0f} ms")


if __name__ == "__main__":
    main()
