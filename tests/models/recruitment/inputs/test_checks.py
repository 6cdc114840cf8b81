import numpy as np
import pytest

from eeldesk.core.table import Table
from eeldesk.models.checks import obstacles
from eeldesk.models.recruitment.inputs.study import Study
from eeldesk.models.recruitment.kind import KIND
from eeldesk.models.recruitment.outputs.notices import of_the_data
from tests.models.recruitment.simulate import edited, filtered, simulate

TABLES = simulate(1).tables
SERIES, OBSERVATIONS = TABLES["series"], TABLES["observations"]


def inputs(values=None, **tables):
    return KIND.inputs(values, TABLES | tables)


def notices(given):
    assert not obstacles(KIND, given)
    return " ".join(str(notice.text) for notice in of_the_data(given, Study.of(given)))


def test_a_zone_that_nothing_scales_is_refused_by_name():
    (problem,) = obstacles(KIND, inputs(series=edited(SERIES, 6, kind="relative")))
    assert "“South”" in str(problem.text)


def test_a_zone_scaled_only_by_zeros_or_by_years_left_out_is_refused_too():
    census = np.array(OBSERVATIONS.texts("series")) == "census"
    zeroed = Table.of(**OBSERVATIONS.columns | {"value": OBSERVATIONS.numbers("value") * ~census})
    for given in (inputs(observations=zeroed), inputs({"last_year": 1983})):
        assert ["“South”" in str(problem.text) for problem in obstacles(KIND, given)] == [True]


@pytest.mark.parametrize(
    ("row", "cells", "column", "words"),
    [
        (0, {"unit": "index"}, "unit", "needs a unit"),
        (0, {"unit": None}, "unit", "needs a unit"),
        (0, {"zone": "South"}, "zone", "lies in “North”"),
        (0, {"catchment": "Aaa"}, "catchment", "Did you mean “Aa”"),
        (5, {"zone": None}, "catchment", "give its catchment"),
        (3, {"prior_min": 0.99}, "prior_min", "above its highest"),
        (3, {"prior_b": None}, "prior_b", "both “Efficiency shape a” and"),
    ],
)
def test_a_fault_in_a_series_is_placed(row, cells, column, words):
    (problem,) = obstacles(KIND, inputs(series=edited(SERIES, row, **cells)))
    assert (problem.table, problem.row, problem.column) == ("series", row, column)
    assert words in str(problem.text)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"reference_end": 1950}, "before it starts"),
        ({"first_year": 1992}, "at least 3"),
        ({"show_catchments": "Dd; hh"}, "Did you mean “Hh”"),
    ],
)
def test_a_fault_in_the_settings_is_explained(values, words):
    (problem,) = obstacles(KIND, inputs(values))
    assert words in str(problem.text)


def test_a_mistyped_year_is_refused_rather_than_bridged():
    (problem,) = obstacles(KIND, inputs(observations=edited(OBSERVATIONS, 0, year=2190)))
    assert "1970 to 2190" in str(problem.text)


def test_an_unlisted_series_stops_the_run_unless_the_user_leaves_it_out():
    observations = edited(OBSERVATIONS, 2, series="bigg")
    problem, remedy = obstacles(KIND, inputs(observations=observations))
    assert (problem.row, remedy.parameter) == (2, "skip_unlisted")
    assert "Did you mean “big”" in str(problem.text)
    assert "bigg" in notices(inputs({"skip_unlisted": True}, observations=observations))


def test_units_that_contradict_each_other_are_refused():
    (problem,) = obstacles(KIND, inputs(observations=edited(OBSERVATIONS, 0, unit="t")))
    assert "is in kg in the table of series, but in t" in str(problem.text)


@pytest.mark.parametrize(("unit", "kg"), [("g", 0.001), ("t", 1000), ("number", 0.0003)])
def test_a_series_is_converted_from_its_unit_in_either_table(unit, kg):
    big = np.array(OBSERVATIONS.texts("series")) == "big"
    by_row = Table.of(**OBSERVATIONS.columns, unit=[unit if each else None for each in big])
    for given in (
        inputs(series=edited(SERIES, 0, unit=unit)),
        inputs(series=edited(SERIES, 0, unit=None), observations=by_row),
    ):
        assert not obstacles(KIND, given)
        tonnes = np.exp(Study.of(given).surveys[0].log_values)
        np.testing.assert_allclose(tonnes, OBSERVATIONS.numbers("value")[big] * kg / 1000)


def test_zeros_are_left_out_and_listed_but_missing_values_are_not_zeros():
    observations = edited(edited(edited(OBSERVATIONS, 0, value=0), 1, value=0), 3, value=None)
    given = inputs(observations=observations)
    assert "big (1977–1978)." in notices(given)
    assert Study.of(given).surveys[0].years[:2].tolist() == [1979, 1981]


def monthly(*rows):
    others = filtered(OBSERVATIONS, lambda row: row["series"] != "big").rows()
    yearly = [(*row.values(), None) for row in others]
    return Table.from_rows(
        ("series", "year", "value", "month"), [*(("big", *r) for r in rows), *yearly]
    )


def test_months_add_up_to_the_season_that_ends_in_the_year_and_short_seasons_are_named():
    rows = [(1980, 1, 11), (1981, 2, 2), (1981, 4, 12), (1982, 8, 1), (1982, 16, 12)]
    given = inputs(observations=monthly(*rows))
    big = Study.of(given).surveys[0]
    assert big.years.tolist() == [1981, 1982, 1983]
    np.testing.assert_allclose(1000 * np.exp(big.log_values), [3, 12, 16])
    assert "too low: big (1983)" in notices(given)


def test_a_yearly_total_beside_its_months_is_refused():
    (problem,) = obstacles(KIND, inputs(observations=monthly((1980, 1, 2), (1980, 1, None))))
    assert (problem.table, problem.row) == ("observations", 1)


def test_an_assumed_or_unused_efficiency_is_disclosed():
    blank = dict.fromkeys(("prior_a", "prior_b", "prior_min", "prior_max"))
    said = notices(inputs(series=edited(edited(SERIES, 4, **blank), 0, prior_max=0.8)))
    assert "taken by ladder was not entered, so a provisional 1% to 35%" in said
    assert "The efficiency entered for big was not used" in said
    assert notices(inputs()) == ""


def test_the_overview_and_the_parts_bear_with_incomplete_inputs():
    empty = KIND.inputs()
    assert (KIND.overview(empty), KIND.parts(empty)) == (None, ())
    chart = KIND.overview(KIND.inputs({}, {"observations": OBSERVATIONS}))
    assert sum(len(series.x) for series in chart.series) == len(OBSERVATIONS)
    assert KIND.overview(inputs(observations=edited(OBSERVATIONS, 0, year=None))) is None
