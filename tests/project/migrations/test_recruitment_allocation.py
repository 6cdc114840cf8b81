import json

import pytest

from eeldesk.models.recruitment.kind import KIND
from eeldesk.project import engine, storage
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.models.recruitment.simulate import simulate


def reopened(path, version, **values):
    node = Node.new("recruitment").with_tables(simulate(1, years=8).tables)
    node = node.with_values({"max_draws": 200, "leave_one_out": False} | values)
    content = json.loads(
        storage.encode(Workspace(Node(kind="project", name="P", children=(node,))))
    )
    path.write_text(json.dumps(content | {"format_version": version}))
    return storage.load(path), node.id


@pytest.mark.parametrize(
    ("version", "values", "noise", "note"),
    [
        (1, {}, False, "keeps that version’s model"),
        (1, {"allocation_noise": True}, True, "Version 1.0.0 calculated it differently"),
        (2, {}, None, None),
    ],
)
def test_a_saved_project_keeps_its_model_and_its_result_says_so(
    tmp_path, version, values, noise, note
):
    workspace, node = reopened(tmp_path / "p.eeldesk", version, **values)
    assert workspace.inputs(node).values["allocation_noise"] is noise
    notices = engine.run(workspace, node).result(node).notices
    notes = [
        str(n.text) for n in notices if n.level == "note" and n.parameter == "allocation_noise"
    ]
    assert [note in text for text in notes] == ([True] if note else [])


def test_scripts_still_switch_the_noise_on_and_off():
    parameter = KIND.parameter("allocation_noise")
    assert [parameter.parse(text) for text in ("false", "no", "true", "1", "")] == [
        False,
        False,
        True,
        True,
        None,
    ]
    assert Node.new("recruitment").with_values({"allocation_noise": False}).values
