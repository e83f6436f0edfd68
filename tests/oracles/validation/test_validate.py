"""Right code passes, wrong code is caught with a small input, and the report says what happened."""

import json
import shlex
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from blind_solvers import BLIND, RIGHT
from conftest import DEEP, ROOT
from wrong_solvers import WRONG, WRONG_WHEN_LARGE, least, radii, step

import peakless
from peakless import InputError, counterexamples, reference
from peakless.counterexamples import Fixture
from peakless.oracles.engine import reduction

EXAMPLES = ROOT / "examples"
TINY = {"max_vertices": 3, "max_weight": 2, "save": None}
BRIEF = {"save": None, "cases": 3000 if DEEP else 250, "max_vertices": 400 if DEEP else 70}
SIZES = {
    "sources past 4,096": (3000, None),
    "products in 32 bits": (3000, None),
    "edges in 16 bits": (250, 600),
    "edges past 2^16": (362, 530),
    "64 rounds of bounding": (250, 600),
    "matrix_frontier": (400, 600),
    "bottom_up": (250, 300),
}


def right(graph, weights):
    return least(radii(graph, weights))


def failure_of(target, task="center", **options):
    result = peakless.validate(target, task, **{"save": None, "cases": 4000, **options})
    assert result.verdict == "failed" and not result
    return result.counterexamples[0]


@pytest.mark.parametrize("seed", range(5 if DEEP else 1))
@pytest.mark.parametrize("name", WRONG)
def test_wrong_solver_is_caught_with_a_small_input(name, seed):
    function, options, most = WRONG[name]
    failure = failure_of(function, seed=seed, **{"max_vertices": None if DEEP else 130, **options})
    assert failure.kind == "wrong" and failure.reproducible and failure.vertices <= most
    assert failure.needs_large_weights == (name in ("doubles", "32-bit overflow", "ties by tolerance"))
    if "within" in options and options.get("task") != "recognize":
        assert reference.is_member(reference.Metric(failure.fixture.graph.adjacency()), options["within"])


@pytest.fixture
def unshrunk(monkeypatch):
    monkeypatch.setitem(reduction.SECONDS, "quick", 0)


def focused(name):
    """The inputs that are worth the time of a quick test. The deep one is told nothing."""
    low, high = SIZES.get(name, (30, None))
    within = {"within": "chordal-bipartite"} if name == "edges past 2^16" else {}
    return {"cases": 20_000} if DEEP else {"cases": 2000, "min_vertices": low, "max_vertices": high, **within}


@pytest.mark.parametrize("name", WRONG_WHEN_LARGE)
def test_solver_that_is_wrong_only_on_large_graphs_is_caught(name, unshrunk):
    function, options = WRONG_WHEN_LARGE[name]
    assert failure_of(function, **options, **focused(name)).vertices > 60


@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")
@pytest.mark.parametrize("function", [*BLIND, *RIGHT], ids=lambda function: function.__name__)
def test_solvers_written_without_a_look_at_the_inputs(function, unshrunk):
    if function in RIGHT:
        peakless.assert_valid(function, save=None, cases=3000 if DEEP else 300, **RIGHT[function])
    else:
        assert failure_of(function, **BLIND[function], **focused(function.__name__)).kind == "wrong"


@pytest.mark.parametrize("task", ["center", "centers", "radius", "eccentricities", "improve"])
def test_certificates_judge_large_graphs_both_ways(task, unshrunk):
    def solver(graph, weights, start=None, wrong=False):
        numbered = peakless.Graph.from_indices(len(graph), list(graph.edges))
        r = peakless.fast.eccentricities(numbered, peakless.Profile(weights.values()))
        radius = min(r)
        centers = [v for v in graph if r[v] == radius]
        if wrong:
            centers, r, radius = (
                [min((v for v in graph if r[v] > radius), key=r.__getitem__, default=-1)],
                [*r[:-1], r[-1] + 1],
                radius + 1,
            )
        return {"centers": centers, "radius": radius, "eccentricities": r}.get(task, centers[-1])

    solver(nx.path_graph(3), dict(enumerate([1, 1, 1])))  # Loaded here, it is loaded in every fork.
    options = {"within": "tree", "min_vertices": 150, "max_vertices": 150, "unweighted": True, "save": None}
    ones = dict.fromkeys(range(150), 1)
    assert peakless.assert_valid(lambda graph, *_: solver(graph, ones), task, cases=10, **options).cases >= 3
    failure = failure_of(lambda graph, *start: solver(graph, ones, wrong=True), task, **options)
    assert (failure.kind, failure.vertices) == ("wrong", 150)


