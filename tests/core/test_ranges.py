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


@pytest.mark.parametrize(("end", "why"), [(21, "must contain 20"), (0, "widest"), (-1, "widest")])
def test_an_impossible_end_is_refused_with_the_reason(end, why):
    with pytest.raises(ValueError, match=why):
        Range.among(factor_range("r", SHARE, 2), [SHARE], {}).width(end, is_low=True)


@pytest.mark.parametrize("name", ["basin", "river", "demography", "estuary", "lengths"])
def test_every_model_edits_its_ranges_as_two_ends(name):
    ranges = [p for p in registry.kind(name).parameters if "range" in p.name]
    assert ranges and all(p.spread for p in ranges)
