"""Estimates and choices of route, which a right answer hides. They are held to counts, never to the clock.

The recorded counts are those of the code that the benchmarks time. If one has moved far, run them before
it is changed here.
"""

from functools import cache, partial

import numpy as np
import pytest
from scipy.spatial import Delaunay

from peakless import Graph, Profile, as_profile, fast, generators
from peakless.fast.base import blocks
from peakless.fast.base.breadth_first import csr, measured_search
from peakless.fast.base.effort import Effort
from peakless.fast.base.tally import tallied
from peakless.fast.centers.bounds import Candidates
from peakless.fast.centers.pace import TUNED, Pace
from peakless.fast.centers.sources import Sources
from peakless.fast.centers.sweeps import Sweep
from peakless.fast.classes import convexity, local_conditions, recognition
from peakless.fast.invariants import helly_gap, hyperbolicity, indices
from peakless.fast.lengths.diameters import Covering
from peakless.fast.lengths.dijkstra import Searcher
from peakless.fast.lengths.settling import Settling
from peakless.graph.network import Network

pytestmark = pytest.mark.compiled


@cache
def mesh(n):
    corners = Delaunay(np.random.RandomState(0).random((n, 2))).simplices
    return Graph.from_indices(n, corners[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))


@cache
def web(n):
    """Each vertex joins two earlier ones, and the first are hubs."""
    later = np.arange(1, n).repeat(2)
    earlier = later * np.random.RandomState(0).random(len(later)) ** 2
    return Graph.from_indices(n, np.column_stack([later, earlier.astype(int)]))


def roads(graph, scale=None):
    """Floats take two limbs. With a scale they are whole numbers, which take one."""
    lengths = 1 + np.random.RandomState(0).random(graph.m)
    return Network.from_lengths(graph.n, graph.edges(), (lengths * scale).astype(int) if scale else lengths)


def necklace(rings, inner):
    """Two paths between each junction and the next, with lengths so near 1 that r is almost flat."""
    ends = np.arange(rings).repeat(2)
    walks = np.column_stack(
        [ends, rings + np.arange(2 * rings * inner).reshape(-1, inner), (ends + 1) % rings]
    )
    edges = np.column_stack([walks[:, :-1].ravel(), walks[:, 1:].ravel()])
    return Network.from_lengths(
        walks.max() + 1, edges, 10**6 + np.random.RandomState(0).randint(9, size=len(edges))
    )


def uneven(graph):
    return Profile(np.random.RandomState(0).randint(20, 30, graph.n))


def with_tables(work, graph, effort):
    closed = blocks.closed_neighborhoods(graph)
    work(csr(graph), closed, np.empty((2, *closed.shape), dtype=np.uint64), effort)


def widen(arcs, closed, tables, effort):
    local_conditions.widen(arcs, closed, tables[0], effort)


def fill_residues(arcs, closed, tables, effort):
    effort.charge(convexity._fill_residues(*arcs, closed, tables, 0, 2**62)[1])


def recognize(name, graph, effort):
    assert recognition.obstacle(graph, name, effort) is None


SQUARES, TRIANGLES, KINGS = (
    build(30, 30) for build in (generators.square_grid, generators.triangular_grid, generators.king_grid)
)
CHARGES = {
    "distances by lists": (partial(blocks.distance_matrix, SQUARES), 9_500_000),
    "distances by bitsets": (partial(blocks.distance_matrix, generators.co_sun(200)), 7_400_000),
    "balls of radius 2": (partial(with_tables, widen, SQUARES), 31_000),
    "distances modulo 4": (partial(with_tables, fill_residues, SQUARES), 14_400_000),
    "convex balls": (partial(with_tables, convexity.failing_root, TRIANGLES), 19_200_000),
    "bridged": (partial(recognize, "bridged", TRIANGLES), 820_000),
    "median": (partial(recognize, "median", SQUARES), 360_000),
    "helly": (partial(recognize, "helly", KINGS), 2_230_000),
    "bipartite-helly": (partial(recognize, "bipartite-helly", SQUARES), 1_420_000),
    "unimodal index": (partial(indices.index, mesh(300), False), 1_530_000),
    "unimodal index of a grid": (partial(indices.index, generators.square_grid(17, 17), False), 6_100_000),
    "hyperbolicity": (partial(hyperbolicity.widest_quadruple, mesh(900)), 19_700_000),
    "Helly gap": (partial(helly_gap.widest_family, mesh(100)), 256_000),
}


def charged(work):
    work(effort := Effort(steps=2**60))
    return 2**60 - effort.steps


@pytest.mark.parametrize("name", CHARGES)
def test_the_steps_charged_keep_their_scale(name):
    """`--effort` turns seconds into steps, so too few overrun it and too many give up early."""
    work, recorded = CHARGES[name]
    assert 0.8 * recorded < charged(work) < 1.25 * recorded


def searches(solve, graph, weigh=None):
    with tallied() as tally:
        solve(graph, weigh(graph)) if weigh else solve(graph)
    return tally["search"]


