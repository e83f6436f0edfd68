"""The explorer's sources. They share an archive of the cases that the judge found tight or rare."""

import functools
import heapq
import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress
from random import Random

from peakless import fast
from peakless.classes import CLASSES
from peakless.generators import deltoid, square_grid
from peakless.graph import Graph
from peakless.oracles.engine.case import Case, Numbers
from peakless.oracles.engine.clock import CountingClock
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.explorer import MOST_EXPLORED
from peakless.oracles.engine.explorer.constructions import CONSTRUCTIONS
from peakless.oracles.engine.explorer.guided import Walker
from peakless.oracles.engine.explorer.traits import Measures
from peakless.oracles.engine.explorer.visiting import Trying, Visitor
from peakless.oracles.engine.run import Run
from peakless.oracles.engine.shapes.catalogue import SHAPES, Shape, drafted, shapes
from peakless.oracles.engine.shapes.draft import Draft
from peakless.oracles.engine.shapes.families import Member
from peakless.oracles.engine.source import Cases, Make, Pause, Source
from peakless.oracles.engine.sources.small import every_graph
from peakless.oracles.engine.tally import Reading
from peakless.oracles.engine.turns import Turns
from peakless.oracles.inputs import catalogue
from peakless.oracles.inputs.geng import GengError

SMALL, KNOWN, RANDOM, BUILT, SPARSE, GUIDED = "small", "known", "random", "built", "sparse", "guided"

_SMALLEST, _MIDDLE = 7, (20, 16)
"""Sizes from 10 to the middle get the same time, and others less. With weights, each size has more to try."""


