import pytest

from tests.importing.samples import asked, rows_of, said, spec_of

LANDINGS, CATCHES = spec_of("demography.landings"), spec_of("recruitment.catches")
PARTS = {2001: (50, 70), 2002: (10, 15), 2003: (11, 15)}


@pytest.mark.parametrize("label", ["Yhteensä", "Alle Geräte", "EU27_2020", ""])
@pytest.mark.parametrize("at", [0, 2])
def test_a_subtotal_is_found_by_its_arithmetic(csv, label, at):
    lines = ["year;gear;landings"]
    for year, (a, b) in PARTS.items():
        rows = [f"{year};a;{a}", f"{year};b;{b}"]
        rows.insert(at, f"{year};{label};{a + b}")
        lines += rows
    reading = csv("\n".join(lines), LANDINGS)
    assert [row[2] for row in rows_of(reading)] == [kg for pair in PARTS.values() for kg in pair]
    assert "Left out as a total of other rows" in said(reading)
    assert len(rows_of(csv("\n".join(lines), LANDINGS, {"totals": "keep"}))) == 9


def test_a_sum_that_may_be_chance_is_asked_about(csv):
    text = "year;gear;landings\n2001;a;50\n2001;b;70\n2001;c;120\n"
    assert asked(csv(text, LANDINGS)) == ["totals"]
    assert len(rows_of(csv(text, LANDINGS, {"totals": "skip"}))) == 2
    assert len(rows_of(csv(f"{text}2002;a;5\n2002;b;6\n2002;c;30\n", LANDINGS))) == 6


def test_a_row_for_all_that_exceeds_its_parts_is_asked_about(csv):
    text = "year;gear;landings\n2001;a;50\n2001;b;70\n2001;all gears;150\n"
    assert asked(csv(text, LANDINGS)) == ["totals"]


def test_a_column_of_subtotals(csv):
    text = "year,Loire,Adour,Atlantique,Rhône\n2001,50,70,120,3\n2002,10,17,27,4\n2003,11,12,23,1\n"
    reading = csv(text, CATCHES, {"across": "zone"})
    assert set(reading.table.cells("zone")) == {"Loire", "Adour", "Rhône"}


def test_an_average_is_told_from_a_site_by_its_figure(csv):
    start, lengths = "site;length\nA;300\nB;400\n", spec_of("lengths.lengths")
    assert len(rows_of(csv(f"{start}Mittelwert;350\n", lengths))) == 2
    assert len(rows_of(csv(f"{start}Media;420\nC;300\n", lengths))) == 4
    assert asked(csv(f"{start}Moyenne;420\n", lengths)) == ["totals"]


@pytest.mark.parametrize(
    "text",
    [
        "Jahr;Fang (t);;Erlös (€);\n;Gelbaal;Blankaal;Gelbaal;Blankaal\n2001;5;7;900;950\n",
        ";Landings (t);Landings (t)\nYear;Yellow;Silver\n2001;5;7\n",
        "gear;2001;\n;Yellow (t);Silver (t)\n;5;7\n",
        "Jaar;Rode aal (ton);Schieraal (ton);Totaal\n2001;5;7;12\n",
    ],
)
def test_stages_across_one_or_two_rows_of_headers(csv, text):
    assert rows_of(csv(text, LANDINGS)) == [(2001, "yellow", 5000), (2001, "silver", 7000)]


def test_years_above_stages(csv):
    text = ",2001,,2002,\ngear,Yellow,Silver,Yellow,Silver\nfyke,10,25,30,47\n"
    assert rows_of(csv(text, LANDINGS))[1:3] == [
        (2001, "fyke", "silver", 25),
        (2002, "fyke", "yellow", 30),
    ]
