"""The waterfall from a kept headline to the present one. Each step is a run of its own."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

from eeldesk.core.memo import Memo
from eeldesk.core.monitor import Monitor
from eeldesk.core.text import Label, T, english
from eeldesk.project import engine, storage
from eeldesk.project.changes.edits import Edit, edits
from eeldesk.project.changes.stages import Cause, relinked, stages
from eeldesk.project.document import Node
from eeldesk.project.kept.figures import Figure, Finding, Summary
from eeldesk.project.kept.freezing import name_in
from eeldesk.project.kept.record import Kept
from eeldesk.project.stored import StoredResult
from eeldesk.project.workspace import Workspace


@dataclass(frozen=True)
class Step:
    cause: Cause
    #: The headline after this step. None if the step gave none.
    value: float | None
    #: Since the last step that gave one, so that the changes always add up.
    change: float | None
    #: The years that the headline covers after this step.
    period: str
    #: The steps just before it that gave no headline, and whose effect is in its change.
    includes: tuple[Cause, ...]
    #: Why it gave no headline.
    failure: Label
    reliable: bool
    edits: tuple[Label, ...]


@dataclass(frozen=True)
class Change:
    """Of a model, a basin or the project."""

    node: str
    kind: str
    name: str
    #: The same in English, as scripts give it.
    address: str
    #: None on the side that lacks the model, or its result.
    old: Finding | None
    new: Finding | None
    #: The old and new values of the first headline figure that both have.
    figures: tuple[Figure, Figure] | None
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Comparison:
    kept_name: str
    summary: Summary
    changes: tuple[Change, ...]


@dataclass(frozen=True)
class _Run:
    """A stage once it has run."""

    workspace: Workspace
    #: Why each model that failed did so.
    failures: Mapping[str, Label]


# The window's page and the brief report ask for the same runs.
_runs = Memo[_Run](12)


def baseline(workspace: Workspace) -> Kept | None:
    """The last assessment that was kept, passing over a copy of the present one."""
    present = workspace.fingerprint(workspace.project.id)
    usable = [each for each in workspace.kept if each.summary and each.has("inputs")]
    return next((k for k in usable[::-1] if k.summary and k.summary.fingerprint != present), None)


def compare(workspace: Workspace, kept: Kept, monitor: Monitor | None = None) -> Comparison:
    """It runs what it needs and changes nothing. Raises `InputError` if ``kept`` is damaged."""
    monitor, summary, new = monitor or Monitor(), kept.summary, workspace.project
    if summary is None:
        raise kept.damage()
    old = storage.kept_inputs(kept)
    projects = stages(old, new)
    projects["new_data"] = relinked(projects["new_data"], new)
    runs: dict[Cause, _Run] = {}
    for number, (cause, project) in enumerate(projects.items()):
        known = [workspace, *(run.workspace for run in runs.values())]
        run = partial(_run, project, known, monitor.part(number / 4, (number + 1) / 4))
        key = (project.id, Workspace(project).fingerprint(project.id))
        # The last step is always the project's own result, whatever an earlier comparison found.
        runs[cause] = run() if project is new else _runs.get(key, run)
    made = list(edits(old, projects["corrected_data"], new))
    changes = [_change(node, summary, runs, made) for node in new.walk()]
    changes += [
        Change(entry.id, entry.kind, entry.name, entry.address, entry.finding, None, None, ())
        for entry in summary.entries
        if not new.holds(entry.id)
    ]
    return Comparison(kept.name, summary, tuple(changes))


def _run(project: Node, known: list[Workspace], monitor: Monitor) -> _Run:
    """A model is not run again if one of ``known`` has its result on the very same inputs."""
    workspace = Workspace(project)
    for node in (*workspace.upstream(project.id), project):
        for stored in filter(None, (each.stored(node.id) for each in known)):
            if stored.fingerprint == workspace.fingerprint(node.id):
                workspace = workspace.with_result(stored)
                break
    failures: dict[str, Label] = {}
    for event in engine.run_steps(workspace, project.id, monitor=monitor):
        if isinstance(event, StoredResult):
            workspace = workspace.with_result(event)
        elif isinstance(event, engine.Failed):
            failures[event.node] = event.problems[0].text if event.problems else ""
    return _Run(workspace, failures)


def _finding(run: _Run, node_id: str) -> Finding | None:
    result = run.workspace.result(node_id) if run.workspace.project.holds(node_id) else None
    return Finding.of(result) if result else None


def _change(node: Node, summary: Summary, runs: Mapping[Cause, _Run], made: list[Edit]) -> Change:
    last = runs["settings"]
    old, new = summary.finding(node.id), _finding(last, node.id)
    figures = next(_common_figures(old, new), None) if old and new else None
    steps = tuple(_steps(node.id, figures[0], summary, runs, made)) if figures else ()
    name, address = (name_in(last.workspace.project, node, word) for word in (str, english))
    return Change(node.id, node.kind, name, address, old, new, figures, steps)


def _common_figures(old: Finding, new: Finding) -> Iterator[tuple[Figure, Figure]]:
    """With no B0 on one side, the share of pristine gives way to the next figure, a mass."""
    for name in (each.name for each in (*new.figures, *old.figures) if each.headline):
        before, after = old.figure(name), new.figure(name)
        if before and after and before.unit == after.unit:
            yield before, after


def _steps(
    node_id: str, old: Figure, summary: Summary, runs: Mapping[Cause, _Run], made: list[Edit]
) -> Iterator[Step]:
    used = {
        each
        for run in runs.values()
        for node in (run.workspace.project.find(node_id), *run.workspace.upstream(node_id))
        for each in (node.id, *node.follows.values())
    }
    level, pending = old.value or 0.0, list[Cause]()
    for cause, run in runs.items():
        texts = tuple(each.text for each in made if each.cause == cause and each.node in used)
        finding = _finding(run, node_id)
        figure = finding.figure(old.name) if finding else None
        failure = _failure(node_id, run, summary, runs["settings"])
        if failure or finding is None or figure is None or figure.value is None:
            why = failure or T("These inputs do not give this figure.")
            yield Step(cause, None, None, "", (), why, True, texts)
            pending.append(cause)
            continue
        change = figure.value - level
        yield Step(
            cause, figure.value, change, finding.period, tuple(pending), "", finding.reliable, texts
        )
        level, pending = figure.value, []


def _failure(node_id: str, run: _Run, summary: Summary, last: _Run) -> Label:
    """A basin goes on without a model that fails, but its figure then says nothing of the step."""
    project = run.workspace.project
    for node in (*run.workspace.upstream(node_id), project.find(node_id)):
        gave_none_at_an_end = node.id in last.failures or (
            summary.finding(node.id) is None and any(e.id == node.id for e in summary.entries)
        )
        if node.id in run.failures and (node.id == node_id or not gave_none_at_an_end):
            return T("{name}: {value}", name=node.name, value=run.failures[node.id])
    return ""
