"""The distances from a whole chain, a long path without junctions, by the searches from its two ends.

On a ring one search rules out only the few vertices opposite its source, so bounding alone needs about n.
But along a chain the distance to any vertex rises and then falls, and two searches give all these tents.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from peakless.fast.base.breadth_first import Mask, Unsigned, Vertices
from peakless.fast.base.jit import kernel
from peakless.fast.base.tally import reached
from peakless.fast.base.two_core import Core
from peakless.graph.simple import Ints

Whole = NDArray[Any]
"""Distances, as NumPy's integers or as Python's."""

_KEPT = 8  # Searches from the ends of chains: each holds 4 bytes a vertex.


class Tents:
    """The inner vertices of a walk from a to b, at distances `position` along it, and a tent for each source.

    A source x elsewhere is at distance min(p + d(a, x), total - p + d(b, x)) from position p. One that lies
    on the chain, or hangs on it, has a tent to each side, since a shortest path from a to b closes a ring.
    `along` holds the distances along the walk of its vertices after a.
    """

    def __init__(
        self, core: Core, walk: Unsigned, along: Whole, from_a: Whole, from_b: Whole, is_source: Mask
    ) -> None:
        reached("chain")
        self.inner, self.position, total = walk[1:-1], along[:-1], along[-1]
        index = np.full(core.n, -1, dtype=np.int32)
        index[self.inner] = np.arange(len(self.inner))
        self.index = index[core.root]
        """For each vertex, the inner vertex that it is or hangs on; or -1."""

        off, on = (np.flatnonzero(is_source & side) for side in (self.index < 0, self.index >= 0))
        self.carried, self.depth = on, from_a[on] - from_a[core.root[on]]
        """The sources that the chain carries, and how far each is from it."""
        at, ring = self.position[self.index[on]], total + from_a[walk[-1]]
        self.source = np.concatenate([off, on, on])
        self.rising = np.concatenate([from_a[off], self.depth - at, self.depth - at + ring])
        self.falling = np.concatenate([from_b[off] + total, self.depth + at + ring, self.depth + at])

    def witnesses(self, vertices: NDArray[np.integer], needed: Whole) -> Vertices:
        """For each of these vertices a source that is `needed` or more from its root, or -1. They are few.

        `needed` is in the order of `source`. A source does not count for its own root, so a witness is at
        least as far from whatever hangs there. Apart from that, -1 on the chain means that there is none.
        """
        tall = np.flatnonzero(self.rising + self.falling >= 2 * needed)
        root, is_asked = self.index[vertices], np.zeros(len(self.inner) + 1, dtype=np.bool_)
        is_asked[root] = True
        spots = np.flatnonzero(is_asked[:-1])
        first = self.position[spots].searchsorted(needed[tall] - self.rising[tall], "left")
        beyond = self.position[spots].searchsorted(self.falling[tall] - needed[tall], "right")
        own = self.index[self.source[tall]]
        # Cut each range at its source's own root: both halves of it are true bounds.
        starts = np.concatenate([first, np.maximum(first, spots.searchsorted(own, "right"))])
        ends = np.concatenate([np.minimum(beyond, spots.searchsorted(own, "left")), beyond])
        found = np.full(len(is_asked), -1)
        _cover(spots, starts, ends, np.tile(self.source[tall], 2), found)
        return found[root]

    def heights(self) -> Whole:
        """For each inner vertex, the distance to the furthest source."""
        apex = self.falling - self.rising  # Twice its position.
        by = np.argsort(apex)
        behind = apex[by].searchsorted(2 * self.position)
        falling = np.append(0, np.maximum.accumulate(self.falling[by]))
        rising = np.append(np.maximum.accumulate(self.rising[by][::-1])[::-1], -self.position[-1])
        return np.maximum(falling[behind] - self.position, rising[behind] + self.position)


class ChainEnds:
    """Chains that meet share the search from their junction. The last few searches are kept for that."""

    def __init__(self, search: Callable[[int], Ints]) -> None:
        self._search = search
        self._kept: dict[int, Ints] = {}

    def in_turn(self, walks: list[Unsigned]) -> Iterator[Unsigned]:
        """Each walk once. The next is always the first of those that need the fewest new searches."""
        ends, left = np.array([walk[[0, -1]] for walk in walks]), np.arange(len(walks))
        while len(left):
            chosen = np.equal.outer(list(self._kept), ends[left]).sum(axis=(0, 2)).argmax()
            yield walks[left[chosen]]
            left = np.delete(left, chosen)

    def distances(self, walk: Unsigned) -> tuple[Ints, Ints]:
        """The distances from the first vertex of a walk, and from its last."""
        a, b = walk[[0, -1]].tolist()
        reached("shared-end", (a in self._kept) + (b in self._kept))
        for end in (a, b):
            self._kept[end] = self._kept.pop(end) if end in self._kept else self._search(end)
        self._kept = dict(list(self._kept.items())[-_KEPT:])
        return self._kept[a], self._kept[b]


@kernel
def _cover(spots: Vertices, starts: Vertices, ends: Vertices, source: Vertices, found: Vertices) -> None:
    """Cover what the ranges of spots cover by the fewest of them, and give each spot its range's source."""
    longest, whose = np.zeros(len(spots) + 1, np.int64), np.zeros(len(spots) + 1, np.int64)
    for i in range(len(starts)):
        if ends[i] > longest[starts[i]]:
            longest[starts[i]], whose[starts[i]] = ends[i], source[i]
    best = taken = 0
    for at in range(len(spots)):
        if longest[at] > longest[best]:
            best = at
        if longest[taken] <= at:
            taken = best
        if longest[taken] > at:
            found[spots[at]] = whose[taken]
