"""Surveys and counts as officers lay them out. Every value is invented, and worked out by hand."""

import pytest

from eeldesk.core.table import Table
from eeldesk.models.river.inputs.survey import survey_of
from tests.importing.samples import asked, faults, rows_of, spec_of
from tests.importing.test_surveys import EELS, OPERATIONS, catches

COUNTS = spec_of("river.counts")
A, B = "A,2023-08-14,200,", "B,2023-08-15,240,"


def survey(head, *rows):
    return "\n".join([f"Site,Date,Area (m2),{head}", *rows])


def log(head, *cells):
    """A row a day, across New Year."""
    days = ("2020-12-30", "2020-12-31", "2021-01-01", "2021-01-02")
    rows = (
        f"{day},{row}" for day, cell in zip(days, cells, strict=True) for row in cell.split("|")
    )
    return "\n".join([f"Date,{head}", *rows])


STAGES = "Yellow pass 1,Yellow pass 2,Silver pass 1,Silver pass 2"
ELVERS = survey("Eels,Elvers", A + "30,12", B + "25,9")
TOTALS = survey("P1,P2,Total eels", A + "30,12,45", B + "25,9,34")
SAMPLES = survey("Sample ID,Pass,Eels", A + "1,1,30", A + "2,2,12", B + "3,1,25", B + "4,2,9")
SPECIES = survey("Sample,Species,P1", A + "1,Eel,30", A + "2,Trout,3", B + "3,Eel,25")
TWO = [(30, 12), (25, 9)]


@pytest.mark.parametrize(
    ("text", "answers", "expected"),
    [
        (survey("1. DG,2. DG", A + "30,12", B + "25,9"), {}, TWO),
        (survey(STAGES, A + "30,12,3,1", B + "25,9,4,"), {}, [(33, 13), (29, 9)]),
        (survey("Jaunes P1,Argentées P1,Jaunes P2,Argentées P2", A + "9,1,4,2"), {}, [(10, 6)]),
        (survey("Eels <150 mm,Eels 150-300 mm", A + "10,15", B + ",20"), {}, [(25,), (20,)]),
        (survey("Passes,Eels,<150,150-300", A + "2,25,10,15"), {}, [(25,)]),
        (survey("P1,P2,<150,150-300", A + "20,5,10,15"), {}, [(20, 5)]),
        (survey("Yellow eels,Silver eels,Total", A + "28,2,30"), {}, [(30,)]),
        (ELVERS, {"column:pass1": "Eels + Elvers"}, [(42,), (34,)]),
        (survey("Length (mm),Number,Silver", A + "300,2,0", A + "500,1,1"), {}, [(3,)]),
        (ELVERS, {"column:pass1": "Eels"}, [(30,), (25,)]),
        (TOTALS, {"catch": "passes"}, TWO),
        (TOTALS, {"catch": "total"}, [(0, 45), (25, 9)]),
        (survey("P1,P2,Total", A + "30,12,42", B + ",,34"), {}, [(30, 12), (0, 34)]),
        (survey("Species,P1,P2,Total", A + "Eel,3,1,4", B + "Pike,2,5,7"), {}, [(3, 1), (0, 0)]),
        (SAMPLES, {"column:operation": "none"}, TWO),
        (SPECIES, {"column:operation": "none"}, [(30,), (25,)]),
        (survey("Passes,Eels", A + "1,30", A + "2,12", B + "1,25", B + "2,9"), {}, TWO),
        (survey("Pass,Eels", A + "1,30", "A,2023-08-15,200,2,12", B + "1,25", B + "2,9"), {}, TWO),
        (survey("P1,Remarks", A + "30,", B + "0,not fished: in flood"), {}, [(30,)]),
        (survey("P1,Remarks", A + "30,", B + "0,left bank not fished"), {}, [(30,), (0,)]),
        (survey("P1,Statut", A + "30,Réalisée", B + ",Annulée"), {}, [(30,)]),
        (survey("P1,Fished", A + "30,yes", B + "0,no"), {}, [(30,)]),
    ],
)
def test_the_catches(csv, text, answers, expected):
    assert catches(csv(text, OPERATIONS, answers)) == expected


