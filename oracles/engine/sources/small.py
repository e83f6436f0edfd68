"""Given cases, and every small graph."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from random import Random

from peakless.graph import Graph
from peakless.oracles.engine import weights
from peakless.oracles.engine.case import Case, graph_of
from peakless.oracles.engine.source import Cases, Pause, Source
from peakless.oracles.inputs.catalogue import SHIPPED_VERTICES, members
from peakless.oracles.inputs.geng import Shard, class_members

Dress = Callable[[Graph], Iterable[Case | Pause]]
"""What is tried on one graph."""


def given(source: Source, cases: Iterable[Case]) -> Iterator[Case]:
    """Those that fit the domain, each with the lengths and the start vertices that it lacks."""
    for case in cases:
        if not source.domain.fits(case := source.measured(case)):
            continue
        if source.domain.starts is None or case.start is not None:
            yield case
        elif case.graph.n <= 20:
            yield from (replace(case, earlier=(), start=start) for start in case.vertices)
        else:
            yield from source.started(replace(case, earlier=()))


def thoroughly(source: Source, seed: int, graph: Graph) -> Iterator[Case]:
    """A graph with its `thorough` profiles, which depend on it and the seed alone."""
    if source.domain.profiles not in weights.SAMPLED:
        return iter([Case(graph)])
    rng = Random(f"{seed} {Case(graph).key}")
    return (Case(graph, profile) for profile in weights.thorough(source.domain, graph, rng))


def every_graph(source: Source, sizes: Iterable[int], dress: Dress, part: int = 0, parts: int = 1) -> Cases:
    """Every graph of the domain in each of these sizes, or one of so many parts of them."""
    for n in filter(source.domain.takes, sizes):
        for graph in _members(source, Shard(n, part, parts)):
            # One that is too slow to decide goes on to the run, which counts it as left out.
            if graph and source.domain.meets(graph, source.clock.is_real) is not False:
                yield from dress(graph)
                source.tally.graphs[n] += 1
            else:
                yield Pause.WORKING
        source.tally.listed.add(n)


def _members(source: Source, shard: Shard) -> Iterator[Graph | None]:
    """With None now and then, where members are far apart."""
    n, within = shard.vertices, source.domain.within
    if n <= SHIPPED_VERTICES:
        yield from map(graph_of, catalogue(source, n, within)[shard.residue :: shard.modulus])
        return
    with closing(class_members(shard, within)) as runs:
        for codes, _ in runs:
            yield None
            yield from map(Graph.from_graph6, codes)


def catalogue(source: Source, n: int, within: str | None) -> tuple[str, ...]:
    """The graph6 codes of the members with n vertices, if the domain has that size."""
    with source.clock.stopped():
        return members(n, within) if source.domain.takes(n) else ()


def _sweeps(source: Source, *sweeps: tuple[Iterable[int], int, bool | None]) -> Cases:
    for sizes, times, heavy in sweeps:

        def dress(graph: Graph, times: int = times, heavy: bool | None = heavy) -> Iterator[Case]:
            return (case for _ in range(times) for case in source.weighted(graph, heavy))

        yield from every_graph(source, sizes, dress)


def smallest_graphs(source: Source) -> Cases:
    """Every graph to 6 vertices under several labellings and profiles, the smallest and lightest first."""
    return _sweeps(
        source, (range(1, 6), 3, False), (range(1, 5), 6, True), ([6], 1, False), (range(2, 6), 6, True)
    )


def small_graphs(source: Source) -> Cases:
    """Those again, and every graph on 7 vertices."""
    return _sweeps(source, (range(3, 7), 3, False), ([7], 1, None))


def eight_vertices(source: Source) -> Cases:
    codes = catalogue(source, SHIPPED_VERTICES, source.domain.within)
    for code in source.rng.sample(codes, len(codes)):
        yield from source.weighted(graph_of(code))
    source.tally.listed.update(filter(source.domain.takes, [SHIPPED_VERTICES]))


def more_small_graphs(source: Source) -> Cases:
    """All sizes again, under other labellings and profiles."""
    domain = source.domain
    pools = [catalogue(source, n, domain.favored) for n in (4, 5, 6, 7, 7, 8, 8)]
    pools += [catalogue(source, n, domain.within) for n in (2, 3, 5, 6, 7, 7, 8, 8)]
    pools = [pool for pool in pools if pool]
    for _ in range(min(6000, 20 * sum(map(len, pools))) * source.effort):
        yield from source.weighted(graph_of(source.rng.choice(source.rng.choice(pools))))
