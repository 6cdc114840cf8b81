"""Making a kept assessment from the project as it stands."""

import datetime as dt
from collections.abc import Callable, Iterable
from typing import Any

from pydantic_core import to_json

from eeldesk.core import ranges
from eeldesk.core.kind import RUN
from eeldesk.core.problems import InputError
from eeldesk.core.result import Result
from eeldesk.core.standing import STANDINGS
from eeldesk.core.text import Label, T, Text, english
from eeldesk.project import storage
from eeldesk.project.document import SEED, Node, distinct_name
from eeldesk.project.kept.figures import Entry, Finding, Summary
from eeldesk.project.kept.record import Kept, Part, PartName
from eeldesk.project.stored import StoredResult
from eeldesk.project.workspace import Workspace
from eeldesk.system.files import MOST_MB

#: The share of the largest file that kept assessments may fill. The project needs the rest.
_MOST_SHARE = 0.6


class _AsReported(Workspace):
    """One in which the results of an earlier version count as up to date."""

    def __init__(self, workspace: Workspace, results: Iterable[StoredResult]) -> None:
        super().__init__(workspace.project, results)

    def is_current(self, node_id: str, task: str = RUN) -> bool:
        stored = self.stored(node_id, task)
        return stored is not None and not stored.known_damaged

    def result(self, node_id: str, task: str = RUN) -> Result | None:
        """It need not hold all that this version's models would read from it."""
        stored = self.stored(node_id, task)
        return stored.result if stored else None


def reported_earlier(workspace: Workspace) -> list[StoredResult]:
    """The results of an earlier version, if no input has changed and nothing was run since."""
    saved, held = workspace.saved, list(filter(workspace.is_as_saved, workspace.results))
    project, runs = workspace.project, [stored for stored in held if stored.task == RUN]
    if saved is None or not runs:
        return []
    was_run = any(workspace.is_current(node.id) for node in project.walk())
    was_edited = Workspace(project).fingerprint(project.id) != saved.inputs.fingerprint(project.id)
    return [] if was_run or was_edited else held


def as_opened(workspace: Workspace) -> Workspace | None:
    """The project as an earlier version saved it, unless that is already kept.

    Its results can thus be kept even after an edit or a run, until the project is closed.
    """
    if (saved := workspace.saved) is None:
        return None
    opened = Workspace(saved.inputs.project, saved.results, workspace.kept, saved)
    versions = tuple(sorted({stored.program_version for stored in saved.results}))
    is_kept = any(each.summary and each.summary.versions == versions for each in workspace.kept)
    return opened if reported_earlier(opened) and not is_kept else None


def needs_a_run(workspace: Workspace) -> bool:
    """Whether a model that could run has no result that may be kept."""
    states = (workspace.state(node.id) for node in workspace.project.walk())
    return not reported_earlier(workspace) and bool({"ready", "out_of_date"} & set(states))


def free_name(name: str, others: Iterable[Kept]) -> str:
    """``name`` on one line. Raises `InputError` if it is empty or taken."""
    name = " ".join(name.split())
    if not name:
        raise InputError(T("An archived assessment needs a name."))
    if distinct_name(name, [each.name for each in others]) != name:
        raise InputError(T("An assessment is already archived under the name “{name}”.", name=name))
    return name


def freeze(workspace: Workspace, name: str, report: Callable[[Workspace, PartName], bytes]) -> Kept:
    """Only results that belong to the inputs are kept. Raises `InputError` if there are none."""
    name = free_name(name, workspace.kept)
    workspace = workspace.without_damaged(node.id for node in workspace.project.walk())
    if earlier := reported_earlier(workspace):
        shown: Workspace = _AsReported(workspace, earlier)
    else:
        current = [each for each in workspace.results if workspace.is_current(each.node, each.task)]
        shown = Workspace(workspace.project, current, workspace.kept)
    project = shown.project
    if not any(shown.result(node.id) for node in project.walk()):
        raise InputError(T("There is no result to archive. Run the project first."))
    summary = Summary(
        made=dt.datetime.now().astimezone().isoformat(timespec="seconds"),
        versions=tuple(sorted({stored.program_version for stored in shown.results})),
        fingerprint="" if earlier else shown.fingerprint(project.id),
        matches_inputs=not earlier or bool(workspace.saved and workspace.saved.is_checked),
        entries=tuple(_entry(shown, node) for node in project.walk()),
    )
    results: dict[str, dict[str, Any]] = {}
    for stored in shown.results:
        # The arrays only serve the runs of other models.
        content = stored.result.model_dump(mode="json", exclude={"arrays"})
        results.setdefault(stored.node, {})[stored.task] = _in_plain_words(content)
    contents = {
        "summary": summary.model_dump_json().encode(),
        "inputs": storage.encode(Workspace(project)),
        "results": to_json(results),
        "brief": report(shown, "brief"),
        "full": report(shown, "full"),
    }
    kept = Kept(name=name, parts={key: Part.of(content) for key, content in contents.items()})
    if sum(each.size for each in (*workspace.kept, kept)) > _MOST_SHARE * MOST_MB * 10**6:
        text = T(
            "The project would be too large to open. Save a copy of it, then delete some of its "
            "archived assessments."
        )
        raise InputError(text)
    return kept


def name_in(project: Node, node: Node, word: Callable[[Label], str]) -> str:
    return "/".join(word(each.name) for each in project.path(node.id)[1:] or (project,))


def _entry(workspace: Workspace, node: Node) -> Entry:
    result, values = workspace.result(node.id), workspace.inputs(node.id).values
    parameters = [
        (
            p.label,
            *ranges.shown(p, node.described.parameters, values),
            STANDINGS[node.standing(p.name)],
        )
        for p in node.described.applicable(values)
    ]
    for child in node.children:
        given = node.member_values.get(child.id, {})
        parameters += [
            (
                T("{name}: {value}", name=child.name, value=p.label),
                *ranges.shown(p, node.described.member_parameters[child.kind], given),
                STANDINGS[node.member_standing(child.id, p)],
            )
            for p in node.described.member_parameters.get(child.kind, ())
        ]
    parameters.append((SEED.label, str(node.seed), "", STANDINGS["setting"]))
    return Entry(
        id=node.id,
        kind=node.kind,
        name=name_in(workspace.project, node, str),
        address=name_in(workspace.project, node, english),
        finding=Finding.of(result) if result else None,
        parameters=tuple((str(a), str(b), str(c), str(d)) for a, b, c, d in parameters),
    )


def _in_plain_words(content: Any) -> Any:
    """A result's JSON with each message written out, since a later catalogue may word it anew."""
    if isinstance(content, dict):
        if content.keys() == Text.model_fields.keys():
            return str(Text.model_validate(content))
        return {key: _in_plain_words(value) for key, value in content.items()}
    return list(map(_in_plain_words, content)) if isinstance(content, list) else content
