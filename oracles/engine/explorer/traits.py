"""What sets a case apart from others, measured by compiled code in a few microseconds.

The whole part of a trait is its *value*. Where that is a greatest or a least of many numbers, the fraction
tells how many attain it, so that a walk can tell a step towards the next value. Counts past 4 are on a
logarithmic scale. Several counts are 0 on just the graphs of a natural class.
"""

import math  # noqa: I001
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from peakless.fast.base.breadth_first import Unsigned, csr
from peakless.fast.base.jit import kernel, lowest_bit, popcount
from peakless.graph import Graph
from peakless.oracles.engine.explorer import (
    AROUND, BELOW, BIT, CHANGE, EDGES, HEAD, MOST_EXPLORED, ORDER, SEED, SIZE, TURN, WEIGHT, Reals, Table,
)  # fmt: skip

VERTICES, CYCLES, LEAST_DEGREE, GREATEST_DEGREE, IRREGULARITY, LEAVES, TRIANGLES = range(7)
DIAMETER, RADIUS, OFF_CENTER, OFF_MEDIAN = range(7, 11)
GIRTH, ODD_EDGES, ODD_HOLES, EVEN_HOLES, NOT_CONVEX, SECOND_PATHS, COMMON_NEIGHBORS = range(11, 18)
CUT_VERTICES, UNCHORDAL, TWICE_HYPERBOLICITY = range(18, 21)
CENTER_SIZE, CENTER_DIAMETER, CENTER_PARTS, UNIMODAL_POWER, CENTER_TO_MEDIAN = range(21, 26)
SUPPORT, VALUES, SUPPORT_DIAMETER, SUPPORT_EXCESS, SCAN_ERROR, RADII, FALSE_MEDIANS, TRAITS = range(26, 34)
"""Those from `CENTER_SIZE` on are taken under the profile. Isomorphic cases have the same traits."""
MOST_VALUE = 31

LOW, HIGH, PULL, FINE = range(4)
"""The rows of an aim: the walls within which each trait is to stay, and what a rise by 1 costs."""
ENERGY, OUTSIDE, HEAT, FIRMNESS = range(4)
"""Of a walk: its energy, its distance from the walls, the rise that it may take, what that distance costs."""

_STAGES = VERTICES, DIAMETER, GIRTH, TWICE_HYPERBOLICITY, CENTER_SIZE, TRAITS
_HOTTEST = 0.5


class Measures:
    """A graph with its `distances`. All that does not depend on the profile is computed once."""

    def __init__(self, graph: Graph) -> None:
        width = max(graph.n, MOST_EXPLORED)
        self.graph, self.state = graph, np.zeros((4, width), np.int64)
        self.d = np.zeros((width, width), np.int64)
        self.is_connected = _search(*csr(graph), self.state, self.d)

    @property
    def distances(self) -> list[list[int]]:
        return self.d[: self.graph.n, : self.graph.n].tolist()

    def colors(self, weights: Sequence[int] | None) -> tuple[int, Table]:
        """A mark that isomorphic cases share, and others only rarely; and such a colour for each vertex."""
        colors = np.array(weights or [1] * self.graph.n, np.int64)
        return _refine(self.state, self.d, colors) << 16 | self.graph.n, colors

    def under(self, weights: Sequence[int] | None) -> Table:
        """Its own state, now with these weights."""
        self.state[WEIGHT, : self.graph.n] = weights or 0
        return self.state

    def values(self, weights: Sequence[int] | None) -> bytes:
        """The value of each trait."""
        _of_profile(self.under(weights), self.d, self.traits)
        return np.minimum(self.traits, MOST_VALUE).astype(np.uint8).tobytes()

    @cached_property
    def traits(self) -> Reals:
        traits = np.zeros(TRAITS)
        for stage in range(4) if self.graph.n <= MOST_EXPLORED else [1]:
            _measure(stage, self.state, self.d, traits)
        return traits


