"""The mortalities sent to ICES are by number of eels, and year-wise."""

from math import log

import numpy as np
import pytest

from eeldesk.core.table import Table
from eeldesk.models.demography.inputs.water_body import WaterBody
from eeldesk.models.demography.model.kernel import NUMBER
from eeldesk.project.workspace import Workspace
from eeldesk.reports.ices.checks import faults
from tests.models.basin.build import (
    ABSENT,
    EXACT,
    EXACT_LAGOON,
    YEARS,
    assessed,
    basin,
    habitats,
    lagoon,
    marsh,
    project,
    river,
)
from tests.models.lengths.twin import Twin

UNIT = {"emu_code": "FR_Rhon", "covered_t_percent": 80, "absent_habitats": ("F", "C", "MO")}


def rows(result, name="ices_annex_11"):
    columns = result.table(name).columns
    return [
        dict(zip((c.name for c in columns), row, strict=True))
        for row in zip(*(c.cells for c in columns), strict=True)
    ]


def series(result, name, column="eel_value"):
    return {row["eel_year"]: row[column] for row in rows(result) if row["eel_typ_name"] == name}


def monthly(name, by_year):
    cells = [(year, month, by_year(year, month)) for year in YEARS for month in range(1, 13)]
    return Table.of(**dict(zip(("year", "month", name), zip(*cells, strict=True), strict=True)))


def of_lagoon(tables, **values):
    water = lagoon(tables=tables, area_ha=9200, **EXACT_LAGOON, **values)
    return assessed(basin(water, first_year=2004, **UNIT, **ABSENT, **EXACT))


def test_a_steady_lagoon_loses_what_a_long_simulation_loses_by_number():
    steady = {
        "recruitment": Table.of(year=YEARS, value=[3000.0] * 12, unit=["kg"] * 12),
        "gates": Table.of(month=range(1, 13), gates=[3.0, 1.0, 1.0] * 4),
    }
    node = lagoon(tables=steady, area_ha=9200, turbine_mortality=20)
    water = WaterBody(Workspace(project(basin(node))).inputs(node.id))

    def eels(**switches):
        return water.simulate(water.setting((), 2040, **switches)).escaped[-12:, :, NUMBER].sum()

    untouched = eels(fishing=False, other_impacts=False)
    result = of_lagoon(steady, turbine_mortality=20)
    sum_f, sum_a = -log(eels(other_impacts=False) / untouched), -log(eels() / untouched)
    assert sum_f > 0.1 and sum_a > sum_f + 0.2
    assert series(result, "sumf")[2011] == pytest.approx(sum_f, abs=1e-4)
    assert series(result, "suma")[2011] == pytest.approx(sum_a, abs=1e-4)
    assert result.indicator("sum_f").value > 1.1 * sum_f, "Fishing takes the heavy females first."


def test_fishing_mortality_is_nil_from_the_first_year_of_a_closure():
    result = of_lagoon({"effort": monthly("nets", lambda year, _month: 150 * (year < 2008))})
    sum_f = series(result, "sumf")
    assert sum_f[2007] > 0.1 and [sum_f[year] for year in range(2008, 2012)] == [0] * 4


def test_shut_gates_give_a_high_mortality_that_year_and_no_negative_one_after():
    result = of_lagoon({"gates": monthly("gates", lambda year, _month: 0 if year == 2008 else 8)})
    sum_h, sum_f = series(result, "sumh"), series(result, "sumf")
    assert sum_h[2008] + sum_f[2008] == pytest.approx(log(1000), abs=2e-4)
    assert sum_h[2007] == sum_h[2009] == 0
    comments = series(result, "sumh", "eel_comment")
    assert "capped" in comments[2008] and "capped" not in comments[2009]
    assert "year-wise" in comments[2009] and "simulated cohort" in comments[2009]
    assert faults(rows(result)) == faults(rows(result, "ices_annex_10")) == []


def test_the_estuary_and_the_turbines_count_in_the_year_of_their_figure():
    years = range(2000, 2012)
    tables = habitats(marsh(survival_percent=50, fishing_percent=100)) | {
        "series": Table.of(year=years, settled_percent=[40 if y < 2010 else 100 for y in years])
    }
    node = basin(tables=tables, turbine_percent=20, estuary_fishing_percent=100, **ABSENT, **UNIT)
    result = assessed(node)
    assert series(result, "sumf")[2009] == pytest.approx(-log(0.4 * 0.5), abs=1e-4)
    assert series(result, "sumf")[2010] == pytest.approx(-log(0.5), abs=1e-4)
    assert series(result, "sumh")[2010] == pytest.approx(-log(0.8), abs=1e-4)


def test_a_length_analysis_gives_its_survival_by_number():
    result = assessed(basin(river(), **ABSENT, **UNIT))
    by_number = Twin().spy(0.7, 0.03) / 100
    assert np.exp(-series(result, "suma")[2011]) == pytest.approx(by_number, abs=1e-3)


def test_an_empty_figure_has_no_share_of_habitat_as_the_working_group_requires():
    found = rows(assessed(basin(tables=habitats(marsh()), **UNIT)))
    assert {(r["eel_missvaluequal"], r["mort_perc_T"], r["mort_perc_F"]) for r in found} == {
        ("NC", 0, "NP")
    }
    assert faults(found) == []
