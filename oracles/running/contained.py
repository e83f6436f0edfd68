"""A user's function of a graph, called in a worker, where a hang or an exit is pinned on its graph."""

import functools
import os
import sys
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import redirect_stdout
from typing import Any

from peakless import reference
from peakless.errors import InputError, quoted
from peakless.graph import Graph
from peakless.oracles.running.answers import Answers
from peakless.oracles.running.deadline import NEVER, Deadline
from peakless.oracles.running.loading import Function, UserFunction, described, require_callable
from peakless.oracles.running.processes import FORKS, Lost, attempt, ending, in_processes

PATIENCE = 30.0
"""Seconds that one call may take, in a run without a deadline."""

_BATCH, _BATCH_SECONDS = 1024, 0.05


class NoAnswer(InputError, TimeoutError):
    """A user's function did not return. It is an error, unless the command has a verdict for lack of time."""


class Contained:
    """A function f(g) of a `reference.Metric`, given as such or as FILE.py:FUNC. It prints to standard error.

    `read` turns a result into a JSON value, or raises ValueError with what it should have been. Without
    an answer by `until`, or else within `PATIENCE`, a call raises `NoAnswer`, unless it
    is given its own `seconds`.
    """

    def __init__(
        self, given: str | Function, role: str, read: Callable[[Any], Any], until: Deadline = NEVER
    ) -> None:
        with redirect_stdout(sys.stderr):
            function = UserFunction(given, role)
        self.name = given if isinstance(given, str) else getattr(given, "__name__", quoted(given))
        self.fingerprint, self.answers = function.fingerprint, Answers()
        try:
            require_callable(function.function, ["g"])
        except InputError as error:
            raise InputError(f"cannot use the {role} {self.name}: {error}") from None
        self._title, self._until = f"the {role} {self.name}", until
        self._work = functools.partial(_answer, function, self._title, read)
        self._workers: dict[int, tuple[list[Any], Generator[Any, None, None]]] = {}

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_workers": {}}

    def __call__(self, graph: Graph, seconds: float | None = None) -> Any:
        return next(self.each([graph.graph6()], seconds))

    def each(self, codes: Sequence[str], seconds: float | None = None) -> Iterator[Any]:
        """The value on each graph6 code. An error comes in its turn, after the values before it."""
        done = 0
        while done < len(codes):
            values, error = self._batch(codes[done : done + _BATCH], seconds)
            for value in values:
                self.answers.add(codes[done], value)
                done += 1
                yield value
            if error:
                raise error

    def _batch(self, codes: Sequence[str], seconds: float | None) -> tuple[list[Any], InputError | None]:
        if os.getpid() not in self._workers:  # The worker lives as long as this object, in this process.
            jobs: list[Any] = []
            self._workers[os.getpid()] = jobs, in_processes(self._work, iter(jobs.pop, None), 1, forked=FORKS)
        jobs, results = entry = self._workers.pop(os.getpid())
        seconds = seconds or (PATIENCE if self._until == NEVER else max(self._until.left, 1))
        jobs.append((codes, seconds))
        result = next(results)[1]
        self._workers[os.getpid()] = entry
        if not isinstance(result, Lost):
            return result
        place = result.last or 0
        before, earlier = self._batch(codes[:place], seconds) if place else ([], None)
        if earlier or (len(before) < place and not result.stuck):
            return before, earlier
        if result.stuck:
            return before, NoAnswer(
                f"{self._title} gave no answer on the graph {codes[place]} within {seconds:.3g} s"
            )
        return before, InputError(f"{self._title} broke on the graph {codes[place]}: {ending(result.status)}")


def _answer(
    given: UserFunction, title: str, read: Callable[[Any], Any], job: tuple[Sequence[str], float]
) -> tuple[list[Any], InputError | None]:
    """The values on the first graphs of a batch, and the error that ended them."""
    (codes, seconds), values, end = job, list[Any](), Deadline.after(_BATCH_SECONDS)
    for place, code in enumerate(codes):
        attempt(place, seconds)
        try:
            result = given.function(reference.Metric(Graph.from_graph6(code).adjacency()))
        except BaseException as error:
            what, where = described(error)
            return values, InputError(f"{title} broke on the graph {code}: {what}\n{where}".rstrip())
        try:
            values.append(read(result))
        except ValueError as error:
            return values, InputError(f"{title} returned {quoted(result)} on the graph {code}; {error}")
        if not end.left:
            break
    return values, None
