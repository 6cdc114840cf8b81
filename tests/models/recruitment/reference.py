"""The French and European data that lie beside the checkout, as inputs."""

import csv

from eeldesk.core.table import Table
from eeldesk.models.recruitment.kind import KIND
from tests.models.recruitment.simulate import filtered


def read_table(path, name):
    spec = KIND.table(name)
    with open(path, encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    parse = {"number": float, "year": int}
    return Table.of(
        **{
            column: [
                parse.get(spec.column(column).kind, str)(row[column]) if row[column] else None
                for row in rows
            ]
            for column in rows[0]
        }
    )


def read_inputs(folder, **values):
    names = ("catchments", "series", "observations")
    return KIND.inputs(values, {name: read_table(folder / f"{name}.csv", name) for name in names})


def without_the_mediterranean(inputs):
    def keep(row):
        return row.get("zone") != "Rhone-Mediterranean-Corsica" and row.get("series") != "Vaccares"

    return KIND.inputs(inputs.values, {n: filtered(t, keep) for n, t in inputs.tables.items()})


def read_expected(path):
    """Each quantity's 2.5%, 50% and 97.5% points."""
    with open(path, encoding="utf-8", newline="") as file:
        return {
            row["quantity"]: [float(row[level]) for level in ("q025", "median", "q975")]
            for row in csv.DictReader(file)
        }
