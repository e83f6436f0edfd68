"""Centers of networks with lengths, beside SciPy's `dijkstra` and Sage's weighted radius.

Arguments pick tables. `maps_large` and `awkward_lengths` run only if they are named.
"""

import math
import statistics
import sys
import tracemalloc
from collections.abc import Iterator
from functools import partial

import numpy as np
from networks import SYMMETRIC, delaunay, euclidean, grid, uniform, whole
from peers import agree
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from timing import best_time, print_table

from peakless import Graph, as_profile, center, fast
from peakless.fast.base.tally import SEARCH, tallied
from peakless.fast.lengths.dijkstra import Searcher
from peakless.graph.network import Network

Rows = Iterator[list[object]]


def sage_limit(ours: float) -> float:
    """Seconds after which Sage is stopped: by then it is known to be over ten times slower."""
    return max(40, 11 * ours)


def network_of(graph: Graph, lengths: np.ndarray) -> Network:
    return Network.from_lengths(graph.n, graph.edges(), lengths)


def against_scipy(network: Network, lengths: np.ndarray) -> float:
    """One of our searches over one of SciPy's, as the median over three sources."""
    (u, v), searcher, ratios = network.edges().T, Searcher(network), []
    matrix = csr_array((np.tile(lengths, 2).astype(np.float64), (np.append(u, v), np.append(v, u))))
    for source in np.random.default_rng(0).integers(network.n, size=3).tolist():
        ours, found = best_time(partial(searcher.search, source), 3, patience=0.1)
        theirs, expected = best_time(partial(dijkstra, matrix, indices=searcher.original[source]), 3, 0.1)
        ours_rounded = found.estimates * float(searcher.unit / found.scale)
        agree(True, np.allclose(ours_rounded, expected[searcher.original], rtol=1e-9, atol=0))
        ratios.append(ours / theirs)
    return statistics.median(ratios)


def sage_time(graph: Graph, lengths: np.ndarray, radius: float, limit: float) -> float | None:
    """None if it was stopped. The graph is mutable, since Sage takes quadratic time to freeze lengths."""
    from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
    from sage.all__sagemath_graphs import Graph as SageGraph

    theirs = SageGraph(graph.n, weighted=True)
    theirs.add_edges(zip(*graph.edges().T.tolist(), lengths.tolist(), strict=True))
    try:
        alarm(limit)
        seconds, found = best_time(partial(theirs.radius, by_weight=True, algorithm="DHV"), 3, patience=1)
    except AlarmInterrupt:
        return None
    finally:
        cancel_alarm()
    agree(True, math.isclose(found, radius, rel_tol=1e-9))
    return seconds


def bytes_held(network: Network, weights: np.ndarray) -> float:
    """The peak for each vertex and edge, with the input. Numba's arrays are traced as NumPy's are."""
    tracemalloc.start()
    center(network, weights)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    given = network.indptr, network.indices, network.lengths.digits, network.lengths.exponents, weights
    return (peak + sum(array.nbytes for array in given)) / (network.n + network.m)


def maps(n: int) -> Rows:
    for name, make in (("grid", grid), ("Delaunay", delaunay)):
        graph, _ = plan = make(n)
        for kind, floats in (("random", uniform(graph)), ("Euclidean", euclidean(plan))):
            exact, rounded = network_of(graph, floats), network_of(graph, whole(floats))
            searches = against_scipy(rounded, whole(floats)), against_scipy(exact, floats)
            seconds, found = best_time(partial(center, exact), patience=1)
            whole_seconds = best_time(partial(center, rounded), patience=1)[0]
            sage = sage_time(graph, floats, float(found.radius), limit := sage_limit(seconds))
            faster = [
                sage / ours if sage else f"over {limit / ours:.1f} (stopped)"
                for ours in (whole_seconds, seconds)
            ]
            held = bytes_held(exact, np.random.default_rng(0).pareto(1, graph.n))
            yield [name, kind, *searches, seconds, found.searches, *faster, seconds / whole_seconds, held]


def maps_small() -> Rows:
    return maps(10**5)


def maps_large() -> Rows:
    return maps(10**6)


def awkward_lengths() -> Rows:
    graph, _ = plan = grid(10**5)
    rng, plain = np.random.default_rng(0), euclidean(plan)
    kinds = {
        "15 digits": np.round(plain * 100, 12),
        "one in 50 is 10^6 times longer": np.where(rng.random(graph.m) < 0.02, plain * 1e6, plain),
        "half are 0": plain * rng.integers(2, size=graph.m),
        "1, 2 or 10^9": rng.choice([1, 2, 10**9, 10**9], graph.m),
        "floats from 10^-8 to 10^8": 10 ** rng.uniform(-8, 8, graph.m),
        "floats from 10^-100 to 10^100": 10 ** rng.uniform(-100, 100, graph.m),
    }
    for kind, lengths in kinds.items():
        network = network_of(graph, lengths)
        ratio = against_scipy(network, lengths)
        seconds, found = best_time(partial(center, network), 2, patience=1)
        yield [kind, Searcher(network).width, ratio, seconds, found.searches]


def hard_shapes() -> Rows:
    for name, family in SYMMETRIC.items():
        graph = family(4000)
        spread = whole(uniform(graph))
        for kind, lengths in (("1 to 1,000", spread), ("10^6 more", spread + 10**6)):
            network = network_of(graph, lengths)
            seconds, found = best_time(partial(center, network), 2, patience=1)
            sage = sage_time(graph, lengths, float(found.radius), sage_limit(seconds))
            with tallied() as tally:
                agree(found.radius, min(fast.network_eccentricities(network, as_profile(network))))
            yield [name, kind, seconds, found.searches, sage / seconds if sage else "stopped", tally[SEARCH]]


MAP_COLUMNS = [
    *("input", "lengths", "search / SciPy's, integers", "floats", "center, s", "searches run"),
    *("times faster than Sage, integers", "floats", "floats / integers", "bytes a vertex and edge"),
]
TABLES = {
    maps_small: ("Lengths, 10^5 vertices", MAP_COLUMNS),
    maps_large: ("Lengths, 10^6 vertices", MAP_COLUMNS),
    awkward_lengths: (
        "Awkward lengths on a grid of 10^5 vertices",
        ["lengths", "words a distance", "search / SciPy's", "center, s", "searches run"],
    ),
    hard_shapes: (
        "Hard shapes, 4,000 vertices",
        ["input", "lengths", "center, s", "searches run", "times faster than Sage", "searches for all of r"],
    ),
}

if __name__ == "__main__":
    for rows, (title, columns) in TABLES.items():
        if rows.__name__ in (sys.argv[1:] or ["maps_small", "hard_shapes"]):
            print_table(title, columns, rows())
