"""The edits that stand behind each step of the waterfall, in words."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from eeldesk.core import ranges
from eeldesk.core.parameters import Parameter, Value
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import TN, Label, T
from eeldesk.project.changes.stages import Cause, counterpart, settings_tables
from eeldesk.project.document import SEED, Node


@dataclass(frozen=True)
class Edit:
    cause: Cause
    #: The id of the model, basin or project that was edited.
    node: str
    text: Label


PLANS_CHANGED = T("the plans were changed")


def edits(old: Node, corrected: Node, new: Node) -> Iterator[Edit]:
    for node in new.walk():
        if before := counterpart(node, old):
            found: tuple[tuple[Cause, Label], ...] = (
                *_members(before, node),
                *_rows(before, corrected.find(node.id), node),
                *(("settings", text) for text in _settings(before, node)),
            )
            for cause, text in found:
                yield Edit(cause, node.id, T("{name}: {value}", name=node.name, value=text))


def edits_of(before: Node, after: Node) -> Iterator[Label]:
    """What was edited in one node, without telling corrected rows from new ones."""
    yield from (text for _cause, text in _members(before, after))
    for spec in after.described.tables:
        old, new = (each.tables.get(spec.name, Table()) for each in (before, after))
        if old.digest != new.digest:
            yield T("the table “{table}” was changed", table=spec.label)
    yield from _settings(before, after)


def _members(before: Node, after: Node) -> Iterator[tuple[Cause, Label]]:
    were, are = ({child.id: child.name for child in each.children} for each in (before, after))
    for key, name in are.items():
        if key not in were:
            yield "new_data", T("“{name}” was added", name=name)
    for key, name in were.items():
        if key not in are:
            yield "new_data", T("“{name}” was removed", name=name)


def _rows(before: Node, corrected: Node, after: Node) -> Iterator[tuple[Cause, Label]]:
    for spec in after.described.tables:
        old, middle, new = (
            each.tables.get(spec.name, Table()) for each in (before, corrected, after)
        )
        if old.digest == new.digest:
            continue
        if spec.name in settings_tables(before, after):
            yield "settings", T("“{table}” was replaced", table=spec.label)
            continue
        if n := _differing(spec, old, middle):
            text = TN(
                "{n:,} row of “{table}” was corrected or removed",
                "{n:,} rows of “{table}” were corrected or removed",
                n,
                table=spec.label,
            )
            yield "corrected_data", text
        if (n := len(new) - len(middle)) > 0:
            text = TN(
                "{n:,} row was added to “{table}”",
                "{n:,} rows were added to “{table}”",
                n,
                table=spec.label,
            )
            yield "new_data", text


def _differing(spec: TableSpec, old: Table, corrected: Table) -> int:
    """A corrected row is one that went and one that came, and counts once."""
    names = [column.name for column in spec.columns]
    was, now = (Counter(zip(*map(each.cells, names), strict=True)) for each in (old, corrected))
    return max((was - now).total(), (now - was).total())


def _settings(before: Node, after: Node) -> Iterator[Label]:
    kind = after.described
    for p in kind.parameters:
        yield from _moved(p.label, p, kind.parameters, before.values, after.values)
    for child in after.children:
        for p in kind.member_parameters.get(child.kind, ()) if before.holds(child.id) else ():
            given = (n.member_values.get(child.id, {}) for n in (before, after))
            label = T("{name}: {value}", name=child.name, value=p.label)
            yield from _moved(label, p, kind.member_parameters[child.kind], *given)
    yield from _moved(SEED.label, SEED, (), *({SEED.name: n.seed} for n in (before, after)))
    if (before.link, before.follows) != (after.link, after.follows):
        yield T("the model that supplies its eels was changed")
    if before.scenarios != after.scenarios:
        yield PLANS_CHANGED


def _moved(
    label: Label, parameter: Parameter, among: Sequence[Parameter], *given: Mapping[str, Value]
) -> Iterator[Label]:
    """``given`` holds the values before, then after. A range is told by its two ends."""
    was, now = (each.get(parameter.name, parameter.default) for each in given)
    if was == now:
        return
    old, new = (ranges.shown(parameter, among, each)[0] or "–" for each in given)
    if parameter.spread:
        yield T("“{setting}” was {old}, and is now {new}", setting=label, old=old, new=new)
        return
    if isinstance(now, int | float):
        new = f"{new}\u00a0{parameter.unit}".strip()
    yield T("“{setting}” went from {old} to {new}", setting=label, old=old, new=new)
