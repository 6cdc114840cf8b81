"""The lines and lakes of a map, measured on the Earth and joined to one another.

The lines are laid end to end on one ruler, with a metre between them. A *mark* is a number of
metres on that ruler, so one number says both which line a thing is on and how far along it.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.shapes import Parts

EARTH = pyproj.Geod(ellps="WGS84")
#: Points as close as this are one point, given the rounding of stored coordinates.
TOUCHING_M = 0.3

Geometries = NDArray[np.object_]


def groups(size: int, one: Integers, other: Integers) -> Integers:
    """Numbers the groups that these pairs make among ``size`` things."""
    pairs = sparse.coo_array((np.ones(len(one), bool), (one, other)), shape=(size, size))
    found: Integers = connected_components(pairs, directed=False)[1].astype(np.int64)
    return found


def geodesic_steps(points: Floats) -> Floats:
    """Equation M1: the metres from each point to the next, on the WGS 84 ellipsoid."""
    steps: Floats = EARTH.inv(points[:-1, 0], points[:-1, 1], points[1:, 0], points[1:, 1])[2]
    return steps


class Channels:
    """Nearness is judged on a plane centred on the map. Lengths are geodesic."""

    def __init__(self, parts: Parts) -> None:
        self.parts = parts
        longitude, latitude = np.median(parts.points, axis=0)
        self._plane = pyproj.Proj(proj="sterea", lon_0=longitude, lat_0=latitude, ellps="WGS84")
        self.xy = self.on_plane(parts.points)
        flat, true = np.hypot(*np.diff(self.xy, axis=0).T), geodesic_steps(parts.points)
        flat[parts.starts[1:-1] - 1] = true[parts.starts[1:-1] - 1] = 1
        #: By point.
        self.marks, self._flat_marks = np.r_[0, np.cumsum(true)], np.r_[0, np.cumsum(flat)]
        #: The points at which each line starts, then those at which each stops.
        self.ends = np.r_[parts.starts[:-1], parts.starts[1:] - 1]
        self.start, self.stop = self.marks[self.ends].reshape(2, -1)
        self.lines: Geometries = np.asarray(shapely.linestrings(self.xy, indices=parts.part))
        self.index = shapely.STRtree(self.lines)

    def on_plane(self, points: Floats) -> Floats:
        return np.column_stack(self._plane(points[:, 0], points[:, 1]))

    def line_at(self, marks: Floats) -> Integers:
        return np.searchsorted(self.start, marks + TOUCHING_M) - 1

    def points_at(self, marks: Floats, on_plane: bool = False) -> Floats:
        axes = (self.xy if on_plane else self.parts.points).T
        return np.column_stack([np.interp(marks, self.marks, axis) for axis in axes])

    def mark_of(self, points: Geometries, lines: Integers) -> Floats:
        """The nearest mark to each point on the line given for it."""
        along = shapely.line_locate_point(self.lines[lines], points)
        flat = self._flat_marks[self.parts.starts[lines]] + along
        marks: Floats = np.interp(flat, self._flat_marks, self.marks)
        marks = np.where(marks - self.start[lines] < TOUCHING_M, self.start[lines], marks)
        return np.where(self.stop[lines] - marks < TOUCHING_M, self.stop[lines], marks)

    def nearest(self, points: Floats) -> tuple[Floats, Floats]:
        """The nearest mark to each longitude and latitude, and the metres to it; NaN for none."""
        marks, away = np.full((2, len(points)), np.nan)
        xy = self.on_plane(points)
        known = np.flatnonzero(np.isfinite(xy).all(1))
        spots = np.asarray(shapely.points(xy[known]))
        (at, lines), metres = self.index.query_nearest(
            spots, return_distance=True, all_matches=False
        )
        marks[known[at]], away[known[at]] = self.mark_of(spots[at], lines), metres
        return marks, away

    def joins(self, within_m: float) -> tuple[Floats, Floats]:
        """The pairs of marks that are one place: an end, and the line that it meets.

        A gap is closed only from a loose end, or between lines that nothing else joins. Otherwise
        a run of lines each shorter than the gap would shrink to a point.
        """
        count = len(self.parts)
        spots = np.asarray(shapely.points(self.xy[self.ends]))
        end, line = self.index.query(spots, "dwithin", max(within_m, TOUCHING_M))
        end, line = end[end % count != line], line[end % count != line]
        touching = shapely.distance(spots[end], self.lines[line]) <= TOUCHING_M
        group = groups(count, end[touching] % count, line[touching])
        kept = touching | ~np.isin(end, end[touching]) | (group[end % count] != group[line])
        return self.marks[self.ends[end[kept]]], self.mark_of(spots[end[kept]], line[kept])


class Shores(NamedTuple):
    """Where lines cross the shore of a lake or stop on it."""

    marks: Floats
    lake: Integers


@dataclass(frozen=True)
class Lakes:
    """One lake for each row of their table."""

    rings: Parts
    channels: Channels

    @cached_property
    def _ring_m2(self) -> Floats:
        """Negative for a hole."""
        rings = np.split(self.rings.points, self.rings.starts[1:])[:-1]
        return np.array([EARTH.polygon_area_perimeter(*ring.T)[0] for ring in rings])

    @cached_property
    def drawn_m2(self) -> Floats:
        return np.maximum(np.bincount(self.rings.row, self._ring_m2), 0.0)

    @cached_property
    def area_m2(self) -> Floats:
        """Water that two lakes share belongs to the larger."""
        area, polygons = self.drawn_m2.copy(), self.polygons
        rank = np.argsort(np.argsort(-area, kind="stable"))
        lake, other = shapely.STRtree(polygons).query(polygons, "intersects")
        lake, other = lake[rank[other] < rank[lake]], other[rank[other] < rank[lake]]
        for n in np.unique(lake).tolist():
            own = polygons[n].difference(shapely.union_all(polygons[other[lake == n]]))
            area[n] *= own.area / polygons[n].area
        return area

    @cached_property
    def polygons(self) -> Geometries:
        if not len(self.rings):
            return np.empty(0, object)
        xy = self.channels.on_plane(self.rings.points)
        rings = shapely.linearrings(xy, indices=self.rings.part)
        is_outer = (self._ring_m2 > 0) | (np.diff(self.rings.row, prepend=-1) > 0)
        single = shapely.polygons(rings, indices=np.cumsum(is_outer) - 1)
        whole = shapely.multipolygons(single, indices=self.rings.row[is_outer])
        return np.asarray(shapely.make_valid(whole, method="structure"))

    def holding(self, xy: Floats) -> Integers:
        """The lake that each point of the plane lies in, or -1."""
        found = np.full(len(xy), -1)
        if len(self.polygons):
            lake, at = shapely.STRtree(shapely.points(xy)).query(self.polygons, "intersects")
            order = np.argsort(self.area_m2[lake])
            found[at[order]] = lake[order]
        return found

    def shores(self, within_m: float) -> Shores:
        channels, outlines = self.channels, shapely.boundary(self.polygons)
        if not len(outlines):
            return Shores(np.empty(0), np.empty(0, np.int64))
        lake, line = channels.index.query(outlines, "intersects")
        crossings = shapely.intersection(outlines[lake], channels.lines[line])
        xy, pair = shapely.get_coordinates(crossings, return_index=True)
        crossed = channels.mark_of(np.asarray(shapely.points(xy)), line[pair])
        ends = shapely.STRtree(shapely.points(channels.xy[channels.ends]))
        touched, end = ends.query(self.polygons, "dwithin", within_m)
        return Shores(
            np.r_[crossed, channels.marks[channels.ends[end]]], np.r_[lake[pair], touched]
        )

    def nearest(self, lakes: Integers, within_m: float, joined: Integers) -> Floats:
        """The nearest mark to each of these lakes on one of the ``joined`` lines, or NaN."""
        marks, channels = np.full(len(lakes), np.nan), self.channels
        if len(lakes):
            polygons = self.polygons[lakes]
            index = shapely.STRtree(channels.lines[joined])
            at, nearest = index.query_nearest(polygons, within_m, all_matches=False)
            line = joined[nearest]
            spots = shapely.get_point(shapely.shortest_line(channels.lines[line], polygons[at]), 0)
            marks[at] = channels.mark_of(spots, line)
        return marks
