"""A measure with nothing to act on names the missing figure, and is silent once it is given."""

import pytest

from eeldesk.core.scenarios import Measure
from eeldesk.core.table import Table
from eeldesk.models.demography.kind import KIND as LAGOON
from eeldesk.models.estuary.kind import KIND as ESTUARY
from eeldesk.models.lengths.kind import KIND as LENGTHS

NETS = Table.from_rows(("year", "month", "nets"), [(2020, 1, 10)])
GATES = Table.from_rows(("year", "month", "gates"), [(2020, 1, 2)])
STOCKED = Table.from_rows(("year", "stocked_kg"), [(2020, 50)])
CLOSURES = ("closed_dates", "closed_weekdays", "monthly_closure", "open_season")
ON_FISHERIES = ("licences", "quota", *CLOSURES)


def missing(kind, name, settings=None, values=None, tables=None):
    measure = Measure(kind=name, values=settings or {})
    problem = kind.measure(name).lack_of(measure, kind.inputs(values, tables))
    if problem is None:
        return None
    assert "cannot act" in str(problem.text)
    return (kind.table(problem.table) if problem.table else kind.parameter(problem.parameter)).name


@pytest.mark.parametrize(
    ("name", "table", "rows"),
    [
        *((name, "effort", NETS) for name in ("effort", "closure", "mesh", "minimum_size")),
        ("gates", "gates", GATES),
        ("less_stocking", "stocking", STOCKED),
    ],
)
def test_a_lagoon_asks_for_the_table(name, table, rows):
    assert missing(LAGOON, name) == table
    assert missing(LAGOON, name, tables={table: rows}) is None


def test_a_lagoon_asks_for_its_turbine_mortality():
    assert missing(LAGOON, "turbines") == "turbine_mortality"
    assert missing(LAGOON, "turbines", values={"turbine_mortality": 10}) is None


def test_new_gates_and_new_turbines_act_on_a_lagoon_that_had_none():
    assert missing(LAGOON, "gates", {"gates": 0}) is None
    assert missing(LAGOON, "turbines", {"mortality": 10}) is None


@pytest.mark.parametrize("name", [*ON_FISHERIES, "intake_reduction"])
def test_an_estuary_asks_for_its_fishery_or_intake(name):
    needed, other = ("fishery", "intake") if name in ON_FISHERIES else ("intake", "fishery")
    for kind, expected in ((needed, None), (other, "gears")):
        gears = Table.from_rows(("gear", "kind"), [("A", kind)])
        assert missing(ESTUARY, name, tables={"gears": gears}) == expected
    parameter = "licences" if name in ON_FISHERIES else "intake_m3_day"
    for value, expected in ((10, None), (0, parameter)):
        assert missing(ESTUARY, name, values={"setup": "simple", parameter: value}) == expected


def test_a_closure_of_everything_acts_on_an_intake_alone():
    values = {"setup": "simple", "licences": 0, "intake_m3_day": 1000}
    assert missing(ESTUARY, "closed_dates", {"gear": "(all)"}, values) is None


@pytest.mark.parametrize(
    ("name", "settings", "idle_at"),
    [
        ("landing_size", {}, 0),
        ("reduce_mortality", {"cause": "fishing"}, 0),
        ("reduce_mortality", {"cause": "other"}, 100),
        ("reduce_mortality", {"cause": "all"}, None),
    ],
)
def test_a_length_analysis_asks_for_the_part_due_to_fishing(name, settings, idle_at):
    for percent in (0, 50, 100):
        expected = "fishing_percent" if percent == idle_at else None
        assert missing(LENGTHS, name, settings, {"fishing_percent": percent}) == expected
