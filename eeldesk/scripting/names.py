"""Finding a model, a table or a parameter by the name that a script gives."""

import difflib
from collections.abc import Iterable

from eeldesk.core.problems import InputError
from eeldesk.core.table import TableSpec
from eeldesk.core.text import T, _, english
from eeldesk.models import registry
from eeldesk.project.document import Node


def known(name: str, names: Iterable[str], argument: str) -> str:
    """``name``, if it is one of ``names``. The error begins with the ``argument`` at fault."""
    choices = list(names)
    if name in choices:
        return name
    message = f"{argument}: " + _("“{text}” is not one of: {known}.", text=name, known=choices)
    if near := difflib.get_close_matches(str(name), choices, n=1):
        message += " " + _("Did you mean “{near}”?", near=near[0])
    raise InputError(message)


def address(project: Node, node: Node) -> str:
    """Such as "Loire/Estuary"; the project's own name for the project."""
    return "/".join(english(each.name) for each in project.path(node.id)[1:] or (project,))


def node_named(project: Node, name: str, argument: str) -> Node:
    """The node with this address, or else the only one with this name."""
    nodes = list(project.walk())[::-1]
    found = [node for node in nodes if address(project, node) == name and node is not project]
    found = found or [node for node in nodes if name in (str(node.name), english(node.name))]
    if not found:
        known(name, (address(project, node) for node in nodes), argument)
    if len(found) > 1:
        addresses = [address(project, node) for node in found]
        raise InputError(
            T("Several are named “{name}”. Use one of: {all}.", name=name, all=addresses)
        )
    return found[0]


def table_named(name: str, argument: str) -> TableSpec:
    """The description of a table such as "river.landings"."""
    specs = {f"{k}.{t.name}": t for k in registry.NAMES for t in registry.kind(k).tables}
    return specs[known(name, specs, argument)]
