"""How bounding spends its searches. It counts steps, never time or cores, so a run is the same everywhere."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from peakless.fast.base.breadth_first import pass_steps
from peakless.fast.base.words import WORD, word_steps
from peakless.graph.simple import Graph, Ints

_CALL = 30_000  # The Python around a search of the opening.
_LONGEST_ROUND = 200_000_000
_MOST_JOBS = 8
_SMALL_ROUND = 12  # In jobs of the least size.


@dataclass(frozen=True)
class Tuning:
    """Where the searches change gear. Checks lower these, to reach every path on small graphs."""

    opening: int = 16
    """Searches that run one at a time, each chosen from all that is known."""
    job: int = 400_000
    """The fewest steps that are worth handing to a thread: about the Python around a round."""
    renumbering: int = 12
    """Passes over the graph after which it is renumbered."""
    words: bool | None = None
    """Whether searches share a word; None leaves that to the costs."""
    chain: int = 12
    """The searches that bounding must expect to spend on a chain, for it to clear that from its ends."""
    class_algorithm: int = 30
    """The passes that bounding must have ahead of it, for `auto` to turn to a class's algorithm."""


TUNED = Tuning()


class Round(NamedTuple):
    """How many sources a round takes, and whether they share words."""

    sources: int
    words: bool


class Pace:
    """What has been spent, and what the next searches would cost."""

    def __init__(self, graph: Graph, tuning: Tuning) -> None:
        self.graph, self.tuning, self.whole_pass = graph, tuning, pass_steps(graph)
        self.searches = self.spent = 0
        self.diameter = graph.n - 1
        """An upper bound."""
        self._singles = self._single_steps = self._word = 0
        self._history = [(0, graph.n)]

    def saw_depth(self, depth: int) -> None:
        """Note how many levels a search had."""
        self.diameter = min(self.diameter, 2 * depth)
        self._word = max(self._word, word_steps(self.graph, depth))

    def count_singles(self, searches: int, steps: int) -> None:
        """Account for searches that ran on their own."""
        self._singles, self._single_steps = self._singles + searches, self._single_steps + steps
        self.searches, self.spent = self.searches + searches, self.spent + steps + _CALL

    def count_word(self, searches: int) -> None:
        """Account for searches that shared a word."""
        self.searches, self.spent = self.searches + searches, self.spent + self._word + _CALL

    def note_left(self, candidates: int) -> None:
        """Note how many candidates are left, for the forecast."""
        self._history.append((self.searches, candidates))

    def cost(self, sources: int) -> int:
        """The steps that these searches take, in the cheaper way."""
        return min(sources * self._single, -(-sources // WORD) * (self._word + _CALL))

    def forecast(self) -> int:
        """The steps still to come, if candidates go as fast as in the latter half of the run."""
        return self.cost(self._searches_to_come())

    def crowd(self) -> float:
        """How many candidates a chain must carry, for clearing it to be cheaper than going on.

        If a search rules out k now, it will rule out ever fewer, and the rest takes 1 + ln k times as long.
        """
        price, left = self.tuning.chain * (self.whole_pass + _CALL), self._history[-1][1]
        slowing = 1 + math.log(max(1, left / max(1, self._searches_to_come())))
        return price * left / max(1, slowing * self.forecast())

    def is_opening(self, support: int) -> bool:
        """Whether to go on one search at a time, given how many vertices have a weight."""
        if self.searches >= self.tuning.opening:
            return False
        if self.searches < 3 or self.spent < self.tuning.job:
            return True
        return not self.can_afford(support) and not self._has_earned_words()

    def can_afford(self, sources: int) -> bool:
        """Whether it is time to search from all of these, so that the run costs little more than that."""
        return self.spent >= self.cost(sources) // 8 + self.tuning.job

    def is_worth_renumbering(self) -> bool:
        """Whether the searches so far suggest that renumbering will pay."""
        return self.spent >= self.tuning.renumbering * max(self.whole_pass, self.tuning.job)

    def next_round(self, available: int, needs_all: bool) -> Round:
        """A round costs a fraction of what is spent, so that little is lost by not adapting within it.

        Unless it `needs_all`, it is also a fraction of what is to come: one of its sources may rule out
        another. Neither limit applies to a round that is too small to pay for the Python around it.
        """
        words, small = self.tuning.words, _SMALL_ROUND * self.tuning.job
        if words is None:
            is_cheaper = self.cost(available) < available * self._single
            words = is_cheaper and (needs_all or self._has_earned_words())
        unit, cost = (WORD, self._word + _CALL) if words else (1, self._single)
        if needs_all:
            budget = max(self.spent, small)
        else:
            budget = max(min(self.spent, self.forecast()) // 8, min(self.spent // 2, small))
        return Round(2 * unit * max(1, min(budget, _LONGEST_ROUND) // (2 * cost)), words)

    def jobs(self, sources: Ints, words: bool) -> tuple[list[Ints], bool]:
        """The jobs of a round, and whether they are worth threads."""
        if words:
            count, steps = -(-len(sources) // WORD), 4 * self._word  # Less would mostly wait for the GIL.
        else:
            steps = len(sources) * self._single
            pairs = min(steps // (_SMALL_ROUND * self.tuning.job), _MOST_JOBS // 2)
            count = min(len(sources), 2 * max(1, pairs))
        return np.array_split(sources, count), count > 1 and steps >= self.tuning.job

    def _searches_to_come(self) -> int:
        now, left = self._history[-1]
        then, before = next(entry for entry in reversed(self._history) if 2 * entry[0] <= now)
        return min(left, left * (now - then) // max(1, before - left))

    @property
    def _single(self) -> int:
        return self._single_steps // self._singles

    def _has_earned_words(self) -> bool:
        """A round of words cannot adapt for 128 searches. The less that a word saves, the later it comes."""
        saving = WORD * self._single / self._word
        return saving > 1 and self.spent >= 2 * self._word * max(1, 4 / saving)
