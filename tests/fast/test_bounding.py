"""Bounding where it needs many searches, at sizes that reach each gear without any tuning."""

import multiprocessing
import random
import threading
import time
from functools import reduce

import networkx
import numpy as np
import pytest

from peakless import Graph, as_graph, as_profile, center, fast, generators, reference
from peakless.fast.base import threads
from peakless.fast.base.floods import wide_level
from peakless.fast.base.jit import interpreted
from peakless.fast.base.tally import tallied
from peakless.fast.centers.batches import Batch
from peakless.generators.families import product

pytestmark = pytest.mark.compiled


def cycle(n):
    return Graph.from_edges([(v, (v + 1) % n) for v in range(n)])


def prism(n):
    """As deep as a cycle, but without a chain."""
    return product(cycle(n), generators.hypercube(1))


def cubic(n):
    return as_graph(networkx.random_regular_graph(3, n, seed=0))


def tailed_co_sun(k, length):
    lower = np.arange(k, (length + 1) * k)
    edges = np.concatenate([generators.co_sun(k).edges(), np.column_stack([lower, lower + k])])
    return Graph.from_indices((length + 2) * k, edges)


def rules_out_all(graph, weights, found):
    """The certificate, in NumPy: `reference` would take minutes over thousands of members."""
    bounds = (weights[x] * fast.distances(graph, x) for x in found.certificate)
    return reduce(np.maximum, bounds).min() >= found.radius


@pytest.mark.parametrize(
    ("graph", "gear"),
    [
        (generators.shuffled(prism(750), seed=1), "batch-of-searches"),
        (product(cycle(50), cycle(50)), "word-of-searches"),
        (generators.hypercube(12), "word-of-searches"),
    ],
    ids=["prism", "torus", "cube"],
)
def test_on_a_symmetric_graph_no_search_is_repeated(graph, gear):
    with tallied() as tally:
        found = center(graph)
    assert tally[gear] and tally["threads"]
    assert tally["search"] == found.searches < 0.75 * graph.n
    assert found.radius == fast.distances(graph, 0).max()
    assert rules_out_all(graph, [1] * graph.n, found)
    whole = center(graph, all=True)
    assert whole.centers == tuple(range(graph.n)) and whole.searches <= graph.n


@pytest.mark.parametrize("weighted", [1, 0.1, 0.01])
@pytest.mark.parametrize("graph", [cubic(1500), prism(501), cycle(2001)], ids=["cubic", "prism", "cycle"])
def test_batches_agree_with_brute_force(graph, weighted):
    rng = np.random.default_rng(0)
    weights = rng.integers(20, 23, graph.n) * (rng.random(graph.n) < weighted)
    for given in (weights / 3, weights):
        found, expected = (center(graph, given, method, all=True) for method in ("auto", "brute-force"))
        assert (found.radius, found.centers) == (expected.radius, expected.centers)
    assert rules_out_all(graph, weights, found)
    assert rules_out_all(graph, weights, center(graph, weights))


@pytest.mark.parametrize("weight", [1, 1 / 3])
def test_a_wide_center_of_few_weights_takes_few_searches(weight):
    weights = np.zeros(101 * 101)
    weights[[0, -1]] = weight, weight
    weights[5] = weight / 7
    found = center(generators.square_grid(101, 101), weights, all=True)
    assert len(found.centers) == 101 and found.searches < 12


def with_paths(ends, inner):
    """A path with so many inner vertices between each pair of `ends`, which may repeat."""
    ends, n = np.array(ends), np.max(ends) + 1
    walks = np.column_stack([ends[:, 0], n + np.arange(len(ends) * inner).reshape(-1, inner), ends[:, 1]])
    edges = np.column_stack([walks[:, :-1].ravel(), walks[:, 1:].ravel()])
    return Graph.from_indices(n + len(ends) * inner, edges)


def with_leaves(graph):
    leaves = np.column_stack([np.arange(graph.n), graph.n + np.arange(graph.n)])
    return Graph.from_indices(2 * graph.n, np.concatenate([graph.edges(), leaves]))


@pytest.mark.parametrize(
    ("graph", "radius", "centers"),
    [
        (generators.shuffled(cycle(30_000), seed=1), 15_000, 30_000),
        (with_leaves(cycle(10_001)), 5001, 10_001),
        (with_paths(generators.hypercube(4).edges(), 499), 2000, 15_984),
    ],
    ids=["ring", "ring with leaves", "subdivided cube"],
)
def test_chains_are_cleared_from_their_ends(graph, radius, centers):
    found, whole = center(graph), center(graph, all=True)
    assert (found.radius, whole.radius, len(whole.centers)) == (radius, radius, centers)
    weighted = center(graph, np.random.default_rng(0).uniform(1, 1.001, graph.n))
    assert max(found.searches, whole.searches, weighted.searches) < 200
    with tallied() as tally:
        e = fast.bounded_eccentricities(graph, as_profile(graph))
    assert (min(e), e.count(radius), max(e)) == (radius, centers, fast.diameter(graph).value)
    assert fast.diameter(graph).searches < 200 and tally["search"] < graph.n / 10


