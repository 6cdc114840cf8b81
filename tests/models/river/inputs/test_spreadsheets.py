"""Surveys and lists of dams as agencies lay them out."""

import pytest

from eeldesk.core.table import Table
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.preparing import prepare
from eeldesk.importing.questions import Options
from eeldesk.importing.reading import Request
from eeldesk.models.river.inputs import sheet
from eeldesk.models.river.inputs.survey import Survey
from eeldesk.models.river.inputs.survey_tables import OPERATIONS
from tests.models.river.cases import imported, run, surveys, value

EELS = Table.of(operation=["0"], length=[500])


def operation(**columns):
    cells = {"operation": "0", "site": "a", "year": 2020, "area_m2": 100} | columns
    return Table.of(**{name: [cell] for name, cell in cells.items()})


@pytest.mark.parametrize(("column", "setting"), [({"passes": 3}, {}), ({}, {"passes": 3})])
def test_a_lone_catch_is_the_total_of_its_passes(column, setting):
    tables = surveys([]) | {"operations": operation(pass1=52, **column), "eels": EELS}
    # Three passes take 90.13% of the eels, if logit e is normal around 0.6 with a spread of 0.7.
    found = value(run(tables, efficiency=0.6, **setting), "stock_eels")
    assert found == pytest.approx(1e4 * 52 / 0.9013, rel=1e-4)


def test_a_pass_that_was_fished_and_left_empty_caught_nothing():
    survey = Survey(operation(pass1=9, pass2=2, passes=3), EELS, None)
    assert survey.catches[0, :3].tolist() == [9, 2, 0]


def test_a_row_for_each_pass_with_its_catch():
    columns = ("site", "year", "area_m2", "pass", "pass1")
    table = Table.from_rows(columns, [("a", 2020, 100, 1, 52), ("a", 2020, 100, 2, 20)])
    assert not list(sheet.in_sheet(table))
    (row,) = sheet.split(table)["operations"].rows()
    assert (row["pass1"], row["pass2"]) == (52, 20)


def test_other_fish_with_the_eels_name():
    assert not any(map(sheet.is_eel, ("American eel", "Misgurnus anguillicaudatus")))


@pytest.mark.parametrize(
    ("header", "cost"),
    [
        ("Mortality (%),Rack cost (€/year)", 5),
        ("Mortality (%),Rack cost (k€)", 5e3),
        ("Mortality,Cost of a rack and bypass\n,%,EUR", 5),
        ("Mortality,Cost of a rack and bypass\n,%,M€/an", 5e6),
    ],
)
def test_costs_in_a_currency(tmp_path, header, cost):
    path = tmp_path / "dams.csv"
    path.write_text(f"Dam,{header}\nA,30,5\nB,20,10\n", encoding="utf-8")
    assert imported(path, "dams").cells("rack_cost") == (cost, 2 * cost)


def test_a_batch_of_small_eels_takes_its_own_range(tmp_path):
    path = tmp_path / "survey.csv"
    path.write_text(
        "Station;Date;Surface (m2);Passage;Taille (mm);Effectif;Taille min (mm);Taille max (mm)\n"
        "A;21/09/2022;100;1;500;10;;\nA;21/09/2022;100;1;;90;80;140\n"
    )
    options = Options(answers={"batches": ("spread",)})
    request = Request(spec=OPERATIONS.joint.spec, options=options)
    outcome = prepare(Source(path), request, Table(), "replace")
    assert outcome.is_ready
    result = run(surveys([]) | sheet.split(outcome.table))
    assert value(result, "production_kg") == pytest.approx(100 * 40.087, rel=1e-3)
