"""Z3 choosing the graph. An encoding that is too tight proves anything, so each part is checked alone."""

import json
import random
from functools import reduce
from itertools import combinations, permutations, product
from operator import or_
from types import SimpleNamespace

import pytest
import z3
from conftest import DEEP
from known_values import COUNTS

from peakless import CLASSES, Graph, InputError, fast, reference, search
from peakless.generators.families import renumbered
from peakless.generators.members import varied_member
from peakless.oracles.inputs.catalogue import connected_graphs, members
from peakless.oracles.inputs.filters import Filter
from peakless.oracles.running.deadline import NEVER
from peakless.oracles.search import synthesis
from peakless.oracles.search.synthesis import Isomorphs
from peakless.oracles.solver import Disagreement
from peakless.oracles.solver.clauses.cases import Subquery
from peakless.oracles.solver.clauses.classes import member
from peakless.oracles.solver.clauses.cnf import TRUE, Cnf
from peakless.oracles.solver.clauses.encodings import ENCODINGS, Encoded, Sought
from peakless.oracles.solver.clauses.unknown_graph import UnknownGraph
from peakless.oracles.solver.models import models, pairs_in
from peakless.oracles.solver.z3_solver import Answer, Z3Solver


def synthesized(**options):
    return search(**{"engine": "synthesize", "save": None, **options})


def encoded_classes(n, graphs, path=()):
    """For each graph, the classes whose formulas its distances make true, by unit propagation.

    Bit i of `true[literal]` speaks of graph i, so all graphs are done at once.
    """
    unknown, everywhere = UnknownGraph(cnf := Cnf(), n, path), (1 << len(graphs)) - 1
    literals = {name: cnf.define(name, member(unknown, name)) for name in CLASSES}
    true = dict.fromkeys(range(-cnf.variables, cnf.variables + 1), 0) | {TRUE: everywhere}
    for place, graph in enumerate(graphs):
        g = reference.Metric(graph.adjacency())
        for (a, b), k in product(unknown.edges, range(n)):
            true[unknown.within(a, b, k) * (1 if g.d(a, b) <= k else -1)] |= 1 << place
    clauses, before = [set(clause) for clause in cnf.clauses], None
    while true != before:
        before = dict(true)
        for clause in clauses:
            one_left = two_left = 0
            for literal in clause:
                left = everywhere ^ true[-literal]
                one_left, two_left = one_left | left, two_left | one_left & left
            assert one_left == everywhere
            for literal in clause if two_left != everywhere else ():
                true[literal] |= everywhere & ~two_left & ~true[-literal]
    assert all(true[variable] ^ true[-variable] == everywhere for variable in cnf.names)
    model = {x: everywhere ^ true[-x] if x > 0 else true[x] for x in true}  # What is still open may be true.
    assert all(reduce(or_, map(model.get, clause)) == everywhere for clause in clauses)
    return [{name for name, x in literals.items() if true[x] >> place & 1} for place in range(len(graphs))]


@pytest.mark.parametrize("n", range(1, 10 if DEEP else 8))
def test_each_class_is_encoded_as_reference_defines_it(n):
    """All graphs to 6 vertices, or 8 in the deep budget. One size up, members of each class."""
    rng = random.Random(n)
    if n <= (8 if DEEP else 6):
        graphs = [*map(Graph.from_graph6, connected_graphs(n))]
    else:
        graphs = [varied_member(name, n, rng) for name in CLASSES for _ in range(5)]
        graphs += map(Graph.from_graph6, members(7, "modular") if n == 7 else ())
    graphs = [renumbered(graph, rng.sample(range(n), n)) for graph in graphs if graph.n == n]
    for graph, classes in zip(graphs, encoded_classes(n, graphs), strict=True):
        g = reference.Metric(graph.adjacency())
        assert classes == {name for name in CLASSES if reference.is_member(g, name)}, graph.graph6()


@pytest.mark.parametrize("distance", range(2, 7))
def test_a_fixed_path_changes_no_class(distance):
    rng, path, graphs = random.Random(distance), Subquery(7, distance).path, []
    for graph in map(Graph.from_graph6, connected_graphs(7)):
        g = reference.Metric(graph.adjacency())
        if pairs := [pair for pair in permutations(g.vertices, 2) if g.d(*pair) == distance]:
            u, v = rng.choice(pairs)
            walk = [u]
            while walk[-1] != v:
                walk.append(min(g.neighbors(walk[-1]), key=g.distances(v).get))
            graphs.append(graph.subgraph([u, v, *walk[1:-1], *set(g.vertices).difference(walk)]))
    graphs = graphs if DEEP else rng.sample(graphs, min(len(graphs), 60))
    for graph, classes in zip(graphs, encoded_classes(7, graphs, path), strict=True):
        assert classes == {name for name in CLASSES if fast.recognize(graph, name).member}, graph.graph6()


