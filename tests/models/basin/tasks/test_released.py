"""A program that drives a basin as version 1.1.0 allowed gets the figures of today's run."""

import pytest

from eeldesk.core.monitor import Monitor
from eeldesk.models.basin.outputs.notices import doubt
from eeldesk.models.basin.outputs.outlook import outlook
from eeldesk.models.basin.tasks.assembly import Basin
from eeldesk.models.basin.tasks.judging import borne_out, held, usual_bcurrent
from eeldesk.project.workspace import Workspace
from tests.models.basin import build


@pytest.mark.parametrize(("survival", "kg", "state"), [(50, 300, "not_met"), (90, 540, "met")])
def test_the_released_steps_give_the_escapement_and_the_verdict(survival, kg, state):
    tables = build.habitats(build.marsh(survival_percent=survival))
    node = build.basin(tables=tables, **build.EXACT, **build.ABSENT)
    inputs, monitor = Workspace(build.project(node)).inputs(node.id), Monitor()
    basin = Basin(inputs, 1)
    whole = basin.assess(monitor)[0]
    usual_kg = usual_bcurrent(basin, whole, monitor)
    assert usual_kg[0, 0] == pytest.approx(kg)
    verdict = borne_out(basin.judge, whole.recent, usual_kg, basin.target_percent)
    assert verdict.state == state == build.assessed(node).verdict.state
    assert not held(basin, whole, usual_kg) and doubt(basin) is None
    assert outlook(basin, whole, inputs, monitor).unchanged_kg[0, -1] == pytest.approx(kg)
    assert basin.at_recruitment(2).outcome((), basin.rows, monitor)[0][0, -1] == pytest.approx(
        2 * kg
    )
