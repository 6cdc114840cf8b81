"""The basin's own measures, which act on typed figures."""

from dataclasses import replace

from eeldesk.core.habitat.adjustable import fewer_deaths, less_fishing
from eeldesk.core.habitat.role import CAUSE, FEWER_DEATHS, PERCENT
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Choice, Parameter, Values
from eeldesk.core.problems import Problem
from eeldesk.core.scenarios import MeasureSpec
from eeldesk.core.text import Label, T, english
from eeldesk.models.basin.inputs.layout import Layout


def _habitats(inputs: Inputs) -> list[Choice]:
    return [Choice(english(place.name), place.name) for place in Layout(inputs).places]


def _typed_habitats(inputs: Inputs) -> list[Choice]:
    return [Choice(str(p.name), p.name) for p in Layout(inputs).places if p.member is None]


def _lacks_estuary(values: Values, inputs: Inputs) -> Problem | None:
    layout = Layout(inputs)
    if layout.typed("settled_percent"):
        return None
    if layout.estuaries:
        text = T(
            "This measure cannot act, because the estuary has a model. Use the measures listed "
            "under “{name}”.",
            name=layout.estuaries[0].name,
        )
        return Problem(text=text)
    text = T(
        "This measure cannot act, because no glass eel mortality is entered. Enter the share of "
        "glass eels that get through the estuary."
    )
    return Problem(text=text, parameter="settled_percent")


def _lacks_habitat(values: Values, inputs: Inputs) -> Problem | None:
    if _typed_habitats(inputs):
        return None
    text = T(
        "This measure cannot act, because the basin has no habitat from another study. Enter "
        "one, with its survival."
    )
    return Problem(text=text, table="habitats")


def _lacks_turbines(values: Values, inputs: Inputs) -> Problem | None:
    layout = Layout(inputs)
    owners = (place.member.inputs for place in layout.places if place.member)
    has_own = any(
        own.values.get("turbine_mortality") or {"dams", "barriers"} & own.tables.keys()
        for own in owners
    )
    typed = [layout.typed("turbine_percent"), *map(layout.turbines, layout.places)]
    if any(any(each.values()) for each in typed) or (has_own and values.flag("dams")):
        return None
    text = T(
        "This measure cannot act, because no turbine mortality is entered. Enter the share of "
        "silver eels that turbines kill."
    )
    return Problem(text=text, parameter="turbine_percent")


def _cut(values: Values, fishing: Label, other: Label, both: Label) -> Label:
    cause, percent = values.text("cause"), values.number("percent")
    if cause == "fishing":
        return less_fishing(fishing)(percent)
    return fewer_deaths(other if cause == "other" else both)(percent)


def _estuary_in_words(values: Values) -> Label:
    intakes = T("Glass eel mortality in water intakes")
    return _cut(values, T("Glass eel fishing"), intakes, T("Glass eel mortality in the estuary"))


def _habitat_in_words(values: Values) -> Label:
    words = _cut(
        values, T("fishing"), T("mortality from other causes"), T("human-caused mortality")
    )
    name = values.text("habitat") or T("Habitats assessed elsewhere")
    return T("{name}: {value}", name=name, value=words)


def _turbines_in_words(values: Values) -> Label:
    loss = (
        T("Turbine mortality")
        if values.flag("dams")
        else T("Mortality in the turbines below the habitats")
    )
    words = fewer_deaths(loss)(values.number("percent"))
    return (
        T("{name} ({value})", name=words, value=values.text("habitat"))
        if values["habitat"]
        else words
    )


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
SPARE_TURBINES = replace(
    FEWER_DEATHS,
    parameters=(PERCENT, _HABITAT, _DAMS),
    lacks=_lacks_turbines,
    wording=_turbines_in_words,
)
SPARE_ESTUARY = MeasureSpec(
    name="spare_estuary",
    label=T("Fewer glass eel deaths in the estuary"),
    help=T(
        "Cuts the glass eel mortality entered for the basin. The gain comes years later, "
        "when the eels spared become silver eels."
    ),
    parameters=(PERCENT, CAUSE),
    lacks=_lacks_estuary,
    wording=_estuary_in_words,
    variants=(
        (T("Less glass eel fishing"), {"cause": "fishing"}),
        (T("Fewer glass eels lost in water intakes"), {"cause": "other"}),
    ),
    cost_follows="percent",
)
SPARE_HABITAT = MeasureSpec(
    name="spare_habitat",
    label=T("Fewer deaths in habitats from other studies"),
    help=T("The gain builds up over the years from glass eel to silver eel."),
    parameters=(PERCENT, CAUSE, replace(_HABITAT, choices_from=_typed_habitats)),
    lacks=_lacks_habitat,
    wording=_habitat_in_words,
    cost_follows="percent",
)
MEASURES = (SPARE_TURBINES, SPARE_ESTUARY, SPARE_HABITAT)
