"""Searching statements for counterexamples, and what the outcome may be said to show."""

import functools
import math
import shlex
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal

from peakless import counterexamples
from peakless.counterexamples import Fixture
from peakless.errors import InputError, Progress
from peakless.numbers.exact import simplest
from peakless.oracles.claims import findings
from peakless.oracles.claims.judging import SAVED, UNDEFINED, Unconfirmed, Undecided
from peakless.oracles.claims.model import Claim
from peakless.oracles.claims.stages import MOST_FINDS, Request, Stages
from peakless.oracles.claims.trying import UNDECIDED, Trial
from peakless.oracles.engine.fixtures import Folder
from peakless.oracles.engine.tally import Tally
from peakless.oracles.inputs.catalogue import SHIPPED_VERTICES
from peakless.oracles.running.processes import FORKS, Lost, in_processes

Status = Literal["holds", "refuted", "unknown"]


@dataclass(frozen=True)
class ClaimResult:
    """What the search showed of one claim.

    `holds` means no counterexample within `scope`, with `met` of its `cases` meeting the hypothesis. It is
    `unknown` if none did, if a listed graph got no answer, or if graphs that were asked for went untried.
    `fixture` is the path of a saved counterexample. `reached` has the most `vertices`, the greatest
    `diameter` and `hyperbolicity` and the `least_slack` among the cases that met the hypothesis. `left_out`
    counts the cases that were begun and not decided, by the reason, and `within_tolerance` those in which
    floats exceeded a bound by no more than was allowed. `digest` names the inputs that were run.
    `counterexamples` has one for each graph that fails, if all were asked for, and else `counterexample`;
    `is_complete` says that no graph of the scope is missing from them.
    """

    id: str
    source: str
    statement: str
    status: Status
    expected: Status
    scope: str
    cases: int
    met: int
    corrects: str | None = None
    explanation: str = ""
    counterexample: Fixture | None = None
    fixture: str | None = None
    reached: Mapping[str, Any] = field(default_factory=dict, compare=False)
    left_out: Mapping[str, int] = field(default_factory=dict, compare=False)
    seconds: float = field(default=0.0, compare=False)
    digest: str = ""
    within_tolerance: int = 0
    stored_shards: int = field(default=0, compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    counterexamples: tuple[Fixture, ...] = field(default=(), repr=False)
    is_complete: bool = False

    def __bool__(self) -> bool:
        return self.status == "holds"


def run_claims(
    claims: Sequence[Claim], request: Request, save: Folder, progress: Progress
) -> list[ClaimResult]:
    """Many short searches run side by side, each on one core. A long one has all the cores to itself."""
    results: dict[int, ClaimResult] = {}
    short = [i for i, claim in enumerate(claims) if claim.kind == "claim" and claim.expected == "holds"]
    alone = request.graphs is not None or (request.max_vertices or 0) > SHIPPED_VERTICES
    if len(short) >= request.workers > 1 and not alone:
        from peakless.oracles.engine.explorer.exploring import load

        load()
        work = functools.partial(_run_one, claims, replace(request, first=None, workers=0), save)
        with closing(in_processes(work, short, request.workers, forked=FORKS)) as finished:
            for i, result in finished:
                if isinstance(result, Lost):
                    raise InputError(
                        f"a worker ended with status {result.status} in the claim {claims[i].id}"
                    )
                results[i] = result
                progress("claims", len(results), len(claims))
    for i, claim in enumerate(claims):
        if i not in results:
            own = request if claim.kind == "conjecture" else replace(request, first=None)
            results[i] = run_claim(claim, own, save, functools.partial(_tell, progress, claim))
    progress("claims", len(claims), len(claims))
    return [results[i] for i in range(len(claims))]


def _tell(progress: Progress, claim: Claim, cases: int) -> None:
    progress(f"cases of {claim.id}", cases, None)


def _run_one(claims: Sequence[Claim], request: Request, save: Folder, i: int) -> ClaimResult:
    return run_claim(claims[i], request, save)


def run_claim(
    claim: Claim, request: Request, save: Folder = None, tick: Callable[[int], None] = lambda cases: None
) -> ClaimResult:
    """Search up to the first counterexample. `tick` hears how many cases have been tried."""
    began, stages = time.monotonic(), Stages(claim, request, tick)
    tally = stages.tally
    if request.first is not None:
        stages.try_case(findings.case_of(claim, request.first))
        stages.scope.append("the given fixture")
    if tally.failure is None:
        stages.search()
    missed = tally.failure is None and claim.expected == "refuted" and claim.id in findings.shipped()
    if missed and not request.is_listed:
        stages.try_case(findings.case_of(claim, counterexamples.load(findings.shipped()[claim.id])))
    named = claim.id, claim.source, claim.statement
    result = ClaimResult(
        *named, "holds", claim.expected, "; ".join(stages.scope), tally.cases, tally.met, claim.corrects
    )
    trial = Trial(claim, request.timeout, request.seed, request.cases)
    if tally.finds:
        doubt = str(tally.failure or _doubt(tally, request, False))
        result = _refuted_on_each(result, trial, tally, doubt, save)
    elif tally.failure is not None:
        result = _refuted(result, trial, tally, missed, save)
    elif doubt := _doubt(tally, request, missed):
        result = replace(result, status="unknown", explanation=doubt)
    return replace(
        result,
        reached=_reached(tally),
        left_out=dict(+tally.left_out) | _undefined(tally),
        seconds=time.monotonic() - began,
        digest=tally.digest,
        within_tolerance=tally.tags[SAVED],
        stored_shards=stages.resumed.shards,
        notes=tuple(filter(None, [str(stages.resumed)])),
    )


def _refuted(result: ClaimResult, trial: Trial, tally: Tally, missed: bool, save: Folder) -> ClaimResult:
    """The result of a find, which counts only once it is confirmed."""
    claim = trial.claim
    try:
        if isinstance(tally.failure, Unconfirmed):
            raise tally.failure
        fixture = findings.confirmed(trial, tally.failure, tally.every_to(claim.domain.min_vertices), missed)
    except (Unconfirmed, Undecided) as error:
        why = str(error) or "Z3 confirmed no find."
        return replace(result, status="unknown", scope=f"stopped at case {result.cases:,}", explanation=why)
    path, explanation = findings.kept(claim, fixture, save), findings.explained(claim, fixture)
    if path:
        replays = claim.kind == "claim" or claim.decided_by is not None
        again = "Replay it with: peakless replay" if replays else "Try it again with: --fixture"
        explanation += f"\n{again} {shlex.quote(path)}"
    how = "the search found none, so the shipped" if missed else "searched up to the first"
    scope = f"{how} counterexample, on {fixture.graph.n} vertices"
    return replace(
        result,
        status="refuted",
        scope=scope,
        explanation=explanation,
        counterexample=fixture,
        fixture=path,
        counterexamples=(fixture,),
    )


def _refuted_on_each(
    result: ClaimResult, trial: Trial, tally: Tally, doubt: str, save: Folder
) -> ClaimResult:
    """The result of a search that went on after its finds. `doubt` says why it may have missed some."""
    fixtures, unconfirmed = findings.each_confirmed(trial, tally.finds)
    if not fixtures:
        return replace(result, status="unknown", explanation=unconfirmed[0])
    paths = [findings.kept(trial.claim, fixtures[0], save)]
    paths += [findings.kept(trial.claim, fixture, save) for fixture in fixtures[1:] if paths[0]]
    graphs = f"{len(fixtures):,} graph{'s' * (len(fixtures) > 1)}"
    lines = [findings.explained(trial.claim, fixtures[0]), f"In all, it fails on {graphs}:"]
    lines += (fixture.graph6 for fixture in fixtures)
    if unconfirmed:
        lines.append(f"{len(unconfirmed):,} more went unconfirmed: {unconfirmed[0]}.")
    lines += [f"The list may be incomplete. {doubt}"] * bool(doubt)
    return replace(
        result,
        status="refuted",
        explanation="\n".join(lines),
        counterexample=fixtures[0],
        fixture=paths[0],
        counterexamples=tuple(fixtures),
        is_complete=not (doubt or unconfirmed),
    )


def _undefined(tally: Tally) -> dict[str, int]:
    return {tag: count for tag, count in tally.tags.items() if tag.startswith(UNDEFINED)}


def _doubt(tally: Tally, request: Request, known_false: bool) -> str:
    """Why a search without a find is no pass."""
    least = {why: f"such as the graph {case.graph6}" for why, case in tally.least_left_out.items()}
    if undecided := tally.left_out[UNDECIDED]:
        return f"Z3 left {undecided:,} cases undecided after {request.timeout:g} s each, {least[UNDECIDED]}."
    if len(tally.finds) > MOST_FINDS and not tally.is_whole:
        return f"The search stops past {MOST_FINDS:,} counterexamples."
    if not tally.is_whole and (request.is_listed or (request.strict and not request.cases)):
        return f"{'The cases' if request.cases else 'Time'} ran out before all the graphs had been tried."
    for why, count in (+tally.left_out).items() if request.strict else ():
        return f"{count:,} cases were left out as {why}, {least[why]}."
    for why, count in _undefined(tally).items() if request.strict or not tally.met else ():
        return f"{count:,} cases were left out as {why}."
    if known_false:
        return "It is false, on a graph outside this scope."
    return "" if tally.met else "No case met the hypothesis."


def _reached(tally: Tally) -> dict[str, Any]:
    return {
        "vertices": tally.vertices,
        "diameter": tally.diameter,
        "hyperbolicity": simplest(Fraction(tally.twice_hyperbolicity, 2)),
        "least_slack": None if tally.slack == math.inf else tally.slack,
    }
