"""The explorer: what it reaches, that it keeps to a class, and that a slack steers it."""

import math
from itertools import combinations, islice, product
from random import Random

import networkx as nx
import numpy as np
import pytest

from peakless import fast, reference
from peakless.classes import CLASSES
from peakless.oracles.engine import weights
from peakless.oracles.engine.case import Case, permutation
from peakless.oracles.engine.clock import CountingClock
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.explorer import AROUND, HEAD, ORDER, SIZE, TURN, WEIGHT, moves, traits
from peakless.oracles.engine.explorer.aims import Aim, Evidence
from peakless.oracles.engine.explorer.annealing import Annealer, symmetric_start
from peakless.oracles.engine.explorer.archive import Score
from peakless.oracles.engine.explorer.constructions import CONSTRUCTIONS
from peakless.oracles.engine.explorer.exploring import Explorer, draws
from peakless.oracles.engine.explorer.traits import Measures
from peakless.oracles.engine.reduction.reducing import Reduction
from peakless.oracles.engine.run import Limit, Run
from peakless.oracles.engine.shapes import irregular, symmetric
from peakless.oracles.engine.shapes.draft import Draft
from peakless.oracles.engine.tally import Reading
from peakless.oracles.inputs.catalogue import connected_graphs

WEIGHTED = Domain(profiles="sampled")
COUNTS_OF_CLASSES = {
    "tree": [traits.CYCLES],
    "bipartite": [traits.ODD_EDGES],
    "chordal": [traits.UNCHORDAL],
    "convex-balls": [traits.NOT_CONVEX],
    "weakly-modular": [traits.ODD_HOLES, traits.EVEN_HOLES],
}


def drawn_graphs(within, seed, count, largest=30):
    return [case.graph for case in islice(draws(within, seed, largest), count)]


def explored(domain, judge, cases, listed_to=0, **options):
    run = Run(domain, judge, CountingClock(), Limit(cases=cases))
    Explorer(run, listed_to, 0, **options)
    return run.finish()


@pytest.mark.parametrize("within", CLASSES)
def test_draws_lie_in_the_class_and_reach_its_larger_members(within):
    graphs = drawn_graphs(within, 0, 120)
    assert 20 < max(graph.n for graph in graphs) <= 30
    small = [graph for graph in graphs if graph.n <= 11]
    assert small and all(reference.is_member(reference.Metric(g.adjacency()), within) for g in small[:15])


@pytest.mark.parametrize("largest", [1, 3, 6, 7, 8])
def test_draws_never_run_dry(largest):
    assert max(graph.n for graph in drawn_graphs("tree", 0, 40, largest)) == largest


def test_the_seed_fixes_the_draws():
    first, again, other = ([g.graph6() for g in drawn_graphs(None, seed, 100)] for seed in (1, 1, 2))
    assert first == again != other


def test_a_slack_leads_to_a_graph_that_no_source_lists():
    wanted = [1] * 7 + [2] * 3 + [3] * 2 + [5, 6, 7, 7]

    def judge(case):
        degrees = sorted(map(len, case.graph.adjacency().values()))
        slack = sum(abs(a - b) for a, b in zip(degrees[::-1], wanted[::-1], strict=False))
        slack += 3 * abs(case.graph.n - len(wanted))
        return Reading(True, slack, None if slack else degrees)

    assert explored(Domain(max_vertices=20), judge, 60_000).failure == wanted


def test_a_size_counts_as_exhausted_only_when_it_is():
    tally = explored(Domain(), lambda case: Reading(), 1200, listed_to=4, walks=1)
    assert tally.every_to(5) == 6 and 21 + 112 <= tally.sources["small"].cases < 21 + 112 + 853


