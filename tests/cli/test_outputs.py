"""Files are written first, nobody's save is replaced, and the exit status tells the truth."""

import errno
import os
import platform
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from eeldesk.cli import commands, main
from eeldesk.project import engine, storage
from tests.samples import edited, one_lagoon


@pytest.fixture
def path(tmp_path):
    storage.save(one_lagoon(), tmp_path / "shared.eeldesk")
    return tmp_path / "shared.eeldesk"


def started(*arguments, **streams):
    command = [sys.executable, "-m", "eeldesk.cli", *map(str, arguments)]
    return subprocess.run(command, cwd=Path(__file__).parents[2], timeout=600, **streams)


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


def test_a_closed_pipe_costs_neither_the_report_nor_the_save(path, closed_pipe):
    report = path.with_name("report.xlsx")
    arguments = ("run", path, "--json", "--report", report, "--save", path)
    assert started(*arguments, stdout=closed_pipe, stderr=closed_pipe).returncode == 0
    assert report.stat().st_size > 10_000
    assert storage.load(path).state("project") == "done"


@pytest.mark.parametrize(("arguments", "status"), [(["--version"], 0), (["run", "absent"], 2)])
def test_a_short_output_into_a_closed_pipe_keeps_its_status(closed_pipe, arguments, status):
    assert started(*arguments, stdout=closed_pipe, stderr=closed_pipe).returncode == status


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_output_lost_to_a_full_disk_is_a_failure():
    with open("/dev/full", "w") as full:
        done = started("describe", "lengths", stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 1
    assert b"could not be written" in done.stderr


def test_an_invalid_argument_elsewhere_is_no_success(path, monkeypatch):
    def fail(*_arguments):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(engine, "run_steps", fail)
    with pytest.raises(OSError, match="Invalid argument"):
        main(["run", str(path)])


def test_a_save_made_during_the_run_is_kept_and_the_report_is_written(path, monkeypatch, capsys):
    real, report = engine.run_steps, path.with_name("report.xlsx")

    def overtaken(*arguments):
        storage.save(edited(one_lagoon(), "Lagoon", area_ha=999.0), path)
        return real(*arguments)

    monkeypatch.setattr(commands.engine, "run_steps", overtaken)
    assert main(["run", str(path), "--save", str(path), "--report", str(report)]) == 2
    assert "changed by someone else" in capsys.readouterr().err
    assert storage.load(path).project.find("Lagoon").values["area_ha"] == 999
    assert report.exists()


def test_a_marker_counts_if_it_is_another_computers_and_not_if_a_crash_left_it(path, capsys):
    marker, arguments = Path(f"{path}.lock"), ["run", str(path), "--save", str(path)]
    marker.write_text("4242\neeldesk\nPC-ANNEXE\n")
    assert main(arguments) == 2
    assert "PC-ANNEXE" in capsys.readouterr().err
    marker.write_text(f"99999999\neeldesk\n{platform.node()}\n")
    assert main(arguments) == 0


def test_the_report_is_the_full_one_unless_brief_is_asked(path, capsys):
    report = path.with_name("report.xlsx")
    for flags, is_full in (([], True), (["--brief"], False)):
        assert main(["run", str(path), "--save", str(path), "--report", str(report), *flags]) == 0
        assert ("Parameters" in openpyxl.load_workbook(report).sheetnames) == is_full
    assert main(["run", str(path), "--brief"]) == 2
    assert "--brief needs --report" in capsys.readouterr().err


@pytest.mark.parametrize(
    "arguments",
    [
        "quick lengths --table lengths=data.xlsx --report ./data.xlsx",
        "quick lengths --table lengths=data.xlsx --save data.xlsx",
        "run shared.eeldesk --save data.xlsx --report data.xlsx",
        "run shared.eeldesk --report data.xlsx --export ices_annex_10=data.xlsx",
    ],
)
def test_an_output_replaces_neither_a_table_nor_another_output(
    path, monkeypatch, capsys, arguments
):
    monkeypatch.chdir(path.parent)
    Path("data.xlsx").write_text("length_cm\n31\n42\n")
    assert main(arguments.split()) == 2
    assert "is named twice" in capsys.readouterr().err
    assert Path("data.xlsx").read_text() == "length_cm\n31\n42\n"
