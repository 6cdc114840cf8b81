"""The river's figures in docs/validation.md: simulated rivers, and the Vilaine's sonar.

python -m tests.benchmarks.river_evidence [RIVERS]
"""

import sys

import numpy as np

from eeldesk.models.river.kind import KIND
from eeldesk.models.river.tasks.standalone import StandaloneRiver
from tests.conftest import SHARED
from tests.models.river import cases


def coverage(rivers: int) -> None:
    for sites, drawn in ((8, True), (2, True), (8, False), (2, False), (1, False)):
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


def sonar() -> None:
    folder = SHARED / "data" / "vilaine"
    tables = cases.vilaine(folder)
    counts = cases.imported(
        folder / "silver_eel_escapement.csv",
        "counts",
        **{"column:number": ("number_revised_2023",)},
    )
    result = cases.run(tables | {"counts": counts}, resamples=1000)
    counted, estimate = (np.array(result.table("counts").cells(n)) for n in ("counted", "estimate"))
    chart = next(f for f in result.figures if "counts" in str(f.title)).series[0]
    at = np.isin(chart.x, counts.numbers("year"))
    held = (np.array(chart.low)[at] <= counted) & (counted <= np.array(chart.high)[at])
    by_year = result.table("production")
    grams = 1000 * np.array(by_year.cells("production_kg"))[at].sum() / estimate.sum()
    print(
        f"Sonar {counted.mean():,.0f}, model {estimate.mean():,.0f} eels of {grams:.0f} g; "
        f"correlation {np.corrcoef(counted, estimate)[0, 1]:.2f}; "
        f"{held.sum()} of {len(held)} within the interval"
    )
    kg, tags = (
        result.indicator("production_kg"),
        cases.imported(folder / "tagged_eels.csv", "recaptures"),
    )
    print(f"2021 to 2023: {kg.value:,.0f} kg [{kg.low:,.0f}, {kg.high:,.0f}]")
    for name, other in (
        ("growth 2.08", cases.run(tables, female_growth_cm_year=2.08)),
        ("tags", cases.run(tables | {"recaptures": tags})),
        ("own masses", cases.run(tables, fit_mass=True)),
    ):
        growth = cases.value(other, "female_growth_cm_year")
        print(
            f"{name}: growth {growth:.2f}, × {cases.value(other, 'production_kg') / kg.value:.3f}"
        )


if __name__ == "__main__":
    if (SHARED / "data" / "vilaine").exists():
        sonar()
    coverage(int(sys.argv[1]) if sys.argv[1:] else 400)
