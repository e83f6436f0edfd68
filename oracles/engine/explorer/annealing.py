"""The quick half of a walk: many compiled steps, led by traits alone, between two that the judge sees."""

import math  # noqa: I001
from collections.abc import Sequence
from random import Random

import numpy as np

from peakless.graph import Graph
from peakless.oracles.engine.explorer import (
    AROUND, BIT, CHANGE, EDGES, HEAD, MOVE, ORDER, SIZE, TURN, WEIGHT, WEIGHTS, Reals, Table, moves,
)  # fmt: skip
from peakless.oracles.engine.explorer.traits import (
    ENERGY, FIRMNESS, HEAT, OUTSIDE, PULL, Measures, rows, take_first,
)  # fmt: skip
from peakless.oracles.engine.shapes import symmetric

_BATCH, _PATIENCE, _NEAR = 8, 400, 1e-9


class Annealer:
    """From a `state` it follows an `aim`, to at most `most` vertices. It draws moves by their `odds`.

    Most annealers never step further out of the walls. `tries` counts the states that it has made.
    """

    def __init__(
        self, measures: Measures, state: Table, aim: Reals, odds: Reals, most: int, rng: Random
    ) -> None:
        self._aim, self._odds, self._most, self._rng = aim, odds.cumsum(), int(most), rng
        self.state, self._batch = measures.state.copy(), np.array([measures.state] * _BATCH)
        self._d, self._traits = np.array([measures.d] * 2), np.array([measures.traits] * 2)
        self._walk, self._least, self._least_whole = np.zeros(4), math.inf, math.inf
        self._walk[HEAT], self._walk[FIRMNESS] = 0.02, rng.choice((0.3, 10, 10))
        self.tries, self._rewires = 0, odds[: moves.TOGGLE].any()
        self.place(state)

    @property
    def energy(self) -> float:
        return self._walk[ENERGY]

    @property
    def move(self) -> int:
        """The first move of the last step."""
        return self.state[HEAD, MOVE]

    @property
    def weights(self) -> list[int]:
        return self.state[WEIGHT, : self.state[HEAD, SIZE]].tolist()

    def measures(self, earlier: Measures) -> Measures:
        """Of its graph. If that has not changed, they are the earlier ones, with what they know."""
        own, other = (each[AROUND, : each[HEAD, SIZE]].tobytes() for each in (self.state, earlier.state))
        return earlier if own == other else _measures(self.state)

    def place(self, state: Table) -> None:
        self._batch[0] = state
        self._batch[0, HEAD, CHANGE] = EDGES if self._rewires else WEIGHTS
        self._walk[ENERGY] = self._walk[OUTSIDE] = math.inf
        take_first(self._batch[:1], self._aim, self._walk, self.state, self._d, self._traits)

    def advance(self, steps: float) -> bool:
        """Take so many steps, or fewer if a pulled trait gets a new value, and end no further from the walls.

        It gives up after many tries without a new least energy, and says whether it has got anywhere.
        """
        walk, taken, end, outside = self._walk, 0, self.tries + _PATIENCE, self._walk[OUTSIDE] + _NEAR
        while self.tries < end and (taken < steps or walk[OUTSIDE] > outside):
            moves.vary(self.state, self._d[0], self._odds, self._most, self._rng.getrandbits(62), self._batch)
            place = take_first(self._batch, self._aim, walk, self.state, self._d, self._traits)
            self.tries, taken = self.tries + place % _BATCH + 1, taken + (place >= 0)
            if walk[ENERGY] < self._least - _NEAR:
                self._least, end = walk[ENERGY], self.tries + _PATIENCE
                whole = self._aim[PULL] @ self._traits[0].astype(int) + (walk[OUTSIDE] > 0)
                if whole < self._least_whole:
                    self._least_whole, steps = whole, 1
        return taken > 0 and walk[OUTSIDE] <= outside


def _measures(state: Table) -> Measures:
    n = state[HEAD, SIZE]
    indptr, indices = np.zeros(n + 1, np.int32), np.zeros(n * n, np.int32)
    return Measures(Graph(indptr, indices[: rows(state, indptr, indices)].copy()))


def symmetric_start(measures: Measures, weights: Sequence[int], rng: Random) -> tuple[Measures, Table]:
    """A state that is bound to keep a random automorphism of the graph, if that has one.

    The vertices get new numbers, and each orbit gets its greatest weight.
    """
    state, n = measures.under(weights).copy(), measures.graph.n
    # Weights that break the symmetry give way to it.
    for own in (weights, weights, None) if rng.random() < 0.8 else (None, None):
        colors = measures.colors(own)[1].tolist()
        turn = symmetric.automorphism(measures.distances, colors, rng) if len(set(colors)) < n else range(n)
        if len(orbits := symmetric.orbits(turn, rng)) < n:
            break
    else:
        return measures, state
    old, first = [v for orbit in orbits for v in orbit], 0
    state[AROUND, :n] = (measures.d[np.ix_(old, old)] == 1) @ BIT[:n]
    state[HEAD, ORDER] = math.lcm(*map(len, orbits))
    for orbit in orbits:
        end = first + len(orbit)
        state[TURN, first:end] = [*range(first + 1, end), first]
        state[WEIGHT, first:end], first = max(weights[v] for v in orbit) if weights else 0, end
    return _measures(state), state
