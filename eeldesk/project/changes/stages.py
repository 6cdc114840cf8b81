"""The projects that lead from a kept assessment's inputs to the present ones, a cause at a time."""

from typing import Literal

from eeldesk.core.table import Table
from eeldesk.importing.updating.comparing import without_new_rows
from eeldesk.project.document import Node

Cause = Literal["version", "corrected_data", "new_data", "settings"]


def stages(old: Node, new: Node) -> dict[Cause, Node]:
    """In the order of the waterfall. Each holds the changes of those before it."""
    return {
        "version": old,
        "corrected_data": _corrected(old, new),
        "new_data": _with_old_settings(new, old),
        "settings": new,
    }


def counterpart(node: Node, project: Node) -> Node | None:
    """The same model in another version of the project."""
    return project.find(node.id) if project.holds(node.id) else None


def settings_tables(before: Node, after: Node) -> set[str]:
    """Those that a calibration wrote, and those whose live link was made or ended."""
    relinked = {name for name, _lender in before.follows.items() ^ after.follows.items()}
    return relinked | {
        name
        for name, table in (before.tables | after.tables).items()
        if table.origin.standing in ("fitted", "unreliable")
    }


def _with_data(before: Node, after: Node, tables: dict[str, Table]) -> Node:
    held = settings_tables(before, after)
    data = {name: table for name, table in tables.items() if name not in held and len(table)}
    return before.replace(tables=data | {n: t for n, t in before.tables.items() if n in held})


def _corrected(node: Node, new: Node) -> Node:
    """The old tree and settings, with the rows that it had as they now stand."""
    if after := counterpart(node, new):
        tables = without_new_rows(node.described.tables, node.tables, after.tables)
        node = _with_data(node, after, tables)
    return node.replace(children=tuple(_corrected(child, new) for child in node.children))


def _with_old_settings(node: Node, old: Node) -> Node:
    """The new tree and tables. A model that was added brings its own settings."""
    children = tuple(_with_old_settings(child, old) for child in node.children)
    before = counterpart(node, old)
    if before is None:
        return node.replace(children=children)
    stayed = {child.id for child in before.children} & {child.id for child in children}
    gone = {child.id for child in before.children} - stayed
    added = {child.id for child in children} - stayed
    return _with_data(before, node, node.tables).replace(
        children=children,
        # A plan may name a model that is gone, which would stop the run. No plan moves a headline.
        scenarios=node.scenarios if gone else before.scenarios,
        member_values={key: its for key, its in before.member_values.items() if key not in gone}
        | {key: its for key, its in node.member_values.items() if key in added},
        standings=before.standings
        | {key: its for key, its in node.standings.items() if key.partition(".")[0] in added},
    )


def relinked(stage: Node, new: Node) -> Node:
    """A model whose source was removed or moved takes its present link in the same step."""
    for node in list(stage.walk()):
        sources = {each.id for each in stage.possible_sources(node.id)}
        if node.link and node.link.source not in sources and (after := counterpart(node, new)):
            stage = stage.updated(stage.find(node.id).replace(link=after.link))
    return stage
