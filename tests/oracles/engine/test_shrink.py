"""The shrinker shows its test only valid inputs, and ends on a small one."""

from fractions import Fraction
from random import Random

import pytest

from peakless import CLASSES, Profile, generators, reference
from peakless.generators.members import varied_member
from peakless.generators.profiles import KINDS
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.reduction.greedy import shrunk
from peakless.oracles.shrink import shrink


def metric(graph):
    return reference.Metric(graph.adjacency())


@pytest.mark.parametrize("name", CLASSES)
def test_every_candidate_is_connected_in_the_class_and_has_a_profile(name):
    rng, seen = Random(name), []
    graph, kind = varied_member(name, 11, rng), rng.choice(list(KINDS))

    def fails(graph, weights):
        seen.append(graph)
        assert list(graph.labels) == list(range(graph.n)) and Profile(weights).n == graph.n
        assert reference.is_member(metric(graph), name)
        return graph.n >= 7

    small, _ = shrink(graph, KINDS[kind](11, rng), fails, within=name, max_calls=120)
    assert small.n == 7 and len(seen) <= 120


@pytest.mark.parametrize(
    ("name", "outside", "vertices"),
    [
        ("bridged", "chordal", 7),
        ("weakly-bridged", "bridged", 6),
        ("median", "cube-free-median", 8),
        ("convex-balls", "weakly-modular", 5),
    ],
)
def test_a_large_member_comes_down_to_its_obstruction(name, outside, vertices):
    from peakless import fast

    graph = generators.random_member(name, 150, seed=1)
    small, weights = shrink(
        graph, None, lambda graph, _: not fast.recognize(graph, outside).member, within=name
    )
    assert (small.n, weights) == (vertices, None)


def test_integers_stay_integers_that_never_grow_and_zero_one_stays_zero_one():
    for weights in [(1, 0, 1, 1, 0, 1), (7, 2**70, 0, 3, 2**70 - 1, 12)]:

        def fails(graph, lighter, top=max(weights)):  # noqa: B008
            assert all(type(weight) is int and 0 <= weight <= top for weight in lighter)
            return sum(map(bool, lighter)) >= 3

        assert shrink(generators.square_grid(2, 3), weights, fails)[1] == (1, 1, 1)


def test_a_near_tie_survives_as_long_as_it_is_needed():
    def rounds(graph, weights):
        return len({float(weight) for weight in weights}) < len(set(weights))

    graph, weights = shrink(generators.square_grid(2, 2), (2**70, 5, 2**70 - 1, 0), rounds)
    assert graph.n == 2 and 2**53 < max(weights) < 2**56


def test_fractions_and_floats_become_small_integers():
    def two_values(graph, weights):
        return len(set(weights) - {0}) >= 2

    for weights in [(Fraction(1, 3), Fraction(5, 7), 0, 0), (0.1, 0.0, 1e300, 0.3)]:
        assert sorted(shrink(generators.square_grid(2, 2), weights, two_values)[1]) == [1, 2]


def test_the_input_comes_back_if_nothing_smaller_fails_or_time_is_up():
    graph, weights = generators.king_grid(2, 3), (1, 2, 3, 4, 5, 6)
    assert shrink(graph, weights, lambda *_: False) == (graph, weights)
    assert shrink(graph, weights, lambda *_: True, stop=lambda: True) == (graph, weights)


def test_a_threshold_on_the_size_is_found_by_bisection():
    path, calls = generators.square_grid(1, 3000), []
    shrink(path, None, lambda graph, _: calls.append(graph.n) or graph.n >= 799, stop=lambda: 799 in calls)
    assert calls[-1] == 799 and len(calls) < 100


def test_lengths_stay_on_their_edges_and_stay_positive():
    graph = generators.king_grid(4, 5)
    lengths = tuple(1000 if 7 in edge else 2 + i for i, edge in enumerate(graph.edges().tolist()))

    def long_claw(case):
        graph, weights, lengths = case.graph, case.weights, case.lengths
        assert len(lengths) == graph.m and all(length > 0 for length in lengths)
        ends = [v for edge, length in zip(graph.edges(), lengths, strict=True) if length > 500 for v in edge]
        return any(ends.count(v) >= 3 and weights[v] for v in ends)

    star = shrunk(Case(graph, (5,) * 20, lengths), long_claw, Domain(), 2000, lambda: False)
    assert (star.graph.n, star.graph.m, sum(star.weights)) == (4, 3, 1)
    assert all(500 < length < 510 for length in star.lengths)
