"""From a file to an `Update`, in two steps, so that a decision does not read the file again."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from eeldesk.core.table import Table, TableSpec
from eeldesk.importing import editing
from eeldesk.importing.reading import Request
from eeldesk.importing.updating import visits
from eeldesk.importing.updating.changes import Decisions, Update
from eeldesk.importing.updating.planning import plan_update


def earlier_answers(table: Table, path: Path) -> dict[str, tuple[str, ...]]:
    """Those given for the table's last file. A value given to all its rows, such as their year,
    would put another file's rows in their place, and another file may have another decimal mark.
    These two answers hold only for the same file."""
    recipe = editing.recipe_of(table)
    if recipe is None:
        return {}
    is_same = Path(recipe.path) == path.absolute()
    answers = recipe.answers.items()
    return {k: v for k, v in answers if is_same or not k.startswith(("fill:", "decimal"))}


def for_update(request: Request) -> Request:
    """A file's names are checked against the tables as the file knows them."""
    joint = request.spec.joint
    if not joint or (first := joint.tables[0].name) not in request.related:
        return request
    numbered = visits.with_numbers(joint, request.related[first])
    return replace(request, related={**request.related, first: numbered})


def update_with(
    spec: TableSpec,
    present: Mapping[str, Table],
    read: Table,
    is_joint: bool,
    decisions: Decisions,
) -> Update:
    """``read`` is the file as read for ``spec``, or for its joint sheet if ``is_joint``."""
    incoming = spec.joint.split(read) if spec.joint and is_joint else {spec.name: read}
    return plan_update(spec, present, incoming, read.origin, decisions)
