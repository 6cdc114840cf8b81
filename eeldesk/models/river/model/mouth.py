"""Which loose end of a map's lines is the river's mouth."""

from typing import Literal

import numpy as np

from eeldesk.core.arrays import Floats, Integers
from eeldesk.models.river.model.drainage import Graph

#: What a mouth rests on, from the surest.
Evidence = Literal["given", "width", "direction", "shape"]
#: The share of the loose ends that must be drawn alike, as sources, for the odd one to count.
_DRAWN_ALIKE = 0.9
#: Among so few ends, one is often drawn the other way by chance. It then counts only if its
#: confluences point to it about as much as to any other.
_FEW_ENDS, _AS_POINTED = 8, 0.2
#: An end that is not so many times as wide as any other may be a source in a marsh or a pond.
_MUCH_WIDER = 2
#: How far along a line its heading is taken.
_HEADING_M = 500


def loose_ends(graph: Graph) -> Floats:
    """The marks of the ends that meet nothing."""
    marks = np.r_[graph.channels.start, graph.channels.stop]
    found: Floats = marks[graph.degree[graph.node_at(marks)] == 1]
    return found


def proposed(graph: Graph, width_m: Floats) -> tuple[float, Evidence]:
    """The mark of a loose end of the longest river. ``width_m`` is by line, NaN if unknown.

    It is the widest end, if that is much the widest or another sign agrees. Failing that, it is
    the only end drawn the other way from the rest, or else the one to which the confluences point.
    Signs that disagree are no better than the shape alone.
    """
    channels = graph.channels
    longest = np.bincount(graph.river[graph.tail], graph.length).argmax()
    ends = loose_ends(graph)
    ends = ends[graph.river[graph.node_at(ends)] == longest]
    if not len(ends):
        return float(graph.start[graph.river[graph.tail] == longest][0]), "shape"
    line = channels.line_at(ends)
    is_stop, width = ends == channels.stop[line], width_m[line]
    score = _pointed_at(graph, graph.node_at(ends))
    is_likely = (len(ends) > _FEW_ENDS) | (score > score.max() - _AS_POINTED)
    drawn = [
        int(odd.argmax()) for odd in (is_stop, ~is_stop) if odd.sum() == 1 and is_likely[odd][0]
    ]
    if not np.isnan(width).any() and (width == width.max()).sum() == 1:
        widest = int(width.argmax())
        if widest in drawn or (width * _MUCH_WIDER > width.max()).sum() == 1:
            return float(ends[widest]), "width"
        if drawn:
            return float(ends[drawn[0]]), "shape"
        if score[widest] == score.max():
            return float(ends[widest]), "width"
    if drawn:
        return float(ends[drawn[0]]), "direction"
    for odd in (is_stop, ~is_stop):
        if odd.any() and odd.mean() <= 1 - _DRAWN_ALIKE:
            ends, score = ends[odd], score[odd]
            break
    return float(ends[score.argmax()]), "shape"


def _pointed_at(graph: Graph, ends: Integers) -> Floats:
    """Scores each end. At a confluence, the way down is the branch most opposed to the others."""
    channels, reach = graph.channels, np.minimum(graph.length, _HEADING_M)
    node, other = np.r_[graph.tail, graph.head], np.r_[graph.head, graph.tail]
    heading = channels.points_at(np.r_[graph.start + reach, graph.stop - reach], on_plane=True)
    heading -= channels.points_at(np.r_[graph.start, graph.stop], on_plane=True)
    heading /= np.maximum(np.hypot(*heading.T), 1e-9)[:, None]
    total = np.zeros((graph.size, 2))
    np.add.at(total, node, heading)
    opposed = -(heading * total[node]).sum(1) * (graph.degree[node] > 2)

    # Moving the mouth from the first end to another turns the flow only on the way between them.
    _, onward = graph.ways_to(int(ends[0]))
    to_first, to_here = np.zeros((2, graph.size))
    down, up = onward[node] == other, onward[other] == node
    to_first[node[down]], to_here[other[up]] = opposed[down], opposed[up]
    score = to_here - to_first[onward]
    score[ends[0]] = 0
    for _ in range(graph.size.bit_length()):
        score, onward = score + score[onward], onward[onward]
    found: Floats = score[ends]
    return found
