"""Hyperbolicity on about 1,000 vertices, against SageMath's default algorithm (BCCM)."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

import networkx
from peers import agree, both_orders, to_sage
from timing import print_table, processor_time

from peakless import Graph, as_graph, fast, generators


def connected(source: networkx.Graph) -> Graph:
    graph = as_graph(source)
    return graph.subgraph(graph.largest_component())


def graphs() -> dict[str, Graph]:
    return {
        "square grid": generators.square_grid(25, 40),
        "triangular grid": generators.triangular_grid(25, 40),
        "3-tree": generators.k_tree(1000, 3),
        "random tree": generators.random_tree(1000),
        "random weakly bridged": generators.random_member("weakly-bridged", 1000),
        "cycle": connected(networkx.cycle_graph(1000)),
        "preferential attachment, 2 edges": connected(networkx.barabasi_albert_graph(1000, 2, seed=1)),
        "preferential attachment, 5 edges": connected(networkx.barabasi_albert_graph(1000, 5, seed=1)),
        "random, 2,500 edges": connected(networkx.gnm_random_graph(1000, 2500, seed=1)),
        "random, 10,000 edges": connected(networkx.gnm_random_graph(1000, 10_000, seed=1)),
        "random, 100,000 edges": connected(networkx.gnm_random_graph(1000, 100_000, seed=1)),
        "random cubic": connected(networkx.random_regular_graph(3, 1000, seed=1)),
        "random geometric": connected(networkx.random_geometric_graph(1000, 0.06, seed=1)),
    }


def rows() -> Iterator[list[object]]:
    import sage.all__sagemath_graphs  # noqa: F401
    from sage.graphs.hyperbolicity import hyperbolicity

    fast.hyperbolicity(generators.random_member("median", 100))
    for name, natural in graphs().items():
        times = []
        for _, graph in both_orders(natural):
            ours, found = processor_time(partial(fast.hyperbolicity, graph), 5, 1)
            theirs, (value, _, _) = processor_time(partial(hyperbolicity, to_sage(graph)), 5, 1)
            agree(found.value, Fraction(str(value)))
            times.append((theirs / ours, ours))
        ratio, ours = min(times)
        yield [name, str(found.value), 1e3 * ours, ratio]


if __name__ == "__main__":
    header = ["graph", "δ", "ms", "times faster than Sage"]
    least = sorted(rows(), key=lambda row: row[-1])[:3]
    print_table("The three smallest leads on 13 graphs of 1,000 vertices", header, least)
