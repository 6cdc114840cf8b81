"""Bringing the JSON of an earlier format up to date. A step imports nothing from the models."""

from collections.abc import Callable, Iterator
from typing import Any

from eeldesk.project.migrations import recruitment
from eeldesk.project.migrations.habitats import keep_what_a_habitat_relied_on
from eeldesk.project.migrations.plans import drop_figures_from_plan_names

Json = dict[str, Any]

#: Each changes one node of format 1 in place, and is given every node, parents first.
_NODES_TO_2: tuple[Callable[[Json], None], ...] = (
    recruitment.keep_allocation,
    drop_figures_from_plan_names,
    keep_what_a_habitat_relied_on,
)


def _nodes(node: Json) -> Iterator[Json]:
    yield node
    for child in node.get("children", ()):
        yield from _nodes(child)


def to_format_2(content: Json) -> Json:
    for node in _nodes(content["project"]):
        for change in _NODES_TO_2:
            change(node)
    return content | {"format_version": 2}
