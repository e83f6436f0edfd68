"""How the explorer's sources put a case to the judge, and what they keep of the answer."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Generator, Iterator, Sequence
from random import Random
from typing import TypeVar

from peakless.oracles.engine import weights as profiles
from peakless.oracles.engine.case import Case, Numbers
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.explorer.aims import Evidence
from peakless.oracles.engine.explorer.archive import Archive, Score, Visit
from peakless.oracles.engine.explorer.traits import DIAMETER, TWICE_HYPERBOLICITY, Measures
from peakless.oracles.engine.source import Cases, Pause, Source

Result = TypeVar("Result")
Trying = Generator[Case | Pause, None, Result]

_MOST_MARKS = 200_000
_MOST_SWEEPS = 200
_MOST_SUPPORTS = 5000  # Of one size on one graph.


class Visitor:
    """`marks` has the score of each case so far. `tried` and `cost` have their number and seconds by size."""

    def __init__(self, domain: Domain, rng: Random) -> None:
        self.archive, self.evidence, self.marks = Archive(rng), Evidence(), dict[int, Score | None]()
        self.cost, self.tried = defaultdict[int, float](float), Counter[int]()
        self._domain, self._sweeps = domain, dict[int, Iterator[Numbers]]()
        self._admitted: Measures | None = None
        self.scalable = domain.weighted and domain.profiles != "zero-one"

    def visit(
        self, source: Source, measures: Measures | None, given: Sequence[int], shape: str = "",
        repeats: bool = False, is_admitted: bool = True,
    ) -> Trying[Visit | None]:  # fmt: skip
        """Try a case, unless its mark is known. It gives None if the case says nothing of where to go.

        A mark may be shared by chance, so a source that must miss no graph `repeats` such a case.
        Unless the graph `is_admitted`, its class is checked.
        """
        weights = tuple(given) if self._domain.weighted else None
        if measures is None or (weights and not any(weights)):
            yield Pause.WORKING
            return None
        graph, began, mark = measures.graph, source.spent, measures.colors(weights)[0]
        if mark in self.marks and not repeats:
            score = self.marks[mark]
            yield Pause.WORKING
            return score and Visit(graph, weights, score, False)
        if len(self.marks) > _MOST_MARKS:
            self.marks.clear()
        self.marks[mark] = None
        if not is_admitted and not self.admits(measures):
            self.evidence.note(measures.values(weights), None)
            yield Pause.WORKING
            return None
        yield Case(graph, weights, shape=shape)
        self.tried[graph.n] += 1
        self.cost[graph.n] += source.spent - began
        values = measures.values(weights)
        if not (reading := source.last) or not (reading.met or reading.shortfall):
            self.evidence.note(values, None)
            return None
        self.marks[mark] = score = Score.of(reading, values, self.scalable)
        self.evidence.note(values, score)
        if reading.met:
            source.tally.widen(int(measures.traits[DIAMETER]), int(measures.traits[TWICE_HYPERBOLICITY]))
        self.archive.offer(visit := Visit(graph, weights, score, True))
        return visit

    def admits(self, measures: Measures) -> bool:
        """Whether the graph is connected, and has the domain's class and size."""
        graph, domain = measures.graph, self._domain
        is_new = measures is not self._admitted and measures.is_connected
        if is_new and domain.takes(graph.n) and domain.has_in_class(graph):
            self._admitted = measures
        return measures is self._admitted

    def with_profiles(
        self, source: Source, measures: Measures | None, count: int, own: Sequence[int] = (), shape: str = "",
        repeats: bool = False,
    ) -> Trying[float]:  # fmt: skip
        """Try a graph under so many profiles, and give its merit. It may bring its `own` profile."""
        if measures is None or not self._domain.weighted:
            return self.archive.merit((yield from self.visit(source, measures, (), shape, repeats)))
        merit = 0.0
        for i, weights in enumerate(itertools.islice(self._profiles(source, measures, own), count)):
            visit = yield from self.visit(source, measures, weights, shape, repeats and not i)
            merit = max(merit, self.archive.merit(visit))
        return merit

    def _profiles(self, source: Source, measures: Measures, own: Sequence[int]) -> Iterator[Sequence[int]]:
        """All ones, and then by turns the suggested ones and drawn ones."""
        graph, rng, marked = measures.graph, source.rng, [v for v, weight in enumerate(own) if weight]
        yield (1,) * graph.n
        yield from [own] * bool(marked)
        suggested = iter(profiles.suggested(self._domain, graph, rng)[1:])
        while True:
            if len(marked) > 3:  # Its shape has said which vertices matter.
                kept = rng.sample(marked, rng.randint(3, len(marked) - 1))
                yield [int(v in kept) for v in range(graph.n)]
            yield source.weights(graph) or ()
            yield from itertools.islice(suggested, 1)

    def supports(self, measures: Measures, size: int, rng: Random) -> Iterator[Numbers]:
        """The 0-1 profiles with a support of this size, up to symmetry, unless they are too many."""
        if math.comb(measures.graph.n, size) <= _MOST_SUPPORTS:
            yield from profiles.sparse(measures.distances, measures.colors(None)[1].tolist(), size, rng)

    def sweep(self, source: Source, measures: Measures) -> Cases:
        """The next few supports of two to four vertices on this graph, the three sizes by turns."""
        key = Case(measures.graph).key
        if (left := self._sweeps.pop(key, None)) is None:
            rounds = itertools.zip_longest(*(self.supports(measures, size, source.rng) for size in (2, 3, 4)))
            left = filter(None, itertools.chain.from_iterable(rounds))
        self._sweeps[key] = left
        if len(self._sweeps) > _MOST_SWEEPS:
            del self._sweeps[next(iter(self._sweeps))]
        for weights in itertools.islice(left, 50):
            yield from self.visit(source, measures, weights)
