"""Running tasks in order: a model after those it uses, and only what is out of date."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

from eeldesk.core.kind import RUN
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice
from eeldesk.core.text import T
from eeldesk.project.disclosure import disclosed, unsure_inputs
from eeldesk.project.stored import StoredResult
from eeldesk.project.workspace import Workspace


@dataclass(frozen=True)
class Started:
    node: str
    task: str


@dataclass(frozen=True)
class Failed:
    node: str
    task: str
    #: The fingerprint of the inputs that failed. The failure is forgotten once they change.
    fingerprint: str
    problems: tuple[Problem, ...]


Event = Started | Failed | StoredResult


def run_steps(
    workspace: Workspace,
    node_id: str,
    task: str = RUN,
    monitor: Monitor | None = None,
    again: bool = False,
) -> Iterator[Event]:
    """Bring what a node uses up to date, then run its task, if out of date or ``again``.

    A member that cannot run gives `Failed`, and its basin goes on without it.
    """
    monitor = monitor or Monitor()
    used = dict.fromkeys(node.id for node in workspace.upstream(node_id))
    steps = [(key, RUN) for key in used if not workspace.is_current(key)]
    if steps or again or not workspace.is_current(node_id, task):
        workspace = workspace.without_damaged(_read_by(workspace, [node_id, *dict(steps)]))
        steps = [(key, RUN) for key in used if not workspace.is_current(key)]
        steps.append((node_id, task))
    for number, step in enumerate(steps):
        part = monitor.part(number / len(steps), (number + 1) / len(steps))
        part.report(0, workspace.project.find(step[0]).name)
        if workspace.is_current(*step) and not (again and step == (node_id, task)):
            continue
        yield Started(*step)
        try:
            stored = _run_one(workspace, *step, part)
        except InputError as error:
            yield Failed(*step, workspace.fingerprint(*step), error.problems)
        else:
            workspace = workspace.with_result(stored)
            yield stored


def _read_by(workspace: Workspace, node_ids: list[str]) -> Iterator[str]:
    """The models whose results these read. A damaged one must run again, and reads others."""
    for node_id in node_ids:
        source = workspace.source(node_id)
        for node in (*([source] if source else ()), *workspace.project.find(node_id).children):
            yield node.id
            if workspace.is_current(node.id) and workspace.result(node.id) is None:
                yield from _read_by(workspace, [node.id])


def run(
    workspace: Workspace, node_id: str, task: str = RUN, monitor: Monitor | None = None
) -> Workspace:
    """`run_steps` to the end. Raises `InputError` if the node itself cannot run."""
    for event in run_steps(workspace, node_id, task, monitor):
        if isinstance(event, StoredResult):
            workspace = workspace.with_result(event)
        elif isinstance(event, Failed) and event.node == node_id:
            raise InputError(event.problems)
    return workspace


def _run_one(workspace: Workspace, node_id: str, task: str, monitor: Monitor) -> StoredResult:
    node, source = workspace.project.find(node_id), workspace.source(node_id)
    if problems := workspace.problems(node_id, task):
        raise InputError(problems)
    if source and not workspace.is_current(source.id):
        text = T("“{name}”, which supplies the glass eels, gave no result.", name=source.name)
        raise InputError(Problem(text=text, node=source.id))
    began = time.perf_counter()
    inputs = workspace.supplied_inputs(node_id)
    result = node.described.task(task).function(inputs, node.seed, monitor)
    monitor.check()
    if source and inputs.recruits and inputs.recruits.caution:
        caution = Notice(text=inputs.recruits.caution, node=source.id, effect=1)
        result = result.with_notices([caution])
    own = unsure_inputs(workspace, node_id, task, result)
    result = disclosed(result, own, workspace, node_id)
    stored = StoredResult.of(
        result,
        node_id,
        task,
        workspace.fingerprint(node_id, task),
        node.seed,
        time.perf_counter() - began,
    ).replace(rests_on=sorted(own))
    if result.changes is None:
        return stored
    fitted = node.with_changes(result.changes, reliable=not stored.unreliable)
    applied = workspace.with_project(workspace.project.updated(fitted))
    return stored.replace(applied_fingerprint=applied.fingerprint(node_id, task))
