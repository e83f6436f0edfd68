"""The only place that talks to Z3.

Z3 works in a second thread while the caller waits. Left to itself it would catch Ctrl-C and turn it into an
answer, or lose it; this way Ctrl-C is a KeyboardInterrupt, and the deadline also covers reading the query.
"""

import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

import z3

from peakless.oracles.running.deadline import Deadline
from peakless.oracles.solver.terms import Script, Term

Verdict = Literal["found", "none", "unknown"]

_POLL = 0.2
_REUSES = 500
_local = threading.local()


class Disagreement(RuntimeError):
    """Two of Z3, `fast` and `reference` contradict each other, so no verdict can be trusted."""


@dataclass(frozen=True)
class Answer:
    """`values` holds the model of a `found`, with 0 and 1 for Booleans."""

    verdict: Verdict
    values: Mapping[str, Fraction] = field(default_factory=dict)


@dataclass(frozen=True)
class Dimacs:
    """Clauses, which Z3 reads and solves far faster than a script. A variable's term is its number."""

    text: str


class _Engine:
    """One Z3 context with its solver. A name keeps the sort that it was first declared with."""

    def __init__(self, logic: str | None) -> None:
        self.context = z3.Context()
        # A logic's own solver simplifies first, which costs milliseconds and makes long proofs far shorter.
        self.solver = z3.SolverFor(logic, self.context) if logic else z3.SimpleSolver(self.context)
        self.solver.set(ctrl_c=False)
        self.sorts: dict[str, str] = {}
        self.variables: dict[str, Any] = {}
        self.uses = 0

    def forget_assertions(self) -> None:
        self.solver.pop(self.solver.num_scopes())
        self.solver.push()
        self.uses += 1

    def solve(self, script: Script | Dimacs, read: Sequence[Term]) -> Answer:
        if isinstance(script, Dimacs):
            self.solver.from_string(script.text)
        else:
            self.solver.from_string(script.text(self.sorts))
            self.sorts.update(script.sorts)
        result = self.solver.check()
        if result != z3.sat:
            return Answer("none" if result == z3.unsat else "unknown")
        model = self.solver.model()
        return Answer("found", {term.text: self._value(model, term.text) for term in read})

    def _value(self, model: Any, name: str) -> Fraction:
        real = self.sorts.get(name) == "Real"
        if name not in self.variables:
            symbol = int(name) if name.isdecimal() else name
            self.variables[name] = (z3.Real if real else z3.Bool)(symbol, self.context)
        value = model.eval(self.variables[name], model_completion=True)
        return Fraction(value.as_string() if real else value.sexpr() == "true")


class Z3Solver:
    """A solver that keeps what it was told. After an `unknown` or an interrupt it is spent.

    Small queries take turns on one solver, which costs more to make than they do to solve. A `large` one
    gets its own, so that its course does not depend on what ran before.
    """

    def __init__(self, large: bool = False) -> None:
        self._large = large
        self._engine: _Engine | None = None if large else vars(_local).pop("engine", None)
        self._begun = self._spent = False

    def __enter__(self) -> "Z3Solver":
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if self._engine and self._engine.uses < _REUSES and not (self._large or self._spent or failure):
            _local.engine = self._engine
        self._engine, self._spent = None, True

    def ask(
        self,
        script: Script | Dimacs,
        deadline: Deadline,
        read: Sequence[Term] = (),
        *,
        keep: bool = True,
        waiting: Callable[[], None] = lambda: None,
    ) -> Answer:
        """Add a script, for good or for this question only, and solve. `waiting` is called now and then."""
        if self._spent or not deadline.left:
            return Answer("unknown")
        results: list[Answer | Exception] = []
        finished = threading.Event()

        def work() -> None:
            try:
                results.append(self._solve(script, read, keep))
            except Exception as error:
                results.append(error)
            finally:
                finished.set()

        thread = threading.Thread(target=work, daemon=True)
        self._spent = True
        try:
            thread.start()
            while not finished.wait(min(_POLL, deadline.left)) and deadline.left:
                waiting()
        finally:
            if stopped := not finished.is_set():
                self._stop(thread)
        if stopped:
            return Answer("unknown")
        if isinstance(results[0], Exception):
            raise results[0]
        self._spent = results[0].verdict == "unknown"
        return results[0]

    def _stop(self, thread: threading.Thread) -> None:
        while thread.is_alive():  # Z3 forgets an interrupt that comes before it starts to solve.
            if self._engine:
                with suppress(z3.Z3Exception):  # The other thread's error, seen from here.
                    self._engine.context.interrupt()
            thread.join(0.01)

    def _solve(self, script: Script | Dimacs, read: Sequence[Term], keep: bool) -> Answer:
        logic = "QF_FD" if isinstance(script, Dimacs) else "QF_LRA"
        engine = self._engine = self._engine or _Engine(logic if self._large else None)
        if not self._large and not self._begun:
            engine.forget_assertions()
        self._begun = True
        if keep:
            return engine.solve(script, read)
        engine.solver.push()
        answer = engine.solve(script, read)
        engine.solver.pop()
        return answer
