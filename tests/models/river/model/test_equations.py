import inspect
import pkgutil
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from eeldesk.models.river.inputs.biology import central_life
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.model.life import LENGTHS_CM, SEXED
from eeldesk.models.river.model.network import Network, in_a_loop, passing
from eeldesk.models.river.model.removal import carle_strub
from tests.models.river import twin

LIFE = central_life(KIND.inputs().values)


def padded(rows):
    return np.array([[*row, *[np.nan] * (6 - len(row))] for row in rows], float)


def at(cm):
    return np.flatnonzero(SEXED & (cm == LENGTHS_CM))[0]


def test_removal_estimates_match_the_published_ones():
    catches = [
        (77, 50, 37),
        (38, 26, 12),
        (5, 7, 8),
        (72, 56, 46, 30, 24),
        (8, 23, 17, 8, 6),
        (100, 75, 240),
    ]
    assert carle_strub(padded(catches)).tolist() == [233, 91, 44, 298, 95, 19776]


@given(st.lists(st.lists(st.integers(0, 30), min_size=2, max_size=4), min_size=1, max_size=5))
def test_the_search_finds_the_smallest_estimate(rows):
    for row, found in zip(rows, carle_strub(padded(rows)), strict=True):
        assert found in (twin.carle_strub(row), twin.carle_strub(row, tie=True))


@pytest.mark.parametrize(
    ("cm", "females", "males", "grams"),
    [
        (35, 0.00269, 0.06758, 5.984),
        (40, 0.01567, 0.10519, 15.534),
        (50, 0.13333, 0.01767, 40.087),
        (60, 0.30775, 0.00024, 142.483),
        (80, 0.54992, 0, 608.764),
    ],
)
def test_silver_eels_from_one_yellow_eel(cm, females, males, grams):
    assert LIFE.silver_eels[0, :, at(cm)] == pytest.approx([females, males], abs=1e-5)
    assert 1000 * LIFE.silver_kg[0, at(cm)] == pytest.approx(grams, rel=1e-3)


@given(st.floats(0.8, 12), st.floats(0.02, 0.98), st.floats(0, 0.5), st.floats(0.85, 1.15))
def test_every_row_agrees_with_the_twin(growth, share, m, factor):
    life = replace(
        LIFE,
        female_growth_cm_year=np.array([growth]),
        female_share=np.array([share]),
        natural_mortality=np.array([m]),
        silvering_factor=np.full((1, 2), factor),
    )
    expected = twin.silver(LENGTHS_CM[SEXED], growth, share, m, factor=factor)[2]
    assert 1000 * life.silver_kg[0, SEXED] == pytest.approx(expected, rel=5e-3)


@pytest.mark.parametrize("growth", [1.2, 4.7])
@pytest.mark.parametrize("cm", [30, 42, 65])
def test_what_an_eel_becomes_over_its_life(cm, growth):
    life = replace(LIFE, female_growth_cm_year=np.array([growth]))
    by_sex = [twin.lifetime_grams(cm, sex, g) for sex, g in enumerate((growth, growth / 1.8))]
    expected = life.sexes(np.array([float(cm)]))[0, :, 0] @ by_sex
    assert 1000 * life.lifetime_kg[0, at(cm)] == pytest.approx(expected, rel=0.02)
    one = np.arange(len(LENGTHS_CM)) == at(cm)
    assert 1000 * life.silver_by_delay(one, 100).sum() == pytest.approx(expected, rel=1e-3)


def test_ten_dams_at_30_percent_leave_28_eels_of_1000():
    network = Network(np.arange(10) - 1, np.array([9]))
    assert round(1000 * network.to_the_sea(np.full(10, 0.7))[9]) == 28
    assert passing(*np.array([0.8, 0.5, 0.3, 0.05])) == pytest.approx(1 - 0.12 - 0.01)


@given(st.integers(0, 10_000))
def test_a_branching_network_conserves_its_eels(seed):
    rng = np.random.default_rng(seed)
    order = rng.permutation(12)
    below = np.empty(12, int)
    below[order] = [np.r_[order, -1][rng.integers(-1, n)] for n in range(12)]
    network, kg, passes = Network(below, rng.integers(-1, 12, 20)), rng.random(20), rng.random(12)
    assert in_a_loop(below) == []
    entering = network.entering(kg)
    arriving, walked = (
        network.arriving(entering, passes),
        twin.escapement(kg, network.first, below, passes),
    )
    assert arriving[-1] == pytest.approx(walked)
    assert arriving[-1] + arriving[:-1] @ (1 - passes) == pytest.approx(kg.sum())
    removed = np.where(np.arange(12) == 3, 1, passes)
    gain = twin.escapement(kg, network.first, below, removed) - walked
    assert network.saved(entering, passes, np.ones(12))[3] == pytest.approx(gain)


def test_only_the_dams_of_a_loop_are_in_it():
    assert in_a_loop(np.array([1, 2, 1, -1, 4, 0])) == [1, 2, 4]


@pytest.mark.parametrize("page", ["models/river.md", "fr/models/river.md"])
def test_each_equation_of_the_page_names_the_function_that_has_its_number(page):
    text = (Path(__file__).parents[4] / "docs" / page).read_text(encoding="utf-8")
    rows = re.findall(r"^\| (\d+) \|.*`(\w+)\.([\w.]+)` \|$", text, re.MULTILINE)
    assert len(rows) >= 28 and [int(row[0]) for row in rows] == list(range(1, len(rows) + 1))
    lettered = re.findall(r"^\| ([CS]\d) \|.*`(\w+)\.([\w.]+)` \|$", text, re.MULTILINE)
    assert len(lettered) == 11
    for number, module, name in rows + lettered:
        layer = "tasks" if module == "by_number" else "model"
        function = pkgutil.resolve_name(f"eeldesk.models.river.{layer}.{module}:{name}")
        assert re.match(rf"Equation {number}\b", inspect.getdoc(function))
