"""A case as a fixture, and a fixture of any kind as cases."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from peakless.classes import require_class, superclasses
from peakless.counterexamples import Fixture, code_of
from peakless.errors import InputError
from peakless.generators.families import whole
from peakless.graph import Graph
from peakless.numbers.exact import as_integers
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.domain import MOST_PLACES, Domain
from peakless.oracles.engine.source import Source
from peakless.oracles.validation import truth
from peakless.oracles.validation.question import Question

MOST_REPEATS = 100_000


def fixture_of(question: Question, case: Case, **outcome: Any) -> Fixture:
    """Only what is the same in every run goes in, so that finding it again adds no file."""
    if all(call.is_connected for call in (*case.earlier, case)):  # Then earlier releases can read it.
        question = replace(question, disconnected=None)
    return _fixture(question, case, outcome)


def _fixture(question: Question, case: Case, outcome: dict[str, Any]) -> Fixture:
    witness = {
        "class": question.domain.favored,
        "start": case.start,
        "edges": None if case.order is None else case.order.tolist(),
        **outcome,
        "nodes": case.nodes and list(case.nodes),
        "lengths": question.domain.lengths,
        "checker": question.checker,
        "repeats": case.repeats if case.repeats > 1 else None,
        "earlier": [_fixture(question, call, {}).to_json() for call in case.earlier] or None,
    }
    present = {key: value for key, value in witness.items() if value is not None}
    lengths = replace(case, order=None).given_lengths(question.has_decimals)
    claim, code = f"validate:{question.task.name}", code_of(case.graph)
    return Fixture(claim, code, case.weights, question.p, present, "validate", lengths, question.disconnected)


def stored(fixture: Fixture) -> tuple[Question, Case]:
    """What a `validate:` fixture asked, and on which input. A checker that it names is never loaded."""
    witness, graph, weights = fixture.witness, _bare(fixture), fixture.weights
    task, checker = fixture.claim.removeprefix("validate:"), witness.get("checker")
    kind = None if fixture.lengths is None else witness.get("lengths", "decimals")
    question = Question.of(
        task,
        None if (name := witness.get("class")) is None else require_class(name),
        weights is None,
        p=fixture.p,
        lengths=kind,
        checker=checker and str(checker),
        disconnected=fixture.disconnected,
    )
    if any(type(weight) is not int for weight in weights or ()):
        raise InputError("the weights of a validate fixture must be integers")
    lengths, places = _in_units(fixture.lengths)
    if places is None or (places and kind == "integers"):
        raise InputError(f"the lengths of this fixture must be {kind}")
    earlier = witness.get("earlier", [])
    if not isinstance(earlier, list):
        raise InputError('"earlier" must list fixtures')
    calls = [stored(Fixture.from_json(document)) for document in earlier]
    if any(asked != question or call.is_sequence for asked, call in calls):
        raise InputError('"earlier" must list single calls of the same task')
    return question, Case(
        graph,
        tuple(map(int, weights)) if weights else None,
        lengths,
        places,
        built_member=question.task.recognises and witness.get("expected") is True,
        start=whole('"start"', witness.get("start"), 0, graph.n - 1) if question.task.starts else None,
        order=_edge_order(witness.get("edges"), graph),
        nodes=_node_order(witness.get("nodes"), graph),
        earlier=tuple(call for _, call in calls),
        repeats=whole('"repeats"', witness.get("repeats", 1), 1, MOST_REPEATS),
    )


def _bare(fixture: Fixture) -> Graph:
    return Graph(fixture.graph.indptr, fixture.graph.indices)


def _edge_order(edges: Any, graph: Graph) -> Any:
    if edges is None:
        return None
    try:
        order = [(whole("an end", u, 0), whole("an end", v, 0)) for u, v in edges]
    except (TypeError, ValueError):
        raise InputError('"edges" must list pairs of vertices') from None
    if sorted(map(sorted, order)) != graph.edges().tolist():
        raise InputError('"edges" and "graph6" are different graphs')
    return np.array(order, dtype=np.int32) if order else None


def _node_order(nodes: Any, graph: Graph) -> tuple[int, ...] | None:
    if nodes is None:
        return None
    if not isinstance(nodes, list) or set(map(type, nodes)) != {int} or sorted(nodes) != [*range(graph.n)]:
        raise InputError('"nodes" must list each vertex once')
    return tuple(nodes)


def _in_units(lengths: Sequence[Any] | None) -> tuple[tuple[int, ...] | None, int | None]:
    """Whole numbers in the ratios of the lengths, and their unit's decimal places if they are decimals."""
    if lengths is None:
        return None, 0
    units, scale = as_integers(lengths)
    for places in range(2 * MOST_PLACES):
        if 10**places % scale == 0:
            return tuple(unit * (10**places // scale) for unit in units), places
    return units, None


def fitted(source: Source, fixture: Fixture) -> Case | None:
    """The input of a fixture of any kind, for the domain of a source; None if it lies outside.

    Without lengths of its own it gets lengths of 1. For the task improve it may lack its start.
    """
    domain, timed = source.domain, source.clock.is_real
    if fixture.claim.startswith("validate:"):
        asked, case = stored(fixture)
        is_member = case.built_member and domain.near in superclasses(asked.domain.near or "tree")
        case = replace(case, built_member=is_member)
    else:
        lengths, places = _in_units(fixture.lengths)
        weights = as_integers(fixture.weights)[0] if fixture.weights else None
        case = Case(_bare(fixture), weights, lengths=lengths, places=places or 0)
    *earlier, last = calls = [_fitted(domain, call) for call in (*case.earlier, case)]
    if not all(domain.disconnected or call.is_connected for call in calls):
        return None
    if not all(
        domain.fits(call) and domain.meets(call.graph, timed) and not _is_outside(domain, call)
        for call in calls
    ):
        return None
    return replace(last, earlier=tuple(earlier))


def _fitted(domain: Domain, case: Case) -> Case:
    needs_lengths = domain.lengths is not None and case.lengths is None
    return replace(
        case,
        weights=case.all_weights if domain.weighted else None,
        start=case.start if domain.starts else None,
        lengths=(1,) * case.graph.m if needs_lengths else case.lengths,
        places=case.places if domain.lengths == "decimals" else 0,
    )


def _is_outside(domain: Domain, case: Case) -> bool:
    try:
        return bool(domain.within and truth.obstacle(case, domain.within)[0])
    except truth.Unjudged:  # A long search has found nothing against it.
        return False
