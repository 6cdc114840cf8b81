"""A map laid flat, for both the window and the workbook: what to draw, and what lies at a place."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core import shapes
from eeldesk.core.arrays import Flags, Floats, Integers
from eeldesk.core.figures import Map, MapLayer
from eeldesk.core.text import _, format_number, with_unit
from eeldesk.figures.map_keys import Key, round_down

_KM_A_DEGREE, _LEAST_KM, _SPARE, _STRAY = 111.2, 0.2, 1.08, 0.1
#: The widths of lines in pixels, from the narrowest rivers.
_WIDTHS_PX = (1.4, 2.2, 3.4)


class Feature(NamedTuple):
    layer: MapLayer
    number: int


class Frame(NamedTuple):
    """The pixels of a drawing, whose y runs downwards."""

    middle_km: Floats
    px_a_km: float
    size_px: Floats

    @classmethod
    def around(
        cls, zoom: tuple[float, float, float, float], width: float, height: float
    ) -> "Frame":
        scale = max(min(width / zoom[2], height / zoom[3]), 1e-6)
        return cls(np.array(zoom[:2]), scale, np.array([width, height]))

    def to_px(self, km: Floats) -> Floats:
        px: Floats = (km - self.middle_km) * (self.px_a_km, -self.px_a_km) + self.size_px / 2
        return px

    def to_km(self, px: ArrayLike) -> Floats:
        km: Floats = (np.asarray(px) - self.size_px / 2) / (self.px_a_km, -self.px_a_km)
        return km + self.middle_km

    def scale_bar(self) -> tuple[float, str]:
        """Its length in pixels, and its label."""
        km = round_down(self.size_px[0] / 4 / self.px_a_km)
        length = f"{format_number(km, 0)} km" if km >= 1 else f"{format_number(1000 * km, 0)} m"
        return km * self.px_a_km, length


class Scene:
    """In km east and north of the middle, on a sinusoidal projection, which keeps areas true."""

    def __init__(self, drawing: Map) -> None:
        self._map = drawing
        lines, lakes = shapes.decode(drawing.lines.shapes), shapes.decode(drawing.lakes.shapes)
        self._middle = (lines.points.min(0) + lines.points.max(0)) / 2
        self._points, self._line = self.to_km(lines.points), lines.row[lines.part]
        self._ends = np.r_[lines.starts[:-1], lines.starts[1:] - 1]
        self._first = np.flatnonzero(np.diff(lines.part) == 0)
        self._from, self._to = self._points[self._first], self._points[self._first + 1]
        self._low = np.minimum(self._from, self._to).T.copy()
        self._high = np.maximum(self._from, self._to).T.copy()
        self._rings = np.split(self.to_km(lakes.points), lakes.starts[1:-1]) if len(lakes) else []
        self._lake = lakes.row
        boxes = [(ring.min(0), ring.max(0)) for ring in self._rings]
        self._ring_boxes = np.array(boxes).reshape(-1, 2, 2)
        self._spots = {
            name: self.to_km([point or (np.nan, np.nan) for point in points])
            for name, points in (
                ("mouth", [drawing.mouth]),
                ("barriers", drawing.barriers.points),
                ("sites", drawing.sites.points),
            )
        }
        widths = drawing.lines.named(drawing.widened_by)
        metres = np.nan_to_num(np.array(widths.values if widths else [], float))
        self._stoutness = np.ones(len(drawing.lines.shapes), np.int64)
        if metres.any() and metres.min() < metres.max():
            self._stoutness = np.digitize(metres / metres.max(), (0.2, 0.5))
        #: The zoom that shows all the lines.
        self.whole = _around(self._points)
        joined = (np.array(drawing.lines.reaches) >= 0)[self._line]
        #: The first zoom. A few stray lines far away do not shrink the river to a dot.
        self.home = self.whole
        if joined.mean() > 1 - _STRAY:
            *middle, width, height = _around(self._points[joined])
            near = (np.abs(self._points - middle) < 0.7 * max(width, height)).all(1)
            self.home = _around(self._points[near])

    def to_km(self, degrees: ArrayLike) -> Floats:
        points = np.asarray(degrees, float).reshape(-1, 2)
        km: Floats = _KM_A_DEGREE * (points - self._middle)
        km[:, 0] *= np.cos(np.radians(points[:, 1]))
        return km

    def _to_degrees(self, km: Floats) -> tuple[float, float]:
        latitude = self._middle[1] + km[1] / _KM_A_DEGREE
        longitude = self._middle[0] + km[0] / _KM_A_DEGREE / math.cos(math.radians(latitude))
        return round(float(longitude), 6), round(float(latitude), 6)

    def _within(self, low: Floats, high: Floats) -> Integers:
        """The segments that may cross this box."""
        x = (self._high[0] >= low[0]) & (self._low[0] <= high[0])
        return np.flatnonzero(x & (self._high[1] >= low[1]) & (self._low[1] <= high[1]))

    def strokes(
        self, keys: list[Key], frame: Frame, most: int
    ) -> Iterator[tuple[Key, float, Floats]]:
        """Widths, and [segment, end, 2] in pixels. Beyond ``most`` segments, detail is dropped."""
        half = frame.size_px / 2 / frame.px_a_km
        seen = self._within(frame.middle_km - half, frame.middle_km + half)
        ends = np.stack([frame.to_px(self._from[seen]), frame.to_px(self._to[seen])], 1)
        line, cell_px = self._line[self._first[seen]], 1.0
        while len(ends) > most:
            ends, line = _coarser(ends, line, self._stoutness[line], cell_px)
            cell_px *= 2
        for stoutness, width in enumerate(_WIDTHS_PX):
            for key in keys:
                if key.symbol == "line":
                    own = key.members[line] & (self._stoutness[line] == stoutness)
                    if own.any():
                        yield key, width, ends[own]

    def lakes(self, keys: list[Key], frame: Frame) -> Iterator[tuple[Key, list[Floats]]]:
        """The rings of the lakes of each colour, in pixels."""
        corners = frame.to_px(self._ring_boxes)
        seen = ((corners.max(1) >= 0) & (corners.min(1) <= frame.size_px)).all(1)
        for key in keys:
            if key.symbol == "line":
                own = key.members[len(self._stoutness) + self._lake] & seen
                if rings := [frame.to_px(self._rings[n]) for n in np.flatnonzero(own)]:
                    yield key, rings

    def spots(self, key: Key, frame: Frame) -> Floats:
        """The barriers, sites or mouth of a key that are in view, in pixels."""
        px = frame.to_px(self._spots[key.layer][key.members])
        seen: Floats = px[((px >= 0) & (px <= frame.size_px)).all(1)]
        return seen

    def _nearest_line(self, km: Floats, reach_km: float) -> tuple[int, Floats] | None:
        near = self._within(km - reach_km, km + reach_km)
        start, step = self._from[near], self._to[near] - self._from[near]
        along = ((km - start) * step).sum(1) / np.maximum((step**2).sum(1), 1e-18)
        feet = start + along.clip(0, 1)[:, None] * step
        n = _nearest(feet, km, reach_km)
        return None if n is None else (int(self._line[self._first[near[n]]]), feet[n])

    def feature_at(self, km: Floats, reach_km: float) -> Feature | None:
        """A barrier or site comes before the lake, and the lake before the line under it."""
        barriers = len(self._spots["barriers"])
        n = _nearest(np.r_[self._spots["barriers"], self._spots["sites"]], km, reach_km)
        if n is not None:
            layer = self._map.barriers if n < barriers else self._map.sites
            return Feature(layer, n if n < barriers else n - barriers)
        boxed = ((self._ring_boxes[:, 0] <= km) & (km <= self._ring_boxes[:, 1])).all(1)
        crossed = [(crossings(self._rings[n], km[1]) < km[0]).sum() for n in np.flatnonzero(boxed)]
        if (inside := np.bincount(self._lake[boxed], np.array(crossed, float)) % 2).any():
            return Feature(self._map.lakes, int(inside.argmax()))
        found = self._nearest_line(km, reach_km)
        return Feature(self._map.lines, found[0]) if found else None

    def mouth_at(self, km: Floats, reach_km: float) -> tuple[float, float] | None:
        """A loose end of a line if one is near, or else the nearest point of a line."""
        ends = self._points[self._ends]
        ends = ends[(np.abs(ends - km) <= reach_km).all(1)]
        ends, meeting = np.unique(ends, axis=0, return_counts=True)
        if (n := _nearest(ends[meeting == 1], km, reach_km)) is not None:
            return self._to_degrees(ends[meeting == 1][n])
        found = self._nearest_line(km, reach_km)
        return self._to_degrees(found[1]) if found else None

    def described(self, feature: Feature) -> list[str]:
        """Its name, then its figures. Those of water are the figures of its whole reach."""
        (layer, n), reaches = feature, self._map.reaches
        reach, is_water = layer.reaches[n], bool(layer.shapes)
        lines = [str(layer.names[n]), *_figures(layer, n)]
        if reach < 0:
            lines.append(_("Not joined to the mouth") if is_water else _("Not on the river"))
        elif is_water:
            if layer is self._map.lines:
                named = _("Reach “{name}”", name=reaches.names[reach])
                lines.append(named if reach else _("Reach below the first barrier"))
            if reaches.blocked[reach]:
                lines.append(_("Above an impassable barrier"))
            lines += _figures(reaches, reach)
        elif layer.blocked and layer.blocked[n]:
            lines.append(_("Impassable barrier"))
        return lines


def _around(points: Floats) -> tuple[float, float, float, float]:
    low, high = points.min(0), points.max(0)
    width, height = np.maximum(_SPARE * (high - low), _LEAST_KM).tolist()
    east, north = ((low + high) / 2).tolist()
    return east, north, width, height


def _figures(layer: MapLayer, n: int) -> Iterator[str]:
    for each in layer.values:
        if each.hovered and (value := each.values[n]) is not None:
            number = format_number(value, 0 if value >= 100 or not value else 1 + (value < 1))
            yield _("{name}: {value}", name=with_unit(each.label, each.unit), value=number)


def _nearest(points: Floats, to: Floats, within: float) -> int | None:
    gaps = np.nan_to_num(np.linalg.norm(points - to, axis=1), nan=np.inf)
    return int(gaps.argmin()) if (gaps <= within).any() else None


def crossings(ring: Floats, y: float) -> Floats:
    """The x at which a ring crosses a level."""
    after = np.roll(ring, -1, 0)
    crosses: Flags = (ring[:, 1] <= y) != (after[:, 1] <= y)
    start, step = ring[crosses], after[crosses] - ring[crosses]
    return start[:, 0] + (y - start[:, 1]) * step[:, 0] / step[:, 1]


def _coarser(ends: Floats, line: Integers, rank: Integers, cell: float) -> tuple[Floats, Integers]:
    """With the ends moved to a grid, where the segments still meet. Of those that then coincide,
    the one of the highest rank is kept."""
    cells = np.rint(ends / cell).astype(np.int64)
    codes = (cells[..., 0] & 0x7FFF) << 15 | cells[..., 1] & 0x7FFF
    low, high = np.minimum(codes[:, 0], codes[:, 1]), np.maximum(codes[:, 0], codes[:, 1])
    long = np.flatnonzero(low != high)
    long = long[np.argsort(-rank[long].astype(np.int8), kind="stable")]
    kept = np.sort(long[np.unique(low[long] << 30 | high[long], return_index=True)[1]])
    return cell * cells[kept].astype(np.float64), line[kept]
