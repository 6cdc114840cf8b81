"""The measures that the plan search may vary, each by one number."""

from collections.abc import Iterable, Iterator
from functools import partial

from eeldesk.core.fitting import Fittable
from eeldesk.core.habitat.adjustable import Adjustable, adjustable, cut, fewer_deaths, less_fishing
from eeldesk.core.inputs import Inputs
from eeldesk.core.scenarios import MeasureSpec
from eeldesk.core.text import Label, T
from eeldesk.models import registry
from eeldesk.models.basin.inputs.layout import Layout
from eeldesk.models.basin.inputs.measures import SPARE_ESTUARY, SPARE_HABITAT, SPARE_TURBINES


def adjustable_measures(inputs: Inputs) -> Iterator[Adjustable]:
    """Every human loss has a measure that starts ticked."""
    layout = Layout(inputs)
    for estuary in layout.estuaries:
        yield from registry.kind(estuary.kind).adjustable(estuary)
    if layout.typed("settled_percent"):
        labels = (
            T("Less glass eel fishing"),
            T("Fewer glass eels lost in water intakes"),
        )
        shares = [inputs.values.number("estuary_fishing_percent")]
        losses = (T("Glass eel fishing"), T("Glass eel mortality in water intakes"))
        yield from _typed("typed_estuary", labels, losses, SPARE_ESTUARY, shares)
    members = (place.member for place in layout.places if place.member)
    modelled = [
        each for member in members for each in registry.kind(member.kind).adjustable(member)
    ]
    yield from modelled
    if typed := [place for place in layout.places if place.member is None]:
        labels = (
            T("Habitats from other studies: less fishing"),
            T("Habitats from other studies: less mortality from other causes"),
        )
        shares = [x for place in typed for x in place.typed("fishing_percent").values()]
        losses = (
            T("Habitats from other studies: fishing"),
            T("Habitats from other studies: mortality from other causes"),
        )
        yield from _typed("typed_habitats", labels, losses, SPARE_HABITAT, shares)
    if any(any(layout.turbines(place).values()) for place in layout.places):
        spec, label, scope = SPARE_TURBINES, SPARE_TURBINES.label, {}
        loss = T("Turbine mortality")
        # A habitat's turbines have measures of their own, which this one must not repeat.
        if any(each.burden == "structure" or each.kind == "turbines" for each in modelled):
            label = T("Fewer deaths in the turbines below the habitats")
            loss, scope = T("Mortality in the turbines below the habitats"), {"dams": False}
        yield adjustable(
            None,
            "turbines",
            label,
            spec.name,
            lambda x: {"percent": x, **scope},
            wording=fewer_deaths(loss),
        )


def _typed(
    name: str,
    labels: tuple[Label, Label],
    losses: tuple[Label, Label],
    spec: MeasureSpec,
    fishing_percents: Iterable[float],
) -> Iterator[Adjustable]:
    yield adjustable(
        None,
        name,
        labels[0],
        spec.name,
        partial(cut, "fishing"),
        burden="fishing",
        wording=less_fishing(losses[0]),
    )
    if any(percent < 100 for percent in fishing_percents):
        yield adjustable(
            None,
            f"{name}_other",
            labels[1],
            spec.name,
            partial(cut, "other"),
            wording=fewer_deaths(losses[1]),
        )


def fittable(inputs: Inputs) -> list[Fittable]:
    return [each.offer for each in adjustable_measures(inputs)]
