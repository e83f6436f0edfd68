"""The registry of invariants: values worked by hand, and what one entry brings with it."""

import math
from fractions import Fraction

import networkx
import pytest

from peakless import Graph, InputError, as_graph, classify, reference
from peakless.fast.invariants import elementary
from peakless.fast.invariants.small_graphs import SmallGraphs
from peakless.oracles.differential.registry import all_checks
from peakless.oracles.differential.runner import examine
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.explorer import traits
from peakless.oracles.engine.explorer.traits import Measures
from peakless.oracles.invariants import INVARIANTS, FastMetric, Invariant

NAMES = ("vertices", "edges", "radius", "diameter", "girth", "min_degree", "max_degree", "hyperbolicity")


@pytest.mark.parametrize(
    ("graph", "values"),
    [
        (networkx.empty_graph(1), (1, 0, 0, 0, math.inf, 0, 0, 0)),
        (networkx.path_graph(4), (4, 3, 2, 3, math.inf, 1, 2, 0)),
        (networkx.lollipop_graph(4, 3), (7, 9, 2, 4, 3, 1, 4, 0)),
        (networkx.petersen_graph(), (10, 15, 2, 2, 5, 3, 3, Fraction(1, 2))),
        (networkx.heawood_graph(), (14, 21, 3, 3, 6, 3, 3, 1)),
    ],
)
def test_values_worked_by_hand(graph, values):
    graph = as_graph(graph)
    g, batch = reference.Metric(graph.adjacency()), SmallGraphs(f"{graph.graph6()}\n".encode())
    for name, value in zip(NAMES, values, strict=True):
        entry = INVARIANTS[name]
        assert (entry.definition(g), entry.value(graph), entry.values(batch)[0]) == (value, value, [value])
        assert classify(graph, only=name).invariants == {name: value}


def test_what_a_batch_leaves_open_goes_to_the_routine():
    codes = [
        "M??CAA_K?WY?Ao@S?",
        *(as_graph(g(14)).graph6() for g in (networkx.path_graph, networkx.wheel_graph)),
    ]
    batch = SmallGraphs("".join(f"{code}\n" for code in codes).encode())
    for name, expected in ("helly_gap", [2, 0, 0]), ("equal_radii_gap", [1, 0, 0]):
        values, positions = INVARIANTS[name].values(batch)
        assert [values[k] for k in positions] == expected


def test_an_entry_gets_its_differential_check(monkeypatch):
    def size(graph, effort):
        return graph.m + (graph.m == 4)

    monkeypatch.setitem(INVARIANTS, "size", Invariant("size", reference.edge_count, size))
    assert not examine(all_checks()["invariants"], Case.of("Bw"))[1]
    assert examine(all_checks()["invariants"], Case.of("C]"))[1]


def test_classify_searches_from_every_vertex_of_a_large_graph_only_if_asked(monkeypatch):
    monkeypatch.setattr(elementary, "SLICE", 100_000)
    path = Graph.from_indices(1001, [(v, v + 1) for v in range(1000)])
    assert set(INVARIANTS) - set(classify(path).invariants) == {"radius", "diameter", "girth"}
    assert classify(path, only=["radius", "diameter"]).invariants == {"radius": 500, "diameter": 1000}
    assert list(classify(path, only="diameter", effort=1e-9).left_out) == ["diameter"]


def test_a_disconnected_graph_has_no_diameter():
    with pytest.raises(InputError, match="disconnected"):
        INVARIANTS["diameter"].value(Graph.from_graph6("C?"))


def test_a_fast_metric_answers_as_the_definitions_do():
    for drawn in networkx.cycle_graph(7), networkx.wheel_graph(6), networkx.empty_graph(1):
        graph = as_graph(drawn)
        plain, quick = reference.Metric(graph.adjacency()), FastMetric(graph)
        questions = [(entry.definition, {}) for entry in INVARIANTS.values()]
        questions += [(reference.is_member, {"name": name}) for name in reference.CLASSES]
        questions += [(reference.is_coarse_helly, {"alpha": alpha}) for alpha in (0, 1)]
        for function, more in [*questions, (reference.diameter, {"subset": [0]})]:
            assert repr(function(g=quick, **more)) == repr(function(plain, **more))
        assert quick.used >= {"hyperbolicity", "unimodal_index", "helly_gap", "girth", "helly"}
    with pytest.raises(ValueError, match="unknown class"):
        reference.is_member(quick, "planar")


def test_a_plain_metric_never_asks_fast(monkeypatch):
    monkeypatch.setattr("peakless.oracles.invariants._value", lambda *_: 99)
    graph = as_graph(networkx.cycle_graph(8))
    assert reference.hyperbolicity(FastMetric(graph)) == 99
    assert reference.hyperbolicity(reference.Metric(graph.adjacency())) == 2
    assert reference.hyperbolicity(reference.induced(FastMetric(graph), range(8))) == 2


def test_the_traits_of_the_explorer_agree_with_the_registry():
    for seed in range(20):
        graph = as_graph(
            networkx.connected_watts_strogatz_graph(8 + seed, 2 + 2 * (seed % 2), 0.2, seed=seed)
        )
        measures, value = Measures(graph), {name: entry.value(graph) for name, entry in INVARIANTS.items()}
        own = measures.values(None)
        measured = tuple(own[i] for i in (traits.DIAMETER, traits.RADIUS, traits.LEAST_DEGREE, traits.GIRTH))
        assert own[traits.TWICE_HYPERBOLICITY] == 2 * value["hyperbolicity"]
        assert measured == tuple(map(value.get, ("diameter", "radius", "min_degree", "girth")))
