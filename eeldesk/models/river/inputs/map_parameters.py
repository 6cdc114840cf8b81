"""The parameters of a river that is given by its map."""

from functools import partial

from eeldesk.core.habitat.uncertainty import factor_range
from eeldesk.core.kind import Group
from eeldesk.core.parameters import Parameter
from eeldesk.core.text import T

_provisional = partial(Parameter, standing="provisional", source=T("EelDesk’s own judgement"))
_mouth = partial(
    Parameter,
    help=T("In degrees. Confirm the mouth on the map, or enter it here."),
    default=None,
    blank=T("proposed from the map"),
    unit="°",
)
_LAKE_DENSITY = _provisional(
    name="lake_density_percent",
    label=T("Density in lakes compared with the river"),
    help=T("For the lakes of the map that have no survey site of their own."),
    default=30.0,
    unit="%",
    minimum=0,
    maximum=1000,
)

MAP = Group(
    label=T("Map"),
    parameters=(
        _mouth(
            name="mouth_longitude", label=T("Longitude of the mouth"), minimum=-180, maximum=180
        ),
        _mouth(name="mouth_latitude", label=T("Latitude of the mouth"), minimum=-90, maximum=90),
        Parameter(
            name="width_m",
            label=T("Width of lines that have none"),
            help=T("For the lines of the map that have neither a width nor a discharge."),
            default=None,
            blank=T("none: each line needs its own"),
            unit="m",
            minimum=0.1,
            maximum=20_000,
        ),
        factor_range("width_range", T("Width worked out from the discharge"), 2.0),
        _LAKE_DENSITY,
        factor_range("lake_density_range", _LAKE_DENSITY, 3.0),
        Parameter(
            name="weir_mortality_percent",
            label=T("Mortality at barriers with no turbine"),
            help=T("For the barriers of the map that have no figure, of their own or by type."),
            default=None,
            blank=T("not known: the target cannot be declared met"),
            unit="%",
            minimum=0,
            maximum=100,
        ),
        Parameter(
            name="join_m",
            label=T("Largest gap between lines"),
            help=T(
                "Two lines of the map are joined if the gap between them is no wider than this."
            ),
            default=5.0,
            unit="m",
            minimum=0,
            maximum=500,
            expert=True,
        ),
        Parameter(
            name="place_m",
            label=T("Greatest distance from the river"),
            help=T("A barrier, site or lake that is farther from the river is left out."),
            default=250.0,
            unit="m",
            minimum=1,
            maximum=5000,
            expert=True,
        ),
    ),
)
