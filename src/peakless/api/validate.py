"""`peakless.validate` and `peakless.assert_valid`: test someone else's code."""

import math
import os
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from peakless import counterexamples
from peakless.counterexamples import Fixture
from peakless.errors import InputError, Progress, quiet, quoted
from peakless.files import write_atomically
from peakless.generators.families import seeded
from peakless.numbers.arguments import plain_numbers
from peakless.oracles.engine import reduction
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.clock import DEPENDS_ON_THE_CLOCK
from peakless.oracles.engine.domain import depth_of
from peakless.oracles.engine.fixtures import saved
from peakless.oracles.engine.run import require_count
from peakless.oracles.engine.tally import UNSCREENED
from peakless.oracles.inputs.catalogue import SHIPPED_VERTICES
from peakless.oracles.inputs.condition import Where
from peakless.oracles.inputs.filters import Filter, Names
from peakless.oracles.validation.calling.keywords import Keywords, keywords_of, with_keywords
from peakless.oracles.validation.calling.targets import Target
from peakless.oracles.validation.calling.worker import CHECKER
from peakless.oracles.validation.examiner import Examiner
from peakless.oracles.validation.findings import hints, reporting
from peakless.oracles.validation.findings.commands import Calling, command
from peakless.oracles.validation.findings.confirming import Confirmation
from peakless.oracles.validation.fixtures import stored
from peakless.oracles.validation.junit import invalidate, junit_error
from peakless.oracles.validation.plan import DISCONNECTED, STAGES
from peakless.oracles.validation.question import Question
from peakless.oracles.validation.results import Failure, Stage, Timing, Validation
from peakless.oracles.validation.testing import APART, MEMBER, UNANSWERED, UNCHECKED, UNSURE, Tester

__all__ = ["Failure", "Stage", "Validation", "assert_valid", "validate"]

Place = str | os.PathLike[str]


