"""Builds a `RiverMap` from lines, lakes and points. Importing it loads Shapely and pyproj."""

import numpy as np
import shapely

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.shapes import Parts
from eeldesk.models.river.model import mouth as mouths
from eeldesk.models.river.model import overlaps
from eeldesk.models.river.model.channels import Channels, Lakes
from eeldesk.models.river.model.drainage import APART, Drainage, Graph, cut_out
from eeldesk.models.river.model.network import SEA
from eeldesk.models.river.model.river_map import NO_REACH, Gap, Lines, RiverMap, Spots

#: Two rivers seldom come as close as this, so a narrower gap is taken for a slip of the drawing.
_GAP_M = 50


class Waters:
    """The lines and lakes, joined. Moving a barrier or the mouth does not change this."""

    def __init__(self, lines: Parts, lakes: Parts, join_m: float) -> None:
        self.channels = Channels(lines)
        repeated = overlaps.repeated_steps(self.channels)
        self.repeated_km = float(np.diff(self.channels.marks)[repeated[:-1]].sum() / 1000)
        self.repeated_rows = np.unique(lines.row[lines.part[repeated]])
        if repeated.any():
            self.channels = Channels(overlaps.without(lines, repeated))
        self.lakes = Lakes(lakes, self.channels)
        self._joins, self.shores = self.channels.joins(join_m), self.lakes.shores(join_m)

    def cut_at(self, marks: Floats) -> Graph:
        return Graph(self._joins, self.lakes, self.shores, marks[~np.isnan(marks)])