@kernel
def _search(indptr: Unsigned, indices: Unsigned, s: Table, d: Table) -> bool:
    """Fill the state; and the distances, if the graph is connected."""
    n, queue = len(indptr) - 1, np.zeros(len(d), np.int64)
    s[HEAD, SIZE], s[HEAD, ORDER] = n, 1
    for root in range(n):
        s[TURN, root], queue[0], head, size = root, root, 0, 1
        while head < size:
            v, head = queue[head], head + 1
            for w in indices[indptr[v] : indptr[v + 1]]:
                if w != root and d[root, w] == 0:
                    d[root, w], queue[size], size = d[root, v] + 1, w, size + 1
                    s[AROUND, root] |= BIT[w] if v == root and n <= MOST_EXPLORED else 0
        if size < n:
            return False
    return True


@kernel
def _flood(s: Table, root: int, barred: int, row: Table) -> bool:
    """The distances from a vertex, and whether it reaches all that are not barred."""
    seen, front, distance = barred | BIT[root], BIT[root], 0
    while front:
        onward = 0
        while front:
            v, front = lowest_bit(front), front & front - 1
            row[v], onward = distance, onward | s[AROUND, v]
        seen, front, distance = seen | onward, onward & ~seen, distance + 1
    return seen == BELOW[s[HEAD, SIZE]]


@kernel
def rows(s: Table, indptr: Table, indices: Table) -> int:
    """The graph of a state as CSR arrays. It gives the length of `indices`."""
    count = 0
    for v in range(s[HEAD, SIZE]):
        bits = s[AROUND, v]
        while bits:
            indices[count], count, bits = lowest_bit(bits), count + 1, bits & bits - 1
        indptr[v + 1] = count
    return count


@kernel
def _refine(s: Table, d: Table, colors: Table) -> int:
    """Three rounds of colour refinement, in place, by distances and numbers of common neighbours."""
    n, mark = len(colors), 0
    fresh = np.zeros(n, np.int64)
    for _ in range(3):
        mark = 0
        for u in range(n):
            total = colors[u]
            for v in range(n):
                kind = n * d[u, v] + popcount(s[AROUND, u] & s[AROUND, v])
                mixed = (colors[v] * 48271 + 7919 * kind + 1) & 0x7FFFFFFF
                mixed = mixed * (mixed ^ 0x5BD1E995) >> 15 & 0x7FFFFFFF
                total += mixed * (mixed ^ 0x2545F491) >> 15
            fresh[u] = total % 2147483647
            mark += fresh[u] * (fresh[u] ^ 0x5BD1E995) >> 10
        for u in range(n):
            colors[u] = fresh[u]
    return int(mark)