@plain_numbers
def validate(
    target: Callable[..., Any] | str | None = None,
    task: str = "center",
    *,
    command: Place | Sequence[Place] | None = None,
    within: Names | None = None,
    unweighted: bool = False,
    max_weight: int | None = None,
    min_vertices: int = 1,
    max_vertices: int | None = None,
    p: int | None = None,
    budget: str = "quick",
    time_limit: float | None = None,
    timeout: float | None = None,
    seed: int = 0,
    save: Place | None = "counterexamples",
    replay: Place | Iterable[Place] = (),
    junit: Place | None = None,
    fresh: bool = False,
    progress: Progress = quiet,
    persistent: bool = False,
    checker: Callable[..., Any] | str | None = None,
    strict: bool = False,
    lengths: str | None = None,
    min_length: float = 0,
    max_length: int | None = None,
    cases: int | None = None,
    not_classes: Names = (),
    where: Where | None = None,
    disconnected: str | None = None,
    arg: Keywords = (),
) -> Validation:
    """Run a function, "MODULE:FUNC", "FILE.py:FUNC" or a `command` on many inputs, and judge its answers.

    The run ends at the first failure, which is shrunk and saved in `save`, where the next run looks first.
    `within`, `not_classes` and `where` choose the inputs as in `census`; but for the task `recognize`,
    `within` is the class to be recognised. `time_limit` is for the run, and
    `timeout` for one call. A run of so many `cases` is the same on any machine, under any load.
    With `replay`, only those fixtures are run. A `strict` run that is cut short
    has the verdict "unknown". A `persistent` command stays alive, and prints a line for each input.
    `checker(g, pi, answer)` judges in place of the task. `lengths` is "integers" or "decimals".
    `disconnected` is "raises" or "infinite". `arg` holds keyword arguments for the function, as a mapping or
    as texts NAME=VALUE.

    The target runs in another process. For a function object on Linux that is a fork of this one, so a
    lambda, a closure or a notebook's function works as it is. Elsewhere, or with `fresh`, it is pickled into
    a new interpreter, which suits code whose threads do not survive a fork.

    >>> validate(lambda graph, weights: 0, save=None).counterexamples[0].got
    'vertex 0, with r = 1'
    """
    began, date = time.monotonic(), time.time()
    report = None if junit is None else Path(junit)
    if report:
        invalidate(report, "the run did not finish")
    try:
        judge = None if checker is None else Target.of_function(checker, CHECKER, fresh)
        domain = (unweighted, max_weight, min_vertices, max_vertices, p, lengths, min_length, max_length)
        chosen = Filter.of(within, not_classes, where)
        question = Question.of(task, chosen, *domain, judge.name if judge else None, disconnected)
        depth, calling = depth_of(budget), Calling(keywords_of(arg), timeout)
        require_count(cases, time_limit)
        for name, seconds in (("--time-limit", time_limit), ("--timeout", timeout)):
            if seconds is not None and not (isinstance(seconds, int | float) and 0 < seconds < math.inf):
                raise InputError(f"{name} must be a positive number of seconds, not {quoted(seconds)}")
        seeded(seed)
        if (target is None) == (command is None):
            raise InputError("give one target: MODULE:FUNC, FILE.py:FUNC or --exec CMD")
        if persistent and command is None:
            raise InputError("--persistent is for a program, named by --exec; a function stays loaded anyway")
        code = (
            Target.of_function(target, question.parameters, fresh)
            if command is None
            else Target.of_program(command, persistent)
        )
        code = with_keywords(code, calling.keywords)
        question = question.for_programs() if code.is_program else question
        only = [replay] if isinstance(replay, str | os.PathLike) else list(replay)
        own = _fixtures(only) if only else _saved(save)
        with Examiner(code, question, timeout, judge) as examiner:
            tester = Tester(examiner, depth, seed, time_limit, cases, progress)
            tally, unfit = tester.tally, tester.replay(own)
            if not tally.failure and not only:
                tester.explore(strict)
            if not tally.cases and tally.left_out[UNCHECKED]:
                raise InputError(
                    f"the checker {question.checker} gives no verdict in time, so nothing was tested"
                )
            if not tally.cases and only:
                raise InputError("no fixture to replay lies in the stated domain, so nothing was tested")
            if not tally.cases:
                raise InputError("no input lies in the stated domain, so nothing was tested")
            failures = (_failure(tester, calling, save, not only, progress),) if tally.failure else ()
        gaps = {} if failures else tester.gaps()
        unreplayed = [f"{unfit:,} of {len(own):,} saved fixtures"] * bool(unfit and only and not failures)
        if disconnected and not (failures or only or tally.tags[APART]):
            gaps[DISCONNECTED] = f"all {DISCONNECTED}"
        left_out = (*unreplayed, *gaps.values())
        lost = [tally.least_left_out[why].graph.n for why in (UNANSWERED, UNCHECKED) if tally.left_out[why]]
        is_open = left_out and (strict or (lost and (cases or min(lost) <= SHIPPED_VERTICES)))
        result = Validation(
            verdict="failed" if failures else "unknown" if is_open else "passed",
            cases=tally.cases,
            counterexamples=failures,
            target=code.name,
            task=task,
            within=str(chosen) or None,
            seed=seed,
            budget=budget,
            every_graph_to=tally.every_to(min_vertices),
            stages=tuple(
                Stage(name, cut_short=name in gaps, **asdict(tally.sources[name]))
                for name in STAGES
                if name in tally.sources
            ),
            notes=() if failures else tuple(_notes(tester, unfit, bool(only))),
            seconds=time.monotonic() - began,
            left_out=left_out,
            checker=question.checker,
            lengths=lengths,
            digest=tally.digest,
            disconnected=disconnected,
            greatest_distance=tester.extremes.distance,
            least_length=tester.extremes.length,
            timing=Timing(date, dict(tester.seconds)),
        )
    except InputError as error:
        if report:
            write_atomically(report, junit_error(str(error)))
        raise
    if report:
        write_atomically(report, result.junit())
    return result


def assert_valid(
    target: Callable[..., Any] | str | None = None, task: str = "center", **options: Any
) -> Validation:
    """`validate` for a test: it takes the same arguments, and raises AssertionError with the report.

    Give it `cases=`, so that a busy machine runs the same inputs as an idle one.
    """
    __tracebackhide__ = True
    result = validate(target, task, **options)
    if not result:
        raise AssertionError(str(result))
    return result


def _saved(save: Place | None) -> list[Fixture]:
    if save is not None and os.path.exists(save) and not os.path.isdir(save):
        raise InputError(f"cannot save in {save}: it is not a folder")
    if save is None or not os.path.isdir(save):
        return []
    return _fixtures(counterexamples.fixture_paths(save, subfolders=False))


