"""From joined lines to a tree: the way to the mouth, and the first barrier on that way."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from eeldesk.core.arrays import Flags, Floats, Integers
from eeldesk.models.river.model.channels import TOUCHING_M, Channels, Lakes, Shores, groups
from eeldesk.models.river.model.network import SEA

#: Stands for the first barrier of what is not joined to the mouth.
APART = -2


def divide(length: Floats, from_start: Floats, from_stop: Floats) -> Floats:
    """Equation M2: how much of a piece is nearer to the mouth by way of its start."""
    return np.clip((length + from_stop - from_start) / 2, 0, length)


class Graph:
    """The lines, cut into pieces at every join, shore and barrier. Pieces meet at nodes."""

    def __init__(
        self, joins: tuple[Floats, Floats], lakes: Lakes, shores: Shores, cuts: Floats
    ) -> None:
        self.channels = channels = lakes.channels
        self._cuts = np.unique(np.r_[channels.start, channels.stop, *joins, shores.marks, cuts])
        line = channels.line_at(self._cuts)
        first = np.flatnonzero(line[:-1] == line[1:])
        one, other = (np.searchsorted(self._cuts, marks) for marks in joins)
        # Rounding sets the cuts of one confluence a few centimetres apart.
        tiny = first[np.diff(self._cuts)[first] < TOUCHING_M]
        self._node = groups(len(self._cuts), np.r_[one, tiny], np.r_[other, tiny + 1])
        self.size = int(self._node.max()) + 1
        #: By piece: its marks, its line and its nodes.
        self.start, self.stop, self.line = self._cuts[first], self._cuts[first + 1], line[first]
        self.tail, self.head = self._node[first], self._node[first + 1]
        self.length = self.stop - self.start
        self._links = self._with_crossings(lakes, shores)

    def node_at(self, marks: Floats) -> Integers:
        """Each of these marks is one of the cuts."""
        return self._node[np.searchsorted(self._cuts, marks)]

    def _with_crossings(self, lakes: Lakes, shores: Shores) -> tuple[Integers, Integers, Floats]:
        """A lake joins the lines that stop at its shores, by way of its middle."""
        nodes = self.node_at(shores.marks)
        group = groups(self.size, self.tail, self.head)[nodes]
        met = np.unique(np.c_[shores.lake, group], axis=0)[:, 0]
        used = np.isin(shores.lake, met[1:][met[1:] == met[:-1]])
        crossed, lake = np.unique(shores.lake[used], return_inverse=True)
        middles = shapely.get_coordinates(shapely.centroid(lakes.polygons[crossed]))
        across = self.channels.points_at(shores.marks[used], on_plane=True) - middles[lake]
        heads = np.r_[self.head, self.size + lake]
        self.size += len(crossed)
        lengths = np.r_[self.length, np.maximum(np.hypot(*across.T), TOUCHING_M)]
        return np.r_[self.tail, nodes[used]], heads, lengths

    @cached_property
    def river(self) -> Integers:
        """By node: numbers the sets of lines that are joined to one another."""
        return groups(self.size, *self._links[:2])

    @cached_property
    def degree(self) -> Integers:
        """By node: how many ways leave it."""
        tail, head, _ = self._links
        return np.bincount(np.r_[tail[tail != head], head[tail != head]], minlength=self.size)

    def ways_to(self, node: int) -> tuple[Floats, Integers]:
        """By node: the metres to ``node``, and the next node on the shortest way, or itself."""
        tail, head, length = self._links
        low, high = np.minimum(tail, head), np.maximum(tail, head)
        # Of two links between the same nodes, the matrix must hold the shorter and not their sum.
        order = np.argsort(length)
        kept = order[np.unique((low * self.size + high)[order], return_index=True)[1]]
        links = sparse.csr_array((length[kept], (low[kept], high[kept])), (self.size, self.size))
        metres, onward = dijkstra(links, directed=False, indices=node, return_predecessors=True)
        return metres, np.where(onward < 0, np.arange(self.size), onward)


class Pieces(NamedTuple):
    """Parts of lines that each flow one way and meet no barrier, in the order of their marks."""

    start: Floats
    stop: Floats
    line: Integers
    #: The node that it flows to, and whether that is at its start.
    outlet: Integers
    flows_to_start: Flags
    #: Whether it begins where the two ways round a loop are equally long.
    closes_a_loop: Flags


class Drainage:
    """Water flows to the mouth by the shortest way."""

    def __init__(self, graph: Graph, mouth: float, barriers: Floats) -> None:
        """``mouth`` and ``barriers`` are marks. A barrier that is near no line has NaN."""
        self.graph = graph
        #: By node. Infinite if it is not joined to the mouth.
        self.metres, onward = graph.ways_to(int(graph.node_at(np.array([mouth]))[0]))
        self.pieces = self._pieces()

        near = np.flatnonzero(~np.isnan(barriers))
        nodes = graph.node_at(barriers[near])
        joined = np.isfinite(self.metres[nodes])
        #: Which of the barriers are on the river. They are numbered in this order from here on.
        self.placed, nodes = near[joined], nodes[joined]
        self.barrier_metres = self.metres[nodes]

        # Barriers that share a node follow one another, the earliest row being the lowest.
        own, under = np.full(graph.size, SEA), np.full(len(nodes), SEA)
        for barrier, node in enumerate(nodes.tolist()):
            under[barrier], own[node] = own[node], barrier
        # Each round doubles the steps taken downstream, which stop at a barrier or at the mouth.
        stop = np.where(own == SEA, onward, np.arange(graph.size))
        for _ in range(graph.size.bit_length()):
            stop = stop[stop]
        #: By node: the first barrier that its water meets.
        self.first = np.where(np.isfinite(self.metres), own[stop], APART)
        further = np.where(onward[nodes] == nodes, SEA, self.first[onward[nodes]])
        #: By barrier: the next one down.
        self.below = np.where(under == SEA, further, under)

    def _pieces(self) -> Pieces:
        graph = self.graph
        metres = np.nan_to_num(self.metres, posinf=0)
        back = divide(graph.length, metres[graph.tail], metres[graph.head])
        is_whole = (graph.length < 2 * TOUCHING_M) | np.isinf(self.metres[graph.tail])
        back = np.where(is_whole | (back > graph.length - 1e-3), graph.length, back)
        back = np.where((back < 1e-3) & ~is_whole, 0, back)
        kept = np.c_[back > 0, back < graph.length].ravel()
        middle = np.where(back == graph.length, graph.stop, graph.start + back)
        return Pieces(
            start=np.c_[graph.start, middle].ravel()[kept],
            stop=np.c_[middle, graph.stop].ravel()[kept],
            line=np.repeat(graph.line, 2)[kept],
            outlet=np.c_[graph.tail, graph.head].ravel()[kept],
            flows_to_start=np.tile([True, False], len(back))[kept],
            closes_a_loop=np.c_[np.zeros(len(back), bool), back > 0].ravel()[kept],
        )

    def at(self, marks: Floats) -> tuple[Integers, Floats]:
        """The piece that each mark is on, and its metres to the mouth."""
        pieces = self.pieces
        piece = np.searchsorted(pieces.start, marks, "right") - 1
        along = np.where(
            pieces.flows_to_start[piece], marks - pieces.start[piece], pieces.stop[piece] - marks
        )
        return piece, self.metres[pieces.outlet[piece]] + along


def cut_out(channels: Channels, pieces: Pieces) -> tuple[Floats, Integers]:
    """The points of all the pieces, and where each piece starts among them, then their number."""
    after = np.searchsorted(channels.marks, pieces.start, "right")
    inner = np.maximum(np.searchsorted(channels.marks, pieces.stop) - after, 0)
    starts = np.r_[0, np.cumsum(inner + 2)]
    source = np.arange(starts[-1]) + np.repeat(after - 1 - starts[:-1], inner + 2)
    points = channels.parts.points[np.minimum(source, len(channels.marks) - 1)]
    points[starts[:-1]] = channels.points_at(pieces.start)
    points[starts[1:] - 1] = channels.points_at(pieces.stop)
    return points, starts
