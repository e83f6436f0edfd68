"""The judge of a validation: it puts each case to the target, and tells slow code from wrong code."""

import contextlib
from collections import defaultdict
from collections.abc import Iterable

from peakless.counterexamples import Fixture
from peakless.errors import Progress
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.clock import clock_for
from peakless.oracles.engine.domain import BUDGETS
from peakless.oracles.engine.explorer import MOST_EXPLORED
from peakless.oracles.engine.run import Limit, Run
from peakless.oracles.engine.source import Source
from peakless.oracles.engine.sources import small
from peakless.oracles.engine.tally import TOO_SLOW, Reading
from peakless.oracles.inputs.catalogue import SHIPPED_VERTICES
from peakless.oracles.validation.checking import SlowChecker
from peakless.oracles.validation.examiner import Examiner, Finding
from peakless.oracles.validation.extremes import Extremes
from peakless.oracles.validation.fixtures import fitted
from peakless.oracles.validation.plan import SAVED, SHIPPED, Schedule
from peakless.oracles.validation.slowness import slow_input
from peakless.oracles.validation.truth import Unjudged

SECONDS = {"quick": 60.0, "deep": 900.0}
"""The time after which each budget stops handing out cases."""
SLOW = {"quick": 2.0, "deep": 10.0}
"""Once a call on a small graph takes this many seconds, no larger input is tried: right code may be slow."""

MEMBER, UNSURE, APART = "member", "unsure", "apart"
"""A case's tags: it is in the class to be recognised; `reference` checked only a part; it is disconnected."""
UNANSWERED, UNCHECKED, UNJUDGED = "unanswered", "unchecked", "unjudged"
"""Why a case is left out: the target, the checker or the right answer took too long."""

_LEAST_CASES = 3
_MOST_SHARE, _MOST_SECONDS = 0.25, 100
"""What one large input may be foreseen to take."""


class Tester:
    """One validation, for `time_limit` seconds or so many `cases`. Its failure is a `Finding`."""

    def __init__(
        self, examiner: Examiner, depth: int, seed: int, time_limit: float | None, cases: int | None,
        progress: Progress,
    ) -> None:  # fmt: skip
        self.examiner, self.question, self.budget = examiner, examiner.question, BUDGETS[depth]
        self._seed, self._is_timed, self._progress = seed, time_limit is not None, progress
        self._seconds = time_limit or SECONDS[self.budget]
        limit = Limit(self._seconds) if cases is None else Limit(cases=cases)
        self.run = Run(self.question.domain, self._judge, clock_for(cases), limit, seed, depth)
        self.tally = self.run.tally
        self._schedule: Schedule | None = None
        self.slow = list[tuple[int, int]]()
        """The vertices and edges of the small inputs that the target or the checker was slow on."""
        self.extremes, self.seconds = Extremes(), defaultdict[str, float](float)
        """For the report only: how far the numbers went, and the time that the target took in each stage."""
        self._lost = set[str]()

    def replay(self, fixtures: Iterable[Fixture]) -> int:
        """Run all the user's fixtures, however long it takes, and count those that could not be run."""
        source, unfit = Source(self.question.domain, clock=self.run.clock, name=SAVED), 0
        for fixture in fixtures:
            before, self.run.current = self.tally.cases, source
            for case in small.given(source, filter(None, [fitted(source, fixture)])):
                with contextlib.suppress(Unjudged):
                    # It was saved as the first call of a process, and may fail only as that.
                    finding = self.examiner.examine(case, anew=fixture.origin == "validate")
                    self.run.record(SAVED, case, self._reading(case, finding))
                    if finding:
                        return unfit
            unfit += self.tally.cases == before
        return unfit

    def explore(self, strict: bool) -> None:
        """Under the real clock a strict run keeps to the plan, so that all whole runs are the same run.

        So does a run without a limit whose domain lies inside the catalogue of small graphs.
        """
        is_real, timeout = self.run.clock.is_real, self.examiner.timeout
        is_small = not self._is_timed and self.question.domain.max_vertices <= SHIPPED_VERTICES
        most = min(_MOST_SHARE * self._seconds, _MOST_SECONDS, timeout / 3 if timeout and is_real else 1e9)
        self._schedule = Schedule(self.run, self._seed, most, more=not is_real or not (strict or is_small))
        self.run.finish(least=_LEAST_CASES)

    def gaps(self) -> dict[str, str]:
        """For each stage, what the run meant to try and did not. With a count, that is just the count."""
        planned = self.unreached() if self.run.clock.is_real else {}
        return {stage: f"some {stage}" for stage in sorted(self._lost)} | planned

    def unreached(self) -> dict[str, str]:
        return self._schedule.gaps() if self._schedule else {}

    def _judge(self, case: Case) -> Reading:
        n, m, stage, clock = case.graph.n, case.graph.m, self.run.current.name, self.run.clock
        if any(n > slow_n and 2 * (n + m) > slow_n + slow_m for slow_n, slow_m in self.slow):
            return Reading(left_out=TOO_SLOW)
        began, is_first = clock.now(), not self.examiner.answered
        try:
            finding = self.examiner.examine(case)
            if finding and self._is_only_slow(finding):
                self._lost.add(stage)
                return Reading(left_out=UNANSWERED)
            if is_first or (stage == SHIPPED and self.examiner.work > 0.25):
                clock.excuse(clock.now() - began)  # The target may be compiling itself.
            if not finding and clock.is_real and not case.resized:  # A series stops growing by itself.
                finding = self._note_if_slow(case)
        except SlowChecker:
            self._lost.add(stage)
            if n <= MOST_EXPLORED and not any(slow_n < n for slow_n, _ in self.slow):
                self.slow.append((n - 1, m))
            return Reading(left_out=UNCHECKED)
        except Unjudged:
            return Reading(left_out=UNJUDGED)
        return self._reading(case, finding)

    def _reading(self, case: Case, finding: Finding | None) -> Reading:
        expected = self.examiner.expected
        self.seconds[self.run.current.name] += self.examiner.seconds
        if not finding:
            self.extremes.widen(case)
        self._progress("cases", self.tally.cases + 1, None)
        tags = [MEMBER] * (expected.answer is True) + [UNSURE] * (not expected.sure)
        tags += [APART] * (not case.is_connected)
        return Reading(failure=finding, tags=frozenset(tags))

    def _note_if_slow(self, case: Case) -> Finding | None:
        """A slow call is repeated first, since it may have been compiling, or the machine busy."""
        if self.examiner.work <= SLOW[self.budget] or any(
            n <= case.graph.n and m <= case.graph.m for n, m in self.slow
        ):
            return None
        finding = self.examiner.examine(case)
        if self.examiner.work > SLOW[self.budget] / 2:
            self.slow.append((case.graph.n, case.graph.m))
        return finding

    def _is_only_slow(self, finding: Finding) -> bool:
        """Whether a time-out under the default limit comes of slowness. Larger inputs are then left out."""
        if finding.fault.kind != "timeout" or self.examiner.timeout:
            return False
        slow = slow_input(self.examiner, finding.case, self.examiner.seconds)
        if slow and slow.graph.n <= MOST_EXPLORED:  # Above that, only its own shape stops growing.
            self.slow.append((slow.graph.n, slow.graph.m))
        return bool(slow)