LIFTED = log("Eels,Remarks", "10,", "0,trap lifted", "0,", "5,")
WAYS = log("Direction,Eels", *["down,10|up,3"] * 4)


@pytest.mark.parametrize(
    ("text", "answers", "expected"),
    [
        (LIFTED, {"uncounted": "skip"}, (15, 75)),
        (LIFTED, {"uncounted": "zero"}, (15, 100)),
        (WAYS, {"keep:Direction": "down"}, (40, 100)),
        (WAYS, {"keep:Direction": "all"}, (52, 100)),
        (log("Males,Females", "10,1", "2,2", "5,3", ","), {}, (23, 75)),
        (log("Blankaale", "10", "2", "5", "1"), {}, (18, 100)),
        (log("Eels,Hours running", "5,12", "5,12", "5,24", "5,24"), {}, (20, 75)),
        ("From,To,Eels\n2020-10-01,2020-10-10,90\n2020-10-31,2020-11-09,50", {}, (140, 50)),
    ],
)
def test_the_count_of_a_season_and_its_share(csv, text, answers, expected):
    assert rows_of(csv(text, COUNTS, answers)) == [(2020, *expected)]


@pytest.mark.parametrize(
    ("text", "spec", "question"),
    [
        (ELVERS, OPERATIONS, "column:pass1"),
        (TOTALS, OPERATIONS, "catch"),
        (SAMPLES, OPERATIONS, "column:operation"),
        (SPECIES, OPERATIONS, "column:operation"),
        (LIFTED, COUNTS, "uncounted"),
        (log("Eels,Trap set", "10,TRUE", "0,FALSE", "0,TRUE", "5,TRUE"), COUNTS, "uncounted"),
        (WAYS, COUNTS, "keep:Direction"),
    ],
)
def test_what_cannot_be_told_is_asked(csv, text, spec, question):
    assert asked(csv(text, spec)) == [question]


def test_a_running_total_is_not_added_up(csv):
    text = log("Cumulative eels", "10", "20", "30", "40")
    (fault,) = faults(csv(text, COUNTS, {"column:number": "Cumulative eels"}))
    assert "running total" in fault


def test_a_total_in_the_last_pass_says_nothing_of_the_efficiency():
    operations = Table.of(
        site=["A", "B", "C"], year=[2023] * 3, area_m2=[9] * 3, pass1=[30, 0, 0], pass2=[12, 34, 2]
    )
    eels = Table.of(site=["A"], year=[2023], length=[300])
    assert survey_of(operations, eels, None).lumped.tolist() == [False, True, False]


def test_hub_eau_as_two_files(csv):
    """The second visit's last pass caught only trout, and a survey by points has no pass."""
    head, day = "code_operation;date_operation;code_point_prelevement_aspe;", "2020-06-01T09:00:00Z"
    protocols = ("Pêche complète", "Pêche complète", "Pêche partielle par points")
    rows = [f"{n};{day};{n};{protocol};200" for n, protocol in enumerate(protocols, 1)]
    visits = csv("\n".join([head + "protocole_peche;surface_calculee", *rows]), OPERATIONS)
    lots = [
        (1, "1;1;ANG;20;300"),
        (1, "1;1;ANG;20;400"),
        (1, "2;2;ANG;4;"),
        (2, "1;3;ANG;8;350"),
        (2, "2;4;TRF;3;90"),
        (3, ";5;ANG;1;500"),
        (3, ";6;GAR;1;90"),
    ]
    head += "numero_passage;code_lot;code_alternatif_taxon;effectif_lot;taille_individu"
    text = "\n".join([head, *(f"{n};{day};{n};{lot}" for n, lot in lots)])
    fish = csv(text, EELS, related={"operations": visits.table})
    found = survey_of(visits.table, fish.table, None).catches.tolist()
    assert [[c for c in row if c >= 0] for row in found] == [[20, 4], [8, 0], [1]]


def test_releases_are_not_called_eels(csv):
    text = "Year,Mass (kg),Length (mm)\n2019,10,150\n2020,12,150\n"
    assert str(csv(text, spec_of("river.stocking")).summary).startswith("22 kg")
