"""A find can be read and shown again; and `--arg` and checkers spare the user an adapter."""

import re
import shlex
from datetime import datetime
from random import Random
from xml.etree import ElementTree

import networkx as nx
import pytest
from conftest import DEEP, ROOT
from finding import briefly_shrunk, failure_of  # noqa: F401  The first is a fixture.
from wrong_solvers import bounded, two_sweeps

import peakless
from peakless import Graph, InputError
from peakless.cli import main
from peakless.counterexamples import Fixture
from peakless.oracles.engine import reduction
from peakless.oracles.engine.case import Case, permutation
from peakless.oracles.engine.shapes.naming import named
from peakless.oracles.validation.findings.describing import described, in_order
from peakless.oracles.validation.question import Question

CHECKERS = f"{ROOT}/examples/checkers.py"
BRIEF = {"save": None, "cases": 1500 if DEEP else 150, "max_vertices": 40 if DEEP else 7}


def with_tails(graph, *tails):
    for host, length in tails:
        nx.add_path(graph, [host, *range(len(graph), len(graph) + length)])
    return graph


@pytest.mark.parametrize(
    ("graph", "words"),
    [
        (nx.path_graph(64), "a path on 64 vertices"),
        (nx.cycle_graph(50), "a cycle on 50 vertices"),
        (nx.complete_graph(257), "a clique on 257 vertices (K257)"),
        (nx.star_graph(60), "a star on 61 vertices"),
        (nx.wheel_graph(30), "a wheel on 30 vertices"),
        (nx.complete_bipartite_graph(8, 9), "a biclique (K8,9)"),
        (
            with_tails(nx.star_graph(50), (1, 2), (9, 1)),
            "a star with hub 0 and 50 leaves, with a tail of 1 edge on one and a tail of 2 edges on one",
        ),
        (nx.lollipop_graph(20, 3), "a clique on 20 vertices (K20), with a tail of 3 edges at vertex 0"),
        (
            nx.disjoint_union(nx.empty_graph(2), nx.path_graph(50)),
            "disconnected: a path on 50 vertices and 2 isolated vertices",
        ),
    ],
)
def test_a_scrambled_shape_is_put_in_order_and_named(graph, words):
    n = len(graph)
    case = Case(Graph.from_indices(n, list(graph.edges))).renumbered(permutation(n, Random(1)))
    ordered = next(in_order(case), case)
    lines = [*described(Question.of("diameter"), ordered)]
    assert lines[1:] == [f"shape     {words}, numbered in order"]
    assert ordered is case or "in order" not in "".join(described(Question.of("diameter"), case))


def test_no_small_graph_gets_a_wrong_name():
    models = {"path": nx.path_graph, "cycle": nx.cycle_graph, "clique": nx.complete_graph}
    models |= {"wheel": nx.wheel_graph, "star": lambda n: nx.star_graph(n - 1)}
    for graph in nx.graph_atlas_g()[1 : None if DEEP else 209]:
        shape, n = named(Graph.from_indices(len(graph), list(graph.edges))), len(graph)
        names = {name for name, model in models.items() if nx.is_isomorphic(graph, model(n))}
        assert shape.name in names if names else not shape or shape.name not in models
        assert not shape or sorted(shape.order) == list(range(n))
        assert not shape or shape.name != "biclique" or nx.is_bipartite(graph)


def test_labels_are_put_in_order_only_if_the_fault_survives():
    def fails(condition):
        return lambda graph: -1 if len(graph) == 12 and condition(graph) else two_sweeps(graph)

    options = {"task": "diameter", "within": "tree", "min_vertices": 12, "max_vertices": 12}
    path = failure_of(fails(lambda graph: two_sweeps(graph) == 10), **options)
    assert named(path.fixture.graph).order == list(range(12)) and "a star with hub 0" in path.explanation
    hub = failure_of(fails(lambda graph: len(graph[5]) > 3), **options)
    assert sum(5 in edge for edge in hub.edges) > 3


SOLVERS = """
import time, networkx

def hangs(graph):
    time.sleep(600 * (len(graph) == 3))
    return networkx.diameter(graph)

def capped(graph, cap=2**70, **_):
    return min(cap, networkx.diameter(graph, weight="weight"))

def wraps(graph, weights):
    rows = networkx.all_pairs_dijkstra_path_length(graph)
    return min(max(weights[x] * d for x, d in row.items()) % 2**63 for _, row in rows)

def anything(g, pi, answer=0):
    return answer < 2

def has_three(g):
    return len(g.vertices) >= 3
"""


