"""A project with its results, and what follows from the two: inputs, problems and states."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import pydantic_core

from eeldesk import __version__
from eeldesk.core.habitat.timeline import USUAL_PROJECTION_YEARS
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.kind import RUN
from eeldesk.core.memo import Memo
from eeldesk.core.parameters import Parameter, Value, Values
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.recruits import Recruits
from eeldesk.core.result import Result
from eeldesk.core.table import Table
from eeldesk.core.text import T
from eeldesk.models import checks, registry
from eeldesk.project import following
from eeldesk.project.document import Node
from eeldesk.project.kept.record import Kept
from eeldesk.project.stored import StoredResult

State = Literal["needs_data", "ready", "done", "out_of_date"]

# These outlive a workspace, so that an edit recomputes only what it touched.
_own_digests = Memo[tuple[Node, str]](4096)
_problems = Memo[tuple[Problem, ...]](4096)
_supplies = Memo[Recruits](16)


@dataclass(frozen=True)
class Saved:
    """The results of another version that a file held, which this one counts as out of date."""

    #: The project as it was read, without results.
    inputs: "Workspace"
    #: Those that were up to date when the file was saved.
    results: tuple[StoredResult, ...]
    #: False if the file did not say which were, so that all are listed.
    is_checked: bool


class Workspace:
    """Immutable, so that a task can use one while the user goes on editing."""

    def __init__(
        self,
        project: Node,
        results: Iterable[StoredResult] = (),
        kept: Iterable[Kept] = (),
        saved: Saved | None = None,
    ) -> None:
        self.project, self.saved = project, saved
        #: The kept assessments, oldest first.
        self.kept = tuple(kept)
        #: The names of those that were damaged in its file, and were taken from the backup.
        self.restored: tuple[str, ...] = ()
        #: How many results were left out as damaged when its file was read.
        self.set_aside = 0
        self._results = {(stored.node, stored.task): stored for stored in results}
        self._inputs: dict[str, Inputs] = {}
        self._fingerprints: dict[tuple[str, str], str] = {}

    @property
    def results(self) -> list[StoredResult]:
        """Those of the nodes that exist. The others are kept only for undo."""
        return [stored for stored in self._results.values() if self.project.holds(stored.node)]

    def with_project(self, project: Node) -> "Workspace":
        return Workspace(project, self._results.values(), self.kept, self.saved)

    def with_result(self, stored: StoredResult) -> "Workspace":
        return Workspace(self.project, (*self._results.values(), stored), self.kept, self.saved)

    def with_kept(self, kept: Iterable[Kept]) -> "Workspace":
        return Workspace(self.project, self._results.values(), kept, self.saved)

    def is_as_saved(self, stored: StoredResult) -> bool:
        """Whether a result of another version is out of date for that reason alone."""
        saved, step = self.saved, (stored.node, stored.task)
        if saved is None or not any(stored is each for each in saved.results):
            return False
        return Workspace(self.project).fingerprint(*step) == saved.inputs.fingerprint(*step)

    def stored(self, node_id: str, task: str = RUN) -> StoredResult | None:
        """The last result, up to date or not."""
        return self._results.get((node_id, task))

    def is_current(self, node_id: str, task: str = RUN) -> bool:
        stored = self.stored(node_id, task)
        if stored is None or stored.known_damaged:
            return False
        return self.fingerprint(node_id, task) in (stored.fingerprint, stored.applied_fingerprint)

    def result(self, node_id: str, task: str = RUN) -> Result | None:
        """The result, only if it is up to date."""
        if not self.is_current(node_id, task):
            return None
        needed = self.project.find(node_id).described.hands_on if task == RUN else ()
        found = self._results[node_id, task].result_holding(needed)
        # Unpacking the result may have shown it to be damaged, so this is checked again.
        return found if self.is_current(node_id, task) else None

    def without_damaged(self, node_ids: Iterable[str]) -> "Workspace":
        """Unpack the results of these nodes, and set aside those that prove damaged."""
        wanted = set(node_ids)
        # Only a result that is up to date must hold what other models read: older ones are shown.
        for node_id in wanted:
            self.result(node_id)
        sound = [
            stored
            for stored in self._results.values()
            if stored.node not in wanted or (stored.result and not stored.known_damaged)
        ]
        checked = Workspace(self.project, sound, self.kept, self.saved)
        checked.set_aside = self.set_aside + len(self._results) - len(sound)
        return checked

    def state(self, node_id: str, task: str = RUN) -> State:
        if self.is_current(node_id, task):
            return "done"
        if self.problems(node_id, task):
            return "needs_data"
        return "out_of_date" if self.stored(node_id, task) else "ready"

    def source(self, node_id: str) -> Node | None:
        """The model that a node's link names, if it is still a possible one."""
        link = self.project.find(node_id).link
        sources = self.project.possible_sources(node_id) if link else ()
        return next((node for node in sources if link and node.id == link.source), None)

    def upstream(self, node_id: str) -> Iterator[Node]:
        """The models whose results a node uses, each after those it uses. One may come twice."""
        source = self.source(node_id)
        for node in (*([source] if source else ()), *self.project.find(node_id).children):
            yield from self.upstream(node.id)
            yield node

    def tables(self, node_id: str) -> dict[str, Table]:
        """A node's own tables, and those that follow another model."""
        node = self.project.find(node_id)
        return node.tables | following.followed_tables(node, self._siblings(node_id))

    def _siblings(self, node_id: str) -> list[Node]:
        return [each for owner in self.project.path(node_id)[-2:-1] for each in owner.children]

    def inputs(self, node_id: str) -> Inputs:
        """A node's inputs, short of `Inputs.recruits`, which `supplied_inputs` adds."""
        if node_id not in self._inputs:
            node, source = self.project.find(node_id), self.source(node_id)
            kind = node.described
            self._inputs[node_id] = kind.inputs(
                node.values,
                self.tables(node_id),
                scenarios=node.scenarios,
                standings={p.name: p.standing for p in kind.parameters}
                | {name: node.standing(name) for name in node.values},
                fit=node.fit,
                link=node.link,
                source=source and self._member(source, None),
                members=tuple(self._member(child, node) for child in node.children),
                whole_basin=self._is_whole_of_owner(node),
                basin_draws=self._draws_of_owner(node),
                basin_horizon=self._horizon_of_owner(node),
                absent_impacts=self._absent_in_owner(node),
                currency=self._currency(node),
            )
        return self._inputs[node_id]

    def _currency(self, node: Node) -> str:
        stated = (each.values.get("currency") for each in self.project.path(node.id))
        return str(next(filter(None, stated), ""))

    def _draws_of_owner(self, node: Node) -> int | None:
        """The number of draws of a habitat's basin, if it is not the usual one."""
        *above, _ = self.project.path(node.id)
        if not (above and node.described.habitat):
            return None
        draws = _changed(above[-1].values, above[-1].described.parameters).get("draws")
        return int(draws) if isinstance(draws, int | float) else None

    def _horizon_of_owner(self, node: Node) -> int | None:
        *above, _ = self.project.path(node.id)
        if not (above and (role := node.described.habitat) and role.reads_horizon):
            return None
        horizon, year = (above[-1].values.get(name) for name in ("horizon", "year"))
        if isinstance(horizon, int | float):
            return int(horizon)
        return int(year) + USUAL_PROJECTION_YEARS if isinstance(year, int | float) else None

    def _absent_in_owner(self, node: Node) -> tuple[str, ...]:
        *above, _ = self.project.path(node.id)
        if not (above and (role := node.described.habitat)):
            return ()
        stated = above[-1].values.get("absent_impacts")
        absent = stated if isinstance(stated, tuple | list) else ()
        return tuple(impact for impact in role.reads_absent if impact in absent)

    def _is_whole_of_owner(self, node: Node) -> bool:
        """The owner's answer, from the document alone: its inputs would need this node's."""
        *above, _ = self.project.path(node.id)
        role = node.described.habitat
        if not (above and role and (is_whole := above[-1].described.is_whole)):
            return True
        owner, kind, source = above[-1], above[-1].described, self.source(node.id)
        return is_whole(
            _changed(owner.values, kind.parameters),
            _changed(owner.member_values.get(node.id, {}), kind.member_parameters[node.kind]),
            len(owner.children) > 1 or bool(owner.tables),
            node.link if role.takes_glass_eels else None,
            source.kind if source else None,
        )

    def supplied_inputs(self, node_id: str) -> Inputs:
        """`inputs`, with the glass eels of each link whose source is up to date."""
        return self._supplied(self.inputs(node_id))

    def _supplied(self, inputs: Inputs) -> Inputs:
        members = tuple(map(self._supplied_member, inputs.members))
        if inputs.source is None or (link := inputs.link) is None:
            return replace(inputs, members=members)
        source = replace(inputs.source, inputs=self._supplied(inputs.source.inputs))
        supply, recruits = registry.kind(source.kind).supply, None
        if supply and source.result:
            # Many basins may take their shares of one recruitment model's glass eels.
            key = (self.fingerprint(source.id), self._results[source.id, RUN].crc32, link.part)
            whole = _supplies.get(key, partial(supply, source.inputs, source.result, link.part))
            recruits = whole.scaled(link.share)
        return replace(inputs, members=members, source=source, recruits=recruits)

    def _supplied_member(self, member: Member) -> Member:
        try:
            return replace(member, inputs=self._supplied(member.inputs))
        except InputError:  # The member's own run reported this error, and left it no result.
            return member

    def _member(self, node: Node, owner: Node | None) -> Member:
        declared = owner.described.member_parameters.get(node.kind, ()) if owner else ()
        return Member(
            id=node.id,
            name=node.name,
            kind=node.kind,
            inputs=self.inputs(node.id),
            settings=Values.of(declared, owner.member_values.get(node.id, {}) if owner else {}),
            load=partial(self.result, node.id),
        )

    def fingerprint(self, node_id: str, task: str = RUN) -> str:
        """A digest of the inputs, seed and program version, carried through linked models."""
        if (node_id, task) not in self._fingerprints:
            node, source = self.project.find(node_id), self.source(node_id)
            used = [
                (other.id, other.name, self.fingerprint(other.id), self.is_current(other.id))
                for other in (*([source] if source else ()), *node.children)
            ]
            # A habitat's own verdict depends on whether it is the whole of its basin.
            part = ["part"] if task == RUN and not self._is_whole_of_owner(node) else []
            if task == RUN and (draws := self._draws_of_owner(node)):
                part.append(str(draws))
            if task == RUN and (horizon := self._horizon_of_owner(node)):
                part.append(f"to {horizon}")
            if task == RUN:
                part += self._absent_in_owner(node)
            if node.follows:
                tables = self.tables(node_id)
                lent = [(tables[n].digest, tables[n].origin) for n in node.follows if n in tables]
                broken = list(following.broken_links(node, self._siblings(node_id)))
                part.append(_digest(lent, broken))
            self._fingerprints[node_id, task] = _digest(_own_digest(node, task), used, *part)
        return self._fingerprints[node_id, task]

    def problems(self, node_id: str, task: str = RUN) -> tuple[Problem, ...]:
        """What stops a task."""
        key = (node_id, self.fingerprint(node_id, task))
        return _problems.get(key, lambda: tuple(self._find_problems(node_id, task)))

    def _find_problems(self, node_id: str, task: str) -> Iterable[Problem]:
        node = self.project.find(node_id)
        if broken := list(following.broken_links(node, self._siblings(node_id))):
            return broken
        kind = node.described
        return self._link_problems(node_id) or checks.obstacles(kind, self.inputs(node_id), task)

    def _link_problems(self, node_id: str) -> list[Problem]:
        link, source = self.project.find(node_id).link, self.source(node_id)
        if link is None:
            return []
        if source is None:
            text = T(
                "The model that supplied the glass eels was deleted or moved. Choose where they "
                "now come from."
            )
            return [Problem(text=text, parameter="link")]
        if self.problems(source.id):
            text = T("“{name}”, which supplies the glass eels, needs data.", name=source.name)
            return [Problem(text=text, node=source.id)]
        list_parts = source.described.parts
        parts = [part.value for part in list_parts(self.inputs(source.id))] if list_parts else []
        if link.part is not None and link.part not in parts:
            text = T("“{part}” is not in “{name}” any more.", part=link.part, name=source.name)
            return [Problem(text=text, parameter="link")]
        return []


