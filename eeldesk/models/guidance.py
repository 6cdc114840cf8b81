"""Which models suit a kind of water and the data held, and what answer they can give."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

from eeldesk.core.habitat.impacts import IMPACTS, IN_THE_ESTUARY, Impact
from eeldesk.core.parameters import Value
from eeldesk.core.table import Table
from eeldesk.core.text import T, Text


@dataclass(frozen=True)
class Water:
    label: Text
    #: The kinds of `HOLDINGS` that it offers, the usual one first.
    holdings: tuple[str, ...]


WATERS = {
    "river": Water(T("A river"), ("river", "lengths", "estuary", "recruitment", "basin")),
    "lagoon": Water(
        T("A lagoon or a lake"), ("demography", "lengths", "estuary", "recruitment", "basin")
    ),
    "estuary": Water(T("An estuary"), ("estuary", "lengths", "recruitment", "basin")),
    "region": Water(T("A whole region"), ("recruitment", "basin")),
}


@dataclass(frozen=True, kw_only=True)
class Holding:
    """Data that the user holds, which call for one kind of model."""

    label: Text
    #: What they give.
    gives: Text
    #: The tables that the guide imports.
    tables: tuple[str, ...] = ()
    #: Those of them that it offers only once it has the map's rivers.
    with_a_map: tuple[str, ...] = ()
    #: The parameters that are bases of B0, of which the guide asks for one.
    bases: tuple[str, ...] = ()
    #: A table that one typed figure can stand for: its name, the column, and the row's other cells.
    typed: tuple[str, str, Mapping[str, str]] | None = None
    #: The impacts that it assesses, each with the table that it needs for that, if any.
    assesses: Mapping[Impact, str | None] = field(default_factory=dict)
    #: Its settings when another model stands for its water.
    as_a_check: Mapping[str, Value] = field(default_factory=dict)


HOLDINGS = {
    "river": Holding(
        label=T("Electrofishing, with an area or a map"),
        gives=T(
            "Densities, the silver eels produced and those that reach the sea (Bcurrent), "
            "year by year."
        ),
        tables=(
            "operations",
            "eels",
            "reaches",
            "network",
            "barriers",
            "lakes",
            "dams",
            "landings",
            "counts",
            "silver_eels",
        ),
        bases=("b0_kg_ha", "recruitment_percent", "b0_kg"),
        with_a_map=("barriers", "lakes"),
        typed=("reaches", "area_ha", {"reach": "1"}),
        assesses={"fishing": "landings", "barriers": None, "turbines": "dams"},
    ),
    "demography": Holding(
        label=T("A yearly index of the glass eels that enter it"),
        gives=T(
            "Escapement, pristine escapement (B0) and a projection. You will be asked for the "
            "area, how many glass eels the index stands for, and the fishing effort."
        ),
        assesses={"fishing": "effort", "barriers": "gates"},
    ),
    "lengths": Holding(
        label=T("Eel lengths alone, with no densities"),
        gives=T("The share of yellow eels that survive human impacts, but no biomass."),
        assesses={"fishing": None, "barriers": None},
        as_a_check={"fit_by": "pooled"},
    ),
    "estuary": Holding(
        label=T("Records of glass eel fishing or pumping"),
        gives=T("The share of glass eels that get through the estuary, but no escapement."),
        assesses=dict.fromkeys(IN_THE_ESTUARY, "gears"),
    ),
    "recruitment": Holding(
        label=T("Glass eel series of several rivers"),
        gives=T(
            "The glass eels that reach each catchment, if one series tells how many arrive. Other "
            "models can then take their glass eels from it."
        ),
    ),
    "basin": Holding(
        label=T("Results of another assessment of this basin"),
        gives=T("The indicators, the plans and the ICES rows, from the figures that you enter."),
        assesses={"fishing": None, "barriers": None},
    ),
}


def gives_a_biomass(held: Collection[str]) -> bool:
    return bool({"river", "demography", "basin"}.intersection(held))


def is_a_check(kind: str, held: Collection[str]) -> bool:
    """Whether another model describes the same water, so that the basin must not count this."""
    return kind == "lengths" and bool({"river", "demography"}.intersection(held))


def assessing(tables: Mapping[str, Table]) -> list[str]:
    """Their names, for `unknown_impacts`. A map's barriers are dams if they say what they kill."""
    are_dams = tables.get("barriers", Table()).has("mortality_percent")
    return [*tables, *(["dams"] if are_dams else [])]


def unknown_impacts(held: Collection[str], tables: Collection[str]) -> list[Impact]:
    """Those that neither the data ``held`` nor the imported ``tables`` assess."""
    known = {
        impact
        for kind in held
        if not is_a_check(kind, held)
        for impact, table in HOLDINGS[kind].assesses.items()
        if table is None or table in tables
    }
    if "lengths" not in held or is_a_check("lengths", held):
        known.add("silver_fishing")
    return [impact for impact in IMPACTS if impact not in known]


def outlook(held: Collection[str], unknown: Collection[Impact], lacks_b0: bool) -> Iterator[Text]:
    """What the user will get, and whether that includes a verdict."""
    yield from (HOLDINGS[kind].gives for kind in HOLDINGS if kind in held)
    if not gives_a_biomass(held):
        yield T(
            "No verdict on the 40% target: it needs a biomass, from electrofishing, from a "
            "lagoon’s glass eels or from another study."
        )
    elif lacks_b0:
        yield T(
            "A verdict on the 40% target, once you give the pristine escapement (B0): the silver "
            "eels that would reach the sea with past recruitment and no human impact. Without "
            "it, the only possible verdict is “not met”, if too few eels survive."
        )
    elif unknown:
        yield T(
            "A verdict on the 40% target. It can only be “Target met” once each of these impacts "
            "has data or is ticked as absent: {names}.",
            names=[IMPACTS[impact] for impact in unknown],
        )
    else:
        yield T("A verdict on the 40% target.")
