"""The cost of one improvement step, in searches, from 10^4 to 10^6 edges."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from peers import search_time
from timing import print_table, processor_time

from peakless import Graph, Profile, fast, generators

Step = Callable[[Graph, Profile, int], object]

STEPS: dict[str, Step] = {
    "weakly-bridged": fast.improve_weakly_bridged,
    "convex-balls": fast.improve_convex_balls,
    "bipartite-helly": fast.improve_bipartite_helly,
    "helly": fast.improve_helly,
    "cube-free-median": fast.star_eccentricities,
}
EDGES = (10**4, 10**5, 10**6)


def member(name: str, edges: int, hubs: bool) -> Graph:
    """A shuffled member of the class with about that many edges."""
    probe = generators.random_member(name, 4000, hubs=hubs)
    return generators.random_member(name, edges * probe.n // probe.m, hubs=hubs)


def worst_step(step: Step, graph: Graph) -> float:
    """The dearest step: from a center, its neighbours, the vertex of most neighbours, and random vertices."""
    rng, worst = np.random.default_rng(0), 0.0
    for weights in (rng.integers(1, 1001, graph.n), np.ones(graph.n, dtype=np.int64)):
        profile = Profile(weights)
        middle = fast.bounding(graph, profile, limit=40).vertex
        hub = int(np.diff(graph.indptr).argmax())
        for v in {
            middle,
            hub,
            *graph.neighbors(middle)[:2].tolist(),
            *rng.integers(graph.n, size=2).tolist(),
        }:
            step(graph, profile, v)  # Loads the compiled code of this branch.
            worst = max(worst, processor_time(partial(step, graph, profile, v), 7, patience=0.2)[0])
    return worst / search_time(graph)


def rows() -> Iterator[list[object]]:
    """At each size, the dearer of a sparse member and one with hubs."""
    for name, step in STEPS.items():
        sizes = ([member(name, edges, hubs) for hubs in (False, True)] for edges in EDGES)
        yield [name, *(max(worst_step(step, graph) for graph in both) for both in sizes)]
    co_suns = [generators.co_sun(round((edges / 1.5) ** 0.5)) for edges in EDGES]
    yield ["co-sun", *(worst_step(fast.improve_weakly_bridged, graph) for graph in co_suns)]


if __name__ == "__main__":
    print_table("One improvement step, cost in searches", ["graphs", "10^4 edges", "10^5", "10^6"], rows())
