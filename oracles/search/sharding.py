"""A search in shards. One that ran out of time comes back with its finds, but is not stored."""

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass
from typing import Any, Generic

from peakless.oracles import refutations
from peakless.oracles.running.contained import NoAnswer
from peakless.oracles.running.deadline import Deadline
from peakless.oracles.running.shards import ShardFiles, run_shards
from peakless.oracles.running.state import Shard
from peakless.oracles.search.query import Findings, Finds, Query
from peakless.oracles.solver.z3_solver import Disagreement

MAX_FINDS = 50_000
"""The most counterexamples that one search keeps."""

Report = Callable[[int], None]
"""Takes the number of graphs that a shard has seen so far."""

_GRACE = 1  # Seconds past the deadline, in which a cluster can still hand in what it has found.


@dataclass(frozen=True)
class Sharding:
    """Where the shards run, and where the finished ones are kept."""

    workers: int | None = None
    scheduler: str | None = None
    state: str | os.PathLike[str] | None = None


def _unheard(seen: int) -> None:
    """Progress in another process."""


@dataclass(frozen=True)
class Work(Generic[Shard]):
    """`settle(shard, query, deadline, part, report)` gives a shard's finds, and keeps count in `part`."""

    settle: Callable[[Shard, Query, Deadline, Findings, Report], Finds]
    query: Query
    deadline: Deadline
    report: Report = _unheard

    def __reduce__(self) -> tuple[Any, ...]:
        return Work, (self.settle, self.query, self.deadline)

    def __call__(self, shard: Shard) -> dict[str, Any]:
        part = Findings()
        try:
            with closing(self.settle(shard, self.query, self.deadline, part, self.report)) as finds:
                for find in finds:
                    part.finds.append(find)
                    if not self.query.all or len(part.finds) > MAX_FINDS:
                        break
        except NoAnswer as error:
            return part.to_json() | {"unfinished": "no answer", "message": str(error)}
        except TimeoutError:
            return part.to_json() | {"unfinished": "time"}
        except Disagreement as error:  # From a cluster, it would not come back as it was raised.
            return {"unfinished": "disagreement", "message": str(error)}
        return part.to_json()


def in_shards(
    work: Work[Shard],
    shards: Sequence[Shard],
    identity: Mapping[str, Any],
    sharding: Sharding,
    findings: Findings,
    finished: Callable[[], None],
    salvage: bool = False,
    files: ShardFiles | None = None,
) -> Finds:
    """The finds of the shards, in their order. `finished` is called after each that was searched to its end.

    If one was not, TimeoutError follows its finds; with `salvage`, it follows those of all the others too.
    """
    results = run_shards(
        work,
        shards,
        identity,
        until=work.deadline.moved(_GRACE),
        final=lambda result: "unfinished" not in result,
        resumed=findings.resumed,
        files=files,
        **asdict(sharding),
    )
    late: TimeoutError | None = None
    with closing(results):
        for _, result in results:
            if result.get("unfinished") == "disagreement":
                raise Disagreement(result["message"])
            yield from _received(result, findings)
            if "unfinished" not in result:
                finished()
                continue
            late = NoAnswer(result["message"]) if "message" in result else late or TimeoutError()
            if not salvage:
                break
    if late:
        raise late


def _received(result: Mapping[str, Any], findings: Findings) -> Finds:
    """A shard's finds. They may come from another machine or an older run, so they are replayed."""
    part = Findings.from_json(result)
    findings.counts.update(part.counts)
    for find in part.finds:
        if (replayed := refutations.replay(find.fixture)).status != "passed":
            raise Disagreement(f"a shard's find on {find.fixture.graph6} fails: {replayed.explanation}")
        yield find
