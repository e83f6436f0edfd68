"""The shrinker, for a test of your own."""

from collections.abc import Callable
from typing import Any

from peakless.classes import require_class
from peakless.graph import Graph
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.reduction.greedy import shrunk

__all__ = ["shrink"]

Weights = tuple[Any, ...] | None


def shrink(
    graph: Graph,
    weights: Weights,
    fails: Callable[[Graph, Weights], bool],
    *,
    within: str | None = None,
    max_calls: int = 2000,
    stop: Callable[[], bool] = lambda: False,
) -> tuple[Graph, Weights]:
    """A smaller input on which `fails` is still true; the given one if there is none.

    `fails` sees only connected graphs on 0..n-1 in the class `within`, with a positive weight. A 0-1 profile
    stays one, and integer weights stay integers that never grow. The search is greedy and
    deterministic. It ends at a local minimum, after `max_calls` calls, or once `stop()` is true.

    >>> path = Graph.from_edges([(v, v + 1) for v in range(9)])
    >>> shrink(path, tuple(range(10)), lambda graph, weights: graph.n > 2 and max(weights) > 4)
    (<Graph with 3 vertices and 2 edges>, (5, 0, 0))
    """
    domain = Domain(within and require_class(within), disconnected=True)
    least = shrunk(
        Case(graph, weights), lambda case: fails(case.graph, case.weights), domain, max_calls, stop
    )
    return least.graph, least.weights
