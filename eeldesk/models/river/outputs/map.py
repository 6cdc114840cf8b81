"""The map of a river: as its layers give it, and with the results of an assessment."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from eeldesk.core import shapes
from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Map, MapLayer, MapValues
from eeldesk.core.inputs import Inputs
from eeldesk.core.result import ResultTable
from eeldesk.core.table import Table
from eeldesk.core.text import TN, Label, T
from eeldesk.models.river.inputs import mapped
from eeldesk.models.river.inputs.barriers import can_be_built, dams_of
from eeldesk.models.river.inputs.layout import LOWEST_REACH
from eeldesk.models.river.model.network import Network
from eeldesk.models.river.model.river_map import NO_REACH, RiverMap
from eeldesk.models.river.records import Assessment

#: The columns of the result's tables that pointing at a feature shows.
_HOVERED = ("area_ha", "arriving_kg", "mortality_percent", "density")


def of_the_layers(inputs: Inputs) -> Map | None:
    """It needs no survey. None if there are no rivers, or if a cell of the layers is faulty."""
    if "network" not in inputs.tables or not can_be_built(inputs):
        return None
    built, dams = mapped.river_map(inputs), dams_of(inputs)
    network, lakes, barriers = (
        inputs.tables.get(name, Table()) for name in ("network", "lakes", "barriers")
    )
    impassable = np.array(dams.texts("impassable"), str) == "yes"
    blocked = ~Network(built.below, built.first).within_reach(impassable)[built.first]
    lake_names = mapped.distinct_names(lakes, "lake")
    on_river = [lake_names[n] for n in np.flatnonzero(built.lake_reach != NO_REACH)]
    stops = np.zeros(len(barriers), bool)
    stops[built.barriers.placed] = impassable
    return Map(
        title=T("Map of the river"),
        caption=_contents(built),
        reaches=MapLayer(
            names=(LOWEST_REACH, *dams.texts("dam"), *on_river), blocked=blocked.tolist()
        ),
        lines=_lines(network, built),
        lakes=MapLayer(
            names=tuple(lake_names),
            table="lakes",
            rows=tuple(range(len(lakes))),
            reaches=built.lake_reach.tolist(),
            shapes=tuple(lakes.texts("geometry")),
        ),
        barriers=MapLayer(
            names=tuple(mapped.distinct_names(barriers, "dam")),
            table="barriers",
            rows=tuple(range(len(barriers))),
            reaches=built.barriers.reach.tolist(),
            points=_points(built.barriers.points),
            blocked=tuple(stops.tolist()),
            values=(_distance(built.barriers.distance_km),),
        ),
        sites=_sites(inputs),
        mouth=built.mouth,
        mouth_is_confirmed=built.mouth_from == "given",
        widened_by="width_m",
    )


def _points(points: Floats) -> tuple[tuple[float, float] | None, ...]:
    return tuple((x, y) if np.isfinite(x + y) else None for x, y in points.tolist())


def _distance(km: Floats) -> MapValues:
    return MapValues(name="distance_km", label=T("Distance to the sea"), unit="km", values=km)


def _lines(network: Table, built: RiverMap) -> MapLayer:
    parts, names = built.lines.parts, network.texts("name")
    rows, width = parts.row.tolist(), mapped.own_width_m(network)[parts.row]
    return MapLayer(
        names=tuple(names[row] or f"#{row + 1}" for row in rows),
        table="network",
        rows=rows,
        reaches=built.lines.reach.tolist(),
        shapes=tuple(shapes.encode(replace(parts, row=np.arange(len(parts))), len(parts))),
        values=(MapValues(name="width_m", label=T("Width"), unit="m", values=width),),
    )


def _sites(inputs: Inputs) -> MapLayer:
    """Each is where its last operation with coordinates puts it."""
    operations = inputs.tables.get("operations", Table())
    # Before a run, these cells have not been checked and may hold text.
    columns = map(operations.cells, ("longitude", "latitude"))
    points = np.array([[c if isinstance(c, int | float) else np.nan for c in x] for x in columns]).T
    points = mapped.with_those_in_a_grid(inputs, operations, points)
    known = (np.abs(points[:, 0]) <= 180) & (np.abs(points[:, 1]) <= 90)
    last = {name: row for row, name in enumerate(operations.texts("site")) if known[row]}
    rows = list(last.values())
    spots = mapped.placed(inputs, points[rows])
    return MapLayer(
        names=tuple(last),
        table="operations",
        rows=tuple(rows),
        reaches=spots.reach.tolist(),
        points=_points(spots.points),
        values=(_distance(spots.distance_km),),
    )


def _contents(built: RiverMap) -> Label:
    """What the assessment takes from the map, and what it leaves out."""
    placed = built.barriers.placed
    text = TN(
        "The river has {km:,.1f} km of watercourses and {n:,} barrier.",
        "The river has {km:,.1f} km of watercourses and {n:,} barriers.",
        int(placed.sum()),
        km=built.network_km,
    )
    if len(built.apart_km):
        apart = T(
            "Another {km:,.1f} km are left out, as they are not joined to the mouth.",
            km=built.apart_km.sum(),
        )
        text = T("{first} {second}", first=text, second=apart)
    if astray := int((~placed).sum()):
        apart = TN(
            "{n:,} other barrier is left out, as it is not on the river.",
            "{n:,} other barriers are left out, as they are not on the river.",
            astray,
        )
        text = T("{first} {second}", first=text, second=apart)
    return text


def _taken(table: ResultTable | None, names: Sequence[Label]) -> Iterator[MapValues]:
    """The figures of a table whose first column names the features."""
    if table is None:
        return
    row_of = {name: row for row, name in enumerate(table.columns[0].cells)}
    rows = [row_of.get(name, -1) for name in names]
    for column in table.columns:
        if column.kind == "number":
            yield MapValues(
                name=column.name,
                label=column.label,
                unit=column.unit,
                values=np.array([*column.cells, None], float)[rows],
                hovered=column.name in _HOVERED,
            )


def with_results(assessment: Assessment, tables: Sequence[ResultTable]) -> Map | None:
    river, central, layout = assessment.river, assessment.central, assessment.river.layout
    if not layout.map or not (plain := of_the_layers(river.inputs)):
        return None
    table = {each.name: each for each in tables}
    produced = central.kg_by_reach[:, 0]
    before, after = (
        river.recent_mean(kg)[0] for kg in (central.production_kg, central.after_fishing_kg)
    )
    onward = layout.network.to_the_sea(central.passing)[layout.network.first, 0]
    share = onward * (after / before if before > 0 else 1)
    unknown = set(river.unknown.impacts)
    reaching, killed = (
        T("Share of the silver eels that reach the sea"),
        T("Silver eels killed at the barrier"),
    )
    escaping = T("Silver eels that reach the sea")
    limit: Label = ""
    if "turbines" in unknown or not river.knows_landings("silver"):
        limit = T(
            "Fewer silver eels may reach the sea, since the landings or the losses at dams "
            "are not all known."
        )
        reaching, escaping = (T("{name}, at most", name=each) for each in (reaching, escaping))
    if "turbines" in unknown:
        killed = T("{name}, at least", name=killed)
    per_ha = produced / np.where(layout.area_ha > 0, layout.area_ha, np.nan)
    yearly = T("kg a year")
    of_reaches = (
        *_taken(table["reaches"], layout.reaches),
        MapValues(
            name="production_kg_ha",
            label=T("Silver eels produced each year"),
            unit="kg/ha",
            values=per_ha,
        ),
        MapValues(name="reaching_percent", label=reaching, unit="%", values=100 * share),
        MapValues(
            name="escapement_kg",
            label=escaping,
            unit=yearly,
            values=produced * share,
            hovered=False,
        ),
        MapValues(
            name="lost_ha",
            label=T("Water above impassable barriers"),
            unit="ha",
            values=np.where(layout.blocked, layout.lost_ha, np.nan),
        ),
    )
    of_barriers = (
        each.replace(label=killed, unit=yearly, hovered=True) if each.name == "dying_kg" else each
        for each in _taken(table.get("dams"), plain.barriers.names)
    )
    of_sites = _taken(table.get("sites"), plain.sites.names)
    return plain.replace(
        title=T("Map of the river, {period}", period=river.period),
        reaches=plain.reaches.replace(names=tuple(layout.reaches), values=of_reaches),
        barriers=plain.barriers.replace(values=(*of_barriers, *plain.barriers.values)),
        sites=plain.sites.replace(values=(*of_sites, *plain.sites.values)),
        limit=limit,
        colourings=("production_kg_ha", "reaching_percent"),
        sized_by="dying_kg",
    )
