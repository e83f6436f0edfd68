"""Inner routines of `fast` whose faults a right answer can hide: another root finds the witness, or only the
cost suffers. Each is set against a plain statement of its job."""

import itertools
import random

import networkx
import numpy as np
import pytest
from conftest import DEEP

from peakless import Graph, Profile, fast, generators
from peakless.fast.base import blocks, maxima
from peakless.fast.base.breadth_first import csr
from peakless.fast.base.effort import Effort, TooCostly
from peakless.fast.base.jit import interpreted
from peakless.fast.base.renumbering import as_numbered
from peakless.fast.centers.batches import Batch
from peakless.fast.centers.bounds import Candidates
from peakless.fast.centers.cube_free import boundary
from peakless.fast.classes import level_conditions, local_conditions, recognition
from peakless.fast.invariants import hyperbolicity, indices
from peakless.graph.profile import as_profile
from peakless.oracles.inputs.catalogue import connected_graphs

pytestmark = pytest.mark.compiled


def near_members(name, sizes):
    """Members of a class with up to three new paths of length 1 to 3."""
    rng = random.Random(name)
    for seed, size in enumerate(sizes):
        member = generators.random_member(name, size, seed=seed)
        n, edges = member.n, member.edges().tolist()
        for _ in range(seed % 4):
            u = rng.randrange(member.n)
            v = rng.choice(np.flatnonzero(fast.distances(member, u) <= 3).tolist())
            inner = list(range(n, n := n + rng.randrange(3)))
            edges += itertools.pairwise([u, *inner, v])
        yield generators.shuffled(Graph.from_indices(n, edges), seed=seed)


def breached(g, root, depth):
    """The conditions of `level_conditions` that fail, seen from one root."""
    level = networkx.single_source_shortest_path_length(g, root, depth)
    ball = {z: {z, *g[z]} for z in level}
    down = {z: {x for x in g[z] if level.get(x) == k - 1} for z, k in level.items()}
    found = 0
    for z, k in level.items():
        if k < 2:
            continue
        beside, pairs = [x for x in g[z] if level.get(x) == k], list(itertools.combinations(down[z], 2))
        holds = {
            level_conditions.TRIANGLE: all(down[z] & down[x] for x in beside),
            level_conditions.NO_PENTAGON: k > 2
            or all(down[z] <= down[x] or down[x] <= down[z] for x in beside),
            level_conditions.NEAR: all(ball[a] & ball[b] for x in beside for a in down[z] for b in down[x]),
            level_conditions.CLIQUE: all(a in ball[b] for a, b in pairs),
            level_conditions.QUADRANGLE: all(a in ball[b] or down[a] & down[b] for a, b in pairs),
            level_conditions.DOMINATED: any({*beside, *down[z]} <= ball[a] for a in down[z]),
            level_conditions.OUTERGATE: set.intersection(*(down[a] for a in down[z])),
            level_conditions.TWO_PATHS: k > 2 or len(down[z]) <= 2,
            level_conditions.NO_HEXAGON: k != 3
            or all(down[a] <= down[b] or down[b] <= down[a] for a, b in pairs),
        }
        found |= sum(condition for condition, met in holds.items() if not met)
    return found


@pytest.mark.parametrize("name", recognition._CONDITIONS)
def test_each_root_sees_exactly_its_own_breaches(name):
    wanted, depth = recognition._CONDITIONS[name]
    graphs = [*near_members(name, [*range(6, 22)] * (12 if DEEP else 2) + [70, 140] + [80, 90] * DEEP)]
    graphs += map(Graph.from_graph6, [*connected_graphs(6), *connected_graphs(7)[:: 1 if DEEP else 4]])
    graphs.append(Graph.from_graph6("FCp`_"))  # C7: TRIANGLE fails on level 3 alone.
    answers = set()
    for graph in graphs:
        g = graph.to_networkx()
        if name in recognition._OF_BIPARTITE and not networkx.is_bipartite(g):
            continue
        closed = blocks.closed_neighborhoods(graph)
        sets = np.empty((2, *closed.shape), dtype=np.uint64)
        local_conditions.widen(csr(graph), closed, sets[1], Effort())
        for root in range(graph.n):
            expected = wanted & breached(g, root, depth if root else None)
            condition = level_conditions._scan(*csr(graph), closed, sets, wanted, depth, root, 1, 2**62)[0]
            assert condition & expected if expected else not condition, (graph.graph6(), root)
            answers.add(bool(expected))
        if depth == 3 and not wanted & ~level_conditions._BY_PAIRS:
            failing = [
                v for v in g if wanted & (breached(g, v, 2) | breached(g, v, 3) & ~level_conditions.TRIANGLE)
            ]
            root = level_conditions._failing_root(csr(graph), closed, sets, wanted, Effort())
            assert root in (failing or [graph.n]), graph.graph6()
        if wanted & level_conditions.NEAR:
            root = level_conditions._failing_root(csr(graph), closed, sets, wanted, Effort())
            assert root in ([v for v in g if wanted & breached(g, v, None)] or [graph.n]), graph.graph6()
    assert answers == {True, False}


