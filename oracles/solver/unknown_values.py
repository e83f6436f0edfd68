"""Z3 chooses the weights, or the values of a function, on which a formula of `terms` is true."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

import z3

from peakless.errors import InputError
from peakless.numbers.exact import Exact, whole_numbers
from peakless.oracles.running.deadline import Deadline
from peakless.oracles.solver.terms import Script, Term, Truth, every, some
from peakless.oracles.solver.z3_solver import Z3Solver
from peakless.reference import Metric

_WHOLE_TO = 256
"""Where only fractions are known to do, integers are tried to this sum."""


class Unknowns:
    """One non-negative unknown for each vertex, not all 0, and with `radii` their radius function.

    Each question raises TimeoutError if Z3 has no answer by the deadline.
    """

    def __init__(self, solver: Z3Solver, deadline: Deadline, g: Metric, radii: bool) -> None:
        self._solver, self._deadline, script = solver, deadline, Script()
        self.values = {v: script.variable(f"value{v}", "Real") for v in g.vertices}
        self.r = {v: script.variable(f"radius{v}", "Real") for v in g.vertices if radii}
        script.require(every(self._axioms(g)))
        if solver.ask(script, deadline).verdict != "found":
            raise TimeoutError

    def _axioms(self, g: Metric) -> Iterator[Truth]:
        yield from (w >= 0 for w in self.values.values())
        yield some(w > 0 for w in self.values.values())
        for v, r in self.r.items():
            weighted = [w * g.d(x, v) for x, w in self.values.items()]
            yield every(r >= term for term in weighted) & some(r <= term for term in weighted)

    def _solve(self, formula: Truth) -> list[Fraction] | None:
        if not isinstance(formula, Term) and not formula:
            return None
        script, names = Script(), list(self.values.values())
        script.require(every([formula]))
        try:
            answer = self._solver.ask(script, self._deadline, names, keep=False)
        except z3.Z3Exception:
            raise InputError("Z3 cannot read the statement: it uses a number as a truth value") from None
        if answer.verdict == "unknown":
            raise TimeoutError
        return [answer.values[name.text] for name in names] if answer.verdict == "found" else None

    def possible(self, formula: Truth) -> bool:
        """Whether some choice makes the formula true."""
        return self._solve(formula) is not None if isinstance(formula, Term) else bool(formula)

    def example(self, formula: Truth) -> tuple[int | Fraction, ...] | None:
        """A choice that makes the formula true, scaled to integers if it then still does; or None."""
        found = self._solve(formula)
        if found is None:
            return None
        scaled = whole_numbers(found)
        pinned = every(w == value for w, value in zip(self.values.values(), scaled, strict=True))
        return tuple(scaled if self.possible(pinned & formula) else found)

    def least(self, formula: Truth, known: Sequence[Exact]) -> tuple[Exact, ...]:
        """The least choice that makes the formula true, given one that does; at the deadline, the best yet.

        As in a search, least means integers of the smallest sum, and then the most on the earliest vertices.
        """
        best, unknowns = tuple(known), list(self.values.values())
        fixed = [formula, *(Term(f"(is_int {w.text})") for w in unknowns)]

        def improved(condition: Truth) -> bool:
            nonlocal best
            found = self._solve(every([*fixed, condition]))
            best = best if found is None else tuple(map(int, found))
            return found is not None

        def is_whole() -> bool:
            return all(value.denominator == 1 for value in best)

        with suppress(TimeoutError):
            total, too_low = sum(unknowns), 0
            while too_low + 1 < (enough := sum(best) if is_whole() else _WHOLE_TO + 1):
                # Small sums come first, since Z3 settles them soonest.
                if not improved(total <= (tried := min(2 * too_low + 1, (too_low + enough) // 2))):
                    too_low = tried
            fixed.append(total == sum(best))
            for v, w in enumerate(unknowns if is_whole() else ()):
                while sum(best[v + 1 :]) and improved(w >= best[v] + 1):
                    pass
                fixed.append(w == best[v])
        return best
