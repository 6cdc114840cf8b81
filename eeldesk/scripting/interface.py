"""The names that ``import eeldesk`` offers."""

import os
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from eeldesk.core.kind import RUN
from eeldesk.core.parameters import Parameter, Value, Values
from eeldesk.core.problems import InputError
from eeldesk.core.result import Result
from eeldesk.core.table import Origin, Table, TableSpec
from eeldesk.core.text import T, _
from eeldesk.importing.reading import Request
from eeldesk.importing.updating import account
from eeldesk.importing.updating.changes import Decisions, Overlap
from eeldesk.importing.updating.files import for_update, update_with
from eeldesk.project import storage
from eeldesk.project.document import SEED, Node
from eeldesk.project.workspace import Workspace
from eeldesk.reports import geopackage
from eeldesk.scripting import frames, names, running, updating
from eeldesk.scripting.keywords import KeywordReader
from eeldesk.scripting.plain import as_json
from eeldesk.system.files import FileError
from eeldesk.system.sharing import Seen

FilePath = str | os.PathLike[str]


@dataclass(frozen=True, eq=False)
class Results:
    """What a task gave, under the names of the command line's JSON."""

    answer: str
    headline: str = field(repr=False)
    verdict: dict[str, Any] | None
    mortality_verdict: dict[str, Any] | None
    reliable: bool
    warnings: list[str] = field(repr=False)
    #: A row for each indicator, by name.
    indicators: pd.DataFrame = field(repr=False)
    #: A row for each parameter that was fitted, by name.
    estimates: pd.DataFrame = field(repr=False)
    tables: dict[str, pd.DataFrame] = field(repr=False)


class Project:
    """An open project. Its file changes only when it is saved."""

    def __init__(self, workspace: Workspace, file: Seen) -> None:
        self._workspace, self._file = workspace, file

    @property
    def models(self) -> list[str]:
        """The addresses of its basins and models, such as "Loire/Estuary"."""
        root = self._workspace.project
        return [names.address(root, node) for node in root.walk() if node is not root]

    @property
    def prepared_by(self) -> str:
        """Who signs its reports."""
        return self._workspace.project.prepared_by

    @prepared_by.setter
    def prepared_by(self, name: str) -> None:
        project = self._workspace.project.replace(prepared_by=str(name))
        self._workspace = self._workspace.with_project(project)

    def __iter__(self) -> Iterator[str]:
        return iter(self.models)

    def __contains__(self, name: str) -> bool:
        try:
            self[name]
        except InputError:
            return False
        return True

    def __getitem__(self, name: str) -> "Model":
        return Model(self, names.node_named(self._workspace.project, name, "model").id)

    def save(self, path: FilePath | None = None) -> None:
        """Save inputs and results to ``path``, or else where it was last read or saved."""
        target = self._file
        if path is not None and os.path.realpath(path) != os.path.realpath(target.path):
            # A slip of the name must not put a project in place of a report or a file of data.
            if Path(path).suffix.lower() != storage.SUFFIX:
                raise InputError(T("The project’s name must end in .eeldesk: {file}", file=path))
            target = Seen.now(Path(path).absolute())
        if reason := running.why_not_to_save(target):
            raise FileError(f"{reason} " + _("It was not saved: give it another name."))
        self._file = Seen.of(target.path, storage.save(self._workspace, target.path))


class Model:
    """A basin or a model of a project, with its inputs as they now stand."""

    def __init__(self, project: Project, node_id: str) -> None:
        self._project, self._id = project, node_id

    def __repr__(self) -> str:
        return f"<eeldesk.Model {self._node.kind}: {self._node.name}>"

    @property
    def _node(self) -> Node:
        return self._project._workspace.project.find(self._id)

    def _replace(self, node: Node) -> None:
        workspace = self._project._workspace
        self._project._workspace = workspace.with_project(workspace.project.updated(node))

    def _spec(self, name: str) -> TableSpec:
        specs = {spec.name: spec for spec in self._node.described.tables}
        return specs[names.known(name, specs, "table")]

    def _task(self, name: str) -> str:
        return names.known(name, (task.name for task in self._node.described.tasks), "task")

    @property
    def parameters(self) -> dict[str, Value]:
        """A copy of every value, defaults and ``seed`` included."""
        declared = self._node.described.parameters
        values = Values.of(declared, self._node.values)
        return {p.name: _signed(p, values[p.name]) for p in declared} | {"seed": self._node.seed}

    def set(self, **values: Any) -> None:
        """Change parameters. If one is refused, none is changed."""
        declared = {p.name: p for p in (*self._node.described.parameters, SEED)}
        checked = {
            name: _checked(declared[names.known(name, declared, "parameter")], value)
            for name, value in values.items()
        }
        seed = checked.pop("seed", self._node.seed)
        self._replace(self._node.with_values(checked).replace(seed=seed))

    def table(self, name: str) -> pd.DataFrame:
        """A copy of an input table."""
        tables = self._project._workspace.tables(self._id)
        return frames.input_frame(tables.get(name, Table()), self._spec(name))

    def set_table(self, name: str, data: FilePath | pd.DataFrame, **answers: Any) -> None:
        """Replace an input table with a frame, or with a file read as `read_table` reads it."""
        node, spec = self._node, self._spec(name)
        values = Values.of(node.described.parameters, node.values)
        if spec.shown_if and not values.meets(spec.shown_if):
            setting = f"set({spec.shown_if[0]}={spec.shown_if[1][0]!r})"
            raise InputError(T("The table “{name}” needs {flag}.", name=name, flag=setting))
        if not isinstance(data, pd.DataFrame):
            tables = KeywordReader(answers).read_all(Path(data), spec, node.tables)
        elif answers:
            raise InputError(
                T(
                    "A DataFrame is taken as it is. Answers to import questions apply only to a "
                    "file."
                )
            )
        else:
            tables = {name: frames.table_from(data, spec, node.tables)}
        self._replace(node.with_tables(tables))

    def update_table(
        self,
        name: str,
        data: FilePath | pd.DataFrame,
        *,
        remove_absent: bool = False,
        remove_surplus: bool = False,
        overwrite_edits: bool = False,
        overlap: Overlap | None = None,
        dry_run: bool = False,
        **answers: Any,
    ) -> dict[str, dict[str, Any]]:
        """Add and correct rows from a file or a frame, and say what changed in each table."""
        node, spec = self._node, self._spec(name)
        updating.require_own_table(node, spec, "set({name}={value!r})")
        if overlap is not None:
            names.known(overlap, ("correct", "add"), "overlap")
        decisions = Decisions(
            remove_absent=remove_absent,
            remove_surplus=remove_surplus,
            overwrite_edits=overwrite_edits,
            overlap=overlap,
        )
        if not isinstance(data, pd.DataFrame):
            update = KeywordReader(answers).update(Path(data), spec, node.tables, decisions)
        elif answers:
            raise InputError(
                T(
                    "A DataFrame is taken as it is. Answers to import questions apply only to a "
                    "file."
                )
            )
        else:
            related = for_update(Request(spec=spec, related=node.tables)).related
            read = frames.table_from(data, spec, {n: t for n, t in related.items() if n != name})
            origin = Origin(standing=read.origin.standing, note=T("a Python script"))
            read = read.model_copy(update={"origin": origin})
            update = update_with(spec, node.tables, read, False, decisions)
        updating.require_ready(update, "remove_absent=True", 'overlap="correct", overlap="add"')
        if update.tables and not dry_run:
            self._replace(node.with_tables(update.tables))
        return {each.spec.name: account.as_plain(each) for each in update.changes}

    def results(self, task: str = RUN) -> Results | None:
        """The stored results, or None if there are none or they are out of date."""
        result = self._project._workspace.result(self._id, self._task(task))
        return None if result is None else _results(result)


