"""A user's checker as the judge. It runs in a process of its own, like the target."""

from typing import Any

from peakless.errors import InputError
from peakless.oracles.engine.case import Case
from peakless.oracles.validation import truth
from peakless.oracles.validation.answers import for_checker, listed, shown
from peakless.oracles.validation.calling.programs import Message
from peakless.oracles.validation.calling.targets import Process, Target
from peakless.oracles.validation.judging import Fault, misconduct

PATIENCE = 10.0
"""Seconds after which a checker is taken to be too slow for an input."""
_MOST_SHOWN = 300


class SlowChecker(truth.Unjudged):
    """The checker gave no verdict in its time."""


class Checker:
    def __init__(self, target: Target) -> None:
        self._target, self._process = target, Process(target)
        self.seconds = 0.0
        """The time of the last check."""

    def stop(self) -> None:
        self._process.stop()

    def judge(self, case: Case, request: Message, reply: Message, decimals: bool) -> Fault | None:
        """The fault in a reply. It may raise `SlowChecker`.

        With `decimals`, an answer that is rejected is heard again, on distances with a tolerance.
        """
        self.seconds = 0.0
        if fault := misconduct(reply):
            return fault
        answer = for_checker(reply["text"]) if "text" in reply else reply["value"]
        request = {**request, "answer": answer, "nested": True}
        verdict = self._ask(request)
        accepted, *expected = _parts(verdict)
        if accepted is True:
            return None
        if accepted is False or verdict.get("assertion"):
            again = ({**request, "approximate": True, "keeps_order": keeps} for keeps in (False, True))
            if decimals and any(_parts(self._ask(hearing))[0] is True for hearing in again):
                return None
            why = f", which fails with {verdict['exception']}" if "exception" in verdict else ""
            words = _in_words(expected[0]) if expected else ""
            return Fault("wrong", f"{shown(answer)}{why}", shown(answer), reply["printed"], words)
        problem = misconduct(verdict)
        what = (
            f"failed with {problem.got}"
            if problem
            else f"gave {shown(verdict['value'])}, not True or False, nor a pair (verdict, expected)"
        )
        edges = listed([f"{u}-{v}" for u, v in case.edges.tolist()]) or "none"
        raise InputError(
            f"the checker {self._target.name} {what}, on the answer {shown(answer)} for {case.graph.n} "
            f"vertices with the edges {edges}\n{problem.printed if problem else ''}".rstrip()
        )

    def _ask(self, request: Message) -> Message:
        if not self._process.alive:
            self._process = Process(self._target)
        verdict = self._process.ask(request, PATIENCE)
        self.seconds += self._process.seconds
        if "timeout" in verdict:
            raise SlowChecker
        return verdict


def _parts(verdict: Message) -> list[Any]:
    """What the checker returned: its verdict, and what it expected if it gave a pair."""
    match verdict.get("value"):
        case {"tuple": [accepted, expected]}:
            return [accepted, expected]
        case value:
            return [value]


def _in_words(expected: Any) -> str:
    return " ".join(expected.split())[:_MOST_SHOWN] if isinstance(expected, str) else shown(expected)
