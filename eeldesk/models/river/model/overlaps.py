"""Lines drawn on top of one another, as where each tributary is drawn down to the sea.

The same water would count twice, and its eels would pass a barrier by the other line.
"""

import numpy as np
import shapely

from eeldesk.core.arrays import Flags, Integers
from eeldesk.core.shapes import Parts
from eeldesk.models.river.model.channels import TOUCHING_M, Channels, Geometries

#: Lines that part at a narrow angle stay close for a few metres without being the same.
_LEAST_M = 10


def _lie_on(channels: Channels, steps: Integers, lines: Geometries) -> Flags:
    """Whether each step, from a point to the next, runs along the line given for it."""
    start, stop = channels.xy[steps], channels.xy[steps + 1]
    found = np.ones(len(steps), bool)
    for xy in ((start + stop) / 2, start, stop):
        found[found] = shapely.distance(shapely.points(xy[found]), lines[found]) <= TOUCHING_M
    return found


def repeated_steps(channels: Channels) -> Flags:
    """By point: whether the step to the next lies on a longer line. Only lines of which one
    begins or ends along the other are compared."""
    parts, marks, length = channels.parts, channels.marks, channels.stop - channels.start
    long_enough = np.flatnonzero(length > _LEAST_M)
    inside = np.r_[channels.start[long_enough] + _LEAST_M, channels.stop[long_enough] - _LEAST_M]
    spots = shapely.points(channels.points_at(inside, on_plane=True))
    at, other = channels.index.query(spots, "dwithin", TOUCHING_M)
    pairs = np.c_[np.r_[long_enough, long_enough][at], other]
    by_length = np.argsort(-length, kind="stable")
    ranks = np.sort(np.argsort(by_length)[pairs[pairs[:, 0] != pairs[:, 1]]], axis=1)
    repeated = np.zeros(len(marks), bool)
    for longer, shorter in by_length[np.unique(ranks, axis=0)].tolist():
        steps = np.arange(parts.starts[shorter], parts.starts[shorter + 1] - 1)
        steps = steps[~repeated[steps]]
        steps = steps[_lie_on(channels, steps, channels.lines[np.full(len(steps), longer)])]
        repeated[steps] = (marks[steps + 1] - marks[steps]).sum() >= _LEAST_M
    return repeated


def without(parts: Parts, repeated: Flags) -> Parts:
    """The lines less these steps, which may cut one in several."""
    goes_on = ~repeated
    goes_on[parts.starts[1:] - 1] = False
    is_reached = np.r_[False, goes_on[:-1]]
    kept, is_first = goes_on | is_reached, goes_on & ~is_reached
    starts = np.r_[np.flatnonzero(is_first[kept]), kept.sum()]
    return Parts(parts.points[kept], starts, parts.row[parts.part[is_first]])
