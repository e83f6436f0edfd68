"""`peakless.center` and its command: every method on every class, refusals, and what an answer rests on."""

import json
import random
from decimal import Decimal
from fractions import Fraction
from functools import cache

import igraph
import networkx
import numpy as np
import pytest
from conftest import DEEP

import peakless
from peakless import CLASSES, METHODS, Graph, InputError, center, generators, reference
from peakless.oracles.engine.case import Case

DESCENDING = {
    *("tree", "chordal", "bridged", "weakly-bridged", "convex-balls", "helly"),
    *("chordal-bipartite", "hereditary-modular", "bipartite-helly", "cube-free-median"),
}
APPLIES = {method: DESCENDING for method in METHODS if method.endswith("descent")}
APPLIES["cut-on-best-neighbor"] = {"tree", "cube-free-median"}


def weights_for(method, n, seed=0):
    rng = random.Random(seed)
    pool = [0, 0, 1] if method in ("cover-descent", "scan-descent") else [0, 0, 2, 3, 4, 6]
    return [pool[-1], *rng.choices(pool, k=n - 1)]


def is_certified(graph, weights, found):
    g, pi = reference.Metric(graph.adjacency()), dict(enumerate(weights))
    return reference.certifies(g, pi, found.vertex, found.radius, found.certificate)


def cycle(n):
    return Graph.from_edges([(v, (v + 1) % n) for v in range(n)])


@pytest.mark.parametrize("name", CLASSES)
@pytest.mark.parametrize("method", METHODS)
def test_each_pair_is_right_or_refused(method, name):
    graph = generators.random_member(name, 50)
    weights = weights_for(method, graph.n)
    if name not in APPLIES.get(method, CLASSES):
        with pytest.raises(InputError, match=f"{method} does not apply to {name} graphs; it needs one of"):
            center(graph, weights, method, name)
        return
    found, case = center(graph, weights, method, name, all=True), Case(graph, tuple(weights))
    assert set(found.centers) == reference.center(case.g, case.pi)
    assert found.proven and is_certified(graph, weights, found)
    assert found.method == ("bounding" if method == "auto" else method)
    assert found.assumed == (name if method in APPLIES else None)


@pytest.mark.parametrize(
    "name", ["weakly-bridged", "convex-balls", "bipartite-helly", "helly", "cube-free-median", "tree"]
)
@pytest.mark.parametrize("hubs", [False, True] if DEEP else [True])
@pytest.mark.compiled
def test_on_a_large_graph_each_method_gives_the_certified_radius(name, hubs):
    if not DEEP and name != "cube-free-median":
        pytest.skip("in the deep budget")
    graph = generators.random_member(name, 100_000 if DEEP else 20_000, hubs=hubs)
    for method in (method for method in APPLIES if name in APPLIES[method]):
        if method != "sample-descent" or DEEP:
            weights = weights_for(method, graph.n)
            bounded = center(graph, weights, "bounding")
            assert center(graph, weights, method, name).radius == bounded.radius
    assert is_certified(graph, weights, bounded)


@cache
def is_certified_on_the_co_sun(weight, vertex, certificate):
    g, pi = reference.Metric(generators.co_sun(200).adjacency()), dict(enumerate([1] * 200 + [weight] * 200))
    return reference.certifies(g, pi, vertex, 2 * weight, certificate)


@pytest.mark.parametrize(("weight", "method"), [(1, "scan-descent"), (2, "sample-descent")])
@pytest.mark.parametrize("assume", [None, "chordal", "bridged", "helly"])
def test_an_assumption_never_costs_the_proof(weight, method, assume):
    graph, weights = generators.co_sun(200), [1] * 200 + [weight] * 200
    for asked in ("auto", method):
        found = center(graph, weights, asked, assume)
        assert found.proven and found.radius == 2 * weight
        assert is_certified_on_the_co_sun(weight, found.vertex, frozenset(found.certificate))
    assert found.assumed == ("chordal" if assume == "chordal" else None)


@pytest.mark.parametrize("assume", ["bridged", "convex-balls", "cube-free-median"])
def test_auto_does_not_lean_on_an_unchecked_assumption(assume):
    found = center(cycle(400), assume=assume)
    assert (found.radius, found.proven, found.assumed) == (200, True, None)


@pytest.mark.parametrize(
    ("method", "assume"),
    [
        *((method, name) for method in ("auto", "bounding", "scan-descent") for name in ("tree", "chordal")),
        ("auto", "bipartite"),
        ("scan-descent", "bipartite-helly"),
    ],
)
def test_linear_tests_refuse_at_any_size(method, assume):
    with pytest.raises(InputError, match=rf"the graph is not {assume}; witness: \S*cycle at \d"):
        center(cycle(1001), method=method, assume=assume)


def test_auto_goes_on_bounding_where_no_class_is_known():
    found = center(cycle(400))
    assert (found.method, found.radius) == ("bounding", 200)
    assert is_certified(cycle(400), [1] * 400, found)


def test_a_small_graph_outside_the_class_is_refused_with_a_witness():
    with pytest.raises(InputError, match=r"the graph is not bridged; witness: \S+ at \d"):
        center(cycle(6), assume="bridged")
    with pytest.raises(InputError, match="the graph is in none"):
        center(cycle(6), method="sample-descent")


