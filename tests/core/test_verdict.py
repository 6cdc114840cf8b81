import numpy as np
import pytest

from eeldesk.core.verdict import chance, headline, judge, judge_habitat


def rows(central, meeting, draws=200):
    return [central, *[50] * meeting, *[30] * (draws - meeting)]


@pytest.mark.parametrize(
    ("percent", "state"),
    [
        (rows(50, 180), "met"),
        (rows(50, 179), "cannot_tell"),
        (rows(30, 21), "cannot_tell"),
        (rows(30, 20), "not_met"),
        (rows(30, 200), "cannot_tell"),
        ([50, *[50] * 170, *[np.nan] * 30], "cannot_tell"),
        ([40], "met"),
        ([39.99], "not_met"),
        ([np.nan], "none"),
    ],
)
def test_each_side_needs_the_probability_required(percent, state):
    assert judge(percent).state == state


@pytest.mark.parametrize("gap", ["unassessed", "unconfirmed"])
def test_what_is_left_out_bars_met_and_cannot_rescue(gap):
    verdicts = [judge(rows(c, n), **{gap: ["X"]}) for c, n in ((50, 200), (50, 100), (30, 0))]
    assert [verdict.state for verdict in verdicts] == ["none", "cannot_tell", "not_met"]
    assert "X" in str(verdicts[0].reason) and verdicts[0].probability_percent is None


@pytest.mark.parametrize("doubt", [{"unreliable": "Why"}, {"borrowed": ["Area"]}])
def test_a_doubt_bars_both_sides(doubt):
    assert {judge(rows(c, n), **doubt).state for c, n in ((50, 200), (30, 0))} == {"none"}


def test_no_probability_goes_beyond_its_draws():
    said = [str(chance(*each)) for each in ((100, 200), (0, 200), (100, 20), (89.9, 1000))]
    assert said == [">99%", "<1%", ">95%", "89%"]
    assert judge(rows(51, 20, 20), required_percent=99).state == "cannot_tell"
    assert judge([50] * 201).probability_percent is None


def test_a_habitats_page_says_not_met_or_leaves_it_to_the_basin():
    assert judge_habitat(rows(30, 0), True).state == "not_met"
    others = ((rows(30, 0), False), (rows(30, 10), True), (rows(50, 200), True))
    assert {judge_habitat(*each).state for each in others} == {"none"}


def test_a_headline_never_rounds_up_to_the_target():
    assert str(headline(judge([39.7]), 39.7, "2011")).startswith("Target not met: 39% ")
