"""Which habitats a basin has, and which estuary each lies behind. It needs no result."""

from collections import defaultdict
from collections.abc import Mapping

from eeldesk.core.habitat.place import Place, Typed, answers_to, typed
from eeldesk.core.habitat.role import HabitatRole
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.table import Cell
from eeldesk.models import registry


def role(member: Member | None) -> HabitatRole | None:
    """How a model counts as a habitat. None for an estuary, and for no model."""
    return registry.kind(member.kind).habitat if member else None


def takes_glass_eels(member: Member) -> bool:
    habitat = role(member)
    return habitat is None or habitat.takes_glass_eels


class Layout:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.estuaries = [member for member in inputs.members if member.kind == "estuary"]
        models = [member for member in inputs.members if role(member)]
        of_model: dict[str, dict[int, Mapping[str, Cell]]] = defaultdict(dict)
        others: dict[str, dict[int, Mapping[str, Cell]]] = defaultdict(dict)
        spellings: dict[str, str] = {}
        table = inputs.tables.get("habitats")
        for number, row in enumerate(table.rows() if table else ()):
            name = str(row.get("habitat") or "").strip()
            name = spellings.setdefault(" ".join(name.casefold().split()), name)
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

    def share_taken(self, place: Place) -> float:
        """As `Site.share_taken`. Behind an estuary, it is a part of what that one takes."""
        own = place.member.inputs if place.member else None
        if own is None or own.link is None:
            return 1.0
        takers = (p.member for p in self.places if p.member and takes_glass_eels(p.member))
        links = (link for taker in takers if (link := taker.inputs.link))
        same = (own.link.source, own.link.part)
        share = sum(link.share for link in links if (link.source, link.part) == same)
        above = own.source.inputs.link if own.source else None
        return round(share * (above.share if above else 1), 6)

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