def open_project(path: FilePath) -> Project:
    """Read a project file. Raises `FileError`."""
    workspace, seen = storage.read(Path(path).absolute())
    for said in storage.about_damage(workspace, seen.path):
        warnings.warn(str(said), stacklevel=2)
    return Project(workspace, seen)


def read_table(path: FilePath, table: str, **answers: Any) -> pd.DataFrame:
    """A spreadsheet, understood as a model's table such as "river.landings".

    Raises `InputError` on a faulty cell, or with the question that an ambiguous file leaves open.
    """
    spec = names.table_named(table, "table")
    tables = KeywordReader(answers).read_all(Path(path), spec, {})
    return frames.input_frame(tables[spec.name], spec)


def run(subject: Project | Model, task: str = RUN) -> Results:
    """Run a task, after whatever it uses that is out of date.

    Raises `InputError` if any of these cannot run. The others keep their results.
    """
    model = _model(subject)
    project = model._project
    project._workspace, failures = running.run_task(
        project._workspace, model._node, model._task(task), project._file.path
    )
    if failures:
        raise InputError(failures)
    results = model.results(task)
    assert results is not None
    return results


def write_report(subject: Project | Model, path: FilePath, *, brief: bool = False) -> None:
    """Write the Excel report. Results that are missing or stale are marked, and not run."""
    model, workbook = _model(subject), running.workbook_path(Path(path))
    running.write_workbook(model._project._workspace, model._node, workbook, brief)


def write_geopackage(subject: Project | Model, path: FilePath) -> None:
    """Write the reaches, lakes, barriers and sites of every map, with their results.

    Raises `InputError` if there is no map, or if its result is missing or out of date.
    """
    model = _model(subject)
    geopackage.write_geopackage(model._project._workspace, model._node, Path(path))


def _model(subject: Project | Model) -> Model:
    if isinstance(subject, Project):
        return Model(subject, subject._workspace.project.id)
    if not isinstance(subject, Model):
        raise TypeError(f"Expected a project from open_project, or a model of one: {subject!r}")
    return subject


def _signed(parameter: Parameter, value: Any) -> Any:
    """Between the stored number and the one that the window and the command line show."""
    return parameter.signed(value) if type(value) in (int, float) else value


def _checked(parameter: Parameter, given: Any) -> Value:
    value = given.item() if isinstance(given, np.generic) else given
    value = tuple(value) if isinstance(value, list) else _signed(parameter, value)
    try:
        if isinstance(value, str):
            return parameter.parse(value)
        if not isinstance(value, int | float | tuple | None):
            raise ValueError(_("“{text}” is not a possible value here.", text=repr(given)))
        # A value that the model needs may have no default, and can be cleared again.
        if (value, parameter.default) != (None, None) and (fault := parameter.fault(value)):
            raise ValueError(str(fault))
    except ValueError as error:
        raise InputError(T("{name}: {value}", name=parameter.name, value=str(error))) from None
    return int(value) if isinstance(value, float) and parameter.kind != "number" else value


def _results(result: Result) -> Results:
    plain = as_json(result)
    return Results(
        answer=plain["answer"],
        headline=plain["headline"],
        verdict=plain["verdict"],
        mortality_verdict=plain["mortality_verdict"],
        reliable=plain["reliable"],
        warnings=plain["warnings"],
        indicators=pd.DataFrame.from_dict(plain["indicators"], orient="index"),
        estimates=pd.DataFrame.from_dict(plain["estimates"], orient="index"),
        tables={name: frames.result_frame(table) for name, table in result.tables_by_name.items()},
    )
