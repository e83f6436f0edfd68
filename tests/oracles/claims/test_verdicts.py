"""Ordinary mistakes in a conjecture, and ill behaviour, never give a false verdict."""

import itertools
import os
import shutil
import signal
import time
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from conftest import ROOT

import peakless
from peakless import InputError, reference
from peakless.oracles.claims import all_profiles, at_most, every, iff, implies, no, require, some, trying
from peakless.oracles.claims.conjectures import as_claim
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.clock import Clock
from peakless.oracles.inputs.filters import Filter
from peakless.oracles.running.keeper import Overdue

UNIMODAL_1, UNIMODAL_2 = all_profiles("unimodal", 1), all_profiles("unimodal", 2)


def one(conjecture, **options):
    return peakless.claims(conjectures=conjecture, **{"save": None, "max_vertices": 6, **options}).claims[0]


def is_square(g):
    return len(g.vertices) == 4 and all(len(g.neighbors(v)) == 2 for v in g.vertices)


def index_is_1(g):
    return reference.unimodal_index(g) <= 1


@pytest.mark.parametrize(
    ("conjecture", "vertices"),
    [
        (lambda g: implies(reference.diameter(g) <= 3, UNIMODAL_2), 6),
        (lambda g: require(UNIMODAL_1, reference.diameter(g) <= 3), 4),
        (lambda g: require(len(g.vertices) < 5, given=UNIMODAL_1), 5),
        (lambda g: every([True, at_most(1, 2), UNIMODAL_1]), 4),
        (lambda g: some([False, UNIMODAL_1, all_profiles("peakless", 1)]), 4),
        (lambda g: (len(g.vertices) > 0) & UNIMODAL_1, 4),
        (lambda g: np.False_ | UNIMODAL_1, 4),
        (lambda g: no(UNIMODAL_1), 1),
        (lambda g: ~UNIMODAL_1, 1),
        (lambda g: iff(UNIMODAL_1, True), 4),
        (lambda g: UNIMODAL_1 != False, 4),  # noqa: E712
        (lambda g: require(require(at_most(len(g.vertices), 2))), 3),
        (lambda g, pi, r: implies(pi[0] > 0, at_most(r[0], 0)), 2),
        (lambda g, pi, r: some([at_most(r[0], 0), at_most(pi[0], 0)]), 2),
    ],
)
def test_a_false_formula_is_refuted(conjecture, vertices):
    assert one(conjecture).counterexample.graph.n == vertices


@pytest.mark.parametrize(
    "conjecture",
    [
        lambda g: iff(UNIMODAL_1, index_is_1(g)),
        lambda g: index_is_1(g) == UNIMODAL_1,
        lambda g: implies(UNIMODAL_1, UNIMODAL_2),
        lambda g: require(index_is_1(g), given=UNIMODAL_1),
        lambda g: some([UNIMODAL_1, no(UNIMODAL_1)]),
        lambda g: implies(g.neighbors(0), len(g.vertices) > 1),
    ],
)
def test_a_true_formula_is_not(conjecture):
    assert one(conjecture, max_vertices=5).status == "holds"


def catches_the_refusal(g, pi, r):
    try:
        return max(r.values()) <= r[0]
    except TypeError:
        return None


def forgets_to_yield(g):
    for v in g.vertices:
        at_most(len(g.neighbors(v)), 1)
    return True


@pytest.mark.parametrize(
    ("conjecture", "message"),
    [
        (lambda g: UNIMODAL_1 and True, "use &, |, no"),
        (lambda g: all([UNIMODAL_1]), "neither true nor false"),
        (lambda g: bool(implies(True, UNIMODAL_1)), "neither true nor false"),
        (lambda g: implies(True, (v < 0 for v in g.vertices)), "takes True or False"),
        (lambda g: some([[False], (False, "why")]), "takes True or False"),
        (lambda g: every({True: False}), "values"),
        (lambda g: every([~np.int64(1)]), "takes True or False"),
        (lambda g: require(True, given=index_is_1), "takes True or False"),
        (lambda g: at_most(1.0, 2, tolerance=-1), "finite number"),
        (lambda g: ~bool(g.vertices) | UNIMODAL_1, r"write no\(...\), not ~"),
        (lambda g: implies(~bool(g.vertices), False), "not ~"),
        (lambda g, pi, r: ~bool(g.vertices) | (r[0] <= 0), "unsupported operand"),
        (catches_the_refusal, "neither true nor false"),
        (forgets_to_yield, r"at_most\(...\) is dropped"),
        (lambda g: len(g.vertices) < 5 or os._exit(0), "on the graph D.*exited with status 0"),
    ],
)
def test_what_is_no_answer_is_an_error(conjecture, message):
    with pytest.raises(InputError, match=message):
        one(conjecture)


@pytest.mark.parametrize(
    "conjecture",
    [lambda g: implies(len(g.vertices) > 9, False), lambda g, pi, r: implies(r[0] < 0, r[0] > 1)],
)
def test_an_implication_that_nothing_meets_is_unknown(conjecture):
    assert one(conjecture, max_vertices=3).explanation == "No case met the hypothesis."


