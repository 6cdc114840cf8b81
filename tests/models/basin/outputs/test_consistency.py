import pytest

from eeldesk.core.table import Table
from tests.models.basin.build import ABSENT, assessed, basin, habitats, lagoon, marsh, said


def checks(result):
    table = result.table("checks")
    rows = zip(*(map(str, table.cells(c)) for c in ("check", "outcome", "detail")), strict=True)
    return {check: (outcome, detail) for check, outcome, detail in rows}


NEAR = "The mortality (ΣA) accounts for the gap between Bbest and the escapement"
BELOW_B0 = "Today’s glass eels could give no more than the pristine escapement (B0)"


def test_a_plain_basin_passes_and_one_year_has_no_trend():
    found = checks(assessed(basin(tables=habitats(marsh()))))
    assert [outcome for outcome, _ in found.values()] == ["passed"] * 4 + ["not tested"] * 2


@pytest.mark.parametrize(
    ("node", "words"),
    [
        (basin(tables=habitats(marsh(bbest_kg=1200), marsh(habitat="Pond"))), "B0 in Marsh"),
        (basin(tables=habitats(marsh()), b0_kg=500), "entered for the basin"),
    ],
)
def test_bbest_above_b0_fails_and_warns(node, words):
    result = assessed(node)
    assert checks(result)[BELOW_B0][0] == "failed" and words in said(result, "warning")


@pytest.mark.parametrize(
    ("node", "words"),
    [
        (basin(tables=habitats(marsh(), marsh(habitat="Up", survival_percent=1))), "differ widely"),
        (
            basin(
                tables=habitats(marsh())
                | {"series": Table.of(year=[2000, 2011], settled_percent=[20, 90])}
            ),
            "follows only years later",
        ),
        (basin(lagoon(), settled_percent=20), "less crowded"),
    ],
)
def test_a_gap_between_biomass_and_mortality_is_explained_by_its_cause(node, words):
    outcome, detail = checks(assessed(node))[NEAR]
    assert outcome == "failed" and words in detail


def test_years_copied_for_one_habitat_are_marked_and_show_no_trend():
    falling = [marsh(year=2004 + n, survival_percent=80 - 5 * n) for n in range(8)]
    result = assessed(basin(tables=habitats(*falling, marsh(habitat="Pond", year=2011)), **ABSENT))
    filled = result.table("biomass").cells("filled_for")
    assert [each and str(each) for each in filled] == ["Pond"] * 7 + [None]
    assert [outcome for outcome, _ in checks(result).values()][-2:] == ["not tested"] * 2


def test_a_figure_that_never_varies_is_said_not_to():
    found = checks(assessed(basin(tables=habitats(*(marsh(year=y) for y in range(2004, 2012))))))
    assert found["Trend in escapement (Bcurrent)"][1] == "It hardly changes over 2004–2011."


def test_trends_are_tested_on_the_years_that_have_data():
    def trends(years):
        rows = [marsh(year=y, bbest_kg=900 - 50 * n) for n, y in enumerate(years)]
        found = checks(assessed(basin(tables=habitats(*rows), other_years="mean", **ABSENT)))
        return found["Trend in escapement (Bcurrent)"], found[
            "Trend in human-caused mortality (ΣA)"
        ][0]

    # S = −28 and its variance is 8 × 7 × 21 / 18, so z = 27 / 8.083.
    falling = ("falling", "The change over 2004–2011 is too steady to be due to chance.")
    assert trends(range(2004, 2012)) == (falling, "no trend")
    assert trends([1990, 2000, 2011])[0][0] == "not tested"
