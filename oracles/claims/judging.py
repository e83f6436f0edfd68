"""Deciding a claim on one case: by `reference` when the weights are given, by Z3 when they are open."""

import functools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

from peakless import reference
from peakless.graph import Graph
from peakless.numbers.exact import Exact, to_json
from peakless.oracles.bounds.radicals import Undefined
from peakless.oracles.claims.formulas import AllProfiles, Joined, Requirement, one_case, value_of
from peakless.oracles.claims.model import Claim, Requirements
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.tally import Reading, Slack
from peakless.oracles.invariants import FastMetric
from peakless.oracles.refutations import find_witness
from peakless.oracles.running.deadline import Deadline
from peakless.oracles.solver.terms import Truth, every, no, some

Weights = tuple[Exact, ...] | None
Sides = tuple[Slack, Slack]

COVERS = frozenset({"all 0-1 profiles", "all real profiles"})
"""The tags of a case that stands for many profiles, through `all_profiles`."""
BY_FAST = "by fast"
"""The tag of a case in which `fast` answered for an invariant or a class of `reference`."""
UNDEFINED = "undefined"
"""How the tag begins of a case on which a bound has no value."""
SAVED = "within tolerance"
"""The tag of a case in which floats exceeded a bound, by no more than the tolerance."""


class Undecided(Exception):
    """Z3 gave no answer in its time, or was not to be asked."""


class Unconfirmed(Exception):
    """There is no verdict: the statement gave no answer, or `reference` does not confirm a find."""


@dataclass(frozen=True)
class Judgement:
    """`met`: the hypothesis can be met here. `failure` names the instance that fails, under `weights`."""

    met: bool
    failure: Mapping[str, Any] | None = None
    weights: Weights = None
    tags: frozenset[str] = frozenset()
    slack: Slack | None = None
    sides: Sides | None = None
    shortfall: Slack | None = None

    def reading(self, failure: object) -> Reading:
        return Reading(self.met, self.slack, failure, self.tags, "", self.sides, self.shortfall)


def speaks_of(domain: Domain, graph: Graph, by_definition: bool = False) -> bool:
    """Whether a statement speaks of this graph. Its class is decided by `fast`, or else by `reference`."""
    if domain.family and domain.is_family:
        code, rising = (
            graph.graph6(),
            takewhile(lambda other: other.n <= graph.n, domain.family.build(graph.n)),
        )
        return code in domain.family.codes(1) or any(other.graph6() == code for other in rising)
    if by_definition and domain.condition.exclusion_by_definition(Case(graph).g):
        return False
    if by_definition and domain.within:
        is_member = reference.is_member(Case(graph).g, domain.within)
    else:
        is_member = domain.has_in_class(graph)
    return is_member and domain.takes(graph.n) and not domain.condition.exclusion(graph)


def judge(
    claim: Claim, case: Case, timeout: float | None, sift: bool = False, least: bool = False
) -> Judgement:
    """Decide one case. Without a timeout Z3 is not asked, and what needs it raises `Undecided`.

    With `sift`, `fast` stands in for Z3 and for `reference` where it can, so a failure is only a suspect.
    With `least`, weights that Z3 chooses are the least that it can find in its time.
    """
    g = _metric(claim, case, sift := sift and claim.sift)
    with one_case() as roundings:
        if case.weights is None and claim.domain.profiles in ("real", "functions"):
            found = _over_unknowns(claim, case, g, timeout, least)
        else:
            try:
                found = _OnNumbers(case, timeout, sift).judgement(_requirements(claim, case, g))
            except Undefined as error:
                found = Judgement(False, tags=frozenset([f"{UNDEFINED} (it {error})"]))
    if isinstance(g, FastMetric) and g.used:
        found = replace(found, tags=found.tags | {BY_FAST})
    if found.failure is not None and "left" not in found.failure and roundings.use:
        closest = min(roundings.use, key=lambda bound: (bound.holds, abs(bound.slack or 0)))
        return replace(found, failure={**found.failure, **_plain(closest.at)})
    return replace(found, tags=found.tags | {SAVED}) if roundings.saved else found


def _metric(claim: Claim, case: Case, sift: bool) -> reference.Metric:
    """A conjecture gets one of its own, so that changing it spoils no other case."""
    is_shared = claim.kind == "claim"
    if sift and "recognize" not in claim.fast:  # A recogniser cannot vouch for a theorem that it rests on.
        return _shared_fast_metric(claim.id, case.graph) if is_shared else FastMetric(case.graph)
    return case.g if is_shared else case.metric()


