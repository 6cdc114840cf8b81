"""The project file: one UTF-8 JSON document with a format version."""

import contextlib
import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Literal

from pydantic import ValidationError

from eeldesk import __version__
from eeldesk.core.record import Record
from eeldesk.core.text import TN, Label, T, _
from eeldesk.models import registry
from eeldesk.project.document import Node
from eeldesk.project.kept import lines
from eeldesk.project.kept.record import Kept
from eeldesk.project.migrations import states, to_format_2, to_format_3
from eeldesk.project.stored import StoredResult
from eeldesk.project.workspace import Saved, Workspace
from eeldesk.system.files import FileError, read_patiently, write_safely
from eeldesk.system.sharing import Seen

SUFFIX = ".eeldesk"
FORMAT_VERSION = 3

#: For each earlier format version, the function that turns its JSON into the next version's.
MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {1: to_format_2, 2: to_format_3}


class _File(Record):
    format: Literal["eeldesk"]
    format_version: int
    program_version: str
    project: Node
    results: tuple[StoredResult, ...] = ()
    #: The node and task of each result that belongs to these inputs. A later version cannot work
    #: this out, and needs it to keep the results as they were reported.
    up_to_date: tuple[tuple[str, str], ...] | None = None
    #: True if the list rests on an earlier file that had none.
    up_to_date_assumed: bool = False


def encode(workspace: Workspace) -> bytes:
    results, saved = workspace.results, workspace.saved
    carried = [(each.node, each.task) for each in results if workspace.is_as_saved(each)]
    current = [
        (each.node, each.task) for each in results if workspace.is_current(each.node, each.task)
    ]
    file = _File(
        format="eeldesk",
        format_version=FORMAT_VERSION,
        program_version=__version__,
        project=workspace.project,
        results=tuple(results),
        up_to_date=(*carried, *current) if results else None,
        up_to_date_assumed=bool(carried and saved and not saved.is_checked),
    )
    unsaid = {"up_to_date", "up_to_date_assumed"} if not results else None
    return lines.appended(file.model_dump_json(exclude=unsaid).encode(), workspace.kept) + b"\n"


def backup_path(path: Path) -> Path:
    return path.with_name(path.name + ".bak")


def save(workspace: Workspace, path: Path) -> bytes:
    """Save, keeping the previous version as a backup, and return what was written.

    Raises `FileError`, with nothing lost.
    """
    data = encode(workspace)
    previous = _good_content(path)
    write_safely(path, data)
    if previous is not None and previous != data:
        with contextlib.suppress(FileError):  # The save succeeded, and the older backup is intact.
            write_safely(backup_path(path), previous)
    return data


def _good_content(path: Path) -> bytes | None:
    """What is at ``path``, unless it is so damaged that the older backup is worth more."""
    content = read_patiently(path)
    try:
        json.loads(content or b"")
    except (ValueError, RecursionError):
        return None
    return content


def load(path: Path) -> Workspace:
    """Read a project, never changing the file. Raises `FileError`."""
    return read(path)[0]


def read(path: Path) -> tuple[Workspace, Seen]:
    """The same, with what tells later whether someone else has changed the file."""
    data = read_patiently(path)
    if data is None:
        raise FileError(_("“{file}” does not exist.", file=path))
    try:
        return _mended(_decode(data, path), path), Seen.of(path, data)
    except ValidationError as error:
        first = error.errors()[0]
        raise _damaged(path, f"{'.'.join(map(str, first['loc']))}: {first['msg']}") from error
    except (ValueError, RecursionError) as error:
        raise _damaged(path, str(error)) from error


def _mended(workspace: Workspace, path: Path) -> Workspace:
    """A kept assessment never changes, so the backup's copy may stand in for a damaged one."""
    if damaged := {each.id for each in workspace.kept if each.is_damaged}:
        with contextlib.suppress(FileError, ValueError, RecursionError):
            spare = lines.parted(read_patiently(backup_path(path)) or b"")[1]
            whole = {each.id: each for each in spare if each.id in damaged and not each.is_damaged}
            workspace.restored = tuple(each.name for each in workspace.kept if each.id in whole)
            workspace.kept = tuple(
                whole[each.id].replace(name=each.name) if each.id in whole else each
                for each in workspace.kept
            )
    return workspace


def kept_inputs(kept: Kept) -> Node:
    """Its project, migrated from the format in which it was kept. Raises `InputError`."""
    try:
        return _decode(kept.content("inputs"), Path(kept.name)).project
    except (FileError, ValueError, RecursionError) as error:
        raise kept.damage() from error


