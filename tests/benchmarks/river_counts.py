"""The Vilaine's sonar, each season predicted from the others, for docs/validation.md.

python -m tests.benchmarks.river_counts
"""

import numpy as np

from eeldesk.core.table import Table
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.tasks.standalone import StandaloneRiver
from tests.conftest import SHARED
from tests.models.river import cases

#: The mean mass of the eels that the sonar measured, over all its seasons.
SONAR_GRAMS = 501


def predicted(tables, years, eels, left_out):
    """By source: the eels of the season ``left_out``, in the central row and in each draw."""
    others = years != left_out
    counts = Table.of(year=years[others], number=eels[others])
    alone = StandaloneRiver(KIND.inputs({"resamples": 1000}, tables | {"counts": counts}), 1)
    run, evidence = alone.estimator.at(alone.rows).surveyed_run, alone.estimator.evidence
    surveyed = run.eels[left_out - alone.river.years[0]]
    return {
        "Surveys alone": surveyed,
        "Counts alone: the geometric mean of the others": np.exp([np.log(eels[others]).mean()]),
        "Counts set the level (scale_to_counts)": surveyed
        * evidence.level(run, alone.rows, "counts").number,
        "Both (the default)": surveyed * evidence.level(run, alone.rows, "both").number,
    }


def each_from_the_others(tables, years, eels):
    found = [predicted(tables, years, eels, year) for year in years]
    for source in found[0]:
        rows = np.array([each[source] for each in found])
        errors = np.log(rows[:, 0] / eels)
        line = (
            f"{source}: root mean square error of the logarithm {np.sqrt(np.mean(errors**2)):.2f}, "
            f"predicted over counted {np.exp(errors.mean()):.2f}"
        )
        if rows.shape[1] > 1:
            low, high = np.percentile(rows[:, 1:], [2.5, 97.5], axis=1)
            held = ((low <= eels) & (eels <= high)).sum()
            line += f"; {held} of {len(eels)} in the interval, high/low {np.median(high / low):.1f}"
        print(line)


def against_the_surveys(tables, years, eels, tags):
    counts = {"counts": Table.of(year=years, number=eels)}
    result = cases.run(tables | counts, ignore_counts=True)
    estimate = np.array(result.table("counts").cells("surveys_alone"))
    by_year = result.table("production")
    kg = np.array(by_year.cells("production_kg"))[np.isin(by_year.cells("year"), years)]
    print(
        f"Sonar {eels.mean():,.0f} eels, surveys {estimate.mean():,.0f} eels of "
        f"{1000 * kg.sum() / estimate.sum():.0f} g; "
        f"correlation {np.corrcoef(eels, estimate)[0, 1]:.2f}"
    )
    for name, other in (
        ("Growth of 2.08", cases.run(tables, female_growth_cm_year=2.08)),
        ("Growth from the tags", cases.run(tables | {"recaptures": tags})),
        ("Own masses", cases.run(tables, fit_mass=True)),
    ):
        factor = cases.value(other, "production_kg") / cases.value(result, "production_kg")
        print(f"{name} ({cases.value(other, 'female_growth_cm_year'):.2f} cm): × {factor:.2f}")


def with_every_season(tables, years, eels):
    for name, counts in (
        ("Numbers only", Table.of(year=years, number=eels)),
        ("With the mean mass", Table.of(year=years, number=eels, kg=eels * SONAR_GRAMS / 1000)),
    ):
        basin, river = cases.in_a_basin(
            tables | {"counts": counts}, values={"draws": 1000}, b0_kg_ha=20, resamples=1000
        )
        print(f"\n{name}. {basin.headline}. {basin.verdict.probability_percent}")
        table = river.table("sources")
        for row in zip(*(column.cells for column in table.columns[:-1]), strict=True):
            print(" ", row[0], *(f"{cell:,.0f}" for cell in row[1:]), sep=" | ")
    alone = StandaloneRiver(KIND.inputs({}, tables | {"counts": counts}), 1)
    for each in (alone.estimator.evidence.of_number, alone.estimator.evidence.of_mass):
        print(each, f"v_c {each.variance:.3f}, w {each.weight:.2f}")


if __name__ == "__main__":
    folder = SHARED / "data" / "vilaine"
    answer = {"column:number": ("number_revised_2023",)}
    sonar = cases.imported(folder / "silver_eel_escapement.csv", "counts", **answer)
    given = cases.vilaine(folder), sonar.numbers("year").astype(int), sonar.numbers("number")
    against_the_surveys(*given, cases.imported(folder / "tagged_eels.csv", "recaptures"))
    each_from_the_others(*given)
    with_every_season(*given)
