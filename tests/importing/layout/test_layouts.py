import pytest

from eeldesk.core.table import Table
from eeldesk.importing.questions import Place
from tests.importing.samples import (
    BASINS,
    CATCHES,
    EFFORT,
    FISH,
    SERIES,
    asked,
    faults,
    rows_of,
    said,
)

TWO = [(2000, 1), (2001, 2)]


@pytest.mark.parametrize(
    ("text", "report"),
    [
        (
            "Captures;;\nAnnée :;2001;\n;;\nAnnée;;Captures\n2000;;1\n;;\n2001;;2\n",
            "starts at row 4",
        ),
        ("year;catch\n2000;1\n2001;2\nTOTAL;3\n", "total or an average: row 4"),
        ("year;catch\n2000;1\n2001;2\nSomme;3\nMoyenne;1,5\n", "average: row 4–5"),
        ("year;catch\n2000;1\n2001;2\n\nSource : DREAL\nLignes :;2\n", "below the table: row 5–6"),
        ("year;catch\n2000;1\nyear;catch\n2001;2\n", "the headers are repeated there: row 3"),
        ("year;catch\nkept;1\n2000;1\n2001;2\n", "the headers are repeated there: row 2"),
        ("year;catch\n-;-\n2000;1\n2001;2\n", "columns used: row 2"),
        ("note;CATCH ;x; Year\nTotal catch is doubtful;1;5;2000\n;2;6;2001\n", "not used: note, x"),
        ("Période;Pêche\nyear;catch\n;(g)\n2000;1000\n2001;2000\n", "from g to kg"),
        ("Captures en tonnes\n;2000;2001\nRhône;0,001;0,002\n", "from t to kg"),
    ],
)
def test_what_is_not_data_is_left_out_and_reported(csv, text, report):
    reading = csv(text, CATCHES)
    assert rows_of(reading) == TWO
    assert report in said(reading)


def test_a_last_row_of_sums_is_a_total_even_without_a_label(csv):
    reading = csv("length;n\n300;1\n310;2\n330;4\n;7\n", FISH)
    assert rows_of(reading) == [(300, 1), (310, 2), (330, 4)]


def test_in_a_single_column_the_figure_below_a_total_goes_with_it(csv):
    reading = csv("length\n300\n310\n330\nTotal\n940\n", FISH)
    assert rows_of(reading) == [(300,), (310,), (330,)]


def test_the_river_somme_is_not_a_total(csv):
    reading = csv("nom;surface\nLoire moyenne;5\nSomme;6\nTotal;11\n", BASINS)
    assert rows_of(reading) == [("Loire moyenne", 5), ("Somme", 6)]


@pytest.mark.parametrize("last", ["20o2;3", "2002;three", "deux mille;3"])
def test_a_slip_in_the_last_row_is_not_taken_for_a_note(csv, last):
    (fault,) = faults(csv(f"year;catch\n2000;1\n2001;2\n{last}\n", CATCHES))
    assert fault.startswith("row 4")


@pytest.mark.parametrize(
    "text",
    [
        "Année;Adour;Somme;Total\n2000;1;NA;1\n2001;2;3;5\n",
        "Série;2000;2001;Total\nAdour;1;2;3\nSomme;;3;3\n",
        "Série;1999/2000;2000-01\nAdour;1;2\nSomme;;3\n",
        '"series","X2000","X2001"\n"Adour",1,2\n"Somme",,3\n',
        ";Adour;Somme\n2000;1;\n2001;2;3\n",
        "series;year;value\nAdour;2000;1\nADOUR;2001;2\nSomme;2001;3\n",
    ],
)
def test_wide_and_long_sheets_give_the_same_rows(csv, text):
    assert rows_of(csv(text, SERIES)) == [
        ("Adour", 2000, 1),
        ("Adour", 2001, 2),
        ("Somme", 2001, 3),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Année;janv.;Février;MARS\n2000;1;2;NC\n",
        "year;1;2;3\n2000;1;2;NA\n",
        "mois;2000\njan;1\nfeb;2\nmar;-\n",
        "janv-00;févr-00;mars-00\n1;2;ND\n",
        "date;filets\n15/01/2000;1\n15/02/2000;2\n15/03/2000;NR\n",
        "mois;filets\n2000-01;1\n2000-02;2\n2000-03;\n",
    ],
)
def test_months_in_their_many_places(csv, text):
    assert rows_of(csv(text, EFFORT)) == [(2000, 1, 1), (2000, 2, 2), (2000, 3, None)]


