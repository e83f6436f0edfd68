"""A claim as the judge of a run. A user's function is tried in workers, where a hang or an exit is seen."""

import functools
import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any

from peakless import fast
from peakless.errors import InputError
from peakless.graph import Graph
from peakless.graph.profile import as_profile
from peakless.oracles.claims.judging import Unconfirmed, Undecided, judge
from peakless.oracles.claims.model import Claim
from peakless.oracles.engine.case import Case
from peakless.oracles.engine.clock import clock_for
from peakless.oracles.engine.domain import Domain
from peakless.oracles.engine.run import Limit, Run
from peakless.oracles.engine.source import Make
from peakless.oracles.engine.tally import TOO_SLOW, Reading, Tally
from peakless.oracles.inputs.catalogue import SHIPPED_VERTICES
from peakless.oracles.invariants import INVARIANTS, load_routines
from peakless.oracles.running import contained
from peakless.oracles.running.deadline import NEVER, Deadline
from peakless.oracles.running.keeper import Overdue, alarm
from peakless.oracles.running.processes import FORKS, Lost, announce, attempt, ending, in_processes

UNDECIDED = "undecided by Z3"

_MEASURED_TO = 2000  # Vertices. Past this, a given graph's hyperbolicity is not worth its time.
_WORDS_FROM = 100  # Vertices. Past this, it pays to search from 64 vertices at once.
_LISTED_TO = 12  # Vertices. On a larger graph that was given, a long call is no sign of a hang.
_HEARTBEAT, _GRACE = 0.25, 2.0
_Z3_COST = 10  # On a counting clock, in cases.


@dataclass(frozen=True)
class Part:
    """A piece of a search. `add` puts its sources into a run, which ends at `until` or after `cases`.

    A case of a part with no `patience` must be answered, by `last`, or there is no verdict.
    Otherwise it is left out after so many seconds.
    """

    add: Callable[[Run], Any]
    until: Deadline = NEVER
    cases: float = math.inf
    last: Deadline = NEVER
    patience: float | None = None
    sift: bool | None = False
    """Whether `fast` may stand in for Z3 and `reference`. With None, it does on graphs past the catalogue."""
    number: int = 0


