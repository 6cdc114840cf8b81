import io
from dataclasses import replace

import openpyxl
import pytest

from eeldesk.core.table import Origin, Table
from eeldesk.importing import editing
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.preparing import prepare
from eeldesk.importing.questions import Options
from eeldesk.importing.reading import Request
from eeldesk.importing.template import template
from eeldesk.importing.values.cells import displayed, typed
from eeldesk.models import registry
from eeldesk.system.language import set_language
from tests.importing.samples import CATCHES, EFFORT, FISH, SERIES, reading_of

OLD = Table.of(year=[2000, 2001], catch=[1.0, 2.0])


def imported(text, mode, existing=OLD, spec=CATCHES):
    return prepare(Source(text), Request(spec=spec), existing, mode)


def test_replace_append_and_update():
    text = "year\tcatch\n2002\t4\n2001\t3\n"
    assert imported(text, "replace").table.columns == {"year": (2002, 2001), "catch": (4, 3)}
    assert imported(text, "update").table.columns == {
        "year": (2000, 2001, 2002),
        "catch": (1, 3, 4),
    }
    assert imported("year\tcatch\n2002\t4\n", "append").table.cells("catch") == (1, 2, 4)
    clash = imported(text, "append")
    assert not clash.is_ready
    assert [(problem.row, problem.column) for problem in clash.problems] == [(1, "year")]


def test_rows_with_a_year_do_not_join_rows_without():
    every_year = Table.of(month=[1], nets=[5.0])
    outcome = imported("year\tmonth\tnets\n2000\t1\t7\n", "update", every_year, EFFORT)
    assert "cannot be matched" in str(outcome.problems[0].text)


def test_an_updated_value_does_not_take_the_old_unit():
    old = Table.of(series=["A", "A"], year=[2000, 2001], value=[1.0, 2.0], unit=["t", "t"])
    outcome = imported("series\tyear\tvalue\nA\t2001\t5\n", "update", old, SERIES)
    assert outcome.table.cells("unit") == ("t", None)


@pytest.mark.parametrize(
    ("before", "after"),
    [("illustrative", "illustrative"), ("simulated", "simulated"), ("published", "user")],
)
def test_a_changed_table_tells_the_truth_about_its_origin(before, after):
    table = OLD.replace(origin=Origin(standing=before, note="Table 1"))
    once = editing.with_cells(CATCHES, table, {"catch": {0: 9.0}})
    for changed in (
        once,
        editing.with_new_row(CATCHES, once, 0),
        editing.without_rows(CATCHES, table, {0}),
        imported("year\tcatch\n2002\t4\n", "append", table).table,
    ):
        assert changed.origin.standing == after
        assert str(changed.origin.note) == "Edited here. Originally: Table 1"
    assert imported("year\tcatch\n2002\t4\n", "replace", table).table.origin.standing == "user"
    assert editing.as_own(once).origin == Origin()


def test_next_years_file_needs_no_answer(tmp_path):
    (tmp_path / "a.csv").write_text("an;x;y;port\n2000;1;2;A\n2000;3;4;B\n")
    (tmp_path / "b.csv").write_text("Title\nport;y;an;x\nB;6;2001;5\nA;8;2001;7\n")
    answers = {
        "column:year": ("an",),
        "column:catch": ("y",),
        "unit:catch": ("t",),
        "keep:port": ("B",),
    }
    request = Request(spec=CATCHES, options=Options(answers=answers))
    first = prepare(Source(tmp_path / "a.csv"), request, Table(), "update").table
    recipe = editing.recipe_of(Table.model_validate_json(first.model_dump_json()))
    again = Request(spec=CATCHES, options=Options(earlier=recipe.answers))
    second = prepare(Source(tmp_path / "b.csv"), again, first, recipe.mode).table
    assert second.columns == {"year": (2000, 2001), "catch": (4000, 6000)}
    assert editing.recipe_of(second).path.endswith("b.csv")


@pytest.mark.parametrize(
    ("name", "text", "cell"),
    [
        ("length", "350,5", 350.5),
        ("length", "35 cm", 350),
        ("length", "NA", None),
        ("date", "3/4/2020", "2020-04-03"),
        ("stage", "Argentée", "silver"),
        ("site", " =1+1 ", "=1+1"),
    ],
)
def test_typed_cells(name, text, cell):
    assert typed(FISH.column(name), text) == cell


@pytest.mark.parametrize(("name", "text"), [("length", "3 kg"), ("date", "2020"), ("stage", "red")])
def test_typed_cells_that_are_refused(name, text):
    with pytest.raises(ValueError, match=text):
        typed(FISH.column(name), text)


def test_a_template_has_units_help_and_lists():
    related = {"stations": Table.of(name=["=1+1", "Loire"])}
    book = openpyxl.load_workbook(io.BytesIO(template(SERIES, related)))
    rules = {str(rule.sqref): rule for rule in book.active.data_validations.dataValidation}
    assert rules["A2:A1048576"].formula1 == "'Lists'!$A$1:$A$2"
    assert rules["A2:A1048576"].prompt == "Some help."
    assert (book["Lists"]["A1"].value, book["Lists"]["A1"].data_type) == ("=1+1", "s")
    assert (
        openpyxl.load_workbook(io.BytesIO(template(FISH, {}))).active["A1"].value == "Length (mm)"
    )


def a_value(column):
    if column.choices:
        return column.choices[0].value
    if column.shape:
        return "AAAB"
    if column.name == "species":
        return "eel"
    if column.kind not in ("number", "integer"):
        return {"text": "Name", "year": 2000, "month": 3, "date": "2020-03-04"}[column.kind]
    if column.plausible:
        return float(round(sum(column.plausible) / 2))
    return min(max(2, column.minimum or 0), column.maximum or 2)


@pytest.fixture(params=["en", "fr"])
def in_each_language(request):
    set_language(request.param)
    yield
    set_language("en")


@pytest.mark.usefixtures("in_each_language")
@pytest.mark.parametrize("kind", registry.NAMES)
def test_every_filled_template_reads_back(tmp_path, kind):
    for spec in registry.kind(kind).tables:
        book = openpyxl.load_workbook(io.BytesIO(template(spec, {})))
        book.active.append([a_value(column) for column in spec.columns])
        book.save(tmp_path / "filled.xlsx")
        reading = reading_of(tmp_path / "filled.xlsx", replace(spec, rule=None))
        assert reading.is_ready, (spec.name, reading.open_questions, reading.problems)
        assert reading.table.columns == {c.name: (a_value(c),) for c in spec.columns}


def test_a_french_date_is_displayed_day_first_and_reads_back(french):
    column = registry.kind("lengths").table("lengths").column("date")
    assert displayed(column, "2024-06-02") == "02/06/2024"
    assert typed(column, "02/06/2024") == "2024-06-02"
