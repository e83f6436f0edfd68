"""A small graph, and perhaps a profile, in a form that is quick to change."""

from collections.abc import Collection, Iterable
from itertools import accumulate, chain
from random import Random
from typing import Any

import numpy as np

from peakless.graph import Graph

Weights = tuple[int, ...] | None


class Draft:
    """`around[v]` holds the neighbours of v. `weights[v]` goes with it through every change."""

    def __init__(self, n: int, edges: Iterable[Iterable[int]] = (), weights: Weights = None) -> None:
        self.around: list[set[int]] = [set() for _ in range(n)]
        self.weights = list(weights or [0] * n)
        for u, v in edges:
            self.link(u, v)

    @classmethod
    def of(cls, graph: Graph, weights: Weights = None) -> "Draft":
        return cls(graph.n, graph.edges().tolist(), weights)

    @classmethod
    def of_networkx(cls, graph: Any) -> "Draft":
        number = {v: i for i, v in enumerate(graph)}
        return cls(len(number), ((number[u], number[v]) for u, v in graph.edges()))

    @property
    def n(self) -> int:
        return len(self.around)

    def copy(self) -> "Draft":
        other = Draft(0)
        other.around, other.weights = [set(near) for near in self.around], self.weights[:]
        return other

    def edges(self) -> list[tuple[int, int]]:
        return [(u, v) for u, near in enumerate(self.around) for v in near if u < v]

    def link(self, u: int, v: int) -> None:
        if u != v:
            self.around[u].add(v)
            self.around[v].add(u)

    def unlink(self, u: int, v: int) -> None:
        self.around[u].discard(v)
        self.around[v].discard(u)

    def add(self, neighbors: Iterable[int]) -> int:
        """A new vertex with these neighbours, of weight 0."""
        new, chosen = self.n, list(neighbors)
        self.around.append(set())
        self.weights.append(0)
        for v in chosen:
            self.link(new, v)
        return new

    def subdivide(self, u: int, v: int) -> int:
        self.unlink(u, v)
        return self.add((u, v))

    def remove(self, v: int) -> None:
        """The last vertex takes the number of v."""
        for w in list(self.around[v]):
            self.unlink(v, w)
        last = self.n - 1
        for w in list(self.around[last]):
            self.unlink(last, w)
            self.link(v, w)
        self.weights[v] = self.weights[last]
        del self.around[last], self.weights[last]

    def of_any_degree(self, among: Collection[int], rng: Random) -> int:
        """A vertex drawn so that each degree has the same chance: a hub counts as much as all leaves."""
        degree = rng.choice(sorted({len(self.around[v]) for v in among}))
        return rng.choice([v for v in among if len(self.around[v]) == degree])

    def levels(self, source: int) -> list[set[int]]:
        """The spheres around a vertex, as far as its component goes."""
        found, seen = [{source}], {source}
        while onward := set().union(*(self.around[v] for v in found[-1])) - seen:
            found.append(onward)
            seen |= onward
        return found

    def is_connected(self) -> bool:
        return self.n > 0 and sum(map(len, self.levels(0))) == self.n

    def graph(self) -> Graph:
        starts = np.fromiter(accumulate(map(len, self.around), initial=0), np.int32, self.n + 1)
        return Graph(starts, np.fromiter(chain.from_iterable(map(sorted, self.around)), np.int32))