@dataclass(frozen=True)
class Trial:
    """One claim, and how it is tried. With `cases`, the clock only counts.

    With `every`, a failure ends nothing, and goes to the `finds` of the tally.
    """

    claim: Claim
    timeout: float
    seed: int
    cases: int | None = None
    every: bool = False

    def run(
        self, parts: Iterable[Part], workers: int = 0, tick: Callable[[int], None] = lambda _: None
    ) -> Tally:
        """The parts together, up to the first failure. With no `workers`, a claim runs in this process."""
        whole, going = Tally(), dict[int, Tally]()

        def hear(part: Part, tally: Tally) -> None:
            going[part.number] = tally
            tick(whole.cases + sum(each.cases for each in going.values()))

        def counted() -> Iterator[Part]:
            return (replace(part, cases=part.cases - whole.cases) for part in parts)

        if workers or self.claim.kind == "conjecture":
            results = in_processes(self.run_part, counted(), max(workers, 1), hear, FORKS)
        else:
            results = ((part, self.run_part(part, functools.partial(hear, part))) for part in counted())
        listed = []
        with closing(results):
            for part, result in results:
                heard = going.pop(part.number, Tally())
                whole.absorb(
                    tally := self._after(part, result, heard) if isinstance(result, Lost) else result
                )
                listed.append(tally.listed)
                if whole.failure is not None or (not tally.is_whole and part.patience is None):
                    break
        for tally in going.values():
            whole.absorb(tally)
        whole.listed = set.intersection(*listed) if len(listed) >= max(workers, 1) else set()
        return whole

    def _after(self, part: Part, lost: Lost, tally: Tally) -> Tally:
        """What a part had covered when its worker was lost."""
        tally.is_whole = False
        where = f"on the graph {lost.last.graph6}" if lost.last else "between two cases"
        is_listed = self._is_listed(lost.last, part)
        if not lost.stuck:
            broke = f"the {self.claim.kind} {self.claim.id} broke {where}: {ending(lost.status)}"
            if is_listed:
                raise InputError(broke)
            tally.failure = Unconfirmed(f"The search was cut short: {broke}.")
        elif is_listed or self.cases:
            tally.failure = Unconfirmed(f"It gave no answer {where} in the time allowed.")
        if lost.stuck and lost.last:
            tally.leave_out(TOO_SLOW, lost.last)
        return tally

    def run_part(self, part: Part, tell: Callable[[Tally], None] = announce) -> Tally:
        """One part in this process."""
        limit = Limit(max(part.until.left, 1e-9), part.cases)
        solving = sampling = 0.0

        def read(case: Case) -> Reading:
            """Exploring all real profiles, Z3 gets half the time, and weights that steer the rest."""
            nonlocal solving, sampling
            if part.patience is None:
                reading = self._measured(run.tally, case, self.read(case, part))
                if self.every and reading.failure is case:
                    run.tally.finds.setdefault(case.graph6, case.weights)
                    return reading._replace(failure=None)
                return reading
            began = run.clock.now()
            reading = self.read(case, part)
            if self.claim.domain.profiles != "real" or reading.failure is not None or reading.left_out:
                return reading
            run.clock.charge(case.graph)
            if solving > (sampling := sampling + run.clock.now() - began):
                return reading
            began = run.clock.now()
            solved = self.read(replace(case, weights=None), part)
            run.clock.charge(case.graph, _Z3_COST)
            solving += run.clock.now() - began
            return solved._replace(
                met=solved.met or reading.met,
                slack=reading.slack,
                sides=reading.sides,
                shortfall=None if solved.met else reading.shortfall,
            )

        run = Run(self.claim.domain, read, clock_for(self.cases), limit, f"{self.seed} {part.number}")
        with run.clock.stopped():
            part.add(run)
            if part.sift is not False:
                load_routines()
        due = Deadline.after(0)
        for _ in run.steps():
            if not due.left:
                due = Deadline.after(_HEARTBEAT)
                tell(run.tally)
        run.tally.is_whole = run.is_whole
        return run.tally

    def read(self, case: Case, part: Part) -> Reading:
        """A failure is a case, or `Unconfirmed` if the search must end without a verdict."""
        patience, is_listed = self._patience(case, part), self._is_listed(case, part)
        attempt(case, patience + (_GRACE if is_listed else 10 + patience))
        try:
            with alarm(patience):
                judgement = judge(
                    self.claim,
                    case,
                    self.timeout,
                    case.graph.n > SHIPPED_VERTICES if part.sift is None else part.sift,
                )
        except Undecided:
            return Reading(False, left_out=UNDECIDED)
        except Unconfirmed as error:
            return Reading(False, failure=error)
        except Overdue:
            silence = Unconfirmed(f"It gave no answer on the graph {case.graph6} within {patience:.3g} s.")
            return Reading(False, failure=silence if is_listed or self.cases else None, left_out=TOO_SLOW)
        finally:
            attempt(None)
        failure = None if judgement.failure is None else case
        return judgement.reading(failure)

    def _is_listed(self, case: Case | None, part: Part) -> bool:
        """Whether the case must be answered. The explorer may be the first to meet a graph of those sizes."""
        is_small = case is not None and case.graph.n <= self.claim.domain.every_to[0]
        return part.patience is None or (is_small and self.claim.kind == "conjecture")

    def _patience(self, case: Case, part: Part) -> float:
        if part.patience is not None and not self._is_listed(case, part):
            return part.patience
        if self.claim.kind == "claim" or (part.last == NEVER and case.graph.n > _LISTED_TO):
            return math.inf
        return self.patience if part.last == NEVER else max(part.last.left, _GRACE)

    @property
    def patience(self) -> float:
        """The seconds that one case may take where no time limit says."""
        return contained.PATIENCE + self.timeout * (self.claim.domain.profiles == "real")

    @staticmethod
    def _measured(tally: Tally, case: Case, reading: Reading) -> Reading:
        if reading.met and case.graph.n <= _MEASURED_TO:
            tally.widen(*_extent(case.graph, tally.twice_hyperbolicity))
        return reading


def add_source(name: str, make: Make, run: Run) -> None:
    """The `add` of a part that has one source, whose cases all differ."""
    run.add(name, make, distinct=True)


def load(domain: Domain) -> None:
    """Load what every search needs, before its clock starts. It is then loaded in every fork too."""
    _extent(Case.of("Cl").graph, 0)
    domain.has_in_class(Case.of("Cl").graph)


@functools.lru_cache(maxsize=4)
def _extent(graph: Graph, twice_so_far: int) -> tuple[int, int]:
    """The diameter; and twice the hyperbolicity, which is no greater, if it may exceed that so far."""
    if graph.n <= _WORDS_FROM:
        diameter = INVARIANTS["diameter"].value(graph)
    else:
        diameter = max(fast.eccentricities(graph, as_profile(graph, None)))
    return int(diameter), int(2 * fast.hyperbolicity(graph).value) if diameter > twice_so_far else 0
