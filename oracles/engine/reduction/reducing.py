"""The one loop that shrinks a find: plainer numbers, other small inputs, plain shapes, and greedy steps."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from random import Random

from peakless.generators.members import varied_member
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.clock import Clock
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.explorer import HEAVIEST, MOST_EXPLORED
from peakless.oracles.engine.reduction import plainer
from peakless.oracles.engine.reduction.greedy import shrunk
from peakless.oracles.engine.run import Limit, Run
from peakless.oracles.engine.source import Cases, Make, Source
from peakless.oracles.engine.sources import small, traps
from peakless.oracles.engine.tally import Reading

_HANDY = 10
"""Above this many vertices, a search among small graphs and plain shapes is worth its time."""
_TINY = 8  # Vertices. Below a find of this size the explorer has nothing to add.
_FIRST_LOOK = 300
"""So many of the smallest inputs are tried before a large one is taken apart."""
_MOST_DENSE = 1100


class Reduction:
    """`best` is the least case so far on which `fails` was true. That sees only cases of the domain.

    Greedy steps can end far from the least input, so others are tried too, but none with `settled` vertices
    or fewer. Given `read`, which judges a case in full, the explorer searches below the find too.
    """

    def __init__(
        self, domain: Domain, case: Case, fails: Callable[[Case], bool], clock: Clock, seconds: float,
        settled: int = 0, read: Callable[[Case], Reading] | None = None,
    ) -> None:  # fmt: skip
        self.best, self._made = case, case.resized
        self._domain, self._fails, self._clock, self._settled = domain, fails, clock, settled
        self._read = read
        self._seconds = seconds if clock.is_real else seconds / 4
        self._began = self._deadline = clock.now()

    def run(self) -> Case:
        if not self._seconds:
            return self.best
        self._simplify()
        self._allow(0.15)
        if self.best.graph.n > _HANDY:
            self._among_small(_FIRST_LOOK)
        self._allow(0.35)
        self._bisect()
        self._allow(0.5)
        if self.best.graph.n > _HANDY and self._among_light():
            self._allow(0.6)
            self._bisect()
        self.greedy(0.75 if self._read is None else 0.5)
        while self._explore():
            self.greedy(0.9)
        self._allow(0.9 if self._read is None else 0.95)
        if self._among_light() or self._among_small():
            self.greedy(1)
        self._simplify()
        return self.best

    def greedy(self, share: float = 1) -> Case:
        """Only the steps of the shrinker, until this share of the time is spent."""
        self._allow(share)
        self._simplify()
        like = self.best

        def fails(plain: Case) -> bool:
            tries = (replace(case, start=v) for v in self._starts(plain) for case in _orders(plain, like))
            return any(self._try(case) for case in tries if not self._is_late())

        bare = Case(like.graph, like.weights, like.lengths, like.places, like.shape)
        shrunk(bare, fails, self._domain, 5000, self._is_late)
        return self.best

    def _allow(self, share: float) -> None:
        self._deadline = self._began + share * self._seconds

    def _is_late(self) -> bool:
        return self._clock.now() >= self._deadline

    def _try(self, case: Case) -> bool:
        if not self._domain.fits(case) or not self._domain.meets(case.graph, self._clock.is_real):
            return False
        if self._domain.disconnected and case.is_connected != self.best.is_connected:
            return False
        self._clock.charge(case.graph)
        if failed := self._fails(case):
            self.best, self._made = case, case.resized or self._made
        return failed

    def _simplify(self) -> None:
        """Drop each feature that the failure does not need. These few tries are made however late it is."""
        for without in plainer.ALL if self._seconds else ():
            any(map(self._try, without(self.best)))

    def _starts(self, case: Case) -> list[int | None]:
        if self._domain.starts is None:
            return [None]
        return [
            *dict.fromkeys(
                [*self._domain.starts(case, Random(0)), *case.vertices[: 16 * (case.graph.n <= 16)]]
            )
        ]

    def _bisect(self) -> None:
        """The least size at which a plain shape fails, or an input of the make that failed."""
        if self.best.graph.n <= _HANDY:
            return
        from peakless.oracles.engine.shapes.catalogue import PLAIN

        domain, nodes = self._domain, self.best.nodes

        def plain(place: int, ends_only: bool, n: int) -> Case | None:
            if n < 3 or ((shape := PLAIN[place]).dense and n > _MOST_DENSE):
                return None
            graph, weights = shape.graph(n, Random(0)), (1, *[int(not ends_only)] * (n - 2), 1)
            lengths = (1,) * graph.m if domain.lengths else None
            case = Case(graph, weights if domain.weighted else None, lengths, 0, shape.name)
            return replace(
                case, built_member=shape.lies_in(domain.favored), nodes=nodes and (*range(n)[::-1],)
            )

        dense = _is_dense(self.best)
        fitting = [
            i for i, shape in enumerate(PLAIN) if shape.lies_in(domain.within) and shape.dense <= dense
        ]
        makes = [
            partial(plain, i, ends_only)
            for ends_only in (True, False)[not domain.weighted :]
            for i in fitting
        ]
        for make in filter(None, [*makes, self._made]):
            if self.best.graph.n > _HANDY:
                _least_size(partial(self._fails_at, make), domain.min_vertices, self.best.graph.n)

    def _fails_at(self, make: Callable[[int], Case | None], n: int) -> bool:
        case = None if self._is_late() else make(n)
        if case is None or (*_rank(case), case.size) >= (*_rank(self.best), self.best.size):
            return False
        return any(map(self._try, Source(self._domain).started(case)))

    def _search(self, domain: Domain, cases: float = math.inf) -> Run:
        """A run whose failure is a case that ranks before the best one, and fails."""

        def judge(case: Case) -> Reading:
            return Reading(failure=(_rank(case) < _rank(self.best) and self._try(case)) or None)

        return Run(domain, judge, self._clock, Limit(max(1e-9, self._deadline - self._clock.now()), cases))

    def _smallest(self) -> list[Make]:
        """The sources of small graphs that are connected, or not, as the best one is."""
        if self.best.is_connected:
            return [small.smallest_graphs, small.small_graphs]
        from peakless.oracles.engine.sources import disconnected

        return [disconnected.small_unions]

    def _among_small(self, cases: float = math.inf) -> bool:
        domain, n = self._domain, self.best.graph.n
        least = max(domain.min_vertices, self._settled + 1)
        run = self._search(replace(domain, min_vertices=least, max_vertices=min(n - 1, _HANDY)), cases)
        for make in self._smallest():
            run.add("", make, lead=1)
        if n > _HANDY and self.best.is_connected:
            run.add("", traps.near_misses if domain.near else traps.traps, lead=0.5)
            for make in (small.eight_vertices, small.more_small_graphs, partial(_transplants, self.best)):
                run.add("", make)
        return least <= run.domain.max_vertices and run.finish().failure is not None

    def _explore(self) -> bool:
        """Search from the best case for a smaller one. Its time grows with the vertices that might go."""
        n, read = self.best.graph.n, self._read
        spare = n - max(self._settled + 1, self._domain.min_vertices, _TINY)
        if read is None or spare < 1 or n > MOST_EXPLORED:
            return False
        from peakless.oracles.engine.explorer.exploring import Explorer

        def judge(case: Case) -> Reading:
            reading = read(case)
            if reading.failure is None:
                return reading
            is_less = case.graph.n < n and self._try(case)
            return reading._replace(slack=-1, sides=(math.inf, -math.inf), failure=is_less or None)

        self._allow(0.85)
        seconds = min(self._deadline - self._clock.now(), self._seconds * spare / 20)
        run = Run(replace(self._domain, max_vertices=n), judge, self._clock, Limit(max(1e-9, seconds)))
        is_plain = all(type(weight) is int and weight <= HEAVIEST for weight in self.best.all_weights)
        Explorer(run, self._settled, self._seconds / 10, first=[self.best] * is_plain)
        return run.finish().failure is not None

    def _among_light(self) -> bool:
        """If the best has large weights: shapes to twice its size and small graphs, with small ones."""
        domain, n = self._domain, self.best.graph.n
        if domain.profiles != "integers" or not _rank(self.best)[0]:
            return False
        from peakless.oracles.engine.sources.large import Growth, series

        light = replace(domain, max_weight=plainer.LARGE)
        light = replace(light, max_vertices=min(max(2 * n + 2, 6), domain.max_vertices))
        run = self._search(light)
        if n > _HANDY and self.best.is_connected:
            run.add("", partial(Growth(light, series(light, _is_dense(self.best))).cases, "plan"), lead=1)
        run.add("", self._smallest()[0])
        return run.finish().failure is not None


def _rank(case: Case) -> tuple[bool, int]:
    """Small weights matter most, since only they show that the fault is not one of arithmetic."""
    return max(case.all_weights) > plainer.LARGE, case.graph.n


def _is_dense(case: Case) -> bool:
    return case.graph.m > 8 * case.graph.n


def _transplants(best: Case, source: Source) -> Cases:
    """Random graphs of 8 to 10 vertices, a third of them with the weights that failed."""
    rng, positive = source.rng, [weight for weight in best.all_weights if weight]
    for _ in range(4000 * source.domain.takes(_HANDY)):
        graph = varied_member(source.domain.within, rng.randint(8, _HANDY), rng)
        for own in (True, False, False):
            weights = source.weights(graph)
            if own and weights:
                weights = tuple(weight and rng.choice(positive) for weight in weights)
            yield from source.posed(Case(graph, weights))


def _orders(plain: Case, like: Case) -> Iterator[Case]:
    """The case in increasing order, and in other orders of the kinds that `like` needs."""
    yield plain
    n = plain.graph.n
    for seed in range(3 if like.order is not None or like.nodes else 0):
        case = plain if like.order is None else plain.with_edges_shuffled(Random(seed))
        if like.nodes and n > 1:
            case = case.with_nodes_shuffled(Random(seed)) if seed else replace(case, nodes=(*range(1, n), 0))
        yield case


def _least_size(fails: Callable[[int], bool], least: int, most: int) -> None:
    """Look for the least size that fails. A fault may show only beside a power of two, so try those."""
    powers = (2**k + step for k in range(3, most.bit_length()) for step in (-1, 0, 1, 2))
    sizes = sorted({n for n in (*powers, most - 1, most) if least <= n <= most})
    high = next(filter(fails, sizes), None)
    if high is not None:
        low = max([least - 1, *(n for n in sizes if n < high)])
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if fails(middle) else (middle, high)