def test_traits_agree_with_the_definitions():
    for graph in [
        *drawn_graphs(None, 3, 60, largest=12),
        *(Case.of(code).graph for code in connected_graphs(6)),
    ]:
        case = Case(graph, weights.drawn(WEIGHTED, graph, Random(graph.m)))
        g, own, center = case.g, Measures(graph).values(case.weights), reference.global_minima(case.r)
        p = own[traits.UNIMODAL_POWER]
        assert reference.is_unimodal(g, case.r, p) and (p == 1 or not reference.is_unimodal(g, case.r, p - 1))
        assert own[traits.DIAMETER] == reference.diameter(g)
        assert own[traits.TWICE_HYPERBOLICITY] == 2 * reference.hyperbolicity(g)
        assert own[traits.CENTER_DIAMETER] == reference.diameter(g, center)
        assert min(own[traits.CENTER_SIZE], 4) == min(len(center), 4)
        for name, counts in COUNTS_OF_CLASSES.items():
            assert fast.recognize(graph, name).member == (not any(own[count] for count in counts)), name


def test_a_whole_hull_is_a_helly_graph():
    hulls = [irregular.hull(40, Random(seed)).graph() for seed in range(30)]
    whole = [graph for graph in hulls if graph.n < 44]
    assert max(fast.hyperbolicity(graph).value for graph in whole) >= 1
    assert all(fast.recognize(graph, "helly").member for graph in whole)


def test_isomorphic_cases_share_their_mark_and_traits_and_others_do_not():
    def seen(case):
        return (measures := Measures(case.graph)).colors(case.weights)[0], measures.values(case.weights)

    rng = Random(0)
    for graph in drawn_graphs(None, 4, 60):
        case = Case(graph, weights.drawn(WEIGHTED, graph, rng))
        assert seen(case) == seen(case.renumbered(permutation(graph.n, rng)))
    assert len({seen(Case.of(code))[0] for code in connected_graphs(7)}) == 853


@pytest.mark.parametrize("graph", [nx.petersen_graph(), nx.cycle_graph(64), nx.star_graph(6)])
def test_every_move_keeps_the_symmetry_and_the_graph_simple(graph):
    rng, graph, kept = Random(0), Draft.of_networkx(graph).graph(), 0
    for move in range(moves.MOVES):
        measures, state = symmetric_start(Measures(graph), [5] * graph.n, rng)
        batch, odds = np.array([state] * 10), np.cumsum(np.arange(moves.MOVES) == move, dtype=float)
        moves.vary(state, measures.d, odds, 64, move, batch)
        kept += state[HEAD, ORDER] > 1
        for moved in batch:
            n = moved[HEAD, SIZE]
            matrix, turn = moved[AROUND, :n, None] >> np.arange(64) & 1, moved[TURN, :n]
            assert not matrix[:, n:].any() and not matrix.diagonal().any()
            assert (matrix[:, :n] == matrix[:, :n].T).all() and (matrix[turn][:, turn] == matrix[:, :n]).all()
            assert (moved[WEIGHT, turn] == moved[WEIGHT, :n]).all()
    assert kept > 20 or graph.n == 64  # On that many vertices the search for a symmetry may give up.


def test_annealing_keeps_within_its_walls_and_follows_its_pull():
    measures, aim = Measures(Draft.of_networkx(nx.path_graph(5)).graph()), np.zeros((4, traits.TRAITS))
    aim[traits.HIGH] = math.inf
    aim[traits.HIGH, traits.UNCHORDAL], aim[traits.PULL :, traits.CENTER_DIAMETER] = 0.999, -1
    annealer = Annealer(
        measures, measures.state, aim, 1.0 * (np.arange(moves.MOVES) < moves.TOGGLE), 14, Random(1)
    )
    widest, start = 0, annealer.state.copy()
    for _ in range(100):
        if not annealer.advance(50):
            annealer.place(start)
        case = Case(annealer.measures(measures).graph)
        assert fast.recognize(case.graph, "chordal").member and case.graph.n <= 14
        widest = max(widest, reference.diameter(case.g, reference.global_minima(case.r)))
    assert widest == 3  # No chordal graph has a wider center.


