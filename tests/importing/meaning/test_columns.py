"""What the other columns of a file say of those that are read."""

import pytest

from eeldesk.importing.terms import vocabulary
from eeldesk.importing.terms.headers import subject_of
from tests.importing.samples import asked, faults, rows_of, said, spec_of

LENGTHS, LANDINGS = spec_of("lengths.lengths"), spec_of("demography.landings")
CATCHES, WATER = spec_of("recruitment.catches"), spec_of("estuary.environment")


@pytest.mark.parametrize(
    ("headers", "eel", "other", "stage"),
    [
        ("Site name;Survey date;Species;Fish length (cm);No. caught;Life stage", "Eel", "Dab", "Y"),
        ("libelle_station;date_operation;Espèce;Taille (cm);Nbre;Écophase", "ANG", "PCH", "FII"),
        ("Estación;Fecha;Especie;Talla (cm);Nº ejemplares;Fase", "Anguila", "Sábalo", "amarilla"),
        ("Local;Data;Espécie;Comprimento (cm);Indivíduos;Fase", "Enguia", "Ruivaco", "amarela"),
        ("Stazione;Data;Specie;Lunghezza (cm);Esemplari;Stadio", "Anguilla", "Vairone", "gialla"),
        ("Messstelle;Fangdatum;Fischart;Aallänge (cm);Anzahl;Stadium", "Aal", "Meeraal", "Gelbaal"),
        ("Locatie;Datum;Vissoort;Lengte (cm);Aantal;Stadium", "Paling", "Pos", "rode aal"),
        ("Lokal;Fiskedatum;Art;Längd (cm);Antal;Stadium", "Ål", "Lake", "gulål"),
        ("site;a;b;length_cm;count;c", "Anguilla anguilla (L.)", "Anguilla rostrata", "yellow"),
    ],
)
def test_a_survey_in_each_language(csv, headers, eel, other, stage):
    lines = [f"A;2020-06-13;{eel};42,5;2;{stage}", f"A;2020-06-13;{other};30;5;"]
    reading = csv("\n".join([headers, *lines]), LENGTHS)
    assert rows_of(reading) == [(425, 2, "A", "2020-06-13", "yellow")]
    assert str(reading.summary) == "2 eels of 7 fish, 1 site, 13 Jun 2020, 425 mm"


def test_every_header_of_the_vocabulary_is_understood():
    for subject, phrases in vocabulary.headers().items():
        holds_numbers = vocabulary.role(subject) == "figure"
        assert all(subject_of(" ".join(phrase), holds_numbers) for phrase in phrases), subject


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("species;length\nAA;350\nST;300\n", "keep:species"),
        ("species;length\nEel;350\n;300\n", "keep:species"),
        ("species;length\nEel;350\nAnguile;300\n", "keep:species"),
        ("length;remarks\n350;\n300;brown trout\n", "keep:remarks"),
        ("kind;length\nAA;350\nAA;360\nST;300\nST;310\n", "others"),
        ("length;raising factor\n350;1\n360;2,5\n", "others"),
        ("length;kpl\n350;12\n420;7\n", "column:count"),
        ("length;Nr. Tiere\n350;12\n420;7\n", "column:count"),
        ("length;Frequency (%)\n350;60,5\n420;39,5\n", "column:count"),
        ("length;godina\n350;2019\n420;2020\n", "column:year"),
        ("length;quality\n350;good\n420;doubtful\n", "keep:quality"),
        ("length;Stadium\n350;G\n720;B\n", "code:stage/G"),
        ("length;stage\n350;I\n720;S\n", "code:stage/I"),
        ("length\n350\n9999\n400\n", "code:length/9999"),
    ],
)
def test_what_could_matter_and_is_unclear_is_asked(csv, text, question):
    assert asked(csv(text, LENGTHS))[0] == question