@pytest.mark.parametrize(
    "options",
    [
        "mine.py:hangs --task diameter --timeout 0.2 --min-vertices 3 --max-vertices 3",
        f"mine.py:capped --task diameter --lengths integers --max-length {2**62} --max-vertices 3 "
        f"--arg cap={2**61}",
        "mine.py:wraps --task radius --lengths integers --max-length 4000000000 --max-weight 4000000000",
        """mine.py:capped --task diameter --lengths decimals --min-length 0.5 --arg 'a="1 $x"' --arg cap=3""",
        "networkx:diameter --task diameter --disconnected infinite --class tree --where mine.py:has_three",
        "networkx:diameter --unweighted --checker mine.py:anything --not-class tree --save 'my finds'",
        "--exec 'while read n && read w && read v; do echo 1; done' --persistent --task improve -p 2 "
        "--max-vertices 1",
    ][: None if DEEP else 2],
)
def test_every_printed_command_reproduces_its_find(options, tmp_path, monkeypatch, capsys):
    def run(words, status):
        with pytest.raises(SystemExit) as ending:
            main(words)
        printed = capsys.readouterr()
        assert ending.value.code == status, printed
        return printed.out

    def find(text):
        return re.findall(r"(?m)^ *(?:graph|edges|lengths|weight|start|expected|got) .*", text)

    if not DEEP:
        monkeypatch.setitem(reduction.SECONDS, "quick", 0)
    (tmp_path / "mine.py").write_text(SOLVERS)
    monkeypatch.chdir(tmp_path)
    first = run(["validate", *shlex.split(options), "--cases", "500"], 1)
    alone = shlex.split(first.partition("alone: peakless ")[2])
    assert find(run(alone, 1)) == find(first) != []
    general = shlex.split(re.search("peakless (validate TARGET .*)", run(["replay", alone[-1]], 3))[1])
    names = {"TARGET": alone[1 : alone.index("--task")], "FIXTURE": alone[-1:]}
    assert find(run([new for word in general for new in names.get(word, [word])], 1)) == find(first)


def test_an_empty_folder_is_named_as_the_cause(tmp_path):
    with pytest.raises(InputError, match="holds no fixture"):
        peakless.validate(bounded, replay=tmp_path, save=None)


def test_junit_has_times_and_a_timestamp(tmp_path):
    peakless.validate(bounded, junit=tmp_path / "r.xml", **BRIEF)
    suite = ElementTree.parse(tmp_path / "r.xml").find("testsuite")
    times = [float(case.get("time")) for case in suite.findall("testcase")]
    assert 0 < sum(times) <= float(suite.get("time")) and datetime.fromisoformat(suite.get("timestamp"))


def test_ignored_lengths_get_a_hint_and_arg_mends_it():
    options = {"task": "diameter", "lengths": "integers"}
    assert "right for edges of length 1" in failure_of("networkx:diameter", **options).explanation
    assert "edges of length 1" not in failure_of(lambda graph: 0, **options).explanation
    assert peakless.validate("networkx:diameter", arg=["weight=weight"], **options, **BRIEF)


def test_each_call_gets_its_own_keyword_arguments():
    def solver(graph, weights, *, stack, name):
        return bounded(graph, weights) if (stack.pop(), name) == (None, "a=b") else -1

    assert peakless.validate(solver, arg=["stack=[null]", "name=a=b"], **BRIEF)
    assert not peakless.validate(solver, arg={"stack": [1], "name": "a=b"}, **BRIEF)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"arg": "slack"}, "NAME=VALUE"),
        ({"arg": "2=3"}, "cannot be the name"),
        ({"arg": ["slack=1", "slack=2"]}, "twice"),
        ({"arg": "slak=1"}, "unexpected keyword argument 'slak'"),
        ({"arg": "weights=1"}, "multiple values"),
        ({"arg": "a=1", "target": None, "command": "true"}, "is for a function"),
    ],
)
def test_a_bad_arg_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        peakless.validate(**{"target": bounded, "save": None, **options})


@pytest.mark.parametrize(
    ("factor", "passes"),
    [(1 + 5e-10, True), (0.5 - 2e-10, True), (1 + 3e-9, False), (0.5 - 2e-9, False)],
)
def test_a_checker_has_the_tolerance_with_decimals_only(factor, passes):
    def solver(graph):
        return nx.diameter(graph, weight="weight") * factor

    options = {"checker": f"{CHECKERS}:diameter_within_two", "unweighted": True, **BRIEF}
    assert bool(peakless.validate(solver, lengths="decimals", **options)) == passes
    assert failure_of(solver, lengths="integers", **options).expected.startswith("from ")


def test_a_near_tie_between_two_distances_takes_nothing_from_the_tolerance(tmp_path):
    path = Fixture("validate:diameter", "Bg", lengths=(10**9, 1), witness={"lengths": "decimals"})
    options = {"checker": f"{CHECKERS}:diameter_within_two", "unweighted": True, "lengths": "decimals"}
    saved = peakless.counterexamples.save(path, tmp_path)
    assert peakless.validate(lambda graph: 1e9 + 1.5, replay=saved, save=None, **options)


def test_the_checker_of_medians_says_what_it_expected():
    options = {"checker": f"{CHECKERS}:median", "unweighted": True, **BRIEF}
    assert peakless.validate(nx.barycenter, lengths="decimals", arg={"weight": "weight"}, **options)
    failure = failure_of(nx.periphery, **options)
    assert (failure.expected, failure.got) == ("[1]", "[0, 2]")
