"""Which tables one model can take from another, as a copy or by following it."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from eeldesk.core.kind import lazy
from eeldesk.core.memo import Memo
from eeldesk.core.standing import UNSURE
from eeldesk.core.table import Origin, Table
from eeldesk.core.table_checks import check_table
from eeldesk.core.text import Label, T, Text
from eeldesk.models import registry

_followed = Memo[Table](64)


@dataclass(frozen=True)
class Loan:
    """A table that one model can take from another of its basin, with no second import."""

    lender: str
    #: The lender's tables that it is made from.
    needs: tuple[str, ...]
    make: Callable[[Mapping[str, Table]], Table]

    def table(self, tables: Mapping[str, Table], lender_name: Label) -> Table:
        """Empty if the lender's tables are missing or faulty."""
        kind = registry.kind(self.lender)
        for name in self.needs:
            if name not in tables or any(
                p.blocking for p in check_table(kind.table(name), tables[name])
            ):
                return Table()
        standings = [tables[name].origin.standing for name in self.needs]
        origin = Origin(
            standing=next((each for each in standings if each in UNSURE), standings[-1]),
            note=_copied_from(lender_name),
        )
        return self.make(tables).model_copy(update={"origin": origin})

    def followed(self, tables: Mapping[str, Table], lender_name: Label) -> Table:
        """`table` for a live link. It is the same object until the lender's tables change."""

        def make() -> Table:
            table = self.table(tables, lender_name)
            origin = table.origin.replace(note=_follows(lender_name))
            return table.model_copy(update={"origin": origin})

        used = [tables.get(name, Table()) for name in self.needs]
        versions = ((each.digest, each.origin.standing) for each in used)
        return _followed.get((self.lender, repr(lender_name), *versions), make)

    def gave(self, table: Table, tables: Mapping[str, Table], lender_name: Label) -> bool:
        """Whether ``table`` holds the lender's eels: copied, or imported from the same sheet."""
        if table.origin.note in (_copied_from(lender_name), _follows(lender_name)):
            return True
        own, lent = (
            Counter(filter(None, each.cells("length")))
            for each in (table, tables.get(self.needs[-1], Table()))
        )
        return bool(own) and own == lent


def _copied_from(lender_name: Label) -> Text:
    return T("Copied from “{name}”", name=lender_name)


def _follows(lender_name: Label) -> Text:
    return T("Follows the eels of “{name}”", name=lender_name)


#: By the kind and the table that borrow.
LOANS = {
    ("lengths", "lengths"): Loan(
        "river",
        ("operations", "eels"),
        lazy("eeldesk.models.river.inputs.lending", "measured_eels"),
    )
}
