"""A kept assessment outlives edits, damage and later versions of the program."""

import json
import shutil
from pathlib import Path

import pytest

from eeldesk.core.problems import InputError
from eeldesk.core.text import Text
from eeldesk.project import engine, storage
from eeldesk.project import workspace as workspace_module
from eeldesk.project.kept.freezing import as_opened, freeze, needs_a_run, reported_earlier
from eeldesk.system.language import set_language
from tests.project.assessments import basin, kept_once, project

SAMPLES = Path(__file__).parent / "samples"


def no_reports(_shown, part):
    return part.encode()


@pytest.fixture(scope="module")
def twice():
    once = kept_once()
    later = engine.run(once.with_project(project(basin(mean_years=1))), "project")
    return later.with_kept([*later.kept, freeze(later, "2023", no_reports)])


@pytest.fixture
def path(twice, tmp_path):
    storage.save(twice, tmp_path / "p.eeldesk")
    return tmp_path / "p.eeldesk"


def later_version(monkeypatch):
    for module in (storage, workspace_module):
        monkeypatch.setattr(module, "__version__", "9.0.0")


def test_a_later_program_and_format_leave_it_as_it_was(twice, path, monkeypatch):
    def to_next(content):
        content["project"]["name"] = "Migrated"
        return content

    later_version(monkeypatch)
    monkeypatch.setitem(storage.MIGRATIONS, storage.FORMAT_VERSION, to_next)
    monkeypatch.setattr(storage, "FORMAT_VERSION", storage.FORMAT_VERSION + 1)
    storage.save(storage.load(path), path)
    opened = storage.load(path)
    assert not opened.is_current("Basin")
    assert [each.parts for each in opened.kept] == [each.parts for each in twice.kept]
    assert storage.kept_inputs(opened.kept[0]).name == "Migrated"


def test_its_words_no_longer_pass_through_the_catalogue(french):
    kept = kept_once().kept[0]
    set_language("en")
    result = kept.results()["Basin"]["run"]
    assert not isinstance(result.answer, Text)
    assert "anguilles" in result.answer
    assert result.answer == kept.summary.finding("Basin").answer


def test_results_of_an_earlier_version_are_kept_only_with_their_own_inputs(path, monkeypatch):
    later_version(monkeypatch)
    opened = storage.load(path)
    storage.save(opened, path)
    opened = storage.load(path)
    summary = freeze(opened, "As reported", no_reports).summary
    assert summary.matches_inputs
    assert summary.finding("Basin").figure("bcurrent_percent").value == pytest.approx(15)
    storage.save(opened.with_project(project()), path)
    assert needs_a_run(storage.load(path))
    with pytest.raises(InputError, match="no result"):
        freeze(storage.load(path), "Edited", no_reports)


def test_the_results_of_a_released_file_are_kept_without_a_run():
    opened = storage.load(SAMPLES / "format-2.eeldesk")
    kept = freeze(opened, "2024", no_reports)
    assert (kept.summary.versions, kept.summary.matches_inputs) == (("1.1.0",), True)
    headlines = [entry.finding.headline for entry in kept.summary.entries if entry.finding]
    assert headlines[0] == "Cannot tell: 38% of pristine escapement in 2022–2024"
    assert len(kept.results()) == 2
    river = next(node for node in opened.project.walk() if node.kind == "river")
    edited = opened.with_project(opened.project.updated(river.replace(seed=2)))
    assert not reported_earlier(edited)
    assert as_opened(edited).project is opened.project
    assert as_opened(edited.with_kept([kept])) is None


def test_results_that_were_out_of_date_in_a_released_file_are_not_kept(tmp_path):
    content = json.loads((SAMPLES / "format-2.eeldesk").read_bytes())
    content["project"]["children"][-1]["children"][0]["tables"]["reaches"]["columns"]["area_ha"][
        0
    ] += 1
    (tmp_path / "p.eeldesk").write_text(json.dumps(content))
    assert needs_a_run(storage.load(tmp_path / "p.eeldesk"))


def spoil(path, junk):
    data = path.read_bytes()
    at = data.index(b'"inputs":{"body":"') + 40
    path.write_bytes(data[:at] + junk + data[at + 1 :])
    return data[at + 1 : at + 60]


@pytest.mark.parametrize("junk", [b"!", b'"', b"\xff", b"\0\0", b'","extra":"'])
def test_damage_is_told_and_saved_again(twice, path, junk):
    remains = spoil(path, junk)
    for _ in range(2):
        opened = storage.load(path)
        assert [(k.name, k.is_damaged) for k in opened.kept] == [("2022", True), ("2023", False)]
        assert "“2022” is damaged" in str(storage.about_damage(opened, path)[0])
        assert opened.project == twice.project
        storage.save(opened, path)
        assert remains in path.read_bytes()
        json.loads(path.read_bytes())


def test_damage_to_one_part_leaves_the_report(path):
    spoil(path, b"!")
    kept = storage.load(path).kept[0]
    assert kept.content("brief") == b"brief"
    with pytest.raises(InputError, match="damaged"):
        storage.kept_inputs(kept)


def test_a_file_cut_short_opens_and_says_so(path):
    data = path.read_bytes()
    for end in (len(data) - 50, data.rindex(b",\n")):
        path.write_bytes(data[:end])
        assert [each.is_damaged for each in storage.load(path).kept] == [False, True]


def test_the_backup_mends_it(twice, path):
    shutil.copy(path, storage.backup_path(path))
    spoil(path, b'"')
    opened = storage.load(path)
    assert [each.parts for each in opened.kept] == [each.parts for each in twice.kept]
    assert "from the backup" in str(storage.about_damage(opened, path)[0])
