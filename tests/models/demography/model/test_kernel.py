import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.table import Table
from eeldesk.models.demography.inputs.water_body import WaterBody
from eeldesk.models.demography.model.kernel import MASS, NUMBER
from eeldesk.models.demography.tasks.uncertain import UncertainWater
from tests.models.demography import twin
from tests.models.demography.cases import NETS, as_array, inputs, measure, twin_of


def simulate(given_inputs, *measures):
    """From an empty water body, as the twin starts."""
    water = WaterBody(given_inputs)
    setting = water.setting(measures)
    for yearly in (setting.wild_kg, setting.schedule.stocked_kg, setting.schedule.saturated):
        yearly[: water.lead_years] = 0
    return water.simulate(setting, lens=water.stock_lens())


def series(*values, first=2000):
    return Table.of(year=range(first, first + len(values)), value=values)


def test_the_camargue_run_matches_the_twin_which_pools_no_cohorts():
    tallies, expected = simulate(inputs()).tallies, twin_of(inputs())
    found = {"stock": tallies.stock, "catch0": tallies.catch[:, 0], "left": tallies.left}
    for what, array in found.items():
        np.testing.assert_allclose(array, as_array(expected, what, 204), rtol=2e-3, atol=1e-9)


SETTINGS = st.fixed_dictionaries(
    {
        "growth_classes": st.integers(1, 4),
        "growth_sd": st.floats(0, 0.5),
        "area_ha": st.floats(500, 20000),
        "temperature_c": st.floats(5, 25),
        "density": st.sampled_from(["low", "medium", "high"]),
        "natural_mortality_1g": st.floats(0, 3),
        "differentiation_age_months": st.floats(1, 30),
        "settlement_month": st.integers(1, 12).map(str),
        "silvering_months": st.sets(st.integers(1, 12).map(str), min_size=1).map(sorted).map(tuple),
        "longest_wait_months": st.integers(1, 30),
        "gate_slope": st.floats(0.1, 30),
        "male_silvering_max": st.floats(0.05, 1),
        "sexes_part_by": st.sampled_from(["age", "length"]),
        "male_mortality_factor": st.floats(0.5, 2),
        "female_mortality_factor": st.floats(0.5, 2),
    }
)
GATES = st.lists(st.floats(0, 6), min_size=12, max_size=12)


@given(SETTINGS, st.lists(st.floats(0, 50), min_size=3, max_size=5), GATES)
def test_two_gears_and_dated_measures_match_the_twin(values, index, gates):
    built = inputs(
        values,
        recruitment=series(*index),
        gates=Table.of(month=range(1, 13), gates=gates),
        effort=Table.of(
            month=[*range(1, 13)] * 2, gear=["fyke"] * 12 + ["weir"] * 12, nets=NETS + [10] * 12
        ),
        gears=Table.of(gear=["weir"], mesh_mm=[9], yellow_efficiency=[0.5], silver_efficiency=[20]),
    )
    tallies = simulate(
        built,
        measure("mesh", 2002, mesh_mm=12, gear="fyke"),
        measure("minimum_size", 2001, length_mm=280, gear="weir"),
        measure("effort", 2002, change=-25, stage="silver"),
        measure("closure", days="06-01..06-10", stage="yellow", gear="fyke"),
    ).tallies

    def fyke(m):
        nets, late = NETS[m % 12], m >= 24
        return nets * (2 / 3 if m % 12 == 5 else 1), nets * (0.75 if late else 1), 12 if late else 6

    def weir(m):
        return 5, 150 if m >= 24 else 200, 9, 280 if m >= 12 else 0

    recruits_ha = [value * 7.76e6 / values["area_ha"] for value in index]
    expected = twin.simulate(built.values, recruits_ha, [fyke, weir], lambda m: gates[m % 12])
    found = {"stock": tallies.stock, "left": tallies.left}
    found |= {f"catch{gear}": tallies.catch[:, gear] for gear in range(2)}
    for what, array in found.items():
        np.testing.assert_allclose(
            array, as_array(expected, what, len(array)), rtol=1e-5, atol=1e-4
        )


MEASURES = st.lists(
    st.one_of(
        st.builds(measure, st.just(kind), st.none() | st.integers(1995, 2030), **{name: values})
        for kind, name, values in (
            ("effort", "change", st.floats(-100, 1000)),
            ("mesh", "mesh_mm", st.floats(1, 30)),
            ("minimum_size", "length_mm", st.floats(0, 700)),
            ("gates", "gates", st.none() | st.floats(0, 5)),
            ("turbines", "mortality", st.floats(0, 100)),
            ("stocking", "kg", st.floats(0, 1e4)),
            ("recruitment", "level", st.none() | st.floats(0, 300)),
        )
    ),
    max_size=5,
)


