import pytest

from eeldesk.project import storage
from eeldesk.project.examples import examples
from installer import build_examples


def test_every_example_has_its_builder():
    assert sorted(example.path.stem for example in examples()) == sorted(build_examples.names())


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.path.stem)
def test_an_example_is_ready_to_run_and_says_where_its_tables_come_from(example):
    workspace = storage.load(example.path)
    assert str(example.note)
    for node in workspace.project.walk():
        assert workspace.state(node.id) == "ready"
        for table in node.tables.values():
            assert table.origin.standing in ("published", "illustrative", "simulated")
            assert str(table.origin.note)
