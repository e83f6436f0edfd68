"""Typed bounds, filters, every counterexample, and other objectives."""

import json
from itertools import pairwise

import networkx as nx
import pytest
from conftest import DEEP, ROOT
from fake_geng import needs_geng

import peakless
from peakless import InputError, census, counterexamples, draw, reference
from peakless.oracles.claims import at_most, replay
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.clock import Clock, CountingClock
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.run import Run
from peakless.oracles.engine.tally import Reading
from peakless.oracles.inputs import filters
from peakless.oracles.inputs.condition import Condition
from peakless.oracles.running.contained import NoAnswer

MINE = """
import math, os
def root(g): return math.sqrt(len(g.vertices)) ** 2
def dies(g): return os._exit(0) if len(g.vertices) == 3 else 0
def nothing(g): pass
def raises(g): return {}[0]
"""


def one(bound=(), **options):
    return peakless.claims(bound=bound, **{"save": None, **options}).claims[0]


def codes(result):
    return [fixture.graph6 for fixture in result.counterexamples]


@pytest.fixture
def mine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(MINE)


def test_a_bound_of_the_hull_holds_on_its_graphs_and_is_refuted_on_larger_ones(tmp_path):
    bound = census(7, by="unimodal_index,hyperbolicity").bounds[-1]
    assert bound == "hyperbolicity <= 1"
    assert one(bound, max_vertices=5).status == "holds"
    result = one(bound, graphs=nx.cycle_graph(12), cases=100, save=tmp_path)
    assert (result.status, result.counterexample.graph.n) == ("refuted", 8)
    assert replay(counterexamples.load(result.fixture)).status == "passed"
    assert replay(counterexamples.Fixture(f"conjecture:{bound}", "C]")).status == "failed"


def test_ties_are_no_counterexamples_and_a_hair_is_one():
    assert one("sqrt(edges) ** 2 + 0.1 * 3 <= edges + 0.3", max_vertices=4).status == "holds"
    result = one("sqrt(edges) * sqrt(2) <= sqrt(2 * edges) - 1e-40", max_vertices=4)
    assert result.status == "refuted" and "floats" not in result.explanation
    assert one("girth <= vertices", max_vertices=4).counterexample.witness["left"] == "inf"


def test_a_case_without_a_value_is_counted_and_one_that_is_too_hard_is_no_pass():
    bound = "edges / (vertices - 1) >= 1"
    result = one(bound, max_vertices=4)
    assert (result.status, result.met, result.left_out) == ("holds", 9, {"undefined (it divides by zero)": 1})
    assert one(bound, max_vertices=4, strict=True).status == "unknown"
    assert "divides by zero" in one("1 / 0 <= 1", max_vertices=4).explanation
    hard = one("2 ** sqrt(vertices) * 2 ** sqrt(vertices) <= 4 ** sqrt(vertices)", max_vertices=4)
    assert hard.status == "unknown" and "neither tell apart nor prove equal" in hard.explanation


def test_a_wrong_routine_refutes_no_bound(monkeypatch):
    monkeypatch.setattr("peakless.oracles.invariants._value", lambda *_: 99)
    for every in (False, True):
        assert one("hyperbolicity <= 5", max_vertices=3, all=every, cases=9).status == "unknown"


def test_a_bound_takes_the_users_invariants(mine):
    assert one("mine.py:root <= vertices", max_vertices=4).within_tolerance
    found = one("mine.py:root <= 2.5", max_vertices=4).counterexample
    assert found.graph.n == 3 and replay(found).status == "unknown"
    for name, cause in ("dies", "exited"), ("nothing", "must return a number"), ("raises", "KeyError"):
        with pytest.raises(InputError, match=f"on the graph .*{cause}"):
            one(f"mine.py:{name} <= 1", max_vertices=4)


def dense(g):
    return len(reference.edges(g)) >= len(g.vertices) + 1


FILTERS = [
    {"within": "unimodal-2", "not_classes": "helly"},
    {"within": ["bipartite", "weakly-modular"], "where": dense},
    {"not_classes": ["peakless-2"]},
]


@pytest.mark.parametrize("options", FILTERS)
def test_all_lists_what_the_census_lists(options):
    same = {"classes" if key == "within" else key: value for key, value in options.items()}
    expected = [code for n in range(1, 7) for code in census(n, listing=True, **same).graphs]
    result = one("vertices <= 0", max_vertices=6, all=True, **options)
    assert codes(result) == expected and result.is_complete
    assert result.scope.startswith(f"all {len(expected)} ")


