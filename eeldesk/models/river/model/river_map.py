"""The plain record of a river built from its map. Points are longitude and latitude, in WGS 84."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Integers
from eeldesk.core.shapes import Parts

#: The reach of a line, lake or site that is not on the river.
NO_REACH = -1


def width_from_discharge(m3_s: Floats) -> Floats:
    """Equation M3, in metres."""
    return 7.2 * np.sqrt(m3_s)


def wetted_ha(width_m: Floats, length_km: Floats) -> Floats:
    """Equation M4."""
    return width_m * length_km / 10


@dataclass(frozen=True, kw_only=True)
class Lines:
    """Every line of the layer, cut at barriers, confluences and shores. Arrays are by piece."""

    #: Its ``row`` is that of the table of rivers.
    parts: Parts
    #: `NO_REACH` if it is not joined to the mouth. Under a lake, the lake's reach.
    reach: Integers
    length_km: Floats
    #: From its middle to the mouth; NaN if it is not joined.
    distance_km: Floats
    #: Whether it flows against the order of its points.
    flows_to_start: Flags
    under_a_lake: Flags
    closes_a_loop: Flags

    @property
    def joined(self) -> Flags:
        joined: Flags = self.reach != NO_REACH
        return joined


@dataclass(frozen=True, kw_only=True)
class Spots:
    """Barriers or sites, placed or not."""

    #: [spot, 2], as given. NaN if it has no coordinates.
    points: Floats
    #: For a site, the reach that it is in. For a barrier, the one above it. Or else `NO_REACH`.
    reach: Integers
    #: To the mouth; NaN if it is not placed.
    distance_km: Floats
    #: To the nearest line, joined or not.
    away_m: Floats

    @property
    def placed(self) -> Flags:
        placed: Flags = self.reach != NO_REACH
        return placed


class Gap(NamedTuple):
    """A line that stops just short of another, and the length that this cuts off the river."""

    row: int
    metres: float
    km: float


@dataclass(frozen=True, kw_only=True)
class RiverMap:
    """Reach 0 lies below every barrier, and reach n + 1 above the nth placed barrier. The placed
    lakes follow. The placed barriers, in the order of their rows, are the model's dams."""

    lines: Lines
    #: By row of the table of barriers.
    barriers: Spots
    #: The rings of every lake, then by row of their table: its reach and its area.
    lakes: Parts
    lake_reach: Integers
    lake_ha: Floats
    #: By lake on the river: its distance to the mouth.
    lake_distance_km: Floats
    mouth: tuple[float, float]
    #: "given" by the user, or else what the proposal rests on.
    mouth_from: Literal["given", "width", "direction", "shape"]
    #: The metres from the given mouth to the line, and whether it is at the end of one.
    mouth_away_m: float
    mouth_is_an_end: bool
    #: The next dam below each dam, and the first below each reach.
    below: Integers
    first: Integers
    #: The length of each set of lines that is not joined to the mouth, longest first.
    apart_km: Floats
    gap: Gap | None
    #: The lines and the lakes that were drawn on top of others, and count only once.
    repeated_km: float
    repeated_rows: Integers
    repeated_ha: float

    @property
    def network_km(self) -> float:
        return float(self.lines.length_km[self.lines.joined].sum())

    @property
    def farthest_km(self) -> float:
        return float(np.nanmax(self.lines.distance_km + self.lines.length_km / 2))

    @property
    def is_lake(self) -> Flags:
        """By reach."""
        return np.arange(len(self.first)) > len(self.below)
