"""Worker processes: the one way in which work leaves this process on this machine.

A worker reads pickles and answers in lines. Unlike those of `multiprocessing`, loky or Pebble, it stands
under a keeper, so it and all that it started end when the caller does, however that happens.
"""

import base64
import contextlib
import functools
import math
import os
import pickle
import selectors
import signal
import socket
import struct
import sys
import tempfile
import time
import traceback
from collections import deque
from collections.abc import Callable, Collection, Generator, Iterable
from dataclasses import dataclass
from importlib import import_module
from typing import IO, Any, TypeVar

from peakless.memory import collect_seldom
from peakless.oracles.running import keeper

Job = TypeVar("Job")

FORKS = sys.platform == "linux"
"""Whether a fork is safe whatever libraries are loaded. It has compiled code and users' functions at once."""

_LOG_BYTES = 2000
_GLANCE = 0.1  # Seconds between two looks at the workers' deadlines.
_DEADLINE = struct.Struct("d")
# In a worker of `in_processes`: the way back, and the file in which it notes each attempt.
_caller: IO[bytes] | None = None
_notes: int | None = None


class Worker:
    """A process that runs `serve(channel)`: a fork of this one, or a new interpreter that imports `serve`.

    With `capture`, the end of what it prints is kept in `printed`; otherwise that goes to standard error.
    A line is cut off after `longest` bytes. The worker inherits the file descriptors `shared`.
    """

    def __init__(
        self,
        serve: Callable[[int], None],
        forked: bool = False,
        capture: bool = False,
        longest: float = math.inf,
        shared: Collection[int] = (),
    ) -> None:
        self.alive, self.printed = True, b""
        self.status: int | None = None
        """The exit code of a worker that ended by itself; negative for a signal."""
        self._unsent, self._received, self._lines = memoryview(b""), bytearray(), deque[bytes]()
        self._longest = longest
        (self._channel, channel), (self._control, control) = socket.socketpair(), socket.socketpair()
        self._output, output = os.pipe()
        with channel, control, open(output, "wb"):
            self._wait = keeper.start(
                serve, forked, channel.fileno(), control.fileno(), output if capture else 2, *shared
            )
        self._channel.setblocking(False)
        os.set_blocking(self._output, False)
        self._printing = capture

    def send(self, pickled: bytes) -> None:
        """Queue a message. `receive` writes it, so a worker that does not read blocks nobody."""
        self._unsent = memoryview(bytes(self._unsent) + pickled)

    def _watch(self, selector: selectors.BaseSelector) -> None:
        selector.register(self._channel, selectors.EVENT_READ | selectors.EVENT_WRITE * bool(self._unsent))
        selector.register(self._control, selectors.EVENT_READ)
        if self._printing:
            selector.register(self._output, selectors.EVENT_READ)

    def _advance(self, ready: dict[object, int]) -> bool:
        """Move what can be moved, and say whether the worker is still there."""
        if self._output in ready:
            self._drain()
        with contextlib.suppress(ConnectionError):
            if ready.get(self._channel, 0) & selectors.EVENT_READ:
                self._received += (chunk := self._channel.recv(2**20))
                if b"\n" in chunk:
                    *lines, self._received = self._received.split(b"\n")
                    self._lines += map(bytes, lines)
                elif len(self._received) >= self._longest:
                    self._lines.append(bytes(self._received))
                    self._received.clear()
                return bool(chunk)
            if self._channel in ready:
                self._unsent = self._unsent[self._channel.send(self._unsent) :]
                return True
            return self._control not in ready
        return False

    def _drain(self) -> None:
        with contextlib.suppress(BlockingIOError):
            chunk = os.read(self._output, 2**20)
            self.printed, self._printing = (self.printed + chunk)[-_LOG_BYTES:], bool(chunk)

    def _post_mortem(self) -> None:
        self._control.settimeout(5)
        with contextlib.suppress(OSError, ValueError):
            self.status = int(self._control.recv(100))
        self.stop()

    def stop(self) -> None:
        """Return once the worker and all that it started are gone."""
        if not self.alive:
            return
        self.alive = False
        with self._channel, self._control, open(self._output, "rb"):
            with contextlib.suppress(OSError):  # Unlike closing, this is heard though a fork holds a copy.
                self._control.shutdown(socket.SHUT_WR)
            self._wait()
            self._drain()


def receive(workers: Collection[Worker], until: float) -> tuple[Worker, bytes | None] | None:
    """The next line of any worker, or None in its place if that worker has ended.

    The result is None if `time.monotonic()` passes `until` first.
    """
    while not (heard := [worker for worker in workers if worker._lines]):
        left = until - time.monotonic()
        with selectors.DefaultSelector() as selector:
            for worker in workers:
                worker._watch(selector)
            ready: dict[object, int] = {key.fileobj: events for key, events in selector.select(min(left, 60))}
        for worker in workers:
            if not worker._advance(ready):
                worker._post_mortem()
                return worker, None
        if left < 0 and not any(worker._channel in ready for worker in workers):
            return None
    heard[0]._drain()
    return heard[0], heard[0]._lines.popleft()