@functools.lru_cache(maxsize=4)
def _shared_fast_metric(claim: str, graph: Graph) -> FastMetric:
    """One for all the profiles that a claim tries on a graph."""
    return FastMetric(graph)


class _OnNumbers:
    """One case whose weights are known, or are needed only by `all_profiles`."""

    def __init__(self, case: Case, timeout: float | None, sift: bool) -> None:
        self._case, self._timeout, self._sift = case, timeout, sift
        self._met, self._tags, self._slacks = False, set[str](), list[tuple[Slack, Sides]]()
        self._unmet = list[Requirement]()

    def judgement(self, parts: Requirements) -> Judgement:
        if failed := next(filter(None, map(self._failure, parts)), None):
            return failed
        least, sides = min(self._slacks, default=(None, None))
        found = Judgement(self._met, tags=frozenset(self._tags), slack=least, sides=sides)
        return found if self._met else _nearest_miss(found, self._unmet)

    def _failure(self, part: Any) -> Judgement | None:
        """How a part fails that must hold."""
        if isinstance(part, Requirement):
            if part.given is False:
                self._unmet += [part] * (part.holds is False and part.slack is not None)
                return None
            if part.given is not True and not value_of(part.given, self._holds):
                self._unmet.append(part)
                return None
            if failed := self._failure(part.holds):
                at = {**_plain(part.at), **(failed.failure or {})}
                failed = replace(failed, failure=at)
                return failed if part.slack is None else replace(failed, slack=part.slack, sides=_sides(part))
            if part.slack is not None:
                self._slacks.append((part.slack, _sides(part)))
            return None
        if isinstance(part, AllProfiles):
            return self._over_profiles(part)
        if isinstance(part, Joined) and part.connective == "every":
            return next(filter(None, map(self._failure, part.parts)), None)
        self._met = True
        return (
            None if part is True or value_of(part, self._holds) else Judgement(True, {}, self._case.weights)
        )

    def _is_trivial(self, wanted: AllProfiles) -> bool:
        """Whether no pair is far enough apart to fail. If one is, the case stands for many profiles."""
        if reference.diameter(self._case.g) <= wanted.p:
            return True
        self._tags.add("all 0-1 profiles" if wanted.zero_one else "all real profiles")
        return False

    def _violation(self, wanted: AllProfiles) -> Weights:
        if self._timeout is None:
            raise Undecided
        return _violation(self._case.graph6, wanted.property, wanted.p, wanted.zero_one, self._timeout)

    def _holds(self, wanted: AllProfiles) -> bool:
        """Its truth as a part of a larger formula, which the weights of the case cannot settle."""
        if self._is_trivial(wanted):
            return wanted.truth
        if self._sift and ((slack := _by_index(wanted, self._case.graph)[0]) >= 0 or not wanted.zero_one):
            return (slack >= 0) == wanted.truth
        return (self._violation(wanted) is None) == wanted.truth

    def _over_profiles(self, wanted: AllProfiles) -> Judgement | None:
        """The failure of `wanted`, if it fails; if the case has weights, if it fails on them."""
        case, weights = self._case, self._case.weights
        if not wanted.truth:
            self._met = True
            fails = weights is None and not self._holds(wanted)
            return Judgement(True, {"p": wanted.p, f"all_{wanted.property}": True}) if fails else None
        if self._is_trivial(wanted):
            return None
        self._met = True
        if self._sift and weights is None:
            slack, weights = _by_index(wanted, case.graph)
            self._slacks.append((max(slack, 0), (wanted.p - max(slack, 0), wanted.p)))
            if slack >= 0:
                return None
        weights = weights or self._violation(wanted)
        if weights is None or (wanted.zero_one and not set(weights) <= {0, 1}):
            return None
        if where := find_witness(case.g, dict(enumerate(weights)), wanted.property, wanted.p):
            return Judgement(True, {"p": wanted.p, **where}, weights)
        if weights is not case.weights:
            raise Unconfirmed(f"fast refutes it on the graph {case.graph6}, but with its weights it holds")
        return None


def _sides(bound: Requirement) -> Sides:
    return (left := bound.at["left"]), bound.at["right"] if "right" in bound.at else left + bound.slack


