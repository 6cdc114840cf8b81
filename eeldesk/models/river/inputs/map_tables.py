"""The layers of a river's map: its lines, barriers and lakes."""

from dataclasses import replace
from functools import partial

from eeldesk.core.parameters import Choice
from eeldesk.core.table import LATITUDE, LONGITUDE, Column, TableSpec, optional_amount
from eeldesk.core.text import T

_geometry = partial(Column, name="geometry", label=T("Shape"), kind="text")
_name = partial(Column, kind="text", required=False)

IMPASSABLE = Column(
    name="impassable",
    label=T("Stops young eels"),
    help=T("Yes if young eels cannot climb it. The water above it then produces nothing."),
    kind="choice",
    choices=(
        Choice("yes", T("yes"), ("y", "1", "true", "x", "oui", "o", "vrai", "infranchissable")),
        Choice("no", T("no"), ("n", "0", "false", "non", "faux", "passable", "franchissable")),
    ),
    synonyms=("impassable to eels", "impassible", "blocks eels", "infranchissable", "infranchis"),
    required=False,
)
_TYPE = _name(
    name="type",
    label=T("Type"),
    help=T("Such as weir, sluice, dam, hydropower or pump. It decides which mortality applies."),
    synonyms=(
        "barrier type",
        "kind",
        "category",
        "nature",
        "type d'ouvrage",
        "type_nom",
        "LbTypeOuvr",
    ),
)

NETWORK = TableSpec(
    name="network",
    label=T("Map: rivers"),
    help=T(
        "The river’s lines, from a Shapefile, a GeoPackage or a GeoJSON file. They take the place "
        "of the table of reaches."
    ),
    columns=(
        _name(
            name="name",
            label=T("Name"),
            help=T("The name or number of the line."),
            synonyms=("river", "river name", "nom", "toponyme", "cours d'eau", "hyriv_id"),
        ),
        optional_amount(
            name="width_m",
            label=T("Width"),
            help=T("The mean wetted width. If empty, it is worked out from the discharge."),
            unit="m",
            synonyms=(
                "wetted width",
                "mean width",
                "largeur",
                "largeur mouillée",
                "breite",
                "larg",
                "larg moy",
            ),
            maximum=20_000,
        ),
        optional_amount(
            name="discharge_m3_s",
            label=T("Mean discharge"),
            help=T("Over the year. It gives the width of a line that has none."),
            unit="m³/s",
            # A Shapefile keeps only the first ten letters of a column's name.
            synonyms=(
                "discharge",
                "dis_av_cms",
                "dis_av",
                "mean flow",
                "flow",
                "q",
                "débit",
                "module",
            ),
            maximum=50_000,
        ),
        _geometry(help=T("The line itself, as the map file gave it."), shape="line"),
    ),
    replaces=("reaches", "dams"),
)

LAKES = TableSpec(
    name="lakes",
    label=T("Map: lakes"),
    help=T("Lakes and reservoirs, as polygons. Each replaces the lines under it."),
    columns=(
        _name(
            name="lake",
            label=T("Name"),
            help=T("The name of the lake."),
            synonyms=("name", "lake name", "nom", "lac", "toponyme", "plan d'eau"),
        ),
        _geometry(help=T("The outline itself, as the map file gave it."), shape="polygon"),
    ),
)

#: What a barrier takes from its type where its own cell is empty.
BY_TYPE = ("mortality_percent", "impassable", "pass_cost", "rack_cost", "removal_cost")


def of_barriers(dams: TableSpec) -> tuple[TableSpec, TableSpec]:
    """The barriers and their types, which share the columns of the typed ``dams``."""
    name, mortality = dams.column("dam"), dams.column("mortality_percent")
    own = (
        replace(
            name,
            label=T("Barrier"),
            help=T("Its name. Without one it is called by its row, such as #12."),
            synonyms=(
                *name.synonyms,
                "barrier name",
                "id",
                "guid",
                "code",
                "identifiant",
                "NomPrincip",
            ),
            required=False,
        ),
        _TYPE,
        _name(
            name="turbine",
            label=T("Turbine or pump"),
            help=T("Yes, or a use such as hydropower, if it has one that its type does not show."),
            synonyms=("hydropower", "hydro", "purpose", "main use", "usage", "LbUsageObs"),
        ),
        LONGITUDE,
        LATITUDE,
        replace(
            mortality,
            help=T(
                "The share of the passing silver eels that it kills. If empty, the figure for "
                "its type is used."
            ),
        ),
    )
    taken = {"next_dam", *(column.name for column in own)}
    barriers = TableSpec(
        name="barriers",
        label=T("Map: barriers"),
        help=T(
            "Weirs, dams and pumps, from a map file or from a spreadsheet with coordinates. The "
            "map gives their order."
        ),
        columns=(*own, *(column for column in dams.columns if column.name not in taken)),
    )
    types = TableSpec(
        name="barrier_types",
        label=T("Map: types of barrier"),
        help=T("Figures for all the barriers of a type. A barrier’s own figure comes first."),
        columns=(
            replace(_TYPE, required=True, help=T("As it is written in the table of barriers.")),
            replace(
                mortality,
                help=T("The share of the passing silver eels that one barrier of this type kills."),
            ),
            *(dams.column(name) for name in BY_TYPE[1:]),
        ),
        key=("type",),
    )
    return barriers, types
