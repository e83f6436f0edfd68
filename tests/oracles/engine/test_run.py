"""The run: its turns, its limits and its digest; and that one shape reaches all three commands."""

from collections import Counter
from itertools import count

import networkx as nx
import pytest

import peakless
from peakless import Graph
from peakless.oracles.differential import plan
from peakless.oracles.differential.registry import Check, Inputs, same
from peakless.oracles.differential.runner import run_check
from peakless.oracles.engine import reduction
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.clock import CountingClock
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.run import Limit, Run
from peakless.oracles.engine.shapes import catalogue
from peakless.oracles.engine.source import Pause, in_rounds
from peakless.oracles.engine.sources import small
from peakless.oracles.engine.tally import Reading
from peakless.oracles.inputs.filters import Filter


def edges(start, stop=None):
    """A source of one edge under ever other weights."""
    return lambda source: (
        Case.of("A_", (1, w)) for w in (count(start, 2) if stop is None else range(start, stop))
    )


def ran(cases, *sources, domain=None):
    run = Run(domain or Domain(), lambda case: Reading(), CountingClock(), Limit(cases=cases))
    for name, (make, options) in enumerate(sources):
        run.add(str(name), make, **options)
    run.finish()
    return run


def counts(run):
    return Counter({name: extent.cases for name, extent in run.tally.sources.items()})


def test_sources_get_their_shares_after_their_leads():
    assert counts(ran(400, (edges(1), {"share": 3}), (edges(2), {}))) == {"0": 300, "1": 100}
    assert counts(ran(400, (edges(1), {}), (edges(2), {"lead": 0.5}))) == {"0": 100, "1": 300}


def test_a_run_ends_when_its_sources_have_nothing_new():
    def waits(source):
        while True:
            yield Pause.WAITING

    run = ran(
        400, (in_rounds(edges(1, 9)), {"planned": False}), (edges(5, 12), {}), (waits, {"planned": False})
    )
    assert run.tally.cases == 11 and run.is_whole


@pytest.mark.parametrize(("cases", "is_whole"), [(7, False), (8, True)])
def test_a_run_is_whole_only_if_no_planned_case_is_left(cases, is_whole):
    assert ran(cases, (edges(1, 9), {})).is_whole == is_whole


def test_the_digest_names_the_inputs_and_not_their_order():
    whole, parts = ran(99, (edges(1, 9), {})), ran(99, (edges(5, 9), {}), (edges(1, 5), {}))
    assert whole.tally.digest == parts.tally.digest != ran(99, (edges(2, 10), {})).tally.digest


def test_no_case_leaves_the_domain():
    assert not ran(9, (edges(1, 9), {}), domain=Domain(min_vertices=3)).tally.cases
    assert not ran(9, (edges(1, 9), {}), domain=Domain(condition=Filter(not_classes=("tree",)))).tally.cases


def test_a_size_with_a_graph_that_the_filter_gave_up_on_is_not_exhausted(monkeypatch):
    monkeypatch.setattr(Filter, "passes", lambda _, graph, timed: None if graph.m == 6 else True)
    run = Run(Domain(condition=Filter(("chordal",))), lambda case: Reading(), CountingClock())
    run.add("small", lambda source: small.every_graph(source, range(1, 5), lambda graph: [Case(graph)]))
    assert run.finish().every_to(1) == 3 and run.tally.left_out == {"too large for the filter": 1}


def test_a_new_shape_is_one_entry_that_all_three_commands_use(monkeypatch):
    def has_it(graph):
        return (
            sorted(degree for _, degree in graph.degree)[-3:] == [5, 6, 7]
            and nx.is_tree(graph)
            and graph.size() == 16
        )

    def build(n, rng):
        return Graph.from_indices(
            17, [(0, 1), (1, 2), *((v // 20, 3 + i) for i, v in enumerate([0] * 4 + [20] * 4 + [40] * 6))]
        )

    shapes = [catalogue.Shape("three hubs", build, ("tree",), share=50), *catalogue.SHAPES]
    monkeypatch.setattr(catalogue, "SHAPES", shapes)
    monkeypatch.setattr(plan, "_named", plan._named.__wrapped__)
    monkeypatch.setattr(plan, "_explored", lambda *_: [])
    monkeypatch.setitem(reduction.SECONDS, "quick", 0)
    inputs = Inputs(every_to=(1, 1), examples=(60, 60))
    assert not run_check(
        Check("new", (), inputs, lambda case: iter([same(has_it(case.graph.to_networkx()), False)]))
    )
    as_networkx = lambda g: nx.Graph({v: g.neighbors(v) for v in g.vertices})  # noqa: E731
    assert (
        peakless.claims(conjectures=lambda g: not has_it(as_networkx(g)), cases=60, save=None).verdict
        == "failed"
    )
    options = {"within": "tree", "min_vertices": 17, "max_vertices": 17, "cases": 30, "save": None}
    assert (
        peakless.validate(lambda graph: nx.diameter(graph) + has_it(graph), "diameter", **options).verdict
        == "failed"
    )