def _nearest_miss(found: Judgement, unmet: list[Requirement]) -> Judgement:
    """Of the instances whose hypotheses are false, the nearest to true; if possible, one that would fail."""
    misses = []
    for part in unmet:
        slack = part.holds.slack if isinstance(part.holds, Requirement) else part.slack
        slack = -_shortfall(part.holds) if slack is None else slack
        if shortfall := _shortfall(part.given):
            misses.append((slack >= 0, shortfall, slack))
    return replace(found, shortfall=min(misses)[1], slack=min(misses)[2]) if misses else found


def _shortfall(part: Any) -> Slack:
    """By how much the bounds in a formula are exceeded. Any other part that is plainly false counts 1."""
    if isinstance(part, Requirement) and part.given is True:
        return -part.slack if part.holds is False and part.slack else _shortfall(part.holds)
    if isinstance(part, Joined) and part.connective in ("every", "some"):
        each = list(map(_shortfall, part.parts))
        return sum(each) if part.connective == "every" else min(each)
    return int(part is False)


def _by_index(wanted: AllProfiles, graph: Graph) -> tuple[int, Weights]:
    """How far p is above the index, and if it is below, real weights that show it."""
    from peakless import fast

    unimodal = wanted.property == "unimodal"
    slack = wanted.p - (fast.unimodal_index if unimodal else fast.peakless_index)(graph)
    if slack >= 0 or wanted.zero_one:
        return slack, None
    violation = (fast.unimodal_violation if unimodal else fast.peakless_violation)(graph, wanted.p)
    return slack, violation and violation.weights


def _requirements(claim: Claim, case: Case, g: reference.Metric) -> Requirements:
    if claim.domain.profiles == "none":
        return claim.test(g)
    values = dict(enumerate(case.weights or ()))
    if claim.domain.profiles == "functions":
        return claim.test(g, values)
    return claim.test(g, values, reference.radius_function(g, values) if claim.takes_radii else None)


def instances(parts: Requirements, given: Truth = True) -> Iterator[tuple[Truth, Truth]]:
    """The hypothesis and the conclusion of each instance of a statement on unknowns."""
    for part in parts:
        if isinstance(part, Requirement):
            yield from instances([part.holds], every([given, value_of(part.given, bool)]))
        elif isinstance(part, Joined) and part.connective == "every":
            yield from instances(part.parts, given)
        else:
            yield given, value_of(part, bool)


def _over_unknowns(
    claim: Claim, case: Case, g: reference.Metric, timeout: float | None, least: bool
) -> Judgement:
    if timeout is None:
        raise Undecided
    from peakless.oracles.solver.unknown_values import Unknowns
    from peakless.oracles.solver.z3_solver import Z3Solver

    radii = claim.domain.profiles == "real"
    try:
        with Z3Solver() as solver:
            unknowns = Unknowns(solver, Deadline.after(timeout), case.g, radii)
            arguments = (unknowns.values, unknowns.r) if radii else (unknowns.values,)
            parts = list(instances(claim.test(g, *arguments)))
            # One small question for each instance is several times faster than one about them all.
            failures = [every([given, no(holds)]) for given, holds in parts]
            weights = next(filter(None, map(unknowns.example, failures)), None)
            if weights is None:
                return Judgement(any(unknowns.possible(given) for given, _ in parts))
            weights = unknowns.least(some(failures), weights) if least else weights
    except TimeoutError:
        raise Undecided from None
    confirmed = judge(claim, replace(case, weights=weights), None, isinstance(g, FastMetric))
    if confirmed.failure is None:
        raise Unconfirmed(
            f"Z3 refutes it on the graph {case.graph6} with the weights {', '.join(map(str, weights))}, "
            "but on these numbers it holds"
        )
    return confirmed


@functools.lru_cache(maxsize=2**16)
def _violation(graph6: str, property: Any, p: int, zero_one: bool, timeout: float) -> Weights:
    from peakless.oracles.solver import Disagreement, find_profile

    try:
        outcome = find_profile(Graph.from_graph6(graph6), p, property, zero_one, timeout)
    except Disagreement as error:
        raise Unconfirmed(str(error)) from None
    if outcome.verdict == "unknown":
        raise Undecided
    return tuple(outcome.weights) if outcome.weights else None


def _plain(value: Any) -> Any:
    """What names an instance, as JSON values."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(map(_plain, value), key=lambda item: (len(str(item)), str(item)))
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if value is None or isinstance(value, bool | str) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return to_json(value) if isinstance(value, Exact) else str(value)
