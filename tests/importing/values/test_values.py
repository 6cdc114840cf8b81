import pytest

from tests.importing.samples import BASINS, CATCHES, FISH, SERIES, asked, faults, rows_of, said


def catches(csv, cells, header="catch", answers=None):
    lines = [f"{2000 + n};{cell}" for n, cell in enumerate(cells)]
    return csv("\n".join([f"year;{header}", *lines]), CATCHES, answers)


def values(reading):
    return [row[1] for row in rows_of(reading)]


@pytest.mark.parametrize(
    "text",
    ["1234.5", "1234,5", "1 234,5", "1\u00a0234,5", "1\u202f234.5", "1,234.5", "1.234,5", "1'234.5",
     "1,2345E+03", "'1234.5", " +1234.50 ", "１２３４.５", "1234,5 kg", "1,2345 t"],
)  # fmt: skip
def test_spellings_of_a_number(csv, text):
    assert values(catches(csv, [text])) == [1234.5]


@pytest.mark.parametrize(
    "text",
    ["12 34", "1,2,3", "1.2.3", "<5", "~5", "5?", "inf", "1e999", "10³", "1_000", "5 mm", "1/2"],
)
def test_what_is_not_quite_a_number_is_never_read_as_one(csv, text):
    assert faults(catches(csv, ["1", text, "2"]))[0].startswith("row 3, column “catch”")


@pytest.mark.parametrize("code", ["NA", "-", "NR", "NC", "NP", "ND", "n/a", "#N/A", "nd", "n.d."])
def test_missing_is_never_zero(csv, code):
    reading = catches(csv, [code, "0"])
    assert values(reading) == [None, 0]
    assert f"missing, not as zero: 1 ({code})" in said(reading)


def test_a_station_may_bear_the_name_of_a_code(csv):
    assert rows_of(csv("nom;surface\nNC;1\n007;2\n", BASINS)) == [("NC", 1), ("007", 2)]


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["1,234", "0,5"], 1.234),
        (["1.234", "12.75"], 1.234),
        (["1,234", "1,234,567"], 1234),
        (["1.234", "2.345,5"], 1234),
        (["1,234", "2 345,678"], 1.234),
    ],
)
def test_other_cells_settle_a_number_with_two_readings(csv, cells, first):
    assert values(catches(csv, cells))[0] == first


@pytest.mark.parametrize("cells", [["1,234", "56"], ["1,234", "5.5"], ["1,234"]])
def test_otherwise_it_is_asked_about(csv, cells):
    assert asked(catches(csv, cells)) == ["decimal"]
    assert values(catches(csv, cells, answers={"decimal": "comma"}))[0] == 1.234
    assert values(catches(csv, cells, answers={"decimal": "point"}))[0] == 1234


def test_a_point_is_decimal_in_a_file_of_commas(csv):
    text = "year,catch\n2000,1.234\n2001,56\n"
    assert values(csv(text, CATCHES)) == [1.234, 56]
    assert values(csv(text, CATCHES, {"decimal": "comma"})) == [1234, 56]


@pytest.mark.parametrize(
    ("header", "kg"),
    [
        ("Captures (t)", 6000),
        ("captures_g", 0.006),
        ("Captures en tonnes", 6000),
        ("Captures (kg/an)", 6),
        ("Captures (nombre)", 0.0018),
        ("Captures (milliers)", 1.8),
    ],
)
def test_units_of_mass_and_numbers_of_glass_eels(csv, header, kg):
    assert values(catches(csv, ["6"], header)) == [kg]


@pytest.mark.parametrize("header", ["catch (kg/boat/d)", "catch (x500 kg)", "catch (mm)"])
def test_a_unit_that_does_not_convert_is_asked_about(csv, header):
    assert asked(catches(csv, ["6"], header)) == ["unit:catch"]
    assert values(catches(csv, ["6"], header, {"unit:catch": "t"})) == [6000]


def test_areas_shares_and_a_column_of_units(csv):
    assert rows_of(csv("nom;Surface (ha);Part (%)\nA;250;40\n", BASINS)) == [("A", 2.5, 0.4)]
    assert rows_of(csv("nom;Surface km²;Part\nA;2;40 %\n", BASINS)) == [("A", 2, 0.4)]
    assert asked(csv("nom;surface;error (%)\nA;2;0,25\n", BASINS)) == ["unit:error"]
    assert values(csv("year;catch;unit\n2000;2;t\n2001;3;kg\n", CATCHES)) == [2000, 3]


