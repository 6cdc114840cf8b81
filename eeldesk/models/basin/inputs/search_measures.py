"""The measures that the plan search may vary, each by one number."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from eeldesk.core.fitting import Fittable
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.parameters import Value
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T
from eeldesk.models.basin.inputs.layout import Layout
from eeldesk.models.basin.inputs.measures import SPARE_ESTUARY, SPARE_HABITAT, SPARE_TURBINES
from eeldesk.models.estuary.inputs.defaults import WEEKDAYS

_Settings = Callable[[float], dict[str, Value]]


@dataclass(frozen=True)
class Lever:
    offer: Fittable
    target: str | None
    kind: str
    settings: _Settings
    #: The value at which the measure does nothing, and is left out of a plan.
    idle: float | None
    #: Whether only whole numbers make sense.
    whole: bool

    def measures(self, value: float, start_year: int) -> list[Measure]:
        if value == self.idle:
            return []
        values = self.settings(value)
        return [Measure(kind=self.kind, values=values, start_year=start_year, target=self.target)]


def _lever(
    member: Member | None,
    name: str,
    label: Label,
    kind: str,
    settings: _Settings,
    unit: Label = "%",
    span: tuple[float, float] = (0, 100),
    allowed: tuple[float, float] = (0, 100),
    ticked: bool = True,
    idle: float | None = 0,
    whole: bool = False,
) -> Lever:
    offer = Fittable(
        name=f"{member.id}.{name}" if member else name,
        label=T("{name}: {value}", name=member.name, value=label) if member else label,
        unit=unit,
        low=span[0],
        high=span[1],
        minimum=allowed[0],
        maximum=allowed[1],
        ticked=ticked,
    )
    return Lever(offer, member.id if member else None, kind, settings, idle, whole)


def _cut(cause: str, percent: float) -> dict[str, Value]:
    return {"percent": percent, "cause": cause}


def _of_estuary(member: Member) -> Iterator[Lever]:
    lever = partial(_lever, member)
    yield lever("licences", T("fewer licences"), "licences", lambda x: {"reduction_percent": x})
    yield lever(
        "weekdays",
        T("closed days a week, counting back from Sunday"),
        "closed_weekdays",
        lambda x: {"weekdays": tuple(day.value for day in WEEKDAYS[-int(x) :])},
        T("days"),
        (0, 7),
        (0, 7),
        ticked=False,
        whole=True,
    )
    yield lever(
        "quota",
        T("catch quota"),
        "quota",
        lambda x: {"quota_kg": x},
        "kg",
        (0, 10000),
        (0, 1e6),
        ticked=False,
        idle=None,
    )
    yield lever(
        "intakes",
        T("less loss to intakes"),
        "intake_reduction",
        lambda x: {"reduction_percent": x},
        ticked=False,
    )


def _of_lagoon(member: Member) -> Iterator[Lever]:
    lever, tables, values = partial(_lever, member), member.inputs.tables, member.inputs.values
    if "effort" in tables:
        yield lever(
            "yellow",
            T("less yellow eel fishing"),
            "effort",
            lambda x: {"change": -x, "stage": "yellow"},
        )
        yield lever(
            "silver",
            T("less silver eel fishing"),
            "effort",
            lambda x: {"change": -x, "stage": "silver"},
        )
        size_mm, mesh_mm = (values.optional(name) or 0 for name in ("minimum_size_mm", "mesh_mm"))
        yield lever(
            "size",
            T("minimum landing size"),
            "minimum_size",
            lambda x: {"length_mm": x},
            "mm",
            (size_mm, size_mm + 500),
            (0, 1500),
            ticked=False,
            idle=size_mm,
        )
        yield lever(
            "mesh",
            T("mesh size"),
            "mesh",
            lambda x: {"mesh_mm": x},
            "mm",
            (mesh_mm, mesh_mm + 10),
            (0.5, 100),
            ticked=False,
            idle=None,
        )
    if "gates" in tables:
        yield lever(
            "gates",
            T("free passage at the gates (1 for yes)"),
            "gates",
            lambda x: {},
            "",
            (0, 1),
            (0, 1),
            ticked=False,
            whole=True,
        )
    if own := values.optional("turbine_mortality"):
        yield lever(
            "turbines",
            T("fewer deaths in its own turbines"),
            "turbines",
            lambda x: {"mortality": own * (1 - x / 100)},
            ticked=False,
        )
    yield lever(
        "stocking",
        T("glass eels stocked a year"),
        "stocking",
        lambda x: {"kg": x},
        "kg",
        (0, 500),
        (0, 1e7),
        ticked=False,
    )


def _of_lengths(member: Member) -> Iterator[Lever]:
    lever = partial(_lever, member)
    yield lever(
        "fishing", T("less fishing mortality"), "reduce_mortality", partial(_cut, "fishing")
    )
    yield lever(
        "other",
        T("less mortality from other causes"),
        "reduce_mortality",
        partial(_cut, "other"),
        ticked=False,
    )
    yield lever(
        "size",
        T("minimum landing size"),
        "landing_size",
        lambda x: {"length_cm": x},
        "cm",
        (30, 50),
        (15, 120),
        ticked=False,
        idle=None,
    )


def levers(inputs: Inputs) -> Iterator[Lever]:
    """Measures that cost no catch start unticked, since the search would always take them."""
    layout = Layout(inputs)
    for estuary in layout.estuaries:
        yield from _of_estuary(estuary)
    if layout.typed("settled_percent"):
        yield _lever(
            None,
            "typed_estuary",
            T("Typed estuary: less glass eel fishing"),
            SPARE_ESTUARY.name,
            partial(_cut, "fishing"),
        )
    for place in layout.places:
        if place.member:
            yield from (_of_lagoon if place.kind == "demography" else _of_lengths)(place.member)
    if any(place.member is None for place in layout.places):
        yield _lever(
            None,
            "typed_habitats",
            T("Habitats assessed elsewhere: less fishing"),
            SPARE_HABITAT.name,
            partial(_cut, "fishing"),
        )
    if any(any(layout.turbines(place).values()) for place in layout.places):
        yield _lever(
            None,
            "turbines",
            SPARE_TURBINES.label,
            SPARE_TURBINES.name,
            lambda x: {"percent": x},
            ticked=False,
        )


def fittable(inputs: Inputs) -> list[Fittable]:
    return [lever.offer for lever in levers(inputs)]
