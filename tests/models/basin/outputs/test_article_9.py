import numpy as np
import pytest

from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from eeldesk.reports.brief.tables import of_result
from tests.models.basin.build import ABSENT, assessed, basin, estuary, habitats, lagoon, marsh, ran

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
SUM_F, SUM_H = "Mortality from fishing (ΣF)", "Mortality from other human causes (ΣH)"


def rows(result):
    table = result.table("article_9")
    assert [item[:3] for item in dict.fromkeys(map(str, table.cells("item")))] == [
        f"({letter})" for letter in "abcd"
    ]
    columns = (table.cells(name) for name in ("value", "reference", "reduction_percent"))
    return {
        str(figure): [cell if isinstance(cell, float | None) else str(cell) for cell in cells]
        for figure, *cells in zip(table.cells("figure"), *columns, strict=True)
    }


def test_what_has_no_data_is_not_assessed_and_never_nil():
    found = rows(assessed(basin(tables=habitats(marsh()))))
    known = {name: cells[0] for name, cells in found.items() if cells[0] != "not assessed"}
    assert known == pytest.approx(
        {
            "Silver eels that reach the sea": 300,
            "Target: 40% of the pristine escapement": 400,
            "Escapement, as a share of pristine": 30,
            SUM_F: 0.69,
            "Silver eels lost: Barriers and other causes": "counted with fishing",
        }
    )
    assert {SUM_F, SUM_H, "Catch", "Fishing effort (Marsh)", "Used for restocking"} < found.keys()


def test_a_mortality_with_an_unknown_cause_is_the_lower_bound_of_the_yearly_table():
    result = assessed(basin(tables=habitats(*(marsh(year=y) for y in range(2004, 2012)))))
    table = result.table("article_9")
    remarks = dict(zip(map(str, table.cells("figure")), table.cells("remark"), strict=True))
    yearly = result.table("mortality").cells("sum_f")
    assert rows(result)[SUM_F] == [round(yearly[-1], 2), pytest.approx(yearly[0]), "not assessed"]
    assert str(remarks[SUM_F]) == "at least"


def test_an_assessment_older_than_the_reference_years_is_not_compared_with_them():
    table = assessed(basin(tables=habitats(marsh(year=1999)), year=1999, **ABSENT)).table(
        "article_9"
    )
    assert set(table.cells("reference")) == {None} and "That cannot be given" in str(table.caption)


@pytest.mark.parametrize("last", [2004, 2006, 2008, 2009])
def test_a_reduction_needs_every_assessed_year_to_come_after_2006(last):
    years = range(2002, last + 1)
    marshes = (marsh(year=y, survival_percent=25 if y < 2007 else 50) for y in years)
    found = rows(assessed(basin(tables=habitats(*marshes), mean_years=3, year=last, **ABSENT)))
    assert found[SUM_F][1:] == (pytest.approx([np.log(4), 50]) if last == 2009 else [None, None])


def test_a_reduction_needs_data_in_both_periods():
    def found(first):
        years = range(first, 2012)
        marshes = [marsh(year=y, survival_percent=25 if y < 2009 else 50) for y in years]
        series = Table.of(year=years, turbine_percent=[40 if y < 2009 else 10 for y in years])
        tables = habitats(*marshes) | {"series": series}
        return rows(assessed(basin(tables=tables, first_year=2000, **ABSENT)))

    long, short = found(2004), found(2008)
    assert long[SUM_F] == pytest.approx([round(np.log(2), 2), np.log(4), 50])
    assert long[SUM_H][:2] == pytest.approx([round(-np.log(0.9), 2), -np.log(0.6)])
    assert long["Silver eels lost: Turbines"][0] == pytest.approx(30)
    assert short[SUM_F][1:] == short[SUM_H][1:] == ["not assessed"] * 2
    assert long["Catch: there is no glass eel fishery"][0] == 0


def test_effort_and_catch_come_from_the_models():
    dates = [(y, m) for y in range(2004, 2012) for m in range(1, 13) if y != 2005 or m < 4]
    years, months = zip(*dates, strict=True)
    effort = Table.of(year=years, month=months, nets=[100 if y < 2008 else 60 for y in years])
    mouth = estuary()
    node = basin(mouth, lagoon(source=mouth, tables={"effort": effort}), restocked_percent=60)
    workspace = ran(node)
    found = rows(workspace.result(node.id))
    # The three months of 2005 are no year of low effort.
    assert found["Lagoon"] == pytest.approx([60 * 365, 100 * 365, 40])
    assert found["Estuary"][0] % 10 == 0 and found["Estuary"][1:] == ["not assessed"] * 2
    caught = workspace.result(mouth.id).indicator("catch_kg").value
    assert found["Catch, as estimated"][0] == round(caught, -1)
    assert [found[f"Used for {use}"][0] for use in ("restocking", "farming")] == [
        60,
        "not assessed",
    ]


def test_a_declared_catch_is_reported_and_its_uses_must_add_up():
    node = basin(tables=habitats(marsh()), glass_eel_catch_kg=1200, restocked_percent=60)
    assert rows(assessed(node))["Catch, as declared"][0] == 1200
    with pytest.raises(InputError, match="add up to 110%"):
        assessed(node.with_values({"eaten_percent": 50}))


@pytest.mark.parametrize("first_year", [None, 2006, 2010])
def test_the_reference_takes_its_own_years_whichever_are_shown(first_year):
    survivals = {2004: 25, 2007: 50, 2011: 50}
    tables = habitats(*(marsh(year=y, survival_percent=s) for y, s in survivals.items()))
    found = rows(assessed(basin(tables=tables, first_year=first_year, **ABSENT)))
    assert found[SUM_F][1:] == pytest.approx([np.log(4), 50])


def test_a_typed_fishery_has_an_effort_that_is_not_assessed():
    tables = habitats(marsh(), marsh(habitat="Reserve", survival_percent=100))
    found = rows(assessed(basin(tables=tables, settled_percent=50, **ABSENT)))
    assert found["Fishing effort (Estuary, Marsh)"] == ["not assessed"] * 3


@pytest.mark.parametrize("percent", [39.8, 39.99, 40.2])
def test_rounding_leaves_the_escapement_on_its_side_of_the_target(percent):
    water = marsh(b0_kg=18700, bbest_kg=374 * percent, survival_percent=50)
    table = assessed(basin(tables=habitats(water))).table("article_9")
    printed = [row[3].content.replace(",", "") for row in of_result(table)[1][:3]]
    reached, needed, share = map(float, printed)
    assert share == percent
    assert np.sign(reached - needed) == np.sign(percent - 40)
