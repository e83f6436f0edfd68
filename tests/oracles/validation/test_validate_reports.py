"""A report says what was seen and no more: its reach, its hints, and what it takes to see a failure again."""

import itertools
import json
from xml.etree import ElementTree

import networkx as nx
import pytest
from conftest import DEEP
from finding import pretend_seconds
from wrong_solvers import bounded, two_sweeps

import peakless
from peakless import counterexamples
from peakless.oracles.engine import reduction
from peakless.oracles.engine.clock import Clock
from peakless.oracles.validation import examiner, testing

TREES = {"task": "diameter", "within": "tree", "save": None}


def failure_of(target, **options):
    (failure,) = peakless.validate(target, **{"save": None, "cases": 4000, **options}).counterexamples
    return failure


def test_the_first_line_says_what_was_left_out_and_strict_is_undecided(tmp_path):
    whole = peakless.validate(two_sweeps, max_vertices=3, strict=True, **TREES)
    assert whole and not whole.left_out and "cut short" not in str(whole)
    for strict, verdict in ((False, "passed"), (True, "unknown")):
        report = tmp_path / "report.xml"
        hurried = peakless.validate(two_sweeps, time_limit=1e-6, strict=strict, junit=report, **TREES)
        first = str(hurried).splitlines()[0]
        assert (hurried.verdict, bool(hurried)) == (verdict, not strict)
        assert f"{hurried.cases} cases of up to" in first and "large graphs from 16 vertices on" in first
        assert ElementTree.parse(report).find("testsuite").get("errors") == str(int(strict))


def test_strict_exits_with_3(peakless_cli):
    done = peakless_cli(
        "validate",
        "--exec",
        "echo 0",
        "--task",
        "hyperbolicity",
        "--class",
        "tree",
        "--max-vertices",
        7,
        "--time-limit",
        1e-6,
        "--strict",
        "--json",
    )
    assert done.returncode == 3 and json.loads(done.stdout)["left_out"]


def test_a_slow_first_call_does_not_cost_the_shipped_fixtures_their_turn(monkeypatch, tmp_path):
    def compiling(graph, weights):
        (tmp_path / "compiled").touch()
        return bounded(graph, weights)

    ticks = itertools.count()
    clock = Clock(lambda: next(ticks) / 1000 + 100 * (tmp_path / "compiled").exists())
    monkeypatch.setattr(testing, "clock_for", lambda cases: clock)
    shipped = peakless.validate(compiling, save=None, time_limit=4, max_vertices=6).stages[0]
    assert shipped.name == "shipped fixtures" and shipped.cases > 10 and not shipped.cut_short


def test_a_count_of_cases_gives_the_same_inputs_in_the_same_order(peakless_cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        "import os, networkx\n"
        "def f(graph):\n"
        "    print(list(graph.edges), file=open(os.environ['LOG'], 'a'))\n"
        "    return networkx.is_tree(graph)\n"
    )
    command = ["validate", "mine.py:f", "--task", "recognize", "--class", "tree", "--cases", 300, "--strict"]
    first, again = (peakless_cli(*command, "--json", env={"LOG": n, "PYTHONHASHSEED": n}) for n in "12")
    assert (first.returncode, json.loads(first.stdout)["cases"]) == (0, 300)
    assert json.loads(first.stdout)["digest"] == json.loads(again.stdout)["digest"]
    assert (tmp_path / "1").read_text() == (tmp_path / "2").read_text()


@pytest.mark.skipif(not DEEP, reason="the solvers that are wrong on large graphs show it too")
def test_a_few_thousand_cases_reach_the_large_shapes():
    result = peakless.assert_valid(two_sweeps, cases=2000, **TREES)
    assert max(stage.most_vertices for stage in result.stages) > 4096 and "the clock" not in str(result)


def test_whole_strict_runs_are_the_same_run_at_any_speed(monkeypatch):
    def run(seconds_a_look):
        ticks = itertools.count()
        monkeypatch.setattr(testing, "clock_for", lambda cases: Clock(lambda: next(ticks) * seconds_a_look))
        return peakless.validate(
            two_sweeps, min_vertices=15, max_vertices=17, time_limit=20, strict=True, **TREES
        )

    idle, busy, overloaded = map(run, (1e-6, 1e-4, 1e-1))
    assert idle and busy and (idle.cases, idle.digest) == (busy.cases, busy.digest)
    assert overloaded.verdict == "unknown" and "depends on the clock. With --cases" in str(idle)


