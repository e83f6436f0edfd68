"""Z3, which is given the definitions, against `fast` and `reference`."""

from collections.abc import Iterable, Iterator
from itertools import permutations, product
from typing import Any

from peakless import fast, reference
from peakless.classes import CLASSES
from peakless.oracles.differential.registry import Comparison, Inputs, check, same
from peakless.oracles.engine.case import Case
from peakless.reference.unimodality import can_break_peaklessness

_PATIENCE = 120  # Seconds. An `unknown` equals no expected verdict.
_SMALL = Inputs(every_to=(7, 7), random_to=(12, 20), examples=(15, 300))


def _z3(case: Case, p: int, property: str, zero_one: bool = False) -> str:
    from peakless.oracles.solver import find_profile

    return find_profile(case.graph, p, property, zero_one, _PATIENCE).verdict


def _verdict(violation: object) -> str:
    return "found" if violation else "none"


def _around(index: int) -> range:
    """What holds for p holds for p + 1, so the verdicts at these powers decide all the others."""
    return range(max(1, index - 1), index + 1)


@check("z3-unimodal", ["unimodal_index", "unimodal_violation"], _SMALL)
def _unimodal(case: Case) -> Iterator[Comparison]:
    index = reference.unimodal_index(case.g)
    yield same(fast.unimodal_index(case.graph), index, "Theorem 9.1 against UC")
    for p in _around(index):
        verdicts = {"fast": _verdict(fast.unimodal_violation(case.graph, p)), "Z3": _z3(case, p, "unimodal")}
        yield same(verdicts, dict.fromkeys(verdicts, _verdict(p < index)), f"p = {p}")


@check("z3-peakless", ["peakless_index", "peakless_violation"], _SMALL)
def _peakless(case: Case) -> Iterator[Comparison]:
    index = fast.peakless_index(case.graph)
    for p in _around(index):
        verdicts = [_verdict(p < index), _verdict(fast.peakless_violation(case.graph, p))]
        yield same(verdicts, [_z3(case, p, "peakless")] * 2, f"p = {p}, with Z3 as the reference")


def _modelled(case: Case, encoding: str, p: int, property: str, classes: Iterable[str] = ()) -> object:
    """The pairs (u, v) in the models of `synthesize`, if it may choose this graph alone, in any numbering."""
    from peakless.oracles.running.deadline import Deadline
    from peakless.oracles.solver.clauses.encodings import Sought
    from peakless.oracles.solver.models import pairs_in

    memberships = tuple((name, reference.is_member(case.g, name)) for name in classes)
    question, diameter = Sought(encoding, p, property, False, memberships), reference.diameter(case.g)
    parts = (part for part in question.cases(case.graph.n) if len(part.path) <= diameter + 1)
    deadline = Deadline.after(_PATIENCE)
    try:
        return sorted({pair for part in parts for pair in pairs_in(case.graph, question, part, deadline)})
    except TimeoutError:
        return "unknown"


def _violating(g: reference.Metric, p: int, property: str) -> list[tuple[Any, Any]]:
    far = sorted(pair for pair in permutations(g.vertices, 2) if g.d(*pair) > p)
    if property == "unimodal":
        return [pair for pair in far if reference.unimodal_condition(g, *pair, p)]
    return [pair for pair in far if can_break_peaklessness(g, *pair)]


@check("z3-encodings", [], Inputs(every_to=(5, 6), random_to=(6, 8), examples=(6, 20)))
def _encodings(case: Case) -> Iterator[Comparison]:
    """The models of the clauses are exactly the violating pairs."""
    indices = {"unimodal": reference.unimodal_index(case.g), "peakless": reference.peakless_index(case.g)}
    for property, index in indices.items():
        for p in _around(index):
            pairs = {name: _modelled(case, name, p, property) for name in ("uc", "definition")}
            yield same(pairs, dict.fromkeys(pairs, _violating(case.g, p, property)), f"{property}, p = {p}")
    if (p := indices["unimodal"] - 1) > 0:
        found = _modelled(case, "uc", p, "unimodal", CLASSES)
        yield same(found, _violating(case.g, p, "unimodal"), "with each of its classes")


@check("z3-zero-one", [], Inputs(every_to=(5, 7), random_to=(7, 9), examples=(10, 60)))
def _zero_one(case: Case) -> Iterator[Comparison]:
    profiles = (dict(enumerate(bits)) for bits in product((0, 1), repeat=case.graph.n) if any(bits))
    functions = [reference.radius_function(case.g, pi) for pi in profiles]
    for property, holds in ("unimodal", reference.is_unimodal), ("peakless", reference.is_weakly_peakless):
        for p in (1, 2):
            expected = _verdict(not all(holds(case.g, r, p) for r in functions))
            yield same(_z3(case, p, property, True), expected, f"{property}, p = {p}, with Z3 for fast")


@check("z3-helly-gap", ["recognize"], Inputs(every_to=(7, 8), random_to=(10, 14), examples=(15, 200)))
def _helly_gap(case: Case) -> Iterator[Comparison]:
    from peakless.oracles.solver import helly_gap

    gap = reference.helly_gap(case.g)
    yield same(helly_gap(case.graph, _PATIENCE), gap, "the Helly gap, with Z3 for fast")
    yield same(fast.recognize(case.graph, "helly").member, gap == 0, "Helly")
