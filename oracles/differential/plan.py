"""The sources of a differential check: fixtures, every small graph, Hypothesis, shapes and the explorer."""

import functools
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from random import Random

from peakless.graph import Graph
from peakless.oracles.differential.registry import Inputs
from peakless.oracles.engine import fixtures
from peakless.oracles.engine.case import Case, permutation
from peakless.oracles.engine.clock import CountingClock
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.explorer.exploring import draws
from peakless.oracles.engine.run import Judge, Run
from peakless.oracles.engine.shapes.catalogue import FEWEST_VERTICES, RING_ROAD, shapes
from peakless.oracles.engine.source import Cases, Source
from peakless.oracles.engine.sources import drawn, small
from peakless.oracles.inputs.catalogue import members

_ROOM_FOR_SHAPES = 40
"""A check that draws so many examples has the time for one of each shape."""


def planned(inputs: Inputs, judge: Judge, depth: int, seed: int) -> Run:
    """A run that takes the four sources one after another. It never looks at the time."""
    listed_to, largest, count = inputs.every_to[depth], inputs.random_to[depth], inputs.examples[depth]

    def shipped(source: Source) -> Cases:
        """Whichever check or claim they were found for."""
        whole = (Case.of(kept.graph6, kept.weights, kept.lengths) for kept in fixtures.shipped().values())
        cases = (case if inputs.weighted else Case(case.graph) for case in whole)
        return small.given(source, (case for case in cases if inputs.has_in_class(case.graph)))

    def listed(source: Source) -> Cases:
        sizes = range(1, listed_to + 1)
        each = round(inputs.weighted_cases[depth] / sum(len(members(n, inputs.within)) for n in sizes))

        def dress(graph: Graph) -> Iterator[Case]:
            graph = _renumbered(graph, seed)
            for _ in range(max(1, each * inputs.weighted)):
                yield source.measured(Case(graph, source.weights(graph)))

        return small.every_graph(source, sizes, dress)

    def random(source: Source) -> Cases:
        graphs = drawn.by_hypothesis(inputs.within, 1, largest, count, seed)
        sizes = [source.rng.randint(3, largest) for _ in range(count // 2 if inputs.lengths else 0)]
        for graph in (*graphs, *(RING_ROAD.graph(n, source.rng) for n in sizes)):
            yield from source.weighted(graph)

    def explored(source: Source) -> Cases:
        named = _named(inputs.within, seed) if count >= _ROOM_FOR_SHAPES else []
        for graph in (*named, *(case.graph for case in _explored(inputs.within, seed, largest, count // 2))):
            yield from source.weighted(graph)

    domain = replace(inputs, max_vertices=max(listed_to, largest))
    run = Run(domain, judge, CountingClock(), seed=f"{seed} {inputs.weighted_cases}", depth=depth)
    for make in (shipped, listed, random, explored):
        run.add(make.__name__, make, lead=1)
    return run


@functools.cache
def _named(within: str | None, seed: int) -> list[Graph]:
    """A small graph of each shape that can be drawn, if it lies in the class."""
    rng = Random(seed)
    drafts = [shape.draft(FEWEST_VERTICES + rng.randrange(4), rng) for shape in shapes(within) if shape.build]
    return [*filter(Domain(within).has_in_class, (draft.graph() for draft in drafts if draft.is_connected()))]


@functools.cache
def _explored(within: str | None, seed: int, largest: int, count: int) -> list[Case]:
    """A sample of a longer run, since a run begins with its plainest graphs."""
    return Random(seed).sample(list(islice(draws(within, seed, largest), 4 * count + 100)), count)


@functools.cache
def _renumbered(graph: Graph, seed: int) -> Graph:
    """The same for every check, so that they share the distances."""
    return Case(graph).renumbered(permutation(graph.n, Random(f"{seed} {Case(graph).key}"))).graph