@pytest.mark.parametrize(
    "arguments",
    [["--junit", "r.xml", "--sed", "1"], ["--seed", "x", "--junit=r.xml"], ["--junit", "r.xml", "-p"]],
)
def test_a_usage_error_leaves_no_green_report(arguments, peakless_cli, tmp_path):
    (tmp_path / "r.xml").write_text('<testsuites><testsuite errors="0"/></testsuites>')
    assert peakless_cli("validate", "mine.py:f", *arguments).returncode == 2
    assert ElementTree.parse(tmp_path / "r.xml").find("testsuite").get("errors") == "1"


def test_a_usage_error_overwrites_nothing_but_a_report(peakless_cli, tmp_path):
    (tmp_path / "mine.py").write_text("precious")
    assert peakless_cli("validate", "--junit", "mine.py", "--sed").returncode == 2
    assert (tmp_path / "mine.py").read_text() == "precious"


def test_a_hint_is_given_only_if_it_holds():
    def fails(condition):
        return lambda graph, weights: -1 if condition(graph, weights) else bounded(graph, weights)

    heavy = failure_of(fails(lambda graph, weights: max(weights.values()) > 2**31))
    assert heavy.needs_large_weights and "large weights" in heavy.explanation
    either = failure_of(fails(lambda graph, weights: len(graph) == 5), min_vertices=5)
    assert not either.needs_large_weights and "It needs" not in either.explanation
    order = failure_of(fails(lambda graph, weights: list(graph) != sorted(graph)))
    assert order.nodes == (1, 0) and "nodes in this order" in order.explanation


def test_a_large_find_shrinks_to_the_least_size_that_fails():
    failure = failure_of(lambda graph: two_sweeps(graph) % 77, min_vertices=60, **TREES)
    assert failure.vertices == 78


def remembering():
    memo = {}
    return lambda graph, weights: memo.setdefault(len(graph), bounded(graph, weights))


def tiring():
    calls = itertools.count(1)
    return lambda graph, weights: bounded(graph, weights) if next(calls) < 37 else -1


@pytest.mark.parametrize(("make", "calls"), [(remembering, 2), (tiring, 37)])
def test_a_fault_that_needs_earlier_calls_is_saved_with_the_fewest(make, calls, tmp_path):
    failure = failure_of(make(), save=tmp_path)
    assert failure.calls == calls and failure.vertices <= 2 and "earlier calls" in failure.explanation
    assert failure_of(make(), replay=failure.path).calls == calls
    assert peakless.validate(bounded, replay=failure.path, save=None)
    assert peakless.replay(failure.path).verdict == "unknown"


@pytest.fixture
def three_paths(monkeypatch, tmp_path):
    monkeypatch.setitem(reduction.SECONDS, "quick", 0)
    monkeypatch.setattr(counterexamples, "SHIPPED", tmp_path)
    for n in (2, 3, 30):
        code = nx.to_graph6_bytes(nx.path_graph(n), header=False).decode().strip()
        counterexamples.save(counterexamples.Fixture("validate:diameter", code), tmp_path)


def test_exponential_time_is_slowness_and_the_report_says_so(three_paths, monkeypatch):
    pretend_seconds(monkeypatch, lambda n: 2.0 ** (n - 15))
    result = peakless.validate(two_sweeps, cases=6, **TREES)
    assert result.verdict == "unknown" and "some shipped fixtures" in result.left_out
    assert "counts as slowness" in str(result)


def test_a_hang_that_sets_in_at_once_is_a_failure(three_paths, monkeypatch):
    pretend_seconds(monkeypatch, lambda n: 600 * (n > 12))
    assert failure_of(two_sweeps, **TREES).kind == "timeout"


def test_a_fixed_cost_above_the_patience_is_no_hang(three_paths, monkeypatch):
    pretend_seconds(monkeypatch, lambda n: 2 * examiner.PATIENCE)
    assert peakless.assert_valid(two_sweeps, cases=5, max_vertices=3, **TREES).cases == 5
