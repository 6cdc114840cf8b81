"""The river's figures in docs/validation.md: simulated rivers, from the catch to the sea.

python -m tests.benchmarks.river_evidence [RIVERS]
"""

import sys

import numpy as np

from eeldesk.models.river.kind import KIND
from eeldesk.models.river.tasks.standalone import StandaloneRiver
from tests.models.river import cases


def coverage(rivers: int) -> None:
    for sites, drawn in ((8, True), (8, False), (2, False)):
        found = []
        for seed in range(rivers):
            tables, _, truth = cases.simulated(
                np.random.default_rng(seed), 3, sites, dams=2, drawn=drawn
            )
            values = {"resamples": 200, "landings_range": 1.0} | ({} if drawn else cases.EXACT)
            kg = StandaloneRiver(KIND.inputs(values, tables), seed).recent.bcurrent[:, 0]
            low, high = np.percentile(kg[1:], [2.5, 97.5])
            found.append((kg[0] / truth, truth < low, truth > high))
        ratio, below, above = np.transpose(found)
        print(
            f"{sites} sites a reach, {'drawn' if drawn else 'known'} inputs: estimate over truth "
            f"{ratio.mean():.2f} (median {np.median(ratio):.2f}); the interval holds "
            f"{100 * (1 - below.mean() - above.mean()):.1f}%, truth below "
            f"{100 * below.mean():.1f}%, above {100 * above.mean():.1f}%"
        )


if __name__ == "__main__":
    coverage(int(sys.argv[1]) if sys.argv[1:] else 400)
