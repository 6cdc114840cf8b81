"""What the generic window, importer and report count on in every kind of model."""

import subprocess
import sys

import pytest

from eeldesk.core.kind import RUN
from eeldesk.models import checks, registry

pytestmark = pytest.mark.parametrize("name", registry.NAMES)


def test_names_are_unique_and_the_first_task_is_run(name):
    kind = registry.kind(name)
    assert (kind.name, kind.tasks[0].name) == (name, RUN)
    for items in (kind.parameters, kind.tables, kind.measures, kind.tasks):
        assert len({item.name for item in items}) == len(items)


def test_defaults_and_presets_are_valid_and_explained(name):
    kind = registry.kind(name)
    for parameter in (*kind.parameters, *(p for m in kind.measures for p in m.parameters)):
        # No default means that the user must give the value.
        assert parameter.default is None or not parameter.fault(parameter.default), parameter.name
        assert str(parameter.help), parameter.name
    for preset in kind.presets:
        for key, value in preset.values.items():
            assert kind.parameter(key).fault(value) is None, key


def test_a_new_model_says_what_it_lacks_and_draws_its_previews(name):
    kind = registry.kind(name)
    assert checks.obstacles(kind, kind.inputs())
    for group in kind.groups:
        assert group.preview is None or str(group.preview(kind.inputs()).title)


def test_describing_loads_nothing_heavy(name):
    code = (
        "import sys; from eeldesk.cli import main;"
        f"main(['describe', '{name}']);"
        "heavy = {'numba', 'scipy', 'pandas', 'nutpie', 'PySide6'};"
        "print(*heavy & set(sys.modules), file=sys.stderr)"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, encoding="utf-8", check=True
    )
    assert done.stderr.split() == []
    assert all(parameter.name in done.stdout for parameter in registry.kind(name).parameters)