def test_each_series_of_a_wide_sheet_keeps_its_unit(csv):
    reading = csv("year;A_t;B (kg/boat/d);Site C\n2000;1;2;3\n", SERIES)
    assert rows_of(reading) == [
        ("A", 2000, 1, "t"),
        ("B", 2000, 2, "index"),
        ("Site C", 2000, 3, None),
    ]


def test_a_fault_in_a_wide_sheet_names_its_own_column(csv):
    (fault,) = faults(csv("year;A;B\n2000;1;2\n2001;3;-4\n", SERIES))
    assert fault.startswith("row 3, column “B”: -4 is too small")


def test_one_series_is_chosen_from_a_wide_sheet(csv):
    text = "year;A;B\n1999;5;\n2000;6;1\n2001;7;2\n"
    assert asked(csv(text, CATCHES)) == ["column:catch"]
    assert rows_of(csv(text, CATCHES, {"column:catch": "b"})) == TWO


def test_classes_with_a_column_for_each_site_are_asked_about(csv):
    text = "length;Amont;Aval\n300;1;5\n310;2;\n320;0;1\n330;4;2\n"
    assert asked(csv(text, FISH)) == ["across"]
    assert rows_of(csv(text, FISH, {"across": "site"}))[-1] == (330, 2, "Aval")
    assert rows_of(csv("length;age;x\n300;1;5\n410;2;6\n320;0;1\n330;4;2\n", FISH))[0] == (300,)


@pytest.mark.parametrize(
    "header", ["length_mm", "LONGUEUR [mm]", "Longueur en mm", "lengthmm", "Longueur de l'anguille"]
)
def test_spellings_of_a_header(csv, header):
    assert rows_of(csv(f"N°;{header};pectorale (mm)\n7;350;20\n", FISH)) == [(350,)]


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("longueur;longueur\n300;310\n", "column:length"),
        ("Longueur moyenne;x\n300;1\n", "column:length"),
        ("length;nb vivantes\n300;2\n", "column:count"),
        ("length;n\n300;1\n420;2\n310;3\n350;4\n", "column:count"),
        ("300\n310\n", "column:length"),
    ],
)
def test_a_doubtful_column_is_asked_about(csv, text, key):
    assert asked(csv(text, FISH)) == [key]


def test_columns_by_letter_and_one_value_for_every_row(csv):
    answers = {"column:year": "A", "column:value": "B", "fill:series": "Vilaine"}
    assert rows_of(csv("2000;1\n2001;2\n", SERIES, answers)) == [("Vilaine", *row) for row in TWO]


def test_a_name_written_once_for_its_group(csv):
    text = "series;year;value\nA;2000;1\n;2001;2\n"
    assert "row 3, column “series”: A value is needed." in faults(csv(text, SERIES))
    assert rows_of(csv(text, SERIES, {"blanks": "above"}))[1] == ("A", 2001, 2)
    assert asked(csv("site;length\nA;300\n;310\n;320\nB;330\n;340\n", FISH)) == ["blanks"]


