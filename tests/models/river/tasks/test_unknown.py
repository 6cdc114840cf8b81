"""On a river's own page, landings and dams that nobody gave are unknown, not nil."""

import pytest

from eeldesk.core.monitor import Monitor
from eeldesk.core.table import Table
from eeldesk.core.text import english
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.tasks.standalone import StandaloneRiver
from tests.models.river.cases import YEARS, in_a_basin, landings, run, surveys, value

RIVER = surveys([(str(site), year, {50: 10}) for site in range(15) for year in YEARS])
NO_YELLOW = Table.of(year=[2022], stage=["yellow"], kg=[0])


def label(result, name):
    return english(result.indicator(name).label)


@pytest.mark.parametrize("tables", [{}, {"landings": NO_YELLOW}])
def test_no_mortality_is_zero_while_its_cause_is_unknown(tables):
    result = run(RIVER | tables, b0_kg=1e6)
    for name in ("sum_a", "sum_f", "sum_h"):
        assert value(result, name) is None and not any(result.table("years").cells(name))
        assert 0 not in result.table("years").cells(name)
    assert 100 not in result.table("reaches").cells("passing_percent")
    assert english(result.headline).startswith("Target not met: ")
    assert "unknown impacts not deducted" in english(result.headline)
    assert label(result, "escapement_kg").endswith("unknown impacts not deducted")
    assert label(result, "bbest_kg").endswith("at least") == (not tables)
    assert result.mortality_verdict.state == "none"


def test_a_known_part_of_the_mortality_is_a_lower_bound():
    result = run(RIVER | {"landings": landings(silver=1000)})
    assert value(result, "sum_a") == value(result, "sum_f") > 0 and value(result, "sum_h") is None
    assert label(result, "sum_a").endswith("at least") and label(result, "sum_f").endswith("(ΣF)")


@pytest.mark.parametrize(
    ("tables", "absent"), [({}, "fishing"), ({"landings": NO_YELLOW}, "silver_fishing")]
)
def test_what_the_basin_states_absent_is_nil_on_the_rivers_page_too(tables, absent):
    values = {"absent_impacts": ("glass_eel_fishing", "intakes", "turbines", absent)}
    basin, river = in_a_basin(RIVER | tables, values=values, b0_kg=1e6)
    assert value(river, "sum_a") == value(basin, "sum_a") == 0
    assert "most" not in english(river.answer) + english(river.headline)
    assert not any("No landings" in english(notice.text) for notice in river.notices)


def test_the_projection_promises_nothing_that_an_unknown_impact_could_overturn():
    def chance(**others):
        inputs = KIND.inputs({"b0_kg": 1, "b0_fixed": True, "projection_years": 1}, RIVER, **others)
        return StandaloneRiver(inputs, 1)((), True, Monitor()).probability_percent

    assert chance() is None and chance(absent_impacts=("fishing", "turbines")) > 95
