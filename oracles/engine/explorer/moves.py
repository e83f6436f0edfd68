"""Small changes to a state. Each is made on a whole orbit. One may disconnect the graph or leave the class.

Between them they can keep a graph a tree, regular, bipartite, planar, chordal or median. A center or a median
jumps where two weighted distances tie, and a bound is often worst just beside such a jump. So some changes
of the weights aim at a tie, and miss it by one part in several hundred.
"""

import numpy as np  # noqa: I001

from peakless.fast.base.jit import kernel, lowest_bit, popcount
from peakless.oracles.engine.explorer import (
    AROUND, BELOW, BIT, CHANGE, EDGES, HEAD, HEAVIEST, MOST_EXPLORED, MOVE, NOTHING, ORDER, SEED, SIZE, TURN,
    WEIGHT, WEIGHTS, Reals, Table,
)  # fmt: skip

CUT, CHORD, LINK, SLIDE, GRAFT, SWITCH, FLIP, DELETE, CONTRACT, UNCROSS = range(10)
LEAF, HAIRS, TWIN, ON_CLIQUE, ON_WALK, EAR, SUBDIVIDE, CROSSBAR, SPLIT, PRISM = range(10, 20)
TOGGLE, CARRY, ECHO, FURTHEST, STEP, COARSEN, SCALE, TIE, FILL, BALANCE, MOVES = range(20, 31)
"""Those before `TOGGLE` change the graph. Those from `STEP` on bring in new weights."""

_FINE = 300  # Beside a weight of this size, a change by 1 is a small one.


@kernel
def vary(state: Table, d: Table, odds: Reals, most: int, seed: int, batch: Table) -> None:
    """Fill the batch with states of at most `most` vertices, each one to three moves from the given one.

    `d` has its distances, and `odds` are cumulative.
    """
    n = state[HEAD, SIZE]
    for s in batch:
        for row in range(4):
            for v in range(max(n, SEED)):
                s[row, v] = state[row, v]
        s[HEAD, SEED] = seed
        for count in range(max(1, _below(s, 8) - 4)):
            move, drawn = 0, _below(s, 2**20) * odds[-1] / 2**20
            while odds[move] <= drawn:
                move += 1
            s[HEAD, MOVE] = s[HEAD, MOVE] if count else move
            if move >= TOGGLE:
                _reweigh(s, d, move)
            elif move >= LEAF:
                _grow(s, d, move)
            else:
                _rewire(s, move)
        for _ in range(s[HEAD, SIZE] - most):  # An old vertex makes room.
            if s[HEAD, SIZE] > most:
                _rewire(s, DELETE + _below(s, 2))
        s[HEAD, CHANGE] = NOTHING if s[HEAD, SIZE] > most else _change(state, s)
        seed = s[HEAD, SEED]


@kernel
def _change(state: Table, s: Table) -> int:
    change = NOTHING if s[HEAD, SIZE] == state[HEAD, SIZE] else EDGES
    for v in range(s[HEAD, SIZE]):
        change = EDGES if s[AROUND, v] != state[AROUND, v] else change
        change = max(change, WEIGHTS if s[WEIGHT, v] != state[WEIGHT, v] else NOTHING)
    return change


@kernel
def _below(s: Table, k: int) -> int:
    s[HEAD, SEED] = s[HEAD, SEED] * 6364136223846793005 + 1442695040888963407
    return (s[HEAD, SEED] >> 33 & 0x7FFFFFFF) * k >> 31


@kernel
def _among(s: Table, bits: int, otherwise: int) -> int:
    for _ in range(_below(s, popcount(bits))):
        bits &= bits - 1
    return lowest_bit(bits) if bits else otherwise


@kernel
def _beside(s: Table, v: int) -> int:
    return _among(s, s[AROUND, v], v)


@kernel
def _vertex(s: Table, sign: int) -> int:
    """Any vertex; or for a sign of 1 or -1, most often one of high or of low degree."""
    v = _below(s, s[HEAD, SIZE])
    for _ in range(_below(s, 5) * abs(sign)):
        w = _below(s, s[HEAD, SIZE])
        v = w if sign * popcount(s[AROUND, w]) > sign * popcount(s[AROUND, v]) else v
    return v