def test_blocks_are_the_two_connected_pieces_that_are_no_cliques_largest_first():
    for name in ("tree", "chordal", "cube-free-median"):
        for graph in near_members(name, [*range(2, 40)] * 2):
            g = graph.to_networkx()
            pieces = [p for p in networkx.biconnected_components(g) if networkx.density(g.subgraph(p)) < 1]
            found = list(blocks.blocks(graph, Effort(), 0))
            assert sorted(b.numbers.tolist() for b in found) == sorted(map(sorted, pieces))
            assert [b.graph.n for b in found] == sorted(map(len, pieces), reverse=True)
            assert all(b.graph.adjacency() == graph.subgraph(b.numbers).adjacency() for b in found)


def test_far_apart_pairs_come_longest_first():
    for graph in near_members("cube-free-median", range(4, 40)):
        d = blocks.distance_matrix(graph, Effort())
        found = [(pair >> 16, pair & 0xFFFF) for pair in hyperbolicity._far_apart(graph, d).tolist()]
        assert sorted(found) == [
            (a, b)
            for a in range(graph.n)
            for b in range(a)
            if max(*d[a, graph.neighbors(b)], *d[b, graph.neighbors(a)]) <= d[a, b]
        ]
        assert all(d[one] >= d[other] for one, other in itertools.pairwise(found))


@pytest.mark.parametrize("heavy", [0, 1, 37, 64, 101, 126])
def test_the_search_on_a_boundary_tree_halves_it(heavy, monkeypatch):
    """In a ladder, one rail is the boundary of a fiber."""
    ladder = generators.square_grid(2, 128)
    stars, star = [], boundary.Star
    monkeypatch.setattr(boundary, "Star", lambda *given: stars.append(given) or star(*given))
    assert (
        fast.boundary_minimum(ladder, Profile([int(v == heavy + 1) for v in range(256)]), 0, 1) == heavy + 1
    )
    assert len(stars) <= 1 + 7


@pytest.mark.parametrize(
    "work",
    [
        blocks.distance_matrix,
        hyperbolicity.widest_quadruple,
        lambda graph, effort: indices.index(graph, True, effort),
        lambda graph, effort: recognition.obstacle(graph, "median", effort),
        lambda graph, effort: recognition.obstacle(graph, "bipartite-helly", effort),
    ],
)
def test_work_is_charged_between_quadratic_and_quartic(work, monkeypatch):
    for module in (blocks, hyperbolicity, indices, level_conditions, local_conditions):
        monkeypatch.setattr(module, "SLICE", 100)
    grid = generators.square_grid(17, 17)
    with pytest.raises(TooCostly):
        work(grid, Effort(steps=grid.n**2 // 10))
    work(grid, Effort(steps=grid.n**4))


def test_group_maxima_skip_only_vertices_that_lose_in_every_column():
    rng = np.random.default_rng(0)
    for extras in [2, 5] * 200:
        values = np.append(rng.choice([0, 1, 2, 3, 50], 7), 1)
        distance, group = rng.integers([[0], [-1]], [[4], [2]], (2, 8), dtype=np.int32)
        profile = as_profile(generators.square_grid(2, 4), values)
        leaders, reach = maxima.group_maxima(profile, distance, group, 2, extras)
        assert (values[leaders] * reach).tolist() == [
            [max((values * (distance + i))[group == g], default=0) for i in range(extras)] for g in range(2)
        ]


def test_group_maxima_multiply_out_what_floats_cannot_tell_apart():
    rng = random.Random(0)
    for _ in range(100):
        values = [rng.choice([1, 2, 3, 6]) * 10**30 + rng.randrange(4) for _ in range(8)]
        distance, group = np.array([rng.choices([0, 1, 2, 3, 6], k=8), [0, 1] * 4], dtype=np.int32)
        leaders, reach = maxima.group_maxima(Profile(values), distance, group, 2, 2)
        for g, i in itertools.product(range(2), repeat=2):
            greatest = max(values[x] * (int(distance[x]) + i) for x in range(g, 8, 2))
            assert values[leaders[g, i]] * int(reach[g, i]) == greatest


def test_a_word_may_go_as_deep_as_the_bound_on_the_diameter():
    path = generators.square_grid(1, 7)
    profile, everyone = as_profile(path), np.arange(7, dtype=np.int32)
    candidates = Candidates(profile, everyone.copy(), False, 3)
    candidates.aim_at(maxima.largest(profile, fast.distances(path, 3)))
    with interpreted():  # A read out of bounds then raises.
        found = Batch(as_numbered(path), candidates, candidates.bars(), 6).in_a_word(everyone)
    assert found.margin.tolist() == [2 * (e - 3) for e in (6, 5, 4, 3, 4, 5, 6)]
