import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from eeldesk.project import engine, storage
from eeldesk.system.files import FileError
from tests.samples import edited, one_lagoon

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "Étang d’Or, été.eeldesk"
    storage.save(engine.run(one_lagoon(), "project"), path)
    return path


def test_a_project_reopens_equal_with_its_results_up_to_date(saved):
    done, reopened = engine.run(one_lagoon(), "project"), storage.load(saved)
    assert reopened.project == done.project
    for node in done.project.walk():
        assert reopened.result(node.id) == done.result(node.id) is not None


def test_there_is_a_sample_of_every_format_version():
    versions = {json.loads(path.read_bytes())["format_version"] for path in SAMPLES.iterdir()}
    assert versions == set(range(1, storage.FORMAT_VERSION + 1))


def contains(whole, part):
    if isinstance(part, dict):
        return all(key in whole and contains(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(contains, whole, part))
    return whole == part


@pytest.mark.parametrize(("version", "results"), [(1, 6), (2, 3), (3, 3)])
def test_the_sample_of_each_format_opens_whole(version, results):
    """A sample is never rewritten: it stands for the files that users have saved."""
    path = SAMPLES / f"format-{version}.eeldesk"
    written, workspace = json.loads(path.read_bytes()), storage.load(path)
    assert contains(json.loads(storage.encode(workspace))["project"], written["project"])
    assert len(workspace.results) == len(written["results"]) >= results
    assert all(str(stored.result.answer) for stored in workspace.results)
    assert not any(stored.known_damaged for stored in workspace.results)
    assert [workspace.problems(node.id) for node in workspace.project.walk()] == [()] * len(
        list(workspace.project.walk())
    )


def test_an_older_format_goes_through_its_migrations(saved, monkeypatch):
    def rename(content):
        return content | {"project": content["project"] | {"name": "migrated"}}

    monkeypatch.setattr(storage, "FORMAT_VERSION", 4)
    monkeypatch.setitem(storage.MIGRATIONS, 3, rename)
    assert storage.load(saved).project.name == "migrated"


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: b"", "damaged"),
        (lambda data: b"PK\x03\x04\xff\xfe", "damaged"),
        (lambda data: b"[" * 100_000, "damaged"),
        (lambda data: b"[1, 2]", "not an EelDesk project"),
        (
            lambda data: data.replace(b'"format_version":3', b'"format_version":7'),
            "newer.*format 7",
        ),
        (lambda data: data.replace(b'"demography"', b'"otter"'), "damaged.*otter"),
        (lambda data: data.replace(b'"nets":[120', b'"nets":[0,120'), "damaged.*length"),
        (lambda data: data.replace(b'"nets":', b'"rods":'), "damaged.*rods"),
    ],
)
def test_a_bad_file_is_refused_by_name_and_left_untouched(saved, spoil, message):
    saved.write_bytes(spoiled := spoil(saved.read_bytes()))
    with pytest.raises(FileError, match=message) as caught:
        storage.load(saved)
    assert saved.name in str(caught.value)
    assert saved.read_bytes() == spoiled
    assert list(saved.parent.iterdir()) == [saved]


def test_a_file_saved_again_by_notepad_opens(saved):
    expected = storage.load(saved).project
    text = json.dumps(json.loads(saved.read_bytes()), indent=1).replace("\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16"):
        saved.write_bytes(text.encode(encoding))
        assert storage.load(saved).project == expected


def test_the_previous_save_is_kept_and_a_damaged_file_does_not_replace_it(saved):
    first = saved.read_bytes()
    storage.save(edited(one_lagoon(), "Lagoon", area_ha=5.0), saved)
    assert storage.backup_path(saved).read_bytes() == first
    saved.write_bytes(b"{")
    storage.save(one_lagoon(), saved)
    assert storage.backup_path(saved).read_bytes() == first


def test_a_file_that_cannot_be_read_is_not_replaced_without_a_backup(saved, monkeypatch):
    before, real, refusals = saved.read_bytes(), Path.read_bytes, iter(range(7))

    def read_bytes(path):
        if next(refusals, None) is not None:
            raise PermissionError(errno.EACCES, "in use")
        return real(path)

    monkeypatch.setattr(Path, "read_bytes", read_bytes)
    with pytest.raises(FileError, match="could not be read"):
        storage.save(one_lagoon(), saved)
    assert real(saved) == before
    storage.save(one_lagoon(), saved)  # Two refusals are left, and are waited out.
    assert real(storage.backup_path(saved)) == before


def test_a_full_disk_leaves_the_last_good_file(saved, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = saved.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FileError, match="disk is full"):
        storage.save(one_lagoon(), saved)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]


SAVE_AGAIN = """
import os, signal, sys
from pathlib import Path
from eeldesk.project import storage
from eeldesk.system.files import FileError
path = Path(sys.argv[1])
workspace = storage.load(path)
workspace = workspace.with_project(workspace.project.replace(name="second"))
{sabotage}
try:
    storage.save(workspace, path)
except FileError as error:
    sys.exit(ascii(error))
"""

KILL = """
calls, real = [], os.{function}
def die(*arguments):
    calls.append(1)
    if len(calls) == {call}:
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
    return real(*arguments)
os.{function} = die
"""


def save_again(path, sabotage):
    script = SAVE_AGAIN.format(sabotage=sabotage)
    return subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX limit on the size of files")
def test_space_that_runs_out_halfway_through_the_write(saved):
    before = saved.read_bytes()
    limit = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({len(before) // 2},) * 2)"
    assert "disk is full" in save_again(saved, limit).stderr
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]


@pytest.mark.parametrize(
    ("function", "call", "name"),
    [("fsync", 1, "Project"), ("replace", 1, "Project"), ("fsync", 2, "second")],
)
def test_a_process_killed_during_a_save_leaves_a_file_that_opens(saved, function, call, name):
    done = save_again(saved, KILL.format(function=function, call=call))
    assert done.returncode != 0
    assert done.stderr == ""
    assert storage.load(saved).project.name == name


def test_the_sample_of_format_3_keeps_its_assessment_its_map_and_its_live_link():
    workspace = storage.load(SAMPLES / "format-3.eeldesk")
    assert [kept.name for kept in workspace.kept] == ["2024"]
    by_kind = {node.kind: node for node in workspace.project.walk()}
    assert len(by_kind["river"].tables["network"]) > 10
    assert len(workspace.tables(by_kind["lengths"].id)["lengths"]) > 100
