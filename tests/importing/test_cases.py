"""Files that version 1.0.0 misread or refused: the questions that each raises, and its table."""

from pathlib import Path

import pytest

from tests.importing.samples import asked, reading_of, rows_of, said, spec_of

FOLDER = Path(__file__).parent / "cases"
LENGTHS, FISH, LANDINGS = "lengths.lengths", "demography.fish", "demography.landings"
RECRUITS, CATCHES, WATER = "demography.recruitment", "recruitment.catches", "estuary.environment"
TONNES = [(2001, 12_000), (2002, 14_000)]
SIZES = [420, 560, 380, 610, 510]
WINTER = [(2019, 10, 11), (2019, 15, 12), (2020, 20, 1), (2020, 30, 2)]


def case(table, rows, named="", **answers):
    """``answers`` are to exactly the questions asked; ``named`` is in one, or in a note."""
    return table, rows, named, answers


CASES = {
    "other_species_counted_as_eels": case(LENGTHS, [(420, "A"), (380, "A")], "3 rows of other"),
    "other_species_nfpd_headers": case(
        LENGTHS, [(mm, "Mill Lane", "2019-06-15") for mm in (420, 380)], "Chub"
    ),
    "other_species_fish_table": case(FISH, [(420, 130), (380, 90)], "TRF"),
    "euros_read_as_kg": case(LANDINGS, TONNES),
    "euros_read_as_kg_french": case(LANDINGS, TONNES),
    "value_beats_tonnes": case(
        LANDINGS, TONNES, "Tonnes, Value", **{"column:landings_kg": "Tonnes"}
    ),
    "unit_name_column_ignored": case(LANDINGS, [(2020, 12_000), (2021, 14_000)]),
    "unit_column_eurostat_tlw": case(LANDINGS, [(2020, 12_000), (2021, 14_000)]),
    "length_unit_column_ignored": case(LENGTHS, [(mm,) for mm in SIZES]),
    "unit_column_ignored_with_weight": case(
        FISH, list(zip(SIZES, [130, 300, 90, 400, 230], strict=True))
    ),
    "prefixed_unit_column_ignored": case(
        "recruitment.observations", [("A", 2001, 5, "t"), ("B", 2001, 60, "kg")]
    ),
    "one_site_in_cm": case(
        LENGTHS,
        [(mm, "A") for mm in (420, 380, 510, 450)] + [(mm, "B") for mm in (420, 560, 380)],
        "is B",
        **{"unit:length/B": "cm"},
    ),
    "unit_in_cell_format": case(LANDINGS, [(2001, 12_500), (2002, 14_000)]),
    "season_and_month_shifted_twice": case(RECRUITS, [(2020, 75)], repeats="sum-season"),
    "season_and_month_catches": case(CATCHES, WINTER),
    "season_by_month_wide": case(
        CATCHES, [*WINTER, (2020, 1, 11), (2020, 2, 12), (2021, 3, 1), (2021, 4, 2)]
    ),
    "yellow_silver_as_glass_catch": case(
        CATCHES, [(2001, 5000), (2002, 6000)], "stage YS", **{"keep:stage": "YS"}
    ),
    "ices_zero_with_missing_code": case(
        LANDINGS, [(2001, "either", 5000), (2002, "either", None)], "NC"
    ),
    "count_column_dropped_no_of_fish": case(LENGTHS, [(350, 12), (400, 7), (450, 3)]),
    "lot_count_repeated_per_fish": case(
        LENGTHS,
        [(620, 1, "A"), (310, 14, "A"), (330, 13, "A"), (350, 13, "A")],
        "lot of 40 eels (“effectif”)",
        lots="share",
    ),
    "batch_without_length": case(
        LENGTHS,
        [(620, 1, "A"), (175, 25, "A"), (350, 1, "A")],
        "“taille min (mm)” and “taille max (mm)”: 25",
        batches="middle",
    ),
    "two_level_header_first_only_landings": case(
        LANDINGS,
        [
            *((2001, "yellow", 50_000), (2001, "silver", 70_000)),
            *((2002, "yellow", 60_000), (2002, "silver", 80_000)),
        ],
    ),
    "two_level_header_air_for_water": case(WATER, [("2020-02-13", 8.5), ("2020-02-14", 9)]),
    "merged_number_counted_twice": case(
        LANDINGS,
        [(2001, None, 5000), (2002, "yellow", 3000), (2002, "silver", 2500)],
        "C2:C3",
        merged="once",
    ),
    "all_gears_subtotal_kept": case(
        LANDINGS, [(2001, "fyke", 50), (2001, "longline", 70)], "All gears"
    ),
    "ensemble_subtotal_kept": case(CATCHES, [(2001, 50, "Loire"), (2001, 70, "Adour")], "Ensemble"),
    "site_named_moyenne_dropped": case(
        LENGTHS, [(350, "Amont"), (420, "Moyenne"), (450, "Moyenne"), (510, "Aval")]
    ),
    "date_and_site_columns_missed": case(
        LENGTHS, [(350, "A", "2019-06-15"), (420, "B", "2020-06-15")]
    ),
    "two_sites_spliced_in_one_series": case(
        RECRUITS, [(2003, 600), (2004, 700)], "“site”", **{"keep:site": "B"}
    ),
    "half_swapped_excel_dates": case(
        WATER,
        [(f"2020-03-{10 + n}", c) for n, c in enumerate([8, 8.2, 8.4, 8.6, 8.8, 9])],
        "mixes date cells",
        swapped="restore",
    ),
    "yy_mm_dd_dates": case(
        WATER, [("2020-05-15", 12), ("2020-05-16", 13), ("2020-05-17", 13)], dates="year-first"
    ),
    "percent_format_over_100": case("estuary.seasons", [(1979, 105), (2002, 12)]),
    "decimal_mark_from_other_column": case(
        LANDINGS, [(2019, 1250), (2020, 980), (2021, 2300)], "1.250", decimal="comma"
    ),
    "strikethrough_row": case(LENGTHS, [(350, "A"), (510, "B"), (610, "B")], "row 3"),
    "durif_stages_refused": case(
        LENGTHS,
        [(mm, "yellow") for mm in (250, 450, 600)] + [(mm, "silver") for mm in (750, 700, 380)],
        "FIII count as yellow",
    ),
    "hourly_logger_asks_which_hour": case(WATER, [("2020-02-13", 8.5), ("2020-02-14", 9.5)]),
    "fahrenheit_dead_end": case(WATER, [("2020-02-13", 1.388889), ("2020-02-14", 1.777778)]),
    "eurostat_colon_missing": case(LANDINGS, [(2019, 12_000), (2020, None), (2021, 14_000)]),
    "cp1250_names_garbled": case(LENGTHS, [(350, "Łeba"), (420, "Świna"), (510, "Wisła")]),
}


@pytest.mark.parametrize("path", sorted(FOLDER.iterdir()), ids=lambda path: path.stem)
def test_case(path):
    table, rows, named, answers = CASES[path.stem]
    first = reading_of(path, spec_of(table))
    assert asked(first) == list(answers)
    assert named in " ".join([said(first), *(str(q.text) for q in first.open_questions)])
    assert rows_of(reading_of(path, spec_of(table), answers)) == rows
