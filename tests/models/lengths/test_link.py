"""The length analysis in a basin, and behind the sliders."""

import numpy as np
import pytest

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.recruits import Recruits
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Table
from eeldesk.models.lengths.kind import KIND
from eeldesk.project.document import Node
from tests.models.basin import build
from tests.models.basin.build import ABSENT, basin, plan, values
from tests.models.lengths.tasks.test_run import (
    EXACT,
    exact,
    frequencies,
    inputs,
    joined,
    run,
    value,
)
from tests.models.lengths.twin import LENGTHS_CM, Twin

TWIN = Twin()


def by_mass(h):
    now, pristine = (np.sum(np.array(TWIN.silver(0.7, x)) * LENGTHS_CM**3) for x in (h, 0))
    return 100 * now / pristine


def river(table, sites=None, **values):
    tables = {"lengths": table} | ({"sites": sites} if sites else {})
    values = {"bootstrap_samples": 100} | values
    return Node(kind="lengths", name="River", tables=tables, values=values)


def assessed(node, site=None, **others):
    typed = {"bbest_kg": 1000, "b0_kg": 1000, "site": site}
    return build.assessed(basin(node, settings={node.id: typed}, **ABSENT, **others))


def sample(site, year, h, eels=10**5):
    return frequencies(np.round(eels * TWIN.proportions(0.7, h)), site=site, year=year)


def test_survival_applied_to_kilograms_is_weighted_by_mass():
    table = frequencies(year=2011)
    [percent] = values(assessed(river(table)), "bcurrent_percent")
    assert percent == pytest.approx(by_mass(0.05), abs=0.02)
    assert percent == pytest.approx(value(run(table), "spy_mass_percent"))
    assert percent < 0.8 * TWIN.spy(0.7, 0.05)


def test_sites_count_by_area_and_a_change_of_sites_is_no_trend():
    table = joined(sample("Low", 2010, 0.1), sample("Top", 2010, 0.01), sample("Top", 2011, 0.01))
    areas = Table.of(site=["Low", "Top"], area_ha=[90, 10])
    for sites, share in ((areas, 0.9), (None, 0.5)):
        result = assessed(river(table, sites))
        expected = share * by_mass(0.1) + (1 - share) * by_mass(0.01)
        yearly = result.table("biomass").cells("bcurrent_percent")
        assert yearly == pytest.approx([expected] * 2, abs=0.1)
        assert (result.verdict.state == "none") == (sites is None)
    pooled = run(table, {"fit_by": "year"}).table("samples").cells("spy_percent")
    assert pooled[0] == pooled[1]
    with pytest.raises(InputError, match="missing for: Top"):
        run(table, sites=Table.of(site=["Low"], area_ha=[90]))


def test_small_samples_are_pooled_by_area_and_not_by_their_number_of_eels():
    rng = np.random.default_rng(5)
    counts = [TWIN.counts(0.7, h, 24, rng) for h in (0.1, 0.02)]

    def spy(times):
        table = joined(frequencies(counts[0] * times, site="A"), frequencies(counts[1], site="B"))
        return value(run(table, sites=Table.of(site=["A", "B"], area_ha=[1, 3])))

    assert spy(1) == pytest.approx(spy(2))
    assert spy(1) == pytest.approx(value(run(frequencies(counts[0] + 3 * counts[1]))))


def test_a_fit_on_its_zero_bound_reaches_the_basin_only_where_it_is_used():
    old = frequencies(exact(0.7, 0.0, Twin(trend=-0.1)), site="Top", year=2011)
    result = assessed(river(old))
    assert result.verdict.state == "none" and result.unreliable
    assert "100% of the" not in str(result.answer)
    both = river(joined(old, sample("Low", 2011, 0.1)))
    assert assessed(both).unreliable and not assessed(both, "Low").unreliable


def test_a_wrong_trend_is_within_the_interval_and_there_is_no_verdict():
    twin = Twin(trend=-0.15)
    table = frequencies(np.round(3000 * twin.proportions(0.7, 0.045)), year=2022)
    result = run(table, {"bootstrap_samples": 400})
    spy, narrow = result.indicator("spy_percent"), run(table, EXACT).indicator("spy_percent")
    assert spy.low < twin.spy(0.7, 0.045) < narrow.low
    assert result.verdict is None and not any(each.target for each in result.indicators)
    assert "still that of the Gironde" in build.said(result, "warning")


def test_a_linked_trend_is_drawn_from_the_recruitment():
    years = np.arange(1980, 2012)
    kg = np.exp(-0.0649 * (years - 1980))
    draws = kg * np.exp(np.outer(np.linspace(-0.02, 0.02, 100), years - 1980))
    recruits = Recruits(years=years, kg=kg, draws_kg=draws, survival=np.ones(32))
    given = {"natural_mortality_range": 1.0}
    spy = run(frequencies(year=2011), given, recruits=recruits).indicator("spy_percent")
    ends = [Twin(trend=-0.0649 + x).spy(0.7, 0.05 - x / 5.2) for x in (-0.019, 0.019)]
    assert (spy.low, spy.high) == pytest.approx(ends, abs=0.3)


def test_a_past_measure_adds_only_what_the_lengths_do_not_show():
    node, starts = river(frequencies(year=2011)), (1950, 2009, 2012)
    plans = [plan(str(y), build.measure(node, "reduce_mortality", y)) for y in starts]
    result = assessed(node, plans=plans, horizon=2080)
    unchanged, long_ago, lately, new = result.table("plans").cells("bcurrent_percent")
    assert long_ago == pytest.approx(unchanged)
    assert unchanged < lately < new == pytest.approx(by_mass(0.025), abs=0.05)
    old = Scenario(name="Old", measures=(Measure(kind="reduce_mortality", start_year=1950),))
    now, then = (
        run(frequencies(year=2011), scenarios=(old,)).table("scenarios").cells("spy_percent")
    )
    assert then == pytest.approx(now)


def test_the_sliders_go_from_the_fit_to_the_lasting_effect():
    projector = KIND.projection(inputs(frequencies(year=2011)), 1)
    outlook = projector([Measure(kind="reduce_mortality")], True, Monitor())
    ends = [TWIN.spy(0.7, h) for h in (0.05, 0.025)]
    assert outlook.values[[0, -1]] == pytest.approx(ends, abs=0.05)
    assert outlook.target is None and all(outlook.low < outlook.values)
    closed = projector(
        [Measure(kind="reduce_mortality", values={"percent": 100})], False, Monitor()
    )
    assert closed.catch_lost_percent == pytest.approx(100)


def test_the_stored_draws_are_the_female_share_and_the_mortality():
    """Scripts written for version 1.0.0 unpack these two."""
    stream = build.river(h=0.025, eels=400)
    arrays = build.ran(basin(stream)).result(stream.id).arrays
    (_share, mortality), (_shares, drawn) = arrays["best"].numpy()[0], arrays["draws"].numpy()[0]
    assert drawn.min() < mortality < drawn.max()
    assert drawn.min() < 0.025 < drawn.max()
