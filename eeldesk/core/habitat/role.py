"""How a model declares that it is a habitat of a basin, and the settings that habitats share."""

from collections.abc import Callable
from dataclasses import dataclass

from eeldesk.core.habitat.impacts import Impact
from eeldesk.core.habitat.interface import Habitat, Question, Site
from eeldesk.core.habitat.place import answers_to
from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.scenarios import Measure, MeasureSpec
from eeldesk.core.text import Label, T, Text


@dataclass(frozen=True, kw_only=True)
class HabitatRole:
    #: The `Habitat` of the model's ``link.py``, named through `lazy`.
    build: Callable[[Site], Habitat]
    #: What the basin keeps about it, after the settings that every habitat has.
    settings: tuple[Parameter, ...] = ()
    #: Whether the model gives Bbest, so that none may be typed.
    gives_bbest: bool = False
    #: Whether its link uses up glass eels. If not, it takes only their trend.
    takes_glass_eels: bool = False
    #: The impacts of which its own page must know whether the basin states them to be absent.
    reads_absent: tuple[Impact, ...] = ()
    #: Whether its own plans run to its basin's horizon.
    reads_horizon: bool = False


def _biomass(name: str, label: Text, help: Text, blank: Text) -> Parameter:
    return Parameter(
        name=name,
        label=label,
        help=help,
        default=None,
        unit="kg",
        minimum=0.001,
        maximum=1e10,
        blank=blank,
    )


B0 = _biomass(
    "b0_kg",
    T("Pristine escapement (B0)"),
    T(
        "The silver eels that would reach the sea each year with the recruitment of the past "
        "and no human impact."
    ),
    T("not known"),
)
B0_FIXED = Parameter(
    name="b0_fixed",
    label=T("B0 is fixed by an approved management plan"),
    help=T("The B0 that you enter is then taken as exact, so the target is a known tonnage."),
    default=False,
    kind="flag",
)
BBEST = _biomass(
    "bbest_kg",
    T("Best achievable escapement (Bbest)"),
    T(
        "Silver eels a year with today’s recruitment and no human impact. Without it, the habitat "
        "gives a mortality but no biomass."
    ),
    T("not known"),
)
PERCENT = Parameter(
    name="percent",
    label=T("Reduction"),
    help=T("50% halves this mortality, and 100% ends it."),
    default=50.0,
    unit="%",
    minimum=0,
    maximum=100,
)
#: A basin's measure, which a habitat that `has_turbines` applies to its own too.
FEWER_DEATHS = MeasureSpec(
    name="spare_turbines",
    label=T("Fewer deaths in turbines"),
    help=T(
        "Screens, bypasses or shutdowns cut the turbine mortality set in the basin, and that of "
        "each habitat’s own dams or turbines."
    ),
    parameters=(PERCENT,),
    cost_follows="percent",
)
CAUSE = Parameter(
    name="cause",
    label=T("Cause"),
    help=T("Which mortality is cut."),
    kind="choice",
    default="all",
    choices=(
        Choice("all", T("all causes")),
        Choice("fishing", T("fishing")),
        Choice("other", T("other causes")),
    ),
)
LANDING_SIZE = MeasureSpec(
    name="landing_size",
    wording=lambda values: T(
        "yellow eels under {n:.4g} cm are released", n=values.number("length_cm")
    ),
    label=T("Minimum landing size"),
    help=T("Shorter yellow eels are released, and all of them survive."),
    parameters=(
        Parameter(
            name="length_cm",
            label=T("Length"),
            help=T("The shortest eel that may be kept."),
            default=40.0,
            unit="cm",
            minimum=15,
            maximum=120,
        ),
    ),
)


def turbine_measures(question: Question, habitat: Label) -> list[Measure]:
    """The basin's measures that reach a habitat's own turbines.

    Past ones are left out, because the habitat's figures already show their effect.
    """
    return [
        m
        for m in question.plan.measures
        if (m.target, m.kind) == (None, FEWER_DEATHS.name)
        and m.values.get("dams", True)
        and (m.start_year or 0) > question.timeline.year
        and (m.values.get("habitat") is None or answers_to(habitat, m.values["habitat"]))
    ]
