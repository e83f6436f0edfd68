"""The search for weights on graphs that are given."""

import itertools
from collections.abc import Sequence
from random import Random

from peakless.graph import Graph
from peakless.oracles.engine.explorer.guided import Walker
from peakless.oracles.engine.explorer.traits import Measures
from peakless.oracles.engine.explorer.visiting import Visitor
from peakless.oracles.engine.run import Run
from peakless.oracles.engine.source import Cases, Source

_MOST_IDLE = 30
"""After so many rounds without a new profile, a source has run dry."""


def add_tuning(graphs: Sequence[Graph], run: Run) -> None:
    """Add sources that change only the profile. The graphs share one archive, so the tightest get most."""
    visitor = Visitor(run.domain, Random(f"{run.seed} archive"))

    def drawn(source: Source) -> Cases:
        idle = 0
        for graph in itertools.cycle(graphs):
            before, measures = source.ran, Measures(graph)
            yield from visitor.with_profiles(source, measures, 20)
            yield from visitor.sweep(source, measures)
            if (idle := 0 if source.ran > before else idle + 1) > _MOST_IDLE * len(graphs):
                return

    def guided(source: Source) -> Cases:
        walker = Walker(source, visitor, rewires=False)
        while not drawing.ended:
            n = source.rng.choice(graphs).n
            yield from walker.walk(n, n)

    drawing = run.add("drawn", drawn, 1, planned=False, distinct=True)
    run.add("guided", guided, 3, planned=False, distinct=True)
