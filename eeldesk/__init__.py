"""EelDesk: assessment of European eel stocks. ``docs/python.md`` describes the public names."""

import importlib
from typing import Any

from eeldesk import cpp_runtime, moved

__version__ = "1.2.0"

moved.install()
cpp_runtime.provide()

#: The public names and their modules, which load on first use so that this import stays quick.
_PUBLIC = {
    "open_project": "scripting.interface",
    "read_table": "scripting.interface",
    "run": "scripting.interface",
    "write_report": "scripting.interface",
    "write_geopackage": "scripting.interface",
    "keep": "scripting.assessments",
    "kept": "scripting.assessments",
    "compare": "scripting.assessments",
    "KeptAssessment": "scripting.assessments",
    "Changes": "scripting.assessments",
    "Project": "scripting.interface",
    "Model": "scripting.interface",
    "Results": "scripting.interface",
    "InputError": "core.problems",
    "FileError": "system.files",
}
__all__ = list(_PUBLIC)


def __getattr__(name: str) -> Any:
    if name not in _PUBLIC:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_PUBLIC[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *_PUBLIC})
