"""The registry of invariants. `classify`, the census, the bounds and the differential suite all read it."""

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache, partial
from operator import attrgetter
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from peakless import fast, reference
from peakless.classes import CLASSES
from peakless.fast.base.breadth_first import Unsigned, csr, pass_steps
from peakless.fast.base.effort import Effort
from peakless.fast.base.jit import kernel
from peakless.fast.base.tally import SEARCH, tallied
from peakless.fast.invariants import elementary
from peakless.fast.invariants.helly_gap import widest_equal_family, widest_family
from peakless.fast.invariants.hyperbolicity import widest_quadruple
from peakless.fast.invariants.indices import index
from peakless.fast.invariants.small_graphs import Column, SmallGraphs, widest_gaps
from peakless.fast.lengths.diameters import diameter
from peakless.graph import Graph
from peakless.numbers.exact import simplest

Value = int | Fraction | float
"""An exact number. The only floats are the two infinities."""


@dataclass(frozen=True)
class Invariant:
    """A number that isomorphic connected graphs share."""

    name: str
    definition: Callable[[reference.Metric], Value]
    """By `reference`."""
    routine: Callable[..., Any]
    """By `fast`: f(graph, effort) gives the value, or a witness that holds it as `value`."""
    of_batch: Callable[[SmallGraphs], Column] | None = None
    """A shortcut for the census. What it does not settle goes to the routine, graph by graph."""
    builds_on: str | None = None
    """Another invariant, whose result the routine takes between the graph and the effort."""
    unasked_to: float = math.inf
    """`classify` computes it on a larger graph only if it is asked for by name."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _registered, (self.name,)

    def result(self, graph: Graph, effort: Effort, earlier: Any = None) -> Any:
        """What the routine gives. `earlier` is the result that it builds on, if that is at hand."""
        if self.builds_on is None:
            return self.routine(graph, effort)
        return self.routine(graph, earlier or INVARIANTS[self.builds_on].result(graph, effort), effort)

    def value(self, graph: Graph) -> Value:
        """The value on a connected graph of any size, by `fast`."""
        return value_in(self.result(graph, Effort()))

    def values(self, graphs: SmallGraphs) -> tuple[list[Value], NDArray[np.intp]]:
        """The values that occur in a batch, and for each graph the position of its own among them."""
        column = self.of_batch(graphs) if self.of_batch else np.full(len(graphs), np.nan)
        unsettled, positions = np.isnan(column), np.empty(len(graphs), dtype=np.intp)
        distinct = np.unique(column[~unsettled])
        positions[~unsettled] = distinct.searchsorted(column[~unsettled])
        known: dict[Value, int] = {
            x if math.isinf(x) else simplest(Fraction(x)): k for k, x in enumerate(distinct.tolist())
        }
        for row in np.flatnonzero(unsettled).tolist():
            positions[row] = known.setdefault(self.value(graphs.graph(row)), len(known))
        return list(known), positions


def _registered(name: str) -> Invariant:
    return INVARIANTS[name]


def value_in(result: Any) -> Value:
    """The value in what a routine gave."""
    return getattr(result, "value", result)


def value_to_json(value: Value) -> int | str:
    """A JSON integer, or a string such as "7/2" or "inf"."""
    return value if isinstance(value, int) else str(value)


def value_from_json(stored: int | str) -> Value:
    """The inverse of `value_to_json`."""
    return float(stored) if stored in ("inf", "-inf") else simplest(Fraction(stored))


def _diameter(graph: Graph, effort: Effort) -> Value:
    """By covering with balls, unless a search from every vertex takes less than setting that up."""
    if graph.n * (search := pass_steps(graph)) <= _FEW_STEPS:
        return elementary.diameter(graph, effort)
    with tallied() as tally:

        def spend(stage: str, done: int, total: int | None) -> None:
            if done < graph.n:
                effort.spend(tally.pop(SEARCH, 0) * search, stage, done, graph.n)

        return diameter(graph, progress=spend).value


def _degrees(graph: Graph) -> np.ndarray:
    return np.diff(graph.indptr)


_SEARCHED_TO = 1_000  # Vertices. These routines may search from every vertex.
_SEARCHED_AT_ONCE = 64  # Vertices.
_FEW_QUADRUPLES_TO = 30  # Vertices. Trying them all takes less time than setting up the routine.
_FEW_STEPS = 2_000_000

INVARIANTS = {
    entry.name: entry
    for entry in (
        Invariant("vertices", reference.vertex_count, lambda graph, _: graph.n, attrgetter("vertices")),
        Invariant("edges", reference.edge_count, lambda graph, _: graph.m, attrgetter("edges")),
        Invariant(
            "radius",
            reference.unweighted_radius,
            elementary.radius,
            attrgetter("radius"),
            unasked_to=_SEARCHED_TO,
        ),
        Invariant(
            "diameter",
            reference.diameter,
            _diameter,
            attrgetter("diameter"),
            unasked_to=_SEARCHED_TO,
        ),
        Invariant("girth", reference.girth, elementary.girth, attrgetter("girth"), unasked_to=_SEARCHED_TO),
        Invariant(
            "min_degree",
            reference.min_degree,
            lambda graph, _: int(_degrees(graph).min()),
            attrgetter("min_degree"),
        ),
        Invariant(
            "max_degree",
            reference.max_degree,
            lambda graph, _: int(_degrees(graph).max()),
            attrgetter("max_degree"),
        ),
        Invariant(
            "unimodal_index",
            reference.unimodal_index,
            lambda graph, effort: index(graph, False, effort),
            attrgetter("unimodal_index"),
        ),
        Invariant(
            "peakless_index",
            reference.peakless_index,
            lambda graph, effort: index(graph, True, effort),
            attrgetter("peakless_index"),
        ),
        Invariant("hyperbolicity", reference.hyperbolicity, widest_quadruple, attrgetter("hyperbolicity")),
        Invariant("helly_gap", reference.helly_gap, widest_family, attrgetter("gap")),
        Invariant(
            "equal_radii_gap",
            reference.equal_radii_gap,
            widest_equal_family,
            attrgetter("gap"),
            builds_on="helly_gap",
        ),
    )
}


def _by_routine(entry: Invariant, g: "FastMetric", *more: Any, **named: Any) -> Value:
    if more or named:  # The diameter of a subset.
        return inspect.unwrap(entry.definition)(g, *more, **named)
    return g.value(entry.name)


def _is_member(g: "FastMetric", name: str) -> bool:
    if name not in CLASSES:
        return inspect.unwrap(reference.is_member)(g, name)
    g.used.add(name)
    return fast.recognize(g.graph, name).member


def _is_coarse_helly(g: "FastMetric", alpha: int) -> bool:
    if type(alpha) is not int or alpha < 0:
        return inspect.unwrap(reference.is_coarse_helly)(g, alpha)
    return g.value("helly_gap") <= alpha


class FastMetric(reference.Metric):
    """A metric on which `reference.hyperbolicity(g)` and its like are answered by `fast`.

    A search gives it to a statement. What fails on it is a suspect, until it fails on a plain `Metric` too.
    `used` names the invariants and classes that `fast` has answered for.

    >>> g = FastMetric(Graph.from_graph6("EEh_"))
    >>> reference.unimodal_index(g), g.used
    (3, {'unimodal_index'})
    """

    shortcuts: ClassVar[Mapping[Callable[..., Any], Callable[..., Any]]] = {
        **{entry.definition: partial(_by_routine, entry) for entry in INVARIANTS.values()},
        reference.is_member: _is_member,
        reference.is_coarse_helly: _is_coarse_helly,
    }

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph.adjacency())
        self.graph, self.used = graph, set[str]()

    def search(self, u: int) -> dict[int, int]:
        if self.graph.n > _SEARCHED_AT_ONCE or type(u) is not int or not (found := _searches(self.graph)):
            return super().search(u)
        return dict(zip(*found[0][u], strict=True))

    def value(self, name: str) -> Value:
        """An invariant of the registry, computed once for all the profiles that are tried on a graph."""
        self.used.add(name)
        return _value(self.graph, name)


@lru_cache(maxsize=32)
def _value(graph: Graph, name: str) -> Value:
    if name != "hyperbolicity" or graph.n > _FEW_QUADRUPLES_TO or not (found := _searches(graph)):
        return INVARIANTS[name].value(graph)
    widest_gaps(found[1], gaps := np.empty(1, np.int64))
    return simplest(Fraction(int(gaps[0]), 2))


@lru_cache(maxsize=4)
def _searches(graph: Graph) -> tuple[dict[int, list[list[int]]], NDArray[np.int16]] | None:
    """For each vertex of a connected graph: the vertices as its search meets them, and their distances.

    And the distance matrix, as a batch of one.
    """
    rows, d = np.zeros((graph.n, 2, graph.n), np.int64), np.zeros((1, graph.n, graph.n), np.int16)
    return (dict(enumerate(rows.tolist())), d) if _search_all(*csr(graph), rows, d) else None


@kernel
def _search_all(indptr: Unsigned, indices: Unsigned, rows: NDArray[np.int64], d: NDArray[np.int16]) -> bool:
    seen = np.zeros(len(rows), np.int64)
    for root in range(len(rows)):
        rows[root, 0, 0], seen[root], head, size = root, root + 1, 0, 1
        while head < size:
            v = rows[root, 0, head]
            for w in indices[indptr[v] : indptr[v + 1]]:
                if seen[w] <= root:
                    seen[w], rows[root, 0, size], rows[root, 1, size] = root + 1, w, rows[root, 1, head] + 1
                    d[0, root, w], size = rows[root, 1, size], size + 1
            head += 1
        if size < len(rows):
            return False
    return True


@cache
def load_routines() -> None:
    """Load their compiled code, so that no timed call has to."""
    for code in ("IheA@GUAo", "M??CAA_K?WY?Ao@S?"):
        _value(Graph.from_graph6(code), "hyperbolicity")
        for entry in INVARIANTS.values():
            entry.value(Graph.from_graph6(code))
