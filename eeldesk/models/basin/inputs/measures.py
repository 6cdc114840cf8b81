"""The basin's own measures, which act on typed figures."""

from dataclasses import replace

from eeldesk.core.habitat.role import CAUSE, FEWER_DEATHS, PERCENT
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.scenarios import MeasureSpec
from eeldesk.core.text import T, english
from eeldesk.models.basin.inputs.layout import Layout


def _habitats(inputs: Inputs) -> list[Choice]:
    return [Choice(english(place.name), place.name) for place in Layout(inputs).places]


def _typed_habitats(inputs: Inputs) -> list[Choice]:
    return [Choice(str(p.name), p.name) for p in Layout(inputs).places if p.member is None]


_HABITAT = Parameter(
    name="habitat",
    label=T("Habitat"),
    help=T("The habitat that the measure concerns."),
    default=None,
    kind="choice",
    blank=T("all habitats"),
    choices_from=_habitats,
)
_DAMS = Parameter(
    name="dams",
    label=T("At each habitat’s own dams or turbines too"),
    help=T("Untick it if the dams of a river or a lagoon have measures of their own."),
    default=True,
    kind="flag",
)
SPARE_TURBINES = replace(FEWER_DEATHS, parameters=(PERCENT, _HABITAT, _DAMS))
SPARE_ESTUARY = MeasureSpec(
    name="spare_estuary",
    label=T("Fewer glass eel deaths in the estuary"),
    help=T(
        "Cuts the glass eel mortality entered for the basin. The gain comes years later, "
        "when the eels spared become silver eels."
    ),
    parameters=(PERCENT, CAUSE),
    cost_follows="percent",
)
SPARE_HABITAT = MeasureSpec(
    name="spare_habitat",
    label=T("Fewer deaths in habitats assessed elsewhere"),
    help=T("The gain builds up over the years from glass eel to silver eel."),
    parameters=(PERCENT, CAUSE, replace(_HABITAT, choices_from=_typed_habitats)),
    cost_follows="percent",
)
MEASURES = (SPARE_TURBINES, SPARE_ESTUARY, SPARE_HABITAT)
