"""Putting cases to a target: its restarts, its time limit, and how fast it has been."""

import math
import os
from collections import defaultdict
from dataclasses import dataclass, replace

from peakless.errors import InputError
from peakless.oracles.engine.case import Case
from peakless.oracles.running.processes import ending
from peakless.oracles.validation.calling.programs import Message
from peakless.oracles.validation.calling.targets import Process, Target
from peakless.oracles.validation.checking import Checker
from peakless.oracles.validation.judging import Fault, expectation, judge
from peakless.oracles.validation.question import Question
from peakless.oracles.validation.tasks import Expectation

PATIENCE = 10.0
"""Seconds that a call may take by default, plus `_SLOWDOWN` times the slowest call of no larger size."""
FIRST_PATIENCE = 30.0
"""The same for the first call of a run, in which the target may compile itself."""

_SLOWDOWN = 20
_MOST_CALLS, _MOST_SIZE = 100_000, 10_000_000
"""The calls of one process are kept, so after these, or their total size, the target is started anew."""


@dataclass(frozen=True)
class Finding:
    """A case on which the target was seen to fail, after `calls` others in the `history` of its process."""

    case: Case
    fault: Fault
    expected: Expectation
    history: list[Case]
    calls: int


class Examiner:
    """Use it in a `with` block, at whose end no process of the target's is left."""

    def __init__(
        self, target: Target, question: Question, timeout: float | None, checker: Target | None = None
    ) -> None:
        self.target, self.question, self.timeout = target, question, timeout
        self.answered = 0
        self.expected = Expectation(None, "")
        self._history: list[Case] = []
        self._reply: Message = {}
        self.seconds = self.work = 0.0
        """The time of the last call; and that with the checker's, less the fixed cost of a call."""
        self._first, self._fastest, self._size = 0.0, math.inf, 0
        self._slowest = defaultdict[int, float](float)
        self.checker, self._checker = checker, checker and Checker(checker)
        try:
            self._process = Process(target)
        except BaseException:
            if self._checker:
                self._checker.stop()
            raise

    def __enter__(self) -> "Examiner":
        return self

    def __exit__(self, *_: object) -> None:
        self._process.stop()
        if self._checker:
            self._checker.stop()

    def of(self, target: Target) -> "Examiner":
        """An examiner like this one for the same code, called in another way."""
        return Examiner(target, self.question, self.timeout, self.checker)

    def slowest(self, case: Case) -> float:
        """The seconds of the slowest call that ended, among those of about this size or less."""
        return max(self._slowest[bits] for bits in range(case.size.bit_length() + 2))

    def examine(
        self, case: Case, *, anew: bool = False, hasty: bool = False, seconds: float | None = None
    ) -> Finding | None:
        """Run one case, in a new process if `anew`. A `hasty` time-out is a guess, and must be confirmed.

        A sequence always gets a new process, and ends at its first failure.
        """
        calls = [
            *case.earlier,
            *[replace(case, earlier=(), repeats=1) if case.is_sequence else case] * case.repeats,
        ]
        is_full = len(self._history) >= _MOST_CALLS or self._size > _MOST_SIZE
        if self._history and (anew or is_full or case.is_sequence):
            self._process.stop()
        for number, call in enumerate(calls):
            if not self._process.alive:  # A program may also have ended rightly, on a disconnected graph.
                self._process, self._history, self._size = Process(self.target), [], 0
            if finding := self._call(call, seconds or self._limit(call, hasty)):
                if number < len(case.earlier):
                    case = replace(call, earlier=case.earlier[:number])
                return replace(finding, case=case)
        return None

    def _call(self, case: Case, seconds: float) -> Finding | None:
        self.expected = expectation(self.question, case)
        request = {**self.question.request(case), "nested": bool(self._checker)}
        warm = bool(self._history)
        self._history.append(case)
        self._size += case.size
        seconds += 0 if warm else 2 * self._first
        reply = self._reply = self._process.ask(request, seconds)
        self.seconds = self._process.seconds
        self._refuse_if_never_started(reply)
        if "timeout" in reply:
            reply["timeout"] = seconds
        else:
            self._fastest, bits = min(self._fastest, self.seconds), case.size.bit_length()
            self._slowest[bits] = max(self._slowest[bits], self.seconds * warm)
            self._first = max(self._first, self.seconds * (not warm))
            self.work = self.seconds - self._fastest
        if fault := self._fault(case, request, self.expected):
            expected = replace(self.expected, words=fault.expected or self.expected.words)
            return Finding(case, fault, expected, self._history, len(self._history) - 1)
        self.answered += 1
        return None

    def would_pass(self, case: Case) -> bool:
        """Whether the last answer, whatever it was given for, is right for this case."""
        return not self._fault(case, self.question.request(case), expectation(self.question, case))

    def _fault(self, case: Case, request: Message, expected: Expectation) -> Fault | None:
        if not self._checker or self.question.must_fail(case):
            return judge(self.question, case, expected.answer, self._reply)
        fault = self._checker.judge(case, request, self._reply, self.question.has_decimals)
        self.work += self._checker.seconds
        return fault

    def _limit(self, case: Case, hasty: bool) -> float:
        slowest, fixed = self.slowest(case), 2 * self._fastest if self.answered else 0
        limit = self.timeout or (PATIENCE + fixed + _SLOWDOWN * slowest if self.answered else FIRST_PATIENCE)
        return min(limit, 0.25 + fixed + 4 * slowest) if hasty else limit

    def _refuse_if_never_started(self, reply: Message) -> None:
        """A shell or an interpreter that cannot find its program has not run the target at all."""
        if "refused" in reply:
            raise InputError(reply["refused"])
        if self.answered or reply.get("status", 0) <= 0:
            return
        words, printed = self.target.name.split(), reply["printed"]
        files = [word.strip("'\"") for word in words[1:] if "." in word or os.sep in word]
        missing = [name for name in files if name in printed and not os.path.exists(name)]
        if reply["status"] in (126, 127) or (missing and "Traceback" not in printed):
            raise InputError(f"cannot run {self.target.name}: {printed or ending(reply['status'])}")
