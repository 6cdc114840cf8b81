"""One tiny catchment must not decide the total, and a series that does must be shown to."""

import re

import numpy as np
import pytest

from eeldesk.core.inputs import Link
from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.recruitment.kind import KIND
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.benchmarks.recruitment_default import errors
from tests.models.basin.build import lagoon
from tests.models.recruitment.simulate import filtered, lopsided, rows


def total(result):
    return result.indicator("recruitment_t").value


def one_zone(kg, **values):
    """Four equal catchments, of which some are measured to within 10% for eight years."""
    names = list("ABCD")[: len(kg)]
    tables = {
        "catchments": Table.of(zone=["Z"] * 4, catchment=list("ABCD"), area_km2=[100] * 4),
        "series": Table.from_rows(
            ("series", "catchment", "kind", "unit", "error_percent"),
            [(name, name, "absolute", "kg", 10) for name in names],
        ),
        "observations": Table.from_rows(
            ("series", "year", "value"),
            [(n, year, v) for n, v in zip(names, kg, strict=True) for year in range(2000, 2008)],
        ),
    }
    return KIND.inputs({"target_rate_percent": 20, "beta": 0.5, "max_draws": 2000} | values, tables)


def test_the_answer_gives_both_figures_and_the_catch_limit_takes_the_lower():
    """Together they give the geometric mean, 4 × 2 t; alone, 4 × 1 t and 4 × 4 t."""
    result = perform(KIND, one_zone([1000, 4000], allocation_noise=False))
    table = result.table("left_out")
    assert total(result) == pytest.approx(8, rel=0.03)
    for name, tonnes, change in (("A", 16, 100), ("B", 4, -50)):
        assert rows(table, series=name)["recruitment_t"] == pytest.approx(tonnes, rel=0.03)
        assert rows(table, series=name)["change_percent"] == pytest.approx(change, rel=0.06)
    assert "t if the series “B” is left out, 16" in str(result.answer)
    assert "lower figure, without “B”" in str(result.answer)
    assert str(result.headline).endswith("t if the series “B” is left out")
    assert result.indicator("recruitment_without_t").value == pytest.approx(4, rel=0.03)

    inputs = one_zone([1000, 4000], allocation_noise=False)
    for part in (None, "zone:Z", "catchment:C"):
        told = str(KIND.supply(inputs, result, part).caution)
        assert re.search(r"“B”: without it, the total of all the zones falls by (49|5[01])%", told)

    alone = perform(KIND, one_zone([1000], allocation_noise=False))
    limits = result.table("catch_limits")
    wanted = alone.table("catch_limits").cells("catch_limit_kg")
    assert limits.cells("catch_limit_kg") == pytest.approx(wanted, rel=0.04)
    assert result.indicator("catch_limit_kg").value == pytest.approx(wanted[1], rel=0.04)
    assert limits.cells("every_series_kg")[0] == pytest.approx(2 * wanted[0], rel=0.06)
    assert "Only the series “A” tells how many glass eels arrive" in " ".join(
        str(n.text) for n in alone.notices
    )


def test_series_that_agree_leave_the_answer_and_the_limit_alone():
    result = perform(KIND, one_zone([1000, 1200]))
    plain = perform(KIND, one_zone([1000, 1200], leave_one_out=False))
    assert len(result.table("left_out")) == 2
    assert result.answer == plain.answer
    assert KIND.supply(one_zone([1000, 1200]), result, None).caution is None
    assert result.table("catch_limits") == plain.table("catch_limits")


def test_a_series_that_only_holds_the_total_down_does_not_raise_the_limit():
    result = perform(KIND, one_zone([4000, 4000, 4000, 1000], allocation_noise=False))
    assert "if the series “D” is left out" in str(result.answer)
    assert "catch limit" not in str(result.answer)
    assert result.indicator("catch_limit_kg").value < 0.2 * 1000 * total(result)


def test_leaving_out_the_only_series_of_the_last_years_keeps_those_years():
    inputs = one_zone([1000, 1000])
    kept = filtered(inputs.tables["observations"], lambda r: r["series"] == "A" or r["year"] < 2007)
    result = perform(KIND, KIND.inputs(inputs.values, inputs.tables | {"observations": kept}))
    a, b = (rows(result.table("left_out"), series=name) for name in "AB")
    assert a["recruitment_t"] == pytest.approx(4, rel=0.1)
    assert a["recruitment_t_high"] > b["recruitment_t_high"]


def test_a_zone_left_with_no_scale_takes_that_of_the_others_for_its_size():
    inputs = one_zone([1000, 9000], allocation_noise=False)
    catchments = Table.of(zone=["Y", "Z"], catchment=["A", "B"], area_km2=[100, 400])
    result = perform(KIND, KIND.inputs(inputs.values, inputs.tables | {"catchments": catchments}))
    found = dict(
        zip(*map(result.table("left_out").cells, ("series", "recruitment_t")), strict=True)
    )
    assert found == pytest.approx({"A": 9 + 4.5, "B": 1 + 2}, rel=0.1)
    y, z = (rows(result.table("catch_limits"), zone=zone) for zone in "YZ")
    assert y["catch_limit_kg"] == pytest.approx(y["every_series_kg"], rel=0.05)
    assert np.all(z["catch_limit_kg"] < z["every_series_kg"] / 4)