@pytest.mark.parametrize(
    ("target", "task", "options"),
    [
        ("networkx:center", "centers", {"unweighted": True}),
        (nx.radius, "radius", {"unweighted": True}),
        (nx.is_chordal, "recognize", {"within": "chordal"}),
        (f"{EXAMPLES}/adapters.py:igraph_radius", "radius", {"unweighted": True}),
        (f"{EXAMPLES}/solver.py:center", "center", {}),
        (lambda *arguments: step(*arguments, 2), "improve", {"within": "weakly-bridged"}),
        (lambda *arguments: step(*arguments, 1), "improve", {"p": 1, "within": "median"}),
    ],
)
def test_right_code_passes_every_stage(target, task, options):
    result = peakless.assert_valid(target, task, **BRIEF, **options)
    assert {"small graphs", "random graphs", "large graphs"} < {stage.name for stage in result.stages}
    assert result.cases == sum(stage.cases for stage in result.stages) and not result.counterexamples


def test_inputs_keep_to_the_domain_and_reach_its_edges():
    def picky(graph, weights):
        assert sorted(graph) == list(weights) == list(range(len(graph))) and 3 <= len(graph) <= 9
        assert set(map(type, weights.values())) == {int} and 0 < max(weights.values()) <= 5
        assert nx.is_connected(graph) and nx.is_chordal(graph)
        return right(graph, weights)

    options = {"within": "chordal", "min_vertices": 3, "max_vertices": 9, "max_weight": 5}
    stages = peakless.assert_valid(picky, save=None, cases=400, **options).stages
    assert max(stage.most_vertices for stage in stages) == 9
    assert max(stage.largest_weight for stage in stages) == 5


def test_a_pass_claims_only_the_sizes_that_it_finished():
    assert (
        peakless.validate(right, within="tree", max_vertices=4, max_weight=1, save=None).every_graph_to == 4
    )
    hurried = peakless.validate(right, max_vertices=7, time_limit=1e-6, save=None)
    assert hurried.every_graph_to < 4 and "out of time" in str(hurried)


@pytest.mark.parametrize(
    ("task", "form"),
    [
        ("center", lambda r: np.int64(least(r))),
        ("center", lambda r: np.array(least(r))),
        ("centers", lambda r: (v for v in reversed(r) if r[v] == min(r.values()))),
        ("centers", lambda r: {v: 0 for v in r if r[v] == min(r.values())}.keys()),
        ("radius", lambda r: float(min(r.values()))),
        ("radius", lambda r: Fraction(min(r.values()))),
        ("eccentricities", lambda r: dict(reversed(r.items()))),
        ("eccentricities", lambda r: np.array([r[v] for v in sorted(r)], dtype=np.float32)),
    ],
)
def test_right_answers_may_take_many_forms(task, form):
    assert peakless.validate(lambda graph, weights: form(radii(graph, weights)), task, **TINY)


class EqualToAll:
    def __eq__(self, other):
        return True


@pytest.mark.parametrize(
    ("task", "answer"),
    [
        *[("center", answer) for answer in (None, False, -1, 0.5, "0", [0], EqualToAll(), 10**5000)],
        *[("centers", answer) for answer in (0, [0, 0], [False], {0: 0}, "0", [[0]])],
        *[("radius", answer) for answer in (float("nan"), float("inf"), False, EqualToAll())],
        *[("eccentricities", answer) for answer in ([], {0}, [0, 0], {1: 0}, iter(int, 1))],
        *[("recognize", answer) for answer in (None, 2, "no", (False, []))],
    ],
    ids=lambda value: type(value).__name__,
)
def test_malformed_answers(task, answer):
    failure = failure_of(lambda *_: answer, task, within="tree", max_vertices=1)
    assert (failure.kind, failure.vertices) == ("malformed", 1)


@pytest.mark.parametrize(
    ("task", "function", "got"),
    [
        ("centers", lambda *_: [], "{}: vertex 0 is missing"),
        ("radius", lambda *_: 1e-9, "1e-09"),
        ("recognize", lambda *_: True, "yes"),
        ("recognize", lambda *_: np.False_, "no"),
        ("improve", lambda graph, weights, start: None, "with r = 1"),
        ("improve", lambda graph, weights, start: (start + 1) % len(graph), "with r = 1"),
    ],
)
def test_plainly_wrong_answers(task, function, got):
    failure = failure_of(function, task, within="bipartite")
    assert failure.kind == "wrong" and got in failure.got


def test_a_failure_is_saved_once_tried_first_and_replayed(tmp_path):
    function = WRONG["only the support"][0]
    first = failure_of(function, save=tmp_path)
    again = peakless.validate(function, save=tmp_path, seed=9)
    assert (again.cases, again.counterexamples[0].stage) == (1, "saved fixtures")
    assert (
        list(tmp_path.iterdir()) == [Path(first.path)]
        and counterexamples.load(first.path).name == first.fixture.name
    )
    assert peakless.validate(right, replay=first.path, save=None).cases == 1
    assert peakless.replay(first.path).verdict == "unknown"
    with pytest.raises(InputError, match="nothing was tested"):
        peakless.validate(right, replay=first.path, max_vertices=2, save=None)
    assert "outside the domain: 1 saved" in str(
        peakless.validate(right, max_vertices=2, max_weight=1, save=tmp_path)
    )


