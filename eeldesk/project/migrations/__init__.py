"""Bringing the JSON of an earlier format up to date. A step imports nothing from the models."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from eeldesk.project.migrations import recruitment
from eeldesk.project.migrations.habitats import keep_a_rivers_horizon, keep_what_a_habitat_relied_on
from eeldesk.project.migrations.plans import drop_figures_from_plan_names

Json = dict[str, Any]

#: Each changes one node of format 1 in place, and is given every node, parents first.
_NODES_TO_2: tuple[Callable[[Json], None], ...] = (
    recruitment.keep_allocation,
    drop_figures_from_plan_names,
    keep_what_a_habitat_relied_on,
)
#: The same, for a node of format 2.
_NODES_TO_3: tuple[Callable[[Json], None], ...] = (keep_a_rivers_horizon,)


def _nodes(node: Json) -> Iterator[Json]:
    yield node
    for child in node.get("children", ()):
        yield from _nodes(child)


def _changed(content: Json, changes: Iterable[Callable[[Json], None]], version: int) -> Json:
    for node in _nodes(content["project"]):
        for change in changes:
            change(node)
    return content | {"format_version": version}


def to_format_2(content: Json) -> Json:
    return _changed(content, _NODES_TO_2, 2)


def to_format_3(content: Json) -> Json:
    return _changed(content, _NODES_TO_3, 3)
