"""The stages of a validation as sources of one run, and their shares of its time."""

import functools
import math
from dataclasses import replace

from peakless.oracles.engine import fixtures
from peakless.oracles.engine.run import Run
from peakless.oracles.engine.source import Cases, Make, Source, in_rounds
from peakless.oracles.engine.sources import corners, disconnected, drawn, large, small, traps
from peakless.oracles.engine.sources.large import Series
from peakless.oracles.inputs.catalogue import SHIPPED_VERTICES
from peakless.oracles.validation.fixtures import fitted

SAVED, SHIPPED, SMALL, TRAPS = "saved fixtures", "shipped fixtures", "small graphs", "traps"
NEAR_MISSES, RANDOM, EXPLORED = "near misses", "random graphs", "explored graphs"
LARGE, DENSE, CORNERS, DISCONNECTED = "large graphs", "dense graphs", "corners", "disconnected graphs"
STAGES = (SAVED, SHIPPED, SMALL, TRAPS, NEAR_MISSES, RANDOM, EXPLORED, LARGE, DENSE, CORNERS, DISCONNECTED)


class Schedule:
    """It adds them to a run. What is `planned` is the same under any clock; `more` goes on past that.

    No large input is tried that is foreseen to take over `most_seconds`.
    """

    def __init__(self, run: Run, seed: int, most_seconds: float, more: bool) -> None:
        self._run, self._more, self._planned = run, more, list[Source]()
        self._growths = dict[Source, large.Growth]()
        domain = run.domain
        stage, built = (NEAR_MISSES, traps.near_misses) if domain.near else (TRAPS, traps.traps)
        plans_eight = bool(run.depth) or domain.max_vertices == SHIPPED_VERTICES
        # Most faults show on the smallest graphs, and very slow code is noticed there.
        self._add(SHIPPED, _shipped, 10, lead=0.25)
        self._add(SMALL, small.smallest_graphs, 12, lead=0.1 if run.limit.cases < math.inf else 0.04)
        self._add(SMALL, small.small_graphs, 12)
        self._add(SMALL, small.eight_vertices, 8, plans_eight)
        self._add(SMALL, in_rounds(small.more_small_graphs), 4, False)
        self._add(stage, built, 8)
        self._add(stage, in_rounds(built), 2, False)
        self._add(RANDOM, drawn.random_graphs, 4)
        self._add(RANDOM, in_rounds(drawn.random_graphs), 2, False)
        self._add(EXPLORED, drawn.explored_graphs, 8)
        self._add(EXPLORED, in_rounds(drawn.explored_graphs), 4, False)
        grow = functools.partial(self._grow, seed, most_seconds)
        grow(LARGE, large.series(domain, dense=False), 44, 6, 24)
        grow(DENSE, large.series(domain, dense=True), 16, 2, 6)
        if corners.has_corners(domain):
            self._add(CORNERS, corners.small_corners, 6)
            grow(
                CORNERS,
                corners.series(domain),
                *((20, 2) if domain.max_weight or domain.max_length else (3,)),
            )
        if domain.disconnected:
            self._add(DISCONNECTED, disconnected.small_unions, 30)
            self._add(DISCONNECTED, disconnected.random_unions, 8)
            self._add(DISCONNECTED, in_rounds(disconnected.random_unions), 2, False)
            grow(DISCONNECTED, disconnected.series(domain), 8, 1, 3)

    def _grow(self, seed: int, most_seconds: float, stage: str, series: list[Series], *shares: int) -> None:
        """Add the pools of large inputs that have a share."""
        if (run := self._run).domain.max_vertices > SHIPPED_VERTICES:
            growth = large.Growth(run.domain, series, seed, run.depth, most_seconds, self._more)
            for pool, share in zip(large.POOLS, shares, strict=False):
                source = self._add(stage, functools.partial(growth.cases, pool), share, pool == "plan")
                self._growths[source] = growth

    def _add(self, stage: str, make: Make, share: int, planned: bool = True, lead: float = 0) -> Source:
        source = self._run.add(
            stage, make if planned or self._more else lambda _: iter(()), share, planned=planned, lead=lead
        )
        self._planned += [source] * planned
        return source

    def gaps(self) -> dict[str, str]:
        """For each stage that was cut short, what it did not run."""
        tally, least, gaps = self._run.tally, self._run.domain.min_vertices, {}
        for source in self._planned:
            stage = source.name
            if stage in gaps and source in self._growths:
                continue
            if growth := self._growths.get(source):
                missed, planned, vertices = growth.missed()
                if missed:
                    gaps[stage] = f"{missed:,} of {planned:,} {stage} from {vertices:,} vertices on"
            elif not source.ended or source.refused:
                first = max(tally.every_to(least) + 1, least)
                where = f" from {first} vertices on" * (stage == SMALL and 1 < first <= SHIPPED_VERTICES)
                gaps[stage] = f"{'some' if stage in tally.sources else 'all'} {stage}{where}"
        return gaps


def _shipped(source: Source) -> Cases:
    with source.clock.stopped():
        kept = fixtures.shipped()
    for fixture in kept.values():
        with source.clock.stopped():
            case = fitted(source, fixture)
        if case:
            yield from small.given(source, [case if fixture.lengths else replace(case, lengths=None)])
