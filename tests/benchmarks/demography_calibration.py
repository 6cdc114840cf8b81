"""Speed of the demography's calibration: ``python -m tests.benchmarks.demography_calibration``.

Nelder-Mead on the plain twin takes many minutes. By default it is stopped once it has used 20 times
the calibration's time, and its full time is estimated. ``--long`` lets it finish.
"""

import sys
import time

import numpy as np
from scipy.optimize import minimize

from eeldesk.models.checks import perform
from eeldesk.models.demography.inputs import camargue
from eeldesk.models.demography.inputs.objective import Objective
from eeldesk.models.demography.kind import KIND
from eeldesk.models.demography.tasks.warm_up import warm_up
from tests.models.demography.cases import (
    TRUTH,
    as_array,
    counts_table,
    expected_survey,
    informative_site,
    inputs,
    twin_of,
)
from tests.models.demography.tasks.test_traits import LAKE, fit, lake_fish

NET_DAYS = 600


def timed(given, task):
    began = time.perf_counter()
    result = perform(KIND, given, task)
    return result, time.perf_counter() - began


def nelder_mead(site, cost, seconds=np.inf):
    """From the defaults, on the logarithms of the seven parameters."""
    deadline = time.perf_counter() + seconds

    def stop_when_late(intermediate_result):
        if time.perf_counter() > deadline:
            raise StopIteration

    return minimize(
        lambda logarithms: cost(dict(zip(TRUTH, np.exp(logarithms).tolist(), strict=True))),
        np.log([site.values[name] for name in TRUTH]),
        method="Nelder-Mead",
        callback=stop_when_late,
    )


def main():
    warm_up()
    counts = np.random.default_rng(1).poisson(expected_survey(informative_site(), NET_DAYS)[..., 0])
    site = informative_site(
        scenarios=camargue.SCENARIOS.scenarios, survey=counts_table(counts, NET_DAYS)
    )
    timed(site, "calibrate")
    result, ours = timed(site, "calibrate")
    print(f"Calibration, seven parameters, five classes by trimester: {ours:.2f} s (aim: 2 s)")
    print(f"  cost {result.indicator('cost').value:.4f}")
    print(
        f"Calibration on the Camargue's totals: {timed(inputs(), 'calibrate')[1]:.2f} s (aim: 2 s)"
    )

    def twin_cost(values):
        monthly = as_array(twin_of(site, values, survey=True), "net_day", 204)[..., 0]
        misses = (NET_DAYS * monthly.reshape(68, 3, 5).mean(axis=1) - counts)[24:]
        return np.sum((misses**2).mean(axis=0) / counts[24:].var(axis=0))

    began = time.perf_counter()
    slow = nelder_mead(site, twin_cost, np.inf if "--long" in sys.argv else 20 * ours)
    theirs = time.perf_counter() - began
    print(f"Nelder-Mead on the twin: {theirs:.0f} s, {theirs / ours:.0f} times as long (aim: 20)")
    print(f"  cost {slow.fun:.4f} after {slow.nfev} evaluations; finished: {slow.success}")
    if not slow.success:
        objective = Objective(site)
        quick = nelder_mead(
            site, lambda v: objective.unexplained(site.with_values(**v).values).sum()
        )
        whole = quick.nfev * theirs / slow.nfev
        print(f"  on the kernel it stops after {quick.nfev} evaluations, at cost {quick.fun:.4f}:")
        print(f"  an estimated {whole:.0f} s on the twin, {whole / ours:.0f} times as long")

    result, seconds = timed(site, "bootstrap")
    print(f"Bootstrap, 100 fits and four scenarios: {seconds:.0f} s (aim: about 60 s on two cores)")
    for e in result.estimates:
        print(f"  {e.name}: true {TRUTH[e.name]:.4g}, fit {e.value:.4g}, {e.low:.4g}–{e.high:.4g}")

    fits = [fit(fish=lake_fish(1000, seed)).estimates for seed in range(100)]
    print("Fits to 100 simulated samples of 1,000 fish: mean over truth, and 95% coverage")
    for same in zip(*fits, strict=True):
        truth = LAKE[same[0].name]
        covered = sum(e.low is not None and e.low <= truth <= e.high for e in same)
        print(f"  {same[0].name}: {np.mean([e.value for e in same]) / truth:.3f}, {covered}%")


if __name__ == "__main__":
    main()
