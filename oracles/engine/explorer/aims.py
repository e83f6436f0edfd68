"""What the traits of a case say of its score, as far as the cases so far show. Each walk gets its aim here.

If no case of radius 3 has had a left side of 2, a walk that is to keep that side does well to keep its radius
above 3. Such a *wall* is far cheaper to ask than the judge. Classes, hypotheses and the values of both sides
all get their walls in this way. And if the right side has risen and fallen with the hyperbolicity, a walk
does well to *pull* that down. Either may be chance, so each walk takes only some.

An array with a *place* for each way that a trait can go has all the rises first, and then all the falls. The
wall of a place is the one that keeps the trait from going the other way.
"""

import math
from collections.abc import Sequence
from random import Random

import numpy as np

from peakless.fast.base.jit import kernel
from peakless.oracles.engine.explorer import Reals, Table
from peakless.oracles.engine.explorer.archive import Level, Score
from peakless.oracles.engine.explorer.traits import FINE, HIGH, MOST_VALUE, PULL, TRAITS, VERTICES

_MET, _LEFT, _RIGHT = range(3)
"""The *merits* of a case: minus its shortfall, its left side, minus its right side, and minus its gap."""
_NONE = -math.inf
_BELOW, _ABOVE = -0.1, 0.999  # Where the walls of a value stand.


class Evidence:
    def __init__(self) -> None:
        self._seen = np.zeros((TRAITS, MOST_VALUE + 1), np.int64)
        self._best = np.full((4, TRAITS, MOST_VALUE + 1), _NONE)
        self._together, self._moved = np.zeros((3, TRAITS)), np.zeros(TRAITS + 3)

    @property
    def cases(self) -> int:
        return self._seen[0].sum()

    def note(self, values: bytes, score: Score | None) -> None:
        """A case without a score lay outside the class or the hypothesis."""
        sides = (score.left, -score.right) if score and not score.shortfall else (_NONE, _NONE)
        merits = (-score.shortfall, *sides, -score.gap) if score else (_NONE,) * 4
        _note(np.frombuffer(values, np.uint8), np.array(merits, float), self._seen, self._best)

    def compare(self, old: Score, new: Score, by_gap: bool) -> None:
        """A step of a walk. One that trades a side for the other tells nothing; nor do sides, `by_gap`."""
        sides = new.left - old.left, old.right - new.right
        left, right = (old.gap - new.gap, 0) if by_gap or old.shortfall else sides
        tells = bool(old.shortfall) == bool(new.shortfall) and left * right >= 0
        gains = np.sign([old.shortfall - new.shortfall, left * tells, right * tells])
        rises = np.sign(np.frombuffer(new.values, np.int8) - np.frombuffer(old.values, np.int8))
        self._moved[:TRAITS] += abs(rises) * (left * right >= 0)
        if gains.any():
            self._together += gains[:, None] * rises
            self._moved[TRAITS:] += abs(gains)

    def agreement(self) -> Reals:
        """For the first three merits, how well each place has gone with a gain, from 0 to about 1."""
        traits, merits = self._moved[:TRAITS] + 20, self._moved[TRAITS:] + 5
        rises = self._together / np.outer(merits**0.25, traits**0.75)
        return np.maximum(np.hstack((rises, -rises)), 0)

    def spread(self) -> Reals:
        """How far the values of each trait lie from their mean, as a rule."""
        shares, values = self._seen / max(1, self.cases), np.arange(MOST_VALUE + 1)
        return (shares * abs(values - (shares @ values)[:, None])).sum(axis=1) + 0.5

    def walls(self, least: Sequence[float]) -> tuple[Reals, Reals]:
        """For each place, the wall beyond which no case had one of these merits, and how many lay there."""
        walls, beyond = np.zeros(2 * TRAITS), np.zeros(2 * TRAITS)
        _walls(np.array(least, float), self._seen, self._best, walls, beyond)
        return walls, beyond