def _changed(values: Mapping[str, Value], declared: Iterable[Parameter]) -> dict[str, Value]:
    return {p.name: values[p.name] for p in declared if values.get(p.name, p.default) != p.default}


def _digest(*parts: object) -> str:
    return hashlib.sha256(pydantic_core.to_json(parts)).hexdigest()[:32]


def _own_digest(node: Node, task: str) -> str:
    # The cache holds the node too, which keeps its id from being given to another.
    return _own_digests.get((id(node), task), lambda: (node, _digest_of_inputs(node, task)))[1]


def _digest_of_inputs(node: Node, task: str) -> str:
    kind, described = node.described, node.described.task(task)
    values = Values.of(kind.parameters, node.values)
    return _digest(
        __version__,
        node.kind,
        task,
        node.seed,
        [
            (
                p.name,
                _canonical(values[p.name]),
                p.name in node.values and node.standing(p.name),
            )
            for p in kind.applicable(values, task)
        ],
        [
            (name, table.digest, table.origin.standing, table.origin.note)
            for name, table in sorted(node.tables.items())
        ],
        [(s.name, s.measures) for s in node.scenarios] if described.uses_scenarios else None,
        sorted(node.fit.items()) if described.fittable else None,
        node.link,
        node.member_values,
        sorted(item for item in node.standings.items() if "." in item[0]),
    )


def _canonical(value: object) -> object:
    return float(value) if type(value) is int else value
