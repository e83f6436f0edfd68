"""Running one differential check, and turning a disagreement into a small fixture."""

import shlex
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal

from peakless.counterexamples import Fixture, Replayed
from peakless.errors import InputError, quoted
from peakless.fast.base.tally import tallied
from peakless.oracles.differential.plan import planned
from peakless.oracles.differential.registry import Check, all_checks
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.clock import CountingClock
from peakless.oracles.engine.domain import depth_of
from peakless.oracles.engine.fixtures import Folder, saved
from peakless.oracles.engine.reduction.reducing import Reduction
from peakless.oracles.engine.tally import Reading

_SHRINKING = 12.0  # Seconds on the counting clock.


@dataclass(frozen=True)
class CheckResult:
    """What one check ran, and what it found.

    `branches` counts how often each named branch of `fast` was reached. `fixture` is the path of the
    saved input that failed. `digest` names the inputs that were run.
    """

    name: str
    verdict: Literal["passed", "failed"]
    cases: int
    comparisons: int
    scope: str = ""
    explanation: str = ""
    branches: Mapping[str, int] = field(default_factory=dict)
    fixture: str | None = None
    digest: str = ""

    def __bool__(self) -> bool:
        return self.verdict == "passed"


def examine(check: Check, case: Case) -> tuple[int, str | None]:
    """The number of comparisons made on one case, and the first disagreement in words, if there is one."""
    made = 0
    try:
        for made, comparison in enumerate(check.compare(case), 1):
            if not comparison.agree:
                where = "" if comparison.at is None else f"at {quoted(comparison.at, 200)}, "
                got, expected = quoted(comparison.got, 300), quoted(comparison.expected, 300)
                return made, f"{where}fast gave {got} where reference requires {expected}"
    except Exception as error:
        return made, f"it raised {type(error).__name__}: {error}"
    return made, None


def run_check(
    check: Check,
    *,
    budget: str = "quick",
    seed: int = 0,
    save: Folder = None,
    announce: Callable[[Case], None] = lambda case: None,
) -> CheckResult:
    """Run a check on each of its sources in turn, up to the first disagreement.

    `announce` hears of each case before it runs, so that a crash or a hang can be pinned on it.
    """
    totals, explanation, fixture = Counter[str](), "", None

    def judge(case: Case) -> Reading:
        announce(case)
        with tallied() as branches:
            made, problem = examine(check, case)
        totals.update(branches, comparisons=made)
        return Reading(failure=problem and (case, problem))

    run = planned(check.inputs, judge, depth_of(budget), seed)
    try:
        if found := run.finish().failure:
            small = _shrunk(check, found[0], announce)
            explanation, fixture = report(check.name, small, examine(check, small)[1] or found[1], save)
    except Exception as error:
        explanation = f"its inputs could not be made: {type(error).__name__}: {error}"
    branches = {name: totals[name] for name in check.branches}
    if not explanation and not totals["comparisons"]:
        explanation = "no comparison was made"
    if not explanation and (missed := [name for name, count in branches.items() if not count]):
        explanation = f"no case reached the branch {', '.join(missed)}"
    verdict: Literal["passed", "failed"] = "failed" if explanation else "passed"
    counts, scope = (run.tally.cases, totals["comparisons"]), describe(check, budget)
    return CheckResult(check.name, verdict, *counts, scope, explanation, branches, fixture, run.tally.digest)


def describe(check: Check, budget: str) -> str:
    """The inputs of a check, in words."""
    inputs, depth = check.inputs, depth_of(budget)
    profiles = {"none": "", "any": ", sampled profiles", "zero-one": ", sampled 0-1 profiles"}[
        inputs.profiles
    ]
    return (
        f"all {inputs.within or 'connected'} graphs to {inputs.every_to[depth]} vertices, "
        f"random ones to {inputs.random_to[depth]}{profiles}{' and lengths' * bool(inputs.lengths)}"
    )


def report(name: str, case: Case, problem: str, save: Folder) -> tuple[str, str | None]:
    """A failure in words, and the path of its fixture if there is a folder to save it in."""
    weights = f" with weights {', '.join(map(str, case.weights))}" if case.weights else ""
    lengths = f", lengths {', '.join(map(str, case.lengths))}" if case.lengths else ""
    explanation = f"on the graph {case.graph6}{weights}{lengths}: {problem}"
    fixture = Fixture(f"check:{name}", case.graph6, case.weights, origin="verify", lengths=case.lengths)
    path, why = saved(fixture, save)
    explanation += f"\nReplay it with: peakless replay {shlex.quote(path)}" if path else ""
    return explanation + f"\nThe input was not saved: {why}" * bool(why), path


def replay(fixture: Fixture) -> Replayed:
    """Run a `check:` fixture again. The two sides must agree on it."""
    name = fixture.claim.removeprefix("check:")
    if name not in all_checks():
        raise InputError(f"there is no check named {quoted(name)}")
    check, case = all_checks()[name], Case.of(fixture.graph6, fixture.weights, fixture.lengths)
    if not check.inputs.fits(case) or not check.inputs.has_in_class(case.graph):
        raise InputError(f"the check {name} does not take this graph, these weights or these lengths")
    with tallied() as tally:
        made, problem = examine(check, case)
    if problem or not made:
        return Replayed("failed", report(name, case, problem or "no comparison was made", None)[0])
    branch = fixture.witness.get("branch")
    if branch is not None and not tally[str(branch)]:
        return Replayed("failed", f"the check {name} no longer reaches the branch {branch} on this input")
    reach = "" if branch is None else f", which reach the branch {branch}"
    return Replayed("passed", f"fast and reference agree on all {made} comparisons of {name}{reach}")


def _shrunk(check: Check, case: Case, announce: Callable[[Case], None]) -> Case:
    def fails(smaller: Case) -> bool:
        announce(smaller)
        return examine(check, smaller)[1] is not None

    reduction = Reduction(check.inputs, case, fails, CountingClock(), _SHRINKING, check.inputs.every_to[0])
    with suppress(Exception):  # The shrinker leans on the recognisers, and they may be what is broken.
        reduction.run()
    return reduction.best