def test_groups_that_the_table_cannot_tell_apart_are_asked_about(csv):
    text = "year;catch;port\n2000;1;A\n2001;2;A\n2000;10;B\n2001;NA;B\n"
    assert asked(csv(text, CATCHES)) == ["keep:port"]
    assert asked(csv(text, CATCHES, {"keep:port": "C"})) == ["keep:port"]
    assert rows_of(csv(text, CATCHES, {"keep:port": "a"})) == TWO
    assert asked(csv(text, CATCHES, {"keep:port": "all"})) == ["repeats"]
    summed = csv(text, CATCHES, {"keep:port": "all", "repeats": "sum"})
    assert rows_of(summed) == [(2000, 11), (2001, None)]
    assert "no column “harbour”" in faults(csv(text, CATCHES, {"keep:harbour": "A"}))[0]


@pytest.mark.parametrize(
    ("rule", "rows"),
    [
        ("sum", [(2000, 3), (2001, 4)]),
        ("sum-season", [(2000, 1), (2001, 6)]),
        ("mean", [(2000, 1.5), (2001, 4)]),
    ],
)
def test_months_are_added_up_as_the_user_says(csv, rule, rows):
    for text in (
        "year;month;catch\n2000;8;1\n2000;9;2\n2001;1;4\n",
        "date;catch\n31/08/2000;1\n01/09/2000;2\n02/01/2001;4\n",
    ):
        assert asked(csv(text, CATCHES)) == ["repeats"]
        assert rows_of(csv(text, CATCHES, {"repeats": rule})) == rows


def test_a_negative_part_is_not_hidden_in_a_sum(csv):
    reading = csv("year;month;catch\n2000;1;5\n2000;2;-1\n", CATCHES, {"repeats": "sum"})
    assert faults(reading)[0].startswith("row 3, column “catch”")


def test_all_problems_come_at_once_and_can_be_mended(csv):
    text = "Title\nseries;year;value\nadour;2000;x\nAdour;2000;1\nLoirre;2001;-1\n"
    related = {"stations": Table.of(name=["Adour", "Loire"])}
    assert faults(csv(text, SERIES, related=related)) == [
        "row 3, column “value”: “x” is not a number.",
        "row 4, column “series”: An earlier row is also for Adour, 2000. Keep only one.",
        "row 5, column “series”: “Loirre” is not in the related table. Did you mean “Loire”?",
        "row 5, column “value”: -1 is too small: the least is 0.",
    ]
    fixes = {(Place("", 5, "series"), "series"): "Loire", (Place("", 5, "value"), "value"): 1.0}
    mended = csv(text, SERIES, related=related, fixes=fixes, left_out=frozenset({Place("", 3)}))
    assert rows_of(mended) == [("Adour", 2000, 1), ("Loire", 2001, 1)]
    assert rows_of(csv(text, SERIES, {"faulty": "skip"}, related=related)) == [("Adour", 2000, 1)]


def test_a_gap_is_shown_without_stopping_the_import(csv):
    reading = csv("year;catch\n2000;1\n2003;2\n", CATCHES)
    assert reading.is_ready
    assert faults(reading) == ["row 3, column “year”: There is a gap between 2000 and 2003."]


def test_a_remembered_name_gives_way_to_a_file_that_has_its_own(csv):
    earlier = {"fill:series": ("Vilaine",)}
    assert rows_of(csv("year;value\n2000;1\n", SERIES, earlier=earlier))[0][0] == "Vilaine"
    assert rows_of(csv("series;year;value\nA;2000;1\n", SERIES, earlier=earlier))[0][0] == "A"


def test_a_corner_may_name_the_headers(csv):
    assert rows_of(csv("year;2000;2001\ncatch;1;2\n", CATCHES)) == TWO


def test_row_numbers_are_not_a_series(csv):
    assert rows_of(csv("N°;year;A\n1;2000;5\n", SERIES)) == [("A", 2000, 5)]


def test_the_end_of_a_single_column(csv):
    start = "length;x\n300;\n310;\n320;\n"
    assert len(rows_of(csv(f"{start}930;\n", FISH))) == 4
    assert len(rows_of(csv(f"{start}310;moyenne\n", FISH))) == 3
    assert faults(csv(f"{start}environ 330;\n", FISH))[0].startswith("row 5")
