"""Local search from the cases of the archive: towards the hypothesis, less slack, and traits seldom seen.

A *walk* lets the annealer take steps by the traits alone, and puts the result to the judge. If that is worse,
it goes back and takes fewer steps; if not, more. Many short walks find more than a few long ones.
"""

import math
from typing import NamedTuple

import numpy as np

from peakless.oracles.engine.explorer import HEAD, ORDER, TURN, Reals, Table
from peakless.oracles.engine.explorer.aims import Aim
from peakless.oracles.engine.explorer.annealing import Annealer, symmetric_start
from peakless.oracles.engine.explorer.archive import Level, Score
from peakless.oracles.engine.explorer.moves import MOVES, STEP, TOGGLE
from peakless.oracles.engine.explorer.traits import SUPPORT, VALUES, Measures
from peakless.oracles.engine.explorer.visiting import Trying, Visitor
from peakless.oracles.engine.shapes import symmetric
from peakless.oracles.engine.source import Cases, Pause, Source
from peakless.oracles.engine.turns import Turns

_CASE, _CORE, _LIFT = "case", "core", "lift"
"""Where a walk begins: at a case of its size, at one of the smallest of a level, or at a random lift."""
_NEAR, _FAR = 1e-9, 1000


class _Place(NamedTuple):
    measures: Measures
    state: Table
    score: Score | None
    is_new: bool = False


class _Goal(NamedTuple):
    """What one walk asks of the judge. It stays at the level `held` or a better one, if it has such."""

    by_slack: bool
    held: Level | None
    strictness: float
    """How much the shortfall counts against the slack."""
    patience: int


