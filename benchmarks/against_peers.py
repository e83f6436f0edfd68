"""The center, the diameter and all eccentricities, each beside its peers.

Times are processor times, summed over threads, so a second core gains nothing here.
Standard error gets every run, with its searches. Arguments pick families.
"""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from hard_families import cycle, delaunay, power_law, preferential, regular, sphere, torus
from peers import agree, both_orders, networkit_diameter, search_time, to_igraph, to_sage
from timing import print_table, processor_time

from peakless import Graph, as_profile, center, fast, generators

EVERY_SEARCH = 10_000
"""igraph searches from every vertex, so it runs only up to this size."""

FAMILIES: dict[str, tuple[Callable[[int], Graph], int, int]] = {
    "power law": (power_law, 80_000, 80_000),
    "preferential attachment": (preferential, 30_000, 10_000),
    "3-tree": (partial(generators.k_tree, k=3), 40_000, 40_000),
    "tree": (generators.random_tree, 40_000, 40_000),
    "square grid": (lambda n: generators.square_grid(200, n // 200), 40_000, 40_000),
    "Delaunay mesh": (delaunay, 50_000, 15_000),
    "hull on a sphere": (sphere, 30_000, 8_000),
    "random cubic": (partial(regular, 3), 10_000, 6_000),
    "ring": (cycle, 10_000, 5_000),
    "torus": (torus, 4_900, 4_900),
    "hypercube": (lambda n: generators.hypercube(n.bit_length() - 1), 4_096, 4_096),
}
"""A builder, its size for the center and the diameter, and its size for all eccentricities."""

timed = partial(processor_time, repeats=7, patience=0.5)


class Race(NamedTuple):
    """`work` is the searches that we ran, or for all eccentricities our time in SciPy's searches."""

    ratio: float
    peer: str
    seconds: float
    work: int
    vertices: int


def fastest(answer: object, peers: dict[str, Callable[[], Any]]) -> tuple[float, str]:
    results = {name: timed(run) for name, run in peers.items()}
    agree(answer, *(found for _, found in results.values()))
    return min((seconds, name) for name, (seconds, _) in results.items())


def radius_and_diameter(graph: Graph, sage: Any) -> tuple[Race, Race]:
    """Our diameter includes the center, as it does for the command."""
    ours, found = timed(partial(center, graph))
    theirs, peer = fastest(found.radius, {"Sage": partial(sage.radius, algorithm="DHV")})
    first = Race(theirs / ours, peer, ours, found.searches, graph.n)
    ours, found = timed(partial(center, graph, diameter=True))
    theirs, peer = fastest(found.diameter, {"NetworKit": networkit_diameter(graph)})
    return first, Race(theirs / ours, peer, ours, fast.diameter(graph).searches, graph.n)


def eccentricities(graph: Graph, sage: Any) -> Race:
    ours, found = timed(lambda: fast.bounded_eccentricities(graph, as_profile(graph)))
    peers = {"Sage": partial(sage.eccentricity, list(range(graph.n)), algorithm="DHV")}
    if graph.n <= EVERY_SEARCH:
        peers["igraph"] = to_igraph(graph).eccentricity
    theirs, peer = fastest(found, peers)
    return Race(theirs / ours, peer, ours, round(ours / search_time(graph)), graph.n)


def worse_order(name: str) -> list[Race]:
    build, large, small = FAMILIES[name]
    races = []
    for (_, graph), (_, other) in zip(both_orders(build(large)), both_orders(build(small)), strict=True):
        sage = to_sage(graph)  # It takes longer than any of the runs.
        last = eccentricities(other, sage if small == large else to_sage(other))
        races.append((*radius_and_diameter(graph, sage), last))
    print(name, *races, sep="\n", file=sys.stderr)
    return [min(both) for both in zip(*races, strict=True)]


def main(names: list[str]) -> None:
    for graph in (cycle(5000), regular(3, 5000)):  # They load the compiled code.
        center(graph, diameter=True, eccentricities=True)
    found = {name: worse_order(name) for name in names or FAMILIES}
    header = ["family", "vertices", "center, ms", "center: Sage", "diameter: NetworKit"]
    print_table(
        "Times faster than the peers",
        [*header, "all eccentricities", "fastest peer", "at vertices"],
        (
            [name, c.vertices, c.seconds * 1e3, c.ratio, d.ratio, e.ratio, e.peer, e.vertices]
            for name, (c, d, e) in found.items()
        ),
    )


if __name__ == "__main__":
    main(sys.argv[1:])