def _decode(data: bytes, path: Path) -> Workspace:
    content, kept = lines.parted(data)
    if not isinstance(content, dict) or content.get("format") != "eeldesk":
        raise FileError(_("“{file}” is not an EelDesk project.", file=path))
    version = content.get("format_version")
    if type(version) is not int or version < 1:
        raise ValueError("format_version")
    if version > FORMAT_VERSION:
        raise FileError(
            _(
                "“{file}” was saved by a newer EelDesk (version {program}, file format {found}; "
                "this one reads up to format {known}). Update EelDesk to open it. "
                "The file was not changed.",
                file=path,
                program=content.get("program_version", "?"),
                found=version,
                known=FORMAT_VERSION,
            )
        )
    results = content.pop("results", [])
    if version == 2:
        content["up_to_date"] = states.up_to_date(content, results)
    try:
        for step in range(version, FORMAT_VERSION):
            content = MIGRATIONS[step](content)
    except (AttributeError, LookupError, TypeError) as error:
        raise ValueError(f"project: {error!r}") from error
    file = _File.model_validate(content)
    project = file.project
    if fault := next(_inconsistencies(project), None):
        raise ValueError(fault)
    results = results if isinstance(results, list) else [results]
    sound = [stored for each in results if (stored := _stored(each))]
    workspace = Workspace(project, sound, kept, _saved(file, sound))
    workspace.set_aside = len(results) - len(sound)
    return workspace


def _saved(file: _File, results: list[StoredResult]) -> Saved | None:
    listed = file.up_to_date
    earlier = tuple(
        stored
        for stored in results
        if stored.program_version != __version__
        and (listed is None or (stored.node, stored.task) in listed)
    )
    is_checked = listed is not None and not file.up_to_date_assumed
    return Saved(Workspace(file.project), earlier, is_checked) if earlier else None


def _stored(content: Any) -> StoredResult | None:
    try:
        return StoredResult.model_validate(content)
    except ValueError:
        return None


def about_set_aside(workspace: Workspace, path: Path) -> Label:
    return TN(
        "{n} stored result of “{file}” is damaged, and was set aside. The inputs are whole: "
        "running them gives it again.",
        "{n} stored results of “{file}” are damaged, and were set aside. The inputs are whole: "
        "running them gives them again.",
        workspace.set_aside,
        file=path.name,
    )


def about_damage(workspace: Workspace, path: Path) -> list[Label]:
    """All that the user must be told of a file that was just read."""
    said = [about_set_aside(workspace, path)] if workspace.set_aside else []
    return said + about_damaged_kept(workspace)


def about_damaged_kept(workspace: Workspace) -> list[Label]:
    said: list[Label] = [
        T(
            "The archived assessment “{name}” was damaged in the file, and was taken whole from "
            "the backup. Save the project to mend the file.",
            name=name,
        )
        for name in workspace.restored
    ]
    return said + [
        T(
            "The archived assessment “{name}” is damaged. What is left of it stays in the project. "
            "An earlier copy of the file may hold it whole.",
            name=each.name,
        )
        for each in workspace.kept
        if each.is_damaged
    ]


def _inconsistencies(project: Node) -> Iterator[str]:
    seen: set[str] = set()
    if project.kind != registry.PROJECT:
        yield f"kind {project.kind}"
    for node in project.walk():
        if node.kind not in registry.NAMES or node.id in seen:
            yield f"{node.name}: {node.kind} {node.id}"
        seen.add(node.id)
        kind = node.described
        unknown = set(node.values) - {parameter.name for parameter in kind.parameters}
        unknown |= set(node.tables) - {table.name for table in kind.tables}
        for spec in kind.tables:
            if spec.name in node.tables:
                unknown |= set(node.tables[spec.name].columns) - {c.name for c in spec.columns}
        allowed = {each.name for each in registry.kinds_within(node.kind)}
        unknown |= {child.kind for child in node.children} - allowed
        if unknown:
            yield f"{node.name}: {', '.join(sorted(unknown))}"


def _damaged(path: Path, detail: str) -> FileError:
    message = _(
        "“{file}” is damaged and cannot be opened ({detail}). The file was not changed.",
        file=path,
        detail=detail[:200],
    )
    if backup_path(path).exists():
        message += " " + _("The save before it is in “{file}”.", file=backup_path(path).name)
    return FileError(message)