class Walker:
    """With `rewires`, it changes graphs and not only their weights."""

    def __init__(self, source: Source, visitor: Visitor, rewires: bool) -> None:
        self._source, self._visitor, self._archive, self._rng = source, visitor, visitor.archive, source.rng
        self._rewires, self._merits, self._kinds = rewires, np.full(MOVES, 0.5), Turns[str]()
        for kind, share in {_CASE: 4, _CORE: 3, _LIFT: 2.5}.items() if rewires else [(_CASE, 1)]:
            self._kinds.add(kind, share)
        self._gap = self._shortfall = 0.0  # Typical changes of these.
        self._found, self._tunings, self._tuning_mattered = 0.0, 10, 10

    def walk(self, n: int, largest: int) -> Cases:
        """One walk at about n vertices. Its kind gets more turns if it finds new and tight cases."""
        kind, began, found = self._kinds.next(), self._source.spent, self._found
        yield Pause.WORKING
        yield from self._walk(kind, n, largest)
        self._kinds.charge(kind, self._source.spent - began, min(1, 0.1 + (self._found - found) / 2))

    def _walk(self, kind: str, n: int, largest: int) -> Cases:
        rng, archive, here = self._rng, self._archive, None
        by_slack = self._gap + self._shortfall > 0 and rng.random() < 0.85
        start = archive.start(n, by_slack, kind == _CORE)
        if self._rewires and (kind == _LIFT or start is None):
            here = yield from self._lifted(n, largest, start and archive.level(start.score))
        elif start and self._rewires and rng.random() < (0.8 if kind == _CORE else 0.5):
            here = _Place(*symmetric_start(Measures(start.graph), start.weights or (), rng), start.score)
        elif start:
            measures = Measures(start.graph)
            here = _Place(measures, measures.under(start.weights).copy(), start.score)
        if not (here and here.score):
            return
        held = archive.level(here.score) if kind == _LIFT or rng.random() < 0.88 else None
        aim = Aim(self._visitor.evidence, here.score.shortfall, held, archive.tells, rng)
        if rng.random() < (0.9 if all(archive.tells) else 0.5):  # Many values show the way by themselves.
            aim.pull()
        if rng.random() < 0.7:
            aim.close(0.2)
        size = max(n, here.measures.graph.n)
        room = max(rng.choice((0, 1, 2, 4)), here.state[HEAD, ORDER] * rng.randrange(2))
        most, odds = max(size, min(largest, size + room)), self._odds(here.score.values[VALUES] > 1)
        patience = rng.choice((10, 10, 10, 25, 25, 80)[: 4 if kind == _LIFT else 6])
        goal = _Goal(by_slack, held, rng.choice((0.3, 1, 3)), patience if aim.is_pulled else 2 * patience)
        annealer = Annealer(here.measures, here.state, aim.rows, odds, most, rng)
        yield from self._follow(annealer, aim, here, goal)

    def _lifted(self, n: int, largest: int, level: Level | None) -> Trying[_Place | None]:
        """A symmetric case with the left side of this level, reached by annealing into the level's walls.

        A search among a few orbits is quick however large they are, so only the least order goes by n.
        """
        rng, archive, level = self._rng, self._archive, level and level._replace(right=math.inf)
        for _ in range(4):
            order = rng.choice((2, 2, 3, 3, 4, 5, 6, 7, 8, 9, 10))
            size = order * rng.choice((2, 3, 3, 4, 4, 4, 5)) + rng.choice((0, 0, 1, 2))
            size = min(largest, max(size, n * (order == 2)))
            draft = symmetric.lift(size, rng, turn := symmetric.rotation(size, order, rng))
            if not (measures := Measures(draft.graph())).is_connected:
                continue
            state = measures.under(draft.weights * self._source.domain.weighted).copy()
            state[TURN, :size], state[HEAD, ORDER] = turn, order
            (aim := Aim(self._visitor.evidence, 0, level, archive.tells, rng)).close(0)
            annealer = Annealer(measures, state, aim.rows, self._odds(False), size, rng)
            for _ in range(3):
                here = yield from self._step(annealer, 100 if annealer.energy else 3, measures)
                if here and here.score and (not level or archive.level(here.score).left >= level.left):
                    return here
                if annealer.energy:
                    break
        return None

    def _step(self, annealer: Annealer, stride: float, earlier: Measures) -> Trying[_Place | None]:
        tries, has_moved = annealer.tries, annealer.advance(stride)
        # A run that counts its cases knows of this work only by the pauses, and ends if they bring nothing.
        work = 0 if self._source.clock.is_real else (annealer.tries - tries) * (10 + earlier.graph.n) // 300
        yield from [Pause.WORKING] * max(work, not has_moved)
        if not has_moved:
            return None
        measures = annealer.measures(earlier)
        visit = yield from self._visitor.visit(self._source, measures, annealer.weights, is_admitted=False)
        self._found += self._archive.merit(visit) ** 3
        return _Place(measures, annealer.state.copy(), visit and visit.score, bool(visit and visit.new))

    def _follow(self, annealer: Annealer, aim: Aim, here: _Place, goal: _Goal) -> Cases:
        """It lasts while it makes progress, by the judge or by the traits."""
        rng, archive, heat = self._rng, self._archive, self._rng.choice((0, 0.03, 0.2))
        best, least, stride, idle = here.score, annealer.energy, 1.0, 0.0
        while idle <= goal.patience:
            tries, gains = annealer.tries, archive.gains
            there = yield from self._step(annealer, stride, here.measures)
            idle += 1 + (annealer.tries - tries) / 150
            rise = self._height(there and there.score, goal) - self._height(here.score, goal)
            if there:
                worth = there.is_new * (0.4 + 0.3 * (rise <= _NEAR) + 0.6 * (archive.gains > gains))
                self._merits[annealer.move] += 0.03 * (worth - self._merits[annealer.move])
                self._learn(here, there, annealer.move)
            if not there or rise > _NEAR - heat * math.log(1 - rng.random()):
                if there and here.score and rise > _FAR / 2:
                    aim.refuse(here.score.values, there.measures.values(annealer.weights))
                stride = max(1, stride / 2)
                annealer.place(here.state)
                continue
            here, stride = there, min(1.4 * stride, 48 if aim.is_pulled else 6)
            if self._height(here.score, goal) < self._height(best, goal) - 1e-3:
                best, least, idle = here.score, annealer.energy, 0
            elif annealer.energy < least - 1e-3:
                least, idle = annealer.energy, idle - 4

    def _height(self, score: Score | None, goal: _Goal) -> float:
        """In typical changes. Outside the hypothesis, a conclusion that fails widely is no better."""
        if score is None:
            return math.inf
        height, level, held = score.gap / (self._gap or 1), self._archive.level(score), goal.held
        if score.shortfall:
            height = -1 if height < 0 else height
            height += goal.strictness * score.shortfall / (self._shortfall or 1)
        has_left = held is not None and (level.misses != held.misses or not level.reaches(held))
        return height * goal.by_slack + _FAR * has_left

    def _odds(self, is_uneven: bool) -> Reals:
        """Each walk all but goes without some moves, and does not tune where tuning has seldom mattered."""
        rng, odds = self._rng, (self._merits**2 + 0.01) * self._rng.choices((0.1, 1, 1), k=MOVES)
        chance = min(0.9 if is_uneven else 0.35, 0.1 + 10 * self._tuning_mattered / self._tunings)
        odds[STEP:] *= (is_tuned := self._visitor.scalable and rng.random() < chance)
        share = rng.choice((0.15, 0.4, 0.8) if is_tuned else (0.1, 0.2, 0.6)) if self._rewires else 1
        odds[:TOGGLE] *= (1 - share) / odds[:TOGGLE].sum()
        odds[TOGGLE:] *= share * self._source.domain.weighted / odds[TOGGLE:].sum()
        return odds

    def _learn(self, here: _Place, there: _Place, move: int) -> None:
        if not (there.is_new and (old := here.score) and (new := there.score)):
            return
        if move >= STEP and here.measures is there.measures and old.values[SUPPORT] == new.values[SUPPORT]:
            self._tunings += 1
            self._tuning_mattered += old[:4] != new[:4] or not self._gap
        self._visitor.evidence.compare(old, new, by_gap=not all(self._archive.tells))
        self._gap = _typical(self._gap, new.gap - old.gap)
        self._shortfall = _typical(self._shortfall, new.shortfall - old.shortfall)


def _typical(mean: float, change: float) -> float:
    return mean + (0.02 if mean else 1) * (abs(change) - mean) if change else mean
