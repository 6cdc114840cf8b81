"""How far the recruitment model's figures can be trusted.

python -m tests.benchmarks.recruitment_evidence [--jags] [--coverage] [--sensitivity] [--beta]

With no flag: France beside the paper, with each series left out, and without the Mediterranean.
--jags         France beside the stored JAGS fits
--coverage     the share of 95% intervals that hold the truth, on simulated data (minutes)
--beta         what sets β in France under the default
--sensitivity  France with each series biased and with β fixed, under the paper's model
"""

import csv
import sys
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from eeldesk.core.monitor import Monitor
from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.recruitment.inputs.model import Model
from eeldesk.models.recruitment.kind import KIND
from eeldesk.models.recruitment.tasks.fit import fit
from tests.models.recruitment.reference import read_expected, read_inputs, without_the_mediterranean
from tests.models.recruitment.simulate import covered, simulate

SHARED = Path(__file__).resolve().parents[3] / "shared"
ENDS = ("_low", "", "_high")
PAPER = {"priors": "paper", "allocation_noise": True}
PLAIN = {"priors": "paper", "allocation_noise": False}
#: How many data sets, how they are simulated, and how they are fitted.
DESIGNS = {
    "constant shares": (200, {}, {"allocation_noise": False}),
    "every option": (
        30,
        {"steadiness": 80, "local_sd": 0.5, "unit_t": 0.02},
        {
            "drifting_shares": True,
            "local_effects": True,
            "allocation_noise": True,
            "allocation_unit_kg": 20,
            "max_draws": 2000,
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


def beside_jags(file, values, seeds):
    expected, gaps = read_expected(SHARED / "expected" / file), []
    for seed in range(1, seeds + 1):
        result = perform(KIND, france(leave_one_out=False, **values), seed=seed)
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
    print(f"Largest difference from {file} over {seeds} seeds:")
    for name, gap in zip(names, np.max(gaps, axis=0), strict=True):
        print(f"  {name}: {100 * gap:.1f}%", flush=True)


def beside_the_paper():
    print("The paper: 1993 1490 t (784 to 5020), β 0.51 (0.21 to 0.75), τ 0.87")
    for values in ({}, PAPER, PLAIN):
        result = perform(KIND, france(**values))
        years, zones, beta = (
            result.table("recruitment"),
            result.table("zones"),
            result.indicator("beta"),
        )
        last = result.indicator("recruitment_t")
        low, median, high = (years.cells(f"recruitment_t{end}")[1993 - 1960] for end in ENDS)
        print(
            f"{values or 'defaults'}: 1993 {median:.0f} t ({low:.0f} to {high:.0f}), "
            f"2010 {years.cells('recruitment_t')[2010 - 1960]:.0f} t, "
            f"2013 {last.value:.0f} t ({last.low:.0f} to {last.high:.0f}), "
            f"β {beta.value:.2f} ({beta.low:.2f} to {beta.high:.2f}), "
            f"τ {result.table('outside_index').cells('kendall_tau')[0]:.2f}, "
            f"{result.unreliable or 'reliable'}"
        )
        shares = zip(zones.cells("zone"), zones.cells("share_percent"), strict=True)
        print("  " + ", ".join(f"{zone} {share:.0f}%" for zone, share in shares))
        left_out = zip(
            *map(result.table("left_out").cells, ("series", "change_percent")), strict=True
        )
        print("  without " + ", ".join(f"{name} {change:+.0f}%" for name, change in left_out))
        five = perform(KIND, without_the_mediterranean(france(leave_one_out=False, **values)))
        before = dict(zip(zones.cells("zone"), zones.cells("recruitment_t"), strict=True))
        after = dict(zip(*map(five.table("zones").cells, ("zone", "recruitment_t")), strict=True))
        moved = ", ".join(f"{100 * (t / before[zone] - 1):+.0f}%" for zone, t in after.items())
        together = 100 * (sum(after.values()) / sum(map(before.get, after)) - 1)
        print(f"  without the Mediterranean zone: {moved}; together {together:+.0f}%", flush=True)


def sensitivity():
    result = perform(KIND, france(**PAPER), "sensitivity")
    table, zones = result.table("sensitivity"), result.table("sensitivity_zones")
    tonnes = np.reshape(zones.cells("recruitment_t"), (len(table), -1))
    print("Recruitment in 2013, then by zone:", ", ".join(dict.fromkeys(zones.cells("zone"))))
    for case, total, change, by_zone in zip(
        *map(table.cells, ("case", "recruitment_t", "change_percent")), tonnes, strict=True
    ):
        print(f"  {case}: {total:.0f} t ({change:+.1f}%)", by_zone.round().tolist())
    print(*(notice.text for notice in result.notices), sep="\n")


def what_sets_beta():
    inputs = france()
    model = Model.of(inputs)
    study, catchments = model.study, model.study.catchments
    series = {survey.name: survey for survey in study.surveys}
    levels = {
        name: np.mean(s.log_values - model.priors.guess.trend[s.years - study.years[0]])
        for name, s in series.items()
    }
    for small in ("SeGEMAC", "ChGEMAC"):
        areas = catchments.area_km2[[series[name].catchment for name in ("GiGEMAC", small)]]
        slope = (levels["GiGEMAC"] - levels[small]) / np.log(areas[0] / areas[1])
        print(f"From {small} ({areas[1]:.0f} km²) to GiGEMAC ({areas[0]:.0f} km²): {slope:.2f}")
    five = Model.of(without_the_mediterranean(inputs))
    # The least share above zero keeps the zones leaning on one another, with no catchment doubted.
    believed, apart = {"small_share": 1e-9}, {"zone_log_median": np.log(5)}
    cases = {
        "default": model,
        "without the Somme": Model(study.without(series["Somme"]), model.priors),
        "five zones": five,
        "five zones, small catchments believed": Model(
            five.study, replace(five.priors, **believed)
        ),
        "five zones, unrelated": Model(five.study, replace(five.priors, **apart)),
        "five zones, both": Model(five.study, replace(five.priors, **believed, **apart)),
    }
    for name, case in cases.items():
        beta = fit(
            case, inputs.with_values(max_draws=3000).values, 1, Monitor()
        ).posterior.draws.beta
        print(f"{name}: β", np.quantile(beta, (0.5, 0.025, 0.975)).round(2), flush=True)


def coverage():
    for title, (count, truth, options) in DESIGNS.items():
        shares, reliable = defaultdict(list), 0
        for seed in range(1000, 1000 + count):
            data = simulate(seed, **truth)
            inputs = data.inputs(last_year=1990, **options)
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
    elif "--beta" in flags:
        what_sets_beta()
    elif "--jags" in flags:
        beside_jags("france_recruitment_paper_noise.csv", PAPER, 2)
        beside_jags("france_recruitment.csv", PLAIN, 5)
    else:
        beside_the_paper()


if __name__ == "__main__":
    main(sys.argv[1:])
