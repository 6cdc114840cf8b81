"""A damaged project gives a message or opens, and a damaged result never costs the inputs."""

import base64
import json
import tracemalloc
import zlib
from pathlib import Path

import pytest

from eeldesk.cli import main, printing
from eeldesk.project import engine, storage, stored
from eeldesk.scripting.plain import as_json
from eeldesk.system.files import FileError
from tests.fuzzing import damaged_bytes, damaged_json, rounds
from tests.samples import one_lagoon

SAMPLES = sorted((Path(__file__).parent / "samples").iterdir())


@pytest.fixture(scope="module")
def done():
    return engine.run(one_lagoon(), "project")


def with_body(content, node, packed):
    """The checksum is made to match."""
    body = base64.b64encode(packed)
    changed = {"body": body.decode(), "crc32": zlib.crc32(body)}
    results = [each | changed if each["node"] == node else each for each in content["results"]]
    return content | {"results": results}


def written(tmp_path, content):
    path = tmp_path / "damaged.eeldesk"
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return path


@pytest.mark.parametrize(
    "spoil", [{"crc32": 1}, {"made": "last week"}, {"seed": "x"}, {"colour": "red"}]
)
def test_a_result_with_a_bad_record_is_set_aside(done, tmp_path, spoil):
    content = json.loads(storage.encode(done))
    content["results"][0] |= spoil
    opened = storage.load(written(tmp_path, content))
    assert (opened.project, opened.set_aside, len(opened.results)) == (done.project, 1, 2)


@pytest.mark.parametrize(
    "packed",
    [
        b"not zlib",
        zlib.compress(b'{"answer": "cut short"}')[:-6],
        zlib.compress(b"{"),
        zlib.compress(b'{"answer": 3}'),
        zlib.compress(
            b'{"answer": "", "arrays": {"a": {"shape": [2], "dtype": "<f8", "data": ""}}}'
        ),
    ],
)
def test_a_result_damaged_behind_its_checksum_is_run_again(done, tmp_path, packed, capsys):
    path = written(tmp_path, with_body(json.loads(storage.encode(done)), "Lagoon", packed))
    again = engine.run(storage.load(path), "basin", "run")
    again = next(e for e in engine.run_steps(again, "basin", again=True) if hasattr(e, "body"))
    assert again.result == done.result(again.node)
    assert "set aside" in str(storage.load(path).stored("Lagoon").result.answer)
    assert storage.load(path).result("Lagoon") is None
    assert main(["run", str(path), "--save", str(path)]) == 0
    assert "1 stored result of “damaged.eeldesk” is damaged" in capsys.readouterr().err
    assert storage.load(path).result("Lagoon") == done.result("Lagoon")


def test_a_result_is_not_unpacked_beyond_the_limit(done, tmp_path, monkeypatch):
    monkeypatch.setattr(stored, "MOST_MB", 2)
    packed = zlib.compress(b'{"answer": "' + b"a" * 50_000_000 + b'"}')
    opened = storage.load(
        written(tmp_path, with_body(json.loads(storage.encode(done)), "Lagoon", packed))
    )
    tracemalloc.start()
    result, peak = opened.result("Lagoon"), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result is None
    assert peak < 10_000_000


def shown(path):
    """Whether it opens. If so, all that the tree and the forms ask of it must work."""
    try:
        workspace = storage.load(path)
    except FileError as error:
        assert path.name in str(error)
        return False
    for node in workspace.project.walk():
        words = [node.name, node.note, *(scenario.name for scenario in node.scenarios)]
        words += [problem.text for problem in workspace.problems(node.id)]
        assert all(len(str(each)) < 10_000 for each in words)
        assert workspace.state(node.id)
    storage.encode(workspace)
    return True


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_any_damage_to_the_inputs_gives_a_message_or_a_project(tmp_path, sample):
    content = json.loads(sample.read_bytes()) | {"results": []}
    data, pieces = json.dumps(content).encode(), [b'"', b"{", b"]", b",", b"\\ud800", b"NaN", b"9"]
    opened = []
    for rng in rounds(60):
        project, way = damaged_json(content["project"], rng)
        print(way)
        opened.append(shown(written(tmp_path, content | {"project": project})))
        opened.append(shown(written(tmp_path, damaged_bytes(data, rng, pieces))))
    assert set(opened) == {True, False}


def test_any_damage_to_a_result_leaves_it_readable_or_set_aside(done, tmp_path):
    content, kept = json.loads(storage.encode(done)), []
    whole = json.loads(done.result("basin").model_dump_json())
    for rng in rounds(60):
        body, way = damaged_json(whole, rng)
        print(way)
        packed = zlib.compress(json.dumps(body).encode(), 1)
        opened = storage.load(written(tmp_path, with_body(content, "basin", packed)))
        assert opened.project == done.project
        result = opened.stored("basin").result
        assert printing.as_text(result) is not None and as_json(result)
        kept.append(opened.is_current("basin"))
    assert set(kept) == {True, False}
