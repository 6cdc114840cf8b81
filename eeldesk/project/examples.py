"""The example projects that are shipped with the program."""

from dataclasses import dataclass
from pathlib import Path

from eeldesk.core.record import Record
from eeldesk.core.text import Label
from eeldesk.project import storage
from eeldesk.system.folders import bundled


@dataclass(frozen=True)
class Example:
    path: Path
    name: Label
    note: Label


class _Title(Record, extra="ignore"):
    name: Label
    note: Label


class _Cover(Record, extra="ignore"):
    project: _Title


def examples() -> list[Example]:
    """Only the titles are read, which keeps the welcome page quick."""
    paths = sorted(bundled("projects").glob("*" + storage.SUFFIX))
    titles = [_Cover.model_validate_json(path.read_bytes()).project for path in paths]
    return [Example(path, t.name, t.note) for path, t in zip(paths, titles, strict=True)]
