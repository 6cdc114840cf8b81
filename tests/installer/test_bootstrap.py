import shutil
import sys
from pathlib import Path

import pytest

from installer import bootstrap


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """A checkout in which commands are noted instead of run."""
    root = tmp_path / "dépôt"
    for name in ("pyproject.toml", "constraints.txt", "eeldesk/__init__.py"):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(bootstrap.ROOT / name, root / name)
    noted = []

    def call(command, cwd=None, **variables):
        noted.append([str(part) for part in command])
        if "venv" in command:
            shutil.rmtree(command[-1], ignore_errors=True)
            command[-1].mkdir()
            (command[-1] / "pyvenv.cfg").touch()
        return 0

    def succeeds(python, code):
        return code != "import pip" or (bootstrap.ROOT / ".venv").exists()

    monkeypatch.setattr(bootstrap, "ROOT", root)
    monkeypatch.setattr(bootstrap, "call", call)
    monkeypatch.setattr(bootstrap, "succeeds", succeeds)
    return noted


def installed(commands):
    return [each[each.index("--editable") + 1] for each in commands if "pip" in each]


def test_installs_once_and_again_only_for_a_new_extra_or_a_new_pin(commands):
    for extras in ((), (), ("dev",), (), ("dev",)):
        bootstrap.ensure_installed(*extras)
    assert installed(commands) == [".", ".[dev]"]
    (bootstrap.ROOT / "constraints.txt").write_text("numpy==2.0.0\n", encoding="utf-8")
    bootstrap.ensure_installed()
    assert installed(commands) == [".", ".[dev]", ".[dev]"]
    assert sum("venv" in each for each in commands) == 1
    assert all("constraints.txt" in each for each in commands if "pip" in each)


def test_a_moved_checkout_gets_a_new_environment(commands, monkeypatch):
    bootstrap.ensure_installed()
    monkeypatch.setattr(bootstrap, "ROOT", bootstrap.ROOT.rename(bootstrap.ROOT.with_name("new")))
    bootstrap.ensure_installed()
    assert sum("venv" in each for each in commands) == 2
    assert installed(commands) == [".", "."]


@pytest.mark.parametrize("recent", [False, True])
def test_pins_are_dropped_only_on_a_python_newer_than_they_know(commands, monkeypatch, recent):
    note = bootstrap.call
    monkeypatch.setattr(bootstrap, "NEWEST_PYTHON", (3, 0) if recent else (3, 99))
    monkeypatch.setattr(bootstrap, "call", lambda line: note(line) or "--constraint" in line)
    if recent:
        bootstrap.ensure_installed()
        assert "--constraint" not in commands[-1]
    else:
        for _attempt in range(2):  # a failure is not remembered as a success
            with pytest.raises(bootstrap.SetupError, match="could not be installed"):
                bootstrap.ensure_installed()
    assert len(installed(commands)) == 2


@pytest.fixture
def bare_linux(commands, monkeypatch):
    monkeypatch.setattr(bootstrap, "loads", lambda name: "EGL" not in name and "cursor" not in name)
    monkeypatch.setattr(bootstrap, "has_font", lambda: False)
    monkeypatch.setattr(shutil, "which", lambda name: name == "apt-get")


def test_root_gets_what_qt_lacks_installed(commands, bare_linux, monkeypatch):
    monkeypatch.setattr(bootstrap, "is_root", lambda: True)
    bootstrap.ensure_system(screen=False)
    assert commands[-1] == ["apt-get", "install", "-y", "fonts-dejavu-core", "libegl1"]


def test_anyone_else_gets_the_line_to_run(commands, bare_linux, monkeypatch):
    monkeypatch.setattr(bootstrap, "is_root", lambda: False)
    line = "sudo apt-get install -y fonts-dejavu-core libegl1 libxcb-cursor0"
    with pytest.raises(bootstrap.SetupError, match=line):
        bootstrap.ensure_system(screen=True)
    assert not commands


def test_one_failed_check_fails_the_whole_and_hides_no_other(commands, monkeypatch, capsys):
    bootstrap.ensure_installed("dev")
    note = bootstrap.call
    monkeypatch.setattr(bootstrap, "call", lambda line, **_: note(line) or "format" in line)
    assert bootstrap.main(["check"]) == 1
    assert "Failed: ruff format" in capsys.readouterr().err
    assert [Path(each[0]).stem for each in commands[-3:]] == ["mypy", "lint-imports", "python"]


@pytest.mark.parametrize(("failing", "status"), [("nothing", 0), ("format", 1), ("--exitfirst", 1)])
def test_ci_fails_with_a_check_or_a_test_and_runs_both(commands, monkeypatch, failing, status):
    note = bootstrap.call
    monkeypatch.setattr(bootstrap, "ensure_system", lambda screen: None)
    monkeypatch.setattr(bootstrap, "call", lambda line, *_, **__: note(line) or failing in line)
    assert bootstrap.main(["ci", "--exitfirst"]) == status
    assert installed(commands) == [".[dev]"]
    assert any("--exitfirst" in each for each in commands)
    assert any(Path(each[0]).stem == "mypy" for each in commands)


def test_an_old_python_is_told_so(commands, monkeypatch, capsys):
    monkeypatch.setattr(bootstrap, "OLDEST_PYTHON", (3, sys.version_info.minor + 1))
    assert bootstrap.main(["run"]) == 1
    assert "or later" in capsys.readouterr().err
    assert not commands
