"""Each kind of change falls in its own step, and the steps add up."""

import pytest

from eeldesk.project.changes import words
from eeldesk.project.changes.comparison import baseline, compare
from eeldesk.project.kept.record import Part
from tests import samples
from tests.benchmarks.kept import surveyed_until
from tests.models.river.cases import vilaine
from tests.project.assessments import BBEST, basin, kept_once, project


@pytest.fixture(scope="module")
def kept():
    return kept_once()


def change_of(workspace, root, node="Basin"):
    found = compare(workspace.with_project(root), workspace.kept[0])
    change = next(each for each in found.changes if each.node == node)
    return change, words.Waterfall.of(change, found)


def moves(change):
    return [step.change for step in change.steps]


@pytest.mark.parametrize(
    ("edited", "expected"),
    [
        (basin(), [0, 0, 0, 0]),
        (basin(bbest=BBEST | {2021: 460}), [0, 1, 0, 0]),
        (basin(bbest=BBEST | {2023: 200}), [0, 0, -5, 0]),
        (basin(mean_years=4), [0, 0, 0, 5]),
        (basin(bbest=BBEST | {2021: 460, 2023: 200}, mean_years=1), [0, 1, -5, -6]),
        (basin(bbest={year: BBEST[year] for year in (2019, 2020, 2021)}), [0, 25 / 3, 0, 0]),
    ],
)
def test_each_change_falls_in_its_own_step(kept, edited, expected):
    change, fall = change_of(kept, project(edited))
    assert fall.old.value == pytest.approx(20)
    assert moves(change) == pytest.approx(expected)
    assert [move == 0 for move in moves(change)] == [move == 0 for move in expected]
    assert sum(moves(change)) == pytest.approx(fall.new.value - fall.old.value, abs=1e-12)
    _, *printed, total = fall.steps_table().cells("change")
    assert sum(printed) == pytest.approx(total, abs=1e-12)


def test_another_calculation_falls_under_the_version(kept):
    # The figures of a program that gave 25% from the inputs from which this one gives 20%.
    summary = kept_once(project(basin(b0_kg=800))).kept[0].summary.replace(versions=("1.1.0",))
    parts = kept.kept[0].parts | {"summary": Part.of(summary.model_dump_json().encode())}
    change, fall = change_of(kept.with_kept([kept.kept[0].replace(parts=parts)]), project())
    assert moves(change) == pytest.approx([-5, 0, 0, 0])
    assert "From 1.1.0 to" in str(next(fall.edits())[1][0])


def test_the_years_move_on_and_a_corrected_year_is_named(kept):
    change, fall = change_of(kept, project(basin(bbest=BBEST | {2019: 680, 2023: 200})))
    assert [step.period for step in change.steps] == ["2020–2022"] * 2 + ["2021–2023"] * 2
    assert fall.series_table().cells("old") == (40, 25, 20, 15, None)
    assert fall.series_table().cells("new") == (34, 25, 20, 15, 10)
    assert "most of all for 2019." in " ".join(map(str, fall.notes()))


def test_the_first_sentence_names_the_setting_and_the_chart_has_no_empty_row(kept):
    _, fall = change_of(kept, project(basin(mean_years=4)))
    said = str(next(fall.notes()))
    assert said.startswith("Changed parameters: the result went from 20% (2020–2022) to 25% (2019")
    assert "“Period averaged for the verdict” went from the last 3 to 4" in said
    assert list(map(str, fall.steps_chart().y.categories))[1:] == ["Changed parameters", "Now"]


def test_an_effect_too_small_for_whole_percentages_keeps_its_decimal(kept):
    _, fall = change_of(kept, project(basin(b0_kg=1010)))
    assert fall.steps_table().cells("value") == (20, 20, 19.8, 19.8, 19.8, 19.8)


def test_without_b0_the_steps_follow_the_mass():
    edited = project(basin(bbest=BBEST | {2021: 460}))
    change, fall = change_of(kept_once(project(basin(b0_kg=None))), edited)
    assert (fall.new.name, moves(change)) == ("bcurrent_kg", pytest.approx([0, 10, 0, 0]))


def test_a_step_that_cannot_run_is_counted_in_the_next(kept):
    # Every old row is gone, so the corrected data alone are an empty table.
    change, fall = change_of(kept, project(basin(bbest={2023: 200})))
    assert moves(change) == [0, None, pytest.approx(-10), 0]
    assert change.steps[2].includes == ("corrected_data",)
    assert str(fall.steps_table().cells("step")[3]) == "Corrected data + New data"


def test_basins_added_and_removed(kept):
    other = basin("Other", dict.fromkeys(BBEST, 800))
    assert moves(change_of(kept, project(basin(), other), "project")[0]) == pytest.approx(
        [0, 0, 10, 0]
    )
    assert change_of(kept, project(basin(), other), "Other")[1] is None
    gone, _ = change_of(kept, project(other))
    assert (gone.old is not None, gone.new) == (True, None)


def test_a_seed_is_a_setting_and_a_failing_model_spoils_its_step():
    lagoon, apart = samples.lagoon(), samples.lagoon("Apart")
    kept = kept_once(samples.project_of(lagoon, apart))
    change, _ = change_of(kept, samples.project_of(lagoon.replace(seed=2), apart), "basin")
    assert moves(change)[:3] == [0, 0, 0]
    assert [str(each) for each in change.steps[3].edits] == [
        "Lagoon: “Starting number of the simulations (seed)” went from 1 to 2"
    ]
    later = {
        name: table.replace(
            columns=table.columns | {"year": [y + 100 for y in table.cells("year")]}
        )
        if table.has("year")
        else table
        for name, table in lagoon.tables.items()
    }
    change, _ = change_of(kept, samples.project_of(lagoon.replace(tables=later), apart), "basin")
    assert change.steps[1].change is None
    assert str(change.steps[1].failure).startswith("Lagoon: ")


def test_a_new_year_of_the_vilaine_is_all_new_data_and_moves_past_years(shared):
    tables = vilaine(shared("data/vilaine"))
    change, fall = change_of(
        kept_once(surveyed_until(tables, 2022)), surveyed_until(tables, 2023), "basin"
    )
    assert moves(change) == [0, 0, fall.new.value - fall.old.value, 0]
    assert fall.new.yearly[2006] != pytest.approx(fall.old.yearly[2006])


def test_the_report_passes_over_a_copy_of_the_present(kept):
    assert baseline(kept) is None
    assert baseline(kept.with_project(project(basin(mean_years=1)))) is kept.kept[0]
