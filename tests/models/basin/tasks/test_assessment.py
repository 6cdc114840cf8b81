from dataclasses import replace
from math import exp, log

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from eeldesk.core.inputs import Link
from eeldesk.core.monitor import Cancelled, Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.recruits import Recruits
from eeldesk.core.result import Result
from eeldesk.core.table import Table
from eeldesk.models.basin.kind import KIND
from eeldesk.models.checks import perform
from eeldesk.models.demography.inputs import camargue
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.models.basin.build import (
    ABSENT,
    EXACT_LAGOON,
    YEARS,
    assessed,
    basin,
    estuary,
    habitats,
    lagoon,
    marsh,
    project,
    ran,
    river,
    said,
    values,
)
from tests.models.lengths.twin import LENGTHS_CM, Twin

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def by_mass(share, h):
    """%SPY, with each silver eel weighing as the cube of its length."""
    now, untouched = (np.sum(Twin().silver(share, x) * LENGTHS_CM**3) for x in (h, 0))
    return 100 * now / untouched


def test_a_chain_worked_by_hand():
    rows = (
        marsh(fishing_percent=80, turbine_percent=20),
        {
            "habitat": "Coast",
            "b0_kg": 500,
            "bbest_kg": 200,
            "survival_percent": 90,
            "route": "bypass",
        },
    )
    result = assessed(basin(tables=habitats(*rows), settled_percent=60, estuary_fishing_percent=75))
    # Marsh: 600 × 0.6 × 0.5 × 0.8 = 144 kg, ΣA = 1.4271,
    # and ΣF = 0.75 × 0.5108 + 0.8 × 0.6931 = 0.9376.
    # Coast: 200 × 0.9 = 180 kg, ΣA = ΣF = 0.1054. The weights are 3/4 and 1/4.
    names = ("b0_kg", "bbest_kg", "bcurrent_kg", "bcurrent_percent", "sum_a", "sum_f", "sum_h")
    assert values(result, *names) == pytest.approx(
        [1500, 800, 324, 21.6, 1.0967, 0.7296, 0.3671], abs=1e-4
    )
    assert result.indicator("sum_a").target == pytest.approx(0.9163 * 21.6 / 40, abs=1e-4)
    fished = 360 * (1 - 0.5**0.8)
    assert result.table("losses").cells("kg") == pytest.approx(
        [1500, -700, 800, -180, -60, -fished - 20, fished - 180, -36, 324]
    )
    assert "22% of the pristine" in str(result.answer) and "not met" in str(result.answer)


def test_a_chain_of_models_multiplies_their_own_survivals():
    mouth, stream = estuary(), river(fishing_percent=60)
    kept = {stream.id: {"bbest_kg": 1000.0, "b0_kg": 2000.0, "turbine_percent": 10.0}}
    node = basin(mouth, stream, settings=kept)
    workspace = ran(node)
    settled = workspace.result(mouth.id).indicator("settled_percent").value / 100
    survival = settled * by_mass(0.7, 0.03) / 100 * 0.9
    result = workspace.result(node.id)
    assert values(result, "bcurrent_kg", "sum_a") == pytest.approx(
        [1000 * survival, -log(survival)], rel=1e-3
    )
    fishing_alone = assessed(basin(estuary(intake_m3_day=0))).indicator("sum_a").value
    assert values(result, "sum_f") == pytest.approx(
        [fishing_alone - 0.6 * log(by_mass(0.7, 0.03) / 100)], rel=1e-3
    )
    assert "are taken to pass through" in said(result, "warning")


def test_with_no_impact_bcurrent_is_bbest_and_mortality_is_nil():
    mouth = estuary(licences=0, intake_m3_day=0)
    result = assessed(basin(mouth, lagoon(source=mouth, nets=0), **ABSENT))
    bcurrent, bbest, *mortalities = values(
        result, "bcurrent_kg", "bbest_kg", "sum_a", "sum_f", "sum_h"
    )
    assert bcurrent == pytest.approx(bbest) and bbest > 0
    assert mortalities == pytest.approx([0, 0, 0], abs=1e-12)