@kernel
def take_first(batch: Table, aim: Reals, walk: Reals, state: Table, d: Table, traits: Reals) -> int:
    """Anneal: move the walk to the first state of the batch that it accepts. It gives the place, or -1.

    Of `d` and `traits`, the first belongs to `state`, and the second is room. The heat rises with each try
    and falls with each rise that is taken, so it suits traits of any scale.
    """
    for place in range(len(batch)):
        s, energy, outside = batch[place], 0.0, 0.0
        n, is_rewired = s[HEAD, SIZE], s[HEAD, CHANGE] == EDGES
        if not s[HEAD, CHANGE] or (is_rewired and not _flood(s, 0, 0, d[1, 0])):
            continue
        walk[HEAT] = min(1.01 * walk[HEAT], _HOTTEST)
        allowed = walk[ENERGY] - walk[HEAT] * math.log(((s[HEAD, SEED] >> 40 & 0xFFFF) + 1) / 0x10000)
        for stage in range(5):
            if stage == 1 and is_rewired:
                for root in range(1, n):
                    _flood(s, root, 0, d[1, root])
            is_wanted = False
            for i in range(_STAGES[stage], _STAGES[stage + 1]):
                is_wanted |= aim[LOW, i] > 0 or aim[HIGH, i] <= MOST_VALUE or aim[PULL, i] != 0
                traits[1, i] = traits[0, i]
            if is_wanted and (is_rewired or stage == 4):
                _measure(stage, s, d[int(is_rewired)], traits[1])
            for i in range(_STAGES[stage], _STAGES[stage + 1]):
                beyond = max(aim[LOW, i] - traits[1, i], traits[1, i] - aim[HIGH, i])
                outside += math.log1p(4 * beyond) if beyond > 0 else 0
                energy += aim[PULL, i] * int(traits[1, i]) + aim[FINE, i] * (traits[1, i] - int(traits[1, i]))
            if walk[FIRMNESS] > 1 and outside > walk[OUTSIDE] + 1e-9:
                energy = math.inf
                break
        energy += walk[FIRMNESS] * outside
        if energy < math.inf and energy <= allowed + 1e-9:
            walk[HEAT] *= 0.6 if energy > walk[ENERGY] + 1e-9 else 1
            walk[ENERGY], walk[OUTSIDE] = energy, outside
            for v in range(max(n, SEED + 1)):
                for row in range(4):
                    state[row, v] = s[row, v]
                for w in range(n * is_rewired):
                    d[0, v, w] = d[1, v, w]
            for i in range(TRAITS):
                traits[0, i] = traits[1, i]
            return place
    return -1


@kernel
def _measure(stage: int, s: Table, d: Table, traits: Reals) -> None:
    if stage == 0:
        _of_degrees(s, traits)
    elif stage == 1:
        _of_distances(s, d, traits)
    elif stage == 2:
        _of_spheres(s, d, traits)
    elif stage == 3:
        _of_quadruples(s, d, traits)
    else:
        _of_profile(s, d, traits)


@kernel
def _counted(count: int) -> float:
    return count if count <= 4 else 2 * math.log2(count)


@kernel
def _most(best: tuple[int, int], value: int, times: int) -> tuple[int, int]:
    """The greatest number so far, and how often it was seen."""
    return (value, times) if value > best[0] else (best[0], best[1] + times * (value == best[0]))


@kernel
def _soft(best: tuple[int, int]) -> float:
    """Of a result of `_most`, which is given the negatives of numbers whose least is wanted."""
    fraction = 0.8 / math.sqrt(math.sqrt(max(best[1], 1)))
    return fraction - best[0] if best[0] < 0 else best[0] + (0.8 - fraction)