@given(SETTINGS, st.lists(st.floats(0, 200), min_size=1, max_size=30), GATES, MEASURES)
def test_every_eel_that_settled_is_caught_dead_gone_or_still_there(values, index, gates, measures):
    built = inputs(
        values, recruitment=series(*index), gates=Table.of(month=range(1, 13), gates=gates)
    )
    simulation = simulate(built, *measures)
    stock, catch, left, died, seen = simulation.tallies
    lost = catch[..., NUMBER].sum() + died.sum() + left[..., NUMBER].sum()
    assert lost + stock[-1, :, NUMBER].sum() == pytest.approx(
        simulation.settlers_ha.sum(), rel=1e-9
    )
    assert min(array.min() for array in (stock, left, died)) >= 0
    assert (simulation.escaped <= left).all()
    np.testing.assert_allclose(seen.sum(axis=2), stock, rtol=1e-9, atol=1e-12)


def test_fishing_alone_depletes_a_cohort_exponentially():
    values = {"natural_mortality_1g": 0, "mesh_mm": 0.5, "q_silver": 6.38e-6, "warm_up_years": 0}
    simulation = simulate(
        inputs(
            values | {"longest_wait_months": 60},
            recruitment=series(1, 0, 0),
            effort=Table.of(month=range(1, 13), nets=[184] * 12),
            gates=Table.of(month=range(1, 13), gates=[0] * 12),
        )
    )
    recruits_ha = 7.76e6 / 9200
    settled = 0.86 * recruits_ha / (1 + 2.05e-3 * recruits_ha)
    expected = settled * math.exp(-6.38e-6 * 184 * 30.5 * 33)
    assert simulation.tallies.stock[-1, :, NUMBER].sum() == pytest.approx(expected, rel=1e-6)


def test_silver_eels_behind_shut_gates_die_in_their_twenty_fourth_month():
    shut = Table.of(month=range(1, 13), gates=[0] * 12)
    built = inputs({"warm_up_years": 0}, recruitment=series(1, 0, 0, 0, 0), gates=shut)
    tallies = simulate(built).tallies
    first_silver = np.flatnonzero(tallies.stock[:, 3:, MASS].sum(axis=1))[0]
    assert first_silver == 21  # October of the second year, at 18 months
    assert np.flatnonzero(tallies.died[:, 1])[0] == first_silver + 23
    assert not tallies.left.any()


@settings(max_examples=15)
@given(SETTINGS, st.lists(st.floats(0, 200), min_size=1, max_size=12), GATES, MEASURES)
def test_the_yearly_kernel_gives_each_draw_what_the_monthly_one_does(
    values, index, gates, measures
):
    built = inputs(
        values | {"turbine_mortality": 20.0, "growth_range": 1.0, "silvering_range": 1.0},
        recruitment=series(*index),
        gates=Table.of(month=range(1, 13), gates=gates),
        draws=Table.of(draw=range(11), gate_threshold=[2.73, *np.linspace(0, 5, 10)]),
    )
    water, sampler = WaterBody(built), Sampler(3)
    uncertain, rows = UncertainWater(built, water, sampler), sampler.rows
    # The second plan resumes from the past that the first one left.
    for plan in ([measure("effort", 2012)], [measure("gates", 2013)], measures):
        setting = water.setting(plan, 2020)
        escapement_kg, catch_kg = uncertain.yearly(setting, rows)
        for row, wild_kg in enumerate(uncertain.delivered_kg(rows, 2020)):
            drawn = uncertain.variants(rows).row(row)
            expected = water.simulate(setting, drawn, None, wild_kg).escapement_kg_ha
            found = escapement_kg[row] / drawn["area_ha"]
            np.testing.assert_allclose(found, expected, rtol=1e-6, atol=1e-6)
        caught = water.simulate(setting).tallies.catch[..., MASS].reshape(-1, 12, 5).sum(axis=1)
        expected = np.c_[caught[:, :3].sum(axis=1), caught[:, 3:].sum(axis=1)]
        found = catch_kg[:, 0] / values["area_ha"]
        np.testing.assert_allclose(found, expected, rtol=1e-6, atol=1e-6)


def test_the_water_body_starts_as_the_twin_ends_after_many_like_years():
    values = {"growth_classes": 2, "temperature_c": 20}
    gates = [0] * 10 + [3, 2.7]
    built = inputs(values, recruitment=series(2), gates=Table.of(month=range(1, 13), gates=gates))
    water = WaterBody(built)
    tallies = water.simulate(water.setting()).tallies
    expected = twin.simulate(
        built.values,
        [2 * 7.76e6 / 9200] * 25,
        [lambda m: (NETS[m % 12], NETS[m % 12], 6, 0)],
        lambda m: gates[m % 12],
    )
    for what, array in (("stock", tallies.stock), ("left", tallies.left)):
        np.testing.assert_allclose(array, as_array(expected, what, 300)[-12:], rtol=1e-3, atol=1e-9)