def test_a_one_lagoon_basin_equals_the_lagoon_alone():
    camargue_lagoon = Node(kind="demography", name="Camargue", tables=camargue.TABLES)
    node = basin(camargue_lagoon, year=None, mean_years=11)
    workspace = ran(node)
    alone = values(
        workspace.result(camargue_lagoon.id), "escapement_kg_ha", "best_kg_ha", "pristine_kg_ha"
    )
    result = workspace.result(node.id)
    assert values(result, "bcurrent_kg", "bbest_kg", "b0_kg") == pytest.approx(
        9200 * np.array(alone)
    )
    assert values(result, "sum_a") == pytest.approx([log(alone[1] / alone[0])])
    assert result.table("biomass").cells("year") == tuple(range(1999, 2010))
    assert "no silver eel went to sea" in said(result)
    assert "In 2003–2004, 2007–2008, the gates of “Camargue” let few or no" in said(result)


def test_a_linked_lagoon_bears_the_estuary_once_and_density_softens_it():
    mouth = estuary()
    stocking = {"stocking": Table.of(year=[2008, 2009], stocked_kg=[300, 300])}
    water = lagoon(source=mouth, tables=stocking, turbine_mortality=10)
    node = basin(mouth, water)
    workspace = ran(node)
    result = workspace.result(node.id)
    alone = values(workspace.result(water.id), "escapement_kg_ha", "best_kg_ha")
    assert values(result, "bcurrent_kg", "bbest_kg") == pytest.approx(9200 * np.array(alone))
    wild, bbest, sum_a = values(result, "without_stocking_kg", "bbest_kg", "sum_a")
    assert exp(-sum_a) < wild / bbest < values(result, "of_bbest_percent")[0] / 100
    estuary_alone = assessed(basin(mouth))
    assert values(result, "sum_h")[0] == pytest.approx(values(estuary_alone, "sum_h")[0] - log(0.9))


def test_an_unlinked_lagoon_keeps_its_escapement_and_the_estuary_is_still_counted():
    water = lagoon()
    alone, behind = assessed(basin(water)), assessed(basin(water, settled_percent=50))
    assert values(behind, "bcurrent_kg") == pytest.approx(values(alone, "bcurrent_kg"))
    assert values(behind, "sum_a")[0] == pytest.approx(values(alone, "sum_a")[0] + log(2))
    assert values(behind, "bbest_kg") > values(alone, "bbest_kg")
    assert "not taken off the escapement a second time" in said(behind, "warning")
    bypass = {water.id: {"route": "bypass"}}
    past = assessed(basin(estuary(), water, settings=bypass))
    assert values(past, "sum_a") == pytest.approx(values(alone, "sum_a"))
    assert "The losses in Estuary are not counted" in str(past.answer)


def test_pristine_recruitment_may_be_a_reference_period_or_typed():
    steady = {"recruitment": Table.of(year=range(2000, 2012), value=[3000] * 12, unit=["kg"] * 12)}
    water = lagoon(tables=steady)
    period = {"pristine": "reference", "reference_start": 2000, "reference_end": 2003}
    b0, bbest = values(
        assessed(basin(water, settings={water.id: period}, mean_years=6)), "b0_kg", "bbest_kg"
    )
    assert b0 == pytest.approx(bbest)
    assert values(assessed(basin(water, settings={water.id: {"b0_kg": 5e5}})), "b0_kg") == [5e5]
    assert values(assessed(basin(water, b0_kg=7e5)), "b0_kg") == [7e5]
    with pytest.raises(InputError, match="from 1960 to 1979"):
        ran(basin(water, settings={water.id: {"pristine": "reference"}}))


def test_one_model_says_what_it_can_and_names_what_is_missing():
    lengths = assessed(basin(river()))
    assert values(lengths, "survival_percent") == pytest.approx([by_mass(0.7, 0.03)], abs=0.05)
    assert "bcurrent_kg" not in [indicator.name for indicator in lengths.indicators]
    assert lengths.verdict.state == "none" and "needs a biomass" in str(lengths.answer)
    assert "are not counted: Glass eel fishing, Water intakes, Turbines" in said(lengths)
    glass_eels = assessed(basin(estuary(recruitment_kg=None)))
    assert "Only the estuary is assessed" in str(glass_eels.answer)
    assert assessed(basin(settled_percent=90)).indicator("sum_a").target is None
    assert set(glass_eels.table("ices_annex_11").cells("eel_missvaluequal")) == {"NC"}
    partial = assessed(basin(Node.new("demography"), river(), tables=habitats(marsh())))
    assert "lack of a result: Lagoon or lake" in str(partial.answer)
    assert "lack of a biomass (Bbest): River" in str(partial.answer)
    assert values(partial, "sum_a") == pytest.approx([log(2)])
    no_b0 = assessed(basin(tables=habitats(marsh(), marsh(habitat="Pond", b0_kg=None))))
    assert "(B0) is missing for: Pond" in str(no_b0.answer) and "is missing for: Pond" in said(
        no_b0
    )


