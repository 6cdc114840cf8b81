"""What a river gives ICES is counted in eels, and is that of each year's own landings."""

from math import exp, log

import pytest
from scipy.stats import gamma

from eeldesk.core.table import Table
from tests.models.basin.build import ABSENT
from tests.models.basin.tasks.test_yearwise import series
from tests.models.river.cases import YEARS, in_a_basin, surveys, value


def test_the_dams_kill_by_number_and_not_by_mass():
    """An eel of 35 cm gives 0.07027 silver eels in a year, and one of 60 cm 0.30799."""
    visits = [(site, year, {cm: 20}) for site, cm in (("up", 35), ("down", 60)) for year in YEARS]
    tables = surveys(visits)
    operations = tables["operations"]
    tables |= {
        "operations": Table.of(**{**operations.columns, "reach": operations.cells("site")}),
        "reaches": Table.of(reach=["up", "down"], area_ha=[10, 10], dam=["Mill", None]),
        "dams": Table.of(dam=["Mill"], mortality_percent=[50]),
    }
    found, _river = in_a_basin(tables, values=ABSENT)
    by_number = (0.5 * 0.07027 + 0.30799) / (0.07027 + 0.30799)
    assert series(found, "sumh")[2022] == pytest.approx(-log(by_number), abs=2e-4)
    assert value(found, "sum_h") < -0.25 * log(by_number)


def test_landings_count_by_the_eels_that_they_cost_and_only_in_their_year():
    tables = surveys([("a", year, {80: 10}) for year in YEARS], area_ha=1)
    tables["landings"] = Table.of(year=YEARS, stage=["yellow"] * 3, kg=[300.0, 300.0, 0.0])
    found, _river = in_a_basin(tables, values=ABSENT)

    yellow = gamma((62 / 10) ** 2, scale=10**2 / 62).sf
    silver = [
        (yellow(80 + 4.7 * n) - yellow(80 + 4.7 * (n + 1))) / yellow(80) * exp(-0.138 * (n + 0.5))
        for n in range(30)
    ]
    produced, landed = 1000 * silver[0], 300 / (1.088e-6 * 80**3.136)
    sum_f = series(found, "sumf")
    assert sum_f[2021] == pytest.approx(log(1 + landed * sum(silver) / produced), abs=2e-3)
    assert sum_f[2022] == 0
