"""The length fit with its bootstrap, beside a loop over `scipy.optimize.minimize`.

python -m tests.benchmarks.lengths [--coverage]
"""

import sys
import time

import numpy as np
from scipy.optimize import minimize

from eeldesk.core.monitor import Monitor
from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.lengths.kind import KIND
from eeldesk.models.lengths.model.equations import Biology
from eeldesk.models.lengths.model.fit import Bounds, Observed, fit, resampled
from eeldesk.models.lengths.records.assessment import interval
from eeldesk.models.lengths.tasks.assessment import bootstrap
from tests.models.lengths.twin import LENGTHS_CM, Twin

TWIN, BIOLOGY, EDGES = Twin(), Biology.of(KIND.inputs().values), np.arange(92)


def seconds(work, repeats=5):
    """The least of a few runs, on the clock and in processor time."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter(), time.thread_time()
        work()
        times.append((time.perf_counter() - began[0], time.thread_time() - began[1]))
    return np.min(times, axis=0)


def speed():
    rng = np.random.default_rng(1)
    counts = TWIN.counts(0.7, 0.05, 800, rng)
    stages = [Observed(counts[None].astype(float), EDGES)]
    resamples = resampled(stages, 1000, rng)
    costs = []

    def loop():
        for row in resamples[0].counts:
            bounds = [(0.01, 0.99), (0, 1)]
            costs.append(
                minimize(lambda x, r=row: TWIN.cost(*x, r), [0.5, 0.02], bounds=bounds).fun
            )

    ours = seconds(lambda: bootstrap(BIOLOGY, stages, Bounds(), 1000, rng, Monitor()))
    theirs = seconds(loop, 1)
    inputs = KIND.inputs(tables={"lengths": Table.of(length=np.repeat(LENGTHS_CM * 10, counts))})
    whole = seconds(lambda: perform(KIND, inputs))
    excess = fit(BIOLOGY, resamples, Bounds()).cost - costs
    print(f"Fit and 1,000 bootstrap samples of 800 eels: {ours[0]:.3f} s (aim: 0.5 s)")
    print(f"The whole task, with its figures: {whole[0]:.3f} s")
    print(f"Looping scipy.optimize.minimize: {theirs[0]:.2f} s")
    print("Speed-up: {:.0f} times, {:.0f} in processor time (aim: 20)".format(*theirs / ours))
    print(f"Our cost less SciPy's: from {excess.min():.1e} to {excess.max():.1e}")


def coverage(samples=200):
    print(f"Coverage of the 95% interval over {samples} samples, 1,000 bootstrap samples each")
    print("females  H*      eels  %SPY   median fit  covered: %SPY  H*     females")
    rng = np.random.default_rng(2)
    for share, h, eels in (
        (0.7, 0.05, 1000),
        (0.7, 0.05, 300),
        (0.7, 0.05, 50),
        (0.99, 0.1013, 807),
        (0.99, 0.0221, 274),
    ):
        truth, inside, best = (TWIN.spy(share, h), h, share), [], []
        for _ in range(samples):
            stages = [Observed(TWIN.counts(share, h, eels, rng)[None].astype(float), EDGES)]
            shares, mortalities, _ = bootstrap(BIOLOGY, stages, Bounds(), 1000, rng, Monitor())
            found = (100 * BIOLOGY.spy(shares, mortalities), mortalities, shares)
            best.append(found[0][0])
            inside.append(
                [interval(f)[0] <= t <= interval(f)[2] for f, t in zip(found, truth, strict=True)]
            )
        covered = "  ".join(f"{100 * part:5.1f}" for part in np.mean(inside, axis=0))
        print(f"{share:<8} {h:<7} {eels:<5} {truth[0]:<6.1f} {np.median(best):<19.1f} {covered}")


if __name__ == "__main__":
    coverage() if "--coverage" in sys.argv else speed()