def ending(status: int | None) -> str:
    """How a process ended, in words."""
    if status is None:
        return "it ended without an answer"
    if status >= 0:
        return f"it exited with status {status}"
    name = signal.Signals(-status).name if -status in set(signal.Signals) else f"signal {-status}"
    return f"it was killed by {name}"


@dataclass(frozen=True)
class Lost:
    """Stands for the result of a job whose worker crashed with `status`, or was `stuck` and was stopped."""

    status: int | None = None
    stuck: bool = False
    last: Any = None
    """What the job last said that it would `attempt`."""


def cores() -> int:
    """How many processes can run at once."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def announce(news: object) -> None:
    """Tell the caller of `in_processes` where a job stands. Elsewhere, do nothing."""
    if _caller:
        _reply("news", news)


def attempt(what: object, seconds: float = math.inf) -> None:
    """Note what a job of `in_processes` tries next. It is stopped if it notes nothing more in `seconds`.

    The note wakes nobody, so it is cheap enough to precede every call of a user's function.
    """
    if _notes is not None:
        os.pwrite(_notes, _DEADLINE.pack(time.monotonic() + seconds) + pickle.dumps(what), 0)


class _Watched(Worker):
    """A worker of `in_processes`, with the file of its attempts."""

    def __init__(self, work: Callable[[Any], Any], forked: bool, pickled: bytes) -> None:
        self._notes = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        self._notes.write(_DEADLINE.pack(math.inf) + pickle.dumps(None))
        serve = functools.partial(_serve, work=work) if forked else _serve
        super().__init__(serve, forked, shared=[self._notes.fileno()])
        self.send(pickle.dumps((self._notes.fileno(), sys.path)) + pickled)

    @property
    def is_overdue(self) -> bool:
        return _DEADLINE.unpack(os.pread(self._notes.fileno(), _DEADLINE.size, 0))[0] < time.monotonic()

    def lost(self) -> Lost:
        stuck = self.alive
        self.stop()
        self._notes.seek(_DEADLINE.size)
        with self._notes, contextlib.suppress(Exception):  # It may have been stopped in the midst of a note.
            return Lost(self.status, stuck, pickle.loads(self._notes.read()))
        return Lost(self.status, stuck)

    def close(self) -> None:
        self.stop()
        self._notes.close()


def in_processes(
    work: Callable[[Job], Any],
    jobs: Iterable[Job],
    count: int,
    hear: Callable[[Job, Any], None] = lambda job, news: None,
    forked: bool = False,
) -> Generator[tuple[Job, Any], None, None]:
    """Each job with `work(job)` or `Lost`, as they finish. An exception of `work` is raised here.

    A job is taken from `jobs` only when a worker is free, so it may depend on the results so far. `hear` gets
    what it announces. `work` must be picklable by cloudpickle, unless the workers are `forked`. Without
    POSIX, the jobs run in this process.
    """
    if not keeper.AVAILABLE:
        yield from ((job, work(job)) for job in jobs)
        return
    pickled = b"" if forked else import_module("cloudpickle").dumps(work)
    waiting, idle, busy, owner = iter(jobs), list[_Watched](), dict[Any, Job](), os.getpid()
    try:
        while True:
            for job in waiting if len(busy) < count else ():
                worker: Any = idle.pop() if idle else _Watched(work, forked, pickled)
                busy[worker] = job
                worker.send(pickle.dumps(job))
                if len(busy) == count:
                    break
            if not busy:
                return
            late = next((worker for worker in busy if worker.is_overdue), None)
            heard = (late, None) if late else receive(busy, time.monotonic() + _GLANCE)
            if heard is None:
                continue
            worker, line = heard
            kind, content = pickle.loads(base64.b64decode(line)) if line else ("lost", worker.lost())
            if kind == "error":
                raise content
            if kind == "news":
                hear(busy[worker], content)
                continue
            idle += [worker] * (kind == "result")
            yield busy.pop(worker), content
    finally:
        for worker in (*busy, *idle) if os.getpid() == owner else ():  # A fork leaves its parent's alone.
            worker.close()


def _serve(channel: int, work: Callable[[Any], Any] | None = None) -> None:
    global _caller, _notes
    collect_seldom()
    os.set_inheritable(channel, False)
    sys.stdout = sys.stderr = open(2, "w", buffering=1, errors="backslashreplace", closefd=False)  # noqa: SIM115
    with open(channel, "rb") as requests, open(channel, "wb", closefd=False) as _caller:
        try:
            _notes, sys.path[:] = pickle.load(requests)
            work = work or pickle.load(requests)
            while requests.peek(1):
                result = work(pickle.load(requests))
                attempt(None)
                _reply("result", result)
        except Exception as error:
            error.add_note(traceback.format_exc())
            _reply("error", error)


def _reply(kind: str, content: object) -> None:
    assert _caller
    _caller.write(base64.b64encode(pickle.dumps((kind, content))) + b"\n")
    _caller.flush()
