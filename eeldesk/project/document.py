"""The project as an immutable tree. An edit makes a new tree that shares what did not change."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from pydantic import Field

from eeldesk.core.fitting import Changes, FitChoice
from eeldesk.core.inputs import Link
from eeldesk.core.kind import ModelKind, Preset
from eeldesk.core.parameters import Parameter, Value
from eeldesk.core.record import Record
from eeldesk.core.scenarios import Scenario, new_id
from eeldesk.core.standing import Standing
from eeldesk.core.table import Table
from eeldesk.core.text import Label, T, _
from eeldesk.models import registry

SEED = Parameter(
    name="seed",
    label=T("Starting number of the simulations (seed)"),
    help=T(
        "The margins of error come from random simulations. Keep this number to get the same "
        "result again. Another computer may differ by a few percent."
    ),
    kind="integer",
    default=1,
    minimum=0,
    maximum=2**31 - 1,
    expert=True,
)

PREPARED_BY = Parameter(
    name="prepared_by",
    label=T("Prepared by"),
    help=T("A name and an agency, printed at the top of the reports."),
    kind="text",
    default="",
)


class Node(Record):
    """The project, a basin or a model."""

    id: str = Field(default_factory=new_id)
    kind: str
    name: Label
    note: Label = ""
    #: Who signs the reports. Only the project has it, and no result depends on it.
    prepared_by: str = ""
    #: Only the values that were set; the rest are the kind's defaults.
    values: dict[str, Value] = {}
    #: The standing of those values. One that is not listed is the user's own. A setting about a
    #: child is listed as ``CHILD_ID.NAME``.
    standings: dict[str, Standing] = {}
    tables: dict[str, Table] = {}
    #: The tables that hold no rows of their own, each with the id of the model that it follows.
    follows: dict[str, str] = {}
    scenarios: tuple[Scenario, ...] = ()
    fit: dict[str, FitChoice] = {}
    link: Link | None = None
    seed: int = Field(default=1, ge=0, lt=2**31)
    #: Settings kept about each child, by the child's id.
    member_values: dict[str, dict[str, Value]] = {}
    children: "tuple[Node, ...]" = ()

    @classmethod
    def new(cls, kind: str, name: Label | None = None) -> "Node":
        return cls(kind=kind, name=name or registry.kind(kind).short_label)

    @property
    def described(self) -> ModelKind:
        return registry.kind(self.kind)

    def standing(self, parameter: str) -> Standing:
        if parameter in self.values:
            return self.standings.get(parameter, "user")
        return self.described.parameter(parameter).standing

    def member_standing(self, member_id: str, parameter: Parameter) -> Standing:
        given = self.member_values.get(member_id, {})
        if given.get(parameter.name, parameter.default) == parameter.default:
            return parameter.standing
        return self.standings.get(f"{member_id}.{parameter.name}", "user")

    def with_member_values(
        self, member_id: str, values: Mapping[str, Value], standing: Standing = "user"
    ) -> "Node":
        kept = self.member_values.get(member_id, {}) | dict(values)
        return self.replace(
            member_values=self.member_values | {member_id: kept},
            standings=self.standings | {f"{member_id}.{name}": standing for name in values},
        )

    def with_values(self, values: Mapping[str, Value], standing: Standing = "user") -> "Node":
        """Set values. Typing a default back in restores the default and its standing."""
        kept, standings = dict(self.values), dict(self.standings)
        for name, value in values.items():
            kept.pop(name, None)
            standings.pop(name, None)
            if (
                standing in ("fitted", "unreliable")
                or value != self.described.parameter(name).default
            ):
                kept[name], standings[name] = value, standing
        return self.replace(values=kept, standings=standings)

    def with_tables(self, tables: Mapping[str, Table]) -> "Node":
        """A table that is set here no longer follows another model."""
        merged = self.tables | dict(tables)
        return self.replace(
            tables={name: table for name, table in merged.items() if len(table)},
            follows={name: lender for name, lender in self.follows.items() if name not in tables},
        )

    def following(self, table: str, lender_id: str) -> "Node":
        emptied = self.with_tables({table: Table()})
        return emptied.replace(follows=emptied.follows | {table: lender_id})

    def with_preset(self, preset: Preset) -> "Node":
        return self.with_values(preset.values, preset.standing).with_tables(preset.tables)

    def with_changes(self, changes: Changes, reliable: bool = True) -> "Node":
        """Apply a fit. What an unreliable one gives stays marked, and marks every result."""
        standing: Standing = "fitted" if reliable else "unreliable"
        tables = {
            name: table
            if reliable
            else table.replace(origin=table.origin.replace(standing=standing))
            for name, table in changes.tables.items()
        }
        return self.with_values(changes.values, standing).with_tables(tables)

    def with_scenario(self, scenario: Scenario) -> "Node":
        """Replace the scenario of the same id, or add it."""
        by_id = {each.id: each for each in self.scenarios} | {scenario.id: scenario}
        return self.replace(scenarios=tuple(by_id.values()))

    def walk(self) -> "Iterator[Node]":
        yield self
        for child in self.children:
            yield from child.walk()

    @cached_property
    def _paths(self) -> "dict[str, tuple[Node, ...]]":
        return {
            node_id: (child, *below)
            for child in self.children
            for node_id, below in ({child.id: ()} | child._paths).items()
        }

    def holds(self, node_id: str) -> bool:
        return node_id == self.id or node_id in self._paths

    def path(self, node_id: str) -> "tuple[Node, ...]":
        """The nodes from this one down to ``node_id``."""
        return (self,) if node_id == self.id else (self, *self._paths[node_id])

    def find(self, node_id: str) -> "Node":
        return self.path(node_id)[-1]

    def updated(self, node: "Node") -> "Node":
        """This tree with ``node`` in place of the one that has its id."""
        for parent in reversed(self.path(node.id)[:-1]):
            children = tuple(node if child.id == node.id else child for child in parent.children)
            node = parent.replace(children=children)
        return node

    def added(self, parent_id: str, node: "Node") -> "Node":
        """This tree with ``node`` under ``parent_id``, named apart from its siblings."""
        parent = self.find(parent_id)
        node = node.replace(name=distinct_name(node.name, [c.name for c in parent.children]))
        children = sorted((*parent.children, node), key=lambda c: registry.NAMES.index(c.kind))
        return self.updated(parent.replace(children=tuple(children)))

    def removed(self, node_id: str) -> "Node":
        """This tree without a node. Links and measures that named it stay, as visible problems."""
        parent = self.path(node_id)[-2]
        children = tuple(child for child in parent.children if child.id != node_id)
        settings = {key: kept for key, kept in parent.member_values.items() if key != node_id}
        return self.updated(parent.replace(children=children, member_values=settings))

    def duplicated(self, node_id: str) -> "tuple[Node, str]":
        """This tree with a copy of a node beside it, and the copy's id."""
        parent, original = self.path(node_id)[-2:]
        copy = _renumbered(original, {node.id: new_id() for node in original.walk()})
        for name, value in parent.member_values.get(node_id, {}).items():
            standing = parent.standings.get(f"{node_id}.{name}", "user")
            parent = parent.with_member_values(copy.id, {name: value}, standing)
        return self.updated(parent).added(parent.id, copy), copy.id

    def possible_owners(self, node_id: str) -> "list[Node]":
        """The other nodes that could hold a node."""
        *ancestors, node = self.path(node_id)
        others = [each for each in self.children if each.kind == node.described.parent]
        return [each for each in others if each is not ancestors[-1]]

    def moved(self, node_id: str, owner_id: str) -> "Node":
        """This tree with a node under another owner, which takes over the settings about it."""
        old, node = self.path(node_id)[-2:]
        owner = self.find(owner_id)
        for name, value in old.member_values.get(node_id, {}).items():
            standing = old.standings.get(f"{node_id}.{name}", "user")
            owner = owner.with_member_values(node_id, {name: value}, standing)
        return self.removed(node_id).updated(owner).added(owner_id, node)

    def possible_sources(self, node_id: str) -> "list[Node]":
        """The models that a node may link to: those beside it, or above its basin."""
        *ancestors, node = self.path(node_id)
        wanted = node.described.links_to
        return [child for owner in ancestors for child in owner.children if child.kind in wanted]


def distinct_name(name: Label, taken: list[Label]) -> Label:
    used = {str(each).casefold() for each in taken}
    candidate, number = name, 1
    while str(candidate).casefold() in used:
        number += 1
        candidate = _("{name} ({number})", name=name, number=number)
    return candidate


def _renumbered(node: Node, ids: Mapping[str, str]) -> Node:
    """A copy under new ids, whose inner links and measures follow them."""

    def follow(text: str) -> str:
        for old, new in ids.items():
            text = text.replace(old, new)
        return text

    def follow_measures(scenario: Scenario) -> Scenario:
        measures = (m.replace(target=m.target and follow(m.target)) for m in scenario.measures)
        return scenario.replace(id=new_id(), measures=tuple(measures))

    return node.replace(
        id=ids[node.id],
        link=node.link and node.link.replace(source=follow(node.link.source)),
        follows={name: follow(lender) for name, lender in node.follows.items()},
        scenarios=tuple(map(follow_measures, node.scenarios)),
        standings={follow(name): standing for name, standing in node.standings.items()},
        fit={follow(name): choice for name, choice in node.fit.items()},
        member_values={follow(key): kept for key, kept in node.member_values.items()},
        children=tuple(_renumbered(child, ids) for child in node.children),
    )