class Mapping:
    def __init__(
        self,
        waters: Waters,
        barriers: Floats,
        mouth: tuple[float, float] | None,
        width_m: Floats,
        place_m: float,
    ) -> None:
        """``width_m`` is by row of the lines, and serves only to propose a mouth."""
        self._waters, self._place_m = waters, place_m
        channels, lakes, whole = waters.channels, waters.lakes, waters.cut_at(np.empty(0))
        mouth_from: mouths.Evidence = "given"
        if mouth is None:
            mouth_mark, mouth_from = mouths.proposed(whole, width_m[channels.parts.row])
            mouth_away = 0.0
        else:
            mouth_mark, mouth_away = self._mouth_near(whole, mouth)
        marks, away = channels.nearest(barriers)
        marks[~(away <= place_m)] = np.nan
        graph = waters.cut_at(np.r_[marks, mouth_mark])
        self._drainage = drainage = Drainage(graph, mouth_mark, marks)

        pieces = drainage.pieces
        middle, length = (pieces.start + pieces.stop) / 2, pieces.stop - pieces.start
        first, metres = drainage.first[pieces.outlet], drainage.at(middle)[1]
        over = np.where(first == APART, -1, lakes.holding(channels.points_at(middle, True)))
        lake_first, lake_metres = self._lakes_on_the_river(over, first, metres, length)
        on_river, dams = lake_first != APART, len(drainage.placed)
        self._lake_reach = np.where(on_river, dams + np.cumsum(on_river), NO_REACH)
        reach = np.where(over >= 0, np.r_[self._lake_reach, NO_REACH][over], first + 1)

        above, barrier_km = np.full(len(barriers), NO_REACH), np.full(len(barriers), np.nan)
        above[drainage.placed] = np.arange(dams) + 1
        barrier_km[drainage.placed] = drainage.barrier_metres / 1000
        apart = first == APART
        apart_km = np.bincount(graph.river[pieces.outlet[apart]], length[apart]) / 1000
        longitude, latitude = channels.points_at(np.array([mouth_mark]))[0].tolist()
        self.map = RiverMap(
            lines=Lines(
                parts=Parts(*cut_out(channels, pieces), channels.parts.row[pieces.line]),
                reach=reach,
                length_km=length / 1000,
                distance_km=np.where(apart, np.nan, metres / 1000),
                flows_to_start=pieces.flows_to_start,
                under_a_lake=over >= 0,
                closes_a_loop=pieces.closes_a_loop,
            ),
            barriers=Spots(points=barriers, reach=above, distance_km=barrier_km, away_m=away),
            lakes=lakes.rings,
            lake_reach=self._lake_reach,
            lake_ha=lakes.area_m2 / 1e4,
            lake_distance_km=lake_metres[on_river] / 1000,
            mouth=(longitude, latitude),
            mouth_from=mouth_from,
            mouth_away_m=mouth_away,
            mouth_is_an_end=bool(graph.degree[graph.node_at(np.array([mouth_mark]))[0]] == 1),
            below=drainage.below,
            first=np.r_[SEA, np.arange(dams), lake_first[on_river]],
            apart_km=np.sort(apart_km[apart_km > 0])[::-1],
            gap=self._costliest_gap(apart_km),
            repeated_km=waters.repeated_km,
            repeated_rows=waters.repeated_rows,
            repeated_ha=float((lakes.drawn_m2 - lakes.area_m2).sum() / 1e4),
        )

    def _costliest_gap(self, apart_km: Floats) -> Gap | None:
        """Of the sets of lines that just miss the river, the longest. ``apart_km`` is by set."""
        if not apart_km.any():
            return None
        graph, channels = self._drainage.graph, self._waters.channels
        ends = mouths.loose_ends(graph)
        spots = np.asarray(shapely.points(channels.points_at(ends, on_plane=True)))
        end, line = channels.index.query(spots, "dwithin", _GAP_M)
        nodes = np.c_[graph.node_at(ends[end]), graph.node_at(channels.start[line])]
        is_apart = np.isinf(self._drainage.metres[nodes])
        if not (across := is_apart.sum(1) == 1).any():
            return None
        end, line = end[across], line[across]
        km = apart_km[graph.river[nodes[across][is_apart[across]]]]
        metres = shapely.distance(spots[end], channels.lines[line])
        worst = np.lexsort((metres, -km))[0]
        row = channels.parts.row[channels.line_at(ends[end])[worst]]
        return Gap(row=int(row), metres=float(metres[worst]), km=float(km[worst]))

    def _mouth_near(self, graph: Graph, point: tuple[float, float]) -> tuple[float, float]:
        """A loose end if one is near, since nobody clicks on it exactly. Else the nearest mark."""
        channels, points = graph.channels, np.array([point])
        marks, away = channels.nearest(points)
        ends = mouths.loose_ends(graph)
        gaps = np.hypot(*(channels.points_at(ends, True) - channels.on_plane(points)).T)
        if len(ends) and gaps.min() <= away[0] + self._place_m:
            return float(ends[gaps.argmin()]), float(gaps.min())
        return float(np.nan_to_num(marks[0])), float(np.nan_to_num(away[0], nan=np.inf))

    def _lakes_on_the_river(
        self, over: Integers, first: Integers, metres: Floats, length: Floats
    ) -> tuple[Integers, Floats]:
        """By lake: its first barrier and its metres to the mouth.

        The lines under it decide, by their length: its own dam is often drawn just inside it.
        With none, its lowest shore decides, or else the nearest line.
        """
        drainage, lakes, shores = self._drainage, self._waters.lakes, self._waters.shores
        count = len(lakes.polygons)
        found, distance = np.full(count, APART), np.full(count, np.inf)
        nodes = drainage.graph.node_at(shores.marks)
        for shore in np.argsort(-drainage.metres[nodes]).tolist():
            lake, node = shores.lake[shore], nodes[shore]
            found[lake], distance[lake] = drainage.first[node], drainage.metres[node]

        beside = np.setdiff1d(np.arange(count), shores.lake)
        marks = lakes.nearest(
            beside, self._place_m, np.unique(drainage.pieces.line[first != APART])
        )
        beside, marks = beside[~np.isnan(marks)], marks[~np.isnan(marks)]
        piece, distance[beside] = drainage.at(marks)
        found[beside] = first[piece]

        under = over >= 0
        pairs, pair = np.unique(np.c_[over[under], first[under]], axis=0, return_inverse=True)
        for lake, barrier in pairs[np.argsort(np.bincount(pair, length[under]))].tolist():
            found[lake] = barrier
        total = np.bincount(over[under], length[under], count)
        # A line that ends just inside a lake is its outlet, and the lake lies above all of it.
        graph = drainage.graph
        is_tip = np.bincount(np.r_[graph.tail, graph.head], minlength=graph.size)[nodes] == 1
        is_outlet = is_tip & (drainage.metres[nodes] <= distance[shores.lake] + self._place_m)
        is_outlet &= np.isfinite(drainage.metres[nodes]) & (total[shores.lake] <= self._place_m)
        found[shores.lake[is_outlet]] = drainage.first[nodes[is_outlet]]
        mean = np.bincount(over[under], (length * metres)[under], count) / np.maximum(total, 1e-9)
        return found, np.where(total > 0, mean, distance)

    def place(self, points: Floats) -> Spots:
        """Survey sites: each is in the lake that holds it, or else on the nearest line."""
        channels, built = self._waters.channels, self.map
        marks, away = channels.nearest(points)
        piece, metres = self._drainage.at(np.nan_to_num(marks))
        reach = np.where(away <= self._place_m, built.lines.reach[piece], NO_REACH)
        distance_km = np.where(reach == NO_REACH, np.nan, metres / 1000)
        known = np.flatnonzero(~np.isnan(away))
        lake = self._waters.lakes.holding(channels.on_plane(points[known]))
        lake_reach = np.r_[self._lake_reach, NO_REACH][lake]
        at, lake_reach = known[lake_reach != NO_REACH], lake_reach[lake_reach != NO_REACH]
        reach[at] = lake_reach
        distance_km[at] = built.lake_distance_km[lake_reach - len(built.below) - 1]
        return Spots(points=points, reach=reach, distance_km=distance_km, away_m=away)