@kernel
def _link(s: Table, u: int, v: int, is_edge: int) -> None:
    for _ in range(s[HEAD, ORDER] * (u != v)):
        s[AROUND, u] = s[AROUND, u] & ~BIT[v] | BIT[v] * is_edge
        s[AROUND, v] = s[AROUND, v] & ~BIT[u] | BIT[u] * is_edge
        u, v = s[TURN, u], s[TURN, v]


@kernel
def _weigh(s: Table, v: int, weight: int) -> None:
    for _ in range(s[HEAD, ORDER]):
        s[WEIGHT, v], v = min(max(weight, 0), HEAVIEST), s[TURN, v]


@kernel
def _add(s: Table, around: int) -> int:
    """A new vertex with these neighbours; as a rule, one for each of their images."""
    n, size, image = s[HEAD, SIZE], 0, around
    while size == 0 or image != around:
        bits, image, size = image, 0, size + 1
        while bits:
            image, bits = image | BIT[s[TURN, lowest_bit(bits)]], bits & bits - 1
    other = 1 + _below(s, 2 * s[HEAD, ORDER])
    size = other if s[HEAD, ORDER] % other == 0 and _below(s, 2) else size
    if n + size > MOST_EXPLORED:
        return 0
    s[HEAD, SIZE] = n + size
    for i in range(size):
        s[AROUND, n + i], s[WEIGHT, n + i], s[TURN, n + i] = 0, 0, n + (i + 1) % size
    while around:
        _link(s, n, lowest_bit(around), 1)
        around &= around - 1
    return n


@kernel
def _remove(s: Table, last: int) -> None:
    while s[TURN, last] > last:
        last += 1
    first, size = s[TURN, last], last - s[TURN, last] + 1
    n = s[HEAD, SIZE] - size
    if n > 1:
        s[HEAD, SIZE] = n
        for v in range(n):
            old = v + size * (v >= first)
            s[AROUND, v] = s[AROUND, old] & BELOW[first] | s[AROUND, old] >> size & BELOW[n] & ~BELOW[first]
            s[WEIGHT, v], s[TURN, v] = s[WEIGHT, old], s[TURN, old] - (old - v)


