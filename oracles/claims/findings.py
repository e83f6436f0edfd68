"""A counterexample to a claim: confirmed, shrunk, saved, put in words, and replayed."""

import functools
import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing, suppress
from dataclasses import replace
from itertools import combinations, combinations_with_replacement, islice
from pathlib import Path
from typing import Any

from peakless import reference
from peakless.counterexamples import Fixture, Replayed
from peakless.errors import InputError, note, quoted
from peakless.numbers.exact import to_exact
from peakless.oracles.claims import bounds
from peakless.oracles.claims.judging import BY_FAST, Judgement, Unconfirmed, Undecided, judge, speaks_of
from peakless.oracles.claims.model import Claim, all_claims
from peakless.oracles.claims.stronger import all_stronger
from peakless.oracles.claims.trying import Trial
from peakless.oracles.engine import fixtures
from peakless.oracles.engine.case import Case, Numbers
from peakless.oracles.engine.clock import Clock, clock_for
from peakless.oracles.engine.fixtures import Folder, saved
from peakless.oracles.engine.reduction.reducing import Reduction
from peakless.oracles.engine.tally import Reading
from peakless.oracles.refutations import own_functions
from peakless.oracles.running import contained
from peakless.oracles.running.keeper import Overdue, alarm
from peakless.oracles.running.processes import FORKS, Lost, announce, attempt, in_processes

SHRINKING, LIGHTENING, CONFIRMING = 20.0, 5.0, 60.0  # Seconds.
_LIGHT_PROFILES = 3000


def confirmed(trial: Trial, case: Case, settled: int, is_least: bool = False) -> Fixture:
    """A find, shrunk inside its class, once `reference` agrees that it is in that class and fails.

    No graph of `settled` vertices or fewer fails. If a conjecture hangs or exits on a smaller graph, the
    least find so far is kept. A shipped fixture `is_least` already.
    """
    work, least = functools.partial(_confirmed, trial, settled), [case]
    if trial.claim.kind == "claim":
        return work((case, 0 if is_least else SHRINKING))
    jobs = ((least[-1], seconds) for seconds in (SHRINKING, 0))
    with closing(in_processes(work, jobs, 1, lambda _, smaller: least.append(smaller), FORKS)) as results:
        for _, result in results:
            if not isinstance(result, Lost):
                return result
    raise Unconfirmed(f"it failed on the graph {least[-1].graph6}, and then gave no answer on the same case")


def each_confirmed(trial: Trial, finds: Mapping[str, Any]) -> tuple[list[Fixture], list[str]]:
    """The finds that `reference` confirms, each on its own graph; and what is to be said of the others."""
    found, doubts = list[Fixture](), list[str]()
    cases = (Case.of(code, weights) for code, weights in finds.items())
    with closing(in_processes(functools.partial(_kept_whole, trial), cases, 1, forked=FORKS)) as results:
        for case, result in results:
            if isinstance(result, Fixture):
                found.append(result)
            else:
                lost = f"it failed on the graph {case.graph6}, and then gave no answer on the same case"
                doubts.append(lost if isinstance(result, Lost) else result)
    return found, doubts


def _kept_whole(trial: Trial, case: Case) -> Fixture | str:
    try:
        return _confirmed(trial, 0, (case, SHRINKING), keep_graph=True)
    except (Unconfirmed, Undecided) as error:
        return str(error) or f"Z3 confirmed no find on the graph {case.graph6}"


