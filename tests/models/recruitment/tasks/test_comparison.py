import pytest

from eeldesk.models.checks import perform
from eeldesk.models.recruitment.kind import KIND
from tests.models.recruitment.simulate import lopsided


def test_each_side_is_the_model_that_its_settings_give():
    data, quick = lopsided(2, years=8), {"max_draws": 200, "forecast_years": 0}
    both = perform(KIND, data.inputs(allocation_noise=False, **quick), "comparison")
    for side, values in (("default", {}), ("paper", {"priors": "paper", "allocation_noise": True})):
        alone = perform(KIND, data.inputs(**values, **quick))
        for ours, theirs in ((f"{side}_t", "recruitment_t"), (f"{side}_beta", "beta")):
            wanted = alone.indicator(theirs).value
            assert both.indicator(ours).value == pytest.approx(wanted, rel=0.01)


def test_a_small_area_is_told_that_the_papers_model_does_not_suit_it():
    inputs = lopsided(2, years=8, first_t=2).inputs(max_draws=200)
    result = perform(KIND, inputs, "comparison")
    assert "does not suit" in str(result.answer)
    assert "a range set from your data" in " ".join(str(n.text) for n in result.notices)
