"""The user's own class of graphs, given as a function."""

from collections.abc import Callable
from typing import Any

import numpy as np

from peakless import reference
from peakless.graph import Graph
from peakless.oracles.running.contained import Contained, NoAnswer
from peakless.oracles.running.deadline import NEVER, Deadline

Where = str | Callable[[reference.Metric], Any]

MOST_VERTICES = 1000
"""A condition is asked about a larger graph only if the user gave that."""
_HURRIED_SECONDS = 2.0


class Condition(Contained):
    """A function f(g) that returns True or False."""

    def __init__(self, given: Where, until: Deadline = NEVER) -> None:
        super().__init__(given, "condition", _truth, until)
        self._slow_from = MOST_VERTICES + 1

    def hurried(self, graph: Graph, timed: bool) -> bool | None:
        """The answer on a large graph, or None if that is too large.

        If `timed`, so is any size from which an answer was slow. Otherwise load decides nothing.
        """
        if graph.n >= self._slow_from:
            return None
        try:
            return self(graph, _HURRIED_SECONDS if timed else None)
        except NoAnswer:
            if not timed:
                raise
            self._slow_from = graph.n
            return None


def _truth(answer: object) -> bool:
    """A forgotten `return` would exclude every graph, and a count or a pair like (False, witness) none."""
    if not isinstance(answer, bool | np.bool_):
        raise ValueError("it must return True or False")
    return bool(answer)