def test_a_fault_that_needs_an_edge_order_keeps_it(tmp_path):
    def trusts_the_order(graph, weights):
        assert all(list(graph[v]) == sorted(graph[v]) for v in graph)
        return right(graph, weights)

    failure = failure_of(trusts_the_order, save=tmp_path)
    assert failure.vertices == 3 and "in this order" in failure.explanation
    assert failure_of(trusts_the_order, replay=tmp_path).edges == failure.edges


def test_fixtures_that_lie_or_are_broken(tmp_path):
    lying = counterexamples.save(Fixture("validate:radius", "Bg", witness={"expected": 2}), tmp_path / "a")
    assert peakless.replay(lying).verdict == "failed"
    for claim, witness in [
        ("validate:improve", {}),
        ("validate:sort", {}),
        ("validate:center", {"edges": [[0, 1]]}),
        ("validate:center", {"class": []}),
    ]:
        broken = counterexamples.save(Fixture(claim, "Bg", witness=witness), tmp_path / "b")
        for run in (peakless.replay, lambda path: peakless.validate(right, replay=path)):
            with pytest.raises(InputError, match="broken fixture"):
                run(broken)


def test_a_fault_in_fast_is_never_blamed_on_the_target(monkeypatch):
    monkeypatch.setattr("peakless.fast.classes.recognition.obstacle", lambda *_: None)
    with pytest.raises(AssertionError, match="a fault in peakless"):
        peakless.validate(lambda graph: True, "recognize", within="tree", save=None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"task": "girth"}, "unknown task"),
        ({"task": "recognize"}, "give --class"),
        ({"within": "planar"}, "unknown class"),
        ({"max_vertices": 0}, "--max-vertices must"),
        ({"max_vertices": 200_001}, "--max-vertices must"),
        ({"lengths": "floats"}, "integers or decimals"),
        ({"lengths": "integers", "task": "improve"}, "edges of length 1"),
        ({"max_length": 5}, "need --lengths"),
        ({"max_weight": 0}, "--max-weight must"),
        ({"max_weight": 5, "unweighted": True}, "takes no weights"),
        ({"p": 2}, "task improve"),
        ({"budget": "long"}, "unknown budget"),
        ({"time_limit": 0}, "positive number"),
        ({"timeout": float("nan")}, "positive number"),
        ({"cases": 0}, "--cases must"),
        ({"cases": 5, "time_limit": 1}, "only one of them"),
        ({"seed": -1}, "seed must"),
        ({"command": "true"}, "one target"),
        ({"save": __file__}, "not a folder"),
        ({"unweighted": True}, r"takes \(graph, weights\), but is called as f\(graph\)"),
    ],
)
def test_bad_requests_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        peakless.validate(right, **{"save": None, **options})


def test_junit_tells_pass_failure_and_error_apart(tmp_path):
    def noisy(graph, weights):
        raise ValueError("<b>&\x00\x1b\udcff")

    def suite():
        return ElementTree.parse(tmp_path / "report.xml").find("testsuite")

    options = {**TINY, "junit": tmp_path / "report.xml"}
    peakless.validate(right, **options)
    assert (suite().get("failures"), suite().get("errors")) == ("0", "0") and suite().findall("testcase")
    with pytest.raises(AssertionError, match="failed: exception from noisy"):
        peakless.assert_valid(noisy, **options)
    assert suite().get("failures") == "1" and "<b>&" in suite().find("testcase/failure").get("message")
    with pytest.raises(InputError):
        peakless.validate("no colon", **options)
    assert suite().get("errors") == "1"


def test_command_line_from_bug_to_fix(peakless_cli, tmp_path):
    shutil.copy(EXAMPLES / "solver_wrong.py", tmp_path / "fast.py")
    done = peakless_cli("validate", "fast.py:center", "--json")
    document = json.loads(done.stdout)
    (failure,) = document["counterexamples"]
    assert (done.returncode, document["verdict"], failure["kind"]) == (1, "failed", "wrong")
    assert failure["vertices"] <= 10 and (tmp_path / failure["path"]).is_file()
    shutil.copy(EXAMPLES / "solver.py", tmp_path / "fast.py")
    done = peakless_cli(*shlex.split(failure["explanation"].rpartition("alone: peakless ")[2]))
    assert done.returncode == 0 and done.stdout.startswith("passed: fast.py:center is right on 1 case ")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["counterexamples", "fast.py"]
    done = peakless_cli("validate", "fast.py:centre")
    assert done.returncode == 2 and "has no function 'centre'" in done.stderr


@pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")
def test_examples_in_c(tmp_path):
    for name in ("solver", "solver_wrong"):
        subprocess.run(["cc", "-O1", "-o", tmp_path / name, EXAMPLES / f"{name}.c"], check=True)
    peakless.assert_valid(command=tmp_path / "solver", **BRIEF)
    failure = failure_of(None, command=tmp_path / "solver_wrong")
    assert failure.needs_large_weights and failure.vertices <= 4 and max(failure.weights) > 2**50
    peakless.assert_valid(command=tmp_path / "solver_wrong", max_weight=10**9, **BRIEF)
