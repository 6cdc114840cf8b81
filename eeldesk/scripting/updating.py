"""What stops an update when nobody is there to be asked."""

from eeldesk.core.parameters import Values
from eeldesk.core.problems import InputError
from eeldesk.core.table import TableSpec
from eeldesk.core.table_checks import with_its_cell
from eeldesk.core.text import T
from eeldesk.importing.updating import account
from eeldesk.importing.updating.changes import Update
from eeldesk.project.document import Node

_MOST_PROBLEMS = 20


def require_own_table(node: Node, spec: TableSpec, setting: str) -> None:
    """``setting`` is how a script writes a parameter, with the fields ``name`` and ``value``."""
    if spec.name in node.follows:
        raise InputError(T("These eels come from another model. Change them there."))
    if spec.shown_if and not Values.of(node.described.parameters, node.values).meets(spec.shown_if):
        flag = setting.format(name=spec.shown_if[0], value=spec.shown_if[1][0])
        raise InputError(T("The table “{name}” needs {flag}.", name=spec.name, flag=flag))


def require_ready(update: Update, removal: str, overlap: str) -> None:
    """``removal`` and ``overlap`` are how a script writes those decisions."""
    specs = {each.spec.name: each.spec for each in update.changes}
    if update.problems:
        problems = update.problems[:_MOST_PROBLEMS]
        raise InputError(with_its_cell(specs[each.table or ""], each) for each in problems)
    if reason := update.needs_removal:
        text = T(
            "{reason} To remove the present rows ({n:,}), give {flag}.",
            reason=reason,
            n=sum(len(each.absent) for each in update.changes),
            flag=removal,
        )
        raise InputError(text)
    if update.needs_overlap:
        question = account.overlap_question(update)
        raise InputError(
            T("{question} Answer with one of: {flags}.", question=question, flags=overlap)
        )
