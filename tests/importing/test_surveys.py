"""Surveys in each of their shapes and in several languages. Every value is invented."""

import json
import random
from pathlib import Path

import pytest

from eeldesk.cli import main
from eeldesk.core.table import Table
from eeldesk.importing import together
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.reader import read
from eeldesk.importing.reading import Request
from tests.importing.samples import asked, faults, reading_of, rows_of, said, spec_of

OPERATIONS, EELS = spec_of("river.operations"), spec_of("river.eels")
FILES = Path(__file__).parent / "surveys"
CLEAN = [(30, 12, 3), (25, 9, 4), (18, 7, 1), (41, 15, 6), (22, 10, 2), (35, 11, 5)]
ELECTRIC = {"keep:SURVEY_METHOD": "ELECTRIC FISHING"}


def catches(reading):
    rows_of(reading)
    columns = map(reading.table.cells, OPERATIONS.catch_columns)
    return [tuple(c for c in row if c is not None) for row in zip(*columns, strict=True)]


def both(text):
    whole = together.as_joint(Source(text), Request(spec=OPERATIONS))
    reading = read(Source(text), whole)
    rows_of(reading)
    return OPERATIONS.joint.split(reading.table)


@pytest.mark.parametrize(
    ("name", "answers", "expected"),
    [
        ("ordinal_passes", {}, CLEAN),
        ("row_per_pass", {}, CLEAN),
        ("other_gears", ELECTRIC, CLEAN),
        ("total_catch", {}, [(sum(each),) for each in CLEAN]),
        ("no_fish_row", {}, [*CLEAN, (0,)]),
        ("two_eel_rows", {}, [(23, 8), (8, 2), (0, 0)]),
        ("run_column", {}, [(4, 2, 1)] * 3),
        ("pass_labels", {}, [(4, 2, 1)] * 3),
        ("read_fish_rows", {}, [(4, 2, 1)] * 2),
    ],
)
def test_the_catches_of_each_layout(name, answers, expected):
    assert catches(reading_of(FILES / f"{name}.csv", OPERATIONS, answers)) == expected


#: Site, date, area, pass, species, count, length; the eel, another fish; how passes are written.
LANGUAGES = [
    "Site;Date;Area (m2);Run no;Species;Number;Length (mm);Eel;Trout;first|second|third",
    "Station;Date;Surface (m²);N° passage;Espèce;Effectif;Taille (mm);ANG;TRF;1er|2e|3e",
    "Estación;Fecha;Área (m2);Pasada;Especie;Ejemplares;Talla (mm);Anguila;Trucha;"
    "primera|segunda|tercera",
    "Local;Data;Área (m2);Passagem;Espécie;Indivíduos;Comprimento (mm);Enguia;Truta;P1|P2|P3",
    "Stazione;Data;Superficie (m2);Passaggio;Specie;Esemplari;Lunghezza (mm);Anguilla;Trota;"
    "I|II|III",
    "Probestelle;Datum;Fläche (m2);Durchgang;Fischart;Anzahl;Länge (mm);Aal;Hecht;"
    "1. Durchgang|2. Durchgang|3. Durchgang",
    "Locatie;Datum;Oppervlakte (m2);Ronde;Soort;Aantal;Lengte (mm);Paling;Snoek;"
    "Vangst 1|Vangst 2|Vangst 3",
    "Lokal;Datum;Yta (m2);Omgång;Art;Antal;Längd (mm);Ål;Öring;Fiske 1|Fiske 2|Fiske 3",
]