def test_the_interval_and_probability_of_two_ranges_are_those_of_a_log_normal():
    # Bbest is so far below B0 that no draw is bounded.
    row = marsh(bbest_kg=240)
    node = basin(tables=habitats(row), draws=2000, survival_range=1, target_percent=10, **ABSENT)
    result, law = assessed(node), stats.lognorm(2**0.5 * log(1.5) / 1.96, scale=12)
    found = result.indicator("bcurrent_percent")
    # Three standard errors of a 2.5% quantile of 2,000 draws.
    error = 3 * (0.025 * 0.975 / 2000) ** 0.5 / stats.norm.pdf(1.96) * law.args[0]
    assert (found.low, found.high) == pytest.approx(law.interval(0.95), rel=error)
    assert values(result, "target_probability_percent") == pytest.approx([100 * law.sf(10)], abs=2)
    assert result.verdict.state == "cannot_tell"


@pytest.mark.parametrize(
    ("rule", "filled"), [("nearest", [20, 20, 80, 80, 80]), ("mean", [20, 50, 50, 80, 50])]
)
def test_years_that_a_series_does_not_cover_follow_a_visible_rule(rule, filled):
    tables = habitats(marsh(survival_percent=100)) | {
        "series": Table.of(year=[2007, 2010], settled_percent=[20, 80])
    }
    result = assessed(basin(tables=tables, other_years=rule, years_to_silver=0))
    assert result.table("mortality").cells("survival_percent") == pytest.approx(filled)
    assert "no figure for 2008–2009, 2011" in said(result, "warning")


def test_a_lagoons_bootstrap_draws_give_the_interval():
    catchabilities = [6.38e-6, *np.linspace(4e-6, 9e-6, 20)]
    water = lagoon(
        tables={"draws": Table.of(draw=range(21), q_yellow=catchabilities)}, **EXACT_LAGOON
    )
    found = assessed(basin(water, horizon=2012)).indicator("bcurrent_kg")
    expected = [
        values(assessed(basin(lagoon(q_yellow=q), horizon=2012)), "bcurrent_kg")[0]
        for q in (6.38e-6, 9e-6, 4e-6)
    ]
    assert [found.value, found.low, found.high] == pytest.approx(expected)


def test_a_lagoon_fed_straight_from_recruitment_still_bears_the_estuary():
    water = lagoon()
    inputs = Workspace(project(node := basin(water, settled_percent=50))).inputs(node.id)
    doubled = Recruits(years=np.array(YEARS), kg=np.linspace(10000, 4000, 12), survival=np.ones(12))
    linked = replace(inputs.members[0].inputs, link=Link(source="region"), recruits=doubled)
    member = replace(inputs.members[0], inputs=linked, load=lambda: Result(answer=""))
    result = perform(KIND, replace(inputs, members=(member,)))
    names = ("bbest_kg", "bcurrent_kg", "sum_a")
    assert values(result, *names) == pytest.approx(values(assessed(node), *names))
    assert "takes off the glass eels lost" in said(result, "warning")


def test_a_pool_of_unlike_sites_is_flagged_unless_one_is_chosen():
    light, heavy = (river(h=h).tables["lengths"].columns for h in (0.01, 0.1))
    table = Table.of(
        site=["A"] * 91 + ["B"] * 91, **{name: light[name] + heavy[name] for name in light}
    )
    stream = river().with_tables({"lengths": table})
    assert "differs widely" in str(assessed(basin(stream)).answer)
    chosen = assessed(basin(stream, settings={stream.id: {"site": "B"}}))
    assert "differs widely" not in str(chosen.answer)
    assert values(chosen, "survival_percent") == pytest.approx([by_mass(0.7, 0.1)], abs=0.1)


def test_rows_under_a_models_name_give_it_a_series():
    rows = [
        {"habitat": "river", "year": year, "bbest_kg": kg}
        for year, kg in ((2010, 100), (2011, 300))
    ]
    result = assessed(basin(river(), tables=habitats(*rows)))
    assert result.table("biomass").cells("bbest_kg") == (100, 300)


def problems(node):
    return " ".join(str(p.text) for p in Workspace(project(node)).problems(node.id))