def test_a_hang_on_a_small_graph_is_unknown_when_the_explorer_meets_it_first():
    def hangs(g):
        if len(g.vertices) == 3:
            raise Overdue  # As the alarm would.
        return True

    trial = trying.Trial(as_claim(hangs, Filter()), 1, 0)
    assert "no answer on the graph BW" in str(
        trial.read(Case.of("BW"), trying.Part(id, patience=600)).failure
    )


def test_what_a_generator_returns_counts():
    def triangle_free(g):
        yield require(True)
        if len(g.vertices) == len(reference.edges(g)) == 3:
            return False

    assert one(triangle_free).counterexample.graph6 == "Bw"


@pytest.mark.parametrize("how", ["plainly", "deaf", "catching"])
def test_a_hang_on_a_listed_graph_is_unknown_and_named(how, monkeypatch):
    def hangs(g):
        if how == "deaf":
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGALRM])
        try:
            time.sleep(600 * is_square(g))
        except BaseException:
            if how != "catching":
                raise
        return True

    # Only the square is ever waited for.
    monkeypatch.setattr(trying.Trial, "_patience", lambda _, case, part: 0.05 if is_square(case.g) else 600)
    monkeypatch.setattr(trying, "_GRACE", 0.2 if how == "deaf" else 600)
    result = one(hangs, max_vertices=None, time_limit=600)
    assert result.status == "unknown" and "no answer on the graph C]" in result.explanation


def test_strict_is_unknown_if_a_case_was_left_out(peakless_cli, tmp_path, monkeypatch):
    def stalls(g):
        if len(g.vertices) > 8:
            raise Overdue  # As the alarm would.
        return True

    ticks = itertools.count()
    monkeypatch.setattr(trying, "clock_for", lambda cases: Clock(lambda: next(ticks)))
    options = {"within": "tree", "max_vertices": None, "time_limit": 6000, "workers": 1}
    lenient, strict = one(stalls, **options), one(stalls, **options, strict=True)
    assert (lenient.status, strict.status) == ("holds", "unknown") and lenient.left_out["too slow"]
    assert "left out as too slow, such as the graph H" in strict.explanation
    (tmp_path / "mine.py").write_text("def f(g):\n    return True\n")
    done = peakless_cli("claims", "--conjecture", "mine.py:f", "--time-limit", 1e-9, "--strict")
    assert done.returncode == 3 and "Time ran out" in done.stdout and "--cases" in done.stdout


def test_a_find_outlives_a_conjecture_that_exits_while_it_is_shrunk():
    result = one(lambda g: len(g.vertices) < 5 and os._exit(0), max_vertices=None, graphs=nx.path_graph(8))
    assert result.status == "refuted" and result.counterexample.graph.n >= 5


def test_a_pass_counts_what_only_the_tolerance_saved(peakless_cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from peakless.oracles.claims import at_most\ndef f(g):\n    return at_most(4e-12, 2e-12) and True\n"
    )
    first = peakless_cli("claims", "--conjecture", "mine.py:f", "--max-vertices", 4).stdout.splitlines()[0]
    assert "10 of them only within the tolerance" in first
    assert one(lambda g: at_most(4e-12, 2e-12), max_vertices=2).reached["least_slack"] == -2e-12
    assert one(lambda g: at_most(0.1, 0.2), max_vertices=2).within_tolerance == 0
    assert one(lambda g: at_most(1.5, 1, tolerance=0.5), max_vertices=2).within_tolerance == 2
    assert not at_most(Fraction(3, 2), 1, tolerance=1) and not at_most(2**53 + 1, 2.0**53, tolerance=0)


@pytest.mark.parametrize("wrap", [lambda bound: bound, bool, lambda bound: some([bound, False])])
def test_a_find_that_rests_on_floats_says_so(wrap):
    explanation = one(lambda g: wrap(at_most(4e-12, 2e-12, tolerance=0))).explanation
    assert "margin of 2e-12, so it may be rounding" in explanation and "tolerance=" in explanation
    assert "floats" not in one(lambda g: wrap(at_most(4, 2))).explanation


def test_stored_shards_are_asked_again_and_named(tmp_path):
    def short(g):
        return at_most(reference.diameter(g), int((tmp_path / "bound").read_text()))

    options = {"within": "tree", "max_vertices": 9, "state": tmp_path / "state", "workers": 1}
    (tmp_path / "bound").write_text("8")
    assert not one(short, **options).notes and "4 stored shards" in one(short, **options).notes[0]
    (tmp_path / "bound").write_text("7")
    with pytest.raises(InputError, match="is stale"):
        one(short, **options)


@pytest.mark.parametrize("release", ["7dad1dd", "2c45e67"])
def test_the_state_of_a_release_resumes(release, tmp_path):
    released = ROOT / "tests" / "released"
    state = shutil.copytree(released / release / "claims-state", tmp_path / "state")
    conjecture = f"{released}/7dad1dd/conditions.py:has_a_vertex"
    result = one(conjecture, within="tree", max_vertices=9, state=state, workers=1)
    assert (result.status, result.cases, result.stored_shards) == ("holds", 95, 4)


def test_a_report_is_true_only_if_it_passed():
    false, true = (
        peakless.claims(conjectures=lambda g, x=x: x, max_vertices=1, save=None) for x in (False, True)
    )
    assert true and true.claims[0] and not false and not false.claims[0]
