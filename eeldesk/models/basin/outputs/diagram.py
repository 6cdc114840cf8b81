"""The links of a basin, from the sea and back to it."""

from eeldesk.core.figures import Arrow, Box, Diagram
from eeldesk.core.habitat.place import Place, Typed
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.text import Label, T
from eeldesk.models import registry
from eeldesk.models.basin.inputs.layout import Layout, takes_glass_eels

_ESTUARY, _SEA = "estuary", "sea"


def links(inputs: Inputs) -> Diagram:
    return of_layout(Layout(inputs))


def of_layout(layout: Layout) -> Diagram:
    boxes: dict[str, Box] = {}
    arrows: list[Arrow] = []

    def add(key: str, label: Label, detail: Label, model: bool) -> str:
        boxes[key] = Box(
            key=key, label=label, detail=detail, absent=not model, node=key if model else None
        )
        return key

    def add_model(member: Member) -> str:
        kind = registry.kind(member.kind).short_label
        detail = _receives(member) or ("" if kind == member.name else kind)
        return add(member.id, member.name, detail, True)

    def draw_link(member: Member) -> bool:
        link, source = member.inputs.link, member.inputs.source
        if link is None or source is None:
            return False
        arrows.append(Arrow(source=add_model(source), target=member.id))
        return True

    for estuary in layout.estuaries:
        if not draw_link(estuary):
            own = add(f"own {estuary.id}", T("Recruitment"), T("the estuary’s own figures"), False)
            arrows.append(Arrow(source=own, target=estuary.id))
        add_model(estuary)
    if not layout.estuaries:
        settled = layout.typed("settled_percent")
        add(
            _ESTUARY,
            T("Estuary"),
            _getting_through(settled) if settled else T("not assessed"),
            False,
        )

    for number, place in enumerate(layout.places or [Place(T("Habitats"), None, {})]):
        if place.member:
            key = add_model(place.member)
            draw_link(place.member)
        else:
            detail = T("figures entered") if place.rows else T("not assessed")
            key = add(f"habitat {number}", place.name, detail, False)
        if layout.passes(place) and not layout.linked_estuary(place):
            through = layout.estuary(place)
            for source in (
                [through.id] if through else [e.id for e in layout.estuaries] or [_ESTUARY]
            ):
                arrows.append(Arrow(source=source, target=key))
        if any((turbines := layout.turbines(place)).values()):
            own = f"turbines {number}" if place.typed("turbine_percent") else "turbines"
            arrows.append(Arrow(source=key, target=own))
            key = add(own, T("Turbines"), _killed(turbines), False)
        arrows.append(Arrow(source=key, target=_SEA))
    boxes[_SEA] = Box(key=_SEA, label=T("Sea"), detail=T("silver eels"))
    return Diagram(
        title=T("The eels’ path through the models"),
        caption=T(
            "A dashed box has no model: it is a figure that you entered, or a part that is "
            "not assessed."
        ),
        boxes=tuple(boxes.values()),
        arrows=tuple(dict.fromkeys(arrows)),
    )


def _receives(member: Member) -> Label:
    """What a model takes from the one before it. Its box has more room for that than the arrow."""
    link = member.inputs.link
    if link is None or member.inputs.source is None:
        return ""
    if not takes_glass_eels(member):
        return T("follows the rise or fall in glass eels")
    n = 100 * link.share
    if not link.part:
        return T("receives {n:.4g}% of the glass eels", n=n)
    name = link.part.partition(":")[2]
    if link.share == 1:
        return T("receives the glass eels of “{name}”", name=name)
    return T("receives {n:.4g}% of the glass eels of “{name}”", n=n, name=name)


def _getting_through(percents: Typed) -> Label:
    if len(percents) > 1:
        return T("glass eel survival entered year by year")
    return T("{n:.4g}% of the glass eels get through", n=next(iter(percents.values())))


def _killed(percents: Typed) -> Label:
    if len(percents) > 1:
        return T("mortality entered year by year")
    return T("kill {n:.4g}% of the silver eels", n=next(iter(percents.values())))
