"""One run: sources take turns to put cases to a judge, up to a limit or the first failure."""

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass
from random import Random

from peakless.errors import InputError, quoted
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.clock import Clock
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.source import Cases, Make, Pause, Source
from peakless.oracles.engine.tally import UNSCREENED, Reading, Tally
from peakless.oracles.engine.turns import Turns

Judge = Callable[[Case], Reading]

_PLANNED_ONLY = 2 / 3
"""From this share of the limit on, what is planned and not yet done gets all that is left."""
_MOST_IDLE = 30_000
"""Without a time limit, sources that never end have run dry after so many turns without a new case.
A case that fails the condition counts as several, by its size."""


@dataclass(frozen=True)
class Limit:
    """Seconds on the run's clock, or a number of cases."""

    seconds: float = math.inf
    cases: float = math.inf


def require_count(cases: object, time_limit: object) -> None:
    """Refuse a `--cases` that is no count, or that a time limit would make depend on the clock."""
    if cases is None:
        return
    if type(cases) is not int or not 1 <= cases <= 10**12:
        raise InputError(f"--cases must be an integer from 1 to 10^12, not {quoted(cases)}")
    if time_limit is not None:
        raise InputError("--cases and --time-limit each say when to stop; give only one of them")


@dataclass(eq=False)
class _Entry:
    source: Source
    cases: Cases
    planned: bool
    lead: float
    distinct: bool
    is_over: bool = False


class Run:
    """`seed` fixes the cases of each source. With a counting clock, it also fixes their turns."""

    def __init__(
        self,
        domain: Domain,
        judge: Judge,
        clock: Clock,
        limit: Limit = Limit(),
        seed: object = 0,
        depth: int = 0,
    ) -> None:
        self.domain, self.clock, self.limit, self.seed, self.depth = domain, clock, limit, seed, depth
        self.tally, self.current = Tally(), Source(domain)
        self._judge, self._turns, self._seen = judge, Turns[_Entry](), set[int]()
        self._added, self._began = 0, clock.now()

    def add(
        self, name: str, make: Make, share: float = 1, *, planned: bool = True, lead: float = 0,
        distinct: bool = False,
    ) -> Source:  # fmt: skip
        """Add a source. One that is `planned` ends, and the run means to reach that end.

        With a `lead` it goes first, until that share of the limit is used. A case that has been run is
        skipped, unless its source is `distinct`: then no memory is spent on looking.
        """
        rng, self._added = Random(f"{self.seed} {self._added}"), self._added + 1
        source = Source(self.domain, rng, self.depth, self.clock, self.tally, name)
        self._turns.add(_Entry(source, make(source), planned, lead, distinct), share)
        return source

    def drop(self, name: str) -> None:
        for entry in [entry for entry in self._turns.due if entry.source.name == name]:
            self._turns.drop(entry)

    @property
    def is_whole(self) -> bool:
        """Whether every planned source has reached its end."""
        return not any(entry.planned for entry in self._turns.due)

    def finish(self, least: int = 0) -> Tally:
        """Run to the end. Each planned source gets its `least` cases, even if the time is spent."""
        for _ in self.steps(least):
            pass
        return self.tally

    def steps(self, least: int = 0) -> Generator[None, None, None]:
        """The same, with a pause after every turn."""
        waiting, idle, self._began = set[_Entry](), 0, self.clock.now()
        try:
            while self.tally.failure is None and (entry := self._next(waiting, least)):
                before = entry.source.ran
                waiting = waiting | {entry} if (given := self._turn(entry)) is Pause.WAITING else set()
                cost = 10 + given.size // 10 if isinstance(given, Case) and self.domain.condition else 1
                idle = 0 if entry.planned or entry.source.ran > before else idle + cost
                if idle > _MOST_IDLE and self.limit.seconds == math.inf:
                    return
                yield
        finally:
            for entry in self._turns.due:
                getattr(entry.cases, "close", bool)()

    def _next(self, waiting: set[_Entry], least: int) -> _Entry | None:
        going = [entry for entry in self._turns.due if entry not in waiting]
        if self.tally.cases >= self.limit.cases:  # A source may have given its last case just now.
            return next((entry for entry in going if entry.planned and not entry.is_over), None)
        used = max(self._spent() / self.limit.seconds, self.tally.cases / self.limit.cases)
        if used >= 1:
            return next((entry for entry in going if entry.planned and entry.source.ran < least), None)
        for entry in going:
            if used < entry.lead:
                return entry
            entry.lead = 0
        if used > _PLANNED_ONLY:
            going = [entry for entry in going if entry.planned] or going
        return self._turns.next(going) if going else None

    def _spent(self) -> float:
        return self.clock.now() - self._began

    def _turn(self, entry: _Entry) -> Case | Pause | None:
        source = self.current = entry.source
        began, source.left = self.clock.now(), self.limit.seconds - self._spent()
        with self.clock.stopped_while_compiling():
            given = next(entry.cases, None)
            if isinstance(given, Case) and self.tally.cases >= self.limit.cases:
                given, entry.is_over = Pause.WORKING, True
            source.last = self._read(entry, given) if isinstance(given, Case) else None
        if given is not Pause.WAITING:
            was_read = source.last or self.domain.condition
            self.clock.charge(given.graph if isinstance(given, Case) and was_read else None)
        source.spent += (cost := self.clock.now() - began)
        self._turns.charge(entry, 0 if entry.lead else cost)
        if given is None:
            source.ended = True
            self._turns.drop(entry)
        return given

    def _read(self, entry: _Entry, case: Case) -> Reading | None:
        if not self.domain.takes(case.graph.n) or (not entry.distinct and case.key in self._seen):
            return None
        if (meets := self.domain.meets(case.graph, self.clock.is_real)) is False:
            return None
        reading = self._judge(case) if meets else Reading(False, left_out=UNSCREENED)
        self.record(entry.source.name, case, reading, entry.distinct)
        entry.source.refused += bool(reading.left_out)
        entry.source.ran += not reading.left_out
        return reading

    def record(self, source: str, case: Case, reading: Reading, distinct: bool = False) -> None:
        """Count a case that has been judged."""
        self.tally.count(source, case, reading)
        if not distinct and not reading.left_out:
            self._seen.add(case.key)
