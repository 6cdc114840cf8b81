"""The target is called out of reach only with the probability required."""

import pytest

from eeldesk.core.text import english
from tests.models.basin.build import ABSENT, assessed, basin, habitats, marsh


@pytest.mark.parametrize("task", ["run", "search"])
@pytest.mark.parametrize(("bbest_kg", "is_sure"), [(380, False), (150, True)])
def test_a_bbest_just_under_the_target_does_not_put_it_out_of_reach(task, bbest_kg, is_sure):
    result = assessed(basin(tables=habitats(marsh(bbest_kg=bbest_kg)), draws=100, **ABSENT), task)
    assert ("would not be enough" in english(result.answer)) == is_sure
    assert is_sure or "out of reach" not in english(result.headline)