@kernel
def _of_degrees(s: Table, traits: Reals) -> None:
    n, least, greatest, arcs, squares, leaves, triangles = s[HEAD, SIZE], (-99, 0), (0, 0), 0, 0, 0, 0
    for v in range(n):
        degree, bits = popcount(s[AROUND, v]), s[AROUND, v]
        least, greatest = _most(least, -degree, 1), _most(greatest, degree, 1)
        arcs, squares, leaves = arcs + degree, squares + degree * degree, leaves + (degree == 1)
        while bits:
            triangles += popcount(s[AROUND, v] & s[AROUND, lowest_bit(bits)])
            bits &= bits - 1
    traits[VERTICES], traits[CYCLES], traits[LEAVES] = n, _counted(arcs // 2 - n + 1), _counted(leaves)
    traits[LEAST_DEGREE], traits[GREATEST_DEGREE] = _soft(least), _soft(greatest)
    traits[IRREGULARITY], traits[TRIANGLES] = _counted(squares - arcs * arcs // n), _counted(triangles // 6)


@kernel
def _of_distances(s: Table, d: Table, traits: Reals) -> None:
    n, diameter, radius, lightest, whole = s[HEAD, SIZE], (0, 0), (-999, 0), 2**30, 0
    for u in range(n):
        far, total = (0, 0), 0
        for v in range(n):
            far, total = _most(far, d[u, v], 1), total + d[u, v]
        diameter, radius = _most(diameter, far[0], far[1]), _most(radius, -far[0], 1)
        lightest, whole = min(lightest, total), whole + total
    traits[DIAMETER], traits[RADIUS] = _soft(diameter), _soft(radius)
    traits[OFF_CENTER], traits[OFF_MEDIAN] = _counted(n - radius[1]), _counted(whole - n * lightest)


@kernel
def _of_spheres(s: Table, d: Table, traits: Reals) -> None:
    """Seen from each root: edges within a sphere, and pairs of neighbours of a vertex that are both nearer.

    Without a common neighbour below them, such a pair is an odd or an even hole. Two nearer neighbours that
    are not adjacent make a ball non-convex, and so does an odd hole that is no pentagon.
    """
    n, girth, common, left = s[HEAD, SIZE], (-99, 0), (0, 0), BELOW[s[HEAD, SIZE]]
    odd = odd_holes = bent = even_holes = second = cuts = 0
    room = np.zeros((3, n + 1), np.int64)
    spheres, down, further = room[0], room[1], room[2]
    for root in range(n):
        times = root + 1 - s[TURN, root]  # The last vertex of an orbit stands for all.
        if times < 1:
            continue
        cuts += times * (n > 2 and not _flood(s, (root + 1) % n, BIT[root], down))
        spheres[:] = 0
        for v in range(n):
            spheres[d[root, v] + 1] |= BIT[v]
        for v in range(n):
            down[v] = bits = s[AROUND, v] & spheres[d[root, v]]
            further[v] = 0
            while bits:
                further[v] |= s[AROUND, lowest_bit(bits)] & spheres[d[root, v] - 1]
                bits &= bits - 1
        for v in range(n):
            level, bits = s[AROUND, v] & spheres[d[root, v] + 1] & BELOW[v], down[v]
            paths = popcount(bits)
            if paths > 1 or level:
                girth = _most(girth, -2 * d[root, v] - (paths < 2), times)
                second += times * (paths > 1)
            common = _most(common, paths, times) if d[root, v] == 2 else common
            while level:
                w, level, odd = lowest_bit(level), level & level - 1, odd + times
                if down[v] & down[w] == 0:
                    odd_holes, bent = odd_holes + times, bent + times * (further[v] & further[w] == 0)
            while bits:
                w, bits = lowest_bit(bits), bits & bits - 1
                others = bits & ~s[AROUND, w]
                while others:
                    bent += times
                    even_holes += times * (down[w] & down[lowest_bit(others)] == 0)
                    others &= others - 1
    before = 0
    while left != before:  # What is left when simplicial vertices are taken away.
        before = left
        for v in range(n):
            near = bits = s[AROUND, v] & left
            while bits and near & ~s[AROUND, lowest_bit(bits)] == bits & -bits:
                bits &= bits - 1
            left = left if bits else left & ~BIT[v]
    traits[GIRTH], traits[COMMON_NEIGHBORS] = min(_soft(girth), MOST_VALUE), _soft(common)
    traits[ODD_EDGES], traits[ODD_HOLES] = _counted(odd), _counted(odd_holes)
    traits[NOT_CONVEX] = _counted(bent)
    traits[EVEN_HOLES], traits[SECOND_PATHS] = _counted(even_holes), _counted(second)
    traits[CUT_VERTICES], traits[UNCHORDAL] = _counted(cuts), _counted(popcount(left))


@kernel
def _of_quadruples(s: Table, d: Table, traits: Reals) -> None:
    """Some widest quadruple is two pairs that no step of an end makes longer, and only such are counted.

    Under a symmetry it skips some that are images of others, which changes only the fraction.
    """
    n, gap, count, size = s[HEAD, SIZE], 0, 0, 0
    room = np.zeros((2, n * n // 2 + 2), np.int64)
    spheres, stuck = room[0], np.zeros(n, np.int64)
    for a in range(n):
        spheres[: n + 1] = 0
        for v in range(n):
            spheres[d[a, v]] |= BIT[v]
        for v in range(n):
            stuck[a] |= 0 if s[AROUND, v] & spheres[d[a, v] + 1] else BIT[v]
    for a in range(n):
        for b in range(a):
            if stuck[a] & BIT[b] and stuck[b] & BIT[a] and d[a, b] >= gap:
                for i in range(size if s[TURN, a] <= a else 0):
                    c, e = room[0, i], room[1, i]
                    own = d[a, b] + d[c, e] - max(d[a, c] + d[b, e], d[a, e] + d[b, c])
                    gap, count = max(gap, own), 1 if own > gap else count + (own == gap)
                room[0, size], room[1, size], size = a, b, size + 1
    traits[TWICE_HYPERBOLICITY] = _soft((gap, count))


@kernel
def _of_profile(s: Table, d: Table, traits: Reals) -> None:
    """Without any weight, as if all were 1.

    The support's diameter, the excess of twice its radius over that, and the most by which two scans can
    miss it take each weight as 1. `RADII` counts the values of r, and `FALSE_MEDIANS` the local minima of
    the total distance that are not medians.
    """
    n, room = s[HEAD, SIZE], np.zeros((5, s[HEAD, SIZE]), np.int64)
    r, total, far, part, weights = room[0], room[1], room[2], room[3], room[4]
    support = values = 0
    for v in range(n):
        support += s[WEIGHT, v] > 0
    for v in range(n):
        weights[v], is_new = s[WEIGHT, v] if support else 1, True
        for u in range(v if weights[v] else 0):
            is_new &= weights[u] != weights[v]
        values += is_new and weights[v] > 0
        for u in range(n if weights[v] else 0):
            r[u], total[u] = max(r[u], weights[v] * d[v, u]), total[u] + weights[v] * d[v, u]
            far[u] = max(far[u], d[v, u])
    least, lightest, radius, width, scanned = 2**62, 2**62, n, (0, 0), (-999, 0)
    for u in range(n):
        least, lightest, radius, part[u] = min(least, r[u]), min(lightest, total[u]), min(radius, far[u]), u
        width = _most(width, far[u], 1) if weights[u] else width
        for v in range(n if weights[u] else 0):
            scanned = _most(scanned, -far[u], 1) if d[u, v] == far[v] else scanned
    size, parts, radii, stuck, across, power, apart = 0, 0, 0, 0, (0, 0), (1, 0), (-999, 0)
    for u in range(n):
        is_new, is_stuck = True, total[u] > lightest
        for v in range(n):
            is_new &= v >= u or r[v] != r[u]
            is_stuck &= d[u, v] != 1 or total[v] >= total[u]
        radii, stuck = radii + is_new, stuck + is_stuck
        if r[u] > least:
            nearest = n
            for v in range(n):
                nearest = min(nearest, d[u, v] if r[v] < r[u] else n)
            power = _most(power, nearest, int(nearest > 1))
            continue
        size, parts = size + 1, parts + 1
        for v in range(n):
            apart = _most(apart, -1 - d[u, v], 1) if total[v] == lightest else apart
            if v < u and r[v] == least:
                across = _most(across, d[u, v], 1)
                if d[u, v] == 1 and part[u] != part[v]:
                    parts, old = parts - 1, part[v]
                    for w in range(u):
                        part[w] = part[u] if part[w] == old else part[w]
    traits[CENTER_SIZE], traits[CENTER_DIAMETER], traits[CENTER_PARTS] = _counted(size), _soft(across), parts
    traits[UNIMODAL_POWER], traits[CENTER_TO_MEDIAN] = _soft(power), _soft(apart) - 1
    traits[SUPPORT], traits[VALUES] = _counted(support), min(values, 4)
    traits[SUPPORT_DIAMETER] = _soft(width)
    traits[RADII], traits[FALSE_MEDIANS] = _counted(radii), _counted(stuck)
    traits[SUPPORT_EXCESS], traits[SCAN_ERROR] = 2 * radius - width[0], width[0] + scanned[0]