def _fixtures(places: Iterable[Place]) -> list[Fixture]:
    """The fixtures in these files and folders, smallest first. A broken one is refused before any work."""
    fixtures = []
    for path in (path for place in places for path in _paths(place)):
        fixtures.append(fixture := counterexamples.load(path))
        try:
            if fixture.claim.startswith("validate:"):
                stored(fixture)
        except InputError as error:
            raise InputError(f"{path}: broken fixture: {error}") from None
    return sorted(fixtures, key=lambda fixture: fixture.graph.n)


def _paths(place: Place) -> list[Path]:
    if not (paths := counterexamples.fixture_paths(place)):
        raise InputError(f"the folder {place} holds no fixture")
    return paths


def _notes(tester: Tester, unfit: int, replayed: bool) -> Iterator[str]:
    question, domain, tally = tester.question, tester.question.domain, tester.tally
    if (every_to := tally.every_to(domain.min_vertices)) > 1:
        low = f"{domain.min_vertices} to " if domain.min_vertices > 1 else "at most "
        passing = " that passes the filter" * bool(domain.condition)
        yield f"Every {domain.within or 'connected'} graph with {low}{every_to} vertices{passing} was run."
    if case := tally.least_left_out.get(UNSCREENED):
        yield (
            f"{tally.left_out[UNSCREENED]:,} inputs, from {case.graph.n:,} vertices on, were left out as "
            f"{UNSCREENED}."
        )
    yield str(tester.extremes)
    if domain.near and not question.checker:
        members, connected = tally.tags[MEMBER], tally.cases - tally.tags[APART]
        yield f"{members:,} inputs were {domain.near}, and {connected - members:,} were not."
    if unsure := tally.tags[UNSURE]:
        yield f"On {unsure:,} cases the code agreed with `fast`, and `reference` checked only a part."
    if question.has_decimals:
        yield "Values were allowed a relative error of 1e-9."
    if tester.slow:
        code = "code or its checker" if question.checker else "code"
        yield f"The {code} is slow from {min(tester.slow)[0]:,} vertices on, so larger inputs were left out."
    if case := tally.least_left_out.get(UNANSWERED):
        yield (
            f"No answer came in time on {_named(case)}. Smaller inputs of that kind "
            "took long and ended, so it counts as slowness; with --timeout it would be a failure."
        )
    if case := tally.least_left_out.get(UNCHECKED):
        yield f"The checker gave no verdict in time on {_named(case)}."
    if unfit:
        yield f"Left out as outside the domain: {unfit:,} saved fixture{'s' * (unfit > 1)}."
    if tester.run.clock.is_real and not replayed:
        yield DEPENDS_ON_THE_CLOCK
    elif unreached := tester.unreached():
        yield f"More cases would go on to {'; '.join(unreached.values())}."


def _named(case: Case) -> str:
    return f"the graph {case.graph6}" if case.graph.n <= 32 else f"{case.graph.n:,} vertices"


def _failure(
    tester: Tester, calling: Calling, save: Place | None, shrunk: bool, progress: Progress
) -> Failure:
    question, examiner, target = tester.question, tester.examiner, tester.examiner.target
    seconds = reduction.SECONDS[tester.budget] * shrunk
    finding, recurs = Confirmation(examiner, tester.tally.failure, tester.run.clock, seconds, progress).run()
    case, fault, fixture = finding.case, finding.fault, reporting.as_fixture(question, finding, calling)
    advice = hints.tested(examiner, finding) if recurs else {}
    path, why = saved(fixture, save)
    lines = [
        *reporting.explained(question, finding, recurs),
        *advice.values(),
        f"digest    {tester.tally.digest}",
    ]
    lines += [f"Saved as {path}, which the next run tries first."] * bool(path)
    lines += [f"It was not saved: {why}"] * bool(why)
    has_names = target.arguments and (not examiner.checker or examiner.checker.arguments)
    if path and has_names and (options := calling.options()) is not None:
        lines.append(f"To run it alone: {command(target.arguments, question.options + options, path, save)}")
    return Failure(
        kind=fault.kind,
        stage=tester.run.current.name,
        vertices=case.graph.n,
        edges=tuple((u, v) for u, v in case.edges.tolist()),
        weights=case.weights,
        start=case.start,
        expected=finding.expected.words,
        got=fault.got,
        needs_large_weights="weights" in advice,
        reproducible=recurs and not case.is_sequence,
        path=path,
        printed=fault.printed,
        explanation="\n".join(lines),
        fixture=fixture,
        lengths=case.given_lengths(question.has_decimals),
        nodes=case.nodes,
        calls=len(case.earlier) + case.repeats,
    )