def _confirmed(trial: Trial, settled: int, job: tuple[Case, float], keep_graph: bool = False) -> Fixture:
    (case, seconds), claim, domain, clock = job, trial.claim, trial.claim.domain, clock_for(trial.cases)
    patience = max(seconds, 1) if clock.is_real else contained.PATIENCE

    def judged(case: Case, timeout: float, sift: bool = True, least: bool = False) -> Judgement:
        attempt(None, 2 * patience + timeout)
        with suppress(Undecided, InputError, Overdue), alarm(patience + timeout):
            return judge(claim, case, timeout, sift, least)
        return Judgement(False)

    def fails(other: Case) -> bool:
        if failed := judged(other, min(trial.timeout, 2)).failure is not None:
            announce(other)
        return failed

    def read(other: Case) -> Reading:
        judgement = judged(other, min(trial.timeout, 2))
        return judgement.reading(judgement.failure)

    def reduction(case: Case, share: float) -> Reduction:
        kind = "none" if case.weights is None else "zero-one" if domain.profiles == "zero-one" else "sampled"
        own = replace(domain, profiles=kind)  # type: ignore[arg-type]
        return Reduction(own, case, fails, clock, share * seconds, settled, read)

    keep_graph |= domain.is_family  # That is tried from its least member on.
    case = case if keep_graph else reduction(case, 0.7).run()
    if keep_graph:
        weights = case.weights or judged(case, trial.timeout, sift=case.graph.n > 30).weights
        case = replace(case, weights=weights)
    elif case.weights is None or domain.profiles in ("none", "real", "functions"):
        # Where Z3 can choose the weights anew on each graph, fewer vertices may do.
        free = reduction(replace(case, weights=None), 0.2).greedy() if case.weights else case
        if weights := judged(free, min(trial.timeout, 20), sift=free.graph.n > 30).weights:
            case = reduction(replace(free, weights=weights), 0.1).greedy()
    if seconds and case.weights and claim.kind == "conjecture":
        if domain.profiles == "real":
            least = judged(replace(case, weights=None), min(trial.timeout, LIGHTENING), least=True).weights
            case = replace(case, weights=least) if least and _heft(least) < _heft(case.weights) else case
        elif domain.profiles != "none":
            case = _lightest(case, domain.profiles == "zero-one", fails, clock)
    return _by_reference(trial, case, BY_FAST in judged(case, min(trial.timeout, 2)).tags)


def _heft(weights: Numbers) -> tuple[Any, ...]:
    """Least are integers of the smallest sum, and among those the most weight on the earliest vertices."""
    return any(weight % 1 for weight in weights), sum(weights), [-weight for weight in weights]


def _lightest(case: Case, zero_one: bool, fails: Callable[[Case], bool], clock: Clock) -> Case:
    """The first failure among the least profiles, in their order."""
    choose = combinations if zero_one else combinations_with_replacement
    end, totals = clock.now() + LIGHTENING, range(1, int(sum(case.all_weights)) + 1)
    for chosen in islice((chosen for k in totals for chosen in choose(case.vertices, k)), _LIGHT_PROFILES):
        if clock.now() > end:
            break
        clock.charge(case.graph)
        if fails(other := replace(case, weights=tuple(map(chosen.count, case.vertices)))):
            return other
    return case


def _by_reference(trial: Trial, case: Case, by_fast: bool) -> Fixture:
    """A find without the word of `fast`. What that found at once may take `reference` exponential time."""
    claim, seconds = trial.claim, max(trial.timeout, CONFIRMING) if by_fast else math.inf
    attempt(None)
    try:
        with alarm(seconds):
            if not speaks_of(claim.domain, case.graph, by_definition=True):
                raise Unconfirmed(f"it fails on the graph {case.graph6}, which only fast puts in its class")
            failure = judge(claim, case, trial.timeout).failure
    except Overdue:
        raise Unconfirmed(
            f"by fast it fails on the graph {case.graph6}, but reference did not confirm that within "
            f"{seconds:g} s; a longer --timeout gives it more"
        ) from None
    if failure is None:
        again = "but by reference it holds" if by_fast else "and then held on the same case"
        raise Unconfirmed(f"it failed on the graph {case.graph6}, {again}")
    return Fixture(f"{claim.kind}:{claim.id}", case.graph6, case.weights, witness=failure, origin="claims")


def shipped() -> dict[str, Path]:
    """The fixtures that come with the package, by the id of the claim that each refutes."""
    named = ((fixture.claim.partition(":"), path) for path, fixture in fixtures.shipped().items())
    return {name: path for (kind, _, name), path in named if kind == "claim"}


