"""Tables that follow another model of the same basin, by a live link."""

from collections.abc import Iterator, Sequence

from eeldesk.core.problems import Problem
from eeldesk.core.table import Table
from eeldesk.core.text import T
from eeldesk.models.loans import LOANS
from eeldesk.project.document import Node


def lenders(node: Node, table: str, siblings: Sequence[Node]) -> list[Node]:
    """The models that a table could follow."""
    loan = LOANS.get((node.kind, table))
    return [each for each in siblings if loan and each.kind == loan.lender]


def _lender(node: Node, table: str, siblings: Sequence[Node]) -> Node | None:
    return next((n for n in lenders(node, table, siblings) if n.id == node.follows[table]), None)


def followed_tables(node: Node, siblings: Sequence[Node]) -> dict[str, Table]:
    """Without those whose model is gone, or has nothing sound to give."""
    tables = {
        name: LOANS[node.kind, name].followed(lender.tables, lender.name)
        for name in node.follows
        if (lender := _lender(node, name, siblings))
    }
    return {name: table for name, table in tables.items() if len(table)}


def copy_of(node: Node, table: str, siblings: Sequence[Node]) -> Table:
    """A followed table as it now stands, to keep when the link ends."""
    lender = _lender(node, table, siblings)
    return LOANS[node.kind, table].table(lender.tables, lender.name) if lender else Table()


def broken_links(node: Node, siblings: Sequence[Node]) -> Iterator[Problem]:
    for name in sorted(node.follows.keys() - followed_tables(node, siblings).keys()):
        text = T("The model that supplied the measured eels was deleted or moved.")
        if lender := _lender(node, name, siblings):
            text = T(
                "This model uses the eels of “{name}”. Fill in or correct its tables first.",
                name=lender.name,
            )
        yield Problem(text=text, table=name)
