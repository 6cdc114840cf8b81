import argparse
import io

import pytest

from eeldesk.cli.reading import add_reading_flags, read_table_file, write_csv
from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from tests.importing.samples import BASINS, CATCHES, FISH, write_xlsx


def flags(*arguments):
    parser = argparse.ArgumentParser()
    parser.add_argument("--table", action="append", default=[])
    add_reading_flags(parser)
    return parser.parse_args(arguments)


def test_problems_name_the_file_sheet_row_and_column(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", [["year", "Captures"], [2000, "x"], [2001, -1]])
    with pytest.raises(InputError) as caught:
        read_table_file(path, CATCHES, {}, flags())
    assert str(caught.value).splitlines() == [
        f"{path}, sheet “Data”, row 2, column “Captures”: “x” is not a number.",
        f"{path}, sheet “Data”, row 3, column “Captures”: -1 is too small: the least is 0.",
    ]


@pytest.mark.parametrize(
    ("text", "flag", "answer"),
    [
        ("length\n35\n", "--unit", "length=cm"),
        ("length;weight\n350;1,234\n", "--decimal", "comma"),
        ("length,date\n350,01/02/2020\n", "--dates", "day-first"),
        ("length;stage\n350;Z\n", "--code", "stage/Z=silver"),
        ("min length;max length\n300;400\n", "--batches", "middle"),
        ("x,y\n350,1\n", "--column", "length=x"),
    ],
)
def test_a_question_names_the_flag_that_answers_it(tmp_path, text, flag, answer):
    (tmp_path / "a.csv").write_text(text)
    with pytest.raises(InputError, match=f"Answer with {flag} "):
        read_table_file(tmp_path / "a.csv", FISH, {}, flags())
    assert read_table_file(tmp_path / "a.csv", FISH, {}, flags(flag, answer)).cells("length") == (
        350,
    )


def test_an_answer_can_be_addressed_to_one_of_several_tables(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", [["length"], [300]], Other=[["length"], [400]])
    tables = ("--table", "fish=a.xlsx", "--table", "catches=b.xlsx")
    with pytest.raises(InputError, match="--sheet fish:"):
        read_table_file(path, FISH, {}, flags(*tables, "--sheet", "catches:Data"))
    answers = flags(*tables, "--sheet", "fish:Other", "--unit", "catches:catch=t")
    assert read_table_file(path, FISH, {}, answers).cells("length") == (400,)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("--unit", "cm"), "COLUMN=UNIT"),
        (("--unit", "size=cm"), "no column “size”"),
        (("--unit", "length=kg"), "not a possible answer"),
        (("--column", "weight=Mass"), "not a possible answer"),
        (("--header-row", "9"), "not a possible answer"),
        (("--across", "date"), "not a possible answer"),
    ],
)
def test_a_mistaken_flag_is_never_ignored(tmp_path, arguments, words):
    (tmp_path / "a.csv").write_text("length\n350\n")
    with pytest.raises(InputError, match=words):
        read_table_file(tmp_path / "a.csv", FISH, {}, flags(*arguments))


def test_notes_go_to_standard_error(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("year,catch (kg)\n2000,1\n2002,2\nTotal,3\n")
    read_table_file(tmp_path / "a.csv", CATCHES, {}, flags())
    printed = capsys.readouterr()
    assert printed.out == ""
    assert "total or an average: row 4" in printed.err
    assert "gap between 2000 and 2002" in printed.err


def test_printed_text_cannot_become_a_formula_and_reads_back(tmp_path):
    names = ["=1+1", "@x", "+33", "'=a", "-12", "Rhône, aval"]
    table = Table.of(area_km2=[1.0, 0.1, 1e-7, 1234.5678901234, 5.0, 6.0], name=names)
    stream = io.StringIO()
    write_csv(table, BASINS, stream)
    assert stream.getvalue().splitlines() == [
        "name,area_km2", "'=1+1,1", "'@x,0.1", "'+33,1e-07", "''=a,1234.5678901234", "-12,5",
        '"Rhône, aval",6',
    ]  # fmt: skip
    (tmp_path / "a.csv").write_text(stream.getvalue(), encoding="utf-8")
    assert read_table_file(tmp_path / "a.csv", BASINS, {}, flags()).columns == table.columns
