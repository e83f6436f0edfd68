"""The inputs that a check, a statement or a user's code speaks of. No source or shrinker leaves them."""

import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from random import Random
from typing import Literal

from peakless.errors import InputError, quoted
from peakless.graph import Graph
from peakless.oracles.engine.case import Case, components
from peakless.oracles.inputs.filters import Filter, is_member

BUDGETS = ("quick", "deep")
"""A *depth* is a position in this, and a pair of settings holds one for each."""

MOST_VERTICES = 200_000
"""The greatest size that may be asked for."""
ANY_SIZE = MOST_VERTICES + 1
INT64_MAX = 2**63 - 1
MOST_PLACES = 100
"""Decimal lengths lie between 10 to this power and its inverse, so that doubles hold their products."""

_LONGEST_PATH = 2**58
"""It leaves room in 63 bits for the sum of two distances, and for 10^18 as infinity."""

Profiles = Literal["none", "zero-one", "sampled", "integers", "any", "real", "functions"]


def depth_of(budget: str) -> int:
    if budget not in BUDGETS:
        raise InputError(f"unknown budget {quoted(budget)}; choose from {', '.join(BUDGETS)}")
    return BUDGETS.index(budget)


@dataclass(frozen=True)
class Family:
    """Graphs that are built for one statement. Given a size, `build` gives all up to that size."""

    description: str
    build: Callable[[int], Iterable[Graph]]
    sizes: tuple[int, int]

    @functools.cache  # noqa: B019  Families are constants.
    def codes(self, depth: int) -> tuple[str, ...]:
        return tuple(dict.fromkeys(graph.graph6() for graph in self.build(self.sizes[depth])))


@dataclass(frozen=True)
class Domain:
    """Connected graphs of the class `within`, with weights as `profiles` says, and perhaps with lengths.

    `sampled` profiles have small integers; `integers` go up to `heaviest`; `any` has fractions and floats
    too. For `real` profiles and for `functions` of the vertices, the judge has Z3 choose the values.
    """

    within: str | None = None
    profiles: Profiles = "none"
    every_to: tuple[int, int] = (7, 8)
    """A run lists every graph to this size."""
    min_vertices: int = 1
    max_vertices: int = ANY_SIZE
    family: Family | None = None
    condition: Filter = field(default_factory=Filter)
    """What a graph of the class must pass besides."""
    max_weight: int | None = None
    lengths: Literal["integers", "decimals", "any"] | None = None
    min_length: int | Fraction = 0
    """From 0 to 1."""
    max_length: int | None = None
    firm_bounds: bool = False
    """The greatest weight and length that are stated hold in full, even where products pass 63 bits."""
    disconnected: bool = False
    """Graphs of several components belong too, if each of those is in the class and meets the condition."""
    near: str | None = None
    """A class that is to be recognised. Inputs lie on both sides of its border."""
    starts: Callable[[Case, Random], list[int]] | None = None
    """If a case has a start vertex: those that are worth trying."""
    orders: tuple[Literal["edges", "nodes"], ...] = ()
    """What the judge can hand over out of order."""

    @property
    def is_family(self) -> bool:
        """Whether it holds its family and no other graph."""
        return self.family is not None and not any(self.every_to)

    @property
    def weighted(self) -> bool:
        return self.profiles not in ("none", "functions")

    @property
    def favored(self) -> str | None:
        """The class whose members are drawn."""
        return self.within or self.near

    @property
    def has_long_integers(self) -> bool:
        return max(self.max_weight or 0, self.max_length or 0) > INT64_MAX

    def takes(self, n: int) -> bool:
        return self.min_vertices <= n <= self.max_vertices

    def heaviest(self, n: int, longest: int = 1) -> int:
        """The largest weight: times a distance it fits in 63 bits, unless the code has longer integers."""
        if self.has_long_integers:
            return self.max_weight or INT64_MAX
        longest = 1 if self.lengths == "decimals" else longest  # Doubles do not overflow.
        if self.firm_bounds and self.max_weight and (self.max_length or longest == 1):
            return self.max_weight
        return max(1, min(INT64_MAX // (n * longest), self.max_weight or INT64_MAX))

    def longest(self, n: int, heaviest: int = 1) -> int:
        """The largest length, in the same way."""
        if self.lengths == "decimals":
            return self.max_length or 10**MOST_PLACES
        if self.has_long_integers:
            return self.max_length or _LONGEST_PATH // n
        if self.firm_bounds and self.max_length and (self.max_weight or heaviest == 1):
            return self.max_length
        return max(1, min(min(_LONGEST_PATH, INT64_MAX // heaviest) // n, self.max_length or INT64_MAX))

    @property
    def shortest(self) -> tuple[int, int]:
        """The least positive length in units, and the decimal places of the unit."""
        if self.lengths != "decimals":
            return 1, 0
        least = self.min_length or Fraction(1, 10**MOST_PLACES)
        places = next(k for k in range(2 * MOST_PLACES) if 10**k % least.denominator == 0)
        return int(least * 10**places), places

    def fits(self, case: Case) -> bool:
        """Whether the size and the numbers of a case lie in the domain."""
        n = case.graph.n
        if not self.takes(n) or (case.lengths is None) != (self.lengths is None):
            return False
        if self.profiles == "zero-one" and not set(case.all_weights) <= {0, 1}:
            return False
        if self.lengths == "any":
            return True
        if case.lengths and (
            min(case.lengths) < self.min_length * case.unit or case.longest > self.longest(n)
        ):
            return False
        return self.profiles != "integers" or max(case.all_weights) <= self.heaviest(n, case.longest)

    def meets(self, graph: Graph, timed: bool = False) -> bool | None:
        """Whether a graph passes the condition; None if that takes too long, by the real clock if `timed`."""
        for part in self._parts(graph) if self.condition else ():
            if not (passes := self.condition.passes(part, timed)):
                return passes
        return True

    def _parts(self, graph: Graph) -> list[Graph]:
        return components(graph) if self.disconnected else [graph]

    def has_in_class(self, graph: Graph) -> bool:
        """By the recogniser in `fast`."""
        return self.within is None or all(is_member(part, self.within) for part in self._parts(graph))


def only(family: Family, profiles: Profiles = "none") -> Domain:
    """The domain that holds a family and nothing else."""
    return Domain(None, profiles, every_to=(0, 0), family=family)
