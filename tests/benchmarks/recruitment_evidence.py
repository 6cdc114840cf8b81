"""How far the recruitment model's figures can be trusted.

python -m tests.benchmarks.recruitment_evidence [--coverage] [--sensitivity]

With no flag: France beside the JAGS fit and the paper.
--coverage     the share of 95% intervals that hold the truth, on simulated data (minutes)
--sensitivity  France with each series biased and with β fixed
"""

import csv
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.recruitment.kind import KIND
from tests.models.recruitment.reference import read_expected, read_inputs
from tests.models.recruitment.simulate import covered, simulate

SHARED = Path(__file__).resolve().parents[3] / "shared"
ENDS = ("_low", "", "_high")
#: How many data sets, how they are simulated, and how they are fitted.
DESIGNS = {
    "constant shares": (200, {}, {}),
    "every option": (
        60,
        {"steadiness": 80, "local_sd": 0.5, "unit_t": 0.02},
        {
            "drifting_shares": True,
            "local_effects": True,
            "allocation_noise": True,
            "allocation_unit_kg": 20,
            "max_draws": 4000,
        },
    ),
}


def france(**values):
    inputs = read_inputs(SHARED / "data" / "france", forecast_years=0, **values)
    with open(SHARED / "data" / "ices" / "recruitment_index.csv", encoding="utf-8") as file:
        rows = [(int(r["year"]), float(r["Elsewhere Europe"])) for r in csv.DictReader(file)]
    return KIND.inputs(
        inputs.values, inputs.tables | {"outside_index": Table.from_rows(("year", "value"), rows)}
    )


def beside_jags(seeds=5):
    expected, gaps = read_expected(SHARED / "expected" / "france_recruitment.csv"), []
    for seed in range(1, seeds + 1):
        result = perform(KIND, france(priors="paper"), seed=seed)
        years, zones, beta = (
            result.table("recruitment"),
            result.table("zones"),
            result.indicator("beta"),
        )
        ours = np.transpose([years.cells(f"recruitment_t{end}") for end in ENDS])
        yearly = np.abs(ours / [expected[f"recruitment_t_{y}"] for y in years.cells("year")] - 1)
        of_beta = np.abs(np.array([beta.low, beta.value, beta.high]) / expected["beta"] - 1)
        shares = [100 * expected[f"share_{zone}"][1] for zone in zones.cells("zone")]
        of_shares = np.abs(np.array(zones.cells("share_percent")) / shares - 1)
        gaps.append(
            [*map(np.max, (yearly[:, 1], yearly[:, ::2], of_beta[1], of_beta[::2], of_shares))]
        )
    names = ("yearly medians", "yearly limits", "median of β", "limits of β", "median shares")
    print(f"Largest difference from JAGS over {seeds} seeds:")
    for name, gap, allowed in zip(names, np.max(gaps, axis=0), (6, 20, 6, 20, 12), strict=True):
        print(f"  {name}: {100 * gap:.1f}% (allowed: {allowed}%)")


def beside_the_paper():
    print("The paper: 1993 1490 t (784 to 5020), β 0.51 (0.21 to 0.75), τ 0.87")
    for values in ({"priors": "paper"}, {"priors": "paper", "allocation_noise": True}, {}):
        result = perform(KIND, france(**values))
        years, zones, beta = (
            result.table("recruitment"),
            result.table("zones"),
            result.indicator("beta"),
        )
        low, median, high = (years.cells(f"recruitment_t{end}")[1993 - 1960] for end in ENDS)
        print(
            f"{values or 'defaults'}: 1993 {median:.0f} t ({low:.0f} to {high:.0f}), "
            f"2013 {result.indicator('recruitment_t').value:.0f} t, "
            f"β {beta.value:.2f} ({beta.low:.2f} to {beta.high:.2f}), "
            f"τ {result.table('outside_index').cells('kendall_tau')[0]:.2f}, "
            f"{result.unreliable or 'reliable'}"
        )
        shares = zip(zones.cells("zone"), zones.cells("share_percent"), strict=True)
        print("  " + ", ".join(f"{zone} {share:.0f}%" for zone, share in shares))


def sensitivity():
    result = perform(KIND, france(priors="paper"), "sensitivity")
    table, zones = result.table("sensitivity"), result.table("sensitivity_zones")
    tonnes = np.reshape(zones.cells("recruitment_t"), (len(table), -1))
    print("Recruitment in 2013, then by zone:", ", ".join(dict.fromkeys(zones.cells("zone"))))
    for case, total, change, by_zone in zip(
        *map(table.cells, ("case", "recruitment_t", "change_percent")), tonnes, strict=True
    ):
        print(f"  {case}: {total:.0f} t ({change:+.1f}%)", by_zone.round().tolist())


def coverage():
    for title, (count, truth, options) in DESIGNS.items():
        shares, reliable = defaultdict(list), 0
        for seed in range(1000, 1000 + count):
            data = simulate(seed, **truth)
            inputs = data.inputs(last_year=1990, show_catchments="Dd; Ii; Kk", **options)
            result = perform(KIND, inputs, seed=seed)
            reliable += result.unreliable is None
            for name, share in covered(data, result).items():
                shares[name].append(share)
        print(f"{title}: {count} data sets, {reliable} called reliable (aim: 95% inside)")
        for name, found in shares.items():
            error = np.std(found, ddof=1) / np.sqrt(count)
            print(f"  {name}: {100 * np.mean(found):.1f}% ± {100 * error:.1f}", flush=True)


def main(flags):
    if "--coverage" in flags:
        coverage()
    elif not (SHARED / "expected").exists():
        print("Skipped: ../shared is absent; it is not distributed with EelDesk")
    elif "--sensitivity" in flags:
        sensitivity()
    else:
        beside_jags()
        beside_the_paper()


if __name__ == "__main__":
    main(sys.argv[1:])
