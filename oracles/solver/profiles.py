"""Z3 takes a graph, and finds a profile that violates a property or proves that there is none."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any

from peakless import reference
from peakless.errors import InputError
from peakless.graph import Graph, as_graph
from peakless.numbers.exact import whole_numbers
from peakless.oracles import refutations
from peakless.oracles.running.deadline import NEVER, Deadline
from peakless.oracles.solver.least import least_weights
from peakless.oracles.solver.terms import Script, Truth, some
from peakless.oracles.solver.violations import RadiusTerms, Weights
from peakless.oracles.solver.z3_solver import Disagreement, Verdict, Z3Solver

MAX_VERTICES = 200
"""The largest graph that Z3 is given."""

_SMALL = 30  # Vertices, up to which queries share a solver.


@dataclass(frozen=True)
class Outcome:
    """`none` is a proof and `unknown` means that time ran out. Only `found` has weights and a witness.

    `least` says that no violating integer profile has a smaller sum. On a large graph that may be left open.
    """

    verdict: Verdict
    weights: tuple[int, ...] | None = None
    witness: Mapping[str, Any] | None = None
    least: bool = False

    def __bool__(self) -> bool:
        raise TypeError('an outcome is neither true nor false: compare its verdict with "found" or "none"')


def find_profile(
    graph: object,
    p: int = 2,
    property: str = "unimodal",
    zero_one: bool = False,
    timeout: float | None = None,
) -> Outcome:
    """A profile whose radius function is not G^p-unimodal, or not p-weakly peakless.

    >>> found = find_profile(Graph.from_graph6("EEho"))
    >>> found.verdict, found.weights, found.witness
    ('found', (1, 0, 1, 0, 0, 0), {'local_minimum': 1, 'better': 4})
    """
    refutations.require_property(property, p)
    return decide(metric_of(graph), int(p), property, zero_one, Deadline.of(timeout))


def require_size(graph: Graph) -> None:
    """Refuse a graph that is too large, or disconnected."""
    if graph.n > MAX_VERTICES:
        raise InputError(
            f"the solver takes graphs of at most {MAX_VERTICES} vertices, and this one has {graph.n:,}; "
            "`peakless classify` gives the indices of larger ones"
        )
    graph.require_connected()


def metric_of(graph: object) -> reference.Metric:
    """A graph that the solver can take, on its vertex numbers."""
    require_size(converted := as_graph(graph))
    return reference.Metric(converted.adjacency())


def decide(
    g: reference.Metric,
    p: int,
    property: str,
    zero_one: bool,
    deadline: Deadline,
    waiting: Callable[[], None] = lambda: None,
    pair: tuple[int, int] | None = None,
) -> Outcome:
    """`find_profile` for arguments that have been checked. With `pair`, Z3 looks only there."""
    try:
        script, weights = encode(g, p, property, zero_one, pair, deadline)
    except TimeoutError:
        return Outcome("unknown")
    with Z3Solver(large=len(g.vertices) > _SMALL) as solver:
        answer = solver.ask(script, deadline, read=weights.values, waiting=waiting)
    if answer.verdict != "found":
        return Outcome(answer.verdict)
    return confirm(g, p, property, zero_one, weights.read(answer.values))


def encode(
    g: reference.Metric,
    p: int,
    property: str,
    zero_one: bool,
    pair: tuple[int, int] | None = None,
    deadline: Deadline = NEVER,
) -> tuple[Script, Weights]:
    """The query that is satisfiable exactly if some profile on this graph violates the property."""
    script = Script()
    weights = Weights(script, len(g.vertices), zero_one)
    r = RadiusTerms.define(script, weights, [g.distances(x) for x in g.vertices])
    highs, lows = (g.vertices, g.vertices) if pair is None else (pair[:1], pair[1:])

    def peaks() -> Iterator[Truth]:
        for u, v in product(highs, lows):
            if not deadline.left:
                raise TimeoutError
            if g.d(u, v) > p:
                yield r.peak(u, v, reference.open_interval(g, u, v))

    if property == "unimodal":
        script.require(some(map(r.below_level, lows)))
        script.require(some(r.local_minimum(u, reference.ball(g, u, p)) for u in highs))
    else:
        script.require(some(peaks()))
    return script, weights


def confirm(g: reference.Metric, p: int, property: str, zero_one: bool, model: Sequence[Fraction]) -> Outcome:
    """Replay Z3's own weights through `reference`, reduce them, and replay the result."""

    def witness_of(weights: tuple[int, ...]) -> dict[str, Any]:
        valid = min(weights) >= 0 and max(weights) >= 1 and not (zero_one and max(weights) > 1)
        if not valid or not (witness := refutations.find_witness(g, dict(enumerate(weights)), property, p)):
            code = Graph.from_indices(len(weights), reference.edges(g)).graph6()
            raise Disagreement(
                f"the solver gave the weights {', '.join(map(str, weights))} on the graph {code}, but by "
                f"reference they do not refute '{refutations.statement(property, p)}'"
            )
        return witness

    weights = whole_numbers(model)
    pair = refutations.pair_of(witness_of(weights), property)
    rows = [[g.d(x, z) for z in g.vertices] for x in g.vertices]
    weights, least = least_weights(rows, p, property, zero_one, weights, pair)
    return Outcome("found", weights, witness_of(weights), least)
