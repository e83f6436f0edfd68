"""A graph without the trees that hang on it, and the chains of what is left."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from peakless.fast.base.breadth_first import Unsigned
from peakless.fast.base.jit import kernel
from peakless.graph.simple import Ints


class Core:
    """The 2-core, or one vertex of a tree. Each other vertex hangs `depth` edges below a `root` in it.

    A *chain* is a longest walk in the core whose inner vertices have just two neighbours there.
    """

    def __init__(self, indptr: Unsigned, heads: Unsigned) -> None:
        self.indptr, self.heads, self.n = indptr, heads, len(indptr) - 1
        self.degree = np.diff(indptr)
        self.root, self.depth = np.arange(self.n, dtype=np.uint32), np.zeros(self.n, dtype=np.int32)
        _peel(indptr, heads, self.degree, self.root, self.depth)

    def chain_at(self, v: int) -> tuple[Unsigned, Unsigned] | None:
        """The vertices and arcs of the chain that has the root of v inside it."""
        if self.degree[self.root[v]] != 2:
            return None
        vertices, arcs = np.empty((2, self.n + 1), dtype=np.uint32)
        steps = _walk(self.indptr, self.heads, self.degree, int(self.root[v]), vertices, arcs)
        return vertices[: steps + 1].copy(), arcs[:steps].copy()

    def crowded_chains(self, vertices: NDArray[np.integer], least: float) -> list[int]:
        """An inner vertex of each chain that carries `least` of these or more, the most crowded first."""
        counts = np.bincount(self._chain[vertices], minlength=self.n + 1)[:-1]
        crowded = np.flatnonzero(counts >= max(least, 1))
        return crowded[np.argsort(-counts[crowded], kind="stable")].tolist()

    def carried(self, vertices: NDArray[np.integer], v: int) -> int:
        """How many of these lie inside the chain at v, or hang on it."""
        return int(np.count_nonzero(self._chain[vertices] == self._chain[v]))

    @cached_property
    def _chain(self) -> Ints:
        """For each vertex, the first inner vertex of the chain that carries it; or n."""
        first = np.full(self.n, self.n, dtype=np.int32)
        _name_chains(self.indptr, self.heads, self.degree, first, *np.empty((2, self.n + 1), dtype=np.uint32))
        return first[self.root]


@kernel
def _peel(indptr: Unsigned, heads: Unsigned, degree: Unsigned, root: Unsigned, depth: Ints) -> None:
    """Remove leaves until none is left. A removed vertex has degree 0."""
    removed, count = np.empty(len(root), np.uint32), 0
    for leaf in range(len(root)):
        v = leaf
        while degree[v] == 1:
            degree[v], removed[count] = 0, v
            count += 1
            for arc in range(indptr[v], indptr[v + 1]):
                if degree[heads[arc]]:
                    root[v] = heads[arc]
            v = int(root[v])
            degree[v] -= 1
    for i in range(count - 1, -1, -1):
        parent = root[removed[i]]
        root[removed[i]], depth[removed[i]] = root[parent], depth[parent] + 1


@kernel
def _walk(
    indptr: Unsigned, heads: Unsigned, degree: Unsigned, start: int, vertices: Unsigned, arcs: Unsigned
) -> int:
    """Walk from `start` to a junction, and then back through it to the next. A bare ring ends at `start`."""
    v, avoided, steps = start, -1, 0
    for _ in range(2):
        origin, steps = v, 0
        vertices[0] = v
        while steps == 0 or (degree[v] == 2 and v != origin):
            arc = int(indptr[v])
            while not degree[heads[arc]] or (heads[arc] == avoided) != (steps == 0 and avoided >= 0):
                arc += 1
            avoided, v = v, int(heads[arc])
            arcs[steps], vertices[steps + 1] = arc, v
            steps += 1
    return steps


@kernel
def _name_chains(
    indptr: Unsigned, heads: Unsigned, degree: Unsigned, first: Ints, vertices: Unsigned, arcs: Unsigned
) -> None:
    for v in range(len(first)):
        if degree[v] == 2 and first[v] == len(first):
            first[v] = v
            for i in range(1, _walk(indptr, heads, degree, v, vertices, arcs)):
                first[vertices[i]] = v
