"""What every result must admit: made-up data, provisional defaults, unreliable sources."""

from eeldesk.core.kind import RUN
from eeldesk.core.obstacles import UNRELIABLE, Obstacle, in_order, uses_unreliable
from eeldesk.core.result import Notice, Result
from eeldesk.core.standing import STAMPS, UNSURE, Standing, caveat
from eeldesk.core.text import Label, T, at_most
from eeldesk.core.verdict import VERDICTS, Verdict
from eeldesk.project.workspace import Workspace

#: The names of the inputs that have each unsure standing.
Unsure = dict[Standing, list[Label]]

PROVISIONAL_DEFAULTS = T(
    "Where no figure was entered, EelDesk used a provisional default. This concerns {names}."
)
_MOST_NAMED = 12
#: These share one warning.
_MADE_UP = ("illustrative", "simulated")


def unsure_inputs(
    workspace: Workspace, node_id: str, task: str = RUN, result: Result | None = None
) -> Unsure:
    """A node's own unsure inputs, less those that ``result`` did not read or estimated anew."""
    node, inputs = workspace.project.find(node_id), workspace.inputs(node_id)
    kind = node.described
    items = [(n, kind.table(n).label, table.origin.standing) for n, table in inputs.tables.items()]
    items += [
        (p.name, p.label, inputs.standings[p.name]) for p in kind.applicable(inputs.values, task)
    ]
    items += [
        (
            f"{m.id}.{p.name}",
            T("{name}: {value}", name=m.name, value=p.label),
            node.member_standing(m.id, p),
        )
        for m in inputs.members
        for p in kind.member_parameters.get(m.kind, ())
    ]
    refitted = [e.name for e in result.estimates if e.status != "held"] if result else []
    ignored = {*refitted, *(result.unused if result else ())}
    found: Unsure = {}
    for name, label, standing in items:
        if standing in UNSURE and name not in ignored:
            found.setdefault("provisional" if standing == "tuned" else standing, []).append(label)
    return found


def disclosed(result: Result, own: Unsure, workspace: Workspace, node_id: str) -> Result:
    """``result``, admitting its ``own`` unsure inputs and those of the models that it uses."""
    unsure = {standing: list(names) for standing, names in own.items()}
    for node in {node.id: node for node in workspace.upstream(node_id)}.values():
        if (stored := workspace.stored(node.id)) and workspace.is_current(node.id):
            for standing in stored.rests_on:
                if standing != "unreliable":
                    unsure.setdefault(standing, []).append(node.name)
    to_mend = _first_place("unreliable", workspace, node_id) if "unreliable" in own else {}
    # Unreliability passes from each model to the next, so only those used directly are checked.
    for used in (workspace.source(node_id), *workspace.project.find(node_id).children):
        current = used and used.id not in result.unused and workspace.is_current(used.id)
        if used and current and (stored := workspace.stored(used.id)) and stored.unreliable:
            unsure.setdefault("unreliable", []).append(used.name)
            to_mend = to_mend or {"node": used.id}
    notices, unreliable = [], result.unreliable
    made_up = [each for each in STAMPS if each in unsure and each in _MADE_UP]
    for standing in filter(unsure.__contains__, STAMPS):
        names = unsure[standing]
        if standing == "unreliable":
            unreliable = unreliable or uses_unreliable(at_most(names, _MOST_NAMED)).reason
        elif standing == "provisional":
            text = PROVISIONAL_DEFAULTS.replace(args={"names": _quoted(names)})
            notices.append(Notice(text=text, level="note"))
        elif standing == made_up[0]:
            names = list(dict.fromkeys(name for each in made_up for name in unsure[each]))
            text = T(
                "Some data are not real: they were made up as an illustration, in {names}. Replace "
                "them before using the result in a decision.",
                names=_quoted(names),
            )
            place = _first_place(standing, workspace, node_id)
            notices.append(Notice(text=text, effect=1, disclosure=True).replace(**place))
    if unreliable:
        unsure.setdefault("unreliable", [])
        obstacle = UNRELIABLE(unreliable, **to_mend)
        if result.verdict and not result.unreliable:
            result = _without_verdict(result, result.verdict, obstacle)
        elif result.mortality_verdict and not result.unreliable:
            mortality = result.mortality_verdict.subject_to([obstacle])
            result = result.replace(mortality_verdict=mortality)
    return result.with_notices(notices).replace(
        unreliable=unreliable, rests_on=sorted(unsure), caveat=caveat(unsure)
    )


def _quoted(names: list[Label]) -> list[Label]:
    return at_most([T("“{name}”", name=name) for name in names], _MOST_NAMED)


def _without_verdict(result: Result, judged: Verdict, obstacle: Obstacle) -> Result:
    """For a result that was judged before it was known to be unreliable."""
    said, reason = VERDICTS["none"], obstacle.reason
    verdict = Verdict(
        state="none", reason=reason, obstacles=in_order([obstacle, *judged.obstacles])
    )
    answer = T("{first} {second}", first=T("{verdict}.", verdict=said), second=reason)
    mortality = result.mortality_verdict and verdict
    return result.replace(
        verdict=verdict, mortality_verdict=mortality, headline=said, answer=answer
    )


def _first_place(standing: Standing, workspace: Workspace, node_id: str) -> dict[str, str]:
    """Where to begin replacing such inputs: in the node itself, or else in one that it uses."""
    for node in (workspace.project.find(node_id), *workspace.upstream(node_id)):
        tables = workspace.inputs(node.id).tables
        places = [{"table": n} for n, table in tables.items() if table.origin.standing == standing]
        places += [{"parameter": name} for name, its in node.standings.items() if its == standing]
        if places:
            return places[0] | ({} if node.id == node_id else {"node": node.id})
    return {}