def test_a_wall_is_learned_from_the_cases_that_missed_the_hypothesis():
    evidence, place = Evidence(), traits.TRAITS + traits.ODD_EDGES
    for code in connected_graphs(7):
        values = Measures(Case.of(code).graph).values(None)
        is_met = fast.recognize(Case.of(code).graph, "bipartite").member
        evidence.note(values, Score(0, 0, 0, 0, values) if is_met else None)
    walls, beyond = evidence.walls([0, -math.inf, -math.inf, -math.inf])
    assert (int(walls[place]), beyond[place]) == (0, 853 - 44)
    aims = [Aim(evidence, 0, None, (True, True), Random(seed)) for seed in range(20)]
    for aim in aims:
        aim.close(0.5)
    assert 10 < sum(aim.rows[traits.HIGH, traits.ODD_EDGES] < 1 for aim in aims) < 20  # Some do without it.


@pytest.mark.parametrize("graph", [nx.cycle_graph(8), nx.bull_graph(), nx.cubical_graph(), nx.frucht_graph()])
def test_sparse_supports_are_all_there_up_to_symmetry(graph):
    draft = Draft.of_networkx(graph := nx.convert_node_labels_to_integers(graph))
    group, d = list(nx.vf2pp_all_isomorphisms(graph, graph)), Measures(draft.graph()).distances
    for size in 2, 3, 4:
        tried = [{v for v in graph if pi[v]} for pi in weights.sparse(d, [0] * len(d), size, Random(0))]
        images = {frozenset(map(turn.get, support)) for support in tried for turn in group}
        assert len(images) == math.comb(len(graph), size)
        assert len(group) == 1 or len(tried) < len(images)


def test_a_larger_graph_gets_its_plain_profiles():
    graph = Draft.of_networkx(nx.balanced_tree(2, 3)).graph()
    tried = set(weights.thorough(WEIGHTED, graph, Random(0)))
    leaves, side, degrees = (0,) * 7 + (1,) * 8, (1, 0, 0, 1, 1, 1, 1) + (0,) * 8, (2,) + (3,) * 6 + (1,) * 8
    assert {(1,) * 15, leaves, side, degrees} <= tried
    assert any(sum(pi) == 2 == sum(pi[7:11]) * 2 == sum(pi[11:]) * 2 for pi in tried)


def test_covers_and_truncations_keep_a_graph_cubic():
    for name, seed in product(("cover", "truncation"), range(10)):
        built = CONSTRUCTIONS[name](Draft.of_networkx(nx.petersen_graph()), Random(seed))
        assert built.n > 10 and set(map(len, built.around)) == {3}


def test_incidence_graphs_have_no_square_and_cayley_graphs_are_transitive():
    for seed in range(20):
        around = symmetric.incidence(26, Random(seed)).around
        assert all(len(one & other) < 2 for one, other in combinations(around, 2))
        if (measures := Measures(symmetric.cayley(18, Random(seed)).graph())).is_connected:
            assert len(set(measures.colors(None)[1])) == 1


def test_the_explorer_looks_below_a_find():
    """No vertex or edge of a cubic graph can go, so greedy steps alone cannot shrink it."""

    def read(case):
        graph = nx.Graph(case.graph.adjacency())
        met = {degree for _, degree in graph.degree} == {3}
        return Reading(met, failure=(met and nx.has_bridges(graph)) or None)

    half = {*nx.circular_ladder_graph(6).edges(), (0, 12), (1, 12)} - {(0, 1)}
    large = Case(Draft(26, [*half, *((u + 13, v + 13) for u, v in half), (12, 25)]).graph())
    reduction = Reduction(
        Domain(), large, lambda case: bool(read(case).failure), CountingClock(), 15, 7, read
    )
    assert read(large).failure and reduction.run().graph.n <= 12