def test_a_varying_unit_is_recorded_and_not_converted(csv):
    assert rows_of(csv("series;year;Valeur (t)\nA;2000;2\n", SERIES)) == [("A", 2000, 2, "t")]
    text = "series;year;value;unit\nA;2000;2;nr\nB;2000;3;nr/h\nC;2000;4;g\n"
    assert [row[2:] for row in rows_of(csv(text, SERIES))] == [
        (2, "number"),
        (3, "index"),
        (0.004, "kg"),
    ]


@pytest.mark.parametrize(
    "text", ["length\n35,3\n40\n", "length (mm)\n35,3\n40\n", "length\n35,3\n75\n82\n"]
)
def test_centimetres_taken_for_millimetres_are_queried(csv, text):
    assert asked(csv(text, FISH)) == ["unit:length"]
    assert rows_of(csv(text, FISH, {"unit:length": "cm"}))[0] == (353,)


def test_a_remembered_unit_is_still_checked(csv):
    earlier = {"unit:length": ("cm",)}
    assert rows_of(csv("length\n35\n", FISH, earlier=earlier)) == [(350,)]
    assert asked(csv("length\n350\n", FISH, earlier=earlier)) == ["unit:length"]
    assert rows_of(csv("length (mm)\n350\n", FISH, earlier=earlier)) == [(350,)]


def test_length_classes(csv):
    text = "length (cm),n\n30-35,4\n[35;40[,2\n"
    assert asked(csv(text, FISH)) == ["ranges"]
    assert rows_of(csv(text, FISH, {"ranges": "lower"})) == [(300, 4), (350, 2)]
    assert rows_of(csv(text, FISH, {"ranges": "middle"})) == [(325, 4), (375, 2)]


def dated(csv, cells, answers=None, separator="\t"):
    lines = ["length\tdate", *(f"300\t{cell}" for cell in cells)]
    return csv("\n".join(lines).replace("\t", separator), FISH, answers)


@pytest.mark.parametrize(
    "text",
    ["2020-02-13", "13/02/2020", "13.2.20", "2/13/2020", "2020/02/13", "20200213", "43874",
     "13 février 2020", "jeudi 13 févr. 2020", "13-Feb-20", "February 13th, 2020",
     "13/02/2020 23:30", "2020-02-13T23:30:00+01:00"],
)  # fmt: skip
def test_spellings_of_a_date(csv, text):
    assert values(dated(csv, [text])) == ["2020-02-13"]


@pytest.mark.parametrize("text", ["31/02/2020", "2020", "13/13/2020", "mars", "12/2020"])
def test_what_is_not_a_date(csv, text):
    assert "is not a date" in faults(dated(csv, ["2020-01-01", text, "2020-01-02"]))[0]


def test_the_order_of_day_and_month(csv):
    assert values(dated(csv, ["01/02/2020", "13/02/2020"]))[0] == "2020-02-01"
    assert values(dated(csv, ["01/02/2020", "02/13/2020"]))[0] == "2020-01-02"
    assert asked(dated(csv, ["01/02/2020"])) == ["dates"]
    assert values(dated(csv, ["01/02/2020"], {"dates": "month-first"})) == ["2020-01-02"]
    french = dated(csv, ["01/02/2020"], separator=";")
    assert values(french) == ["2020-02-01"]
    assert "read day first" in said(french)
    assert not dated(csv, ["13/02/2020", "02/13/2020"]).is_ready


def test_serials_in_text_follow_the_chosen_epoch(csv):
    assert "43831 was read as 1 Jan 2020" in said(dated(csv, ["43831"]))
    assert values(dated(csv, ["42369"], {"epoch": "1904"})) == ["2020-01-01"]


def test_a_date_spread_over_three_columns(csv):
    assert values(csv("Jour;Mois;Année;length\n3;avril;2020;300\n", FISH)) == ["2020-04-03"]


@pytest.mark.parametrize(
    "text", ["1999/2000", "1999-2000", "1999/00", "99-00", "saison 1999 – 2000", "2000.0", "2 000"]
)
def test_a_season_is_the_year_in_which_it_ends(csv, text):
    assert rows_of(csv(f"Saison;catch\n{text};1\n", CATCHES)) == [(2000, 1)]


@pytest.mark.parametrize("text", ["1990-2000", "19993", "98", "2000,5"])
def test_what_is_not_a_year(csv, text):
    assert faults(csv(f"year;catch\n1999;1\n{text};1\n", CATCHES))[0].startswith("row 3")
