"""``run``, ``quick`` and ``read``."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path

from eeldesk.cli import printing, reading
from eeldesk.cli.outputs import Outputs
from eeldesk.core.fitting import FitChoice
from eeldesk.core.kind import RUN, ModelKind
from eeldesk.core.parameters import Parameter, Value, Values, parse_number
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Result
from eeldesk.core.table import Table
from eeldesk.core.text import T
from eeldesk.models import registry
from eeldesk.project import engine, storage
from eeldesk.project.document import SEED, Node
from eeldesk.project.workspace import Workspace
from eeldesk.scripting.names import address, known, node_named, table_named
from eeldesk.scripting.plain import as_json
from eeldesk.scripting.running import run_task, workbook_path
from eeldesk.system.files import FileError


def run(options: Namespace) -> None:
    workspace, seen = storage.read(options.project)
    project = workspace.project
    node = node_named(project, options.only, "--only") if options.only else project
    outputs = Outputs(options, seen)
    for said in storage.about_damaged_kept(workspace):
        print(said, file=sys.stderr)
    workspace = workspace.without_damaged(each.id for each in node.walk())
    if workspace.set_aside:
        print(storage.about_set_aside(workspace, options.project), file=sys.stderr)
    known(options.task, (task.name for task in node.described.tasks), "--task")
    failures: list[Problem] = []
    # The brief report sets a search beside the assessment, so it needs both.
    for task in dict.fromkeys([RUN if options.brief else options.task, options.task]):
        workspace, failed = run_task(workspace, node, task, options.project, printing.progress())
        failures += failed
    results = {
        address(project, each): (each, result)
        for each in node.walk()
        if (result := workspace.result(each.id, options.task if each is node else "run"))
    }
    failures += outputs.write(workspace, node)
    if result := workspace.result(node.id, options.task):
        try:
            # Their modules are slow to import, so they are loaded only when asked for.
            if options.export:
                _export(result, options.export)
            if annexes := getattr(options, "annex", ()):
                _fill_annexes(result, annexes)
        except (InputError, FileError) as error:
            failures.append(Problem(text=str(error)))
    for name, (_node, result) in results.items():
        printing.print_notices(result, f"{name}: ")
        if not options.json:
            print(f"\n== {name}\n{printing.as_text(result)}")
    if options.json:
        listed = {a: {"kind": n.kind, **as_json(r)} for a, (n, r) in results.items()}
        print(json.dumps({"results": listed}))
    if failures:
        raise InputError(failures)


def _export(result: Result, items: list[str]) -> None:
    from eeldesk.reports.export import write_export

    offered = [table.name for table in result.tables if table.export_sheet]
    for name, file in named_values(items, offered, "--export").items():
        write_export(result.table(name), workbook_path(Path(file)))


def _fill_annexes(result: Result, pairs: Sequence[Sequence[Path]]) -> None:
    from eeldesk.reports.ices.filling import fill_annex

    for annex, copy in pairs:
        for sentence in fill_annex(result, annex, workbook_path(copy)).sentences:
            print(f"{copy.name}: {sentence}", file=sys.stderr)


def quick(options: Namespace) -> None:
    kind = registry.kind(options.kind)
    known(options.task, (task.name for task in kind.tasks), "--task")
    values = _values(kind, options.set)
    reader = reading.FlagReader(options, reads_all=True)
    tables = _tables(kind, values, options, reader)
    node = Node.new(kind.name).with_values(values).with_tables(tables)
    node = node.replace(seed=_parsed(SEED, options.seed, "--seed"))
    if options.fit:
        node = node.replace(fit=_fit_choices(node, options.task, options.fit))
    outputs, holder = Outputs(options), node
    while holder.described.parent:
        holder = Node.new(holder.described.parent).replace(children=(holder,))
    try:
        workspace = engine.run(Workspace(holder), node.id, options.task, printing.progress())
    except InputError as error:
        raise InputError(map(reader.in_its_file, error.problems)) from error
    result = workspace.result(node.id, options.task)
    assert result is not None
    failures = outputs.write(workspace, node)
    printing.print_notices(result)
    print(json.dumps(as_json(result)) if options.json else printing.as_text(result))
    if failures:
        raise InputError(failures)


def read(options: Namespace) -> None:
    spec = table_named(options.target, "--as")
    reading.write_csv(reading.read_table_file(options.file, spec, {}, options), spec, sys.stdout)


def named_values(items: list[str], names: Iterable[str], flag: str) -> dict[str, str]:
    allowed, pairs = list(names), dict[str, str]()
    for item in items:
        name, equals, value = item.partition("=")
        if not equals:
            raise InputError(T("{flag} {text}: write NAME=VALUE.", flag=flag, text=item))
        if name.strip() in pairs:
            raise InputError(T("{flag} {text} is given twice.", flag=flag, text=name))
        pairs[known(name.strip(), allowed, flag)] = value
    return pairs


def _parsed(parameter: Parameter, text: str, flag: str) -> Value:
    try:
        return parameter.parse(text)
    except ValueError as error:
        raise InputError(T("{name}: {value}", name=flag, value=str(error))) from error


def _values(kind: ModelKind, items: list[str]) -> dict[str, Value]:
    texts = named_values(items, (parameter.name for parameter in kind.parameters), "--set")
    return {n: _parsed(kind.parameter(n), text, f"--set {n}") for n, text in texts.items()}


def _tables(
    kind: ModelKind, values: dict[str, Value], options: Namespace, reader: reading.FlagReader
) -> dict[str, Table]:
    files = named_values(options.table, (spec.name for spec in kind.tables), "--table")
    settings, tables = Values.of(kind.parameters, values), dict[str, Table]()
    for spec in kind.tables:
        if spec.name not in files:
            continue
        if spec.shown_if and not settings.meets(spec.shown_if):
            setting = f"--set {spec.shown_if[0]}={spec.shown_if[1][0]}"
            raise InputError(T("The table “{name}” needs {flag}.", name=spec.name, flag=setting))
        path = Path(files[spec.name])
        # One sheet may fill two tables, unless the other has a file of its own.
        pair = spec.joint.tables if spec.joint else ()
        is_alone = all(Path(files.get(each.name, path)) == path for each in pair)
        if spec.name not in tables and is_alone:
            tables |= reader.read_all(path, spec, tables)
        elif spec.name not in tables:
            tables[spec.name] = reader.read(path, spec, tables)
    reader.report_idle_flags()
    return tables


def _fit_choices(node: Node, task: str, items: list[str]) -> dict[str, FitChoice]:
    kind = node.described
    offered = [item.name for item in kind.task(task).offered(kind.inputs(node.values, node.tables))]
    choices = dict.fromkeys(offered, FitChoice(ticked=False))
    for item in items:
        name, _equals, bounds = item.partition("=")
        try:
            low, high = map(parse_number, bounds.split(":")) if bounds else (None, None)
        except ValueError as error:
            raise InputError(T("--fit {text}: write NAME or NAME=LOW:HIGH.", text=item)) from error
        choices[known(name, offered, "--fit")] = FitChoice(ticked=True, low=low, high=high)
    return choices
