"""Shards on Dask distributed. The scheduler gives a lost worker's shards to the others."""

import asyncio
import itertools
import logging
import queue
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from importlib import metadata
from importlib.util import find_spec
from typing import Any

from peakless.errors import InputError, note, quoted
from peakless.oracles.running.deadline import Deadline
from peakless.oracles.running.state import Shard
from peakless.version import __version__

_PATIENCE = 15  # Seconds to reach the scheduler, unless Dask's own setting is shorter.
_AHEAD = 64  # Shards submitted beyond two for each thread of the cluster.
_GLANCE = 2  # Seconds without a result after which the workers are counted again.
# Ctrl-C on a worker reaches its geng too, so a shard can fail before the scheduler misses the worker.
_RETRIES = 3


def on_cluster(
    work: Callable[[Shard], Any], shards: Sequence[Shard], address: str, until: Deadline
) -> Generator[tuple[Shard, Any], None, None]:
    """Each shard with its result, as they finish. Waiting past `until` raises TimeoutError."""
    if find_spec("distributed") is None:
        raise InputError("--scheduler needs Dask; install it with: pip install 'peakless[cluster]'")
    with _connected(address) as client:
        try:
            yield from _results(client, work, shards, address, until)
        except InputError:
            raise
        except (Exception, CancelledError) as error:
            if isinstance(error, TimeoutError) and not until.left:
                raise
            advice = _other_version(address) or (
                f"its scheduler and workers must be running and have peakless {__version__}"
            )
            raise InputError(
                f"the cluster at {address} failed with {_brief(error)}; {advice}; "
                "with --state DIR, a run keeps its finished shards"
            ) from error


def _results(
    client: Any, work: Callable[[Shard], Any], shards: Sequence[Shard], address: str, until: Deadline
) -> Iterator[tuple[Shard, Any]]:
    waiting, running, finished = iter(shards), dict[Any, Shard](), queue.SimpleQueue[Any]()
    left, threads = len(shards), None
    while left:
        before, threads = threads, sum(client.nthreads().values())
        if not threads and before != 0:
            when = "left" if before else "yet"
            note(f"the scheduler has no workers {when}; waiting for `dask worker {address}`")
        for shard in itertools.islice(waiting, max(_AHEAD + 2 * threads - len(running), 0)):
            future = client.submit(_run, work, shard, __version__, pure=False, retries=_RETRIES)
            running[future] = shard
            future.add_done_callback(finished.put)
        try:
            future = finished.get(timeout=min(_GLANCE, until.left))
        except queue.Empty:
            if not until.left:
                raise TimeoutError from None
            continue
        left -= 1
        yield running.pop(future), future.result()


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    import dask
    import distributed

    if not isinstance(address, str) or not address.strip():  # Dask would pick a cluster of its own.
        raise InputError(f"a scheduler's address is like tcp://HOST:8786, not {quoted(address)}")
    configured = dask.utils.parse_timedelta(dask.config.get("distributed.comm.timeouts.connect"))
    # Made in two steps, so that one that fails halfway can be closed: its finalizer would hang, and raise.
    client: Any = object.__new__(distributed.Client)
    with _without_tracebacks():
        try:
            client.__init__(address, timeout=min(_PATIENCE, configured), set_as_default=False)
        except Exception as error:
            _close(client, 1)
            where = quoted(address, 200)
            if isinstance(error, OSError | ValueError):  # No answer, or no address.
                raise InputError(f"cannot reach a Dask scheduler at {where}: {error}") from None
            advice = _other_version(address) or f"{_brief(error)}; it may run another version of Dask"
            raise InputError(f"cannot use the Dask scheduler at {where}: {advice}") from None
        try:
            yield client
        finally:
            _close(client, _PATIENCE)


def _close(client: Any, seconds: float) -> None:
    with suppress(Exception):
        client.close(timeout=seconds)
    client.status = "closed"


@contextmanager
def _without_tracebacks() -> Iterator[None]:
    """Dask logs the tracebacks of the failures that are reported here in one line."""

    def is_plain(record: logging.LogRecord) -> bool:
        return not record.exc_info

    handlers = list(logging.getLogger("distributed").handlers)
    for handler in handlers:
        handler.addFilter(is_plain)
    try:
        yield
    finally:
        for handler in handlers:
            handler.removeFilter(is_plain)


def _other_version(address: str) -> str | None:
    """Advice, if the scheduler's Dask is not this one. A bare call asks it, which needs no working client."""
    import distributed

    async def ask() -> Any:
        security = distributed.Security().get_connection_args("client")
        async with distributed.rpc(address, timeout=_GLANCE, connection_args=security) as scheduler:
            return await asyncio.wait_for(scheduler.versions(), _PATIENCE)

    with suppress(Exception), ThreadPoolExecutor(1) as apart:  # A notebook's own thread has a loop running.
        theirs = apart.submit(asyncio.run, ask()).result()["packages"]["distributed"]
        if theirs != (ours := metadata.version("distributed")):
            return (
                f"the scheduler has Dask {quoted(theirs)} and this run {quoted(ours)}; "
                "install one version on all machines"
            )
    return None


def _brief(error: BaseException) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())[:400]


def _run(work: Callable[[Shard], Any], shard: Shard, version: str) -> Any:
    if version != __version__:
        raise InputError(f"a worker has peakless {__version__}, but this run uses {version}")
    return work(shard)
