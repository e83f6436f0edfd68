"""Running one function on every shard: here, in local processes or on Dask, with or without a state."""

import functools
import os
from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing
from numbers import Integral
from typing import Any, Protocol

from peakless.errors import InputError, Progress, quiet, quoted
from peakless.oracles.running.answers import Resumed, recorded
from peakless.oracles.running.cluster import on_cluster
from peakless.oracles.running.deadline import NEVER, Deadline
from peakless.oracles.running.processes import Lost, cores, in_processes
from peakless.oracles.running.state import Shard, State

MAX_WORKERS = 1024


class ShardFiles(Protocol):
    """Files that shards make beside their results."""

    def receive(self, shard: Any, result: Any) -> Any:
        """Keep the files that a new result brings, and return it as plain JSON."""

    def has(self, shard: Any, result: Any) -> bool:
        """Whether the files of a stored result are still there. If not, its shard is done again."""


def run_shards(
    work: Callable[[Shard], Any],
    shards: Sequence[Shard],
    query: Mapping[str, Any],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    state: str | os.PathLike[str] | None = None,
    until: Deadline = NEVER,
    final: Callable[[Any], bool] = lambda result: True,
    progress: Progress = quiet,
    resumed: Resumed | None = None,
    files: ShardFiles | None = None,
) -> Generator[tuple[Shard, Any], None, None]:
    """Each shard with `work(shard)`, in the order given. Closing the generator cancels the rest.

    `work` is picklable and returns plain JSON. `query` names everything that its results depend on.
    The state keeps only the results that are `final`, and `resumed` checks and counts those that it had.
    A cluster may never start the work, so waiting for it past `until` raises TimeoutError.
    """
    require_workers(workers, scheduler)
    kept = None if state is None else State(state, query)
    stored = [shard for shard in shards if kept and kept.has(shard)]
    if kept and files:
        stored = [shard for shard in stored if files.has(shard, kept.load(shard))]
    awaited = set(shards).difference(stored)
    missing = [shard for shard in shards if shard in awaited]
    if kept and resumed:
        resumed.check(kept, stored, work)
        work = functools.partial(recorded, work, resumed.functions) if resumed.functions else work
    done = len(stored)
    early: dict[Shard, Any] = {}
    with closing(_as_finished(work, missing, workers, scheduler, until)) as running:
        for shard in shards:
            while shard in awaited:
                progress("shards", done, len(shards))
                finished, result = next(running)
                early[finished] = files.receive(finished, result) if files else result
                if kept and final(early[finished]):
                    kept.save(finished, early[finished])
                awaited.remove(finished)
                done += 1
            yield shard, kept.load(shard) if kept and shard not in early else early.pop(shard)
    progress("shards", done, len(shards))


def require_workers(workers: int | None, scheduler: str | None) -> None:
    """Refuse a number of workers that is no such thing, or that would be ignored."""
    if workers is None:
        return
    if isinstance(workers, bool) or not isinstance(workers, Integral) or not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"the number of workers must be 1 to {MAX_WORKERS}, not {quoted(workers)}")
    if scheduler is not None:
        raise InputError(
            "--workers counts local processes, and a scheduler has its own; give only one of them"
        )


def _as_finished(
    work: Callable[[Shard], Any],
    shards: Sequence[Shard],
    workers: int | None,
    scheduler: str | None,
    until: Deadline,
) -> Generator[tuple[Shard, Any], None, None]:
    if scheduler is not None:
        yield from on_cluster(work, shards, scheduler, until)
    elif (count := min(workers or cores(), len(shards))) <= 1:
        yield from ((shard, work(shard)) for shard in shards)
    else:
        with closing(in_processes(work, shards, count)) as results:
            for shard, result in results:
                if isinstance(result, Lost):
                    raise InputError(
                        f"a worker ended with status {result.status} in shard {shard.name}; "
                        "with --state DIR, a run keeps the shards that it has finished"
                    )
                yield shard, result