def test_a_large_graph_outside_the_class_is_never_called_proven():
    found = center(networkx.circular_ladder_graph(200), method="scan-descent", assume="bridged")
    assert (found.proven, found.certificate, found.assumed) == (False, None, "bridged")
    with pytest.raises(InputError, match="name one with --assume"):
        center(cycle(400), method="scan-descent")
    with pytest.raises(InputError, match="not cube-free-median"):
        center(cycle(401), method="cut-on-best-neighbor", assume="cube-free-median")


def test_an_assumption_that_bounding_disproves_is_refused(monkeypatch):
    path = generators.square_grid(1, 401)
    monkeypatch.setattr(peakless.fast, "scan_descent", lambda *_: peakless.fast.Solution(0, 400, 1))
    with pytest.raises(
        InputError, match=r"not helly: scan-descent stopped at 0 with r = 400, but r\(200\) = 200"
    ):
        center(path, method="scan-descent", assume="helly")


@pytest.mark.parametrize(
    ("weights", "radius", "centers"),
    [
        ([0.1, 0, 0, 0, 0.3], Fraction(3, 10), (3,)),
        ([Decimal("0.1"), 0, 0, 0, "3/10"], Fraction(3, 10), (3,)),
        ([0.3, 0, 0.1, 0, 0], Fraction(1, 5), (0,)),
        ([2**80, 0, 0, 2**80, 0], 2**81, (1, 2)),
        ([2**80, 0, 0, 2**80 + 1, 0], 2**81, (2,)),
        (np.array([2**62, 0, 0, 0, 2**62]), 2**63, (2,)),
        ([1e-300, 0, 0, 0, 1e300], Fraction(4, 10**300), (4,)),
    ],
)
@pytest.mark.parametrize("method", ["auto", "brute-force", "sample-descent", "cut-on-best-neighbor"])
def test_arithmetic_is_exact(weights, radius, centers, method):
    found = center(generators.square_grid(1, 5), weights, method, all=True)
    assert (found.radius, found.centers) == (radius, centers)
    assert found.vertex in centers


def test_graphs_and_weights_of_every_kind():
    named = networkx.path_graph("abcd")
    networkx.set_node_attributes(named, {"a": 5, "b": 1, "c": 1, "d": 1}, "people")
    assert center(named, "people").vertex == center(named, dict(named.nodes(data="people"))).vertex == "a"
    assert center(named, "people").certificate == ("a", "d")
    for graph in (igraph.Graph.Ring(4, circular=False), networkx.to_scipy_sparse_array(named)):
        assert center(graph, np.array([1, 1, 1, 5])).vertex == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "fastest"}, "unknown method 'fastest'"),
        ({"assume": "planar"}, "unknown class 'planar'"),
        ({"seed": -1}, "non-negative integer"),
        ({"weights": [1, 2, 3], "method": "cover-descent"}, "needs 0-1 weights"),
        ({"graph": networkx.Graph()}, "empty"),
        ({"graph": networkx.empty_graph(2)}, "2 components, of sizes 1, 1"),
        ({"graph": networkx.empty_graph(2), "assume": "tree"}, "disconnected"),
        ({"graph": networkx.empty_graph(400), "method": "cut-on-best-neighbor"}, "disconnected"),
        ({"graph": [(0, 1)]}, "Graph.from_edges"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(InputError, match=message):
        center(**{"graph": networkx.path_graph(3), **arguments})


def test_the_command_prints_the_contract_s_keys(peakless_cli, tmp_path):
    (tmp_path / "w.csv").write_text("vertex,weight\na,3.5\nb,0\nc,7\n")
    done = peakless_cli("center", "-", "--weights", "w.csv", "--all", "--json", "--trace", stdin="a b\nb c\n")
    found = json.loads(done.stdout)
    assert found.pop("trace")[0] == {"event": "evaluate", "vertex": "c", "value": 7, "size": 1}
    assert found == {
        "vertex": "b",
        "radius": 7,
        "centers": ["b", "c"],
        "certificate": ["c", "a"],
        "method": "bounding",
        "assumed": None,
        "proven": True,
        "searches": 3,
        "vertices": 3,
        "edges": 2,
    }


def test_the_command_says_when_an_answer_is_not_proven(peakless_cli):
    edges = "".join(f"{u} {v}\n" for u, v in networkx.circular_ladder_graph(200).edges)
    done = peakless_cli("center", "-", "--method", "scan-descent", "--assume", "bridged", stdin=edges)
    assert "NOT PROVEN, the answer holds only if the graph is bridged" in done.stdout


@pytest.mark.parametrize(
    ("table", "message"),
    [("a,-1", "negative"), ("a,nan", "NaN"), ("a,0\nb,0", "zero"), ("z,1", "'z'")],
)
def test_the_command_refuses_a_bad_profile(peakless_cli, tmp_path, table, message):
    (tmp_path / "w.csv").write_text(f"vertex,weight\n{table}\n")
    done = peakless_cli("center", "-", "--weights", "w.csv", stdin="a b\n")
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
