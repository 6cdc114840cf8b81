"""What every result must admit: made-up data, provisional defaults, unreliable sources."""

from eeldesk.core.kind import RUN
from eeldesk.core.result import Notice, Result
from eeldesk.core.standing import STANDINGS, UNSURE, Standing
from eeldesk.core.text import Label, T
from eeldesk.project.workspace import Workspace

_MADE_UP: tuple[Standing, ...] = ("illustrative", "simulated")
_MOST_NAMED = 12


def disclosed(result: Result, workspace: Workspace, node_id: str, task: str) -> Result:
    own = _unsure(workspace, node_id, task, result)
    used = {node.id: node for node in workspace.upstream(node_id)}
    results = {key: theirs for key in used if (theirs := workspace.result(key))}
    inherited = {key: _unsure(workspace, key, RUN, theirs) for key, theirs in results.items()}
    notices, stamps = [], []
    for standing in (*_MADE_UP, "provisional"):
        names = own.get(standing, []) + [
            used[key].name for key, unsure in inherited.items() if standing in unsure
        ]
        if not names:
            continue
        shown = names if len(names) <= _MOST_NAMED else [*names[:_MOST_NAMED], "…"]
        if standing == "provisional":
            text = T("Provisional defaults are used in: {names}.", names=shown)
            notices.append(Notice(text=text, level="note"))
            stamps.append(T("provisional defaults"))
        else:
            text = T(
                "These inputs are not real data ({standing}): {names}. "
                "Replace them before using the result in a decision.",
                standing=STANDINGS[standing],
                names=shown,
            )
            notices.append(Notice(text=text))
            stamps.append(
                T("simulated data") if standing == "simulated" else T("illustrative data")
            )
    doubted = [used[key].name for key in inherited if results[key].unreliable]
    unreliable = result.unreliable
    if doubted and unreliable is None:
        unreliable = T("It uses a result that is not reliable: {names}.", names=doubted)
    if unreliable is not None:
        stamps.append(T("an unreliable estimate"))
    caveat = T("Based on {what}", what=stamps) if stamps else ""
    return result.with_notices(notices).replace(unreliable=unreliable, caveat=caveat)


def _unsure(
    workspace: Workspace, node_id: str, task: str, result: Result
) -> dict[Standing, list[Label]]:
    kind, inputs = workspace.project.find(node_id).described, workspace.inputs(node_id)
    items = [(n, kind.table(n).label, table.origin.standing) for n, table in inputs.tables.items()]
    items += [
        (p.name, p.label, inputs.standings[p.name]) for p in kind.applicable(inputs.values, task)
    ]
    found: dict[Standing, list[Label]] = {}
    for name, label, standing in items:
        if standing in UNSURE and name not in result.unused:
            found.setdefault(standing if standing in _MADE_UP else "provisional", []).append(label)
    return found
