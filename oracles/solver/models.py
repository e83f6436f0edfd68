"""Z3 on the clauses of a case: the graphs of their models, and the violating profile on each."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product

from peakless import reference
from peakless.graph import Graph
from peakless.oracles.running.deadline import Deadline
from peakless.oracles.solver.clauses.cases import Subquery, U, V
from peakless.oracles.solver.clauses.cnf import FALSE, TRUE, Cnf, both, constant, iff, implies, some
from peakless.oracles.solver.clauses.encodings import Encoded, Sought
from peakless.oracles.solver.profiles import Outcome, confirm
from peakless.oracles.solver.terms import Script, Term, smt
from peakless.oracles.solver.z3_solver import Dimacs, Disagreement, Z3Solver


@dataclass(frozen=True)
class Model:
    """`weights` is empty if the encoding has none."""

    graph: Graph
    weights: list[Fraction]

    def confirmed(self, question: Sought) -> Outcome:
        """The least violating profile on the graph, once `reference` has replayed the model."""
        if self.graph.components.any():
            raise Disagreement(f"the solver gave the graph {self.graph.graph6()}, which is disconnected")
        g = reference.Metric(self.graph.adjacency())
        weights = self.weights or [Fraction(1, max(g.d(U, w), g.d(V, w) + 1)) for w in g.vertices]
        return confirm(g, question.p, question.property, question.zero_one, weights)


def models(
    encoded: Encoded, deadline: Deadline, waiting: Callable[[], None] = lambda: None
) -> Generator[Model, None, None]:
    """One model for each numbered graph. Unless Z3 shows that none is left, TimeoutError follows."""
    edges = encoded.graph.edges
    unknown = [edge for edge in edges.values() if edge not in (TRUE, FALSE)]
    with Z3Solver(large=True) as solver:
        for true, weights in _assignments(solver, encoded, unknown, deadline, waiting):
            present = [pair for pair, edge in edges.items() if edge == TRUE or edge in true]
            yield Model(Graph.from_indices(encoded.graph.n, present), weights)


def pairs_in(graph: Graph, question: Sought, case: Subquery, deadline: Deadline) -> Iterator[tuple[int, int]]:
    """The pairs (u, v) of a graph, with which some numbering of it is a model of the case."""
    encoded, around = Encoded(question, case), graph.adjacency()
    g, cnf = encoded.graph, encoded.cnf
    is_at = [[cnf.variable(f"is_{x}_at_{a}") for a in g.vertices] for x in g.vertices]
    for places in is_at:
        cnf.require(some(places))
    for (x, y), (a, b) in product(combinations(g.vertices, 2), product(g.vertices, repeat=2)):
        agree = FALSE if a == b else iff(g.edge(a, b), constant(y in around[x]))
        cnf.require(implies(both(is_at[x][a], is_at[y][b]), agree))
    ends = {is_at[x][end]: x for end in (U, V) for x in g.vertices}
    with Z3Solver(large=True) as solver:
        for true, _ in _assignments(solver, encoded, [*ends], deadline, lambda: None):
            u, v = (x for variable, x in ends.items() if variable in true)
            yield u, v


def _assignments(
    solver: Z3Solver, encoded: Encoded, variables: list[int], deadline: Deadline, waiting: Callable[[], None]
) -> Iterator[tuple[set[int], list[Fraction]]]:
    """Each set of `variables` that are the true ones in a model, with its weights. It is then forbidden."""
    cnf, real = encoded.cnf, bool(encoded.bounds)

    def term(variable: int) -> Term:
        return Term(_name(cnf, variable) if real else str(variable))

    weights = _real_weights(encoded) or [*map(term, encoded.ones)]
    read = [*map(term, variables), *weights]
    query = smtlib(encoded) if real else Dimacs(cnf.dimacs())
    while (answer := solver.ask(query, deadline, read, waiting=waiting)).verdict == "found":
        true = {variable for variable in variables if answer.values[term(variable).text]}
        yield true, [answer.values[weight.text] for weight in weights]
        waiting()
        start = len(cnf.clauses)
        cnf.require(some(-variable if variable in true else variable for variable in variables))
        query = _assertions(cnf, start) if real else Dimacs(cnf.dimacs(start))
    if answer.verdict != "none":
        raise TimeoutError


def smtlib(encoded: Encoded) -> Script:
    """The clauses in SMT-LIB, with what real weights add to them."""
    cnf, script, weights = encoded.cnf, Script(), _real_weights(encoded)
    for comment in cnf.comments:
        script.comment(comment)
    for variable in range(1, cnf.variables + 1):
        script.variable(_name(cnf, variable))
    for weight in weights:
        script.require(script.variable(weight.text, "Real") >= 0)
    for (z, k, relation), variable in encoded.bounds.items():
        script.require(
            Term(f"(= {_name(cnf, variable)} ({relation} {weights[z].text} {smt(Fraction(1, k))}))")
        )
    script.lines += _assertions(cnf).lines
    return script


def _name(cnf: Cnf, variable: int) -> str:
    return cnf.names.get(variable) or f"part_{variable}"


def _real_weights(encoded: Encoded) -> list[Term]:
    return [Term(f"w{z}") for z in encoded.graph.vertices if encoded.bounds]


def _assertions(cnf: Cnf, start: int = 0) -> Script:
    script, texts = Script(), {variable: _name(cnf, variable) for variable in range(1, cnf.variables + 1)}
    texts |= {-variable: f"(not {text})" for variable, text in texts.items()}
    for clause in cnf.clauses[start:]:
        literals = " ".join(map(texts.__getitem__, clause))
        script.lines.append(f"(assert (or {literals}))" if len(clause) > 1 else f"(assert {literals})")
    return script
