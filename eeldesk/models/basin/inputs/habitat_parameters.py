"""The settings that a basin keeps for each of its habitats."""

from collections.abc import Iterator
from dataclasses import replace

from eeldesk.core.habitat.role import B0_FIXED
from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.text import T
from eeldesk.models import registry
from eeldesk.models.basin.inputs.parameters import (
    B0_RANGE,
    BBEST_RANGE,
    SURVIVAL_RANGE,
    TURBINE_RANGE,
    TURBINES,
)

_COUNTED = Parameter(
    name="counted",
    label=T("Count this habitat"),
    help=T("Untick it if another model of the basin describes the same water."),
    default=True,
    kind="flag",
)
ROUTE = Parameter(
    name="route",
    label=T("Its glass eels"),
    help=T(
        "If they pass through the estuary, its losses count for this habitat. They always do if "
        "the habitat takes its glass eels from an estuary model."
    ),
    default=None,
    kind="choice",
    blank=T("not stated"),
    choices=(
        Choice("through", T("pass through the estuary"), ("yes", "oui")),
        Choice("bypass", T("do not pass through it"), ("no", "non")),
    ),
)
ESTUARY = Parameter(
    name="estuary",
    label=T("Name of its estuary"),
    help=T("Needed only in a basin with several estuaries."),
    default="",
    kind="text",
    expert=True,
)
_OWN_TURBINES = replace(
    TURBINES,
    default=None,
    blank=T("as for the basin"),
    help=T("Between this habitat and the sea."),
)
OWN_B0_FIXED = replace(
    B0_FIXED,
    default=None,
    blank=T("as for the basin"),
    choices=(
        Choice("true", T("yes"), ("oui",)),
        Choice("false", T("no"), ("non",)),
    ),
)
#: A habitat's own ranges, by the name of the figure.
RANGES = {
    name: replace(usual, default=None, blank=T("as for the basin"), standing="setting")
    for name, usual in (
        ("b0_kg", B0_RANGE),
        ("bbest_kg", BBEST_RANGE),
        ("survival_percent", SURVIVAL_RANGE),
        ("turbine_percent", TURBINE_RANGE),
    )
}


def _with_ranges(*settings: Parameter) -> Iterator[Parameter]:
    for setting in settings:
        yield setting
        if setting.name in RANGES:
            yield RANGES[setting.name]
        if setting.name == "b0_kg":
            yield OWN_B0_FIXED


MEMBER_PARAMETERS = {
    name: tuple(_with_ranges(_COUNTED, ROUTE, ESTUARY, _OWN_TURBINES, *habitat.settings))
    for name in registry.MODELS
    if (habitat := registry.kind(name).habitat)
}
