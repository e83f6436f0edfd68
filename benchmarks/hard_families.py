"""Graphs on which bounds need many searches: symmetric ones, expanders, closed surfaces and networks."""

import math
from collections.abc import Callable, Iterable

import networkx
import numpy as np
from scipy.spatial import ConvexHull, Delaunay

from peakless import Graph, as_graph, generators
from peakless.generators.families import product


def cycle(n: int) -> Graph:
    return circulant(n, [1])


def regular(degree: int, n: int) -> Graph:
    return Graph.from_indices(n, list(networkx.random_regular_graph(degree, n, seed=0).edges))


def of_triangles(triangles: np.ndarray) -> Graph:
    return Graph.from_indices(triangles.max() + 1, triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))


def sphere(n: int) -> Graph:
    points = np.random.default_rng(0).normal(size=(n, 3))
    return of_triangles(ConvexHull(points / np.linalg.norm(points, axis=1, keepdims=True)).simplices)


def delaunay(n: int) -> Graph:
    return of_triangles(Delaunay(np.random.default_rng(0).random((n, 2))).simplices)


def circulant(n: int, steps: Iterable[int]) -> Graph:
    v = np.arange(n)
    return Graph.from_indices(n, np.concatenate([np.column_stack([v, (v + step) % n]) for step in steps]))


def small_world(n: int, shortcuts: int) -> Graph:
    return Graph.from_indices(
        n, [*cycle(n).edges(), *np.random.default_rng(0).integers(n, size=(shortcuts, 2))]
    )


def dense(n: int, p: float) -> Graph:
    return Graph.from_indices(n, np.argwhere(np.triu(np.random.default_rng(0).random((n, n)) < p)))


def crown(k: int) -> Graph:
    return Graph.from_indices(2 * k, np.argwhere(~np.eye(k, dtype=bool)) + np.array([0, k]))


def tailed_co_sun(k: int, length: int) -> Graph:
    """A path on each outer vertex. It is chordal, and too deep for a search to end early or share a word."""
    lower = np.arange(k, (length + 1) * k)
    edges = np.concatenate([generators.co_sun(k).edges(), np.column_stack([lower, lower + k])])
    return Graph.from_indices((length + 2) * k, edges)


def torus(n: int) -> Graph:
    return product(cycle(math.isqrt(n)), cycle(math.isqrt(n)))


def subdivided(edges: np.ndarray, inner: int) -> Graph:
    """Each of these edges, which may repeat, becomes a path with this many inner vertices."""
    (u, v), n = edges.T, edges.max() + 1
    paths = np.column_stack([u, n + np.arange(len(edges) * inner).reshape(-1, inner), v])
    steps = np.column_stack([paths[:, :-1].ravel(), paths[:, 1:].ravel()])
    return Graph.from_indices(n + len(edges) * inner, steps)


def preferential(n: int) -> Graph:
    return as_graph(networkx.barabasi_albert_graph(n, 3, seed=0))


def power_law(n: int) -> Graph:
    """The largest component of a Chung–Lu graph with exponent 2.5 and mean degree 4."""
    expected = np.arange(1, n + 1) ** (-1 / 1.5)
    graph = Graph.from_indices(n, np.random.default_rng(0).choice(n, (2 * n, 2), p=expected / expected.sum()))
    return graph.subgraph(graph.largest_component())


ASSORTED: dict[str, Callable[[], Graph]] = {
    "cycle": lambda: cycle(3001),
    "prism": lambda: product(cycle(1500), generators.hypercube(1)),
    "torus": lambda: generators.shuffled(product(cycle(61), cycle(61)), seed=1),
    "12-cube": lambda: generators.hypercube(12),
    "power of a cycle": lambda: circulant(2000, range(1, 101)),
    "small world": lambda: small_world(5000, 100),
    "random cubic": lambda: regular(3, 6000),
    "hull on a sphere": lambda: sphere(4000),
    "random, density 1/2": lambda: dense(2000, 0.5),
    "random, density 1/20": lambda: dense(3000, 0.05),
    "crown": lambda: crown(1000),
    "co-sun": lambda: generators.co_sun(1000),
    "co-sun with tails": lambda: tailed_co_sun(300, 30),
    "square grid": lambda: generators.square_grid(70, 70),
}


def profiles(n: int) -> dict[str, np.ndarray]:
    """Weights that are equal, nearly equal, spread, skewed and sparse."""
    rng = np.random.default_rng(0)
    return {
        "equal": np.ones(n, dtype=int),
        "floats in [1, 1.25)": 1 + rng.random(n) / 4,
        "1 to 1,000": rng.integers(1, 1001, n),
        "0.1 times 1 to 10": rng.integers(1, 11, n) * 0.1,
        "Pareto": rng.pareto(2, n),
        "1 on a tenth": (rng.permutation(n) < n // 10).astype(int),
        "1 on 50 vertices": (rng.permutation(n) < 50).astype(int),
    }
