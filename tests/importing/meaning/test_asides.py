"""Counts under unknown headers, units named in passing, and names that sound like totals."""

import openpyxl
import pytest

from eeldesk.core.text import install_region
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.reader import read
from eeldesk.importing.reading import Request
from tests.importing.samples import asked, reading_of, rows_of, spec_of

LENGTHS, LANDINGS = spec_of("lengths.lengths"), spec_of("demography.landings")
SIZES = [412, 388, 530, 299, 610, 455, 340, 505, 377, 468]


def beside(header, cells, sizes=SIZES):
    rows = (f"{'AB'[n > 4]};{sizes[n]};{cell}" for n, cell in enumerate(cells))
    return "\n".join([f"site;length (mm);{header}", *rows])


@pytest.mark.parametrize(
    "counts",
    [[1, 2, 3, 4], range(1, 11), [5] * 10, [3] * 5 + [4] * 5, [mm // 50 for mm in SIZES]],
)
def test_a_count_under_an_unknown_header_is_asked_about(csv, counts):
    assert asked(csv(beside("capi", counts), LENGTHS)) == ["column:count"]


def test_figures_that_number_or_measure_the_eels_are_no_count(csv):
    sizes = SIZES * 3
    assert csv(beside("gs", [mm // 9 for mm in sizes], sizes), LENGTHS).is_ready
    assert csv(beside("Fish", range(1, 11)), LENGTHS).is_ready
    assert csv(beside("Volts", [200] * 5 + [250] * 5), LENGTHS).is_ready


@pytest.mark.parametrize(
    ("header", "pair", "questions"),
    [
        ("Who", ["JM", "CD"], []),
        ("Bank", ["left", "right"], []),
        ("Checked", ["yes", "no"], []),
        ("Use", ["yes", "no"], ["others"]),
        ("Tx", ["EE", "BT"], ["others"]),
        ("Etat", ["J", "A"], ["others"]),
    ],
)
def test_unknown_words_are_asked_about_only_if_they_could_matter(csv, header, pair, questions):
    assert asked(csv(beside(header, pair * 5), LENGTHS)) == questions


def test_unknown_words_in_blocks_may_be_sites(csv):
    text = "year;catch;Paikka\n2001;5;Kemi\n2002;6;Kemi\n2003;50;Oulu\n2004;60;Oulu\n"
    assert asked(csv(text, LANDINGS)) == ["others"]


@pytest.mark.parametrize(
    ("title", "kg"),
    [
        ("Capturas em toneladas", 12_000),
        ("Ålfångst, ton", 12_000),
        ("Unité : t", 12_000),
        ("Landings in thousands of tonnes", 12e6),
        ("Catture in quintali", 1200),
        ("Stage: G", 12),
        ("Boats under 10 tonnes", 12),
        ("Pound nets, area in ha", 12),
    ],
)
def test_the_unit_in_a_title(csv, title, kg):
    assert rows_of(csv(f"{title}\nyear;catch\n2019;12\n", LANDINGS)) == [(2019, kg)]


@pytest.mark.parametrize(
    "text",
    [
        "year;catch;remark\n2019;12;in tonnes\n",
        "year;catch\n2019;12\n\nNote : captures en tonnes\n",
        "year;catch;;All figures in tonnes\n2019;12;;\n",
        "Anno;Catture\n2019;12\n\nValori espressi in migliaia di kg\n",
        "year;catch\n2019;12\n\nFigures in thousands\n",
        "year,totwghtlandg\n2019,12\n",
        "Jaar;Vangst\n2019;12\n\nAlle cijfers x 1.000 kg\n",
        "year;catch (MT)\n2019;12\n",
    ],
)
def test_a_unit_named_in_passing_is_asked_about(csv, text):
    assert asked(csv(text, LANDINGS)) == ["unit:landings_kg"]
    assert rows_of(csv(text, LANDINGS, {"unit:landings_kg": "t"})) == [(2019, 12_000)]


@pytest.mark.parametrize(
    ("header", "note", "answer", "row"),
    [
        ("value", "Values are in kg", "kg", (2019, 12, "kg")),
        ("number", "Note: in thousands", "thousands", (2019, 12_000, "number")),
    ],
)
def test_a_unit_of_recruitment_in_a_footnote(csv, header, note, answer, row):
    text, recruits = f"year;{header}\n2019;12\n\n{note}\n", spec_of("demography.recruitment")
    assert asked(csv(text, recruits)) == ["unit:value"]
    assert rows_of(csv(text, recruits, {"unit:value": answer})) == [row]


@pytest.mark.parametrize("pair", [["Kemi", "Oulu"], ["p1", "p2"]])
def test_unknown_names_that_alternate_may_be_sites(csv, pair):
    rows = "".join(f"{mm};{site}\n" for mm, site in zip(SIZES, pair * 5, strict=True))
    assert asked(csv(f"length (mm);Paikka\n{rows}", LENGTHS)) == ["others"]
    rows = "".join(f"{2001 + n};5;{site}\n" for n, site in enumerate(pair * 3))
    assert asked(csv(f"year;catch;Paikka\n{rows}", LANDINGS)) == ["others"]


def test_thousands(csv):
    assert rows_of(csv("Jaar;Aanvoer x1000 kg\n2019;12\n", LANDINGS)) == [(2019, 12_000)]
    text = "Year;Number (thousands)\n2019;12,5\n"
    assert rows_of(csv(text, spec_of("river.counts"))) == [(2019, 12_500)]


def test_a_name_with_the_word_total(csv):
    text = "site;length\nMill;400\nTotal Energies;420\nTotal Energies;380\nTotal measured;3\n"
    assert csv(text, LENGTHS).table.cells("length") == (400, 420, 380)
    text = "year;gear;catch\n2019;Fyke;50\n2019;Line;70\n2019;Total Energies;33\n"
    assert asked(csv(text, LANDINGS)) == ["totals"]
    assert len(rows_of(csv(text, LANDINGS, {"totals": "keep"}))) == 3
    assert len(rows_of(csv(text.replace("33", "120"), LANDINGS))) == 2


def test_an_area_merged_over_two_reaches_is_counted_once(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "reaches.xlsx"
    for row in (["Reach", "Area (ha)"], ["A", 30], ["B", None]):
        book.active.append(row)
    book.active.merge_cells("B2:B3")
    book.save(path)
    reaches = spec_of("river.reaches")
    assert asked(reading_of(path, reaches)) == ["merged"]
    assert rows_of(reading_of(path, reaches, {"merged": "share"})) == [("A", 15), ("B", 15)]


def test_a_zero_that_a_remark_calls_missing(csv):
    text = "year;catch;comment\n2018;0;\n2019;0;no data\n"
    assert rows_of(csv(text, LANDINGS)) == [(2018, 0), (2019, None)]


def test_a_species_written_once_for_its_rows(csv):
    text = "Espèce;Taille\nAnguille;450\n;380\nTruite;220\n;240\n"
    assert "blanks" in asked(csv(text, LENGTHS))
    assert rows_of(csv(text, LENGTHS, {"blanks": "above"})) == [(450,), (380,)]


def test_numbered_columns_may_be_passes(csv):
    text = "Lokal;År;Yta (m2);Håvning 1;Håvning 2\nA;2020;300;12;5\n"
    operations = spec_of("river.operations")
    assert asked(csv(text, operations)) == ["column:pass1", "column:pass2"]
    answers = {"column:pass1": "Håvning 1", "column:pass2": "Håvning 2"}
    assert rows_of(csv(text, operations, answers)) == [("A", 2020, 300, 12, 5)]


def test_a_unit_in_the_corner_of_a_wide_sheet(csv):
    text = "Catch (t);2019;2020\nA;12;15\n"
    assert asked(csv(text, LANDINGS)) == ["unit:landings_kg"]
    rows = rows_of(csv(text, LANDINGS, {"unit:landings_kg": "t"}))
    assert rows == [(2019, 12_000), (2020, 15_000)]


def test_a_currency_above_the_table_is_asked_about(csv):
    text = "Unit of measure;Euro\n\nTIME;2019;2020\nSweden;170000;101000\n"
    assert asked(csv(text, LANDINGS)) == ["unit:landings_kg"]


def test_the_catch_of_an_operation_is_not_dropped(csv):
    operations = spec_of("river.operations")
    text = "Stazione;Anno;Superficie (m2);I passaggio;II passaggio\nA;2020;300;12;5\n"
    assert rows_of(csv(text, operations)) == [("A", 2020, 300, 12, 5)]
    text = "Locatie;Jaar;Oppervlakte (m2);Aantal\nA;2020;300;12\n"
    assert rows_of(csv(text, operations)) == [("A", 2020, 300, 12)]
    assert asked(csv(text.replace("Aantal", "Gezien"), operations)) == ["column:pass1"]


@pytest.mark.parametrize("header", ["Subsample factor", "Andel mätt (%)"])
def test_a_subsample_is_asked_about(csv, header):
    assert asked(csv(f"length (mm);count;{header}\n300;5;25\n400;3;50\n", LENGTHS)) == ["others"]


def test_passes_with_iberian_ordinals(csv):
    text = "Estação;Ano;Área (m2);1ª passagem;2ª passagem\nA;2020;300;12;5\n"
    assert rows_of(csv(text, spec_of("river.operations"))) == [("A", 2020, 300, 12, 5)]


@pytest.mark.parametrize(
    ("marks", "cells", "kg"),
    [
        ((",", "."), ["1.234"], (1234,)),
        ((",", "."), ["1,234"], (1.234,)),
        ((",", "."), ["1.234", "2,5"], (1234, 2.5)),
        ((",", "."), ["1.234", "2.5"], (1.234, 2.5)),
        ((".", ","), ["1,234"], (1234,)),
    ],
)
def test_pasted_numbers_follow_the_region(csv, marks, cells, kg):
    text = "year\tcatch\n" + "".join(f"{2001 + n}\t{cell}\n" for n, cell in enumerate(cells))
    install_region(marks)
    try:
        assert read(Source(text), Request(spec=LANDINGS)).table.cells("landings_kg") == kg
        assert asked(csv("year\tcatch\n2001\t1.234\n", LANDINGS)) == ["decimal"]
    finally:
        install_region(None)


def test_answers_saved_by_the_first_release_still_apply(csv):
    saved = {"column:length": ("LT",), "unit:length": ("cm",), "keep:Station": ("A",)}
    text = "Station;LT;Nbre;Who\nA;42;2;x\nB;56;3;y\n"
    assert rows_of(csv(text, LENGTHS, earlier=saved)) == [(420, 2, "A")]