def test_a_find_stays_inside_the_filter():
    found = one("vertices <= 3", graphs=nx.wheel_graph(10), where=dense, not_classes="chordal", cases=50)
    g = reference.Metric(found.counterexample.graph.adjacency())
    assert len(g.vertices) == 5 and dense(g) and not reference.is_member(g, "chordal")


def test_a_condition_that_is_slow_on_large_graphs_leaves_them_out_only_by_the_real_clock():
    class Silent(Condition):
        def __call__(self, graph, seconds):
            raise NoAnswer("the condition gave no answer")

    def run(clock):
        domain = Domain(condition=filters.Filter(where=Silent(dense)))
        run = Run(domain, lambda case: Reading(), clock)
        run.add("paths", lambda source: iter([Case(peakless.Graph.from_edges(pairwise(range(13))))]))
        return run.finish()

    assert run(Clock()).left_out == {"too large for the filter": 1}
    with pytest.raises(InputError, match="gave no answer"):
        run(CountingClock())


def test_all_has_the_least_weights_of_each_graph_and_says_when_it_is_cut_short():
    def few_centers(g, pi):
        return at_most(len(reference.center(g, pi)), 2)

    result = one(conjectures=few_centers, max_vertices=3, all=True)
    assert [(fixture.graph6, fixture.weights) for fixture in result.counterexamples] == [("Bw", (1, 1, 0))]
    cut = one("edges <= 2", max_vertices=5, all=True, cases=8)
    assert (cut.status, cut.is_complete) == ("refuted", False) and "may be incomplete" in cut.explanation


@needs_geng
@pytest.mark.skipif(not DEEP, reason="takes three seconds")
def test_all_goes_through_shards_and_their_state(tmp_path):
    options = {"within": "bipartite", "not_classes": "unimodal-3", "max_vertices": 9, "workers": 1}
    first, again = (one("vertices <= 8", all=True, state=tmp_path, **options) for _ in range(2))
    expected = census(9, classes="bipartite", not_classes="unimodal-3", listing=True, workers=1).graphs
    assert sorted(codes(first)) == sorted(codes(again)) == sorted(expected) and again.stored_shards == 4
    with pytest.raises(InputError, match="another query"):
        one(
            "vertices <= 8",
            state=tmp_path,
            **options | {"not_classes": ["unimodal-3", "median"], "all": True},
        )


@needs_geng
@pytest.mark.skipif(not DEEP, reason="takes five seconds")
def test_judging_one_graph_of_each_cell_agrees_with_judging_all():
    bound, options = "radius / (max_degree - 3) <= 2", {"within": "bipartite", "max_vertices": 9, "all": True}
    quick, each = one(bound, **options), one(bound, where=lambda g: True, **options)
    assert sorted(codes(quick)) == sorted(codes(each)) and quick.counterexamples
    for key in ("cases", "met", "left_out", "reached"):
        assert getattr(quick, key) == getattr(each, key)


def test_the_median_question_gets_its_own_function_and_the_least_weights():
    where = {"max_vertices": 7} if DEEP else {"graphs": nx.cycle_graph(7), "all": True}
    result = one(conjectures=f"{ROOT / 'examples' / 'questions' / 'median.py'}:median_is_unimodal", **where)
    found = result.counterexample
    assert (found.graph.n, found.graph.m, sum(found.weights)) == (7, 7, 4)
    rows = [line.split()[0] for line in result.explanation.splitlines()[2:5]]
    assert rows == ["vertex", "weight", "total"] and "least total" in draw(found).marks


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"bound": "diam <= 1"}, "the invariants are vertices"),
        ({"bound": "'planar' <= 1"}, "unknown invariant 'planar'"),
        ({"bound": "radius <= 1", "all": True}, "needs --max-vertices or --graphs"),
        ({"bound": "radius <= 1", "zero_one": True}, "takes no profile"),
        ({"bound": "radius <= 1", "not_classes": "planar"}, "unknown class"),
        ({"not_classes": "tree"}, "only to a --conjecture or --bound"),
    ],
)
def test_bad_requests_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        one(**options)


def test_the_command_lists_every_graph_as_json(peakless_cli):
    arguments = "--max-vertices", 5, "--not-class", "tree", "--class", "unimodal-2", "--all", "--json"
    done = peakless_cli("claims", "--bound", "girth <= 4", *arguments)
    (claim,) = json.loads(done.stdout, parse_constant=pytest.fail)["claims"]
    assert (done.returncode, [found["graph6"] for found in claim["counterexamples"]]) == (1, ["DUW"])
