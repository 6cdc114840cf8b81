"""What could not be joined or placed on a river's map, and what was assumed about it."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.arrays import Flags
from eeldesk.core.builders import note, number_column, result_table, warning
from eeldesk.core.result import Notice, ResultTable, text_column
from eeldesk.core.table import Table
from eeldesk.core.text import Label, T, at_most, spans
from eeldesk.models.river.inputs.barriers import unmatched_types
from eeldesk.models.river.inputs.map_checks import seem_swapped
from eeldesk.models.river.inputs.mapped import distinct_names
from eeldesk.models.river.inputs.river import River
from eeldesk.models.river.model.river_map import NO_REACH, RiverMap

_MOST_NAMED = 6
#: What is left out is only noted if it is less than this share of the whole.
_SLIGHT = 0.02
_LEAST_HA = 0.05


def _names(river: River, table: str, column: str) -> list[str]:
    return distinct_names(river.inputs.tables.get(table, Table()), column)


def _few(names: Sequence[str], which: Flags) -> Sequence[Label]:
    return at_most([names[n] for n in np.flatnonzero(which).tolist()], _MOST_NAMED)


def _rows(built: RiverMap, pieces: Flags) -> Sequence[Label]:
    return at_most(spans((np.unique(built.lines.parts.row[pieces]) + 1).tolist()), _MOST_NAMED)


def _left_out(text: Label, table: str, share: float) -> Notice:
    return note(text, table=table) if share < _SLIGHT else warning(text, table=table, effect=share)


def ranges_drawn(river: River) -> set[str]:
    """The range of the widths is drawn as part of that of the wetted area."""
    return {"width_range"} if river.layout.share_from_discharge else set()


def unused(river: River) -> Iterator[str]:
    """The provisional parameters of the map that played no part."""
    layout = river.layout
    if not layout.is_lake.any():
        yield "lake_density_percent"


def notices(river: River) -> Iterator[Notice]:
    if built := river.layout.map:
        yield from _about_the_lines(river, built)
        yield from _about_the_barriers(river, built)
        yield from _about_the_sites(river)


def _about_the_lines(river: River, built: RiverMap) -> Iterator[Notice]:
    lines, (longitude, latitude) = built.lines, built.mouth
    if built.mouth_from != "given":
        text = T(
            "The mouth was taken to be at longitude {longitude:.4f}, latitude {latitude:.4f}. "
            "Confirm it on the map: the order of the barriers depends on it.",
            longitude=longitude,
            latitude=latitude,
        )
        yield warning(
            text, parameter="mouth_longitude", effect=0.1 if built.mouth_from == "width" else 0.5
        )
    elif not built.mouth_is_an_end:
        text = T("The mouth is not at the end of a line, so the water on both sides flows to it.")
        yield warning(text, parameter="mouth_longitude", effect=0.2)
    if len(built.apart_km):
        text = T(
            "{km:,.1f} km of lines are not joined to the mouth, and are left out: row {rows}.",
            km=built.apart_km.sum(),
            rows=_rows(built, ~lines.joined),
        )
        yield _left_out(text, "network", built.apart_km.sum() / built.network_km)
    if lines.closes_a_loop.any():
        text = T(
            "The lines make loops, at row {rows}. Water is taken to flow by the shortest way, so "
            "a barrier on a longer arm meets only the eels of that arm.",
            rows=_rows(built, lines.closes_a_loop),
        )
        yield note(text, table="network")
    if len(built.repeated_rows):
        text = T(
            "{km:,.1f} km of lines run on top of other lines, and count only once: row {rows}.",
            km=built.repeated_km,
            rows=at_most(spans((built.repeated_rows + 1).tolist()), _MOST_NAMED),
        )
        yield note(text, table="network")
    if built.repeated_ha >= _LEAST_HA:
        text = T(
            "{ha:,.1f} ha of lakes lie on top of other lakes, and count only once.",
            ha=built.repeated_ha,
        )
        yield note(text, table="lakes")
    if (apart := built.lake_reach == NO_REACH).any():
        text = T(
            "{ha:,.0f} ha of lakes are not on the river, and are left out: {names}.",
            ha=built.lake_ha[apart].sum(),
            names=_few(_names(river, "lakes", "lake"), apart),
        )
        yield _left_out(text, "lakes", built.lake_ha[apart].sum() / river.layout.pristine_ha)
    if river.inputs.tables.keys() & {"reaches", "dams"}:
        yield note(T("The map takes the place of the tables of reaches and dams."), table="reaches")


def _about_the_barriers(river: River, built: RiverMap) -> Iterator[Notice]:
    layout, placed = river.layout, built.barriers.placed
    if not placed.all():
        text = T(
            "Barriers left out, with no coordinates or more than {metres:,.0f} m from the river: "
            "{n:,} of {total:,}. The table “Not on the river” lists them.",
            metres=river.values.number("place_m"),
            n=int((~placed).sum()),
            total=len(placed),
        )
        yield warning(text, table="barriers", effect=0.2 * (~placed).mean())
    if layout.unexplained.any():
        text = T(
            "Barriers that have no mortality entered, and may not be simple weirs: {n:,}, such as "
            "{names}. They are taken to kill {percent:g}%, like barriers with no turbine. Give a "
            "mortality for those that have a turbine or pump, or for their type.",
            n=int(layout.unexplained.sum()),
            names=_few(layout.dams, layout.unexplained),
            percent=river.values.optional("weir_mortality_percent") or 0,
        )
        yield warning(text, table="barriers", effect=0.1 if layout.turbines_known else 1)
    if types := unmatched_types(river.inputs):
        text = T("No barrier is of these types: {names}.", names=at_most(types, _MOST_NAMED))
        yield warning(text, table="barrier_types", effect=0.3)


def _about_the_sites(river: River) -> Iterator[Notice]:
    layout, survey = river.layout, river.survey
    spots = layout.site_spots(survey)
    lost = layout.place_sites(survey)[0] == NO_REACH
    if (unlocated := lost & np.isnan(spots.away_m)).any():
        text = T(
            "These sites have no coordinates: {names}. They count in the river’s mean density, at "
            "no known distance to the sea.",
            names=_few(survey.sites[1], unlocated),
        )
        yield note(text, table="operations")
    if (astray := lost & ~unlocated).any():
        text = T(
            "These sites are not on the river: {names}. They count in its mean density, at no "
            "known distance to the sea.",
            names=_few(survey.sites[1], astray),
        )
        if seem_swapped(river.inputs, spots):
            swapped = T("Their longitude and latitude seem to be swapped.")
            text = T("{first} {second}", first=text, second=swapped)
        yield _left_out(text, "operations", float(astray.mean()) / 2)


def tables(river: River) -> Iterator[ResultTable]:
    if not (built := river.layout.map):
        return
    lines, barriers, sites = built.lines, built.barriers, river.layout.site_spots(river.survey)
    km = np.bincount(lines.parts.row, lines.length_km * ~lines.joined)
    lost_sites = ~sites.placed & ~np.isnan(sites.away_m)
    layers = (
        (T("River"), _names(river, "network", "name"), km > 0, {"km": km}),
        (
            T("Lake"),
            _names(river, "lakes", "lake"),
            built.lake_reach == NO_REACH,
            {"ha": built.lake_ha},
        ),
        (T("Barrier"), _names(river, "barriers", "dam"), ~barriers.placed, {"m": barriers.away_m}),
        (T("Site"), river.survey.sites[1], lost_sites, {"m": sites.away_m}),
    )
    rows = [
        (kind, names[n], *(sizes[unit][n] if unit in sizes else None for unit in ("km", "ha", "m")))
        for kind, names, left_out, sizes in layers
        for n in np.flatnonzero(left_out).tolist()
    ]
    if rows:
        kinds, named, length, area, away = zip(*rows, strict=True)
        yield result_table(
            "not_placed",
            T("Not on the river"),
            text_column("kind", T("Layer"), kinds),
            text_column("name", T("Name"), named),
            number_column("length_km", T("Length"), length, "km", 2),
            number_column("area_ha", T("Area"), area, "ha", 1),
            number_column("away_m", T("Distance to the nearest line"), away, "m", 0),
        )
