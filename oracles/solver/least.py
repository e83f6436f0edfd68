"""From some violating profile to the least one, which does not depend on the model that Z3 chose.

Least means: integers of the smallest sum, and among those the most weight on the earliest vertices.

Both kinds of violation have one shape. For a pair (u, v) and a level t, r(u) <= t and r(v) < t, which caps
each weight, while r(x) >= t on a set of vertices: the ball around u, or the open interval. So each pair and
level is a small covering problem.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations

from peakless.numbers.exact import whole_numbers

EFFORT = 2_000_000
"""Steps after which the best profile so far is kept. Small graphs take a few thousand."""

_LEAST_CONCEIVABLE = {"unimodal": 2, "peakless": 1}  # The distance from one vertex is unimodal.

Rows = Sequence[Sequence[int]]


class _Tired(Exception):
    pass


def least_weights(
    d: Rows, p: int, property: str, zero_one: bool, weights: tuple[int, ...], pair: tuple[int, int]
) -> tuple[tuple[int, ...], bool]:
    """The least violating profile, given one that violates on `pair`; and whether its sum is surely least."""
    search = _Search(d, zero_one, weights)
    u, v = pair
    search.thin_out(_high(d, p, property, u, v), u, v)
    try:
        for u, v in (pair, *permutations(range(len(d)), 2)):
            if d[u][v] > p:
                search.try_pair(_high(d, p, property, u, v), u, v)
    except _Tired:
        return search.best, sum(search.best) == _LEAST_CONCEIVABLE[property]
    return search.best, True


def _high(d: Rows, p: int, property: str, u: int, v: int) -> list[int]:
    """The vertices whose radius must reach the level."""
    if property == "unimodal":
        return [x for x, distance in enumerate(d[u]) if distance <= p]
    return [x for x, distance in enumerate(d[u]) if 0 < distance == d[u][v] - d[v][x] and x != v]


class _Search:
    def __init__(self, d: Rows, zero_one: bool, weights: tuple[int, ...]) -> None:
        self.d, self.zero_one, self.best = d, zero_one, weights
        self.diameter = max(map(max, d))
        self.steps = 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > EFFORT:
            raise _Tired

    def offer(self, weights: Sequence[int]) -> None:
        if (-sum(weights), tuple(weights)) > (-sum(self.best), self.best):
            self.best = tuple(weights)

    def thin_out(self, high: list[int], u: int, v: int) -> None:
        """Keep only a furthest vertex of each high vertex, and round its weight to level / distance."""
        d, weights, n = self.d, self.best, len(self.d)
        thin = [Fraction(0)] * n
        for x in high:
            if all(weight * distance < 1 for weight, distance in zip(thin, d[x], strict=True) if weight):
                z = max(range(n), key=[weights[z] * d[x][z] for z in range(n)].__getitem__)
                thin[z] = Fraction(1, d[x][z])
        if not self.zero_one:
            self.offer(whole_numbers(thin))

    def try_pair(self, high: list[int], u: int, v: int) -> None:
        d, helpers = self.d, []
        for x in high:
            self.spend(len(d))
            helpers.append([(z, k) for z, k in enumerate(d[x]) if d[u][z] <= k > d[v][z]])
            if not helpers[-1]:
                return
        for level in self._levels():
            needs = []
            for useful in helpers:
                self.spend(len(useful))
                raised = ((z, -(-level // k)) for z, k in useful)
                needs.append(
                    [
                        (z, weight)
                        for z, weight in raised
                        if weight * d[u][z] <= level > weight * d[v][z] and (weight == 1 or not self.zero_one)
                    ]
                )
                if not needs[-1]:
                    break
            else:
                self.cover(sorted(needs, key=len), [0] * len(d), 0)

    def _levels(self) -> Iterator[int]:
        level = 1
        while level <= self.diameter * (1 if self.zero_one else sum(self.best)):
            yield level
            level += 1

    def cover(self, needs: list[list[tuple[int, int]]], weights: list[int], total: int) -> None:
        """Each need lists the pairs (z, least weight of z) that would meet it."""
        self.spend(sum(map(len, needs)))
        unmet = [need for need in needs if all(weights[z] < weight for z, weight in need)]
        if not unmet:
            self.offer(weights)
            return
        for z, weight in unmet[0]:
            before = weights[z]
            if total + weight - before <= sum(self.best):
                weights[z] = weight
                self.cover(unmet[1:], weights, total + weight - before)
                weights[z] = before
