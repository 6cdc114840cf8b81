"""What keeps a basin or a project from a verdict, and that its pages agree."""

import re

import pytest

from eeldesk.core.digits import rounded_columns
from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from eeldesk.core.verdict import VERDICTS
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.scripting.plain import as_json
from tests.models.basin.build import (
    ABSENT,
    EXACT,
    EXACT_LAGOON,
    assessed,
    basin,
    habitats,
    lagoon,
    marsh,
    project,
    ran,
    river,
    said,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

GOOD, BAD = marsh(bbest_kg=1000, survival_percent=95), marsh(survival_percent=20)


def typed(*rows, children=(), name="Basin", **values):
    return basin(*children, name=name, tables=habitats(*rows), **values)


def not_collected(result):
    rows = result.table("ices_annex_11")
    pairs = zip(rows.cells("eel_typ_name"), rows.cells("eel_missvaluequal"), strict=True)
    return {name for name, mark in pairs if mark == "NC"}


@pytest.mark.parametrize(
    ("row", "values", "state", "lacking"),
    [
        (GOOD, {}, "none", {"suma", "sumf", "sumh"}),
        (BAD, {}, "not_met", {"suma", "sumf", "sumh"}),
        (GOOD, {"settled_percent": 99}, "none", {"suma", "sumh"}),
        (GOOD, {"settled_percent": 99, "absent_impacts": ("turbines",)}, "met", set()),
        (GOOD | {"route": "bypass", "turbine_percent": 0}, {}, "met", set()),
        (GOOD, {"absent_impacts": ("intakes", "turbines")}, "none", {"suma", "sumf"}),
        (GOOD, ABSENT, "met", set()),
    ],
)
def test_an_impact_is_assessed_absent_or_unknown(row, values, state, lacking):
    workspace = ran(whole := project(node := typed(row, **values)))
    for result in (workspace.result(node.id), workspace.result(whole.id)):
        assert (result.verdict.state, not_collected(result)) == (state, lacking)
        assert as_json(result)["verdict"]["state"] == state
        assert ("Target met" in f"{result.headline} {result.answer}") == (state == "met")


@pytest.mark.parametrize("ticked", [(), ("silver_fishing",), ("fishing",)])
def test_lengths_do_not_assess_silver_eel_fishing(ticked):
    stream = river()
    settings = {stream.id: {"bbest_kg": 1000.0, "b0_kg": 1000.0}}
    absent = ("glass_eel_fishing", "intakes", "turbines", *ticked)
    result = assessed(basin(stream, settings=settings, absent_impacts=absent, target_percent=5))
    assert result.verdict.state == ("met" if ticked else "none")
    assert not_collected(result) == (set() if ticked else {"suma", "sumf"})
    assert ticked or str(result.verdict.reason).endswith(": Silver eel fishing.")


@pytest.mark.parametrize(
    ("known_kg", "other_kg", "state"),
    [(900, 0.001, "met"), (900, 1000, "met"), (900, 1500, "none"), (401, 5, "none")],
)
def test_an_unknown_impact_bars_met_if_losing_its_eels_would_undo_it(known_kg, other_kg, state):
    # All survive, so the known eels alone make known_kg / (1000 + other_kg) of B0.
    sure = marsh(bbest_kg=known_kg, survival_percent=100, route="bypass", turbine_percent=0)
    other = marsh(habitat="Pond", b0_kg=other_kg, bbest_kg=other_kg, survival_percent=100)
    together = typed(sure, other, **EXACT)
    apart = project(typed(sure, **EXACT), typed(other, name="Other", **EXACT))
    for node in (
        together,
        project(together, typed(sure | {"b0_kg": 1e-3, "bbest_kg": 1e-3}, name="Tiny", **EXACT)),
        apart,
    ):
        assert assessed(node).verdict.state == state
    assert assessed(together).table("plans").cells("verdict") == (VERDICTS[state],)


def test_a_negligible_basin_with_unknown_impacts_changes_nothing():
    pond = typed(GOOD | {"b0_kg": 1, "bbest_kg": 1}, name="Pond", draws=50)
    assert assessed(pond).verdict.state == "none"
    assert assessed(project(typed(GOOD, **ABSENT), pond)).verdict.state == "met"


def test_a_basin_that_leaves_a_habitat_out_has_no_verdict():
    stream = river()
    for other in (Node.new("lengths"), stream):
        verdict = assessed(typed(GOOD, children=[other], **ABSENT)).verdict
        assert verdict.state == "none" and str(other.name) in str(verdict.reason)
    uncounted = {stream.id: {"counted": False}}
    assert (
        assessed(typed(GOOD, children=[stream], settings=uncounted, **ABSENT)).verdict.state
        == "met"
    )


def test_a_members_doubts_reach_the_basin_and_the_project():
    stream = river(h=0, eels=2000).with_values({"female_growth_cm_year": 3.0}, "unreliable")
    kept = {stream.id: {"bbest_kg": 1000.0, "b0_kg": 1000.0}}
    node = basin(stream, settings=kept, **ABSENT)
    workspace = ran(whole := project(node, typed(GOOD, name="Other", **ABSENT)))
    for result in (workspace.result(node.id), workspace.result(whole.id)):
        assert result.verdict.state == "none" and result.unreliable
        assert "%" not in f"{result.headline} {result.answer}"
    assert not_collected(workspace.result(node.id)) == {"suma", "sumf", "sumh"}
    aside = typed(GOOD, children=[stream], settings={stream.id: {"counted": False}}, **ABSENT)
    assert assessed(project(aside)).verdict.state == "met"


def test_a_members_warnings_lead_back_to_it():
    stream = river(eels=60)
    node = basin(stream, settings={stream.id: {"bbest_kg": 900.0, "b0_kg": 1000.0}})
    workspace = ran(node)
    own = {f"River: {n.text}" for n in workspace.result(stream.id).notices if n.level == "warning"}
    notices = workspace.result(node.id).notices
    assert own and own <= {str(notice.text) for notice in notices if notice.node == stream.id}
    warnings = [notice for notice in notices if notice.level == "warning"]
    assert all(notice.node or notice.table or notice.parameter for notice in warnings)


def test_a_new_lagoon_with_only_an_index_gets_no_verdict():
    index = Table.of(year=range(2000, 2012), value=[10] * 12)
    water = Node(kind="demography", name="Lagoon", tables={"recruitment": index})
    workspace = ran(whole := project(node := basin(water, **ABSENT)))
    for key in (water.id, node.id, whole.id):
        assert workspace.result(key).verdict.state == "none"
    assert "Area" in str(workspace.result(node.id).verdict.reason)
    assert set(workspace.result(node.id).table("ices_annex_10").cells("eel_value")) == {None}


@pytest.mark.parametrize(
    ("rows", "values", "settings", "states"),
    [
        ((), {}, {}, ["not_met", "not_met"]),
        ((), {"turbine_percent": 50}, {}, ["not_met", "not_met"]),
        ((), {"b0_kg": 100, "target_percent": 20}, {}, ["none", "met"]),
        ((), {"b0_kg": 100}, {}, ["none", "cannot_tell"]),
        ((), {}, {"b0_kg": 100.0}, ["none", "cannot_tell"]),
        ((), {"target_percent": 1}, {}, ["none", "met"]),
        (({"habitat": "Lagoon", "b0_kg": 100},), {}, {}, ["none", "cannot_tell"]),
        ((GOOD | {"b0_kg": 1e7, "bbest_kg": 1e7},), {}, {}, ["none", "met"]),
    ],
)
def test_a_habitats_page_never_contradicts_its_basin(rows, values, settings, states):
    few = {"recruitment": Table.of(year=range(2000, 2012), value=[100] * 12, unit=["kg"] * 12)}
    water = lagoon(tables=few, area_ha=9000.0)
    workspace = ran(basin(water, year=None, horizon=2012))
    node = workspace.project.children[0].with_values(values | ABSENT)
    node = node.with_member_values(water.id, settings).with_tables(habitats(*rows) if rows else {})
    workspace = engine.run(workspace.with_project(workspace.project.updated(node)), node.id)
    assert [workspace.result(key).verdict.state for key in (water.id, node.id)] == states


@pytest.mark.parametrize(("kg", "nets", "state"), [(100, 150, "not_met"), (1e5, 0, "met")])
def test_a_lagoon_needs_the_years_in_which_its_silver_eels_arrived(kg, nets, state):
    def verdicts(n):
        series = Table.of(year=range(2012 - n, 2012), value=[kg] * n, unit=["kg"] * n)
        water = lagoon(nets=nets, tables={"recruitment": series}, area_ha=9000.0, **EXACT_LAGOON)
        workspace = ran(whole := project(node := basin(water, year=None, **ABSENT)))
        return [workspace.result(each.id).verdict for each in (water, node, whole)]

    short = verdicts(2)
    assert {verdict.state for verdict in short} == {"none"}
    (needed,) = {int(re.search(r"needs (\d+) years", str(v.reason))[1]) for v in short}
    assert verdicts(needed)[1].state == state
    assert verdicts(needed - 1)[1].state != "met"


def test_a_long_mean_cannot_meet_the_target_for_the_recent_years():
    rows = [GOOD | {"year": y, "bbest_kg": 1000 if y < 2009 else 100} for y in range(1980, 2012)]
    assert assessed(typed(*rows, **ABSENT)).verdict.state == "not_met"
    assert assessed(typed(*rows, mean_years=30, **ABSENT)).verdict.state == "none"
    assert "2009–2011" in str(assessed(typed(*rows, first_year=2011)).headline)


def test_old_data_cannot_show_that_the_target_is_met():
    states = [assessed(typed(GOOD | {"year": y}, **ABSENT)).verdict.state for y in (2005, 2004)]
    assert states == ["met", "none"]
    rows = [GOOD | {"year": y} for y in range(1980, 2000)] + [
        GOOD | {"year": 2011, "bbest_kg": 300}
    ]
    filled = assessed(typed(*rows, other_years="mean", **ABSENT))
    assert filled.verdict.state == "none" and "would give another verdict" in str(
        filled.verdict.reason
    )
    assert filled.table("plans").cells("bcurrent_percent") == pytest.approx([28.5])


def yearly(before, since, year=2009):
    return [
        GOOD | {"year": y, "bbest_kg": before if y < year else since} for y in range(1992, 2012)
    ]


@pytest.mark.parametrize(
    ("rows", "values", "state"),
    [
        (yearly(100, 900), {"mean_years": 20}, "none"),
        (yearly(100, 100), {"mean_years": 20}, "not_met"),
        (yearly(100, 900, 2011), {"mean_years": 1}, "none"),
        (yearly(100, 900), {"mean_years": 1}, "met"),
        ([*yearly(20, 20)[:9], yearly(20, 500)[-1]], {"other_years": "mean"}, "none"),
    ],
)
def test_no_verdict_comes_from_a_choice_of_years(rows, values, state):
    assert assessed(typed(*rows, **values, **ABSENT)).verdict.state == state


@pytest.mark.parametrize(
    ("rows", "values"),
    [(yearly(600, 10), {"mean_years": 20}), ([GOOD | {"year": 1990, "bbest_kg": 550}], {})],
)
def test_the_total_is_not_met_on_the_past_of_an_undecided_basin(rows, values):
    first, second = (typed(*x, draws=200, **values, **ABSENT) for x in (rows, yearly(800, 800)))
    workspace = ran(whole := project(first, second))
    states = [workspace.result(node.id).verdict.state for node in (first, second, whole)]
    assert states == ["cannot_tell", "met", "none"]


@pytest.mark.parametrize(
    "rows",
    [
        [GOOD | {"year": 1990}],
        [GOOD | {"year": 2024}],
        [GOOD | {"year": 1985}, GOOD | {"year": 2011, "bbest_kg": None}],
    ],
)
def test_data_of_other_times_meet_the_target_neither_today_nor_under_a_plan(rows):
    result = assessed(typed(*rows, **ABSENT))
    assert result.verdict.state == "none" and str(rows[0]["year"]) in str(result.verdict.reason)
    (unchanged,) = as_json(result)["tables"]["plans"]
    assert (unchanged["verdict"], unchanged["target_probability_percent"]) == ("No verdict", None)


def test_a_habitat_assessed_once_bears_the_turbines_of_all_three_years():
    series = {"series": Table.of(year=[2009, 2010, 2011], turbine_percent=[80, 80, 0])}
    result = assessed(basin(tables=habitats(GOOD | {"year": 2011}) | series, **ABSENT))
    assert result.indicator("bcurrent_percent").value == pytest.approx(95 * (0.2 + 0.2 + 1) / 3)


def test_the_ices_rows_name_the_basins_of_the_unit_that_they_lack():
    result = assessed(project(typed(GOOD, emu_code="FR_X"), basin(name="Empty", emu_code="FR_X")))
    assert "Leaves out Empty." in result.table("ices_annex_10").cells("eel_comment")[0]


def test_a_b0_in_the_wrong_unit_does_not_meet_the_target():
    result = assessed(typed(BAD | {"b0_kg": 1}, **ABSENT))
    assert result.verdict.state == "not_met" and "B0 looks too low" in said(result, "warning")
    assert assessed(typed(GOOD | {"b0_kg": 900}, **ABSENT)).verdict.state == "met"


@pytest.mark.parametrize(("seeds", "draws"), [(range(4), [200] * 4), ([1] * 4, [20, 50, 200, 400])])
def test_seeds_and_numbers_of_draws_do_not_make_the_total_surer(seeds, draws):
    row = GOOD | {"bbest_kg": 560}
    parts = [
        typed(row, draws=n, **ABSENT).replace(seed=s) for s, n in zip(seeds, draws, strict=True)
    ]
    verdict = assessed(project(*parts)).verdict
    # ln(53.2 / 40) is 0.97 times the spread of two log-normal ranges of 1.5.
    assert (verdict.state, verdict.draws) == ("cannot_tell", max(draws))
    assert verdict.probability_percent == pytest.approx(83.5, abs=4)


def test_capitals_do_not_make_a_second_habitat():
    rows = [GOOD | {"year": 2010}, GOOD | {"year": 2011, "habitat": "marsh"}]
    assert assessed(typed(*rows)).indicator("b0_kg").value == 1000
    with pytest.raises(InputError, match="earlier row"):
        assessed(typed(GOOD, GOOD | {"habitat": "MARSH"}))


def test_a_mortality_that_lacks_a_cause_is_a_floor_and_scripts_keep_its_key():
    result = assessed(typed(marsh(bbest_kg=796), settled_percent=100))
    columns = {column.name: column for column in result.table("habitats").columns}
    assert [str(columns[name].label) for name in ("sum_a", "sum_f")] == ["ΣA, at least", "ΣF"]
    assert as_json(result)["tables"]["habitats"][0]["sum_h"] is None
    assert rounded_columns(result.table("habitats"))["bcurrent_percent"][0].value == 39.8


def test_a_lagoons_headline_quotes_no_share_that_its_basin_may_contradict():
    water = lagoon(area_ha=9000.0)
    workspace = ran(basin(water, turbine_percent=60, horizon=2012))
    assert "%" not in str(workspace.result(water.id).headline)


def test_a_length_fit_on_its_bound_is_not_quoted():
    result = assessed(basin(river(h=-0.01, eels=5000)))
    assert result.unreliable and "survive" not in str(result.answer)


@pytest.mark.parametrize(
    ("first", "second", "state"),
    [
        (typed(GOOD, **ABSENT), typed(GOOD, **ABSENT), "met"),
        (typed(GOOD, **ABSENT), typed(GOOD), "none"),
        (typed(BAD), typed(BAD), "not_met"),
        (typed(GOOD, **ABSENT), typed(marsh(b0_kg=None), **ABSENT), "none"),
        (typed(GOOD, **ABSENT), typed(BAD | {"b0_kg": 1e5}, year=2020), "none"),
        (typed(GOOD, target_percent=90), typed(GOOD, target_percent=90), "cannot_tell"),
    ],
)
def test_the_total_is_never_surer_than_its_basins_allow(first, second, state):
    workspace = ran(whole := project(first, second))
    result = workspace.result(whole.id)
    assert result.verdict.state == state
    listed = [str(cell) for cell in result.table("basins").cells("verdict")]
    pages = [workspace.result(node.id) for node in (first, second, whole)]
    assert all(str(page.headline).startswith(v) for page, v in zip(pages, listed, strict=True))


def test_the_projection_of_the_total_adds_those_of_the_basins():
    result = assessed(project(typed(GOOD), typed(BAD, horizon=2020)))
    (line,) = next(each for each in result.figures if each.name == "projection").series
    assert line.x == list(range(2012, 2021)) and line.y == pytest.approx([(950 + 120) / 20] * 9)
    assert "Turbines" in said(result, "warning")
