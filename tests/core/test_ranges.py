import pytest

from eeldesk.core.habitat.uncertainty import factor_range, margin_range
from eeldesk.core.parameters import Parameter
from eeldesk.core.ranges import Range
from eeldesk.core.text import T
from eeldesk.models import registry

SHARE = Parameter(name="share", label=T("Loss"), help=T("Loss"), default=20, unit="%", maximum=100)


@pytest.mark.parametrize(
    ("parameter", "value", "ends"),
    [
        (factor_range("r", SHARE, 2), 20, (10, 40)),
        (factor_range("r", SHARE, 2), None, (50, 200)),
        (factor_range("r", SHARE, 2, spread="survival"), 64, (41, 80)),
        (factor_range("r", SHARE, 2, spread="deaths"), 36, (20, 59)),
        (factor_range("r", SHARE, 2, spread="deaths"), 0, (50, 200)),
        (margin_range("r", SHARE, 2), 20, (18, 22)),
    ],
)
def test_the_ends_match_their_closed_forms_and_give_back_the_width(parameter, value, ends):
    around = Range.among(parameter, [SHARE], {"share": value})
    assert around.ends(2) == ends
    assert [around.width(ends[0], True), around.width(ends[1], False)] == pytest.approx(
        [2, 2], 0.01
    )


@pytest.mark.parametrize(
    ("parameter", "width", "words"),
    [
        (factor_range("r", T("Landings"), 2), 1.5, "from 33% less to 50% more"),
        (factor_range("r", T("Landings"), 2), 1, "taken as exact"),
        (
            factor_range("r", SHARE, 2, spread="deaths"),
            2,
            "a mortality from 50% lower to 100% higher",
        ),
        (margin_range("r", T("Trend"), 2), 0.5, "give or take 0.5"),
    ],
)
def test_a_range_with_no_single_value_is_said_as_less_and_more(parameter, width, words):
    assert str(Range(parameter).words(width)) == words


@pytest.mark.parametrize(("end", "why"), [(21, "must contain 20"), (0, "widest"), (-1, "widest")])
def test_an_impossible_end_is_refused_with_the_reason(end, why):
    with pytest.raises(ValueError, match=why):
        Range.among(factor_range("r", SHARE, 2), [SHARE], {}).width(end, is_low=True)


@pytest.mark.parametrize("name", ["basin", "river", "demography", "estuary", "lengths"])
def test_every_model_edits_its_ranges_as_two_ends(name):
    ranges = [p for p in registry.kind(name).parameters if "range" in p.name]
    assert ranges and all(p.spread for p in ranges)


def test_a_share_and_its_range_are_shown_and_entered_as_percentages():
    share = Parameter(
        name="share",
        label=T("Share"),
        help=T("Share"),
        default=0.5,
        minimum=0,
        maximum=1,
        as_percent=True,
    )
    assert (share.show(0.07), share.as_typed(0.6)) == ("7%", "60%")
    assert [share.parse(text) for text in ("7%", "7 %", "0.07")] == [0.07] * 3
    for text, fault in (("60", "Add the percent sign: 60%"), ("120%", "the most is 100")):
        with pytest.raises(ValueError, match=fault):
            share.parse(text)
    margin = margin_range("share_range", share, 0.3)
    around = Range.among(margin, (share, margin), {})
    assert (around.ends(0.3), around.unit) == ((20, 80), "%")
    assert around.width(40, is_low=True) == 0.1
