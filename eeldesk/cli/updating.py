"""``update``: add and correct the rows of a project's tables from files."""

import json
from argparse import ArgumentParser, Namespace
from collections.abc import Collection
from graphlib import TopologicalSorter
from pathlib import Path

from eeldesk.cli import reading
from eeldesk.cli.commands import named_values
from eeldesk.cli.outputs import Outputs
from eeldesk.core.problems import InputError
from eeldesk.core.table import TableSpec
from eeldesk.core.text import _
from eeldesk.importing.updating import account
from eeldesk.importing.updating.changes import Decisions, Update
from eeldesk.project import storage
from eeldesk.project.document import Node
from eeldesk.scripting.names import node_named
from eeldesk.scripting.updating import require_own_table, require_ready

_MOST_LINES = 30


def add_flags(parser: ArgumentParser) -> None:
    parser.set_defaults(command=update, report=None, brief=False)
    add = parser.add_argument
    add("project", type=Path, metavar="PROJECT")
    add("model", metavar="MODEL", help=_("the model or basin that holds the tables"))
    add(
        "--table",
        action="append",
        required=True,
        metavar="NAME=FILE",
        help=_("update a table from a file"),
    )
    for flag, text in (
        ("--remove-absent", _("remove the rows that are not in the file")),
        ("--remove-surplus", _("remove only the eels that the file’s operations no longer have")),
        ("--overwrite-edits", _("replace the cells edited by hand with the file’s values")),
        ("--json", _("print the changes as JSON")),
    ):
        add(flag, action="store_true", help=text)
    add(
        "--overlap",
        choices=("correct", "add"),
        help=_("for rows that may be either corrections or additions"),
    )
    add("--save", type=Path, metavar="PROJECT", help=_("save the updated project"))
    reading.add_reading_flags(parser)


def update(options: Namespace) -> None:
    workspace, seen = storage.read(options.project)
    node = before = node_named(workspace.project, options.model, "MODEL")
    files = named_values(options.table, (spec.name for spec in node.described.tables), "--table")
    outputs, reader = Outputs(options, seen), reading.reader_of(options)
    decisions = Decisions(
        remove_absent=options.remove_absent,
        remove_surplus=options.remove_surplus,
        overwrite_edits=options.overwrite_edits,
        overlap=options.overlap,
    )
    updates: list[tuple[str, Update]] = []
    for spec in _in_order(node, files):
        require_own_table(node, spec, "{name}={value}")
        planned = reader.update(Path(files[spec.name]), spec, node.tables, decisions)
        require_ready(planned, "--remove-absent", "--overlap correct, --overlap add")
        node = node.with_tables(planned.tables) if planned.tables else node
        updates.append((files[spec.name], planned))
    is_changed = node is not before
    is_in_place = bool(options.save) and options.save.resolve() == options.project.resolve()
    is_saved = bool(options.save) and (is_changed or not is_in_place)
    if is_saved:
        updated = workspace.with_project(workspace.project.updated(node))
        if failures := outputs.write(updated, node):
            raise InputError(failures)
    if options.json:
        listed = [
            {"file": file, "tables": {c.spec.name: account.as_plain(c) for c in each.changes}}
            for file, each in updates
        ]
        print(json.dumps({"changed": is_changed, "saved": is_saved, "files": listed}))
        return
    for file, planned in updates:
        _print(file, planned)
    if is_changed and not is_saved:
        print(_("Nothing was saved. To keep these changes, give --save PROJECT."))


def _in_order(node: Node, names: Collection[str]) -> list[TableSpec]:
    """A table comes after those whose names it uses, such as operations after their reaches."""
    specs = {spec.name: spec for spec in node.described.tables if spec.name in names}
    used = {
        name: [c.refers_to[0] for c in spec.columns if c.refers_to and c.refers_to[0] != name]
        for name, spec in specs.items()
    }
    return [specs[name] for name in TopologicalSorter(used).static_order() if name in specs]


def _print(file: str, planned: Update) -> None:
    print(f"== {file}")
    for text in (*map(account.counts_of, planned.changes), *account.remarks(planned)):
        print(text)
    cells = [line for line in account.lines_of(planned) if not isinstance(line.at, int)]
    for line in cells[:_MOST_LINES]:
        fate, row, column, old, new, table = line.texts()
        print(f"  {table} | {row} | {column}: {old or '-'} -> {new or '-'} ({fate})")
    if len(cells) > _MOST_LINES:
        print("  " + _("--json lists all {n:,} cells.", n=len(cells)))
    if not planned.tables:
        print(account.NOTHING)
