"""Telling code that is only slow from code that hangs.

A hang sets in at once: one input is answered as quickly as any, and the next larger one never. Slowness
sets in by degrees, so on the way up to an input that timed out lies one that takes long, and ends.
"""

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from peakless.graph import Graph
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.source import Source
from peakless.oracles.validation import truth
from peakless.oracles.validation.examiner import Examiner
from peakless.oracles.validation.question import Question

TINY = 5
"""On so few vertices, no method is slow enough to excuse a time-out."""

_LONG = 1 / 20
"""The share of the time limit from which a call takes long."""
_NEAR = 1.1
"""Sizes within this factor count as neighbours."""

Family = Callable[[int], Case | None]


def slow_input(examiner: Examiner, case: Case, limit: float) -> Case | None:
    """An input like `case`, which got no answer in `limit` seconds, that is smaller, takes long, and ends."""
    for family in _families(examiner.question, case) if case.graph.n > TINY else ():
        with contextlib.suppress(truth.Unjudged):
            first = _first_long(examiner, family, case.graph.n, _LONG * limit)
            ends = first and not examiner.examine(first, seconds=limit if first.graph.n <= 64 else limit / 4)
            if ends and examiner.seconds > _LONG * limit / 2:
                return first
    return None


def _first_long(examiner: Examiner, family: Family, high: int, seconds: float) -> Case | None:
    """By bisection, an input below `high` vertices that takes over `seconds`, beside one that does not."""
    low, found = examiner.question.domain.min_vertices - 1, None
    while high > max(low + 1, _NEAR * low):
        middle = max(low + 1, int((low * high) ** 0.5))
        case = next(filter(None, map(family, range(middle, min(middle + 8, high)))), None)
        finding = case and examiner.examine(case, seconds=seconds)
        if finding and finding.fault.kind == "timeout":
            high, found = middle, case
        else:
            low = middle
    return found


def _families(question: Question, case: Case) -> Iterator[Family]:
    """The inputs of the same make, which keep its structure; and its parts, which grow without a jump."""
    from peakless import fast

    if resized := case.resized:
        yield (
            lambda n: (
                next(Source(question.domain).started(other))
                if (other := resized(n)) and question.domain.meets(other.graph, True)
                else None
            )
        )
    root = case.all_weights.index(max(case.all_weights)) if case.start is None else case.start
    away = fast.distances(case.graph, root) if case.is_connected else np.arange(case.graph.n) != root
    order = np.argsort(away, kind="stable")
    whole = case.renumbered(np.argsort(order).tolist())

    def nearest(n: int) -> Case | None:
        edges = whole.edges[whole.edges.max(axis=1) < n]
        weights = whole.weights and (whole.weights[0] or 1, *whole.weights[1:n])
        part = replace(whole, graph=Graph.from_indices(n, edges), built_member=False)
        part = replace(part, weights=weights, lengths=whole.lengths_of(edges))
        if not question.domain.meets(part.graph, True):
            return None
        return None if question.domain.within and truth.obstacle(part, question.domain.within)[0] else part

    yield nearest
