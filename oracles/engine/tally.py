"""What a judge says of one case, and what a run has covered."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from peakless.oracles.engine.case import Case

Slack = int | Fraction | float

TOO_SLOW, UNSCREENED = "too slow", "too large for the filter"


class Reading(NamedTuple):
    """`met`: the case meets the hypothesis. `slack` is how far it is from failing, if that can be said.

    `failure` is None, or anything that describes how the case fails. The run counts the cases that have each
    of the `tags`. `left_out` is the reason if the case could not be decided.
    """

    met: bool = True
    slack: Slack | None = None
    failure: Any = None
    tags: frozenset[str] = frozenset()
    left_out: str = ""
    sides: tuple[Slack, Slack] | None = None
    """Of the tightest inequality. Equal slacks between other values are other cases."""
    shortfall: Slack | None = None
    """How far the case is from meeting the hypothesis, if it does not and that can be said."""


@dataclass
class Extent:
    """What was run from one source."""

    cases: int = 0
    fewest_vertices: int = 0
    most_vertices: int = 0
    largest_weight: int = 0
    most_edges: int = 0

    def widen(self, cases: int, fewest: int, most: int, weight: int, edges: int) -> None:
        self.cases += cases
        self.fewest_vertices = min(self.fewest_vertices or fewest, fewest)
        self.most_vertices = max(self.most_vertices, most)
        self.largest_weight = max(self.largest_weight, weight)
        self.most_edges = max(self.most_edges, edges)


@dataclass
class Tally:
    """The extremes, from `vertices` to `slack`, are over the cases that met the hypothesis."""

    cases: int = 0
    sources: dict[str, Extent] = field(default_factory=dict)
    met: int = 0
    vertices: int = 0
    diameter: int = 0
    twice_hyperbolicity: int = 0
    slack: Slack | None = None
    tags: Counter[str] = field(default_factory=Counter)
    graphs: Counter[int] = field(default_factory=Counter)
    """How many listed or given graphs were tried, by their size."""
    sifted: int = 0
    """How many graphs of `geng` were looked at for those."""
    is_whole: bool = True
    """Every planned source has reached its end."""
    listed: set[int] = field(default_factory=set)
    """The sizes of which every graph has been handed out."""
    left_out: Counter[str] = field(default_factory=Counter)
    """The cases that were begun and not decided, by the reason."""
    least_left_out: dict[str, Case] = field(default_factory=dict)
    failure: Any = None
    finds: dict[str, Any] = field(default_factory=dict)
    """In a run that goes on after a failure: the weights with which each graph failed, by its code."""
    key_sum: int = 0
    answers: dict[str, Any] = field(default_factory=dict)
    """A sample of what the judge said, for a state folder."""

    @property
    def digest(self) -> str:
        """It names the inputs that were run, whichever worker ran them and in whatever order."""
        return f"{self.key_sum % 2**128:032x}"

    def every_to(self, least: int) -> int:
        """Every graph from `least` vertices to this many was decided; 0 if there is no such size."""
        gaps, n = {case.graph.n for case in self.least_left_out.values()}, least
        while n in self.listed and n not in gaps:
            n += 1
        return n - 1 if n > least else 0

    def count(self, source: str, case: Case, reading: Reading) -> None:
        if reading.failure is not None:
            self.failure = reading.failure
        if reading.left_out:
            self.leave_out(reading.left_out, case)
            return
        n = case.graph.n
        self.cases, self.key_sum = self.cases + 1, self.key_sum + case.key
        extent = self.sources.get(source) or self.sources.setdefault(source, Extent())
        extent.widen(1, n, n, max(case.weights or (1,)), case.graph.m)
        if reading.tags:
            self.tags.update(reading.tags)
        if reading.met:
            self.met, self.vertices = self.met + 1, max(self.vertices, n)
            self._tighten(reading.slack)

    def leave_out(self, reason: str, case: Case, count: int = 1) -> None:
        self.left_out[reason] += count
        if case.graph.n < self.least_left_out.setdefault(reason, case).graph.n:
            self.least_left_out[reason] = case

    def widen(self, diameter: int, twice_hyperbolicity: int) -> None:
        self.diameter = max(self.diameter, diameter)
        self.twice_hyperbolicity = max(self.twice_hyperbolicity, twice_hyperbolicity)

    def _tighten(self, slack: Slack | None) -> None:
        if slack is not None and (self.slack is None or slack < self.slack):
            self.slack = slack

    def absorb(self, other: "Tally") -> None:
        """Add another part of the run. What the parts have listed together is for the caller to say."""
        for name, extent in other.sources.items():
            self.sources.setdefault(name, Extent()).widen(*vars(extent).values())
        for reason, case in other.least_left_out.items():
            self.leave_out(reason, case, other.left_out[reason])
        self.cases, self.key_sum = self.cases + other.cases, self.key_sum + other.key_sum
        self.met, self.vertices = self.met + other.met, max(self.vertices, other.vertices)
        self.tags, self.graphs = self.tags + other.tags, self.graphs + other.graphs
        self.sifted, self.is_whole = self.sifted + other.sifted, self.is_whole and other.is_whole
        self.answers |= other.answers
        self.finds |= other.finds
        self.widen(other.diameter, other.twice_hyperbolicity)
        self._tighten(other.slack)
        self.failure = other.failure if self.failure is None else self.failure


def joined(digests: Iterable[str]) -> str:
    """The digest of several runs together."""
    return Tally(key_sum=sum(int(digest, 16) for digest in digests if digest)).digest
