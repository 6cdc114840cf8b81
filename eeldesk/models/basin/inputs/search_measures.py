"""The measures that the plan search may vary, each by one number."""

from collections.abc import Iterator
from functools import partial

from eeldesk.core.fitting import Fittable
from eeldesk.core.habitat.adjustable import Adjustable, adjustable, cut
from eeldesk.core.inputs import Inputs
from eeldesk.core.text import T
from eeldesk.models import registry
from eeldesk.models.basin.inputs.layout import Layout
from eeldesk.models.basin.inputs.measures import SPARE_ESTUARY, SPARE_HABITAT, SPARE_TURBINES


def adjustable_measures(inputs: Inputs) -> Iterator[Adjustable]:
    """Measures that cost no catch start unticked, since the search would always take them."""
    layout = Layout(inputs)
    for estuary in layout.estuaries:
        yield from registry.kind(estuary.kind).adjustable(estuary)
    if layout.typed("settled_percent"):
        yield adjustable(
            None,
            "typed_estuary",
            T("Typed estuary: less glass eel fishing"),
            SPARE_ESTUARY.name,
            partial(cut, "fishing"),
        )
    for place in layout.places:
        if place.member:
            yield from registry.kind(place.member.kind).adjustable(place.member)
    if any(place.member is None for place in layout.places):
        yield adjustable(
            None,
            "typed_habitats",
            T("Habitats assessed elsewhere: less fishing"),
            SPARE_HABITAT.name,
            partial(cut, "fishing"),
        )
    if any(any(layout.turbines(place).values()) for place in layout.places):
        yield adjustable(
            None,
            "turbines",
            SPARE_TURBINES.label,
            SPARE_TURBINES.name,
            lambda x: {"percent": x},
            ticked=False,
        )


def fittable(inputs: Inputs) -> list[Fittable]:
    return [each.offer for each in adjustable_measures(inputs)]
