import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from eeldesk.core.figures import Axis
from eeldesk.figures.flow import lay_out
from eeldesk.figures.marks import bar_edges, plot_of
from eeldesk.figures.scales import Scale
from eeldesk.figures.wording import wrap
from tests.reports import specimens, strategies


def labels(scale, low, high, most=6):
    return [text for _value, text in Scale(Axis(scale=scale), low, high).ticks(most)]


def days(iso):
    return float(np.datetime64(iso).astype(int))


def test_ticks_are_round_in_each_kind_of_axis():
    assert labels("linear", -0.01, 0.32) == ["0.0", "0.1", "0.2", "0.3"]
    assert labels("linear", 0, 6.4e-6) == ["0", "2e-6", "4e-6", "6e-6"]
    assert labels("year", 2007.6, 2009.4) == ["2008", "2009"]
    assert labels("log", 0.05, 2000) == ["0.1", "1", "10", "100", "1,000"]
    assert labels("date", days("1998-11-15"), days("1999-02-01"), 4) == [
        "Dec 1998",
        "Jan 1999",
        "Feb 1999",
    ]


@given(st.lists(st.floats(1e-9, 1e12), min_size=1), st.sampled_from(["linear", "log"]))
def test_a_scale_holds_its_values_and_has_distinct_ticks(values, kind):
    scale = Scale.over(Axis(scale=kind), values, 0.05)
    for each in (scale, scale.rounded(8)):
        assert (abs(each.share(values) - 0.5) <= 0.5 + 1e-6).all()
    texts = [text for _value, text in scale.ticks(6)]
    assert len(set(texts)) == len(texts) >= 2


def test_piled_bars_add_up_on_each_side_of_zero():
    males, females, lost = plot_of(specimens.PILED).marks
    assert females.end == pytest.approx(specimens.wave + specimens.wave[::-1], rel=1e-6)
    assert (females.start == males.end).all()
    assert (lost.start == 0).all()


def test_bars_stand_side_by_side_only_if_they_share_a_position():
    plot = plot_of(specimens.PILED.replace(stacked=False))
    edges = [bar_edges(mark, specimens.YEAR) for mark in plot.marks]
    assert edges[0][1] == pytest.approx(edges[1][0])
    assert edges[2][1][0] < edges[0][0][1]
    assert {mark.offset for mark in plot_of(specimens.WATERFALL).marks} == {0}


def test_the_area_of_a_bubble_is_in_proportion_to_its_size():
    plot = plot_of(next(figure for figure in specimens.ALL if figure.title == "Bubbles"))
    assert plot.diameters(plot.marks[1], 40) ** 2 == pytest.approx([1600, 400, 800])


@given(st.text("ab -\n", max_size=60), st.integers(1, 12))
def test_wrapping_keeps_every_letter_within_the_width(text, width):
    lines = wrap(text, width, len)
    assert all(len(line) <= width for line in lines)
    assert "".join("".join(lines).split()) == "".join(text.split())


def test_a_chain_runs_from_left_to_right():
    lefts = {b.box.key: b.left for b in lay_out(specimens.CHAIN, 1000, 14, len, 200).boxes}
    assert all(lefts[arrow.source] < lefts[arrow.target] for arrow in specimens.CHAIN.arrows)


@given(strategies.diagrams, st.integers(220, 1000))
def test_boxes_stay_on_the_page_and_apart(diagram, width):
    flow = lay_out(diagram, width, 14, lambda text: 7 * len(text), 200)
    assert {box.box.key for box in flow.boxes} == {box.key for box in diagram.boxes}
    for box in flow.boxes:
        assert 0 <= box.left <= width - box.width
        assert 0 <= box.top <= flow.height - box.height
    for a, b in itertools.combinations(flow.boxes, 2):
        assert (
            abs(a.left - b.left) >= a.width
            or a.top + a.height <= b.top
            or b.top + b.height <= a.top
        )
