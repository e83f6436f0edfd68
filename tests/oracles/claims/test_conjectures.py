"""Conjectures beyond the small graphs: inequalities, the explorer, given graphs, shards and limits."""

import json
import os
import runpy
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from conftest import DEEP, ROOT

import peakless
from peakless import InputError, counterexamples, reference
from peakless.oracles.claims import at_most
from peakless.oracles.claims.conjectures import as_claim
from peakless.oracles.claims.searching import run_claim
from peakless.oracles.claims.stages import Request
from peakless.oracles.inputs.filters import Filter

FALSE = runpy.run_path(str(ROOT / "examples" / "false_statements.py"))
QUICK = ["weakly_modular_index", "bridged_hyperbolicity", "planar_unimodal"]
SLOW = ["chordal_center", "eigenvalue_and_matching", "helly_hyperbolicity", "median_gap", "tree_centroid"]


def one(conjecture, **options):
    return peakless.claims(conjectures=conjecture, **{"save": None, **options}).claims[0]


@pytest.mark.parametrize("name", QUICK + SLOW * DEEP)
def test_a_false_statement_is_refuted_inside_its_class(name, monkeypatch):
    monkeypatch.setattr("peakless.oracles.claims.findings.SHRINKING", 20 if DEEP else 1)
    within = FALSE["CLASS"].get(name)
    result = run_claim(as_claim(FALSE[name], Filter.of(within)), Request(cases=200_000))
    g = reference.Metric(result.counterexample.graph.adjacency())
    assert len(g.vertices) >= 9 and (within is None or reference.is_member(g, within))
    assert one(FALSE[name], graphs=result.counterexample.graph, cases=99).status == "refuted"


def test_at_most():
    assert at_most(Fraction(1, 3), 1).slack == Fraction(2, 3)
    assert not at_most(10**30 + 1, 10**30) and at_most(np.int64(2), np.float64(2 - 1e-13))
    assert at_most(5, 1, given=False) and not (at_most(1, 2) and at_most(2, 1))
    for bad in (float("nan"), True, "1", 1j, None):
        with pytest.raises(TypeError, match="real numbers"):
            at_most(bad, 1)


def test_a_search_without_a_find_says_how_far_it_got():
    claim = as_claim(lambda g: at_most(reference.diameter(g), len(g.vertices) + 1), Filter.of("tree"))
    result = run_claim(claim, Request(cases=200))
    assert result.status == "holds" and "from guided search" in result.scope
    assert result.reached["least_slack"] == 2 and result.reached["hyperbolicity"] == 0
    assert result.reached["vertices"] > result.reached["diameter"] > 10


def test_a_large_find_is_saved_and_tried_again(tmp_path):
    def short(g):
        return at_most(reference.diameter(g), 40)

    found = one(short, graphs=[nx.cycle_graph(5), nx.path_graph(90)], cases=9, save=tmp_path)
    assert counterexamples.load(found.fixture).graph.n == 42
    assert one(short, max_vertices=3, fixture=found.fixture, cases=9).status == "refuted"


def test_a_large_fixture_of_a_claim_replays(tmp_path):
    code = nx.to_graph6_bytes(nx.cycle_graph(31), header=False).decode().strip()
    counterexamples.save(counterexamples.Fixture("claim:chordal-hyperbolicity-but-any-class", code), tmp_path)
    assert peakless.replay(tmp_path).verdict == "passed"


def test_given_graphs(peakless_cli, tmp_path):
    (tmp_path / "mine.py").write_text("def f(g):\n    return len(g.vertices) != 6\n")
    run = ["claims", "--conjecture", "mine.py:f", "--graphs", "-"]
    done = peakless_cli(*run, "--class", "tree", stdin="BW\nEEh_\n")
    assert done.returncode == 0 and "it does not speak of 1 more" in " ".join(done.stdout.split())
    assert peakless_cli(*run, stdin="BW\nEEh_\n").returncode == 1
    assert peakless_cli(*run, "--class", "tree", stdin="EEh_\n").returncode == 3
    for graphs, message in ([], "no graph"), ([nx.path_graph(2), nx.empty_graph(2)], "graph 2"):
        with pytest.raises(InputError, match=message):
            one(lambda g: True, graphs=graphs)


@pytest.mark.skipif(not DEEP, reason="it lists all graphs on 9 vertices three times")
def test_all_graphs_past_8_vertices_resume(tmp_path):
    def small(g):
        return at_most(reference.diameter(g), 8)

    options = {"within": "tree", "max_vertices": 9, "state": tmp_path, "workers": 2}
    first = one(small, **options)
    assert (first.status, first.cases, first.reached["least_slack"]) == ("holds", 95, 0)
    shard, *_ = sorted(tmp_path.glob("shard-*"))
    shard.unlink()
    assert one(small, **options) == first and shard.exists()
    with pytest.raises(InputError, match="another"):
        one(lambda g: True, **options)
    assert one(lambda g: len(g.vertices) < 9, within="tree", max_vertices=9).counterexample.graph.n == 9


def test_graphs_that_were_asked_for_and_not_tried_are_no_pass():
    assert "The cases ran out" in one(lambda g: True, max_vertices=5, cases=30).explanation
    assert one(lambda g: True, max_vertices=5, cases=31).status == "holds"
    result = one(lambda g: True, max_vertices=8, time_limit=1e-9)
    assert result.status == "unknown" and "Time ran out" in result.explanation


def test_a_conjecture_that_kills_its_worker_is_no_pass():
    result = one(lambda g: len(g.vertices) < 9 or os._exit(7), within="tree", cases=500)
    assert result.status == "unknown" and "status 7" in result.explanation


def test_a_count_of_cases_gives_one_run_whatever_the_workers():
    def bound(g, pi):
        return at_most(reference.radius(g, pi), max(pi.values()) * len(g.vertices))

    first, again, other = (
        one(bound, cases=400, seed=seed, workers=workers) for seed, workers in ((1, 1), (1, 2), (2, 2))
    )
    assert first == again and first.digest != other.digest and first.cases == other.cases == 400
    assert first.reached["vertices"] > 15


def test_the_text_of_a_search_without_a_find(peakless_cli):
    done = peakless_cli("claims", "chordal-hyperbolicity", "--max-vertices", 4)
    assert done.stdout.startswith("no counterexample  chordal-hyperbolicity") and "holds" not in done.stdout
    assert "diameter 3, hyperbolicity 1/2; least slack 1" in done.stdout
    done = peakless_cli("claims", "chordal-hyperbolicity", "--max-vertices", 4, "--json")
    assert json.loads(done.stdout)["claims"][0]["status"] == "holds"


def test_fast_answers_for_reference_in_the_search_and_never_in_a_verdict(monkeypatch):
    def mine(g):
        return at_most(reference.hyperbolicity(g), len(g.vertices))

    ring = nx.cycle_graph(12)
    result = one(mine, graphs=ring)
    assert (result.status, result.reached["least_slack"]) == ("holds", 9)
    assert "fast stands in for reference" in result.scope
    monkeypatch.setattr("peakless.oracles.invariants._value", lambda *_: 99)
    result = one(mine, graphs=ring, cases=50)
    assert (result.status, result.counterexample) == ("unknown", None)
    assert "by reference it holds" in result.explanation