@kernel
def _rewire(s: Table, move: int) -> None:
    u = _vertex(s, -1 if move >= DELETE else _below(s, 3) // 2)
    v, x = _beside(s, u), _vertex(s, _below(s, 3) - 1)
    y, common = _beside(s, x), s[AROUND, u] & s[AROUND, v]
    if move in (SLIDE, CHORD):
        x = _among(s, s[AROUND, v] & ~s[AROUND, u] & ~BIT[u], v)
    if move == SWITCH and (s[AROUND, u] | BIT[u]) & BIT[x] | (s[AROUND, v] | BIT[v]) & BIT[y]:
        return
    if move in (CUT, SLIDE, GRAFT, SWITCH, FLIP, UNCROSS):
        _link(s, u, v, 0)
    if CHORD <= move <= SWITCH:
        _link(s, u, x, 1)
    if move == SWITCH:  # Two edges exchange their ends, which keeps the degrees.
        _link(s, x, y, 0)
        _link(s, v, y, 1)
    elif move == FLIP:  # An edge of two triangles gives way to the other diagonal.
        x = _among(s, common, u)
        _link(s, x, _among(s, common & ~BIT[x], v), 1)
    elif move == DELETE:
        _remove(s, u)
    for turn in range((move == CONTRACT) + 2 * (move == UNCROSS)):  # The latter undoes a crossbar.
        gone = (max(u, v), min(u, v))[turn] if move == UNCROSS else u
        if gone < s[HEAD, SIZE]:
            kept, bits = _beside(s, gone), s[AROUND, gone]
            for w in range(s[HEAD, SIZE]):
                _link(s, kept, w if bits & BIT[w] else kept, 1)
            _weigh(s, kept, max(s[WEIGHT, kept], s[WEIGHT, gone]))
            _remove(s, gone)


@kernel
def _grow(s: Table, d: Table, move: int) -> None:
    n, u = s[HEAD, SIZE], _vertex(s, _below(s, 3) - 1)
    v, x = _beside(s, u), _vertex(s, 0)
    around = BIT[u]
    if move == TWIN:  # A true or a false one, or one with a neighbour more or less.
        around = s[AROUND, u] | BIT[u] * _below(s, 2)
        around ^= BIT[_beside(s, (u, v)[_below(s, 2)])] * (_below(s, 4) == 0)
    elif move == ON_CLIQUE:
        common = s[AROUND, u]
        while common and (around == BIT[u] or _below(s, 5) < 3):
            w = _among(s, common, u)
            around, common = around | BIT[w], common & s[AROUND, w]
    elif move == ON_WALK:  # On all of a short path, or on every second vertex of it.
        stride, path, w = 1 + _below(s, 2), around, u
        for step in range(1, max(3, 2 + _below(s, 4))):
            w = _among(s, s[AROUND, w] & ~path, w)
            path, around = path | BIT[w], around | BIT[w] * (step % stride == 0)
    elif move in (SUBDIVIDE, CROSSBAR):
        _link(s, u, v, 0)
        around |= BIT[v] * (move == CROSSBAR)
    elif move == SPLIT:  # A vertex becomes an edge, whose ends share out its neighbours.
        keeps = _below(s, 2)
        for w in range(n):
            if s[AROUND, u] & BIT[w] and _below(s, 2):
                around |= BIT[w]
                _link(s, u, w, keeps * _below(s, 2))
    new = _add(s, around)
    if move in (EAR, SUBDIVIDE):
        for _ in range(_below(s, 3) // 2 + (move == EAR) * _below(s, 2)):
            new = _add(s, BIT[new])
        _link(s, new, (v, v, _beside(s, v), x)[_below(s, 4) * (move == EAR)], 1)
    elif move == CROSSBAR:  # The middles of two edges are joined. A cubic graph stays cubic.
        y = _beside(s, x)
        _link(s, x, y, 0)
        _add(s, BIT[x] | BIT[y] | BIT[new])
    elif move == HAIRS:  # Pendant paths move the center, and often do so only together.
        for _ in range(1 + _below(s, 3)):
            u = _at_distance(s, d[u], n, -1) if _below(s, 2) else _vertex(s, -1)
            new = _add(s, BIT[new if _below(s, 4) == 0 else u])
    elif move == PRISM:  # An interval gets a copy beside it, which is how median graphs grow.
        x, copies = (v, _beside(s, v), x)[_below(s, 3)], np.full(n, -1)
        for w in range(n):
            if w == u or d[u, w] + d[w, x] == d[u, x]:
                copies[w] = new if w == u else _add(s, BIT[w])
                for other in range(w):
                    _link(s, copies[w], copies[other if copies[other] >= 0 and d[w, other] == 1 else w], 1)
    if _below(s, 3) == 0:  # The new vertex gets one of the weights, or takes it from a neighbour.
        other = _beside(s, new)
        _weigh(s, new, s[WEIGHT, other] or s[WEIGHT, _weighted(s)])
        _weigh(s, other, s[WEIGHT, other] * _below(s, 2))


@kernel
def _weighted(s: Table) -> int:
    v, count = 0, 0
    for w in range(s[HEAD, SIZE]):
        count += s[WEIGHT, w] > 0
        v = w if s[WEIGHT, w] and _below(s, count) == 0 else v
    return v


@kernel
def _at_distance(s: Table, row: Table, n: int, distance: int) -> int:
    """A vertex at this distance in a row of the matrix; -1 stands for the greatest."""
    v, count, wanted = 0, 0, distance
    for w in range(n):
        if distance < 0 and row[w] > wanted:
            count, wanted = 0, row[w]
        count += row[w] == wanted
        v = w if row[w] == wanted and _below(s, count) == 0 else v
    return v


@kernel
def _radius_at(s: Table, d: Table, v: int) -> int:
    most = 0
    for w in range(s[HEAD, SIZE]):
        most = max(most, s[WEIGHT, w] * d[v, w])
    return most


@kernel
def _reweigh(s: Table, d: Table, move: int) -> None:
    n, weights, v = s[HEAD, SIZE], s[WEIGHT], _weighted(s)
    x, weight = (v, _below(s, n))[_below(s, 2)], weights[v]
    if move == TOGGLE:
        _weigh(s, x, 0 if weights[x] else weight)
    elif move in (CARRY, FURTHEST):  # Two vertices exchange their weights, or the second gets a copy.
        x = _at_distance(s, d[v if move == CARRY else _below(s, n)], n, 1 if move == CARRY else -1)
        x = x if _below(s, 3) else _below(s, n)
        _weigh(s, v, weight if move == FURTHEST and _below(s, 2) else weights[x])
        _weigh(s, x, weight)
    elif move == ECHO:  # A weight goes to a vertex that is as far from some other, or to all such.
        row, whole = d[_below(s, n)], _below(s, 2)
        one = _at_distance(s, row, n, row[v])
        for w in range(n):
            _weigh(s, w, weight if w == one or (whole and row[w] == row[v]) else weights[w])
    elif move == STEP:
        _weigh(s, x, (weights[x] + 1, weights[x] - 1, 2 * weights[x], weights[_weighted(s)])[_below(s, 4)])
    else:
        _tune(s, d, move)


@kernel
def _tune(s: Table, d: Table, move: int) -> None:
    n, weights, center, most = s[HEAD, SIZE], s[WEIGHT], 0, 1
    for w in range(n):
        most = max(most, weights[w])
    factor = 1 if most >= _FINE or move == COARSEN else 60 if 60 * most >= _FINE else 3600
    top = (1, 2, 3, 4, 6, 12, 60)[_below(s, 7)]
    for w in range(n):  # Small integers tie more often.
        weights[w] = (2 * weights[w] * top + most) // (2 * most) if move == COARSEN else factor * weights[w]
    for w in range(n * (move in (TIE, FILL))):
        center = w if _radius_at(s, d, w) < _radius_at(s, d, center) + _below(s, 2) else center
    v, kind, miss = _weighted(s), _below(s, 7), _below(s, 3) - 1
    u = center if _below(s, 4) and move != BALANCE else _below(s, n)
    near, weight, chosen = _at_distance(s, d[u], n, 1), weights[v], np.zeros(n, np.int64)
    for w in range(n):  # Those that change together: one, those of one weight, those near one, or the others.
        group = (w == v, w == v, weights[w] == weight, weights[w] == weight, d[v, w] <= 2, w != v, False)[
            kind
        ]
        chosen[w] = weights[w] * group
    if kind == 6:
        x = _below(s, n)
        chosen[x] = weights[x] or weight // 2
    if move == SCALE:  # By anything from a percent to a factor of nine.
        ratio = 1 + (64 + _below(s, 64)) / (16 << _below(s, 10))
        ratio = ratio if _below(s, 2) else 1 / ratio
        for w in range(n):
            if chosen[w]:
                _weigh(s, w, int(chosen[w] * ratio + 0.5))
    elif move == TIE:  # They get the weighted distance from a vertex that the rest have from it or beside it.
        own, other, target = (u, near)[_below(s, 2)], (u, near)[_below(s, 2)], 0
        for w in range(n):
            target = max(target, 0 if chosen[w] else weights[w] * d[other, w])
        for w in range(n):
            if chosen[w] and target and d[own, w]:
                _weigh(s, w, target // d[own, w] + miss)
    elif move == FILL:  # The support, and what lies far out, gets as heavy as it can while u stays central.
        target = _radius_at(s, d, (u, near)[_below(s, 2)]) - abs(miss)
        far = (d[u, _below(s, n)], n)[_below(s, 2)]
        for w in range(n):
            if d[u, w] and (d[u, w] >= far or weights[w]):
                _weigh(s, w, max(weights[w], target // d[u, w]))
    elif move == BALANCE:  # One vertex makes the two sides of an edge weigh the same.
        excess = 0
        for w in range(n):
            excess += (d[u, w] - d[near, w]) * weights[w]
        _weigh(s, v, weight + miss - (d[u, v] - d[near, v]) * excess)
