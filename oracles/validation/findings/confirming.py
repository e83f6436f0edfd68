"""Seeing whether a finding stands on its own, or needs earlier calls, while the engine makes it small."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from peakless.errors import InputError, Progress
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.clock import Clock
from peakless.oracles.engine.reduction.reducing import Reduction
from peakless.oracles.engine.source import Source
from peakless.oracles.engine.sources import small
from peakless.oracles.validation import truth
from peakless.oracles.validation.examiner import Examiner, Finding
from peakless.oracles.validation.findings import sequences
from peakless.oracles.validation.findings.describing import in_order
from peakless.oracles.validation.judging import expectation

_SEQUENCE_SECONDS = 20.0
"""The least time that the search for a short sequence gets."""
_SHRUNK_CALLS = 3
"""In a sequence of more earlier calls than this, the inputs are left as they are."""


class Confirmation:
    """Every finding that it keeps was seen, and is of the same kind as the first."""

    def __init__(
        self, examiner: Examiner, first: Finding, clock: Clock, seconds: float, progress: Progress
    ) -> None:
        self.examiner, self.question, self.first = examiner, examiner.question, first
        self.found = [first]
        self._clock, self._seconds, self._progress, self._tries = clock, seconds, progress, 0
        self._slot: int | None = None
        """The earlier call that is being shrunk, if it is not the last call."""
        self._anew = False

    def run(self) -> tuple[Finding, bool]:
        """The smallest finding, and whether it recurs in a new process, alone or in a sequence."""
        try:
            finding = self._alone() if self._try(self.first.case, anew=True) else None
            finding = finding or self._in_sequence()
        except (InputError, truth.Unjudged):  # The target no longer loads, but what was seen still stands.
            finding = None
        return self._proven(finding or self.first), finding is not None

    @property
    def _best(self) -> Case:
        case = self.found[-1].case
        return case if self._slot is None else case.earlier[self._slot]

    def _alone(self) -> Finding | None:
        self._reduction().run()
        any(map(self._try, in_order(self._best) if self._seconds else ()))
        certain = [finding for finding in self.found if self._is_certain(finding)] or self.found
        if finding := self._confirmed(certain[-1].case):
            return finding
        # The state that earlier tries left may have led astray, or a hasty time-out.
        for earlier in dict.fromkeys((certain[len(certain) // 2].case, self.first.case)):
            if finding := self._confirmed(earlier):
                self.found, self._anew = [finding], True
                self._reduction(0.3 * (finding.fault.kind != "timeout")).greedy()
                return self._confirmed(self._best) or finding
        return None

    def _confirmed(self, case: Case) -> Finding | None:
        """The failure in a new process with all its time; repeated, if it comes by chance."""
        finding = self.examiner.examine(case, anew=True)
        if self.first.fault.kind == "timeout" or case.is_sequence:
            return finding
        if finding and all(
            self.examiner.examine(case, anew=i == 0) for i in range(8 if case.size < 500 else 1)
        ):
            return finding
        return sequences.repeated(self.examiner, case) or finding

    def _in_sequence(self) -> Finding | None:
        if self.first.case.is_sequence:
            return None
        is_late = self._alarm(max(_SEQUENCE_SECONDS, self._seconds / 2))
        finding = sequences.shortest(self.examiner, self.first, is_late)
        if finding is None:
            return None
        self.found = [finding]
        if finding.case.earlier and self._seconds and (other := self._small_sequence(finding.case)):
            self.found.append(other)
        calls = len(self._best.earlier)
        for self._slot in [None, *range(calls)] if calls <= _SHRUNK_CALLS else ():
            self._reduction(0.4 / (calls + 1)).greedy()
        self._slot = None
        return self.examiner.examine(self._best) or self.examiner.examine(finding.case)

    def _small_sequence(self, known: Case) -> Finding | None:
        """Calls that must agree, as in size, shrink only together. So start again from small inputs."""
        domain, is_late = self.question.domain, self._alarm(0.2 * self._seconds)
        cases = small.smallest_graphs(Source(replace(domain, max_vertices=known.graph.n - 1)))
        for number, case in enumerate(islice(cases, 600)):
            if is_late():
                break
            if isinstance(case, Case) and (
                finding := self.examiner.examine(case, anew=number == 0, hasty=True)
            ):
                other = sequences.shortest(self.examiner, finding, is_late)
                is_alike = other and other.fault.kind == self.first.fault.kind
                return other if other and is_alike and _extent(other.case) < _extent(known) else None
        return None

    def _alarm(self, seconds: float) -> Callable[[], bool]:
        """It says whether the time is up. On a counting clock, each look costs the start of a process."""
        deadline = self._clock.now() + seconds

        def is_late() -> bool:
            self._clock.charge(self._best.graph, 10)
            return self._clock.now() > deadline

        return is_late

    def _reduction(self, share: float = 1) -> Reduction:
        return Reduction(self.question.domain, self._best, self._try, self._clock, share * self._seconds)

    def _is_certain(self, finding: Finding) -> bool:
        """Whether the judgement and the class of this input rest on more than the word of `fast`."""
        name, case = self.question.domain.within, finding.case
        if name and case.graph.n <= truth.DEFINITION_VERTICES and truth.obstacle(case, name)[0]:
            truth.fault(f"an input is not {name}", case.graph)
        chosen = self.question.domain.condition
        is_plain = case.graph.n <= truth.DEFINITION_VERTICES and case.is_connected
        if is_plain and (why := chosen.exclusion_by_definition(Case(case.graph).g)):
            truth.fault(f"an input passed the filter, but by reference {why}", case.graph)
        return finding.expected.sure or not self.question.task.recognises

    def _proven(self, finding: Finding) -> Finding:
        """The finding, after `reference` has taken all the time that it needs for the right answer."""
        if finding.expected.sure:
            return finding
        with suppress(truth.Unjudged):
            proven = expectation(self.question, finding.case, thorough=True)
            if proven.answer != finding.expected.answer:
                truth.fault("fast and reference disagree", finding.case.graph)
            return replace(finding, expected=replace(finding.expected, sure=proven.sure))
        return finding

    def _try(self, case: Case, anew: bool = False) -> bool:
        """Whether the case fails in the place of the one that is being shrunk."""
        self._tries += 1
        self._progress("shrinking", self._tries, None)
        known = self.found[-1].case
        if self._slot is None:
            case = replace(case, earlier=known.earlier, repeats=known.repeats)
        else:
            earlier = list(known.earlier)
            earlier[self._slot] = case
            case = replace(known, earlier=tuple(earlier))
        hasty = not anew or self.first.fault.kind == "timeout"
        try:
            finding = self.examiner.examine(case, anew=anew or self._anew, hasty=hasty)
        except truth.Unjudged:
            return False
        if finding is None or finding.fault.kind != self.first.fault.kind or finding.case is not case:
            return False
        self.found.append(finding)
        return True


def _extent(case: Case) -> tuple[int, int]:
    return len(case.earlier) + case.repeats, sum(call.size for call in (*case.earlier, case))