@pytest.mark.parametrize("language", LANGUAGES, ids=lambda text: text[:8])
def test_the_four_shapes_of_one_survey_agree(csv, language):
    *start, run, species, count, length, eel, other, labels = language.split(";")
    draw, labels = random.Random(language), labels.split("|")
    truth = [(draw.randint(3, 9), draw.randint(0, 4), draw.randint(0, 2)) for _ in range(3)]
    truth.append((0, 0, 0))
    visits = [[f"S{n}", "2023-08-14", 100 + n] for n in range(len(truth))]
    by_pass = [
        (visit, label, n)
        for visit, each in zip(visits, truth, strict=True)
        for label, n in zip(labels, each, strict=True)
    ]
    shapes = [
        [[*start, *labels], *([*v, *each] for v, each in zip(visits, truth, strict=True))],
        [[*start, run, count], *([*v, label, n] for v, label, n in by_pass)],
        [
            [*start, species, *labels],
            *([*v, other, 50, 31, 7] for v in visits),
            *([*v, eel, *each] for v, each in zip(visits, truth[:-1], strict=False)),
        ],
        [
            [*start, run, species, length],
            *([*v, label, other, 45] for v, label, _n in by_pass),
            *([*v, label, eel, 300 + k] for v, label, n in by_pass for k in range(n)),
        ],
    ]
    for rows in shapes:
        reading = csv("\n".join(";".join(map(str, row)) for row in rows), OPERATIONS)
        assert catches(reading) == truth, rows[0]
        assert f"{sum(map(sum, truth))} eels caught" in str(reading.summary)


def test_catches_under_unknown_headers_are_asked_about_one_by_one(csv):
    text = "Site,Date,Area (m2),Alpha,Beta,Gamma\nA,2023-08-14,200,30,12,3\n"
    answers = {}
    for n, title in enumerate(("Alpha", "Beta", "Gamma"), 1):
        assert asked(csv(text, OPERATIONS, answers)) == [f"column:pass{n}"]
        answers[f"column:pass{n}"] = title
    assert catches(csv(text, OPERATIONS, answers)) == [(30, 12, 3)]
    without = csv(text, OPERATIONS, {"column:pass1": "none"})
    assert "only its measured eels will count" in str(without.summary)


def test_passes_and_counts_under_unknown_headers(csv):
    text = "Site,Date,Area (m2),Go,Seen\nA,2023-08-14,200,1,30\nA,2023-08-14,200,2,12\n"
    assert asked(csv(text, OPERATIONS)) == ["column:pass1", "column:pass"]
    answers = {"column:count": "Seen", "column:pass": "Go"}
    assert catches(csv(text, OPERATIONS, answers)) == [(30, 12)]


@pytest.mark.parametrize(
    ("header", "kept", "other"),
    [("Engin", "Héron", "Verveux"), ("Fangmethode", "E", "R"), ("Xyz", "elfiske", "ryssja")],
)
def test_a_column_of_gears_is_asked_about(csv, header, kept, other):
    text = f"Site;Year;Area;{header};P1\nA;2023;200;{kept};30\nB;2023;900;{other};0\n"
    (question,) = csv(text, OPERATIONS).open_questions
    assert kept in str(question.text)
    assert other in str(question.text)
    reading = csv(text, OPERATIONS, {f"keep:{header}": kept})
    assert catches(reading) == [(30,)]
    assert f"is {other}: row 3." in said(reading)


def test_the_eels_of_a_visit_that_was_left_out(csv):
    related = {"operations": Table.of(site=["A"], date=["2023-08-14"])}
    text = "Site,Date,Length (mm)\nA,2023-08-14,300\nB,2023-08-14,700\n"
    assert asked(csv(text, EELS, related=related)) == ["unmatched"]
    assert len(rows_of(csv(text, EELS, {"unmatched": "skip"}, related=related))) == 1


def test_an_eel_row_with_no_catch_and_a_copied_row_are_asked_about(csv):
    text = "Site,Year,Area,Species,Run 1\nA,2023,200,Eel,4\nB,2023,90,Eel,\nB,2023,90,Pike,2\n"
    assert asked(csv(text, OPERATIONS)) == ["uncounted"]
    assert catches(csv(text, OPERATIONS, {"uncounted": "skip"})) == [(4,)]
    assert catches(csv(text, OPERATIONS, {"uncounted": "zero"})) == [(4,), (0,)]
    text = text.replace("B,2023,90,Eel,", "A,2023,200,Eel,4")
    assert asked(csv(text, OPERATIONS)) == ["repeats"]
    assert catches(csv(text, OPERATIONS, {"repeats": "once"})) == [(4,), (0,)]