class Aim:
    """What one walk asks of the traits, in the `rows` that the annealer reads.

    It is to have no more than a `shortfall`, and to stay at the level `held`. Most walls for that are chance
    and would shut out what is sought, so a weak one is put up only when the judge refuses a case beyond it.
    """

    def __init__(
        self, evidence: Evidence, shortfall: float, held: Level | None, tells: Sequence[bool], rng: Random
    ) -> None:
        least = [-shortfall, _NONE, _NONE, 1e-9 if held and held.misses and held.left else _NONE]
        if held and not held.misses:
            least[_LEFT], least[_RIGHT] = held.left if tells[0] else _NONE, -held.right if tells[1] else _NONE
        self._walls, self._beyond = evidence.walls(least)
        self._beyond *= [rng.random() < 0.85 * count / (count + 20) for count in self._beyond.tolist()]
        self._evidence, self._agreement, self._misses = evidence, evidence.agreement(), shortfall > 0
        self._rng = rng
        self.rows, self.is_pulled, self._own_walls = np.zeros((4, TRAITS)), False, rng.randrange(4)
        self.rows[HIGH] = math.inf

    def pull(self) -> None:
        """Pull some traits that go with one merit; or the size down; or any, most often against its wall."""
        rng, kind, strengths = self._rng, self._rng.random(), np.zeros(2 * TRAITS)
        # What gains on one side and loses as often on the other is of little use.
        loss = np.roll(self._agreement[[_MET, _RIGHT, _LEFT]], TRAITS, axis=1).clip(0, 1)
        useful = self._agreement * (1 - 0.8 * loss)
        merits = _drawn(useful.max(axis=1) * (self._misses, 1, not self._misses), 1, rng)
        if kind < 0.05:
            strengths[TRAITS + VERTICES] = 1
        elif kind < 0.14 or not merits:
            strengths[_drawn(1.0 + 20 * np.roll(self._beyond > 0, TRAITS), rng.choice((1, 2)), rng)] = 1
        else:
            own, spread = useful[merits[0]], self._evidence.spread()
            for place in _drawn(own**3, rng.choice((1, 1, 2, 4, 8, 12)), rng):
                strengths[place] = own[place] * rng.uniform(0.3, 1) / spread[place % TRAITS]
        self.rows[PULL] = (strengths[TRAITS:] - strengths[:TRAITS]) / strengths.max()
        self.rows[FINE], self.is_pulled = self.rows[PULL] * (rng.random() < 0.85), True

    def close(self, share: float) -> None:
        """Put up the walls with more than this share of the cases beyond, and those that keep a count 0."""
        is_strong = (self._beyond > share * self._evidence.cases) | (self._beyond > 0) & (
            self._walls == _ABOVE
        )
        is_strong &= np.append(self.rows[PULL] <= 0, self.rows[PULL] >= 0)
        self.rows[:PULL] = np.where(is_strong, self._walls, self.rows[:PULL].ravel()).reshape(2, -1)

    def refuse(self, kept: bytes, refused: bytes) -> None:
        """Put up a wall between the values of two cases: a known one, or else a few times one of its own."""
        old, new, walls = np.frombuffer(kept, np.uint8), np.frombuffer(refused, np.uint8), self._walls
        is_apart = np.append((new < old) & (self.rows[PULL] <= 0), (new > old) & (self.rows[PULL] >= 0))
        odds = self._beyond**2 * is_apart * np.append(new < walls[:TRAITS], new > walls[TRAITS:])
        if self._own_walls and is_apart.any() and not odds.any():
            walls = np.append(old + _BELOW, old + _ABOVE)
            odds = is_apart * (0.1 + self._agreement.max(axis=0)) ** 3
            self._own_walls -= 1
        for place in _drawn(odds, 1, self._rng):
            self.rows.flat[place] = walls[place]


def _drawn(odds: Reals, count: int, rng: Random) -> list[int]:
    """Up to so many different places, by their odds."""
    chosen, left = list[int](), odds.tolist()
    while len(chosen) < count and any(left):
        chosen += rng.choices(range(len(left)), left)
        left[chosen[-1]] = 0
    return chosen


@kernel
def _note(values: Table, merits: Reals, seen: Table, best: Reals) -> None:
    for trait in range(TRAITS):
        seen[trait, values[trait]] += 1
        for k in range(4):
            best[k, trait, values[trait]] = max(best[k, trait, values[trait]], merits[k])


@kernel
def _walls(least: Reals, seen: Table, best: Reals, walls: Reals, beyond: Reals) -> None:
    for place in range(2 * TRAITS):
        side, trait = divmod(place, TRAITS)
        for k in range(4):
            value, count = side * MOST_VALUE, 0
            while 0 <= value <= MOST_VALUE and best[k, trait, value] < least[k]:
                value, count = value + 1 - 2 * side, count + seen[trait, value]
            if 0 <= value <= MOST_VALUE and count > beyond[place]:
                walls[place], beyond[place] = value + (_ABOVE if side else _BELOW), count
