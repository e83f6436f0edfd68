"""The least weights on which a formula over unknowns is true."""

from fractions import Fraction
from itertools import permutations, product

import pytest

from peakless import Graph, reference
from peakless.oracles.running.deadline import NEVER
from peakless.oracles.solver.terms import every, some
from peakless.oracles.solver.unknown_values import Unknowns
from peakless.oracles.solver.z3_solver import Z3Solver

RING = reference.Metric(Graph.from_indices(5, [(v, (v + 1) % 5) for v in range(5)]).adjacency())


def least(formula):
    with Z3Solver() as solver:
        unknowns = Unknowns(solver, NEVER, RING, radii=False)
        return unknowns.least(formula(unknowns.values), unknowns.example(formula(unknowns.values)))


def stuck(pi):
    f = {v: sum(pi[x] * RING.d(v, x) for x in pi) for v in pi}
    return some(
        every([f[v] < f[u], *(f[u] <= f[w] for w in RING.neighbors(u))]) for u, v in permutations(pi, 2)
    )


@pytest.mark.parametrize(
    "formula", [stuck, lambda pi: 2 * pi[3] == 3 * pi[1] + pi[4], lambda pi: (pi[4] > pi[2]) & (pi[2] > 1)]
)
def test_it_agrees_with_trying_all_small_profiles(formula):
    profiles = (w for w in product(range(5), repeat=5) if any(w) and formula(dict(enumerate(w))))
    assert least(formula) == max(profiles, key=lambda w: (-sum(w), w))


def test_large_ratios_and_fractions_are_kept():
    assert least(lambda pi: (pi[1] > 1000 * pi[2]) & (pi[2] > 0)) == (0, 1001, 1, 0, 0)
    assert least(lambda pi: 2 * pi[0] == 1)[0] == Fraction(1, 2)
