"""A stored result that lacks what another model reads is set aside, and run again."""

import pytest

from eeldesk.core.inputs import Link
from eeldesk.project import engine, stored
from eeldesk.project.document import Node
from eeldesk.project.stored import StoredResult
from eeldesk.project.workspace import Workspace
from tests.models.recruitment.tasks.test_leave_out import one_zone
from tests.samples import lagoon, linked, one_lagoon, project_of


@pytest.fixture(autouse=True)
def forget_damage(monkeypatch):
    monkeypatch.setattr(stored, "_found_damaged", set())


def fed_by_recruitment():
    region = Node.new("recruitment").replace(id="region").with_tables(one_zone([1000]).tables)
    project = project_of(lagoon("Fed", link=Link(source="region"), values={"area_ha": 9200.0}))
    region = region.with_values({"max_draws": 200})
    return Workspace(project.replace(children=(region, *project.children)))


def without(workspace, node, key, **changes):
    old = workspace.stored(node)
    arrays, names = (
        {name: kept for name, kept in part.items() if name != key}
        for part in (old.result.arrays, old.result.names)
    )
    result = old.result.replace(arrays=arrays, names=names)
    new = StoredResult.of(result, node, old.task, old.fingerprint, old.seed, old.seconds)
    return workspace.with_result(new.replace(**changes))


@pytest.mark.parametrize(
    ("build", "source", "user"),
    [
        (linked, "estuary", "Fed"),
        (fed_by_recruitment, "region", "Fed"),
        (one_lagoon, "basin", "project"),
    ],
)
def test_it_is_run_again_for_the_model_that_reads_it(build, source, user):
    done = engine.run(build(), source)
    whole = done.result(source)
    for key in whole.arrays:
        lacking = without(done, source, key)
        assert lacking.without_damaged([source]).set_aside == 1, key
        assert "set aside" in str(lacking.stored(source).result.answer)
    stored._found_damaged.clear()
    mended = engine.run(lacking, user)
    assert mended.result(source) == whole
    assert mended.result(user) is not None


def test_a_result_of_an_earlier_version_may_hold_less_and_is_still_shown():
    done = engine.run(one_lagoon(), "basin")
    older = without(done, "basin", "losses", fingerprint="older").without_damaged(["basin"])
    assert older.set_aside == 0
    assert older.stored("basin").result.answer == done.result("basin").answer