@pytest.mark.parametrize(
    ("ends", "inner", "most"),
    [
        (product(cycle(8), cycle(8)).edges(), 149, 160),
        ([(0, 1)] * 12, 999, 25),
        ([(v, (v + 1) % 30) for v in range(30)] * 2, 199, 55),
    ],
    ids=["torus", "theta", "necklace"],
)
def test_chains_that_meet_share_a_search(ends, inner, most):
    """Every vertex of these is central, and no chain can be left out."""
    graph = generators.shuffled(with_paths(ends, inner), seed=1)
    with tallied() as tally:
        found = center(graph, all=True)
    assert tally["search"] == found.searches <= most and tally["chain"] == len(ends)
    assert found.radius == fast.distances(graph, 0).max() and len(found.centers) == graph.n


def test_chains_are_cleared_where_searches_would_rule_out_ever_fewer():
    necklace = with_paths([(v, (v + 1) % 90) for v in range(90)] * 2, 33)
    assert center(generators.shuffled(necklace, seed=1)).searches < 200


def test_levels_are_gathered_only_where_branches_are_hard_to_predict():
    lattice, dense = generators.triangular_grid(60, 60), generators.hypercube(11)
    assert (wide_level(lattice), wide_level(dense)) == (lattice.n, dense.n)
    assert wide_level(generators.shuffled(lattice)) == wide_level(generators.square_grid(60, 60)) < 60


def test_auto_turns_to_the_class_only_where_bounding_is_dear():
    graph = tailed_co_sun(200, 40)
    found = center(graph)
    assert (found.method, found.radius, found.proven) == ("scan-descent", 42, True)
    assert found.searches < 60 < 200 <= center(graph, method="bounding").searches
    assert center(generators.co_sun(500)).method == "bounding"  # Its searches end after a few lists.


@pytest.mark.parametrize("graph", [cubic(6000), prism(1000)], ids=["words", "singly"])
def test_the_answer_does_not_depend_on_the_threads(graph, monkeypatch):
    profile = as_profile(graph, np.random.default_rng(0).integers(100, 102, graph.n))
    monkeypatch.setattr(threads, "cores", lambda: 1)
    alone = fast.whole_center(graph, profile)
    delays, used = random.Random(0), set()

    def late(job):
        def run(*arguments):
            used.add(threading.get_ident())
            time.sleep(delays.random() / 200)
            return job(*arguments)

        return run

    monkeypatch.setattr(threads, "cores", lambda: 5)
    for name in ("in_a_word", "one_by_one"):
        monkeypatch.setattr(Batch, name, late(getattr(Batch, name)))
    assert fast.whole_center(graph, profile) == alone
    assert len(used) > 1


def test_an_interrupt_leaves_no_thread_behind(monkeypatch):
    monkeypatch.setattr(threads, "cores", lambda: 2)
    before = threading.active_count()

    def interrupt(*_):
        if threading.active_count() > before:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        center(prism(1000), progress=interrupt)
    assert threading.active_count() == before


def send_radius(graph, pipe):
    pipe.send(center(graph).radius)


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="needs fork")
def test_a_forked_child_can_use_threads_again():
    graph, context = prism(1000), multiprocessing.get_context("fork")
    assert center(graph).radius == 501
    ours, theirs = context.Pipe()
    child = context.Process(target=send_radius, args=(graph, theirs), daemon=True)
    child.start()
    assert ours.poll(120) and ours.recv() == 501
    child.join()


@pytest.mark.parametrize("limit", [20, 100, 300])
def test_batches_keep_to_the_limit(limit):
    graph = generators.hypercube(10)
    found = fast.bounding(graph, as_profile(graph), limit=limit)
    assert limit <= found.searches <= limit + 1 and found.certificate is None


@pytest.mark.parametrize("graph", [cycle(44), generators.hypercube(6)], ids=["cycle", "cube"])
def test_batches_run_the_same_without_numba(graph):
    with interpreted():
        found = center(graph, all=True)
    assert {type(v) for v in (*found.centers, *found.certificate, found.searches)} == {int}
    assert {type(step.vertex) for step in found.trace} == {int, type(None)}
    assert found == center(graph, all=True) and any(step.event == "batch" for step in found.trace)
    g, pi = reference.Metric(graph.adjacency()), dict.fromkeys(range(graph.n), 1)
    assert reference.certifies(g, pi, found.vertex, found.radius, found.certificate)
