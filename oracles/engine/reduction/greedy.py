"""Making a failing input small: fewer vertices, then fewer edges, then simpler weights and lengths."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import combinations, takewhile
from typing import Any

import numpy as np

from peakless.graph import Graph
from peakless.oracles.engine.case import Case, Numbers
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.reduction.simpler import chunks, replaced, simpler_at_once, simpler_one_by_one

_FEW = 16
"""Up to this many vertices, moves that change two things at once are tried too; above it, bisection."""
_SKIPS_PER_CALL = 10
"""Candidates that leave the class cost no call of `fails`, so they have a bound of their own."""


Moves = Callable[[Case], Iterator[Case]]


def shrunk(
    least: Case, fails: Callable[[Case], bool], domain: Domain, calls: int, stop: Callable[[], bool]
) -> Case:
    """A smaller case in the domain's class on which `fails` is true, after at most so many `calls` of that.

    A positive length stays positive, and a disconnected graph stays disconnected.

    >>> path = Case(Graph.from_edges([(v, v + 1) for v in range(4)]), lengths=(3, 90, 7, 5))
    >>> shrunk(path, lambda case: sum(case.lengths) > 10, Domain(), 100, lambda: False).lengths
    (11,)
    """
    skips, seen = _SKIPS_PER_CALL * calls, {_fingerprint(least)}

    def is_spent() -> bool:
        return calls <= 0 or skips <= 0 or stop()

    def takes(case: Case) -> bool:
        nonlocal least, calls, skips
        if (key := _fingerprint(case)) in seen or not any(case.all_weights):
            return False
        seen.add(key)
        if case.graph is not least.graph and not (
            case.is_connected == least.is_connected and domain.has_in_class(case.graph)
        ):
            skips -= 1
            return False
        calls -= 1
        least = case if fails(case) else least
        return least is case

    def exhaust(moves: Moves) -> bool:
        """Take moves of one kind while any works, and say whether one did."""
        before = least
        while any(map(takes, takewhile(lambda _: not is_spent(), moves(least)))):
            pass
        return least is not before

    cheap = (_bisected, _without_chunks, _simpler_at_once, _contracted, _without_edges, _simpler_one_by_one)
    while not is_spent() and (any([*map(exhaust, cheap)]) or exhaust(_double_moves)):
        pass
    return least


def _fingerprint(case: Case) -> int:
    # Python's hash of a number is taken modulo 2^61 - 1 and ignores its type, so numbers go in as text.
    rows = case.weights or (), case.lengths or ()
    texts = (" ".join(hex(x) if type(x) is int else repr(x) for x in row) for row in rows)
    return hash((case.graph.indptr.tobytes(), case.graph.indices.tobytes(), *texts))


def _induced(given: Case, kept: Iterable[int]) -> Case:
    """The subgraph on `kept`, numbered from 0 in the same order; of a connected graph, its largest part."""
    part = given.induced(sorted(kept))
    if given.is_connected and not part.is_connected:
        return part.induced(part.graph.largest_component().tolist())
    return part


def _search_order(graph: Graph, source: int) -> list[int]:
    """The vertices by distance from `source`. In many classes each prefix induces a member."""
    adjacency, order, seen, unseen = graph.adjacency(), [source], {source}, iter(range(graph.n))
    for v in order:
        order += (fresh := [w for w in adjacency[v] if w not in seen])
        seen.update(fresh)
        if v == order[-1] and len(order) < graph.n:  # On to the next component.
            order.append(next(w for w in unseen if w not in seen))
            seen.add(order[-1])
    return order


def _bisected(given: Case) -> Iterator[Case]:
    """The graph without its last half, quarter and so on, as seen from its first and its last vertex."""
    graph = given.graph
    if graph.n > _FEW:
        orders = [_search_order(graph, source) for source in (0, graph.n - 1)]
        for shift in range(1, graph.n.bit_length()):
            yield from (_induced(given, order[: -(graph.n >> shift)]) for order in orders)


def _without_chunks(given: Case) -> Iterator[Case]:
    order = _search_order(given.graph, 0)
    for one, other in zip(chunks(order), chunks(_search_order(given.graph, order[-1])), strict=True):
        yield _induced(given, set(order).difference(one))
        yield _induced(given, set(order).difference(other))


def _merged(given: Case, gone: int, kept: int) -> Case:
    """The edge between `gone` and `kept` contracted. The greater weight stays, and the shorter edge."""
    edges, weights, lengths = given.graph.edges(), given.weights, given.lengths
    edges[edges == gone] = kept
    edges[edges > gone] -= 1
    graph = Graph.from_indices(given.graph.n - 1, edges)
    if weights is not None:
        weights = replaced(weights, {kept: max(weights[gone], weights[kept])})
        weights = weights[:gone] + weights[gone + 1 :]
    if lengths is not None:
        shortest: dict[tuple[int, int], Any] = {}
        for (u, v), length in zip(np.sort(edges).tolist(), lengths, strict=True):
            shortest[u, v] = min(length, shortest.get((u, v), length))
        lengths = tuple(shortest[u, v] for u, v in graph.edges().tolist())
    return Case(graph, weights, lengths, given.places)


def _contracted(given: Case) -> Iterator[Case]:
    for low, high in given.graph.edges().tolist():
        yield _merged(given, high, low)


def _without_edges(given: Case) -> Iterator[Case]:
    graph, edges = given.graph, given.graph.edges()
    for chunk in chunks(range(graph.m)):
        if graph.m - len(chunk) >= graph.n - 1 or not given.is_connected:
            kept = np.delete(edges, list(chunk), axis=0)
            yield Case(Graph.from_indices(graph.n, kept), given.weights, given.lengths_of(kept), given.places)


def _double_moves(given: Case) -> Iterator[Case]:
    """Ways out of a local minimum: parity and the class often forbid losing one vertex alone."""
    graph, weights = given.graph, given.weights
    if not 2 < graph.n <= _FEW:
        return
    everyone = set(range(graph.n))
    for pair in combinations(everyone, 2):
        yield _induced(given, everyone.difference(pair))
    for gone in everyone:
        others = everyone - {gone}
        if weights is not None and weights[gone]:
            for heir in others:
                yield _induced(replace(given, weights=replaced(weights, {heir: weights[gone]})), others)
        neighbors = graph.neighbors(gone).tolist()
        if len(neighbors) == 2:
            yield _merged(_merged(given, *sorted(neighbors, reverse=True)), *_ends(gone, neighbors))
        rest = _induced(given, others)
        for turn in range(1, rest.graph.n):  # A fault may depend on which vertex comes first.
            yield rest.renumbered([(v - turn) % rest.graph.n for v in rest.vertices])


def _ends(middle: int, neighbors: list[int]) -> tuple[int, int]:
    """The numbers of `middle` and of its two neighbours, once these have been merged."""
    return middle - (middle > neighbors[1]), neighbors[0]


def _simpler(given: Case, simplify: Callable[[Numbers], Iterator[Numbers]]) -> Iterator[Case]:
    weights, lengths = given.weights, given.lengths
    if weights:
        yield from (replace(given, weights=simpler) for simpler in simplify(weights))
    if lengths:
        for simpler in simplify(lengths):
            # Where a weight would vanish, a length becomes 1, or stays below that.
            positive = tuple(new or min(old, 1) for new, old in zip(simpler, lengths, strict=True))
            yield replace(given, lengths=positive)


def _simpler_at_once(given: Case) -> Iterator[Case]:
    return _simpler(given, simpler_at_once)


def _simpler_one_by_one(given: Case) -> Iterator[Case]:
    return _simpler(given, simpler_one_by_one)
