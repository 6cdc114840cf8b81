"""What stops the assessment of a river that is given by its map."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.inputs import Inputs
from eeldesk.core.problems import Problem
from eeldesk.core.text import TN, T
from eeldesk.models.river.inputs import mapped
from eeldesk.models.river.inputs.barriers import kills_many
from eeldesk.models.river.inputs.layout import Layout
from eeldesk.models.river.model.river_map import RiverMap, Spots

_MOUTH = ("mouth_longitude", "mouth_latitude")
_FARTHEST_MOUTH_M = 5000
#: The share of the lines that may lie apart from a river whose mouth is only proposed.
_MOST_APART = 0.1
_SAME_PLACE_KM, _KM_A_DEGREE = 0.02, 111.2


def without_a_map(inputs: Inputs) -> Iterator[Problem]:
    for name in ("barriers", "lakes"):
        if name in inputs.tables:
            text = T("Barriers and lakes are placed on the map’s rivers. Import those too.")
            yield Problem(text=text, table=name)


def in_the_map(inputs: Inputs, layout: Layout, built: RiverMap) -> Iterator[Problem]:
    if "dams" in inputs.tables and "barriers" not in inputs.tables:
        text = T(
            "The map takes the place of the tables of reaches and dams. Give these dams, with "
            "their coordinates, as the map’s barriers, or empty their table."
        )
        yield Problem(text=text, table="dams")
    if built.gap and built.gap.km > _MOST_APART * built.network_km:
        text = T(
            "This line stops {metres:.0f} m from another, which cuts {km:,.1f} km off the river. "
            "Raise “Largest gap between lines”, or delete the lines that are another river’s.",
            metres=np.ceil(built.gap.metres),
            km=built.gap.km,
        )
        yield Problem(text=text, table="network", row=built.gap.row, column="geometry")
    else:
        yield from _in_the_mouth(inputs, built)
    yield from _listed_twice(layout, built)
    if len(layout.widthless):
        text = TN(
            "{n:,} line has neither a width nor a discharge. Give it one, or set “Width of lines "
            "that have none” under Parameters.",
            "{n:,} lines have neither a width nor a discharge, this one first. Give them one, or "
            "set “Width of lines that have none” under Parameters.",
            len(layout.widthless),
        )
        yield Problem(text=text, table="network", row=int(layout.widthless[0]), column="width_m")
    if len(built.barriers.points) and not built.barriers.placed.any():
        text = T(
            "No barrier is within {metres:,.0f} m of the river. Check the coordinate system of "
            "both layers, and the mouth.",
            metres=inputs.values.number("place_m"),
        )
        if seem_swapped(inputs, built.barriers):
            text = T("The barriers fall on the river only if longitude and latitude are swapped.")
        yield Problem(text=text, table="barriers", row=0, column="longitude")


def _listed_twice(layout: Layout, built: RiverMap) -> Iterator[Problem]:
    """Two records of one plant, or one for each of its turbines, would kill the same eels twice.
    Weirs do follow one another closely."""
    may_turn = np.array(layout.dam_table.texts("nature"), str) != "weir"
    kills, rows = kills_many(layout.dam_table) & may_turn, np.flatnonzero(built.barriers.placed)
    km, points = built.barriers.distance_km[rows], built.barriers.points[rows]
    xy = _KM_A_DEGREE * points * [np.cos(np.radians(built.mouth[1])), 1]
    for dam in np.flatnonzero(kills).tolist():
        lower = int(built.below[dam])
        while lower >= 0 and km[dam] - km[lower] < _SAME_PLACE_KM:
            if kills[lower] and np.hypot(*(xy[dam] - xy[lower])) < _SAME_PLACE_KM:
                text = T(
                    "“{name}” and “{other}” are at the same place, and would each kill the eels "
                    "that pass. Keep one row for the whole site.",
                    name=layout.dams[dam],
                    other=layout.dams[lower],
                )
                yield Problem(text=text, table="barriers", row=int(rows[dam]), column="longitude")
                break
            lower = int(built.below[lower])


def seem_swapped(inputs: Inputs, spots: Spots) -> bool:
    return mapped.placed(inputs, spots.points[:, ::-1]).placed.sum() > spots.placed.sum()


def _in_the_mouth(inputs: Inputs, built: RiverMap) -> Iterator[Problem]:
    lacking = [name for name in _MOUTH if inputs.values[name] is None]
    mouth = dict(zip(("longitude", "latitude"), built.mouth, strict=True))
    if len(lacking) == 1:
        text = T("Give both the longitude and the latitude of the mouth, or neither.")
        yield Problem(text=text, parameter=lacking[0])
    elif built.mouth_away_m > _FARTHEST_MOUTH_M:
        text = T(
            "The mouth is {km:,.0f} km from the nearest line. Check its longitude and latitude, "
            "which may be swapped, or choose it on the map.",
            km=min(built.mouth_away_m / 1000, 20_000),
        )
        yield Problem(text=text, parameter=_MOUTH[0])
    elif lacking and built.apart_km.sum() > _MOST_APART * built.lines.length_km.sum():
        text = T(
            "The layer of rivers holds {n:,} sets of lines that do not meet. The longest has "
            "{km:,.0f} km and the others {rest:,.0f} km, from row {row}. If they are several "
            "rivers, confirm the mouth of yours: the longest ends at longitude {longitude:.4f}, "
            "latitude {latitude:.4f}. If they are one, raise “Largest gap between lines”.",
            n=len(built.apart_km) + 1,
            km=built.network_km,
            rest=float(built.apart_km.sum()),
            row=int(built.lines.parts.row[np.argmin(built.lines.joined)]) + 1,
            **mouth,
        )
        yield Problem(text=text, parameter=_MOUTH[0])
    elif built.mouth_from == "shape" and len(built.below):
        text = T(
            "The widths and the directions of the lines do not settle where the mouth is. "
            "Confirm it on the map, or enter it. It may be at longitude {longitude:.4f}, "
            "latitude {latitude:.4f}.",
            **mouth,
        )
        yield Problem(text=text, parameter=_MOUTH[0])