def test_what_is_refused():
    mouth = estuary()
    twice = (lagoon("A", mouth, 0.7), lagoon("B", mouth, 0.5))
    assert "A, B take 120% of the same glass eels" in problems(basin(mouth, *twice))
    assert not problems(basin(mouth, *twice, settings={twice[0].id: {"counted": False}}))
    stream, two = river(), (mouth, estuary("Other"))
    assert "Name the estuary" in problems(basin(*two, stream))
    assert not problems(basin(*two, stream, settings={stream.id: {"estuary": "other"}}))
    assert "correct the name" in problems(
        basin(stream, tables=habitats({"habitat": "Rivr", "bbest_kg": 1}))
    )
    assert "computes this figure" in problems(
        basin(stream, tables=habitats(marsh(habitat="River")))
    )
    assert "Add a model" in problems(basin())
    with pytest.raises(InputError, match="gave no result"):
        ran(basin(Node.new("lengths")))


def test_the_diagram_shows_links_and_gaps():
    mouth = estuary()
    water, stream = lagoon(source=mouth, share=0.4), river()
    node = basin(
        mouth, water, stream, settings={stream.id: {"route": "bypass", "turbine_percent": 30.0}}
    )
    diagram = KIND.overview(Workspace(project(node)).inputs(node.id))
    names = {box.key: str(box.label) for box in diagram.boxes}
    assert {(names[a.source], names[a.target]) for a in diagram.arrows} == {
        ("Recruitment", "Estuary"),
        ("Estuary", "Lagoon"),
        ("Lagoon", "Sea"),
        ("River", "Turbines"),
        ("Turbines", "Sea"),
    }
    details = {str(box.label): str(box.detail) for box in diagram.boxes}
    assert details["Lagoon"] == "receives 40% of the glass eels"
    assert details["Turbines"] == "kill 30% of the silver eels"
    assert [str(b.label) for b in KIND.overview(KIND.inputs()).boxes if b.absent] == [
        "Estuary",
        "Habitats",
    ]


def test_a_run_can_be_cancelled():
    monitor = Monitor(lambda fraction, step: monitor.cancel())
    with pytest.raises(Cancelled):
        perform(KIND, KIND.inputs(tables=habitats(marsh())), monitor=monitor)


PERCENT, SOME = st.floats(0, 100), st.floats(0.01, 100)
ROWS = st.lists(
    st.fixed_dictionaries(
        {
            "bbest_kg": st.floats(1, 1e6),
            "b0_kg": st.floats(1, 1e6),
            "survival_percent": SOME,
            "fishing_percent": PERCENT,
            "turbine_percent": st.floats(0, 99),
            "year": st.none() | st.integers(1990, 2030),
        }
    ),
    min_size=1,
    max_size=3,
)


@given(ROWS, SOME, PERCENT)
def test_mortalities_and_losses_add_up(rows, settled, fished):
    tables = habitats(*(row | {"habitat": f"H{n}"} for n, row in enumerate(rows)))
    result = perform(
        KIND, KIND.inputs({"settled_percent": settled, "estuary_fishing_percent": fished}, tables)
    )
    survival = [settled * r["survival_percent"] * (100 - r["turbine_percent"]) / 1e6 for r in rows]
    bbest = [row["bbest_kg"] for row in rows]
    sum_f, sum_h, bcurrent = values(result, "sum_f", "sum_h", "bcurrent_kg")
    assert sum_f + sum_h == pytest.approx(np.average(-np.log(survival), weights=bbest), abs=1e-9)
    assert min(sum_f, sum_h) > -1e-9 and bcurrent == pytest.approx(np.dot(bbest, survival))
    assert sum(result.table("losses").cells("kg")[2:-1]) == pytest.approx(
        bcurrent, abs=1e-8 * sum(bbest)
    )


def any_value(parameter):
    draw = st.floats if parameter.kind == "number" else st.integers
    return st.just(parameter.default) | draw(parameter.minimum, parameter.maximum)


@settings(max_examples=30)
@given(
    st.fixed_dictionaries({p.name: any_value(p) for p in KIND.parameters if p.minimum is not None}),
    st.sampled_from(["run", "search"]),
)
def test_any_allowed_settings_give_a_result_or_a_refusal(chosen, task):
    try:
        result = perform(
            KIND, KIND.inputs(chosen | {"plans": 50}, habitats(marsh(year=2010))), task
        )
    except InputError as error:
        assert all(problem.parameter for problem in error.problems)
    else:
        assert values(result, "bcurrent_percent")[0] >= 0