def test_catches_beside_lengths_are_the_visits_or_the_rows_own():
    head = "Site,Year,Area,Pass 1,Pass 2,Length (mm)\n"
    tables = both(head + "A,2023,200,30,12,300\nA,2023,200,30,12,410\n")
    assert (tables["operations"].cells("pass1"), len(tables["eels"])) == ((30,), 2)
    tables = both(head + "A,2023,200,7,2,300\nA,2023,200,3,0,400\nA,2023,200,1,1,500\n")
    assert (tables["operations"].cells("pass1"), tables["eels"].cells("count")) == (
        (11,),
        (9, 3, 2),
    )


def test_the_length_of_a_site_beside_species(csv):
    text = "Site,Year,Length,Width,Species,Catch\nA,2023,50,4,Eel,9\nA,2023,50,4,Pike,2\n"
    assert rows_of(csv(text, OPERATIONS)) == [("A", 2023, 9, 50, 4)]


def test_an_empty_area_is_called_missing_in_the_files_own_row(csv):
    text = (
        "Title\n\nSite,Year,Area,Species,P1\nA,2023,200,Pike,3\nA,2023,200,Eel,4\nB,2023,,Eel,1\n"
    )
    (fault,) = faults(csv(text, OPERATIONS))
    assert fault.startswith("row 6, column “Area”: The area fished is missing.")


def test_a_river_where_no_eel_was_caught(csv, tmp_path, capsys):
    text = "Site,Year,Area,Pass,Species,Length (mm)\nA,2023,200,1,{0},120\nB,2023,90,2,{0},150\n"
    assert asked(csv(text.format("XYZ"), OPERATIONS)) == ["keep:Species"]
    assert catches(csv(text.format("XYZ"), OPERATIONS, {"keep:Species": "none"})) == [(0,), (0, 0)]
    assert catches(csv(text.format("Trout"), OPERATIONS)) == [(0,), (0, 0)]
    tables = [f"--table=operations={tmp_path}/table.csv", f"--table=reaches={FILES}/reaches.csv"]
    assert not main(["quick", "river", *tables, "--set=resamples=100", "--json", "--lots=share"])
    printed = capsys.readouterr()
    assert json.loads(printed.out)["indicators"]["stock_eels"]["value"] == 0
    assert printed.err.count("--lots share had no effect") == 1


NFPD = "SITE_ID,SITE_NAME,SURVEY_ID,EVENT_DATE,SPECIES_NAME,LATIN_NAME,"
EEL, ROACH = "European eels > elvers,Anguilla anguilla", "Roach,Rutilus rutilus"


def test_the_english_counts(csv):
    head = "AREA,SURVEY_LENGTH,SURVEY_AREA,FISHED_AREA,SURVEY_METHOD,SURVEY_STRATEGY,NO_OF_RUNS,"
    head += "RUN1,RUN2,RUN3,ALL_RUNS,SPCSNO,OBSERVED_ABUNDANCE,IS_SPECIES_SELECTIVE"
    rows = [
        f"1,Mill,11,03/08/2023,{EEL},East,50,400,200,PDC ELECTRIC,DEPLETION,3,9,,1,10,11,,No",
        f"1,Mill,11,03/08/2023,{ROACH},East,50,400,200,PDC ELECTRIC,DEPLETION,3,,,,,,Some,No",
        f"2,Ford,12,04/08/2023,{ROACH},East,50,90,90,ELECTRIC FISHING,SINGLE,1,8,,,8,,,No",
        f"3,Pool,13,04/08/2023,{ROACH},West,50,900,900,SEINE NETTING,SINGLE,1,8,,,8,,,No",
        f"4,Weir,14,05/08/2023,{EEL},West,50,90,90,ELECTRIC FISHING,SINGLE,1,,,,,,1 to 9,No",
        f"5,Lock,15,05/08/2023,{EEL},West,900,9000,9000,ELECTRIC FISHING,CATCH PUE/T,1,2,,,2,,,No",
        f"6,Beck,16,06/08/2023,{ROACH},West,50,90,90,ELECTRIC FISHING,SINGLE,1,3,,,3,,,Yes",
        f"7,Dyke,17,06/08/2023,{EEL},West,,,,ELECTRIC FISHING,SINGLE,1,3,,,3,,,No",
        "8,Dry,18,07/08/2023,,,West,50,70,70,ELECTRIC FISHING,SINGLE,1,,,,,,,No",
    ]
    reading = csv("\n".join([NFPD + head, *rows]), OPERATIONS)
    assert catches(reading) == [(9, 0, 1), (0,), (0,)]
    assert reading.table.cells("site") == ("Mill", "Ford", "Dry")
    assert reading.table.cells("area_m2") == (200, 90, 70)
    assert reading.table.cells("date")[0] == "2023-08-03"
    assert all(f"row {n}." in said(reading) for n in range(5, 10))