def solutions(encoded):
    return (model.graph for model in models(encoded, NEVER))


def ordered_graphs(n, fixed):
    unknown = UnknownGraph(Cnf(), n)
    unknown.break_symmetry(fixed)
    return solutions(SimpleNamespace(cnf=unknown.cnf, graph=unknown, ones=[], bounds={}))


def rooted(graph, roots):
    """The same for two graphs exactly if an isomorphism takes the roots of one to those of the other."""
    around = graph.adjacency()
    orders = ((*roots, *order) for order in permutations(v for v in around if v not in roots))
    return max(tuple(b in around[a] for a, b in combinations(order, 2)) for order in orders)


@pytest.mark.parametrize("n", range(2, 7 + DEEP))
def test_symmetry_breaking_keeps_every_connected_graph(n):
    known = Isomorphs()
    assert sum(map(known.add, ordered_graphs(n, 0 if n > 6 else 2))) == COUNTS["connected"][n - 1]


@pytest.mark.parametrize("n", range(3, 7))
def test_symmetry_breaking_keeps_every_choice_of_the_two_fixed_vertices(n):
    graphs = map(Graph.from_graph6, connected_graphs(n))
    wanted = {rooted(graph, roots) for graph in graphs for roots in permutations(range(n), 2)}
    assert {rooted(graph, (0, 1)) for graph in ordered_graphs(n, 2)} == wanted


def violates(g, u, v, p, property):
    if property == "unimodal":
        return reference.unimodal_condition(g, u, v, p)
    between = reference.open_interval(g, u, v)
    return all(any(g.d(u, w) <= g.d(x, w) > g.d(v, w) for w in g.vertices) for x in between)


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("property", ["unimodal", "peakless"])
@pytest.mark.parametrize(("n", "p"), [(4, 1), (5, 1), (6, 1), (6, 2), (7, 2), *[(8, 3)] * DEEP])
def test_the_cases_hold_every_violating_pair_and_no_other(n, p, property, encoding):
    wanted = set()
    for graph in map(Graph.from_graph6, connected_graphs(n)):
        g = reference.Metric(graph.adjacency())
        far = (pair for pair in permutations(g.vertices, 2) if g.d(*pair) > p)
        wanted |= {rooted(graph, pair) for pair in far if violates(g, *pair, p, property)}
    assert wanted and rooted_models(Sought(encoding, p, property), n) == wanted


def rooted_models(question, n):
    return {
        rooted(graph, (0, 1)) for case in question.cases(n) for graph in solutions(Encoded(question, case))
    }


@pytest.mark.parametrize("property", ["unimodal", "peakless"])
@pytest.mark.parametrize(("n", "p"), [(5, 1), (6, 2), *[(6, 1), (7, 2)] * DEEP])
def test_the_cases_hold_every_pair_that_violates_under_a_zero_one_profile(n, p, property):
    def breaks(g, r, u, v):
        if property == "unimodal":
            return r[v] < r[u] and u in reference.local_minima(g, r, p)
        return r[v] <= r[u] and not reference.peakless_condition(g, r, u, v)

    wanted = set()
    for graph in map(Graph.from_graph6, connected_graphs(n)):
        g = reference.Metric(graph.adjacency())
        if far := [pair for pair in permutations(g.vertices, 2) if g.d(*pair) > p]:
            profiles = (dict(enumerate(bits)) for bits in product((0, 1), repeat=n) if any(bits))
            radii = [reference.radius_function(g, pi) for pi in profiles]
            wanted |= {rooted(graph, pair) for pair in far if any(breaks(g, r, *pair) for r in radii)}
    assert wanted
    for encoding in ENCODINGS:
        assert rooted_models(Sought(encoding, p, property, True), n) == wanted


@pytest.mark.parametrize("property", ["unimodal", "peakless"])
@pytest.mark.parametrize("name", CLASSES)
def test_the_finds_in_each_class_are_those_of_the_census(name, property):
    for p in range(1, 5 if DEEP else 3):
        n = 6 if p == 1 else 6 + DEEP
        sieved = fast.sieve("".join(f"{code}\n" for code in connected_graphs(n)).encode())
        counted = Filter((name,), (f"{property}-{p}",)).keeps(sieved).sum()
        done = synthesized(vertices=n, p=p, property=property, classes=name, all=True)
        assert (len(done.counterexamples), done.verdict) == (counted, "found" if counted else "none")