def run(data, **values):
    return perform(KIND, data.inputs(max_draws=1600, forecast_years=0, **values))


def test_a_tiny_catchment_sets_its_zone_only_in_the_model_of_version_1():
    typical, odd = lopsided(2, tiny=1), lopsided(2, tiny=30)
    default = [run(data) for data in (typical, odd)]
    plain = [run(data, allocation_noise=False) for data in (typical, odd)]
    assert total(default[1]) == pytest.approx(total(default[0]), rel=0.15)
    for results, least, most in ((default, 0.8, 1.5), (plain, 5, 40)):
        before, after = (result.table("zones").cells("recruitment_t")[-1] for result in results)
        assert least < after / before < most


def test_the_default_total_does_not_run_high():
    """The median of 50 regions has a standard error of 4%. Loose priors put it at 1.25."""
    ratios = [errors(20_000 + n, {"tiny": 1}, {}, {}, 500)[1, 0] for n in range(50)]
    assert np.exp(np.median(ratios)) == pytest.approx(1, abs=0.15)


def test_the_default_does_not_depend_on_the_unit_and_the_papers_noise_says_when_it_does():
    large, small = lopsided(2, first_t=500), lopsided(2, first_t=0.5)
    assert total(run(small)) == pytest.approx(total(run(large)) / 1000, rel=0.08)
    noisy = perform(KIND, small.inputs(allocation_noise=True, max_draws=200))
    assert "kg at a time, which is too much for an area" in str(noisy.unreliable)


def test_by_default_an_unmonitored_catchment_may_get_twice_or_half_what_its_twin_does():
    """A is known to 10%. B has the same area, which does not make it as well known."""
    for values, holds in (({}, True), ({"local_effects": False}, False)):
        table = perform(KIND, one_zone([1000], **values)).table("catchments")
        a, b = (rows(table, catchment=name) for name in "AB")
        assert 800 < a["recruitment_kg_low"] < a["recruitment_kg_high"] < 1250
        assert (b["recruitment_kg_low"] < 500 and b["recruitment_kg_high"] > 2000) == holds


def test_a_rich_tiny_catchment_makes_no_room_for_a_poor_zone_in_the_whole_areas_limit():
    """X has 10 t, and its own catchment gives Z 1 t. The 1,000 t of Y are not believed."""
    inputs = one_zone([10_000, 1, 1000], beta=1, leave_one_out=False, max_draws=800)
    catchments = Table.of(
        zone=list("XZYZY"), catchment=list("ABCDE"), area_km2=[1000, 1, 1, 999, 999]
    )
    result = perform(KIND, KIND.inputs(inputs.values, inputs.tables | {"catchments": catchments}))
    whole, *zones = (
        rows(result.table("catch_limits"), zone=zone, year=2007) for zone in ("Whole area", *"XYZ")
    )
    assert whole["catch_limit_kg"] < 0.9 * whole["every_series_kg"]
    added = sum(zone["catch_limit_kg"] for zone in zones)
    assert whole["catch_limit_kg"] == pytest.approx(added, rel=0.05)


def test_a_poor_zone_is_not_fished_on_the_strength_of_the_others():
    """At β = 1, Y has 10 t. The 1 kg in a thousandth of Z makes 1 t, of which 20% is 200 kg."""
    inputs = one_zone([10_000, 1])
    catchments = Table.of(zone=list("YZZ"), catchment=list("ABC"), area_km2=[1000, 1, 999])
    values = {"beta": 1, "target_rate_percent": 20, "max_draws": 800, "leave_one_out": False}
    region = Node.new("recruitment").with_tables(inputs.tables | {"catchments": catchments})
    region = region.with_values(values)
    water = lagoon(source=region).replace(link=Link(source=region.id, part="catchment:C"))
    basin = Node(kind="basin", name="Basin", children=(water,))
    project = Workspace(Node(kind="project", name="P", children=(region, basin)))
    done = engine.run(project, water.id)
    result = done.result(region.id)

    limits = rows(result.table("catch_limits"), zone="Z", year=2007)
    assert limits["catch_limit_kg"] == pytest.approx(190, rel=0.1)
    assert limits["every_series_kg"] > 400
    whole = rows(result.table("catch_limits"), zone="Whole area", year=2007)
    assert whole["catch_limit_kg"] == pytest.approx(0.95 * 0.2 * 11_000, rel=0.05)
    assert "sites of these zones suggest: Z" in str(result.table("catch_limits").caption)
    assert [*map(str, result.table("zones").cells("remark"))] == [
        "",
        "estimated from the other zones",
    ]
    assert any("sites suggest 1" in str(n.text) for n in result.notices)
    assert any(
        "“Z” is measured only in small" in str(n.text) for n in done.result(water.id).notices
    )
    own = done.inputs(region.id)
    assert "“Z” is measured only in small" in str(
        KIND.look_up.function(own, result, "C")[1].caption
    )
    assert KIND.supply(own, result, "zone:Y").caution is None