def test_columns_that_plainly_do_not_matter_raise_no_question(csv):
    lines = ["N°;Opérateur;Station;Commune;Remarques;Taille (mm);Poids;Météo;Sexe;X"]
    sizes = [350, 610, 420, 280, 530, 470, 390, 700]
    for n, mm in enumerate(sizes):
        site, town = [("A", "Redon"), ("B", "Arzal")][n // 4]
        lines.append(f"{n + 1};{'JP'[n % 2]};{site};{town};{'vue' * (n == 2)};{mm};{n};beau;M;7")
    assert [row[0] for row in rows_of(csv("\n".join(lines), LENGTHS))] == sizes


def test_an_unknown_column_can_be_ignored_or_filtered(csv):
    text = "kind;length\nAA;350\nAA;360\nST;300\nST;310\n"
    assert len(rows_of(csv(text, LENGTHS, {"others": "ignore"}))) == 4
    assert asked(csv(text, LENGTHS, {"others": "kind"})) == ["keep:kind"]
    assert rows_of(csv(text, LENGTHS, {"others": "kind", "keep:kind": "AA"})) == [(350,), (360,)]


def test_the_users_choice_of_species_wins(csv):
    text = "species;length\nEel;350\nPike;600\n"
    assert rows_of(csv(text, LENGTHS, {"keep:species": "all"})) == [(350,), (600,)]
    assert rows_of(csv(text, LENGTHS, earlier={"keep:species": ("Pike",)})) == [(600,)]


@pytest.mark.parametrize(
    "text",
    [
        "År;Fångst (ton);Värde (tkr)\n2013;268;900\n",
        "Anno;Quantità;Unità di misura\n2013;268;tonnellate\n",
        "Jahr;Wert;Mengeneinheit\n2013;268;t\n",
        "TIME_PERIOD,OBS_VALUE,UNIT_MEASURE,UNIT_MULT\n2013,0.268,T,3\n",
        "year,species,landings (t)\n2013,Glass eel,5\n2013,Eel,268\n2013,Conger eel,9\n",
        "freq,species,unit,geo\\TIME_PERIOD\t2013 \nA,ELE,TLW,DK\t268 e\nA,ELE,EUR,DK\t2895617 \n"
        "A,COD,TLW,DK\t1200 \n",
        "COUNTRY.UN_CODE,SPECIES.ALPHA_3_CODE,AREA.CODE,MEASURE,PERIOD,VALUE,STATUS\n"
        "250,ELE,27,Q_tlw,2013,268,E\n250,COD,27,Q_tlw,2013,9268,A\n",
    ],
)
def test_statistical_exports(csv, text):
    reading = csv(text, LANDINGS)
    assert rows_of(reading) == [(2013, 268_000)]
    assert str(reading.summary) == "268 t in 2013"


def test_the_flags_beside_each_year_of_a_wide_export(csv):
    text = "ASFIS species (Name),Unit (Name),[2019],S,[2020],S\n"
    text += "European eel,Tonnes - live weight,12,E,0,...\n"
    assert rows_of(csv(text, LANDINGS)) == [(2019, 12_000), (2020, None)]


def test_quarters_are_added_up(csv):
    text = "Year,Quarter,Species,Live weight (tonnes),Value (euro)\n2013,1,ELE,100,9\n"
    text += "2013,2,ELE,168,C\n"
    assert asked(csv(text, LANDINGS)) == ["repeats"]
    assert rows_of(csv(text, LANDINGS, {"repeats": "sum"})) == [(2013, 268_000)]


@pytest.mark.parametrize(
    "text",
    [
        "Jahr;Wert;Währung\n2001;96000;EUR\n",
        "Año;Valor;Kilos\n2001;96000;12\n",
        "année;Valeur (FCFA)\n2001;96000\n",
        "year;value\n2001;96000 €\n",
        "year;value;unit\n2001;96000;EUR\n",
        "year;Landings (£)\n2001;96000\n",
    ],
)
def test_money_is_never_a_catch(csv, text):
    assert asked(csv(text, LANDINGS))


def test_a_code_is_mapped_once_for_all_its_rows(csv):
    text = "length;stage\n350;Z\n360;Z\nabs;Z\n370;Q\n"
    assert asked(csv(text, LENGTHS)) == ["code:stage/Z", "code:stage/Q"]
    answers = {"code:stage/Z": "silver", "code:stage/Q": "skip", "code:length/abs": "missing"}
    assert rows_of(csv(text, LENGTHS, answers)) == [(mm, "silver") for mm in (350, 360, None)]
    assert rows_of(csv("length;stage\n600;FIII\n", LENGTHS, {"code:stage/FIII": "silver"})) == [
        (600, "silver")
    ]
    units = "year;catch;unit\n2001;2;t\n2002;3;TM\n"
    assert rows_of(csv(units, LANDINGS, {"code:landings_kg/TM": "t"}))[1] == (2002, 3000)


def test_a_rule_for_faulty_cells_still_covers_unknown_codes(csv):
    assert rows_of(csv("length;stage\n350;Z\n360;Y\n", LENGTHS, {"faulty": "skip"})) == [
        (360, "yellow")
    ]


def test_lots_and_batches(csv):
    text = "lot;espèce;effectif;taille min (cm);taille max (cm);taille (mm)\n1;ANG;30;;;120\n"
    text += "1;ANG;30;;;140\n2;ANG;4;20;26;\n3;TRF;10;;;90\n3;TRF;10;;;95\n"
    assert asked(csv(text, LENGTHS)) == ["lots", "batches"]
    reading = csv(text, LENGTHS, {"lots": "share", "batches": "spread"})
    assert rows_of(reading) == [(120, 15), (140, 15), (200, 1), (220, 1), (240, 1), (260, 1)]
    assert str(reading.summary) == "34 eels of 44 fish, 120 to 260 mm"
    assert rows_of(csv(text, LENGTHS, {"lots": "measured", "batches": "none"})) == [
        (120, 1),
        (140, 1),
        (None, 4),
    ]


def test_a_count_repeated_without_a_lot_number(csv):
    assert asked(csv("length;n\n620;1\n310;40\n330;40\n350;40\n", LENGTHS)) == ["lots"]
    assert len(rows_of(csv("length;n\n300;4\n310;4\n320;7\n330;2\n", LENGTHS))) == 4


def test_a_table_of_single_eels_asks_about_lots(csv):
    text, fish = "longueur;poids;effectif\n300;50;1\n200;150;10\n", spec_of("demography.fish")
    assert asked(csv(text, fish)) == ["lots"]
    assert rows_of(csv(text, fish, {"lots": "skip"})) == [(300, 50)]


def test_an_operation_that_caught_only_other_species_is_a_zero(csv):
    text = "Befischung;Messstelle;Jahr;Fläche (m²);Durchgang 1;2. Durchgang;Art\n"
    text += "1;A;2020;100;5;2;Aal\n1;A;2020;100;9;2;Hecht\n2;B;2020;100;9;3;Hecht\n"
    rows = rows_of(csv(text, spec_of("river.operations")))
    assert rows == [("1", "A", 2020, 100, 5, 2), ("2", "B", 2020, 100, 0, 0)]


@pytest.mark.parametrize(
    ("text", "answers", "years"),
    [
        ("saison;mois;captures\n2019/20;4;1\n2019/20;12;1\n2019/20;3;1\n", {}, (2019, 2019, 2020)),
        ("saison;mois;captures\n2019/20;1;1\n2019/20;5;1\n2019/20;11;1\n", {}, (2020, 2020, 2019)),
        ("saison;mois;captures\n2020;11;5\n2020;1;7\n", {"seasons": "end"}, (2019, 2020)),
        ("saison;mois;captures\n2020;11;5\n2020;1;7\n", {"seasons": "start"}, (2020, 2021)),
        ("année;mois;captures\n2020;11;5\n2020;1;7\n", {}, (2020, 2020)),
    ],
)
def test_the_months_of_a_season_get_their_calendar_year(csv, text, answers, years):
    assert asked(csv(text, CATCHES)) == list(answers)
    assert csv(text, CATCHES, answers).table.cells("year") == years


def test_a_loggers_export(csv):
    text = '#,"Date Time, GMT+01:00","Temp, °F (S/N: 123)",Salinity\n'
    text += "1,02/13/20 01:00:00 AM,41,30\n2,02/13/20 02:00:00 AM,59,32\n"
    assert rows_of(csv(text, WATER)) == [("2020-02-13", 10, 31)]
    assert asked(csv("date;temperature\n2020-02-13;35\n", WATER)) == ["unit:temperature_c"]
    assert asked(csv("Datum;Lufttemperatur\n2020-02-13;5\n", WATER)) == ["column:temperature_c"]


def test_other_stages_are_left_out_and_counted(csv):
    reading = csv("Año;Fase;Capturas (kg)\n2001;angula;5\n2001;amarilla;70\n", CATCHES)
    assert rows_of(reading) == [(2001, 5)]
    assert "1 row of another life stage was left out: amarilla" in said(reading)


def test_mixed_landings_are_not_dropped_from_a_table_by_stage(csv):
    text = "year;stage;kg\n2001;Y;5\n2002;YS;70\n"
    assert asked(csv(text, spec_of("river.landings"))) == ["code:stage/YS"]


def test_running_out_of_memory_is_said_so(csv, monkeypatch):
    def exhausted(*_arguments):
        raise MemoryError

    monkeypatch.setattr("eeldesk.importing.formats.sources._open_zip", exhausted)
    assert "too little free memory" in faults(csv(b"PK\x03\x04", LENGTHS))[0]
