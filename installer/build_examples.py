"""Write ``projects/NAME.eeldesk`` from ``installer/examples/NAME.py``.

    python -m installer.build_examples [NAME]...

Examples are stored without results, and with fixed ids so that a rebuild changes nothing by itself.
"""

import importlib
import pkgutil
import sys

from eeldesk.project import storage
from eeldesk.project.workspace import Workspace
from eeldesk.system.folders import bundled
from installer import examples


def names() -> list[str]:
    return [m.name for m in pkgutil.iter_modules(examples.__path__) if not m.name.startswith("_")]


def content(name: str) -> bytes:
    project = importlib.import_module(f"installer.examples.{name}").build()
    data = storage.encode(Workspace(project))
    ids = [each.id for node in project.walk() for each in (node, *node.scenarios)]
    for number, made in enumerate(dict.fromkeys(ids)):
        data = (
            data.replace(f'"{made}'.encode(), f'"e{number:011}'.encode()) if _random(made) else data
        )
    return data


def _random(identifier: str) -> bool:
    return len(identifier) == 12 and set(identifier) <= set("0123456789abcdef")


if __name__ == "__main__":
    for wanted in sys.argv[1:] or names():
        bundled("projects", wanted + storage.SUFFIX).write_bytes(content(wanted))
