"""The Helly gap by Z3, from its definition (Section 8.2)."""

from itertools import combinations, count

from peakless import reference
from peakless.oracles.running.deadline import Deadline
from peakless.oracles.solver.profiles import metric_of
from peakless.oracles.solver.terms import Script, Truth, both, implies, no, some
from peakless.oracles.solver.z3_solver import Disagreement, Z3Solver


def helly_gap(graph: object, timeout: float | None = None) -> int:
    """The least α such that balls that meet pairwise share a vertex once each radius grows by α.

    Z3 chooses one ball around each vertex; a smaller family is one whose other balls hold everything.
    If time runs out, TimeoutError is raised.

    >>> from peakless import Graph
    >>> helly_gap(Graph.from_edges((v, (v + 1) % 9) for v in range(9)))
    2
    """
    g, deadline = metric_of(graph), Deadline.of(timeout)
    diameter, script = reference.diameter(g), Script()
    names = [[script.variable(f"radius{v}_at_most{k}") for k in range(diameter)] for v in g.vertices]

    def at_most(v: int, k: int) -> Truth:
        return names[v][k] if k >= 0 else False

    for v in g.vertices:
        for k in range(1, diameter):
            script.require(implies(at_most(v, k - 1), at_most(v, k)))
    for u, v in combinations(g.vertices, 2):  # Two balls meet unless their radii add up to less than d.
        for k in range(g.d(u, v)):
            script.require(no(both(at_most(u, k), at_most(v, g.d(u, v) - 1 - k))))
    with Z3Solver() as solver:
        for alpha in count():
            for x in g.vertices:
                script.require(some(at_most(v, g.d(v, x) - alpha - 1) for v in g.vertices))
            answer = solver.ask(script, deadline, read=[name for row in names for name in row])
            if answer.verdict == "unknown":
                raise TimeoutError(f"Z3 did not decide whether the Helly gap exceeds {alpha}")
            if answer.verdict == "none":
                break
            _confirm(g, [sum(not answer.values[name.text] for name in row) for row in names], alpha)
            script = Script()  # What one α demands also follows from the next, so it may stay.
    return alpha


def _confirm(g: reference.Metric, radii: list[int], alpha: int) -> None:
    balls = [reference.ball(g, v, radius) for v, radius in enumerate(radii)]
    grown = [reference.ball(g, v, radius + alpha) for v, radius in enumerate(radii)]
    if not all(a & b for a, b in combinations(balls, 2)) or set.intersection(*grown):
        raise Disagreement(
            f"the solver gave the radii {radii} on the graph with edges {reference.edges(g)}, but by "
            f"reference they do not show a Helly gap above {alpha}"
        )
