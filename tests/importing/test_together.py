"""A survey exported as one sheet, with a row for each fish."""

import json

import pytest

from eeldesk.cli import main
from eeldesk.core.table import Table
from eeldesk.former.together import parted as parted_as_released
from eeldesk.importing import together
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.preparing import prepare
from eeldesk.importing.reading import Request
from eeldesk.models import registry
from eeldesk.models.loans import LOANS

RIVER = registry.kind("river")
SPEC = RIVER.table("operations")
SHEET = """Station;Date;Surface (m²);Passage;Espèce;Taille (mm)
Pont;14/09/2022;120;1;ANG;310
Pont;14/09/2022;120;1;TRF;180
Pont;14/09/2022;120;2;ANG;450
Moulin;15/09/2022;80;1;TRF;150
Moulin;15/09/2022;80;2;CHA;90
Gué;16/09/2022;95;;;
"""


def outcome(text):
    whole = together.as_joint(Source(text), Request(spec=SPEC))
    return prepare(Source(text), whole, Table(), "replace")


def parted(text, existing=None):
    return parted_as_released(SPEC.joint, outcome(text).table, existing or {}, "append")


def test_both_tables_are_filled_and_no_operation_vanishes():
    tables = parted(SHEET)
    assert tables["operations"].cells("area_m2") == (120, 80, 95)
    assert tables["operations"].cells("passes") == (2, 2, None)
    assert tables["eels"].columns == {
        "operation": ("Pont 2022-09-14",) * 2,
        "length": (310, 450),
        "pass": (1, 2),
    }
    lent = LOANS["lengths", "lengths"].table(tables, "River")
    assert lent.columns == {"length": (310, 450), "site": ("Pont", "Pont"), "year": (2022, 2022)}


def test_a_table_of_operations_with_the_length_of_each_site_is_only_that():
    text = "site,date,length_m,area_m2,pass1\nA,2022-09-14,30,100,5\nA,2023-09-14,30,100,7\n"
    assert together.as_joint(Source(text), Request(spec=SPEC)) is None


def test_a_row_for_each_pass_gives_the_catches():
    text = "site,year,area_m2,pass,count\nA,2022,100,1,9\nA,2022,100,2,0\nB,2022,100,1,4\n"
    (operations,) = parted(text).values()
    assert (operations.cells("pass1"), operations.cells("pass2")) == ((9, 4), (0, None))


@pytest.mark.parametrize(("old", "new", "row"), [("120;2", "130;2", 4), (";80;", ";0;", 5)])
def test_a_fault_is_named_by_its_row_of_the_sheet(old, new, row):
    found = outcome(SHEET.replace(old, new))
    problem = found.problems[0]
    assert not found.is_ready
    assert (found.reading.place(problem.row, problem.column).row, problem.column) == (
        row,
        "area_m2",
    )


def test_adding_a_year_keeps_the_last_and_counts_no_fish_twice():
    text = "operation,site,date,area_m2,pass,length_mm\n" + "1,A,2022-09-14,100,1,{}\n" * 2
    first = parted(text.format(300, 310))
    assert parted(text.format(300, 320), first)["eels"].cells("length") == (300, 320)
    both = parted(text.format(400, 410).replace("2022", "2023"), first)
    assert both["operations"].cells("date") == ("2022-09-14", "2023-09-14")
    assert both["eels"].cells("operation") == ("1", "1", "1 A 2023-09-14", "1 A 2023-09-14")


def test_the_command_line_takes_one_sheet_too(tmp_path, capsys):
    (tmp_path / "survey.csv").write_text(SHEET, encoding="utf-8")
    (tmp_path / "reaches.csv").write_text("reach,area_ha\nAll,3\n")
    tables = [
        f"--table=operations={tmp_path}/survey.csv",
        f"--table=reaches={tmp_path}/reaches.csv",
    ]
    assert not main(
        ["quick", "river", *tables, "--set=resamples=100", "--set=efficiency=1", "--json"]
    )
    stock = json.loads(capsys.readouterr().out)["indicators"]["stock_eels"]["value"]
    assert stock == pytest.approx(2 / 120 / 3 * 30_000)


def test_an_unnamed_operation_that_caught_only_other_fish_is_a_zero():
    text = "site,year,area_m2,species,pass1\nA,2022,50,ANG,9\nA,2022,50,TRF,7\nB,2022,40,TRF,3\n"
    table = prepare(Source(text), Request(spec=SPEC), Table(), "replace").table
    assert (table.cells("site"), table.cells("pass1")) == (("A", "B"), (9, 0))
