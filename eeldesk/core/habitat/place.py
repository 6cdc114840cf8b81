"""A habitat as the basin knows it before any run: its name, its model and its typed figures."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from eeldesk.core.inputs import Member
from eeldesk.core.parameters import Value
from eeldesk.core.table import Cell
from eeldesk.core.text import Label, T, english

#: A typed figure by year, or under None for every year.
Typed = dict[int | None, float]


@dataclass(frozen=True)
class Place:
    """A habitat: a model, rows of the table of habitats, or both."""

    name: Label
    member: Member | None
    #: By their position in the table.
    rows: Mapping[int, Mapping[str, Cell]]

    def setting(self, name: str) -> Value:
        """What the rows say, or else the settings that the basin keeps for the model."""
        said = [row[name] for row in self.rows.values() if row.get(name) is not None]
        return said[-1] if said else self.member.settings.get(name) if self.member else None

    def typed(self, name: str) -> Typed:
        return typed(list(self.rows.values()), name, self.setting(name))


def typed(rows: Sequence[Mapping[str, Cell]], name: str, otherwise: Value) -> Typed:
    found: Typed = {}
    for row in rows:
        year, value = row.get("year"), row.get(name)
        if value is not None:
            found[None if year is None else int(year)] = float(value)
    return found or ({None: float(otherwise)} if isinstance(otherwise, int | float) else {})


def latest(label: Label, figures: Typed) -> tuple[Label, float]:
    """A series' label and latest figure, or NaN. The label gives the year if figures vary."""
    if not figures:
        return label, math.nan
    year = max(figures, key=lambda year: year or 0)
    steady = len(set(figures.values())) == 1
    return label if steady else T("{name} in {year}", name=label, year=year), figures[year]


def answers_to(name: Label, text: object) -> bool:
    return str(text).strip().casefold() in (str(name).casefold(), english(name).casefold())
