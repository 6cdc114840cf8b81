"""``keep`` and ``compare``."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path

from eeldesk.cli import printing
from eeldesk.core.problems import InputError
from eeldesk.core.result import ResultTable
from eeldesk.core.text import T, _, format_number, with_unit
from eeldesk.project import storage
from eeldesk.project.changes import comparison, words
from eeldesk.project.kept.record import Kept
from eeldesk.project.workspace import Workspace
from eeldesk.reports.keeping import write_kept_report
from eeldesk.scripting import keeping, running
from eeldesk.scripting.names import node_named
from eeldesk.system.files import FileError
from eeldesk.system.sharing import Seen


def add_commands(add: Callable[..., ArgumentParser]) -> None:
    keeper = add("keep", help=_("archive the assessment in its project, or list those archived"))
    keeper.set_defaults(command=keep)
    keeper.add_argument("project", type=Path, metavar="PROJECT")
    action = keeper.add_mutually_exclusive_group(required=True)
    action.add_argument("--name", metavar="NAME", help=_("archive it under this name, and save"))
    action.add_argument("--list", action="store_true", help=_("list the archived assessments"))
    action.add_argument("--show", metavar="NAME", help=_("print an archived assessment"))
    keeper.add_argument("--report", type=Path, metavar="OUT.xlsx", help=_("write the report"))
    keeper.add_argument("--brief", action="store_true", help=_("make it the brief report"))

    comparer = add("compare", help=_("say what changed since an archived assessment, and why"))
    comparer.set_defaults(command=compare)
    comparer.add_argument("project", type=Path, metavar="PROJECT")
    comparer.add_argument(
        "--with", dest="kept", metavar="NAME", help=_("the archived assessment (default: the last)")
    )
    comparer.add_argument("--only", metavar="NAME", help=_("one model or basin, and what it uses"))
    comparer.add_argument(
        "--report", type=Path, metavar="OUT.xlsx", help=_("write the brief report")
    )
    for parser in (keeper, comparer):
        parser.add_argument("--json", action="store_true", help=_("print the results as JSON"))


def _read(options: Namespace) -> tuple[Workspace, Seen]:
    if options.report:
        running.workbook_path(options.report)
    workspace, seen = storage.read(options.project)
    for line in storage.about_damage(workspace, options.project):
        print(line, file=sys.stderr)
    return workspace, seen


def keep(options: Namespace) -> None:
    if options.brief and not options.report:
        raise InputError(T("--brief needs --report OUT.xlsx."))
    if options.list and options.report:
        raise InputError(T("--report needs --show NAME or --name NAME."))
    workspace, seen = _read(options)
    if options.list:
        if options.json:
            print(json.dumps({"kept": list(map(keeping.kept_as_json, workspace.kept))}))
        else:
            print(
                "\n".join(map(_title, workspace.kept))
                or _("No assessment is archived in this project.")
            )
        return
    if options.show is None:
        _require_free(seen)
        workspace = keeping.with_one_more(workspace, options.name, seen.path, printing.progress())
        _require_free(seen)
        storage.save(workspace, seen.path)
        kept = workspace.kept[-1]
    else:
        kept = keeping.kept_named(workspace, options.show, "--show")
    if options.report:
        write_kept_report(kept, options.report, options.brief)
    if options.json:
        print(json.dumps(keeping.kept_as_json(kept)))
        return
    print(_title(kept))
    for entry in kept.summary.entries if kept.summary else ():
        if entry.finding:
            print(f"\n== {entry.name}\n{entry.finding.answer}\n{entry.finding.caveat}".rstrip())


def _require_free(seen: Seen) -> None:
    if reason := running.why_not_to_save(seen):
        raise FileError(f"{reason} " + _("Nothing was archived."))


def _title(kept: Kept) -> str:
    fields = [kept.name]
    if summary := kept.summary:
        fields += [summary.made[:10], f"EelDesk {', '.join(summary.versions)}"]
    return "\t".join(fields + ([_("damaged")] if kept.is_damaged else []))


def compare(options: Namespace) -> None:
    workspace, _seen = _read(options)
    project, progress = workspace.project, printing.progress()
    kept = keeping.kept_named(workspace, options.kept, "--with")
    node = node_named(project, options.only, "--only") if options.only else project
    workspace, failures = running.run_task(workspace, project, "run", options.project)
    found = comparison.compare(workspace, kept, progress)
    if options.report:
        running.write_workbook(workspace.with_kept([kept]), node, options.report, brief=True)
    listed = [each for each in found.changes if node is project or each.node == node.id]
    if options.json:
        changes = {each.address: keeping.change_as_json(each, found) for each in listed}
        print(json.dumps({"kept": kept.name, "changes": changes}))
    else:
        for change in words.main_changes(found) if node is project else listed:
            print(f"\n== {change.name}\n{_as_text(change, found)}")
    if failures:
        raise InputError(failures)


def _as_text(change: comparison.Change, found: comparison.Comparison) -> str:
    lines = [*words.ends(change, found), *words.cautions(change)]
    if fall := words.Waterfall.of(change, found):
        lines += ["", _aligned(fall.steps_table()), "", words.ORDER, *fall.notes()]
        for cause, edits in fall.edits():
            lines += [cause, *(f"  {each}" for each in edits)]
        lines += ["", _aligned(fall.series_table())] if fall.years else []
    else:
        lines.append(words.why_no_waterfall(change))
    return "\n".join(map(str, lines))


def _aligned(table: ResultTable) -> str:
    columns = []
    for column in table.columns:
        is_number = column.kind == "number"
        cells = [with_unit(column.label, column.unit)]
        cells += [format_number(c, column.decimals) if is_number else str(c) for c in column.cells]
        width = max(map(len, cells))
        columns.append([cell.rjust(width) if is_number else cell.ljust(width) for cell in cells])
    return "\n".join("  " + "  ".join(row).rstrip() for row in zip(*columns, strict=True))
