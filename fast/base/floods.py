"""The compiled loop of a breadth-first search, and a series of them that bounding runs in one call.

On a sparse graph the textbook loop spends most of its time on two branches that the processor cannot
predict: where a list ends, and whether a neighbour is new. So a wide level is *gathered*: its lists are
copied into one, eight entries at a time whatever their length, and that is sifted without a branch. The
order of visit is the same either way.
"""

import numpy as np
from numpy.typing import NDArray

from peakless.fast.base.jit import kernel
from peakless.graph.simple import Graph, Ints
from peakless.numbers.keys import Floats

Unsigned = NDArray[np.uint32]

TIED, OUT = 1e308, np.inf
"""The grades of a product that equals the best value, and of one that rules out. A lesser one has its key."""

_AT_ONCE = 8
_GATHERED = 1024  # Arcs: few enough to stay in the nearest cache.


def is_sparse(graph: Graph) -> bool:
    """Whether gathering pays. In a longer list few neighbours are new, which is easy to predict."""
    return 2 * graph.m <= _AT_ONCE * graph.n


def wide_level(graph: Graph) -> int:
    """How many vertices must be waiting for `flood` to gather their lists."""
    return 16 if is_sparse(graph) and not _is_lattice(graph) else graph.n


def _is_lattice(graph: Graph) -> bool:
    """Whether lists are their predecessors moved by 1, as in a triangular grid: that is predictable."""
    probes = range(graph.n // 7 + 3, graph.n - 1, graph.n // 5 + 1) if graph.n > _GATHERED else ()
    lists = ((graph.neighbors(v).tolist(), graph.neighbors(v + 1).tolist()) for v in probes)
    return 2 * graph.m > 5 * graph.n and sum([w + 1 for w in one] == two for one, two in lists) >= 3


@kernel
def flood(
    indptr: Unsigned, indices: Unsigned, wide: int, v: int, distance: Unsigned, queue: Unsigned
) -> tuple[int, int]:
    """Fill `distance` and `queue` by a search from v. Returns the vertices found and the arcs read."""
    n, one, unseen = np.uint64(len(distance)), np.uint64(1), np.uint32(2**32 - 1)
    gathered = np.empty(_GATHERED + len(distance) + _AT_ONCE, dtype=np.uint32)
    for x in range(len(distance)):
        distance[x] = unseen
    distance[v], queue[0] = 0, v
    head, tail, arcs, narrow = np.uint64(0), one, np.uint64(0), np.uint64(wide - 1)
    while head < tail < n:  # Once all are found, the remaining edges have nothing to add.
        while tail - head - one < narrow and tail < n:  # An empty queue wraps around.
            u = queue[head]
            head += one
            onward, arc, end = np.uint32(distance[u] + 1), np.uint64(indptr[u]), np.uint64(indptr[u + one])
            arcs += end - arc
            while arc < end:  # Most lists are short, and a `range` would be unrolled.
                w = indices[arc]
                arc += one
                if distance[w] == unseen:
                    distance[w], queue[tail] = onward, w
                    tail += one
        if not head < tail < n:
            break
        onward = np.uint32(distance[queue[head]] + 1)
        size = kept = new = np.uint64(0)
        while head < tail and size < np.uint64(_GATHERED) and distance[queue[head]] < onward:
            arc, end = np.uint64(indptr[queue[head]]), np.uint64(indptr[queue[head] + one])
            head += one
            if end - arc <= np.uint64(_AT_ONCE) and arc + np.uint64(_AT_ONCE) <= np.uint64(len(indices)):
                # All are read before any is written, which makes it one vector move.
                a, b, c, d = _four(indices, arc)
                e, f, g, h = _four(indices, arc + np.uint64(4))
                gathered[size], gathered[size + one] = a, b
                gathered[size + np.uint64(2)], gathered[size + np.uint64(3)] = c, d
                gathered[size + np.uint64(4)], gathered[size + np.uint64(5)] = e, f
                gathered[size + np.uint64(6)], gathered[size + np.uint64(7)] = g, h
                size += end - arc
            else:
                while arc < end:
                    gathered[size] = indices[arc]
                    size, arc = size + one, arc + one
        for i in range(size):  # This pass only reads `distance`, so no entry waits for the one before.
            gathered[kept] = w = gathered[i]
            kept += np.uint64(distance[w] >> 31)
        for i in range(kept):  # What is left is new, but may stand several times.
            w = gathered[i]
            known = distance[w]
            gathered[new], distance[w] = w, onward
            new += np.uint64(known >> 31)
        for i in range(new):
            queue[tail + np.uint64(i)] = gathered[i]
        tail, arcs = tail + new, arcs + size
    return int(np.int64(tail)), int(np.int64(arcs))


@kernel
def _four(row: Unsigned, at: np.uint64) -> tuple[int, int, int, int]:
    return row[at], row[at + np.uint64(1)], row[at + np.uint64(2)], row[at + np.uint64(3)]


@kernel
def flood_each(
    indptr: Unsigned,
    indices: Unsigned,
    wide: int,
    vertex: Ints,
    bar: Ints,
    distance: Unsigned,
    queue: Unsigned,
    sources: Ints,
    keys: Floats,
    witness: Ints,
    margin: Ints,
    watched: Unsigned,
    grade: Floats,
    owner: Ints,
    reach: Ints,
) -> tuple[int, int]:
    """Search from each source, and raise the bounds of the `watched`, as `centers.bounds` describes.

    It stops at a source whose greatest margin is below -1. Returns how many were searched, and the arcs read.
    """
    n, arcs = len(distance), 0
    for s in range(len(sources)):
        v = int(np.int64(sources[s]))
        arcs += flood(indptr, indices, wide, v, distance, queue)[1]
        around = np.int32(-2)
        for x in range(n):
            around = max(around, np.int32(2 * np.int32(distance[x]) - bar[x]))
        margin[s] = around
        if around < -1:
            return s + 1, arcs
        last = n - 1
        while 2 * np.int32(distance[queue[last]]) - bar[queue[last]] < around:
            last -= 1
        witness[s], far, bar_v, key = vertex[queue[last]], np.int32(distance[queue[last]]), bar[v], keys[s]
        for i in range(len(watched)):
            d = np.int32(distance[watched[i]])
            if 2 * d <= around:
                grade[i], owner[i], reach[i] = OUT, witness[s], far - d
            elif 2 * d >= bar_v - 1 or key * d > grade[i]:
                offered = key * d if 2 * d < bar_v - 1 else TIED if 2 * d < bar_v else OUT
                if offered > grade[i]:
                    grade[i], owner[i], reach[i] = offered, vertex[v], d
    return len(sources), arcs
