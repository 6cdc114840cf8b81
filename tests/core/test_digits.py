import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eeldesk.core.builders import number_column, result_table
from eeldesk.core.digits import rounded, rounded_columns, survivals


@pytest.mark.parametrize(
    ("figure", "shown"),
    [
        ((12345.6, 8012, 19345, "kg", 0), ("12", ("8", "19"), "t")),
        ((12345.6, 12100, 12590, "kg", 0), ("12.35", ("12.10", "12.59"), "t")),
        ((1234567, 812345, 1934567, "kg", 0), ("1,200", ("800", "1,900"), "t")),
        ((812.3, 540.1, 1230.7, "kg", 0), ("810", ("540", "1,230"), "kg")),
        ((34.8, 4.2, 307.1, "t"), ("35", ("4", "307"), "t")),
        ((23.456, 12.3, 41.2, "%", 1), ("23", ("12", "41"), "%")),
        ((62.4, 20.3, 131.2, "%", 1), ("62", ("20", "131"), "%")),
        ((0.9234, 0.61, 1.38, "", 2), ("0.9", ("0.6", "1.4"), "")),
        ((23.456, 23.45, 23.46, "%", 1), ("23.5", ("23.4", "23.5"), "%")),
        ((12345.6, None, None, "kg", 0), ("12.3", None, "t")),
        ((1234, None, None, "", 0), ("1,234", None, "")),
        ((4321.0, None, None, "kg/ha", 2), ("4,320", None, "kg/ha")),
        ((0, None, None, "kg", 1), ("0", None, "kg")),
        ((float("nan"), 1, 2, "kg", 1), ("–", None, "kg")),
    ],
)
def test_digits_follow_the_interval(figure, shown):
    found = rounded(*figure)
    assert (str(found), found.limits, found.unit) == shown


@pytest.mark.parametrize(("value", "shown"), [(39.6, "39.6"), (39.996, "39.996"), (40, "40")])
def test_a_figure_is_not_rounded_onto_its_target(value, shown):
    assert str(rounded(value, 20, 70, "%", 1, target=40)) == shown


@given(st.floats(1e-3, 1e7), st.floats(1.01, 5), st.floats(0.5, 1.5))
def test_rounding_moves_a_figure_little_beside_its_interval(value, factor, times):
    low, high, target = value / factor, value * factor, value * times
    found = rounded(value, low, high, target=target)
    assert found.value > 0 and abs(found.value - value) <= (high - low) / 12
    assert found.low <= found.value <= found.high
    if abs(times - 1) > 1e-6:
        assert (found.value < target) == (value < target)


def test_a_stored_figure_reads_in_either_language(french):
    assert str(rounded(1234.5, unit="kg").text) == "1,23\u00a0t"


def test_a_table_has_one_unit_of_mass_and_limits_follow_their_column():
    columns = {"b_kg": [15234.0, 412.0], "b_low_kg": [9e3, 290.0], "b_high_kg": [22e3, 610.0]}
    table = result_table(
        "t",
        "t",
        *(number_column(name, name, cells, "kg", 0) for name, cells in columns.items()),
        number_column("catch", "catch", [12.34, None], "kg", 0),
        number_column("fish", "fish", [1234, 5]),
    )
    found = rounded_columns(table)
    assert {name: list(map(str, cells)) for name, cells in found.items()} == {
        "b_kg": ["15", "0.41"],
        "b_low_kg": ["9", "0.29"],
        "b_high_kg": ["22", "0.61"],
        "catch": ["0.012", "–"],
    }
    assert {cell.unit for cells in found.values() for cell in cells} == {"t"}


def test_no_percentage_of_a_table_is_rounded_onto_a_threshold():
    table = result_table(
        "plans",
        "Plans",
        number_column("half_percent", "At half", [39.6, 12.3, None], "%", 0),
        number_column("target_probability_percent", "Chance", [89.5, 90.0, None], "%", 0),
    )
    shown = {name: list(map(str, cells)) for name, cells in rounded_columns(table).items()}
    assert shown == {
        "half_percent": ["39.6", "12", "–"],
        "target_probability_percent": ["89", "90", "–"],
    }
    assert str(rounded(39.7, 14, 103, "%", 1)) == "39.7"


@pytest.mark.parametrize(
    ("survive", "needed", "shown"),
    [
        (49.3, 50.8, ["49%", "51%"]),
        (40, 40, ["40%", "40%"]),
        (39.8, 40.2, ["39.8%", "40.2%"]),
        (50.32, 50.28, ["50.32%", "50.28%"]),
        (0.2, 99.7, ["0.2%", "99.7%"]),
        (100, 40, ["100%", "40%"]),
    ],
)
def test_a_survival_and_the_one_required_read_alike_only_if_they_are(survive, needed, shown):
    assert list(map(str, survivals(-math.log(survive / 100), -math.log(needed / 100)))) == shown
