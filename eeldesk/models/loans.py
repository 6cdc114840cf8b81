"""Which tables one model can take from another."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from eeldesk.core.kind import lazy
from eeldesk.core.table import Origin, Table
from eeldesk.core.table_checks import check_table
from eeldesk.core.text import Label, T, Text
from eeldesk.models import registry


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
        origin = Origin(
            standing=tables[self.needs[-1]].origin.standing,
            note=_copied_from(lender_name),
        )
        return self.make(tables).model_copy(update={"origin": origin})

    def gave(self, table: Table, tables: Mapping[str, Table], lender_name: Label) -> bool:
        """Whether ``table`` holds the lender's eels: copied, or imported from the same sheet."""
        if table.origin.note == _copied_from(lender_name):
            return True
        own, lent = (
            Counter(filter(None, each.cells("length")))
            for each in (table, tables.get(self.needs[-1], Table()))
        )
        return bool(own) and own == lent


def _copied_from(lender_name: Label) -> Text:
    return T("Copied from “{name}”", name=lender_name)


#: By the kind and the table that borrow.
LOANS = {
    ("lengths", "lengths"): Loan(
        "river",
        ("operations", "eels"),
        lazy("eeldesk.models.river.inputs.lending", "measured_eels"),
    )
}
