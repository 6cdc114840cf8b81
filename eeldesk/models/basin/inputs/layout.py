"""Which habitats a basin has, and which estuary each lies behind. It needs no result."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.parameters import Value
from eeldesk.core.table import Cell
from eeldesk.core.text import Label, english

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

    @property
    def kind(self) -> str | None:
        return self.member.kind if self.member else None


def typed(rows: Sequence[Mapping[str, Cell]], name: str, otherwise: Value) -> Typed:
    found: Typed = {}
    for row in rows:
        year, value = row.get("year"), row.get(name)
        if value is not None:
            found[None if year is None else int(year)] = float(value)
    return found or ({None: float(otherwise)} if isinstance(otherwise, int | float) else {})


def answers_to(name: Label, text: object) -> bool:
    return str(text).strip().casefold() in (str(name).casefold(), english(name).casefold())


class Layout:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.estuaries = [member for member in inputs.members if member.kind == "estuary"]
        models = [member for member in inputs.members if member.kind != "estuary"]
        of_model: dict[str, dict[int, Mapping[str, Cell]]] = defaultdict(dict)
        others: dict[str, dict[int, Mapping[str, Cell]]] = defaultdict(dict)
        table = inputs.tables.get("habitats")
        for number, row in enumerate(table.rows() if table else ()):
            name = str(row.get("habitat") or "").strip()
            model = next((model for model in models if answers_to(model.name, name)), None)
            (of_model[model.id] if model else others[name])[number] = row
        self.uncounted = [model for model in models if not model.settings.flag("counted")]
        self.places = [
            *(Place(m.name, m, of_model[m.id]) for m in models if m.settings.flag("counted")),
            *(Place(name, None, rows) for name, rows in others.items()),
        ]

    def typed(self, name: str) -> Typed:
        """One of the basin's own figures: its series, or else its parameter."""
        table = self.inputs.tables.get("series")
        return typed(list(table.rows()) if table else [], name, self.inputs.values[name])

    def turbines(self, place: Place) -> Typed:
        return place.typed("turbine_percent") or self.typed("turbine_percent")

    def linked_estuary(self, place: Place) -> Member | None:
        source = place.member.inputs.source if place.member else None
        return next((each for each in self.estuaries if source and each.id == source.id), None)

    def passes(self, place: Place) -> bool:
        return self.linked_estuary(place) is not None or place.setting("route") != "bypass"

    def estuary(self, place: Place) -> Member | None:
        """The model on its glass eels' way, if that is known."""
        if not self.passes(place):
            return None
        named = (e for e in self.estuaries if answers_to(e.name, place.setting("estuary")))
        only = self.estuaries[0] if len(self.estuaries) == 1 else None
        return self.linked_estuary(place) or only or next(named, None)