@pytest.mark.parametrize(
    ("head", "cells", "expected"),
    [
        ("FISH_LENGTH,FISH_WEIGHT,AGE_BAND", "95,2,", [(95, None)]),
        (
            "BULK_LENGTH_START,BULK_LENGTH_END,BULK_FISH_COUNT,BULK_FISH_WEIGHT",
            "100,200,3,900",
            [(100, 1), (150, 1), (200, 1)],
        ),
        ("BAND_LENGTH_START,BAND_LENGTH_END,BAND_FISH_COUNT", "300,320,2", [(300, 1), (320, 1)]),
    ],
)
def test_the_english_lengths(csv, head, cells, expected):
    rows = [
        f"1,Mill,{n},03/08/2023,{name},1,{cells}" for n, name in ((11, EEL), (11, ROACH), (13, EEL))
    ]
    related = {"operations": Table.of(operation=["11"], pass1=[9])}
    reading = csv("\n".join([f"{NFPD}RUN_NUMBER,{head}", *rows]), EELS, related=related)
    rows_of(reading)
    assert list(zip(*map(reading.table.cells, ("length", "count")), strict=True)) == expected
    assert 900 not in reading.table.cells("mass")


@pytest.mark.parametrize(
    "head",
    [
        "ope_id;pop_id;ope_date;pro_libelle;ope_surface_calculee;pas_numero;esp_code_alternatif;"
        "lop_id;lop_effectif;lop_longueur_specimens_taille_mini;"
        "lop_longueur_specimens_taille_maxi;mei_taille",
        "code_operation;code_point_prelevement_aspe;date_operation;protocole_peche;"
        "surface_calculee;numero_passage;code_alternatif_taxon;code_lot;effectif_lot;"
        "taille_min_lot;taille_max_lot;taille_individu",
    ],
    ids=["ASPE", "Hub'Eau"],
)
def test_the_french_exports(csv, head):
    whole = "7;70;2022-09-14T08:30:00Z;Pêche complète à un ou plusieurs passages;410.5"
    rows = [
        f"{whole};1;ANG;1;10;;;250",
        f"{whole};1;ANG;1;10;;;270",
        f"{whole};1;VAI;2;300;30;60;",
        f"{whole};2;ANG;3;3;100;140;",
        "8;80;2022-09-15T09:00:00Z;Pêche partielle par points (grand milieu);937.5;;GAR;4;1;;;90",
        "9;90;2022-09-16T09:00:00Z;Indice Abondance Saumon;100;1;SAT;5;1;;;80",
    ]
    text = "\n".join([head, *rows])
    assert catches(csv(text, OPERATIONS)) == [(10, 3), (0,)]
    eels = both(text)["eels"]
    assert eels.cells("length") == (250, 270, 100, 120, 140)
    assert eels.cells("count") == (5, 5, 1, 1, 1)


def test_batches_from_a_start_to_an_end():
    reading = reading_of(FILES / "length_start_end.csv", EELS, {"batches": "middle"})
    assert [row[0] for row in rows_of(reading)] == [150, 250, 400]


