"""The recognisers on hard graphs. With `details`, also on large ones, and each beside `reference`."""

import math
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from peers import agree, search_time, time_limit
from timing import print_table, processor_time

from peakless import CLASSES, Graph, fast, generators, reference

sys.path.append(str(Path(__file__).parents[1] / "tests" / "support"))
from hard_graphs import HARD

PATIENCE = 5  # Seconds for `reference`.

# A "yes" is the costly answer, so every graph is a member. These are 2-connected, but for the tree.
ONE_BLOCK: dict[str, Callable[[int, int], Graph]] = {
    "tree": lambda rows, columns: generators.random_tree(rows * columns),
    "chordal": lambda rows, columns: generators.k_tree(rows * columns, 3),
    "chordal-bipartite": lambda rows, columns: generators.square_grid(2, rows * columns // 2),
    "helly": generators.king_grid,
    **dict.fromkeys(("bridged", "weakly-bridged", "convex-balls"), generators.triangular_grid),
    "weakly-modular": generators.king_grid,
}
SHAPES = ((5, 8), (10, 20), (25, 40))


def members(name: str) -> Iterator[tuple[str, list[Graph]]]:
    """Two kinds of member, each on 40, 200 and 1,000 vertices, in shuffled order."""
    yield "random member", [generators.random_member(name, math.prod(shape)) for shape in SHAPES]
    if name != "tree":
        build = ONE_BLOCK.get(name, generators.square_grid)
        yield "one block", [generators.shuffled(build(*shape)) for shape in SHAPES]


def row(graphs: list[Graph], ours: Callable[[Graph], object], naive: Callable[..., object]) -> list[object]:
    """Both sides start from adjacency lists, without distances."""
    ours(graphs[0])
    (small, answer), *larger = (processor_time(partial(ours, graph), 200, 0.3) for graph in graphs)
    adjacency = graphs[0].adjacency()
    try:
        with time_limit(PATIENCE):
            slow, expected = processor_time(lambda: naive(reference.Metric(adjacency)), 3, 0.5)
        agree(answer, expected)
        against: list[object] = [1e3 * slow, slow / small]
    except TimeoutError:
        against = [f"over {1000 * PATIENCE:,}", f"over {PATIENCE / small:,.0f}"]
    return [*against, 1e3 * small, *(1e3 * seconds for seconds, _ in larger)]


def is_member(name: str, graph: Graph) -> bool:
    return fast.recognize(graph, name).member


def recognisers() -> Iterator[list[object]]:
    for name in CLASSES:
        for kind, graphs in members(name):
            naive = partial(reference.is_member, name=name)
            yield [name, kind, *row(graphs, partial(is_member, name), naive)]


def indices() -> Iterator[list[object]]:
    sizes = [math.prod(shape) for shape in SHAPES]
    families = {
        "square grid": [generators.square_grid(*shape) for shape in SHAPES],
        "triangular grid": [generators.triangular_grid(*shape) for shape in SHAPES],
        "3-tree": [generators.k_tree(n, 3) for n in sizes],
        "random weakly modular": [generators.random_member("weakly-modular", n) for n in sizes],
        "cycle": [Graph.from_indices(n, [(v, (v + 1) % n) for v in range(n)]) for n in sizes],
    }
    for kind, graphs in families.items():
        mixed = [generators.shuffled(graph) for graph in graphs]
        yield [kind, *row(mixed, fast.unimodal_index, reference.unimodal_index)]


def linear() -> Iterator[list[object]]:
    for name, kind, graph in (
        ("tree", "random tree", generators.random_tree(10**6)),
        ("bipartite", "square grid", generators.square_grid(1000, 1000)),
        ("chordal", "3-tree", generators.k_tree(10**6, 3)),
        ("chordal", "triangular grid", generators.triangular_grid(1000, 1000)),
    ):
        mixed = generators.shuffled(graph)
        seconds, member = processor_time(partial(is_member, name, mixed), 3)
        agree(member, kind != "triangular grid")
        yield [name, kind, "yes" if member else "no", seconds, seconds / search_time(mixed)]


def hard() -> Iterator[list[object]]:
    """For each hard graph, the class that takes longest, witness included."""
    for kind, build in HARD.items():
        graph = generators.shuffled(build(1000))
        for name in CLASSES:  # This loads the compiled code.
            is_member(name, generators.shuffled(build(130)))
        seconds, slowest = max(
            (processor_time(partial(is_member, name, graph), 2, 0.2)[0], name) for name in CLASSES
        )
        yield [kind, slowest, 1e3 * seconds]


def witnesses() -> Iterator[list[object]]:
    for kind, name in (
        ("cocktail party", "helly"),
        ("crown", "bipartite-helly"),
        ("gear", "chordal-bipartite"),
    ):
        for n in 2002, 4002:
            graph = generators.shuffled(HARD[kind](n))
            seconds, found = processor_time(partial(fast.recognize, graph, name), 3)
            yield [
                kind,
                name,
                graph.n,
                len(found.witness["vertices"]),
                1e3 * seconds,
                seconds / search_time(graph),
            ]


def details() -> None:
    print_table("Linear recognisers, 10^6 vertices", ["class", "graph", "answer", "s", "searches"], linear())
    columns = ["reference at 40, ms", "times faster", "fast at 40, ms", "at 200, ms", "at 1,000, ms"]
    print_table("Unimodal index", ["graph", *columns], indices())
    print_table("Recognisers", ["class", "graph", *columns], recognisers())
    print_table(
        "Large witnesses", ["graph", "class", "vertices", "in the witness", "ms", "searches"], witnesses()
    )


if __name__ == "__main__":
    slowest = sorted(hard(), key=lambda row: -row[-1])[:3]
    print_table("The three hardest graphs of 1,000 vertices", ["graph", "slowest class", "ms"], slowest)
    if "details" in sys.argv[1:]:
        details()
