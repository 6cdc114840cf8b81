"""What has changed since a result was computed."""

from eeldesk import __version__
from eeldesk.core.text import _, at_most
from eeldesk.project.changes.edits import edits_of
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace

_MOST_EDITS = 3


def why_out_of_date(workspace: Workspace, node_id: str, task: str, then: Node) -> str:
    """The edits made since the project was as ``then``, to a node or to the models that it uses."""
    stored, said = workspace.stored(node_id, task), []
    if stored is None or stored.known_damaged:
        return ""
    if stored.program_version != __version__:
        said.append(_("It was computed by EelDesk {version}.", version=stored.program_version))
    used = {node.id: node for node in workspace.upstream(node_id)}
    for node in (workspace.project.find(node_id), *used.values()):
        if then.holds(node.id) and (before := then.find(node.id)) is not node:
            for edit in map(str, edits_of(before, node)):
                if node.id == node_id:
                    said.append(f"{edit[0].upper()}{edit[1:]}.")
                else:
                    said.append(_("{name}: {value}", name=node.name, value=edit) + ".")
    if not said:
        return _("Something that it uses has changed since it was computed.")
    return " ".join(map(str, at_most(said, _MOST_EDITS)))
