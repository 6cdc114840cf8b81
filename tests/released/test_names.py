"""What the released versions offered to other programs: module paths, names and arguments."""

import importlib
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent
NAMES = [line.split() for line in (HERE / "names.txt").read_text().splitlines()]


def test_every_module_path_still_imports():
    paths = (HERE / "modules.txt").read_text().split()
    assert len(paths) > 300
    for path in paths:
        assert inspect.ismodule(importlib.import_module(path))


@pytest.mark.parametrize("line", NAMES, ids=lambda line: ".".join(line[:2]))
def test_a_released_name_takes_its_arguments_in_their_order_and_needs_no_other(line):
    module, name, *arguments = line
    found = getattr(importlib.import_module(module), name)
    if not arguments or arguments == ["data"]:
        return
    now = list(inspect.signature(found).parameters.values())
    assert set(arguments) <= {each.name for each in now}
    by_position = [each.name for each in now if each.kind is each.POSITIONAL_OR_KEYWORD]
    assert by_position[: len(arguments)] == [a for a in arguments if a in by_position]
    added = [each for each in now if each.name not in arguments]
    optional = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    assert all(each.default is not each.empty or each.kind in optional for each in added)


def test_a_script_written_for_the_old_paths_runs_in_a_fresh_python():
    code = """
import eeldesk.core.lengths.model
from eeldesk.core import registry
from eeldesk.core.lengths.kind import KIND
from eeldesk.tables import reader

assert KIND is registry.kind("lengths") and reader.read and eeldesk.core.lengths.model.Biology
"""
    subprocess.run([sys.executable, "-c", code], check=True, cwd=HERE.parents[1])