def test_the_models_own_checks_name_the_files_row(tmp_path, capsys):
    text = "Survey of 2023\n\nSite,Year,Area,Pass,Species,Length (mm)\nA,2023,90,1,Pike,400\n"
    text += "A,2023,90,1,Eel,400\nA,2023,90,1,Eel,450\nA,2023,90,1,Eel,30\n"
    (tmp_path / "a.csv").write_text(text)
    tables = [f"--table=operations={tmp_path}/a.csv", f"--table=reaches={FILES}/reaches.csv"]
    assert main(["quick", "river", *tables])
    assert "a.csv, row 7, column “Length (mm)”: No eel is as short" in capsys.readouterr().err


def test_an_exports_grid_coordinates_become_degrees(csv):
    head = f"{NFPD}SURVEY_RANKED_EASTING,SURVEY_RANKED_NORTHING,FISHED_AREA,RUN1"
    table = csv(f"{head}\n1,Mill,11,2023-08-13,{EEL},400000,300000,200,9", OPERATIONS).table
    # The grid's central meridian, at an easting of 400 km, is 2° west.
    assert table.cells("longitude")[0] == pytest.approx(-2, abs=0.01)


def test_a_flag_that_names_no_table_acts_where_it_can(capsys):
    names = {"operations": "other_gears", "eels": "eels", "reaches": "reaches"}
    tables = [f"--table={table}={FILES}/{name}.csv" for table, name in names.items()]
    flags = ["--keep=SURVEY_METHOD=ELECTRIC FISHING", "--unit=length=mm", "--keep=Typo=1"]
    assert main(["quick", "river", *tables, *flags])
    printed = capsys.readouterr().err
    assert "6 visits at 6 sites, in 2023: 256 eels caught" in printed
    assert printed.endswith("--keep Typo=1: none of the tables has that column.\n")


@pytest.mark.parametrize(
    ("text", "answers", "expected"),
    [
        ("Pass 1,Pass 2,last|30,5,1", {"column:pass3": "last"}, (30, 5, 1)),
        ("Catch,Second|30,5", {"column:pass2": "Second"}, (30, 5)),
        ("Total fish|50", {"column:pass1": "Total fish"}, (50,)),
        ("Total fish,Total eels|50,7", {}, (7,)),
        ("Passes,Eels caught,Eels measured|3,45,5", {}, (45,)),
        ("Passes,Eel,Trout|3,5,7", {}, (5,)),
        ("Total eels,Length (mm)|45,300|45,320", {}, (45,)),
        ("Species,A,B|Eel,9,2|Pike,1,1", {"column:pass1": "A", "column:pass2": "B"}, (9, 2)),
        ("Stage,P1,P2|yellow,30,3|silver,4,1", {}, (34, 4)),
        ("Group,P1,P2|small,30,3|large,4,1", {"repeats": "sum"}, (34, 4)),
        ("P1,P2,No fish|,,yes", {}, (0,)),
        ("Species,Pass|Eel,1|Eel,1|Eel,2", {}, (2, 1)),
    ],
)
def test_no_catch_is_dropped_in_silence(csv, text, answers, expected):
    head, *rows = text.split("|")
    text = "\n".join([f"Site,Date,Area (m2),{head}", *(f"A,2023-08-14,200,{row}" for row in rows)])
    assert asked(csv(text, OPERATIONS)) == list(answers)[:1]
    assert catches(csv(text, OPERATIONS, answers)) == [expected]


def test_a_list_of_species_with_no_numbers_is_not_one_eel(csv):
    text = "Site,Year,Area,Species,Density\nA,2023,200,Eel,3.5\nA,2023,200,Pike,1.2\n"
    assert "No column gives the number of eels" in faults(csv(text, OPERATIONS))[0]


def test_a_visit_written_once_above_its_passes(csv):
    text = "Site,Date,Area,Pass,Count\nA,2023-08-14,90,1,9\n,,,2,2\nB,2023-08-14,90,1,7\n,,,2,2\n"
    assert catches(csv(text, OPERATIONS, {"blanks": "above"})) == [(9, 2), (7, 2)]
