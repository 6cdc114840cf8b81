import pytest

from eeldesk.core.table import Table
from eeldesk.models import checks
from eeldesk.models.river.kind import KIND
from tests.models.river.cases import run, surveys, value

GOOD = surveys([("a", 2020, {50: 10}), ("b", 2020, {40: 4})])


def changed(name, **columns):
    merged = GOOD[name].columns | columns
    return {name: Table.of(**{key: cells for key, cells in merged.items() if cells is not None})}


def dams(**columns):
    return changed("reaches", dam=["A"]) | {
        "dams": Table.of(**{"dam": ["A", "B", "C"], "mortality_percent": [9] * 3} | columns)
    }


@pytest.mark.parametrize(
    ("tables", "place", "words"),
    [
        (dams(next_dam=["B", "C", "B"]), ("dams", 1, "next_dam"), "loop"),
        (dams(next_dam=["A", None, None]), ("dams", 0, "next_dam"), "loop"),
        (dams(next_dam=[None, "Z", None]), ("dams", 1, "next_dam"), "not in the table of dams"),
        (dams(mortality_percent=[1, 2, None]), ("dams", 2, "mortality_percent"), "national"),
        (dams() | changed("reaches"), ("reaches", None, "dam"), "No reach lies above"),
        (changed("reaches", dam=["A"]), ("reaches", 0, "dam"), "not in the table of dams"),
        (changed("reaches", area_ha=[0]), ("reaches", 0, "area_ha"), "more than zero"),
        (changed("operations", area_m2=[100, 0]), ("operations", 1, "area_m2"), "more than zero"),
        (changed("operations", pass1=[10, 3]), ("operations", 1, "pass1"), "4 eels were measured"),
        (changed("operations", pass1=[None, 4]), ("operations", 0, "pass1"), "later pass"),
        (changed("operations", year=[2020, None]), ("operations", 1, "year"), "needed"),
        (changed("eels", operation=["0", "7"]), ("eels", 1, "operation"), "“7” is not in"),
        (changed("eels", operation=["0", None]), ("eels", 1, "operation"), "has no operation"),
        (
            changed("eels", operation=None, site=["a", "b"], year=[2020, 2021]),
            ("eels", 1, "site"),
            "No operation is for",
        ),
        (changed("eels", length=[500, 35]), ("eels", 1, "length"), "Check the unit"),
        (changed("operations", pass1=None, pass2=None), (None, None, None), "how many passes"),
    ],
)
def test_bad_input_is_named_by_its_row(tables, place, words):
    problem = checks.obstacles(KIND, KIND.inputs({}, GOOD | tables))[0]
    assert (problem.table, problem.row, problem.column) == place
    assert words in str(problem.text)
    assert place[1] is None or f"row {place[1] + 1}," in str(problem.text)


def test_two_bases_of_b0_need_a_choice():
    problems = checks.obstacles(KIND, KIND.inputs({"b0_kg": 5, "b0_kg_ha": 5}, GOOD))
    assert [problem.parameter for problem in problems] == ["b0_basis"]


@pytest.mark.parametrize(
    "tables",
    [
        changed("eels", operation=None, site=["a", "b"], year=[2020, 2020]),
        changed("operations", area_m2=None, site_length_m=[25, 50], site_width_m=[4, 2]),
        changed("operations", pass1=None, pass2=None, passes=[2, 2])
        | changed("eels", **{"pass": [1, 1]}),
    ],
)
def test_other_ways_of_saying_the_same(tables):
    assert value(run(GOOD | tables), "stock_eels") == pytest.approx(70_000)
