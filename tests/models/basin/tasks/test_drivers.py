import numpy as np
import pytest

from tests.models.basin.build import ABSENT, EXACT, assessed, basin, habitats, lagoon, marsh, values

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def rows(result):
    table = result.table("drivers")
    names = ("value", "value_low", "value_high", "flip_value", "least_percent", "most_percent")
    cells = zip(*(table.cells(name) for name in names), strict=True)
    return dict(zip(map(str, table.cells("input")), cells, strict=True))


def test_ranges_and_flips_match_their_closed_forms():
    # 600 × 0.9 × 0.5 × 0.8 / 1000 is 21.6%, or 0.54 of the target. Neither B0 nor Bbest can
    # take it beyond the survival of 36%.
    node = basin(tables=habitats(marsh()), settled_percent=90, turbine_percent=20, b0_range=2)
    result = assessed(node)
    expected = {
        "B0": (1000, 500, 2000, None, 10.8, 36),
        "Bbest": (600, 400, 900, None, 14.4, 32.4),
        "Survival": (50, 35.4, 63, 50 / 0.54, 43.2 * 0.5**1.5, 43.2 * 0.5 ** (2 / 3)),
        "Turbine mortality": (20, 13.8, 28.4, None, 27 * 0.8**1.5, 27 * 0.8 ** (2 / 3)),
        "Survival of glass eels (Estuary)": (
            90,
            85.4,
            93.2,
            None,
            24 * 0.9**1.5,
            24 * 0.9 ** (2 / 3),
        ),
    }
    assert list(rows(result)) == list(expected)
    for name, figures in rows(result).items():
        np.testing.assert_allclose(np.array(figures, float), np.array(expected[name], float), 5e-3)
    chart = next(figure for figure in result.figures if getattr(figure, "name", "") == "drivers")
    assert str(chart.y.categories[2]) == "Survival"


def test_a_lagoon_given_its_flip_value_lands_on_the_target():
    water = lagoon(area_ha=9200.0)
    table = assessed(basin(water, b0_kg=1e5, horizon=2012)).table("drivers")
    flips = dict(zip(map(str, table.cells("input")), table.cells("flip_value"), strict=True))
    again = assessed(basin(lagoon(area_ha=flips["Area"]), b0_kg=1e5, horizon=2012))
    assert values(again, "bcurrent_percent") == pytest.approx([40], rel=5e-3)


def test_the_inputs_named_do_settle_the_verdict():
    ranges = EXACT | ABSENT | {"b0_range": 2, "bbest_range": 1.1, "survival_range": 1.1}
    tables = habitats(marsh(bbest_kg=960))
    verdict = assessed(basin(tables=tables, **ranges)).verdict
    assert verdict.state == "cannot_tell"
    assert str(verdict.reason).startswith(
        "The data are too imprecise, but one study could settle the verdict. Have the archives"
    )
    assert assessed(basin(tables=tables, **ranges | {"b0_range": 1})).verdict.state == "met"
    wide = assessed(basin(tables=tables, **ranges | {"bbest_range": 3, "survival_range": 2}))
    left = wide.table("drivers").cells("narrowed_to_percent")
    studies = sum(each is not None for each in left)
    assert studies > 1 and f"at least {studies} studies to settle" in str(wide.verdict.reason)
    assert None in assessed(basin(tables=tables, **ranges)).table("drivers").cells(
        "narrowed_to_percent"
    )


@pytest.mark.parametrize(("bbest_kg", "after"), [(960, "none"), (660, "not_met")])
def test_a_study_is_said_to_settle_only_a_verdict_that_no_obstacle_withholds(bbest_kg, after):
    ranges = EXACT | {"b0_range": 2, "bbest_range": 1.1, "survival_range": 1.1}
    tables = habitats(marsh(bbest_kg=bbest_kg))
    verdict = assessed(basin(tables=tables, **ranges)).verdict
    assert verdict.state == "cannot_tell"
    assert assessed(basin(tables=tables, **ranges | {"b0_range": 1})).verdict.state == after
    assert ("one study could settle" in str(verdict.reason)) == (after != "none")


def test_the_interval_that_an_action_would_leave_is_that_of_a_run_with_its_input_exact():
    ranges = EXACT | ABSENT | {"b0_range": 2, "bbest_range": 1.2, "survival_range": 1.2}
    tables = habitats(marsh(bbest_kg=300))
    table = assessed(basin(tables=tables, **ranges)).table("drivers")
    exact = assessed(basin(tables=tables, **ranges | {"b0_range": 1})).indicator("bcurrent_percent")
    left = [table.cells(f"narrowed_{end}_percent")[0] for end in ("from", "to")]
    assert (table.cells("input")[0], left) == ("B0", pytest.approx([exact.low, exact.high], 0.02))


def test_each_further_action_leaves_the_interval_of_a_run_with_the_inputs_so_far_exact():
    # Bbest often passes B0 here, so that the effects of the inputs do not simply multiply.
    ranges = EXACT | ABSENT | {"b0_range": 3, "bbest_range": 2, "survival_range": 1.2}
    tables = habitats(marsh(bbest_kg=800))
    table = assessed(basin(tables=tables, **ranges)).table("drivers")
    assert list(map(str, table.cells("input"))) == ["B0", "Bbest", "Survival"]
    ends = zip(*(table.cells(f"narrowed_{end}_percent") for end in ("from", "to")), strict=True)
    *measured, last = ends
    # With every input exact the interval would be a point, which no study can promise.
    assert list(map(str, last)) == ["narrower"] * 2
    for name, left in zip(("b0_range", "bbest_range"), measured, strict=True):
        ranges[name] = 1
        exact = assessed(basin(tables=tables, **ranges)).indicator("bcurrent_percent")
        assert left == pytest.approx((exact.low, exact.high), 0.02)


def test_many_habitats_are_moved_together_and_a_row_may_have_its_own_range():
    many = [marsh(habitat=f"H{n}", b0_kg=1000 + n) for n in range(6)]
    assert rows(assessed(basin(tables=habitats(*many))))["B0, everywhere (as in H5)"][
        -2:
    ] == pytest.approx((29.925 / 1.5, 29.925 * 1.5), rel=1e-4)
    own = rows(assessed(basin(tables=habitats(marsh(b0_range=4, bbest_range=1)))))
    assert own["B0"][:3] == (1000, 250, 4000) and "Bbest" not in own