@pytest.mark.parametrize(
    "options",
    [
        {"max_vertices": 6},
        {"max_vertices": 5, "p": 1},
        {"vertices": 6, "p": 1, "zero_one": True, "not_classes": "bipartite", "classes": "weakly-modular"},
        {"vertices": 7, "property": "peakless"},
        {"vertices": 6, "p": 1, "zero_one": True, "property": "peakless", "classes": "bipartite"},
        {"vertices": 8, "classes": "median"},
    ],
    ids=str,
)
def test_both_engines_find_the_same_graphs(options):
    listed = search(**options, all=True, save=None).counterexamples
    chosen = synthesized(**options, all=True).counterexamples
    known = Isomorphs()
    assert listed and all(known.add(found.fixture.graph) for found in listed)
    assert len(chosen) == len(listed) and not any(known.add(found.fixture.graph) for found in chosen)


@pytest.mark.parametrize(
    ("name", "n", "verdict"),
    [("weakly-modular", 7, "none"), ("weakly-modular", 8, "found"), ("weakly-bridged", 8, "none")],
)
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_known_verdicts(name, n, verdict, encoding):
    done = synthesized(vertices=n, classes=name, encoding=encoding)
    assert (done.verdict, done.encoding) == (verdict, encoding)


def test_uc_alone_does_not_decide_zero_one_profiles():
    graph = Graph.from_graph6("GCp`f?")
    for zero_one in False, True:
        question = Sought("uc", 2, "unimodal", zero_one)
        assert any(any(pairs_in(graph, question, case, NEVER)) for case in question.cases(8)) != zero_one


def test_workers_and_a_state_change_no_find(tmp_path, monkeypatch):
    options = {"max_vertices": 6, "all": True, "state": tmp_path}
    done = synthesized(max_vertices=6, all=True)
    assert len(done.counterexamples) == 2 and synthesized(**options, workers=2) == done
    (tmp_path / "shard-6-d3-4-5.json").unlink()
    asked = []
    monkeypatch.setattr(synthesis, "Encoded", lambda *given: asked.append(given[1]) or Encoded(*given))
    assert synthesized(**options) == done and asked == [Subquery(6, 3, (4, 5))]
    for other in {"encoding": "definition"}, {"engine": "enumerate"}, {"p": 1}:
        with pytest.raises(InputError, match="another query"):
            synthesized(**options | other)


@pytest.mark.parametrize("stored", [False, True])
def test_one_case_without_an_answer_is_never_a_none(tmp_path, monkeypatch, stored):
    options, ask = (
        {"max_vertices": 6, "classes": "chordal", "state": tmp_path if stored else None},
        Z3Solver.ask,
    )
    with monkeypatch.context() as patch:
        answers = iter([None, None, Answer("unknown")])
        patch.setattr(Z3Solver, "ask", lambda *given, **more: next(answers, None) or ask(*given, **more))
        done = synthesized(**options)
    assert (done.verdict, done.complete_to) == ("unknown", 5)
    if stored:
        assert [path.name for path in tmp_path.glob("shard-6*d3*")] == ["shard-6-d3-4-4.json"]
    assert synthesized(**options).verdict == "none"


def test_a_shard_that_runs_out_of_time_hides_no_later_find(tmp_path, monkeypatch):
    answers, ask = iter([Answer("unknown")]), Z3Solver.ask
    monkeypatch.setattr(Z3Solver, "ask", lambda *given, **more: next(answers, None) or ask(*given, **more))
    assert synthesized(vertices=8, state=tmp_path).verdict == "found"


@pytest.mark.parametrize("stored", [False, True])
def test_a_model_that_violates_nothing_is_never_reported(tmp_path, monkeypatch, stored):
    monkeypatch.setattr(Encoded, "_require_lifters", lambda *_: None)
    with pytest.raises(Disagreement, match="by reference they do not refute"):
        synthesized(vertices=6, classes="tree", state=tmp_path if stored else None)
    assert not list(tmp_path.glob("shard-*"))


def test_command_writes_smtlib_and_gives_up_as_unknown(peakless_cli, tmp_path):
    synthesize = ["search", "--engine", "synthesize", "--json", "--vertices"]
    for n, answer, chosen in (5, z3.unsat, []), (6, z3.sat, []), (6, z3.sat, ["--encoding", "uc"]):
        done = peakless_cli(*synthesize, n, "--smtlib", "query.smt2", *chosen)
        assert (done.returncode, json.loads(done.stdout)["encoding"]) == (0, "uc")
        solver, text = z3.Solver(), (tmp_path / "query.smt2").read_text()
        solver.from_string(text)
        assert (solver.check(), "Real" in text) == (answer, not chosen)
    assert "\nencoding: uc, which rests on" in peakless_cli(*synthesize[:3], "--vertices", 5).stdout
    done = peakless_cli(*synthesize, 17, "--class", "weakly-bridged", "--timeout", 1, "--expect", "none")
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (3, "unknown")
