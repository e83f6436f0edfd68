"""The best cases so far. One is not enough: a bound is often tight on a plain family that leads nowhere.

Cases of one size whose two sides have the same values share a *cell*. So do those that miss the hypothesis.
In a cell, each value of each trait has a *niche*, which holds the case that is nearest to failing. Without a
slack, what is left is a search for novelty, which presses on the extremes of every trait.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from random import Random
from typing import NamedTuple

from peakless.graph import Graph
from peakless.oracles.engine.explorer.traits import SUPPORT, TRAITS, VALUES
from peakless.oracles.engine.tally import Reading, Slack

_MOST_VALUES = 24
"""A side that takes more than n values and so many on graphs of n vertices does not tell cases apart."""
_NEAR, _HUGE = 1e-9, 10**100


class Score(NamedTuple):
    """A reading in finite floats. `gap` is the slack, and `shortfall` is 0 if the hypothesis is met."""

    gap: float
    shortfall: float
    left: float
    right: float
    values: bytes

    @classmethod
    def of(cls, reading: Reading, values: bytes, scalable: bool) -> "Score":
        """If the weights are `scalable`, lighter ones have less slack and are no nearer: the ratio counts."""
        left, right = map(_finite, reading.sides or (0, 0))
        gap = -float(reading.failure is not None) if reading.slack is None else _finite(reading.slack)
        if scalable:
            gap /= max(abs(left), abs(right)) if left * right > 0 else 1 + abs(gap)
        if values[SUPPORT] == 1 and gap >= 0:  # With all weight on one vertex, many bounds read 0 <= 0.
            gap += 1
        return cls(gap, _finite(reading.shortfall or 0), left, right, values)


def _finite(value: Slack) -> float:
    return float(value) if -_HUGE < value < _HUGE else 1e100 if value > 0 else -1e100


class Level(NamedTuple):
    """What a cell has in common. If it misses the hypothesis, `left` says whether the conclusion fails."""

    misses: bool
    left: float
    right: float
    even: bool = False
    """Where the sides tell no cases apart, equal weights have their own cell. Tuned ones would oust them."""

    def beats(self, other: "Level") -> bool:
        return (
            self != other and (self.misses, self.even) == (other.misses, other.even) and self.reaches(other)
        )

    def reaches(self, other: "Level") -> bool:
        return self.left >= other.left and self.right <= other.right


class Visit(NamedTuple):
    """A case with its score. It is `new` if nothing isomorphic was tried before."""

    graph: Graph
    weights: tuple[int, ...] | None
    score: Score
    new: bool


@dataclass(slots=True)
class _Niche:
    visit: Visit
    cost: float
    turns: int = 0
    visits: int = 0


class _Cell:
    def __init__(self, level: Level) -> None:
        self.level, self.niches, self.turns = level, list[_Niche](), 0
        self.by_trait = [dict[int, _Niche]() for _ in range(TRAITS)]


class Archive:
    def __init__(self, rng: Random) -> None:
        self._rng, self._cells = rng, defaultdict[int, dict[Level, _Cell]](dict)
        self._least = dict[tuple[int, bool], float]()
        self._sides = defaultdict[tuple[int, int], set[float]](set)
        self._shortfalls = {0.0}
        self.tells = [True, True]
        """Whether the values of each side tell cases apart."""
        self.gains = 0
        """How often a niche was opened, or got a better case."""

    def level(self, score: Score) -> Level:
        if score.shortfall:
            return Level(True, score.gap < 0, 0)
        left, right = self.tells
        return Level(
            False, score.left * left, score.right * right, not (left and right) and score.values[VALUES] == 1
        )

    def offer(self, visit: Visit) -> None:
        n, score = visit.graph.n, visit.score
        if len(self._shortfalls) <= 2:
            self._shortfalls.add(score.shortfall)
        for side, value in enumerate((score.left, score.right)):
            if self.tells[side] and not score.shortfall:
                (seen := self._sides[side, n]).add(value)
                if len(seen) > n + _MOST_VALUES:
                    self.tells[side] = False
                    self._merge()
        self._place(visit)

    def _merge(self) -> None:
        cells = [cell for cells in self._cells.values() for cell in cells.values()]
        self._cells.clear()
        for visit in {id(niche.visit): niche.visit for cell in cells for niche in cell.niches}.values():
            self._place(visit)

    def _place(self, visit: Visit) -> None:
        """Among equals a late case may replace an early one, so that a plateau is crossed in time."""
        n, level, cost = visit.graph.n, self.level(visit.score), visit.score.shortfall or visit.score.gap
        cell = self._cells[n].get(level) or self._cells[n].setdefault(level, _Cell(level))
        self._least[n, level.misses] = min(cost, self._least.get((n, level.misses), cost))
        replacing = visit.new and self._rng.random() < 0.3
        for niches, value in zip(cell.by_trait, visit.score.values, strict=True):
            if (niche := niches.get(value)) is None:
                cell.niches.append(niche := niches.setdefault(value, _Niche(visit, cost)))
                self.gains += 1
            niche.visits += 1
            if cost < niche.cost - _NEAR:
                niche.visit, niche.cost, niche.turns = visit, cost, 0
                self.gains += 1
            elif replacing and cost <= niche.cost:
                niche.visit = visit

    def rarity(self, visit: Visit) -> float:
        """It is high if few cases of its cell share a trait with this one, which has been offered."""
        if (cell := self._cells[visit.graph.n].get(self.level(visit.score))) is None:
            return 1.0
        niches = filter(None, map(dict.get, cell.by_trait, visit.score.values))
        return sum([niche.visits**-0.5 for niche in niches]) / len(cell.by_trait)

    def merit(self, visit: Visit | None) -> float:
        """How well a case speaks for its source: 0 outside the hypothesis, 1 if new, tight and rare."""
        if visit is None or not visit.new:
            return 0.0
        score = visit.score
        tight = (score.shortfall or score.gap) <= self._least[visit.graph.n, bool(score.shortfall)] + _NEAR
        return 0.3 * tight if score.shortfall else 0.15 + 0.45 * tight + 0.4 * self.rarity(visit)

    def start(self, n: int, by_slack: bool, is_core: bool = False) -> Visit | None:
        """A case of about this size, from a cell and a niche that have had few turns for their merit.

        A *core* is instead among the smallest cases of that cell's level.
        """
        rng = self._rng
        if not (cells := [cell for size in (n - 1, n, n + 1) for cell in self._cells[size].values()]):
            return None
        if rng.random() < 0.96:  # A level that a few vertices less can reach is within reach here too.
            below = {c.level: c for size in range(n - 5, n - 1) for c in self._cells[size].values()}
            levels = {cell.level for cell in cells}
            cells += [cell for level, cell in below.items() if level not in levels]
            front = _unbeaten(cells)
            behind = [cell for cell in cells if cell not in front] if rng.random() < 0.12 else []
            cells = _unbeaten(behind) or front
        slacks = sorted({math.floor(cell.level.right - cell.level.left) for cell in cells})
        lefts = sorted({cell.level.left for cell in cells})

        def due(cell: _Cell) -> float:
            level = cell.level
            missing = 3 - 2 * level.left if len(self._shortfalls) > 2 else 12  # Or they point nowhere.
            rank = missing if level.misses else slacks.index(math.floor(level.right - level.left))
            return (cell.turns + 0.3) * (1 + rank) * (1 + lefts.index(level.left) / 4) / len(cell.niches) ** 2

        cell = min(rng.choices(cells, k=4), key=due)
        cell.turns += 1
        if is_core:
            alike = [cells[cell.level] for _, cells in sorted(self._cells.items()) if cell.level in cells]
            cell = alike[min(rng.choice((0, 0, 1, 1, 2, 3)), len(alike) - 1)]
        entrants = rng.choices(cell.niches, k=rng.choice((2, 4, 12, 30)))
        rivals = sorted(entrants, key=lambda niche: (niche.cost * by_slack, niche.visits + 5 * niche.turns))
        winner = min(rivals[:2], key=lambda niche: niche.turns)
        winner.turns += 1
        return winner.visit


def _unbeaten(cells: list[_Cell]) -> list[_Cell]:
    """Those that no other beats on both sides, and those that miss the hypothesis."""
    front = list[Level]()
    for level in sorted({cell.level for cell in cells}, key=lambda level: (-level.left, level.right)):
        if level.misses or not any(other.beats(level) for other in front):
            front.append(level)
    return [cell for cell in cells if cell.level in front]