def swept(graph, weigh):
    """What all eccentricities cost after the opening, in searches."""
    run = Settling(graph, weigh(graph))
    list(run.rounds(12))
    return run.spent // run.sweep.first.steps


SEARCHES = {
    "center": (lambda: searches(fast.bounding, mesh(8000), as_profile), 120),
    "weighted center": (lambda: searches(fast.bounding, mesh(8000), uneven), 86),
    "center with lengths": (lambda: searches(fast.network_bounding, roads(mesh(2000)), uneven), 32),
    "necklace with lengths": (lambda: searches(fast.network_bounding, necklace(8, 300), as_profile), 116),
    "diameter": (lambda: searches(fast.diameter, mesh(8000)), 483),
    "diameter of a web": (lambda: searches(fast.diameter, web(8000)), 32),
    "diameter in one limb": (lambda: searches(fast.network_diameter, roads(mesh(1000), 1000)), 190),
    "diameter in two limbs": (lambda: searches(fast.network_diameter, roads(mesh(1000))), 190),
    "all with lengths": (lambda: searches(fast.network_eccentricities, roads(mesh(500)), as_profile), 421),
    "all of a mesh": (lambda: swept(mesh(8000), as_profile), 2449),
    "all of a web": (lambda: swept(web(30_000), as_profile), 156),
    "all of a weighted mesh": (lambda: swept(mesh(8000), uneven), 2703),
    "all of a weighted web": (lambda: swept(web(30_000), uneven), 542),
}


@pytest.mark.parametrize("name", SEARCHES)
def test_bounds_keep_saving_their_searches(name):
    count, recorded = SEARCHES[name]
    assert 0 < count() <= 1.2 * recorded


@pytest.mark.parametrize(("scale", "width"), [(1000, 1), (10**17, 2), (None, 2)])
def test_ordinary_lengths_take_few_limbs_and_no_heap(scale, width):
    searcher = Searcher(roads(mesh(2000), scale), passes=1)
    searcher.search(0)
    assert searcher.width == width and searcher.work


@pytest.mark.parametrize("length", [92, 93])
def test_products_stay_in_a_word_as_long_as_they_fit(length):
    path, profile = generators.square_grid(1, length + 1), Profile([10**17] * length + [1])
    with tallied() as tally:
        r = fast.bounded_eccentricities(path, profile, limit=4)
    assert r == [10**17 * max(v, length - 1 - v) for v in range(length + 1)]
    assert bool(tally["products-by-estimates"]) == (length * 10**17 >= 2**63)


@pytest.mark.parametrize("graph", [mesh(2000), web(2000)], ids=["singly", "in words"])
def test_a_sweep_takes_about_the_steps_that_it_is_given(graph):
    sweep = Sweep(graph, measured_search(graph, 0))
    for steps in (10**6, 10**7, 10**8):
        assert steps / 2 < sweep.cost(sweep.affordable(steps)) < 1.5 * steps


@pytest.mark.parametrize(("by_witnesses", "taken"), [(30, 12), (29, 1), (0, 1)])
def test_witnesses_are_searched_while_they_rule_out_as_many_as_candidates(by_witnesses, taken):
    """Twelve witnesses and four candidates rule out 40 vertices between them."""
    sources = Sources(Candidates(Profile([1] * 200), np.arange(100, dtype=np.int32), False, 0))
    sources.note_witnesses(np.arange(100, 200, dtype=np.int32))
    first = sources.mixed(16)
    assert np.count_nonzero(first >= 100) == 12
    sources.note_yield(np.array([first.max()] * by_witnesses + [0] * (40 - by_witnesses)), 40)
    assert np.count_nonzero(sources.mixed(16) >= 100) == taken


@pytest.mark.parametrize("scale", [1000, None], ids=["one limb", "two limbs"])
def test_an_open_vertex_keeps_its_least_upper_bound(scale):
    network = roads(mesh(200), scale)
    run = Covering(network, searcher := Searcher(network))
    found = [run._search(v) for v in (0, 50, 100, 150)]
    bounds = np.array([each.distance.exact(run.open) + each.value for each in found])
    assert len(run.open) and run._middle[run.open].tolist() == (50 * bounds.argmin(axis=0)).tolist()
    assert searcher.width == (1 if scale else 2)


def test_past_the_size_limit_the_tables_hold_a_third_of_it(monkeypatch):
    sizes, build = [], recognition.closed_neighborhoods
    monkeypatch.setattr(recognition, "MAX_BITSET_VERTICES", 600)
    monkeypatch.setattr(recognition, "closed_neighborhoods", lambda ball: sizes.append(ball.n) or build(ball))
    assert recognition._near_a_root(SQUARES, "median", Effort()) is None
    assert 150 < max(sizes) <= 200


def test_the_forecast_goes_by_the_latter_half_of_the_run():
    pace = Pace(SQUARES, TUNED)
    pace.saw_depth(58)
    for left in (500, 400):
        pace.count_singles(10, 10 * pace.whole_pass)
        pace.note_left(left)
    assert pace.forecast() == pace.cost(40) < pace.cost(400)
