"""The project and the report that a command writes, before it prints anything."""

import os
from argparse import Namespace
from pathlib import Path

from eeldesk.core.kind import RUN, SEARCH
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.text import T, _
from eeldesk.project import storage
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.reports import geopackage
from eeldesk.scripting.running import why_not_to_save, workbook_path, write_workbook
from eeldesk.system.files import FileError
from eeldesk.system.sharing import Seen


def _require_distinct(options: Namespace) -> None:
    """No output may replace a table that is read, or another output."""

    def files(flag: str) -> list[str]:
        return [item.partition("=")[2] for item in getattr(options, flag, ())]

    def real(path: Path | str) -> str:
        return os.path.normcase(os.path.realpath(path))

    annexes = getattr(options, "annex", ())
    taken = set(map(real, [*files("table"), *(annex for annex, _copy in annexes)]))
    copies = (copy for _annex, copy in annexes)
    layers = getattr(options, "geopackage", None)
    for path in filter(None, (options.save, options.report, layers, *files("export"), *copies)):
        if real(path) in taken:
            raise InputError(
                T("“{file}” is named twice, and would be replaced. Choose another name.", file=path)
            )
        taken.add(real(path))


class Outputs:
    """Made before the run, so that what is known to be in the way is said at once."""

    def __init__(self, options: Namespace, read: Seen | None = None) -> None:
        self._options, self._target = options, None
        _require_distinct(options)
        if options.report:
            workbook_path(options.report)
        self._layers: Path | None = getattr(options, "geopackage", None)
        if self._layers:
            geopackage.require_suffix(self._layers)
        if options.brief and not options.report:
            raise InputError(T("--brief needs --report OUT.xlsx."))
        if options.brief and options.task not in (RUN, SEARCH):
            raise InputError(T("Only the full report holds this task: leave out --brief."))
        if options.save:
            is_same = read and os.path.realpath(read.path) == os.path.realpath(options.save)
            self._target = read if is_same else Seen.now(options.save)
            self._require_free()

    def _require_free(self) -> None:
        assert self._target is not None
        if reason := why_not_to_save(self._target):
            raise FileError(f"{reason} " + _("It was not saved: give --save another name."))

    def write(self, workspace: Workspace, node: Node) -> list[Problem]:
        """Write all that can be, and return why the rest could not."""
        failures = []
        if (author := getattr(self._options, "prepared_by", None)) is not None:
            workspace = workspace.with_project(workspace.project.replace(prepared_by=author))
        for write in (self._save, self._report, self._geopackage):
            try:
                write(workspace, node)
            except (FileError, InputError) as error:
                failures.append(Problem(text=str(error)))
        return failures

    def _save(self, workspace: Workspace, _node: Node) -> None:
        if self._target:
            self._require_free()
            storage.save(workspace, self._options.save)

    def _report(self, workspace: Workspace, node: Node) -> None:
        if self._options.report:
            write_workbook(workspace, node, self._options.report, self._options.brief)

    def _geopackage(self, workspace: Workspace, node: Node) -> None:
        if self._layers:
            geopackage.write_geopackage(workspace, node, self._layers)
