"""Graphs with many symmetries. Extremal graphs, and those that meet a rare hypothesis, are often such."""

import math
from collections.abc import Sequence
from itertools import product
from random import Random

from peakless.oracles.engine.shapes.draft import Draft

_MOST_TRIES = 2000


def divisors(k: int) -> list[int]:
    return [i for i in range(1, k + 1) if k % i == 0]


def orbit(turn: Sequence[int] | dict[int, int], v: int) -> list[int]:
    found = [v]
    while (v := turn[v]) != found[0]:
        found.append(v)
    return found


def automorphism(d: Sequence[Sequence[int]], colors: Sequence[int], rng: Random) -> list[int]:
    """A random one that keeps the colours, from the distances. If the search is long, the identity."""
    n, alike = len(d), dict[int, list[int]]()
    for v in rng.sample(range(n), n):
        alike.setdefault(colors[v], []).append(v)
    order = sorted(range(n), key=rng.choice(d).__getitem__)
    order, images, tries = [v for v in order if len(alike[colors[v]]) > 1], list[int](), _MOST_TRIES

    def extend() -> bool:
        nonlocal tries
        if len(images) == len(order):
            return True
        v = order[len(images)]
        wanted = [d[v][u] for u in order[: len(images)]]
        for w in alike[colors[v]] if (tries := tries - len(alike[colors[v]])) > 0 else ():
            if list(map(d[w].__getitem__, images)) == wanted:
                images.append(w)
                if extend():
                    return True
                images.pop()
        return False

    moved = dict(zip(order, images, strict=True)) if extend() else {}
    turn = [moved.get(v, v) for v in range(n)]
    is_isometry = all([d[turn[v]][w] for w in turn] == list(d[v]) for v in moved)
    return turn if is_isometry else list(range(n))


def orbits(turn: Sequence[int], rng: Random) -> list[list[int]]:
    """Those of a random power of an automorphism, whose order is at most the number of vertices."""
    cycles = [each for v in range(len(turn)) if min(each := orbit(turn, v)) == v]
    whole = math.lcm(*map(len, cycles))
    order = max(rng.choices([k for k in range(2, len(turn) + 1) if whole % k == 0] or [1], k=3))
    power = {v: each[(i + whole // order) % len(each)] for each in cycles for i, v in enumerate(each)}
    return [each for v in power if min(each := orbit(power, v)) == v]


def rotation(n: int, order: int, rng: Random) -> list[int]:
    """The images under a permutation whose orbits are numbered in a row, and most of them of this size."""
    turn = list[int]()
    while (first := len(turn)) < n:
        sizes = [k for k in divisors(order) if first + k <= n]
        turn += [*range(first + 1, first + (sizes[-1] if rng.random() < 0.85 else rng.choice(sizes))), first]
    return turn


def lift(n: int, rng: Random, turn: Sequence[int] = ()) -> Draft:
    """Random orbits of edges under a `rotation`. One orbit of vertices has the weight 1."""
    orders = [k for k in (2, 3, 3, 4, 4, 5, 6, 7, n // 3, n // 2, n - 1) if 2 <= k <= n]
    draft, turn = Draft(n), turn or rotation(n, rng.choice(orders), rng)
    degree = rng.choice((2, 3, 3, 3, 4, 4, 5, 6))
    spare = rng.choice((0, 0, n))  # Without it the degrees are about equal.
    for _ in range(n):
        lacking = [v for v in range(n) if len(draft.around[v]) < degree + spare]
        if len(lacking) < 2 or (sum(map(len, draft.around)) >= degree * n and draft.is_connected()):
            break
        u, v = rng.sample(lacking, 2)
        while u != v and v not in draft.around[u]:
            draft.link(u, v)
            u, v = turn[u], turn[v]
    for v in orbit(turn, rng.randrange(n)):
        draft.weights[v] = 1
    return draft


def cayley(n: int, rng: Random) -> Draft:
    """Of a semidirect product of two cyclic groups, which may be cyclic, abelian or dihedral."""
    b = rng.choice(divisors(n)[:-1] or [1])
    a = n // b
    twist = rng.choice([t for t in range(1, a + 1) if pow(t, b, a) == 1 % a])
    steps = [(rng.randrange(a), rng.randrange(b)) for _ in range(rng.choice((2, 2, 3, 3, 4)))]
    arcs = product(range(a), range(b), steps)
    return Draft(n, ((x * b + y, (x + twist**y * s) % a * b + (y + t) % b) for x, y, (s, t) in arcs))


def incidence(n: int, rng: Random) -> Draft:
    """Points and lines, where the lines are the shifts of one set, and two of them meet at most once.

    In half of the draws, each point is made one vertex with its polar line.
    """
    is_polar = rng.random() < 0.5
    k, line, differences = n if is_polar else max(n // 2, 1), list[int](), set[int]()
    for x in rng.sample(range(k), k):
        fresh = [sign * (x - y) % k for y in line for sign in (1, -1)]
        if len(set(fresh) - differences) == len(fresh):
            line.append(x)
            differences.update(fresh)
    line, shift = line[: rng.choice((3, 4, k, k))], 0 if is_polar else k
    return Draft(k + shift, ((p, shift + (x - p) % k) for p in range(k) for x in line))
