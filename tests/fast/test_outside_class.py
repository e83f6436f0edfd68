"""Outside its class a routine ends: with an answer that is at least truthful, or with a refusal.

Under NUMBA_BOUNDSCHECK=1, as in `make deep`, a read out of bounds raises and fails these tests.
"""

import random
from contextlib import suppress
from functools import partial
from itertools import pairwise

import pytest
from conftest import DEEP

from peakless import CLASSES, Graph, InputError, Profile, fast, generators
from peakless.oracles.engine.case import Case
from peakless.oracles.inputs.catalogue import connected_graphs

STEPS = [
    fast.improve_weakly_bridged,
    fast.improve_convex_balls,
    fast.improve_bipartite_helly,
    fast.improve_helly,
    fast.improving_neighbor,
    fast.minimize_on_ball,
]


def strangers():
    rng = random.Random(0)
    graphs = [Graph.from_graph6(code) for n in range(1, 8 if DEEP else 6) for code in connected_graphs(n)]
    graphs += [Graph.from_edges([(v, (v + 1) % n) for v in range(n)]) for n in range(6, 14)]
    for seed in range(30 if DEEP else 2):
        graphs += [generators.random_member(name, rng.randint(10, 40), seed=seed) for name in CLASSES]
    for _ in range(600 if DEEP else 60):  # Near misses get furthest into the algorithm for median graphs.
        grid = generators.shuffled(
            generators.tree_product(rng.randint(2, 5), rng.randint(2, 6)), seed=rng.randrange(99)
        )
        edges = [edge for edge in grid.edges().tolist() if rng.random() < 0.9] + [
            rng.sample(range(grid.n), 2)
        ]
        near = Graph.from_indices(grid.n, edges[: len(edges) - rng.randrange(2)])
        graphs.append(near.subgraph(near.largest_component()))
    for graph in graphs:
        yield Case(graph, (1, *rng.choices([0, 0, 1, 2, 3], k=graph.n - 1))), rng.randrange(graph.n)


def test_steps_and_drivers_end_and_tell_the_truth_about_their_vertex():
    for case, v in strangers():
        graph, profile = case.graph, case.profile
        for step in STEPS:
            assert step(graph, profile, v) in case.vertices
            assert fast.descend(graph, profile, v, step).radius <= case.r[v]
        for run in (
            partial(fast.finish_convex_balls, graph, profile, v, threshold=0),
            partial(fast.sample_descent, graph, profile, "convex-balls"),
            partial(fast.cut_on_best_neighbor, graph, profile),
        ):
            with suppress(InputError):
                found = run()
                assert found.radius == case.r[found.vertex]


def test_a_region_is_halved_or_the_graph_is_refused():
    for case, _ in strangers():
        with suppress(InputError):
            sizes = [step.size for step in fast.cut_on_best_neighbor(case.graph, case.profile).trace]
            assert all(0 < 2 * left <= size for size, left in pairwise([case.graph.n, *sizes]))


@pytest.mark.parametrize("code", ["Bw", "Dhc", "EEh_", generators.hypercube(3).graph6()])
def test_theta_classes_refuse_odd_cycles_hexagons_and_three_parents(code):
    graph = Graph.from_graph6(code)
    with pytest.raises(InputError, match="not cube-free-median"):
        fast.theta_classes(graph)


def test_lemmas_end_and_name_only_vertices():
    for case, v in strangers():
        graph, profile, edge = case.graph, case.profile, [v, *case.graph.neighbors(v)[:1].tolist()]
        support = [x for x in case.vertices if case.pi[x]]
        for run in (
            partial(fast.clique_eccentricities, graph, profile, edge, convex_balls=True),
            partial(fast.without_outergate, graph, edge),
            partial(fast.small_eccentricities, graph, support, 4),
            partial(fast.second_neighbors_toward, graph, v, support[-2:]),
            partial(fast.star_eccentricities, graph, profile, v),
            lambda: [fast.boundary_minimum(graph, profile, v, edge[-1])],  # noqa: B023
            lambda: [fast.region_median(graph, support)],  # noqa: B023
            lambda: fast.reduce_convex_region(graph, profile, support)[1],  # noqa: B023
        ):
            with suppress(InputError):
                assert set(run()) <= set(case.vertices)


PATH, ONES = generators.square_grid(1, 3), Profile([1, 1, 1])
APART = Graph.from_indices(3, [(0, 1)])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fast.distances(PATH, 3), "3 is not a vertex number"),
        (lambda: fast.distances(PATH, -1), "-1 is not a vertex number"),
        (lambda: fast.improve_helly(PATH, ONES, "a"), "'a' is not a vertex number"),
        (lambda: fast.star_eccentricities(PATH, ONES, 3), "3 is not a vertex number"),
        (lambda: fast.outergates(PATH, [0, 7]), "7 is not a vertex number"),
        (lambda: fast.outergates(PATH, []), "empty"),
        (lambda: fast.outergates(APART, [0]), "disconnected"),
        (lambda: fast.distances(APART, 0), "disconnected"),
        (lambda: fast.clique_eccentricities(PATH, ONES, [0, 2]), "not a clique"),
        (lambda: fast.boundary_minimum(PATH, ONES, 0, 2), "not a neighbour"),
        (lambda: fast.improve_in_power(PATH, ONES, 0, 0), "p must be at least 1"),
        (lambda: fast.sample_descent(PATH, ONES, "median"), "no improvement step is known"),
        (lambda: fast.scan_descent(PATH, Profile([1, 2, 3]), "tree"), "needs 0-1 weights"),
    ],
)
def test_bad_arguments_never_reach_a_kernel(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize(
    ("function", "more"),
    [
        *((step, [0]) for step in STEPS),
        *(
            (function, [0])
            for function in (fast.eccentricity, fast.finish_convex_balls, fast.star_eccentricities)
        ),
        *((function, []) for function in (fast.bounding, fast.brute_force, fast.eccentricities)),
        (fast.max_over_non_neighbors, []),
        (fast.clique_eccentricities, [[0]]),
        (fast.scan_descent, ["tree"]),
    ],
)
def test_a_profile_of_another_graph_is_refused(function, more):
    with pytest.raises(InputError, match="2 weights for 3 vertices"):
        function(PATH, Profile([1, 1]), *more)


@pytest.mark.parametrize(
    ("batch", "message"),
    [
        (b"\n", "1 to 16 vertices"),
        (b"P" + b"~" * 23 + b"\n", "1 to 16 vertices"),
        (b"CF\nCF", "3 bytes each"),
        (b"CF\nC?\n", "line 2"),  # Disconnected.
        (b"CF\nC!\n", "line 2"),
        (b"CF\nBw\n", "line 2"),
        (b"CFF", "line 1"),
        (b"Bx\n", "line 1"),  # A padding bit is set.
    ],
)
def test_the_sieve_refuses_what_is_no_batch(batch, message):
    with pytest.raises(InputError, match=message):
        fast.sieve(batch)


def test_the_sieve_takes_only_the_characters_of_graph6():
    for byte in [*range(63), *range(127, 256)]:
        with pytest.raises(InputError, match="line 1"):
            fast.sieve(b"E~" + bytes([byte]) + b"w\n")


def test_a_boundary_that_is_not_connected_is_refused():
    """On C7, the fiber of 1 in the star of 0 is 1, 2, 3, and 2 has no neighbour outside it."""
    ring = Graph.from_indices(7, [(v, (v + 1) % 7) for v in range(7)])
    with pytest.raises(InputError, match="not cube-free-median"):
        fast.boundary_minimum(ring, Profile([1] * 7), 0, 1)
