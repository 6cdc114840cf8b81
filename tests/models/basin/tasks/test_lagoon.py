"""A lagoon in its basin: behind an estuary of one season, stocked, and with turbines of its own."""

import numpy as np
import pytest

from eeldesk.core.table import Table
from tests.models.basin.build import (
    ABSENT,
    EXACT,
    EXACT_LAGOON,
    YEARS,
    assessed,
    basin,
    estuary,
    lagoon,
    measure,
    plan,
)

SITE = {"area_ha": 2000.0, "growth_classes": 3}
#: The 2.5% point of 200 even draws, in units of a 95% range.
END = 1.922 / 1.96


def behind_one_season(kg, nets, mouth=None, draws=200, **values):
    source = estuary(recruitment_kg=kg, **mouth or {})
    water = lagoon(source=source, nets=nets, **SITE | values)
    return assessed(basin(source, water, draws=draws, **ABSENT, **EXACT))


def interval(result):
    found = result.indicator("bcurrent_kg")
    return [found.low, found.high]


@pytest.mark.parametrize(("kg", "nets", "state"), [(5000.0, 0, "met"), (20.0, 40, "not_met")])
def test_one_season_is_enough_where_the_interval_is_on_one_side(kg, nets, state):
    verdict = behind_one_season(kg, nets).verdict
    assert verdict.state == state and not verdict.obstacles


def test_the_earlier_years_have_the_range_of_their_glass_eels_and_of_their_passage():
    """All the silver eels of the one season arrived before it."""
    exact = {"range_percent": 0.0, "other_years_range": 1.0}

    def kg(glass_eels):
        found = behind_one_season(glass_eels, 20, exact, draws=20, **EXACT_LAGOON)
        return found.indicator("bcurrent_kg").value

    arrivals = behind_one_season(
        100.0, 20, exact, **EXACT_LAGOON | {"earlier_recruitment_range": 3.0}
    )
    assert interval(arrivals) == pytest.approx([kg(100 / 3**END), kg(100 * 3**END)], rel=0.01)

    passage = behind_one_season(100.0, 20, exact | {"other_years_range": 3.0}, **EXACT_LAGOON)
    settled = assessed(basin(estuary(), **ABSENT)).indicator("survival_percent").value / 100
    ends = [kg(100 * settled ** (by - 1)) for by in (3**END, 3**-END)]
    assert interval(passage) == pytest.approx(ends, rel=0.01) and ends[1] > 1.2 * ends[0]


def test_the_mass_stocked_is_drawn():
    def stocked(kg, **values):
        tables = {
            "recruitment": Table.of(year=YEARS, value=[20.0] * 12, unit=["kg"] * 12),
            "stocking": Table.of(year=YEARS, stocked_kg=[kg] * 12),
        }
        water = lagoon(nets=20, tables=tables, **SITE | EXACT_LAGOON | values)
        return assessed(basin(water, draws=200, **ABSENT, **EXACT))

    ends = [stocked(50 * by).indicator("bcurrent_kg").value for by in (1.5**-END, 1.5**END)]
    assert interval(stocked(50.0, stocking_range=1.5)) == pytest.approx(ends, rel=0.005)


def test_the_basins_turbine_measure_reaches_the_lagoons_own_turbines():
    water = lagoon(turbine_mortality=40.0, **SITE)
    halved = measure(None, "spare_turbines", percent=50.0)
    elsewhere = measure(None, "spare_turbines", percent=50.0, dams=False)
    plans = (plan("Halved", halved), plan("Elsewhere", elsewhere))
    table = assessed(basin(water, plans=plans, **ABSENT, **EXACT)).table("plans")
    kg = np.array(table.cells("bcurrent_kg"))
    assert kg / kg[0] == pytest.approx([1, 0.8 / 0.6, 1])


def test_the_lagoons_own_turbines_are_a_loss_to_turbines_and_not_to_barriers():
    def losses(own, below):
        water = lagoon(nets=5, turbine_mortality=own, **SITE)
        found = assessed(basin(water, turbine_percent=below, **ABSENT, **EXACT))
        return found.arrays["losses"].numpy(), found.indicator("bcurrent_kg").value

    (*_, barriers, turbines, _stocking), bcurrent = losses(40.0, None)
    assert barriers == pytest.approx(0, abs=1e-6)
    assert turbines == pytest.approx(bcurrent * 0.4 / 0.6, rel=1e-5)
    assert losses(40.0, None)[0] == pytest.approx(losses(0.0, 40.0)[0], rel=1e-5, abs=1e-6)
