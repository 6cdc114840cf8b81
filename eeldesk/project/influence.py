"""How far each setting and each optional table moved a result, found by running without it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from eeldesk import __version__
from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Parameter, Value
from eeldesk.core.problems import InputError
from eeldesk.core.ranges import Range
from eeldesk.core.result import Result
from eeldesk.core.table import Table
from eeldesk.core.text import Label, T, Text, _, with_unit
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace


@dataclass(frozen=True)
class Choice:
    """Something that was given to a model, and that it would otherwise assume or do without."""

    label: Label
    #: The default that holds without it, if there is one.
    otherwise: Label
    #: The model or basin, as it would be without it.
    without: Node
    is_table: bool = False


def choices(workspace: Workspace, node_id: str) -> Iterator[Choice]:
    """Those of a node and of the models that it uses."""
    nodes = (workspace.project.find(node_id), *workspace.upstream(node_id))
    for node in {node.id: node for node in nodes}.values():
        stored, inputs = workspace.stored(node.id), workspace.inputs(node.id)
        unused = stored.result.unused if stored else ()
        changed = [
            each
            for each in node.described.applicable(inputs.values)
            if node.values.get(each.name, each.default) != each.default and each.name not in unused
            # The currency only names the unit of the costs.
            if each.name != "currency"
        ]
        # The values of a calibration make sense only together.
        fitted = [each for each in changed if node.standing(each.name) in ("fitted", "unreliable")]
        if fitted:
            label = T("Calibrated values: {names}", names=[each.label for each in fitted])
            yield Choice(label, "", _reset(node, fitted))
        for each in changed:
            # Leaving out a value that equals its stand-in would change nothing.
            if each not in fitted and node.values[each.name] != each.stand_in:
                priced = replace(each, unit=each.unit_in(inputs.currency))
                # A margin means nothing without the unit of the value that it surrounds.
                around = Range.among(each, node.described.parameters, inputs.values)
                ends = around if each.spread == "margin" else None
                yield _setting(priced, node.values[each.name], _reset(node, [each]), ends=ends)
        for member in inputs.members:
            for each in node.described.member_parameters.get(member.kind, ()):
                value = node.member_values.get(member.id, {}).get(each.name, each.default)
                if value != each.default:
                    reset = node.with_member_values(member.id, {each.name: each.default})
                    yield _setting(each, value, reset, member.name)
        for spec in node.described.tables:
            if spec.name in inputs.tables and spec.name not in unused:
                without = _without_table(workspace, node, spec.name)
                if without is not None:
                    yield Choice(T("The table “{name}”", name=spec.label), "", without, True)


def _reset(node: Node, parameters: Sequence[Parameter]) -> Node:
    return node.with_values({each.name: each.default for each in parameters})


def _setting(
    parameter: Parameter, value: Value, without: Node, member: Label = "", ends: Range | None = None
) -> Choice:
    def shown(given: Value) -> str:
        if parameter.spread and isinstance(given, int | float):
            return str((ends or Range(parameter)).words(given))
        is_plain = parameter.kind in ("number", "integer") and not parameter.as_percent
        if not is_plain or not isinstance(given, int | float):
            return parameter.show(given)
        number = str(Text(id="{n:,.12g}", args={"n": parameter.signed(given)}))
        if parameter.unit == "%":
            return _("{number}%", number=number)
        return f"{number} {parameter.unit}".strip()

    label = T("{name}: {value}", name=parameter.label, value=shown(value) or T("none"))
    otherwise = "" if parameter.default in (None, (), "") else shown(parameter.default)
    return Choice(with_unit(label, member), otherwise, without)


def _without_table(workspace: Workspace, node: Node, name: str) -> Node | None:
    """None if the model needs it. A tick box that only says how to use the table goes with it."""
    bare = node.with_tables({name: Table()})
    flags = [each for each in node.described.parameters if each.kind == "flag"]
    for each in (bare, *(_reset(bare, [flag]) for flag in flags if flag.name in node.values)):
        if not _with(workspace, each).problems(node.id):
            return each
    return None


def _with(workspace: Workspace, node: Node) -> Workspace:
    return workspace.with_project(workspace.project.updated(node))


def seconds_to_rerun(workspace: Workspace, node_id: str, choice: Choice) -> float | None:
    """Judged by the last run. None if a rerun would not compare with the stored result."""
    stored = workspace.stored(node_id)
    if not (stored and workspace.is_current(node_id) and stored.program_version == __version__):
        return None
    changed = _with(workspace, choice.without)
    steps = {node_id, *(node.id for node in changed.upstream(node_id))}
    last = (workspace.stored(step) for step in steps if not changed.is_current(step))
    return sum(each.seconds for each in last if each)


def result_without(
    workspace: Workspace, node_id: str, choice: Choice, monitor: Monitor
) -> Result | None:
    """None if the node, or a model that it uses, gives no result without it."""
    # Plans take most of a run, and do not bear on today's figures.
    changed = _with(workspace, choice.without.replace(scenarios=()))
    changed = _with(changed, changed.project.find(node_id).replace(scenarios=()))
    try:
        changed = engine.run(changed, node_id, monitor=monitor)
    except InputError:
        return None
    used = [node.id for node in workspace.upstream(node_id) if workspace.is_current(node.id)]
    return changed.result(node_id) if all(map(changed.is_current, used)) else None