def kept(claim: Claim, fixture: Fixture, save: Folder) -> str | None:
    """Where the refutation is on disk. One that comes with the package is not saved again."""
    if claim.expected == "refuted" and claim.id in shipped():
        return str(shipped()[claim.id])
    path, why = saved(fixture, save)
    if why:
        note(f"the counterexample to {claim.id} was not saved: {why}")
    return path


def explained(claim: Claim, fixture: Fixture) -> str:
    g, own = Case.of(fixture.graph6).g, own_functions(fixture)
    where = ", ".join(f"{key} = {value}" for key, value in fixture.witness.items() if key not in own)
    lines = [f"It fails on the graph {fixture.graph6}" + (f", at {where}." if where else ".")]
    lines.append("edges: " + (" ".join(f"{u}-{v}" for u, v in reference.edges(g)) or "none"))
    rows: list[tuple[str, Iterable[object]]] = []
    if fixture.weights:
        values = dict(enumerate(map(to_exact, fixture.weights)))
        rows.append(("f" if claim.domain.profiles == "functions" else "weight", values.values()))
        if claim.domain.profiles != "functions" and not own:
            rows.append(("r", reference.radius_function(g, values).values()))
    rows += ((name, (fixture.witness[name][str(v)] for v in g.vertices)) for name in own)
    if rows:
        table = [(name, [*map(str, row)]) for name, row in (("vertex", g.vertices), *rows)]
        head, width = max(len(name) for name, _ in table), max(len(text) for _, row in table for text in row)
        lines += [name.ljust(head) + "".join(f" {text:>{width}}" for text in row) for name, row in table]
    left, right = sides = [fixture.witness.get(side) for side in ("left", "right")]
    if float in map(type, sides) and isinstance(left, int | float) and isinstance(right, int | float):
        lines.append(
            f"This rests on floats, with a margin of {abs(left - right):.3g}, so it may be rounding. "
            "To allow more, give at_most(..., tolerance=T); or compute with integers and fractions."
        )
    elif float in map(type, sides):
        lines.append("This rests on floats, so it may be rounding: see the tolerance= of at_most.")
    return "\n".join(lines)


def replay(fixture: Fixture) -> Replayed:
    """Judge the fixture of a claim or a bound again, without Z3. It has passed if it still refutes that."""
    kind, _, name = fixture.claim.partition(":")
    claim = bounds.stated_by(name) if kind == "conjecture" else (all_claims() | all_stronger()).get(name)
    if claim is None and kind == "conjecture":
        option = "--bound TEXT" if ":" in name else "--conjecture FILE.py:FUNC"
        return Replayed(
            "unknown",
            f"replaying runs no code of yours; test {quoted(name)} again with "
            f"peakless claims {option} --fixture PATH",
        )
    if claim is None:
        raise InputError(f"there is no claim named {quoted(name)}")
    try:
        failure = judge(claim, case_of(claim, fixture), None).failure
    except Undecided:
        return Replayed("unknown", f"without weights only Z3 can decide it; run peakless claims {claim.id}")
    heading = f"{claim.source}: {claim.statement}"
    if failure is None:
        return Replayed("failed", f"{heading}\nThe graph {fixture.graph6} does not refute it.")
    shown = Fixture(fixture.claim, fixture.graph6, fixture.weights, witness=failure)
    return Replayed("passed", f"{heading}\n{explained(claim, shown)}")


def case_of(claim: Claim, fixture: Fixture) -> Case:
    """The input of a fixture that lies in the claim's domain. Any other is refused."""
    weights = None if fixture.weights is None else tuple(map(to_exact, fixture.weights))
    if not speaks_of(claim.domain, (case := Case.of(fixture.graph6, weights)).graph, by_definition=True):
        raise InputError(f"{claim.id} does not speak of this graph")
    if weights is None and claim.domain.profiles != "none":
        raise InputError(f'"weights" is missing, and {claim.id} needs them')
    if claim.domain.profiles == "zero-one" and not set(weights or ()) <= {0, 1}:
        raise InputError(f"{claim.id} speaks only of 0-1 profiles")
    return case