class Explorer:
    """It adds its sources to a run whose graphs have all been tried to `listed_to` vertices.

    Of `parts` explorers, each takes its `part` of the listed graphs. A size opens only while its cases take
    well under `patience` seconds. The cases in `first` are known to be of interest. `walks` is the share
    of the guided search, beside about 30 for the other sources.
    """

    def __init__(
        self, run: Run, listed_to: int, patience: float, part: int = 0, parts: int = 1,
        first: Sequence[Case] = (), walks: float = 120,
    ) -> None:  # fmt: skip
        self._domain, self._patience, self._part, self._parts = run.domain, patience, part, parts
        self._listed_to, self._largest = listed_to, min(run.domain.max_vertices, MOST_EXPLORED)
        self.visitor, self._first = Visitor(run.domain, Random(f"{run.seed} archive")), first
        sources: dict[str, tuple[Make, float]] = {
            SMALL: (self._small, 5),
            KNOWN: (self._known, 6 if run.domain.weighted else 12),
            RANDOM: (self._random, 12),
        }
        sources |= {GUIDED: (self._guided, walks), BUILT: (self._built, 3 if run.domain.weighted else 6)}
        sources |= {SPARSE: (self._sparse, 5)} if run.domain.weighted else {}
        for name, (make, share) in sources.items():
            run.add(name, make, share, planned=False, distinct=True)

    def _small(self, source: Source) -> Cases:
        """A run that counts its cases must not depend on whether geng is installed."""
        top = self._largest if source.clock.is_real else min(self._largest, catalogue.SHIPPED_VERTICES)

        def dress(graph: Graph) -> Cases:
            yield from self.visitor.with_profiles(source, Measures(graph), 6, repeats=True)

        with suppress(GengError):
            yield from every_graph(
                source, range(self._listed_to + 1, top + 1), dress, self._part, self._parts
            )

    def _known(self, source: Source) -> Cases:
        turns = Turns[tuple[str, Iterator[tuple[int, Member]]]]()
        for shape in filter(lambda shape: shape.listed, SHAPES):
            rising = _rising(shape, self._listed_to + 1, self._largest)
            turns.add((shape.name, itertools.islice(rising, self._part, None, self._parts)))
        while turns.due:
            began, (name, rising) = source.spent, (taker := turns.next())
            n, build = next(rising, (0, None))
            if build is None:
                turns.drop(taker)
                continue
            draft = drafted(build()) if self._affordable(source, n) else Draft(0)
            merit = yield from self._with_profiles(source, draft, 8, name)
            turns.charge(taker, source.spent - began, merit)

    def _random(self, source: Source) -> Cases:
        turns = Turns[Shape]()
        for shape in shapes(self._domain.within):
            if shape.share and (not shape.limit or shape.lies_in(self._domain.within)):
                turns.add(shape, shape.share, due=1e-9 / shape.share)
        for n in self._sizes(source):
            began, shape = source.spent, turns.next()
            merit = yield from self._with_profiles(source, shape.draft(n, source.rng), 4, shape.name)
            turns.charge(shape, source.spent - began, merit)

    def _built(self, source: Source) -> Cases:
        """Constructions on the graphs of the archive."""
        turns, rng = Turns[str](), source.rng
        for name in CONSTRUCTIONS:
            turns.add(name)
        for n in self._sizes(source):
            began, name, draft = source.spent, turns.next(), Draft(0)
            base = self.visitor.archive.start(rng.randint(n // 3, n * 2 // 3), rng.random() < 0.5)
            if base and base.graph.m:
                draft = CONSTRUCTIONS[name](Draft.of(base.graph, base.weights), rng)
            draft = draft if draft.n <= 2 * n and self._affordable(source, draft.n) else Draft(0)
            merit = yield from self._with_profiles(source, draft, 3, name)
            turns.charge(name, source.spent - began, merit)

    def _sparse(self, source: Source) -> Cases:
        """Supports of two to four vertices, by turns on the next small graphs and on the archive's."""
        listed = self._sparse_on_small(source)
        for n in self._sizes(source):
            yield Pause.WORKING
            for measures, weights in itertools.islice(listed, 25):
                yield from self.visitor.visit(source, measures, weights)
            if start := self.visitor.archive.start(n, True):
                yield from self.visitor.sweep(source, Measures(start.graph))

    def _sparse_on_small(self, source: Source) -> Iterator[tuple[Measures, Numbers]]:
        """The graphs with few edges come first, since they have the most distances."""
        sizes = range(self._listed_to + 1, min(self._largest, catalogue.SHIPPED_VERTICES) + 1)
        with source.clock.stopped():
            codes = [code for n in sizes for code in catalogue.members(n, self._domain.within)]
        codes.sort(key=lambda code: sum((ord(letter) - 63).bit_count() for letter in code[1:]))
        for size, code in itertools.product((2, 3, 4), codes[self._part :: self._parts]):
            measures = Measures(Graph.from_graph6(code))
            yield from ((measures, weights) for weights in self.visitor.supports(measures, size, source.rng))

    def _guided(self, source: Source) -> Cases:
        for case in self._first:
            yield from self.visitor.visit(source, Measures(case.graph), case.all_weights)
        walker = Walker(source, self.visitor, rewires=True)
        for n in self._sizes(source, 0.01):
            n = source.rng.choice((n, *(case.graph.n for case in self._first)))
            yield from walker.walk(n, max([n, *(k for k in range(n, 3 * n) if self._affordable(source, k))]))

    def _sizes(self, source: Source, cost: float = 0) -> Iterator[int]:
        """Always the size that has had least of its time. A turn on 16 vertices takes `cost` seconds."""
        least, turns = min(max(_SMALLEST, self._domain.min_vertices), self._largest), Turns[int]()
        for n in range(least, self._largest + 1):
            share = min(1, n / 12) ** 3 * max(1, n / _MIDDLE[self._domain.weighted]) ** -4
            # A counting clock cannot see that a size is slow, so there the larger ones start later.
            late = 0 if source.clock.is_real else 0.015 * (n / 40) ** 4
            turns.add(n, share, due=late + cost * (n / 16) ** 2 / share)
        while True:
            n, began = turns.next(), source.spent
            if n == least or self._affordable(source, n):
                yield n
                turns.charge(n, source.spent - began)
            else:
                turns.due[n] = turns.due[least]

    def _affordable(self, source: Source, n: int) -> bool:
        """Sizes open one after another while the cases below are quick, and close if their own are slow."""
        if n > self._largest or not source.clock.is_real:
            return n <= self._largest
        for size in range(n, n * 4 // 5 - 2, -1):
            if tried := self.visitor.tried[size]:
                return self.visitor.cost[size] <= self._patience / 5 * max(tried, 3 * (size == n))
        return n <= max(10, self._domain.min_vertices)

    def _with_profiles(self, source: Source, draft: Draft, count: int, shape: str) -> Trying[float]:
        return self.visitor.with_profiles(source, self._admitted(draft), count, draft.weights, shape)

    def _admitted(self, draft: Draft) -> Measures | None:
        if not max(self._domain.min_vertices, 1) <= draft.n <= self._largest:
            return None
        return measures if self.visitor.admits(measures := Measures(draft.graph())) else None


def _rising(shape: Shape, smallest: int, largest: int) -> Iterator[tuple[int, Member]]:
    """Each listed member with its size, unbuilt. Some are disconnected.

    Judging a graph costs about n⁴, and each size gets the same share of that. So a shape with hundreds of
    members of each size is sampled at the large sizes before it is exhausted at the small ones.
    """
    assert shape.listed
    smallest = max(smallest, 6)
    queue, members = [(smallest**4, smallest, 0)] * (smallest <= largest), dict[int, list[Member]]()
    while queue:
        _, n, rank = heapq.heappop(queue)
        if rank == 0:
            Random(n).shuffle(members.setdefault(n, list(shape.listed(n))))
            if n < largest:
                heapq.heappush(queue, ((n + 1) ** 4, n + 1, 0))
        if rank < len(members[n]):
            heapq.heappush(queue, (n**4 * (rank + 2), n, rank + 1))
            yield n, members[n][rank]


def draws(within: str | None, seed: int = 0, max_vertices: int = 60) -> Iterator[Case]:
    """Members of a class from every source but the list of small graphs, without end. The seed fixes them."""
    if max_vertices < _SMALLEST:  # The other sources need room.
        codes = [code for n in range(1, max_vertices + 1) for code in catalogue.members(n, within)]
        yield from map(Case.of, itertools.cycle(Random(seed).sample(codes, len(codes))))
    made = list[Case]()

    def keep(case: Case) -> Reading:
        made.append(case)
        return Reading()

    run, idle = Run(Domain(within, max_vertices=max_vertices), keep, CountingClock(), seed=seed), 0
    explorer = Explorer(run, 0, 0, walks=25)  # No judge guides them here.
    run.drop(SMALL)
    for _ in run.steps():
        if (idle := 0 if made else idle + 1) > 2000:  # There are few graphs so small, and they come again.
            explorer.visitor.marks.clear()
        while made:
            yield made.pop()


@functools.cache
def load() -> None:
    """Load the compiled code once, before any fork."""
    for graph in (square_grid(3, 3), deltoid(3), Graph.from_graph6("IheA@GUAo")):
        for name in CLASSES:
            fast.recognize(graph, name)
        fast.unimodal_index(graph), fast.peakless_index(graph), fast.sieve(f"{graph.graph6()}\n".encode())
    list(Walker(Source(Domain()), Visitor(Domain(), Random(0)), rewires=True).walk(8, 8))
    for shape in filter(lambda shape: shape.listed, SHAPES):
        for _, build in itertools.islice(_rising(shape, 8, 8), 1):
            build()
